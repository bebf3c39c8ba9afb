//! A morphology section: paradigms for generation, and automata of all their forms for analysis.

mod chains;
mod conditions;

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

pub use chains::{Flaw, Form, Inflection, Outcome};

use super::affix::Affix;
use super::dictionary::fold;
use super::wire::{Damaged, Put};

/// The paradigm that all others descend from. It holds the chains that they share.
pub const ROOT: u32 = 0;
/// The attribute by which a dictionary entry names its paradigm.
pub const PARADIGM: &str = "PARADIGM";

/// In guesses and analogy, all shorter endings together count as this many words beside those of a longer one.
pub const SHORTER_ENDINGS: f64 = 2.0;

/// The parts of a section, in order. Each is verified when it is first used.
#[derive(Clone, Copy)]
pub enum Part {
    /// The texts that readings point into.
    Texts,
    /// Each distinct [`Reading`], as a [`Record`].
    Readings,
    /// Lists of readings: a count and then their numbers, each a `u32`.
    Lists,
    /// An automaton from folded forms to lists of readings.
    Forms,
    /// The same from the reversed endings of forms, for guesses.
    FormEndings,
    /// Lists of paradigms, each with a count of stems.
    Votes,
    /// An automaton from lemmas to lists of paradigms.
    Lemmas,
    /// The same from the reversed endings of lemmas, for analogy.
    LemmaEndings,
    Grammar,
}

pub const PARTS: usize = Part::Grammar as usize + 1;

pub fn join(parts: &[Vec<u8>; PARTS]) -> Vec<u8> {
    let (mut lengths, mut bytes) = (Vec::new(), Vec::new());
    parts.iter().for_each(|part| lengths.put_size(part.len()));
    bytes.put_bytes(&lengths);
    parts.iter().for_each(|part| bytes.extend_from_slice(part));
    bytes
}

/// How to get from a folded form back to its lemma, and what the form means. Forms that inflect
/// alike share one, which is what keeps their automaton small.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reading<Text> {
    /// What to take off the front and the back, and then what to put there.
    pub removed: [Text; 2],
    pub added: [Text; 2],
    pub capitalises_lemma: bool,
    pub form_has_capital: bool,
    pub tags: Text,
    /// The name of its stem's paradigm. A guess has none.
    pub paradigm: Text,
}

/// A reading's flags, and the start and the end of each text in [`Part::Texts`]. It has a fixed size, which
/// is quick to read.
pub type Record = [[u8; 4]; 13];

impl Reading<(u32, u32)> {
    /// Each text is its start and its length.
    pub fn encode(&self, bytes: &mut Vec<u8>) {
        let flags = u32::from(self.capitalises_lemma) | u32::from(self.form_has_capital) << 1;
        let texts = self.removed.iter().chain(&self.added).chain([&self.tags, &self.paradigm]);
        let numbers = [flags].into_iter().chain(texts.flat_map(|&(start, length)| [start, start + length]));
        bytes.extend(numbers.flat_map(u32::to_le_bytes));
    }
}

impl<'a> Reading<&'a str> {
    #[inline]
    pub(crate) fn decode(record: &Record, texts: &'a str) -> Result<Self, Damaged> {
        let number = |at: usize| u32::from_le_bytes(record[at]) as usize;
        let text = |at: usize| texts.get(number(2 * at + 1)..number(2 * at + 2)).ok_or(Damaged);
        Ok(Self {
            capitalises_lemma: number(0) & 1 != 0,
            form_has_capital: number(0) & 2 != 0,
            removed: [text(0)?, text(1)?],
            added: [text(2)?, text(3)?],
            tags: text(4)?,
            paradigm: text(5)?,
        })
    }

    /// Appends the lemma of a folded form, if the form has what is to be removed.
    #[inline]
    pub(crate) fn put_lemma(&self, form: &str, lemmas: &mut String) -> Option<()> {
        let [front, back] = self.removed;
        let kept = if front.is_empty() { form } else { form.strip_prefix(front)? };
        // The automata reach a reading only through its ending.
        let kept = kept.get(..kept.len().checked_sub(back.len())?)?;
        let start = lemmas.len();
        if !self.added[0].is_empty() {
            lemmas.push_str(self.added[0]);
        }
        lemmas.push_str(kept);
        if !self.added[1].is_empty() {
            lemmas.push_str(self.added[1]);
        }
        if self.capitalises_lemma {
            let lemma = capitalised(&lemmas[start..]);
            lemmas.replace_range(start.., &lemma);
        }
        Some(())
    }
}

