//! A word is missing: a rule should have made it, or should not have deleted it.

use std::ops::Range;

use unlc_runtime::format::step::{JOIN_LEFT, JOIN_RIGHT};
use unlc_runtime::probe::{NodeId, Note, Pass, StepKind};
use unlc_syntax::lines::quoted;
use unlc_syntax::rules::{Outcome, Sign, StatementKind, TermKind, Text};

use super::case::{Case, Edit, Lead, Mender, Proposals};
use super::literals::small;
use super::places::Places;
use super::slots::{Handle, Slot, Splice, slots};
use super::{Reach, graphs, new_rules};
use crate::Quoted;
use crate::debug::SourceRole;
use crate::debug::blame::{Fact, readings};
use crate::debug::layout::{self, STRING};

pub struct MissingWord<'m> {
    gap: &'m Range<usize>,
    /// As a rule would write them.
    words: String,
    joins: [bool; 2],
    /// Those, and their lemmas.
    spellings: Vec<String>,
    /// The relations by which other rules make them: the label, the head's index and the word's items.
    models: Vec<(String, String, String)>,
}

/// The right side's slots that make one of these words.
fn making<'r>(rule: &'r unlc_syntax::rules::Rule, spellings: &[String]) -> Vec<Slot<'r>> {
    let right = if let Outcome::Rewrite(terms) = &rule.right { slots(terms) } else { Vec::new() };
    right
        .into_iter()
        .filter(|slot| slot.literal().is_some_and(|text| spellings.iter().any(|own| own == text)))
        .collect()
}

impl<'m> MissingWord<'m> {
    pub fn new(case: &Case<'_>, gap: &'m Range<usize>, words: &str, joins: [bool; 2]) -> Self {
        let before = case.words(&(0..gap.start));
        let starts_sentence = before.iter().all(|own| !own.1.texts[STRING].contains(char::is_alphanumeric));
        let is_lone_capital =
            words.split(' ').next().is_some_and(|first| first == first.to_uppercase() && first.len() > 1);
        let capitalises = case.text().trim().is_empty()
            || case.text().chars().find(|own| own.is_alphabetic()).is_some_and(char::is_uppercase);
        let own =
            if starts_sentence && capitalises && !is_lone_capital { small(words) } else { words.to_owned() };
        let mut missing = Self {
            gap,
            spellings: vec![own.clone(), words.to_owned()],
            words: own,
            joins,
            models: Vec::new(),
        };
        let Some(pass) = missing.pass(case) else { return missing };
        let lemmas =
            readings(case.bundle, &pass.language, words).into_iter().filter(|reading| !reading.is_guess);
        missing.spellings.extend(lemmas.map(|reading| reading.lemma));
        for (file, text) in case
            .vocabulary
            .rule_files(pass)
            .into_iter()
            .filter(|file| missing.spellings.iter().any(|own| file.1.contains(own)))
        {
            for statement in case.vocabulary.statements(file).iter() {
                let StatementKind::Rule(rule) = &statement.kind else { continue };
                for slot in making(rule, &missing.spellings) {
                    let TermKind::Relation { label, .. } = &slot.term.kind else { continue };
                    let head = slots(std::slice::from_ref(slot.term))[0].index();
                    let items: Vec<_> = slot
                        .items
                        .iter()
                        .map(|item| &text[item.span.range()])
                        .filter(|item| Some(*item) != slot.index())
                        .collect();
                    if let (Text::Literal(label), Some(head)) = (&label.value, head) {
                        let model = (label.clone(), head.to_owned(), items.join(","));
                        missing.models.extend((!missing.models.contains(&model)).then_some(model));
                    }
                }
            }
        }
        missing
    }

