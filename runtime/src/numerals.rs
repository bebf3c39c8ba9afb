//! Numerals: every notation has one Markov scheme into a common model, and one out of it.

mod form;
mod model;
mod notation;
mod reader;

use std::ops::Range;

pub use form::NumeralForm;
pub(crate) use notation::Notation;

use crate::format::scheme::Indexes;
use crate::markov::{Engine, Observer, Token};
use crate::{Error, Limits, SchemeStep};

/// Spells and reads the numerals of one language, on one thread.
pub struct Numerals<'b> {
    words: &'b Notation,
    digits: &'b Notation,
    limits: Limits,
    engine: Engine,
    reader: reader::Reader,
    text: String,
    steps: Option<Vec<SchemeStep>>,
    /// The work done so far, for callers that have a budget of their own.
    pub(crate) work: u64,
}

/// What a numeral means.
#[derive(Clone, Copy)]
pub struct Numeral<'a> {
    value: &'a str,
    notation: &'a Notation,
    meaning: Indexes,
}

impl<'a> Numeral<'a> {
    /// The number, in digits with `-` and `.`.
    pub fn value(&self) -> &'a str {
        self.value
    }

    /// Each grammatical meaning that the words can have, as tags joined by `;`. A category that the
    /// words leave wholly open is left out.
    pub fn readings(&self) -> Vec<String> {
        self.notation.readings(&self.meaning)
    }

    pub(crate) fn tags(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.notation.tags_by_category(self.meaning).flatten()
    }
}

impl<'b> Numerals<'b> {
    pub(crate) fn new((words, digits): (&'b Notation, &'b Notation), limits: Limits) -> Self {
        let (engine, reader) = Default::default();
        Self { words, digits, limits, engine, reader, text: String::new(), steps: None, work: 0 }
    }

    /// The form that tags such as `FEM;GEN` name. Each category without a tag takes its first value.
    pub fn form(&self, tags: &str) -> Result<NumeralForm, Error> {
        self.words.form(tags)
    }

    /// Every form of the language, as tags.
    pub fn forms(&self) -> Vec<String> {
        self.words.forms()
    }

    /// The words for a number that is written in digits, with `-` and `.`.
    pub fn spell(&mut self, number: &str, form: NumeralForm) -> Result<&str, Error> {
        self.read(self.digits, number)?;
        self.write(self.words, form)
    }

    /// Reads a numeral in any of its forms.
    pub fn parse(&mut self, words: &str) -> Result<Numeral<'_>, Error> {
        let (notation, meaning) = (self.words, self.read(self.words, words)?);
        Ok(Numeral { value: self.write(self.digits, NumeralForm::default())?, notation, meaning })
    }

    /// Words a numeral in another language, in one of that language's forms. No digits are involved.
    pub fn translate(&mut self, words: &str, into: &Numerals<'_>, form: NumeralForm) -> Result<&str, Error> {
        self.read(self.words, words)?;
        self.write(into.words, form)
    }

    /// Starts to record every step, and returns those recorded since the last call.
    pub fn take_steps(&mut self) -> Vec<SchemeStep> {
        self.steps.replace(Vec::new()).unwrap_or_default()
    }

    pub(crate) fn notation(&self) -> &'b Notation {
        self.words
    }

    /// Whether the text consists of the language's numeral words.
    pub(crate) fn is_readable(&mut self, text: &str) -> bool {
        self.reader.read(self.words, text).is_ok()
    }

    fn run(&mut self, notation: &Notation, scheme: usize) -> Result<(), Error> {
        let mut record = self.steps.as_mut().map(|steps| |step| steps.push(step));
        let observer: Observer<'_> = record.as_mut().map(|record| record as _);
        let halt = self.engine.run(&notation.schemes, scheme, &self.limits, observer);
        self.work += self.engine.work;
        halt.map(drop)
    }

    /// Leaves the model of `text` in the engine, and returns its grammatical meaning.
    fn read(&mut self, notation: &Notation, text: &str) -> Result<Indexes, Error> {
        let text = &*unlc_text::compose(text);
        let wrong = |span: Range<usize>| Error::Numeral { word: text[span.clone()].to_owned(), span };
        self.reader.read(notation, text).map_err(|at| wrong(notation.word_at(text, at)))?;
        if self.reader.tokens.len() == usize::from(notation.form.is_some()) {
            return Err(wrong(text.len()..text.len()));
        }
        self.engine.load(&self.reader.tokens);
        self.run(notation, notation.parse)?;
        let meaning = model::check(notation, &self.engine).map_err(|at| {
            wrong(at.map_or(text.len()..text.len(), |at| self.reader.span_at(notation, text, at)))
        })?;
        notation.form.into_iter().for_each(|form| self.engine.remove(form));
        Ok(meaning)
    }

    /// Turns the model in the engine into text. Blanks at the ends are dropped, and runs become one.
    fn write(&mut self, notation: &Notation, form: NumeralForm) -> Result<&str, Error> {
        if let Some(symbol) = notation.form {
            self.engine.prepend(Token { symbol, origin: 0, indexes: notation.indexes(form) });
        }
        self.run(notation, notation.spell).map_err(|error| match error {
            Error::Scheme { problem, .. } => Error::Unspellable { problem },
            error => error,
        })?;
        self.text.clear();
        let mut after_word = false;
        for token in self.engine.tokens() {
            match notation.schemes.unit.family(token.symbol) {
                Some(family) if !family.is_marker && family.indexes.is_empty() => {
                    if std::mem::replace(&mut after_word, family.stands_apart) && family.stands_apart {
                        self.text.push(' ');
                    }
                    self.text.push_str(&family.name);
                }
                Some(_) if Some(token.symbol) == notation.form => {}
                Some(family) => {
                    return Err(Error::Unspellable { problem: format!("no rule takes `{}`", family.name) });
                }
                None if token.symbol == u32::from(' ')
                    && (self.text.is_empty() || self.text.ends_with(' ')) => {}
                None => {
                    self.text.extend(char::from_u32(token.symbol));
                    after_word = false;
                }
            }
        }
        Ok(self.text.trim_end_matches(' '))
    }
}
