use crate::failure::{Failure, Outcome};
use crate::project::CompileArgs;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    project: CompileArgs,
}

pub fn run(args: &Args) -> Outcome {
    let (_, compilation) = args.project.compile(true)?;
    compilation.output.map(drop).ok_or(Failure::Reported)
}
