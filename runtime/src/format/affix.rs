//! The string instructions that affix rules and morphology chains lower to, and sets of them with conditions.
//!
//! They carry their own text, so a dictionary that holds them depends on no other unit.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::wire::{Damaged, Put, Reader};

/// Finds a part of a string, and puts text at it. Where the part is absent, nothing happens.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Affix {
    pub target: Target,
    pub effect: Effect,
    pub text: String,
}

/// Counts are in characters. Positions count from 1, or from the end if they are negative.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Target {
    Whole,
    FirstCharacters(u32),
    LastCharacters(u32),
    Beginning(String),
    Ending(String),
    Leftmost(String),
    Every(String),
    Between(i32, i32),
    /// The text, if it starts at the position.
    TextAt(i32, String),
    Rightmost(String),
    /// The second half, if it repeats the first.
    RepeatedHalf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Effect {
    Replace,
    InsertBefore,
    InsertAfter,
    Double,
}

impl Affix {
    /// Edits `string`, and returns whether it has the part. It refuses, leaving the string as it was, to
    /// make it longer than `limit`.
    pub fn apply(&self, string: &mut String, limit: usize) -> Result<bool, TooLong> {
        let Some(part) = self.target.find(string) else { return Ok(false) };
        if let (Target::Every(old), Effect::Replace) = (&self.target, self.effect) {
            if !old.is_empty() {
                let growth = string
                    .matches(old.as_str())
                    .count()
                    .saturating_mul(self.text.len().saturating_sub(old.len()));
                if string.len().saturating_add(growth) > limit {
                    return Err(TooLong);
                }
                *string = string.replace(old.as_str(), &self.text);
            }
            return Ok(true);
        }
        if string.len() + self.text.len() > limit {
            return Err(TooLong);
        }
        match self.effect {
            Effect::Replace => string.replace_range(part, &self.text),
            Effect::InsertBefore => string.insert_str(part.start, &self.text),
            Effect::InsertAfter => string.insert_str(part.end, &self.text),
            Effect::Double => {
                let copy = string[part.clone()].to_owned();
                string.insert_str(part.end, &copy);
            }
        }
        Ok(true)
    }

    /// The inverse of a replacement inside the word. It alone may fail to give the word back, because
    /// the new text may occur there already.
    pub fn inverse(&self) -> Option<Self> {
        let (target, old) = match (&self.target, self.effect) {
            (Target::Leftmost(old), Effect::Replace) => (Target::Leftmost(self.text.clone()), old),
            (Target::Rightmost(old), Effect::Replace) => (Target::Rightmost(self.text.clone()), old),
            _ => return None,
        };
        Some(Self { target, effect: Effect::Replace, text: old.clone() })
    }

    /// Whether it only adds nothing at an end, as the clause for a base form does.
    pub fn does_nothing(&self) -> bool {
        let removes_nothing = match &self.target {
            Target::FirstCharacters(count) | Target::LastCharacters(count) => *count == 0,
            Target::Beginning(text) | Target::Ending(text) => text.is_empty(),
            _ => false,
        };
        removes_nothing && self.text.is_empty()
    }

    pub fn encode(&self, bytes: &mut Vec<u8>) {
        let (code, numbers, text): (u64, [u32; 2], &str) = match &self.target {
            Target::Whole => (0, [0, 0], ""),
            Target::FirstCharacters(count) => (1, [*count, 0], ""),
            Target::LastCharacters(count) => (2, [*count, 0], ""),
            Target::Beginning(text) => (3, [0, 0], text),
            Target::Ending(text) => (4, [0, 0], text),
            Target::Leftmost(text) => (5, [0, 0], text),
            Target::Every(text) => (6, [0, 0], text),
            Target::Between(first, last) => (7, [first.cast_unsigned(), last.cast_unsigned()], ""),
            Target::TextAt(position, text) => (8, [position.cast_unsigned(), 0], text),
            Target::Rightmost(text) => (9, [0, 0], text),
            Target::RepeatedHalf => (10, [0, 0], ""),
        };
        for number in [code, numbers[0].into(), numbers[1].into(), self.effect as u64] {
            bytes.put_number(number);
        }
        bytes.put_text(text);
        bytes.put_text(&self.text);
    }

