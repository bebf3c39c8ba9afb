//! The four kinds of error in the graph that analysis gives.

use unlc_runtime::probe::{Node, NodeId, Pass};
use unlc_syntax::rules::{TermKind, Text};

use super::Reach;
use super::case::{Case, Lead, Mender, Proposals};
use super::new_rules::{at_end, class, headword};
use super::order::exchange;
use super::slots::{rows, slots};
use super::superfluous::without;
use super::vocabulary::occurrences;
use crate::debug::SourceRole;
use crate::debug::flaws::Flaw;
use crate::debug::layout::{UW, final_state};

pub struct WrongGraph<'f> {
    pub pass: usize,
    pub flaw: &'f Flaw,
}

fn node_at(pass: &Pass, place: usize) -> Option<&Node> {
    pass.places.iter().rfind(|own| own.1 == place).and_then(|own| final_state(pass).node(own.0))
}

fn rename(lead: &Lead<'_>, old: &str, new: &str, proposals: &mut Proposals) {
    let bytes = lead.site.result_bytes();
    for at in occurrences(&lead.site.text[bytes.clone()], old).take(4).map(|at| bytes.start + at) {
        proposals.revise(
            lead,
            vec![(at..at + old.len(), new.to_owned())],
            format!("give `{new}` in place of `{old}`"),
            1.0,
        );
    }
}

/// Generation may have left a relation over because analysis gave it a label that it does not know there.
pub fn relabel(case: &Case<'_>, lead: &Lead<'_>, proposals: &mut Proposals) {
    const MOST_LABELS: usize = 6;
    let Some(target) = case.run.probe.passes.iter().rfind(|pass| !pass.is_analysis) else { return };
    let Some(left) = final_state(target).relations().next() else { return };
    let mut known: Vec<&str> = unlc_compiler::known_relations().map(|known| known.0).collect();
    known.retain(|label| *label != left.label && case.vocabulary.count(target, ["", label, "("]) > 0);
    known.sort_by_key(|label| target.steps[0].state.relations().any(|own| own.label == *label));
    known.iter().take(MOST_LABELS).for_each(|label| rename(lead, &left.label, label, proposals));
}

fn drop_attribute(lead: &Lead<'_>, attribute: &str, proposals: &mut Proposals) {
    let (text, bytes) = (&lead.site.text, lead.site.result_bytes());
    for at in occurrences(&text[bytes.clone()], attribute).map(|at| bytes.start + at) {
        let start = text[..at].trim_end_matches("att=").trim_end_matches('+').len();
        let end = at + attribute.len();
        let gone = match text[..start].ends_with([',', '.', ' ']) {
            true => start - 1..end,
            false => start..end + usize::from(text[end..].starts_with([',', ' '])),
        };
        proposals.revise(lead, vec![(gone, String::new())], format!("leave out `{attribute}`"), 1.0);
    }
}

/// The bytes of an entry's UW, without its quotes.
fn uw_bytes(lead: &Lead<'_>) -> Option<std::ops::Range<usize>> {
    let line = unlc_syntax::dictionary::lines(lead.site.written())
        .next()
        .filter(|_| lead.site.role == SourceRole::Entry)?;
    let span = line.entry.ok()?.uw.as_ref()?.span;
    Some(lead.site.bytes.start + span.start + 1..lead.site.bytes.start + span.end - 1)
}

impl WrongGraph<'_> {
    fn revise_relation(&self, lead: &Lead<'_>, label: &str, proposals: &mut Proposals) {
        let text = &lead.site.text;
        for (row, at) in
            rows(lead.site.right()).into_iter().flat_map(|row| (0..row.len()).map(move |at| (row, at)))
        {
            if !matches!(&row[at].kind, TermKind::Relation { label: own, .. } if own.value == Text::Literal(label.to_owned()))
            {
                continue;
            }
            match (self.flaw, &slots(&row[at..=at])[..]) {
                (Flaw::Reversed { .. }, [a, b]) => {
                    proposals.revise(
                        lead,
                        exchange(text, a.bytes(), b.bytes()),
                        format!("exchange the arguments of `{label}`"),
                        1.0,
                    );
                }
                (Flaw::Reversed { .. }, _) => {}
                _ => without(text, row, at).into_iter().for_each(|splices| {
                    _ = proposals.revise(lead, splices, format!("leave out `{label}`"), 1.0)
                }),
            }
        }
    }

    fn relate(&self, lead: &Lead<'_>, label: &str, ids: &[NodeId], proposals: &mut Proposals) -> Option<()> {
        let handles = ids.iter().map(|&id| lead.handle(id)).collect::<Option<Vec<_>>>()?;
        let indexes: Vec<_> = handles.iter().map(|handle| handle.index.as_str()).collect();
        let (right, mut splices) =
            (lead.site.right(), handles.iter().flat_map(|handle| handle.naming.clone()).collect::<Vec<_>>());
        let (end, sign) = (right.last()?.span.end, if right[0].sign.is_some() { "+" } else { "" });
        splices.push((end..end, format!("{sign}{label}({})", indexes.join(";"))));
        proposals.revise(lead, splices, format!("make `{label}`"), 0.8).map(drop)
    }
}

