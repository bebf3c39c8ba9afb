use std::fmt::Display;

use unlc_runtime::Shortfall;
use unlc_runtime::tree::{Parse, Tree};
use unlc_text::Line;
use unlc_workbench::picture::{self, Figure};
use unlc_workbench::trees;

use crate::failure::{self, Outcome};
use crate::input::InputArgs;
use crate::jobs::Job;
use crate::project::{BundleArgs, TopicArgs};
use crate::stream::{self, Report};
use crate::wordings::{Verdict, sentence_id};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum TreeFormat {
    /// The weight, a tab and the tree in brackets
    #[default]
    Text,
    /// Dependencies in CoNLL-U
    Conllu,
    /// One JSON object a sentence
    Json,
    /// One self-contained picture
    Svg,
}

#[derive(clap::Args)]
pub struct Args {
    /// The language of the text
    #[arg(long, value_name = "L")]
    lang: String,
    /// How to print the trees
    #[arg(long, value_enum, default_value_t)]
    format: TreeFormat,
    /// Print up to this many trees of each sentence, best first
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1000))]
    best: u16,
    /// Show the values of each phrase in the text format
    #[arg(long)]
    values: bool,
    /// Fail on a partial result
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    topic: TopicArgs,
    #[command(flatten)]
    bundle: BundleArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(serde::Serialize)]
struct Object<'a> {
    #[serde(flatten)]
    verdict: Verdict,
    id: &'a str,
    text: &'a str,
    trees: &'a [Tree],
}

pub fn run(args: &Args) -> Outcome {
    let bundle = args.bundle.open(&[(Job::Parsing, &args.lang)])?;
    let total = stream::run(args.input.lines(bundle.limits())?, args.input.reading.jobs, || {
        let mut analyzer = bundle.analyzer(&args.lang)?;
        analyzer.set_topic(args.topic.name())?;
        Ok(move |Line { number, text, .. }: Line, report: &mut Report| match text {
            Ok(text) => match analyzer.parse(&text, args.best.into()) {
                Ok(parses) => args.print_parses(number, &parses, report),
                Err(error) => args.print_failure(number, &text, error, report),
            },
            Err(error) => args.print_failure(number, "", error, report),
        })
    })?;
    if args.format == TreeFormat::Svg {
        failure::print(picture::svg(&total.figures).to_string())?;
    }
    total.outcome()
}

impl Args {
    fn print_parses(&self, line: usize, parses: &[Parse], report: &mut Report) {
        for (part, Parse { text, trees, shortfalls, .. }) in (1..).zip(parses) {
            report.judge(line, shortfalls, self.strict);
            let id = sentence_id(line, part, parses.len());
            self.print(
                Object { verdict: Verdict::of(line, shortfalls), id: &id, text, trees },
                shortfalls,
                report,
            );
        }
    }

    fn print_failure(&self, line: usize, text: &str, error: impl Display, report: &mut Report) {
        report.fail(line, &error);
        self.print(
            Object { verdict: Verdict::failed(line, error), id: &line.to_string(), text, trees: &[] },
            &[],
            report,
        );
    }

    fn print(&self, sentence: Object<'_>, shortfalls: &[Shortfall], report: &mut Report) {
        let Object { id, text, trees, .. } = sentence;
        let reasons = shortfalls.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ");
        // Rivals may have other words, so the reasons are said of the best tree alone.
        let remark = |rank: usize| (rank == 1 && !reasons.is_empty()).then_some(reasons.as_str());
        match self.format {
            TreeFormat::Json => report.print_json(&sentence),
            TreeFormat::Text => {
                for (rank, tree) in (1..).zip(trees) {
                    let remark =
                        remark(rank).map(|reasons| format!("\tpartial: {reasons}")).unwrap_or_default();
                    report.print(format_args!(
                        "{}\t{}{remark}\n",
                        trees::weight(tree),
                        trees::brackets(tree, self.values)
                    ));
                }
                report.put(if trees.is_empty() || self.best > 1 { "\n" } else { "" });
            }
            TreeFormat::Conllu if trees.is_empty() => {
                report.print(trees::conllu(&[("sent_id", id), ("text", text)], None))
            }
            TreeFormat::Conllu => {
                for (rank, tree) in (1..).zip(trees) {
                    let id = if self.best == 1 { id.to_owned() } else { format!("{id}-{rank}") };
                    let mut comments = vec![("sent_id", id.as_str()), ("text", text)];
                    comments.extend(remark(rank).map(|reasons| ("partial", reasons)));
                    report.print(trees::conllu(&comments, Some(tree)));
                }
            }
            TreeFormat::Svg => report.figures.extend((1..).zip(trees).map(|(rank, tree)| {
                let remark = remark(rank).map(|reasons| format!("; {reasons}")).unwrap_or_default();
                Figure::of_tree(&format!("{text}  (weight {}{remark})", trees::weight(tree)), tree)
            })),
        }
    }
}
