//! Checks that a formatted file says what the original does.

use crate::{SourceKind, dictionary, examples, lines, markov, morphology, ontology, phrases, rules};

/// Whether `new` has the characters of `old`, blanks aside, and parses to the same tree.
pub fn holds(old: &str, new: &str, kind: SourceKind, nesting: usize) -> bool {
    let is_visible = |c: &char| !c.is_whitespace();
    old.chars().filter(is_visible).eq(new.chars().filter(is_visible)) && same_tree(old, new, kind, nesting)
}

fn same_tree(old: &str, new: &str, kind: SourceKind, nesting: usize) -> bool {
    match kind {
        SourceKind::Dictionary => {
            let entries = |text| dictionary::lines(text).map(|line| (line.entry, line.slips.len()));
            entries(old).eq(entries(new))
        }
        SourceKind::Rules | SourceKind::Normalization | SourceKind::Tagset => {
            let kinds =
                |text| rules::parse(text, nesting).statements.into_iter().map(|statement| statement.kind);
            kinds(old).eq(kinds(new))
        }
        SourceKind::Morphology => same_file(old, new, morphology::parse),
        SourceKind::Ontology => same_file(old, new, ontology::parse),
        SourceKind::Phrases => same_file(old, new, phrases::parse),
        SourceKind::Markov | SourceKind::FullMarkov => {
            let [old, new] = [old, new]
                .map(|text| markov::parse_as(text, kind))
                .map(|file| (file.is_plain, file.statements, file.errors));
            old == new
        }
        SourceKind::Examples => {
            let said = |example: examples::Example| (example.task, example.input, example.expected);
            let [old, new] = [old, new].map(examples::parse);
            new.errors.is_empty() && old.examples.into_iter().map(said).eq(new.examples.into_iter().map(said))
        }
        // Only the ends of their lines change, which no reader sees.
        SourceKind::Document | SourceKind::Manifest => true,
    }
}

fn same_file<S: PartialEq>(old: &str, new: &str, parse: fn(&str) -> lines::File<S>) -> bool {
    let new = parse(new);
    new.errors.is_empty() && new.statements == parse(old).statements
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_meaning_or_a_lost_comment_is_noticed() {
        for (kind, old, new) in [
            (SourceKind::Dictionary, "[a b]{}(N)<en,0,0>;", "[ab]{}(N)<en,0,0>;"),
            (SourceKind::Rules, "(question mark):=;", "(questionmark):=;"),
            (SourceKind::Rules, "(A):=; why", "(A):=;"),
            (SourceKind::Morphology, "stems a\n  stems b", "stems a\nstems b"),
            (SourceKind::Ontology, "synset a\n  domain b", "synset a\ndomain b"),
            (SourceKind::Phrases, "A -> B C", "A -> BC"),
            (SourceKind::Markov, "a b -> c", "a  b -> c"),
            (SourceKind::Examples, "[tree en]\n> a\n\n> b", "[tree en]\n> a\n> b"),
        ] {
            assert!(holds(old, old, kind, 9) && !holds(old, new, kind, 9), "{old}");
        }
    }
}
