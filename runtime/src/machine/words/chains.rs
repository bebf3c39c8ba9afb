//! The D-rules that can match a plain list of tokens, as chains of conditions.

use crate::format::op::Op;
use crate::machine::grammar::{Judge, binding};

pub(super) struct Chain {
    /// The rule's place among the grammar's judges.
    pub judge: usize,
    pub forbids: bool,
    /// The register and the condition of each node.
    pub links: Vec<(u32, u32)>,
    /// What remains to be tested once every node is known.
    pub tests: Vec<Op>,
    /// The links marked `#PREFERRED` or `#FINAL`.
    pub markers: Vec<(usize, Marker)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Marker {
    Preferred,
    Final,
}

pub struct Chains {
    pub(super) all: Vec<Chain>,
    /// For each condition, the chains that start with it.
    starting: Vec<Vec<u32>>,
}

impl Chains {
    pub(in crate::machine) fn new(judges: &[Judge], chosen: &[usize], conditions: usize) -> Self {
        let all: Vec<Chain> = chosen.iter().filter_map(|&at| chain(at, &judges[at])).collect();
        let mut starting = vec![Vec::new(); if all.is_empty() { 0 } else { conditions }];
        for (at, chain) in (0..).zip(&all) {
            starting[chain.links[0].1 as usize].push(at);
        }
        Self { all, starting }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The chains whose first condition is among `conditions`.
    pub(super) fn starting(&self, conditions: impl Iterator<Item = u32>) -> impl Iterator<Item = u32> {
        conditions.flat_map(|condition| &self.starting[condition as usize]).copied()
    }
}

fn chain(at: usize, judge: &Judge) -> Option<Chain> {
    let mut chain = Chain {
        judge: at,
        forbids: judge.forbids(),
        links: Vec::new(),
        tests: Vec::new(),
        markers: Vec::new(),
    };
    for (op, block) in Op::outermost(&judge.rule.pattern) {
        match op {
            Op::EachMember { scope: 0, .. } | Op::EachListed { scope: 0, .. } if chain.links.is_empty() => {
                chain.links.extend(binding(op))
            }
            Op::Next { scope: 0, .. } => chain.links.extend(binding(op)),
            _ if binding(op).is_some() => return None,
            Op::Prefer { node } | Op::Pin { node } => {
                let marker = if matches!(op, Op::Pin { .. }) { Marker::Final } else { Marker::Preferred };
                chain
                    .markers
                    .extend(chain.links.iter().position(|link| link.0 == node).map(|link| (link, marker)));
            }
            _ => chain.tests.extend([op].iter().chain(block)),
        }
    }
    (!chain.links.is_empty()).then_some(chain)
}
