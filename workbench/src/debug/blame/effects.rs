//! What a step did, by a comparison of the states around it.

use std::sync::Arc;

use unlc_runtime::probe::{Node, NodeId, Pass, State};

use super::SourceRole;
use super::facts::Fact;
use super::slice::Suspect;
use crate::Quoted;
use crate::debug::layout::{self, STRING, names};

/// Each node that is new or changed, after its earlier self.
pub fn changed<'s>(
    before: &'s State,
    after: &'s State,
) -> impl Iterator<Item = (Option<&'s Node>, &'s Node)> {
    let pairs = after.0.iter().map(|new| (before.shared(new.id), new));
    pairs
        .filter(|(old, new)| old.is_none_or(|old| !Arc::ptr_eq(old, new)))
        .map(|(old, new)| (old.map(Arc::as_ref), &**new))
}

/// What the first has more often than the second.
fn surplus<'a, T: PartialEq>(own: &'a [T], other: &[T]) -> Vec<&'a T> {
    let mut unmatched: Vec<&T> = other.iter().collect();
    let mut takes =
        |item: &T| unmatched.iter().position(|&other| other == item).map(|at| unmatched.swap_remove(at));
    own.iter().filter(|item| takes(item).is_none()).collect()
}

/// The nodes that are new in a list, or that have passed others there.
fn moved(old: &[NodeId], new: &[NodeId]) -> Vec<NodeId> {
    let (stayed, entered): (Vec<NodeId>, Vec<NodeId>) = new.iter().partition(|id| old.contains(id));
    let earlier = old.iter().filter(|id| stayed.contains(id));
    let passed = stayed.iter().zip(earlier).filter(|(now, then)| now != then).map(|pair| *pair.0);
    passed.chain(entered).collect()
}

/// The facts that a step wrote, apart from letters.
pub fn written(before: &State, after: &State) -> Vec<Fact> {
    let (mut facts, nothing) = (Vec::new(), Node::default());
    for (old, new) in changed(before, after) {
        let (id, count) = (new.id, facts.len());
        facts.extend(old.is_none().then_some(Fact::Exists(id)));
        let old = old.unwrap_or(&nothing);
        facts.extend(
            (0..3).filter(|&field| old.texts[field] != new.texts[field]).map(|field| Fact::Text(id, field)),
        );
        let (added, removed) = (surplus(&new.features, &old.features), surplus(&old.features, &new.features));
        let features = added.iter().chain(&removed).flat_map(|feature| names(feature));
        facts.extend(features.map(|name| Fact::Feature(id, name.to_owned())));
        facts.extend(removed.iter().any(|feature| feature.contains('@')).then_some(Fact::Spent(id)));
        facts.extend((facts.len() > count).then_some(Fact::Any(id)));
        if old.list != new.list {
            facts.extend(
                moved(&old.list, &new.list).into_iter().flat_map(|id| [Fact::Place(id), Fact::Any(id)]),
            );
        }
        let (made, unmade) =
            (surplus(&new.relations, &old.relations), surplus(&old.relations, &new.relations));
        let related = made.iter().chain(&unmade).flat_map(|relation| &relation.arguments);
        facts.extend(related.flat_map(|&id| [Fact::Spent(id), Fact::Any(id)]));
        facts.extend(made.into_iter().chain(unmade).cloned().map(Fact::Relation));
    }
    let gone = before.0.iter().filter(|node| after.node(node.id).is_none());
    facts.extend(gone.map(|node| Fact::Gone(node.id)));
    facts
}

/// The weightiest thing that a suspect did, in words.
pub fn deed(pass: &Pass, suspect: &Suspect) -> String {
    let states = [suspect.step, suspect.step.saturating_sub(1)].map(|at| &pass.steps[at].state);
    let word = |id: &NodeId| {
        format!("{}", Quoted(states.iter().find_map(|state| state.node(*id)).map_or("", layout::label)))
    };
    let Some((fact, _)) = suspect.facts.first() else { return String::new() };
    match (suspect.role, fact) {
        (SourceRole::DRule, _) => "bore on the choice".to_owned(),
        (SourceRole::NRule, _) => "rewrote the text".to_owned(),
        (SourceRole::Paradigm, Fact::Letters(id) | Fact::Feature(id, _)) => format!("inflects {}", word(id)),
        (SourceRole::Entry, Fact::Letters(id) | Fact::Exists(id) | Fact::Text(id, _) | Fact::Any(id)) => {
            format!("gave {}", word(id))
        }
        (_, Fact::Letters(id) | Fact::Text(id, STRING)) => format!("spelt {}", word(id)),
        (_, Fact::Text(id, _)) => format!("chose the word or sense of {}", word(id)),
        (_, Fact::Exists(id)) => format!("made {}", word(id)),
        (_, Fact::Gone(id)) => format!("deleted {}", word(id)),
        (_, Fact::Feature(id, name)) if states[0].node(*id).is_some_and(|node| layout::has(node, name)) => {
            format!("put {name} on {}", word(id))
        }
        (_, Fact::Feature(id, name)) => format!("took {name} from {}", word(id)),
        (_, Fact::Relation(relation)) => {
            let verb = if states[0].relations().any(|own| own == relation) { "made" } else { "took up" };
            format!(
                "{verb} {}({})",
                relation.label,
                relation.arguments.iter().map(word).collect::<Vec<_>>().join("; ")
            )
        }
        (_, Fact::Place(id)) => format!("placed {}", word(id)),
        (_, Fact::Before(a, b)) => format!("put {} before {}", word(a), word(b)),
        (_, Fact::Spent(id)) => format!("used an attribute or a relation of {}", word(id)),
        (_, Fact::Any(id)) => format!("changed {}", word(id)),
        (_, Fact::Token(_)) => "gave a word that the parse left out".to_owned(),
    }
}
