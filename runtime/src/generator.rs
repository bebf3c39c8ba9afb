//! Graphs to text: choose the words, rewrite, read off the list.

use crate::format::metadata::Role;
use crate::machine::{Kept, Machine};
use crate::probe::Probe;
use crate::synset_numbers::SynsetNumbers;
use crate::trace::Event;
use crate::unl::Graph;
use crate::{Error, Language, Limits, Shortfall, Wording, error::Fault};

/// Turns graphs into text, on one thread.
pub struct Generator<'b> {
    machine: Machine<'b>,
    numbers: SynsetNumbers<'b>,
}

impl<'b> Generator<'b> {
    pub(crate) fn new(language: &'b Language, limits: Limits) -> Result<Self, Error> {
        Ok(Self {
            machine: Machine::new(language, Role::Generation, limits)?,
            numbers: SynsetNumbers::new(language),
        })
    }

    /// Words one graph, read from a document or made by [`Graph::to_unl`].
    pub fn generate(&mut self, graph: &Graph) -> Result<Wording, Error> {
        self.word(&*self.numbers.named(graph)?, None)
    }

    /// Words one graph, and appends every step to `events`, even if it then fails.
    pub fn generate_traced(&mut self, graph: &Graph, events: &mut Vec<Event>) -> Result<Wording, Error> {
        self.word(&*self.numbers.named(graph)?, Some(events))
    }

    /// Words one graph as the probe directs, and fills it in, even if the graph then fails.
    #[doc(hidden)]
    pub fn generate_probed(&mut self, graph: &Graph, probe: &mut Probe) -> Result<Wording, Error> {
        self.word_probed(&*self.numbers.named(graph)?, probe)
    }

    pub(crate) fn word_analysis_probed(
        &mut self,
        graph: &Graph,
        probe: &mut Probe,
    ) -> Result<Wording, Error> {
        self.word_probed(&self.numbers.named(graph)?.to_unl(), probe)
    }

    fn word_probed(&mut self, graph: &Graph, probe: &mut Probe) -> Result<Wording, Error> {
        self.machine.attach(probe);
        let result = self.run(graph).map_err(|fault| self.machine.explain(fault));
        self.machine.detach(probe);
        result.inspect(|wording| probe.note_result(|| wording.text.clone()))
    }

    /// Words the state that analysis left, which still tells a numeral from a synset's number.
    pub(crate) fn word_analysis(
        &mut self,
        graph: &Graph,
        events: Option<&mut Vec<Event>>,
    ) -> Result<Wording, Error> {
        self.word(&self.numbers.named(graph)?.to_unl(), events)
    }

    fn word(&mut self, graph: &Graph, events: Option<&mut Vec<Event>>) -> Result<Wording, Error> {
        self.machine.events = events.is_some().then(Vec::new);
        let result = self.run(graph).map_err(|fault| self.machine.explain(fault));
        if let Some(events) = events {
            events.extend(self.machine.events.take().into_iter().flatten());
        }
        result
    }

    /// The state in which the rules left the latest graph that was worded without an error.
    #[doc(hidden)]
    pub fn final_state(&self) -> Graph {
        self.machine.graph(Kept::All)
    }

    fn run(&mut self, graph: &Graph) -> Result<Wording, Fault> {
        let mut shortfalls = self.machine.load_graph(graph)?;
        self.machine.rewrite()?;
        self.machine.inflect_the_rest()?;
        let labels = self.machine.labels_left();
        if !labels.is_empty() {
            shortfalls.push(Shortfall::RelationsLeft(labels));
        }
        Ok(Wording { text: self.machine.text()?, shortfalls })
    }
}
