//! Matches that split a `TEMP` node.

use unlc_syntax::At;
use unlc_syntax::rules::{Field, Item, ItemKind, TermKind, Text};

use super::{Level, Match, Node, State, Terms, any_item, holds, names_another, sole_node};

/// The matches of a rule as consecutive pieces of one `TEMP` node.
pub fn find_pieces<'r>(state: &State, scopes: &[usize], left: &'r Terms) -> Vec<Match<'r>> {
    let is_string = |kind: &ItemKind| matches!(kind, ItemKind::Field(Field::String, text) if *text != Text::Literal(String::new()));
    let mut template =
        Match { nodes: vec![0; left.len() + 1], sole_node: sole_node(left), ..Match::default() };
    let (mut strings, mut others) = (Vec::new(), Vec::new());
    for (key, term) in (1..).zip(left) {
        let (TermKind::Node(items), None) = (&term.kind, term.sign) else { return Vec::new() };
        let (own, rest): (Vec<_>, Vec<_>) = items
            .iter()
            .partition(|item| !any_item(item, true, &|kind, is_positive| !(is_positive && is_string(kind))));
        let is_unfit = |item: &&At<Item>| {
            names_another(item)
                || any_item(item, true, &|kind, _| {
                    matches!(kind, ItemKind::Field(Field::String, _) | ItemKind::Terms(_))
                })
        };
        if own.len() != 1 || rest.iter().any(is_unfit) {
            return Vec::new();
        }
        for item in items {
            if let ItemKind::Index { name, .. } = &item.kind {
                if template.names.iter().any(|(known, _)| known == name) {
                    return Vec::new();
                }
                template.names.push((name, key));
            }
        }
        strings.extend(own);
        others.extend(rest);
    }
    let must_cover = !others
        .iter()
        .any(|item| item.sign.is_none() && item.kind == ItemKind::Tag(Text::Literal("TEMP".to_owned())));
    template.levels.push(Level {
        nodes: (1..=left.len()).collect(),
        runs: vec![(1..=left.len()).collect()],
        ..Level::default()
    });
    let mut all = Vec::new();
    for (scope, id) in
        scopes.iter().flat_map(|&scope| state.nodes[scope].members().into_iter().map(move |id| (scope, id)))
    {
        let whole = &state.nodes[id];
        if !whole.has("TEMP") || !others.iter().all(|item| holds(state, whole, id, item, &template, false)) {
            continue;
        }
        let text = whole.text(Field::String);
        for (start, _) in text.char_indices().filter(|&(start, _)| start == 0 || !must_cover) {
            let fits = |cut: &Vec<String>| {
                (!must_cover || cut.last().unwrap().is_empty())
                    && cut.iter().filter(|piece| !piece.is_empty()).count() > 1
            };
            if let Some(pieces) =
                cuts(&strings, &text[start..], vec![text[..start].to_owned()]).into_iter().find(fits)
            {
                all.push(Match {
                    nodes: [scope].into_iter().chain(strings.iter().map(|_| id)).collect(),
                    pieces: Some(pieces),
                    has_rests: !must_cover,
                    ..template.clone()
                });
            }
        }
    }
    all
}

fn cuts(tests: &[&At<Item>], text: &str, done: Vec<String>) -> Vec<Vec<String>> {
    let Some((test, rest)) = tests.split_first() else { return vec![[done, vec![text.to_owned()]].concat()] };
    let alternatives: Vec<&At<Item>> = match &test.kind {
        ItemKind::Terms(terms) if let TermKind::Choice(choices) = &terms[0].kind => {
            choices.iter().flatten().collect()
        }
        _ => vec![test],
    };
    let mut all = Vec::new();
    for (item, end) in alternatives.into_iter().flat_map(|item| {
        (1..=text.len()).rev().filter(|&end| text.is_char_boundary(end)).map(move |end| (item, end))
    }) {
        let piece = Node { string: Some(text[..end].to_owned()), ..Node::default() };
        if holds(&State { nodes: Vec::new() }, &piece, 0, item, &Match::default(), false) {
            all.extend(cuts(rest, &text[end..], [&done[..], &[text[..end].to_owned()]].concat()));
        }
    }
    all
}
