//! The test `<[[synset]]` of T-rules and D-rules.
//!
//! A UW's answers to all such tests go into its node's class, so a rule tests a kind as it tests a tag.

use rustc_hash::FxHashMap;

use super::grammar::Grammar;
use super::lexicon::Lexicon;
use super::scramble;
use super::symbols::{Symbol, Symbols};
use crate::format::ontology::{Ontology, Synset};
use crate::format::wire::Damaged;

pub struct Kinds<'b> {
    pub ontology: Option<&'b Ontology>,
    lexicon: &'b Lexicon,
    tested: FxHashMap<Symbol, Synset>,
    signatures: FxHashMap<Symbol, u64>,
    /// Classifying cannot fail, so damage is noted here, and spoils every sentence from then on.
    health: Result<(), Damaged>,
}

impl<'b> Kinds<'b> {
    pub fn new(
        ontology: Option<&'b Ontology>,
        lexicon: &'b Lexicon,
        grammar: &Grammar,
    ) -> Result<Self, Damaged> {
        let mut tested = FxHashMap::default();
        for &name in &grammar.tested_kinds {
            let synset = ontology.ok_or(Damaged)?.named(grammar.symbols.text(name))?;
            tested.insert(name, synset.ok_or(Damaged)?);
        }
        Ok(Self { ontology, lexicon, tested, signatures: FxHashMap::default(), health: Ok(()) })
    }

    pub fn forget_symbols(&mut self) {
        self.signatures.clear();
    }

    pub fn check(&self) -> Result<(), Damaged> {
        self.health
    }

    /// The synset with this name, or with the name that a concept dictionary pairs it with.
    pub fn synset(&self, uw: &str) -> Result<Option<Synset>, Damaged> {
        let Some(ontology) = self.ontology.filter(|_| !uw.is_empty()) else { return Ok(None) };
        match ontology.named(uw)? {
            None => self.lexicon.other_name(uw)?.map_or(Ok(None), |name| ontology.named(name)),
            found => Ok(found),
        }
    }

    pub fn is_kind_of(&self, uw: &str, kind: u32) -> Result<bool, Damaged> {
        let Some((ontology, synset)) = self.ontology.zip(self.synset(uw)?) else { return Ok(false) };
        ontology.is_kind_of(synset, ontology.synset(kind)?)
    }

    /// The tested names that a UW is a kind of.
    pub fn of(&mut self, uw: &str) -> Vec<Symbol> {
        let find = || {
            let mut names = Vec::new();
            if let Some((ontology, synset)) = self.ontology.zip(self.synset(uw)?) {
                for (&name, &kind) in &self.tested {
                    names.extend(ontology.is_kind_of(synset, kind)?.then_some(name));
                }
            }
            Ok(names)
        };
        let names = if self.tested.is_empty() { Ok(Vec::new()) } else { find() };
        names.inspect_err(|&damaged| self.health = Err(damaged)).unwrap_or_default()
    }

    /// A fingerprint of those names.
    #[inline]
    pub fn signature(&mut self, symbols: &Symbols, uw: Symbol) -> u64 {
        if self.tested.is_empty() {
            return 0;
        }
        self.signatures.get(&uw).copied().unwrap_or_else(|| {
            let names = self.of(symbols.text(uw)).into_iter();
            let signature = names.fold(0, |sum: u64, name| sum.wrapping_add(scramble(!u64::from(name))));
            self.signatures.insert(uw, signature);
            signature
        })
    }
}
