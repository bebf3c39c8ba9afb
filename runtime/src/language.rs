//! One language of a bundle, whose parts are decoded when they are first needed.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::format::container::{Kind, Section};
use crate::format::expressions::Expressions;
use crate::format::metadata::{self, ChainSources, Role, RuleSource, RuleSources};
use crate::format::ontology::Ontology;
use crate::format::program::Program;
use crate::format::syntax::{self, Syntax};
use crate::format::wire::{self, Damaged};
use crate::format::{dictionary::Dictionary, disassemble};
use crate::machine::{EntryId, Grammar, Lexicon};
use crate::markov::Schemes;
use crate::morphology::Morphology;
use crate::normalize::Normalization;
use crate::numerals::Notation;
use crate::{Error, Limits, error::Fault};

/// One language of a [`Bundle`](crate::Bundle).
pub struct Language {
    code: String,
    pub(crate) summary: metadata::Language,
    sections: Vec<Arc<Section>>,
    lexicon: Lazy<Lexicon>,
    normalization: Lazy<Normalization>,
    analysis: Lazy<Grammar>,
    generation: Lazy<Grammar>,
    sources: Lazy<RuleSources>,
    morphology: Lazy<Option<Morphology>>,
    attributes: Lazy<FxHashMap<String, String>>,
    schemes: Lazy<Vec<Schemes>>,
    numerals: Lazy<Option<(Notation, Notation)>>,
    ontology: Lazy<Option<Ontology>>,
    expressions: Lazy<Option<Expressions>>,
    syntax: Lazy<Option<Syntax>>,
    phrase_sources: Lazy<Option<syntax::Sources>>,
    chain_sources: Lazy<Option<ChainSources>>,
}

type Lazy<T> = OnceLock<Result<T, Damaged>>;

fn loaded<T>(cell: &Lazy<T>, load: impl FnOnce() -> Result<T, Damaged>) -> Result<&T, Damaged> {
    cell.get_or_init(load).as_ref().map_err(|&damaged| damaged)
}

/// Where a rule or a dictionary entry was written.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[non_exhaustive]
pub struct Origin {
    /// The file, as the project names it. In a stripped bundle it is the kind of rule, in `< >`.
    pub file: String,
    /// The line, from 1. In a stripped bundle it is the rule's number.
    pub line: u32,
    /// The rule's name, if it has one.
    pub name: Option<String>,
    /// The rule's source text. It is empty for an entry and in a stripped bundle.
    pub text: String,
}

impl Origin {
    /// A rule's place in a source map or, without one, its kind and number.
    pub(crate) fn of(files: &[String], source: Option<&RuleSource>, kind: &str, number: u32) -> Self {
        match source.and_then(|source| Some((source, files.get(source.file as usize)?))) {
            Some((source, file)) => Self {
                file: file.clone(),
                line: source.line,
                name: Some(source.name.clone()).filter(|name| !name.is_empty()),
                text: source.text.clone(),
            },
            None => Self {
                file: format!("<{kind}>"),
                line: number.saturating_add(1),
                name: None,
                text: String::new(),
            },
        }
    }

    /// Whether the file is the standard library's. Its name then starts with `std:`, and is no path.
    pub fn is_standard(&self) -> bool {
        self.file.starts_with(metadata::STANDARD_PREFIX)
    }

    /// The start of the rule's text, on one line.
    pub fn excerpt(&self) -> String {
        const LENGTH: usize = 160;
        let excerpt: String =
            self.text.chars().map(|c| if c == '\n' { ' ' } else { c }).take(LENGTH).collect();
        if excerpt.len() < self.text.len() { excerpt + "…" } else { excerpt }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)?;
        self.name.as_ref().map_or(Ok(()), |name| write!(f, " ({name})"))
    }
}

impl Language {
    pub(crate) fn new(summary: &Section, sections: &[Arc<Section>]) -> Result<Self, Damaged> {
        Ok(Self {
            code: summary.label.clone(),
            summary: metadata::Language::decode(summary.all()?)?,
            sections: sections.iter().filter(|section| section.label == summary.label).cloned().collect(),
            lexicon: Lazy::new(),
            normalization: Lazy::new(),
            analysis: Lazy::new(),
            generation: Lazy::new(),
            sources: Lazy::new(),
            morphology: Lazy::new(),
            attributes: Lazy::new(),
            schemes: Lazy::new(),
            numerals: Lazy::new(),
            ontology: Lazy::new(),
            expressions: Lazy::new(),
            syntax: Lazy::new(),
            phrase_sources: Lazy::new(),
            chain_sources: Lazy::new(),
        })
    }

    /// The language's code in `unl.toml`.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// How many dictionary entries the sources have.
    pub fn entry_count(&self) -> u64 {
        self.summary.entries
    }

    /// How many rules the sources have.
    pub fn rule_count(&self) -> u64 {
        self.summary.rules.iter().fold(self.summary.phrase_rules, |sum, &count| sum.saturating_add(count))
    }

