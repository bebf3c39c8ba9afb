use std::path::{Path, PathBuf};

use serde_json::json;
use unlc_corpus::score::Scores;
use unlc_text::Encoding;

use crate::failure::{self, Failure, Outcome};
use crate::input::Lines;
use crate::wordings::Format;

/// Scoring takes linear time, so a whole book may stand on one line.
const LONGEST_LINE: usize = 16 << 20;

#[derive(clap::Args)]
pub struct Args {
    /// The translations to score, one a line; `-` is standard input
    hypotheses: PathBuf,
    /// The right translations, line for line
    references: PathBuf,
    /// How to print the scores
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The files' code page, if it is not Unicode
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

pub fn run(args: &Args) -> Outcome {
    let scores = totals(args)?;
    let (bleu, chrf, meteor) = (scores.bleu(), scores.chrf(), scores.meteor());
    failure::print(match args.format {
        Format::Text => format!("BLEU    {bleu:.2}\nchrF    {chrf:.2}\nMETEOR  {meteor:.4}\n"),
        Format::Json => format!("{}\n", json!({"bleu": bleu, "chrf": chrf, "meteor": meteor})),
    })
}

/// Any bad line ends the run, since the score of a part would pass for that of the whole.
fn totals(args: &Args) -> Outcome<Scores> {
    if args.hypotheses == Path::new("-") && args.references == Path::new("-") {
        return Err(Failure::WrongCall("only one of the two files can be standard input".to_owned()));
    }
    let mut hypotheses = Lines::open(&args.hypotheses, args.encoding, LONGEST_LINE)?;
    let mut references = Lines::open(&args.references, args.encoding, LONGEST_LINE)?;
    let (mut scores, mut pairs) = (Scores::default(), 0);
    loop {
        match (hypotheses.next_text()?, references.next_text()?) {
            (Some(hypothesis), Some(reference)) => scores.add(&hypothesis, &reference),
            (None, None) if pairs == 0 => return Err(Failure::Error("the files have no lines".to_owned())),
            (None, None) => return Ok(scores),
            (Some(_), None) => return Err(unequal(args, pairs + 1 + count(hypotheses)?, pairs)),
            (None, Some(_)) => return Err(unequal(args, pairs, pairs + 1 + count(references)?)),
        }
        pairs += 1;
    }
}

fn count(mut rest: Lines) -> Outcome<usize> {
    let mut lines = 0;
    while rest.next_text()?.is_some() {
        lines += 1;
    }
    Ok(lines)
}

fn unequal(args: &Args, hypotheses: usize, references: usize) -> Failure {
    Failure::Error(format!(
        "the files need the same number of lines, but `{}` has {hypotheses} and `{}` has {references}",
        args.hypotheses.display(),
        args.references.display()
    ))
}
