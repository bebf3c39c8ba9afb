//! What editors ask of a file in any language: its comments and its syntax errors.

use crate::{
    SourceKind, Span, SyntaxError, dictionary, examples, lines, markov, morphology, ontology, phrases, rules,
};

/// Each line with its place, without its line end.
pub fn placed_lines(text: &str) -> impl Iterator<Item = (Span, &str)> {
    text.split('\n').filter_map(move |line| Some((Span::of(line, text)?, line)))
}

/// The comments in order, each within one line and without blanks around it.
pub fn comments(text: &str, kind: SourceKind, nesting: usize) -> Vec<Span> {
    let lines_after = |sign: &str| {
        let marked = placed_lines(text).filter(|(_, line)| line.trim_start().starts_with(sign));
        marked.map(|(span, _)| span).collect()
    };
    let mut comments: Vec<Span> = match kind {
        SourceKind::Rules | SourceKind::Normalization | SourceKind::Tagset => in_rules(text, nesting),
        SourceKind::Dictionary => {
            let entries = dictionary::lines(text).filter_map(|line| line.entry.ok());
            let after =
                entries.filter_map(|entry| Span::of(text[entry.span.end..].split('\n').next()?, text));
            after.chain::<Vec<Span>>(lines_after(";")).collect()
        }
        SourceKind::Markov if markov::is_plain(text) => lines_after("#"),
        SourceKind::Markov | SourceKind::FullMarkov | SourceKind::Morphology | SourceKind::Manifest => {
            beside(text, lines::code(text))
        }
        SourceKind::Ontology | SourceKind::Phrases => beside(text, lines::code_before_slashes(text)),
        SourceKind::Examples => lines_after(";"),
        SourceKind::Document => lines_after(";;"),
    };
    comments.iter_mut().for_each(|comment| *comment = lines::trimmed(text, *comment));
    comments.retain(|comment| comment.start < comment.end);
    comments.sort_unstable();
    comments
}

fn in_rules(text: &str, nesting: usize) -> Vec<Span> {
    let mut comments = Vec::new();
    for statement in rules::parse(text, nesting).statements {
        if let rules::StatementKind::Directive(rules::Directive::Step(rules::Step::Order(_))) = statement.kind
        {
            let is_sign = |line: &str, at: usize| at == 0 || line[..at].ends_with(char::is_whitespace);
            for line in text[statement.span.range()].split('\n') {
                let sign = line.match_indices('#').find(|&(at, _)| is_sign(line, at));
                comments.extend(sign.and_then(|(at, _)| Span::of(&line[at..], text)));
            }
        }
        comments.push(statement.comment);
    }
    comments
}

/// What each line has after its code.
fn beside(text: &str, code: impl Iterator<Item = Span>) -> Vec<Span> {
    let mut code = code.peekable();
    let rest = |(line, _): (Span, &str)| {
        Span::new(code.next_if(|code| code.start < line.end).map_or(line.start, |code| code.end), line.end)
    };
    placed_lines(text).map(rest).collect()
}

/// The syntax errors, and a dictionary's slips. Other crates read documents and `unl.toml`.
pub fn errors(text: &str, kind: SourceKind, nesting: usize) -> Vec<SyntaxError> {
    match kind {
        SourceKind::Rules | SourceKind::Normalization | SourceKind::Tagset => {
            rules::parse(text, nesting).errors
        }
        SourceKind::Dictionary => {
            dictionary::lines(text).flat_map(|line| line.slips.into_iter().chain(line.entry.err())).collect()
        }
        SourceKind::Morphology => morphology::parse(text).errors,
        SourceKind::Markov | SourceKind::FullMarkov => markov::parse_as(text, kind).errors,
        SourceKind::Ontology => ontology::parse(text).errors,
        SourceKind::Phrases => phrases::parse(text).errors,
        SourceKind::Examples => examples::parse(text).errors,
        SourceKind::Document | SourceKind::Manifest => Vec::new(),
    }
}
