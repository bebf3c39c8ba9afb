//! What can make a T-rule match: a condition that some node or relation newly meets, or a kind of change.

use super::grammar::binding;
use super::lazy_actions::Rewrite;
use crate::format::op::Op;

/// Triggers that are not conditions. They are numbered after the conditions.
#[derive(Clone, Copy)]
pub enum Happening {
    /// A list or a relation changed.
    Structure,
    /// A string, headword or UW is new.
    Text,
    Anything,
}

/// The triggers of every T-rule. Each pairing of a rule with a trigger is a *slot*.
pub struct Triggers {
    pub conditions: u32,
    pub slots: Vec<Slot>,
    pub rules: Vec<RuleSlots>,
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub rule: u32,
    pub trigger: u32,
    pub is_label: bool,
}

/// A rule's slots are `first..end`, and those before `needs_end` are conditions that it needs.
#[derive(Clone, Copy)]
pub struct RuleSlots {
    pub first: u32,
    pub needs_end: u32,
    pub end: u32,
}

impl Triggers {
    pub fn new(rewrites: &[Rewrite], conditions: &[Vec<Op>]) -> Self {
        let mut triggers = Self {
            conditions: conditions.len() as u32,
            slots: Vec::with_capacity(rewrites.len() * 5),
            rules: Vec::with_capacity(rewrites.len()),
        };
        let only_forbids: Vec<bool> = conditions.iter().map(|code| Op::holds(code, &mut |_| false)).collect();
        for (rule, Rewrite { rule: code, .. }) in (0..).zip(rewrites) {
            let first = triggers.slots.len();
            for (op, _) in Op::outermost(&code.pattern) {
                if let Some((_, trigger)) = binding(op)
                    && triggers.slots[first..].iter().all(|slot| slot.trigger != trigger)
                {
                    triggers.slots.push(Slot {
                        rule,
                        trigger,
                        is_label: matches!(op, Op::EachRelation { .. }),
                    });
                }
            }
            // A condition that only forbids is nearly always met, so it wakes the rule but is not checked as a need.
            triggers.slots[first..].sort_by_key(|slot| only_forbids[slot.trigger as usize]);
            let needs = triggers.slots[first..].partition_point(|slot| !only_forbids[slot.trigger as usize]);
            let needs_end = (first + needs) as u32;
            for happening in happenings(&code.pattern, conditions) {
                triggers.slots.push(Slot {
                    rule,
                    trigger: triggers.conditions + happening as u32,
                    is_label: false,
                });
            }
            triggers.rules.push(RuleSlots {
                first: first as u32,
                needs_end,
                end: triggers.slots.len() as u32,
            });
        }
        triggers
    }
}

/// What else can make a pattern match, when none of its conditions is newly met.
fn happenings(pattern: &[Op], conditions: &[Vec<Op>]) -> Vec<Happening> {
    let (mut searches, mut searches_nodes, mut reads_text, mut reads_more) = (0, false, false, false);
    for (op, block) in Op::outermost(pattern) {
        match op {
            // An edge marker gains a place with each new scope, without being new itself.
            Op::EachMember { condition, .. } if !conditions[condition as usize].contains(&Op::IsEdge {}) => {
                (searches, searches_nodes) = (searches + 2, true);
            }
            Op::EachMember { .. } | Op::EachListed { .. } | Op::Next { .. } => {
                (searches, searches_nodes) = (searches + 1, true)
            }
            Op::EachRelation { .. } => searches += 1,
            Op::Argument { .. } | Op::OtherRelation { .. } | Op::SameNode { .. } => {}
            Op::TextMatches { .. } | Op::Split { .. } => reads_text = true,
            Op::Not { .. }
                if block.iter().all(|op| matches!(op, Op::TextMatches { .. } | Op::Not { .. })) =>
            {
                reads_text = true
            }
            _ => reads_more = true,
        }
    }
    if reads_more || searches == 0 {
        return vec![Happening::Anything];
    }
    let structure = (searches_nodes && searches > 1).then_some(Happening::Structure);
    structure.into_iter().chain(reads_text.then_some(Happening::Text)).collect()
}
