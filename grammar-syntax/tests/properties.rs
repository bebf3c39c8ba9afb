//! Any text parses without a panic, and what parses prints back to an equal tree.
#![allow(clippy::panic, clippy::unwrap_used)]

use proptest::prelude::*;
use unlc_syntax::rules::{self, DEFAULT_NESTING, StatementKind};
use unlc_syntax::{dictionary, examples};

const SOUP: &str = r#"([-(){}\[\]|,;:="^!?&%+/<>#\\ \t\nж𝜆aA01]|:=|FLX\(|rule a:|stage |tags |include "|\]\{\}"|\)<x,0,0>;|%x){0,40}"#;

const STRING: &str = r#""([a-cж ;()]|\\"|\\\\){0,3}""#;
const TAG: &str = r"[A-C]|1PS|@as\.@if|>BLK|MERGE>|<MERGE|question mark|\$c3";

fn joined(
    part: impl Strategy<Value = String>,
    counts: std::ops::Range<usize>,
    separator: &'static str,
) -> impl Strategy<Value = String> {
    prop::collection::vec(part, counts).prop_map(move |parts| parts.join(separator))
}

fn affix() -> impl Strategy<Value = String> {
    let shape = prop::sample::select(&[
        "S<",
        "S<<2",
        "S < S",
        ">S",
        "3 >> S",
        "S>S",
        "S:S",
        "[2]>S",
        "S<[-1]",
        "[\"b\"]>S",
        "[2=\"b\"]+",
        "[2-3]:S",
        "[-3--1]:S",
    ]);
    (shape, STRING).prop_map(|(shape, string)| shape.replace('S', &string))
}

fn rule_set() -> impl Strategy<Value = String> {
    let clause = (r"\^?[A-C](&\^?(PLR|N=V))?", joined(prop_oneof![affix(), STRING], 1..3, ","))
        .prop_map(|(condition, actions)| format!("{condition}:={actions}"));
    ("(INFR=)?FLX", joined(clause, 1..3, ";"), ";?")
        .prop_map(|(name, clauses, end)| format!("{name}({clauses}{end})"))
}

fn terms() -> impl Strategy<Value = String> {
    let atom = prop_oneof![
        TAG,
        STRING,
        r#"\[(a b|\]|\[|/\[a\]\+/|%x|)\]|\[\[(a\(b>c\)|/a\|b/|%x|)\]\]|"/\\d\+/"|/A\|B/"#,
        r#"N ?= ?(V|%x|/V\|W/|"a b")|%x|%01%02|%x#02|%x&%y|!FLX|<\[\[a\(b>c\)\]\]|#CLONE|#FINAL|:01"#,
        affix(),
        rule_set(),
    ];
    let item = (r"[-+^?]?|\?\^", atom).prop_map(|(sign, atom)| sign + &atom);
    let term = |item: BoxedStrategy<String>| {
        let items = || joined(item.clone(), 0..3, " ,");
        let relation = (r"agt|XB:01|/a\|b/", joined(items(), 1..4, ";"))
            .prop_map(|(label, arguments)| format!("{label} ({arguments})"));
        let choice = joined(items(), 1..3, "|").prop_map(|alternatives| format!("{{{alternatives}}}"));
        ("[-+^]?", prop_oneof![items().prop_map(|items| format!("({items})")), relation, choice])
            .prop_map(|(sign, term)| sign + &term)
    };
    joined(term(item.prop_recursive(3, 16, 3, move |item| joined(term(item), 1..3, "")).boxed()), 1..3, "\n")
}

fn statement() -> impl Strategy<Value = String> {
    prop_oneof![
        4 => ("(rule a-b: )?", terms(), prop::option::of(terms())).prop_map(|(name, left, right)| format!("{name}{left}:={};", right.unwrap_or_default())),
        2 => (terms(), any::<u8>()).prop_map(|(left, weight)| format!("{left} = {weight};")),
        1 => r#"include "a b\.txt";|stage s;|allow a ,b;|tags (N = )?A, @b;|relations a;"#,
    ]
}

