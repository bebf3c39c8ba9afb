//! N-rules, whose nodes are pieces of raw text.

use unlc_compiler::variant::{Part, Piece, TextVariant, Way};
use unlc_runtime::format::op::Edge;
use unlc_syntax::rules::Affix;

use super::conditions::edge;
use super::{Form, affixes};
use crate::explain::prose::{any, numbered, quoted, regex, when};

pub fn form(heading: &str, TextVariant { nodes, parts }: &TextVariant) -> Form {
    let finds = match &nodes.iter().map(|ways| node(ways)).collect::<Vec<_>>()[..] {
        [only] => format!("**{heading}** {only} in the raw text."),
        pieces => format!("**{heading}** these pieces of raw text in a row\n{}", numbered(pieces)),
    };
    let results = parts.iter().map(|part| result(part, nodes.len())).filter(|words| !words.is_empty());
    let effect = match &results.collect::<Vec<_>>()[..] {
        [] => "**Then** deletes that text.".to_owned(),
        [only] => format!("**Then** replaces that text with {only}."),
        parts => format!("**Then** replaces that text with\n{}", numbered(parts)),
    };
    Form { finds, effect }
}

fn node(ways: &[Way]) -> String {
    let share_exceptions =
        |a: &Way, b: &Way| a.unwanted == b.unwanted && !a.wanted.is_empty() && !b.wanted.is_empty();
    let groups = ways.chunk_by(share_exceptions).map(|ways| {
        let texts = |way: &Way| way.wanted.iter().map(piece).collect::<Vec<_>>().join(" that is also ");
        let (wanted, unwanted) = (any(ways.iter().map(texts)), any(ways[0].unwanted.iter().map(piece)));
        match (wanted.is_empty(), unwanted.is_empty()) {
            (true, true) => "any one character".to_owned(),
            (true, false) => format!("one character that does not begin {unwanted}"),
            (false, true) => wanted,
            (false, false) => format!("{wanted}, but not {unwanted}"),
        }
    });
    groups.collect::<Vec<_>>().join(", or ")
}

fn piece(piece: &Piece) -> String {
    match piece {
        Piece::Literal(text) => quoted(text),
        Piece::Regex(source) => format!("a match of {}", regex(source)),
        Piece::Edge(number) => place(*number).to_owned(),
    }
}

fn place(number: u32) -> &'static str {
    Edge::NAMES.get(number as usize).and_then(|tag| edge(tag)).unwrap_or_default()
}

/// What one right node writes.
fn result(part: &Part, left_nodes: usize) -> String {
    let name =
        |at: &usize| if left_nodes == 1 { "the same text".to_owned() } else { format!("piece {}", at + 1) };
    let mut written = part.sources.iter().map(name).collect::<Vec<_>>().join(" joined to ");
    let mut actions = Vec::new();
    for edit in &part.edits {
        if let Affix::Whole(text) = edit {
            written = if text.is_empty() { String::new() } else { quoted(text) };
            actions.clear();
        } else {
            actions.push(affixes::action(edit));
        }
    }
    if !actions.is_empty() {
        written += &format!(
            "{}, where the rule {}",
            when(written.is_empty(), "an empty text"),
            actions.join(", then ")
        );
    }
    let edges = part.edges.iter().map(|&number| match number {
        Edge::SHEAD | Edge::STAIL => "a sentence break",
        _ => place(number),
    });
    let parts = [written.as_str()].into_iter().filter(|written| !written.is_empty()).chain(edges);
    parts.collect::<Vec<_>>().join(", with ")
}
