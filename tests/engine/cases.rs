//! Small model-written cases for each part of the language, with their results.
//!
//! A result shows the top-level list, then the relations. A node is its string, then after `:` the
//! features that rules added. A hyper-node's contents follow it in `[ ]`.

mod dictionaries;
mod normalization;
mod rewriting;
mod tokenisation;

use unlc_runtime::unl::Graph;

use crate::agreement;
use crate::sources::Sources;

const WORDS: &str = r#"
[a]{}"ua"(A)<xx,0,0>;
[b]{}"ub"(B)<xx,0,0>;
[c]{}"uc"(C)<xx,0,0>;
[m]{}"um"(GEN=MCL)<xx,0,0>;
[f]{}"uf"(GEN=FEM)<xx,0,0>;
"#;

fn scope(graph: &Graph, scope: usize, show: &dyn Fn(&unlc_runtime::unl::Node) -> String) -> String {
    let node = |&at: &usize| {
        let node = &graph.nodes()[at];
        show(node)
            + &node.scope().map(|inner| format!("[{}]", self::scope(graph, inner, show))).unwrap_or_default()
    };
    let scope = &graph.scopes()[scope];
    let relations = scope.relations().iter().map(|relation| {
        format!(
            "{}({})",
            relation.label(),
            relation.arguments().iter().map(node).collect::<Vec<_>>().join(";")
        )
    });
    scope.list().iter().map(node).chain(relations).collect::<Vec<_>>().join(" ")
}

fn with_new_features(node: &unlc_runtime::unl::Node) -> String {
    let is_given =
        |feature: &&str| *feature == "SCOPE" || WORDS.contains(&format!("\"{}\"({feature})", node.uw()));
    let features: Vec<&str> =
        node.features().filter(|feature| !is_given(feature)).chain(node.attributes()).collect();
    format!("{}{}{}", node.string(), if features.is_empty() { "" } else { ":" }, features.join(","))
}

/// The machine's result, with the sentences joined by ` / `.
fn analyzed(sources: &Sources, input: &str, show: &dyn Fn(&unlc_runtime::unl::Node) -> String) -> String {
    let analyses = sources.bundle().analyzer("xx").unwrap().analyze(input).unwrap();
    analyses.iter().map(|analysis| scope(&analysis.graph, 0, show)).collect::<Vec<_>>().join(" / ")
}

/// As [`analyzed`], once the reference has agreed.
fn agreed(sources: &Sources, input: &str, show: &dyn Fn(&unlc_runtime::unl::Node) -> String) -> String {
    let context = sources.text("rules");
    assert!(
        agreement::on_text(
            &sources.reference("xx"),
            &mut sources.bundle().analyzer("xx").unwrap(),
            input,
            &context
        )
        .is_some(),
        "{context}"
    );
    analyzed(sources, input, show)
}

/// Each case is rules, an input and the result.
fn check(cases: &[(&str, &str, &str)]) {
    for (rules, input, result) in cases {
        assert_eq!(agreed(&Sources::of(WORDS, "", rules), input, &with_new_features), *result, "{rules}");
    }
}
