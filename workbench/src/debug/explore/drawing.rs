//! The tree as text and as a picture. A run of default steps between two forks that matter is drawn as one.

use std::fmt::{self, Display};

use super::search::Tree;
use super::{Exploration, described};
use crate::picture::{Arrow, Drawing, Figure, NodeBox};

/// A larger tree is drawn only along the paths to its best leaves.
const MOST_DRAWN: usize = 60;
const LONGEST_LABEL: usize = 48;

/// One box, in preorder.
struct Stop {
    vertex: usize,
    parent: Option<usize>,
    level: usize,
    /// The branch that leads here: its step and source, and its words.
    source: String,
    words: String,
    /// How many default steps follow it.
    skipped: usize,
    /// The box of the equal state, if it merges into one.
    twin: Option<usize>,
    result: Option<String>,
}

impl Exploration {
    /// The tree as indented text, with at least the paths to so many of the best leaves.
    pub fn outline(&self, leaves: usize) -> impl Display {
        fmt::from_fn(move |f| {
            let stops = self.stops(leaves);
            for (at, stop) in stops.iter().enumerate() {
                write!(
                    f,
                    "{}",
                    format!("{:1$}#{at} {2}  {3}", "", stop.level * 2, stop.source, stop.words).trim_end()
                )?;
                if stop.skipped > 0 {
                    write!(f, ", and {} more by default", stop.skipped)?;
                }
                stop.twin.map_or(Ok(()), |twin| write!(f, "  = #{twin}"))?;
                stop.result.as_ref().map_or(Ok(()), |result| write!(f, "  → {result}"))?;
                writeln!(f)?;
            }
            Ok(())
        })
    }

    /// The same as Graphviz source.
    pub fn dot(&self, title: &str, leaves: usize) -> impl Display {
        self.drawing(leaves).dot(title)
    }

    /// The same for an SVG picture.
    pub fn figure(&self, title: &str, leaves: usize) -> Figure {
        Figure::of_drawing(title, self.drawing(leaves))
    }

    fn drawing(&self, leaves: usize) -> Drawing {
        let short = |text: &str| match text.char_indices().nth(LONGEST_LABEL) {
            Some((at, _)) => format!("{}…", &text[..at]),
            None => text.to_owned(),
        };
        let stops = self.stops(leaves);
        let mut boxes: Vec<_> = stops
            .iter()
            .map(|stop| NodeBox {
                name: short(&stop.source),
                attributes: short(&stop.words),
                is_scope: stop.twin.is_some(),
            })
            .collect();
        let mut arrows = Vec::new();
        let skipped =
            |stop: &Stop| Some(if stop.skipped > 0 { format!("+{}", stop.skipped) } else { String::new() });
        for (at, stop) in stops.iter().enumerate() {
            arrows.extend(stop.parent.map(|from| Arrow { from, to: at, label: skipped(&stops[from]) }));
            if let Some(twin) = stop.twin {
                boxes[at].attributes = short(&format!("as {}", stops[twin].source));
            }
            if let Some(result) = &stop.result {
                arrows.push(Arrow { from: at, to: boxes.len(), label: skipped(stop) });
                boxes.push(NodeBox { name: short(result), attributes: String::new(), is_scope: false });
            }
        }
        Drawing { boxes, arrows }
    }

    fn stops(&self, leaves: usize) -> Vec<Stop> {
        let Tree(vertices) = &self.tree;
        let is_whole = vertices.len() <= MOST_DRAWN;
        let (mut is_drawn, mut results) = (vec![is_whole; vertices.len()], vec![None; vertices.len()]);
        let default = self.leaves.iter().find(|leaf| leaf.departures.is_empty());
        for leaf in self.leaves.iter().take(leaves).chain(default) {
            results[leaf.vertex] = Some(&leaf.output.text);
            let path = std::iter::successors(Some(leaf.vertex), |&at| vertices[at].parent.map(|link| link.0));
            path.for_each(|at| is_drawn[at] = true);
        }
        let is_own = |parent: usize, &(branch, child): &(usize, usize)| {
            vertices[child].parent == Some((parent, branch))
        };
        let children = |at: usize| {
            let all = vertices[at].children.iter().copied();
            let mut drawn: Vec<_> =
                all.filter(|link| is_whole || is_drawn[link.1] && is_own(at, link)).collect();
            drawn.sort_unstable();
            drawn
        };
        let (mut stops, mut stack) = (Vec::<Stop>::new(), vec![(None::<(usize, usize, usize)>, 0)]);
        while let Some((link, mut vertex)) = stack.pop() {
            let fork = link.and_then(|(_, parent, branch)| Some((vertices[parent].fork.as_ref()?, branch)));
            let (source, words) = fork.map_or(("start".to_owned(), String::new()), |((fork, step), at)| {
                let (branch, rival) =
                    (&fork.branches[at], &fork.branches[usize::from(at == 0).min(fork.branches.len() - 1)]);
                let source = branch.source.as_ref().map(|source| format!(" {source}")).unwrap_or_default();
                (format!("step {step}{source}"), described(fork.matter, branch, rival))
            });
            let parent = link.map(|link| link.0);
            let level = parent.map_or(0, |parent| stops[parent].level + 1);
            let mut stop =
                Stop { vertex, parent, level, source, words, skipped: 0, twin: None, result: None };
            if link.is_some_and(|(_, parent, branch)| !is_own(parent, &(branch, vertex))) {
                stop.twin = Some(vertex);
            } else {
                while let [(0, next)] = children(vertex)[..]
                    && !is_whole
                    && results[vertex].is_none()
                {
                    (vertex, stop.skipped) = (next, stop.skipped + 1);
                }
                let own = vertices[vertex]
                    .result
                    .as_ref()
                    .map(|result| result.as_ref().unwrap_or_else(|error| error));
                stop.result = results[vertex].or(own).map(|text| text.replace('\n', " "));
                let below = children(vertex).into_iter().rev();
                stack.extend(below.map(|(branch, child)| (Some((stops.len(), vertex, branch)), child)));
            }
            stops.push(stop);
        }
        let places: Vec<_> = stops.iter().map(|stop| stop.twin.is_none().then_some(stop.vertex)).collect();
        for stop in &mut stops {
            stop.twin = stop.twin.and_then(|twin| places.iter().position(|&place| place == Some(twin)));
        }
        stops
    }
}
