//! Reads the lines of one graph, in table form or list form.

use std::borrow::Cow;

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::node_text::{self, NodeText, is_id};
use super::{DocumentError, Graph, NULL_UW, Node, Relation, Scope};

#[derive(Clone, Copy, PartialEq)]
enum Block<'a> {
    None,
    /// `[W]`, or `[W:01]` for the list of a scope.
    Words(&'a str),
    /// `[R]`
    Links,
}

/// A statement, before it is known which ids are scopes.
enum Statement<'a> {
    /// A node in a list, or only the tag that opens the list.
    Word(Option<NodeText<'a>>),
    Relation(&'a str, SmallVec<[NodeText<'a>; 2]>),
    /// List form: the source's id, the label and the target's id.
    Link(&'a str, &'a str, &'a str),
}

pub(super) fn parse<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Graph, DocumentError> {
    let mut statements = Vec::new();
    let mut block = Block::None;
    for (line, text) in lines {
        let mut rest = text.trim();
        while !rest.is_empty() && !rest.starts_with(";;") {
            let ((scope, found), after) =
                statement(rest, &mut block).map_err(|message| DocumentError::new(line, message))?;
            statements.push((line, scope, found));
            rest = after.trim_start();
        }
    }
    let mut builder = Builder::default();
    statements.iter().for_each(|(_, scope, _)| _ = builder.scope(scope));
    for (line, scope, statement) in statements {
        builder.add(scope, statement).map_err(|message| DocumentError::new(line, message))?;
    }
    Ok(builder.finish())
}

/// A name in the text of a graph, as a slice of that text.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Mention<'a> {
    Relation(&'a str),
    Uw(&'a str),
    Attribute(&'a str),
}

/// The names in the lines of one graph, for editors. A line counts as far as it can be read.
#[doc(hidden)]
pub fn mentions<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<Mention<'a>> {
    let (mut mentions, mut block) = (Vec::new(), Block::None);
    for line in lines {
        let mut rest = line.trim();
        while !rest.is_empty()
            && !rest.starts_with(";;")
            && let Ok(((_, found), after)) = statement(rest, &mut block)
        {
            let (label, nodes) = match &found {
                Statement::Word(node) => (None, node.as_slice()),
                Statement::Relation(label, nodes) => (Some(*label), &nodes[..]),
                Statement::Link(_, label, _) => (Some(*label), &[][..]),
            };
            mentions.extend(label.map(Mention::Relation));
            for node in nodes {
                if let (Cow::Borrowed(uw), false) = (&node.uw, node.is_quoted || node.uw == NULL_UW) {
                    mentions.push(Mention::Uw(uw));
                }
                mentions.extend(node.attributes.iter().copied().map(Mention::Attribute));
            }
            rest = after.trim_start();
        }
    }
    mentions
}

type Read<'a> = Result<((&'a str, Statement<'a>), &'a str), String>;

/// Reads what starts `text`, and returns it with its scope and the text after it.
fn statement<'a>(text: &'a str, block: &mut Block<'a>) -> Read<'a> {
    if let Some((tag, rest)) = text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        let (name, scope) = tag.split_once(':').unwrap_or((tag, ""));
        let next = match name {
            "W" => Some(Block::Words(scope)),
            "R" => Some(Block::Links),
            "/W" | "/R" => Some(Block::None),
            _ => None,
        };
        if let Some(next) = next {
            *block = next;
            return Ok(((scope, Statement::Word(None)), rest));
        }
    }
    match *block {
        Block::Words(scope) => {
            let length = node_text::length(text, &["[/W]", ""]).ok_or_else(|| unclosed(text))?;
            Ok(((scope, Statement::Word(Some(NodeText::parse(&text[..length])))), &text[length..]))
        }
        Block::Links => {
            let (word, rest) = text.split_at(text.find([' ', '\t', '[']).unwrap_or(text.len()));
            Ok((
                link(word)
                    .ok_or_else(|| format!("expected a relation such as `01agt02`, but found `{word}`"))?,
                rest,
            ))
        }
        Block::None => relation(text),
    }
}

fn excerpt(text: &str) -> String {
    text.chars().take(60).collect()
}

fn unclosed(text: &str) -> String {
    format!("`{}` has an unclosed bracket or quote", excerpt(text))
}

fn link(text: &str) -> Option<(&str, Statement<'_>)> {
    let (source, rest) = text.split_at_checked(2)?;
    let (middle, target) = rest.split_at_checked(rest.len().checked_sub(2)?)?;
    let (label, scope) = middle.split_once(':').unwrap_or((middle, ""));
    (is_id(source) && is_id(target) && !label.is_empty())
        .then_some((scope, Statement::Link(source, label, target)))
}

fn relation(text: &str) -> Read<'_> {
    let malformed =
        || format!("expected a relation such as `agt(a, b)`, or `[W]`, but found `{}`", excerpt(text));
    let (head, mut rest) = text.split_once('(').ok_or_else(malformed)?;
    let (label, scope) =
        head.split_once(':').map_or((head.trim(), ""), |(label, scope)| (label.trim(), scope.trim()));
    if label.is_empty()
        || label.contains(|c: char| c.is_whitespace() || "[]{}\"),".contains(c))
        || !(scope.is_empty() || is_id(scope))
    {
        return Err(malformed());
    }
    let mut arguments = SmallVec::new();
    loop {
        let length = node_text::length(rest, &[",", ")"]).ok_or_else(|| unclosed(text))?;
        arguments.push(NodeText::parse(&rest[..length]));
        let is_last = rest[length..].starts_with(')');
        rest = &rest[length + 1..];
        if is_last {
            return Ok(((scope, Statement::Relation(label, arguments)), rest));
        }
    }
}

