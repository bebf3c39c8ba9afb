//! Tables of words, and the symbols that their spellings are read as.

use unlc_runtime::format::dictionary::folded;
use unlc_runtime::format::scheme::{Family, IndexKind, Indexes, Symbol, Table, TableCell};
use unlc_syntax::markov as syntax;

use super::{Meaning, Names};
use crate::finding::{Checked, malformed, unknown};
use crate::spellings;

impl Names {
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
            let key = if self.is_for_numerals { folded(&spelling) } else { spelling };
            symbols.push(*self.readings.entry(key).or_insert(symbol));
        }
        symbols
    }

    pub(super) fn table(&mut self, family: &syntax::Family, written: &[syntax::TableCell]) -> Checked<()> {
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
            let message = format!(
                "the count of numbers for this word is {}, and `{}` takes {needed}",
                cell.numbers.len(),
                table.name
            );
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
}
