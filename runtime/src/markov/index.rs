//! A loaded unit, with the tables that say quickly which rows could fit a cell.

use std::sync::OnceLock;

use super::flat::{self, FlatRule, Places};
use super::word::{CellId, Word};
use crate::Origin;
use crate::format::scheme::{END, Element, FIRST_DECLARED, Indexes, Pattern, START, Scheme, Symbol, Unit};
use crate::format::wire::Damaged;

/// Symbols share buckets. That only makes a row be tried in vain.
const BUCKETS: usize = 1024;
/// The filter looks at an anchor and at this many cells on each side.
const SIGHT: usize = 3;

pub(crate) struct Schemes {
    pub unit: Unit,
    /// One for each scheme, made when that first runs.
    indexes: Vec<OnceLock<RowIndex>>,
    /// For each declared symbol, the tables that hold it and its indexes there.
    memberships: Vec<Vec<(u32, Indexes)>>,
    pub(super) places: Vec<(u32, i32)>,
}

impl Schemes {
    pub fn decode(bytes: &[u8]) -> Result<Self, Damaged> {
        let unit: Unit = crate::format::wire::decode(bytes)?;
        let mut memberships = vec![Vec::new(); unit.symbols.len()];
        for (number, table) in (0..).zip(&unit.tables) {
            for (cell, word) in
                table.cells.iter().flat_map(|cell| cell.words.iter().map(move |word| (cell, word)))
            {
                let place = word.checked_sub(FIRST_DECLARED).and_then(|at| memberships.get_mut(at as usize));
                place.ok_or(Damaged)?.push((number, cell.indexes));
            }
        }
        let places = flat::places(&memberships);
        let indexes = unit.schemes.iter().map(|_| OnceLock::new()).collect();
        Ok(Self { unit, indexes, memberships, places })
    }

    #[inline]
    pub(super) fn index(&self, scheme: usize) -> &RowIndex {
        self.indexes[scheme]
            .get_or_init(|| RowIndex::new(&self.unit, &self.places, &self.unit.schemes[scheme]))
    }

    #[inline]
    pub(super) fn tables_of(&self, symbol: Symbol) -> &[(u32, Indexes)] {
        self.memberships.get(symbol.wrapping_sub(FIRST_DECLARED) as usize).map_or(&[], Vec::as_slice)
    }

    pub fn named(&self, name: &str) -> Option<usize> {
        self.unit.schemes.iter().position(|scheme| scheme.name == name)
    }

    pub fn origin(&self, source: u32) -> Origin {
        Origin::of(&self.unit.files, self.unit.sources.get(source as usize), "scheme", source)
    }
}

pub(super) struct RowIndex {
    /// For each bucket, whether some pattern has its anchor there.
    anchors: Box<[bool; BUCKETS]>,
    /// For each 64 rows and each bucket: the rows that admit it at each place within sight.
    filters: Vec<[[u64; 2 * SIGHT + 1]; BUCKETS]>,
    pub flat: Vec<Option<FlatRule>>,
    /// How far to the left and to the right of an edit an anchor can be affected.
    pub reach: (usize, usize),
    /// Whether a pattern that is anchored at an edge of the word looks further than that edge.
    pub has_watchful_edge: bool,
    /// Whether some substitution has to be looked for apart from its row's label.
    pub has_searches: bool,
}

/// The shift puts the declared symbols just after ASCII.
#[inline]
fn bucket(symbol: Symbol) -> usize {
    (symbol as usize + (symbol as usize >> 13)) % BUCKETS
}

impl RowIndex {
    fn new(unit: &Unit, places: &Places, scheme: &Scheme) -> Self {
        let searches =
            || scheme.rows.iter().flat_map(|row| &row.substitutions).filter_map(|step| step.left.as_ref());
        let extent = |pattern: &Pattern| {
            (pattern.elements.len() - 1 - pattern.anchor as usize, pattern.anchor as usize)
        };
        let extents = scheme.rows.iter().map(|row| &row.label).chain(searches()).map(extent);
        let mut index = Self {
            anchors: Box::new([false; BUCKETS]),
            filters: Vec::new(),
            flat: scheme.rows.iter().map(|row| FlatRule::new(unit, places, row)).collect(),
            reach: extents.fold((0, 0), |reach, (left, right)| (reach.0.max(left), reach.1.max(right))),
            has_watchful_edge: scheme.rows.iter().map(|row| &row.label).any(|label| {
                label.elements.len() > 1
                    && matches!(label.elements[label.anchor as usize], Element::Symbol(START | END, _))
            }),
            has_searches: searches().next().is_some(),
        };
        for rows in scheme.rows.chunks(64) {
            let mut filter = [[0; 2 * SIGHT + 1]; BUCKETS];
            let mut anywhere = [0; 2 * SIGHT + 1];
            for (bit, row) in rows.iter().enumerate() {
                for place in 0..anywhere.len() {
                    let at = (row.label.anchor as usize + place).checked_sub(SIGHT);
                    let element = at.and_then(|at| row.label.elements.get(at));
                    if !admitted(unit, element, |symbol| filter[bucket(symbol)][place] |= 1 << bit) {
                        anywhere[place] |= 1 << bit;
                    }
                }
            }
            for (masks, is_anchor) in filter.iter_mut().zip(index.anchors.iter_mut()) {
                masks.iter_mut().zip(anywhere).for_each(|(mask, rows)| *mask |= rows);
                *is_anchor |= masks[SIGHT] != 0;
            }
            index.filters.push(filter);
        }
        index
    }

    #[inline]
    pub fn is_anchor(&self, symbol: Symbol) -> bool {
        self.anchors[bucket(symbol)]
    }

    /// What one call of [`Self::candidate`] costs, in units of work.
    pub fn cost(&self) -> usize {
        self.filters.len()
    }

    /// The first row from `from` on that the cell and its neighbours do not rule out.
    #[inline(always)]
    pub fn candidate(&self, word: &Word, id: CellId, from: u32) -> Option<u32> {
        let middle = &word[id];
        let (left, right) = (&word[middle.previous], &word[middle.next]);
        let (far_left, far_right) = (&word[left.previous], &word[right.next]);
        let cells: [_; 2 * SIGHT + 1] =
            [&word[far_left.previous], far_left, left, middle, right, far_right, &word[far_right.next]];
        let (mut chunk, mut rows) = (from / 64, u64::MAX << (from % 64));
        loop {
            let filter = self.filters.get(chunk as usize)?;
            for (place, cell) in cells.iter().enumerate() {
                rows &= filter[bucket(cell.token.symbol)][place];
            }
            if rows != 0 {
                return Some(chunk * 64 + rows.trailing_zeros());
            }
            (chunk, rows) = (chunk + 1, u64::MAX);
        }
    }
}

/// Reports symbols that cover the buckets which an element admits, or returns that it may admit any.
fn admitted(unit: &Unit, element: Option<&Element>, mut admit: impl FnMut(Symbol)) -> bool {
    match element {
        Some(&Element::Symbol(symbol, _)) => admit(symbol),
        Some(&Element::Word { table, .. }) => {
            unit.tables[table as usize]
                .cells
                .iter()
                .flat_map(|cell| &cell.words)
                .for_each(|&word| admit(word));
        }
        Some(&Element::Bind { alphabet, .. }) => {
            let ranges = unit.alphabets[alphabet as usize].iter();
            ranges.flat_map(|&(first, last)| (first..=last).take(2 * BUCKETS)).for_each(admit);
        }
        Some(Element::Same { .. }) | None => return false,
    }
    true
}
