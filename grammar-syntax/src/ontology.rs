//! Ontology files (GAODL). The indented lines below a synset are its expressions and restrictions.
//!
//! Names are UWs, with brackets and commas of their own, so declarations are cut at their signs.

pub(crate) mod tokens;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic)]
    grammar,
    "/ontology/grammar.rs"
);

pub use tree::*;

use crate::lines::{self, Name, unexpected};
use crate::{At, ErrorKind, Span, SyntaxError, phrases};

const DECLARATIONS: &str = "outside the indented lines of a synset, a line starts with `synset`, `grammatical_attribute`, \
                            `domain`, `language` or `marker`, or is a link such as `hypernym(a) = b`";

type Parsed<T> = Result<T, SyntaxError>;

/// Parses a file whose lines end in `\n`.
pub fn parse(text: &str) -> File {
    let mut file = File { statements: Vec::new(), errors: Vec::new() };
    let mut lines = lines::code_before_slashes(text).peekable();
    while let Some(span) = lines.next() {
        let mut parsed = statement(text, span);
        let opens_synset = lines::keyword(text, span).0 == "synset";
        while let Some(line) = lines.next_if(|&line| opens_synset && is_in_body(text, line)) {
            if let Ok(Statement::Synset(synset)) = &mut parsed {
                file.errors.extend(body_line(text, line, synset).err());
            }
        }
        match parsed {
            Ok(value) => file.statements.push(At { value, span }),
            Err(error) => file.errors.push(error),
        }
    }
    file
}

/// A declaration that could not be an expression may be indented too.
fn is_in_body(text: &str, line: Span) -> bool {
    !text[..line.start].ends_with('\n')
        && link_kind(text, line).is_none()
        && !matches!(lines::keyword(text, line).0, "synset" | "grammatical_attribute")
}

pub(crate) fn link_kind(text: &str, line: Span) -> Option<(LinkKind, Span, Span)> {
    let (left, right) = lines::split_once(text, line, '=')?;
    let (word, inside) = lines::split_once(text, left, '(')?;
    let (_, kind) = LinkKind::SPELLINGS.iter().find(|(spelling, _)| *spelling == &text[word.range()])?;
    Some((*kind, inside, right))
}

fn statement(text: &str, line: Span) -> Parsed<Statement> {
    if let Some((kind, inside, right)) = link_kind(text, line) {
        if !text[inside.range()].ends_with(')') {
            return Err(SyntaxError::new(ErrorKind::Unbalanced, inside, "expected `)` after this name"));
        }
        let from = name(text, lines::trimmed(text, Span::new(inside.start, inside.end - 1)))?;
        return Ok(Statement::Link { kind, from, to: names(text, right)? });
    }
    let (keyword, rest) = lines::keyword(text, line);
    let (head, description) = split(text, rest, '=');
    let (subject, after_colon) = split(text, head, ':');
    let described = description
        .filter(|span| span.start < span.end)
        .map(|span| At { value: text[span.range()].split_whitespace().collect::<Vec<_>>().join(" "), span });
    match keyword {
        "synset" => {
            let (subject, numbers) = split_numbers(text, subject);
            Ok(Statement::Synset(Synset {
                name: name(text, subject)?,
                numbers,
                hypernyms: after_colon.map_or(Ok(Vec::new()), |span| names(text, span))?,
                description: described,
                expressions: Vec::new(),
                restrictions: Vec::new(),
            }))
        }
        "grammatical_attribute" | "category" => Ok(Statement::Attribute {
            name: name(text, subject)?,
            form: after_colon
                .map(|span| phrases::symbol(text, span).map(|value| At { value, span }))
                .transpose()?,
        }),
        "domain" => name(text, head).map(Statement::Domain),
        "language" => name(text, head).map(Statement::Language),
        "marker" => {
            let language =
                description.ok_or_else(|| unexpected(line, "expected `marker WORD = LANGUAGE`"))?;
            Ok(Statement::Marker { word: name(text, head)?, language: name(text, language)? })
        }
        _ => {
            let word = keyword.split('(').next().filter(|word| !word.is_empty()).unwrap_or(keyword);
            let span = Span::new(line.start, line.start + word.len());
            Err(unexpected(span, format!("unexpected `{word}`")).with_help(DECLARATIONS))
        }
    }
}

