//! What each sense of a token is to the phrase grammar and to the ontology. Words recur, so it is kept.

use std::ops::Range;

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::capitals::Capitals;
use super::word_tests::{Profile, WordTests};
use crate::chart::{Bits, Label, score_of};
use crate::error::Fault;
use crate::format::dictionary::folded;
use crate::format::expressions::{Expression, Expressions, Item, SUBJECT};
use crate::format::ontology::{Ontology, Synset};
use crate::format::op::Field;
use crate::format::syntax::{Factor, Syntax};
use crate::format::wire::Damaged;
use crate::machine::Machine;
use crate::machine::lexicon::EntryId;
use crate::machine::state::NodeId;
use crate::machine::symbols::{EMPTY, Symbol, Symbols, TEMP};
use crate::machine::words::Token;

/// Roughly the bytes that may be kept, in readings, expressions and their texts.
const MOST_KEPT: usize = 6 << 20;

pub(super) struct Reading {
    pub profile: Profile,
    /// Its headword and its text as typed, folded.
    pub spellings: [Symbol; 2],
    pub sense: Option<Box<Sense>>,
    /// The expressions that it can head.
    pub expressions: Range<usize>,
    /// Whether a D-rule forbids it wherever it stands.
    pub is_forbidden: bool,
    /// Whether a rule or an expression spells it out, so that it is no unknown word.
    pub is_spelt: bool,
    /// Its entry's frequency and the score for that, if the grammar weighs frequencies.
    pub frequency: Option<(usize, i64)>,
    pub capitals: Capitals,
    /// Whether its sense has links or domains.
    pub has_context: bool,
    /// Its symbols in the chart, and the clearing of the states that they are numbered for.
    pub labels: (u64, SmallVec<[Label; 3]>),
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
    /// The depths of the restrictions on the arguments that it mentions, added up.
    pub narrowness: u32,
    /// By group and item. An argument has none.
    pub spellings: Vec<Vec<Symbol>>,
}

pub(super) struct Readings<'b> {
    pub all: Vec<Reading>,
    pub prepared: Vec<Prepared>,
    pub ontology: Option<&'b Ontology>,
    /// None unless some rule has `...` to put them in.
    pub expressions: Option<&'b Expressions>,
    syntax: &'b Syntax,
    /// The tests that exempt a word from restrictions.
    pub unrestricted: &'b [u32],
    pub word_tests: WordTests<'b>,
    of_tokens: FxHashMap<(Option<EntryId>, CompactString), Range<usize>>,
    of_heads: FxHashMap<Symbol, Range<usize>>,
    spellings: Symbols,
    kept: usize,
}

impl<'b> Readings<'b> {
    pub fn new(syntax: &'b Syntax, machine: &Machine<'b>) -> Result<Self, Damaged> {
        let ontology = machine.kinds.ontology;
        let has_templates = syntax.rules.iter().any(|rule| rule.rest.is_some());
        Ok(Self {
            all: Vec::new(),
            prepared: Vec::new(),
            ontology,
            expressions: machine.vocabulary.expressions.filter(|_| has_templates),
            syntax,
            unrestricted: &syntax.unrestricted,
            word_tests: WordTests::new(syntax, ontology)?,
            of_tokens: FxHashMap::default(),
            of_heads: FxHashMap::default(),
            spellings: Symbols::default(),
            kept: 0,
        })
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
        let (first, node) = (self.all.len(), machine.unclassified_node(text, token)?);
        let [_, headword, uw] = machine.state.node(node).text;
        let expressions = self.headed_by(machine.symbols.text(headword))?;
        let has_no_uw = uw == EMPTY || machine.borrows_uw(token)?;
        let senses = if has_no_uw {
            machine.vocabulary.senses_of(machine.symbols.text(headword))?
        } else {
            Vec::new()
        };
        let is_own = senses.is_empty();
        for sense in senses.into_iter().map(Some).chain(is_own.then_some(None)) {
            if let Some(name) = &sense {
                machine.give_uw(node, name)?;
            }
            let reading = self.reading(machine, (node, token.entry), sense, expressions.clone())?;
            self.kept +=
                320 + 3 * key.1.len() + reading.sense.as_ref().map_or(0, |sense| sense.related.len() * 24);
            self.all.push(reading);
        }
        self.of_tokens.insert(key, first..self.all.len());
        Ok(first..self.all.len())
    }

