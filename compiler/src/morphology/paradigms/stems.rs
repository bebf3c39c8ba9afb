//! Gives each stem its paradigm. One with arguments or definitions gets a child paradigm of its own.

use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};
use unlc_syntax::At;
use unlc_syntax::lines::Name;
use unlc_syntax::morphology::{self as syntax, Operation, Target};

use super::{EVERY_CELL, Lowering};
use crate::Source;
use crate::finding::{Checked, malformed, unknown};
use crate::morphology::{EntryStem, Stem};

/// As an argument, this keeps the paradigm's own definition.
const DEFAULT_ARGUMENT: &str = "_";

impl Lowering<'_, '_> {
    pub(super) fn stems(
        &mut self,
        name: &Name,
        stems: &[syntax::Stem],
        overrides: &[syntax::Definition],
        source: &Arc<Source>,
    ) -> Checked<()> {
        let (Some(shared), parameters) = self.find(name)? else { return Ok(()) };
        self.check_tags(overrides)?;
        for stem in stems {
            if let Some(extra) = stem.arguments.get(parameters.len()) {
                let message = format!("`{}` has no parameter for this argument", name.value);
                self.report(source, Err(malformed(extra.span, message)));
                continue;
            }
            let given = parameters
                .iter()
                .zip(&stem.arguments)
                .filter(|(_, argument)| argument.value != DEFAULT_ARGUMENT);
            let mut own: Vec<_> =
                given.map(|(parameter, argument)| as_definition(parameter, argument)).collect();
            own.extend_from_slice(overrides);
            let paradigm = if own.is_empty() { shared } else { self.child(name.value.clone(), shared) };
            if self.define(paradigm, &own, source) {
                self.stems.push(Stem {
                    lemma: stem.lemma.value.clone(),
                    paradigm,
                    place: (Arc::clone(source), stem.lemma.span),
                });
            }
        }
        self.check_chains(overrides)
    }

    /// A slip in a name would otherwise leave the word regular.
    fn check_chains(&self, overrides: &[syntax::Definition]) -> Checked<()> {
        let called = &self.chains.called;
        overrides.iter().try_for_each(|definition| match &definition.target {
            Target::Chain(name) if !called.contains(&name.value) => {
                Err(unknown(name, "used by any chain", called.iter().map(String::as_str)))
            }
            _ => Ok(()),
        })
    }

    /// A stem with definitions of its own replaces a bare mention of it under the same paradigm.
    pub(super) fn drop_overridden(&mut self) {
        let paradigms = &self.chains.grammar.paradigms;
        let parent = |stem: &Stem| {
            let own = &paradigms[stem.paradigm as usize];
            (own.name == paradigms[own.parent as usize].name).then(|| (stem.lemma.clone(), own.parent))
        };
        let overridden: FxHashSet<_> = self.stems.iter().filter_map(parent).collect();
        self.stems.retain(|stem| !overridden.contains(&(stem.lemma.clone(), stem.paradigm)));
    }

    /// A slip in a word's tags would otherwise add a cell, and leave the meant one regular.
    fn check_tags(&self, overrides: &[syntax::Definition]) -> Checked<()> {
        for definition in overrides {
            let Target::Cells(cells) = &definition.target else { continue };
            for (cell, tag) in
                cells.iter().flat_map(|cell| cell.split(';').map(move |tag| (cell, tag.trim())))
            {
                if !(tag.is_empty() || tag == EVERY_CELL || self.chains.tags.contains_key(tag)) {
                    let known = self.chains.grammar.tags.iter().map(String::as_str);
                    return Err(unknown(&At { value: tag, span: cell.span }, "a tag of any paradigm", known));
                }
            }
        }
        Ok(())
    }

    /// An entry adds a stem unless the files give its lemma that paradigm already, perhaps with overrides.
    pub(super) fn entries(&mut self, entries: Vec<EntryStem<'_>>) {
        if entries.is_empty() {
            return;
        }
        let name_of = |stem: &Stem| self.chains.grammar.paradigms[stem.paradigm as usize].name.as_str();
        let mut known = FxHashSet::with_capacity_and_hasher(self.stems.len() + entries.len(), FxBuildHasher);
        known.extend(self.stems.iter().map(|stem| (stem.lemma.as_str(), name_of(stem))));
        let mut new = Vec::new();
        for EntryStem { source, lemma: At { value: lemma, span }, paradigm } in entries {
            match self.find(&paradigm) {
                Ok((Some(number), _)) if known.insert((lemma, paradigm.value)) => {
                    new.push(Stem {
                        lemma: lemma.to_owned(),
                        paradigm: number,
                        place: (Arc::clone(source), span),
                    });
                }
                result => self.loader.report(source, result.err().map(|finding| *finding)),
            }
        }
        self.stems.extend(new);
    }
}

fn as_definition(parameter: &Name, argument: &Name) -> syntax::Definition {
    let whole = At { value: Operation::Whole(argument.value.clone()), span: argument.span };
    syntax::Definition {
        target: Target::Chain(At { value: parameter.value.clone(), span: argument.span }),
        cases: vec![syntax::Case { variants: vec![vec![whole]], conditions: Vec::new() }],
    }
}
