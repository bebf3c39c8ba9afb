//! The tokens of an expression.

use logos::Logos;

use crate::lines;

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"\s+")]
pub enum Token<'a> {
    #[regex(r"[()?^]")]
    Sign(&'a str),
    #[regex(r#"[0-9]+\.[^\s()?^"“”=,;|\[\]]*"#, priority = 5)]
    Argument(&'a str),
    /// Most likely an argument without its dot, or a restriction without its colon.
    #[regex(r"[0-9]+", priority = 6)]
    Number,
    #[regex(r#"[^\s()?^"“”=,;|\[\]]+"#, priority = 1)]
    Word(&'a str),
    #[regex(r#""([^"\\\n]|\\[^\n])*""#, |lexer| lines::unquoted(lexer.slice()))]
    Quoted(String),
}
