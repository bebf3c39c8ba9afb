//! Rules have no blanks between their tokens, and directives are spaced as prose is.

use super::page::{Gap, Page};
use super::{first_error, pieces};
use crate::rules::tokens::{Token, Tokens};
use crate::rules::{self, Directive, Name, Rule, StatementKind, Step};
use crate::{Span, SyntaxError, lines};

pub fn write(page: &mut Page<'_>, nesting: usize) -> Result<(), SyntaxError> {
    let file = rules::parse(page.text, nesting);
    first_error(file.errors)?;
    for statement in file.statements {
        page.start(0);
        match &statement.kind {
            StatementKind::Rule(rule) => put_rule(page, rule, statement.span, nesting),
            StatementKind::Directive(directive) => put_directive(page, directive, statement.span),
            StatementKind::Comment | StatementKind::Invalid => continue,
        }
        page.put_each(Gap::Blank, [lines::trimmed(page.text, statement.comment)]);
    }
    Ok(())
}

fn put_rule(page: &mut Page<'_>, rule: &Rule, span: Span, nesting: usize) {
    let mut start = span.start;
    if let Some(name) = &rule.name {
        start = rule.left.first().map_or(span.end, |term| term.span.start);
        put_named(page, Span::new(span.start, start), [name]);
    }
    put_tokens(page, Tokens::new(page.text, start, nesting, false), Gap::Blank, Gap::Blank);
}

/// Writes a rule or a rule set. Only the clauses of a rule set may have a gap between them.
pub fn put_tokens(page: &mut Page<'_>, tokens: Tokens<'_>, mut gap: Gap, between_clauses: Gap) {
    let mut is_in_set = false;
    for (start, token, end) in tokens.map_while(Result::ok) {
        let span = Span::new(start, end);
        match token {
            // These hold the blanks between the operator and its count.
            Token::Prefixing(_) | Token::Suffixing(_) => {
                page.put_each(Gap::None, pieces::words(page.text, span))
            }
            Token::Close | Token::Semicolon => page.put(Gap::None, span),
            _ => page.put(gap, span),
        }
        is_in_set = matches!(token, Token::SetName(_)) || is_in_set && token != Token::Close;
        gap = if is_in_set && token == Token::Semicolon { between_clauses } else { Gap::None };
    }
}

fn put_directive(page: &mut Page<'_>, directive: &Directive, span: Span) {
    match directive {
        Directive::Include(path) => {
            let opening = Span::new(path.span.start - 1, path.span.end);
            pieces::put_keyword(page, span);
            page.put(Gap::Blank, opening);
            page.put_each(Gap::None, pieces::words(page.text, Span::new(opening.end, span.end)));
        }
        Directive::Stage(name) => put_named(page, span, [name]),
        Directive::Allow(names) | Directive::Relations(names) => put_named(page, span, names),
        Directive::Tags { attribute, names } => put_named(page, span, attribute.iter().chain(names)),
        Directive::Step(Step::Match { head, subject }) => put_named(page, span, [head, subject]),
        Directive::Step(Step::Order(places)) => put_named(page, span, places.iter().flatten()),
        Directive::Step(Step::Inflect | Step::Space) => put_named(page, span, []),
    }
}

/// Writes a keyword and its names. Around the names there are only signs, fixed words and comments.
fn put_named<'a>(page: &mut Page<'_>, span: Span, names: impl IntoIterator<Item = &'a Name>) {
    let text = page.text;
    let mut read = pieces::put_keyword(page, span).start;
    let mut all = Vec::new();
    for name in names.into_iter().map(|name| name.span).chain([Span::new(span.end, span.end)]) {
        for line in text[read..name.start].split('\n') {
            let code = pieces::span_of(text, line.split('#').next().unwrap_or(line));
            all.extend(pieces::words_and_signs(text, code, ",;:=|"));
        }
        all.extend((name.start < name.end).then_some(name));
        read = name.end;
    }
    page.put_spaced(all, |before, after| {
        Gap::blank_unless(before == "|" || matches!(after, "," | ";" | ":" | "|"))
    });
}
