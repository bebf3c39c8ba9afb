//! What a phrase remembers of its head word: the tests that the word passes, and no more. Phrases
//! whose heads no rule can tell apart are one node of the chart.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A set of tests. Equal sets are equal values, since none ends in a word of zeros.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Bits(SmallVec<[u64; 2]>);

/// The derived one copies word by word.
impl Clone for Bits {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Bits {
    #[inline]
    pub fn has(&self, test: u32) -> bool {
        self.0.get(test as usize / 64).is_some_and(|word| word & (1 << (test % 64)) != 0)
    }

    pub fn insert(&mut self, test: u32) {
        self.0.resize(self.0.len().max(test as usize / 64 + 1), 0);
        self.0[test as usize / 64] |= 1 << (test % 64);
    }

    pub fn insert_all(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    fn retain(&mut self, kept: &[u64]) {
        self.0.truncate(kept.len());
        self.0.iter_mut().zip(kept).for_each(|(word, kept)| *word &= kept);
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}

/// What the expression that a word heads asks of an argument that is still to come.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Opening {
    #[default]
    Any,
    Passes(u32),
    /// Nothing fits, as where the expression has a subject of its own.
    None,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Head {
    pub tests: Bits,
    pub subject: Opening,
    pub gap: Option<Opening>,
}

/// The heads that were met lately. Number 0 passes no test.
#[derive(Default)]
pub struct Heads {
    all: Vec<Head>,
    numbers: FxHashMap<Head, u32>,
    /// The tests of a word's form, which still hold when an expression gives it a sense.
    pub of_form: Bits,
}

impl Heads {
    pub(super) fn clear(&mut self) {
        self.all.clear();
        self.numbers.clear();
        self.add(Head::default());
    }

    pub fn add(&mut self, head: Head) -> u32 {
        *self.numbers.entry(head).or_insert_with_key(|head| {
            self.all.push(head.clone());
            self.all.len() as u32 - 1
        })
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    /// The head with only these of its tests.
    pub(super) fn narrowed(&mut self, head: u32, kept: &[u64]) -> u32 {
        let mut head = self.all[head as usize].clone();
        head.tests.retain(kept);
        self.add(head)
    }

    #[inline]
    pub fn passes(&self, head: u32, test: u32) -> bool {
        self.all[head as usize].tests.has(test)
    }

    /// The head once it means an expression's synset.
    pub(super) fn as_predicate(&mut self, head: u32, predicate: &Head) -> u32 {
        let mut tests = self.all[head as usize].tests.clone();
        tests.retain(&self.of_form.0);
        tests.insert_all(&predicate.tests);
        self.add(Head { tests, ..*predicate })
    }

    fn admits(&self, opening: Opening, argument: u32) -> bool {
        match opening {
            Opening::Any => true,
            Opening::Passes(test) => self.passes(argument, test),
            Opening::None => false,
        }
    }

    /// The head once it has this subject, if it admits it.
    pub(super) fn with_subject(&mut self, head: u32, subject: u32) -> Option<u32> {
        let own = &self.all[head as usize];
        if own.subject == Opening::Any {
            return Some(head);
        }
        let filled =
            self.admits(own.subject, subject).then(|| Head { subject: Opening::Any, ..own.clone() })?;
        Some(self.add(filled))
    }

    /// The head once this fills its gap, if it admits it.
    pub(super) fn with_filler(&mut self, head: u32, filler: u32) -> Option<u32> {
        let own = &self.all[head as usize];
        let Some(gap) = own.gap else { return Some(head) };
        let filled = self.admits(gap, filler).then(|| Head { gap: None, ..own.clone() })?;
        Some(self.add(filled))
    }

    /// Whether `argument` can fill the head's gap or, if there is none, be its subject.
    pub(super) fn is_completed_by(&self, head: u32, argument: u32) -> bool {
        let own = &self.all[head as usize];
        self.admits(own.gap.unwrap_or(own.subject), argument)
    }
}
