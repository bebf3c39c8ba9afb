//! The tokens of a statement in the full notation.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub enum Token<'a> {
    #[regex(r"accept|alphabet|for|in|include|markers|nothing|scheme|stop|symbols", priority = 5)]
    #[regex(r"table|unchanged|values|variables|where", priority = 5)]
    #[regex(r"[\[\](),;:=^$_+\-*/%&|<>]|\.\.|<=|>=|!=|->")]
    #[token("→", |_| "->")]
    #[token("×", |_| "*")]
    #[token("•", |_| "stop")]
    Sign(&'a str),
    /// UniMorph joins some tags with `+`, as in `AT+ESS`.
    #[regex(r"\p{L}[\p{L}\p{M}0-9_']*|[A-Z]{2,}(\+[A-Z]{2,})+")]
    Name(&'a str),
    #[regex(r"[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i32),
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    Quoted(&'a str),
}
