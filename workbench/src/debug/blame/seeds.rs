//! Turns a question into weights on the facts of the final states.

use std::ops::Range;

use unlc_runtime::Bundle;
use unlc_runtime::format::op::tag_in_rules;
use unlc_runtime::probe::{Node, NodeId, Note, Pass, Relation};

use super::effects;
use super::facts::{Fact, Weight, Weights};
use crate::debug::ErrorKind;
use crate::debug::flaws::Flaw;
use crate::debug::layout::{self, HEADWORD, Ordering, Piece, STRING, UW, final_state};
use crate::debug::mistakes::{Mistake, common_ends};
use crate::debug::sentence::Run;

/// How likely a fact is to be what is wrong.
const SURE: f64 = 1.0;
const LIKELY: f64 = 0.7;
const POSSIBLE: f64 = 0.35;
const FAINT: f64 = 0.12;

/// Ranges are bytes of the output. Other numbers are a pass, and places in it.
#[derive(Clone, Debug)]
pub enum Problem {
    Word(Range<usize>),
    Letters(Range<usize>),
    Gap(Range<usize>),
    Tokens(usize, Vec<usize>),
    Relation(usize, Relation),
    Mistake(Mistake),
    Flaw(usize, Flaw),
}

impl Problem {
    pub fn kind(&self) -> Option<ErrorKind> {
        match self {
            Self::Mistake(mistake) => Some(mistake.kind()),
            Self::Flaw(_, flaw) => Some(flaw.kind()),
            _ => None,
        }
    }
}

/// A lemma that a word can be a form of.
pub struct Reading {
    pub lemma: String,
    pub tags: Vec<String>,
    pub is_guess: bool,
}

pub fn readings(bundle: &Bundle, language: &str, word: &str) -> Vec<Reading> {
    let Ok(mut inflector) = bundle.inflector(language) else { return Vec::new() };
    let readings = inflector.analyze(word).into_iter().flatten().map(|reading| Reading {
        lemma: reading.lemma.to_owned(),
        tags: reading.tags.split(';').map(|tag| tag_in_rules(tag).into_owned()).collect(),
        is_guess: reading.is_guess,
    });
    readings.collect()
}

struct Sower<'r> {
    bundle: &'r Bundle,
    text: &'r str,
    passes: &'r [Pass],
    pieces: Vec<Piece>,
    weights: Vec<Weights>,
}

pub fn sow(bundle: &Bundle, run: &Run, problem: &Problem) -> Vec<Weights> {
    let passes = &run.probe.passes;
    let weights = passes.iter().map(|_| Weights::default()).collect();
    let mut sower = Sower { bundle, text: &run.output.text, passes, pieces: layout::pieces(passes), weights };
    match problem {
        Problem::Word(word) => sower.word(word, [SURE, LIKELY, POSSIBLE]),
        Problem::Letters(letters) => sower.letters(letters, SURE),
        Problem::Gap(gap) => sower.missing(gap, ""),
        Problem::Tokens(pass, tokens) => sower.tokens(*pass, tokens),
        Problem::Relation(pass, relation) => sower.relation(*pass, relation.clone()),
        Problem::Mistake(Mistake::Order { first, second }) => sower.order(first, second),
        Problem::Mistake(Mistake::Missing { gap, words, .. }) => sower.missing(gap, words),
        Problem::Mistake(Mistake::Superfluous { words }) => sower.word(words, [SURE, SURE, 0.0]),
        Problem::Mistake(Mistake::Letters { word, wanted }) => sower.misspelt(word, wanted),
        Problem::Flaw(pass, flaw) => sower.flaw(*pass, flaw),
    }
    sower.weights
}

impl<'r> Sower<'r> {
    fn put(&mut self, pass: usize, fact: Fact, weight: f64) {
        self.weights[pass].raise(fact, Weight::direct(weight));
    }

