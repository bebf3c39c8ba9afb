//! Finds the other places of a name. The text is searched first, so a large dictionary needs no index.

use std::path::Path;

use memchr::memmem;
use unlc_compiler::Listed;
use unlc_syntax::{SourceKind, Span};

use crate::names::{Kind, Occurrence, Role};
use crate::project::{File, Project};

/// How many places that only supply a name stand in for its definition.
const MOST_SUPPLIERS: usize = 20;

pub type Found = (File, Occurrence);

/// The lines that hold a text.
pub fn lines_with<'a>(file: &'a File, text: &'a str) -> impl Iterator<Item = Span> {
    let (finder, mut from) = (memmem::Finder::new(text), 0);
    std::iter::from_fn(move || {
        let line = file.text.line_at(from + finder.find(file.source().as_bytes().get(from..)?)?);
        from = line.end + 1;
        Some(line)
    })
}

/// The languages or the Markov units in which a name of this kind means the same. `None` is the whole project.
fn homes(kind: Kind, listed: &Listed) -> Option<&[String]> {
    match kind {
        Kind::Concept | Kind::Relation | Kind::Attribute | Kind::Language | Kind::Domain | Kind::Lint => None,
        Kind::Symbol => Some(&listed.markov_units),
        Kind::Index | Kind::Rule | Kind::Path => Some(std::slice::from_ref(&listed.name)),
        _ => Some(&listed.languages),
    }
}

fn homes_of<'a>(file: &'a File, name: &'a Occurrence) -> Option<&'a [String]> {
    homes(name.kind, &file.listed).map(|homes| name.language.as_ref().map_or(homes, std::slice::from_ref))
}

fn overlap(some: &[String], others: &[String]) -> bool {
    some.iter().any(|one| others.contains(one))
}

/// The line of the declaration that a place in a morphology stands in.
fn block_of(file: &File, place: Span) -> Option<usize> {
    (0..=file.text.line_number(place.start))
        .rfind(|&line| file.source()[file.text.line(line).range()].starts_with(char::is_alphabetic))
}

fn fits_dictionary(kind: Kind) -> bool {
    matches!(
        kind.namespace(),
        Kind::Tag | Kind::Word | Kind::Concept | Kind::Paradigm | Kind::Relation | Kind::Attribute
    )
}

/// A name, and where it is looked for.
pub struct Search<'a> {
    project: &'a Project<'a>,
    name: &'a Occurrence,
    path: &'a Path,
    homes: Option<Vec<String>>,
}

impl<'a> Search<'a> {
    pub fn new(project: &'a Project<'a>, file: &'a File, name: &'a Occurrence) -> Self {
        Self { project, name, path: &file.path, homes: homes_of(file, name).map(<[String]>::to_vec) }
    }

    /// Takes in the languages that share a file with the name in it, since they cannot differ in it.
    pub fn through_shared_files(mut self) -> Self {
        while let Some(known) = &self.homes {
            let adds = |listed: &Listed| {
                homes(self.name.kind, listed).is_some_and(|own| own.iter().any(|home| !known.contains(home)))
            };
            let Some((file, _)) = self.among(adds).next() else { break };
            self.homes = Some([known, homes(self.name.kind, &file.listed).unwrap_or_default()].concat());
        }
        self
    }

    /// The same search for another name.
    pub fn for_other(&self, name: &'a Occurrence) -> Self {
        Self { name, homes: self.homes.clone(), ..*self }
    }

    pub fn in_file(&self, file: File) -> impl Iterator<Item = Found> {
        let Occurrence { kind, name, within, .. } = self.name;
        // `IN_ESS` is `IN+ESS` in a morphology, and a category's letter may be in lower case.
        let needle = if *kind == Kind::Category { "" } else { name.split('_').next().unwrap_or_default() };
        let lines: Vec<Span> = lines_with(&file, needle).collect();
        let is_same = move |other: &Occurrence, file: &File| {
            other.kind.namespace() == kind.namespace()
                && (&other.name, &other.within) == (name, within)
                && self
                    .homes
                    .as_ref()
                    .zip(homes_of(file, other))
                    .is_none_or(|(known, own)| overlap(known, own))
        };
        lines.into_iter().flat_map(move |line| {
            let mut names = self.project.names_in(&file, line);
            names.retain(|other| is_same(other, &file));
            names.into_iter().map(|other| (file.clone(), other)).collect::<Vec<_>>()
        })
    }

    pub fn among(&self, is_wanted: impl Fn(&Listed) -> bool) -> impl Iterator<Item = Found> {
        let can_hold = move |listed: &Listed| match (
            listed.kind,
            self.homes.as_ref().zip(homes(self.name.kind, listed)),
        ) {
            (SourceKind::Dictionary, _) if !fits_dictionary(self.name.kind) => false,
            (SourceKind::Examples, _) | (_, None) => true,
            (_, Some((known, own))) => overlap(known, own),
        };
        self.project
            .files(move |listed| is_wanted(listed) && can_hold(listed))
            .flat_map(|file| self.in_file(file))
    }

    pub fn all(&self) -> impl Iterator<Item = Found> {
        self.among(|_| true)
    }

    /// The declarations or, without any, the first places that supply the name.
    pub fn definitions(&self) -> Vec<Found> {
        let is_entry = |listed: &Listed| listed.kind == SourceKind::Dictionary;
        let mut found: Vec<Found> = self.among(|listed| !is_entry(listed)).collect();
        // A variable is defined where it is first written.
        if self.name.kind == Kind::Index {
            found.truncate(1);
            return found;
        }
        let is_own = |(file, other): &Found| match self.name.kind {
            Kind::Slot => other.kind == Kind::Slot,
            // A chain of the same paradigm hides the others.
            Kind::Chain => {
                file.path == self.path && block_of(file, other.span) == block_of(file, self.name.span)
            }
            _ => other.kind != Kind::Slot,
        };
        if found.iter().any(|found| found.1.role == Role::Declares && is_own(found)) {
            found.retain(is_own);
        }
        if self.name.kind == Kind::Word || found.iter().all(|found| found.1.role != Role::Declares) {
            let entries = self.among(is_entry).filter(|found| found.1.role != Role::Uses);
            found.splice(..0, entries.take(MOST_SUPPLIERS));
        }
        let best = found.iter().map(|found| found.1.role).min().filter(|&role| role != Role::Uses);
        found.retain(|found| Some(found.1.role) == best);
        found.truncate(if best == Some(Role::Declares) { usize::MAX } else { MOST_SUPPLIERS });
        found
    }
}
