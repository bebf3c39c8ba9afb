use unlc_workbench::debug::{Culprit, Goal, Influence, Part, SourceRole, blame};

use super::*;
use crate::standard_library::standard;

/// Places, sorted, with `~` before those of indirect influence.
fn places(culprits: &[Culprit]) -> String {
    let place = |own: &Culprit| {
        (format!("{}:{}", own.source.file, own.source.line), own.influence == Influence::Indirect)
    };
    let mut places: Vec<_> = culprits.iter().map(place).collect();
    places.sort();
    places
        .into_iter()
        .map(|(place, is_indirect)| if is_indirect { format!("~{place}") } else { place })
        .collect::<Vec<_>>()
        .join(" ")
}

fn blamed(rules: &[&str], input: &str, part: Part) -> String {
    places(&blame(&open(&generating(rules)).bundle(), &graph(input), &part).unwrap())
}

#[test]
fn a_word_has_only_its_own_sources() {
    let rules = ["(%x,N,@def):=(%x,-@def);", PLURAL, ADJECTIVE_FIRST];
    assert_eq!(blamed(&rules, "mod(dog.@pl,big)", Part::Word(2)), "rules:2 rules:3 words:1 ~words:4");
    assert_eq!(blamed(&rules, "mod(dog.@pl,big)", Part::Word(1)), "rules:3 ~words:1 words:4");
}

#[test]
fn letters_are_followed_through_edits_and_merges() {
    let rules = [PLURAL, r#"mod(%x;%y):=(%y&%x);"#, r#"(J,^DONE):=("un"<0,+DONE);"#];
    let rules = [rules[0], rules[2], rules[1]];
    let of = |first, last| blamed(&rules, "mod(dog.@pl,big)", Part::Letters(Some(1), first, last));
    assert!(of(9, 9).starts_with("rules:1 rules:3 ~words:1"), "{}", of(9, 9));
    assert!(of(1, 2).starts_with("rules:2 rules:3") && !of(3, 5).contains("rules:2"), "{}", of(1, 2));
}

#[test]
fn what_was_overwritten_is_indirect() {
    let rules = [r#"("dog"):=("hound");"#, r#"("hound"):=("cur");"#];
    assert_eq!(blamed(&rules, "[W]dog[/W]", Part::Word(1)), "~rules:1 rules:2 words:1");
}

#[test]
fn agreement_leads_to_the_entry_of_another_word() {
    let words =
        "[casa]{}\"house\"(N,GEN=MCL)<xx,0,0>;\n[viejo]{}\"old\"(J)<xx,0,0>;\n[sol]{}\"sun\"(N)<xx,0,0>;\n";
    let files = project(
        "generation",
        words,
        &["mod(%n;%a,^GEN):=mod(%n;%a,GEN=%n);", r#"(J,MCL,^DONE):=(0>"!",+DONE);"#, NOUN_FIRST],
        "",
    );
    let culprits =
        blame(&open(&files).bundle(), &graph("mod(house,old)"), &Part::Letters(None, 11, 11)).unwrap();
    assert_eq!(places(&culprits), "~rules:1 rules:2 ~words:1 ~words:2");
}

#[test]
fn a_relation_leads_to_its_rule_or_to_the_parse() {
    let files = project(
        "analysis",
        WORDS,
        &["(BLK):=;", "(J,%a)(N,%n):=mod(%n;%a);", "mod(%n;%a,SIZE):=aoj(%a;%n);"],
        "",
    );
    let (workshop, sentence) = (open(&files), Sentence::analysis("xx", "big dog"));
    let of = |relation: &str| {
        workshop
            .blame(&sentence, &Part::Relation(relation.to_owned()), false)
            .map_err(|error| error.to_string())
    };
    assert!(places(&of("aoj(big, dog)").unwrap()).starts_with("~rules:2 rules:3"));
    assert_eq!(of("mod").unwrap_err(), "the graph has no relation `mod`; it has aoj(big, dog)");
    let parsed =
        blame(&standard(), &Sentence::analysis("en", "old books"), &Part::Relation("mod".to_owned()))
            .unwrap();
    assert_eq!(
        (parsed[0].role, parsed[0].source.file.as_str()),
        (SourceRole::PhraseRule, "std:en/syntax/nouns.apcfg")
    );
}

#[test]
fn a_translated_word_leads_to_its_paradigm_and_back_into_analysis() {
    let sentence = Sentence::translation("en", "es", "Hello. We sang.");
    assert_eq!(sentence.run(&standard()).unwrap().text, "Hola. Cantamos.");
    let culprits = blame(&standard(), &sentence, &Part::Word(2)).unwrap();
    let has = |role, folder: &str| {
        culprits.iter().any(|own| own.role == role && own.source.file.starts_with(folder))
    };
    assert!(
        has(SourceRole::Paradigm, "std:es/morphology/verbs") && has(SourceRole::Entry, "std:es/words/verbs"),
        "{}",
        places(&culprits)
    );
    assert!(
        has(SourceRole::Entry, "std:en/words/verbs") && !has(SourceRole::Entry, "std:es/words/interj"),
        "{}",
        places(&culprits)
    );
}

#[test]
fn passing_examples_clear_a_rule() {
    let rules = [r#"(N,@def):=(-@def,"z"<0);"#, r#"(N,@pl):=(-@pl,"z"<0);"#];
    for (attribute, line) in [("@def", 2), ("@pl", 1)] {
        let files = project(
            "generation",
            WORDS,
            &rules,
            &format!("[generate xx]\n{}", format!("> [W]cat.{attribute}[/W]\n= zcat\n").repeat(20)),
        );
        let sentence = graph("[W]dog.@def.@pl[/W]");
        let culprits = open(&files)
            .blame(&sentence, &Part::Errors(Goal::new(&sentence, "xdog").unwrap()), true)
            .unwrap();
        assert_eq!((culprits[0].source.line, culprits[0].examples), (line, Some((0, 0))));
    }
}
