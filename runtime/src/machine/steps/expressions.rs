//! The step `match`: gives each word the sense of the expression that fits its dependents best.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::phrases::{Openings, Phrase, Tie};
use crate::error::Fault;
use crate::format::entry;
use crate::format::expressions::{Expression, Item, SUBJECT};
use crate::format::ontology::Synset;
use crate::format::op::Field;
use crate::format::wire::Damaged;
use crate::machine::Machine;
use crate::machine::probing::numbered;
use crate::machine::state::{Feature, NodeId, ROOT, Relation};
use crate::machine::symbols::{EMPTY, Symbol};
use crate::probe::Note;
use crate::trace::Event;

#[derive(Clone, Copy)]
pub(super) struct Names {
    pub head: Symbol,
    pub subject: Symbol,
    pub kind: Symbol,
}

/// The expressions of the headwords that were met lately.
#[derive(Default)]
pub struct Candidates {
    of_headwords: FxHashMap<Symbol, Option<Arc<[Glance]>>>,
    count: usize,
}

impl Candidates {
    pub fn is_full(&self) -> bool {
        self.count > 10_000
    }
}

/// What rules most expressions out, kept apart from the rest so that a verb's are read through quickly.
struct Glance {
    uw: Symbol,
    /// The first tag of the head's entry with this synset, if it has such an entry.
    word_class: Option<Symbol>,
    /// Those of the words that it cannot do without, and that it needs unless it is a word's own sense.
    needs: [Openings; 2],
    candidate: Box<Candidate>,
}

struct Candidate {
    expression: Expression,
    parts: Vec<Part>,
    /// What the subject must be, where the expression does not mention it.
    subject_kinds: Vec<Synset>,
}

/// A group of the expression.
struct Part {
    /// The words that go with the argument, on each side of it, or else all of them.
    phrases: SmallVec<[Phrase; 1]>,
    argument: Option<Slot>,
    is_optional: bool,
}

struct Slot {
    tags: SmallVec<[Feature; 1]>,
    relation: Option<Symbol>,
    kinds: Vec<Synset>,
    /// Whether its form fits only one kind, and so tells as much as a restriction.
    is_narrow: bool,
}

#[derive(Default)]
struct Fit {
    words: SmallVec<[Range<NodeId>; 2]>,
    /// Each argument with the relation that it is to bear.
    arguments: SmallVec<[(NodeId, Option<Symbol>); 3]>,
    word_count: u32,
    has_lone_words: bool,
    has_required_argument: bool,
    /// Restrictions that hold, and that fail.
    held: i32,
    failed: i32,
    missing: i32,
}

impl Fit {
    fn takes(&self, id: NodeId) -> bool {
        self.words.iter().any(|row| row.contains(&id)) || self.arguments.iter().any(|taken| taken.0 == id)
    }

    /// Whether it is reason enough to give up the sense that the word has.
    fn convinces(&self, has_entry: bool) -> bool {
        let has_sign = self.word_count > 0 || self.held > 0 || self.has_required_argument && !has_entry;
        self.has_lone_words || has_sign && self.failed == 0
    }
}