/// A lemma with plain apostrophes, under which it is found too.
pub fn lemma_key(lemma: &str) -> Cow<'_, str> {
    let is_other_apostrophe = |letter| letter != '\'' && !char::is_ascii(&letter) && fold(letter) == '\'';
    if lemma.contains(is_other_apostrophe) {
        lemma.replace(is_other_apostrophe, "'").into()
    } else {
        lemma.into()
    }
}

pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub fn split_tags(tags: &str) -> impl Iterator<Item = &str> {
    tags.split(';').map(str::trim).filter(|tag| !tag.is_empty())
}

/// A form's first tag up to any `.`, so that `V.PTCP` counts as `V`.
pub fn part_of_speech(tags: &str) -> &str {
    tags.split([';', '.']).next().unwrap_or_default()
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Grammar {
    pub tags: Vec<String>,
    /// For each name: a cell's tags, or nothing for a named chain.
    pub names: Vec<Vec<u32>>,
    /// Sorted folded letters. `None` is any letter.
    pub classes: Vec<Option<Vec<char>>>,
    /// For each placeholder, its texts and the classes that call for them.
    pub harmonies: Vec<Vec<(String, u32)>>,
    pub chains: Vec<Vec<Case>>,
    /// Parents come before their children.
    pub paradigms: Vec<Paradigm>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Paradigm {
    /// The paradigm of a single word has its parent's name.
    pub name: String,
    pub parent: u32,
    /// The tags of all its forms, the inherited ones included.
    pub tags: Vec<u32>,
    pub definitions: Vec<Definition>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Definition {
    pub name: u32,
    pub chain: u32,
    /// For a definition made by `*`, the inherited cell that it wraps.
    pub wraps: Option<u32>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Case {
    pub conditions: Vec<Condition>,
    /// Without any, the form does not exist.
    pub variants: Vec<Vec<Step>>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Step {
    /// Tells the compiler which operation is at fault.
    pub source: u32,
    pub action: Action,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Action {
    Affix(Affix),
    /// Adds or removes, at the end, the text of a placeholder.
    Harmonize {
        harmony: u32,
        removes: bool,
    },
    Call(u32),
    Inherited,
    FirstWord(Vec<Step>),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Condition {
    pub is_negated: bool,
    pub is_on_lemma: bool,
    /// Whether the pattern must reach the start, and the end.
    pub edges: (bool, bool),
    pub pattern: Vec<Letters>,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Letters {
    Text(String),
    Class { class: u32, is_repeated: bool },
}

impl Grammar {
    /// The paradigm and those that it descends from, nearest first.
    pub fn ancestry(&self, paradigm: u32) -> impl Iterator<Item = (u32, &Paradigm)> {
        let with_id = |id: u32| Some((id, self.paradigms.get(id as usize)?));
        std::iter::successors(with_id(paradigm), move |(id, own)| {
            with_id(own.parent).filter(|_| own.parent < *id)
        })
    }

    /// The definition that holds in a paradigm, and the paradigm that has it.
    #[inline]
    pub fn definition(&self, paradigm: u32, name: u32) -> Option<(&Paradigm, Definition)> {
        self.ancestry(paradigm)
            .find_map(|(_, own)| Some((own, *own.definitions.iter().find(|found| found.name == name)?)))
    }

    /// The names of a paradigm's cells, in the order in which they were first defined.
    pub fn cells(&self, paradigm: u32) -> Vec<u32> {
        let mut seen = rustc_hash::FxHashSet::default();
        let ancestors: Vec<_> = self.ancestry(paradigm).collect();
        let names =
            ancestors.iter().rev().flat_map(|(_, own)| &own.definitions).map(|definition| definition.name);
        names.filter(|&name| !self.names[name as usize].is_empty() && seen.insert(name)).collect()
    }

    /// A cell's tags after its paradigm's, joined by `;`.
    pub fn tags_text(&self, paradigm: u32, cell: u32) -> String {
        let (shared, own) = (&self.paradigms[paradigm as usize].tags, &self.names[cell as usize]);
        let tags = shared.iter().chain(own.iter().filter(|tag| !shared.contains(tag)));
        tags.map(|&tag| self.tags[tag as usize].as_str()).collect::<Vec<_>>().join(";")
    }
}
