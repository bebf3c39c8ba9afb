//! The fields of one dictionary line.

use super::{Entry, Form, Headword};
use crate::{At, ErrorKind, Span, SyntaxError};

const SHAPE: &str = "an entry looks like [dog]{}\"dog\"(N)<eng,0,0>;";

pub struct Scanner<'a> {
    /// The file up to the end of the line, so that offsets are spans.
    pub text: &'a str,
    pub at: usize,
    pub slips: Vec<SyntaxError>,
}

impl<'a> Scanner<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn skip_blanks(&mut self) {
        self.at = self.text.len() - self.rest().trim_start().len();
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        self.skip_blanks();
        let found = self.rest().starts_with(wanted);
        self.at += usize::from(found);
        found
    }

    /// An error at the next character.
    pub fn error(&self, message: &str) -> SyntaxError {
        let width = self.rest().chars().next().map_or(0, char::len_utf8);
        SyntaxError::new(ErrorKind::MalformedEntry, Span::new(self.at, self.at + width), message)
            .with_help(SHAPE)
    }

    fn slip(&mut self, message: &str) {
        self.slips.push(SyntaxError { help: None, ..self.error(message) });
    }

    pub fn entry(&mut self) -> Result<At<Entry<'a>>, SyntaxError> {
        let start = self.at;
        let headword = self.headword()?;
        let id = if self.eat('{') { self.up_to('}', "this id has no `}`")?.trim() } else { "" };
        let uw = self.uw()?;
        if !self.eat('(') {
            return Err(self.error("expected `(` and the entry's features"));
        }
        let features = self.features(false)?;
        self.skip_blanks();
        while self.rest().starts_with(')') {
            self.slip("this `)` closes nothing, and is ignored");
            self.eat(')');
            self.skip_blanks();
        }
        let (language, frequency, priority) = self.ranks()?;
        if !self.eat(';') {
            if !self.rest().is_empty() {
                return Err(self.error("expected `;` at the end of the entry"));
            }
            self.slip("the entry has no `;` at its end");
        }
        Ok(At::new(Entry { headword, id, uw, features, language, frequency, priority }, start, self.at))
    }

    fn up_to(&mut self, closer: char, unclosed: &str) -> Result<&'a str, SyntaxError> {
        let Some((inside, _)) = self.rest().split_once(closer) else {
            self.at -= 1;
            return Err(self.error(unclosed));
        };
        self.at += inside.len() + 1;
        Ok(inside)
    }

    fn headword(&mut self) -> Result<At<Headword<'a>>, SyntaxError> {
        let (start, line) = (self.at, self.rest());
        if !line.starts_with('[') {
            return Err(self.error("an entry starts with its headword in `[ ]`, and a comment with `;`"));
        }
        let ends = || line.match_indices(']').map(|(at, _)| at).filter(|&at| starts_fields(&line[at + 1..]));
        let regex_end = || ends().find(|&at| at > 3 && line[..at].ends_with('/'));
        let end = line.starts_with("[/").then(regex_end).flatten().or_else(|| ends().next());
        let Some(end) = end else {
            return Err(self.error("this headword has no `]` that is followed by the entry's other fields"));
        };
        self.at += end + 1;
        let inside = &line[1..end];
        Ok(At::new(parts(inside).map_or(Headword::Whole(form(inside)), Headword::Parts), start, self.at))
    }

    fn uw(&mut self) -> Result<Option<At<Form<'a>>>, SyntaxError> {
        if !self.eat('"') {
            return Ok(None);
        }
        // A temporary UW has quotes of its own, so the field ends at the quote before the features.
        let (start, rest) = (self.at - 1, self.rest());
        let Some((end, _)) =
            rest.match_indices('"').find(|(at, _)| rest[at + 1..].trim_start().starts_with('('))
        else {
            self.at = start;
            return Err(self.error("this UW has no closing quote that is followed by `(`"));
        };
        self.at += end + 1;
        Ok(Some(At::new(form(&rest[..end]), start, self.at)))
    }

    fn ranks(&mut self) -> Result<(&'a str, u16, u16), SyntaxError> {
        if self.rest().is_empty() || self.rest().starts_with(';') {
            self.slip("the entry has no `<language,frequency,priority>`, so both numbers are 0");
            return Ok(("", 0, 0));
        }
        if !self.eat('<') {
            return Err(self.error("expected `<language,frequency,priority>`"));
        }
        let start = self.at;
        let mut fields = self.up_to('>', "this `<` has no `>`")?.split(',').map(str::trim);
        let language = fields.next().unwrap_or_default();
        let mut number =
            || fields.next().and_then(|field| if field.is_empty() { Some(0) } else { field.parse().ok() });
        match (number(), number(), fields.next()) {
            (Some(frequency), Some(priority), None) => Ok((language, frequency, priority)),
            _ => Err(SyntaxError::new(
                ErrorKind::MalformedEntry,
                Span::new(start, self.at - 1),
                "expected a language, a frequency and a priority, with numbers from 0 to 255",
            )),
        }
    }
}

/// Whether the text after a `]` is an optional id and then a UW or features.
fn starts_fields(text: &str) -> bool {
    let text = text.trim_start();
    let after_id = match text.strip_prefix('{') {
        Some(id) => {
            id.trim_start_matches(|c: char| c.is_alphanumeric() || " -_.".contains(c)).strip_prefix('}')
        }
        None => Some(text),
    };
    after_id.is_some_and(|rest| rest.trim_start().starts_with(['"', '(']))
}

fn form(text: &str) -> Form<'_> {
    match text.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')) {
        Some(regex) if !regex.is_empty() => Form::Regex(regex),
        _ => Form::Literal(text),
    }
}

fn parts(mut text: &str) -> Option<Vec<(&str, Form<'_>)>> {
    if !text.starts_with('[') {
        return None;
    }
    let mut parts = Vec::new();
    while !text.is_empty() {
        let (before, rest) = text.split_once('[')?;
        let regex_end = rest.strip_prefix('/').and_then(|regex| regex.find("/]")).map(|at| at + 2);
        let end = regex_end.or_else(|| rest.find(']')).filter(|&end| end > 0)?;
        parts.push((before, form(&rest[..end])));
        text = &rest[end + 1..];
    }
    (parts.len() > 1).then_some(parts)
}
