//! Endless rules and absurd input end in an error that names the cause.

use unlc_runtime::{Error, Limit, Limits};

use crate::sources::Sources;

const WORDS: &str = "[a]{}\"a\"(A)<xx,0,0>;\n[b]{}\"b\"(B)<xx,0,0>;";

fn failure(normalization: &str, rules: &str, input: &str) -> Error {
    let bundle = Sources::of(WORDS, normalization, rules).bundle();
    let mut analyzer = bundle.analyzer("xx").unwrap();
    let error = analyzer.analyze(input).unwrap_err();
    assert!(analyzer.analyze("z").is_ok(), "the next sentence must be unharmed");
    error
}

#[test]
fn a_loop_names_the_rules_in_its_cycle_and_no_others() {
    let error = failure("", "(A,^start):=(+start);\nrule on: (A,^x):=(+x);\n(B,^y):=(+y);\n(x):=(-x);", "ab");
    assert_eq!(
        error.to_string(),
        "the rules loop; the cycle is:\n  rules:2 (on)  (A,^x):=(+x);\n  rules:4  (x):=(-x);"
    );
    assert!(
        matches!(failure("", "(A,%x):=(%y,B);\n(B,%x):=(%y,A);", "a"), Error::Loop { rules, .. } if rules.len() == 2)
    );
    assert!(
        matches!(failure("(\"a\"):=(\"b\");\n(\"b\"):=(\"a\");", "", "a"), Error::Loop { rules, .. } if rules.len() == 2)
    );
}

#[test]
fn growth_meets_a_limit_and_names_its_rule() {
    let long = format!("(A):=(0>\"{}\");", "a".repeat(10_000));
    for (normalization, rules, wanted) in [
        ("", "(A):=(+x);", Limit::Features),
        ("", "(A,%x):=(%x)(\"n\");", Limit::Nodes),
        ("", "(A,%x):=((%x));", Limit::Work),
        ("", &long, Limit::Text),
        ("", "(A):=(\"a\":\"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa\");", Limit::Text),
        ("(\"a\"):=(\"ab\");", "", Limit::Steps),
        ("(\"/a+/\",%x):=(%x)(%x);", "", Limit::Line),
    ] {
        let error = failure(normalization, rules, "a");
        assert!(
            matches!(&error, Error::Limit { limit, rules, .. } if *limit == wanted && rules.len() == 1),
            "{error}"
        );
    }
}

#[test]
fn a_search_that_explodes_is_cut_off() {
    let rules = "(A,^g,%x):=+R(%x,+g;%y);\nR(;)R(;)R(;)R(;)R(;)R(;)R(;%y)R(%y;):=;";
    let mut bundle = Sources::of(WORDS, "", rules).bundle();
    bundle.set_limits(Limits::default().with(Limit::Work, 1_000_000));
    assert!(matches!(
        bundle.analyzer("xx").unwrap().analyze(&"a".repeat(40)),
        Err(Error::Limit { limit: Limit::Work, .. })
    ));
}

#[test]
fn a_scope_inside_itself_names_its_rule() {
    assert!(
        matches!(failure("", "(A,%x)(B):=(%x,(%x));", "ab"), Error::ScopeInsideItself { rule: Some(rule), .. } if rule.line == 1)
    );
}

#[test]
fn a_project_can_raise_a_limit() {
    let (sources, input) = (Sources::of(WORDS, "", ""), "ab".repeat(1500));
    assert!(matches!(
        sources.bundle().analyzer("xx").unwrap().analyze(&input),
        Err(Error::Limit { limit: Limit::Tokens, value: 2000, .. })
    ));
    let manifest = sources.text("unl.toml") + "[limits]\ntokens = 3_000";
    assert_eq!(
        sources.with("unl.toml", &manifest).bundle().analyzer("xx").unwrap().analyze(&input).unwrap()[0]
            .graph
            .nodes()
            .len(),
        3000
    );
}

#[test]
fn results_survive_the_clearing_of_caches() {
    let bundle =
        Sources::of(WORDS, "", "(A,%x)(TEMP,%y):=(%x&%y,+FLX(A:=0>\"!\";),!FLX,-FLX)(?[b]);").bundle();
    let mut translator = bundle.translator("xx", "xx").unwrap();
    for number in 0..120_000 {
        assert_eq!(translator.translate(&format!("a{number}")).unwrap().text, format!("a{number}!b"));
    }
}