    fn reading(
        &mut self,
        machine: &mut Machine<'b>,
        (id, entry): (NodeId, Option<EntryId>),
        uw: Option<String>,
        expressions: Range<usize>,
    ) -> Result<Reading, Fault> {
        let is_forbidden = machine.is_always_forbidden(id);
        let (node, text) = (machine.state.node(id), |symbol| machine.symbols.text(symbol));
        let spellings =
            [Field::HEADWORD, Field::STRING].map(|field| folded(text(node.text[field as usize]).trim()));
        let is_spelt = self.word_tests.spelt.contains(spellings[1].as_str());
        let features = node.features.iter().filter(|feature| !is_spelt || feature.name != TEMP);
        let features = features.map(|feature| (text(feature.name), feature.pair_value().map(text)));
        let (mut profile, work) =
            self.word_tests.profile(text(node.text[Field::STRING as usize]), &spellings, features);
        let mut sense = None;
        if let Some((ontology, synset)) =
            self.ontology.zip(machine.kinds.tested_of(&machine.symbols, node.text[Field::UW as usize]).synset)
        {
            self.word_tests.add_sense(ontology, synset, &mut profile)?;
            let detail = ontology.detail(synset)?;
            let related =
                detail.related.iter().map(|&(other, is_optional)| Ok((ontology.synset(other)?, is_optional)));
            let related = related.collect::<Result<_, Damaged>>()?;
            sense = Some(Box::new(Sense { synset, uw, domains: detail.domains, related }));
        }
        // A search that gave up must not leave its answer in the cache.
        machine.searcher.spend(work as usize);
        machine.searcher.check()?;
        machine.kinds.check()?;
        let spellings = spellings.map(|word| self.spellings.intern(&word));
        let entry =
            entry.filter(|&entry| entry != EntryId::NUMERAL && self.syntax.is_weighed(Factor::Frequency));
        let frequency = entry.map(|entry| machine.vocabulary.lexicon.record(entry)).transpose()?;
        let frequency = frequency.map(|entry| usize::from(entry.frequency));
        let frequency =
            frequency.map(|frequency| (frequency, score_of(self.syntax.frequency_weight(frequency))));
        let [string, headword, _] = machine.state.node(id).text.map(|text| machine.symbols.text(text));
        let capitals = Capitals::of(string, headword);
        Ok(Reading {
            has_context: sense
                .as_ref()
                .is_some_and(|sense| !(sense.domains.is_empty() && sense.related.is_empty())),
            labels: Default::default(),
            profile,
            spellings,
            sense,
            expressions,
            is_forbidden,
            is_spelt,
            frequency,
            capitals,
        })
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
            let prepared = self.prepare(ontology, expression)?;
            self.kept += 1024;
            self.prepared.push(prepared);
        }
        self.of_heads.insert(key, first..self.prepared.len());
        Ok(first..self.prepared.len())
    }

    fn prepare(&mut self, ontology: &Ontology, expression: Expression) -> Result<Prepared, Damaged> {
        let (synset, mut profile) = (ontology.named(&expression.synset)?.ok_or(Damaged)?, Profile::default());
        self.word_tests.add_sense(ontology, synset, &mut profile)?;
        let (mut kinds, mut narrowness) = (Vec::new(), 0);
        for argument in &expression.frame {
            let own: Vec<Synset> =
                argument.kinds.iter().map(|&kind| ontology.synset(kind)).collect::<Result<_, _>>()?;
            if argument.number != SUBJECT && expression.mentions(argument.number) {
                let depths = own.iter().map(|&kind| Ok(ontology.detail(kind)?.depth + 1));
                narrowness += depths.collect::<Result<Vec<_>, Damaged>>()?.into_iter().min().unwrap_or(0);
            }
            kinds.push(own);
        }
        let mut spelling =
            |item: &Item| item.word().map_or(EMPTY, |word| self.spellings.intern(&folded(word)));
        let spellings =
            expression.groups.iter().map(|group| group.items.iter().map(&mut spelling).collect()).collect();
        Ok(Prepared { expression, synset, tests: profile.tests, kinds, narrowness, spellings })
    }
}
