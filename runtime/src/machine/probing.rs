//! Fills in a [`Probe`]. Nothing here runs without one.

mod firings;
mod forks;

use std::sync::Arc;

use super::Machine;
use super::lexicon::EntryId;
use super::state::{FIRST_WORD, NodeId, ROOT};
use crate::error::Fault;
use crate::format::metadata::Role;
use crate::probe::{self, Note, Pass, Probe, State, Step, StepKind, TOP};

/// What one node or relation of a recorded state counts as, in units of work. It bounds the record's memory.
const ELEMENT_WORK: usize = 32;

/// A node's number in traces and probes.
pub(super) fn numbered(id: NodeId) -> probe::NodeId {
    (id + 1).saturating_sub(FIRST_WORD)
}

impl Machine<'_> {
    /// Lends the probe to the machine, until [`Self::detach`].
    pub fn attach(&mut self, probe: &mut Probe) {
        self.events = probe.is_detailed.then(Vec::new);
        self.probe = Some(Box::new(std::mem::take(probe)));
    }

    pub fn detach(&mut self, probe: &mut Probe) {
        self.events = None;
        *probe = self.probe.take().map_or_else(Probe::default, |lent| *lent);
    }

    pub(super) fn is_detailed(&self) -> bool {
        self.probe.as_ref().is_some_and(|probe| probe.is_detailed)
    }

    pub(super) fn pass(&mut self) -> Option<&mut Pass> {
        self.probe.as_mut()?.passes.last_mut()
    }

    #[cold]
    pub(super) fn begin_pass(&mut self) {
        let (is_analysis, language) = (self.grammar.role == Role::Analysis, self.language.code().to_owned());
        if let Some(probe) = &mut self.probe {
            probe.passes.push(Pass { is_analysis, language, ..Pass::default() });
            probe.notes.clear();
            probe.judges.clear();
        }
    }

    /// Notes where the nodes go in the UNL graph, from their places in the exported one.
    pub fn end_analysis(&mut self, graph: &crate::unl::Graph) {
        let (unl, places) = graph.to_unl_placed();
        let nodes = self.survey.nodes.iter().zip(places);
        let places = nodes.filter_map(|(&id, place)| Some((numbered(id), place?))).collect();
        if let Some(pass) = self.pass() {
            pass.places = places;
        }
        self.probe.iter_mut().for_each(|probe| probe.note_result(|| unl.to_string()));
    }

    /// The note is not built unless there is a probe.
    #[inline]
    pub(super) fn note(&mut self, note: impl FnOnce(&Self) -> Option<Note>) {
        if self.probe.is_some() {
            let note = note(self);
            if let Some(probe) = &mut self.probe {
                probe.notes.extend(note);
            }
        }
    }

    #[inline]
    pub(super) fn note_entry(&mut self, id: Option<NodeId>, entry: Option<EntryId>) {
        self.note(|machine| {
            Some(Note::Entry { node: id.map(numbered), entry: machine.language.entry_origin(entry?)? })
        });
    }

    pub(super) fn note_judge(&mut self, judge: usize) {
        if let Some(probe) = &mut self.probe {
            let rule = self.language.rule_origin(self.grammar.role, self.grammar.judges[judge].rule.source);
            probe.judges.extend((!probe.judges.contains(&rule)).then_some(rule));
        }
    }

    /// Notes how the node's paradigm makes the form that its tags name.
    #[cold]
    pub(super) fn note_form(&mut self, id: NodeId) -> Result<(), Fault> {
        let Some(inflector) = &self.vocabulary.inflector else { return Ok(()) };
        let Some(query) = self.form_query(id) else { return Ok(()) };
        let form = inflector.morphology().derivation(&query, |step| self.language.operation_origin(step))?;
        drop(query);
        self.note(|_| Some(Note::Inflected { node: numbered(id), form: form? }));
        Ok(())
    }

    pub(super) fn forget_notes(&mut self) {
        self.probe.iter_mut().for_each(|probe| probe.notes.clear());
    }

    /// Closes a step, with all that was noted since the last one.
    #[cold]
    pub(super) fn note_step(&mut self, kind: StepKind, stage: &str, source: Option<u32>) {
        let state = if self.is_detailed() { self.snapshot(kind) } else { State::default() };
        let size: usize = state.0.iter().map(|node| 1 + node.list.len() + node.relations.len()).sum();
        let rule = source.map(|source| self.origin(source));
        let events = self.events.as_mut().map(std::mem::take).unwrap_or_default();
        let Some(probe) = &mut self.probe else { return };
        let (notes, judges) = (std::mem::take(&mut probe.notes), std::mem::take(&mut probe.judges));
        self.searcher.spend((size + notes.len()) * ELEMENT_WORK);
        let step = Step {
            kind,
            stage: stage.to_owned(),
            forks: probe.forks_met,
            rule,
            judges,
            notes,
            events,
            state,
        };
        if let Some(pass) = probe.passes.last_mut() {
            pass.steps.push(step);
        }
    }

    fn snapshot(&self, kind: StepKind) -> State {
        let last = self.probe.as_ref().and_then(|probe| probe.passes.last()?.steps.last());
        // The last inflection does not go through the journal.
        let is_touched =
            |id: NodeId| kind == StepKind::Inflect || self.state.saved().iter().any(|saved| saved.id == id);
        let mut ids = self.survey.nodes.clone();
        ids.push(ROOT);
        ids.sort_unstable();
        let node = |id: NodeId| match last.and_then(|step| step.state.shared(numbered(id))) {
            Some(old) if !is_touched(id) => Arc::clone(old),
            old => {
                let new = self.described(id);
                old.filter(|old| ***old == new).cloned().unwrap_or_else(|| Arc::new(new))
            }
        };
        State(ids.into_iter().map(node).collect())
    }

    pub(super) fn described(&self, id: NodeId) -> probe::Node {
        let node = self.state.node(id);
        let relations = node.relations.iter().map(|relation| probe::Relation {
            label: self.symbols.text(relation.label).to_owned(),
            arguments: self.state.arguments_of(relation).iter().copied().map(numbered).collect(),
        });
        probe::Node {
            id: if id == ROOT { TOP } else { numbered(id) },
            texts: node.text.map(|text| self.symbols.text(text).to_owned()),
            has_string: node.string_is_set,
            features: self.feature_texts(&node.features),
            list: node.words().iter().copied().map(numbered).collect(),
            relations: relations.collect(),
        }
    }
}
