//! One Markov scheme, run on text.

use super::run::Observer;
use super::{Engine, Schemes, Token};
use crate::{Error, Limits, Origin};

/// Runs a Markov scheme on words, on one thread.
pub struct Rewriter<'b> {
    schemes: &'b Schemes,
    scheme: usize,
    limits: Limits,
    engine: Engine,
    tokens: Vec<Token>,
}

/// What a scheme made of a word.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Rewritten {
    /// The word at the end.
    pub output: String,
    /// How many substitutions were made.
    pub steps: u64,
    /// Why it ended.
    pub halt: Halt,
}

/// Why a scheme ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Halt {
    /// No rule or label occurs.
    NoRule,
    /// A final substitution was made.
    Terminal,
    /// A row's label occurs, but the left side of one of its substitutions does not.
    Absent,
}

/// One substitution.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct SchemeStep {
    /// The scheme's name.
    pub scheme: String,
    /// The step's number in this scheme, from 1.
    pub number: u64,
    /// The rule or row.
    pub rule: Origin,
    /// The word afterwards.
    pub word: String,
}

impl<'b> Rewriter<'b> {
    pub(crate) fn new((schemes, scheme): (&'b Schemes, usize), limits: Limits) -> Self {
        Self { schemes, scheme, limits, engine: Engine::default(), tokens: Vec::new() }
    }

    /// Runs the scheme until it halts.
    pub fn rewrite(&mut self, word: &str) -> Result<Rewritten, Error> {
        self.run(word, None)
    }

    /// The same, and reports each step as it is made.
    pub fn rewrite_traced(
        &mut self,
        word: &str,
        mut observe: impl FnMut(SchemeStep),
    ) -> Result<Rewritten, Error> {
        self.run(word, Some(&mut observe))
    }

    pub(crate) fn work(&self) -> u64 {
        self.engine.work
    }

    fn run(&mut self, word: &str, observer: Observer<'_>) -> Result<Rewritten, Error> {
        self.tokens.clear();
        self.schemes.read(&unlc_text::compose(word), &mut self.tokens)?;
        self.engine.load(&self.tokens);
        let halt = self.engine.run(self.schemes, self.scheme, &self.limits, observer)?;
        let mut output = String::with_capacity(word.len());
        self.engine.tokens().for_each(|token| self.schemes.write(token, &mut output));
        Ok(Rewritten { output, steps: self.engine.steps, halt })
    }
}
