//! Changes that mend a sentence. A module for each kind of error proposes them, and `search` tries them.

mod case;
mod entries;
mod graphs;
mod letters;
mod literals;
mod missing;
mod narrowing;
mod new_rules;
mod order;
mod places;
mod search;
mod site;
mod slots;
mod superfluous;
mod unattended;
mod vocabulary;

use std::time::Duration;

use super::{Change, Error, ErrorKind, Goal, Output, Sentence, Stored, Workshop};
pub use unattended::{Round, repair_all};

/// How much a change says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Reach {
    /// It holds for any word that meets a rule or has a paradigm.
    General,
    /// It is about one word.
    Word,
    /// It only replaces this very wording.
    Wording,
}

impl Reach {
    /// Its name, in small letters.
    pub fn name(self) -> &'static str {
        ["general", "word", "wording"][self as usize]
    }
}

/// A change that was compiled, and that mends the sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// What it does, in words.
    pub title: String,
    /// The errors that it was made for.
    pub errors: Vec<ErrorKind>,
    /// How much it says.
    pub reach: Reach,
    /// The change. It does not store the sentence as an example.
    pub change: Change,
    /// The sentence's result after it.
    pub output: Output,
    /// The examples that passed, and would fail.
    pub broken: Vec<Stored>,
    /// The other examples that failed, and would pass, among those that analyse or generate as the sentence does.
    pub mended: Vec<Stored>,
}

/// How long to search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Effort {
    /// The most repairs to give. With one, the search ends as soon as no better one is likely.
    pub repairs: usize,
    /// The most changes to compile.
    pub tries: usize,
    /// The time after which no further change is tried.
    pub time: Duration,
}

impl Default for Effort {
    fn default() -> Self {
        Self { repairs: 5, tries: 300, time: Duration::from_secs(30) }
    }
}

/// The changes that make a sentence meet its goal, best first: those that break the fewest examples, then the most
/// general, then those that mend the most. There are none if it meets the goal already.
pub fn repair(
    workshop: &mut Workshop<'_>,
    sentence: &Sentence,
    goal: &Goal,
    effort: Effort,
) -> Result<Vec<Repair>, Error> {
    search::run(workshop, sentence, goal, search::Aim::Mend, &mut search::Budget::new(effort))
}
