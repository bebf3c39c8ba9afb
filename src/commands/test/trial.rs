//! `test` with a change that is not saved.

use std::path::{Path, PathBuf};

use unlc_workbench::debug::{Change, Examples, Stored, Workshop};

use crate::debugging::{counted, read_text, reported};
use crate::failure::{Failure, Outcome, print};
use crate::project::CompileArgs;
use crate::wordings::Format;

#[derive(clap::Args)]
#[group(id = "Trial")]
#[command(group = clap::ArgGroup::new("change").args(["patch", "with"]).conflicts_with_all(["accept", "all_unused"]))]
pub struct Args {
    /// Try a unified diff, without saving it; `-` is standard input
    #[arg(long, value_name = "FILE")]
    patch: Option<PathBuf>,
    /// Try the text of FILE in place of a source, without saving it; `-` is standard input
    #[arg(long, value_name = "SOURCE=FILE", value_parser = replacement)]
    with: Vec<(String, PathBuf)>,
    /// Run only the examples that used what the change replaces
    #[arg(long, requires = "change")]
    used: bool,
}

fn replacement(text: &str) -> Result<(String, PathBuf), String> {
    let (source, file) = text.split_once('=').ok_or("expected a source of the project, `=` and a file")?;
    Ok((source.to_owned(), file.into()))
}

impl Args {
    pub fn is_asked(&self) -> bool {
        self.patch.is_some() || !self.with.is_empty()
    }

    fn change(&self, workshop: &Workshop<'_>) -> Outcome<Change> {
        if let Some(path) = &self.patch {
            return workshop.patching(&read_text(path)?).map_err(|error| Failure::at(path, error));
        }
        self.with.iter().try_fold(Change::default(), |change, (source, file)| {
            let whole = std::path::absolute(source)
                .ok()
                .and_then(|path| workshop.named_by(path.to_str()?).map(str::to_owned));
            let name = workshop.named_by(source).or(whole.as_deref());
            let name =
                name.ok_or_else(|| Failure::at(Path::new(source), "the project lists no such file"))?;
            Ok(change.then(workshop.rewriting(name, &read_text(file)?)))
        })
    }
}

fn status(example: &Stored) -> &'static str {
    match (example.passed_before, example.outcome.passed) {
        (true, true) => "passed",
        (true, false) => "broken",
        (false, true) => "mended",
        (false, false) => "failed",
    }
}

pub fn run(args: &Args, compiling: &CompileArgs, format: Format) -> Outcome {
    let project = compiling.project()?;
    let mut workshop =
        Workshop::open(&project, compiling.options(false)).map_err(|error| reported(&project, error))?;
    let which = if args.used { Examples::Used } else { Examples::All };
    let trial =
        workshop.try_change(&args.change(&workshop)?, which).map_err(|error| reported(&project, error))?;
    if trial.examples.is_empty() && !args.used {
        return Err(super::no_examples());
    }
    for example in &trial.examples {
        let shown = if format == Format::Json { super::as_json } else { super::as_text };
        print(shown(&project.path(&example.file), &example.outcome, status(example)))?;
    }
    let [passed, mended, broken, failed] = ["passed", "mended", "broken", "failed"]
        .map(|wanted| trial.examples.iter().filter(|own| status(own) == wanted).count());
    if format == Format::Text {
        let run = counted(trial.examples.len(), "example", "examples");
        print(format!(
            "{run}: {passed} passed, {mended} mended, {broken} broken, {failed} failed as before\n"
        ))?;
    }
    if broken + failed == 0 { Ok(()) } else { Err(Failure::Reported) }
}
