//! Nodes, lists and relations as plain values.

use unlc_runtime::unl::Graph;
use unlc_syntax::rules::{Field, RuleSet};

use super::Stop;

pub const ROOT: usize = 0;
pub const EDGES: [&str; 4] = ["SHEAD", "STAIL", "CHEAD", "CTAIL"];

pub fn is_edge(node: usize) -> bool {
    (1..=4).contains(&node)
}

#[derive(Clone, Debug, PartialEq)]
pub enum Feature {
    Tag(String),
    Pair(String, String),
    Set(RuleSet),
}

impl Feature {
    pub fn name(&self) -> &str {
        match self {
            Self::Tag(name) | Self::Pair(name, _) => name,
            Self::Set(set) => &set.name,
        }
    }

    pub fn value(&self) -> Option<&str> {
        if let Self::Pair(_, value) = self { Some(value) } else { None }
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.name() == name || self.value() == Some(name)
    }
}

pub type Relation = (String, Vec<usize>);

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub string: Option<String>,
    pub headword: String,
    pub uw: String,
    pub features: Vec<Feature>,
    /// With its edge markers in a hyper-node, and empty in any other.
    pub list: Vec<usize>,
    pub relations: Vec<Relation>,
}

impl Node {
    pub fn text(&self, field: Field) -> &str {
        match field {
            Field::String => self.string.as_deref().unwrap_or_default(),
            Field::Headword => &self.headword,
            Field::Uw => &self.uw,
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.features.iter().any(|feature| feature.mentions(name))
    }

    pub fn values(&self, name: &str) -> Vec<String> {
        self.features
            .iter()
            .filter(|feature| feature.name() == name)
            .filter_map(Feature::value)
            .map(str::to_owned)
            .collect()
    }

    pub fn make_hyper(&mut self) {
        if self.list.is_empty() {
            self.list = vec![3, 4];
            if !self.has("SCOPE") {
                self.features.push(Feature::Tag("SCOPE".to_owned()));
            }
        }
    }

    /// The list, then the nodes that are only arguments.
    pub fn members(&self) -> Vec<usize> {
        let mut members = self.list.clone();
        for &argument in self.relations.iter().flat_map(|relation| &relation.1) {
            if !members.contains(&argument) {
                members.push(argument);
            }
        }
        members
    }
}

#[derive(Clone, Debug)]
pub struct State {
    pub nodes: Vec<Node>,
}

impl State {
    pub fn with_list(words: Vec<Node>) -> Self {
        let root =
            Node { list: [1].into_iter().chain(5..5 + words.len()).chain([2]).collect(), ..Node::default() };
        let edges =
            EDGES.map(|edge| Node { features: vec![Feature::Tag(edge.to_owned())], ..Node::default() });
        Self { nodes: [root].into_iter().chain(edges).chain(words).collect() }
    }

    pub fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn size(&self) -> usize {
        self.nodes
            .iter()
            .map(|node| {
                1 + node.features.len() / 8 + node.text(Field::String).len() / 64 + node.uw.len() / 64
            })
            .sum()
    }

    /// The top level, then each hyper-node before those inside it.
    pub fn scopes(&self) -> Result<Vec<usize>, Stop> {
        self.scopes_from(ROOT, &[], Vec::new())
    }

    pub fn scopes_from(
        &self,
        scope: usize,
        outer: &[usize],
        mut found: Vec<usize>,
    ) -> Result<Vec<usize>, Stop> {
        if outer.contains(&scope) {
            return Err(Stop::ScopeInsideItself);
        }
        if self.nodes[scope].list.is_empty() || found.contains(&scope) {
            return Ok(found);
        }
        found.push(scope);
        let outer = [outer, &[scope]].concat();
        self.nodes[scope]
            .members()
            .into_iter()
            .try_fold(found, |found, member| self.scopes_from(member, &outer, found))
    }

    pub fn text(&self, node: usize) -> String {
        let node = &self.nodes[node];
        node.string.clone().unwrap_or_else(|| node.list.iter().map(|&inner| self.text(inner)).collect())
    }

    /// The live graph as text that does not depend on node identities. It is what `describe_graph`
    /// gives for the same graph, unless `is_exact` adds what the product does not export.
    pub fn describe(&self, is_exact: bool) -> Result<Vec<String>, Stop> {
        let scopes = self.scopes()?;
        let mut live = Vec::new();
        for member in scopes.iter().flat_map(|&scope| self.nodes[scope].members()) {
            if !is_edge(member) && !live.contains(&member) {
                live.push(member);
            }
        }
        let numbers = |nodes: &[usize]| {
            nodes.iter().filter_map(|node| live.iter().position(|other| other == node)).collect::<Vec<_>>()
        };
        let mut lines = Vec::new();
        for node in live.iter().map(|&node| &self.nodes[node]) {
            let mut features: Vec<String> = Vec::new();
            for feature in &node.features {
                match feature {
                    Feature::Set(set) if is_exact => features.push(set.to_string()),
                    Feature::Pair(name, value) if is_exact || name != "att" || !value.starts_with('@') => {
                        features.push(format!("{name}={value}"))
                    }
                    _ if is_exact || !feature.value().unwrap_or(feature.name()).starts_with('@') => {
                        features.push(feature.name().to_owned())
                    }
                    _ => {
                        let attributes =
                            feature.value().unwrap_or(feature.name()).split('.').map(str::to_owned);
                        features.extend(
                            attributes.filter(|attribute| !features.contains(attribute)).collect::<Vec<_>>(),
                        );
                    }
                }
            }
            features.extend((is_exact && node.string.is_none()).then(|| "unset".to_owned()));
            lines.push(node_line([node.text(Field::String), &node.headword, &node.uw], features));
        }
        for &scope in &scopes {
            lines.push(format!("scope of {:?}: {:?}", numbers(&[scope]), numbers(&self.nodes[scope].list)));
            lines.extend(
                self.nodes[scope]
                    .relations
                    .iter()
                    .map(|(label, arguments)| format!("{label}{:?}", numbers(arguments))),
            );
        }
        Ok(lines)
    }

    pub fn describe_graph(graph: &Graph) -> Vec<String> {
        let features = |node: &unlc_runtime::unl::Node| {
            node.features().chain(node.attributes()).map(str::to_owned).collect()
        };
        let mut lines: Vec<String> = graph
            .nodes()
            .iter()
            .map(|node| node_line([node.string(), node.headword(), node.uw()], features(node)))
            .collect();
        for (at, scope) in graph.scopes().iter().enumerate() {
            let owner: Vec<usize> =
                graph.nodes().iter().position(|node| node.scope() == Some(at)).into_iter().collect();
            lines.push(format!("scope of {owner:?}: {:?}", scope.list()));
            lines.extend(
                scope
                    .relations()
                    .iter()
                    .map(|relation| format!("{}{:?}", relation.label(), relation.arguments())),
            );
        }
        lines
    }
}

fn node_line([string, headword, uw]: [&str; 3], mut features: Vec<String>) -> String {
    features.sort();
    format!("{string:?} [{headword}] [[{uw}]] {}", features.join(","))
}
