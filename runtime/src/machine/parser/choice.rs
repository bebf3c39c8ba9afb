//! Takes trees from a full chart, as the D-rules on relations allow.

use std::cmp::Reverse;

use super::{Parser, Setting};
use crate::chart::{Derivation, Derivations};
use crate::machine::Machine;
use crate::tree::Tree;
use crate::{Limit, Shortfall, error::Fault};

/// How many trees the D-rules get to see.
const MOST_JUDGED: usize = 100;
/// What one constituent of a tree that is read off counts as, in units of work.
const CONSTITUENT_WORK: u64 = 500;

impl<'b> Parser<'b> {
    /// The heaviest tree that is not forbidden and, among those of its weight, the most preferred.
    pub(super) fn best(
        &mut self,
        machine: &mut Machine<'b>,
        text: &str,
    ) -> Result<(Derivation, Option<Shortfall>), Fault> {
        let Self { setting, leaves, states, chart, .. } = self;
        let mut derivations = Derivations::new(chart, &setting.productions, states, leaves);
        let Some(first) = derivations.next() else {
            let fragments = derivations.fragments();
            let count = fragments.iter().filter(|constituent| constituent.parent.is_none()).count();
            return Ok((fragments, Some(Shortfall::Fragments(count))));
        };
        if machine.grammar.tree_judges.is_empty() {
            return Ok((first, None));
        }
        let (mut next, mut chosen) = (Some(first.clone()), None);
        for _ in 0..MOST_JUDGED {
            let (Some(derivation), weight) = (next, derivations.last_weight()) else { break };
            if chosen.as_ref().is_some_and(|(_, heaviest, _)| weight < *heaviest) {
                break;
            }
            match setting.verdict(machine, text, &derivation)? {
                Some(favours) if favours.is_empty() => return Ok((derivation, None)),
                Some(favours) if chosen.as_ref().is_none_or(|(best, ..)| favours < *best) => {
                    chosen = Some((favours, weight, derivation))
                }
                _ => {}
            }
            next = derivations.next();
            machine.searcher.spend(derivations.take_effort() as usize);
        }
        let Some((favours, _, derivation)) = chosen else {
            return Ok((first, Some(Shortfall::AllForbidden)));
        };
        machine.record_preferences(&machine.grammar.tree_judges, &favours);
        Ok((derivation, None))
    }

    /// The best tree and its distinct runners-up, unless finding them passes the limit `work`.
    pub(super) fn read_off(
        &mut self,
        machine: &mut Machine<'b>,
        text: &str,
        best: &Derivation,
        count: usize,
    ) -> Result<Option<Vec<Tree>>, Fault> {
        if best.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let Self { setting, leaves, states, chart, .. } = self;
        let (mut trees, mut work, mut forbidden) = (vec![setting.tree(machine, text, best)?], 0, 0);
        let mut derivations = Derivations::new(chart, &setting.productions, states, leaves);
        while let Some(derivation) =
            (trees.len() < count && forbidden < MOST_JUDGED).then(|| derivations.next()).flatten()
        {
            work +=
                derivations.take_effort() + derivation.len() as u64 * CONSTITUENT_WORK + trees.len() as u64;
            if work > machine.limits.get(Limit::Work) {
                return Ok(None);
            }
            if !machine.grammar.tree_judges.is_empty()
                && setting.verdict(machine, text, &derivation)?.is_none()
            {
                forbidden += 1;
                continue;
            }
            // The best comes up again, and two optional children can each be the one that is present.
            let tree = setting.tree(machine, text, &derivation)?;
            trees.extend((!trees.contains(&tree)).then_some(tree));
        }
        Ok(Some(trees))
    }
}

impl<'b> Setting<'b> {
    /// How often each preferring D-rule matches the dependencies, unless another forbids them.
    pub(super) fn verdict(
        &self,
        machine: &mut Machine<'b>,
        text: &str,
        derivation: &Derivation,
    ) -> Result<Option<Vec<Reverse<usize>>>, Fault> {
        let events = machine.events.take();
        let loaded = self.load(machine, text, derivation);
        machine.events = events;
        loaded?;
        machine.walk()?;
        let (forbidden, favours) = machine.count_matches(&machine.grammar.tree_judges)?;
        Ok((forbidden == 0).then_some(favours))
    }
}
