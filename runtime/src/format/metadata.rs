//! The small sections: the project, each language's summary, and the source map.

use super::container::{Kind, Section};
use super::wire::{Damaged, Put, Reader};
use crate::{Limit, Limits};

/// What the names of the standard library's files start with.
pub const STANDARD_PREFIX: &str = "std:";

/// The three programs of a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Role {
    Normalization,
    Analysis,
    Generation,
}

impl Role {
    pub const ALL: [Self; 3] = [Self::Normalization, Self::Analysis, Self::Generation];

    pub fn kind(self) -> Kind {
        match self {
            Self::Normalization => Kind::Normalization,
            Self::Analysis => Kind::Analysis,
            Self::Generation => Kind::Generation,
        }
    }
}

#[derive(Debug)]
pub struct Project {
    pub name: String,
    /// The limits that the project sets. The others follow the runtime's defaults.
    pub limits: Vec<(Limit, u64)>,
}

impl Project {
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        bytes.put_text(&self.name);
        bytes.put_list(&self.limits, |bytes, (limit, value)| {
            bytes.put_text(limit.name());
            bytes.put_number(*value);
        });
        bytes
    }

    pub(crate) fn decode(bytes: &[u8]) -> Result<Self, Damaged> {
        let mut reader = Reader(bytes);
        let name = reader.string()?;
        let limits = reader.list(|row| Ok((Limit::named(row.text()?).ok_or(Damaged)?, row.number()?)))?;
        Ok(Self { name, limits })
    }

    pub(crate) fn limits(&self) -> Limits {
        self.limits.iter().fold(Limits::default(), |limits, &(limit, value)| limits.with(limit, value))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Language {
    pub entries: u64,
    /// The rules of each [`Role`], counted as in the source.
    pub rules: [u64; 3],
    pub phrase_rules: u64,
    /// Whether a rule set runs only its most specific clause, and not all that hold.
    pub most_specific: bool,
}

impl Language {
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for number in
            [self.entries].into_iter().chain(self.rules).chain([self.phrase_rules, self.most_specific.into()])
        {
            bytes.put_number(number);
        }
        bytes
    }

    pub(crate) fn decode(bytes: &[u8]) -> Result<Self, Damaged> {
        let mut reader = Reader(bytes);
        Ok(Self {
            entries: reader.number()?,
            rules: [reader.number()?, reader.number()?, reader.number()?],
            phrase_rules: reader.number()?,
            most_specific: reader.flag()?,
        })
    }
}

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct RuleSource {
    pub file: u32,
    pub line: u32,
    pub name: String,
    pub text: String,
}

/// Where each rule of a language was written.
#[derive(Debug, Default)]
pub struct RuleSources {
    pub files: Vec<String>,
    /// For each [`Role`], by the rule's number in the source.
    pub rules: [Vec<RuleSource>; 3],
}

impl RuleSources {
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        bytes.put_list(&self.files, |bytes, file| bytes.put_text(file));
        for rules in &self.rules {
            bytes.put_list(rules, |bytes, rule| {
                bytes.put_number(rule.file.into());
                bytes.put_number(rule.line.into());
                bytes.put_text(&rule.name);
                bytes.put_text(&rule.text);
            });
        }
        bytes
    }

    pub(crate) fn decode(bytes: &[u8]) -> Result<Self, Damaged> {
        let mut reader = Reader(bytes);
        let files = reader.list(Reader::string)?;
        let mut rules = || {
            reader.list(|row| {
                Ok(RuleSource {
                    file: row.number()?,
                    line: row.number()?,
                    name: row.string()?,
                    text: row.string()?,
                })
            })
        };
        Ok(Self { files, rules: [rules()?, rules()?, rules()?] })
    }
}

/// Where each step of a morphology's chains was written.
#[derive(Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct ChainSources {
    pub files: Vec<String>,
    /// A file and a line.
    pub steps: Vec<(u32, u32)>,
}

/// A dictionary's files, each with its count of entries, then the line of each entry in four bytes.
pub fn encode_entry_sources(files: &[(&str, u64)], lines: &[u32]) -> Vec<u8> {
    let mut list = Vec::new();
    list.put_list(files, |list, &(name, entries)| {
        list.put_text(name);
        list.put_number(entries);
    });
    let mut bytes = Vec::with_capacity(lines.len() * 4 + list.len() + Reader::NUMBER_SIZE);
    bytes.put_bytes(&list);
    bytes.extend(lines.iter().flat_map(|line| line.to_le_bytes()));
    bytes
}

/// The file and the line of a dictionary's entry.
pub(crate) fn entry_source(section: &Section, ordinal: usize) -> Result<(String, u32), Damaged> {
    let (head, lines) = section.bytes_at(0)?;
    let line = u32::from_le_bytes(section.get(lines + ordinal * 4, 4)?.try_into().map_err(|_| Damaged)?);
    if section.version == 1 {
        return Ok((String::from_utf8_lossy(head).into_owned(), line));
    }
    let mut rest = ordinal;
    for (name, entries) in Reader(head).list(|row| Ok((row.text()?, row.number::<usize>()?)))? {
        if rest < entries {
            return Ok((name.to_owned(), line));
        }
        rest -= entries;
    }
    Err(Damaged)
}
