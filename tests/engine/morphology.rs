//! The morphology language: its operations, its checks, and analysis as the inverse of generation.

use fastrand::Rng;
use unlc_runtime::Bundle;

use crate::diagnostics::found;
use crate::sources::Sources;

const LETTERS: &str = "letters vowel = a e i o u ä\nletters back = a o u\nletters front = ä\nharmony A = a after back, ä after front\n";

fn bundle(source: &str) -> Bundle {
    Sources::under("morphology", &format!("{LETTERS}{source}")).bundle()
}

fn forms(bundle: &Bundle, lemma: &str, tags: &str) -> String {
    let inflected = bundle.inflector("xx").unwrap().inflect(lemma, tags);
    inflected.map_or("!".to_owned(), |inflected| {
        inflected.forms.join(", ") + if inflected.is_guess { "?" } else { "" }
    })
}

fn readings(bundle: &Bundle, word: &str) -> Vec<String> {
    let mut inflector = bundle.inflector("xx").unwrap();
    let readings = inflector.analyze(word).unwrap();
    readings
        .map(|reading| {
            format!("{} {}{}", reading.lemma, reading.tags, if reading.is_guess { "?" } else { "" })
        })
        .collect()
}

#[test]
fn each_chain_gives_its_form_and_the_form_leads_back() {
    let cases = [
        ("wait", "+ing \"been \"+ \"has \"+", "has been waiting"),
        ("aufmachen", "auf- -en +t +\" auf\"", "macht auf"),
        ("orang", "×2", "orangorang"),
        ("kupukupu", "/2 +s", "kupus"),
        ("cont", "o>ue +o", "cuento"),
        ("colocar", "-ar o>>ue", "coluec"),
        ("бр", "\"взял\"", "взял"),
        ("talo", "+ss{A}", "talossa"),
        ("tie", "+ss{A}", "tiessä"),
        ("määrä", "-{A} +{last}", "määrr"),
        ("casa de campo", "first(+s)", "casas de campo"),
        (
            "tree",
            "-x +y | +a if ends vowel \"x\" | +b if not has \"r\" | +c if is any* vowel vowel and starts \"t\"",
            "treec",
        ),
        ("McDuff", "+\"’s\"", "McDuff’s"),
        ("Haus", "a>ä +er", "Häuser"),
    ];
    for (lemma, chain, form) in cases {
        let bundle = bundle(&format!("paradigm p\n  X = {chain}\nstems p: \"{lemma}\""));
        assert_eq!(forms(&bundle, lemma, "X"), form, "{chain}");
        for typed in [form.to_owned(), form.to_uppercase(), form.replace('’', "'")] {
            assert_eq!(readings(&bundle, &typed), [format!("{lemma} X")], "{chain}");
        }
    }
}

const VERBS: &str = "accept \"e\" for \"ё\"
paradigm reflexive from verb
  * = -sja inherited +sja
paradigm verb(stem): V
  let stem = -t
  INF = same
  1;SG = stem +u
  3;SG, 3;PL = stem +ёt
  IMP = [1;SG] +j if lemma starts \"n\" | none
paradigm polite from verb: FORM
  *;Q = inherited +li
stems verb: nest, it(id), dat
stems reflexive: nitsja
stems polite: pet
word dat: verb
  V;1;SG = \"dam\" or inherited
";

#[test]
fn paradigms_inherit_and_words_override() {
    let bundle = bundle(VERBS);
    let cases = [
        ("nest", "SG;1;V", "nesu"),
        ("nest", "IMP", "nesuj"),
        ("it", "3;PL", "idёt"),
        ("it", "IMP", "!"),
        ("dat", "1;SG", "dam, dau"),
        ("nitsja", "IMP", "niujsja"),
        ("pet", "V;FORM;3;SG;Q", "peёtli"),
        ("nest", "V;SG", "!"),
        ("mytsja", "1;SG", "myusja?"),
    ];
    cases
        .into_iter()
        .for_each(|(lemma, tags, wanted)| assert_eq!(forms(&bundle, lemma, tags), wanted, "{lemma} {tags}"));
    assert_eq!(readings(&bundle, "idet"), ["it V;3;SG", "it V;3;PL"]);
    let table = &bundle.inflector("xx").unwrap().tables("it").unwrap()[0];
    assert_eq!(
        table.cells.iter().map(|cell| cell.0.as_str()).collect::<Vec<_>>(),
        ["V;INF", "V;1;SG", "V;3;SG", "V;3;PL"]
    );
}

