//! Analysis in one language followed by generation in another.

use crate::machine::Kept;
use crate::probe::Probe;
use crate::trace::Event;
use crate::unl::Graph;
use crate::{Analysis, Analyzer, Error, Generator, Wording};

/// How many lines are analysed before they are worded.
const LINES_IN_TURN: usize = 256;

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
        let analyses = self.analyzer.analyze(line)?;
        self.word(&analyses, None)
    }

    /// Gives what [`translate`](Self::translate) would for each line. It is faster, because each
    /// language's tables stay in the processor's cache for many lines.
    pub fn translate_all(&mut self, lines: &[impl AsRef<str>]) -> Vec<Result<Wording, Error>> {
        let mut translations = Vec::with_capacity(lines.len());
        for lines in lines.chunks(LINES_IN_TURN) {
            let analysed: Vec<_> = lines.iter().map(|line| self.analyzer.analyze(line.as_ref())).collect();
            translations.extend(analysed.into_iter().map(|analyses| self.word(&analyses?, None)));
        }
        translations
    }

    /// Translates one line, and appends every step to `events`, even if it then fails.
    pub fn translate_traced(&mut self, line: &str, events: &mut Vec<Event>) -> Result<Wording, Error> {
        let analyses = self.analyzer.analyze_traced(line, events)?;
        self.word(&analyses, Some(events))
    }

    /// Translates one line as the probe directs, and fills it in, even if the line then fails. The analyses are
    /// kept for [`Self::word_again`].
    #[doc(hidden)]
    pub fn translate_probed(&mut self, line: &str, probe: &mut Probe) -> Result<Wording, Error> {
        let analyses = self.analyzer.analyze_probed(line, probe)?;
        let wording = joined(&analyses, |graph, offset| {
            let wording = self.generator.word_analysis_probed(graph, probe)?;
            probe.passes.last_mut().into_iter().for_each(|pass| pass.offset = offset);
            Ok(wording)
        });
        probe.analyses.push(analyses);
        wording
    }

    /// The second half of a translation whose first is known not to have changed.
    #[doc(hidden)]
    pub fn word_again(&mut self, analyses: &[Analysis]) -> Result<Wording, Error> {
        self.word(analyses, None)
    }

    fn word(&mut self, analyses: &[Analysis], mut events: Option<&mut Vec<Event>>) -> Result<Wording, Error> {
        joined(analyses, |graph, _| self.generator.word_analysis(graph, events.as_deref_mut()))
    }
}

/// `word` gets each graph, and the place where its text will start.
fn joined(
    analyses: &[Analysis],
    mut word: impl FnMut(&Graph, usize) -> Result<Wording, Error>,
) -> Result<Wording, Error> {
    let mut translation = Wording::default();
    for analysis in analyses {
        if analysis.follows_blank {
            translation.text.push(' ');
        }
        let wording = word(&analysis.graph, translation.text.len())?;
        translation.text.push_str(&wording.text);
        translation.shortfalls.extend(analysis.shortfalls.iter().cloned().chain(wording.shortfalls));
    }
    Ok(translation)
}
