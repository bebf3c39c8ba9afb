//! `extends`, on a small library of its own.

use unlc_compiler::{Compilation, Options};
use unlc_runtime::Bundle;
use unlc_runtime::trace::Event;
use unlc_workbench::examples::Runner;

use crate::diagnostics::found_with;
use crate::sources::Sources;

const LIBRARY: [(&str, &str); 10] = [
    (
        "unl.toml",
        "[limits]\ntokens = 50\nsteps = 60\n[language.xx]\ndictionaries = ['xx/words/']\nmorphology = ['xx/forms']
ontology = ['concepts', 'xx/expressions']\ngeneration = ['xx/out']\nsyntax = ['xx/phrases']\ntagset = ['tags']",
    ),
    ("tags", "tags N, V, BLK, A, B, C, object;"),
    ("xx/words/a", "[ ]{}(BLK)<xx,0,0>;\n[mouse]{}\"mouse\"(N,PARADIGM=noun)<xx,255,255>;\n[ox]{}\"ox\"(N)<xx,0,0>;"),
    ("xx/words/b", "[see]{}(V)<xx,0,0>;\n[see]{}(V)<xx,0,0>;"),
    (
        "xx/forms",
        "letters hiss = s x\nparadigm noun(many): N\n  let many = +s\n  SG = same\n  PL = many
paradigm verb: V\n  NFIN = same\n  PST = +ed\nstems noun: ox(oxen)",
    ),
    ("concepts", "language unl\nsynset animal = a beast\nsynset mouse 1: animal\nsynset ox: animal\nsynset perceive"),
    ("xx/expressions", "language xx\nsynset perceive\n see\n yy: sense"),
    ("xx/phrases", "S -> N\nweight frequency = 0.5"),
    ("xx/out", "stage first;\n(@def,^A,%x):=(\"a\")(%x,+A);\ninclude \"../shared\";"),
    ("shared", "stage second;\n(@def,^B,%x):=(\"b\")(%x,+B);\n(@pl,^PL):=(+PL);"),
];

fn options() -> Options {
    let mut options = Options::default();
    options.library = LIBRARY.into_iter().map(|(name, text)| (name, text.as_bytes())).collect();
    options.deny_warnings = true;
    options
}

/// The language `yy`, with one file under each of these keys.
fn project(files: &[(&str, &str)]) -> Sources {
    let keys: String = files.iter().map(|(key, _)| format!("{key} = ['{key}']\n")).collect();
    let manifest = format!("[limits]\nsteps = 70\n[language.yy]\nextends = 'std:xx'\n{keys}");
    files.iter().fold(Sources::default().with("unl.toml", &manifest), |all, (key, text)| all.with(key, text))
}

fn bundle(files: &[(&str, &str)]) -> Bundle {
    let Compilation { output, diagnostics, .. } = unlc_compiler::compile(&project(files), &options());
    let messages: Vec<_> = diagnostics.iter().map(|diagnostic| &diagnostic.message).collect();
    Bundle::from_bytes(output.unwrap_or_else(|| panic!("{messages:?}")).to_bytes()).unwrap()
}

fn word(bundle: &Bundle, node: &str) -> String {
    bundle.generator("yy").unwrap().generate(&format!("[W]\n{node}\n[/W]").parse().unwrap()).unwrap().text
}

