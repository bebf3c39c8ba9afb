//! From a lemma and tags to a form: by the lemma's paradigm, or by analogy with stems that end alike.

use smallvec::SmallVec;

use super::store::Paradigms;
use super::{Inflector, Morphology};
use crate::Error;
use crate::format::morphology::{
    Inflection, Outcome, Part, SHORTER_ENDINGS, lemma_key, part_of_speech, split_tags,
};
use crate::format::wire::Damaged;

/// The form of a lemma.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inflected {
    /// The usual form, and then its variants.
    pub forms: Vec<String>,
    /// Whether it was made by analogy, because no paradigm of the lemma has the cell.
    pub is_guess: bool,
}

/// All forms of a lemma in one paradigm.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WordTable {
    /// The paradigm's name.
    pub paradigm: String,
    /// Whether the lemma is not known to belong to it.
    pub is_guess: bool,
    /// The tags of each cell that exists, with its form and variants.
    pub cells: Vec<(String, Vec<String>)>,
}

/// What a node asks for.
pub(crate) struct FormQuery<'a> {
    pub lemma: &'a str,
    /// Its tags and values.
    pub names: SmallVec<[&'a str; 16]>,
    pub paradigm: Option<&'a str>,
}

/// The cell that a node takes. Two are alike if they give the same form.
pub(super) struct NodeCell {
    pub paradigm: u32,
    pub cell: u32,
    pub form: Option<String>,
    pub is_guess: bool,
}

impl PartialEq for NodeCell {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form
    }
}

type Tags = SmallVec<[u32; 12]>;

impl Paradigms {
    /// The cell with these tags. The paradigm's own tags may be left out.
    fn exact_cell(&self, paradigm: u32, tags: &Tags) -> Option<u32> {
        let shared = &self.grammar.paradigms.get(paradigm as usize)?.tags;
        self.cells(paradigm).iter().copied().find(|&cell| {
            let own = &self.grammar.names[cell as usize];
            own.iter().all(|tag| tags.contains(tag))
                && tags.iter().all(|tag| own.contains(tag) || shared.contains(tag))
        })
    }

    /// The first cell with the most tags, all of which a node has. It must have the paradigm's first too.
    fn fullest_cell(&self, paradigm: u32, tags: &Tags) -> Option<u32> {
        let shared = &self.grammar.paradigms.get(paradigm as usize)?.tags;
        let own = |cell: u32| &self.grammar.names[cell as usize];
        if shared.first().is_some_and(|tag| !tags.contains(tag)) {
            return None;
        }
        let marks = tags.iter().fold(0_u64, |marks, tag| marks | 1 << (tag % 64));
        let fits = |&cell: &u32| {
            own(cell).iter().all(|tag| marks >> (tag % 64) & 1 != 0)
                && own(cell).iter().all(|tag| tags.contains(tag))
        };
        self.cells(paradigm).iter().copied().rev().filter(fits).max_by_key(|&cell| own(cell).len())
    }

    /// `None` if the chain does not apply, and no forms for a gap.
    fn forms(&self, paradigm: u32, lemma: &str, cell: u32) -> Option<Vec<String>> {
        match Inflection::new(&self.grammar, paradigm, lemma).cell(cell) {
            Outcome::Forms(forms) => Some(forms.into_iter().map(|form| form.text).collect()),
            Outcome::Gap => Some(Vec::new()),
            Outcome::Inapplicable(_) | Outcome::Endless => None,
        }
    }

    fn table(&self, paradigm: u32, lemma: &str, is_guess: bool) -> Option<WordTable> {
        let cell =
            |&cell: &u32| Some((self.grammar.tags_text(paradigm, cell), self.forms(paradigm, lemma, cell)?));
        let mut cells: Vec<_> = self.cells(paradigm).iter().map(cell).collect::<Option<_>>()?;
        cells.retain(|(_, forms)| !forms.is_empty());
        Some(WordTable {
            paradigm: self.grammar.paradigms.get(paradigm as usize)?.name.clone(),
            is_guess,
            cells,
        })
    }
}

impl Morphology {
    fn paradigms_of(&self, lemma: &str) -> Result<Vec<u32>, Damaged> {
        let lemmas = self.automaton(Part::Lemmas)?;
        let list = lemmas.get(lemma).or_else(|| lemmas.get(&lemma_key(lemma)));
        let mut paradigms = self.added.as_ref().map_or(Ok(Vec::new()), |added| added.paradigms_of(lemma))?;
        paradigms
            .extend(list.map(|list| self.votes(list)).transpose()?.into_iter().flatten().map(|vote| vote.0));
        Ok(paradigms)
    }

