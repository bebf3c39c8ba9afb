mod unattended;

use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};
use unlc_workbench::debug::{self, Change, Correction, Effort, Goal, Reach, Repair, Sentence, Stored};

use crate::debugging::{self, DebugArgs, Grammar, counted};
use crate::failure::{Failure, Outcome, print, tell};
use crate::project::Project;
use crate::task::Task;
use crate::wordings::Format;

const NAMED: [&str; 4] = ["swap", "missing", "superfluous", "wrong"];

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("errors").required(true).multiple(true).args(NAMED).args(["reference", "references"]))]
pub struct Args {
    #[command(flatten)]
    debug: DebugArgs,
    /// The right result: a text or, for analysis, a graph
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with_all = NAMED)]
    reference: Option<String>,
    /// The right results of all sentences, one a line or, for analysis, as a UNL document. Repairs them unattended
    #[arg(long, value_name = "FILE", conflicts_with_all = NAMED, conflicts_with_all = ["reference", "pick", "top"])]
    references: Option<PathBuf>,
    /// These two words must change places; words count from 1
    #[arg(long, value_name = "M,N", value_parser = swap)]
    swap: Vec<Correction>,
    /// This text is missing after word N, or at the start for 0
    #[arg(long, value_name = "N=TEXT", value_parser = missing)]
    missing: Vec<Correction>,
    /// This word must go
    #[arg(long, value_name = "N")]
    superfluous: Vec<usize>,
    /// This word, or its letters A to B, should be the text
    #[arg(long, value_name = "N[:A-B]=TEXT", value_parser = wrong)]
    wrong: Vec<Correction>,
    /// Make the best change, unless it breaks an example, and store the sentence as an example
    #[arg(long)]
    apply: bool,
    /// Make the change with this number instead, whatever it breaks
    #[arg(long, value_name = "N", requires = "apply")]
    pick: Option<std::num::NonZero<usize>>,
    /// How many changes to show [default: 5, and 1 with --apply]
    #[arg(long, value_name = "N")]
    top: Option<std::num::NonZero<usize>>,
    /// The most changes to try for a sentence
    #[arg(long, value_name = "N", default_value_t = Effort::default().tries)]
    tries: usize,
    /// The time after which no further change is tried for a sentence
    #[arg(long, value_name = "N", default_value = "30", value_parser = debugging::seconds)]
    seconds: Duration,
    /// How to print the changes
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

fn swap(text: &str) -> Result<Correction, String> {
    let numbers =
        text.split_once(',').and_then(|(a, b)| Some(Correction::Swap(a.parse().ok()?, b.parse().ok()?)));
    numbers.ok_or_else(|| "expected the numbers of two words, as in `2,3`".to_owned())
}

fn missing(text: &str) -> Result<Correction, String> {
    let parts = text
        .split_once('=')
        .and_then(|(after, words)| Some(Correction::Missing(after.parse().ok()?, words.to_owned())));
    parts.ok_or_else(|| "expected the number of the word before the gap, `=` and a text".to_owned())
}

fn wrong(text: &str) -> Result<Correction, String> {
    let expected =
        || "expected the number of a word, perhaps `:` and its letters, then `=` and a text".to_owned();
    let (place, new) = text.split_once('=').ok_or_else(expected)?;
    let (word, letters) =
        place.split_once(':').map_or((place, None), |(word, letters)| (word, Some(letters)));
    Ok(Correction::Letters(
        word.parse().map_err(|_| expected())?,
        letters.map(super::blame::letters).transpose()?,
        new.to_owned(),
    ))
}

impl Args {
    fn effort(&self) -> Effort {
        let mut effort = Effort::default();
        let usual = if self.apply && self.pick.is_none() { 1 } else { effort.repairs };
        effort.repairs = self.top.map_or(usual, usize::from).max(self.pick.map_or(1, usize::from));
        (effort.tries, effort.time) = (self.tries, self.seconds);
        effort
    }

    fn goal(&self, sentence: &Sentence, result: &str) -> Outcome<Goal> {
        if let Some(reference) = &self.reference {
            return Ok(Goal::new(sentence, reference)?);
        }
        if matches!(self.debug.task.task(), Task::Analyze(_)) {
            return Err(Failure::WrongCall(
                "the errors of a graph cannot be named by words; give the right graph as --reference"
                    .to_owned(),
            ));
        }
        let named = [&self.swap, &self.missing, &self.wrong].into_iter().flatten().cloned();
        let corrections: Vec<_> =
            named.chain(self.superfluous.iter().copied().map(Correction::Superfluous)).collect();
        Goal::corrected(result, &corrections)
            .map_err(|error| Failure::Error(format!("{error}\nthe result is: {result}")))
    }
}

