//! What a unit's declarations give: its names, its symbols, and how input is cut into them.

mod alphabets;
mod tables;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use unlc_runtime::format::automaton;
use unlc_runtime::format::dictionary::fold;
use unlc_runtime::format::scheme::{
    Category, END, FIRST_DECLARED, Family, IndexKind, MOST_INDEXES, Symbol, Unit,
};
use unlc_syntax::lines::Name;
use unlc_syntax::markov::{self as syntax, Statement};

use super::Placed;
use crate::finding::{Checked, Finding, duplicate, unknown};
use crate::loader::Loader;
use crate::{Code, spellings};

const NUMBER: &str = "number";

#[derive(Clone, Copy)]
pub enum Meaning {
    Symbol(Symbol),
    Table(u32),
    Alphabet(u32),
    Variable { alphabet: u32 },
}

#[derive(Default)]
pub struct Names {
    pub unit: Unit,
    pub meanings: BTreeMap<String, Meaning>,
    /// Each value's category, and its bit there.
    pub values: BTreeMap<String, (u32, i32)>,
    /// Numerals are read in any capitals, and only in words that their schemes know.
    pub is_for_numerals: bool,
    words: FxHashMap<String, Symbol>,
    words_are_apart: bool,
    longest_word: usize,
    readings: BTreeMap<String, Symbol>,
    accepted: Vec<(String, String)>,
}

/// Declarations hold in the whole unit, wherever they stand. Only alphabets depend on their order.
pub fn declare(statements: &[Placed], is_for_numerals: bool, loader: &mut Loader<'_>) -> Names {
    let mut names = Names { is_for_numerals, ..Names::default() };
    let edge = Family { name: String::new(), indexes: Vec::new(), is_marker: true, stands_apart: false };
    names.unit.symbols.resize((END + 1 - FIRST_DECLARED) as usize, edge);
    for pass in 0..4 {
        for Placed { source, statement, .. } in statements {
            let result = match (pass, &statement.value) {
                (0, Statement::Values(name, values)) => names.category(name, values),
                (0, Statement::Accept { typed, written }) => {
                    names.accepted.push((typed.value.clone(), written.value.clone()));
                    spellings::check(typed, written)
                }
                (0, Statement::WordsApart) => {
                    names.words_are_apart = true;
                    Ok(())
                }
                (1, Statement::Markers(families)) => {
                    families.iter().try_for_each(|family| names.symbol(family, true))
                }
                (1, Statement::Symbols(families)) => {
                    families.iter().try_for_each(|family| names.symbol(family, false))
                }
                (1, Statement::Table(family, cells)) => names.table(family, cells),
                (2, Statement::Alphabet(name, members)) => names.alphabet(name, members),
                (3, Statement::Variables(variables, alphabet)) => names.variables(variables, alphabet),
                _ => Ok(()),
            };
            loader.report(source, result.err().map(|finding| *finding));
        }
        if pass == 1 {
            names.declare_any();
        }
    }
    names
}

impl Names {
    pub fn finish(self) -> Unit {
        Unit { spellings: automaton::build(self.readings), ..self.unit }
    }

    pub fn meaning(&self, name: &Name) -> Checked<Meaning> {
        let known = self.meanings.keys().map(String::as_str);
        self.meanings.get(&name.value).copied().ok_or_else(|| {
            Box::new(
                unknown(name, "declared", known)
                    .help("letters stand in quotes, and other symbols are declared"),
            )
        })
    }

    /// Cuts quoted text as input is cut: into the longest declared words, and single letters.
    pub fn cut(&self, mut text: &str) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        while let Some(letter) = text.chars().next() {
            let mut lengths = (1..=self.longest_word.min(text.len())).rev();
            let word = lengths.find_map(|length| Some((*self.words.get(text.get(..length)?)?, length)));
            let (symbol, length) = word.unwrap_or((letter.into(), letter.len_utf8()));
            symbols.push(symbol);
            text = &text[length..];
        }
        symbols
    }

    /// Lets a numeral hold a letter that some rule tests.
    pub fn make_readable(&mut self, symbol: Symbol) {
        if let Some(letter) =
            char::from_u32(symbol).filter(|letter| self.is_for_numerals && !letter.is_whitespace())
        {
            self.readings.entry(fold(letter).into()).or_insert(symbol);
        }
    }

    fn define(&mut self, name: &Name, meaning: Meaning) -> Checked<()> {
        match self.meanings.insert(name.value.clone(), meaning) {
            Some(_) => Err(duplicate(name)),
            None => Ok(()),
        }
    }

    fn category(&mut self, name: &Name, values: &[Name]) -> Checked<()> {
        if let Some(extra) = values.get(Category::MOST_VALUES) {
            let message = format!("a category has at most {} values", Category::MOST_VALUES);
            return Err(Box::new(Finding::new(Code::TooComplex, extra.span, message)));
        }
        if self.index_kind(name).is_ok() {
            return Err(duplicate(name));
        }
        let number = self.unit.categories.len() as u32;
        let texts = values.iter().map(|value| value.value.clone()).collect();
        self.unit.categories.push(Category { name: name.value.clone(), values: texts });
        (0..).zip(values).try_for_each(|(bit, value)| {
            match self.values.insert(value.value.clone(), (number, 1 << bit)) {
                Some(_) => Err(duplicate(value)),
                None => Ok(()),
            }
        })
    }

    fn index_kind(&self, name: &Name) -> Checked<IndexKind> {
        let categories = || self.unit.categories.iter().map(|category| category.name.as_str());
        match categories().position(|category| category == name.value) {
            Some(category) => Ok(IndexKind::Category(category as u32)),
            None if name.value == NUMBER => Ok(IndexKind::Number),
            None => Err(unknown(name, "`number` or a category", categories().chain([NUMBER]))),
        }
    }

    fn index_kinds(&self, family: &syntax::Family) -> Checked<Vec<IndexKind>> {
        if let Some(extra) = family.indexes.get(MOST_INDEXES) {
            let message = format!("a symbol has at most {MOST_INDEXES} indexes");
            return Err(Box::new(Finding::new(Code::TooComplex, extra.span, message)));
        }
        family.indexes.iter().map(|name| self.index_kind(name)).collect()
    }

    fn add(&mut self, family: Family) -> Symbol {
        self.unit.symbols.push(family);
        FIRST_DECLARED + self.unit.symbols.len() as Symbol - 1
    }

    fn symbol(&mut self, family: &syntax::Family, is_marker: bool) -> Checked<()> {
        let name = &family.name;
        if !is_marker && family.indexes.is_empty() {
            let cell =
                syntax::TableCell { numbers: Vec::new(), values: Vec::new(), spellings: vec![name.clone()] };
            return self.table(family, &[cell]);
        }
        let symbol = self.add(Family {
            name: name.value.clone(),
            indexes: self.index_kinds(family)?,
            is_marker,
            stands_apart: false,
        });
        if !is_marker && !self.is_for_numerals {
            self.readings.insert(name.value.clone(), symbol);
        }
        self.define(name, Meaning::Symbol(symbol))
    }
}
