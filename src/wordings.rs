//! Prints the text that `generate` or `translate` made, one line for each input.

use std::fmt::Display;

use unlc_runtime::{Shortfall, Wording};

use crate::stream::Report;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// Plain text
    #[default]
    Text,
    /// One JSON object a line
    Json,
}

/// The id of sentence `part`, from 1, among the `count` of a line.
pub fn sentence_id(line: usize, part: usize, count: usize) -> String {
    if count == 1 { line.to_string() } else { format!("{line}.{part}") }
}

/// The keys that every JSON result starts with.
#[derive(serde::Serialize)]
pub struct Verdict {
    status: &'static str,
    line: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    messages: Vec<String>,
}

impl Verdict {
    pub fn of(line: usize, shortfalls: &[Shortfall]) -> Self {
        Self {
            status: if shortfalls.is_empty() { "ok" } else { "partial" },
            line,
            messages: shortfalls.iter().map(ToString::to_string).collect(),
        }
    }

    /// The verdict on a result that cannot be partial.
    pub fn on<T>(line: usize, result: &Result<T, impl Display>) -> Self {
        result.as_ref().map_or_else(|error| Self::failed(line, error), |_| Self::of(line, &[]))
    }

    pub fn failed(line: usize, error: impl Display) -> Self {
        Self { status: "error", line, messages: vec![error.to_string()] }
    }
}

#[derive(serde::Serialize)]
struct Object<'a> {
    #[serde(flatten)]
    verdict: Verdict,
    text: &'a str,
}

#[derive(Clone, Copy, clap::Args)]
pub struct WordingArgs {
    /// How to print the text
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Fail on a partial result
    #[arg(long)]
    strict: bool,
}

impl WordingArgs {
    pub fn print(self, line: usize, result: Result<Wording, impl Display>, report: &mut Report) {
        match &result {
            Ok(wording) => report.judge(line, &wording.shortfalls, self.strict),
            Err(error) => report.fail(line, error),
        }
        let text = result.as_ref().map_or("", |wording| &wording.text);
        if self.format == Format::Text {
            return report.print(format_args!("{text}\n"));
        }
        let verdict = match &result {
            Ok(wording) => Verdict::of(line, &wording.shortfalls),
            Err(error) => Verdict::failed(line, error),
        };
        report.print_json(&Object { verdict, text });
    }
}
