//! What can stand at the cursor. The statement there is unfinished, so this goes by its text and not by a tree.

use unlc_compiler::{LANGUAGE_KEYS, TOP_KEYS};
use unlc_runtime::Limit;
use unlc_runtime::format::morphology::PARADIGM;
use unlc_runtime::format::step::KIND;
use unlc_runtime::format::syntax::Factor;
use unlc_syntax::{SourceKind, Span, rules};

use super::unfinished::{after_number, depth, inside, is_quoted, last_heading, last_uw, split, unquoted};
use crate::features::keywords;
use crate::names::Kind;
use crate::project::File;

pub enum Wanted<'a> {
    Name(Kind),
    ValueOf(&'a str),
    Keywords(Vec<&'static str>),
    StandardLanguage,
}

pub struct Expectation<'a> {
    /// The start of the name, which ends at the cursor.
    pub typed: &'a str,
    /// The likeliest first.
    pub wanted: Vec<Wanted<'a>>,
    pub statement: Span,
}

type Expected<'a> = Option<(&'a str, Vec<Wanted<'a>>)>;

pub fn at(file: &File, offset: usize, nesting: usize) -> Option<Expectation<'_>> {
    let (source, kind, mut statement) = (file.source(), file.kind(), file.text.line_at(offset));
    if matches!(kind, SourceKind::Rules | SourceKind::Normalization | SourceKind::Tagset) {
        let mut spans = rules::parse(source, nesting).statements.into_iter().map(|statement| statement.span);
        statement = spans.find(|span| span.start < offset && offset <= span.end).unwrap_or(statement);
    }
    let before = &source[statement.start..offset];
    let (typed, wanted) = match kind {
        SourceKind::Rules | SourceKind::Normalization | SourceKind::Tagset => in_rules(before, kind),
        SourceKind::Dictionary => in_entry(before),
        SourceKind::Morphology => in_morphology(before, &source[..statement.start]),
        SourceKind::Markov | SourceKind::FullMarkov => in_markov(before),
        SourceKind::Ontology => in_ontology(before),
        SourceKind::Phrases => in_phrase(before, true),
        SourceKind::Examples => in_examples(before, &source[..statement.start]),
        SourceKind::Document => in_graph(before),
        SourceKind::Manifest => in_manifest(before, &source[..statement.start]),
    }?;
    Some(Expectation { typed, wanted, statement })
}

fn names<'a>(typed: &'a str, kinds: &[Kind]) -> Expected<'a> {
    Some((typed, kinds.iter().copied().map(Wanted::Name).collect()))
}

fn with_keywords<'a>(expected: Expected<'a>, keywords: &[&'static str]) -> Expected<'a> {
    expected.map(|(typed, wanted)| {
        (typed, wanted.into_iter().chain([Wanted::Keywords(keywords.to_vec())]).collect())
    })
}

fn keywords_only<'a>(typed: &'a str, keywords: &[&'static str]) -> Expected<'a> {
    with_keywords(names(typed, &[]), keywords)
}

/// A tag, an attribute or a value.
fn feature<'a>(before: &'a str, otherwise: &[Kind]) -> Expected<'a> {
    let (rest, typed) = split(before);
    match rest
        .trim_end()
        .strip_suffix('=')
        .filter(|left| !left.ends_with(':'))
        .map(|left| split(left.trim_end()).1)
    {
        _ if typed.starts_with('%') => names(typed, &[Kind::Index]),
        _ if typed.starts_with('@') => names(typed, &[Kind::Attribute]),
        Some(PARADIGM) => names(typed, &[Kind::Paradigm]),
        Some(KIND) => names(typed, &[Kind::Concept]),
        Some("rel") => names(typed, &[Kind::Relation]),
        Some("att") => names(typed, &[Kind::Attribute]),
        Some(attribute) => Some((typed, vec![Wanted::ValueOf(attribute)])),
        None => names(typed, otherwise),
    }
}

fn in_rules(before: &str, kind: SourceKind) -> Expected<'_> {
    let (rest, typed) = split(before);
    let leading = keywords::leading(kind);
    if let Some(uw) = inside(before, "[[", "]]").filter(|_| !is_quoted(before)) {
        return names(uw, &[if uw.starts_with('%') { Kind::Index } else { Kind::Concept }]);
    }
    match rest.split_whitespace().next().filter(|_| !before.contains('(')) {
        Some("include") => names(inside(before, "\"", "\"").filter(|_| is_quoted(before))?, &[Kind::Path]),
        _ if is_quoted(before) || rest.trim_end().ends_with(';') && depth(before) == 0 => None,
        Some("stage") => names(typed, &[Kind::Stage]),
        Some("allow") => names(typed, &[Kind::Lint]),
        Some("order") => feature(before, &[Kind::Relation, Kind::Tag]),
        Some("match") => match rest.split_whitespace().count() {
            1 => keywords_only(typed, &["expressions of"]),
            3 => names(typed, &[Kind::Tag]),
            4 => keywords_only(typed, &["with"]),
            _ => names(typed, &[Kind::Relation]),
        },
        Some("inflect" | "space") => keywords_only(typed, &["words"]),
        Some("tags" | "relations") => None,
        Some("rule") if !rest.contains(':') => None,
        _ if kind == SourceKind::Tagset => keywords_only(typed, &leading),
        _ if rest.trim().is_empty() => with_keywords(names(typed, &[Kind::Relation]), &leading),
        _ if rest.ends_with('<') || depth(before) == 0 && rest.ends_with(")=") => None,
        _ if depth(before) == 0 => names(typed, &[Kind::Relation]),
        _ if rest.ends_with('!') => names(typed, &[Kind::Scheme]),
        _ => match inside(before, "[", "]").filter(|_| inside(&unquoted(before).0, "[", "]").is_some()) {
            Some(word) => names(word, &[if word.starts_with('%') { Kind::Index } else { Kind::Word }]),
            None => feature(before, &[Kind::Tag, Kind::Relation]),
        },
    }
}

