//! Finds hypernym cycles, and lays the synsets out as the runtime's test of kinds needs them.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use unlc_runtime::format::ontology::{self, Detail, NewSynset};

use super::Reporter;
use super::merge::{Merged, Synset};
use crate::cache::Slot;
use crate::components::components;
use crate::finding::Finding;
use crate::{Code, Files};

/// How many ancestors off the tree all synsets may have together. It keeps the section's offsets in 32 bits.
const MOST_OTHER_ANCESTORS: usize = 20_000_000;
const LONGEST_CYCLE_SHOWN: usize = 12;
/// Fewer synsets are indexed about as fast as their section could be read.
const FEWEST_KEPT: usize = 2000;

/// The final number of each synset, and the section.
pub(super) fn build(
    merged: &Merged<'_>,
    files: &dyn Files,
    reporter: &mut Reporter<'_>,
) -> (Vec<u32>, Vec<u8>) {
    let synsets = &merged.synsets;
    let links =
        (0..).zip(synsets).flat_map(|(at, synset)| synset.hypernyms.iter().map(move |link| (at, link.0)));
    let groups = components(synsets.len(), links);
    let unnumbered = || ((0..synsets.len() as u32).collect(), Vec::new());
    let is_cycle = |group: &&Vec<u32>| {
        group.len() > 1 || synsets[group[0] as usize].hypernyms.iter().any(|link| link.0 == group[0])
    };
    if groups.iter().filter(is_cycle).map(|group| report_cycle(synsets, group, reporter)).count() > 0 {
        return unnumbered();
    }
    let tree = Tree::new(synsets, groups.concat());
    let (lists, list_of) = match tree.other_ancestors(synsets) {
        Ok(found) => found,
        Err(synset) => {
            let message = "multiple inheritance gives the synsets too many ancestors to store";
            reporter.report(synset.spot.file, Finding::new(Code::Unsupported, synset.spot.span, message));
            return unnumbered();
        }
    };
    let mut order: Vec<usize> = (0..synsets.len()).collect();
    order.sort_unstable_by_key(|&at| tree.numbers[at]);
    let laid_out = |at: usize| {
        let mut related: Vec<_> = synsets[at]
            .related
            .iter()
            .map(|&(other, is_optional)| (tree.numbers[other as usize], is_optional))
            .collect();
        related.sort_unstable();
        related.dedup_by_key(|link| link.0);
        let detail = Detail {
            name: synsets[at].name.to_owned(),
            depth: tree.depths[at],
            domains: synsets[at].domains.clone(),
            related,
        };
        let other_names = synsets[at].numbers.iter().map(|number| number.0).collect();
        NewSynset {
            detail,
            other_names,
            end: tree.numbers[at] + tree.sizes[at],
            other_ancestors: list_of[at],
        }
    };
    let records: Vec<NewSynset<'_>> = order.into_iter().map(laid_out).collect();
    let domains = merged.domains.items();
    // The key leaves out the files that only word the synsets, so that languages share a slot.
    let slot = (records.len() >= FEWEST_KEPT).then(|| {
        let ends = [synsets.first(), synsets.last()].map(|end| Some(reporter.sources[end?.spot.file].name()));
        Slot::new("ontology", ends, (&records, &lists, domains))
    });
    if let Some((_, section)) = slot.as_ref().and_then(|slot| slot.load(files)) {
        return (tree.numbers, section);
    }
    // Only keys out of order could fail, and the index sorts them.
    let section = ontology::build(&records, &lists, domains).unwrap_or_default();
    slot.inspect(|slot| slot.store(files, &[], &section));
    (tree.numbers, section)
}