    fn pass<'r>(&self, case: &Case<'r>) -> Option<&'r Pass> {
        let passes = case.run.probe.passes.iter().filter(|pass| !pass.is_analysis);
        passes.clone().rfind(|pass| pass.offset <= self.gap.end).or_else(|| passes.into_iter().next())
    }

    /// Relations that would put the words into the gap if they hung on this head, with how likely each is.
    fn dependents(
        &self,
        case: &Case<'_>,
        places: &Places<'_>,
        head: NodeId,
        index: &str,
        nearby: &str,
    ) -> Vec<(String, String, f64)> {
        let units = places.units(case, head);
        let right = units.iter().position(|unit| unit.start >= self.gap.end).unwrap_or(units.len());
        let (before, after) = (right.checked_sub(1).map(|at| &units[at]), units.get(right));
        if before.is_none_or(|unit| unit.end != self.gap.start)
            && after.is_none_or(|unit| unit.start != self.gap.end)
        {
            return Vec::new();
        }
        let wanted = places.between(before, after);
        let models =
            self.models.iter().filter(|model| places.all_names(&wanted).contains(&model.0.as_str())).take(3);
        let modelled = models.map(|(label, own, items)| {
            (label.clone(), items.replace(&format!("={own}"), &format!("={index}")), 0.9)
        });
        let joins = self
            .joins
            .iter()
            .zip([JOIN_LEFT, JOIN_RIGHT])
            .filter(|own| *own.0)
            .map(|own| format!(",+{}", own.1));
        let items = quoted(&self.words) + &joins.collect::<String>();
        let plain = (2..)
            .zip(places.names(case, &wanted, false, nearby))
            .take(3)
            .map(|(rank, label)| (label.to_owned(), items.clone(), 1.4 / f64::from(rank)));
        modelled.chain(plain).collect()
    }

    fn hang(
        &self,
        case: &Case<'_>,
        lead: &Lead<'_>,
        places: &Places<'_>,
        (id, handle): (NodeId, &Handle<'_>),
        proposals: &mut Proposals,
    ) {
        let (right, word, index) = (lead.site.right(), lead.fresh_index("w"), &handle.index);
        let Some(last) = right.last() else { return };
        for (label, items, prior) in self.dependents(case, places, id, index, &lead.site.text) {
            let mut splices = handle.naming.clone();
            match (right, handle.right) {
                ([only], Some(_)) if matches!(only.kind, TermKind::Node(_)) && only.sign.is_none() => {
                    splices.insert(0, (only.span.start..only.span.start, format!("+{label}")));
                    splices.push((only.span.end - 1..only.span.end - 1, format!(";{word},{items}")));
                }
                _ => {
                    let sign = if right[0].sign.is_some() { "+" } else { "" };
                    splices.push((
                        last.span.end..last.span.end,
                        format!("{sign}{label}({index};{word},{items})"),
                    ));
                }
            }
            proposals.revise(lead, splices, format!("make {}, by `{label}`,", Quoted(&self.words)), prior);
        }
    }

    /// The words as terms of a list, before or after a neighbour, with the blank that parts them from it.
    fn terms(&self, case: &Case<'_>, pass: &Pass, is_before: bool) -> String {
        let is_spaced =
            pass.steps.iter().any(|step| step.kind == StepKind::Space) || self.joins[usize::from(is_before)];
        let (word, blank) =
            (format!("({})", quoted(&self.words)), if is_spaced { "" } else { new_rules::blank(case, pass) });
        if is_before { word + blank } else { format!("{blank}{word}") }
    }

    fn list(
        &self,
        case: &Case<'_>,
        lead: &Lead<'_>,
        (id, handle): (NodeId, &Handle<'_>),
        proposals: &mut Proposals,
    ) {
        let Some(slot) = handle.right else { return };
        let own =
            case.pieces.iter().find(|piece| piece.node == id && std::ptr::eq(case.pass(piece), lead.pass));
        for is_before in [true, false] {
            if own.is_some_and(|own| {
                if is_before { own.bytes.start != self.gap.end } else { own.bytes.end != self.gap.start }
            }) {
                continue;
            }
            let with = |splice: Splice| [handle.naming.clone(), vec![splice]].concat();
            if matches!(slot.term.kind, TermKind::Node(_)) && slot.term.sign.is_none() {
                let at = if is_before { slot.term.span.start } else { slot.term.span.end };
                proposals.revise(
                    lead,
                    with((at..at, self.terms(case, lead.pass, is_before))),
                    format!("make {}", Quoted(&self.words)),
                    0.8,
                );
            }
            let (words, is_joined) = (quoted(&self.words), self.joins[usize::from(is_before)]);
            let affix = match (is_before, is_joined) {
                (true, _) => format!("{words}{}0", if is_joined { "<" } else { "<<" }),
                (false, _) => format!("0{}{words}", if is_joined { ">" } else { ">>" }),
            };
            proposals.revise(
                lead,
                vec![slot.adding(&affix)],
                format!("add {words} to the word"),
                if own.is_some() { 0.3 } else { 0.1 },
            );
        }
    }

    /// A rule that makes the word may have asked too much.
    fn loosen(&self, case: &Case<'_>, pass: &Pass, proposals: &mut Proposals) {
        const MOST_RULES: usize = 40;
        let (files, known) = (case.vocabulary.rule_files(pass), proposals.all.len());
        let is_about_sentence = |item: &str| {
            pass.steps.iter().any(|step| step.state.0.iter().any(|node| layout::has(node, item)))
        };
        for (file, text) in files.iter().filter(|file| {
            !unlc_compiler::is_standard(file.0) && self.spellings.iter().any(|own| file.1.contains(own))
        }) {
            for statement in case.vocabulary.statements(file).iter() {
                let StatementKind::Rule(rule) = &statement.kind else { continue };
                for slot in
                    slots(&rule.left).into_iter().filter(|_| !making(rule, &self.spellings).is_empty())
                {
                    for (at, item) in slot
                        .items
                        .iter()
                        .enumerate()
                        .filter(|(_, item)| !text[item.span.range()].starts_with('%'))
                    {
                        let (written, (bytes, new)) = (&text[item.span.range()], slot.removing(at));
                        let may_fail = (item.sign == Some(Sign::Not))
                            == is_about_sentence(written.trim_start_matches('^'));
                        let title = format!(
                            "do not ask for `{written}` in the rule at {file}:{}",
                            text[..statement.span.start].split('\n').count()
                        );
                        let edit = (may_fail && proposals.all.len() < known + MOST_RULES)
                            .then(|| Edit::Replace { file: (*file).to_owned(), bytes, text: new });
                        proposals.push_last_resort(edit, title, Reach::General, 0.35);
                    }
                }
            }
        }
    }
}

impl Mender for MissingWord<'_> {
    fn revise(&self, case: &Case<'_>, lead: &Lead<'_>, proposals: &mut Proposals) {
        if lead.site.role == SourceRole::Expression && !lead.pass.is_analysis {
            let starts = lead
                .site
                .written()
                .match_indices(' ')
                .map(|found| found.0)
                .take(4)
                .chain([lead.site.bytes.len()]);
            for at in starts.map(|at| lead.site.bytes.start + at) {
                proposals.revise(
                    lead,
                    vec![(at..at, format!(" {}", self.words))],
                    format!("add {}", Quoted(&self.words)),
                    0.5,
                );
            }
        }
        if lead.pass.is_analysis {
            graphs::relabel(case, lead, proposals);
        }
        if lead.site.rule().is_none() {
            return;
        }
        if !lead.nodes(|fact| matches!(fact, Fact::Gone(_) | Fact::Text(_, STRING))).is_empty() {
            proposals.remove(lead, 0.5);
        }
        let matched = lead
            .step
            .notes
            .iter()
            .filter_map(|note| if let Note::Matched { node, .. } = note { Some(*node) } else { None });
        let mut nodes = lead.nodes(|_| true);
        nodes.extend(matched.filter(|id| !nodes.contains(id)).collect::<Vec<_>>());
        let places = Places::of(lead.pass).filter(|places| {
            lead.pass.steps[lead.suspect.step..]
                .iter()
                .any(|step| step.kind == StepKind::Order && step.stage == places.stage)
        });
        for (id, handle) in
            nodes.into_iter().filter(|_| !lead.pass.is_analysis).filter_map(|id| Some((id, lead.handle(id)?)))
        {
            match &places {
                Some(places) => self.hang(case, lead, places, (id, &handle), proposals),
                None => self.list(case, lead, (id, &handle), proposals),
            }
        }
    }

    fn add(&self, case: &Case<'_>, proposals: &mut Proposals) {
        let Some(pass) = self.pass(case) else { return };
        self.loosen(case, pass, proposals);
        new_rules::word_relations(case, pass, proposals);
        let neighbours = [
            case.words(&(self.gap.end..usize::MAX)).first().copied(),
            case.words(&(0..self.gap.start)).pop(),
        ];
        for (is_before, (piece, node)) in
            [true, false].into_iter().zip(neighbours).filter_map(|(side, own)| Some((side, own?)))
        {
            let (word, blank) = (
                format!("({})", quoted(&self.words)),
                if self.joins[usize::from(is_before)] { "" } else { new_rules::blank(case, pass) },
            );
            new_rules::on_attribute(
                case,
                (piece, node),
                &format!("makes {}", Quoted(&self.words)),
                proposals,
                |own| match is_before {
                    true => format!("{word}{blank}({own})"),
                    false => format!("({own}){blank}{word}"),
                },
            );
        }
    }
}
