//! `repair --references`

use std::path::Path;

use unlc_runtime::unl::Item;
use unlc_workbench::debug::{self, Change, Goal, Round, Sentence, Workshop};

use super::Args;
use crate::debugging::{self, all_of, counted};
use crate::failure::{Failure, Outcome, print, tell};
use crate::input::Lines;
use crate::project::Project;
use crate::task::Task;
use crate::wordings::Format;

type Case = (Sentence, Goal);

/// Each reference as text, after the number of its line.
fn references(args: &Args, path: &Path, longest: usize) -> Outcome<Vec<(usize, Result<String, String>)>> {
    let reading = &args.debug.input.reading;
    if !matches!(args.debug.task.task(), Task::Analyze(_)) {
        let lines = all_of(Lines::open(path, reading.encoding, longest)?)?.into_iter();
        return Ok(lines
            .map(|line| (line.number, line.text.map(String::from).map_err(|error| error.to_string())))
            .collect());
    }
    let graphs = all_of(reading.document(path)?)?.into_iter().filter_map(|item| match item {
        Item::Sentence(own) => {
            Some((own.line, own.graph().map(|graph| graph.to_string()).map_err(|error| error.message)))
        }
        _ => None,
    });
    Ok(graphs.collect())
}

/// The sentences with their goals, and their lines. Empty lines are passed over in both files.
fn cases(args: &Args, path: &Path, workshop: &Workshop<'_>) -> Outcome<(Vec<Case>, Vec<usize>)> {
    let limits = workshop.bundle().limits();
    let (mut sentences, mut references) = (
        args.debug.sentences(limits)?,
        references(args, path, limits.get(unlc_runtime::Limit::Line) as usize)?,
    );
    let is_empty =
        |sentence: &Result<Sentence, String>| sentence.as_ref().is_ok_and(|own| own.text().trim().is_empty());
    let is_blank =
        |reference: &Result<String, String>| reference.as_ref().is_ok_and(|own| own.trim().is_empty());
    if sentences.len() != references.len() {
        sentences.retain(|own| !is_empty(&own.1));
        references.retain(|own| !is_blank(&own.1));
    }
    if sentences.len() != references.len() || sentences.is_empty() {
        let [sentences, references] = [
            counted(sentences.len(), "sentence", "sentences"),
            counted(references.len(), "reference", "references"),
        ];
        return Err(Failure::at(path, format!("it has {references}, and the input has {sentences}")));
    }
    let (mut cases, mut lines) = (Vec::new(), Vec::new());
    for ((line, sentence), (own_line, reference)) in
        sentences.into_iter().zip(references).filter(|(a, b)| !is_empty(&a.1) && !is_blank(&b.1))
    {
        let sentence = sentence.map_err(|error| Failure::Error(format!("line {line}: {error}")))?;
        let goal = reference.and_then(|text| Goal::new(&sentence, &text).map_err(|error| error.to_string()));
        cases.push((
            sentence,
            goal.map_err(|error| Failure::Error(format!("{}:{own_line}: {error}", path.display())))?,
        ));
        lines.push(line);
    }
    Ok((cases, lines))
}

pub fn run(args: &Args, path: &Path, project: &Project, workshop: &mut Workshop<'_>) -> Outcome {
    let (cases, lines) = cases(args, path, workshop)?;
    let right = |workshop: &Workshop<'_>| {
        cases
            .iter()
            .filter(|(sentence, goal)| {
                sentence.run(&workshop.bundle()).is_ok_and(|output| goal.is_met(&output))
            })
            .count()
    };
    let (before, mut kept) = (right(workshop), 0);
    debug::repair_all(workshop, &cases, args.effort(), |Round { sentence, repair, scores, .. }| {
        kept += 1;
        // The work goes on if nobody reads this.
        _ = print(if args.format == Format::Json {
            let mut object = super::as_json(project, repair, args.apply);
            (object["line"], object["score_before"], object["score"]) =
                (lines[*sentence].into(), scores.0.into(), scores.1.into());
            format!("{object}\n")
        } else {
            format!("line {}: {} (score {:.2} → {:.2})\n", lines[*sentence], repair.title, scores.0, scores.1)
        });
    })?;
    let (diff, after) = (debugging::diff(project, workshop.adopted()), right(workshop));
    if args.apply {
        debugging::save(project, workshop, &Change::default())?;
    }
    tell(format_args!(
        "{} kept; {before} of {} sentences were right, and now {after}\n",
        counted(kept, "change", "changes"),
        cases.len()
    ));
    if args.format == Format::Text { print(diff) } else { Ok(()) }
}
