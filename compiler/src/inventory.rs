//! The relations and attributes of UNL 2005 and of the UNDL Foundation's later specifications.

use std::sync::LazyLock;

type Names = LazyLock<Vec<&'static str>>;

/// Both files are sorted.
pub(crate) static RELATIONS: Names =
    LazyLock::new(|| include_str!("inventory/relations.txt").split_whitespace().collect());
pub(crate) static ATTRIBUTES: Names =
    LazyLock::new(|| include_str!("inventory/attributes.txt").split_whitespace().collect());

/// Whether UNL has this relation. A label with a capital is syntactic, and is a grammar's own affair.
pub fn is_known_relation(label: &str) -> bool {
    label.contains(char::is_uppercase) || RELATIONS.binary_search(&label).is_ok()
}

/// Whether UNL has this attribute, given with its `@`, or each attribute of `@a.@b`.
pub fn is_known_attribute(attribute: &str) -> bool {
    attribute.split('.').all(|one| ATTRIBUTES.binary_search(&one).is_ok())
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_lists_are_sorted() {
        assert!(super::RELATIONS.is_sorted() && super::ATTRIBUTES.is_sorted());
    }
}
