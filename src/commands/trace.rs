use std::error::Error;

use serde_json::json;
use unlc_runtime::trace::Event;
use unlc_runtime::unl::Item;
use unlc_runtime::{Bundle, Shortfall};
use unlc_text::Line;

use crate::failure::Outcome;
use crate::input::InputArgs;
use crate::project::{BundleArgs, TopicArgs};
use crate::stream::{self, Report};
use crate::task::{Task, TaskArgs};
use crate::wordings::{Format, Verdict};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    task: TaskArgs,
    /// How to print the steps
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    topic: TopicArgs,
    #[command(flatten)]
    bundle: BundleArgs,
    #[command(flatten)]
    input: InputArgs,
}

/// A run's result as text, and why it is partial.
type Run = Result<(String, Vec<Shortfall>), Box<dyn Error>>;

pub fn run(args: &Args) -> Outcome {
    let (task, bundle) = (args.task.task(), args.bundle.open(&args.task.jobs())?);
    let total = match task {
        Task::Translate(from, to) => each_line(args, &bundle, || {
            let mut translator = bundle.translator(from, to)?;
            translator.set_topic(args.topic.name())?;
            Ok(move |text: &str, events: &mut Vec<Event>| {
                let wording = translator.translate_traced(text, events)?;
                Ok((wording.text, wording.shortfalls))
            })
        }),
        Task::Analyze(language) => each_line(args, &bundle, || {
            let mut analyzer = bundle.analyzer(language)?;
            analyzer.set_topic(args.topic.name())?;
            Ok(move |text: &str, events: &mut Vec<Event>| {
                let analyses = analyzer.analyze_traced(text, events)?;
                let graphs: Vec<String> =
                    analyses.iter().map(|analysis| analysis.graph.to_unl().to_string()).collect();
                Ok((
                    graphs.join("\n").trim_end().to_owned(),
                    analyses.into_iter().flat_map(|analysis| analysis.shortfalls).collect(),
                ))
            })
        }),
        Task::Generate(language) => stream::run(args.input.document()?, args.input.reading.jobs, || {
            let mut generator = bundle.generator(language)?;
            Ok(move |item, report: &mut Report| {
                let Item::Sentence(sentence) = item else { return };
                show(args.format, sentence.line, report, |events| {
                    let wording = generator.generate_traced(&sentence.graph()?, events)?;
                    Ok((wording.text, wording.shortfalls))
                });
            })
        }),
    };
    total?.outcome()
}

fn each_line<T: FnMut(&str, &mut Vec<Event>) -> Run>(
    args: &Args,
    bundle: &Bundle,
    hire: impl Fn() -> Outcome<T> + Sync,
) -> Outcome<Report> {
    stream::run(args.input.lines(bundle.limits())?, args.input.reading.jobs, || {
        let mut trace = hire()?;
        Ok(move |line: Line, report: &mut Report| {
            show(args.format, line.number, report, |events| trace(&line.text?, events))
        })
    })
}

fn show(format: Format, line: usize, report: &mut Report, run: impl FnOnce(&mut Vec<Event>) -> Run) {
    let mut events = Vec::new();
    let result = run(&mut events);
    if let Err(error) = &result {
        report.fail(line, error);
    }
    if format == Format::Json {
        events.iter().for_each(|event| report.print_json(event));
        let (verdict, text) = match result {
            Ok((text, shortfalls)) => (Verdict::of(line, &shortfalls), text),
            Err(error) => (Verdict::failed(line, error), String::new()),
        };
        let mut object = json!(verdict);
        (object["event"], object["text"]) = ("result".into(), text.into());
        return report.print_json(&object);
    }
    report.print(unlc_workbench::trace::readable(&events));
    if let Ok((text, shortfalls)) = result {
        report.print(format_args!("result\n  {}\n", text.replace('\n', "\n  ")));
        shortfalls.iter().for_each(|shortfall| report.print(format_args!("partial: {shortfall}\n")));
    }
}