impl Mender for WrongGraph<'_> {
    fn revise(&self, _: &Case<'_>, lead: &Lead<'_>, proposals: &mut Proposals) {
        let node = |place: &usize| node_at(lead.pass, *place);
        match self.flaw {
            Flaw::WrongLabel { label: old, wanted, .. }
            | Flaw::WrongAttribute { attribute: old, wanted, .. } => rename(lead, old, wanted, proposals),
            Flaw::Reversed { label, .. } | Flaw::ExtraRelation { label, .. } => {
                self.revise_relation(lead, label, proposals)
            }
            Flaw::ExtraAttribute { attribute, .. } => drop_attribute(lead, attribute, proposals),
            Flaw::MissingRelation { label, nodes } => {
                let ids: Option<Vec<_>> = nodes.iter().map(|place| Some(node(place.as_ref()?)?.id)).collect();
                ids.and_then(|ids| self.relate(lead, label, &ids, proposals));
            }
            Flaw::MissingAttribute { node: place, attribute } => {
                let Some(own) = node(place) else { return };
                let in_rule = lead
                    .handle(own.id)
                    .and_then(|handle| handle.right)
                    .map(|slot| slot.adding(&format!("+{attribute}")));
                let in_entry = uw_bytes(lead).map(|uw| (uw.end..uw.end, format!(".{attribute}")));
                in_rule.or(in_entry).into_iter().for_each(|splice| {
                    _ = proposals.revise(lead, vec![splice], format!("give `{attribute}`"), 0.8)
                });
            }
            Flaw::WrongUw { node: place, wanted } => {
                let Some(old) = node(place).map(|own| &own.texts[UW]).filter(|old| !old.is_empty()) else {
                    return;
                };
                match uw_bytes(lead).filter(|uw| lead.site.text[uw.clone()].starts_with(old.as_str())) {
                    Some(uw) if super::literals::is_another_word(old, wanted) => proposals.precede(
                        lead,
                        vec![(uw.start..uw.start + old.len(), wanted.clone())],
                        format!("add the sense `{wanted}`"),
                        Reach::Word,
                        0.9,
                    ),
                    Some(uw) => {
                        _ = proposals.revise(
                            lead,
                            vec![(uw.start..uw.start + old.len(), wanted.clone())],
                            format!("write `{wanted}` for `{old}`"),
                            1.0,
                        )
                    }
                    None => rename(lead, old, wanted, proposals),
                }
            }
        }
        if lead.site.role == SourceRole::Rule {
            proposals.remove(lead, 0.4);
        }
    }

    fn add(&self, case: &Case<'_>, proposals: &mut Proposals) {
        let pass = &case.run.probe.passes[self.pass];
        let places: Vec<usize> = match self.flaw {
            Flaw::Reversed { nodes, .. }
            | Flaw::ExtraRelation { nodes, .. }
            | Flaw::WrongLabel { nodes, .. } => nodes.clone(),
            Flaw::MissingRelation { nodes, .. } => nodes.iter().flatten().copied().collect(),
            Flaw::MissingAttribute { node, .. }
            | Flaw::ExtraAttribute { node, .. }
            | Flaw::WrongAttribute { node, .. }
            | Flaw::WrongUw { node, .. } => vec![*node],
        };
        let nodes: Vec<&Node> = places.into_iter().filter_map(|place| node_at(pass, place)).collect();
        let (Some(first), Some(last)) = (nodes.first(), nodes.last()) else { return };
        let lexical = if nodes.len() > 1 { Reach::Wording } else { Reach::Word };
        let conditions = [
            (class(first), class(last), Reach::General),
            (headword(first), class(last), Reach::Word),
            (class(first), headword(last), Reach::Word),
            (headword(first), headword(last), lexical),
        ];
        for (a, b, reach) in conditions {
            let rule = match self.flaw {
                Flaw::Reversed { label, .. } => format!("{label}(%x,{a};%y,{b}):={label}(%y;%x);"),
                Flaw::ExtraRelation { label, .. } => format!("{label}(%x,{a};%y,{b}):=-{label}(%x;%y);"),
                Flaw::WrongLabel { label, wanted, .. } => format!("{label}(%x,{a};%y,{b}):={wanted}(%x;%y);"),
                Flaw::MissingRelation { label, .. } => {
                    let (blank, is_first) = (
                        if pass.tokens.iter().any(|token| {
                            token
                                .node
                                .and_then(|id| final_state(pass).node(id))
                                .is_some_and(crate::debug::layout::is_blank)
                        }) {
                            "(\" \")"
                        } else {
                            ""
                        },
                        first.id < last.id,
                    );
                    let [left, right] = if is_first {
                        [format!("%x,{a}"), format!("%y,{b}")]
                    } else {
                        [format!("%y,{b}"), format!("%x,{a}")]
                    };
                    format!("({left}){blank}({right}):={label}(%x;%y);")
                }
                Flaw::MissingAttribute { attribute, .. } if reach != Reach::General => {
                    format!("({a},^{attribute}):=(+{attribute});")
                }
                Flaw::ExtraAttribute { attribute, .. } => format!("({a},{attribute}):=(-{attribute});"),
                Flaw::WrongAttribute { attribute, wanted, .. } => {
                    format!("({a},{attribute}):=(-{attribute},+{wanted});")
                }
                Flaw::WrongUw { wanted, .. } if reach != Reach::General => {
                    format!("({},^[[{wanted}]]):=([[{wanted}]],-TEMP);", headword(first))
                }
                Flaw::MissingAttribute { .. } | Flaw::WrongUw { .. } => continue,
            };
            if nodes.len() > 1 || a == b {
                proposals.push_last_resort(
                    Some(at_end(pass, rule.clone())),
                    format!("add the rule {rule}"),
                    reach,
                    0.2,
                );
            }
        }
    }
}
