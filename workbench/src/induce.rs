//! Turns a table of inflected forms, complete or sparse, into morphology source.
//!
//! `fronts` sets aside what happens at the start of a word. `stems` finds cells that predict each
//! other, lets them share a stem, and learns by `analogy` how a lemma gives that stem. `completion` fills
//! the gaps, `model` notes where each word departs from these rules, and `source` groups words that depart alike.

mod analogy;
mod completion;
mod edits;
mod front_rules;
mod fronts;
mod harmony;
mod model;
mod source;
mod stems;
mod table;

use std::collections::{BTreeMap, BTreeSet};

pub use table::{Row, RowError, read_table};

/// Every word gets every cell of its part of speech. A table with so little to go by is most likely no
/// table of inflections, and would take minutes.
const MOST_FORMS_FOR_A_ROW: usize = 500;
const ALWAYS_FILLED: usize = 1_000_000;

/// A table has too few rows for its words and cells.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooSparse {
    /// How many forms it would have been filled to.
    pub forms: usize,
}

/// What induction made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Induced {
    /// A file with the paradigms.
    pub paradigms: String,
    /// A file with the stems, and with the words that are like no other.
    pub stems: String,
    /// How many paradigms there are.
    pub paradigm_count: usize,
    /// How many stems there are.
    pub stem_count: usize,
    /// How many of those have definitions of their own.
    pub irregular_count: usize,
}

/// Source that gives every row, and fills the other cells by analogy. The same rows give the same text.
pub fn induce(rows: &[Row]) -> Result<Induced, TooSparse> {
    let cells = table::cells(rows);
    let alphabet = harmony::discover(&cells);
    let mut kinds: BTreeMap<&str, Vec<&table::Cell<'_>>> = BTreeMap::new();
    for cell in &cells {
        kinds.entry(unlc_runtime::format::morphology::part_of_speech(cell.tags)).or_default().push(cell);
    }
    let forms_of = |cells: &Vec<&table::Cell<'_>>| {
        cells.iter().flat_map(|cell| &cell.words).map(|word| word.lemma).collect::<BTreeSet<_>>().len()
            * cells.len()
    };
    let forms = kinds.values().map(forms_of).sum();
    if forms > ALWAYS_FILLED.max(rows.len() * MOST_FORMS_FOR_A_ROW) {
        return Err(TooSparse { forms });
    }
    let models: Vec<_> = kinds.iter().map(|(kind, cells)| model::learn(kind, cells, &alphabet)).collect();
    Ok(source::write(&models, &alphabet))
}
