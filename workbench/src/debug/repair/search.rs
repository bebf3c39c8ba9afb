//! Compiles proposals in the order of their promise, runs the sentence, and then the examples.

use std::cmp::Reverse;
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::case::{Case, Edit, Proposal, Proposals};
use super::vocabulary::Vocabulary;
use super::{Effort, Reach, Repair, entries, narrowing};
use crate::debug::sentence::{Run, steps};
use crate::debug::workshop::{Build, Evidence, Stop};
use crate::debug::{Change, Error, ErrorKind, Goal, Output, Sentence, Trial, Workshop, blame, layout, learn};

/// How many errors of one sentence are mended one after another.
const MOST_PARTS: usize = 4;
/// How many changes that break examples are narrowed.
const MOST_NARROWED: usize = 3;
/// How many proposals are tried after the first repair, and how much of its promise they need.
const MOST_FURTHER: usize = 12;
const LIKE_PROMISE: f64 = 0.2;

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// To meet the goal.
    Mend,
    /// To come nearer to it, by a change that says more than how to word this sentence.
    Improve,
}

pub struct Budget {
    effort: Effort,
    started: Instant,
    tries: usize,
}

impl Budget {
    pub fn new(effort: Effort) -> Self {
        Self { effort, started: Instant::now(), tries: 0 }
    }

    fn is_spent(&self) -> bool {
        self.tries >= self.effort.tries || self.started.elapsed() >= self.effort.time
    }
}

/// A change that does what was aimed at.
struct Found {
    repair: Repair,
    proposal: Option<Proposal>,
    build: Build,
}

struct Search<'s, 'f> {
    workshop: &'s mut Workshop<'f>,
    sentence: &'s Sentence,
    goal: &'s Goal,
    aim: Aim,
    budget: &'s mut Budget,
    run: Run,
    evidence: Evidence,
    tried: FxHashSet<Edit>,
    found: Vec<Found>,
    spare: Vec<Proposal>,
    /// Changes that leave fewer mistakes, with how many.
    partial: Vec<(usize, Proposal)>,
}

pub fn run(
    workshop: &mut Workshop<'_>,
    sentence: &Sentence,
    goal: &Goal,
    aim: Aim,
    budget: &mut Budget,
) -> Result<Vec<Repair>, Error> {
    within(workshop, sentence, goal, aim, budget, MOST_PARTS)
}

fn within(
    workshop: &mut Workshop<'_>,
    sentence: &Sentence,
    goal: &Goal,
    aim: Aim,
    budget: &mut Budget,
    parts: usize,
) -> Result<Vec<Repair>, Error> {
    let run = Run::by_default(&workshop.bundle(), sentence)?;
    if goal.is_met(&run.output) {
        return Ok(Vec::new());
    }
    let (evidence, (tried, found, spare, partial)) = (workshop.evidence(sentence), Default::default());
    let mut search =
        Search { workshop, sentence, goal, aim, budget, run, evidence, tried, found, spare, partial };
    let (last_resorts, first): (Vec<_>, Vec<_>) =
        search.proposals().into_iter().partition(|proposal| proposal.is_last_resort);
    let of_reach = |reach| last_resorts.iter().filter(|proposal| proposal.reach == reach).cloned().collect();
    search.try_all(first)?;
    search.unless_mended(|search| search.combine(parts))?;
    for reach in [Reach::General, Reach::Word] {
        search.unless_mended(|search| search.try_all(of_reach(reach)))?;
        search.unless_mended(|search| search.narrow(reach))?;
    }
    search.unless_mended(Search::prefer)?;
    search.unless_mended(|search| search.combine(parts))?;
    if aim == Aim::Mend {
        search.unless_mended(|search| search.try_all(of_reach(Reach::Wording)))?;
    }
    search.ranked()
}

fn rank(found: &Found) -> (usize, Reach, Reverse<usize>) {
    (found.repair.broken.len(), found.repair.reach, Reverse(found.repair.mended.len()))
}

