//! The names of one kind that a project has.

use std::collections::BTreeMap;

use unlc_compiler::{Code, Listed, engine_tags_explained, known_attributes, known_relations, list_on_disk};
use unlc_runtime::format::metadata::STANDARD_PREFIX;
use unlc_runtime::format::op::{CAPITALIZE, INFLECT, SPELL};
use unlc_syntax::{SourceKind, Span};

use super::expectation::Wanted;
use crate::names::{Kind, Occurrence, Role};
use crate::project::{File, Project, model_symbols};
use crate::search::lines_with;

/// Of the words and concepts that start with what is typed.
const MOST_FOUND: usize = 300;

/// A name, and a few words on it.
type Candidate = (String, Option<String>);

pub struct Candidates<'a> {
    pub project: &'a Project<'a>,
    pub file: &'a File,
    pub typed: Span,
    pub statement: Span,
}

fn plain<T: Into<String>>(names: impl IntoIterator<Item = T>) -> Vec<Candidate> {
    names.into_iter().map(|name| (name.into(), None)).collect()
}

impl Candidates<'_> {
    /// The candidates, and whether they are all.
    pub fn of(&self, wanted: &Wanted<'_>) -> (Vec<Candidate>, bool) {
        let kind = match wanted {
            Wanted::Keywords(words) => return (plain(words.iter().copied()), true),
            Wanted::StandardLanguage => {
                let standard = self.project.workspace.project(self.project.workspace.standard_root());
                return (
                    plain(standard.listing.languages.iter().map(|code| format!("{STANDARD_PREFIX}{code}"))),
                    true,
                );
            }
            Wanted::ValueOf(attribute) => {
                return (self.in_project(Kind::Tag, |name| name.owner.as_deref() == Some(attribute)), true);
            }
            Wanted::Name(kind @ (Kind::Concept | Kind::Word)) => return (self.starting_alike(*kind), false),
            Wanted::Name(Kind::Index) => return (self.indexes(), true),
            Wanted::Name(Kind::Path) => return (self.paths(), false),
            Wanted::Name(kind) => *kind,
        };
        let fixed = match kind {
            Kind::Relation => plain(known_relations().map(|known| known.0)),
            Kind::Attribute => plain(known_attributes().map(|known| known.0)),
            Kind::Tag => plain(engine_tags_explained().map(|known| known.0)),
            Kind::Scheme => plain([INFLECT, SPELL, CAPITALIZE]),
            Kind::Lint => plain(Code::all().filter(|code| code.is_lint()).map(Code::name)),
            Kind::Language => plain(&self.project.listing.languages),
            Kind::Symbol if self.file.kind() == SourceKind::FullMarkov => plain(model_symbols()),
            _ => Vec::new(),
        };
        // What is only used may be a slip. Phrases and slots are tags only to the parser.
        let is_offered = |name: &Occurrence| {
            name.role != Role::Uses && (kind != Kind::Tag || !matches!(name.kind, Kind::Phrase | Kind::Slot))
        };
        ([self.in_project(kind, is_offered), fixed].concat(), true)
    }

    fn is_related(&self, kind: Kind, listed: &Listed) -> bool {
        let own = &self.file.listed;
        match kind {
            Kind::Symbol | Kind::Value if !own.markov_units.is_empty() => {
                listed.markov_units.iter().any(|unit| own.markov_units.contains(unit))
            }
            Kind::Concept => true,
            _ => own.languages.is_empty() || listed.languages.iter().any(|code| own.languages.contains(code)),
        }
    }

    fn is_being_typed(&self, file: &File, name: &Occurrence) -> bool {
        file.path == self.file.path && name.span.start == self.typed.start
    }

    /// Declared names come first.
    fn in_project(&self, kind: Kind, is_offered: impl Fn(&Occurrence) -> bool) -> Vec<Candidate> {
        let mut found: BTreeMap<String, (Role, Option<String>)> = BTreeMap::new();
        let is_of_kind = |name: &Occurrence| name.kind == kind || name.kind.namespace() == kind;
        let can_have = |listed: &Listed| {
            matches!(kind, Kind::Tag | Kind::Scheme) || listed.kind != SourceKind::Dictionary
        };
        for file in self.project.files(|listed| can_have(listed) && self.is_related(kind, listed)) {
            let names = self.project.written_names(&file);
            let offered = names.occurrences.iter().filter(|name| is_of_kind(name) && is_offered(name));
            for name in offered.filter(|name| !self.is_being_typed(&file, name)) {
                if found.get(&name.name).is_none_or(|known| name.role < known.0) {
                    found.insert(
                        name.name.clone(),
                        (name.role, name.owner.as_ref().map(|owner| format!("{owner}={}", name.name))),
                    );
                }
            }
        }
        let mut found: Vec<_> = found.into_iter().collect();
        found.sort_by_key(|(_, (role, _))| *role);
        found.into_iter().map(|(name, (_, detail))| (name, detail)).collect()
    }

    /// Concepts and words are too many to send, so the server picks by what is typed.
    fn starting_alike(&self, kind: Kind) -> Vec<Candidate> {
        let typed = &self.file.source()[self.typed.range()];
        let start = format!("{}{typed}", if kind == Kind::Word { '[' } else { '"' });
        let is_number = |name: &str| name.starts_with(|c: char| c.is_ascii_digit());
        let starts_alike =
            |name: &str| name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed));
        let fits = |name: &Occurrence| {
            name.kind == kind
                && name.role != Role::Uses
                && starts_alike(&name.name)
                && is_number(&name.name) == is_number(typed)
        };
        let mut found: BTreeMap<String, Option<String>> = BTreeMap::new();
        for file in self.project.files(|listed| self.is_related(kind, listed)) {
            let is_offered = |name: &&Occurrence| fits(name) && !self.is_being_typed(&file, name);
            if file.kind() == SourceKind::Dictionary {
                let entries =
                    lines_with(&file, &start).take(MOST_FOUND).map(|line| self.project.names_in(&file, line));
                for entry in entries.collect::<Vec<_>>().iter().flatten().filter(is_offered) {
                    found.entry(entry.name.clone()).or_default();
                }
                continue;
            }
            let names = self.project.written_names(&file);
            for name in names.occurrences.iter().filter(is_offered).take(MOST_FOUND) {
                let detail = found.entry(name.name.clone()).or_default();
                let described =
                    names.concepts.get(&name.name).and_then(|concept| concept.description.clone());
                *detail = detail.take().or(described);
            }
        }
        found.into_iter().take(MOST_FOUND).collect()
    }

    /// Those in the rule or the row at the cursor.
    fn indexes(&self) -> Vec<Candidate> {
        let source = self.file.source();
        let statement = &source[self.statement.range()];
        let word =
            |rest: &'_ str| rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let all: Vec<&str> = if matches!(self.file.kind(), SourceKind::Markov | SourceKind::FullMarkov) {
            let indexes = statement.split('[').skip(1).filter_map(|rest| rest.split(']').next());
            let words = indexes.flat_map(|inside| inside.split(|c: char| !c.is_alphanumeric()));
            words.filter(|word| word.starts_with(char::is_lowercase)).collect()
        } else {
            statement
                .match_indices('%')
                .map(|(at, _)| &statement[at..at + 1 + word(&statement[at + 1..])])
                .collect()
        };
        let is_other = |index: &&str| {
            *index != "%" && Span::of(index, source).is_some_and(|span| span.start != self.typed.start)
        };
        plain(all.into_iter().filter(is_other))
    }

    fn paths(&self) -> Vec<Candidate> {
        let typed = &self.file.source()[self.typed.range()];
        let folder = &typed[..typed.rfind('/').map_or(0, |at| at + 1)];
        let path = self.file.path.with_file_name(folder);
        let folders = path.read_dir().into_iter().flatten().flatten().filter(|entry| entry.path().is_dir());
        let folders = folders.map(|entry| format!("{}/", entry.file_name().to_string_lossy()));
        let mut names: Vec<String> =
            list_on_disk(&path).unwrap_or_default().into_iter().chain(folders).collect();
        names.retain(|name| !name.starts_with('.'));
        names.sort_unstable();
        plain(names.into_iter().map(|name| format!("{folder}{name}")))
    }
}
