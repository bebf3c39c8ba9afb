//! Text to graphs: normalise, choose the words, rewrite.

use crate::format::metadata::Role;
use crate::machine::Machine;
use crate::normalize::{Normalizer, Sentence};
use crate::trace::Event;
use crate::{Analysis, Error, Language, Limits, Shortfall, error::Fault};

/// Turns text into graphs, on one thread.
pub struct Analyzer<'b> {
    normalizer: Normalizer<'b>,
    machine: Machine<'b>,
}

impl<'b> Analyzer<'b> {
    pub(crate) fn new(language: &'b Language, limits: Limits) -> Result<Self, Error> {
        Ok(Self {
            normalizer: Normalizer::new(language, limits)?,
            machine: Machine::new(language, Role::Analysis, limits)?,
        })
    }

    /// Analyses one line. It gives one graph, or several where N-rules cut the line into sentences.
    pub fn analyze(&mut self, line: &str) -> Result<Vec<Analysis>, Error> {
        let sentences = self.normalizer.normalize(&unlc_text::compose(line), &mut self.machine.events)?;
        sentences
            .into_iter()
            .map(|sentence| self.sentence(sentence).map_err(|fault| self.machine.explain(fault)))
            .collect()
    }

    /// Analyses one line, and appends every step to `events`, even if it then fails.
    pub fn analyze_traced(&mut self, line: &str, events: &mut Vec<Event>) -> Result<Vec<Analysis>, Error> {
        self.machine.events = Some(Vec::new());
        let result = self.analyze(line);
        events.extend(self.machine.events.take().into_iter().flatten());
        result
    }

    fn sentence(&mut self, sentence: Sentence) -> Result<Analysis, Fault> {
        let mut shortfalls = self.machine.load_sentence(&sentence)?;
        self.machine.rewrite()?;
        let graph = self.machine.graph();
        let pieces = graph.pieces();
        if pieces > 1 {
            shortfalls.push(Shortfall::Pieces(pieces));
        }
        Ok(Analysis { text: sentence.text, graph, shortfalls, follows_blank: sentence.follows_blank })
    }
}
