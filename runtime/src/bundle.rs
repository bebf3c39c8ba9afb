//! A compiled project, mapped into memory.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use crate::format::container::{self, Kind, NewSection, Section, Storage};
use crate::format::metadata;
use crate::{Analyzer, Error, Generator, Inflector, Language, Limits, Numerals, Rewriter, Translator};

/// The languages of one project. Opening reads only the table of sections; the rest is verified and
/// decoded on first use.
pub struct Bundle {
    name: String,
    limits: Limits,
    sections: Vec<Arc<Section>>,
    languages: Vec<Language>,
}

/// One row of a bundle's table of sections.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct SectionInfo {
    /// What the section holds, such as `dictionary`.
    pub kind: &'static str,
    /// The version of that kind's layout.
    pub version: u32,
    /// The language that it belongs to, if any.
    pub language: String,
    /// Its size.
    pub bytes: usize,
}

impl Bundle {
    /// Opens a bundle file. Replace the file by renaming another over it, as `unlc build` does, and
    /// never by writing into it while it is open.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let mut file = File::open(path)?;
        if !file.metadata()?.is_file() {
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes)?;
            return Self::from_bytes(bytes);
        }
        // SAFETY: a mapping is sound while no one writes to the file, which this function's contract
        // asks. It is what lets a large dictionary open at once and be shared between processes.
        #[allow(unsafe_code)]
        let map = unsafe { memmap2::Mmap::map(&file) }?;
        Self::new(Storage::Mapped(map))
    }

    /// Opens a bundle that is in memory, such as one from `include_bytes!`.
    pub fn from_bytes(bytes: impl Into<Cow<'static, [u8]>>) -> Result<Self, Error> {
        Self::new(Storage::Memory(bytes.into()))
    }

    /// Runs what the compiler has just made, without a copy.
    #[doc(hidden)]
    pub fn from_sections(sections: &[NewSection]) -> Result<Self, Error> {
        Self::with(sections.iter().map(Section::of).collect())
    }

    fn new(storage: Storage) -> Result<Self, Error> {
        Self::with(container::open(storage)?)
    }

    fn with(sections: Vec<Arc<Section>>) -> Result<Self, Error> {
        let of_kind = |kind| sections.iter().filter(move |section| section.kind == kind);
        let project = metadata::Project::decode(of_kind(Kind::Project).next().ok_or(Error::Damaged)?.all()?)?;
        let languages = of_kind(Kind::Language).map(|summary| Language::new(summary, &sections));
        let languages = languages.collect::<Result<_, _>>()?;
        Ok(Self { limits: project.limits(), name: project.name, sections, languages })
    }

    /// The project's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The limits that new analyzers, generators and translators obey.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Replaces the limits that the project set.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// The languages, ordered by code.
    pub fn languages(&self) -> &[Language] {
        &self.languages
    }

    /// The language with this code.
    pub fn language(&self, code: &str) -> Result<&Language, Error> {
        self.languages.iter().find(|language| language.code() == code).ok_or_else(|| Error::UnknownLanguage {
            code: code.to_owned(),
            available: self.languages.iter().map(|language| language.code().to_owned()).collect(),
        })
    }

    /// Prepares to turn text in a language into graphs.
    pub fn analyzer(&self, language: &str) -> Result<Analyzer<'_>, Error> {
        Analyzer::new(self.language(language)?, self.limits)
    }

    /// Prepares to turn graphs into text in a language.
    pub fn generator(&self, language: &str) -> Result<Generator<'_>, Error> {
        Generator::new(self.language(language)?, self.limits)
    }

    /// Prepares to translate text.
    pub fn translator(&self, from: &str, to: &str) -> Result<Translator<'_>, Error> {
        Ok(Translator::new(self.analyzer(from)?, self.generator(to)?))
    }

    /// Prepares to analyse and inflect single words.
    pub fn inflector(&self, language: &str) -> Result<Inflector<'_>, Error> {
        let language = self.language(language)?;
        Ok(Inflector::new(language.morphology()?.ok_or_else(|| language.lacks("morphology"))?))
    }

    /// Prepares to spell and read a language's numerals.
    pub fn numerals(&self, language: &str) -> Result<Numerals<'_>, Error> {
        let language = self.language(language)?;
        Ok(Numerals::new(language.numerals()?.ok_or_else(|| language.lacks("numerals"))?, self.limits))
    }

    /// Prepares to run one of a language's Markov schemes.
    pub fn rewriter(&self, language: &str, scheme: &str) -> Result<Rewriter<'_>, Error> {
        let language = self.language(language)?;
        let found = language.scheme(scheme)?.ok_or_else(|| language.lacks(format!("scheme `{scheme}`")))?;
        Ok(Rewriter::new(found, self.limits))
    }

    /// The table of sections.
    pub fn sections(&self) -> impl Iterator<Item = SectionInfo> {
        self.sections.iter().map(|section| SectionInfo {
            kind: section.kind.name(),
            version: section.version,
            language: section.label.clone(),
            bytes: section.len(),
        })
    }

    /// Checks every checksum and every program now, and not on first use.
    pub fn verify(&self) -> Result<(), Error> {
        self.sections.iter().try_for_each(|section| section.all().map(drop))?;
        self.languages.iter().try_for_each(|language| {
            language.scheme_units()?;
            self.translator(language.code(), language.code()).map(drop)
        })
    }
}
