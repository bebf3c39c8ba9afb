//! Runs the binary in a project, as a user does.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use serde::Deserialize;

use crate::Result;
use crate::fault::Fault;
use crate::sentences::Task;

/// A line of `unlc blame --format json`.
#[derive(Deserialize)]
struct Suspect {
    file: String,
    line: usize,
    last_line: usize,
}

pub struct Unlc {
    pub binary: PathBuf,
    pub project: tempfile::TempDir,
}

impl Unlc {
    pub fn folder(&self) -> &Path {
        self.project.path()
    }

    pub fn check(&self) -> Result<()> {
        let output = self.output(Command::new(&self.binary).arg("check"))?;
        output.status.success().then_some(()).ok_or_else(|| complaint("check", &output).into())
    }

    /// The faulty statement's place among the suspects, from 1.
    pub fn blame(&self, fault: &Fault, options: &[&str]) -> Result<Option<usize>> {
        let output = self.output(self.command("blame", fault)?.args(["--format", "json"]).args(options))?;
        warn_of_failure("blame", &output);
        for (rank, line) in (1..).zip(String::from_utf8_lossy(&output.stdout).lines()) {
            let suspect: Suspect = serde_json::from_str(line)
                .map_err(|error| format!("`unlc blame` wrote `{line}`: {error}"))?;
            if suspect.file == fault.file && (suspect.line..=suspect.last_line).contains(&fault.line) {
                return Ok(Some(rank));
            }
        }
        Ok(None)
    }

    /// Whether it says that it made a change, and how long it took.
    pub fn repair(&self, fault: &Fault) -> Result<(bool, Duration)> {
        let mut command = self.command("repair", fault)?;
        let start = Instant::now();
        let output = self.output(command.arg("--apply"))?;
        let time = start.elapsed();
        warn_of_failure("repair", &output);
        Ok((output.status.success(), time))
    }

    fn command(&self, name: &str, fault: &Fault) -> Result<Command> {
        let (mut command, mut input) = (Command::new(&self.binary), tempfile::tempfile()?);
        command.arg(name);
        match &fault.task {
            Task::Generate(language) => {
                command.args(["--generate", "--lang", language]);
                writeln!(input, "[S:1]\n{{unl}}\n{}\n{{/unl}}\n[/S]", fault.input)?;
            }
            Task::Translate(from, to) => {
                command.args(["--from", from, "--to", to]);
                writeln!(input, "{}", fault.input)?;
            }
        }
        input.rewind()?;
        command.args(["--reference", &fault.expected]).stdin(input);
        Ok(command)
    }

    fn output(&self, command: &mut Command) -> Result<Output> {
        let output = command.current_dir(self.folder()).output();
        Ok(output.map_err(|error| format!("cannot run {}: {error}", self.binary.display()))?)
    }
}

/// A crash counts as a miss, but should not pass unseen. The status 1 only means that nothing was found.
fn warn_of_failure(name: &str, output: &Output) {
    if !matches!(output.status.code(), Some(0 | 1)) {
        eprintln!("{}", complaint(name, output));
    }
}

fn complaint(name: &str, output: &Output) -> String {
    format!(
        "`unlc {name}` ended with {}: {}",
        output.status,
        String::from_utf8_lossy(&output.stderr).trim_end()
    )
}