    /// Lets the stems that end like the lemma vote, the more the longer the shared ending. Each votes
    /// for what its paradigm would give.
    fn by_analogy<T: PartialEq>(
        &self,
        lemma: &str,
        mut gives: impl FnMut(u32) -> Option<T>,
    ) -> Result<Option<T>, Damaged> {
        let mut candidates: Vec<(T, f64)> = Vec::new();
        let mut choices: Vec<(u32, Option<usize>)> = Vec::new();
        for (_, list) in self.automaton(Part::LemmaEndings)?.prefixes(lemma.bytes().rev()) {
            let mut votes = Vec::new();
            for (paradigm, stems) in self.votes(list)? {
                let choice =
                    choices.iter().find(|known| known.0 == paradigm).map(|known| known.1).unwrap_or_else(
                        || {
                            let choice = gives(paradigm).map(|result| {
                                candidates.iter().position(|known| known.0 == result).unwrap_or_else(|| {
                                    candidates.push((result, 0.0));
                                    candidates.len() - 1
                                })
                            });
                            choices.push((paradigm, choice));
                            choice
                        },
                    );
                votes.extend(choice.map(|choice| (choice, f64::from(stems))));
            }
            let total = votes.iter().map(|vote| vote.1).sum::<f64>() + SHORTER_ENDINGS;
            candidates.iter_mut().for_each(|candidate| candidate.1 *= SHORTER_ENDINGS / total);
            votes.into_iter().for_each(|(choice, stems)| candidates[choice].1 += stems / total);
        }
        Ok(candidates.into_iter().rev().max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0))
    }

    /// A form from the first of the lemma's paradigms that has a fitting cell, or else by analogy.
    fn inflect(
        &self,
        lemma: &str,
        cell_of: impl Fn(u32) -> Option<u32>,
    ) -> Result<Option<Inflected>, Damaged> {
        let paradigms = self.paradigms()?;
        let forms = |paradigm| paradigms.forms(paradigm, lemma, cell_of(paradigm)?);
        let mut known = self.paradigms_of(lemma)?.into_iter().filter_map(forms).peekable();
        let is_guess = known.peek().is_none();
        let forms = if is_guess {
            self.by_analogy(lemma, |paradigm| forms(paradigm).filter(|forms| !forms.is_empty()))?
        } else {
            known.find(|forms| !forms.is_empty())
        };
        Ok(forms.map(|forms| Inflected { forms, is_guess }))
    }

    pub(super) fn inflect_exactly(&self, lemma: &str, tags: &str) -> Result<Option<Inflected>, Damaged> {
        let paradigms = self.paradigms()?;
        let tags = split_tags(tags).map(|tag| paradigms.tags.get(tag).copied());
        let Some(tags) = tags.collect::<Option<Tags>>() else { return Ok(None) };
        self.inflect(lemma, |paradigm| paradigms.exact_cell(paradigm, &tags))
    }

    pub fn has_tag(&self, name: &str) -> Result<bool, Damaged> {
        Ok(self.paradigms()?.tags.contains_key(name))
    }

    pub fn inflect_node(&self, query: &FormQuery<'_>) -> Result<Option<String>, Damaged> {
        Ok(self.node_cell(query)?.and_then(|cell| cell.form))
    }

    pub(super) fn node_cell(&self, query: &FormQuery<'_>) -> Result<Option<NodeCell>, Damaged> {
        let (paradigms, &FormQuery { lemma, ref names, paradigm: wanted }) = (self.paradigms()?, query);
        let tags: Tags = names.iter().filter_map(|&name| paradigms.tags.get(name).copied()).collect();
        let with_form = |paradigm, cell, is_guess| {
            let form = paradigms.forms(paradigm, lemma, cell).and_then(|forms| forms.into_iter().next());
            NodeCell { paradigm, cell, form, is_guess }
        };
        if tags.is_empty() {
            return Ok(None);
        }
        let own = |paradigm: u32| &paradigms.grammar.paradigms[paradigm as usize];
        let known = self.paradigms_of(lemma)?;
        let is_wanted = |paradigm: &u32| wanted.is_none_or(|name| own(*paradigm).name == name);
        let fitting = known
            .iter()
            .copied()
            .filter(is_wanted)
            .filter_map(|at| Some((at, paradigms.fullest_cell(at, &tags)?)));
        // Homonyms are told apart by their paradigms' tags, such as a gender.
        let likeness = |&(at, _): &(u32, u32)| own(at).tags.iter().filter(|tag| tags.contains(tag)).count();
        if let Some((paradigm, cell)) = fitting.rev().max_by_key(likeness) {
            return Ok(Some(with_form(paradigm, cell, false)));
        }
        // A known word that merely lacks the cell stays as it is.
        let is_same_kind = |&paradigm: &u32| {
            let first =
                paradigms.cells(paradigm).first().map(|&cell| paradigms.grammar.tags_text(paradigm, cell));
            first.is_some_and(|first| {
                paradigms.tags.get(part_of_speech(&first)).is_some_and(|tag| tags.contains(tag))
            })
        };
        if known.iter().any(is_same_kind) {
            return Ok(None);
        }
        self.by_analogy(lemma, |at| {
            Some(with_form(at, paradigms.fullest_cell(at, &tags)?, true)).filter(|cell| cell.form.is_some())
        })
    }
}

impl<'b> Inflector<'b> {
    /// The form of a lemma with these tags, which are joined by `;` in any order.
    pub fn inflect(&mut self, lemma: &str, tags: &str) -> Result<Inflected, Error> {
        let found = self.morphology.inflect_exactly(&unlc_text::compose(lemma), tags)?;
        found.ok_or_else(|| {
            let is_unknown =
                |tag: &&str| self.morphology.paradigms().is_ok_and(|all| !all.tags.contains_key(*tag));
            let unknown = split_tags(tags).find(is_unknown);
            Error::NoForm {
                lemma: lemma.to_owned(),
                tags: tags.to_owned(),
                unknown_tag: unknown.map(str::to_owned),
            }
        })
    }

    /// The lemma's table in each of its paradigms. An unknown lemma gets one by analogy, if any fits.
    pub fn tables(&mut self, lemma: &str) -> Result<Vec<WordTable>, Error> {
        let (lemma, paradigms) = (&*unlc_text::compose(lemma), self.morphology.paradigms()?);
        let known = self.morphology.paradigms_of(lemma)?;
        if known.is_empty() {
            return Ok(self
                .morphology
                .by_analogy(lemma, |at| paradigms.table(at, lemma, true))?
                .into_iter()
                .collect());
        }
        Ok(known.into_iter().filter_map(|paradigm| paradigms.table(paradigm, lemma, false)).collect())
    }

    pub(crate) fn morphology(&self) -> &'b Morphology {
        self.morphology
    }
}
