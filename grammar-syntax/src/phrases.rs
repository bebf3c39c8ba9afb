//! Phrase grammars: weighted context-free rules whose symbols carry values (APCFG).

pub(crate) mod tokens;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic)]
    grammar,
    "/phrases/grammar.rs"
);

pub use tree::*;

use crate::lines::{self, Name, unexpected};
use crate::{At, Span, SyntaxError};

const STATEMENTS: &str = "a line is a rule, as in `S -> NP VP`, or starts with `|`, `category`, `start`, \
                          `fragments`, `unrestricted`, `attached`, `whole` or `weight`; a comment starts with `//`";

type Parsed<T> = Result<T, SyntaxError>;

/// Parses a file whose lines end in `\n`.
pub fn parse(text: &str) -> File {
    let mut file = File { statements: Vec::new(), errors: Vec::new() };
    let mut lines = lines::code_before_slashes(text).peekable();
    while let Some(span) = lines.next() {
        let more: Vec<Span> =
            std::iter::from_fn(|| lines.next_if(|line| text[line.range()].starts_with('|'))).collect();
        let mut parsed = statement(text, span);
        for line in more {
            match (&mut parsed, alternatives(text, line)) {
                (_, Err(error)) => file.errors.push(error),
                (Ok(Statement::Rule(rule)), Ok(more)) => rule.alternatives.extend(more),
                (Ok(_), _) => file.errors.push(unexpected(line, "this alternative has no rule above it")),
                (Err(_), _) => {}
            }
        }
        match parsed {
            Ok(value) => file.statements.push(At { value, span }),
            Err(error) => file.errors.push(error),
        }
    }
    file
}

/// One symbol with its brackets, as an ontology ties an attribute to it.
pub(crate) fn symbol(text: &str, span: Span) -> Parsed<Symbol> {
    let parsed = grammar::SymbolParser::new().parse(lines::tokens(text, span));
    parsed.map_err(|error| lines::explain(error, text, span))
}

fn alternatives(text: &str, span: Span) -> Parsed<Vec<At<Vec<Element>>>> {
    let parsed = grammar::ContinuationParser::new().parse(lines::tokens(text, span));
    parsed.map_err(|error| lines::explain(error, text, span))
}

fn statement(text: &str, line: Span) -> Parsed<Statement> {
    if ["->", "→"].iter().any(|arrow| text[line.range()].contains(arrow)) {
        let parsed = grammar::RuleParser::new().parse(lines::tokens(text, line));
        return parsed.map(Statement::Rule).map_err(|error| lines::explain(error, text, line));
    }
    let (keyword, rest) = lines::keyword(text, line);
    let halves = |shape: &str| {
        lines::split_once(text, rest, '=').ok_or_else(|| unexpected(line, format!("expected `{shape}`")))
    };
    match keyword {
        "category" => {
            let (letter, values) = halves("category C = NOM ACC")?;
            let mut values = names(text, values)?;
            let fallback = match values.iter().position(|value| value.value == "else") {
                Some(at) if at + 2 == values.len() => values.drain(at..).next_back(),
                Some(at) => return Err(unexpected(values[at].span, "expected one value after `else`")),
                None => None,
            };
            Ok(Statement::Category { letter: lines::word(text, letter)?, values, fallback })
        }
        "start" => names(text, rest).map(Statement::Start),
        "fragments" => names(text, rest).map(Statement::Fragments),
        "unrestricted" => names(text, rest).map(Statement::Unrestricted),
        "attached" => names(text, rest).map(Statement::Attached),
        "whole" => names(text, rest).map(Statement::Whole),
        "weight" => {
            let (name, number) = halves("weight topic = 1.03")?;
            let parsed = grammar::WeightParser::new().parse(lines::tokens(text, number));
            let weight = parsed.map_err(|error| lines::explain(error, text, number))?;
            Ok(Statement::Weight(lines::word(text, name)?, weight))
        }
        _ => Err(unexpected(line, "this line has no `->`").with_help(STATEMENTS)),
    }
}

fn names(text: &str, span: Span) -> Parsed<Vec<Name>> {
    let parsed = grammar::NamesParser::new().parse(lines::tokens(text, span));
    parsed.map_err(|error| lines::explain(error, text, span))
}
