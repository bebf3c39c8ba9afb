//! What the line-oriented languages share: comments, quoted text, fields and the parser's errors.

use std::borrow::Cow;

use lalrpop_util::ParseError;

use crate::{At, ErrorKind, Span, SyntaxError};

pub type Name = At<String>;

/// The statements that could be read, and what is wrong with the rest.
#[derive(Debug)]
pub struct File<S> {
    pub statements: Vec<At<S>>,
    pub errors: Vec<SyntaxError>,
}

/// Trees are walked by recursion, so this also bounds their depth.
const MOST_TOKENS: usize = 1000;

/// The lines that hold more than a comment, without that comment and the blanks around them.
pub(crate) fn code(text: &str) -> impl Iterator<Item = Span> {
    code_before(text, move |line| find(text, line, |c| c == '#'))
}

/// The same, where `//` also starts a comment.
pub(crate) fn code_before_slashes(text: &str) -> impl Iterator<Item = Span> {
    code_before(text, move |line| {
        let mut previous = ' ';
        let at = find(text, line, |c| c == '#' || std::mem::replace(&mut previous, c) == '/' && c == '/')?;
        Some(at - usize::from(text[at..].starts_with('/') && text[..at].ends_with('/')))
    })
}

fn code_before(text: &str, comment: impl Fn(Span) -> Option<usize>) -> impl Iterator<Item = Span> {
    let mut end = 0;
    text.split_inclusive('\n').filter_map(move |line| {
        let whole = Span::new(end, end + line.len());
        end = whole.end;
        let code = trimmed(text, Span::new(whole.start, comment(whole).unwrap_or(whole.end)));
        (code.start < code.end).then_some(code)
    })
}

pub(crate) fn trimmed(text: &str, span: Span) -> Span {
    let start = span.end - text[span.range()].trim_start().len();
    Span::new(start, start + text[start..span.end].trim_end().len())
}

/// The first wanted character that is outside quotes.
pub(crate) fn find(text: &str, span: Span, mut is_wanted: impl FnMut(char) -> bool) -> Option<usize> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    let found = text[span.range()].find(|c| {
        match c {
            _ if is_escaped => is_escaped = false,
            '\\' if is_quoted => is_escaped = true,
            '"' => is_quoted = !is_quoted,
            _ => return !is_quoted && is_wanted(c),
        }
        false
    });
    found.map(|at| span.start + at)
}

/// The text before and after the first such character that is outside quotes.
pub(crate) fn split_once(text: &str, span: Span, separator: char) -> Option<(Span, Span)> {
    let at = find(text, span, |c| c == separator)?;
    Some((
        trimmed(text, Span::new(span.start, at)),
        trimmed(text, Span::new(at + separator.len_utf8(), span.end)),
    ))
}

/// The non-empty stretches between separators that are outside quotes.
pub(crate) fn fields(text: &str, mut span: Span, separates: fn(char) -> bool) -> impl Iterator<Item = Span> {
    std::iter::from_fn(move || {
        span.start = span.end - text[span.range()].trim_start_matches(separates).len();
        let field = Span::new(span.start, find(text, span, separates).unwrap_or(span.end));
        span.start = field.end;
        (field.start < field.end).then_some(field)
    })
}

/// The first word of a line, and the rest.
pub(crate) fn keyword(text: &str, line: Span) -> (&str, Span) {
    let end = text[line.range()].find(char::is_whitespace).map_or(line.end, |at| line.start + at);
    (&text[line.start..end], trimmed(text, Span::new(end, line.end)))
}

/// A field that is bare or quoted as a whole.
pub(crate) fn word(text: &str, span: Span) -> Result<Name, SyntaxError> {
    let written = &text[span.range()];
    if written.contains('"') && quoted_length(written) != Some(written.len()) {
        return Err(SyntaxError::new(ErrorKind::Unbalanced, span, "quotes must enclose a whole word"));
    }
    Ok(At { value: unquoted(written), span })
}

pub fn quoted_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let closes = |c| {
        let closes = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    };
    Some(text.strip_prefix('"')?.find(closes)? + 2)
}

pub fn unquoted(written: &str) -> String {
    let Some(inside) = written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return written.to_owned();
    };
    let mut characters = inside.chars();
    std::iter::from_fn(|| characters.next().and_then(|c| if c == '\\' { characters.next() } else { Some(c) }))
        .collect()
}

/// Text in quotes, as the parsers read it back.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// Text as it is if it has only letters and digits, and otherwise in quotes.
pub fn bare_or_quoted(text: &str) -> Cow<'_, str> {
    let is_bare = !text.is_empty() && text.chars().all(char::is_alphanumeric);
    if is_bare { text.into() } else { quoted(text).into() }
}

/// The tokens of a stretch of text, as the generated parsers take them.
pub(crate) fn tokens<'a, T: logos::Logos<'a, Source = str, Extras = ()>>(
    text: &'a str,
    span: Span,
) -> impl Iterator<Item = Result<(usize, T, usize), SyntaxError>> {
    T::lexer(&text[span.range()]).spanned().enumerate().map(move |(count, (token, range))| {
        let place = Span::new(span.start + range.start, text.ceil_char_boundary(span.start + range.end));
        match token {
            _ if count >= MOST_TOKENS => Err(SyntaxError::new(
                ErrorKind::TooDeep,
                place,
                format!("a statement has at most {MOST_TOKENS} words and signs"),
            )),
            Ok(token) => Ok((place.start, token, place.end)),
            Err(_) if text[place.range()].contains('"') => {
                Err(SyntaxError::new(ErrorKind::Unbalanced, place, "this quote is never closed"))
            }
            Err(_) => Err(unexpected(place, format!("unexpected `{}`", &text[place.range()]))),
        }
    })
}

pub(crate) fn unexpected(span: Span, message: impl Into<String>) -> SyntaxError {
    SyntaxError::new(ErrorKind::Unexpected, span, message)
}

fn unclosed_bracket(text: &str, mut span: Span) -> Option<usize> {
    let mut open = Vec::new();
    while let Some(at) = find(text, span, |c| "()[]".contains(c)) {
        if text[at..].starts_with(['(', '[']) {
            open.push(at)
        } else {
            _ = open.pop()
        }
        span.start = at + 1;
    }
    open.pop()
}

/// Words a parser's error. The grammars name their tokens as users would.
pub(crate) fn explain<T>(error: ParseError<usize, T, SyntaxError>, text: &str, whole: Span) -> SyntaxError {
    let (span, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
            (Span::new(start, end), expected)
        }
        ParseError::ExtraToken { token: (start, _, end) } => (Span::new(start, end), Vec::new()),
        ParseError::UnrecognizedEof { expected, .. } => (Span::new(whole.end, whole.end), expected),
        ParseError::InvalidToken { .. } => (whole, Vec::new()),
    };
    let described = |token: &String| match token.strip_prefix("\"a ") {
        Some(_) => token.replace('"', ""),
        None => token.replace('"', "`"),
    };
    let expected = match expected.iter().map(described).collect::<Vec<_>>().split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "the end of the line".to_owned(),
    };
    match &text[span.range()] {
        "" => match unclosed_bracket(text, whole) {
            Some(at) => {
                SyntaxError::new(ErrorKind::Unbalanced, Span::new(at, at + 1), "this bracket is never closed")
            }
            None => unexpected(span, format!("the line ends too soon; expected {expected}")),
        },
        found => unexpected(span, format!("unexpected `{found}`; expected {expected}")),
    }
}