    fn over(&self, range: &Range<usize>) -> Vec<(Piece, &'r Node)> {
        let pieces = self.pieces.iter().filter(|piece| piece.overlaps(range) && !piece.bytes.is_empty());
        pieces
            .filter_map(|piece| {
                Some((piece.clone(), final_state(&self.passes[piece.pass]).node(piece.node)?))
            })
            .collect()
    }

    fn solid(&self, range: &Range<usize>) -> Vec<(Piece, &'r Node)> {
        self.over(range).into_iter().filter(|(_, node)| !layout::is_blank(node)).collect()
    }

    fn letters(&mut self, range: &Range<usize>, weight: f64) {
        for (piece, node) in self.over(range) {
            let weight_at =
                |byte| Weight::direct(if range.contains(&(piece.bytes.start + byte)) { weight } else { 0.0 });
            self.weights[piece.pass].raise_letters(node, weight_at);
        }
    }

    /// The weights are those of its letters, its being there, and its place.
    fn word(&mut self, range: &Range<usize>, [letters, being, place]: [f64; 3]) {
        self.letters(range, letters);
        for (piece, node) in self.solid(range) {
            let is_whole = range.start <= piece.bytes.start && piece.bytes.end <= range.end;
            self.put(piece.pass, Fact::Exists(node.id), if is_whole { being } else { FAINT });
            self.put(piece.pass, Fact::Place(node.id), place);
            self.put(piece.pass, Fact::Any(node.id), FAINT);
        }
    }

    /// If the wanted word is another form of the same lemma, the tags are wrong, and not the paradigm.
    fn misspelt(&mut self, word: &Range<usize>, wanted: &str) {
        let (own, mut spelling) = (&self.text[word.clone()], SURE);
        for (piece, node) in self.solid(word) {
            let pass = &self.passes[piece.pass];
            let readings = readings(self.bundle, &pass.language, wanted);
            let forms =
                readings.iter().filter(|reading| !reading.is_guess && reading.lemma == node.texts[HEADWORD]);
            let nearest =
                forms.min_by_key(|reading| reading.tags.iter().filter(|tag| !layout::has(node, tag)).count());
            let cell = pass.steps.iter().flat_map(|step| &step.notes).find_map(|note| match note {
                Note::Inflected { node: id, form } if *id == node.id => Some(&form.tags),
                _ => None,
            });
            if let Some(reading) = nearest.filter(|_| own.to_lowercase() != wanted.to_lowercase()) {
                let wrong = cell.into_iter().flatten().filter(|tag| !reading.tags.contains(tag));
                let wrong: Vec<_> =
                    wrong.chain(reading.tags.iter().filter(|tag| !layout::has(node, tag))).collect();
                spelling = if wrong.is_empty() { spelling } else { POSSIBLE };
                wrong
                    .into_iter()
                    .for_each(|tag| self.put(piece.pass, Fact::Feature(node.id, tag.clone()), SURE));
            }
            self.put(piece.pass, Fact::Spent(node.id), POSSIBLE * LIKELY);
            for name in node.features.iter().flat_map(|feature| layout::names(feature)) {
                self.weights[piece.pass].raise(
                    Fact::Feature(node.id, name.to_owned()),
                    Weight::direct(POSSIBLE).passed_on(LIKELY),
                );
            }
        }
        let (start, end) = common_ends(own, wanted);
        let (first, last) = (word.start + start, word.end - end);
        // Letters that are lacking belong to those on both sides.
        let before = self.text.floor_char_boundary(first.saturating_sub(1)).max(word.start);
        self.letters(&if first < last { first..last } else { before..(last + 1).min(word.end) }, spelling);
        self.word(word, [spelling * POSSIBLE, FAINT, 0.0]);
    }

