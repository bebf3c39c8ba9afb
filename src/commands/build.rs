use std::path::PathBuf;

use crate::atomic;
use crate::failure::{Failure, Outcome, print};
use crate::project::CompileArgs;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    project: CompileArgs,
    /// Where to write the bundle [default: NAME.unlb in the project's folder]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Leave out the source map, which names files, lines and rules in traces and errors
    #[arg(long)]
    strip: bool,
}

pub fn run(args: &Args) -> Outcome {
    let (project, compilation) = args.project.compile(args.strip)?;
    let bundle = compilation.output.ok_or(Failure::Reported)?;
    let default = || project.path(bundle.name().replace(['/', '\\', ':'], "-") + ".unlb");
    let path = args.output.clone().unwrap_or_else(default);
    atomic::write(&path, |file| bundle.write_to(file)).map_err(|error| Failure::at(&path, error))?;
    if args.output.is_none() {
        print(format!("{}\n", path.display()))?;
    }
    Ok(())
}
