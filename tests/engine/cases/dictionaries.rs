use unlc_runtime::Shortfall;
use unlc_runtime::unl::Node;

use super::analyzed;
use crate::agreement;
use crate::sources::Sources;

fn described(node: &Node) -> String {
    format!(
        "{}|{}|{}|{}",
        node.string(),
        node.headword(),
        node.uw(),
        node.features().chain(node.attributes()).collect::<Vec<_>>().join(",")
    )
}

fn generated(sources: &Sources, graph: &str) -> String {
    sources.bundle().generator("xx").unwrap().generate(&graph.parse().unwrap()).unwrap().text
}

#[test]
fn every_kind_of_entry_is_found() {
    let words = r#"
        [Σοφός]{}"wise"(J)<el,0,0>;
        [/colou?rs/]{1} "colour.@pl" (N) <,,>;
        [of]{}(P)<eng,0,0>;
        [Paris, Texas]{}"500"(LEMMA=Paris, Texas,GOV=VC(PH([to]),NP),N)<eng,270,0>;
        [town(icl>place)]{}"500"(SEM=PLACE)<unl,0,0>;
        []]{}""(PUT)<def,0,0>;
    "#;
    let sources = Sources::of(words, "", "");
    assert_eq!(analyzed(&sources, "ΣΟΦΌΣ", &described), "ΣΟΦΌΣ|Σοφός|wise|J");
    assert_eq!(analyzed(&sources, "colors]of", &described), "colors|colors|colour|N,@pl ]|]||PUT of|of||P");
    assert_eq!(
        analyzed(&sources, "Paris, Texas", &described),
        "Paris, Texas|Paris, Texas|500|LEMMA=Paris, Texas,GOV=VC(PH([to]),NP),N,SEM=PLACE"
    );
    assert_eq!(analyzed(&sources, "town(icl>place)", &|node| node.uw().to_owned()), "");
    assert_eq!(generated(&sources, "[W]town(icl>place)[/W]"), "Paris, Texas");
}

#[test]
fn any_apostrophe_finds_an_entry_unless_the_dictionary_tells_them_apart() {
    let words = "[сім'я]{}\"family\"()<uk,0,0>;\n[’]{}\"curly\"()<uk,0,0>;\n[']{}\"straight\"()<uk,0,0>;";
    assert_eq!(
        analyzed(&Sources::of(words, "", ""), "сім’ясімʼя'’", &|node| node.uw().to_owned()),
        "family family straight curly"
    );
}

#[test]
fn generation_ranks_by_attributes_then_priority_under_d_rules() {
    let words = r#"
        [plain]{}"u"(A)<xx,9,0>;
        [urgent]{}"u"(B)<xx,0,1>;
        [many]{}"u.@pl"(A)<xx,0,0>;
        [city]{}"/.+\(iof\>city\)/"(A)<xx,0,0>;
        [v1]{}"v"(A)<xx,0,1>;
        [v2]{}"v"(B)<xx,0,0>;
    "#;
    let order = "agt(%x;%y):=(%x)(\" \")(%y);\n";
    for (rules, graph, text) in [
        ("", "agt(u, u:02.@pl.@def)", "urgent many"),
        ("", "agt(Lviv(iof>city), unknown)", "city unknown"),
        ("agt(B;A)=0;", "agt(u, v)", "urgent v2"),
        ("agt(B;)=0;\nagt(;A)=0;", "agt(u, v)", "plain v2"),
        ("stage words;\nagt(A;B)=1;", "agt(u, v)", "plain v2"),
    ] {
        let sources = Sources::of(words, "", &format!("{order}{rules}"));
        let bundle = sources.bundle();
        assert!(
            agreement::on_graph(
                &sources.reference("xx"),
                &mut bundle.generator("xx").unwrap(),
                &graph.parse().unwrap(),
                rules
            )
            .is_some()
        );
        assert_eq!(generated(&sources, graph), text, "{rules}");
    }
}

