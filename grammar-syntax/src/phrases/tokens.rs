//! The tokens of a phrase rule.

use logos::Logos;

use crate::lines;

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"\s+")]
#[logos(subpattern first = r#"[^\s0-9\[\](){}<>"“”|?*^~:;=+,.→/\-]"#)]
#[logos(subpattern next = r#"[^\s\[\](){}<>"“”|?*^~:;=+,→/\-]"#)]
pub enum Token<'a> {
    #[regex(r"[\[\]()|?*^~:=+,]|\.\.\.|->")]
    #[token("→", |_| "->")]
    #[token("…", |_| "...", priority = 9)]
    Sign(&'a str),
    #[regex(r"[0-9]*(?&first)(?&next)*([/\-](?&next)+)*", priority = 1)]
    Name(&'a str),
    #[regex(r"<([^<>()\n]|\([^<()\n]*(\([^<()\n]*\)[^<()\n]*)*\))+>")]
    Concept(&'a str),
    #[regex(r#""([^"\\\n]|\\[^\n])*""#, |lexer| lines::unquoted(lexer.slice()))]
    Quoted(String),
    #[regex(r#""/([^"\\\n]|\\[^\n])+/""#, |lexer| lexer.slice().get(2..lexer.slice().len() - 2), priority = 20)]
    Pattern(&'a str),
    #[regex(r"[0-9]+(\.[0-9]+)?([eE]-?[0-9]+)?", priority = 5)]
    Number(&'a str),
    #[regex(r"[0-9]\.", |lexer| lexer.slice().as_bytes()[0] - b'0')]
    Argument(u8),
}
