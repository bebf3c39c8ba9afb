//! The left side of a learnt rule, and enough of a matcher to rule most of them out without compiling.

use std::fmt::{self, Display, Formatter};

use unlc_runtime::probe::{Node, NodeId, State, TOP};
use unlc_syntax::lines::{quoted, unquoted};

use crate::debug::layout::{self, HEADWORD, STRING, UW};

#[derive(Clone, Debug)]
pub struct Pattern {
    /// The conditions on each node.
    nodes: Vec<Vec<String>>,
    /// Labels, and places in `nodes`. Without any, the nodes are a row.
    relations: Vec<(String, Vec<usize>)>,
}

/// Whether a feature can stand in a rule as it is.
pub fn is_writable(feature: &str) -> bool {
    layout::names(feature).all(|name| {
        !name.is_empty()
            && name.trim() == name
            && !name.starts_with(['-', '/', '<', '#'])
            && !name.contains(|own| "(){}[]|,;:=\"^!?&%+".contains(own))
    })
}

/// The condition that a node has this string. Between slashes, it would be read as a regex.
pub fn string_test(text: &str) -> String {
    let is_like_regex = text.len() > 2 && text.starts_with('/') && text.ends_with('/');
    let regex = || format!("\"/{}/\"", regex_syntax::escape(text).replace('"', r"\x22"));
    if is_like_regex { regex() } else { quoted(text) }
}

/// All that a rule can ask of a node, the most general first.
pub fn conditions(node: &Node) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    let fits =
        |text: &&String| !text.is_empty() && !text.contains(['[', ']']) && !text.starts_with(['%', '/']);
    let texts = [
        Some(&node.texts[HEADWORD]).filter(fits).map(|own| format!("[{own}]")),
        Some(&node.texts[UW]).filter(fits).map(|own| format!("[[{own}]]")),
    ];
    let string = Some(&node.texts[STRING])
        .filter(|own| !own.is_empty() && !own.starts_with('/'))
        .map(|own| quoted(own));
    for condition in node
        .features
        .iter()
        .filter(|own| is_writable(own))
        .cloned()
        .chain(texts.into_iter().flatten())
        .chain(string)
    {
        all.extend((!all.contains(&condition)).then_some(condition));
    }
    all
}

pub fn holds(node: &Node, condition: &str) -> bool {
    let between =
        |open: &str, close: &str| condition.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
    match (between("[[", "]]"), between("[", "]")) {
        (Some(uw), _) => node.texts[UW] == uw,
        (_, Some(headword)) => node.texts[HEADWORD] == headword,
        _ if condition.starts_with('"') => node.texts[STRING] == unquoted(condition),
        _ => layout::has(node, condition),
    }
}

/// Whether two states differ at most in the numbers of their nodes.
pub fn are_alike(a: &State, b: &State) -> bool {
    fn outline(state: &State) -> Vec<String> {
        let name = |id: &NodeId| state.node(*id).map_or("", layout::label);
        let mut nodes: Vec<String> = state
            .0
            .iter()
            .map(|node| {
                let (mut features, list): (Vec<_>, Vec<_>) =
                    (node.features.iter().collect(), node.list.iter().map(name).collect());
                features.sort_unstable();
                let relations: Vec<_> = node
                    .relations
                    .iter()
                    .map(|own| (&own.label, own.arguments.iter().map(name).collect::<Vec<_>>()))
                    .collect();
                format!("{:?}", (&node.texts, features, list, relations))
            })
            .collect();
        nodes.sort_unstable();
        nodes
    }
    a.0.len() == b.0.len() && outline(a) == outline(b)
}

impl Pattern {
    /// The relations that join the nodes or, failing that, the stretch of a list that holds them all.
    pub fn of(state: &State, marked: &[(NodeId, Vec<String>)]) -> Option<Self> {
        let place = |id: &NodeId| marked.iter().position(|own| own.0 == *id);
        let relations = state.relations().filter_map(|own| {
            Some((own.label.clone(), own.arguments.iter().map(place).collect::<Option<Vec<_>>>()?))
        });
        let relations: Vec<_> = relations.filter(|own| own.1.len() > 1).collect();
        let joins_all = (0..marked.len()).all(|at| relations.iter().any(|own| own.1.contains(&at)));
        if marked.len() == 1 || marked.len() > 1 && joins_all {
            return Some(Self { nodes: marked.iter().map(|own| own.1.clone()).collect(), relations });
        }
        let list = &state.0.iter().find(|scope| marked.iter().all(|own| scope.list.contains(&own.0)))?.list;
        let row = &list[list.iter().position(|id| place(id).is_some())?
            ..=list.iter().rposition(|id| place(id).is_some())?];
        let between = |id: &NodeId| {
            state.node(*id).filter(|node| layout::is_blank(node)).map(|node| quoted(&node.texts[STRING]))
        };
        let nodes = row
            .iter()
            .map(|id| place(id).map_or_else(|| Vec::from_iter(between(id)), |at| marked[at].1.clone()));
        Some(Self { nodes: nodes.collect(), relations: Vec::new() })
    }

    pub fn is_relation(&self) -> bool {
        !self.relations.is_empty()
    }

    /// The nodes of each match. Of several relations, only the first is looked at.
    pub fn matches(&self, state: &State) -> Vec<Vec<NodeId>> {
        let meets = |id: &NodeId, at: usize| {
            state.node(*id).is_some_and(|node| self.nodes[at].iter().all(|own| holds(node, own)))
        };
        match (self.relations.first(), self.nodes.len()) {
            (Some((label, places)), _) => {
                let alike = state
                    .relations()
                    .filter(|own| own.label == *label && own.arguments.len() == places.len());
                alike
                    .filter(|own| own.arguments.iter().zip(places).all(|(id, &at)| meets(id, at)))
                    .map(|own| own.arguments.clone())
                    .collect()
            }
            (None, 1) => state
                .0
                .iter()
                .filter(|node| node.id != TOP && meets(&node.id, 0))
                .map(|node| vec![node.id])
                .collect(),
            (None, length) => {
                let rows = state.0.iter().flat_map(|scope| scope.list.windows(length));
                rows.filter(|row| row.iter().zip(0..).all(|(id, at)| meets(id, at)))
                    .map(<[_]>::to_vec)
                    .collect()
            }
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.relations.is_empty() {
            return self.nodes.iter().try_for_each(|conditions| write!(f, "({})", conditions.join(",")));
        }
        let mut is_written = vec![false; self.nodes.len()];
        for (label, places) in &self.relations {
            let argument = |&at: &usize| {
                let is_shared =
                    self.relations.iter().flat_map(|own| &own.1).filter(|&&own| own == at).count() > 1;
                let conditions =
                    if std::mem::replace(&mut is_written[at], true) { &[][..] } else { &self.nodes[at] };
                is_shared
                    .then(|| format!("%n{}", at + 1))
                    .into_iter()
                    .chain(conditions.iter().cloned())
                    .collect::<Vec<_>>()
                    .join(",")
            };
            write!(f, "{label}({})", places.iter().map(argument).collect::<Vec<_>>().join(";"))?;
        }
        Ok(())
    }
}
