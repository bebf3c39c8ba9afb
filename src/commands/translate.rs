use std::mem::ManuallyDrop;
use std::vec::Drain;

use unlc_text::Line;

use crate::failure::Outcome;
use crate::input::InputArgs;
use crate::jobs::Job;
use crate::project::{BundleArgs, TopicArgs};
use crate::stream::{self, Report};
use crate::wordings::WordingArgs;

#[derive(clap::Args)]
pub struct Args {
    /// The language of the text
    #[arg(long, value_name = "A")]
    from: String,
    /// The language to write
    #[arg(long, value_name = "B")]
    to: String,
    #[command(flatten)]
    output: WordingArgs,
    #[command(flatten)]
    topic: TopicArgs,
    #[command(flatten)]
    bundle: BundleArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> Outcome {
    let jobs = [(Job::Analysis, args.from.as_str()), (Job::Generation, &args.to)];
    // Freeing the grammars would take a good part of a short run.
    let bundle = ManuallyDrop::new(args.bundle.open(&jobs)?);
    let total = stream::run_batches(args.input.lines(bundle.limits())?, args.input.reading.jobs, || {
        let mut translator = bundle.translator(&args.from, &args.to)?;
        translator.set_topic(args.topic.name())?;
        Ok(move |lines: Drain<'_, Line>, report: &mut Report| {
            let texts: Vec<&str> =
                lines.as_slice().iter().map(|line| line.text.as_deref().unwrap_or_default()).collect();
            for (translation, line) in translator.translate_all(&texts).into_iter().zip(lines) {
                match line.text {
                    Ok(_) => args.output.print(line.number, translation, report),
                    Err(error) => args.output.print(line.number, Err(error), report),
                }
            }
        })
    })?;
    total.outcome()
}
