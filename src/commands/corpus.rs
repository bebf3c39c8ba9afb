mod score;

use crate::failure::Outcome;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    task: Task,
}

#[derive(clap::Subcommand)]
enum Task {
    /// Score translations against references, by BLEU, chrF and METEOR
    Score(score::Args),
}

pub fn run(Args { task }: &Args) -> Outcome {
    match task {
        Task::Score(args) => score::run(args),
    }
}
