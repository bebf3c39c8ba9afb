//! Everything that the phrase grammar asks of a word, indexed by what the word has.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use unicode_segmentation::UnicodeSegmentation;

use crate::chart::Bits;
use crate::format::ontology::{Ontology, Synset};
use crate::format::pattern::{PatternCache, PatternSet};
use crate::format::syntax::{Syntax, Test};
use crate::format::wire::Damaged;
use crate::machine::words::Compounds;

/// What passing a test makes of a word.
#[derive(Clone, Copy)]
enum Effect {
    Symbol(u32),
    Test(u32),
    Value(u64),
}

/// What a word is to the grammar.
#[derive(Default)]
pub(super) struct Profile {
    pub symbols: SmallVec<[u32; 4]>,
    pub values: u64,
    pub tests: Bits,
}

impl Profile {
    fn add(&mut self, effect: Effect) {
        match effect {
            Effect::Symbol(symbol) => {
                self.symbols.extend((!self.symbols.contains(&symbol)).then_some(symbol))
            }
            Effect::Test(test) => self.tests.insert(test),
            Effect::Value(bit) => self.values |= bit,
        }
    }
}

pub(super) struct WordTests<'b> {
    syntax: &'b Syntax,
    by_tag: FxHashMap<&'b str, Vec<(Option<&'b str>, Effect)>>,
    by_word: FxHashMap<&'b str, Vec<Effect>>,
    by_kind: Vec<(Synset, Effect)>,
    by_pattern: Vec<Effect>,
    patterns: (PatternSet, PatternCache),
    /// The words that rules and expressions spell out, folded.
    pub spelt: FxHashSet<&'b str>,
    pub compounds: Compounds<'b>,
}

impl<'b> WordTests<'b> {
    pub fn new(syntax: &'b Syntax, ontology: Option<&Ontology>) -> Result<Self, Damaged> {
        let (mut by_tag, mut by_word): (FxHashMap<_, Vec<_>>, FxHashMap<_, Vec<_>>) = Default::default();
        let (mut by_kind, mut by_pattern, mut patterns) = (Vec::new(), Vec::new(), Vec::new());
        let mut spelt: FxHashSet<&str> = syntax.expression_words.iter().map(String::as_str).collect();
        let symbols = (0..)
            .zip(&syntax.symbols)
            .filter_map(|(at, symbol)| Some((symbol.words.as_ref()?, Effect::Symbol(at))));
        for (test, effect) in symbols.chain(syntax.tests.iter().zip((0..).map(Effect::Test))) {
            match test {
                Test::Tag((name, value)) => {
                    by_tag.entry(name.as_str()).or_default().push((value.as_deref(), effect))
                }
                Test::Word(word) => {
                    by_word.entry(word.as_str()).or_default().push(effect);
                    spelt.extend(matches!(effect, Effect::Symbol(_)).then_some(word.as_str()));
                }
                Test::KindOf(kind) => by_kind.push((ontology.ok_or(Damaged)?.synset(*kind)?, effect)),
                Test::Pattern(source) => {
                    patterns.push(source.as_str());
                    by_pattern.push(effect);
                }
            }
        }
        for category in &syntax.categories {
            for (value, bit) in category.values.iter().zip(category.first_bit..) {
                by_tag.entry(value.as_str()).or_default().push((None, Effect::Value(1 << bit)));
            }
        }
        let mut compounds = Compounds::default();
        for &text in &spelt {
            if let Some(first) = text.split_word_bounds().next().filter(|first| first.len() < text.len()) {
                compounds.entry(first).or_default().push(text);
            }
        }
        let patterns = (PatternSet::new(patterns).map_err(|_| Damaged)?, PatternCache::default());
        Ok(Self { syntax, by_tag, by_word, by_kind, by_pattern, patterns, spelt, compounds })
    }

    /// The tests that do not depend on a word's sense.
    pub fn of_form(&self) -> Bits {
        let mut bits = Bits::default();
        let tests = (0..).zip(&self.syntax.tests).filter(|(_, test)| !matches!(test, Test::KindOf(_)));
        tests.for_each(|(number, _)| bits.insert(number));
        bits
    }

    /// The profile of a word apart from its sense, and the work that its patterns took.
    pub fn profile<'a>(
        &mut self,
        typed: &str,
        spellings: &[String],
        features: impl Iterator<Item = (&'a str, Option<&'a str>)>,
    ) -> (Profile, u64) {
        let mut profile = Profile::default();
        spellings
            .iter()
            .filter_map(|word| self.by_word.get(word.as_str()))
            .flatten()
            .for_each(|&effect| profile.add(effect));
        for (name, value) in features
            .flat_map(|(name, value)| [Some((name, value)), value.map(|value| (value, None))])
            .flatten()
        {
            let tests = self.by_tag.get(name).into_iter().flatten();
            tests.filter(|test| test.0.is_none() || test.0 == value).for_each(|test| profile.add(test.1));
        }
        let work =
            self.patterns.0.matches(&mut self.patterns.1, typed, |at| profile.add(self.by_pattern[at]));
        for category in &self.syntax.categories {
            profile.values |= if profile.values & category.bits() == 0 { category.unspecified } else { 0 };
        }
        (profile, work)
    }

    pub fn add_sense(
        &self,
        ontology: &Ontology,
        synset: Synset,
        profile: &mut Profile,
    ) -> Result<(), Damaged> {
        for &(kind, effect) in &self.by_kind {
            if ontology.is_kind_of(synset, kind)? {
                profile.add(effect);
            }
        }
        Ok(())
    }

    /// Whether two words have a tag in common that the grammar uses as a symbol.
    pub fn share_a_class(&self, a: &Profile, b: &Profile) -> bool {
        let is_tag = |symbol: u32| matches!(self.syntax.symbols[symbol as usize].words, Some(Test::Tag(_)));
        a.symbols.iter().any(|&symbol| is_tag(symbol) && b.symbols.contains(&symbol))
    }
}
