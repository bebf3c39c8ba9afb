//! Steps, and the parser's statements that a whole language needs with them.

use crate::diagnostics::found;
use crate::sources::Sources;

const WORDS: &str = r#"[ann]{}"ann"(N,KIND=person)<xx,255,0>;
[Rose]{}"Rose"(N)<xx,15,0>;
[rose]{}"flower"(N)<xx,255,0>;
[shop]{}"shop"(N)<xx,255,0>;
[shop]{}"go_shopping"(V)<xx,15,0>;
[way]{}"way"(N)<xx,255,0>;
[run]{}"run"(V)<xx,255,0>;
[run]{}"manage"(V)<xx,15,0>;
[make]{}"make"(V)<xx,255,0>;
[start]{}"begin"(V)<xx,255,0>;
[please]{}"like"(V)<xx,255,0>;
[a]{}"00.@indef"(D)<xx,255,0>;
[into]{}(P)<xx,255,0>;
[off]{}(ADV)<xx,255,0>;
[now]{}"now"(ADV)<xx,255,0>;
[it]{}"it"(N,CLITIC)<xx,255,0>;
"#;

const WORLD: &str =
    "category subject\ncategory object\ncategory oblique\ncategory infinitive: <act>[infinitive]
language unl
synset act\nsynset person\nsynset place\nsynset shop: place\nsynset flower\nsynset run: act
language xx
synset manage\n run 1.object\n 1 obj: place
synset meet\n run into 1.oblique\n 1 ptn: person
synset flee\n run (off)
synset advance\n make (a way)
synset begin\n start 1.object\n start to 1.infinitive\n 1 obj:
synset like\n please 1.subject 0.object\n 0 exp:\n 1 obj:
";

const SYNTAX: &str = "weight frequency = 0.5\nweight capitals = 0.001\nattached CLITIC
S -> NP:subject VP
VP -> V | VP NP:object | VP PP:oblique | VP ADV:man
PP -> P:marker NP
NP -> D:+? N
NP 0.1 -> TEMP
";

fn sources(analysis: &str, generation: &str) -> Sources {
    let manifest = "[language.xx]\ndictionaries = ['words']\nontology = ['world']\nsyntax = ['syntax']\n\
                    analysis = ['in']\ngeneration = ['out']\ntagset = ['tags']\n";
    let tags = "tags N, V, D, P, ADV, CLITIC, FRONT, BACK, subject, object, oblique, infinitive;\n\
                tags KIND = *;\nrelations subject, object, oblique, marker;";
    let files =
        [("unl.toml", manifest), ("words", WORDS), ("world", WORLD), ("syntax", SYNTAX), ("tags", tags)];
    let files = files.into_iter().chain([("in", analysis), ("out", generation)]);
    files.fold(Sources::default(), |sources, (name, text)| sources.with(name, text))
}

const MATCH: &str = "match expressions of V with subject;\n";

fn graph(rules: &str, sentence: &str) -> String {
    let analysis = sources(rules, "").bundle().analyzer("xx").unwrap().analyze(sentence).unwrap().remove(0);
    analysis.graph.to_unl().to_string().lines().collect::<Vec<_>>().join(" ")
}

fn text(rules: &str, graph: &str) -> String {
    let graph = graph.parse().unwrap();
    sources(MATCH, rules).bundle().generator("xx").unwrap().generate(&graph).unwrap().text
}

#[test]
fn matching_chooses_a_sense_by_words_and_restrictions() {
    for (sentence, wanted) in [
        ("ann run", "subject(run, ann)"),
        ("ann run shop", "subject(manage, ann) obj(manage, shop)"),
        ("ann run rose", "subject(run, ann) object(run, flower)"),
        ("ann run into ann", "subject(meet, ann:01) ptn(meet, ann:02)"),
        ("ann run into xq", "subject(meet, ann) ptn(meet, \"xq\")"),
        ("ann run into shop", "subject(run, ann) marker(shop, \"into\") oblique(run, shop)"),
        ("ann run now off", "subject(flee, ann) man(flee, now)"),
        ("ann make a way", "subject(advance, ann)"),
        ("a way make", "subject(make, way.@indef)"),
        ("ann make way", "subject(make, ann) object(make, way)"),
        ("ann make a way now", "subject(advance, ann) man(advance, now)"),
        ("rose please ann", "obj(like, flower) exp(like, ann)"),
    ] {
        assert_eq!(graph(MATCH, sentence), wanted, "{sentence}");
    }
}

