use std::sync::Mutex;

use unlc_runtime::Analyzer;
use unlc_runtime::unl::Sentence;
use unlc_text::Line;

use crate::failure::{Outcome, print};
use crate::graphs::GraphFormat;
use crate::input::InputArgs;
use crate::jobs::Job;
use crate::project::{BundleArgs, TopicArgs};
use crate::stream::{self, Report};
use crate::wordings::sentence_id;

#[derive(clap::Args)]
pub struct Args {
    /// The language of the text
    #[arg(long, value_name = "L")]
    lang: String,
    /// How to print the graphs
    #[arg(long, value_enum, default_value_t)]
    format: GraphFormat,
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

pub fn run(args: &Args) -> Outcome {
    let bundle = args.bundle.open(&[(Job::Analysis, &args.lang)])?;
    let new_analyzer = || {
        let mut analyzer = bundle.analyzer(&args.lang)?;
        analyzer.set_topic(args.topic.name()).map(|()| analyzer)
    };
    // The first is made now, so that a wrong call fails before the document opens.
    let first = Mutex::new(Some(new_analyzer()?));
    let lines = args.input.lines(bundle.limits())?;
    let document_tag = |tag| if args.format == GraphFormat::Unl { print(tag) } else { Ok(()) };
    document_tag("[D]\n")?;
    let total = stream::run(lines, args.input.reading.jobs, || {
        let made = first.lock().ok().and_then(|mut first| first.take());
        let mut analyzer = made.map_or_else(new_analyzer, Ok)?;
        Ok(move |line, report: &mut Report| analyze(args, &mut analyzer, line, report))
    })?;
    document_tag("[/D]\n")?;
    args.format.finish(&total)
}

fn analyze(args: &Args, analyzer: &mut Analyzer<'_>, Line { number, text, .. }: Line, report: &mut Report) {
    let sentence = |id: String, text: String| {
        let mut sentence = Sentence::new(id, &args.lang, text);
        sentence.line = number;
        sentence
    };
    let text = match text {
        Ok(text) => text,
        Err(error) => {
            return args.format.print_failure(
                &sentence(number.to_string(), String::new()),
                number,
                error,
                report,
            );
        }
    };
    let analyses = match analyzer.analyze(&text) {
        Ok(analyses) => analyses,
        Err(error) => {
            return args.format.print_failure(
                &sentence(number.to_string(), text.into()),
                number,
                error,
                report,
            );
        }
    };
    let count = analyses.len();
    for (part, analysis) in (1..).zip(analyses) {
        report.judge(number, &analysis.shortfalls, args.strict);
        let id = sentence_id(number, part, count);
        // JSON shows the machine's own state, with strings and features. The others show UNL.
        let graph = if args.format == GraphFormat::Json { analysis.graph } else { analysis.graph.to_unl() };
        args.format.print(&sentence(id, analysis.text), graph, &analysis.shortfalls, report);
    }
}