    fn order(&mut self, first: &Range<usize>, second: &Range<usize>) {
        let (firsts, seconds) = (self.solid(first), self.solid(second));
        let ends = |pieces: &[(Piece, &Node)]| {
            pieces.first().into_iter().chain(pieces.last()).map(|own| own.0.clone()).collect::<Vec<_>>()
        };
        for (a, b) in
            ends(&firsts).into_iter().flat_map(|a| ends(&seconds).into_iter().map(move |b| (a.clone(), b)))
        {
            if (a.pass, a.node) == (b.pass, b.node) {
                self.letters(&(first.start..second.end), SURE);
            } else if a.pass == b.pass {
                self.put(a.pass, Fact::Before(a.node, b.node), SURE);
            }
        }
        for (piece, node) in firsts.into_iter().chain(seconds) {
            self.put(piece.pass, Fact::Any(node.id), FAINT);
            self.weights[piece.pass].raise_letters(node, |_| Weight::direct(FAINT));
        }
    }

    /// A word may have been deleted, made without letters, left out of a text of several, or never made.
    fn missing(&mut self, gap: &Range<usize>, words: &str) {
        let (left, right) =
            (self.solid(&(0..gap.start)).pop(), self.solid(&(gap.end..usize::MAX)).into_iter().next());
        let is_inside = left.as_ref().zip(right.as_ref()).is_some_and(|(a, b)| a.0.bytes == b.0.bytes);
        let before = self.text.floor_char_boundary(gap.start.saturating_sub(1));
        self.letters(&(before..gap.end + 1), if is_inside { SURE } else { LIKELY });
        let sides: Vec<_> = left.iter().chain(&right).map(|(piece, node)| (piece.pass, node.id)).collect();
        for (at, pass) in self.passes.iter().enumerate().filter(|(_, pass)| !pass.is_analysis) {
            if !sides.is_empty() && sides.iter().all(|side| side.0 != at) {
                continue;
            }
            let near: Vec<NodeId> = sides.iter().filter(|side| side.0 == at).map(|side| side.1).collect();
            for node in pass.steps.iter().take(1).flat_map(|step| &step.state.0) {
                self.put(at, Fact::Spent(node.id), if near.is_empty() { LIKELY } else { FAINT });
            }
            for id in bordering(pass, &near) {
                self.put(at, Fact::Spent(id), if is_inside { FAINT } else { LIKELY });
                self.put(at, Fact::Any(id), if is_inside { FAINT } else { POSSIBLE });
            }
            final_state(pass).relations().for_each(|left| self.put(at, Fact::Relation(left.clone()), SURE));
            self.lost(at, &words.to_lowercase());
        }
    }

    /// Nodes that had the words and lost them, or that never got any.
    fn lost(&mut self, at: usize, words: &str) {
        let (pass, spells) = (&self.passes[at], |node: &Node| {
            !words.is_empty()
                && node.texts[STRING]
                    .to_lowercase()
                    .split(' ')
                    .any(|own| words.split(' ').any(|word| word == own))
        });
        let is_ever_said = |id| {
            pass.steps.iter().any(|step| {
                step.state
                    .node(id)
                    .is_some_and(|node| !node.texts[STRING].is_empty() || !node.list.is_empty())
            })
        };
        for pair in pass.steps.windows(2) {
            let (before, after) = (&pair[0].state, &pair[1].state);
            for node in
                before.0.iter().filter(|node| after.node(node.id).is_none() && !layout::is_blank(node))
            {
                self.put(at, Fact::Gone(node.id), if spells(node) { SURE } else { FAINT });
            }
            for (old, new) in effects::changed(before, after).filter(|(_, new)| !spells(new)) {
                match old {
                    Some(old) if spells(old) => self.put(at, Fact::Text(new.id, STRING), SURE),
                    Some(old) if !layout::is_blank(old) && layout::is_blank(new) => {
                        self.put(at, Fact::Text(new.id, STRING), LIKELY)
                    }
                    None if !is_ever_said(new.id) => self.put(at, Fact::Exists(new.id), LIKELY),
                    _ => {}
                }
            }
        }
    }

