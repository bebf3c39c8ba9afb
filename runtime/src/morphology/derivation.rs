//! How a node's form comes about, step by step.

use super::generation::NodeCell;
use super::{FormQuery, Morphology};
use crate::Origin;
use crate::format::morphology::Inflection;
use crate::format::wire::Damaged;
use crate::probe::{Derivation, Operation};

impl Morphology {
    pub fn derivation(
        &self,
        query: &FormQuery<'_>,
        place_of: impl Fn(u32) -> Option<Origin>,
    ) -> Result<Option<Derivation>, Damaged> {
        let Some(NodeCell { paradigm, cell, is_guess, .. }) = self.node_cell(query)? else { return Ok(None) };
        let grammar = &self.paradigms()?.grammar;
        let operations = Inflection::new(grammar, paradigm, query.lemma).log(cell).into_iter();
        let tags = grammar.names[cell as usize].iter().map(|&tag| grammar.tags[tag as usize].clone());
        Ok(Some(Derivation {
            lemma: query.lemma.to_owned(),
            paradigm: grammar.paradigms[paradigm as usize].name.clone(),
            tags: tags.collect(),
            is_guess,
            operations: operations
                .map(|logged| Operation {
                    place: place_of(logged.source),
                    word: logged.word,
                    is_kept: logged.is_kept,
                })
                .collect(),
        }))
    }
}
