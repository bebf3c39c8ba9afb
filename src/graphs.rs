//! Prints graphs in the format that `analyze` or `convert` was asked for.

use std::fmt::Display;

use unlc_runtime::Shortfall;
use unlc_runtime::unl::{Graph, Sentence};
use unlc_workbench::picture::{self, Figure};

use crate::failure::{self, Outcome};
use crate::stream::Report;
use crate::wordings::Verdict;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum GraphFormat {
    /// A UNL document
    #[default]
    Unl,
    /// One JSON object a line
    Json,
    /// Graphviz source
    Dot,
    /// One self-contained picture
    Svg,
}

#[derive(serde::Serialize)]
struct Object<'a> {
    #[serde(flatten)]
    verdict: Verdict,
    id: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(flatten)]
    graph: &'a Graph,
}

impl GraphFormat {
    pub fn print(self, sentence: &Sentence, graph: Graph, shortfalls: &[Shortfall], report: &mut Report) {
        self.write(sentence, graph, Verdict::of(sentence.line, shortfalls), report);
    }

    /// A sentence that fails still gets its place in the output, with an empty graph.
    pub fn print_failure(self, sentence: &Sentence, line: usize, error: impl Display, report: &mut Report) {
        report.fail(line, &error);
        self.write(sentence, Graph::default(), Verdict::failed(sentence.line, error), report);
    }

    fn write(self, sentence: &Sentence, graph: Graph, verdict: Verdict, report: &mut Report) {
        let title = || sentence.source().unwrap_or(&sentence.id).to_owned();
        match self {
            Self::Unl => report.print(sentence.with_graph(&graph)),
            Self::Json => report.print_json(&Object {
                verdict,
                id: &sentence.id,
                text: sentence.source(),
                graph: &graph,
            }),
            Self::Dot => report.print(picture::dot(&title(), &graph)),
            Self::Svg => report.figures.push(Figure::of_graph(&title(), &graph)),
        }
    }

    pub fn finish(self, total: &Report) -> Outcome {
        if self == Self::Svg {
            failure::print(picture::svg(&total.figures).to_string())?;
        }
        total.outcome()
    }
}
