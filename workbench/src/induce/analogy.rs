//! Which edit a word takes, judged by the words that end like it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use unlc_runtime::format::morphology::SHORTER_ENDINGS;

use super::edits::{Alphabet, Edit};

/// Stands before a word's first letter, so that a whole word is an ending of its own.
const WORD_START: char = '\n';

/// A tree of endings, each with the edits of the words that have it.
pub struct Analogy<'a> {
    alphabet: &'a Alphabet,
    edits: Vec<Edit>,
    numbers: FxHashMap<Edit, u32>,
    nodes: Vec<Node>,
    /// How often each word, by its node, was added with each edit. Only the first time votes.
    repeats: FxHashMap<(usize, u32), u32>,
}

#[derive(Default)]
struct Node {
    longer: Vec<(char, usize)>,
    /// An edit votes only at endings that hold all that it removes.
    votes: Vec<(u32, u32)>,
}

/// The first rule whose ending a word has gives its edit.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rules(pub Vec<(String, Edit)>);

impl Rules {
    pub fn apply(&self, alphabet: &Alphabet, word: &str) -> Option<String> {
        let fitting = self.0.iter().filter(|(ending, _)| word.ends_with(ending));
        fitting.into_iter().find_map(|(_, edit)| alphabet.apply(edit, word))
    }
}

impl<'a> Analogy<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self {
            alphabet,
            edits: Vec::new(),
            numbers: FxHashMap::default(),
            nodes: vec![Node::default()],
            repeats: FxHashMap::default(),
        }
    }

    pub fn of<'w>(alphabet: &'a Alphabet, pairs: impl IntoIterator<Item = (&'w str, &'w str)>) -> Self {
        let mut analogy = Self::new(alphabet);
        pairs.into_iter().for_each(|(from, to)| analogy.count(from, to, 1));
        analogy
    }

    /// The nodes of a word's known endings, shortest first.
    fn path(&self, word: &str) -> Vec<usize> {
        let longer = |node: &mut usize, letter| {
            *node = self.nodes[*node].longer.iter().find(|arc| arc.0 == letter)?.1;
            Some(*node)
        };
        [0].into_iter().chain(word.chars().rev().chain([WORD_START]).scan(0, longer)).collect()
    }

    /// Adds an example, or with -1 takes it back.
    pub fn count(&mut self, from: &str, to: &str, change: i32) {
        let edit = self.alphabet.edit(from, to);
        let shortest = edit.removed.chars().count();
        let number = *self.numbers.entry(edit).or_insert_with_key(|edit| {
            self.edits.push(edit.clone());
            self.edits.len() as u32 - 1
        });
        let mut path = self.path(from);
        for letter in from.chars().rev().chain([WORD_START]).skip(path.len() - 1) {
            let node = self.nodes.len();
            self.nodes[path[path.len() - 1]].longer.push((letter, node));
            self.nodes.push(Node::default());
            path.push(node);
        }
        let repeats = self.repeats.entry((path[path.len() - 1], number)).or_default();
        let before = std::mem::replace(repeats, repeats.saturating_add_signed(change));
        if before.min(*repeats) == 0 {
            for &node in &path[shortest..] {
                let votes = &mut self.nodes[node].votes;
                match votes.iter().position(|vote| vote.0 == number) {
                    Some(at) => votes[at].1 = votes[at].1.saturating_add_signed(change),
                    None => votes.push((number, 1)),
                }
            }
        }
    }

    /// The edits that fit a word with their shares, best first. `without` is one example to leave out.
    pub fn shares(&self, word: &str, without: Option<&str>) -> Vec<(&Edit, f64)> {
        let path = self.path(word);
        let own = without.and_then(|to| self.numbers.get(&self.alphabet.edit(word, to)).copied());
        let repeats = |edit: u32| {
            let whole = path.get(word.chars().count() + 1).and_then(|&node| self.repeats.get(&(node, edit)));
            whole.map_or(0, |&count| count - u32::from(own == Some(edit)).min(count))
        };
        let left_out = own.filter(|&edit| repeats(edit) == 0);
        let (mut shares, mut weight): (Vec<(u32, f64)>, f64) = (Vec::new(), 1.0);
        for (depth, &node) in path.iter().enumerate().rev() {
            let count = |&(edit, count): &(u32, u32)| match depth > word.chars().count() {
                // What is known of the word itself outweighs its neighbours.
                true => f64::from(repeats(edit)) * 100.0,
                false => f64::from(count - u32::from(left_out == Some(edit)).min(count)),
            };
            let votes = &self.nodes[node].votes;
            let total = votes.iter().map(count).sum::<f64>() + SHORTER_ENDINGS;
            for vote in votes {
                match shares.iter_mut().find(|share| share.0 == vote.0) {
                    Some(share) => share.1 += weight * count(vote) / total,
                    None => shares.push((vote.0, weight * count(vote) / total)),
                }
            }
            weight *= SHORTER_ENDINGS / total;
            if weight < 1e-3 {
                break;
            }
        }
        shares.retain(|share| share.1 > 0.0);
        shares.sort_by(|a, b| b.1.total_cmp(&a.1));
        shares.into_iter().map(|(edit, share)| (&self.edits[edit as usize], share)).collect()
    }

    pub fn predict(&self, word: &str, without: Option<&str>) -> Option<String> {
        self.shares(word, without).into_iter().find_map(|(edit, _)| self.alphabet.apply(edit, word))
    }

    /// A rule for each ending whose commonest edit has `lead` more votes than the one that it would get anyway.
    pub fn rules(&self, lead: u32) -> Rules {
        let (mut rules, mut open) = (Vec::new(), vec![(0, String::new(), None)]);
        while let Some((node, ending, mut chosen)) = open.pop() {
            let Node { longer, votes } = &self.nodes[node];
            let count = |edit| votes.iter().find(|vote| Some(vote.0) == edit).map_or(0, |vote| vote.1);
            // The words under a longer ending that removes more have their own say there.
            let best = votes.iter().max_by_key(|vote| (vote.1, Reverse(vote.0)));
            let needed = if chosen.is_some() {
                count(chosen) + lead
            } else {
                lead.min(self.repeats.len() as u32 / 8).max(1)
            };
            if let Some(&(edit, _)) = best.filter(|best| best.1 >= needed) {
                rules.push((ending.clone(), self.edits[edit as usize].clone()));
                chosen = Some(edit);
            }
            let longer = longer.iter().filter(|arc| arc.0 != WORD_START);
            open.extend(longer.map(|&(letter, node)| (node, format!("{letter}{ending}"), chosen)));
        }
        rules.sort_by(|a, b| a.0.chars().rev().chain([char::MAX]).cmp(b.0.chars().rev().chain([char::MAX])));
        Rules(rules)
    }
}
