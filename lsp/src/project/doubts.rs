//! Settles what a name is where that depends on declarations, as the compiler's passes do.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use unlc_compiler::{NUMERAL_MODEL, is_known_relation};
use unlc_runtime::format::op::tag_in_rules;
use unlc_syntax::{SourceKind, Span};

use super::{File, Project};
use crate::names::{self, Doubt, Kind, Occurrence, Role};

/// The names that the files of some languages declare or supply.
#[derive(Default)]
pub struct Declared(FxHashSet<(Kind, String)>);

impl Declared {
    fn has(&self, kind: Kind, name: &str) -> bool {
        self.0.contains(&(kind, name.to_owned()))
    }

    /// The letters in a run such as `NGc4`, each with the name of its category.
    fn run(&self, text: &str) -> Option<Vec<(usize, char, String)>> {
        let letters = text.char_indices().filter(|(at, letter)| *at == 0 || !letter.is_ascii_digit());
        let named = letters.map(|(at, letter)| {
            let is_numbered = text[at + letter.len_utf8()..].starts_with(|c: char| c.is_ascii_digit());
            let name = letter.to_uppercase().to_string();
            (is_numbered != letter.is_uppercase() && self.has(Kind::Category, &name))
                .then_some((at, letter, name))
        });
        named.collect()
    }
}

/// The symbols that numerals use without declaring them.
pub fn model_symbols() -> impl Iterator<Item = String> {
    let model = names::read(NUMERAL_MODEL, SourceKind::FullMarkov, 0);
    model.occurrences.into_iter().map(|symbol| symbol.name)
}

impl Project<'_> {
    fn declared(&self, file: &File) -> Rc<Declared> {
        let languages = &file.listed.languages;
        let gather = || {
            let mut declared = Declared(model_symbols().map(|name| (Kind::Symbol, name)).collect());
            let files = self.files(|listed| {
                !matches!(listed.kind, SourceKind::Dictionary | SourceKind::Ontology)
                    && listed.languages.iter().any(|code| languages.contains(code))
            });
            for other in files {
                // The parser runs before any rule, so the tags that rules add do not count in a phrase.
                let adds_late = matches!(other.kind(), SourceKind::Rules | SourceKind::Phrases);
                let counts =
                    |name: &&Occurrence| name.role != Role::Uses && !(adds_late && name.kind == Kind::Tag);
                let names = self.written_names(&other);
                declared.0.extend(
                    names.occurrences.iter().filter(counts).map(|name| (name.kind, name.name.clone())),
                );
            }
            Rc::new(declared)
        };
        Rc::clone(self.declared.borrow_mut().entry(languages.clone()).or_insert_with(gather))
    }

    pub(super) fn settle(&self, file: &File, mut written: Occurrence, settled: &mut Vec<Occurrence>) {
        let Kind::Unsure(doubt) = written.kind else { return settled.push(written) };
        let (declared, name) = (self.declared(file), tag_in_rules(&written.name).into_owned());
        let has = |kind| declared.has(kind, &name);
        written.kind = match doubt {
            Doubt::Place if has(Kind::Tag) => Kind::Tag,
            Doubt::Place if has(Kind::Relation) => Kind::Relation,
            Doubt::Place if is_known_relation(&name) && !name.contains(char::is_uppercase) => Kind::Relation,
            Doubt::Place => Kind::Tag,
            Doubt::Bracketed | Doubt::Operand if has(Kind::Value) => Kind::Value,
            Doubt::Bracketed if name.chars().count() > 1 && has(Kind::Tag) => Kind::Tag,
            Doubt::Bracketed => {
                let Some(run) = declared.run(&name) else {
                    return settled.push(Occurrence { kind: Kind::Tag, ..written });
                };
                return settled.extend(run.into_iter().map(|(at, letter, name)| {
                    let start = written.span.start + at;
                    Occurrence {
                        kind: Kind::Category,
                        name,
                        span: Span::new(start, start + letter.len_utf8()),
                        ..written.clone()
                    }
                }));
            }
            Doubt::Operand => Kind::Index,
            Doubt::Item => {
                let family = if has(Kind::Symbol) {
                    &name
                } else {
                    name.trim_end_matches(|c: char| c.is_ascii_digit())
                };
                written.span.end = written.span.start + family.len();
                return settled.push(Occurrence { kind: Kind::Symbol, name: family.to_owned(), ..written });
            }
        };
        settled.push(Occurrence {
            name,
            within: written.within.filter(|_| written.kind == Kind::Index),
            ..written
        });
    }
}
