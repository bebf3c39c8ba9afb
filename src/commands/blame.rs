use serde_json::json;
use unlc_workbench::debug::{self, Culprit, Goal, Influence, Part, Sentence};

use crate::debugging::{DebugArgs, Grammar};
use crate::failure::{Outcome, print, tell};
use crate::wordings::Format;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("part").required(true).multiple(true).args(["word", "letters", "gap", "relation", "reference"]))]
pub struct Args {
    #[command(flatten)]
    debug: DebugArgs,
    /// A word of the result or, in analysis, of the sentence, counted from 1
    #[arg(long, value_name = "N")]
    word: Option<usize>,
    /// Letters of that word, or else of the whole result, as `3` or `3-5`
    #[arg(long, value_name = "A-B", value_parser = letters)]
    letters: Option<(usize, usize)>,
    /// The place after this word, where another is missing; 0 is the start
    #[arg(long, value_name = "N", conflicts_with_all = ["word", "letters"])]
    gap: Option<usize>,
    /// A relation of the graph, as `agt` or `agt(eat, dog)`
    #[arg(long, value_name = "RELATION", conflicts_with_all = ["word", "letters", "gap"])]
    relation: Option<String>,
    /// The right result; whatever differs from it is blamed
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with_all = ["word", "letters", "gap", "relation"])]
    reference: Option<String>,
    /// Do not rank by how many passing and failing examples use each source
    #[arg(long)]
    no_examples: bool,
    /// How many sources to show [default: 10, and all in JSON]
    #[arg(long, value_name = "N")]
    top: Option<usize>,
    /// How to print the sources
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn letters(text: &str) -> Result<(usize, usize), String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    first
        .parse()
        .ok()
        .zip(last.parse().ok())
        .ok_or_else(|| "expected the number of a letter, or two with `-` between them".to_owned())
}

impl Args {
    fn part(&self, sentence: &Sentence) -> Outcome<Part> {
        Ok(match self {
            Self { reference: Some(reference), .. } => Part::Errors(Goal::new(sentence, reference)?),
            Self { relation: Some(relation), .. } => Part::Relation(relation.clone()),
            Self { gap: Some(after), .. } => Part::Gap(*after),
            Self { letters: Some((first, last)), word, .. } => Part::Letters(*word, *first, *last),
            Self { word, .. } => Part::Word(word.unwrap_or(1)),
        })
    }
}

pub fn run(args: &Args) -> Outcome {
    let project = args.debug.bundle.project();
    let grammar = Grammar::open(&args.debug, project.as_ref())?;
    let top = args.top.unwrap_or(if args.format == Format::Json { usize::MAX } else { 10 });
    args.debug.each_sentence(grammar.bundle().limits(), args.reference.is_some(), |number, sentence| {
        let (part, output) = (args.part(sentence)?, sentence.run(&grammar.bundle())?);
        if matches!(&part, Part::Errors(goal) if goal.is_met(&output)) {
            tell("the result is the reference already\n");
            return Ok(());
        }
        let culprits = match &grammar {
            Grammar::Sources(_, workshop) => workshop.blame(sentence, &part, !args.no_examples),
            Grammar::Compiled(bundle) => debug::blame(bundle, sentence, &part),
        }?;
        if args.format == Format::Json {
            return culprits
                .iter()
                .take(top)
                .try_for_each(|culprit| print(as_json(&grammar, number, culprit)));
        }
        print(format!("{}\n", output.text))?;
        (1..)
            .zip(&culprits)
            .take(top)
            .try_for_each(|(rank, culprit)| print(as_text(&grammar, rank, culprit)))?;
        print(match culprits.len() {
            0 => "no rule or entry had a part in that\n".to_owned(),
            count if count > top => format!("{} more (see --top)\n", count - top),
            _ => String::new(),
        })
    })
}

fn influence(culprit: &Culprit) -> &'static str {
    if culprit.influence == Influence::Direct { "direct" } else { "indirect" }
}

fn as_text(grammar: &Grammar<'_>, rank: usize, culprit: &Culprit) -> String {
    let Culprit { source, role, step, deed, .. } = culprit;
    let examples = culprit.examples.filter(|&counts| counts != (0, 0));
    let examples = examples
        .map(|(passing, failing)| format!("; examples: {passing} pass, {failing} fail"))
        .unwrap_or_default();
    let excerpt = if source.text.is_empty() { String::new() } else { format!("   {}\n", source.excerpt()) };
    format!(
        "{rank}. {}  {} {}, step {step}: {deed}{examples}\n{excerpt}",
        grammar.place(source),
        influence(culprit),
        role.name()
    )
}

fn as_json(grammar: &Grammar<'_>, sentence: usize, culprit: &Culprit) -> String {
    let Culprit { source, role, step, deed, error, suspicion, examples, .. } = culprit;
    let object = json!({
        "sentence": sentence, "file": grammar.path(&source.file), "line": source.line, "last_line": culprit.last_line(),
        "name": source.name, "text": source.text, "kind": role.name(), "influence": influence(culprit), "step": step,
        "deed": deed, "error": error.map(debug::ErrorKind::name), "suspicion": suspicion,
        "passing": examples.map(|counts| counts.0), "failing": examples.map(|counts| counts.1),
    });
    format!("{object}\n")
}
