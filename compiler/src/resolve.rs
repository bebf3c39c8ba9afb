//! Gives every node of a T-rule or D-rule a slot, and decides which right node is which left node.
//! `text` does the like for N-rules.

mod conditions;
mod edits;
mod left;
mod right;
mod split;
pub mod text;

use rustc_hash::FxHashSet;
use unlc_runtime::format::program::MOST_REGISTERS;
use unlc_syntax::rules::{self, ItemKind, Items, Outcome, Sign, TermKind};
use unlc_syntax::{At, Span};

use crate::finding::{Checked, Finding};
use crate::lower::check_regex;
use crate::variant::{Slot, Variant};
use crate::{Code, desugar, expand};

/// The variants of a rule, in the order in which they are tried.
pub fn rule(rule: &rules::Rule, span: Span, findings: &mut Vec<Finding>) -> Checked<Vec<Variant>> {
    let mut variants = written_variants(rule, span, usize::MAX, findings)?;
    if matches!(rule.right, Outcome::Rewrite(_)) {
        let splitting: Vec<Variant> = variants.iter().filter_map(Variant::splitting).collect();
        variants.extend(splitting);
    }
    Ok(variants)
}

impl Variant {
    /// The first `most` ways to decide the choices of a T-rule or D-rule, unless it is malformed.
    pub fn first_of(rule: &rules::Rule, most: usize) -> Option<Vec<Self>> {
        written_variants(rule, Span::new(0, 0), most, &mut Vec::new()).ok()
    }

    /// What a T-rule with this variant also tries on the pieces of a `TEMP` node.
    pub fn splitting(&self) -> Option<Self> {
        split::variant(self)
    }
}

fn written_variants(
    rule: &rules::Rule,
    span: Span,
    most: usize,
    findings: &mut Vec<Finding>,
) -> Checked<Vec<Variant>> {
    let (mut variants, regexes) = (Vec::new(), &mut ValidRegexes::default());
    for mut left in expand::variants(&desugar::side(&rule.left)?)?.into_iter().take(most) {
        let mut right =
            if let Outcome::Rewrite(right) = &rule.right { Some(desugar::side(right)?) } else { None };
        right.iter_mut().for_each(|right| desugar::index_repeated_terms(&mut left, right));
        let mut resolver =
            Resolver { variant: Variant::default(), names: Vec::new(), span, findings, regexes };
        resolver.left(&left)?;
        right.map_or(Ok(()), |right| resolver.right(&right))?;
        variants.push(resolver.variant);
    }
    Ok(variants)
}

/// Checking a regex compiles it, which is too slow to repeat for each of a rule's variants.
#[derive(Default)]
struct ValidRegexes(FxHashSet<String>);

impl ValidRegexes {
    fn check(&mut self, regex: &str, span: Span) -> Checked<()> {
        if !self.0.contains(regex) {
            check_regex(regex, span)?;
            self.0.insert(regex.to_owned());
        }
        Ok(())
    }
}

struct Resolver<'a> {
    variant: Variant,
    /// The indexes in force, with the slot of each.
    names: Vec<(String, Slot)>,
    span: Span,
    findings: &'a mut Vec<Finding>,
    regexes: &'a mut ValidRegexes,
}

impl Resolver<'_> {
    fn new_slot(&mut self) -> Checked<Slot> {
        // Lowering and splitting need a few registers for each slot.
        if self.variant.tests.len() as Slot >= MOST_REGISTERS / 4 {
            let message = format!("the rule has more than {} nodes and relations", MOST_REGISTERS / 4);
            return Err(Finding::new(Code::TooComplex, self.span, message).into());
        }
        Ok(self.variant.new_slot())
    }

    fn record_index(&mut self, slot: Slot, index: &str) {
        if !index.starts_with(desugar::HIDDEN_INDEX) {
            self.variant.indexes.push((slot, index.to_owned()));
        }
    }

    fn ignore(&mut self, span: Span, reason: &str) {
        self.findings.push(Finding::new(Code::IgnoredItem, span, format!("{reason}, so it is ignored")));
    }

    /// The left node that an index names, either by its own name or by its position (`%02`, `%01%02`).
    fn bound(&self, index: &str) -> Option<Slot> {
        if let Some((_, slot)) = self.names.iter().find(|(name, _)| name == index) {
            return Some(*slot);
        }
        let (mut pattern, mut found) = (&self.variant.pattern, None);
        for position in index.split('%').skip(1) {
            let node = pattern.nodes().nth(position.parse::<usize>().ok()?.checked_sub(1)?)?;
            (pattern, found) = (&node.contents, Some(node.identity));
        }
        // An author who numbers a node means that number, and not its position.
        found.filter(|slot| {
            !self.names.iter().any(|(name, named)| named == slot && name[1..].parse::<usize>().is_ok())
        })
    }

    /// As [`Self::bound`], for an index that is only read. `effect` says what happens without a node.
    fn read(&mut self, index: &str, span: Span, effect: &str) -> Option<Slot> {
        let slot = self.bound(index);
        if slot.is_none() {
            let finding = Finding::new(
                Code::UnboundIndex,
                span,
                format!("no node on the left side has the index `{index}`, so {effect}"),
            );
            let names: Vec<&str> = self.names.iter().map(|(name, _)| name.as_str()).collect();
            let help = if names.is_empty() {
                "the left side has no indexes".to_owned()
            } else {
                format!("the left side has {}", names.join(", "))
            };
            self.findings.push(finding.help(help));
        }
        slot
    }
}

/// The rows of terms that a node contains. A choice of features is no such row.
fn rows(items: &[At<rules::Item>]) -> impl Iterator<Item = &[At<rules::Term>]> {
    items.iter().filter_map(|item| match &item.kind {
        ItemKind::Terms(terms) if !item.query && !is_feature_choice(terms) => Some(terms.as_slice()),
        _ => None,
    })
}

fn is_feature_choice(terms: &[At<rules::Term>]) -> bool {
    terms.iter().all(|term| matches!(&term.kind, TermKind::Choice(alternatives) if term.sign == Some(Sign::Not) || !expand::is_structural(alternatives)))
}

/// An argument that is nothing but a bracketed hyper-node is that hyper-node, not a second one around it.
fn argument_items(argument: &Items) -> &Items {
    if let [item] = &argument[..]
        && let ItemKind::Terms(terms) = &item.kind
        && let [At { value: rules::Term { sign: None, kind: TermKind::Node(inner) }, .. }] = &terms[..]
        && rows(inner).next().is_some()
    {
        return inner;
    }
    argument
}
