//! The names in Markov schemes.

use unlc_runtime::format::scheme::model;
use unlc_syntax::markov::{self, Condition, Expression, Family, Index, Item, Member, Side, Statement};
use unlc_syntax::{At, SourceKind};

use super::{Collector, Doubt, Kind, Role};

/// The alphabet and the kind of index that need no declaration.
const BUILT_IN: [&str; 2] = ["any", "number"];

pub fn read(found: &mut Collector<'_>, kind: SourceKind) {
    for statement in markov::parse_as(found.text, kind).statements {
        found.within = Some(statement.span);
        match &statement.value {
            Statement::Include(path) => found.name(Kind::Path, Role::Uses, path),
            Statement::Scheme(name) if model::SCHEMES.contains(&name.as_str()) => {}
            Statement::Scheme(name) => found.name(Kind::Scheme, Role::Declares, name),
            Statement::Values(category, values) => {
                found.name(Kind::Symbol, Role::Declares, category);
                found.all(Kind::Value, Role::Declares, values);
            }
            Statement::Symbols(all) | Statement::Markers(all) => {
                all.iter().for_each(|one| family(found, one))
            }
            Statement::Alphabet(name, members) => {
                found.name(Kind::Symbol, Role::Declares, name);
                for member in members.iter().filter(|member| matches!(member.value, Member::Named(_))) {
                    found.add(Kind::Unsure(Doubt::Item), Role::Uses, member.span);
                }
            }
            Statement::Variables(names, alphabet) => {
                found.all(Kind::Symbol, Role::Declares, names);
                found.name(Kind::Symbol, Role::Uses, alphabet);
            }
            Statement::Table(table, cells) => {
                family(found, table);
                found.all(Kind::Value, Role::Uses, cells.iter().flat_map(|cell| &cell.values));
            }
            Statement::Accept { .. } | Statement::WordsApart => {}
            Statement::Row(row) => {
                row.label.iter().for_each(|label| side(found, label));
                for substitution in &row.substitutions {
                    side(found, &substitution.left);
                    substitution.right.iter().for_each(|right| items(found, right));
                }
            }
        }
    }
    found.names.occurrences.retain(|occurrence| !BUILT_IN.contains(&occurrence.name.as_str()));
}

fn family(found: &mut Collector<'_>, family: &Family) {
    found.name(Kind::Symbol, Role::Declares, &family.name);
    found.all(Kind::Symbol, Role::Uses, &family.indexes);
}

fn side(found: &mut Collector<'_>, side: &Side) {
    items(found, &side.items);
    for condition in &side.conditions {
        match &condition.value {
            Condition::Holds(value) => expression(found, value),
            Condition::In(value, range) => {
                expression(found, value);
                index(found, range);
            }
        }
    }
}

fn items(found: &mut Collector<'_>, written: &[At<Item>]) {
    for item in written {
        match &item.value {
            Item::Named(name, indexes) => {
                found.name(Kind::Unsure(Doubt::Item), Role::Uses, name);
                indexes.iter().for_each(|written| index(found, written));
            }
            Item::Repeated(inner, count) => {
                items(found, inner);
                expression(found, count);
            }
            Item::Start | Item::End | Item::Letters(_) => {}
        }
    }
}

fn index(found: &mut Collector<'_>, index: &Index) {
    match index {
        Index::Any => {}
        Index::Value(value) => expression(found, value),
        Index::Range(first, last) => [first, last].into_iter().for_each(|end| expression(found, end)),
    }
}

fn expression(found: &mut Collector<'_>, At { value, span }: &At<Expression>) {
    match value {
        Expression::Number(_) => {}
        Expression::Name(name) => {
            found.slice(Kind::Unsure(Doubt::Operand), Role::Uses, found.first(name, *span))
        }
        Expression::Binary(_, sides) => sides.iter().for_each(|side| expression(found, side)),
    }
}