#[test]
fn what_generation_cannot_word_is_reported() {
    let wording = Sources::of("", "", "")
        .bundle()
        .generator("xx")
        .unwrap()
        .generate(&"[W]x \n \"Ann\"[/W] mod(\"7\", \"8\")".parse().unwrap())
        .unwrap();
    assert_eq!(wording.text, "xAnn");
    assert_eq!(
        wording.shortfalls,
        [Shortfall::UnknownUw("x".to_owned()), Shortfall::RelationsLeft(vec!["mod".to_owned()])]
    );
}

#[test]
fn parts_of_a_headword_inflect_and_separate() {
    let words = r#"
        [[bring] [back]]{}"return"(V,#01(FLX(@past:=3>"ought";)),#02(P))<eng,0,0>;
        [[/go(es)?/] [on]]{}"continue"(V,#02(P))<eng,0,0>;
        [it]{}"it"(N)<eng,0,0>;
    "#;
    let rules = "(FLX,^done):=(!FLX,+done);\nobj(%v#02;%o):=(%v#01)(\" \")(%o)(\" \")(%v#02);";
    let sources = Sources::of(words, "", rules);
    assert_eq!(generated(&sources, "[W]return.@past[/W]"), "brought back");
    assert_eq!(generated(&sources, "obj(return.@past, it)"), "brought it back");
    let sources = Sources::of(words, "", "(V,[/.+ .+/],%v):=(%v#02,[])(%v#01,[]);");
    assert_eq!(analyzed(&sources, "goes ON", &described), "ON||continue|V,P goes||continue|V");
}

#[test]
fn a_language_can_run_only_the_most_specific_clause() {
    let words = r#"[werk]{}"work"(FLX(@sg:=0>"t";@past&@sg:=0>"te";))<nl,0,0>;"#;
    let sources = Sources::of(words, "", "(FLX):=(!FLX,-FLX);");
    assert_eq!(generated(&sources, "[W]work.@past.@sg[/W]"), "werktte");
    let manifest = sources.text("unl.toml") + "inflection = 'most-specific'";
    assert_eq!(generated(&sources.with("unl.toml", &manifest), "[W]work.@past.@sg[/W]"), "werkte");
}

#[test]
fn prefixes_are_found_across_the_blocks_of_a_large_index() {
    let entry = |word: String| format!("[{word}]{{}}\"u{word}\"(LEMMA={word})<xx,0,0>;\n");
    let words: String = ["k".to_owned()]
        .into_iter()
        .chain((0..9000).map(|number| format!("k{number:04}")))
        .map(entry)
        .collect();
    let bundle = Sources::of(&words, "", "").bundle();
    let mut analyzer = bundle.analyzer("xx").unwrap();
    for number in (0..9000).step_by(7) {
        let graph = analyzer.analyze(&format!("k{number:04}k{}x", number / 100)).unwrap().remove(0).graph;
        assert_eq!(
            graph.nodes()[..2].iter().map(described).collect::<Vec<_>>(),
            [
                format!("k{number:04}|k{number:04}|uk{number:04}|LEMMA=k{number:04}"),
                "k|k|uk|LEMMA=k".to_owned()
            ]
        );
    }
}

#[test]
fn a_word_that_was_met_before_can_still_start_a_longer_entry() {
    let entry = |word: String| format!("[{word}]{{}}\"{word}\"()<xx,0,0>;\n");
    // Three keys for each number put the edges of the index's blocks at every kind of place.
    let words = (0..2100).flat_map(|number| ["", " b", " y"].map(|rest| format!("k{number:04}{rest}")));
    let bundle =
        Sources::of(&words.chain(["/q+ [0-9]/".to_owned()]).map(entry).collect::<String>(), "", "").bundle();
    let mut analyzer = bundle.analyzer("xx").unwrap();
    let mut first = |line: &str| analyzer.analyze(line).unwrap()[0].graph.nodes()[0].string().to_owned();
    for word in (0..2100).map(|number| format!("k{number:04}")) {
        assert_eq!(
            ["a", "y", "b", "z"].map(|next| first(&format!("{word} {next}"))),
            ["", " y", " b", ""].map(|rest| format!("{word}{rest}"))
        );
    }
    assert_eq!([first("qq x"), first("qq 1 x")], ["qq x", "qq 1"]);
}
