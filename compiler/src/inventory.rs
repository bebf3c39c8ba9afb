//! The relations and attributes of UNL 2005 and of the UNDL Foundation's later specifications, and
//! the machine's own names, each with its meaning.

use std::sync::LazyLock;

/// Names and their meanings in Markdown, sorted by name.
type Table = LazyLock<Vec<(&'static str, &'static str)>>;

static RELATIONS: Table = LazyLock::new(|| rows(include_str!("inventory/relations.txt")));
static ATTRIBUTES: Table = LazyLock::new(|| rows(include_str!("inventory/attributes.txt")));
static ENGINE_TAGS: Table = LazyLock::new(|| rows(include_str!("inventory/engine-tags.txt")));
static ENGINE_RELATIONS: Table = LazyLock::new(|| rows(include_str!("inventory/engine-relations.txt")));

fn rows(table: &str) -> Vec<(&str, &str)> {
    table.lines().map(|line| line.split_once('\t').unwrap_or((line, ""))).collect()
}

fn has(table: &Table, name: &str) -> bool {
    table.binary_search_by_key(&name, |row| row.0).is_ok()
}

/// Each UNL relation, with its meaning in Markdown.
pub fn known_relations() -> impl Iterator<Item = (&'static str, &'static str)> {
    RELATIONS.iter().copied()
}

/// Each UNL attribute, with its `@`, and its meaning in Markdown.
pub fn known_attributes() -> impl Iterator<Item = (&'static str, &'static str)> {
    ATTRIBUTES.iter().copied()
}

/// Each name that the machine supplies or answers to, with its meaning in Markdown.
pub fn engine_tags_explained() -> impl Iterator<Item = (&'static str, &'static str)> {
    ENGINE_TAGS.iter().copied()
}

/// The same for the machine's relations.
pub fn engine_relations() -> impl Iterator<Item = (&'static str, &'static str)> {
    ENGINE_RELATIONS.iter().copied()
}

/// Whether UNL has this relation. A label with a capital is syntactic, and is a grammar's own affair.
pub fn is_known_relation(label: &str) -> bool {
    label.contains(char::is_uppercase) || has(&RELATIONS, label)
}

/// Whether UNL has this attribute, given with its `@`, or each attribute of `@a.@b`.
pub fn is_known_attribute(attribute: &str) -> bool {
    attribute.split('.').all(|one| has(&ATTRIBUTES, one))
}

#[cfg(test)]
mod tests {
    use unlc_runtime::format::morphology::PARADIGM;
    use unlc_runtime::format::op::{INFLECT, NUMERAL, SPELL};
    use unlc_runtime::format::step::KIND;

    use super::*;
    use crate::tagset::engine_tags;

    static TABLES: [&Table; 4] = [&RELATIONS, &ATTRIBUTES, &ENGINE_TAGS, &ENGINE_RELATIONS];

    #[test]
    fn the_tables_are_sorted_and_name_nothing_twice() {
        assert!(TABLES.iter().all(|table| table.is_sorted_by(|a, b| a.0 < b.0)));
    }

    #[test]
    fn every_row_has_a_meaning() {
        for (name, meaning) in TABLES.iter().flat_map(|table| table.iter()) {
            assert!(!name.contains(' ') && meaning.ends_with('.') && !meaning.contains('\t'), "{name}");
        }
    }

    #[test]
    fn every_engine_tag_has_a_meaning() {
        for tag in engine_tags().chain([INFLECT, SPELL, NUMERAL, PARADIGM, KIND, "att", "rel"]) {
            assert!(has(&ENGINE_TAGS, tag), "{tag}");
        }
    }
}