#[derive(Default)]
struct Builder<'a> {
    graph: Graph,
    scopes: FxHashMap<&'a str, usize>,
    /// Nodes by whether they are quoted, their UW and their id.
    nodes: FxHashMap<(bool, CompactString, CompactString), usize>,
    hyper_nodes: FxHashMap<usize, usize>,
    /// For the list form.
    by_id: FxHashMap<&'a str, usize>,
}

impl<'a> Builder<'a> {
    fn scope(&mut self, id: &'a str) -> usize {
        if matches!(id, "" | "00") {
            return 0;
        }
        *self.scopes.entry(id).or_insert_with(|| {
            self.graph.scopes.push(Scope { id: id.into(), ..Scope::default() });
            self.graph.scopes.len() - 1
        })
    }

    fn hyper_node(&mut self, scope: usize) -> usize {
        *self.hyper_nodes.entry(scope).or_insert_with(|| {
            self.graph.nodes.push(Node { scope: Some(scope), ..Node::default() });
            self.graph.nodes.len() - 1
        })
    }

    fn node(&mut self, text: &NodeText<'a>) -> usize {
        // `:01` names a scope only if there is one. Some exports drop the null UW and leave its id.
        let reference = if text.uw.is_empty() { Some(text.id) } else { text.uw.strip_prefix(':') };
        let at = match reference.filter(|_| !text.is_quoted).and_then(|id| self.scopes.get(id)) {
            Some(&scope) => self.hyper_node(scope),
            None => self.plain_node(text),
        };
        text.attributes.iter().for_each(|attribute| self.graph.nodes[at].add_attributes(attribute));
        self.by_id.insert(text.id, at);
        at
    }

    fn plain_node(&mut self, text: &NodeText<'a>) -> usize {
        let uw = if text.uw.is_empty() { NULL_UW } else { &text.uw };
        let is_quoted = text.is_quoted && !text.uw.is_empty();
        // Null UWs without ids differ only in their attributes: `00.@1` is not `00.@3`.
        let id = if uw == NULL_UW && text.id.is_empty() {
            text.attributes.concat().into()
        } else {
            text.id.into()
        };
        *self.nodes.entry((is_quoted, uw.into(), id)).or_insert_with(|| {
            let node =
                if is_quoted { Node::temporary(uw) } else { Node { uw: uw.into(), ..Node::default() } };
            self.graph.nodes.push(Node { id: text.id.into(), ..node });
            self.graph.nodes.len() - 1
        })
    }

    fn linked(&mut self, id: &str) -> Result<usize, String> {
        match (self.by_id.get(id), self.scopes.get(id)) {
            (Some(&node), _) => Ok(node),
            (None, Some(&scope)) => Ok(self.hyper_node(scope)),
            (None, None) => Err(format!("no node in `[W]` has the id `{id}`")),
        }
    }

    fn add(&mut self, scope: &'a str, statement: Statement<'a>) -> Result<(), String> {
        let scope = self.scope(scope);
        let (label, arguments) = match statement {
            Statement::Word(text) => {
                let node = text.map(|text| self.node(&text));
                self.graph.scopes[scope].list.extend(node);
                return Ok(());
            }
            Statement::Relation(label, nodes) => (label, nodes.iter().map(|node| self.node(node)).collect()),
            Statement::Link(source, label, target) => {
                let arguments = [self.linked(source)?, self.linked(target)?];
                // The list form declares every node in `[W]`, whichever scope holds it.
                self.graph.scopes[0].list.retain(|node| !arguments.contains(node));
                (label, arguments.into())
            }
        };
        self.graph.scopes[scope].relations.push(Relation { label: label.into(), arguments });
        Ok(())
    }

    fn finish(mut self) -> Graph {
        // A scope that nothing refers to stands by itself, so that its relations are not lost.
        for scope in 1..self.graph.scopes.len() {
            if !self.hyper_nodes.contains_key(&scope) {
                let node = self.hyper_node(scope);
                self.graph.scopes[0].list.push(node);
            }
        }
        let mut listed_in = vec![usize::MAX; self.graph.nodes.len()];
        for (at, scope) in self.graph.scopes.iter_mut().enumerate() {
            scope.unlist_arguments();
            scope.list.retain(|&node| std::mem::replace(&mut listed_in[node], at) != at);
        }
        self.graph
    }
}

impl Graph {
    /// A scope that lies inside itself, if there is one.
    pub(super) fn circular_scope(&self) -> Option<&Scope> {
        let inner = |scope: usize| self.scopes[scope].members().filter_map(|node| self.nodes[node].scope);
        let mut holders = vec![0_usize; self.scopes.len()];
        (0..self.scopes.len()).flat_map(inner).for_each(|scope| holders[scope] += 1);
        let mut free: Vec<usize> = (0..self.scopes.len()).filter(|&scope| holders[scope] == 0).collect();
        while let Some(outer) = free.pop() {
            for scope in inner(outer) {
                holders[scope] -= 1;
                free.extend((holders[scope] == 0).then_some(scope));
            }
        }
        holders.iter().position(|&count| count > 0).map(|scope| &self.scopes[scope])
    }
}
