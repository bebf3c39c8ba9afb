use unlc_runtime::unl::Item;

use crate::failure::Outcome;
use crate::input::InputArgs;
use crate::jobs::Job;
use crate::project::BundleArgs;
use crate::stream::{self, Report};
use crate::wordings::WordingArgs;

#[derive(clap::Args)]
pub struct Args {
    /// The language to write
    #[arg(long, value_name = "L")]
    lang: String,
    #[command(flatten)]
    output: WordingArgs,
    #[command(flatten)]
    bundle: BundleArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> Outcome {
    let bundle = args.bundle.open(&[(Job::Generation, &args.lang)])?;
    let total = stream::run(args.input.document()?, args.input.reading.jobs, || {
        let mut generator = bundle.generator(&args.lang)?;
        Ok(move |item, report: &mut Report| {
            let Item::Sentence(sentence) = item else { return };
            match sentence.graph() {
                Ok(graph) => args.output.print(sentence.line, generator.generate(&graph), report),
                Err(error) => args.output.print(error.line, Err(error), report),
            }
        })
    })?;
    total.outcome()
}
