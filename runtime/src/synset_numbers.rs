//! Replaces the numbers of synsets in a graph by their names, which is all that generation knows.

use std::borrow::Cow;
use std::cell::OnceCell;

use crate::Language;
use crate::format::dictionary::Dictionary;
use crate::format::op::NUMERAL;
use crate::format::wire::Damaged;
use crate::unl::{Graph, Node};

pub(crate) struct SynsetNumbers<'b> {
    language: &'b Language,
    /// Opened when the first number is met.
    dictionaries: OnceCell<Result<Vec<Dictionary>, Damaged>>,
}

/// A number that was written in a text, or quoted in a graph, stays a number.
fn may_be_synset(node: &Node) -> bool {
    !node.uw.is_empty()
        && node.uw.bytes().all(|byte| byte.is_ascii_digit())
        && !node.is_temporary()
        && node.features().all(|feature| feature != NUMERAL)
}

impl<'b> SynsetNumbers<'b> {
    pub fn new(language: &'b Language) -> Self {
        Self { language, dictionaries: OnceCell::new() }
    }

    pub fn named<'g>(&self, graph: &'g Graph) -> Result<Cow<'g, Graph>, Damaged> {
        let mut named = Cow::Borrowed(graph);
        for (at, node) in graph.nodes.iter().enumerate().filter(|(_, node)| may_be_synset(node)) {
            if let Some(ontology) = self.language.ontology()?
                && let Some(synset) = ontology.named(&node.uw)?
                && !self.has_entry(&node.uw)?
            {
                named.to_mut().nodes[at].uw = ontology.detail(synset)?.name.into();
            }
        }
        Ok(named)
    }

    /// An entry that has the very number as its UW would be lost under the name.
    fn has_entry(&self, uw: &str) -> Result<bool, Damaged> {
        let dictionaries = self.dictionaries.get_or_init(|| self.language.dictionaries());
        let mut is_found = false;
        for dictionary in dictionaries.as_ref().map_err(|&damaged| damaged)? {
            dictionary.meanings.get(&dictionary.section, uw, |_| is_found = true)?;
        }
        Ok(is_found)
    }
}
