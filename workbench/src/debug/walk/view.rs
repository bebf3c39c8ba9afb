//! What there is to see and to choose at a walk's place.

use std::fmt::{self, Display};

use unlc_runtime::probe::{self, Fork, Matter, Node, NodeId, Note, Offer, State, StepKind, TOP};
use unlc_runtime::trace::Event;

use super::{Choice, Token, Walk};
use crate::Quoted;
use crate::debug::error::numbered;
use crate::debug::explore::described;
use crate::debug::{Error, layout};
use crate::trace::described as described_change;

fn reading(Node { texts: [_, headword, uw], features, .. }: &Node) -> String {
    format!("[{headword}] [[{uw}]] ({})", features.join(","))
}

fn choices(fork: Option<&Fork>) -> Vec<Choice> {
    let Some(Fork { matter, branches, taken, .. }) = fork else { return Vec::new() };
    let choice = |(at, branch)| Choice {
        text: described(*matter, branch, &branches[usize::from(at == 0).min(branches.len() - 1)]),
        source: branch.source.clone(),
        is_taken: at == *taken,
    };
    branches.iter().enumerate().map(choice).collect()
}

/// Each scope on a line: its list, and its relations.
fn outline(state: &State) -> impl Iterator<Item = String> {
    let name = |id: &NodeId| format!("{}#{id}", Quoted(state.node(*id).map_or("", layout::label)));
    state.0.iter().filter(|scope| !(scope.list.is_empty() && scope.relations.is_empty())).map(move |scope| {
        let relations = scope.relations.iter().map(|own| {
            format!("{}({})", own.label, own.arguments.iter().map(name).collect::<Vec<_>>().join("; "))
        });
        let inside = (scope.id != TOP).then(|| format!("in #{}:", scope.id));
        inside.into_iter().chain(scope.list.iter().map(name)).chain(relations).collect::<Vec<_>>().join(" ")
    })
}

impl Walk {
    /// The step that was taken last, and what it changed.
    pub fn step(&self) -> impl Display {
        fmt::from_fn(|f| {
            let (pass, step) = (self.pass(), &self.pass().steps[self.place().1]);
            write!(f, "step {} of {}: ", self.position, self.last())?;
            match (&step.rule, step.kind) {
                (Some(rule), _) => writeln!(f, "{rule}  {}", rule.excerpt()),
                (None, StepKind::Load) if pass.is_analysis => {
                    writeln!(f, "the words of {}", Quoted(&pass.sentence))
                }
                (None, StepKind::Load) => writeln!(f, "the words of the graph, in {}", pass.language),
                (None, _) => writeln!(f, "inflection"),
            }?;
            step.events.iter().try_for_each(|event| match event {
                Event::Rewrite { changes, .. } => {
                    changes.iter().try_for_each(|change| writeln!(f, "  {}", described_change(change)))
                }
                Event::Inflect { node, form, .. } => {
                    writeln!(f, "  {} → {form}", Quoted(&node.text), form = Quoted(&form))
                }
                _ => Ok(()),
            })
        })
    }

    /// The lists and relations as that step left them and, if `with_nodes`, every node.
    pub fn state(&self, with_nodes: bool) -> Vec<String> {
        let state = &self.pass().steps[self.place().1].state;
        let nodes = state.0.iter().filter(|node| with_nodes && node.id != TOP);
        outline(state)
            .chain(nodes.map(|node| {
                format!("#{} {} {}", node.id, Quoted(&node.texts[layout::STRING]), reading(node))
            }))
            .collect()
    }

    /// Whether that step chose the words.
    pub fn is_at_words(&self) -> bool {
        self.place().1 == 0
    }

    /// Every firing that could be the next step. The default is first.
    pub fn rules(&self) -> Vec<Choice> {
        choices(self.next_fork())
    }

    /// The parses that give different dependencies, if there are several. The default is first.
    pub fn trees(&self) -> Vec<Choice> {
        choices(self.word_forks(Matter::Tree).next())
    }

    /// The words of the sentence or the graph that the walk is in. Blanks are left out.
    pub fn tokens(&self) -> Vec<Token> {
        let pass = self.pass();
        let of_sentence = self.solid_tokens().into_iter().map(|token| Token {
            text: self.typed(token),
            reading: token.offer.map_or("unknown".to_owned(), |at| reading(&pass.offers[at].node)),
            entries: self.offers(token).count(),
        });
        let of_graph = self.sense_forks().into_iter().map(|(node, fork)| Token {
            text: layout::label(node).to_owned(),
            reading: reading(node),
            entries: fork.map_or(1, |fork| fork.branches.len()),
        });
        of_sentence.chain(of_graph).collect()
    }

    /// The entries that one of them, counted from 1, could have: the most frequent first, or the default.
    pub fn entries(&self, token: usize) -> Result<Vec<Choice>, Error> {
        if self.pass().is_analysis {
            let token = *numbered(&self.solid_tokens(), token, "word")?;
            let choice = |(at, offer): (usize, &Offer)| Choice {
                text: reading(&offer.node),
                source: offer.entry.clone(),
                is_taken: token.offer == Some(at),
            };
            return Ok(self.offers(token).map(choice).collect());
        }
        let (node, fork) = *numbered(&self.sense_forks(), token, "word")?;
        let source = self.pass().steps[0].notes.iter().find_map(|note| match note {
            Note::Entry { node: id, entry } if *id == Some(node.id) => Some(entry.clone()),
            _ => None,
        });
        Ok(fork.map_or_else(
            || vec![Choice { text: reading(node), source, is_taken: true }],
            |fork| choices(Some(fork)),
        ))
    }

    fn typed(&self, token: &probe::Token) -> String {
        self.pass().sentence.chars().take(token.characters.end).skip(token.characters.start).collect()
    }

    fn offers(&self, token: &probe::Token) -> impl Iterator<Item = (usize, &Offer)> {
        self.pass().offers.iter().enumerate().filter(|(_, offer)| offer.characters == token.characters)
    }

    pub(super) fn solid_tokens(&self) -> Vec<&probe::Token> {
        self.pass().tokens.iter().filter(|token| !self.typed(token).trim().is_empty()).collect()
    }

    /// In generation, each word with its fork, if it has several entries. Forks come in the order of the nodes.
    pub(super) fn sense_forks(&self) -> Vec<(&Node, Option<&Fork>)> {
        let (pass, mut forks) = (self.pass(), self.word_forks(Matter::Entry).peekable());
        let nodes = pass.steps.iter().take(1).flat_map(|step| &step.state.0);
        let words =
            nodes.filter(|node| !pass.is_analysis && node.id != TOP && !layout::label(node).is_empty());
        let is_of = |fork: &Fork, node: &Node| {
            fork.branches[fork.taken].parts
                == [node.texts[1].clone(), node.texts[2].clone(), node.features.join(",")]
        };
        words.map(|node| (&**node, forks.next_if(|fork| is_of(fork, node)))).collect()
    }
}
