//! The names in rules, directives and tagsets.

use unlc_runtime::format::step::{HEAD, OTHERS};
use unlc_syntax::rules::{
    self, Directive, Field, Item, ItemKind, Outcome, RuleSet, Sign, StatementKind, Step, Term, TermKind, Text,
};
use unlc_syntax::{At, Span};

use super::{Collector, Doubt, Kind, Role};

pub fn read(found: &mut Collector<'_>, nesting: usize) {
    for statement in rules::parse(found.text, nesting).statements {
        found.within = Some(statement.span);
        match &statement.kind {
            StatementKind::Rule(rule) => {
                found.all(Kind::Rule, Role::Declares, &rule.name);
                terms(found, &rule.left, false);
                if let Outcome::Rewrite(right) = &rule.right {
                    terms(found, right, true);
                }
            }
            StatementKind::Directive(written) => directive(found, written),
            StatementKind::Comment | StatementKind::Invalid => {}
        }
    }
}

fn directive(found: &mut Collector<'_>, directive: &Directive) {
    match directive {
        Directive::Include(path) => found.name(Kind::Path, Role::Uses, path),
        Directive::Stage(name) => found.name(Kind::Stage, Role::Supplies, name),
        Directive::Allow(lints) => found.all(Kind::Lint, Role::Uses, lints),
        Directive::Relations(labels) => found.all(Kind::Relation, Role::Declares, labels),
        Directive::Tags { attribute, names } => {
            let declare = |found: &mut Collector<'_>| {
                let names = names.iter().filter(|name| name.value != "*");
                names.for_each(|name| found.feature(Role::Declares, found.first(name, name.span)));
            };
            found.all(Kind::Tag, Role::Declares, attribute);
            match attribute {
                Some(attribute) => found.values(attribute, declare),
                None => declare(found),
            }
        }
        Directive::Step(Step::Match { head, subject }) => {
            found.name(Kind::Tag, Role::Uses, head);
            found.name(Kind::Relation, Role::Uses, subject);
        }
        Directive::Step(Step::Order(places)) => {
            for name in places.iter().flatten().filter(|name| ![HEAD, OTHERS].contains(&name.as_str())) {
                let kind = if name.starts_with('@') { Kind::Attribute } else { Kind::Unsure(Doubt::Place) };
                found.name(kind, Role::Uses, name);
            }
        }
        Directive::Step(Step::Inflect | Step::Space) => {}
    }
}

fn terms(found: &mut Collector<'_>, terms: &[At<Term>], acts: bool) {
    for term in terms {
        if let TermKind::Relation { label, .. } = &term.kind {
            match &label.value {
                Text::Regex(regex) => alternatives(found.last(regex, label.span))
                    .for_each(|name| found.slice(Kind::Relation, Role::Uses, name)),
                _ => found.add(Kind::Relation, if acts { Role::Supplies } else { Role::Uses }, label.span),
            }
        }
        term.item_lists().into_iter().flatten().for_each(|written| item(found, written, acts));
    }
}

/// The plain names in a regex such as `agt|obj`.
fn alternatives(regex: &str) -> impl Iterator<Item = &str> {
    let is_plain = |name: &&str| name.chars().all(|c| c.is_alphanumeric() || "_-@".contains(c));
    regex.split('|').filter(|_| !regex.contains(['(', '['])).filter(is_plain)
}

fn item(found: &mut Collector<'_>, item: &At<Item>, acts: bool) {
    let adds = acts && !item.query && !matches!(item.sign, Some(Sign::Minus | Sign::Not));
    let (role, span) = (if adds { Role::Supplies } else { Role::Uses }, item.span);
    let used =
        |found: &mut Collector<'_>, kind, name: &str| found.slice(kind, Role::Uses, found.last(name, span));
    match &item.kind {
        ItemKind::Tag(Text::Literal(name)) => found.feature(role, found.last(name, span)),
        ItemKind::Pair(name, Text::Literal(value)) => {
            found.pair(role, found.first(name, span), found.last(value, span))
        }
        ItemKind::Tag(Text::Regex(regex)) => {
            alternatives(found.last(regex, span)).for_each(|name| found.feature(Role::Uses, name))
        }
        ItemKind::Pair(name, Text::Regex(regex)) => {
            let attribute = found.first(name, span);
            found.feature(role, attribute);
            alternatives(found.last(regex, span)).for_each(|value| found.pair(Role::Uses, attribute, value));
        }
        ItemKind::Pair(name, Text::Index(index)) => {
            found.feature(role, found.first(name, span));
            used(found, Kind::Index, index);
        }
        ItemKind::Field(Field::Uw, Text::Regex(regex)) => {
            alternatives(found.last(regex, span)).for_each(|uw| found.slice(Kind::Concept, Role::Uses, uw))
        }
        ItemKind::Field(_, Text::Index(index)) => used(found, Kind::Index, index),
        ItemKind::Field(Field::Headword, Text::Literal(word)) => used(found, Kind::Word, word),
        ItemKind::Field(Field::Uw, Text::Literal(uw)) | ItemKind::KindOf(uw) => {
            used(found, Kind::Concept, uw)
        }
        ItemKind::Index { name, .. } => {
            found.slice(Kind::Index, if acts { Role::Uses } else { Role::Declares }, found.first(name, span))
        }
        ItemKind::Merge(_) => {
            for index in found.text[span.range()].split('&') {
                found.slice(Kind::Index, Role::Uses, index.trim().trim_start_matches(['+', '-', '^', '?']));
            }
        }
        ItemKind::Run(name) => used(found, Kind::Tag, name),
        ItemKind::Terms(inner) => terms(found, inner, acts),
        ItemKind::RuleSet(set) => rule_set(found, set, span),
        _ => {}
    }
}

pub fn rule_set(found: &mut Collector<'_>, set: &RuleSet, span: Span) {
    let head =
        Span::new(span.start, found.text[span.range()].find('(').map_or(span.end, |at| span.start + at));
    match &set.attribute {
        Some(attribute) => {
            found.pair(Role::Supplies, found.first(attribute, head), found.last(&set.name, head))
        }
        None => found.slice(Kind::Scheme, Role::Supplies, found.last(&set.name, head)),
    }
    for At { value: condition, span } in set.clauses.iter().flat_map(|clause| &clause.conditions) {
        let name = found.first(&condition.name, *span);
        match &condition.value {
            Some(value) => found.pair(Role::Uses, name, found.last(value, *span)),
            None => found.feature(Role::Uses, name),
        }
    }
}
