//! Small edits for a syntax error. Only those after which the parser finds fewer errors are offered.

use unlc_syntax::{SourceKind, Span, survey};

use super::Fix;
use crate::features::keywords;
use crate::project::File;

const CURLY_QUOTES: [char; 2] = ['“', '”'];
const PAIRS: [(char, char); 5] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('"', '"')];
/// Each try parses the file again, or of a larger one only the line.
const LARGEST_REPARSED: usize = 64 << 10;
const MOST_PLACES: usize = 30;

pub(super) fn mendings(file: &File, error: Span, nesting: usize) -> Vec<Fix> {
    let (source, line) = (file.source(), file.text.line_at(error.start));
    let is_local = file.kind() == SourceKind::Dictionary || source.len() > LARGEST_REPARSED;
    let part = if is_local { line } else { file.whole() };
    let errors = |text: &str| survey::errors(text, file.kind(), nesting).len();
    let before = errors(&source[part.range()]);
    let mends = |fix: &Fix| {
        errors(&[&source[part.start..fix.span.start], &fix.text, &source[fix.span.end..part.end]].concat())
            < before
    };
    let error = Span::new(error.start, error.end.min(line.end));
    let mut fixes: Vec<Fix> = replacements(file, line, error).into_iter().filter(mends).collect();
    let unclosed = PAIRS.into_iter().filter(|&(opener, closer)| {
        let [opened, closed] = [opener, closer].map(|sign| source[line.range()].matches(sign).count());
        // A `>` is also part of UWs and of affixes.
        if opener == closer {
            opened % 2 == 1
        } else {
            opened > closed || opener == '<' && source[error.range()] == *"<"
        }
    });
    for (opener, closer) in unclosed {
        // A closing sign belongs before another sign or a blank, and the first place from the error on is the likeliest.
        let signs = source[line.range()]
            .match_indices(|c| " ,;:|(){}[]<\"".contains(c))
            .map(|(at, _)| line.start + at);
        let (later, earlier): (Vec<_>, Vec<_>) = signs.chain([line.end]).partition(|&at| at >= error.start);
        let places = later.into_iter().take(MOST_PLACES).chain(earlier.into_iter().rev().take(MOST_PLACES));
        let closes_nothing = |&at: &usize| source[..at].ends_with(opener) && closer != opener;
        fixes.extend(
            places
                .filter(|at| !closes_nothing(at))
                .map(|at| insertion(file, &closer.to_string(), at))
                .find(mends),
        );
    }
    fixes.extend(endings(file, line, error).into_iter().filter(mends));
    fixes
}

fn insertion(file: &File, text: &str, at: usize) -> Fix {
    Fix::new(format!("Insert `{text}`"), file, Span::new(at, at), text)
}

fn replacements(file: &File, line: Span, error: Span) -> Vec<Fix> {
    let source = file.source();
    let (written, marked) = (&source[line.range()], &source[error.range()]);
    let change = |old: &str, new: &str| {
        Span::of(old, source).map(|span| Fix::new(format!("Change `{old}` to `{new}`"), file, span, new))
    };
    let mut fixes = Vec::new();
    if written.contains(CURLY_QUOTES) {
        fixes.push(Fix::new("Use straight quotes", file, line, written.replace(CURLY_QUOTES, "\"")));
    }
    if [")", "]", "}"].contains(&marked) {
        fixes.push(Fix::new(format!("Remove this `{marked}`"), file, error, ""));
    }
    let first = written.trim_start();
    let (word, known) = match first.strip_prefix('[').filter(|_| file.kind() == SourceKind::Examples) {
        Some(heading) => (heading, keywords::TASKS.to_vec()),
        None => (first, keywords::leading(file.kind())),
    };
    let word = word.split([' ', '\t', '(']).next().unwrap_or_default();
    let near = known.into_iter().map(|keyword| (strsim::osa_distance(word, keyword), keyword)).min();
    fixes.extend(near.filter(|near| (1..=2).contains(&near.0)).and_then(|near| change(word, near.1)));
    // People bring the comment signs of one language to another.
    if let Some(sign) =
        first.matches("//").chain(first.matches(['#', ';'])).find(|sign| sign.as_ptr() == first.as_ptr())
    {
        fixes.extend([";", "#"].into_iter().filter(|&own| own != sign).filter_map(|own| change(sign, own)));
    }
    let equals = written
        .match_indices('=')
        .find(|&(at, _)| written[..at].trim_end().ends_with(')') && written[at + 1..].contains('('));
    fixes.extend(equals.and_then(|(_, sign)| change(sign, ":=")));
    fixes
}

/// What follows a `;` is a comment, so one that came too early would hide the mistake and lose the text.
fn endings(file: &File, line: Span, error: Span) -> Vec<Fix> {
    let written = &file.source()[line.range()];
    let before = line.start + file.source()[line.start..error.start].trim_end().len();
    let is_entry = file.kind() == SourceKind::Dictionary;
    let code = if is_entry { written } else { written.split(" #").next().unwrap_or(written) };
    let end = if is_entry && file.source()[line.start..before].ends_with('>') {
        before
    } else {
        line.start + code.trim_end().len()
    };
    let ranks = format!("<{},0,0>", file.listed.languages.first().map_or("", String::as_str));
    let semicolon = (end > line.start).then(|| insertion(file, ";", end));
    is_entry.then(|| insertion(file, &ranks, before)).into_iter().chain(semicolon).collect()
}