    /// Where every rule was written. A stripped bundle gives none.
    pub fn rules(&self) -> Result<Vec<Origin>, Error> {
        let sources = self.sources()?;
        let of_role = |role| {
            (0..sources.rules[role as usize].len() as u32).map(move |rule| self.rule_origin(role, rule))
        };
        let mut rules: Vec<Origin> = Role::ALL.into_iter().flat_map(of_role).collect();
        if let Some(phrases) = self.phrase_sources()? {
            rules.extend((0..phrases.rules.len() as u32).map(|rule| phrases.origin(rule)));
        }
        Ok(rules)
    }

    /// Whether it has a phrase grammar, and so can parse.
    pub fn has_syntax(&self) -> bool {
        self.of_kind(Kind::Syntax).next().is_some()
    }

    /// Whether it has a morphology, and so can analyse and inflect single words.
    pub fn has_morphology(&self) -> bool {
        self.of_kind(Kind::Morphology).next().is_some()
    }

    /// Whether it can spell and read numerals.
    pub fn has_numerals(&self) -> bool {
        self.of_kind(Kind::Numerals).next().is_some()
    }

    /// Whether it has rules that make graphs of its words: T-rules, D-rules or a phrase grammar.
    pub fn has_analysis(&self) -> bool {
        self.summary.rules[Role::Analysis as usize] > 0 || self.has_syntax()
    }

    /// Whether it has rules that make text of graphs.
    pub fn has_generation(&self) -> bool {
        self.summary.rules[Role::Generation as usize] > 0
    }

    /// How many synsets its ontology has.
    pub fn synset_count(&self) -> Result<u64, Error> {
        Ok(self.ontology()?.map_or(0, |ontology| ontology.count as u64))
    }

    /// The domains of its ontology, which can be the topic of a text.
    pub fn domains(&self) -> Result<&[String], Error> {
        Ok(self.ontology()?.map_or(&[], |ontology| &ontology.domains))
    }

    /// Whether the ontology has both synsets, and the first is the second or lies below it.
    pub fn is_kind_of(&self, synset: &str, kind: &str) -> Result<bool, Error> {
        let Some(ontology) = self.ontology()? else { return Ok(false) };
        let both = ontology.named(synset)?.zip(ontology.named(kind)?);
        Ok(both.map_or(Ok(false), |(synset, kind)| ontology.is_kind_of(synset, kind))?)
    }

