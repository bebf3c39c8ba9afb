//! Checks for rules that are legal but probably not what their author meant.

pub mod mentions;
pub mod rematch;
pub mod shadow;
pub mod vocabulary;

use unlc_syntax::Span;
use unlc_syntax::rules::{self, Clause, RuleSet};

use crate::Code;
use crate::finding::{Checked, Finding};

pub fn named(name: &str, span: Span) -> Checked<Code> {
    let unknown = || {
        Finding::new(Code::UnknownLint, span, format!("there is no lint `{name}`"))
            .suggest(name, Code::lint_names())
    };
    Code::lint_named(name).ok_or_else(|| unknown().into())
}

/// Everything after a rule's `;` is a comment, even a second rule.
pub fn rule_in_comment(text: &str, comment: Span) -> Option<Finding> {
    let start = comment.end - text[comment.range()].trim_start().len();
    let (_, end) = text[start..comment.end]
        .contains('=')
        .then(|| rules::parse_rule(&text[..comment.end], start, rules::DEFAULT_NESTING))?
        .ok()?;
    let finding = Finding::new(
        Code::RuleInComment,
        Span::new(start, end),
        "the rest of a line is a comment, so this rule is not used",
    );
    Some(finding.help("put each rule on a line of its own"))
}

/// Every clause that holds runs, so one whose conditions include another's never runs alone.
pub fn overlapping_clauses(set: &RuleSet) -> Option<Finding> {
    /// The check is quadratic, and no real paradigm is this large.
    const MOST_CLAUSES: usize = 1000;
    let implies =
        |a: &Clause, b: &Clause| b.conditions.iter().all(|condition| a.conditions.contains(condition));
    let edits = |clause: &Clause| {
        clause.actions.iter().map(crate::lower::affixes::affix).any(|affix| !affix.does_nothing())
    };
    let clauses: Vec<_> = set.clauses.iter().filter(|clause| edits(clause)).take(MOST_CLAUSES).collect();
    let (earlier, later) = clauses.iter().enumerate().find_map(|(at, later)| {
        Some((
            clauses[..at].iter().find(|earlier| implies(earlier, later) || implies(later, earlier))?,
            later,
        ))
    })?;
    let finding = Finding::new(
        Code::OverlappingClauses,
        later.span,
        "this clause can hold together with an earlier one, and then both run",
    );
    Some(
        finding
            .related(earlier.span, "the earlier clause")
            .help("exclude one with `&^TAG`, or set `inflection = \"most-specific\"` for the language"),
    )
}