/// Cuts off the numbers that follow a synset's name.
fn split_numbers(text: &str, mut span: Span) -> (Span, Vec<Name>) {
    let mut numbers = Vec::new();
    while let Some((before, last)) = text[span.range()].rsplit_once(char::is_whitespace)
        && !last.is_empty()
        && last.bytes().all(|byte| byte.is_ascii_digit())
    {
        numbers.push(At::new(last.to_owned(), span.end - last.len(), span.end));
        span = Span::new(span.start, span.start + before.trim_end().len());
    }
    numbers.reverse();
    (span, numbers)
}

/// The first wanted character that is outside quotes and brackets.
pub(crate) fn find_outside(text: &str, span: Span, is_wanted: impl Fn(char) -> bool) -> Option<usize> {
    let mut depth = 0_usize;
    lines::find(text, span, |c| {
        depth = (depth + usize::from("([".contains(c))).saturating_sub(")]".contains(c).into());
        depth == 0 && is_wanted(c)
    })
}

pub(crate) fn split(text: &str, span: Span, sign: char) -> (Span, Option<Span>) {
    find_outside(text, span, |c| c == sign).map_or((span, None), |at| {
        let [before, after] = [Span::new(span.start, at), Span::new(at + 1, span.end)];
        (lines::trimmed(text, before), Some(lines::trimmed(text, after)))
    })
}

fn name(text: &str, span: Span) -> Parsed<Name> {
    let name = lines::word(text, span)?;
    let count = |bracket| text[span.range()].matches(bracket).count();
    if name.is_empty() {
        Err(unexpected(span, "expected a name"))
    } else if !text[span.range()].starts_with('"') && count('(') != count(')') {
        Err(SyntaxError::new(ErrorKind::Unbalanced, span, "the brackets of this name do not pair up"))
    } else if find_outside(text, span, |c| c.is_whitespace() || ",=:;".contains(c)).is_some() {
        Err(unexpected(span, "expected one name")
            .with_help("commas part names, and a name with blanks or signs stands in quotes"))
    } else {
        Ok(name)
    }
}

fn names(text: &str, mut span: Span) -> Parsed<Vec<Name>> {
    let mut names = Vec::new();
    loop {
        let (first, rest) = split(text, span, ',');
        names.push(name(text, first)?);
        let Some(rest) = rest.filter(|rest| rest.start < rest.end) else { return Ok(names) };
        span = rest;
    }
}

fn body_line(text: &str, line: Span, synset: &mut Synset) -> Parsed<()> {
    let (label, rest) = lines::split_once(text, line, ':').map_or((None, line), |(a, b)| (Some(a), b));
    match label.filter(|label| text[label.range()].starts_with(|c: char| c.is_ascii_digit())) {
        Some(label) => {
            let (number, relation) = lines::keyword(text, label);
            if let Some(dot) = number.find('.').map(|at| label.start + at) {
                return Err(unexpected(
                    Span::new(dot, dot + 1),
                    "a restriction has a blank here, as in `1 obj: thing`",
                ));
            }
            let restriction = Restriction {
                number: argument_number(number, Span::new(label.start, label.start + number.len()))?,
                relation: (relation.start < relation.end).then(|| name(text, relation)).transpose()?,
                kinds: if rest.start < rest.end { names(text, rest)? } else { Vec::new() },
            };
            synset.restrictions.push(At { value: restriction, span: line });
        }
        None => {
            let language = label.map(|label| name(text, label)).transpose()?;
            let parsed = grammar::PartsParser::new().parse(lines::tokens(text, rest));
            let parts = parsed.map_err(|error| lines::explain(error, text, rest))?;
            synset.expressions.push(At { value: Expression { language, parts }, span: line });
        }
    }
    Ok(())
}

fn argument_number(digits: &str, span: Span) -> Parsed<u8> {
    let number = digits.parse().ok().filter(|&number| number < 10);
    number.ok_or_else(|| unexpected(span, "expected an argument's number, from 0 to 9"))
}
