//! The index of all forms. A form maps to edits that lead back to its lemmas, and not to the lemmas
//! themselves, so that words which inflect alike share their endings in the automaton.

use rustc_hash::FxHashMap;
use unlc_runtime::format::automaton;
use unlc_runtime::format::dictionary::folded;
use unlc_runtime::format::morphology::{PARTS, Part, Reading, capitalised};

use super::endings;
use crate::lower::tables::Table;
use crate::{alignment, spellings};

/// A start and a length among the texts.
pub type Text = (u32, u32);

/// A cell's tags and its paradigm's name.
#[derive(Clone, Copy)]
pub struct CellTexts(Text, Text);

pub struct Index<'a> {
    accepted: &'a [(String, String)],
    texts: String,
    places: FxHashMap<String, Text>,
    readings: Table<Reading<Text>>,
    /// Each folded form with a reading's number, in the order of the sources.
    forms: Vec<(Box<str>, u32)>,
}

/// The readings and the lists of them, each stored once.
#[derive(Default)]
pub struct Lists {
    readings: Table<Reading<Text>>,
    numbers: Vec<u32>,
    places: FxHashMap<Vec<Reading<Text>>, u32>,
}

impl Lists {
    pub fn add(&mut self, list: &[Reading<Text>]) -> u32 {
        self.places.get(list).copied().unwrap_or_else(|| {
            let place = self.numbers.len() as u32;
            self.numbers.push(list.len() as u32);
            self.numbers.extend(list.iter().map(|reading| self.readings.add(reading)));
            self.places.insert(list.to_vec(), place);
            place
        })
    }
}

impl<'a> Index<'a> {
    pub fn new(accepted: &'a [(String, String)]) -> Self {
        Self {
            accepted,
            texts: String::new(),
            places: FxHashMap::default(),
            readings: Table::default(),
            forms: Vec::new(),
        }
    }

    fn text(&mut self, text: &str) -> Text {
        if text.is_empty() {
            return (0, 0);
        }
        self.places.get(text).copied().unwrap_or_else(|| {
            let place = (self.texts.len() as u32, text.len() as u32);
            self.texts.push_str(text);
            self.places.insert(text.to_owned(), place);
            place
        })
    }

    pub fn cell_texts(&mut self, tags: &str, paradigm: &str) -> CellTexts {
        CellTexts(self.text(tags), self.text(paradigm))
    }

    pub fn add(&mut self, lemma: &str, forms: &[(String, CellTexts)]) {
        let lower = folded(lemma);
        let capitalises_lemma = lower != lemma && capitalised(&lower) == lemma;
        let base = if capitalises_lemma { &lower } else { lemma };
        for (written, CellTexts(tags, paradigm)) in forms {
            for form in spellings::accepted(folded(written), self.accepted) {
                let (in_lemma, in_form) = alignment::shared_part(base, &form);
                let reading = Reading {
                    removed: [self.text(&form[..in_form.start]), self.text(&form[in_form.end..])],
                    added: [self.text(&base[..in_lemma.start]), self.text(&base[in_lemma.end..])],
                    capitalises_lemma,
                    form_has_capital: written.starts_with(char::is_uppercase),
                    tags: *tags,
                    paradigm: *paradigm,
                };
                self.forms.push((form.into(), self.readings.add(&reading)));
            }
        }
    }

    pub fn finish(mut self, parts: &mut [Vec<u8>; PARTS], with_endings: bool) {
        let (readings, mut lists, mut list) = (self.readings.into_items(), Lists::default(), Vec::new());
        self.forms.sort_by(|a, b| a.0.cmp(&b.0));
        let entries = self.forms.chunk_by(|a, b| a.0 == b.0).map(|same| {
            list.clear();
            for reading in same.iter().map(|form| readings[form.1 as usize]) {
                list.extend((!list.contains(&reading)).then_some(reading));
            }
            (same[0].0.as_bytes(), lists.add(&list))
        });
        parts[Part::Forms as usize] = automaton::build(entries);
        let forms = self.forms.iter().map(|(form, reading)| (&**form, readings[*reading as usize]));
        if with_endings {
            parts[Part::FormEndings as usize] = endings::index_forms(forms, &mut lists);
        }
        parts[Part::Lists as usize] = lists.numbers.into_iter().flat_map(u32::to_le_bytes).collect();
        lists
            .readings
            .into_items()
            .iter()
            .for_each(|reading| reading.encode(&mut parts[Part::Readings as usize]));
        parts[Part::Texts as usize] = self.texts.into_bytes();
    }
}
