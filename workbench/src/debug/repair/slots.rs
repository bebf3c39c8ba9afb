//! Which brackets of a rule stood for which node when it fired.

use std::ops::Range;

use unlc_runtime::probe::{Node, NodeId, Note, State, Step};
use unlc_syntax::At;
use unlc_syntax::rules::{Field, Item, ItemKind, Rule, Sign, Term, TermKind, Text};

use super::case::Lead;
use crate::debug::layout::{self, HEADWORD, STRING};

pub type Splice = (Range<usize>, String);

/// The items of one node or one argument.
#[derive(Clone, Copy)]
pub struct Slot<'r> {
    pub term: &'r At<Term>,
    pub items: &'r [At<Item>],
    /// Where another item can go.
    end: usize,
}

impl<'r> Slot<'r> {
    pub fn index(&self) -> Option<&'r str> {
        self.items.iter().find_map(|item| match &item.kind {
            ItemKind::Index { name, .. } if item.sign.is_none() => Some(name.as_str()),
            _ => None,
        })
    }

    pub fn adding(&self, item: &str) -> Splice {
        (self.end..self.end, if self.items.is_empty() { item.to_owned() } else { format!(",{item}") })
    }

    pub fn prepending(&self, item: &str) -> Splice {
        self.items.first().map_or_else(
            || self.adding(item),
            |first| (first.span.start..first.span.start, format!("{item},")),
        )
    }

    /// Takes out an item, with one of its commas.
    pub fn removing(&self, at: usize) -> Splice {
        let own = self.items[at].span;
        let bytes = match (at.checked_sub(1), self.items.get(at + 1)) {
            (Some(before), _) => self.items[before].span.end..own.end,
            (None, Some(after)) => own.start..after.span.start,
            (None, None) => own.range(),
        };
        (bytes, String::new())
    }

    pub fn bytes(&self) -> Range<usize> {
        self.items.first().map_or(self.end, |first| first.span.start)..self.end
    }

    /// The string or the headword that it gives, or asks for.
    pub fn literal(&self) -> Option<&'r str> {
        self.items.iter().find_map(|item| match &item.kind {
            ItemKind::Field(Field::String | Field::Headword, Text::Literal(text)) if item.sign.is_none() => {
                Some(text.as_str())
            }
            _ => None,
        })
    }

    pub fn is_blank(&self) -> bool {
        self.literal().is_some_and(|text| !text.is_empty() && text.trim().is_empty())
    }

    fn admits(&self, node: &Node) -> bool {
        self.items.iter().filter(|item| item.sign.is_none()).all(|item| match &item.kind {
            ItemKind::Field(field, Text::Literal(text)) => node.texts[*field as usize] == *text,
            ItemKind::Tag(Text::Literal(name)) => layout::has(node, name),
            _ => true,
        })
    }
}

/// Those of the terms themselves, in the order written.
pub fn slots(terms: &[At<Term>]) -> Vec<Slot<'_>> {
    let mut slots = Vec::new();
    for term in terms.iter().filter(|term| term.sign != Some(Sign::Not)) {
        let end_of = |items: &[At<Item>], end: usize| items.last().map_or(end, |last| last.span.end);
        match &term.kind {
            TermKind::Node(items) => slots.push(Slot { term, items, end: end_of(items, term.span.end - 1) }),
            TermKind::Relation { arguments, .. } => slots.extend(arguments.iter().map(|items| Slot {
                term,
                items,
                end: end_of(items, items.span.end),
            })),
            TermKind::Choice(_) => {}
        }
    }
    slots
}

/// A term without its sign.
pub fn unsigned(term: &At<Term>) -> Range<usize> {
    term.span.start + usize::from(term.sign.is_some())..term.span.end
}

/// The terms themselves, and each row of terms inside one of their nodes.
pub fn rows(terms: &[At<Term>]) -> Vec<&[At<Term>]> {
    let items = terms.iter().flat_map(|term| term.item_lists()).flatten();
    let inner = items
        .filter_map(|item| if let ItemKind::Terms(terms) = &item.kind { Some(rows(terms)) } else { None });
    [terms].into_iter().chain(inner.flatten()).collect()
}

/// Each node that the rule matched, with its place among the left side's slots.
pub fn matched<'r>(rule: &'r Rule, step: &Step, before: &State) -> Vec<(NodeId, usize, Slot<'r>)> {
    let (left, mut next, mut found) = (slots(&rule.left), 0, Vec::new());
    for note in &step.notes {
        if let Note::Matched { node, .. } = *note
            && let Some(at) =
                (next..left.len()).find(|&at| before.node(node).is_some_and(|node| left[at].admits(node)))
        {
            found.push((node, at, left[at]));
            next = at + 1;
        }
    }
    found
}

/// A node as a rule can speak of it on its right side.
pub struct Handle<'r> {
    pub index: String,
    pub right: Option<Slot<'r>>,
    /// What gives the node that index, if it has none yet.
    pub naming: Vec<Splice>,
}

impl Lead<'_> {
    pub fn handle(&self, id: NodeId) -> Option<Handle<'_>> {
        let (rule, right) = (self.site.rule()?, slots(self.site.right()));
        let (left, matched) = (slots(&rule.left), matched(rule, self.step, self.before));
        let own = match matched.iter().find(|found| found.0 == id) {
            Some(&(_, at, slot)) => {
                let by_index = right.iter().find(|own| own.index().is_some() && own.index() == slot.index());
                let by_position =
                    right.get(at).filter(|own| left.len() == right.len() && own.index().is_none());
                [Some(slot), by_index.or(by_position).copied()]
            }
            None => {
                let node = self.step.state.node(id).filter(|_| self.before.node(id).is_none())?;
                let makes = |own: &&Slot<'_>| {
                    own.literal()
                        .is_some_and(|text| [STRING, HEADWORD].iter().any(|&field| node.texts[field] == text))
                };
                [None, Some(*right.iter().find(makes)?)]
            }
        };
        let index =
            own.iter().flatten().find_map(Slot::index).map_or_else(|| self.fresh_index("x"), str::to_owned);
        let unnamed = own.iter().flatten().filter(|slot| slot.index().is_none());
        Some(Handle { naming: unnamed.map(|slot| slot.prepending(&index)).collect(), index, right: own[1] })
    }

    pub fn fresh_index(&self, stem: &str) -> String {
        let names =
            (1..).map(|number| if number == 1 { format!("%{stem}") } else { format!("%{stem}{number}") });
        names.into_iter().find(|name| !self.site.written().contains(name.as_str())).unwrap_or_default()
    }
}