pub fn run(args: &Args) -> Outcome {
    let project = args.debug.bundle.project();
    let needs_sources =
        || Failure::WrongCall(format!("repair changes sources: {}", debugging::NEEDS_SOURCES));
    let Grammar::Sources(project, mut workshop) =
        Grammar::open(&args.debug, Some(project.as_ref().ok_or_else(needs_sources)?))?
    else {
        return Err(needs_sources());
    };
    if let Some(references) = &args.references {
        return unattended::run(args, references, project, &mut workshop);
    }
    let sentence =
        args.debug.only_sentence(workshop.bundle().limits(), "only --references is for several")?;
    let output = sentence.run(&workshop.bundle())?;
    let goal = args.goal(&sentence, &output.text)?;
    if goal.is_met(&output) {
        tell("the result is right already\n");
        let stored =
            args.apply.then(|| workshop.storing(&Change::default(), &sentence, &output)).transpose()?;
        return stored.map_or(Ok(()), |stored| debugging::save(project, &workshop, &stored));
    }
    if args.format == Format::Text {
        print(format!(
            "gives:  {}\nwanted: {}\n",
            output.text.replace('\n', " "),
            goal.text().replace('\n', " ")
        ))?;
    }
    let repairs = debug::repair(&mut workshop, &sentence, &goal, args.effort())?;
    let Some(best) = repairs.first() else {
        return Err(Failure::Error(
            "no change was found that mends the sentence; `unlc blame` lists what is behind it".to_owned(),
        ));
    };
    let chosen = match args.pick {
        Some(number) => Some(repairs.get(number.get() - 1).ok_or_else(|| {
            Failure::Error(format!("there is no change {number}; they go from 1 to {}", repairs.len()))
        })?),
        None => Some(best).filter(|best| args.apply && best.broken.is_empty()),
    };
    // The change is made first, so that a closed pipe cannot leave it undone.
    if let Some(repair) = chosen {
        let change = workshop.storing(&repair.change, &sentence, &repair.output)?;
        debugging::save(project, &workshop, &change)?;
    }
    for (rank, repair) in (1..).zip(&repairs) {
        let is_applied = chosen.is_some_and(|chosen| std::ptr::eq(chosen, repair));
        print(match args.format {
            Format::Text if args.pick.is_some() && !is_applied => String::new(),
            Format::Text => as_text(project, rank, repair),
            Format::Json => format!("{}\n", as_json(project, repair, is_applied)),
        })?;
    }
    match args.apply && chosen.is_none() {
        true => Err(Failure::Error(
            "nothing was changed, since each change breaks an example; `--pick N` makes one all the same"
                .to_owned(),
        )),
        false => Ok(()),
    }
}

fn as_text(project: &Project, rank: usize, repair: &Repair) -> String {
    let reach = match repair.reach {
        Reach::General => "general",
        Reach::Word => "for one word",
        _ => "for this wording only",
    };
    let errors: Vec<_> = repair.errors.iter().map(|kind| kind.name()).collect();
    let broken = if repair.broken.is_empty() {
        "no example".to_owned()
    } else {
        counted(repair.broken.len(), "example", "examples")
    };
    let mended = if repair.mended.is_empty() {
        String::new()
    } else {
        format!(", mends {} more", repair.mended.len())
    };
    let summary =
        format!("\n{rank}. {}\n   {}; {reach}; breaks {broken}{mended}\n", repair.title, errors.join(", "));
    summary + &debugging::listed(project, &repair.broken) + &debugging::diff(project, &repair.change)
}

fn as_json(project: &Project, repair: &Repair, is_applied: bool) -> Value {
    let examples = |all: &[Stored]| -> Value {
        let example = |Stored { file, outcome, .. }: &Stored| json!({"file": project.path(file), "line": outcome.line, "expected": outcome.expected, "actual": outcome.actual.as_ref().ok()});
        all.iter().map(example).collect()
    };
    json!({
        "title": repair.title, "errors": repair.errors.iter().map(|kind| kind.name()).collect::<Vec<_>>(),
        "reach": repair.reach.name(), "text": repair.output.text, "diff": debugging::diff(project, &repair.change),
        "broken": examples(&repair.broken), "mended": examples(&repair.mended), "applied": is_applied,
    })
}
