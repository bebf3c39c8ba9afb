//! The diagnostics of phrase grammars.

use super::project;
use crate::diagnostics::found;
use crate::sources::Sources;

const WORDS: &str = "[a]{}\"cat\"(N,V,SG,NOM)<xx,0,0>;\n";

fn check(cases: &[(&str, &[&str])]) {
    for (rules, wanted) in cases {
        let syntax = format!("category C = NOM ACC\n{rules}");
        assert_eq!(found(&project(WORDS, "synset cat", &syntax)), *wanted, "{rules}");
    }
}

#[test]
fn lines_that_do_not_parse() {
    check(&[
        (
            "S = N V\nS -> N[C V\nS -> \"a",
            &["!unexpected-text 2«S = N V»", "!unbalanced-bracket 3«[»", "!unbalanced-bracket 4«\"a»"],
        ),
        ("| N", &["!unexpected-text 2«| N»"]),
        ("S ->", &["!malformed-rule 2«S»"]),
        ("S → N?:R V // comment\n  | V # comment\nS->N", &[]),
    ]);
}

#[test]
fn rules_without_a_meaning() {
    check(&[
        ("S -> N? V?", &["!malformed-rule 2«N? V?»"]),
        ("S -> ^N ^V", &["!malformed-rule 2«^V»"]),
        ("S -> ^N:obj V", &["!malformed-rule 2«^N:obj»"]),
        ("S[C] -> N", &["!malformed-rule 2«N»"]),
        ("S[V] -> N", &["!malformed-rule 2«V»"]),
        ("S -> N[c3]", &["!malformed-rule 2«c3»"]),
        (
            "S -> N[NOM ^NOM] | N[*] | N \"\"",
            &["!malformed-rule 2«NOM ^NOM»", "!malformed-rule 2«*»", "!malformed-rule 2«\"\"»"],
        ),
        ("S -> V ~N N:~R\nS -> V ... ~N?", &["!malformed-rule 2«N:~R»", "!malformed-rule 3«~N»"]),
        ("S -> \"/(/\"", &["!bad-regex 2«\"/(/\"»"]),
        ("weight split = 1\nweight split = 2", &["!duplicate-name 3«split»"]),
        ("S 0 -> N", &["!malformed-rule 2«0»"]),
        ("S -> V 1.N", &["!malformed-rule 2«1.N»"]),
        ("S -> V ... ...", &["!malformed-rule 2«...»"]),
        (&format!("S -> {}", "N ".repeat(17)), &[&format!("!too-complex 2«{}N»", "N ".repeat(16))]),
    ]);
}

#[test]
fn names_that_nothing_has() {
    check(&[
        ("S -> Noun\nNouns -> N", &["tag-never-produced 2«Noun» → Nouns", "unreachable-rule 3«Nouns»"]),
        ("S -> N[ACCC]", &["tag-never-produced 2«ACCC» → ACC"]),
        ("S -> <cats> | N[<cta>]", &["!unknown-name 2«cats» → cat", "!unknown-name 2«cta» → cat"]),
        ("S -> V N:object", &["unknown-relation 2«object»"]),
        ("start Q\nweight topics = 2\nS -> N", &["!unknown-name 2«Q»", "!unknown-name 3«topics» → topic"]),
        (
            "category C = X\ncategory K = NOM\ncategory Num = SG",
            &["!duplicate-name 2«C»", "!duplicate-name 3«NOM»", "!malformed-rule 4«Num»"],
        ),
    ]);
}

#[test]
fn no_mangled_source_makes_the_compiler_or_the_parser_panic() {
    let sources = Sources::on_disk(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/ontology"));
    let (mut random, mut built) = (fastrand::Rng::with_seed(1), 0);
    for name in ["world.gao", "en.apcfg", "uk.apcfg"].into_iter().cycle().take(1500) {
        let Some(bundle) = sources.mangled(name, &mut random) else { continue };
        built += 1;
        _ = bundle
            .translator("en", "uk")
            .unwrap()
            .translate_traced("I tell a tale to the children.", &mut Vec::new());
        _ = bundle.analyzer("uk").unwrap().parse("Казку я розповідаю дітям", 9);
    }
    assert!(built > 200, "{built}");
}
