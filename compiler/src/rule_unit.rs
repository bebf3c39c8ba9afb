//! Compiles one rule file to a unit, with tables of its own.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use unlc_runtime::format::program;
use unlc_syntax::rules::{self, Directive, Outcome, Statement, StatementKind};
use unlc_syntax::{At, Span};

use crate::finding::{Checked, Finding};
use crate::lints::mentions::{self, Mention};
use crate::lower::tables::Tables;
use crate::steps::{self, CompiledStep};
use crate::variant::Variant;
use crate::{Code, Source, lints, lower, resolve};

pub struct RuleUnit {
    pub source: Arc<Source>,
    pub tables: Tables,
    pub pieces: Vec<Piece>,
    /// The lints that `allow` lifts, each within one rule.
    pub allowed: Vec<(Code, Span)>,
}

pub enum Piece {
    Rule(CompiledRule),
    Step(CompiledStep),
    Include(At<String>),
    Stage(At<String>),
}

pub struct CompiledRule {
    pub syntax: rules::Rule,
    pub span: Span,
    pub code: Vec<program::Rule>,
    /// For the lints. An N-rule has none.
    pub variants: Vec<Variant>,
    pub mentions: Vec<Mention>,
}

impl CompiledRule {
    pub fn is_rewrite(&self) -> bool {
        matches!(self.syntax.right, Outcome::Rewrite(_))
    }

    /// The left side, where a diagnostic about the whole rule points.
    pub fn head(&self) -> Span {
        let left = &self.syntax.left;
        left.first()
            .zip(left.last())
            .map_or(self.span, |(first, last)| Span::new(first.span.start, last.span.end))
    }
}

impl RuleUnit {
    pub fn compile(source: Arc<Source>, is_normalization: bool, nesting: usize) -> (Self, Vec<Finding>) {
        let file = rules::parse(source.text(), nesting);
        let mut findings: Vec<Finding> = file.errors.into_iter().map(Finding::from).collect();
        let mut unit = Self { source, tables: Tables::default(), pieces: Vec::new(), allowed: Vec::new() };
        let mut allowed = Vec::new();
        for Statement { kind, span, comment } in file.statements {
            let misplaced = |message| Finding::new(Code::MisplacedDirective, span, message);
            match kind {
                StatementKind::Rule(rule) => {
                    unit.allowed
                        .extend(allowed.drain(..).map(|code| (code, Span::new(span.start, comment.end))));
                    findings.extend(lints::rule_in_comment(unit.source.text(), comment));
                    match unit.rule(rule, span, is_normalization, &mut findings) {
                        Ok(rule) => unit.pieces.push(Piece::Rule(rule)),
                        Err(finding) => findings.push(*finding),
                    }
                }
                StatementKind::Directive(Directive::Include(path)) => unit.pieces.push(Piece::Include(path)),
                StatementKind::Directive(Directive::Stage(_) | Directive::Step(_)) if is_normalization => {
                    findings.push(misplaced("N-rules have no stages or steps"))
                }
                StatementKind::Directive(Directive::Step(step)) => match steps::compile(step, span) {
                    Ok(step) => unit.pieces.push(Piece::Step(step)),
                    Err(finding) => findings.push(*finding),
                },
                StatementKind::Directive(Directive::Stage(name)) => unit.pieces.push(Piece::Stage(name)),
                StatementKind::Directive(Directive::Allow(names)) => {
                    allowed.extend(names.iter().filter_map(|name| {
                        lints::named(name, name.span).map_err(|finding| findings.push(*finding)).ok()
                    }));
                }
                StatementKind::Directive(_) => findings
                    .push(misplaced("declarations belong in a file that the language lists under `tagset`")),
                StatementKind::Comment | StatementKind::Invalid => {}
            }
        }
        findings.extend(unit.duplicate_names());
        (unit, findings)
    }

    fn rule(
        &mut self,
        syntax: rules::Rule,
        span: Span,
        is_normalization: bool,
        findings: &mut Vec<Finding>,
    ) -> Checked<CompiledRule> {
        let mut rule =
            CompiledRule { syntax, span, code: Vec::new(), variants: Vec::new(), mentions: Vec::new() };
        if is_normalization {
            rule.code = lower::text_rule(&rule.syntax, span, &mut self.tables)?;
        } else {
            let weight = match &rule.syntax.right {
                Outcome::Rewrite(_) => None,
                Outcome::Weight(weight) => Some(u8::try_from(weight.value).map_err(|_| {
                    Finding::new(Code::MalformedRule, weight.span, "a weight is at most 255")
                })?),
            };
            rule.variants = resolve::rule(&rule.syntax, span, findings)?;
            rule.code = rule
                .variants
                .iter()
                .map(|variant| lower::variant(variant, weight, &mut self.tables))
                .collect();
            rule.mentions = mentions::in_rule(&rule.syntax, self.source.text(), findings);
        }
        findings.extend(lints::rematch::check(&rule));
        Ok(rule)
    }

    pub fn rules(&self) -> impl Iterator<Item = &CompiledRule> {
        self.pieces.iter().filter_map(|piece| if let Piece::Rule(rule) = piece { Some(rule) } else { None })
    }

    pub fn mentions(&self) -> impl Iterator<Item = &Mention> {
        self.pieces.iter().flat_map(|piece| match piece {
            Piece::Rule(CompiledRule { mentions, .. }) | Piece::Step(CompiledStep { mentions, .. }) => {
                &mentions[..]
            }
            Piece::Include(_) | Piece::Stage(_) => &[],
        })
    }

    fn duplicate_names(&self) -> Vec<Finding> {
        let mut first_spans = FxHashMap::default();
        let names = self.rules().filter_map(|rule| rule.syntax.name.as_ref());
        let repeated = names
            .map(|name| (name, *first_spans.entry(&name.value).or_insert(name.span)))
            .filter(|(name, first)| name.span != *first);
        let finding = |(name, first): (&At<String>, Span)| {
            Finding::new(
                Code::DuplicateName,
                name.span,
                format!("this file already has a rule named `{name}`"),
            )
            .related(first, "the first one")
        };
        repeated.map(finding).collect()
    }
}
