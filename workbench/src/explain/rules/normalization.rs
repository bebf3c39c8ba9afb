//! N-rules, whose nodes are pieces of raw text.

use unlc_syntax::At;
use unlc_syntax::rules::{Field, Item, ItemKind, Items, Sign, Term, TermKind, Text};

use super::conditions::edge;
use super::{Form, affixes};
use crate::explain::prose::{any, numbered, quoted, regex, when};

/// `None` means that this is no N-rule.
pub fn form(heading: &str, left: &[At<Term>], right: &[At<Term>]) -> Option<Form> {
    let (left, right) = (nodes(left)?, nodes(right)?);
    let last = left.len().checked_sub(1)?;
    let found = left.iter().enumerate().map(|(at, items)| {
        let ends = [(0, "SHEAD", "start"), (last, "STAIL", "end")];
        let is_refused =
            |tag: &str| unwanted(items).any(|item| item.kind == ItemKind::Tag(Text::Literal(tag.to_owned())));
        let end = ends.into_iter().find(|&(place, tag, _)| last > 0 && place == at && !is_refused(tag));
        piece(items, end.map(|end| end.2))
    });
    let finds = match &found.collect::<Vec<_>>()[..] {
        [only] => format!("**{heading}** {only} in the raw text."),
        pieces => format!("**{heading}** these pieces of raw text in a row\n{}", numbered(pieces)),
    };
    let effect = match &results(&left, &right)[..] {
        [] => "**Then** deletes that text.".to_owned(),
        [only] => format!("**Then** replaces that text with {only}."),
        parts => format!("**Then** replaces that text with\n{}", numbered(parts)),
    };
    Some(Form { finds, effect })
}

fn nodes(terms: &[At<Term>]) -> Option<Vec<&Items>> {
    let nodes = terms.iter().map(|term| match (&term.kind, term.sign) {
        (TermKind::Node(items), None) => Some(items),
        _ => None,
    });
    nodes.collect()
}

fn choice(item: &Item) -> Option<(bool, &[Items])> {
    let ItemKind::Terms(terms) = &item.kind else { return None };
    let [At { value: Term { sign, kind: TermKind::Choice(alternatives) }, .. }] = &terms[..] else {
        return None;
    };
    Some((*sign == Some(Sign::Not), alternatives))
}

fn unwanted(items: &Items) -> impl Iterator<Item = &At<Item>> {
    let choices = items.iter().filter_map(|item| choice(item)).filter(|choice| choice.0);
    items
        .iter()
        .filter(|item| item.sign == Some(Sign::Not))
        .chain(choices.flat_map(|choice| choice.1.iter().flatten()))
}

fn text(item: &Item) -> Option<String> {
    match &item.kind {
        ItemKind::Field(Field::String, Text::Literal(text)) => Some(quoted(text)),
        ItemKind::Field(Field::String, Text::Regex(source)) => Some(format!("a match of {}", regex(source))),
        _ => edge(item).map(str::to_owned),
    }
}

/// `end` is the end of the sentence that a node without a positive test matches too.
fn piece(items: &Items, end: Option<&str>) -> String {
    let wanted =
        items.iter().filter(|item| item.sign != Some(Sign::Not)).filter_map(|item| match choice(item) {
            Some((false, alternatives)) => Some(any(alternatives.iter().map(|items| piece(items, end)))),
            _ => text(item),
        });
    let wanted = wanted.collect::<Vec<_>>().join(" that is also ");
    let unwanted = any(unwanted(items).filter(|item| edge(item).is_none()).filter_map(|item| text(item)));
    let or_end = end.map_or(String::new(), |end| format!(", or the {end} of the sentence"));
    match (wanted.is_empty(), unwanted.is_empty()) {
        (true, true) => format!("any one character{or_end}"),
        (true, false) => format!("one character that does not begin {unwanted}{or_end}"),
        (false, true) => wanted,
        (false, false) => format!("{wanted}, but not {unwanted}"),
    }
}

fn indexes(items: &Items) -> &[String] {
    let names = items.iter().find_map(|item| match &item.kind {
        ItemKind::Index { name, .. } => Some(std::slice::from_ref(name)),
        ItemKind::Merge(names) => Some(names.as_slice()),
        _ => None,
    });
    names.unwrap_or_default()
}

fn results(left: &[&Items], right: &[&Items]) -> Vec<String> {
    let position = |name: &String| {
        let by_number = || name.get(1..)?.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < left.len());
        left.iter().position(|items| indexes(items).contains(name)).or_else(by_number)
    };
    let named: Vec<usize> = right.iter().flat_map(|items| indexes(items)).filter_map(position).collect();
    let results = right.iter().enumerate().map(|(at, items)| {
        let is_paired = indexes(items).is_empty() && left.len() == right.len() && !named.contains(&at);
        let sources: Vec<usize> =
            indexes(items).iter().filter_map(position).chain(is_paired.then_some(at)).collect();
        result(items, &sources, left)
    });
    results.filter(|words| !words.is_empty()).collect()
}

/// What one right node writes, which starts as the text of its `sources`.
fn result(items: &Items, sources: &[usize], left: &[&Items]) -> String {
    let name =
        |at: &usize| if left.len() == 1 { "the same text".to_owned() } else { format!("piece {}", at + 1) };
    let mut written = sources.iter().map(name).collect::<Vec<_>>().join(" joined to ");
    let (mut actions, mut edges) = (Vec::new(), Vec::new());
    for item in items {
        match &item.kind {
            ItemKind::Affix(affix) => actions.push(affixes::action(affix)),
            ItemKind::Field(Field::String, Text::Literal(text)) => {
                let is_erased = text.is_empty() || item.sign == Some(Sign::Minus);
                written = if is_erased { String::new() } else { quoted(text) };
                actions.clear();
            }
            ItemKind::Tag(Text::Literal(tag)) if matches!(item.sign, None | Some(Sign::Plus)) => {
                let mut old = sources.iter().flat_map(|&at| left[at]);
                if !old.any(|old| old.kind == item.kind && old.sign.is_none()) {
                    edges.extend(if tag.starts_with('S') {
                        edge(item).map(|_| "a sentence break")
                    } else {
                        edge(item)
                    });
                }
            }
            _ => {}
        }
    }
    if !actions.is_empty() {
        written += &format!(
            "{}, where the rule {}",
            when(written.is_empty(), "an empty text"),
            actions.join(", then ")
        );
    }
    let parts = [written.as_str()].into_iter().filter(|written| !written.is_empty()).chain(edges);
    parts.collect::<Vec<_>>().join(", with ")
}
