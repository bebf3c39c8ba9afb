//! The rewriting machine, which analysis and generation share. `docs/architecture.md` explains it.
//!
//! `words` or `parser` loads a sentence or a graph into `state`. `rewrite` then asks `agenda` for the first rule
//! that could match, `matcher` for its match, `actions` to fire it and `judge` whether the D-rules
//! allow the result. `export` reads the final state off.

mod actions;
mod agenda;
mod attachments;
mod changes;
mod classes;
mod conditions;
mod edits;
mod export;
mod grammar;
mod judge;
mod kinds;
mod lazy_actions;
mod lexicon;
mod look_up;
mod matcher;
mod parser;
mod probing;
mod rewrite;
mod scopes;
mod state;
mod steps;
mod survey;
mod symbols;
mod triggers;
mod wording;
mod words;

pub(crate) use export::Kept;
pub(crate) use grammar::Grammar;
pub(crate) use lexicon::{EntryId, Lexicon};
pub(crate) use parser::Parser;

use smallvec::SmallVec;

use crate::format::expressions::Expression;
use crate::format::metadata::Role;
use crate::format::wire::Damaged;
use crate::probe::Probe;
use crate::text_pattern::Searcher;
use crate::trace::Event;
use crate::{Error, Inflector, Language, Limit, Limits, Numerals, Origin, error::Fault};
use symbols::Symbol;

/// One thread's machine for one grammar. Its memory and its caches outlive a sentence.
pub(crate) struct Machine<'b> {
    language: &'b Language,
    grammar: &'b Grammar,
    vocabulary: words::Vocabulary<'b>,
    limits: Limits,
    searcher: Searcher<'b>,

    symbols: symbols::Symbols,
    classes: classes::Classes,
    kinds: kinds::Kinds<'b>,
    attachments: attachments::Attachments,
    entries: words::EntryCache,
    look_ups: look_up::Answers,
    wordings: words::Wordings,
    candidates: steps::Candidates,
    forms: wording::Forms,
    spans: words::SpanFinder,

    state: state::State,
    survey: survey::Survey,
    agenda: agenda::Agenda,
    registers: matcher::Registers,
    standing: judge::Standing,
    /// The source numbers of the rules fired for this sentence.
    fired: Vec<u32>,
    text_made: usize,
    /// How many nodes there were before the first rule fired.
    first_nodes: usize,
    /// The trace, while one is being recorded.
    pub events: Option<Vec<Event>>,
    /// For the trace: the nodes that were alive before the firing.
    were_alive: Vec<state::NodeId>,
    /// The debugger's, while it is attached.
    pub probe: Option<Box<Probe>>,
    /// For the probe: the sentence's spans before any was pinned.
    offered: Vec<words::Token>,
}

impl<'b> Machine<'b> {
    pub fn new(language: &'b Language, role: Role, limits: Limits) -> Result<Self, Error> {
        let grammar = language.grammar(role)?;
        Ok(Self {
            language,
            grammar,
            vocabulary: words::Vocabulary {
                lexicon: language.lexicon()?,
                inflector: language.morphology()?.map(Inflector::new),
                numerals: None,
                expressions: language.expressions()?,
                attached: None,
                whole: &[],
                headwords: Default::default(),
            },
            limits,
            searcher: Searcher::new(&grammar.regexes),
            symbols: grammar.symbols.clone(),
            classes: classes::Classes::new(grammar),
            kinds: kinds::Kinds::new(language.ontology()?, language.lexicon()?, grammar)?,
            attachments: Default::default(),
            entries: Default::default(),
            look_ups: Default::default(),
            wordings: Default::default(),
            candidates: Default::default(),
            forms: Default::default(),
            spans: Default::default(),
            state: Default::default(),
            survey: Default::default(),
            agenda: agenda::Agenda::new(grammar),
            registers: matcher::Registers::new(grammar.registers),
            standing: Default::default(),
            fired: Vec::new(),
            text_made: 0,
            first_nodes: 0,
            events: None,
            were_alive: Vec::new(),
            probe: None,
            offered: Vec::new(),
        })
    }

    /// Analysis needs them for every sentence, and generation only once it spells a number.
    pub fn load_numerals(&mut self) -> Result<(), Damaged> {
        if self.vocabulary.numerals.is_none() {
            self.vocabulary.numerals =
                self.language.numerals()?.map(|notations| Numerals::new(notations, self.limits));
        }
        Ok(())
    }

    pub fn explain(&self, fault: Fault) -> Error {
        self.language.explain(fault, self.grammar.role, &self.fired, &self.limits)
    }

    /// Starts a sentence. Caches that have grown large are dropped here, so memory stays constant.
    fn begin(&mut self) {
        if self.symbols.has_outgrown(&self.grammar.symbols)
            || self.entries.is_full()
            || self.look_ups.is_full()
            || self.wordings.is_full()
            || self.candidates.is_full()
            || self.forms.is_full()
        {
            self.symbols.clone_from(&self.grammar.symbols);
            self.classes.clear();
            self.attachments = Default::default();
            self.entries.clear();
            self.look_ups = Default::default();
            self.wordings = Default::default();
            self.candidates = Default::default();
            self.forms = Default::default();
            self.kinds.forget_symbols();
        }
        if self.classes.is_full() {
            self.classes.clear();
        }
        self.searcher.allow(self.limits.get(Limit::Work));
        self.fired.clear();
        self.text_made = 0;
        self.state.clear();
        if self.probe.is_some() {
            self.begin_pass();
        }
    }

    /// Interns a string of this sentence, within its budget.
    fn make_text(&mut self, text: &str) -> Result<Symbol, Fault> {
        self.text_made += text.len();
        self.limits.check(Limit::Text, self.text_made)?;
        Ok(self.symbols.intern(text))
    }

    /// The UNL attributes among a node's features.
    fn attributes_of(&self, id: state::NodeId) -> SmallVec<[state::Feature; 4]> {
        let features = self.state.node(id).features.iter().copied();
        features.filter(|feature| self.symbols.text(feature.value_or_name()).starts_with('@')).collect()
    }

    fn origin(&self, source: u32) -> Origin {
        self.language.rule_origin(self.grammar.role, source)
    }

    fn expression_origin(&self, expression: &Expression) -> Origin {
        let files = self.vocabulary.expressions.map_or(&[][..], |expressions| &expressions.files);
        Origin::of(files, expression.source.as_ref(), "expression", 0)
    }

    /// Adds to the trace. The event is not built unless one is being recorded.
    #[inline]
    fn record(&mut self, event: impl FnOnce(&Self) -> Event) {
        if self.events.is_some() {
            let event = event(self);
            self.events.get_or_insert_default().push(event);
        }
    }
}

/// Scrambles a word, so that sums and chains of the results serve as 64-bit fingerprints.
#[inline]
fn scramble(word: u64) -> u64 {
    let fold = |a: u64, b: u64| {
        let product = u128::from(a) * u128::from(b);
        product as u64 ^ (product >> 64) as u64
    };
    fold(fold(word ^ 0x243F_6A88_85A3_08D3, 0x9E37_79B9_7F4A_7C15), 0xD6E8_FEB8_6659_FD93)
}