fn entry() -> impl Strategy<Value = String> {
    let feature = || prop_oneof![r"[A-C]|N ?= ?(V|a b|@pl)|GOV=VC\(PH\(\[to\]\),NP\)", rule_set()];
    let part = joined(feature(), 0..3, ",").prop_map(|features| format!("#01({features})"));
    let headword = r#"[-\[\]"{}(;/\\ aж]|a b|//|/\[a\]\{2\}/|\[a\] \[/b\|c/\]"#;
    let uw = r#"( ?"(|a\(b>c,d>e\)|a\.@pl|/a\.\*/|"A")")?"#;
    (
        headword,
        r"(\{[0-9]{0,2}\})?",
        uw,
        joined(prop_oneof![feature(), part], 0..4, ", "),
        "<(eng)?,[0-9]{0,3}, ?[0-9]{0,2}>;( note)?",
    )
        .prop_map(|(headword, id, uw, features, ranks)| format!("[{headword}]{id}{uw}({features}){ranks}"))
}

fn reprinted(kind: &StatementKind) -> Option<String> {
    match kind {
        StatementKind::Rule(rule) => Some(rule.to_string()),
        StatementKind::Directive(directive) => Some(directive.to_string()),
        StatementKind::Comment | StatementKind::Invalid => None,
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1000))]

    #[test]
    fn any_text_gives_a_tree_and_errors_inside_it(text in prop_oneof![SOUP, any::<String>()]) {
        let file = rules::parse(&text, DEFAULT_NESTING);
        let entry_errors = dictionary::lines(&text).flat_map(|line| line.entry.err().into_iter().chain(line.slips));
        for error in file.errors.iter().cloned().chain(entry_errors).chain(examples::parse(&text).errors) {
            prop_assert!(text.get(error.span.range()).is_some(), "{error:?}");
        }
        // Nothing is lost: the statements and their comments hold every character but the blanks.
        let covered: String = file.statements.iter().map(|statement| &text[statement.span.start..statement.comment.end]).collect();
        prop_assert!(covered.split_whitespace().flat_map(str::chars).eq(text.split_whitespace().flat_map(str::chars)));
    }

    #[test]
    fn a_statement_prints_back_to_an_equal_tree(text in statement()) {
        let file = rules::parse(&text, DEFAULT_NESTING);
        prop_assert_eq!((file.statements.len(), &file.errors), (1, &Vec::new()));
        let printed = reprinted(&file.statements[0].kind).unwrap();
        prop_assert_eq!(&rules::parse(&printed, DEFAULT_NESTING).statements[0].kind, &file.statements[0].kind, "{}", printed);
    }

    #[test]
    fn a_broken_rule_spares_the_next_one(text in statement(), cut: prop::sample::Index) {
        let text = text.replace('\n', "");
        let broken = format!("{}\n(A):=(B);", &text[..text.floor_char_boundary(cut.index(text.len()))]);
        let last = rules::parse(&broken, DEFAULT_NESTING).statements.pop().unwrap();
        prop_assert!(reprinted(&last.kind).is_some_and(|rule| rule.ends_with("(A):=(B);")), "{broken}");
    }

    #[test]
    fn an_entry_prints_back_to_an_equal_entry(text in entry()) {
        let scan = |text| dictionary::lines(text).next().unwrap().entry;
        let entry = scan(&text).unwrap();
        let printed = entry.to_string();
        prop_assert_eq!(scan(&printed), Ok(entry), "{}", printed);
    }
}

proptest! {
    #[test]
    fn any_text_is_an_ontology_and_a_phrase_grammar(
        text in r#"([-()\[\]|,:="^?*+~/<>#\\. \t\nж𝜆aA01]|->|\.\.\.|synset |category |\n  |common\(|marker |else |weight )*"#,
    ) {
        for error in unlc_syntax::ontology::parse(&text).errors.iter().chain(&unlc_syntax::phrases::parse(&text).errors) {
            prop_assert!(text.get(error.span.range()).is_some());
        }
    }
}
