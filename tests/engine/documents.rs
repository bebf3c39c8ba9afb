//! UNL documents in each dialect.

use proptest::prelude::*;
use unlc_runtime::unl::{DocumentReader, Graph, Sentence};

use crate::random::Author;
use crate::sources::Sources;

/// Each graph on one line, or its error with the line number.
fn read(document: &str) -> Vec<String> {
    let show = |sentence: &Sentence| match sentence.graph() {
        Ok(graph) => graph.to_string().trim_end().replace('\n', " "),
        Err(error) => format!("{}: {error}", error.line),
    };
    DocumentReader::sentences(document).iter().map(show).collect()
}

#[test]
fn every_dialect_gives_the_same_graph() {
    let wanted = ["agt(run(icl>do,agt>thing):01.@entry, dog(mod<thing):02.@pl)"];
    for document in [
        "[D:1]\n[P:1]\n[S:1]\n{org:en=utf8}\nDogs run\n{/org}\n{unl:1}\nagt(run(icl>do,agt>thing):01.@entry,dog(mod<thing):02.@pl)\n{/unl}\n{fr}\nx\n{/fr}\n[/S]\n[/P]\n[/D]",
        "[S:1]\n{org}\nDogs run\n{/org}\n{unl}\nagt(run(icl>do,agt>thing):01.@entry,\tdog(mod<thing):02.@pl)\n{/unl}\n[/S]\n;;Time 0.0\n;;Done!",
        "{unl}  \nagt:00(run(icl>do,agt>thing).@entry:01, dog(mod<thing).@pl:02) \n{/unl}",
        "[S]\nagt(ucn:eng:run(icl>do,agt>thing):01.@entry, dog(mod<thing):02.@pl)\n[/S]",
        "[S:1]{org:en}Dogs run{/org}{unl}agt(run(icl>do,agt>thing):01.@entry, dog(mod<thing):02.@pl){/unl}[/S]",
        "agt(run(icl>do,agt>thing):01.@entry, dog(mod<thing):02.@pl)",
        "[S]\n{unl}\n[W]\nrun(icl>do,agt>thing).@entry:01\ndog(mod<thing).@pl:02\n[/W]\n[R]\n01agt02\n[/R]\n{/unl}\n[/S]",
        "<!DOCTYPE html>\n<html><head><title>[S]</title>\n<link\n href=\"x\"></head><body><h1>Corpus</h1>\n[D     dn=\"x\"     ]<br />[S:1]<br />{org:en}<br />\
         &quot;Dogs&#039;<br />{/org}<br />{unl}<br>agt(run(icl&gt;do,agt>thing):01.@entry, &nbsp;   dog(mod<thing):02.@pl)<br />{/unl}<br />[/S]<br />[/D]</body></html>",
    ] {
        assert_eq!(read(document), wanted, "{document}");
    }
}

#[test]
fn nodes_are_told_apart_by_uw_and_id() {
    assert_eq!(
        read("agt(v.@past, n:01) obj(v.@not, n:02)"),
        ["agt(v.@past.@not, n:01) obj(v.@past.@not, n:02)"]
    );
    assert_eq!(
        read("agt(v, 00.@1) obj(v, 00.@3) ben(v, 00.@1)"),
        ["agt(v, 00:01.@1) obj(v, 00:02.@3) ben(v, 00:01.@1)"]
    );
    assert_eq!(
        read("and(:02.@def, g:02) mod:02(g:02, \"a, (b\":03)"),
        ["and(:02.@def, g:02) mod:02(g:02, \"a, (b\":03)"]
    );
    assert_eq!(
        read("agt(v, :3F.@1) obj(v, .@3.@pl) aoj(late,   )"),
        ["agt(v, 00:3F.@1) obj(v, 00:01.@3.@pl) aoj(late, 00:02)"]
    );
    assert_eq!(read("[W]\nucl://example.org/104379964\n[/W]"), ["[W] 104379964 [/W]"]);
}

#[test]
fn a_bad_sentence_gives_its_line_and_spares_the_others() {
    assert_eq!(
        read(
            "[S]\nagt(a, b)\nobj(a, b\n[/S]\n[S]\nmod:01(:01, big)\n[/S]\n[S]\n[W]\n[/W]\n[/S]\nplain words\n\n[S]\n{unl}\nagt(a, b)"
        ),
        [
            "3: `obj(a, b` has an unclosed bracket or quote",
            "5: a scope lies inside itself, at or around `:01`",
            "[W] [/W]",
            "12: expected a relation such as `agt(a, b)`, or `[W]`, but found `plain words`",
            "14: the document ends in the middle of this sentence",
        ]
    );
}

const AWKWARD: &str =
    r#"([a-zA-Z0ж𝜆 ,.:;@<>(){}\[\]"\\/]|\{/org\}|\{unl\}|\[/S\]|\[/W\]|\{/unl\}|:01|\.@a|;;){1,8}"#;

proptest! {
    #[test]
    fn any_document_is_read_without_a_panic(lines in prop::collection::vec(prop_oneof![AWKWARD, r"\[/?[SWRD]\]|agt\(|<br>|<html>|01agt02"], 0..12)) {
        for sentence in DocumentReader::sentences(&lines.join("\n")).into_iter().chain(DocumentReader::sentences(&lines.concat())) {
            if let Ok(graph) = sentence.graph() {
                prop_assert!(unlc_workbench::picture::svg(&[unlc_workbench::picture::Figure::of_graph("", &graph.to_unl())]).to_string().ends_with("</svg>\n"));
            }
        }
    }

    #[test]
    fn printing_and_reading_gives_the_same_graph(seed: u64) {
        let graph: Graph = Author::new(seed).graph().parse().unwrap();
        let again: Graph = graph.to_string().parse().unwrap();
        prop_assert!(unlc_workbench::is_same_graph(&graph, &again), "{graph}\n{again}");
    }

    #[test]
    fn any_text_and_any_uw_stay_what_they_are(text in AWKWARD, uw in "[a-z,:()\\[\\]{}; ]{0,5}[a-z0-9)]") {
        let bundle = Sources::of(&format!("[§]{{}}\"{uw}\"(N)<xx,0,0>;"), "", "").bundle();
        let graph = bundle.analyzer("xx").unwrap().analyze(&format!("{text}§")).unwrap()[0].graph.to_unl();
        let read = DocumentReader::sentences(&Sentence::new("1", "xx", text.as_str()).with_graph(&graph).to_string());
        prop_assert_eq!((read.len(), read[0].source()), (1, Some(text.trim())));
        prop_assert_eq!(read[0].graph().unwrap(), graph);
    }
}