    fn tokens(&mut self, at: usize, tokens: &[usize]) {
        let pass = &self.passes[at];
        tokens.iter().for_each(|&token| self.put(at, Fact::Token(token), SURE));
        for id in tokens.iter().filter_map(|&token| pass.tokens[token].node) {
            [Fact::Text(id, UW), Fact::Gone(id)].into_iter().for_each(|fact| self.put(at, fact, SURE));
            self.put(at, Fact::Any(id), POSSIBLE);
            let features = final_state(pass).node(id).into_iter().flat_map(|node| &node.features);
            for name in
                features.flat_map(|feature| layout::names(feature)).filter(|name| name.starts_with('@'))
            {
                self.put(at, Fact::Feature(id, name.to_owned()), LIKELY);
            }
            let relations = final_state(pass).relations().filter(|relation| relation.arguments.contains(&id));
            relations.for_each(|relation| self.put(at, Fact::Relation(relation.clone()), LIKELY));
        }
    }

    fn relation(&mut self, pass: usize, relation: Relation) {
        relation.arguments.iter().for_each(|&id| self.put(pass, Fact::Text(id, UW), FAINT));
        self.put(pass, Fact::Relation(relation), SURE);
    }

    fn flaw(&mut self, at: usize, flaw: &Flaw) {
        let pass = &self.passes[at];
        let ids = |place: usize| pass.places.iter().filter(move |own| own.1 == place).map(|own| own.0);
        let (facts, places): (fn(NodeId, &str) -> Fact, _) = match flaw {
            Flaw::Reversed { label, nodes }
            | Flaw::ExtraRelation { label, nodes }
            | Flaw::WrongLabel { label, nodes, .. } => {
                let is_it = |own: &&Relation| {
                    own.label == *label
                        && own
                            .arguments
                            .iter()
                            .zip(nodes)
                            .all(|(id, &place)| ids(place).any(|own| own == *id))
                };
                return final_state(pass)
                    .relations()
                    .filter(is_it)
                    .for_each(|own| self.relation(at, own.clone()));
            }
            Flaw::MissingRelation { nodes, .. } => {
                let all = pass.steps.iter().take(1).flat_map(|step| &step.state.0);
                all.filter(|_| nodes.contains(&None))
                    .for_each(|node| self.put(at, Fact::Gone(node.id), SURE));
                (|id, _| Fact::Spent(id), nodes.iter().flatten().map(|&place| (place, "", LIKELY)).collect())
            }
            Flaw::MissingAttribute { node, attribute }
            | Flaw::ExtraAttribute { node, attribute }
            | Flaw::WrongAttribute { node, attribute, .. } => {
                (|id, name| Fact::Feature(id, name.to_owned()), vec![(*node, attribute.as_str(), SURE)])
            }
            Flaw::WrongUw { node, .. } => (|id, _| Fact::Text(id, UW), vec![(*node, "", SURE)]),
        };
        for (id, name, weight) in
            places.into_iter().flat_map(|(place, name, weight)| ids(place).map(move |id| (id, name, weight)))
        {
            self.put(at, facts(id, name), weight);
            self.put(at, Fact::Any(id), if flaw.kind() == ErrorKind::Missing { POSSIBLE } else { FAINT });
        }
    }
}

/// The neighbours of a gap, and the heads whose phrases start or end there.
fn bordering(pass: &Pass, near: &[NodeId]) -> Vec<NodeId> {
    let Some((_, ordering)) = Ordering::last_in(pass) else { return near.to_vec() };
    let heads = |&id: &NodeId| {
        [id].into_iter().chain(ordering.ancestry(id).into_iter().map(|link| link.head)).collect()
    };
    let chains: Vec<Vec<NodeId>> = near.iter().map(heads).collect();
    let shared: Vec<_> = chains
        .iter()
        .flatten()
        .filter(|id| chains.len() > 1 && chains.iter().all(|chain| chain.contains(id)))
        .collect();
    chains.iter().flatten().filter(|id| shared.first() == Some(id) || !shared.contains(id)).copied().collect()
}
