//! The parser as a stage of analysis.
//!
//! `readings` says what each token on offer is to the grammar, `context` weighs their senses, and
//! `predicates` adds rules for the expressions that occur. After the chart has been filled,
//! `choice` takes a derivation from it. `dependencies` gives that to the rewriting machine, and `trees` to the user.

mod capitals;
mod choice;
mod context;
mod dependencies;
mod instances;
mod predicates;
mod readings;
mod steering;
mod trees;
mod word_tests;

use smallvec::SmallVec;

use super::Machine;
use super::words::Offer;
use crate::chart::{Chart, Derivation, Head, Leaf, Productions, Pruning, States, score_of};
use crate::format::syntax::{BARE_WORD, Factor, Syntax};
use crate::format::wire::Damaged;
use crate::normalize::Sentence;
use crate::trace::Event;
use crate::tree::Tree;
use crate::{Limit, Shortfall, error::Fault};

/// How many trees a trace compares.
const TRACED_TREES: usize = 4;

/// One sense of one token on offer.
struct Word {
    offer: Offer,
    reading: usize,
    /// What changes its weight, with the word or the domain that is the reason.
    factors: SmallVec<[(Factor, usize); 1]>,
}

/// What the parser knows of the sentence, beside its chart.
struct Setting<'b> {
    readings: readings::Readings<'b>,
    words: Vec<Word>,
    predicates: predicates::Predicates,
    productions: Productions<'b>,
}

pub(crate) struct Parser<'b> {
    setting: Setting<'b>,
    topic: context::Topic,
    leaves: Vec<Leaf>,
    states: States,
    chart: Chart,
}

impl<'b> Parser<'b> {
    pub fn new(syntax: &'b Syntax, machine: &mut Machine<'b>) -> Result<Self, Damaged> {
        machine.vocabulary.attached = syntax.attached.as_deref();
        machine.vocabulary.whole = &syntax.whole;
        let readings = readings::Readings::new(syntax, machine)?;
        let mut states = States::default();
        states.clear();
        states.heads.of_form = readings.word_tests.of_form();
        let productions = Productions::new(syntax);
        Ok(Self {
            setting: Setting { readings, words: Vec::new(), predicates: Default::default(), productions },
            topic: context::Topic::default(),
            leaves: Vec::new(),
            states,
            chart: Chart::default(),
        })
    }

    /// Loads the best tree into the machine, as dependencies.
    pub fn load(&mut self, machine: &mut Machine<'b>, sentence: &Sentence) -> Result<Vec<Shortfall>, Fault> {
        let (best, shortfalls) = self.parse(machine, sentence)?;
        let ids = self.setting.load(machine, &sentence.text, &best)?;
        if machine.probe.is_some() {
            self.setting.note_tree(machine, &best, &ids)?;
        }
        Ok(shortfalls)
    }

    /// Up to `count` trees, best first.
    pub fn trees(
        &mut self,
        machine: &mut Machine<'b>,
        sentence: &Sentence,
        count: usize,
    ) -> Result<(Vec<Tree>, Vec<Shortfall>), Fault> {
        let (best, shortfalls) = self.parse(machine, sentence)?;
        machine.kinds.check()?;
        let trees = self.read_off(machine, &sentence.text, &best, count)?;
        Ok((trees.ok_or(Fault::Limit(Limit::Work))?, shortfalls))
    }

    /// Fills the chart, and returns the best derivation, which is empty if there are no words.
    fn parse(
        &mut self,
        machine: &mut Machine<'b>,
        sentence: &Sentence,
    ) -> Result<(Derivation, Vec<Shortfall>), Fault> {
        self.setting.read_words(machine, sentence)?;
        if self.setting.words.is_empty() {
            return Ok(Default::default());
        }
        self.setting.weigh_senses(machine, &self.topic)?;
        self.setting.add_predicates(machine)?;
        self.make_leaves(machine)?;
        let is_pruned = self.fill_chart(machine)?;
        let (mut best, shortfall) = self.best(machine, &sentence.text)?;
        if machine.probe.is_some() {
            best = self.steer(machine, &sentence.text, best)?;
        }
        let mut shortfalls = self.setting.unknown_words(machine, &sentence.text, &best);
        shortfalls.extend(shortfall);
        shortfalls.extend(is_pruned.then_some(Shortfall::Pruned));
        if machine.events.is_some() {
            self.setting.record_expressions(machine, &sentence.text, &best)?;
            // Tracing must not make a sentence fail, so runners-up that cost too much are left out.
            let trees = match self.read_off(machine, &sentence.text, &best, TRACED_TREES)? {
                Some(trees) => trees,
                None => vec![self.setting.tree(machine, &sentence.text, &best)?],
            };
            machine.record(|_| Event::Parse { trees });
        }
        Ok((best, shortfalls))
    }