#[test]
fn readings_with_the_typed_capital_come_first_and_unknown_words_are_guessed() {
    let bundle = bundle(
        "paradigm noun: N\n  SG = same\n  PL = +s\nparadigm verb: V\n  INF = same\n  PST = -en +te\n\
         stems noun: Essen Auto Kino Sofa\nstems verb: essen sagen fragen legen",
    );
    assert_eq!(readings(&bundle, "essen"), ["essen V;INF", "Essen N;SG"]);
    assert_eq!(readings(&bundle, "Essen"), ["Essen N;SG", "essen V;INF"]);
    assert_eq!(readings(&bundle, "wagte")[0], "wagen V;PST?");
    assert_eq!(readings(&bundle, "Radios")[0], "Radio N;PL?");
    assert_eq!(readings(&bundle, "42"), [""; 0]);
}

#[test]
fn a_guess_needs_forms_that_end_alike_and_one_stem_is_enough() {
    let bundle = bundle("paradigm ar: V\n  1 = -ar +o\n  3 = -ar +a\nstems ar: hablar");
    assert_eq!([readings(&bundle, "salto"), readings(&bundle, "xyz")], [&["saltar V;1?"][..], &[]]);
}

#[test]
fn analysis_gives_exactly_the_sources_of_a_generated_form() {
    let steps = [
        "+a",
        "+bä",
        "b+",
        "\"ä \"+",
        "-a",
        "-b",
        "a-",
        "a>Ж",
        "b>>ш",
        "*2",
        "+{A}",
        "+{last}",
        "first(+A)",
        "\"ab\"",
        "own",
    ];
    let mut checked = 0;
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let chain = |random: &mut Rng, steps: &[&str]| {
            (0..random.usize(1..4)).map(|_| *random.choice(steps).unwrap()).collect::<Vec<_>>().join(" ")
        };
        let (mut source, mut lemmas) = (String::new(), Vec::new());
        for paradigm in 0..3 {
            source +=
                &format!("paradigm p{paradigm}\n  let own = {} | same\n", chain(&mut random, &steps[..14]));
            for cell in 0..4 {
                let [a, b, c] = [(); 3].map(|()| chain(&mut random, &steps));
                source += &format!("  T{cell} = {a} or {b} if ends vowel | {c} | none\n");
            }
            let own: Vec<String> = (0..8)
                .map(|_| {
                    (0..random.usize(1..5)).map(|_| random.choice(['a', 'b', 'ä', 'B']).unwrap()).collect()
                })
                .collect();
            source += &format!("stems p{paradigm}: {}\n", own.join(" "));
            lemmas.extend(own);
        }
        // A stem on which some chain cannot be undone is left out.
        let mut options = unlc_compiler::Options::default();
        options.skip_invalid = true;
        let output =
            unlc_compiler::compile(&Sources::under("morphology", &format!("{LETTERS}{source}")), &options)
                .output;
        let bundle = Bundle::from_bytes(output.unwrap().to_bytes()).unwrap();
        let mut sources = std::collections::BTreeMap::<String, std::collections::BTreeSet<String>>::new();
        for lemma in &lemmas {
            let tables = bundle.inflector("xx").unwrap().tables(lemma).unwrap();
            for (tags, forms) in
                tables.into_iter().filter(|table| !table.is_guess).flat_map(|table| table.cells)
            {
                forms.iter().for_each(|form| {
                    _ = sources.entry(form.to_lowercase()).or_default().insert(format!("{lemma} {tags}"))
                });
            }
        }
        for (form, wanted) in sources {
            let mut found = readings(&bundle, &form);
            found.sort();
            assert_eq!(found, Vec::from_iter(wanted), "seed {seed}: {form}\n{source}");
            checked += 1;
        }
    }
    assert!(checked > 10_000, "{checked}");
}

