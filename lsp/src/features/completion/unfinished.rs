//! Reads the text before the cursor, which no parser accepts yet.

use unlc_syntax::lines;

/// The text before the name that is being typed, and that name with its `@` or `%`.
pub fn split(before: &str) -> (&str, &str) {
    let is_sign = |c: char| c.is_whitespace() || "(){}[]<>|,;:=\"^!?&%@+*~/".contains(c);
    let rest = before.trim_end_matches(|c| !is_sign(c));
    let rest = rest.strip_suffix(['@', '%']).unwrap_or(rest);
    let typed = before[rest.len()..].trim_start_matches('-');
    before.split_at(before.len() - typed.len())
}

/// What follows the last `opener`, unless that has been closed.
pub fn inside<'a>(before: &'a str, opener: &str, closer: &str) -> Option<&'a str> {
    before.rsplit_once(opener).map(|(_, after)| after).filter(|after| !after.contains(closer))
}

/// The characters outside quotes, and whether the text ends inside some.
pub fn unquoted(before: &str) -> (String, bool) {
    let (mut outside, mut rest) = (String::new(), before);
    while let Some(at) = rest.find('"') {
        outside.push_str(&rest[..at]);
        let Some(length) = lines::quoted_length(&rest[at..]) else { return (outside, true) };
        rest = &rest[at + length..];
    }
    (outside + rest, false)
}

pub fn is_quoted(before: &str) -> bool {
    unquoted(before).1
}

pub fn depth(before: &str) -> usize {
    unquoted(before)
        .0
        .chars()
        .fold(0, |depth: usize, c| (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')')))
}

/// The UW that is being typed at the end of a list. It may have brackets and commas of its own.
pub fn last_uw(list: &str) -> &str {
    let mut depth = 0_usize;
    let starts = list.char_indices().filter(|&(_, c)| {
        depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        depth == 0 && c == ','
    });
    starts.last().map_or(list, |(at, _)| &list[at + 1..]).trim_start()
}

/// What follows an argument's number, as in `1.object`.
pub fn after_number(typed: &str) -> Option<&str> {
    typed.split_once('.').filter(|(number, _)| number.parse::<u8>().is_ok()).map(|halves| halves.1)
}

pub fn last_heading(above: &str) -> &str {
    above.lines().filter_map(|line| line.trim_start().strip_prefix('[')).next_back().unwrap_or_default()
}