    /// The bytecode of every rule, as text for people.
    pub fn disassemble(&self) -> Result<String, Error> {
        let mut text = String::new();
        for role in Role::ALL {
            let heading = |rule| {
                let origin = self.rule_origin(role, rule);
                format!("{} {} {origin}  {}", self.code, role.kind().name(), origin.excerpt())
                    .trim_end()
                    .to_owned()
            };
            disassemble::program(&self.program(role)?, heading, &mut text).map_err(std::io::Error::other)?;
        }
        Ok(text)
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Arc<Section>> {
        self.sections.iter().filter(move |section| section.kind == kind)
    }

    fn program(&self, role: Role) -> Result<Program, Damaged> {
        self.of_kind(role.kind())
            .next()
            .map_or(Ok(Program::default()), |section| Program::decode(section.all()?))
    }

    fn sources(&self) -> Result<&RuleSources, Damaged> {
        let section = self.of_kind(Kind::RuleSources).next();
        loaded(&self.sources, || {
            section.map_or(Ok(RuleSources::default()), |section| RuleSources::decode(section.all()?))
        })
    }

    pub(crate) fn dictionaries(&self) -> Result<Vec<Dictionary>, Damaged> {
        self.of_kind(Kind::Dictionary).cloned().map(Dictionary::open).collect()
    }

    pub(crate) fn lexicon(&self) -> Result<&Lexicon, Damaged> {
        loaded(&self.lexicon, || Lexicon::new(self.dictionaries()?))
    }

    pub(crate) fn normalization(&self) -> Result<&Normalization, Damaged> {
        loaded(&self.normalization, || Normalization::new(self.program(Role::Normalization)?))
    }

    pub(crate) fn grammar<'a>(&'a self, role: Role) -> Result<&'a Grammar, Damaged> {
        let cell = if role == Role::Generation { &self.generation } else { &self.analysis };
        let decode = |section: &'a Arc<Section>| Program::decode_without_actions(section.all()?);
        loaded(cell, || {
            Ok(Grammar::new(
                role,
                self.of_kind(role.kind()).next().map(decode).transpose()?.unwrap_or_default(),
            ))
        })
    }

    pub(crate) fn morphology(&self) -> Result<Option<&Morphology>, Damaged> {
        self.optional(&self.morphology, Kind::Morphology, |section| {
            Morphology::open(section, self.of_kind(Kind::AddedStems).next().cloned())
        })
    }

    pub(crate) fn ontology(&self) -> Result<Option<&Ontology>, Damaged> {
        self.optional(&self.ontology, Kind::Ontology, Ontology::open)
    }

    pub(crate) fn expressions(&self) -> Result<Option<&Expressions>, Damaged> {
        self.optional(&self.expressions, Kind::Expressions, Expressions::open)
    }

    pub(crate) fn syntax(&self) -> Result<Option<&Syntax>, Damaged> {
        self.optional(&self.syntax, Kind::Syntax, |section| Syntax::decode(&section))
    }

    pub(crate) fn phrase_sources(&self) -> Result<Option<&syntax::Sources>, Damaged> {
        self.optional(&self.phrase_sources, Kind::Syntax, |section| syntax::Sources::decode(&section))
    }

    fn optional<'a, T>(
        &self,
        cell: &'a Lazy<Option<T>>,
        kind: Kind,
        open: impl FnOnce(Arc<Section>) -> Result<T, Damaged>,
    ) -> Result<Option<&'a T>, Damaged> {
        loaded(cell, || self.of_kind(kind).next().cloned().map(open).transpose()).map(Option::as_ref)
    }

    /// For the tags of forms and numerals, the attribute that the tagset makes each a value of.
    pub(crate) fn attributes(&self) -> Result<&FxHashMap<String, String>, Damaged> {
        let section = self.of_kind(Kind::Attributes).next();
        loaded(&self.attributes, || {
            section.map_or(Ok(FxHashMap::default()), |section| wire::decode(section.all()?))
        })
    }

    pub(crate) fn scheme_units(&self) -> Result<&[Schemes], Damaged> {
        let decode = || self.of_kind(Kind::Schemes).map(|section| Schemes::decode(section.all()?)).collect();
        loaded(&self.schemes, decode).map(Vec::as_slice)
    }

    /// The names of the Markov schemes under the key `schemes`.
    pub fn schemes(&self) -> Result<Vec<&str>, Error> {
        let schemes = self.scheme_units()?.iter().flat_map(|schemes| &schemes.unit.schemes);
        Ok(schemes.map(|scheme| scheme.name.as_str()).collect())
    }

    pub(crate) fn scheme(&self, name: &str) -> Result<Option<(&Schemes, usize)>, Damaged> {
        Ok(self.scheme_units()?.iter().find_map(|schemes| Some((schemes, schemes.named(name)?))))
    }

    /// The notations of its words and of digits, if it has numerals.
    pub(crate) fn numerals(&self) -> Result<Option<(&Notation, &Notation)>, Damaged> {
        let decode = || {
            let sections = self.of_kind(Kind::Numerals).zip(self.of_kind(Kind::Digits)).next();
            let Some((words, digits)) = sections else { return Ok(None) };
            Ok(Some((Notation::decode(words.all()?, true)?, Notation::decode(digits.all()?, false)?)))
        };
        Ok(loaded(&self.numerals, decode)?.as_ref().map(|(words, digits)| (words, digits)))
    }

    pub(crate) fn lacks(&self, part: impl Into<String>) -> Error {
        Error::Lacks { language: self.code.clone(), part: part.into() }
    }

    pub(crate) fn rule_origin(&self, role: Role, rule: u32) -> Origin {
        let sources = self.sources().ok();
        let source = sources.and_then(|sources| sources.rules[role as usize].get(rule as usize));
        Origin::of(sources.map_or(&[], |sources| &sources.files), source, role.kind().name(), rule)
    }

    pub(crate) fn entry_origin(&self, entry: EntryId) -> Option<Origin> {
        let ordinal = self.lexicon().ok()?.record(entry).ok()?.ordinal as usize;
        let section = self.of_kind(Kind::EntrySources).nth(entry.layer())?;
        let (file, line) = metadata::entry_source(section, ordinal).ok()?;
        Some(Origin { file, line, name: None, text: String::new() })
    }

    pub(crate) fn operation_origin(&self, step: u32) -> Option<Origin> {
        let sources =
            self.optional(&self.chain_sources, Kind::ChainSources, |section| wire::decode(section.all()?));
        let sources = sources.ok()??;
        let &(file, line) = sources.steps.get(step as usize)?;
        Some(Origin {
            file: sources.files.get(file as usize)?.clone(),
            line,
            name: None,
            text: String::new(),
        })
    }

    /// Names the rules behind a fault. `fired` holds their source numbers, in the order of firing.
    pub(crate) fn explain(&self, fault: Fault, role: Role, fired: &[u32], limits: &Limits) -> Error {
        const RECENT_STEPS: usize = 32;
        let latest = |count: usize| {
            let mut rules = fired[fired.len().saturating_sub(count)..].to_vec();
            rules.sort_unstable();
            rules.dedup();
            rules.into_iter().map(|rule| self.rule_origin(role, rule)).collect::<Vec<_>>()
        };
        match fault {
            Fault::Damaged => Error::Damaged,
            Fault::Named(error) => *error,
            Fault::Limit(limit) => {
                Error::Limit { limit, value: limits.get(limit), rules: latest(RECENT_STEPS) }
            }
            Fault::Loop(length) => Error::Loop { rules: latest(length as usize) },
            Fault::ScopeInsideItself => Error::ScopeInsideItself { rule: latest(1).pop() },
        }
    }
}
