//! Two words are in the wrong order: a rule lists them so, or `order` gave one of them the wrong place.

use std::ops::{Range, RangeInclusive};

use unlc_syntax::rules::{ItemKind, Name, Sign, TermKind, Text};

use super::Reach;
use super::case::{Case, Lead, Mender, Proposals};
use super::new_rules::{self, class, headword};
use super::places::{Places, Unit};
use super::slots::{Splice, rows, slots, unsigned};
use crate::debug::blame::Fact;
use crate::debug::layout::final_state;

pub struct WrongOrder<'m> {
    pub first: &'m Range<usize>,
    pub second: &'m Range<usize>,
}

/// A unit, and the places that would take it past the other stretch.
type Move<'r> = (Unit<'r>, RangeInclusive<usize>);

pub fn exchange(text: &str, a: Range<usize>, b: Range<usize>) -> Vec<Splice> {
    vec![(a.clone(), text[b.clone()].to_owned()), (b, text[a].to_owned())]
}

impl WrongOrder<'_> {
    fn moves<'r>(&self, case: &Case<'r>) -> Option<(Places<'r>, Vec<Move<'r>>)> {
        let (firsts, seconds) = (case.words(self.first), case.words(self.second));
        let (places, mut moves) = (Places::of(case.pass(firsts.first()?.0))?, Vec::new());
        // A word may also have to leave the phrase that it is in, or to pass only part of the other stretch.
        let mut heads: Vec<_> = [(firsts.last()?, seconds.first()?), (firsts.first()?, seconds.last()?)]
            .into_iter()
            .filter_map(|(a, b)| {
                places.ordering.parting(a.1.id, b.1.id).into_iter().flatten().next().map(|link| link.head)
            })
            .collect();
        heads.dedup();
        for units in heads.into_iter().map(|head| places.units(case, head)) {
            let within = |range: &Range<usize>| -> Vec<usize> {
                (0..units.len())
                    .filter(|&at| units[at].start < range.end && range.start < units[at].end)
                    .collect()
            };
            let (first, second) = (within(self.first), within(self.second));
            if let (&[only], Some(&last)) = (&first[..], second.last()) {
                moves.push((units[only], places.between(units.get(last), units.get(last + 1))));
            }
            if let (Some(&start), &[only]) = (first.first(), &second[..]) {
                moves.push((
                    units[only],
                    places.between(start.checked_sub(1).map(|at| &units[at]), units.get(start)),
                ));
            }
        }
        Some((places, moves))
    }

    fn exchange_terms(&self, lead: &Lead<'_>, proposals: &mut Proposals) {
        let (text, placed) = (
            &lead.site.text,
            !lead.nodes(|fact| matches!(fact, Fact::Before(..) | Fact::Place(_))).is_empty(),
        );
        for row in rows(lead.site.right()) {
            let solid: Vec<_> = row
                .iter()
                .filter(|term| !slots(std::slice::from_ref(term)).iter().all(|slot| slot.is_blank()))
                .take(6)
                .collect();
            let prior = if placed { 0.9 } else { 0.25 };
            for (a, b) in (0..solid.len()).flat_map(|a| (a + 1..solid.len()).map(move |b| (a, b))) {
                let deed =
                    format!("exchange {} and {}", &text[unsigned(solid[a])], &text[unsigned(solid[b])]);
                proposals.revise(lead, exchange(text, unsigned(solid[a]), unsigned(solid[b])), deed, prior);
                for shift in [1, b - a].into_iter().filter(|_| placed && b > a + 1) {
                    let moved = |at: usize| {
                        (
                            unsigned(solid[at]),
                            text[unsigned(solid[a + (at - a + shift) % (b - a + 1)])].to_owned(),
                        )
                    };
                    proposals.revise(lead, (a..=b).map(moved).collect(), "move a term", prior * 0.7);
                }
            }
        }
    }
}

