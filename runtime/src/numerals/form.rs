//! Grammatical meanings of numerals: between tags and the indexes of the marker `form`.

use super::Notation;
use crate::Error;
use crate::format::morphology::split_tags;
use crate::format::scheme::{Category, Indexes, MOST_INDEXES};

/// A grammatical form in which one language spells numerals. The default is the plain one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NumeralForm([u8; MOST_INDEXES]);

/// A value that starts in lower case is the scheme's own, and no tag.
fn is_tag(value: &&str) -> bool {
    !value.starts_with(char::is_lowercase)
}

fn tags_of(category: &Category, set: i32) -> Vec<&str> {
    category.named(set).filter(is_tag).collect()
}

fn combinations<'a>(categories: impl Iterator<Item = Vec<&'a str>>) -> Vec<String> {
    let extend = |heads: Vec<Vec<&'a str>>, tags: Vec<&'a str>| {
        heads.iter().flat_map(|head| tags.iter().map(move |&tag| [head, &[tag][..]].concat())).collect()
    };
    let all = categories.filter(|tags| !tags.is_empty()).fold(vec![Vec::new()], extend);
    all.iter().map(|tags| tags.iter().copied().filter(is_tag).collect::<Vec<_>>().join(";")).collect()
}

impl Notation {
    /// The index that a tag sets, and its value there.
    fn place(&self, tag: &str) -> Option<(usize, u8)> {
        self.categories().enumerate().find_map(|(index, category)| {
            let value = category?.values.iter().position(|value| value == tag)?;
            is_tag(&tag).then_some((index, value as u8))
        })
    }

    pub(super) fn form(&self, tags: &str) -> Result<NumeralForm, Error> {
        let (mut form, mut given) = (NumeralForm::default(), [None; MOST_INDEXES]);
        for tag in split_tags(tags) {
            let (index, value) = self.place(tag).ok_or_else(|| {
                let known =
                    self.categories().flatten().flat_map(|category| tags_of(category, category.all()));
                Error::UnknownTag { tag: tag.to_owned(), known: known.map(str::to_owned).collect() }
            })?;
            if let Some(other) = given[index].replace(tag).filter(|&other| other != tag) {
                return Err(Error::ConflictingTags { tags: [other.to_owned(), tag.to_owned()] });
            }
            form.0[index] = value;
        }
        Ok(form)
    }

    /// The form for a node: in each category, the first value that it has.
    pub fn form_where(&self, mut has: impl FnMut(&str) -> bool) -> NumeralForm {
        let mut form = NumeralForm::default();
        for (value, category) in form.0.iter_mut().zip(self.categories()) {
            let found = category.and_then(|category| category.values.iter().position(|tag| has(tag)));
            *value = found.unwrap_or(0) as u8;
        }
        form
    }

    pub(super) fn indexes(&self, form: NumeralForm) -> Indexes {
        let mut indexes = Indexes::default();
        for ((index, value), category) in indexes.iter_mut().zip(form.0).zip(self.categories()) {
            *index = category.map_or(0, |category| 1 << usize::from(value).min(category.values.len() - 1));
        }
        indexes
    }

    /// The indexes that rule nothing out.
    pub(super) fn open_indexes(&self) -> Indexes {
        let mut indexes = Indexes::default();
        indexes
            .iter_mut()
            .zip(self.categories())
            .for_each(|(index, category)| *index = category.map_or(0, Category::all));
        indexes
    }

    pub(super) fn forms(&self) -> Vec<String> {
        let mut forms = combinations(
            self.categories().flatten().map(|category| category.named(category.all()).collect()),
        );
        let mut seen = rustc_hash::FxHashSet::default();
        forms.retain(|form| seen.insert(form.clone()));
        forms
    }

    pub(super) fn tags_by_category(&self, meaning: Indexes) -> impl Iterator<Item = Vec<&str>> {
        let sets = self.categories().zip(meaning).filter_map(|(category, set)| Some((category?, set)));
        sets.filter(|(category, set)| category.all() != *set).map(|(category, set)| tags_of(category, set))
    }

    pub(super) fn readings(&self, meaning: &Indexes) -> Vec<String> {
        combinations(self.tags_by_category(*meaning)).into_iter().filter(|tags| !tags.is_empty()).collect()
    }
}
