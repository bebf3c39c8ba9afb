//! The step `order`: turns a tree of relations into a list of words, in one pass.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::error::Fault;
use crate::format::step::{HEAD, OTHERS};
use crate::machine::Machine;
use crate::machine::probing::numbered;
use crate::machine::state::{Node, NodeId, ROOT};
use crate::machine::symbols::{Symbol, Symbols};
use crate::probe::Note;

pub(super) struct Places {
    of_names: FxHashMap<Symbol, u32>,
    head: u32,
    others: u32,
}

impl Places {
    pub fn new(places: &[Vec<String>], symbols: &mut Symbols) -> Self {
        let mut of_names = FxHashMap::default();
        for (place, names) in (0..).zip(places) {
            of_names.extend(names.iter().map(|name| (symbols.intern(name), place)));
        }
        let mut take = |sign| of_names.remove(&symbols.intern(sign));
        let (head, others) = (take(HEAD).unwrap_or(0), take(OTHERS).unwrap_or(u32::MAX));
        Self { of_names, head, others }
    }

    /// The newest tag that has a place decides, so that a later rule can overrule an earlier one.
    #[inline]
    fn deciding(&self, label: Symbol, dependent: &Node) -> (Symbol, u32) {
        let names = dependent.features.iter().rev().map(|feature| feature.value_or_name());
        let placed = names.chain([label]).find_map(|name| Some((name, *self.of_names.get(&name)?)));
        placed.unwrap_or((label, self.others))
    }
}

/// Links sort by head, then by place, then as their relations stand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    head: NodeId,
    place: u32,
    position: usize,
    dependent: NodeId,
    /// The tag or the label that gave the place.
    name: Symbol,
    is_tag: bool,
}

#[derive(Clone, Copy)]
enum Visit {
    Phrase(NodeId),
    Word(NodeId),
}

impl Machine<'_> {
    pub(super) fn order(&mut self, places: &Places) -> Result<(), Fault> {
        let links = self.links(places);
        if self.probe.is_some() {
            for &Link { head, dependent, name, is_tag, .. } in &links {
                self.note(|machine| {
                    let name = machine.symbols.text(name).to_owned();
                    Some(Note::Placed { node: numbered(dependent), head: numbered(head), name, is_tag })
                });
            }
        }
        let mut is_dependent = SmallVec::<[bool; 64]>::from_elem(false, self.state.count());
        links.iter().for_each(|link| is_dependent[link.dependent as usize] = true);
        // Members that only a cycle leads to come last. Those already placed by then are passed over.
        let push_members = |stack: &mut SmallVec<[Visit; 32]>, scope| {
            let members = self.survey.members(scope).iter().rev().filter(|&&id| self.survey.is_word(id));
            for wanted in [true, false] {
                let chosen = members.clone().filter(|&&id| is_dependent[id as usize] == wanted);
                stack.extend(chosen.map(|&id| Visit::Phrase(id)));
            }
        };
        let (mut stack, mut words) = (SmallVec::new(), SmallVec::<[NodeId; 32]>::new());
        let mut is_placed = SmallVec::<[bool; 64]>::from_elem(false, self.state.count());
        push_members(&mut stack, ROOT);
        while let Some(visit) = stack.pop() {
            match visit {
                Visit::Word(id) if self.state.node(id).is_hyper() => push_members(&mut stack, id),
                Visit::Word(id) => words.push(id),
                Visit::Phrase(id) if std::mem::replace(&mut is_placed[id as usize], true) => {}
                Visit::Phrase(id) => {
                    let own = &links[links.partition_point(|link| link.head < id)..];
                    let own = &own[..own.partition_point(|link| link.head == id)];
                    let (before, after) = own.split_at(own.partition_point(|link| link.place < places.head));
                    stack.extend(after.iter().rev().map(|link| Visit::Phrase(link.dependent)));
                    stack.push(Visit::Word(id));
                    stack.extend(before.iter().rev().map(|link| Visit::Phrase(link.dependent)));
                }
            }
        }
        self.searcher.spend(words.len() * 4 + links.len() * 4);
        let top = self.state.restructure(ROOT);
        top.relations.clear();
        top.list.splice(1..top.list.len() - 1, words);
        self.searcher.check()
    }

    fn links(&self, places: &Places) -> SmallVec<[Link; 16]> {
        let mut links = SmallVec::<[Link; 16]>::new();
        for relation in self.survey.scopes.iter().flat_map(|&scope| &self.state.node(scope).relations) {
            let Some((&head, dependents)) = self.state.arguments_of(relation).split_first() else { continue };
            for &dependent in dependents {
                let (name, place) = places.deciding(relation.label, self.state.node(dependent));
                let is_tag = name != relation.label;
                links.push(Link { head, place, position: links.len(), dependent, name, is_tag });
            }
        }
        links.sort_unstable();
        links
    }
}
