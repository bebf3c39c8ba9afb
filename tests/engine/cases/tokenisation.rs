use unlc_runtime::Shortfall;
use unlc_runtime::unl::Node;

use super::{agreed, analyzed};
use crate::sources::Sources;

const WORDS: &str = r#"
[ ]{}"_"(BLK)<xx,0,0>;
[the]{}"the"(D)<xx,0,0>;
[he]{}"he"(N)<xx,0,0>;
[can]{}"able"(V)<xx,2,0>;
[can]{}"tin"(N)<xx,1,0>;
[fish]{}"to-fish"(V)<xx,0,0>;
[fish]{}"a-fish"(N)<xx,0,0>;
[can fish]{}"tinned-fish"(N,MTW)<xx,0,0>;
[ab]{}"ab"(N)<xx,0,0>;
[bc]{}"bc"(N)<xx,1,0>;
"#;

fn meaning(node: &Node) -> String {
    if node.uw().is_empty() { format!("?{}", node.string()) } else { node.uw().to_owned() }
}

fn check(cases: &[(&str, &str, &str)]) {
    for (rules, input, result) in cases {
        assert_eq!(agreed(&Sources::of(WORDS, "", rules), input, &meaning), *result, "{rules}");
    }
}

#[test]
fn longest_then_most_frequent() {
    check(&[
        ("", "The can fish", "the _ tinned-fish"),
        ("", "abc", "?a bc"),
        ("", "can 12 x1", "able _ 12 _ ?x1"),
    ]);
}

#[test]
fn d_rules_choose_entries_and_cuts() {
    check(&[
        ("(D)(BLK)(V)=0;", "the can", "the _ tin"),
        ("(D)(BLK)(N)=1;", "the can the can", "the _ tin _ the _ tin"),
        ("(MTW)=0;", "can fish", "able _ to-fish"),
        ("(MTW)=0;\n(V)(BLK)(V)=0;", "can fish", "able _ a-fish"),
        ("(MTW)=0;\n(V)(BLK)(V,#PREFERRED)=0;", "can fish", "tin _ to-fish"),
        ("(MTW)=0;\n(V)(BLK)(V,#PREFERRED)=0;\n(N)(BLK)(V)=0;", "can fish", "able _ a-fish"),
        ("(MTW)=0;\n(V)(BLK)(V,#FINAL)=0;\n(N)(BLK)(V)=0;", "can fish", "?can fish"),
        ("(\"bc\")=0;", "abc", "ab ?c"),
    ]);
}

#[test]
fn unknown_words_come_out_whole() {
    let rules = "(TEMP)(^BLK,^STAIL)=0;\n(^BLK,^SHEAD)(TEMP)=0;\n";
    check(&[
        (rules, "the theatre can", "the _ ?theatre _ able"),
        (&format!("{rules}(TEMP)(BLK)(TEMP)=0;"), "he xx yhey", "he _ ?xx yhey"),
    ]);
}

#[test]
fn a_long_sentence_with_many_conflicts_is_not_exponential() {
    let sources = Sources::of(WORDS, "", "(MTW)=0;\n(V)(BLK)(V)=0;\n(TEMP)(^BLK,^STAIL)=0;");
    let got = analyzed(&sources, &"can fish xcan ".repeat(200), &meaning);
    assert_eq!(got, ["able _ a-fish _ ?xcan _"; 200].join(" "));
}

#[test]
fn forbidding_everything_gives_a_partial_result() {
    let analyses = Sources::of(WORDS, "", "()=0;").bundle().analyzer("xx").unwrap().analyze("can").unwrap();
    assert_eq!(
        (analyses[0].graph.nodes()[0].uw(), &analyses[0].shortfalls[..]),
        ("able", &[Shortfall::AllForbidden][..])
    );
}
