//! Graphs to text: choose the words, rewrite, read off the list.

use crate::format::metadata::Role;
use crate::machine::Machine;
use crate::trace::Event;
use crate::unl::Graph;
use crate::{Error, Language, Limits, Shortfall, Wording, error::Fault};

/// Turns graphs into text, on one thread.
pub struct Generator<'b> {
    machine: Machine<'b>,
}

impl<'b> Generator<'b> {
    pub(crate) fn new(language: &'b Language, limits: Limits) -> Result<Self, Error> {
        Ok(Self { machine: Machine::new(language, Role::Generation, limits)? })
    }

    /// Words one graph, read from a document or made by [`Graph::to_unl`].
    pub fn generate(&mut self, graph: &Graph) -> Result<Wording, Error> {
        self.run(graph).map_err(|fault| self.machine.explain(fault))
    }

    /// Words one graph, and appends every step to `events`, even if it then fails.
    pub fn generate_traced(&mut self, graph: &Graph, events: &mut Vec<Event>) -> Result<Wording, Error> {
        self.machine.events = Some(Vec::new());
        let result = self.generate(graph);
        events.extend(self.machine.events.take().into_iter().flatten());
        result
    }

    /// The state in which the rules left the latest graph that was worded without an error.
    #[doc(hidden)]
    pub fn final_state(&self) -> Graph {
        self.machine.graph()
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
