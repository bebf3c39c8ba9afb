//! What each sense of a token is to the phrase grammar and to the ontology. Words recur, so it is kept.

use std::ops::Range;

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::chart::Bits;
use crate::error::Fault;
use crate::format::dictionary::folded;
use crate::format::expressions::{Expression, Expressions, Item};
use crate::format::ontology::{Ontology, Synset};
use crate::format::op::Field;
use crate::format::syntax::{Syntax, Test};
use crate::format::wire::Damaged;
use crate::machine::Machine;
use crate::machine::lexicon::EntryId;
use crate::machine::state::NodeId;
use crate::machine::symbols::{EMPTY, Symbol, Symbols};
use crate::machine::words::Token;

/// Roughly the bytes that may be kept, in readings, expressions and their texts.
const MOST_KEPT: usize = 6 << 20;

pub(super) struct Reading {
    pub symbols: SmallVec<[u32; 4]>,
    pub values: u64,
    pub tests: Bits,
    /// Its headword and its text as typed, folded.
    pub spellings: [Symbol; 2],
    pub sense: Option<Box<Sense>>,
    /// The expressions that it can head.
    pub expressions: Range<usize>,
    /// Whether a D-rule forbids it wherever it stands.
    pub is_forbidden: bool,
}

pub(super) struct Sense {
    pub synset: Synset,
    /// The synset's name, if the word has no UW of its own and takes this one.
    pub uw: Option<String>,
    pub domains: Vec<u32>,
    pub related: Vec<(Synset, bool)>,
}

/// An expression, with its names looked up.
pub(super) struct Prepared {
    pub expression: Expression,
    pub synset: Synset,
    /// The grammar's tests of kinds that the synset passes.
    pub tests: Bits,
    /// By the place of the argument in the frame.
    pub kinds: Vec<Vec<Synset>>,
    /// By group and item. An argument has none.
    pub spellings: Vec<Vec<Symbol>>,
}

/// What passing a test makes of a word.
#[derive(Clone, Copy)]
enum Effect {
    Symbol(u32),
    Test(u32),
    Value(u64),
}

pub(super) struct Readings<'b> {
    pub all: Vec<Reading>,
    pub prepared: Vec<Prepared>,
    pub ontology: Option<&'b Ontology>,
    pub expressions: Option<&'b Expressions>,
    syntax: &'b Syntax,
    by_tag: FxHashMap<&'b str, Vec<(Option<&'b str>, Effect)>>,
    by_word: FxHashMap<&'b str, Vec<Effect>>,
    by_kind: Vec<(Synset, Effect)>,
    of_tokens: FxHashMap<(Option<EntryId>, CompactString), Range<usize>>,
    of_heads: FxHashMap<Symbol, Range<usize>>,
    spellings: Symbols,
    kept: usize,
}

impl<'b> Readings<'b> {
    pub fn new(syntax: &'b Syntax, machine: &Machine<'b>) -> Result<Self, Damaged> {
        let ontology = machine.kinds.ontology;
        let mut by_tag: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let (mut by_word, mut by_kind): (FxHashMap<_, Vec<_>>, _) = (FxHashMap::default(), Vec::new());
        let symbols = (0..)
            .zip(&syntax.symbols)
            .filter_map(|(at, symbol)| Some((symbol.words.as_ref()?, Effect::Symbol(at))));
        for (test, effect) in symbols.chain(syntax.tests.iter().zip((0..).map(Effect::Test))) {
            match test {
                Test::Tag((name, value)) => {
                    by_tag.entry(name.as_str()).or_default().push((value.as_deref(), effect))
                }
                Test::Word(word) => by_word.entry(word.as_str()).or_default().push(effect),
                Test::KindOf(kind) => by_kind.push((ontology.ok_or(Damaged)?.synset(*kind)?, effect)),
            }
        }
        for category in &syntax.categories {
            for (value, bit) in category.values.iter().zip(category.first_bit..) {
                by_tag.entry(value.as_str()).or_default().push((None, Effect::Value(1 << bit)));
            }
        }
        Ok(Self {
            all: Vec::new(),
            prepared: Vec::new(),
            ontology,
            expressions: machine.vocabulary.expressions,
            syntax,
            by_tag,
            by_word,
            by_kind,
            of_tokens: FxHashMap::default(),
            of_heads: FxHashMap::default(),
            spellings: Symbols::default(),
            kept: 0,
        })
    }

    pub fn tests_of_form(&self) -> Bits {
        let mut bits = Bits::default();
        let tests = (0..).zip(&self.syntax.tests).filter(|(_, test)| !matches!(test, Test::KindOf(_)));
        tests.for_each(|(number, _)| bits.insert(number));
        bits
    }

    /// Starts a sentence. What has been kept is dropped here if it has grown large.
    pub fn begin(&mut self) {
        if self.kept > MOST_KEPT {
            self.all.clear();
            self.prepared.clear();
            self.of_tokens.clear();
            self.of_heads.clear();
            (self.spellings, self.kept) = (Symbols::default(), 0);
        }
    }

