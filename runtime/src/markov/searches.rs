//! Where the later substitutions of linear rows could match, kept in order as the word changes.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::index::Schemes;
use super::matcher::{Bindings, Failure, is_in};
use super::word::{CellId, Stretch, Word};
use crate::format::scheme::{Element, Pattern, Scheme};

/// The row, the substitution, a hash of the symbols that its variables must have, and the cell.
type Place = (u32, u32, u64, u64, CellId);

#[derive(Default)]
pub struct Searches {
    /// The rows and substitutions that are searched for.
    wanted: Vec<(u32, u32)>,
    places: BTreeSet<Place>,
}

/// A variable that the pattern repeats but does not bind has its symbol from earlier in the row.
fn given(pattern: &Pattern, element: &Element) -> Option<u8> {
    let &Element::Same { variable } = element else { return None };
    let binds =
        |other: &Element| matches!(*other, Element::Bind { variable: bound, .. } if bound == variable);
    (!pattern.elements.iter().any(binds)).then_some(variable)
}

impl Searches {
    pub fn start(&mut self, scheme: &Scheme) {
        self.places.clear();
        self.wanted.clear();
        for (number, row) in (0..).zip(&scheme.rows) {
            let searched =
                (0..).zip(&row.substitutions).filter(|(_, substitution)| substitution.left.is_some());
            self.wanted.extend(searched.map(|(at, _)| (number, at)));
        }
    }

    /// Enters or removes the places at a stretch and its two bounds. Returns the work done.
    pub fn update(
        &mut self,
        schemes: &Schemes,
        scheme: &Scheme,
        word: &Word,
        cells: Stretch,
        enters: bool,
    ) -> usize {
        let mut id = cells.before;
        for _ in 0..cells.length + 2 {
            for &(row, at) in &self.wanted {
                let pattern = scheme.rows[row as usize].substitutions[at as usize].left.as_ref();
                if let Some(key) = pattern.and_then(|pattern| shape(schemes, pattern, word, id)) {
                    let place = (row, at, key, word[id].label, id);
                    _ = if enters { self.places.insert(place) } else { self.places.remove(&place) };
                }
            }
            id = word[id].next;
        }
        (cells.length + 2) * self.wanted.len()
    }

    /// The leftmost match of a substitution. Only tests of indexes can make it try a place in vain.
    pub fn find(
        &self,
        (schemes, word): (&Schemes, &Word),
        (row, at, pattern): (u32, u32, &Pattern),
        bindings: &mut Bindings,
        work: &mut u64,
    ) -> Result<Option<Stretch>, Failure> {
        let mut hasher = FxHasher::default();
        let variables = pattern.elements.iter().filter_map(|element| given(pattern, element));
        variables.for_each(|variable| bindings.symbol(variable).symbol.hash(&mut hasher));
        let key = hasher.finish();
        for place in self.places.range((row, at, key, 0, 0)..=(row, at, key, u64::MAX, CellId::MAX)) {
            *work += pattern.elements.len() as u64;
            if let Some(found) = bindings.tries(schemes, pattern, word, place.4)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

/// If the symbols here suit the pattern whatever the row has bound, the hash of those that it must have bound.
fn shape(schemes: &Schemes, pattern: &Pattern, word: &Word, anchor: CellId) -> Option<u64> {
    let (mut id, mut hasher) = (word.back(anchor, pattern.anchor), FxHasher::default());
    for element in &pattern.elements {
        let symbol = word[id].token.symbol;
        match *element {
            Element::Symbol(wanted, _) if wanted != symbol => return None,
            Element::Bind { alphabet, .. } if !is_in(&schemes.unit.alphabets[alphabet as usize], symbol) => {
                return None;
            }
            Element::Word { table, .. } if !schemes.tables_of(symbol).iter().any(|cell| cell.0 == table) => {
                return None;
            }
            _ if given(pattern, element).is_some() => symbol.hash(&mut hasher),
            _ => {}
        }
        id = word[id].next;
    }
    Some(hasher.finish())
}
