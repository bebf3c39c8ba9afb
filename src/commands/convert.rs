use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Mutex;

use unlc_compiler::{is_known_attribute, is_known_relation};
use unlc_runtime::unl::{Graph, Item};

use crate::failure::{Outcome, tell};
use crate::graphs::GraphFormat;
use crate::input::ReadingArgs;
use crate::stream::{self, Report};

/// How many unknown names are remembered for the closing warning.
const MOST_UNKNOWN: usize = 100;

#[derive(clap::Args)]
pub struct Args {
    /// UNL documents in any dialect; `-` is standard input
    #[arg(default_value = "-")]
    files: Vec<PathBuf>,
    /// How to print the graphs
    #[arg(long, value_enum, default_value_t)]
    format: GraphFormat,
    #[command(flatten)]
    reading: ReadingArgs,
}

pub fn run(args: &Args) -> Outcome {
    let unknown = Mutex::new(HashSet::new());
    let convert = |item, report: &mut Report| match item {
        Item::Sentence(sentence) => match sentence.graph() {
            Ok(graph) => {
                note_unknown_names(&graph, &unknown);
                args.format.print(&sentence, graph, &[], report);
            }
            Err(error) => args.format.print_failure(&sentence, error.line, error, report),
        },
        Item::Tag(tag) if args.format == GraphFormat::Unl => report.print(format_args!("{tag}\n")),
        _ => {}
    };
    let mut total = Report::default();
    for file in &args.files {
        let report = stream::run(args.reading.document(file)?, args.reading.jobs, || Ok(&convert))?;
        total.has_failed |= report.has_failed;
        total.figures.extend(report.figures);
    }
    let mut unknown: Vec<String> = unknown.into_inner().unwrap_or_default().into_iter().collect();
    if !unknown.is_empty() {
        unknown.sort_unstable();
        tell(format_args!(
            "warning: these are not UNL's relations or attributes, and were kept: {}\n",
            unknown.join(", ")
        ));
    }
    args.format.finish(&total)
}

fn note_unknown_names(graph: &Graph, unknown: &Mutex<HashSet<String>>) {
    let labels = graph.scopes().iter().flat_map(|scope| scope.relations()).map(|relation| relation.label());
    let attributes = graph.nodes().iter().flat_map(|node| node.attributes());
    for name in labels
        .filter(|label| !is_known_relation(label))
        .chain(attributes.filter(|attribute| !is_known_attribute(attribute)))
    {
        if let Some(mut unknown) = unknown.lock().ok().filter(|unknown| unknown.len() < MOST_UNKNOWN) {
            unknown.insert(name.to_owned());
        }
    }
}
