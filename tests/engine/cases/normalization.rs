use super::{agreed, analyzed};
use crate::sources::Sources;

fn string(node: &unlc_runtime::unl::Node) -> String {
    node.string().to_owned()
}

#[test]
fn rules_rewrite_and_split_the_text() {
    for (rules, input, result) in [
        (r#"("ё"):=("е");"#, "ёж ещё", "еж еще"),
        (
            r#"({SHEAD|" "})("km")({STAIL|" "}):=()("kilometres")();"#,
            "km kmh 3 km",
            "kilometres kmh 3 kilometres",
        ),
        (r#"("/\d+/",%n)("%",%p):=(%p)(%n);"#, "up 125%", "up %125"),
        (r#"(",",%c)(^" ",%x):=(%c)(" ")(%x);"#, "a,b, c", "a, b, c"),
        (r#"("/[a-z]+/",^"no")("!"):=(1>"")("?");"#, "yes! o!", "ye? ?"),
        (r#"("/[.!]/")(" "):=()(+STAIL);"#, "One. Two! Three. ", "One. / Two! / Three."),
        (r#"(";",%x):=(%x)(STAIL);"#, "a;b;", "a; / b;"),
        ("(\"b\"):=(\"c\");\n(\"a\"):=(\"b\");", "ab", "cc"),
    ] {
        assert_eq!(agreed(&Sources::of("", rules, ""), input, &string), result, "{rules}");
    }
}

#[test]
fn scope_edges_make_hyper_nodes() {
    let sources = Sources::of("", "(\"(\"):=(\"\",CHEAD);\n(\")\"):=(\"\",CTAIL);", "");
    assert_eq!(analyzed(&sources, "a(b(c)d)e)f(g", &string), "a [b [c] d] e f [g]");
}

#[test]
fn a_translation_keeps_the_blanks_between_sentences() {
    let bundle = Sources::of("", "(\".\")(\" \"):=()(+STAIL);\n(\";\",%x):=(%x)(STAIL);", "").bundle();
    let line = "One. Two;three. 𝜆 ^$[\"\\]%{";
    assert_eq!(bundle.translator("xx", "xx").unwrap().translate(line).unwrap().text, line);
}
