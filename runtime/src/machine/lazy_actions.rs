//! The actions of a grammar's T-rules, each decoded when its rule first fires.

use std::ops::Range;
use std::sync::OnceLock;

use super::symbols::Symbol;
use crate::format::op::{Op, Operand};
use crate::format::program::{Rule, Tables};
use crate::format::wire::Damaged;

pub(super) struct Rewrite {
    /// Its action is empty.
    pub rule: Rule,
    encoded: Range<usize>,
    action: OnceLock<Result<Vec<Op>, Damaged>>,
}

pub(super) struct Actions {
    bytes: Vec<u8>,
    tables: Tables,
    /// The machine's number for each of the program's symbols.
    symbols: Vec<Symbol>,
}

impl Actions {
    pub fn new(tables: Tables, symbols: Vec<Symbol>) -> Self {
        Self { bytes: Vec::new(), tables, symbols }
    }

    pub fn add(&mut self, rule: Rule, action: &[u8]) -> Rewrite {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(action);
        Rewrite { rule, encoded: start..self.bytes.len(), action: OnceLock::new() }
    }

    #[inline]
    pub fn of<'a>(&self, rewrite: &'a Rewrite) -> Result<&'a [Op], Damaged> {
        let decode = || {
            let mut action =
                self.tables.decode_action(&self.bytes[rewrite.encoded.clone()], rewrite.rule.registers)?;
            renumber(&mut action, &self.symbols);
            Ok(action)
        };
        rewrite.action.get_or_init(decode).as_deref().map_err(|&damaged| damaged)
    }
}

/// Gives the symbols of a program's code the machine's numbers, whose first few are fixed.
pub(super) fn renumber(code: &mut [Op], symbols: &[Symbol]) {
    for op in code {
        op.operands(|kind, value| {
            if kind == Operand::Symbol {
                *value = symbols[*value as usize];
            }
        });
    }
}
