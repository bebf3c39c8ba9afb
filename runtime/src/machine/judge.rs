//! D-rules during rewriting. They judge only the matches that a firing creates.

use std::cmp::Reverse;

use super::grammar::Stage;
use super::matcher::Wanted;
use super::{Machine, scramble};
use crate::error::Fault;
use crate::trace::Event;

/// D-rules are named by their place in the grammar's `judges`, which is also their rank.
pub enum Verdict {
    Forbidden { by: usize },
    Allowed { favour: Option<usize> },
}

/// Fingerprints of the D-rules' matches, sorted.
#[derive(Default)]
pub struct Standing {
    accepted: Vec<u64>,
    trial: Vec<u64>,
}

impl Standing {
    pub fn accept(&mut self) {
        std::mem::swap(&mut self.accepted, &mut self.trial);
    }
}

impl Machine<'_> {
    /// Takes the matches in the present state as given.
    pub(super) fn note_standing_matches(&mut self, stage: &Stage) -> Result<(), Fault> {
        self.standing.trial.clear();
        for &judge in &stage.judges {
            self.collect_matches(judge)?;
        }
        self.standing.trial.sort_unstable();
        self.standing.accept();
        Ok(())
    }

    #[inline]
    pub(super) fn judge(&mut self, stage: &Stage) -> Result<Verdict, Fault> {
        let mut favour = None;
        self.standing.trial.clear();
        for &judge in &stage.judges {
            let first = self.standing.trial.len();
            self.collect_matches(judge)?;
            if self.standing.trial[first..]
                .iter()
                .any(|found| self.standing.accepted.binary_search(found).is_err())
            {
                if self.grammar.judges[judge].forbids() {
                    return Ok(Verdict::Forbidden { by: judge });
                }
                favour.get_or_insert(judge);
            }
        }
        self.standing.trial.sort_unstable();
        Ok(Verdict::Allowed { favour })
    }

    fn collect_matches(&mut self, at: usize) -> Result<(), Fault> {
        let judge = &self.grammar.judges[at];
        if judge.needs.iter().all(|&condition| self.agenda.may_be_met(condition)) {
            self.find(&judge.rule, Wanted::All);
            for registers in self.registers.matches.chunks(judge.rule.registers as usize) {
                let bound = judge.bound.iter().map(|&register| u64::from(registers[register as usize]));
                self.standing
                    .trial
                    .push(bound.fold(scramble(at as u64), |hash, value| scramble(hash ^ value)));
            }
        }
        self.searcher.check()
    }

    /// The matches of those D-rules that forbid, all together, and of each of the others.
    pub(super) fn count_matches(&mut self, judges: &[usize]) -> Result<(usize, Vec<Reverse<usize>>), Fault> {
        let (mut forbidden, mut favours) = (0, Vec::new());
        for &at in judges {
            let judge = &self.grammar.judges[at];
            self.find(&judge.rule, Wanted::All);
            let count = self.registers.matches.len() / judge.rule.registers as usize;
            if !judge.forbids() {
                favours.push(Reverse(count));
            } else if count > 0 {
                forbidden += count;
                self.record_ban(at, None);
            }
        }
        self.searcher.check().map(|()| (forbidden, favours))
    }

    /// Traces those of the preferring D-rules that `count_matches` found to match.
    pub(super) fn record_preferences(&mut self, judges: &[usize], favours: &[Reverse<usize>]) {
        let preferring = judges.iter().filter(|&&judge| !self.grammar.judges[judge].forbids());
        preferring
            .zip(favours)
            .filter(|(_, count)| count.0 > 0)
            .for_each(|(&judge, _)| self.record_preference(judge));
    }

    /// Traces a D-rule's ban, unless it was traced since the sentence last moved on.
    pub(super) fn record_ban(&mut self, judge: usize, firing: Option<u32>) {
        self.note_judge(judge);
        let Some(events) = &self.events else { return };
        let (rule, firing) =
            (self.origin(self.grammar.judges[judge].rule.source), firing.map(|rule| self.origin(rule)));
        let mut bans = events.iter().rev().map_while(|event| match event {
            Event::Forbid { rule, firing } => Some((rule, firing)),
            _ => None,
        });
        if !bans.any(|ban| ban == (&rule, &firing)) {
            self.record(|_| Event::Forbid { rule, firing });
        }
    }
}
