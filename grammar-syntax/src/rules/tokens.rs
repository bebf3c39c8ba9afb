//! The tokens of one rule.
//!
//! Tags are free-form (`>BLK`, `MERGE>`, `@as.@if`, even `question mark`), so a word is whatever no
//! other token claims, and the affix operators take their count with them (`2>`, `<1`).

use logos::{Lexer, Logos};

use super::tree::{Place, Text};
use crate::{ErrorKind, Span, SyntaxError};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+")]
#[logos(subpattern first = r#"[^\s(){}\[\]|,;:="“”^!?&%+/\-]"#)]
#[logos(subpattern next = r#"[^\s(){}\[\]|,;:="“”^!?&%+]"#)]
pub enum Token<'a> {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("|")]
    Bar,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(":=")]
    Becomes,
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("^")]
    Caret,
    #[token("!")]
    Bang,
    #[token("?")]
    Question,
    #[token("&")]
    Ampersand,
    #[regex(r"([0-9]+[ \t]*)?>>?", priority = 5)]
    Suffixing(&'a str),
    #[regex(r"<<?([ \t]*[0-9]+)?", priority = 5)]
    Prefixing(&'a str),
    #[regex(r"(%\w+)+(#[0-9]{1,2})?")]
    Index(&'a str),
    #[regex(r"(?&first)(?&next)*([ \t]+(?&first)(?&next)*)*", priority = 1)]
    Word(&'a str),
    #[token("\"", |lexer| up_to(lexer, '"'))]
    String(&'a str),
    #[token("/", |lexer| up_to(lexer, '/'))]
    Regex(&'a str),
    #[token("[", headword)]
    Headword(&'a str),
    #[token("[[", uw)]
    Uw(&'a str),
    /// A word that opens a rule set. [`Tokens`] finds it by looking ahead for `:=`.
    SetName(&'a str),
}

fn rest_of_line<'a>(lexer: &Lexer<'a, Token<'a>>) -> impl Iterator<Item = (usize, char)> + 'a {
    lexer.remainder().char_indices().take_while(|&(_, c)| c != '\n')
}

fn take<'a>(lexer: &mut Lexer<'a, Token<'a>>, length: usize, closer: usize) -> Option<&'a str> {
    let text = &lexer.remainder()[..length];
    lexer.bump(length + closer);
    Some(text)
}

fn up_to<'a>(lexer: &mut Lexer<'a, Token<'a>>, closer: char) -> Option<&'a str> {
    let mut escaped = false;
    let (length, _) = rest_of_line(lexer).find(|&(_, c)| {
        let closes = c == closer && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    })?;
    take(lexer, length, 1)
}

/// Where `closer` ends a bracketed text. A regex may hold brackets, so it ends at its second `/`.
fn bracket_end<'a>(lexer: &Lexer<'a, Token<'a>>, closer: &str) -> Option<usize> {
    let rest = lexer.remainder();
    let mut ends = rest_of_line(lexer).map(|(at, _)| at).filter(|&at| rest[at..].starts_with(closer));
    let first = ends.next()?;
    if rest.starts_with('/') && rest[..first].contains('[') {
        return Some(
            std::iter::once(first).chain(ends).find(|&at| rest[..at].ends_with('/')).unwrap_or(first),
        );
    }
    Some(first)
}

fn headword<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Option<&'a str> {
    let length = if lexer.remainder().starts_with("]]") { 1 } else { bracket_end(lexer, "]")? };
    take(lexer, length, 1)
}

fn uw<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Option<&'a str> {
    let length = bracket_end(lexer, "]]")?;
    take(lexer, length, 2)
}

/// The tokens from a place in a text up to the end of a rule or of a rule set.
pub struct Tokens<'a> {
    lexer: Lexer<'a, Token<'a>>,
    nesting: usize,
    /// Whether the tokens end when the first bracket closes, as a rule set does.
    ends_at_bracket: bool,
    finished: bool,
    /// The brackets that are open.
    pub open: Vec<Span>,
    /// Where the latest token ends.
    pub end: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, start: usize, nesting: usize, ends_at_bracket: bool) -> Self {
        let mut lexer = Token::lexer(text);
        lexer.bump(start);
        Self { lexer, nesting, ends_at_bracket, finished: false, open: Vec::new(), end: start }
    }

    fn opens_rule_set(&self) -> bool {
        let mut ahead = self.lexer.clone().map_while(Result::ok);
        let is_condition = |token: &Token<'_>| {
            matches!(token, Token::Word(_) | Token::Ampersand | Token::Caret | Token::Equals)
        };
        ahead.next() == Some(Token::Open) && ahead.find(|token| !is_condition(token)) == Some(Token::Becomes)
    }

    fn unreadable(&self, span: Span) -> SyntaxError {
        let text = &self.lexer.source()[span.start..];
        let first = text.chars().next().unwrap_or_default();
        let span = Span::new(span.start, span.start + first.len_utf8());
        match first {
            '"' | '/' | '[' => SyntaxError::new(
                ErrorKind::Unbalanced,
                span,
                format!("this `{first}` is not closed on its line"),
            ),
            ']' => SyntaxError::new(ErrorKind::Unbalanced, span, "this `]` closes nothing"),
            '“' | '”' => {
                SyntaxError::new(ErrorKind::Unexpected, span, "a curly quote cannot delimit a string")
                    .with_help("type a straight quote: \"")
            }
            _ => SyntaxError::new(ErrorKind::Unexpected, span, "an index needs a name after `%`"),
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Result<(usize, Token<'a>, usize), SyntaxError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.finished {
            return None;
        }
        // `[[]` is the headword `[`, unless it starts the empty UW.
        let rest = self.lexer.remainder().trim_start();
        if rest.starts_with("[[]") && !rest.starts_with("[[]]") {
            self.lexer.bump(self.lexer.remainder().len() - rest.len() + 3);
            self.end = self.lexer.span().end;
            return Some(Ok((self.end - 3, Token::Headword("["), self.end)));
        }
        let token = self.lexer.next()?;
        let span = Span::new(self.lexer.span().start, self.lexer.span().end);
        let Ok(mut token) = token else { return Some(Err(self.unreadable(span))) };
        match token {
            Token::Open | Token::OpenBrace if self.open.len() >= self.nesting => {
                let message =
                    format!("brackets are nested more than {} deep (the limit `nesting`)", self.nesting);
                return Some(Err(SyntaxError::new(ErrorKind::TooDeep, span, message)));
            }
            Token::Open | Token::OpenBrace => self.open.push(span),
            Token::Close | Token::CloseBrace => {
                let closer = self.lexer.slice();
                let opener = self.open.pop().map(|opener| &self.lexer.source()[opener.range()]);
                let message = match (opener, closer) {
                    (Some("("), ")") | (Some("{"), "}") => None,
                    (Some(opener), _) => {
                        Some(format!("this `{closer}` stands where a `{opener}` is still open"))
                    }
                    (None, _) => Some(format!("this `{closer}` closes nothing")),
                };
                if let Some(message) = message {
                    return Some(Err(SyntaxError::new(ErrorKind::Unbalanced, span, message)));
                }
                self.finished = self.ends_at_bracket && self.open.is_empty();
            }
            Token::Semicolon => self.finished = self.open.is_empty(),
            Token::Word(name) if self.opens_rule_set() => token = Token::SetName(name),
            _ => {}
        }
        self.end = span.end;
        Some(Ok((span.start, token, span.end)))
    }
}

/// The text of a string token. Only `\"` and `\\` are escapes, so other backslashes stay.
pub fn unescape(raw: &str) -> String {
    let mut text = String::with_capacity(raw.len());
    let mut characters = raw.chars().peekable();
    while let Some(c) = characters.next() {
        text.push(characters.next_if(|next| c == '\\' && matches!(next, '"' | '\\')).unwrap_or(c));
    }
    text
}

pub fn string_text(raw: &str) -> Text {
    match Text::delimited(raw) {
        Text::Literal(_) => Text::Literal(unescape(raw)),
        regex => regex,
    }
}

pub fn bracketed_text(raw: &str) -> Text {
    let mut tokens = Token::lexer(raw);
    match tokens.next() {
        Some(Ok(Token::Index(name))) if name == raw => Text::Index(name.to_owned()),
        _ => Text::delimited(raw),
    }
}

/// The count of an affix operator such as `2>` or `<<`, and whether the operator is doubled.
pub fn operator(raw: &str) -> (Option<u32>, bool) {
    let digits = raw.trim_matches(['<', '>', ' ', '\t']);
    let count = (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX));
    (count, raw.contains("<<") || raw.contains(">>"))
}

/// Reads the inside of `[2]`, `["q"]` or `[2="q"]`.
pub fn place(raw: &str) -> Option<Place> {
    let Some((before, quoted)) = raw.split_once('"') else {
        return Some(Place { position: Some(raw.trim().parse().ok()?), text: None });
    };
    let text = Some(unescape(quoted.trim_end().strip_suffix('"')?));
    let position = match before.trim() {
        "" => None,
        before => Some(before.strip_suffix('=')?.trim_end_matches([',', ' ']).parse().ok()?),
    };
    Some(Place { position, text })
}

/// Reads the inside of `[2-3]`, or of `[2]` for one character.
pub fn range(raw: &str) -> Option<(i32, i32)> {
    let raw = raw.trim();
    let dash = raw.char_indices().skip(1).find(|&(_, c)| c == '-');
    let (first, last) = dash.map_or((raw, raw), |(at, _)| (&raw[..at], &raw[at + 1..]));
    Some((first.trim().parse().ok()?, last.trim().parse().ok()?))
}
