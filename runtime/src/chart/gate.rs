//! All that filling one slot asks and does, packed together because the parser reads little else.

use super::{Role, Slot};
use crate::format::expressions::SUBJECT;
use crate::format::syntax::{Rule, Symbol};

/// What a half-matched production remembers of a child's head.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kept {
    Nothing,
    Head,
    /// It must suit the expression that the head brings along.
    Subject,
    /// The child has a `Link`.
    Linked,
}

#[derive(Clone, Copy)]
pub(super) struct Gate {
    pub symbol: u32,
    pub admits: u64,
    pub shares: u64,
    /// Which of the first tests the child's head must pass or fail, and those that it must pass.
    pub tested: u128,
    pub wanted: u128,
    pub has_later_tests: bool,
    pub kept: Kept,
    pub is_in_parents_stratum: bool,
}

/// The phrase that a production makes.
#[derive(Clone, Copy)]
pub(super) struct Parent {
    pub symbol: u32,
    pub takes: u64,
    pub gives: u64,
    pub bit: u32,
    pub has_tested_head: bool,
}

impl Parent {
    pub fn new(rule: &Rule, symbols: &[Symbol]) -> Self {
        let Symbol { bit, has_tested_head, .. } = symbols[rule.parent as usize];
        Self { symbol: rule.parent, takes: rule.takes, gives: rule.gives, bit: bit.into(), has_tested_head }
    }
}

pub(super) fn gates(
    slots: &[Slot<'_>],
    head: usize,
    has_predicate: bool,
    rule: &Rule,
    symbols: &[Symbol],
) -> Vec<Gate> {
    let is_subject = |slot: &Slot<'_>| matches!(slot.role, Role::Child(_, Some(SUBJECT)));
    let subject = slots.iter().position(is_subject).filter(|_| !has_predicate);
    let (linked, parent) =
        (slots.iter().position(|slot| slot.link().is_some()), &symbols[rule.parent as usize]);
    let gate = |(at, slot): (usize, &Slot<'_>)| {
        let bits = |result: bool| {
            let tests = slot.tests.iter().filter(|test| test.1 == result);
            tests.fold(0, |bits, test| bits | 1_u128.checked_shl(test.0).unwrap_or(0))
        };
        let (wanted, unwanted) = (bits(true), bits(false));
        Gate {
            symbol: slot.symbol,
            admits: slot.admits,
            shares: slot.shares,
            tested: wanted | unwanted,
            wanted,
            // Tests that contradict each other are left to fail one by one.
            has_later_tests: wanted & unwanted != 0 || slot.tests.iter().any(|test| test.0 >= u128::BITS),
            kept: match Some(at) {
                _ if at == head && (parent.has_tested_head || subject.or(linked).is_some()) => Kept::Head,
                at if at == subject => Kept::Subject,
                at if at == linked => Kept::Linked,
                _ => Kept::Nothing,
            },
            is_in_parents_stratum: symbols
                .get(slot.symbol as usize)
                .is_some_and(|own| own.stratum == parent.stratum),
        }
    };
    slots.iter().enumerate().map(gate).collect()
}