/// Points at the project's last link in the group, and shows the shortest cycle through it.
fn report_cycle(synsets: &[Synset<'_>], group: &[u32], reporter: &mut Reporter<'_>) {
    let mut came_from: FxHashMap<u32, Option<u32>> = group.iter().map(|&member| (member, None)).collect();
    let links = group
        .iter()
        .flat_map(|&from| synsets[from as usize].hypernyms.iter().map(move |&(to, spot)| (from, to, spot)));
    let inner = links.filter(|link| came_from.contains_key(&link.1));
    let Some((from, to, spot)) =
        inner.max_by_key(|link| (!reporter.is_standard(link.2.file), link.2.file, link.2.span))
    else {
        return;
    };
    let mut queue = VecDeque::from([to]);
    while let Some(at) = queue.pop_front() {
        for &(next, _) in synsets[at as usize].hypernyms.iter().filter(|link| link.0 != to) {
            if let Some(step @ None) = came_from.get_mut(&next) {
                *step = Some(at);
                queue.push_back(next);
            }
        }
    }
    let back = std::iter::successors(Some(from), |at| came_from[at]).chain([from]);
    let mut names: Vec<&str> = back.map(|at| synsets[at as usize].name).collect();
    names.reverse();
    if names.len() > LONGEST_CYCLE_SHOWN {
        names.splice(LONGEST_CYCLE_SHOWN - 2..names.len() - 1, ["…"]);
    }
    let message = format!("`{}` is a kind of itself: {}", names[0], names.join(" → "));
    reporter.report(spot.file, Finding::new(Code::HypernymCycle, spot.span, message));
}

/// The tree in which each synset hangs on its deepest hypernym, which leaves the fewest ancestors off it.
struct Tree {
    /// Hypernyms first.
    order: Vec<u32>,
    parents: Vec<Option<usize>>,
    depths: Vec<u32>,
    numbers: Vec<u32>,
    sizes: Vec<u32>,
}

impl Tree {
    fn new(synsets: &[Synset<'_>], order: Vec<u32>) -> Self {
        let (mut parents, mut depths, mut sizes) =
            (vec![None; order.len()], vec![0; order.len()], vec![1; order.len()]);
        for at in order.iter().map(|&at| at as usize) {
            parents[at] =
                synsets[at].hypernyms.iter().map(|link| link.0 as usize).max_by_key(|&parent| depths[parent]);
            depths[at] = parents[at].map_or(0, |parent| depths[parent] + 1);
        }
        for at in order.iter().rev().map(|&at| at as usize) {
            parents[at].into_iter().for_each(|parent| sizes[parent] += sizes[at]);
        }
        let (mut numbers, mut next_below, mut next_root) = (vec![0; order.len()], vec![0; order.len()], 0);
        for at in order.iter().map(|&at| at as usize) {
            let next = parents[at].map_or(&mut next_root, |parent| &mut next_below[parent]);
            numbers[at] = std::mem::replace(next, *next + sizes[at]);
            next_below[at] = numbers[at] + 1;
        }
        Self { order, parents, depths, numbers, sizes }
    }

    /// Lists of ancestors off the tree, and the list of each synset; or the synset at which they grow too large.
    fn other_ancestors<'s, 'a>(
        &self,
        synsets: &'s [Synset<'a>],
    ) -> Result<(Vec<Vec<u32>>, Vec<usize>), &'s Synset<'a>> {
        let (mut lists, mut list_of, mut total) = (vec![Vec::<usize>::new()], vec![0; synsets.len()], 0);
        for at in self.order.iter().map(|&at| at as usize) {
            let synset = &synsets[at];
            list_of[at] = self.parents[at].map_or(0, |parent| list_of[parent]);
            if synset.hypernyms.len() < 2 {
                continue;
            }
            let is_off_tree = |&other: &usize| {
                !(self.numbers[other]..self.numbers[other] + self.sizes[other]).contains(&self.numbers[at])
            };
            let mut list = Vec::new();
            for hypernym in synset.hypernyms.iter().map(|link| link.0 as usize) {
                list.extend(
                    std::iter::successors(Some(hypernym), |&above| self.parents[above])
                        .take_while(is_off_tree),
                );
                list.extend(lists[list_of[hypernym]].iter().copied().filter(is_off_tree));
                if total + list.len() > MOST_OTHER_ANCESTORS {
                    return Err(synset);
                }
            }
            total += list.len();
            list.sort_unstable();
            list.dedup();
            list_of[at] = lists.len();
            lists.push(list);
        }
        Ok((lists.iter().map(|list| list.iter().map(|&at| self.numbers[at]).collect()).collect(), list_of))
    }
}