fn in_entry(before: &str) -> Expected<'_> {
    let fields = before
        .match_indices(']')
        .map(|(at, _)| &before[at + 1..])
        .find(|rest| rest.trim_start().starts_with(['{', '"', '(']))?;
    match inside(fields, "\"", "\"").filter(|_| is_quoted(fields)) {
        Some(_) if fields.split('"').next()?.contains('(') || fields.matches('"').count() > 1 => None,
        Some(uw) if split(uw).1.starts_with('@') => names(split(uw).1, &[Kind::Attribute]),
        Some(uw) => names(uw, &[Kind::Concept]),
        None => feature(before, &[Kind::Tag]).filter(|_| depth(fields) > 0),
    }
}

fn in_morphology<'a>(before: &'a str, above: &str) -> Expected<'a> {
    let (rest, typed) = split(before);
    let heading =
        above.lines().chain([before]).rfind(|line| line.starts_with(char::is_alphabetic)).unwrap_or_default();
    let (keyword, is_body) = (heading.split_whitespace().next(), before.starts_with([' ', '\t']));
    let chain = rest.split_once('=').map(|halves| halves.1).or(rest.trim_start().strip_prefix('|'));
    match (keyword, chain) {
        _ if is_quoted(before) => None,
        _ if rest.is_empty() => keywords_only(typed, &keywords::leading(SourceKind::Morphology)),
        (Some("letters" | "harmony"), Some(_)) => names(typed, &[Kind::Letters]),
        (_, Some(_)) if rest.ends_with('{') => names(typed, &[Kind::Harmony]),
        (_, Some(chain)) if inside(chain, "[", "]").is_some() => names(typed, &[Kind::Tag]),
        (_, Some(chain)) if chain.rsplit('|').next()?.split_whitespace().any(|word| word == "if") => {
            with_keywords(names(typed, &[Kind::Letters]), &keywords::IN_CONDITIONS)
        }
        (_, Some(_)) if rest.ends_with(['+', '-', '>']) => None,
        (_, Some(_)) => with_keywords(names(typed, &[Kind::Chain]), &keywords::IN_CHAINS),
        (Some("paradigm" | "word"), _) if is_body && rest.trim() == "let" => names(typed, &[Kind::Chain]),
        (Some("paradigm" | "word"), _) if is_body => with_keywords(names(typed, &[Kind::Tag]), &["let"]),
        (Some("paradigm"), _) if rest.contains(':') => names(typed, &[Kind::Tag]),
        (Some("paradigm"), _) if rest.trim_end().ends_with(" from") => names(typed, &[Kind::Paradigm]),
        (Some("paradigm"), _) if depth(rest) == 0 && rest.split_whitespace().count() > 1 => {
            keywords_only(typed, &["from"])
        }
        (Some("stems"), _) if !is_body && !rest.contains(':') => names(typed, &[Kind::Paradigm]),
        (Some("word"), _) if rest.contains(':') => names(typed, &[Kind::Paradigm]),
        _ => None,
    }
}

fn in_markov(before: &str) -> Expected<'_> {
    let (rest, typed) = split(before);
    match inside(before, "\"", "\"").filter(|_| is_quoted(before)) {
        Some(path) => names(path, &[Kind::Path]).filter(|_| before.trim_start().starts_with("include")),
        None if rest.trim().is_empty() => {
            with_keywords(names(typed, &[Kind::Symbol]), &keywords::leading(SourceKind::Markov))
        }
        None if ["symbols", "markers", "table"].iter().any(|keyword| before.starts_with(keyword)) => {
            with_keywords(names(typed, &[Kind::Symbol]), &["number"])
                .filter(|_| inside(before, "[", "]").is_some())
        }
        None if inside(before, "[", "]").is_some() || rest.contains("where") => {
            names(typed, &[Kind::Index, Kind::Value])
        }
        None => with_keywords(names(typed, &[Kind::Symbol]), &keywords::IN_ROWS),
    }
}