#[test]
fn frequency_and_capitals_weigh_words() {
    assert_eq!(graph(MATCH, "Rose run"), "subject(run, flower)");
    assert_eq!(graph(MATCH, "ann make Rose"), "subject(make, ann) object(make, Rose)");
    assert_eq!(graph(MATCH, "ann make Shop"), "subject(make, ann) object(make, \"Shop\")");
    assert_eq!(graph(MATCH, "ANN MAKE WAY"), "subject(make, ann) object(make, way)");
}

#[test]
fn only_attached_entries_start_inside_a_word() {
    assert_eq!(graph(MATCH, "ann makeit"), "subject(make, ann) object(make, it)");
    assert_eq!(graph(MATCH, "ann make it"), "subject(make, ann) object(make, \"it\")");
    assert_eq!(graph(MATCH, "ann make away"), "subject(make, ann) object(make, \"away\")");
}

#[test]
fn rules_can_see_how_the_text_was_typed() {
    let rules = format!("(LOWERCASE,^@pl):=(+@pl);\n(ATTACHED,^@def):=(+@def);\n{MATCH}");
    assert_eq!(graph(&rules, "ann makeit"), "subject(make.@pl, ann) object(make.@pl, it.@def)");
    assert_eq!(graph(&rules, "Ann make way"), "subject(make, ann) object(make, way)");
}

const ORDER: &str = "order FRONT agt|exp BEFORE # a comment\n ^ obj * BACK;\nspace words;\n";

#[test]
fn an_order_places_by_newest_tag_then_label() {
    let graph = "tim(make, now) obj(make, way) mod(way, shop) agt(make, ann)";
    assert_eq!(text(ORDER, graph), "ann make way shop now");
    assert_eq!(text(&format!("([way],^FRONT):=(+BACK,+FRONT);\n{ORDER}"), graph), "way shop ann make now");
    assert_eq!(text(&format!("([way],^FRONT):=(+FRONT,+BACK);\n{ORDER}"), graph), "ann make now way shop");
}

#[test]
fn an_order_places_every_node_once() {
    assert_eq!(text(ORDER, "agt(make, ann) obj(make, run) agt(run, ann)"), "ann make run");
    assert_eq!(text(ORDER, "mod(way, shop) mod(shop, way) agt(run, ann)"), "ann run way shop");
    assert_eq!(text(ORDER, "agt(run, :01) mod:01(way, shop)"), "way shop run");
}

#[test]
fn spacing_heeds_joins_and_empty_words() {
    let rules = "([ann],^JOIN_RIGHT):=(+JOIN_RIGHT,!CAPITALIZE);\n([now],^JOIN_LEFT):=(+JOIN_LEFT);\n(\"way\"):=(\"\");\n";
    let graph = "agt(make, ann) obj(make, way) obj(make, shop) tim(make, now)";
    assert_eq!(text(&format!("{rules}{ORDER}"), graph), "Annmake shopnow");
}

#[test]
fn a_form_of_one_kind_is_chosen_for_that_kind_alone() {
    assert_eq!(text(ORDER, "obj(begin, run)"), "start to run");
    assert_eq!(text(ORDER, "obj(begin, shop)"), "start shop");
}

#[test]
fn faulty_steps_are_reported() {
    for (rules, wanted) in [
        ("order agt obj;", "!malformed-rule 1«order agt obj;»"),
        ("order agt ^ agt;", "!duplicate-name 1«agt»"),
        ("order agx ^;", "unknown-relation 1«agx» → agt"),
        ("stage words;\nspace words;", "!misplaced-directive 2«space words;»"),
        ("match expressions;", "!unexpected-text 1«»"),
    ] {
        assert_eq!(found(&sources(MATCH, rules)), [wanted], "{rules}");
    }
}

#[test]
fn a_whole_entry_is_never_cut() {
    let tree = |statement: &str, sentence: &str| {
        let sources = sources(MATCH, "")
            .with("words", &format!("{WORDS}[/[a-z]+-[a-z]+/]{{}}(FRONT)<xx,1,0>;\n[-]{{}}(V)<xx,255,0>;"))
            .with("syntax", &format!("{statement}\n{SYNTAX}"));
        let parse = sources.bundle().analyzer("xx").unwrap().parse(sentence, 1).unwrap().remove(0);
        parse.trees[0].words.iter().map(|word| word.string.as_str()).collect::<Vec<_>>().join("|")
    };
    assert_eq!(tree("", "ann-shop"), "ann|-|shop");
    assert_eq!(tree("whole FRONT", "ann-shop"), "ann-shop");
    assert_eq!(tree("whole FRONT", "ann-shop-way zz"), "ann-shop|-|way|zz");
}
