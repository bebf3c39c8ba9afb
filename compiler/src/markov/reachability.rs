//! Finds rules that can never apply. It speaks only when it is sure.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use unlc_runtime::format::scheme::{
    END, Element, Expression, FIRST_DECLARED, Output, Pattern, Row, START, Scheme, Symbol, Test, Unit, model,
};
use unlc_syntax::Span;

use crate::finding::Finding;
use crate::{Code, Diagnostic, Place, Source};

/// Rules with variables are compared in pairs, so each is held against at most this many.
const MOST_FAMILIES: usize = 2000;

/// `places` gives each row's file and span, by its source number.
pub fn check(unit: &Unit, is_for_numerals: bool, places: &[(Arc<Source>, Span)]) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for scheme in &unit.schemes {
        let (made, mut earlier) = (markers_made(unit, scheme, is_for_numerals), Earlier::default());
        for row in &scheme.rows {
            let (source, span) = &places[row.source as usize];
            let warning =
                |message: String| Finding::new(Code::UnreachableRule, *span, message).within(source);
            let never_made = row.label.elements.iter().find_map(|element| match element {
                Element::Symbol(symbol, _) if !made.contains(symbol) => {
                    unit.family(*symbol).filter(|family| family.is_marker)
                }
                _ => None,
            });
            if let Some(marker) = never_made {
                diagnostics.push(warning(format!(
                    "this never applies: no rule of the scheme writes `{}`",
                    marker.name
                )));
            } else if let Some(other) = earlier.covering(unit, &row.label) {
                let (source, span) = &places[other.source as usize];
                let related =
                    Some((Place { source: Arc::clone(source), span: span.range() }, "this one".to_owned()));
                let message = "this never applies: wherever it would, an earlier rule does".to_owned();
                diagnostics.push(Diagnostic { related, ..warning(message) });
            }
            earlier.add(row);
        }
    }
    diagnostics
}

fn markers_made(unit: &Unit, scheme: &Scheme, is_for_numerals: bool) -> FxHashSet<Symbol> {
    let mut made: FxHashSet<Symbol> = [START, END].into_iter().collect();
    if is_for_numerals {
        let form = unit.symbols.iter().position(|family| family.name == model::FORM && family.is_marker);
        made.extend((model::MINUS..=model::SCALE).chain(form.map(|at| FIRST_DECLARED + at as Symbol)));
    }
    let substitutions = scheme.rows.iter().flat_map(|row| &row.substitutions);
    let mut outputs: Vec<&Output> =
        substitutions.flat_map(|substitution| substitution.right.iter().flatten()).collect();
    while let Some(output) = outputs.pop() {
        match output {
            Output::Symbol(symbol, _) => _ = made.insert(*symbol),
            Output::Repeated(items, _) => outputs.extend(items),
            Output::Word { .. } | Output::Variable(_) => {}
        }
    }
    made
}

#[derive(Default)]
struct Earlier<'a> {
    literals: FxHashMap<Vec<Symbol>, &'a Row>,
    lengths: BTreeSet<usize>,
    families: Vec<&'a Row>,
}

/// The symbol of each element that admits just one.
fn literal(pattern: &Pattern) -> Vec<Option<Symbol>> {
    let symbol = |element: &Element| match element {
        Element::Symbol(symbol, tests) if tests.is_empty() => Some(*symbol),
        _ => None,
    };
    pattern.elements.iter().map(symbol).collect()
}

impl<'a> Earlier<'a> {
    fn add(&mut self, row: &'a Row) {
        match literal(&row.label)
            .into_iter()
            .collect::<Option<Vec<_>>>()
            .filter(|_| row.label.guards.is_empty())
        {
            Some(symbols) => {
                self.lengths.insert(symbols.len());
                self.literals.entry(symbols).or_insert(row);
            }
            None if self.families.len() < MOST_FAMILIES => self.families.push(row),
            None => {}
        }
    }

    fn covering(&self, unit: &Unit, label: &Pattern) -> Option<&'a Row> {
        let symbols: Vec<Symbol> =
            literal(label).into_iter().map(|symbol| symbol.unwrap_or(Symbol::MAX)).collect();
        let parts = self.lengths.range(..=symbols.len()).flat_map(|&length| symbols.windows(length));
        let is_covered_by = |row: &&Row| {
            let general = &row.label;
            let covers_part =
                |part: &[Element]| general.elements.iter().zip(part).all(|(a, b)| covers(unit, a, b));
            general.elements == label.elements && general.guards == label.guards
                || general.guards.is_empty()
                    && label.elements.windows(general.elements.len()).any(covers_part)
        };
        let literal = parts.chain([&[START][..], &[END]]).find_map(|part| self.literals.get(part).copied());
        literal.or_else(|| self.families.iter().copied().find(is_covered_by))
    }
}

fn covers(unit: &Unit, general: &Element, special: &Element) -> bool {
    let all_covered =
        |general: &[Test], special: &[Test]| general.iter().zip(special).all(|(a, b)| covers_index(a, b));
    match (general, special) {
        (Element::Symbol(a, general), Element::Symbol(b, special)) => a == b && all_covered(general, special),
        (Element::Word { table: a, tests: general }, Element::Word { table: b, tests: special }) => {
            a == b && all_covered(general, special)
        }
        (Element::Bind { alphabet: a, .. }, Element::Bind { alphabet: b, .. }) => a == b,
        (Element::Bind { alphabet, .. }, Element::Symbol(symbol, _)) => {
            unit.alphabets[*alphabet as usize].iter().any(|(first, last)| (first..=last).contains(&symbol))
        }
        _ => false,
    }
}

fn covers_index(general: &Test, special: &Test) -> bool {
    use Expression::Constant;
    let range = |test: &Test| match *test {
        Test::Equals(Constant(value)) => Some((value, value)),
        Test::Between(Constant(low), Constant(high)) => Some((low, high)),
        _ => None,
    };
    match (general, special) {
        (Test::Any | Test::BindNumber(_) | Test::BindSet(_), _) => true,
        (Test::Overlaps(Constant(wide)), Test::Overlaps(Constant(narrow))) => wide & narrow == *narrow,
        _ => range(general)
            .zip(range(special))
            .is_some_and(|(wide, narrow)| wide.0 <= narrow.0 && narrow.1 <= wide.1),
    }
}
