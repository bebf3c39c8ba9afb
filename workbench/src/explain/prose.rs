//! The pieces of English and of Markdown that all explanations share.

use std::fmt::Display;

use unlc_syntax::lines::Name;

/// A longer list of names ends in a count.
const MOST_NAMES: usize = 12;

/// A user's text as a Markdown code span, in which nothing is markup.
pub fn code(text: &str) -> String {
    // Markdown has no empty code span.
    if text.is_empty() {
        return "*(empty)*".to_owned();
    }
    // After a line break, a heading or a list could start even inside a span.
    let text = text.replace(['\n', '\r'], " ");
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    // A renderer takes one blank off each end if both have one, unless there is nothing else.
    let would_lose_blanks = text.starts_with(' ') && text.ends_with(' ') && text.contains(|c| c != ' ');
    let pad = if would_lose_blanks || text.starts_with('`') || text.ends_with('`') { " " } else { "" };
    format!("{fence}{pad}{text}{pad}{fence}")
}

/// Text of the language being described. The quotes show its blanks, and tell it from a tag.
pub fn quoted(text: &str) -> String {
    code(&format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")))
}

pub fn regex(source: &str) -> String {
    code(&format!("/{source}/"))
}

/// A tag, or an attribute with its value.
pub fn feature(name: &str, value: Option<&str>) -> String {
    value.map_or_else(|| code(name), |value| code(&format!("{name}={value}")))
}

/// "a, b and c"
pub fn all(items: impl IntoIterator<Item = String>) -> String {
    series(items, "and")
}

/// "a, b or c"
pub fn any(items: impl IntoIterator<Item = String>) -> String {
    series(items, "or")
}

pub fn series(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MOST_NAMES + 1 {
        let others = items.drain(MOST_NAMES..).count();
        items.push(format!("{others} others"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        None => String::new(),
    }
}

pub fn codes(names: &[Name]) -> impl Iterator<Item = String> {
    names.iter().map(|name| code(name))
}

/// Joins clauses, which may have lists of their own, so that it stays clear where each ends.
pub fn clauses(parts: &[String], conjunction: &str) -> String {
    let has = |signs: &[&str]| parts.iter().any(|part| signs.iter().any(|sign| part.contains(sign)));
    let has_list = has(&[", ", " and ", " or "]);
    match parts {
        [] => String::new(),
        [only] => only.clone(),
        [first, last] if !has_list => format!("{first} {conjunction} {last}"),
        [others @ .., last] => {
            let stop = if has(&[", "]) || has_list && others.len() > 1 { ";" } else { "," };
            format!("{}{stop} {conjunction} {last}", others.join(&format!("{stop} ")))
        }
    }
}

/// A bold heading above its list, or before its only item.
pub fn section(heading: &str, items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => format!("**{heading}** {only}."),
        _ => format!("**{heading}**\n{}", bullets(items)),
    }
}

pub fn bullets(items: &[String]) -> String {
    items.iter().map(|item| format!("- {item}")).collect::<Vec<_>>().join("\n")
}

pub fn numbered(items: &[String]) -> String {
    (1..).zip(items).map(|(number, item)| format!("{number}. {item}")).collect::<Vec<_>>().join("\n")
}

pub fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

/// "1 letter", "2 letters"
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// "a node that has `N`", or the noun alone if there is nothing to say of it.
pub fn that(noun: &str, predicate: &str) -> String {
    format!("{noun}{}{predicate}", when(!predicate.is_empty(), " that "))
}

/// `text` if the condition holds, and else nothing.
pub fn when(condition: bool, text: &str) -> &str {
    if condition { text } else { "" }
}

/// Clauses under construction. Neighbours with the same verb share it: "adds `A` and `B`".
#[derive(Default)]
pub struct Predicates(Vec<Predicate>);

struct Predicate {
    verb: String,
    objects: Vec<String>,
    conjunction: &'static str,
}

impl Predicates {
    /// Shares the verb of the clause before, if that has the same.
    pub fn then(&mut self, verb: &str, object: String) {
        self.add(self.0.len().saturating_sub(1), verb, object, "and");
    }

    /// For tests, whose order does not count. Negated ones read "does not have `A` or `B`".
    pub fn test(&mut self, verb: &str, object: String, is_negated: bool) {
        self.add(0, verb, object, if is_negated { "or" } else { "and" });
    }

    /// A clause that shares nothing.
    pub fn whole(&mut self, clause: String) {
        self.0.push(Predicate { verb: clause, objects: Vec::new(), conjunction: "" });
    }

    fn add(&mut self, from: usize, verb: &str, object: String, conjunction: &'static str) {
        match self.0[from..].iter_mut().find(|known| known.verb == verb && !known.objects.is_empty()) {
            Some(known) => known.objects.push(object),
            None => self.0.push(Predicate { verb: verb.to_owned(), objects: vec![object], conjunction }),
        }
    }

    pub fn finish(self) -> Vec<String> {
        let clause = |Predicate { verb, objects, conjunction }| match series(objects, conjunction) {
            objects if objects.is_empty() => verb,
            objects => format!("{verb} {objects}"),
        };
        self.0.into_iter().map(clause).collect()
    }
}
