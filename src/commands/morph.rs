mod induce;

use serde_json::json;
use unlc_runtime::{Inflector, WordReading};
use unlc_text::Line;

use crate::failure::Outcome;
use crate::input::InputArgs;
use crate::jobs::Job;
use crate::project::BundleArgs;
use crate::stream::{self, Report};
use crate::wordings::{Format, Verdict};

/// The last tag of a guess.
const GUESS: &str = ";?";

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    task: Task,
}

#[derive(clap::Subcommand)]
enum Task {
    /// Give the lemmas and tags of one word a line
    Analyze(Words),
    /// Inflect lines of a lemma, a tab and tags
    Generate(Words),
    /// Print all forms of one lemma a line
    Table(Words),
    /// Make a project from a table of lemmas, forms and tags
    Induce(induce::Args),
}

#[derive(clap::Args)]
struct Words {
    /// The language of the words
    #[arg(long, value_name = "L")]
    lang: String,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Fail on an unknown word, even if there is a guess
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    bundle: BundleArgs,
    #[command(flatten)]
    input: InputArgs,
}

type Answer = Result<(), Box<dyn std::error::Error>>;

pub fn run(Args { task }: &Args) -> Outcome {
    match task {
        Task::Analyze(words) => words.each(Words::analyze),
        Task::Generate(words) => words.each(Words::generate),
        Task::Table(words) => words.each(Words::table),
        Task::Induce(args) => induce::run(args),
    }
}

/// A line that starts and ends in visible ASCII, as most do, needs no decoding.
#[inline]
fn trimmed(line: &str) -> &str {
    if let [b'!'..=b'~', .., b'!'..=b'~'] = line.as_bytes() { line } else { line.trim() }
}

impl Words {
    /// `answer` prints nothing if it fails.
    fn each(
        &self,
        answer: impl Fn(&Self, &mut Inflector<'_>, (usize, &str), &mut Report) -> Answer + Sync,
    ) -> Outcome {
        let bundle = self.bundle.open(&[(Job::Morphology, &self.lang)])?;
        let total = stream::run(self.input.lines(bundle.limits())?, self.input.reading.jobs, || {
            let (mut inflector, answer) = (bundle.inflector(&self.lang)?, &answer);
            Ok(move |line: Line, report: &mut Report| {
                let result = match line.text.as_deref().map(trimmed) {
                    Ok("") if self.format == Format::Text => return report.print_line([""]),
                    Ok(text) => answer(self, &mut inflector, (line.number, text), report),
                    Err(error) => Err(error.clone().into()),
                };
                report.note(line.number, &result);
                match (&result, self.format) {
                    (Ok(()), _) => {}
                    (Err(_), Format::Text) => report.print_line([""]),
                    (Err(_), Format::Json) => report.print_json(&Verdict::on(line.number, &result)),
                }
            })
        })?;
        total.outcome()
    }

    fn judge(&self, line: usize, word: &str, is_known: bool, report: &mut Report) -> Verdict {
        let shortfall = (!is_known).then(|| unlc_runtime::Shortfall::UnknownWord(word.to_owned()));
        report.judge(line, shortfall.as_slice(), self.strict);
        Verdict::of(line, shortfall.as_slice())
    }

    fn print_json(report: &mut Report, verdict: Verdict, rest: serde_json::Value) {
        #[derive(serde::Serialize)]
        struct Object {
            #[serde(flatten)]
            verdict: Verdict,
            #[serde(flatten)]
            rest: serde_json::Value,
        }
        report.print_json(&Object { verdict, rest });
    }

    #[inline]
    fn analyze(
        &self,
        inflector: &mut Inflector<'_>,
        (line, word): (usize, &str),
        report: &mut Report,
    ) -> Answer {
        let readings = inflector.analyze(word)?;
        if word.bytes().any(|byte| byte == b'\t') {
            return Err("expected one word, and found a tab".into());
        }
        if self.format == Format::Json {
            let readings: Vec<WordReading<'_>> = readings.collect();
            let verdict = self.judge(
                line,
                word,
                word.is_empty() || readings.iter().any(|reading| !reading.is_guess),
                report,
            );
            Self::print_json(report, verdict, json!({"word": word, "readings": readings}));
            return Ok(());
        }
        let mut is_known = false;
        report.put(word);
        for WordReading { lemma, tags, is_guess, .. } in readings {
            report.put("\t");
            report.put(lemma);
            report.put("\t");
            report.put(tags);
            if is_guess {
                report.put(GUESS);
            }
            is_known |= !is_guess;
        }
        report.put("\n");
        if self.strict {
            self.judge(line, word, is_known, report);
        }
        Ok(())
    }

    /// A row of a table is taken too, and its form is ignored.
    fn generate(
        &self,
        inflector: &mut Inflector<'_>,
        (line, text): (usize, &str),
        report: &mut Report,
    ) -> Answer {
        let (lemma, tags) = match text.split('\t').map(str::trim).collect::<Vec<_>>()[..] {
            [lemma, tags] | [lemma, _, tags] => (lemma, tags),
            _ => text
                .rsplit_once(' ')
                .filter(|_| !text.contains('\t'))
                .ok_or("expected a lemma, a tab and tags")?,
        };
        let inflected = inflector.inflect(lemma, tags)?;
        let verdict = self.judge(line, lemma, !inflected.is_guess, report);
        let (form, variants) = inflected.forms.split_first().ok_or("there is no such form")?;
        match self.format {
            Format::Text => report.print_line([lemma, form, tags]),
            Format::Json => {
                let object = json!({"lemma": lemma, "form": form, "variants": variants, "tags": tags, "guess": inflected.is_guess});
                Self::print_json(report, verdict, object);
            }
        }
        Ok(())
    }

    fn table(
        &self,
        inflector: &mut Inflector<'_>,
        (line, lemma): (usize, &str),
        report: &mut Report,
    ) -> Answer {
        let tables = inflector.tables(lemma)?;
        if tables.is_empty() || lemma.contains('\t') {
            return Err(format!("`{lemma}` is no stem, and no paradigm fits it").into());
        }
        for table in tables {
            let verdict = self.judge(line, lemma, !table.is_guess, report);
            if self.format == Format::Json {
                let cells: Vec<_> =
                    table.cells.iter().map(|(tags, forms)| json!({"tags": tags, "forms": forms})).collect();
                let object = json!({"lemma": lemma, "paradigm": table.paradigm, "guess": table.is_guess, "cells": cells});
                Self::print_json(report, verdict, object);
                continue;
            }
            for (tags, forms) in &table.cells {
                let tags = format!("{tags}{}", if table.is_guess { GUESS } else { "" });
                forms.iter().for_each(|form| report.print_line([lemma, form, &tags]));
            }
        }
        Ok(())
    }
}