    pub fn decode(reader: &mut Reader<'_>) -> Result<Self, Damaged> {
        let (code, first, last): (u8, u32, u32) = (reader.number()?, reader.number()?, reader.number()?);
        let effects = [Effect::Replace, Effect::InsertBefore, Effect::InsertAfter, Effect::Double];
        let effect = *effects.get(reader.number::<usize>()?).ok_or(Damaged)?;
        let text = reader.string()?;
        let target = match code {
            0 => Target::Whole,
            1 => Target::FirstCharacters(first),
            2 => Target::LastCharacters(first),
            3 => Target::Beginning(text),
            4 => Target::Ending(text),
            5 => Target::Leftmost(text),
            6 => Target::Every(text),
            7 => Target::Between(first.cast_signed(), last.cast_signed()),
            8 => Target::TextAt(first.cast_signed(), text),
            9 => Target::Rightmost(text),
            10 => Target::RepeatedHalf,
            _ => return Err(Damaged),
        };
        Ok(Self { target, effect, text: reader.string()? })
    }
}

#[derive(Debug)]
pub struct TooLong;

impl fmt::Display for Affix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?} {:?}", self.effect, self.target, self.text)
    }
}

impl Target {
    fn find(&self, string: &str) -> Option<Range<usize>> {
        let boundaries = || string.char_indices().map(|(at, _)| at).chain([string.len()]);
        match self {
            Self::Whole => Some(0..string.len()),
            Self::FirstCharacters(count) => Some(0..boundaries().nth(*count as usize)?),
            Self::LastCharacters(count) => Some(boundaries().nth_back(*count as usize)?..string.len()),
            Self::Beginning(text) => string.starts_with(text.as_str()).then_some(0..text.len()),
            Self::Ending(text) => Some(string.strip_suffix(text.as_str())?.len()..string.len()),
            Self::Leftmost(text) | Self::Every(text) => {
                string.find(text.as_str()).map(|at| at..at + text.len())
            }
            Self::Rightmost(text) => string.rfind(text.as_str()).map(|at| at..at + text.len()),
            Self::RepeatedHalf => {
                let (first, second) = string.split_at_checked(string.len() / 2)?;
                (first == second).then_some(first.len()..string.len())
            }
            Self::Between(first, last) => {
                let (first, last) = (character_at(string, *first)?, character_at(string, *last)?);
                (first.start <= last.start).then_some(first.start..last.end)
            }
            Self::TextAt(position, text) => {
                let start = character_at(string, *position)?.start;
                string[start..].starts_with(text.as_str()).then(|| start..start + text.len())
            }
        }
    }
}

fn character_at(string: &str, position: i32) -> Option<Range<usize>> {
    let skipped = position.unsigned_abs().checked_sub(1)? as usize;
    let mut characters = string.char_indices();
    let (at, character) = if position > 0 { characters.nth(skipped) } else { characters.nth_back(skipped) }?;
    Some(at..at + character.len_utf8())
}

/// The body of `FLX(…)`. `Name` is text in a bundle and a symbol in the machine.
#[derive(Clone, Debug, PartialEq)]
pub struct RuleSet<Name = String> {
    pub clauses: Vec<Clause<Name>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Clause<Name = String> {
    pub conditions: Vec<Condition<Name>>,
    pub actions: Vec<Affix>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Condition<Name = String> {
    pub negated: bool,
    pub name: Name,
    pub value: Option<Name>,
}

impl RuleSet {
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        bytes.put_list(&self.clauses, |bytes, clause| {
            bytes.put_list(&clause.conditions, |bytes, condition| {
                bytes.put_number(condition.negated.into());
                bytes.put_text(&condition.name);
                bytes.put_list(condition.value.as_slice(), |bytes, value| bytes.put_text(value));
            });
            bytes.put_list(&clause.actions, |bytes, action| action.encode(bytes));
        });
        bytes
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, Damaged> {
        Self::decode_with(bytes, str::to_owned)
    }
}

impl<Name> RuleSet<Name> {
    pub fn decode_with(bytes: &[u8], mut name: impl FnMut(&str) -> Name) -> Result<Self, Damaged> {
        let clauses = Reader(bytes).list(|clause| {
            let conditions = clause.list(|condition| {
                Ok(Condition {
                    negated: condition.flag()?,
                    name: name(condition.text()?),
                    value: condition.list(Reader::text)?.pop().map(&mut name),
                })
            })?;
            Ok(Clause { conditions, actions: clause.list(Affix::decode)? })
        })?;
        Ok(Self { clauses })
    }
}

impl fmt::Display for RuleSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for clause in &self.clauses {
            f.write_str("{")?;
            for Condition { negated, name, value } in &clause.conditions {
                let value = value.as_ref().map(|value| format!("={value}")).unwrap_or_default();
                write!(f, "{}{name}{value} ", if *negated { "^" } else { "" })?;
            }
            let actions: Vec<String> = clause.actions.iter().map(ToString::to_string).collect();
            write!(f, "-> {}}}", actions.join(", "))?;
        }
        Ok(())
    }
}