impl Search<'_, '_> {
    fn proposals(&self) -> Vec<Proposal> {
        let (bundle, pieces) = (self.workshop.bundle(), layout::pieces(&self.run.probe.passes));
        let vocabulary = Vocabulary::new(self.workshop);
        let case = Case {
            bundle: &bundle,
            run: &self.run,
            goal: self.goal,
            pieces: &pieces,
            vocabulary: &vocabulary,
        };
        let mut of_entries = Proposals { all: Vec::new(), kind: ErrorKind::Letters, heaviest: 1.0 };
        entries::propose(&case, &mut of_entries);
        let mut proposals = of_entries.all;
        for problem in blame::errors(&self.run, self.goal) {
            let suspects = blame::suspects(&bundle, &self.run, &problem, Some(&self.evidence));
            // An error whose suspects the examples clear is likely to be the effect of another.
            let trust = suspects.first().map_or(1.0, |first| first.weight.powf(0.25));
            proposals.extend(
                case.propose(&problem, &suspects)
                    .into_iter()
                    .map(|own| Proposal { promise: own.promise * trust, ..own }),
            );
        }
        proposals
    }

    fn best(&self) -> Option<&Found> {
        self.found.iter().filter(|found| found.repair.broken.is_empty()).min_by_key(|found| rank(found))
    }

    fn unless_mended(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        if self.best().is_some() { Ok(()) } else { work(self) }
    }

    /// Once there is a repair, only a proposal of like promise is tried: one that says more, or one that may mend
    /// more of the failing examples. The rest of like promise are kept to fill the list.
    fn try_all(&mut self, mut proposals: Vec<Proposal>) -> Result<(), Error> {
        proposals.sort_by(|a, b| b.promise.total_cmp(&a.promise));
        let mut further = 0;
        for proposal in proposals {
            // Wordings are few and quick, and there should be an answer.
            if self.budget.is_spent() && proposal.reach != Reach::Wording || further == MOST_FURTHER {
                break;
            }
            if !self.tried.insert(proposal.edit.clone()) {
                continue;
            }
            if let Some(Found { repair, proposal: Some(best), .. }) = self.best() {
                let failing =
                    proposal.source.as_ref().map_or(0, |source| self.evidence.passing_and_failing(source)[1]);
                let is_unfinished = repair.mended.len() < failing;
                if proposal.promise < best.promise * LIKE_PROMISE {
                    break;
                } else if proposal.reach >= repair.reach && !is_unfinished {
                    self.spare.push(proposal);
                    continue;
                }
                further += 1;
            }
            self.try_one(proposal)?;
        }
        Ok(())
    }

    fn result_of(&mut self, change: &Change) -> Option<(Build, Output)> {
        self.budget.tries += 1;
        let build = self.workshop.build(change).ok()?;
        let output =
            self.sentence.run(&build.with_steps(steps(&self.run.probe.passes).count()).ok()?).ok()?;
        Some((build, output))
    }

    fn try_one(&mut self, proposal: Proposal) -> Result<(), Error> {
        let change = proposal.edit.change(self.workshop)?;
        let Some((build, output)) = self.result_of(&change) else { return Ok(()) };
        let (distance, before) = (self.goal.distance(&output), self.goal.distance(&self.run.output));
        if distance == 0 || self.aim == Aim::Improve && distance < before {
            let Proposal { mut title, kind, reach, .. } = proposal.clone();
            title.extend(
                self.workshop
                    .sharing(&change)
                    .map(|codes| format!(", whose file serves {}", codes.join(" and "))),
            );
            let repair = Repair {
                title,
                errors: vec![kind],
                reach,
                change,
                output,
                broken: Vec::new(),
                mended: Vec::new(),
            };
            self.keep(Found { repair, proposal: Some(proposal), build })?;
        } else if distance < before {
            self.partial.push((distance, proposal));
        }
        Ok(())
    }

    fn keep(&mut self, mut found: Found) -> Result<(), Error> {
        let counts_own = !self.goal.is_met(&found.repair.output);
        found.note(&self.workshop.compare(&found.build, self.sentence, counts_own, Stop::AtFirstBroken)?);
        self.found.push(found);
        Ok(())
    }

    fn narrow(&mut self, reach: Reach) -> Result<(), Error> {
        let wide = self.found.iter().filter_map(|found| found.proposal.as_ref());
        let wide = wide.filter(|proposal| proposal.revision.is_some()).take(MOST_NARROWED);
        let narrowed = wide.flat_map(|proposal| narrowing::narrowed(&self.run, proposal));
        self.try_all(narrowed.filter(|proposal| proposal.reach == reach).collect())
    }

