//! What a unit's declarations give: its names, its symbols, and how input is cut into them.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use unlc_runtime::format::automaton;
use unlc_runtime::format::dictionary::fold;
use unlc_runtime::format::scheme::{
    Category, END, FIRST_DECLARED, Family, IndexKind, Indexes, MOST_INDEXES, Symbol, Table, TableCell, Unit,
};
use unlc_syntax::At;
use unlc_syntax::lines::Name;
use unlc_syntax::markov::{self as syntax, Member, Statement};

use super::Placed;
use crate::finding::{Checked, Finding, duplicate, malformed, unknown};
use crate::loader::Loader;
use crate::{Code, spellings};

const NUMBER: &str = "number";
/// The alphabet of every letter and symbol, without the markers.
const ANY: &str = "any";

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

    fn spelt(&mut self, spelling: &str) -> Symbol {
        let symbol = self.words.get(spelling).copied();
        let stands_apart = self.words_are_apart && spelling.contains(char::is_alphabetic);
        let symbol = symbol.unwrap_or_else(|| {
            self.add(Family {
                name: spelling.to_owned(),
                indexes: Vec::new(),
                is_marker: false,
                stands_apart,
            })
        });
        self.words.insert(spelling.to_owned(), symbol);
        self.longest_word = self.longest_word.max(spelling.len());
        symbol
    }

    /// The symbol that is written, and those that its accepted spellings are read as.
    fn word(&mut self, spelling: &str) -> Vec<Symbol> {
        let mut symbols = vec![self.spelt(spelling)];
        for spelling in spellings::accepted(spelling.to_owned(), &self.accepted) {
            let symbol = self.spelt(&spelling);
            let key = if self.is_for_numerals { spelling.chars().map(fold).collect() } else { spelling };
            symbols.push(*self.readings.entry(key).or_insert(symbol));
        }
        symbols
    }

    fn table(&mut self, family: &syntax::Family, written: &[syntax::TableCell]) -> Checked<()> {
        let mut table =
            Table { name: family.name.value.clone(), indexes: self.index_kinds(family)?, cells: Vec::new() };
        let filled = written.iter().try_for_each(|cell| {
            let mut words: Vec<Symbol> =
                cell.spellings.iter().flat_map(|spelling| self.word(spelling)).collect();
            let mut seen = rustc_hash::FxHashSet::default();
            words.retain(|&word| seen.insert(word));
            table.cells.push(TableCell { indexes: self.cell_indexes(&table, cell)?, words });
            Ok(())
        });
        if table.indexes.first() == Some(&IndexKind::Number) {
            table.cells.sort_by_key(|cell| cell.indexes[0]);
        }
        self.unit.tables.push(table);
        self.define(&family.name, Meaning::Table(self.unit.tables.len() as u32 - 1)).and(filled)
    }

    /// Numbers fill the numeric indexes in order. A category that is not named has all its values.
    fn cell_indexes(&self, table: &Table, cell: &syntax::TableCell) -> Checked<Indexes> {
        let (mut indexes, mut numbers) = (Indexes::default(), cell.numbers.iter());
        for value in &cell.values {
            let found = self.values.get(&value.value).and_then(|&(category, bit)| {
                Some((table.indexes.iter().position(|&kind| kind == IndexKind::Category(category))?, bit))
            });
            let what = format!("a value of an index of `{}`", table.name);
            let (at, bit) =
                found.ok_or_else(|| unknown(value, &what, self.values.keys().map(String::as_str)))?;
            indexes[at] |= bit;
        }
        let needed = table.indexes.iter().filter(|&&kind| kind == IndexKind::Number).count();
        if let Some(spelling) = cell.spellings.first().filter(|_| needed != cell.numbers.len()) {
            let message =
                format!("this word has {} numbers, and `{}` takes {needed}", cell.numbers.len(), table.name);
            return Err(malformed(spelling.span, message));
        }
        for (index, &kind) in indexes.iter_mut().zip(&table.indexes) {
            *index = match kind {
                IndexKind::Number => numbers.next().copied().unwrap_or_default(),
                IndexKind::Category(category) if *index == 0 => self.unit.categories[category as usize].all(),
                IndexKind::Category(_) => *index,
            };
        }
        Ok(indexes)
    }

    fn declare_any(&mut self) {
        let readable = (FIRST_DECLARED..).zip(&self.unit.symbols).filter(|(_, family)| !family.is_marker);
        let ranges =
            [(0, FIRST_DECLARED - 1)].into_iter().chain(readable.map(|(symbol, _)| (symbol, symbol)));
        let any = self.add_alphabet(ranges.collect());
        self.meanings.entry(ANY.to_owned()).or_insert(any);
    }

    fn add_alphabet(&mut self, mut ranges: Vec<(Symbol, Symbol)>) -> Meaning {
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
            touches
        });
        self.unit.alphabets.push(ranges);
        Meaning::Alphabet(self.unit.alphabets.len() as u32 - 1)
    }

    fn alphabet(&mut self, name: &Name, members: &[At<Member>]) -> Checked<()> {
        let (mut ranges, mut singles) = (Vec::new(), Vec::new());
        for member in members {
            match &member.value {
                Member::Letters(letters) => singles.extend(self.cut(letters)),
                Member::Range(first, last) => {
                    let ends = first
                        .parse::<char>()
                        .ok()
                        .zip(last.parse().ok())
                        .filter(|(first, last)| first <= last);
                    let (first, last) = ends.ok_or_else(|| {
                        malformed(member.span, "a range goes from one letter to a later one")
                    })?;
                    ranges.push((first.into(), last.into()));
                    let is_inside =
                        |word: &str| word.parse().is_ok_and(|letter| (first..=last).contains(&letter));
                    singles.extend(
                        self.words.iter().filter(|(word, _)| is_inside(word)).map(|(_, &symbol)| symbol),
                    );
                }
                Member::Named(other) => {
                    match self.meaning(&At { value: other.clone(), span: member.span })? {
                        Meaning::Symbol(symbol) => singles.push(symbol),
                        Meaning::Table(table) => singles.extend(
                            self.unit.tables[table as usize].cells.iter().flat_map(|cell| &cell.words),
                        ),
                        Meaning::Alphabet(alphabet) | Meaning::Variable { alphabet } => {
                            ranges.extend(&self.unit.alphabets[alphabet as usize]);
                        }
                    }
                }
            }
        }
        ranges.extend(singles.into_iter().map(|symbol| (symbol, symbol)));
        let alphabet = self.add_alphabet(ranges);
        self.define(name, alphabet)
    }

    fn variables(&mut self, variables: &[Name], alphabet: &Name) -> Checked<()> {
        let Meaning::Alphabet(alphabet) = self.meaning(alphabet)? else {
            return Err(malformed(alphabet.span, format!("`{}` is not an alphabet", alphabet.value)));
        };
        variables.iter().try_for_each(|name| self.define(name, Meaning::Variable { alphabet }))
    }
}
