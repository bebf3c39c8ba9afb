//! Which statement an offset finds, and text that is broken or hostile.

use unlc_syntax::SourceKind::{self, Dictionary, Morphology, Normalization, Phrases, Rules};

use crate::explain::{code, statement_at};

/// The statement at the first occurrence of `cursor`.
fn found<'a>(kind: SourceKind, text: &'a str, cursor: &str) -> Option<&'a str> {
    statement_at(text, kind, text.find(cursor).unwrap(), &[]).map(|(range, _)| &text[range])
}

#[test]
fn a_rule_is_found_among_broken_ones() {
    let text = "(A:=(B);\n(C)\n  :=(D); note\n; remark\n";
    assert_eq!(found(Rules, text, "D"), Some("(C)\n  :=(D);"));
    for cursor in ["A", "note", "remark"] {
        assert_eq!(found(Rules, text, cursor), None);
    }
}

#[test]
fn the_innermost_statement_is_found() {
    let grammar = "S -> A B\n  | C D\n";
    assert_eq!(found(Phrases, grammar, "S"), Some(grammar.trim_end()));
    assert_eq!(found(Phrases, grammar, "D"), Some("C D"));
    let paradigm = "paradigm p\r\n  PL = +\"#\" # sign\r\n  # or\r\n    | +s\r\n  SG = same # lemma\r\nstems p: ox(oxen) cat\r\n";
    assert_eq!(found(Morphology, paradigm, "+s"), Some("PL = +\"#\" # sign\r\n  # or\r\n    | +s"));
    assert_eq!(found(Morphology, paradigm, "same"), Some("SG = same"));
    assert_eq!(found(Morphology, paradigm, "oxen"), Some("ox(oxen)"));
}

#[test]
fn an_entry_is_found_by_its_line() {
    let text = "broken\n  [é]{}(N)<fr,0,0>; note\n";
    assert_eq!(found(Dictionary, text, "N"), Some("[é]{}(N)<fr,0,0>;"));
    assert_eq!(found(Dictionary, text, "note"), None);
    assert_eq!(found(Dictionary, text, "broken"), None);
}

#[test]
fn categories_come_from_other_files() {
    let (_, words) = statement_at("S -> A[N] B[N]", Phrases, 0, &["category N = SG PL\n"]).unwrap();
    assert!(words.contains("children 1 and 2 agree in `N` (`SG` or `PL`)"), "{words}");
}

#[test]
fn a_rule_that_the_compiler_refuses_has_no_words() {
    let too_many_choices = format!("{}:=(X);", "{(A)(B)|(C)}".repeat(45));
    for rule in ["agt(;):=/a|b/(;);", r#"("/(/"):=(X);"#, "(A)=300;", "{A|B}:=(X);", &too_many_choices] {
        assert_eq!(statement_at(rule, Rules, 0, &[]), None, "{rule}");
    }
    for rule in [r#"L("a";"b"):=("c");"#, r#"(A):=("c");"#, r#"("a"):=("/b/");"#, r#"("a")=1;"#] {
        assert_eq!(statement_at(rule, Normalization, 0, &[]), None, "{rule}");
    }
}

#[test]
fn large_rules_end_soon() {
    let choices = format!("{}:=(X);", "{(A)(B)|(C)}".repeat(8));
    assert!(statement_at(&choices, Rules, 0, &[]).unwrap().1.ends_with("in further ways."));
    let (indexes, tags) = ("{%a|%b},".repeat(7), "T,".repeat(300));
    assert!(statement_at(&format!("({indexes}A)^({indexes}{tags}B):=(X);"), Rules, 0, &[]).is_some());
    let chain = |length: usize| {
        (1..length).fold("R(:1;)".to_owned(), |rule, at| format!("{rule}R:{at}(:{};)", at + 1)) + ":=(X);"
    };
    assert!(statement_at(&chain(80), Rules, 0, &[]).is_some());
    assert!(statement_at(&chain(190), Rules, 0, &[]).is_none());
    assert!(statement_at(&chain(600), Rules, 0, &[]).is_none());
}

#[test]
fn text_stays_text() {
    for (text, span) in [
        ("*a*", "`*a*`"),
        ("a`b``c", "```a`b``c```"),
        ("`", "`` ` ``"),
        (" a ", "`  a  `"),
        (" ", "` `"),
        ("a\n# b", "`a # b`"),
        ("", "*(empty)*"),
    ] {
        assert_eq!(code(text), span);
    }
}
