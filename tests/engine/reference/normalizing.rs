//! N-rules, on a string in which a line end stands for a sentence break.

use unlc_syntax::At;
use unlc_syntax::rules::{Field, Item, ItemKind, Items, Outcome, Sign, Term, TermKind, Text};

use super::{Rule, Stop, affixes, is_match};

/// A break that took the place of a blank is a different text from one that did not.
const BREAKS: [char; 2] = ['\n', '\r'];

pub fn sentences(rules: &[Rule], line: &str, patience: usize) -> Result<Vec<String>, Stop> {
    let mut text = line.to_owned();
    for _ in 0..patience {
        match rules.iter().filter(|_| !line.is_empty()).find_map(|rule| fire(rule, &text)) {
            Some(next) if next.len() > patience * 4 => break,
            Some(next) => text = next,
            None => {
                let sentences: Vec<String> =
                    text.split(BREAKS).filter(|sentence| !sentence.is_empty()).map(str::to_owned).collect();
                return Ok(if sentences.is_empty() { vec![String::new()] } else { sentences });
            }
        }
    }
    Err(Stop::Impatient)
}

fn nodes(terms: &[At<Term>]) -> Vec<&Items> {
    terms
        .iter()
        .filter_map(|term| if let TermKind::Node(items) = &term.kind { Some(items) } else { None })
        .collect()
}

fn fire(rule: &Rule, text: &str) -> Option<String> {
    let Outcome::Rewrite(right) = &rule.right else { return None };
    let starts = || (0..=text.len()).filter(|&start| text.is_char_boundary(start));
    rule.lefts.iter().flat_map(|left| starts().map(move |start| (nodes(left), start))).find_map(
        |(left, start)| {
            let marks = cut(&left, text, vec![start])?;
            let pieces: Vec<&str> = marks.windows(2).map(|pair| &text[pair[0]..pair[1]]).collect();
            let (before, after) = (&text[..start], &text[marks[left.len()]..]);
            let mut new = String::new();
            for c in replacement(&left, &pieces, &nodes(right)).chars() {
                let is_after_break = format!("\n{before}{new}").ends_with(BREAKS);
                new.extend((!(BREAKS.contains(&c) && is_after_break)).then_some(c));
            }
            if after.is_empty() || after.starts_with(BREAKS) {
                new = new.strip_suffix(BREAKS).unwrap_or(&new).to_owned();
            }
            Some(format!("{before}{new}{after}")).filter(|next| next != text)
        },
    )
}

fn cut(left: &[&Items], text: &str, marks: Vec<usize>) -> Option<Vec<usize>> {
    let (node, at) = (marks.len() - 1, marks[marks.len() - 1]);
    let Some(items) = left.get(node) else { return Some(marks) };
    let edge = [(0, "SHEAD"), (left.len() - 1, "STAIL")]
        .into_iter()
        .find(|end| end.0 == node && left.len() > 1)
        .map(|end| end.1);
    let ways = ways(items);
    let admits = |edge: &&str| {
        ways.iter().any(|way| way.iter().all(|item| item.sign == Some(Sign::Not) && tag(item) != Some(edge)))
    };
    let at_edge = edge.filter(admits).filter(|edge| is_at(edge, text, at)).map(|_| at);
    ways.iter()
        .flat_map(|way| ends(way, text, at))
        .chain(at_edge)
        .find_map(|end| cut(left, text, [&marks[..], &[end]].concat()))
}

fn ways(items: &Items) -> Vec<Vec<&At<Item>>> {
    items.iter().fold(vec![Vec::new()], |all, item| match &item.kind {
        ItemKind::Index { .. } => all,
        ItemKind::Terms(terms) if let TermKind::Choice(choices) = &terms[0].kind => all
            .iter()
            .flat_map(|way| choices.iter().flat_map(ways).map(move |more| [&way[..], &more].concat()))
            .collect(),
        _ => all.iter().map(|way| [&way[..], &[item]].concat()).collect(),
    })
}

fn tag(item: &Item) -> Option<&str> {
    if let ItemKind::Tag(Text::Literal(tag)) = &item.kind { Some(tag) } else { None }
}

fn is_at(edge: &str, text: &str, at: usize) -> bool {
    if edge == "SHEAD" {
        at == 0 || text[..at].ends_with(BREAKS)
    } else {
        at == text.len() || text[at..].starts_with(BREAKS)
    }
}

/// Where one item can end, longest first.
fn item_ends(item: &Item, text: &str, at: usize) -> Vec<usize> {
    let fits = |&end: &usize| match &item.kind {
        _ if !text.is_char_boundary(end) || text[at..end].contains(BREAKS) => false,
        ItemKind::Field(Field::String, Text::Regex(regex)) => end > at && is_match(regex, &text[at..end]),
        ItemKind::Field(Field::String, literal) => text[at..end] == literal.to_string(),
        _ => end == at && is_at(tag(item).unwrap(), text, at),
    };
    (at..=text.len()).rev().filter(fits).collect()
}

fn ends(way: &[&At<Item>], text: &str, at: usize) -> Vec<usize> {
    let (unwanted, wanted): (Vec<&At<Item>>, Vec<&At<Item>>) =
        way.iter().partition(|item| item.sign == Some(Sign::Not));
    let unwanted: Vec<usize> = unwanted
        .iter()
        .filter(|item| tag(item).is_none())
        .flat_map(|item| item_ends(item, text, at))
        .collect();
    match wanted.split_first() {
        Some((first, rest)) => {
            let fits = |end: &usize| {
                !unwanted.contains(end) && rest.iter().all(|item| item_ends(item, text, at).contains(end))
            };
            item_ends(first, text, at).into_iter().filter(fits).collect()
        }
        None => text[at..]
            .chars()
            .next()
            .filter(|c| unwanted.is_empty() && !BREAKS.contains(c))
            .map(|c| at + c.len_utf8())
            .into_iter()
            .collect(),
    }
}

fn replacement(left: &[&Items], pieces: &[&str], right: &[&Items]) -> String {
    let index = |items: &Items| {
        items.iter().find_map(|item| {
            if let ItemKind::Index { name, .. } = &item.kind { Some(name.clone()) } else { None }
        })
    };
    let source = |items: &Items| {
        let name = index(items)?;
        left.iter()
            .position(|other| index(other).as_ref() == Some(&name))
            .or_else(|| name[1..].parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < left.len()))
    };
    let part = |(at, items): (usize, &&Items)| {
        let is_paired = index(items).is_none()
            && left.len() == right.len()
            && !right.iter().any(|other| source(other) == Some(at));
        let from = source(items).or(is_paired.then_some(at));
        let string = items.iter().fold(from.map_or("", |from| pieces[from]).to_owned(), |string, item| {
            match &item.kind {
                ItemKind::Field(_, text) => text.to_string(),
                ItemKind::Affix(affix) => affixes::apply(affix, &string),
                _ => string,
            }
        });
        let is_new = |item: &&At<Item>| {
            from.is_none_or(|from| !left[from].iter().any(|old| old.sign.is_none() && old.kind == item.kind))
        };
        match items.iter().filter(is_new).find_map(|item| tag(item)) {
            Some(_) if !string.is_empty() && string.trim().is_empty() => "\r".to_owned(),
            Some("SHEAD") => format!("\n{string}"),
            Some(_) => format!("{string}\n"),
            None => string,
        }
    };
    right.iter().enumerate().map(part).collect()
}
