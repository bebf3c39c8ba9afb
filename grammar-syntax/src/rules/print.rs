//! Writes a tree as source text that parses to an equal tree.

use std::fmt::{self, Display, Formatter};

use super::tree::*;
use crate::At;

/// Values with a separator between them.
struct Joined<'a, T>(&'a [T], &'a str);

impl<T: Display> Display for Joined<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (position, value) in self.0.iter().enumerate() {
            write!(f, "{}{value}", if position == 0 { "" } else { self.1 })?;
        }
        Ok(())
    }
}

struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0.replace('\\', "\\\\").replace('"', "\\\""))
    }
}

fn optional(f: &mut Formatter<'_>, before: &str, value: &Option<impl Display>, after: &str) -> fmt::Result {
    value.as_ref().map_or(Ok(()), |value| write!(f, "{before}{value}{after}"))
}

impl<T: Display> Display for At<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl Display for Directive {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Include(path) => write!(f, "include \"{path}\";"),
            Self::Stage(name) => write!(f, "stage {name};"),
            Self::Allow(names) => write!(f, "allow {};", Joined(names, ", ")),
            Self::Relations(names) => write!(f, "relations {};", Joined(names, ", ")),
            Self::Step(Step::Match { head, subject }) => {
                write!(f, "match expressions of {head} with {subject};")
            }
            Self::Step(Step::Order(places)) => {
                f.write_str("order")?;
                places.iter().try_for_each(|names| write!(f, " {}", Joined(names, "|")))?;
                f.write_str(";")
            }
            Self::Step(Step::Inflect) => f.write_str("inflect words;"),
            Self::Step(Step::Space) => f.write_str("space words;"),
            Self::Tags { attribute, names } => {
                f.write_str("tags ")?;
                optional(f, "", attribute, " = ")?;
                write!(f, "{};", Joined(names, ", "))
            }
        }
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        optional(f, "rule ", &self.name, ": ")?;
        match &self.right {
            Outcome::Rewrite(right) => write!(f, "{}:={};", Joined(&self.left, ""), Joined(right, "")),
            Outcome::Weight(weight) => write!(f, "{}={weight};", Joined(&self.left, "")),
        }
    }
}

impl Display for Sign {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "^",
        })
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        optional(f, "", &self.sign, "")?;
        match &self.kind {
            TermKind::Node(items) => write!(f, "({})", Joined(items, ",")),
            TermKind::Relation { label, scope, arguments } => {
                let arguments: Vec<_> = arguments.iter().map(|items| Joined(items, ",")).collect();
                write!(f, "{label}")?;
                optional(f, ":", scope, "")?;
                write!(f, "({})", Joined(&arguments, ";"))
            }
            TermKind::Choice(alternatives) => {
                let alternatives: Vec<_> = alternatives.iter().map(|items| Joined(items, ",")).collect();
                write!(f, "{{{}}}", Joined(&alternatives, "|"))
            }
        }
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) | Self::Index(text) => f.write_str(text),
            Self::Regex(regex) => write!(f, "/{regex}/"),
        }
    }
}

impl Display for Item {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(if self.query { "?" } else { "" })?;
        optional(f, "", &self.sign, "")?;
        match &self.kind {
            ItemKind::Field(Field::String, Text::Literal(text)) => Quoted(text).fmt(f),
            ItemKind::Field(Field::String, text) => write!(f, "\"{text}\""),
            ItemKind::Field(Field::Headword, text) => write!(f, "[{text}]"),
            ItemKind::Field(Field::Uw, text) => write!(f, "[[{text}]]"),
            ItemKind::KindOf(synset) => write!(f, "<[[{synset}]]"),
            ItemKind::Tag(text) => text.fmt(f),
            ItemKind::Pair(attribute, Text::Literal(value)) if !is_plain_value(value) => {
                write!(f, "{attribute}={}", Quoted(value))
            }
            ItemKind::Pair(attribute, Text::Regex(regex)) if regex.contains('/') && !regex.contains('"') => {
                write!(f, "{attribute}=\"/{regex}/\"")
            }
            ItemKind::Pair(attribute, value) => write!(f, "{attribute}={value}"),
            ItemKind::Index { name, part: None } => f.write_str(name),
            ItemKind::Index { name, part: Some(part) } => write!(f, "{name}#{part:02}"),
            ItemKind::Merge(names) => Joined(names, "&").fmt(f),
            ItemKind::Scope(id) => write!(f, ":{id}"),
            ItemKind::Terms(terms) => Joined(terms, "").fmt(f),
            ItemKind::Affix(affix) => affix.fmt(f),
            ItemKind::RuleSet(set) => set.fmt(f),
            ItemKind::Run(name) => write!(f, "!{name}"),
            ItemKind::Marker(Marker::Clone) => f.write_str("#CLONE"),
            ItemKind::Marker(Marker::Final) => f.write_str("#FINAL"),
            ItemKind::Marker(Marker::Preferred) => f.write_str("#PREFERRED"),
        }
    }
}

fn is_plain_value(value: &str) -> bool {
    !value.is_empty() && value.chars().all(|c| c.is_alphanumeric() || "@._".contains(c))
}

impl Display for RuleSet {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        optional(f, "", &self.attribute, "=")?;
        write!(f, "{}({};)", self.name, Joined(&self.clauses, ";"))
    }
}

impl Display for Clause {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:={}", Joined(&self.conditions, "&"), Joined(&self.actions, ","))
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.negated { "^" } else { "" }, self.name)?;
        optional(f, "=", &self.value, "")
    }
}

impl Display for Affix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let operator = |symbol: &str, blank: bool| symbol.repeat(1 + usize::from(blank));
        match self {
            Self::Prefix { add, blank, remove } => {
                write!(f, "{}{}{remove}", Quoted(add), operator("<", *blank))
            }
            Self::Suffix { remove, blank, add } => {
                write!(f, "{remove}{}{}", operator(">", *blank), Quoted(add))
            }
            Self::Before { add, place } => write!(f, "{}<{place}", Quoted(add)),
            Self::After { place, add } => write!(f, "{place}>{}", Quoted(add)),
            Self::Replace { old, new } => write!(f, "{}:{}", Quoted(old), Quoted(new)),
            Self::ReplaceRange { first, last, new } => write!(f, "[{first}-{last}]:{}", Quoted(new)),
            Self::Double(place) => write!(f, "{place}+"),
            Self::Whole(text) => Quoted(text).fmt(f),
        }
    }
}

impl Display for Removal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(count) => count.fmt(f),
            Self::Text(text) => Quoted(text).fmt(f),
        }
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        optional(f, "", &self.position, if self.text.is_some() { "=" } else { "" })?;
        optional(f, "", &self.text.as_deref().map(Quoted), "")?;
        f.write_str("]")
    }
}
