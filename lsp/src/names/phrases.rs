//! The names in a phrase grammar.

use unlc_syntax::Span;
use unlc_syntax::lines::Name;
use unlc_syntax::phrases::{self, Element, Item, Statement, Symbol, Term};

use super::{Collector, Doubt, Kind, Role};

pub fn read(found: &mut Collector<'_>) {
    for statement in phrases::parse(found.text).statements {
        match &statement.value {
            Statement::Category { letter, values, fallback } => {
                found.name(Kind::Category, Role::Declares, letter);
                found.values(letter, |found| {
                    found.all(Kind::Value, Role::Declares, values.iter().chain(fallback))
                });
            }
            Statement::Start(names)
            | Statement::Fragments(names)
            | Statement::Unrestricted(names)
            | Statement::Attached(names)
            | Statement::Whole(names) => {
                for name in names {
                    match name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
                        Some(concept) => {
                            found.slice(Kind::Concept, Role::Uses, found.first(concept, name.span))
                        }
                        None => found.feature(Role::Uses, found.first(name, name.span)),
                    }
                }
            }
            Statement::Weight(..) => {}
            Statement::Rule(rule) => {
                symbol(found, &rule.parent, Kind::Phrase);
                relation(found, rule.relation.as_ref());
                for element in rule.alternatives.iter().flat_map(|alternative| &alternative.value) {
                    let Element::Group { children, .. } = element else { continue };
                    for child in children {
                        symbol(found, &child.symbol, Kind::Tag);
                        relation(found, child.relation.as_ref());
                    }
                }
            }
        }
    }
}

fn relation(found: &mut Collector<'_>, label: Option<&Name>) {
    found.all(Kind::Relation, Role::Supplies, label.filter(|label| !["+", "_"].contains(&label.as_str())));
}

/// `bare` is what its name is, unless it is a concept or a word.
pub fn symbol(found: &mut Collector<'_>, symbol: &Symbol, bare: Kind) {
    term(found, &symbol.name, symbol.name.span, bare);
    for item in &symbol.items {
        let span = item.span;
        match &item.value {
            Item::Inherit => {}
            Item::Test { term: Term::Bare(name), value: Some(value), .. } => {
                found.pair(Role::Uses, found.first(name, span), found.last(value, span))
            }
            Item::Test { term: tested, .. } => term(found, tested, span, Kind::Unsure(Doubt::Bracketed)),
            Item::Add { name, value: Some(value) } => {
                found.pair(Role::Supplies, found.first(name, span), found.last(value, span))
            }
            Item::Add { name, value: None } => found.feature(Role::Supplies, found.last(name, span)),
        }
    }
}

fn term(found: &mut Collector<'_>, term: &Term, span: Span, bare: Kind) {
    match term {
        Term::Bare(name) if name.starts_with('@') => found.feature(Role::Uses, found.last(name, span)),
        Term::Bare(name) => found.slice(
            bare,
            if bare == Kind::Phrase { Role::Declares } else { Role::Uses },
            found.last(name, span),
        ),
        Term::Concept(name) => found.slice(Kind::Concept, Role::Uses, found.last(name, span)),
        Term::Word(word) => found.slice(Kind::Word, Role::Uses, found.last(word, span)),
        Term::Pattern(_) => {}
    }
}