#[test]
fn a_chain_that_cannot_be_undone_points_at_the_stem_and_the_step() {
    let sources =
        Sources::under("morphology", "paradigm p\n  X = -ar o>ue +o\nstems p: contar\n  cuentorar volar");
    assert_eq!(found(&sources), ["!irreversible-chain 4«cuentorar»"]);
    let step = sources.compile().diagnostics[0].related.clone().unwrap().0;
    assert_eq!(&step.source.text()[step.span], "o>ue");
}

#[test]
fn diagnostics_point_at_their_cause() {
    let cases: [(&str, &[&str]); 11] = [
        ("paradigm p\n  X = -en\nstems p: sagen tun", &["!inapplicable-chain 3«tun»"]),
        ("paradigm p\n  X = +a if ends \"b\"\nstems p: c", &["!inapplicable-chain 3«c»"]),
        ("paradigm p\n  let a = b\n  let b = a\n  X = a\nstems p: c", &["!too-complex 5«c»"]),
        (
            "paradigm p from q\nparadigm q from p\nparadigm r from nuon\nparadigm noun",
            &["!inheritance-cycle 1«p»", "!inheritance-cycle 2«q»", "!unknown-name 3«nuon» → noun"],
        ),
        (
            "letters vowel = a\nparadigm p\n  let stem = same\n  X = setm\n  Y = +a if ends vowl\n  Z = +{A}\nstems p: a",
            &["!unknown-name 4«setm» → stem", "!unknown-name 5«vowl» → vowel", "!unknown-name 6«+{A}»"],
        ),
        (
            "paradigm p\n  A;B = same\n  B;A = same\n  C = a>\"\"\n  * = same",
            &["!duplicate-name 3«B;A»", "!malformed-rule 4«a>\"\"»", "!malformed-rule 5«*»"],
        ),
        (
            "paradigm p\n  PAST = same\nstems p: a(b) \"c\nword d: p\n  PASS = +x",
            &["!malformed-rule 3«b»", "!unbalanced-bracket 3«\"c»", "!unknown-name 5«PASS» → PAST"],
        ),
        (
            "paradigm p\nX = +s\nparadigm q\n  X +s\n  Y = +s if\n  Z = + s",
            &[
                "!unexpected-text 2«X»",
                "!unexpected-text 4«X +s»",
                "!unexpected-text 5«»",
                "!unexpected-text 6«+»",
            ],
        ),
        (
            "letters h = s sh\nparadigm p\n  X = inherited\nstems p: a\n  ; b",
            &["!unknown-name 1«sh»", "!inapplicable-chain 4«a»", "!unexpected-text 5«;»"],
        ),
        (
            "paradigm p\n  let stem = same\n  X = stem\nword a: p\n  let stme = +e",
            &["!unknown-name 5«stme» → stem"],
        ),
        ("# nothing\n", &[]),
    ];
    cases.into_iter().for_each(|(source, wanted)| {
        assert_eq!(found(&Sources::under("morphology", source)), wanted, "{source}")
    });
}

#[test]
fn mangled_sources_never_panic() {
    let (sources, mut random) =
        (Sources::under("morphology", &format!("{LETTERS}{VERBS}")), Rng::with_seed(1));
    let bundles = (0..3000).filter_map(|_| sources.mangled("main", &mut random));
    let working = bundles
        .filter(|bundle| !readings(bundle, "жesu").is_empty() && forms(bundle, "zhit", "1;SG") != "!")
        .count();
    assert!(working > 50, "{working}");
}