    /// The grammar may have a path to the goal, which a D-rule can make the default.
    fn prefer(&mut self) -> Result<(), Error> {
        let deadline = self.budget.started.checked_add(self.budget.effort.time);
        let preference = (!self.budget.is_spent())
            .then(|| learn::reach(self.workshop, self.sentence, self.goal, None, deadline));
        let Some(learn::Preference { rules, change, is_lexical, .. }) = preference.transpose()?.flatten()
        else {
            return Ok(());
        };
        let Some((build, output)) = self.result_of(&change) else { return Ok(()) };
        let errors =
            blame::errors(&self.run, self.goal).iter().filter_map(blame::Problem::kind).take(1).collect();
        let (title, reach) = (
            format!("add the D-rule {}", rules.join(" ")),
            if is_lexical { Reach::Word } else { Reach::General },
        );
        let repair = Repair { title, errors, reach, change, output, broken: Vec::new(), mended: Vec::new() };
        self.keep(Found { repair, proposal: None, build })
    }

    /// Makes the best change that mends a part and breaks nothing, and searches on from there.
    fn combine(&mut self, parts: usize) -> Result<(), Error> {
        let mut partial = std::mem::take(&mut self.partial);
        partial.sort_by_key(|(distance, proposal)| (*distance, proposal.reach));
        for (_, proposal) in partial.into_iter().take(if parts > 1 { MOST_NARROWED } else { 0 }) {
            let first = proposal.edit.change(self.workshop)?;
            let Some((build, _)) = self.result_of(&first).filter(|_| !self.budget.is_spent()) else {
                continue;
            };
            if self
                .workshop
                .compare(&build, self.sentence, false, Stop::AtFirstBroken)?
                .broken()
                .next()
                .is_some()
            {
                continue;
            }
            let Self { workshop, sentence, goal, aim, budget, .. } = self;
            let wanted = std::mem::replace(&mut budget.effort.repairs, 1);
            let rest = workshop.tentatively(|workshop| {
                workshop
                    .adopt(&first)
                    .and_then(|()| within(workshop, sentence, goal, *aim, budget, parts - 1))
            });
            budget.effort.repairs = wanted;
            let Some(mut repair) = rest?.into_iter().next() else { return Ok(()) };
            repair.title = format!("{}; then {}", proposal.title, repair.title);
            (repair.reach, repair.change) = (repair.reach.max(proposal.reach), first.then(repair.change));
            repair.errors.insert(0, proposal.kind);
            let build = self.workshop.build(&repair.change)?;
            return self.keep(Found { repair, proposal: None, build });
        }
        Ok(())
    }

    /// The order is the same however many are wanted. Only a few are run on the examples to their end.
    fn ranked(mut self) -> Result<Vec<Repair>, Error> {
        const MOST_SPARE: usize = 6;
        const MOST_COUNTED: usize = 5;
        let (wanted, settled) = (self.budget.effort.repairs.max(1), usize::from(self.best().is_some()));
        self.found.sort_by_key(rank);
        if wanted > settled {
            // With few examples, the user alone knows whether the word is an exception.
            let best = self
                .best()
                .and_then(|found| found.proposal.as_ref())
                .filter(|best| best.kind == ErrorKind::Letters && self.aim == Aim::Mend);
            let exceptions = best.into_iter().flat_map(|proposal| narrowing::narrowed(&self.run, proposal));
            let exceptions: Vec<_> =
                exceptions.filter(|proposal| proposal.reach == Reach::Word).take(2).collect();
            self.spare.splice(..0, exceptions);
            for proposal in std::mem::take(&mut self.spare).into_iter().take(MOST_SPARE) {
                if !self.budget.is_spent() {
                    self.try_one(proposal)?;
                }
            }
            self.found[settled..].sort_by_key(rank);
            let harmless = self.found.partition_point(|found| found.repair.broken.is_empty());
            self.found.truncate(harmless + if self.aim == Aim::Mend { MOST_COUNTED } else { 0 });
            for found in &mut self.found[harmless..] {
                found.note(&self.workshop.compare(&found.build, self.sentence, false, Stop::AtEnd)?);
            }
            self.found[harmless..].sort_by_key(rank);
        }
        self.found.truncate(wanted);
        Ok(self.found.into_iter().map(|found| found.repair).collect())
    }
}

impl Found {
    fn note(&mut self, trial: &Trial) {
        self.repair.broken = trial.broken().cloned().collect();
        self.repair.mended = trial.mended().cloned().collect();
    }
}
