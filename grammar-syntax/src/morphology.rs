//! Morphology files. A declaration starts in the first column, and the indented lines below are its body.

pub(crate) mod tokens;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic)]
    grammar,
    "/morphology/grammar.rs"
);

pub use tree::*;

use crate::lines::{self, Name, unexpected};
use crate::{At, Span, SyntaxError};

const DECLARATIONS: &str = "a line that is not indented starts with `letters`, `harmony`, `accept`, `let`, \
                            `paradigm`, `stems` or `word`";

type Parsed<T> = Result<T, SyntaxError>;

/// Parses a file whose lines end in `\n`.
pub fn parse(text: &str) -> File {
    let mut reader = Reader { text, errors: Vec::new() };
    let mut statements = Vec::new();
    let mut lines = lines::code(text).peekable();
    while let Some(span) = lines.next() {
        let is_indented = |line: &Span| !text[..line.start].ends_with('\n');
        let body: Vec<Span> = std::iter::from_fn(|| lines.next_if(is_indented)).collect();
        match reader.statement(span, &body) {
            Ok(value) => statements.push(At { value, span }),
            Err(error) => reader.errors.push(error),
        }
    }
    File { statements, errors: reader.errors }
}

struct Reader<'a> {
    text: &'a str,
    errors: Vec<SyntaxError>,
}

impl Reader<'_> {
    fn statement(&mut self, line: Span, body: &[Span]) -> Parsed<Statement> {
        let text = self.text;
        let (keyword, rest) = lines::keyword(text, line);
        let whole = Span::new(line.start, body.last().unwrap_or(&line).end);
        match keyword {
            "letters" => {
                let (name, letters) = self.halves(rest, '=', "expected `letters NAME = a b c`")?;
                let fields = [letters].into_iter().chain(body.iter().copied());
                let fields = fields.flat_map(|span| lines::fields(text, span, char::is_whitespace));
                Ok(Statement::Letters(
                    self.name(name)?,
                    fields.map(|field| lines::word(text, field)).collect::<Parsed<_>>()?,
                ))
            }
            "harmony" | "accept" => {
                let parsed = grammar::DeclarationParser::new().parse(lines::tokens(text, whole));
                parsed.map_err(|error| lines::explain(error, text, whole))
            }
            "let" => self.definition(line, body).map(Statement::Let),
            "paradigm" => {
                let (head, tags) = lines::split_once(text, rest, ':')
                    .map_or((rest, None), |(head, tags)| (head, Some(tags)));
                let parsed = grammar::HeadingParser::new().parse(lines::tokens(text, head));
                let (name, parameters, parent) = parsed.map_err(|error| lines::explain(error, text, head))?;
                let tags = tags.map(|tags| lines::word(text, tags)).transpose()?;
                Ok(Statement::Paradigm(Paradigm {
                    name,
                    parameters,
                    parent,
                    tags,
                    body: self.definitions(body),
                }))
            }
            "stems" => {
                let (paradigm, first) =
                    lines::split_once(text, rest, ':').unwrap_or((rest, Span::new(rest.end, rest.end)));
                let mut stems = Vec::new();
                for &line in [first].iter().chain(body) {
                    let outcome = self.stems(line, &mut stems);
                    self.errors.extend(outcome.err());
                }
                Ok(Statement::Stems { paradigm: self.name(paradigm)?, stems, overrides: Vec::new() })
            }
            "word" => {
                let (stem, paradigm) = self.halves(rest, ':', "expected `word LEMMA: PARADIGM`")?;
                let mut stems = Vec::new();
                self.stems(stem, &mut stems)?;
                if stems.len() != 1 {
                    return Err(unexpected(
                        stem,
                        "expected one lemma; a lemma of several words stands in quotes",
                    ));
                }
                Ok(Statement::Stems {
                    paradigm: self.name(paradigm)?,
                    stems,
                    overrides: self.definitions(body),
                })
            }
            _ => Err(unexpected(
                Span::new(line.start, line.start + keyword.len()),
                format!("unexpected `{keyword}`"),
            )
            .with_help(DECLARATIONS)),
        }
    }

    fn halves(&self, span: Span, separator: char, message: &str) -> Parsed<(Span, Span)> {
        lines::split_once(self.text, span, separator).ok_or_else(|| unexpected(span, message))
    }

    fn name(&self, span: Span) -> Parsed<Name> {
        let parsed = grammar::NameParser::new().parse(lines::tokens(self.text, span));
        parsed.map_err(|error| lines::explain(error, self.text, span))
    }

    /// Stems are data: any text without blanks, commas or brackets, each perhaps with arguments.
    fn stems(&self, mut rest: Span, stems: &mut Vec<Stem>) -> Parsed<()> {
        let text = self.text;
        let words = |span| {
            let fields = lines::fields(text, span, |c| c.is_whitespace() || c == ',');
            fields.map(|field| match lines::word(text, field)? {
                word if word.is_empty() => Err(unexpected(field, "a word needs at least one letter")),
                _ if lines::find(text, field, |c| "()=;".contains(c)).is_some() => {
                    Err(unexpected(field, "a word with `(`, `)`, `=` or `;` stands in quotes")
                        .with_help("a comment starts with `#`; for definitions of its own, a stem needs a line `word LEMMA: PARADIGM`"))
                }
                word => Ok(word),
            })
        };
        loop {
            let bracket = lines::split_once(text, rest, '(');
            let count = stems.len();
            for lemma in words(bracket.map_or(rest, |(before, _)| before)) {
                stems.push(Stem { lemma: lemma?, arguments: Vec::new() });
            }
            let Some((_, inside)) = bracket else { return Ok(()) };
            let (arguments, after) = self.halves(inside, ')', "these arguments have no closing `)`")?;
            let stem = stems[count..]
                .last_mut()
                .ok_or_else(|| unexpected(arguments, "these arguments have no lemma"))?;
            stem.arguments = words(arguments).collect::<Parsed<_>>()?;
            rest = after;
        }
    }

    fn definitions(&mut self, mut body: &[Span]) -> Vec<Definition> {
        let mut definitions = Vec::new();
        while let Some((&line, rest)) = body.split_first() {
            let continued = rest.iter().take_while(|line| self.text[line.range()].starts_with('|')).count();
            match self.definition(line, &rest[..continued]) {
                Ok(definition) => definitions.push(definition),
                Err(error) => self.errors.push(error),
            }
            body = &rest[continued..];
        }
        definitions
    }

    /// Each line is parsed alone, so a definition may have any number of them.
    fn definition(&self, line: Span, more: &[Span]) -> Parsed<Definition> {
        let text = self.text;
        let (left, right) = self.halves(line, '=', "expected `TAGS = chain` or `let NAME = chain`")?;
        let target = match lines::keyword(text, left) {
            ("let", name) if name.start < name.end => Target::Chain(self.name(name)?),
            _ => {
                let cells = lines::fields(text, left, |c| c == ',')
                    .map(|cell| lines::word(text, lines::trimmed(text, cell)));
                Target::Cells(At { value: cells.collect::<Parsed<_>>()?, span: left })
            }
        };
        let mut cases = Vec::new();
        for &span in [right].iter().filter(|right| right.start < right.end || more.is_empty()).chain(more) {
            let parsed = grammar::CasesParser::new().parse(lines::tokens(text, span));
            cases.extend(parsed.map_err(|error| lines::explain(error, text, span))?);
        }
        Ok(Definition { target, cases })
    }
}