fn in_phrase(before: &str, starts_line: bool) -> Expected<'_> {
    let (rest, typed) = split(before);
    let concept = before
        .rsplit_once('<')
        .map(|(_, after)| after)
        .filter(|after| after.match_indices('>').all(|(at, _)| depth(&after[..at]) > 0));
    match concept.filter(|uw| !uw.contains([' ', '[', ']'])) {
        _ if is_quoted(before) => None,
        Some(uw) => names(uw, &[Kind::Concept]),
        None if inside(before, "[", "]").is_some() => {
            feature(before, &[Kind::Value, Kind::Tag, Kind::Category])
        }
        None if rest.trim_end_matches('~').ends_with(':') => names(typed, &[Kind::Relation]),
        None if starts_line && rest.trim().is_empty() => {
            with_keywords(names(typed, &[Kind::Phrase]), &keywords::leading(SourceKind::Phrases))
        }
        None if rest.trim() == "weight" => keywords_only(typed, &Factor::ALL.map(|factor| factor.0)),
        None => names(after_number(typed).unwrap_or(typed), &[Kind::Phrase, Kind::Tag]),
    }
}

fn in_ontology(before: &str) -> Expected<'_> {
    let (rest, typed) = split(before);
    let after_colon = before.split_once(':').map(|halves| halves.1);
    let first = before.trim_start().split([' ', '\t', '(', ':']).next()?;
    let is_link = keywords::leading(SourceKind::Ontology).contains(&first)
        && before.trim_start()[first.len()..].starts_with('(');
    match first {
        _ if rest.is_empty() => keywords_only(typed, &keywords::leading(SourceKind::Ontology)),
        _ if is_link => {
            names(last_uw(before.split_once('=').or(before.split_once('('))?.1), &[Kind::Concept])
        }
        "synset" if before.contains('=') => None,
        "synset" => names(
            last_uw(after_colon.or(before.split_once("synset").map(|halves| halves.1))?),
            &[Kind::Concept],
        ),
        "grammatical_attribute" | "category" => in_phrase(after_colon?.trim_start(), false),
        "language" => names(typed, &[Kind::Language]),
        "domain" => names(typed, &[Kind::Domain]),
        "marker" => names(typed, &[Kind::Language]).filter(|_| rest.contains('=')),
        _ if first.parse::<u8>().is_ok() => match after_colon {
            Some(kinds) => names(last_uw(kinds), &[Kind::Concept]),
            None => names(typed, &[Kind::Relation]).filter(|_| !rest.trim().is_empty()),
        },
        _ => match after_number(typed) {
            Some(slot) => names(slot, &[Kind::Slot]),
            None => names(typed, &[Kind::Word]),
        },
    }
}

fn in_graph(before: &str) -> Expected<'_> {
    let (rest, typed) = split(before);
    match before.split_once('(') {
        _ if is_quoted(before) || before.trim_start().starts_with(['[', '{']) => None,
        _ if typed.starts_with('@') => names(typed, &[Kind::Attribute]),
        Some((_, arguments)) => names(last_uw(arguments), &[Kind::Concept]).filter(|_| depth(before) > 0),
        None if typed.is_empty() => names(typed, &[Kind::Relation]).filter(|_| rest.trim().is_empty()),
        None => names(typed, &[Kind::Relation, Kind::Concept]).filter(|_| rest.trim().is_empty()),
    }
}

fn in_examples<'a>(before: &'a str, above: &str) -> Expected<'a> {
    let (rest, typed) = split(before);
    let (mark, text) = before.trim_start().split_at_checked(1)?;
    match (mark, last_heading(above).split_whitespace().next()) {
        ("[", _) if rest.trim_end().ends_with('[') => keywords_only(typed, &keywords::TASKS),
        ("[", _) if text.starts_with("spell") && rest.split_whitespace().count() > 1 => {
            names(typed, &[Kind::Value])
        }
        ("[", _) => names(typed, &[Kind::Language]),
        ("=", Some("analyze")) | (">", Some("generate")) => in_graph(text),
        (">", Some("inflect")) if text.trim_start().contains(' ') => names(typed, &[Kind::Tag]),
        _ => None,
    }
}

fn in_manifest<'a>(before: &'a str, above: &str) -> Expected<'a> {
    let (rest, typed) = split(before);
    if let Some(value) = inside(before, "\"", "\"").filter(|_| is_quoted(before)) {
        return match before.split('=').next()?.trim() {
            _ if inside(&[above, before].concat(), "[", "]").is_some() => names(value, &[Kind::Path]),
            "extends" => Some((value, vec![Wanted::StandardLanguage])),
            "inflection" => keywords_only(value, &["all", "most-specific"]),
            _ => keywords_only(value, &["allow", "deny", "warn"])
                .filter(|_| last_heading(above).starts_with("lints")),
        };
    }
    let keys: Vec<&str> = match last_heading(above).split(['.', ']']).next()? {
        _ if !rest.trim().is_empty() => return None,
        "" => TOP_KEYS.to_vec(),
        "language" => LANGUAGE_KEYS.to_vec(),
        "limits" => Limit::all().map(Limit::name).chain(["nesting"]).collect(),
        "lints" => return names(typed, &[Kind::Lint]),
        _ => return None,
    };
    keywords_only(typed, &keys)
}