/// Gives a rule's dependent another label or tag.
fn rename(
    case: &Case<'_>,
    lead: &Lead<'_>,
    places: &Places<'_>,
    (unit, wanted): &Move<'_>,
    proposals: &mut Proposals,
) {
    let Some((link, handle)) = unit.link.map(|link| (link, lead.handle(link.node))) else {
        return;
    };
    let names = |wants_tags| {
        (2..)
            .zip(places.names(case, wanted, wants_tags, &lead.site.text))
            .map(|(rank, name)| (name, 1.8 / f64::from(rank)))
    };
    for term in lead.site.right().iter().filter(|_| !link.is_tag) {
        if let TermKind::Relation { label, .. } = &term.kind
            && label.value == Text::Literal(link.name.to_owned())
        {
            for (name, prior) in names(false) {
                proposals.revise(
                    lead,
                    vec![(label.span.range(), name.to_owned())],
                    format!("make `{name}` in place of `{}`", link.name),
                    prior,
                );
            }
        }
    }
    let Some(slot) = handle.and_then(|handle| handle.right) else { return };
    let gives_place = |item: &unlc_syntax::At<unlc_syntax::rules::Item>| {
        item.sign != Some(Sign::Minus) && item.kind == ItemKind::Tag(Text::Literal(link.name.to_owned()))
    };
    let own = slot.items.iter().position(gives_place);
    own.into_iter().for_each(|at| {
        _ = proposals.revise(lead, vec![slot.removing(at)], format!("leave out `{}`", link.name), 0.5)
    });
    for (name, prior) in names(true) {
        let item = format!("+{name}");
        match own {
            Some(at) => proposals.revise(
                lead,
                vec![(slot.items[at].span.range(), item)],
                format!("give `{name}` in place of `{}`", link.name),
                prior,
            ),
            None => proposals.revise(lead, vec![slot.adding(&item)], format!("give `{name}`"), prior * 0.7),
        };
    }
}

/// Changes the step itself.
fn rearrange(
    lead: &Lead<'_>,
    places: &Places<'_>,
    (unit, wanted): &Move<'_>,
    written: &[Vec<Name>],
    proposals: &mut Proposals,
) {
    let (text, named) =
        (&lead.site.text, |name: &str| written.iter().flatten().find(|own| own.value == name));
    let is_later = *wanted.start() >= unit.place;
    let passed = written.get(if is_later { *wanted.start() } else { *wanted.end() });
    let Some(edge) = passed
        .and_then(|names| Some(if is_later { names.last()?.span.end } else { names.first()?.span.start }))
    else {
        return;
    };
    let name = unit.name();
    let mut splices = vec![(edge..edge, if is_later { format!(" {name}") } else { format!("{name} ") })];
    if let Some(own) = named(name).map(|own| own.span.range()) {
        let takes_sign_before = text[..own.start].ends_with('|') || !text[own.end..].starts_with(['|', ' ']);
        let is_first_in_line = text[..own.start].trim_end_matches(' ').ends_with('\n');
        splices.push((
            if takes_sign_before {
                own.start - usize::from(!is_first_in_line)..own.end
            } else {
                own.start..own.end + 1
            },
            String::new(),
        ));
        for (rank, other) in (2..).zip(places.all_names(wanted).into_iter().filter_map(named).take(10)) {
            let deed = format!("exchange the places of `{name}` and `{}`", other.value);
            proposals.revise(
                lead,
                exchange(text, own.clone(), other.span.range()),
                deed,
                0.5 + 0.3 / f64::from(rank),
            );
        }
    }
    proposals.revise(lead, splices, format!("move `{name}`"), 0.8);
}

impl Mender for WrongOrder<'_> {
    fn revise(&self, case: &Case<'_>, lead: &Lead<'_>, proposals: &mut Proposals) {
        self.exchange_terms(lead, proposals);
        let Some((places, moves)) = self.moves(case).filter(|_| !lead.pass.is_analysis) else { return };
        for wanted in &moves {
            match lead.site.places() {
                Some(written) => rearrange(lead, &places, wanted, written, proposals),
                None => rename(case, lead, &places, wanted, proposals),
            }
        }
    }

    fn add(&self, case: &Case<'_>, proposals: &mut Proposals) {
        let Some(&(piece, _)) = case.words(self.first).first() else { return };
        let (pass, Some((places, moves))) = (case.pass(piece), self.moves(case)) else {
            return new_rules::exchange(case, self.first, self.second, proposals);
        };
        for (unit, wanted) in &moves {
            let (Some(link), state) = (unit.link, final_state(pass)) else { continue };
            let mut relations = pass.steps.iter().rev().flat_map(|step| step.state.relations());
            let label = relations.find(|own| own.arguments == [link.head, link.node]).map(|own| &own.label);
            let Some(((label, head), own)) = label.zip(state.node(link.head)).zip(state.node(link.node))
            else {
                continue;
            };
            let conditions = [
                (class(head), class(own), Reach::General),
                (class(head), headword(own), Reach::Word),
                (headword(head), class(own), Reach::Word),
            ];
            for (tag, (of_head, of_own, reach)) in places
                .names(case, wanted, true, "")
                .into_iter()
                .take(2)
                .flat_map(|tag| conditions.clone().map(|own| (tag, own)))
            {
                let rule = format!("{label}(%h,{of_head};%x,{of_own},^{tag}):={label}(%h;%x,+{tag});");
                proposals.push_last_resort(
                    Some(new_rules::in_stage(pass, places.stage, rule)),
                    format!("add a rule that gives `{tag}`"),
                    reach,
                    0.3,
                );
            }
        }
    }
}