fn nodes(bundle: &Bundle, text: &str) -> String {
    let graph = bundle.analyzer("yy").unwrap().analyze(text).unwrap().remove(0).graph;
    let shown = |node: &unlc_runtime::unl::Node| {
        format!(
            "{}({})",
            node.uw(),
            node.features().filter(|tag| !tag.contains('=')).collect::<Vec<_>>().join(",")
        )
    };
    graph.nodes().iter().filter(|node| node.string() != " ").map(shown).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_dialect_with_nothing_of_its_own_is_the_standard_language() {
    let bundle = bundle(&[]);
    assert_eq!(["ox.@pl", "1.@def", "perceive"].map(|node| word(&bundle, node)), ["oxen", "abmouse", "see"]);
    let limits =
        ["tokens", "steps"].map(|name| bundle.limits().get(unlc_runtime::Limit::named(name).unwrap()));
    assert_eq!(limits, [50, 70]);
}

#[test]
fn the_projects_entries_win_and_inflect() {
    let words = r#"[mouse]{}"device"(N,PARADIGM=noun)<yy,0,0>;
[rodent]{}"mouse"(N,PARADIGM=noun,MINE)<yy,0,0>;
[ox]{}"ox"(N,PARADIGM=noun)<yy,0,0>;
[mouse]{}"hunt"(V,PARADIGM=verb)<yy,0,0>;"#;
    let bundle = bundle(&[("dictionaries", words), ("tagset", "tags MINE;")]);
    assert_eq!(nodes(&bundle, "mouses Rodents oxen"), "device(N,PL) mouse(N,MINE,PL) ox(N,PL)");
    assert_eq!(nodes(&bundle, "mouseed"), "hunt(V,PST)");
    assert_eq!(
        ["mouse.@pl", "device.@pl", "ox.@pl"].map(|node| word(&bundle, node)),
        ["rodents", "mouses", "oxen"]
    );
    let mut inflector = bundle.inflector("yy").unwrap();
    let mut readings = |word| {
        let readings = inflector.analyze(word).unwrap();
        readings
            .map(|reading| format!("{} {} {}", reading.lemma, reading.tags, reading.is_guess))
            .collect::<Vec<_>>()
    };
    assert_eq!(readings("mouse"), ["mouse V;NFIN false", "mouse N;SG false"]);
    assert_eq!(readings("rodents"), ["rodent N;PL false"]);
    assert!(readings("cows").contains(&"cow N;PL true".to_owned()));
    assert!(!inflector.inflect("mouse", "V;PST").unwrap().is_guess);
}

#[test]
fn the_projects_morphology_uses_the_standard_one_and_wins() {
    let forms = "letters odd = hiss z\nword ox: noun\n  PL = +es if ends odd\nstems noun: mouse(mice)";
    let bundle = bundle(&[("morphology", forms)]);
    assert_eq!(["ox.@pl", "mouse.@pl"].map(|node| word(&bundle, node)), ["oxes", "mice"]);
}

#[test]
fn the_projects_rules_come_first_in_stages_that_keep_their_order() {
    let rules = "stage last;\n(@def,^C,%x):=(\"c\")(%x,+C);
stage second;\n(@def,^B,%x):=(\"B\")(%x,+B);\nstage first;\n(@def,@pl,^A,%x):=(\"A\")(%x,+A);";
    let bundle = bundle(&[("generation", rules)]);
    assert_eq!(["ox.@def", "ox.@def.@pl"].map(|node| word(&bundle, node)), ["aBcox", "ABcoxen"]);
    let mut events = Vec::new();
    bundle
        .generator("yy")
        .unwrap()
        .generate_traced(&"[W]\nmouse.@def\n[/W]".parse().unwrap(), &mut events)
        .unwrap();
    let entries = events
        .iter()
        .filter_map(|event| if let Event::Word { entry, .. } = event { entry.as_ref() } else { None });
    let origins: Vec<_> =
        entries.chain(events.iter().flat_map(Event::rules)).map(ToString::to_string).collect();
    assert_eq!(origins, ["std:xx/words/a:2", "std:xx/out:2", "generation:4", "generation:2"]);
    let unused = Runner::new(&bundle).unused_rules().unwrap();
    assert_eq!(unused.iter().map(|rule| rule.file.as_str()).collect::<Vec<_>>(), ["generation"; 3]);
}

#[test]
fn the_projects_synsets_and_phrases_join_the_standard_ones() {
    let world = "synset animal = a creature\nsynset gnu: ox\nsynset perceive\n notice";
    let words = "[gnu]{}(N)<yy,0,0>;\n[notice]{}(V)<yy,0,0>;";
    let bundle = bundle(&[("ontology", world), ("dictionaries", words), ("syntax", "S -> V")]);
    assert!(bundle.language("yy").unwrap().is_kind_of("gnu", "animal").unwrap());
    assert_eq!(["gnu", "perceive"].map(|node| word(&bundle, node)), ["gnu", "notice"]);
    let shortfalls = |text| bundle.analyzer("yy").unwrap().analyze(text).unwrap().remove(0).shortfalls;
    assert_eq!([shortfalls("gnu"), shortfalls("see")], [[], []]);
    // Adding to a standard synset does not make its name a word.
    let animal = bundle.generator("yy").unwrap().generate(&"[W]\nanimal\n[/W]".parse().unwrap()).unwrap();
    assert_eq!(animal.shortfalls, [unlc_runtime::Shortfall::UnknownUw("animal".into())]);
}

#[test]
fn mistakes_are_placed_in_the_projects_files() {
    let found = |sources: Sources| found_with(&sources, &options());
    let extending =
        |base: &str| Sources::default().with("unl.toml", &format!("[language.xx]\nextends = {base}"));
    assert_eq!(found(extending("'std:zz'")), ["!bad-manifest 2«'std:zz'»"]);
    assert_eq!(found(extending("'xx'")), ["!bad-manifest 2«'xx'»"]);
    assert_eq!(found(extending("['std:xx']")), ["!bad-manifest 2«['std:xx']»"]);
    assert_eq!(found_with(&extending("'std:xx'"), &Options::default()), ["!unreadable-file 2«'std:xx'»"]);
    assert_eq!(found(project(&[("ontology", "synset gnu 1: ox")])), ["!duplicate-name 1«1»"]);
    assert_eq!(found(project(&[("ontology", "hypernym(animal) = ox")])), ["!hypernym-cycle 1«ox»"]);
    assert_eq!(found(project(&[("morphology", "paradigm noun\n  SG = same")]))[0], "!duplicate-name 1«noun»");
    assert_eq!(found(project(&[("dictionaries", "[a]{}(NEW)<yy,0,0>;")])), ["!undeclared-tag 1«NEW»"]);
}

#[test]
fn any_list_or_include_can_name_a_standard_file() {
    let manifest = "[language.zz]\ndictionaries = ['std:xx/words/']\nmorphology = ['std:xx/forms']\ngeneration = ['zz/out']";
    let sources = Sources::default().with("unl.toml", manifest).with("zz/out", "include \"std:shared\";");
    let Compilation { output, diagnostics, .. } = unlc_compiler::compile(&sources, &options());
    assert!(diagnostics.is_empty(), "{}", diagnostics[0].message);
    let bundle = Bundle::from_bytes(output.unwrap().to_bytes()).unwrap();
    let graph = "[W]\nox.@def.@pl\n[/W]".parse().unwrap();
    assert_eq!(bundle.generator("zz").unwrap().generate(&graph).unwrap().text, "boxen");

    let missing = unlc_compiler::compile(&sources.with("zz/out", "include \"std:none\";"), &options());
    assert_eq!(
        missing.diagnostics[0].message,
        "cannot read `std:none`: the standard library has no such file"
    );
}