    fn make_leaves(&mut self, machine: &mut Machine<'b>) -> Result<(), Fault> {
        let Self { setting: Setting { readings, words, predicates, productions }, states, leaves, .. } = self;
        leaves.clear();
        // Templates make other productions and tests for each sentence, and for each word in it.
        let has_templates = !productions.templates.is_empty();
        if has_templates || states.is_full() {
            states.clear();
        }
        let clearings = states.clearings;
        let bare = states.word(productions, BARE_WORD, productions.layout.values, 0);
        for (number, word) in words.iter().enumerate() {
            let (reading, Offer { start, end, rank, is_rival, .. }) =
                (&readings.all[word.reading], word.offer);
            let factors =
                word.factors.iter().map(|&(factor, _)| score_of(productions.syntax.factors[factor as usize]));
            let score =
                factors.chain(reading.frequency.map(|weighed| weighed.1)).sum::<i64>() - i64::from(rank);
            let leaf = |label| Leaf { start, end, label, score, word: number as u32 };
            leaves.extend((!is_rival).then(|| leaf(bare)));
            for symbol in predicates.symbols_of(reading) {
                leaves.push(leaf(states.word(productions, symbol, productions.layout.values, 0)));
            }
            if has_templates || reading.labels.0 != clearings {
                let mut tests = reading.profile.tests.clone();
                predicates.add_tests(readings, number, reading, &mut tests)?;
                let head = states.heads.add(Head { tests, ..Head::default() });
                let labels = reading.profile.symbols.iter().map(|&symbol| {
                    let head = if productions.symbol(symbol).has_tested_head { head } else { 0 };
                    states.word(productions, symbol, reading.profile.values, head)
                });
                readings.all[word.reading].labels = (clearings, labels.collect());
            }
            let labels = &readings.all[word.reading].labels.1;
            leaves.extend(labels.iter().copied().map(leaf));
            machine.searcher.spend(predicates.cost() + labels.len() * 32);
            machine.searcher.check()?;
        }
        Ok(())
    }

    /// Prunes harder each time that the budget runs out, and returns whether it had to.
    fn fill_chart(&mut self, machine: &Machine<'b>) -> Result<bool, Fault> {
        for (level, pruning) in Pruning::LEVELS.into_iter().enumerate() {
            let is_last = level + 1 == Pruning::LEVELS.len();
            // The last attempt may take longer, since there is nothing to fall back on.
            let budget = machine.limits.get(Limit::Chart).saturating_mul(if is_last { 4 } else { 1 });
            if self.chart.fill(&self.setting.productions, &mut self.states, &self.leaves, pruning, budget) {
                return Ok(level > 0);
            }
        }
        Err(Fault::Limit(Limit::Chart))
    }
}

impl<'b> Setting<'b> {
    /// Starts a sentence, and finds the words that its tokens may be.
    fn read_words(&mut self, machine: &mut Machine<'b>, sentence: &Sentence) -> Result<(), Fault> {
        let (chosen, _) = machine.tokenize(sentence)?;
        let (compounds, disregarded) = (&self.readings.word_tests.compounds, machine.disregarded());
        let offers = machine.spans.offers(&sentence.text, &chosen, compounds, &disregarded);
        machine.limits.check(Limit::Tokens, offers.last().map_or(0, |offer| offer.end as usize))?;
        self.readings.begin();
        self.words.clear();
        let weighs_joined = self.productions.syntax.is_weighed(Factor::Joined);
        for stretch in offers.chunk_by(|a, b| a.stretch() == b.stretch()) {
            let first = self.words.len();
            for &offer in stretch {
                let readings = self.readings.of(machine, &sentence.text, offer.token)?;
                machine.searcher.spend(readings.len() * 100);
                let typed = machine.spans.slice(&sentence.text, offer.token.start, offer.token.end);
                let blanks =
                    if weighs_joined { typed.bytes().filter(|&byte| byte == b' ').count() } else { 0 };
                let factors = offer.splits_word.then_some((Factor::Split, 0));
                let factors = factors.into_iter().chain(std::iter::repeat_n((Factor::Joined, 0), blanks));
                self.words.extend(readings.map(|reading| Word {
                    offer,
                    reading,
                    factors: factors.clone().collect(),
                }));
            }
            if self.productions.syntax.is_weighed(Factor::Capitals) {
                self.weigh_capitals(machine, &sentence.text, first)?;
            }
            let is_forbidden = |word: &Word| self.readings.all[word.reading].is_forbidden;
            if !self.words[first..].iter().all(is_forbidden) {
                self.words.extract_if(first.., |word| is_forbidden(word)).for_each(drop);
            }
            machine.searcher.check()?;
        }
        Ok(())
    }
}

/// Whether two words are senses of the same stretch of text.
fn are_alternatives(a: &Word, b: &Word) -> bool {
    a.offer.stretch() == b.offer.stretch()
}