impl Machine<'_> {
    pub(super) fn match_expressions(&mut self, names: Names) -> Result<(), Fault> {
        let (mut ties, openings) = (self.ties(), self.openings());
        let mut gone: SmallVec<[NodeId; 4]> = SmallVec::new();
        for at in 0..self.survey.nodes.len() {
            let head = self.survey.nodes[at];
            let Some(candidates) = self.candidates(head)?.filter(|_| !gone.contains(&head)) else { continue };
            self.searcher.spend(candidates.len() * (ties.len() + 1));
            self.searcher.check()?;
            let Some((candidate, fit)) = self.best_fit(head, &candidates, (&ties, openings), names)? else {
                continue;
            };
            self.adopt(head, candidate, &fit)?;
            gone.extend(fit.words.into_iter().flatten());
            ties = self.ties();
        }
        Ok(())
    }

    fn ties(&self) -> SmallVec<[Tie; 16]> {
        let tie = |relation: &Relation| match *self.state.arguments_of(relation) {
            [head, dependent] => Some(Tie { head, dependent, label: relation.label }),
            _ => None,
        };
        self.state.node(ROOT).relations.iter().filter_map(tie).collect()
    }

    fn best_fit<'c>(
        &mut self,
        head: NodeId,
        candidates: &'c [Glance],
        (ties, openings): (&[Tie], Openings),
        names: Names,
    ) -> Result<Option<(&'c Glance, Fit)>, Damaged> {
        let mut best = None;
        for glance in candidates {
            let node = self.state.node(head);
            let is_own = glance.uw == node.text[Field::UW as usize];
            if glance.needs[usize::from(!is_own)] & !openings != 0
                || !is_own && !node.has(glance.word_class.unwrap_or(names.head))
            {
                continue;
            }
            let Some(fit) = self.fit(head, &glance.candidate, is_own, ties, names)? else { continue };
            let rank = (fit.word_count, fit.held - fit.failed, fit.arguments.len(), -fit.missing, is_own);
            if (is_own || fit.convinces(glance.word_class.is_some()))
                && best.as_ref().is_none_or(|(best, _)| rank > *best)
            {
                best = Some((rank, (glance, fit)));
            }
        }
        Ok(best.map(|best| best.1))
    }

    /// An expression of the word's own sense may lack arguments that it requires.
    fn fit(
        &mut self,
        head: NodeId,
        candidate: &Candidate,
        is_own: bool,
        ties: &[Tie],
        names: Names,
    ) -> Result<Option<Fit>, Damaged> {
        let mut fit = Fit::default();
        let dependents = || ties.iter().filter(|tie| tie.head == head);
        // Lone words go first, so that none of them is taken for an argument.
        for part in candidate.parts.iter().filter(|part| part.argument.is_none()) {
            let is_found = self.take_words(part, head, head, ties, &mut fit);
            if !is_found && !part.is_optional {
                return Ok(None);
            }
            fit.has_lone_words |= is_found;
        }
        for (part, slot) in candidate.parts.iter().filter_map(|part| Some((part, part.argument.as_ref()?))) {
            let found = dependents().find(|tie| {
                let features = &self.state.node(tie.dependent).features;
                let has = |tag: &Feature| *tag == Feature::tag(tie.label) || features.contains(tag);
                slot.tags.iter().all(has)
                    && !fit.takes(tie.dependent)
                    && self.take_words(part, head, tie.dependent, ties, &mut fit)
            });
            match found {
                Some(tie) => {
                    fit.arguments.push((tie.dependent, slot.relation));
                    fit.held += i32::from(slot.is_narrow);
                    fit.has_required_argument |= !part.is_optional;
                    self.weigh_restriction(tie.dependent, &slot.kinds, names, &mut fit)?;
                }
                None if part.is_optional || is_own => fit.missing += 1,
                None => return Ok(None),
            }
        }
        // A word with a marker that the expression lacks has another role.
        let is_word = |id: NodeId| fit.words.iter().any(|row| row.contains(&id));
        let is_marker = |id: NodeId| !is_word(id) && self.state.node(id).text[Field::UW as usize] == EMPTY;
        if fit.has_lone_words && ties.iter().any(|tie| is_word(tie.head) && is_marker(tie.dependent)) {
            return Ok(None);
        }
        match dependents().find(|tie| tie.label == names.subject) {
            // Nor is a subject that stands before the head one of the words that follow it.
            Some(tie)
                if tie.dependent < head
                    && is_word(tie.dependent)
                    && candidate.expression.before_head == 0 =>
            {
                return Ok(None);
            }
            Some(tie) => self.weigh_restriction(tie.dependent, &candidate.subject_kinds, names, &mut fit)?,
            None => fit.missing += i32::from(!candidate.subject_kinds.is_empty()),
        }
        Ok(Some(fit))
    }

    /// Adds all of a part's words to the fit, or none.
    fn take_words(&self, part: &Part, head: NodeId, anchor: NodeId, ties: &[Tie], fit: &mut Fit) -> bool {
        let before = fit.words.len();
        for phrase in &part.phrases {
            match self.find_phrase(phrase, anchor, ties, |id| id != head && !fit.takes(id)) {
                Some(row) => fit.words.push(row),
                None => {
                    fit.words.truncate(before);
                    return false;
                }
            }
        }
        fit.word_count += part.phrases.iter().map(|phrase| phrase.words).sum::<u32>();
        true
    }

    /// A word of no known kind neither meets a restriction nor fails it, but counts as missing.
    fn weigh_restriction(
        &mut self,
        id: NodeId,
        kinds: &[Synset],
        names: Names,
        fit: &mut Fit,
    ) -> Result<(), Damaged> {
        let Some(ontology) = self.kinds.ontology.filter(|_| !kinds.is_empty()) else { return Ok(()) };
        let (node, mut is_known) = (self.state.node(id), false);
        for name in node.values(names.kind).chain([node.text[Field::UW as usize]]) {
            let Some(synset) = self.kinds.tested_of(&self.symbols, name).synset else { continue };
            for &kind in kinds {
                if ontology.is_kind_of(synset, kind)? {
                    fit.held += 1;
                    return Ok(());
                }
            }
            is_known = true;
        }
        *(if is_known { &mut fit.failed } else { &mut fit.missing }) += 1;
        Ok(())
    }

    /// The expression's words leave the graph, and the head takes over what else hung on them.
    fn adopt(
        &mut self,
        head: NodeId,
        &Glance { uw, ref candidate, .. }: &Glance,
        fit: &Fit,
    ) -> Result<(), Fault> {
        if self.state.node(head).text[Field::UW as usize] != uw {
            self.state.edit(head).set_text(Field::UW, uw);
        }
        self.record(|machine| Event::Expression {
            expression: machine.expression_origin(&candidate.expression),
            synset: candidate.expression.synset.clone(),
            is_used: true,
            restrictions: Vec::new(),
        });
        self.note(|machine| {
            let arguments = fit.arguments.iter().map(|argument| numbered(argument.0)).collect();
            let expression = machine.expression_origin(&candidate.expression);
            Some(Note::Expression { head: numbered(head), arguments, expression })
        });
        if fit.words.is_empty() && fit.arguments.is_empty() {
            return Ok(());
        }
        let is_gone = |id: NodeId| fit.words.iter().any(|row| row.contains(&id));
        let mut relations = std::mem::take(&mut self.state.restructure(ROOT).relations);
        relations.retain_mut(|relation| {
            let [from, to] = *self.state.arguments_of(relation) else { return true };
            let named = fit.arguments.iter().find(|argument| (head, argument.0) == (from, to));
            if let Some(&(_, Some(label))) = named {
                (relation.label, relation.class) = (label, self.label_class(label));
                self.wake_rules_for_relation(relation.class);
            } else if is_gone(from) {
                *relation = self.state.with_arguments(*relation, &[head, to]);
            }
            !is_gone(to) && (!is_gone(from) || to != head)
        });
        self.state.restructure(ROOT).relations = relations;
        Ok(())
    }

    fn candidates(&mut self, id: NodeId) -> Result<Option<Arc<[Glance]>>, Fault> {
        let headword = self.state.node(id).text[Field::HEADWORD as usize];
        if let Some(known) = self.candidates.of_headwords.get(&headword) {
            return Ok(known.clone());
        }
        let Some(expressions) = self.vocabulary.expressions else { return Ok(None) };
        let found = expressions.with_head(self.symbols.text(headword))?;
        let found = found.into_iter().filter(|expression| !expression.is_plain());
        let found = found.map(|expression| self.candidate(expression)).collect::<Result<Vec<_>, _>>()?;
        self.candidates.count += found.len();
        let found = (!found.is_empty()).then(|| Arc::from(found));
        self.candidates.of_headwords.insert(headword, found.clone());
        Ok(found)
    }

    fn candidate(&mut self, expression: Expression) -> Result<Glance, Damaged> {
        let (ontology, expressions) = self.kinds.ontology.zip(self.vocabulary.expressions).ok_or(Damaged)?;
        let kinds = |number| {
            let numbers = expression.argument(number).into_iter().flat_map(|argument| &argument.kinds);
            numbers.map(|&kind| ontology.synset(kind)).collect::<Result<Vec<_>, _>>()
        };
        let mut parts = Vec::new();
        for group in &expression.groups {
            let sides = group.items.split(|item| item.word().is_none());
            let phrases = sides.filter_map(|side| Phrase::new(side.iter().filter_map(Item::word))).collect();
            let mut part = Part { phrases, argument: None, is_optional: group.is_optional };
            if let Some((_, number, form)) = group.argument() {
                let tags = expressions.form(form)?.tags.iter().map(|tag| self.feature_of(tag));
                let tags = tags.collect::<Result<_, _>>()?;
                let relation = expression.argument(number).and_then(|argument| argument.relation.as_deref());
                let relation = relation.map(|label| self.symbols.intern(label));
                part.argument = Some(Slot {
                    tags,
                    relation,
                    kinds: kinds(number)?,
                    is_narrow: expressions.form(form)?.kind.is_some(),
                });
            }
            parts.push(part);
        }
        let needs = [false, true].map(|with_arguments| {
            let needed =
                parts.iter().filter(|part| !part.is_optional && (with_arguments || part.argument.is_none()));
            needed.flat_map(|part| &part.phrases).fold(0, |all, phrase: &Phrase| all | phrase.opening)
        });
        let subject_kinds = if expression.mentions(SUBJECT) { Vec::new() } else { kinds(SUBJECT)? };
        Ok(Glance {
            needs,
            uw: self.symbols.intern(&expression.synset),
            word_class: self.word_class(&expression)?,
            candidate: Box::new(Candidate { expression, parts, subject_kinds }),
        })
    }

    fn word_class(&mut self, expression: &Expression) -> Result<Option<Symbol>, Damaged> {
        let lexicon = self.vocabulary.lexicon;
        for candidate in self.vocabulary.headwords.get(lexicon, &expression.head)? {
            let record = lexicon.record(candidate.entry)?;
            if record.uw == expression.synset.as_bytes()
                && let Some(entry::Feature::Tag(name)) = record.find_feature(Some)?
            {
                return Ok(Some(self.symbols.intern(name)));
            }
        }
        Ok(None)
    }
}
