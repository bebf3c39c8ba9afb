//! Rules that no statement is a model for. They go into a stage after all others, where they disturb no other rule.

use std::ops::Range;

use unlc_runtime::probe::{Node, Note, Pass, State, StepKind, TOP};
use unlc_syntax::lines::quoted;

use super::Reach;
use super::case::{Case, Edit, Proposals};
use super::letters::derivation;
use super::literals::corrections;
use crate::Quoted;
use crate::debug::ErrorKind;
use crate::debug::layout::{self, HEADWORD, Piece, STRING};
use crate::debug::learn::{is_writable, string_test};
use crate::debug::mistakes::Mistake;
use crate::debug::workshop::Addition;

const LAST_STAGE: &str = "corrections";
/// A rule for more words than these would only store the sentence.
const MOST_WORDS: usize = 4;

pub fn in_stage(pass: &Pass, stage: &str, text: String) -> Edit {
    let addition = Addition::Rule { is_analysis: pass.is_analysis, stage: stage.to_owned() };
    Edit::Add { language: pass.language.clone(), addition, text }
}

pub fn at_end(pass: &Pass, text: String) -> Edit {
    in_stage(pass, LAST_STAGE, text)
}

pub fn headword(node: &Node) -> String {
    let own = &node.texts[HEADWORD];
    if own.is_empty() || own.contains(['[', ']']) || own.starts_with(['%', '/']) {
        string_test(&node.texts[STRING])
    } else {
        format!("[{own}]")
    }
}

/// A node's first feature, which by custom is its part of speech.
pub fn class(node: &Node) -> String {
    node.features
        .iter()
        .find(|own| !own.contains('@') && is_writable(own))
        .cloned()
        .unwrap_or_else(|| headword(node))
}

