//! What is noted while an example runs.

use unlc_runtime::probe::Probe;
use unlc_runtime::trace::Event;
use unlc_runtime::tree::Parse;
use unlc_runtime::unl::Graph;
use unlc_runtime::{Analysis, Analyzer, Error, Generator, SchemeStep, Translator, Wording};

pub enum Recording<'a> {
    Nothing,
    /// Nothing either, and the lines of a translation have these analyses.
    Analysed(std::slice::Iter<'a, Vec<Analysis>>),
    /// The steps of numerals are recorded only where there is a list for them.
    Trace(Vec<Event>, Option<Vec<SchemeStep>>),
    /// The lines of source that were used.
    Sources(Box<Probe>),
}

impl Recording<'_> {
    pub(super) fn events(&self) -> &[Event] {
        if let Self::Trace(events, _) = self { events } else { &[] }
    }

    pub(super) fn schemes(&mut self) -> Option<&mut Vec<SchemeStep>> {
        if let Self::Trace(_, schemes) = self { schemes.as_mut() } else { None }
    }

    pub(super) fn analyze(
        &mut self,
        analyzer: &mut Analyzer<'_>,
        line: &str,
    ) -> Result<Vec<Analysis>, Error> {
        match self {
            Self::Nothing | Self::Analysed(_) => analyzer.analyze(line),
            Self::Trace(events, _) => analyzer.analyze_traced(line, events),
            Self::Sources(probe) => analyzer.analyze_probed(line, probe),
        }
    }

    pub(super) fn parse(&mut self, analyzer: &mut Analyzer<'_>, line: &str) -> Result<Vec<Parse>, Error> {
        match self {
            Self::Nothing | Self::Analysed(_) => analyzer.parse(line, 1),
            Self::Trace(events, _) => analyzer.parse_traced(line, 1, events),
            Self::Sources(probe) => {
                // Only analysis can be probed. What its T-rules then do is no part of the tree.
                let known = probe.passes.len();
                _ = analyzer.analyze_probed(line, probe);
                probe.passes[known..].iter_mut().for_each(|pass| pass.steps.truncate(1));
                analyzer.parse(line, 1)
            }
        }
    }

    pub(super) fn generate(
        &mut self,
        generator: &mut Generator<'_>,
        graph: &Graph,
    ) -> Result<Wording, Error> {
        match self {
            Self::Nothing | Self::Analysed(_) => generator.generate(graph),
            Self::Trace(events, _) => generator.generate_traced(graph, events),
            Self::Sources(probe) => generator.generate_probed(graph, probe),
        }
    }

    pub(super) fn translate(
        &mut self,
        translator: &mut Translator<'_>,
        line: &str,
    ) -> Result<Wording, Error> {
        match self {
            Self::Nothing => translator.translate(line),
            Self::Analysed(lines) => match lines.next() {
                Some(analyses) => translator.word_again(analyses),
                None => translator.translate(line),
            },
            Self::Trace(events, _) => translator.translate_traced(line, events),
            Self::Sources(probe) => translator.translate_probed(line, probe),
        }
    }
}
