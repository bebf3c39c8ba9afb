//! Directives and rule names.
//!
//! Each starts with a keyword, a blank or a line end, and a name. No UNDL rule starts that way, so no UNDL file
//! changes its meaning.

use super::tree::{Directive, Name, Step};
use crate::{At, ErrorKind, Span, SyntaxError};

/// The keyword that starts the statement at `start`, and where the text after it begins.
fn keyword(text: &str, start: usize) -> Option<(&str, usize)> {
    let rest = &text[start..];
    let length = rest.find(|c: char| !c.is_ascii_lowercase())?;
    let after = rest[length..].trim_start_matches([' ', '\t', '\n']);
    let is_followed = after.len() < rest.len() - length && !after.starts_with(['(', ':']);
    is_followed.then(|| (&rest[..length], text.len() - after.len()))
}

/// Reads `rule NAME:` and returns the name and where the rule itself starts.
pub fn rule_name(text: &str, start: usize) -> Result<(Option<Name>, usize), SyntaxError> {
    let Some(("rule", at)) = keyword(text, start) else { return Ok((None, start)) };
    let mut cursor = Cursor { text, at };
    let name = cursor.name()?;
    cursor.expect(':', "write `rule NAME: left := right;`")?;
    Ok((Some(name), cursor.at))
}

/// Reads the directive at `start`, if one stands there, and returns it with its end.
pub fn directive(text: &str, start: usize) -> Option<Result<(Directive, usize), SyntaxError>> {
    let (keyword, at) = keyword(text, start)?;
    let mut cursor = Cursor { text, at };
    let directive = match keyword {
        "include" => cursor.path().map(Directive::Include),
        "stage" => cursor.name().map(Directive::Stage),
        "allow" => cursor.names().map(Directive::Allow),
        "relations" => cursor.names().map(Directive::Relations),
        "tags" => cursor.tags(),
        "match" => cursor.match_step().map(Directive::Step),
        "order" => cursor.places().map(|places| Directive::Step(Step::Order(places))),
        "inflect" => cursor.word("words").map(|()| Directive::Step(Step::Inflect)),
        "space" => cursor.word("words").map(|()| Directive::Step(Step::Space)),
        _ => return None,
    };
    Some(directive.and_then(|directive| {
        cursor.expect(';', "a directive ends with `;`, and commas separate its names")?;
        Ok((directive, cursor.at))
    }))
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl Cursor<'_> {
    fn eat(&mut self, wanted: char) -> bool {
        let rest = self.text[self.at..].trim_start_matches([' ', '\t']).strip_prefix(wanted);
        rest.inspect(|rest| self.at = self.text.len() - rest.len()).is_some()
    }

    fn error(&self, kind: ErrorKind, message: String) -> SyntaxError {
        SyntaxError::new(kind, Span::new(self.at, self.at), message)
    }

    fn expect(&mut self, wanted: char, help: &'static str) -> Result<(), SyntaxError> {
        let kind = if wanted == ';' { ErrorKind::MissingTerminator } else { ErrorKind::Unexpected };
        if self.eat(wanted) {
            Ok(())
        } else {
            Err(self.error(kind, format!("expected `{wanted}`")).with_help(help))
        }
    }

    fn take_until(&mut self, stops: impl Fn(char) -> bool) -> Name {
        let rest = &self.text[self.at..];
        let taken = rest[..rest.find(|c| c == '\n' || stops(c)).unwrap_or(rest.len())].trim_end();
        self.at += taken.len();
        At::new(taken.to_owned(), self.at - taken.len(), self.at)
    }

    fn name(&mut self) -> Result<Name, SyntaxError> {
        let before = self.at;
        self.at = self.text.len() - self.text[self.at..].trim_start().len();
        let name = self.take_until(|c| c.is_whitespace() || "(){}[],;:=|\"".contains(c));
        if name.is_empty() {
            self.at = before;
            return Err(self.error(ErrorKind::Unexpected, "expected a name".to_owned()));
        }
        Ok(name)
    }

    fn names(&mut self) -> Result<Vec<Name>, SyntaxError> {
        let mut names = vec![self.name()?];
        while self.eat(',') {
            names.push(self.name()?);
        }
        Ok(names)
    }

    fn word(&mut self, wanted: &str) -> Result<(), SyntaxError> {
        let before = self.at;
        if self.name().is_ok_and(|name| name.value == wanted) {
            return Ok(());
        }
        self.at = before;
        Err(self.error(ErrorKind::Unexpected, format!("expected `{wanted}`")))
    }

    fn match_step(&mut self) -> Result<Step, SyntaxError> {
        let mut read = || {
            ["expressions", "of"].into_iter().try_for_each(|word| self.word(word))?;
            let head = self.name()?;
            self.word("with")?;
            Ok(Step::Match { head, subject: self.name()? })
        };
        read()
            .map_err(|error: SyntaxError| error.with_help("write `match expressions of TAG with RELATION;`"))
    }

    /// An order may span lines, and have comments at their ends.
    fn places(&mut self) -> Result<Vec<Vec<Name>>, SyntaxError> {
        let mut places = Vec::new();
        while let Ok(name) = self.name() {
            if name.starts_with('#') {
                self.take_until(|_| false);
                continue;
            }
            let mut names = vec![name];
            while self.eat('|') {
                names.push(self.name()?);
            }
            places.push(names);
        }
        Ok(places)
    }

    fn path(&mut self) -> Result<At<String>, SyntaxError> {
        const HELP: &str = "write `include \"file\";`";
        self.expect('"', HELP)?;
        let path = self.take_until(|c| c == '"');
        self.expect('"', HELP)?;
        Ok(path)
    }

    fn tags(&mut self) -> Result<Directive, SyntaxError> {
        let mut names = self.names()?;
        let attribute = if names.len() == 1 && self.eat('=') { names.pop() } else { None };
        if attribute.is_some() {
            names = self.names()?;
        }
        Ok(Directive::Tags { attribute, names })
    }
}
