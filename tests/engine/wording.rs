//! Morphology, numerals and schemes in grammars: in the tokeniser, and in generation.

use unlc_runtime::Bundle;

use crate::diagnostics::found;
use crate::sources::Sources;

const MANIFEST: &str = "[language.xx]
dictionaries = ['words']
morphology = ['forms']
numerals = ['ru/numerals.markov']
schemes = ['shout']
generation = ['rules']
";

const FORMS: &str = "paradigm noun: N\n  SG = same\n  PL = +s\n  IN+ESS = +ssa
paradigm verb(past): V\n  let past = -e +ed | +ed\n  NFIN = same\n  PST = past\n  3;SG = +s
paradigm strong from verb
stems noun: dog walk cup\nstems verb: walk jump talk\nstems strong: lie(lay)\n";

const WORDS: &str = r#"[ ]{}(BLK)<xx,0,0>;
[walk]{}"stroll"(N)<xx,0,0>;
[walk]{}"go"(V)<xx,9,0>;
[dog]{}"dog"(N)<xx,0,0>;
[cat]{}"cat"(N)<xx,0,0>;
[jump]{}"beside"(P)<xx,0,0>;
[lie]{}"fib"(V,PARADIGM=verb)<xx,0,0>;
[lie]{}"recline"(V,PARADIGM=strong)<xx,0,0>;
[сто]{}"lots"(Q)<xx,0,0>;
"#;

fn sources(rules: &str) -> Sources {
    let files =
        [("unl.toml", MANIFEST), ("forms", FORMS), ("words", WORDS), ("shout", "o -> O"), ("rules", rules)];
    files
        .into_iter()
        .fold(Sources::on_disk(concat!(env!("CARGO_MANIFEST_DIR"), "/stdlib")), |sources, (name, text)| {
            sources.with(name, text)
        })
}

fn tokens(bundle: &Bundle, text: &str) -> String {
    let graph = bundle.analyzer("xx").unwrap().analyze(text).unwrap().remove(0).graph;
    let words = graph.nodes().iter().filter(|node| node.string() != " ");
    let shown = words.map(|node| {
        format!("{}={}({})", node.string(), node.uw(), node.features().collect::<Vec<_>>().join(","))
    });
    shown.collect::<Vec<_>>().join(" ")
}

fn generated(rules: &str, graph: &str) -> String {
    let bundle = sources(rules).bundle();
    let wording = bundle.generator("xx").unwrap().generate(&graph.parse().unwrap()).unwrap();
    assert_eq!(wording.shortfalls, []);
    wording.text
}

#[test]
fn the_tokeniser_finds_the_forms_of_entries() {
    let bundle = sources("").bundle();
    let cases = [
        ("Dogs dog", "Dogs=dog(N,PL) dog=dog(N,SG)"),
        ("walks", "walks=go(V,3,SG)"),
        ("lay lied", "lay=recline(V,PARADIGM=strong,PST) lied=fib(V,PARADIGM=verb,PST)"),
        ("dogssa", "dogssa=dog(N,IN_ESS)"),
        // The entry is no verb; and a lemma that is no stem is inflected by analogy.
        ("jumped cats", "jump=beside(P) ed=(TEMP) cats=cat(N,PL)"),
    ];
    for (text, wanted) in cases.into_iter().chain(cases) {
        assert_eq!(tokens(&bundle, text), wanted);
    }
}

#[test]
fn d_rules_choose_among_readings_and_a_tagset_makes_pairs_of_tags() {
    let sources =
        sources("").with("unl.toml", &format!("{MANIFEST}analysis = ['choice']\ntagset = ['tags']"));
    let sources = sources
        .with("choice", "(N,NUM=SG)(BLK)(V)=0;")
        .with("tags", "tags N, V, P, Q, BLK;\ntags NUM = SG, PL;");
    assert_eq!(found(&sources), [""; 0]);
    assert_eq!(tokens(&sources.bundle(), "dog walks"), "dog=dog(N,NUM=SG) walks=stroll(N,NUM=PL)");
}

#[test]
fn a_numeral_is_one_token_with_its_value() {
    let bundle = sources("").bundle();
    let cases = [
        ("Двадцатью двумя dogs", "Двадцатью двумя=22(INS,NUMERAL) dogs=dog(N,PL)"),
        ("пятью шестью", "пятью=5(INS,NUMERAL) шестью=6(INS,NUMERAL)"),
        ("двумя целыми пятью десятыми.", "двумя целыми пятью десятыми=2.5(INS,NUMERAL) .=(TEMP)"),
        ("сто трио", "сто=lots(Q) трио=(TEMP)"),
    ];
    cases.into_iter().for_each(|(text, wanted)| assert_eq!(tokens(&bundle, text), wanted));
}

#[test]
fn generation_inflects_spells_and_runs_schemes() {
    let plural = "(@pl,^PL):=(+PL);\n(@past,^PST):=(+PST);\n";
    let cases = [
        (plural, "dog.@pl", "dogs"),
        (plural, "cat.@pl", "cats"),
        (plural, "dog", "dog"),
        (plural, "recline.@past", "lay"),
        (plural, "fib.@past", "lied"),
        ("(N,^IN_ESS):=(+IN_ESS);", "dog", "dogssa"),
        ("(N,^PL):=(+PL,!INFLECT,!shout,0>\"!\");", "dog", "dOgs!"),
        ("(N,^PL):=(+PL,+INFLECT(PL:=0>\"z\";),!INFLECT);", "dog", "dogz"),
        ("(DIGIT,^FEM):=(+FEM,+GEN,!SPELL);", "21", "двадцати одной"),
        ("(DIGIT):=(!SPELL);", "-0.5", "минус ноль целых пять десятых"),
        ("(N):=(!SPELL);", "dog", "dog"),
    ];
    cases.into_iter().for_each(|(rules, uw, wanted)| {
        assert_eq!(generated(rules, &format!("[W]{uw}[/W]")), wanted, "{rules}")
    });
}

#[test]
fn an_entry_that_names_no_paradigm_and_a_scheme_that_never_halts_are_errors() {
    assert_eq!(
        found(&sources("").with("words", "[a]{}(N,PARADIGM=nuon)<xx,0,0>;")),
        ["!unknown-name 1«nuon» → noun"]
    );
    let mut bundle = sources("(N):=(!shout);").with("shout", "o -> oo").bundle();
    bundle.set_limits(bundle.limits().with(unlc_runtime::Limit::SchemeLength, 100));
    let error = bundle.generator("xx").unwrap().generate(&"[W]dog[/W]".parse().unwrap()).unwrap_err();
    assert!(error.to_string().contains("shout:1"), "{error}");
}

#[test]
fn damage_is_caught_and_the_same_sources_give_the_same_bytes() {
    let bytes = sources("").bytes();
    assert!(bytes == sources("").bytes());
    let result = |bytes: Vec<u8>| {
        let bundle = Bundle::from_bytes(bytes)?;
        let text = bundle.translator("xx", "xx")?.translate("cats lay двумя")?.text;
        Ok::<_, unlc_runtime::Error>((text, bundle.rewriter("xx", "shout")?.rewrite("no")?))
    };
    let right = result(bytes.clone()).unwrap();
    for at in (0..bytes.len()).step_by(97) {
        let mut altered = bytes.clone();
        altered[at] ^= 1 << (at % 8);
        assert!(result(altered).map_or(true, |found| found == right), "byte {at}");
    }
}
