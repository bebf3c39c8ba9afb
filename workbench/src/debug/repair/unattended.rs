//! Works through many references, and keeps the changes that do all of them good.

use unlc_corpus::score::{Scores, graph_f_measure};
use unlc_runtime::Bundle;
use unlc_runtime::probe::Route;

use super::search::{self, Aim, Budget};
use super::{Effort, Repair};
use crate::debug::sentence::Engine;
use crate::debug::{Change, Error, Goal, Output, Sentence, Workshop};

/// The most changes to make for one sentence.
const MOST_ROUNDS: usize = 4;
/// A change that suits its own sentence may harm the others, and the next may not.
const RIVALS: usize = 3;

/// One change that was kept.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// The place of the sentence that it was made for.
    pub sentence: usize,
    /// The change.
    pub repair: Repair,
    /// The score of all sentences before it and after it, from 0 to 100: chrF, or the F-measure of graphs.
    pub scores: (f64, f64),
}

/// The results of all sentences. One that fails has an empty one.
struct Standing {
    outputs: Vec<Output>,
    score: f64,
}

impl Standing {
    fn of(bundle: &Bundle, cases: &[(Sentence, Goal)]) -> Result<Self, Error> {
        let (mut engine, mut outputs) = (None::<(&Sentence, Engine<'_>)>, Vec::new());
        let (mut scores, mut measures) = (Scores::default(), Vec::new());
        for (sentence, goal) in cases {
            let (_, own) = match engine
                .take()
                .filter(|(first, _)| (&first.task, &first.topic) == (&sentence.task, &sentence.topic))
            {
                Some(known) => engine.insert(known),
                None => engine.insert((sentence, Engine::new(bundle, sentence)?)),
            };
            let output = own.output(sentence, &Route::default()).unwrap_or_default();
            match &goal.graphs {
                Some(graphs) => measures.push(100.0 * graph_f_measure(&output.graphs, graphs)),
                None => scores.add(&output.text, &goal.text),
            }
            outputs.push(output);
        }
        let of_texts = scores.chrf() * (cases.len() - measures.len()) as f64;
        Ok(Self { outputs, score: (of_texts + measures.iter().sum::<f64>()) / cases.len().max(1) as f64 })
    }
}

/// Adopts, for each sentence in turn, the changes that raise the score of all, break no example and spoil no
/// sentence that was right. A sentence that becomes right is stored as an example. `report` hears of each change.
pub fn repair_all(
    workshop: &mut Workshop<'_>,
    cases: &[(Sentence, Goal)],
    effort: Effort,
    mut report: impl FnMut(&Round),
) -> Result<(), Error> {
    let mut standing = Standing::of(&workshop.bundle(), cases)?;
    let were_right: Vec<bool> =
        cases.iter().zip(&standing.outputs).map(|((_, goal), output)| goal.is_met(output)).collect();
    for (at, (sentence, goal)) in cases.iter().enumerate() {
        let mut budget = Budget::new(Effort { repairs: RIVALS, ..effort });
        for _ in 0..MOST_ROUNDS {
            let repairs = match search::run(workshop, sentence, goal, Aim::Improve, &mut budget) {
                Err(Error::Run(_)) => break,
                repairs => repairs?,
            };
            let Some((repair, better)) = first_gain(workshop, cases, &standing, repairs)? else { break };
            workshop.adopt(&repair.change)?;
            report(&Round { sentence: at, repair, scores: (standing.score, better.score) });
            standing = better;
        }
    }
    for (((sentence, goal), output), was_right) in cases.iter().zip(&standing.outputs).zip(were_right) {
        if !was_right && goal.is_met(output) {
            let stored = workshop.storing(&Change::default(), sentence, output)?;
            workshop.adopt(&stored)?;
        }
    }
    Ok(())
}

fn first_gain(
    workshop: &mut Workshop<'_>,
    cases: &[(Sentence, Goal)],
    standing: &Standing,
    repairs: Vec<Repair>,
) -> Result<Option<(Repair, Standing)>, Error> {
    /// More than any sentence takes, so that only a loop is cut short.
    const STEPS: usize = 2000;
    for repair in repairs.into_iter().filter(|repair| repair.broken.is_empty()) {
        let after = Standing::of(&workshop.build(&repair.change)?.with_steps(STEPS)?, cases)?;
        let mut outputs = cases.iter().zip(standing.outputs.iter().zip(&after.outputs));
        if after.score > standing.score
            && outputs.all(|((_, goal), (old, new))| !goal.is_met(old) || goal.is_met(new))
        {
            return Ok(Some((repair, after)));
        }
    }
    Ok(None)
}
