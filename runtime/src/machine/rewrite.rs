//! The main loop: fire the first rule that changes something, and start again.

use super::Machine;
use super::classes::{Class, NO_CLASS};
use super::grammar::Stage;
use super::judge::Verdict;
use super::lazy_actions::Rewrite;
use super::matcher::Wanted;
use super::state::{FIRST_EDGE_NODE, FIRST_WORD, NIL, NodeId, ROOT, is_edge};
use super::steps::Step;
use super::symbols::Symbol;
use super::triggers::Happening;
use crate::probe::StepKind;
use crate::trace::Event;
use crate::{Limit, error::Fault};

/// A possible firing, where all of them compete.
pub(super) struct Contender<'b> {
    pub rewrite: &'b Rewrite,
    pub registers: Vec<u32>,
    /// The rank of the D-rule that prefers it.
    pub favour: Option<usize>,
}

impl Contender<'_> {
    /// Less is better.
    pub fn rank(&self) -> usize {
        self.favour.unwrap_or(usize::MAX)
    }
}

impl<'b> Machine<'b> {
    /// Runs each stage until none of its rules applies.
    pub fn rewrite(&mut self) -> Result<(), Fault> {
        self.first_nodes = self.state.count();
        self.walk()?;
        if self.probe.is_some() {
            self.note_step(StepKind::Load, "", None);
        }
        if !self.grammar.stages.is_empty() {
            self.announce_all();
        }
        for stage in &self.grammar.stages {
            self.note_standing_matches(stage)?;
            // Brent's method: a state that returns is met again within twice the cycle's length.
            let (first_step, mut checkpoint) =
                (self.fired.len(), (self.survey.fingerprint, self.fired.len()));
            while if self.probe.is_some() { self.probed_step(stage)? } else { self.step(stage)? } {
                let steps = self.fired.len();
                if self.survey.fingerprint == checkpoint.0 {
                    return Err(Fault::Loop((steps - checkpoint.1) as u32));
                }
                if (steps - first_step).is_power_of_two() {
                    checkpoint = (self.survey.fingerprint, steps);
                }
                self.limits.check(Limit::Steps, steps)?;
            }
            stage.steps.iter().try_for_each(|step| self.run_step(stage, step))?;
        }
        self.kinds.check()?;
        self.searcher.check()
    }

    fn run_step(&mut self, stage: &Stage, step: &Step) -> Result<(), Fault> {
        let before = self.survey.fingerprint;
        self.begin_firing();
        self.perform(step)?;
        self.settle()?;
        if self.survey.fingerprint != before {
            self.commit(step.source);
        }
        if self.probe.is_some() {
            self.note_step(step.kind(), &stage.name, Some(step.source));
        }
        Ok(())
    }

    fn begin_firing(&mut self) {
        self.state.begin_firing();
        if self.events.is_some() {
            self.were_alive.clone_from(&self.survey.nodes);
        }
    }

    /// Tells the agenda of everything in a freshly loaded graph.
    fn announce_all(&mut self) {
        let triggers = &self.grammar.triggers;
        let nodes = (FIRST_EDGE_NODE..FIRST_WORD).chain(self.survey.nodes.iter().copied());
        let classes = nodes.map(|id| self.state.node(id).class).chain(self.survey.labels.iter().copied());
        self.agenda.begin_graph(triggers, &self.classes, classes);
        for happening in [Happening::Structure, Happening::Text, Happening::Anything] {
            self.agenda.happened(triggers, happening);
        }
    }

    /// A probe is a second caller, which must not cost the first its inlining.
    #[inline(always)]
    pub(super) fn step(&mut self, stage: &'b Stage) -> Result<bool, Fault> {
        let mut best: Option<Contender<'b>> = None;
        let mut from = stage.rewrites.start;
        while let Some(at) = self.agenda.next(from).filter(|&at| at < stage.rewrites.end) {
            from = at + 1;
            if !self.has_needs(at) {
                continue;
            }
            let rewrite = &self.grammar.rewrites[at];
            self.find(&rewrite.rule, Wanted::First);
            self.searcher.check()?;
            if self.registers.matches.is_empty() {
                self.agenda.sleep(&self.grammar.triggers, at);
            } else if self.try_matches(stage, rewrite, &mut best)? {
                return Ok(true);
            }
        }
        best.map_or(Ok(false), |best| self.fire(stage, best).map(|()| true))
    }

