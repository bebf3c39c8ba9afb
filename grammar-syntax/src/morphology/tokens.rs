//! The tokens of chains and headings. An operation is one token, since its sign touches its text.

use logos::Logos;

use super::tree::{Operation, Piece};
use crate::{Span, lines};

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"\s+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
#[logos(subpattern bare = r#"[^\s"+\-|(){}\[\]*×/>#=,:;]"#)]
#[logos(subpattern quoted = r#""([^"\\\n]|\\[^\n])*""#)]
#[logos(subpattern text = r#"((?&bare)|(?&quoted)|\{(?&bare)+\})+"#)]
pub enum Token<'a> {
    #[regex("accept|after|and|ends|first|for|from|harmony|has|if|is|lemma|none|not|or|starts", priority = 9)]
    #[regex(r"[|(),*=]")]
    Sign(&'a str),
    #[regex(r"(?&bare)+(-(?&bare)+)*", priority = 1)]
    Name(&'a str),
    #[regex(r"(?&quoted)", |lexer| lines::unquoted(lexer.slice()))]
    Quoted(String),
    #[regex(r"\+(?&text)", |lexer| Operation::AddSuffix(pieces(&lexer.slice()[1..])))]
    #[regex(r"-(?&text)", |lexer| Operation::RemoveSuffix(pieces(&lexer.slice()[1..])))]
    #[regex(r"(?&text)\+", |lexer| Operation::AddPrefix(pieces(lexer.slice().trim_end_matches('+'))))]
    #[regex(r"(?&text)-", |lexer| Operation::RemovePrefix(pieces(lexer.slice().trim_end_matches('-'))))]
    #[regex(r"(?&text)>>?(?&text)", |lexer| replacement(lexer.slice()))]
    #[regex(r"\[[^\]\n]+\]", |lexer| Operation::Cell(lexer.slice().trim_matches(['[', ']']).to_owned()))]
    #[regex(r"[*×]2", |_| Operation::Double)]
    #[token("/2", |_| Operation::Halve)]
    #[token("same", |_| Operation::Same)]
    #[token("inherited", |_| Operation::Inherited)]
    Operation(Operation),
}

fn replacement(written: &str) -> Option<Operation> {
    let (old, new) = written.split_at(lines::find(written, Span::new(0, written.len()), |c| c == '>')?);
    Some(Operation::Replace {
        old: pieces(old),
        new: pieces(new.trim_start_matches('>')),
        is_last: new.starts_with(">>"),
    })
}

fn pieces(mut written: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while !written.is_empty() {
        let length = match written.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
            Some((name, _)) => {
                pieces.push(Piece::Placeholder(name.to_owned()));
                name.len() + 2
            }
            None => {
                let length = lines::quoted_length(written)
                    .or_else(|| written.find(['"', '{']))
                    .unwrap_or(written.len());
                let text = lines::unquoted(&written[..length]);
                match pieces.last_mut() {
                    Some(Piece::Text(before)) => *before += &text,
                    _ => pieces.push(Piece::Text(text)),
                }
                length
            }
        };
        written = &written[length.max(1)..];
    }
    pieces
}
