//! The `unlc` binary, from outside.
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

mod corpus;
mod debugging;
mod extension;
mod formatting;
mod parsing;
mod projects;
mod running;
mod saved_files;
mod tutorial;
mod words;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// A scratch folder to run commands in.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn empty() -> Self {
        Self(tempfile::Builder::new().prefix("unlc-test").tempdir().unwrap())
    }

    fn starter() -> Self {
        let folder = Self::empty();
        folder.ok("new .", "");
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn append(&self, name: &str, text: &str) {
        self.write(name, self.read(name) + text);
    }

    /// `arguments` is split at blanks, and `~` is a blank inside one.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_unlc"));
        command
            .args(arguments.split(' ').map(|argument| argument.replace('~', " ")))
            .current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        let feeder = std::thread::spawn(move || _ = pipe.write_all(&input));
        let output = child.wait_with_output().unwrap();
        feeder.join().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap(), out, err }
    }

    fn ok(&self, arguments: &str, input: impl AsRef<[u8]>) -> String {
        let run = self.run(arguments, input);
        assert_eq!(run.status, 0, "{run:?}");
        run.out
    }
}

fn objects(text: &str) -> Vec<serde_json::Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

const TO_SPANISH: &str = "translate --from en --to es";