    pub(super) fn fire(&mut self, stage: &Stage, winner: Contender<'b>) -> Result<(), Fault> {
        let Contender { rewrite, registers, favour } = winner;
        if let Some(judge) = favour {
            self.record_preference(judge);
        }
        self.registers.values[..registers.len()].copy_from_slice(&registers);
        self.attempt(stage, rewrite)?;
        self.commit_firing(stage, rewrite);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn has_needs(&mut self, rule: usize) -> bool {
        let Self { agenda, grammar, classes, state, survey, .. } = self;
        agenda.has_needs(&grammar.triggers, rule, |condition, is_label, witness| {
            let meets = |&id: &NodeId| classes.meets(state.node(id).class, condition);
            if is_label {
                if survey.labels.iter().any(|&label| classes.meets(label, condition)) { ROOT } else { NIL }
            } else if witness >= FIRST_EDGE_NODE && survey.is_alive(witness) && meets(&witness) {
                witness
            } else {
                survey.nodes.iter().copied().chain(FIRST_EDGE_NODE..FIRST_WORD).find(meets).unwrap_or(NIL)
            }
        })
    }

    /// Tries the match that was found, and the rule's other matches only if that one does not settle
    /// the step. Returns whether one fired.
    fn try_matches(
        &mut self,
        stage: &Stage,
        rewrite: &'b Rewrite,
        best: &mut Option<Contender<'b>>,
    ) -> Result<bool, Fault> {
        if self.try_match(stage, rewrite, best)? {
            return Ok(true);
        }
        self.find(&rewrite.rule, Wanted::All);
        let matches = std::mem::take(&mut self.registers.matches);
        let mut fired = false;
        for registers in matches.chunks(rewrite.rule.registers as usize).skip(1) {
            self.searcher.check()?;
            self.registers.values[..registers.len()].copy_from_slice(registers);
            fired = self.try_match(stage, rewrite, best)?;
            if fired {
                break;
            }
        }
        self.registers.matches = matches;
        Ok(fired)
    }

    fn try_match(
        &mut self,
        stage: &Stage,
        rewrite: &'b Rewrite,
        best: &mut Option<Contender<'b>>,
    ) -> Result<bool, Fault> {
        let registers =
            stage.is_contested.then(|| self.registers.values[..rewrite.rule.registers as usize].to_vec());
        let verdict = self.attempt(stage, rewrite).inspect_err(|_| self.fired.push(rewrite.rule.source))?;
        match (verdict, registers) {
            (Some(Verdict::Allowed { .. }), None) => {
                self.commit_firing(stage, rewrite);
                return Ok(true);
            }
            (Some(Verdict::Allowed { favour }), Some(registers)) => {
                let contender = Contender { rewrite, registers, favour };
                if best.as_ref().is_none_or(|best| contender.rank() < best.rank()) {
                    *best = Some(contender);
                }
            }
            (Some(Verdict::Forbidden { by }), _) => self.record_ban(by, Some(rewrite.rule.source)),
            (None, _) => {}
        }
        self.retract()?;
        Ok(false)
    }

    /// Fires the rule on the nodes in the registers. `None` means that it has no effect there.
    pub(super) fn attempt(&mut self, stage: &Stage, rewrite: &Rewrite) -> Result<Option<Verdict>, Fault> {
        let before = self.survey.fingerprint;
        let action = self.grammar.actions.of(rewrite)?;
        self.searcher.spend(action.len() * 8);
        self.begin_firing();
        if !self.act(action)? {
            self.state.undo();
            self.state.begin_firing();
            return Ok(None);
        }
        self.settle()?;
        if self.survey.fingerprint == before {
            return Ok(None);
        }
        self.judge(stage).map(Some)
    }

    /// Brings classes, survey and agenda up to date with a firing.
    fn settle(&mut self) -> Result<(), Fault> {
        let Self { state, classes, survey, agenda, grammar, limits, kinds, symbols, .. } = self;
        let mut has_new_text = !state.created().is_empty();
        for at in 0..state.saved().len() {
            let saved = &state.saved()[at];
            if saved.is_edited {
                let (id, class, hash, text) = (saved.id, saved.node.class, saved.node.hash, saved.node.text);
                let node = state.unjournaled(id);
                limits.check(Limit::Features, node.features.len())?;
                classes.classify(grammar, (kinds, symbols), node, false);
                has_new_text |= node.text != text;
                survey.rehash(id, hash, node.hash);
                if node.class != class {
                    agenda.reclassified(&grammar.triggers, classes, class, node.class);
                }
            }
        }
        let mut announced = NO_CLASS;
        for id in state.created() {
            let node = state.unjournaled(id);
            limits.check(Limit::Features, node.features.len())?;
            classes.classify(grammar, (kinds, symbols), node, false);
            if std::mem::replace(&mut announced, node.class) != node.class {
                agenda.reclassified(&grammar.triggers, classes, NO_CLASS, node.class);
            }
        }
        agenda.happened(&grammar.triggers, Happening::Anything);
        if has_new_text {
            agenda.happened(&grammar.triggers, Happening::Text);
        }
        if state.is_restructured {
            agenda.happened(&grammar.triggers, Happening::Structure);
            self.walk()?;
        }
        Ok(())
    }

    pub(super) fn retract(&mut self) -> Result<(), Fault> {
        for saved in self.state.saved().iter().filter(|saved| saved.is_edited && !self.state.is_restructured)
        {
            self.survey.rehash(saved.id, self.state.node(saved.id).hash, saved.node.hash);
        }
        self.state.undo();
        self.forget_notes();
        if self.state.is_restructured { self.walk() } else { Ok(()) }
    }

    #[inline]
    fn commit_firing(&mut self, stage: &Stage, rewrite: &Rewrite) {
        self.commit(rewrite.rule.source);
        if self.probe.is_some() {
            self.note_firing(&stage.name, rewrite);
        }
    }

    fn commit(&mut self, source: u32) {
        self.fired.push(source);
        self.standing.accept();
        self.record(|machine| Event::Rewrite { rule: machine.origin(source), changes: machine.changes() });
    }

    pub(super) fn walk(&mut self) -> Result<(), Fault> {
        let work = self.survey.walk(&self.state)?;
        self.searcher.spend(work * 2);
        Ok(())
    }

    pub(super) fn classify(&mut self, id: NodeId) {
        self.classes.classify(
            self.grammar,
            (&mut self.kinds, &self.symbols),
            self.state.unjournaled(id),
            is_edge(id),
        );
    }

    pub(super) fn label_class(&mut self, label: Symbol) -> Class {
        self.classes.of_label(self.grammar, &self.symbols, &mut self.searcher, label)
    }
}
