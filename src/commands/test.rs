mod trial;

use std::fs;
use std::path::Path;

use serde_json::json;
use unlc_runtime::Origin;
use unlc_workbench::examples::{self, Outcome as Example, Runner};

use crate::atomic;
use crate::failure::{Failure, Outcome, print};
use crate::project::{self, CompileArgs, Project};
use crate::wordings::Format;

const LISTED_UNUSED: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    project: CompileArgs,
    /// Write the present results into the examples that differ or have none
    #[arg(long)]
    accept: bool,
    /// List every rule that no example uses, and not only the first few
    #[arg(long)]
    all_unused: bool,
    #[command(flatten)]
    trial: trial::Args,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: &Args) -> Outcome {
    if args.trial.is_asked() {
        return trial::run(&args.trial, &args.project, args.format);
    }
    let (project, compilation) = args.project.compile(false)?;
    let bundle = project::in_memory(compilation.output)?;
    let mut runner = Runner::new(&bundle);
    let mut statuses = Vec::new();
    for file in &compilation.examples {
        let (path, outcomes) = (project.path(file.name()), runner.run(file.text()));
        let accepted = examples::accept(file.text(), &outcomes);
        if args.accept && accepted != file.text() {
            rewrite(&path, &accepted)?;
        }
        for example in &outcomes {
            let status = match (example.passed, args.accept && example.actual.is_ok()) {
                (true, _) => "passed",
                (false, true) => "accepted",
                (false, false) => "failed",
            };
            print(if args.format == Format::Json {
                as_json(&path, example, status)
            } else {
                as_text(&path, example, status)
            })?;
            statuses.push(status);
        }
    }
    if statuses.is_empty() {
        return Err(no_examples());
    }
    print_unused(&runner.unused_rules()?, &project, args)?;
    let count = |wanted| statuses.iter().filter(|&&status| status == wanted).count();
    if args.format == Format::Text {
        let accepted = if args.accept { format!(", {} accepted", count("accepted")) } else { String::new() };
        print(format!("{} passed, {} failed{accepted}\n", count("passed"), count("failed")))?;
    }
    if count("failed") == 0 { Ok(()) } else { Err(Failure::Reported) }
}

fn no_examples() -> Failure {
    Failure::Error(
        "the project has no examples; list their files in unl.toml, as in `examples = [\"examples.txt\"]`"
            .to_owned(),
    )
}

/// Writes the file as UTF-8, with the line ends that it had.
fn rewrite(path: &Path, text: &str) -> Outcome {
    let had_carriage_returns = fs::read(path).is_ok_and(|bytes| bytes.contains(&b'\r'));
    let text = if had_carriage_returns { &text.replace('\n', "\r\n") } else { text };
    atomic::write(path, |file| file.write_all(text.as_bytes())).map_err(|error| Failure::at(path, error))
}

fn as_text(path: &Path, example: &Example, status: &str) -> String {
    if status == "passed" {
        return String::new();
    }
    let details = match &example.actual {
        Ok(_) => example.difference(),
        Err(error) => format!("error: {error}").lines().map(str::to_owned).collect(),
    };
    let lines = example.input.iter().map(|line| format!("> {line}")).chain(details);
    lines.fold(format!("{status}: {}:{}\n", path.display(), example.line), |text, line| {
        format!("{text}  {line}\n")
    })
}

fn as_json(path: &Path, example: &Example, status: &str) -> String {
    let (actual, error) = (example.actual.as_ref().ok(), example.actual.as_ref().err());
    let file = path.display().to_string();
    let object = json!({"status": status, "file": file, "line": example.line, "input": example.input, "expected": example.expected, "actual": actual, "error": error});
    format!("{object}\n")
}

fn print_unused(rules: &[Origin], project: &Project, args: &Args) -> Outcome {
    let listed = if args.all_unused || args.format == Format::Json { rules.len() } else { LISTED_UNUSED };
    for rule in rules.iter().take(listed) {
        let file = project.path(&rule.file).display().to_string();
        print(match args.format {
            Format::Json => format!(
                "{}\n",
                json!({"status": "unused", "file": file, "line": rule.line, "name": rule.name})
            ),
            Format::Text => format!("unused: {file}:{}  {}\n", rule.line, rule.excerpt()),
        })?;
    }
    if rules.len() > listed {
        print(format!("unused: {} more rules (see --all-unused)\n", rules.len() - listed))?;
    }
    Ok(())
}
