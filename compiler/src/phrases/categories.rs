//! The declared categories, and the names of their variables and values.

use unlc_runtime::format::syntax::{Category, Layout};
use unlc_syntax::Span;
use unlc_syntax::lines::Name;

use crate::Code;
use crate::finding::{Checked, Finding, duplicate, malformed};

#[derive(Default)]
pub struct Categories {
    pub all: Vec<Category>,
    letters: Vec<char>,
}

/// What a name in brackets says about categories.
#[derive(Clone, Copy)]
pub enum Mention {
    Variable(usize),
    /// A category and one of its values.
    Value(usize, usize),
}

impl Categories {
    pub fn layout(&self) -> Layout {
        Layout::of(&self.all)
    }

    pub fn declare(&mut self, letter: &Name, values: &[Name], fallback: Option<&Name>) -> Checked<()> {
        let single = letter.parse().ok().filter(|letter: &char| letter.is_uppercase());
        let single =
            single.ok_or_else(|| malformed(letter.span, "a category is named by one capital letter"))?;
        if self.letters.contains(&single) {
            return Err(duplicate(letter));
        }
        let mut names: Vec<String> = Vec::new();
        for value in values.iter().chain(fallback.filter(|fallback| !values.contains(fallback))) {
            if names.contains(&value.value) || self.value(value).is_some() {
                return Err(duplicate(value));
            }
            names.push(value.value.clone());
        }
        let first_bit = self.all.last().map_or(0, |last| last.first_bit + last.values.len() as u32 + 1);
        if first_bit as usize + names.len() >= u64::BITS as usize {
            let message = format!("a grammar has at most {} categories and values together", u64::BITS);
            return Err(Finding::new(Code::TooComplex, letter.span, message).into());
        }
        let fallback = fallback.and_then(|fallback| names.iter().position(|name| *name == fallback.value));
        let category = Category { values: names, first_bit, unspecified: 0 };
        let unspecified = fallback.map_or(category.bits(), |at| 1 << (first_bit as usize + at));
        self.all.push(Category { unspecified, ..category });
        self.letters.push(single);
        Ok(())
    }

    pub fn value(&self, name: &str) -> Option<Mention> {
        let find = |(at, category): (usize, &Category)| {
            category.values.iter().position(|value| value == name).map(|value| Mention::Value(at, value))
        };
        self.all.iter().enumerate().find_map(find)
    }

    /// Reads a run such as `NGc4`. `None` means that the name is no such run.
    pub fn run(&self, name: &str, span: Span) -> Checked<Option<Vec<Mention>>> {
        let (mut mentions, mut rest) = (Vec::new(), name);
        while let Some(letter) = rest.chars().next() {
            let after = &rest[letter.len_utf8()..];
            rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
            let digits = &after[..after.len() - rest.len()];
            let is_named = |capital: &char| {
                if digits.is_empty() { *capital == letter } else { capital.to_lowercase().eq([letter]) }
            };
            let Some(category) = self.letters.iter().position(is_named) else { return Ok(None) };
            mentions.push((category, digits));
        }
        let mention = |(category, digits): (usize, &str)| {
            let count = self.all[category].values.len();
            match digits.parse() {
                _ if digits.is_empty() => Ok(Mention::Variable(category)),
                Ok(number @ 1..) if number <= count => Ok(Mention::Value(category, number - 1)),
                _ => Err(malformed(
                    span,
                    format!("the values of `{}` count from 1 to {count}", self.letters[category]),
                )),
            }
        };
        mentions.into_iter().map(mention).collect::<Checked<_>>().map(Some)
    }

    /// The letter of the first category among these bits.
    pub fn letter_in(&self, bits: u64) -> Option<char> {
        self.all
            .iter()
            .zip(&self.letters)
            .find(|(category, _)| category.bits() & bits != 0)
            .map(|found| *found.1)
    }
}
