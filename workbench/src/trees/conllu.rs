//! The dependencies of a tree in the ten columns of CoNLL-U.

use std::fmt::{self, Display};

use unlc_runtime::format::syntax::{ABSORBED, DEPENDENT, DROPPED};
use unlc_runtime::tree::Tree;

/// The format allows one root, so later fragments hang on the first by this relation.
const FRAGMENT: &str = "FRAGMENT";

/// One sentence: a comment for each name and value, then its words if it has a tree, then an empty line.
pub fn conllu(comments: &[(&str, &str)], tree: Option<&Tree>) -> impl Display {
    fmt::from_fn(move |f| {
        comments.iter().try_for_each(|(name, value)| writeln!(f, "# {name} = {}", on_one_line(value)))?;
        let Some(tree) = tree else { return writeln!(f) };
        writeln!(f, "# weight = {}", super::weight(tree))?;
        let mut notes = vec![Vec::new(); tree.words.len()];
        for phrase in &tree.phrases {
            notes[phrase.head]
                .extend(phrase.predicate.iter().map(|name| format!("Predicate={}", escaped(name))));
            notes[phrase.head].extend(phrase.argument.map(|number| format!("Argument={number}")));
        }
        let root = tree.words.iter().position(|word| word.head.is_none()).unwrap_or(0);
        let leaves = tree.phrases.iter().filter(|phrase| phrase.rule.is_none());
        for (at, ((word, leaf), mut misc)) in tree.words.iter().zip(leaves).zip(notes).enumerate() {
            let (pairs, tags): (Vec<&str>, Vec<&str>) =
                word.features.iter().map(String::as_str).partition(|feature| feature.contains('='));
            let tags: Vec<String> = tags.into_iter().map(escaped).collect();
            misc.extend((!tags.is_empty()).then(|| format!("Tags={}", tags.join(","))));
            misc.extend((!word.uw.is_empty()).then(|| format!("UW={}", escaped(&word.uw))));
            misc.extend(word.is_dropped.then(|| "Dropped=Yes".to_owned()));
            let touches_next = tree.words.get(at + 1).is_some_and(|next| next.start == word.end);
            misc.extend(touches_next.then(|| "SpaceAfter=No".to_owned()));
            let (head, relation) = match (word.head, word.relation.as_deref()) {
                (Some(head), relation) => (
                    head + 1,
                    relation.filter(|&name| ![DROPPED, ABSORBED].contains(&name)).unwrap_or(DEPENDENT),
                ),
                (None, _) if at == root => (0, "root"),
                (None, _) => (root + 1, FRAGMENT),
            };
            let (number, head, features, misc) =
                ((at + 1).to_string(), head.to_string(), features(pairs), misc.join("|"));
            let tag = super::tag(leaf).unwrap_or_default();
            let columns =
                [&number, &word.string, &word.headword, "", tag, &features, &head, relation, "", &misc];
            let column = |text: &str| {
                Some(on_one_line(text.trim())).filter(|text| !text.is_empty()).unwrap_or("_".to_owned())
            };
            writeln!(f, "{}", columns.map(column).join("\t"))?;
        }
        writeln!(f)
    })
}

/// Sorted by name, with the values of one name joined.
fn features(pairs: Vec<&str>) -> String {
    let mut pairs: Vec<(&str, &str)> = pairs.into_iter().filter_map(|pair| pair.split_once('=')).collect();
    pairs.sort_by_key(|&(name, value)| (name.to_lowercase(), name, value));
    pairs.dedup();
    let joined = |same: &[(&str, &str)]| {
        let values: Vec<String> = same.iter().map(|pair| escaped(pair.1)).collect();
        format!("{}={}", escaped(same[0].0), values.join(","))
    };
    pairs.chunk_by(|a, b| a.0 == b.0).map(joined).collect::<Vec<_>>().join("|")
}

fn on_one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}

/// Percent-encodes what parts the items of a column.
fn escaped(text: &str) -> String {
    let escape = |c: char| if "%|=, ".contains(c) { format!("%{:02X}", u32::from(c)) } else { c.to_string() };
    text.chars().map(escape).collect()
}
