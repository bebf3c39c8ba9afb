//! One step of rewriting under a probe, which may list every possible firing and take another than the first.

use crate::error::Fault;
use crate::machine::Machine;
use crate::machine::grammar::Stage;
use crate::machine::judge::Verdict;
use crate::machine::matcher::Wanted;
use crate::machine::rewrite::Contender;
use crate::probe::{Branch, Matter, fingerprint};

impl<'b> Machine<'b> {
    #[cold]
    pub(in crate::machine) fn probed_step(&mut self, stage: &'b Stage) -> Result<bool, Fault> {
        let has_fired = match self.probe.as_mut().and_then(|probe| probe.meet_fork()) {
            Some(wanted) => self.take_branch(stage, wanted)?,
            None => self.step(stage)?,
        };
        // The end of a stage is no fork.
        self.probe.iter_mut().for_each(|probe| probe.forks_met -= usize::from(!has_fired));
        Ok(has_fired)
    }

    fn take_branch(&mut self, stage: &'b Stage, wanted: usize) -> Result<bool, Fault> {
        let mut firings = self.firings(stage)?;
        let Some(default) = (0..firings.len()).min_by_key(|&at| firings[at].0.rank()) else {
            return Ok(false);
        };
        firings[..=default].rotate_right(1);
        let (mut contenders, branches): (Vec<_>, Vec<_>) = firings.into_iter().unzip();
        let taken = self.probe.as_mut().map_or(0, |probe| probe.pass_fork(Matter::Firing, branches, wanted));
        self.fire(stage, contenders.swap_remove(taken)).map(|()| true)
    }

    /// Every firing that changes something and that no D-rule forbids, in the usual order.
    fn firings(&mut self, stage: &'b Stage) -> Result<Vec<(Contender<'b>, Branch)>, Fault> {
        let (mut firings, mut from) = (Vec::<(Contender<'b>, Branch)>::new(), stage.rewrites.start);
        while let Some(at) = self.agenda.next(from).filter(|&at| at < stage.rewrites.end) {
            from = at + 1;
            if !self.has_needs(at) {
                continue;
            }
            let rewrite = &self.grammar.rewrites[at];
            self.find(&rewrite.rule, Wanted::All);
            if self.registers.matches.is_empty() {
                self.agenda.sleep(&self.grammar.triggers, at);
            }
            for registers in self.registers.matches.clone().chunks(rewrite.rule.registers as usize) {
                self.searcher.check()?;
                self.registers.values[..registers.len()].copy_from_slice(registers);
                let words = self.bound_words(&rewrite.rule.pattern).into_iter();
                let mut parts: Vec<_> = words.map(|(register, _)| self.name(self.id(register))).collect();
                parts.dedup();
                match self.attempt(stage, rewrite) {
                    Ok(Some(Verdict::Allowed { favour })) => {
                        let branch = Branch {
                            source: Some(self.origin(rewrite.rule.source)),
                            parts: parts.into_iter().map(|name| name.text).collect(),
                            state: fingerprint((self.survey.fingerprint, &stage.name)),
                        };
                        let contender = Contender { rewrite, registers: registers.to_vec(), favour };
                        let twin =
                            firings.iter_mut().rev().take_while(|known| known.1.source == branch.source);
                        match twin.into_iter().find(|known| known.1.state == branch.state) {
                            Some(known) if contender.rank() < known.0.rank() => known.0 = contender,
                            Some(_) => {}
                            None => firings.push((contender, branch)),
                        }
                    }
                    Ok(Some(Verdict::Forbidden { by })) if firings.is_empty() => {
                        self.record_ban(by, Some(rewrite.rule.source))
                    }
                    Ok(_) => {}
                    // A plain run would have failed only on a firing that it tried.
                    Err(fault) if firings.is_empty() || stage.is_contested => {
                        self.fired.push(rewrite.rule.source);
                        return Err(fault);
                    }
                    Err(_) => {
                        self.state.undo();
                        self.walk()?;
                        continue;
                    }
                }
                self.retract()?;
            }
        }
        self.searcher.check().map(|()| firings)
    }
}
