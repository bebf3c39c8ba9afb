//! A word is superfluous: a rule made it, or added it to another.

use std::ops::Range;

use unlc_syntax::At;
use unlc_syntax::rules::{ItemKind, Term, TermKind};

use super::Reach;
use super::case::{Case, Lead, Mender, Proposals};
use super::new_rules::{self, class};
use super::slots::{Splice, rows, slots, unsigned};
use crate::Quoted;
use crate::debug::SourceRole;
use crate::debug::blame::Fact;
use crate::debug::layout::{HEADWORD, STRING};
use crate::debug::learn::string_test;

pub struct SuperfluousWord<'m> {
    pub words: &'m Range<usize>,
}

/// The ways to take a term out of its row. What a relation does to its head stays.
pub fn without(text: &str, row: &[At<Term>], at: usize) -> Vec<Vec<Splice>> {
    let (term, own) = (&row[at], slots(&row[at..=at]));
    let gone = |first: usize, last: usize| {
        let start = first.checked_sub(1).map_or(row[first].span.start, |before| row[before].span.end);
        let end = row.get(last + 1).filter(|_| first == 0).map_or(row[last].span.end, |next| next.span.start);
        (start..end, String::new())
    };
    if let TermKind::Node(_) = term.kind {
        let is_blank =
            |at: usize| row.get(at..=at).is_some_and(|one| slots(one).iter().all(|slot| slot.is_blank()));
        let with_next = is_blank(at + 1).then(|| gone(at, at + 1));
        let with_previous =
            at.checked_sub(1).filter(|&before| is_blank(before)).map(|before| gone(before, at));
        return with_next
            .into_iter()
            .chain(with_previous)
            .chain([gone(at, at)])
            .map(|splice| vec![splice])
            .collect();
    }
    let Some(head) = own.first() else { return Vec::new() };
    let edits: Vec<_> = head
        .items
        .iter()
        .filter(|item| !matches!(item.kind, ItemKind::Index { .. }))
        .map(|item| &text[item.span.range()])
        .collect();
    let heir = slots(row).into_iter().find(|other| {
        !std::ptr::eq(other.term, term) && other.index().is_some() && other.index() == head.index()
    });
    vec![match heir {
        _ if row.len() == 1 => vec![(term.span.range(), format!("({})", &text[head.bytes()]))],
        Some(heir) if !edits.is_empty() => vec![gone(at, at), heir.adding(&edits.join(","))],
        _ => vec![gone(at, at)],
    }]
}

impl Mender for SuperfluousWord<'_> {
    fn revise(&self, case: &Case<'_>, lead: &Lead<'_>, proposals: &mut Proposals) {
        let (text, said) = (&lead.site.text, case.text()[self.words.clone()].to_lowercase());
        let made = lead.nodes(|fact| matches!(fact, Fact::Exists(_)));
        let spellings: Vec<_> = made
            .iter()
            .filter_map(|&id| lead.step.state.node(id))
            .flat_map(|node| [&node.texts[STRING], &node.texts[HEADWORD]])
            .collect();
        for row in rows(lead.site.right()) {
            for (at, term) in row.iter().enumerate() {
                let own = slots(&row[at..=at]);
                let makes =
                    own.last().filter(|slot| !slot.is_blank()).is_some_and(|slot| match slot.literal() {
                        Some(literal) => spellings.iter().any(|own| *own == literal),
                        None => !made.is_empty() && slot.index().is_none(),
                    });
                for (rank, splices) in (1..).zip(if makes { without(text, row, at) } else { Vec::new() }) {
                    proposals.revise(
                        lead,
                        splices,
                        format!("leave out {}", &text[unsigned(term)]),
                        1.0 / f64::from(rank),
                    );
                }
                for (slot, (place, item)) in
                    own.iter().flat_map(|slot| slot.items.iter().enumerate().map(move |item| (slot, item)))
                {
                    let written = &text[item.span.range()];
                    if matches!(item.kind, ItemKind::Affix(_)) && written.to_lowercase().contains(&said) {
                        proposals.revise(
                            lead,
                            vec![slot.removing(place)],
                            format!("leave out {written}"),
                            0.9,
                        );
                    }
                }
            }
        }
        super::letters::change_features(case, lead, &[], proposals);
        if lead.site.role == SourceRole::Rule
            && !lead.nodes(|fact| matches!(fact, Fact::Exists(_) | Fact::Letters(_))).is_empty()
        {
            proposals.remove(lead, 0.6);
        }
    }

    fn add(&self, case: &Case<'_>, proposals: &mut Proposals) {
        let (&[(piece, node)], next) =
            (&case.words(self.words)[..], case.words(&(self.words.end..usize::MAX)))
        else {
            return;
        };
        let Some((_, next)) = next.first().filter(|_| piece.bytes == *self.words) else { return };
        let rule = format!("({})(\" \")(%x,{}):=(%x);", string_test(&node.texts[STRING]), class(next));
        let title = format!("add a rule that drops {} before {}", Quoted(&node.texts[STRING]), class(next));
        proposals.push_last_resort(Some(new_rules::at_end(case.pass(piece), rule)), title, Reach::Word, 0.1);
    }
}
