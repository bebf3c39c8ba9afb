//! Text to graphs: normalise, choose the words or parse, rewrite.

use crate::format::metadata::Role;
use crate::machine::{Kept, Machine, Parser};
use crate::normalize::{Normalizer, Sentence};
use crate::probe::Probe;
use crate::trace::Event;
use crate::tree::Parse;
use crate::{Analysis, Error, Language, Limits, Shortfall, error::Fault};

/// Turns text into graphs or trees, on one thread.
pub struct Analyzer<'b> {
    language: &'b Language,
    normalizer: Normalizer<'b>,
    machine: Machine<'b>,
    parser: Option<Box<Parser<'b>>>,
    pub(crate) kept: Kept,
}

impl<'b> Analyzer<'b> {
    pub(crate) fn new(language: &'b Language, limits: Limits) -> Result<Self, Error> {
        let mut machine = Machine::new(language, Role::Analysis, limits)?;
        machine.load_numerals()?;
        let parser = language.syntax()?.map(|syntax| Parser::new(syntax, &mut machine)).transpose()?;
        Ok(Self {
            language,
            normalizer: Normalizer::new(language, limits)?,
            machine,
            parser: parser.map(Box::new),
            kept: Kept::All,
        })
    }

    /// Names the domain that the text is about. With `None`, each line's own words decide.
    pub fn set_topic(&mut self, domain: Option<&str>) -> Result<(), Error> {
        let domains = self.language.domains()?;
        let number = |name: &str| {
            let found = domains.iter().position(|domain| domain == name).map(|at| at as u32);
            found.ok_or_else(|| Error::UnknownDomain { name: name.to_owned(), available: domains.to_vec() })
        };
        match (domain.map(number).transpose()?, &mut self.parser) {
            (number, Some(parser)) => parser.set_topic(number),
            (Some(_), None) => {
                return Err(self.language.lacks("phrase grammar, which alone weighs the topic"));
            }
            (None, None) => {}
        }
        Ok(())
    }

    /// Analyses one line. It gives one graph, or several where N-rules cut the line into sentences.
    pub fn analyze(&mut self, line: &str) -> Result<Vec<Analysis>, Error> {
        self.each_sentence(line, Self::sentence)
    }

    /// Parses one line, and gives up to `count` trees for each of its sentences. No T-rule runs.
    pub fn parse(&mut self, line: &str, count: usize) -> Result<Vec<Parse>, Error> {
        self.each_sentence(line, |Self { language, machine, parser, .. }, sentence| {
            let parser = parser.as_mut().ok_or_else(|| language.lacks("phrase grammar"))?;
            let (trees, shortfalls) = parser.trees(machine, &sentence, count)?;
            Ok(Parse { text: sentence.text, trees, shortfalls })
        })
    }

    fn each_sentence<T>(
        &mut self,
        line: &str,
        mut run: impl FnMut(&mut Self, Sentence) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Error> {
        let sentences = self.normalizer.normalize(&unlc_text::compose(line), &mut self.machine.events)?;
        let begun =
            self.parser.as_mut().map_or(Ok(()), |parser| parser.begin_line(&mut self.machine, &sentences));
        let results =
            begun.and_then(|()| sentences.into_iter().map(|sentence| run(self, sentence)).collect());
        results.map_err(|fault| self.machine.explain(fault))
    }

    /// Analyses one line, and appends every step to `events`, even if it then fails.
    pub fn analyze_traced(&mut self, line: &str, events: &mut Vec<Event>) -> Result<Vec<Analysis>, Error> {
        self.traced(events, |analyzer| analyzer.analyze(line))
    }

    /// Parses one line, and appends every step to `events`, even if it then fails.
    pub fn parse_traced(
        &mut self,
        line: &str,
        count: usize,
        events: &mut Vec<Event>,
    ) -> Result<Vec<Parse>, Error> {
        self.traced(events, |analyzer| analyzer.parse(line, count))
    }

    /// Analyses one line as the probe directs, and fills it in, even if the line then fails.
    #[doc(hidden)]
    pub fn analyze_probed(&mut self, line: &str, probe: &mut Probe) -> Result<Vec<Analysis>, Error> {
        self.machine.attach(probe);
        let result = self.analyze(line);
        self.machine.detach(probe);
        probe.normalizers.extend(self.normalizer.fired());
        result
    }

    fn traced<T>(&mut self, events: &mut Vec<Event>, run: impl FnOnce(&mut Self) -> T) -> T {
        self.machine.events = Some(Vec::new());
        let result = run(self);
        events.extend(self.machine.events.take().into_iter().flatten());
        result
    }

    fn sentence(&mut self, sentence: Sentence) -> Result<Analysis, Fault> {
        let mut shortfalls = match &mut self.parser {
            Some(parser) => parser.load(&mut self.machine, &sentence)?,
            None => self.machine.load_sentence(&sentence)?,
        };
        self.machine.rewrite()?;
        let graph = self.machine.graph(self.kept);
        if self.machine.probe.is_some() {
            self.machine.end_analysis(&graph);
        }
        let pieces = graph.pieces();
        if pieces > 1 {
            shortfalls.push(Shortfall::Pieces(pieces));
        }
        Ok(Analysis { text: sentence.text, graph, shortfalls, follows_blank: sentence.follows_blank })
    }
}
