//! The budgets that turn an endless rule or an absurd input into an error.

/// One thing that is limited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in one line of text, before and after normalisation.
    Line,
    /// Tokens in one sentence, blanks included, or nodes in one input graph.
    Tokens,
    /// Nodes that the rules create for one sentence.
    Nodes,
    /// Features on one node.
    Features,
    /// Rules fired for one sentence.
    Steps,
    /// Bytes of new strings for one sentence.
    Text,
    /// Elementary tests made while searching, for one sentence.
    Work,
    /// Substitutions that a Markov scheme makes in one word.
    SchemeSteps,
    /// Symbols in the word that a Markov scheme works on.
    SchemeLength,
    /// Steps of the parser in one sentence, after which it starts again and prunes.
    Chart,
}

/// Each limit with its name, its default and what it counts.
const TABLE: [(Limit, &str, u64, &str); 10] = [
    (Limit::Line, "line", 1_000_000, "bytes in the line"),
    (Limit::Tokens, "tokens", 2_000, "tokens in the sentence"),
    (Limit::Nodes, "nodes", 10_000, "new nodes"),
    (Limit::Features, "features", 4_000, "features on one node"),
    (Limit::Steps, "steps", 100_000, "steps"),
    (Limit::Text, "text", 16_000_000, "bytes of new text"),
    (Limit::Work, "work", 400_000_000, "tests while searching"),
    (Limit::SchemeSteps, "scheme-steps", 10_000_000, "steps of a scheme"),
    (Limit::SchemeLength, "scheme-length", 3_000_000, "symbols in the word"),
    (Limit::Chart, "chart", 10_000_000, "steps of the parser, even with pruning"),
];

impl Limit {
    /// Every limit.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.0)
    }

    /// The limit with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|limit| limit.name() == name)
    }

    /// The name in `unl.toml` and on the command line.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub(crate) fn unit(self) -> &'static str {
        TABLE[self as usize].3
    }
}

/// A value for each [`Limit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([u64; TABLE.len()]);

impl Default for Limits {
    fn default() -> Self {
        Self(TABLE.map(|row| row.2))
    }
}

impl Limits {
    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// These limits with one changed. The machine counts in 30 bits, so only steps and work can
    /// be raised above a billion.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: u64) -> Self {
        self.0[limit as usize] = if matches!(limit, Limit::Steps | Limit::SchemeSteps | Limit::Work) {
            value
        } else {
            value.min(1_000_000_000)
        };
        self
    }

    #[inline]
    pub(crate) fn check(&self, limit: Limit, amount: usize) -> Result<(), crate::error::Fault> {
        if amount as u64 > self.get(limit) { Err(crate::error::Fault::Limit(limit)) } else { Ok(()) }
    }
}
