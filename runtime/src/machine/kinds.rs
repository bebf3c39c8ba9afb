//! The test `<[[synset]]` of T-rules and D-rules.
//!
//! A UW's answers to all such tests go into its node's class, so a rule tests a kind as it tests a tag.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::grammar::Grammar;
use super::lexicon::Lexicon;
use super::scramble;
use super::symbols::{Symbol, Symbols};
use crate::format::ontology::{Ontology, Synset};
use crate::format::wire::Damaged;

/// A UW's synset, the tested names that it is a kind of, and their fingerprint.
#[derive(Default)]
pub struct Tested {
    pub synset: Option<Synset>,
    pub names: SmallVec<[Symbol; 4]>,
    pub signature: u64,
}

pub struct Kinds<'b> {
    pub ontology: Option<&'b Ontology>,
    lexicon: &'b Lexicon,
    tested: FxHashMap<Symbol, Synset>,
    /// For each symbol, its place in `known`, or 0 if it has not been looked up.
    places: Vec<u32>,
    known: Vec<Tested>,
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
        Ok(Self {
            ontology,
            lexicon,
            tested,
            places: Vec::new(),
            known: vec![Tested::default()],
            health: Ok(()),
        })
    }

    pub fn forget_symbols(&mut self) {
        self.places.clear();
        self.known.truncate(1);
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

    pub fn is_kind_of(&mut self, symbols: &Symbols, uw: Symbol, kind: u32) -> Result<bool, Damaged> {
        let Some((ontology, synset)) = self.ontology.zip(self.tested_of(symbols, uw).synset) else {
            return Ok(false);
        };
        ontology.is_kind_of(synset, ontology.synset(kind)?)
    }

    #[cold]
    pub fn of(&mut self, uw: &str) -> Tested {
        let find = || {
            let mut tested = Tested { synset: self.synset(uw)?, ..Tested::default() };
            let Some((ontology, synset)) = self.ontology.zip(tested.synset) else { return Ok(tested) };
            for (&name, &kind) in &self.tested {
                if ontology.is_kind_of(synset, kind)? {
                    tested.names.push(name);
                    tested.signature = tested.signature.wrapping_add(scramble(!u64::from(name)));
                }
            }
            Ok(tested)
        };
        find().inspect_err(|&damaged| self.health = Err(damaged)).unwrap_or_default()
    }

    #[inline]
    pub fn tested_of(&mut self, symbols: &Symbols, uw: Symbol) -> &Tested {
        let mut place = self.places.get(uw as usize).copied().unwrap_or(0);
        if place == 0 && self.ontology.is_some() {
            let tested = self.of(symbols.text(uw));
            place = self.known.len() as u32;
            self.known.push(tested);
            self.places.resize(symbols.len(), 0);
            self.places[uw as usize] = place;
        }
        &self.known[place as usize]
    }
}
