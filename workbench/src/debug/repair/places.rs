//! The places of an `order` step that would put a word where it is wanted.

use std::ops::RangeInclusive;

use unlc_runtime::format::step::{HEAD, OTHERS};
use unlc_runtime::probe::{NodeId, Pass};
use unlc_syntax::rules::{self, Directive, StatementKind};

use super::case::Case;
use crate::debug::layout::{Ordering, Placed};

/// Each is compiled, and most of them only differ in other sentences.
const MOST_NAMES: usize = 6;

pub struct Places<'r> {
    pub stage: &'r str,
    pub ordering: Ordering<'r>,
    pass: &'r Pass,
    names: Vec<Vec<String>>,
}

/// A head, or one of its dependents with all that hangs on it.
#[derive(Clone, Copy)]
pub struct Unit<'r> {
    pub link: Option<Placed<'r>>,
    pub place: usize,
    /// Its bytes in the output.
    pub start: usize,
    pub end: usize,
}

impl Unit<'_> {
    pub fn name(&self) -> &str {
        self.link.map_or(HEAD, |link| link.name)
    }
}

impl<'r> Places<'r> {
    pub fn of(pass: &'r Pass) -> Option<Self> {
        let (at, ordering) = Ordering::last_in(pass)?;
        let statement = rules::parse(&pass.steps[at].rule.as_ref()?.text, rules::DEFAULT_NESTING)
            .statements
            .into_iter()
            .next()?;
        let StatementKind::Directive(Directive::Step(rules::Step::Order(places))) = statement.kind else {
            return None;
        };
        let names = places.into_iter().map(|names| names.into_iter().map(|name| name.value).collect());
        Some(Self { stage: &pass.steps[at].stage, ordering, pass, names: names.collect() })
    }

    fn place(&self, name: &str) -> usize {
        let find = |name: &str| self.names.iter().position(|names| names.iter().any(|own| own == name));
        find(name).or_else(|| find(OTHERS)).unwrap_or(self.names.len())
    }

    /// Those that have letters, from left to right.
    pub fn units(&self, case: &Case<'_>, head: NodeId) -> Vec<Unit<'r>> {
        let mut units: Vec<Unit<'r>> = Vec::new();
        for (piece, _) in
            case.words(&(0..usize::MAX)).into_iter().filter(|own| std::ptr::eq(case.pass(own.0), self.pass))
        {
            let link = self.ordering.ancestry(piece.node).into_iter().find(|link| link.head == head);
            let (start, end) = (piece.bytes.start, piece.bytes.end);
            match units.last_mut() {
                _ if link.is_none() && piece.node != head => {}
                Some(last) if last.link.map(|own| own.node) == link.map(|own| own.node) => last.end = end,
                _ => units.push(Unit {
                    link,
                    place: self.place(link.map_or(HEAD, |link| link.name)),
                    start,
                    end,
                }),
            }
        }
        units
    }

    /// The places between two units, or beside one.
    pub fn between(&self, left: Option<&Unit<'_>>, right: Option<&Unit<'_>>) -> RangeInclusive<usize> {
        left.map_or(0, |unit| unit.place)..=right.map_or(self.names.len(), |unit| unit.place)
    }

    pub fn all_names(&self, places: &RangeInclusive<usize>) -> Vec<&str> {
        let names = (0..).zip(&self.names).filter(|own| places.contains(&own.0)).flat_map(|own| own.1);
        names.map(String::as_str).filter(|name| ![HEAD, OTHERS].contains(name)).collect()
    }

    /// The labels, or the tags, of some places. One that no rule gives comes first, since its rule may be the
    /// broken one; then those that `nearby` has, and then the commonest.
    pub fn names(
        &self,
        case: &Case<'_>,
        places: &RangeInclusive<usize>,
        wants_tags: bool,
        nearby: &str,
    ) -> Vec<&str> {
        let mut names = Vec::new();
        for name in self.all_names(places) {
            let [as_label, as_tag] =
                [["", name, "("], ["+", name, ""]].map(|around| case.vocabulary.count(self.pass, around));
            let as_tag = as_tag - case.vocabulary.count(self.pass, ["+", name, "("]);
            let (own, other) = if wants_tags { (as_tag, as_label) } else { (as_label, as_tag) };
            let is_shared = [places.start(), places.end()].contains(&&self.place(name));
            if own > 0 || other == 0 {
                names.push(((is_shared, own > 0, !nearby.contains(name), std::cmp::Reverse(own)), name));
            }
        }
        names.sort_by_key(|own| own.0);
        names.into_iter().map(|own| own.1).take(MOST_NAMES).collect()
    }
}