    /// A token has one reading or, if it has no UW, one for each synset that its headword words.
    pub fn of(&mut self, machine: &mut Machine<'b>, text: &str, token: Token) -> Result<Range<usize>, Fault> {
        let key = (token.entry, CompactString::new(machine.spans.slice(text, token.start, token.end)));
        if let Some(known) = self.of_tokens.get(&key) {
            return Ok(known.clone());
        }
        let (first, node) = (self.all.len(), machine.token_node(text, token)?);
        let [_, headword, uw] = machine.state.node(node).text;
        let expressions = self.headed_by(machine.symbols.text(headword))?;
        let mut senses: Vec<String> = Vec::new();
        if uw == EMPTY || machine.borrows_uw(token)? {
            let wordings = self.prepared[expressions.clone()].iter().map(|prepared| &prepared.expression);
            for wording in wordings.filter(|expression| expression.is_one_word()) {
                senses.extend((!senses.contains(&wording.synset)).then(|| wording.synset.clone()));
            }
        }
        let is_own = senses.is_empty();
        for sense in senses.into_iter().map(Some).chain(is_own.then_some(None)) {
            if let Some(name) = &sense {
                machine.give_uw(node, name)?;
            }
            let reading = self.reading(machine, node, sense, expressions.clone())?;
            self.kept +=
                256 + 3 * key.1.len() + reading.sense.as_ref().map_or(0, |sense| sense.related.len() * 24);
            self.all.push(reading);
        }
        self.of_tokens.insert(key, first..self.all.len());
        Ok(first..self.all.len())
    }

    fn reading(
        &mut self,
        machine: &mut Machine<'b>,
        id: NodeId,
        uw: Option<String>,
        expressions: Range<usize>,
    ) -> Result<Reading, Damaged> {
        let is_forbidden = machine.is_always_forbidden(id);
        let (node, text) = (machine.state.node(id), |symbol| machine.symbols.text(symbol));
        let spellings =
            [Field::HEADWORD, Field::STRING].map(|field| folded(text(node.text[field as usize]).trim()));
        let mut effects: Vec<Effect> =
            spellings.iter().filter_map(|word| self.by_word.get(word.as_str())).flatten().copied().collect();
        for feature in &node.features {
            let value = feature.pair_value().map(text);
            for (name, value) in
                [(text(feature.name), value)].into_iter().chain(value.map(|value| (value, None)))
            {
                let passed = self.by_tag.get(name).into_iter().flatten();
                effects.extend(passed.filter(|test| test.0.is_none() || test.0 == value).map(|test| test.1));
            }
        }
        let mut sense = None;
        if let Some((ontology, synset)) =
            self.ontology.zip(machine.kinds.synset(text(node.text[Field::UW as usize]))?)
        {
            effects.extend(self.effects_of(synset)?);
            let detail = ontology.detail(synset)?;
            let related =
                detail.related.iter().map(|&(other, is_optional)| Ok((ontology.synset(other)?, is_optional)));
            let related = related.collect::<Result<_, Damaged>>()?;
            sense = Some(Box::new(Sense { synset, uw, domains: detail.domains, related }));
        }
        let (mut symbols, mut tests, mut values) = (SmallVec::new(), Bits::default(), 0);
        for effect in effects {
            match effect {
                Effect::Symbol(symbol) => symbols.extend((!symbols.contains(&symbol)).then_some(symbol)),
                Effect::Test(test) => tests.insert(test),
                Effect::Value(bit) => values |= bit,
            }
        }
        for category in &self.syntax.categories {
            values |= if values & category.bits() == 0 { category.unspecified } else { 0 };
        }
        let spellings = spellings.map(|word| self.spellings.intern(&word));
        Ok(Reading { symbols, values, tests, spellings, sense, expressions, is_forbidden })
    }

    fn effects_of(&self, synset: Synset) -> Result<Vec<Effect>, Damaged> {
        let mut effects = Vec::new();
        for &(kind, effect) in &self.by_kind {
            effects.extend(self.is_kind_of(synset, &[kind])?.then_some(effect));
        }
        Ok(effects)
    }

    /// Whether it is a kind of any of these.
    #[inline]
    pub fn is_kind_of(&self, synset: Synset, kinds: &[Synset]) -> Result<bool, Damaged> {
        let ontology = self.ontology.ok_or(Damaged)?;
        kinds.iter().try_fold(false, |is_kind, &kind| Ok(is_kind || ontology.is_kind_of(synset, kind)?))
    }

    fn headed_by(&mut self, headword: &str) -> Result<Range<usize>, Damaged> {
        let Some((expressions, ontology)) = self.expressions.zip(self.ontology) else { return Ok(0..0) };
        let key = self.spellings.intern(&folded(headword));
        if let Some(known) = self.of_heads.get(&key) {
            return Ok(known.clone());
        }
        let first = self.prepared.len();
        for expression in expressions.with_head(headword)? {
            let synset = ontology.named(&expression.synset)?.ok_or(Damaged)?;
            let mut tests = Bits::default();
            for effect in self.effects_of(synset)? {
                if let Effect::Test(test) = effect {
                    tests.insert(test);
                }
            }
            let kinds = expression
                .frame
                .iter()
                .map(|argument| argument.kinds.iter().map(|&kind| ontology.synset(kind)).collect());
            let kinds = kinds.collect::<Result<_, _>>()?;
            let mut spelling =
                |item: &Item| item.word().map_or(EMPTY, |word| self.spellings.intern(&folded(word)));
            let spellings = expression
                .groups
                .iter()
                .map(|group| group.items.iter().map(&mut spelling).collect())
                .collect();
            self.kept += 1024;
            self.prepared.push(Prepared { expression, synset, tests, kinds, spellings });
        }
        self.of_heads.insert(key, first..self.prepared.len());
        Ok(first..self.prepared.len())
    }
}
