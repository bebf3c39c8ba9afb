//! Analysis in one language followed by generation in another.

use crate::machine::Kept;
use crate::trace::Event;
use crate::{Analyzer, Error, Generator, Wording};

/// Translates text, on one thread.
pub struct Translator<'b> {
    analyzer: Analyzer<'b>,
    generator: Generator<'b>,
}

impl<'b> Translator<'b> {
    pub(crate) fn new(mut analyzer: Analyzer<'b>, generator: Generator<'b>) -> Self {
        analyzer.kept = Kept::ForGeneration;
        Self { analyzer, generator }
    }

    /// Names the domain that the text is about, as [`Analyzer::set_topic`] does.
    pub fn set_topic(&mut self, domain: Option<&str>) -> Result<(), Error> {
        self.analyzer.set_topic(domain)
    }

    /// Translates one line, which may hold several sentences.
    pub fn translate(&mut self, line: &str) -> Result<Wording, Error> {
        self.run(line, None)
    }

    /// Translates one line, and appends every step to `events`, even if it then fails.
    pub fn translate_traced(&mut self, line: &str, events: &mut Vec<Event>) -> Result<Wording, Error> {
        self.run(line, Some(events))
    }

    fn run(&mut self, line: &str, mut events: Option<&mut Vec<Event>>) -> Result<Wording, Error> {
        let analyses = match &mut events {
            Some(events) => self.analyzer.analyze_traced(line, events),
            None => self.analyzer.analyze(line),
        };
        let mut translation = Wording::default();
        for analysis in analyses? {
            let wording = self.generator.word_analysis(&analysis.graph, events.as_deref_mut())?;
            if analysis.follows_blank {
                translation.text.push(' ');
            }
            translation.text.push_str(&wording.text);
            translation.shortfalls.extend(analysis.shortfalls.into_iter().chain(wording.shortfalls));
        }
        Ok(translation)
    }
}
