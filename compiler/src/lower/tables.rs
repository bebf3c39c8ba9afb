//! The tables of a program under construction. Equal entries get one number.

use std::borrow::Borrow;
use std::hash::Hash;

use rustc_hash::FxHashMap;
use unlc_runtime::format::affix::Affix;
use unlc_runtime::format::op::{Op, Operand};
use unlc_runtime::format::program::{Program, Rule};

pub struct Table<T> {
    items: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { items: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Table<T> {
    pub fn add<Q: ?Sized + Eq + Hash + ToOwned<Owned = T>>(&mut self, item: &Q) -> u32
    where
        T: Borrow<Q>,
    {
        self.numbers.get(item).copied().unwrap_or_else(|| {
            self.numbers.insert(item.to_owned(), self.items.len() as u32);
            self.items.push(item.to_owned());
            self.items.len() as u32 - 1
        })
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn into_items(self) -> Vec<T> {
        self.items
    }
}

#[derive(Default)]
pub struct Tables {
    pub symbols: Table<String>,
    pub patterns: Table<String>,
    pub conditions: Table<Vec<Op>>,
    pub affixes: Table<Affix>,
    pub rule_sets: Table<Vec<u8>>,
    pub stages: Table<String>,
}

impl Tables {
    /// Relocates code from another unit's tables into these.
    pub fn import(&mut self, from: &Self, code: &[Op]) -> Vec<Op> {
        let mut code = code.to_vec();
        for op in &mut code {
            op.operands(|kind, value| {
                let at = *value as usize;
                *value = match kind {
                    Operand::Symbol => self.symbols.add(&from.symbols.items[at]),
                    Operand::Pattern => self.patterns.add(&from.patterns.items[at]),
                    Operand::Affix => self.affixes.add(&from.affixes.items[at]),
                    Operand::RuleSet => self.rule_sets.add(&from.rule_sets.items[at]),
                    Operand::Condition => {
                        let condition = self.import(from, &from.conditions.items[at]);
                        self.conditions.add(&condition)
                    }
                    _ => *value,
                };
            });
        }
        code
    }

    pub fn into_program(self, rules: Vec<Rule>) -> Program {
        Program {
            symbols: self.symbols.items,
            patterns: self.patterns.items,
            conditions: self.conditions.items,
            affixes: self.affixes.items,
            rule_sets: self.rule_sets.items,
            stages: self.stages.items,
            rules,
            steps: Vec::new(),
        }
    }
}
