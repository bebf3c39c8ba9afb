//! The parser under a probe: other trees than the best, and the rules of the one that was taken.

use super::dependencies::Dependencies;
use super::{Parser, Setting};
use crate::chart::{Derivation, Derivations, Made};
use crate::error::Fault;
use crate::machine::Machine;
use crate::machine::probing::numbered;
use crate::machine::state::{NIL, NodeId, ROOT};
use crate::probe::{Branch, Matter, Note, fingerprint};

/// Many derivations give the same dependencies, so more are read off than become branches.
const MOST_BRANCHES: usize = 20;
const MOST_READ: usize = 100;

impl<'b> Parser<'b> {
    #[cold]
    pub(super) fn steer(
        &mut self,
        machine: &mut Machine<'b>,
        text: &str,
        best: Derivation,
    ) -> Result<Derivation, Fault> {
        let Some(wanted) = machine.probe.as_mut().and_then(|probe| probe.meet_fork()) else {
            return Ok(best);
        };
        let Self { setting, leaves, states, chart, .. } = self;
        let mut derivations = Derivations::new(chart, &setting.productions, states, leaves);
        let (mut trees, mut branches) = (Vec::new(), Vec::<Branch>::new());
        let mut next = Some(best);
        for _ in 0..MOST_READ {
            let Some(derivation) = next.take().filter(|_| trees.len() < MOST_BRANCHES) else { break };
            let is_allowed = setting.verdict(machine, text, &derivation)?.is_some();
            let state = fingerprint(machine.survey.fingerprint);
            if (is_allowed || trees.is_empty()) && branches.iter().all(|known| known.state != state) {
                branches.push(Branch { source: None, parts: machine.dependency_texts(), state });
                trees.push(derivation);
            }
            next = derivations.next();
            machine.searcher.spend(derivations.take_effort() as usize);
            machine.searcher.check()?;
        }
        let taken = machine.probe.as_mut().map_or(0, |probe| probe.pass_fork(Matter::Tree, branches, wanted));
        Ok(trees.swap_remove(taken))
    }
}

impl<'b> Setting<'b> {
    /// `ids` are the nodes of the derivation's words.
    #[cold]
    pub(super) fn note_tree(
        &self,
        machine: &mut Machine<'b>,
        derivation: &Derivation,
        ids: &[NodeId],
    ) -> Result<(), Fault> {
        let Dependencies { words, heads, .. } = self.dependencies(derivation);
        let node = |word: usize| Some(ids[word]).filter(|&id| id != NIL && !words[word].is_dropped);
        for (at, word) in words.iter().enumerate() {
            machine.note_token(self.words[word.word].offer.token, node(at))?;
        }
        let (mut sizes, mut children) = (vec![0; derivation.len()], vec![Vec::new(); derivation.len()]);
        for (at, constituent) in derivation.iter().enumerate().rev() {
            sizes[at] += usize::from(matches!(constituent.made, Made::FromWord(_)));
            if let Some((parent, _)) = constituent.parent {
                sizes[parent] += sizes[at];
                children[parent].extend(node(heads[at]).filter(|_| heads[at] != heads[parent]).map(numbered));
            }
        }
        let sources = machine.language.phrase_sources()?;
        for ((constituent, &head), (words, dependents)) in
            derivation.iter().zip(&heads).zip(sizes.into_iter().zip(children))
        {
            let Made::ByProduction(production) = constituent.made else { continue };
            let (production, head) = (&self.productions.all[production], node(head).map(numbered));
            machine.note(|machine| {
                let expression =
                    machine.expression_origin(&self.readings.prepared[production.expression()?].expression);
                Some(Note::Expression { head: head?, arguments: dependents.clone(), expression })
            });
            machine.note(|_| {
                Some(Note::Phrase { head, dependents, words, rule: sources?.origin(production.number) })
            });
        }
        Ok(())
    }
}

impl Machine<'_> {
    /// Each word with its sense and tags, and then each dependency.
    fn dependency_texts(&self) -> Vec<String> {
        let words = self.survey.nodes.iter().map(|&id| {
            let crate::probe::Node { texts: [string, _, uw], features, .. } = self.described(id);
            format!("{string:?} [[{uw}]] ({})", features.join(","))
        });
        let relations = self.state.node(ROOT).relations.iter().map(|relation| {
            let arguments: Vec<_> =
                self.state.arguments_of(relation).iter().map(|&id| self.name(id).text).collect();
            format!("{}({})", self.symbols.text(relation.label), arguments.join(";"))
        });
        relations.chain(words).collect()
    }
}