/// A blank, as the grammar writes one.
pub fn blank(case: &Case<'_>, pass: &Pass) -> &'static str {
    if case.vocabulary.count(pass, ["", "BLK", ""]) > 0 { "(\" \",BLK)" } else { "(\" \")" }
}

/// What a last stage would see. Without a step for it, inflection comes later still.
fn last_state(pass: &Pass) -> &State {
    let step = pass.steps.iter().rfind(|step| step.kind != StepKind::Inflect || step.rule.is_some());
    step.map_or(layout::final_state(pass), |step| &step.state)
}

/// An attribute that no rule has looked at is the likeliest reason for what is lacking. `right` gets the node's items.
pub fn on_attribute(
    case: &Case<'_>,
    (piece, node): (&Piece, &Node),
    deed: &str,
    proposals: &mut Proposals,
    right: impl Fn(&str) -> String,
) {
    let pass = case.pass(piece);
    let is_tested = |name: &String| {
        let mut notes = pass.steps.iter().flat_map(|step| &step.notes);
        notes.any(|note| matches!(note, Note::Matched { node: id, names, .. } if *id == node.id && names.contains(name)))
    };
    for name in node
        .features
        .iter()
        .filter(|name| name.starts_with('@') && *name != "@entry" && is_writable(name) && !is_tested(name))
    {
        let rule = format!("(%x,{},{name}):={};", class(node), right(&format!("%x,-{name}")));
        // A word that is missing beside it is likelier to be its own than that of another rule.
        let promise = if proposals.kind == ErrorKind::Missing { 1.0 } else { 0.5 };
        let proposal = proposals.push(
            Some(at_end(pass, rule)),
            format!("add a rule for {name} that {deed}"),
            Reach::General,
            promise,
        );
        proposal
            .into_iter()
            .for_each(|own| own.is_last_resort = case.vocabulary.count(pass, ["", name, ""]) > 0);
    }
}

/// Relations that are left at the end have lost their words.
pub fn word_relations(case: &Case<'_>, pass: &Pass, proposals: &mut Proposals) {
    let state = last_state(pass);
    for relation in state.relations().take(MOST_WORDS) {
        let &[Some(head), Some(own)] =
            &relation.arguments.iter().map(|&id| state.node(id)).collect::<Vec<_>>()[..]
        else {
            continue;
        };
        for (first, second) in [("%y", "%x"), ("%x", "%y")] {
            let rule = format!(
                "{}(%x,{};%y,{}):=({first}){}({second});",
                relation.label,
                class(head),
                class(own),
                blank(case, pass)
            );
            proposals.push(
                Some(at_end(pass, rule)),
                format!("add a rule for `{}`", relation.label),
                Reach::General,
                0.8,
            );
        }
    }
}

pub fn exchange(case: &Case<'_>, first: &Range<usize>, second: &Range<usize>, proposals: &mut Proposals) {
    let (&[(piece, a)], &[(_, b)]) = (&case.words(first)[..], &case.words(second)[..]) else { return };
    let conditions = [
        (class(a), class(b), Reach::General),
        (headword(a), class(b), Reach::Word),
        (class(a), headword(b), Reach::Word),
    ];
    for (a, b, reach) in conditions.into_iter().filter(|own| own.0 != own.1) {
        let rule = format!("(%a,{a})(%blank,\" \")(%b,{b}):=(%b)(%blank)(%a);");
        proposals.push_last_resort(
            Some(at_end(case.pass(piece), rule)),
            format!("add a rule that puts {b} before {a}"),
            reach,
            0.2,
        );
    }
}

/// A word that is yet to be inflected is told by the tags of its form.
fn wording_test(pass: &Pass, node: &Node) -> String {
    let is_pending =
        pass.steps.last().is_some_and(|step| step.kind == StepKind::Inflect && step.rule.is_none());
    let tags = derivation(pass, node).filter(|_| is_pending).into_iter().flat_map(|form| &form.tags);
    tags.filter(|tag| is_writable(tag))
        .fold(string_test(&node.texts[STRING]), |test, tag| format!("{test},{tag}"))
}

/// Replaces the very words, alone or with a neighbour.
pub fn reword(case: &Case<'_>, mistake: &Mistake, proposals: &mut Proposals) {
    let text = case.text();
    let solid: Vec<&Piece> = case.words(&(0..usize::MAX)).into_iter().map(|own| own.0).collect();
    let whole = corrections(case, mistake).into_iter().rev().find(|(bytes, new)| {
        [&text[..bytes.start], new, &text[bytes.end..]].concat().trim() == case.goal.text
    });
    let Some((bytes, new)) = whole.or_else(|| corrections(case, mistake).into_iter().next()) else { return };
    let first = solid.partition_point(|piece| piece.bytes.start <= bytes.start).saturating_sub(1);
    let last = solid
        .partition_point(|piece| piece.bytes.end < bytes.end)
        .max(first)
        .min(solid.len().saturating_sub(1));
    for (rank, (first, last)) in (1..).zip([
        (first, last),
        (first, last + 1),
        (first.saturating_sub(1), last),
        (first.saturating_sub(1), last + 1),
    ]) {
        let Some([a, b]) = solid
            .get(first)
            .zip(solid.get(last))
            .map(<[_; 2]>::from)
            .filter(|[a, b]| a.pass == b.pass && last - first < MOST_WORDS)
        else {
            continue;
        };
        let (pass, row) = (case.pass(a), layout::row(last_state(case.pass(a)), TOP));
        let [start, end] = [a, b].map(|piece| row.iter().position(|node| node.id == piece.node));
        let Some(nodes) = start.zip(end).and_then(|(start, end)| row.get(start..=end)) else { continue };
        let left: String = nodes.iter().map(|node| format!("({})", wording_test(pass, node))).collect();
        let Some((before, after)) =
            text.get(a.bytes.start..bytes.start).zip(text.get(bytes.end..b.bytes.end))
        else {
            continue;
        };
        let wanted = [before, &new, after].concat();
        let title = format!(
            "add a rule that writes {wanted} for {}",
            Quoted(&text[a.bytes.start..b.bytes.end]),
            wanted = Quoted(&wanted)
        );
        proposals.push_last_resort(
            Some(at_end(pass, format!("{left}:=({});", quoted(&wanted)))),
            title,
            Reach::Wording,
            0.1 / f64::from(rank),
        );
    }
}
