//! Alphabets, and the variables that range over them.

use unlc_runtime::format::scheme::{FIRST_DECLARED, Symbol};
use unlc_syntax::At;
use unlc_syntax::lines::Name;
use unlc_syntax::markov::Member;

use super::{Meaning, Names};
use crate::finding::{Checked, malformed};

/// The alphabet of every letter and symbol, without the markers.
const ANY: &str = "any";

impl Names {
    pub(super) fn declare_any(&mut self) {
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

    pub(super) fn alphabet(&mut self, name: &Name, members: &[At<Member>]) -> Checked<()> {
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

    pub(super) fn variables(&mut self, variables: &[Name], alphabet: &Name) -> Checked<()> {
        let Meaning::Alphabet(alphabet) = self.meaning(alphabet)? else {
            return Err(malformed(alphabet.span, format!("`{}` is not an alphabet", alphabet.value)));
        };
        variables.iter().try_for_each(|name| self.define(name, Meaning::Variable { alphabet }))
    }
}
