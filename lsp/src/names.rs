//! The names in one file, by the compiler's parsers. A broken statement has none, and the others keep theirs.

mod dictionary;
mod graphs;
mod manifest;
mod markov;
mod morphology;
mod ontology;
mod phrases;
mod rules;

use rustc_hash::FxHashMap;
use unlc_runtime::format::morphology::PARADIGM;
use unlc_runtime::format::op::tag_in_rules;
use unlc_runtime::format::step::KIND;
use unlc_syntax::lines::Name;
use unlc_syntax::{SourceKind, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Tag,
    /// The left side of a phrase rule.
    Phrase,
    /// A value of a category.
    Value,
    /// What `!NAME` runs: a Markov scheme or a rule set.
    Scheme,
    Relation,
    /// With its `@`.
    Attribute,
    Concept,
    Word,
    Paradigm,
    Chain,
    Letters,
    Harmony,
    /// `%x` in a rule, or a variable over indexes in a Markov row.
    Index,
    Stage,
    Rule,
    /// The letter of a category in a phrase grammar.
    Category,
    /// An ontology's `grammatical_attribute`.
    Slot,
    Domain,
    Language,
    /// What a Markov file declares, but for values and schemes.
    Symbol,
    Path,
    Lint,
    /// What the name is depends on the declarations of other files.
    Unsure(Doubt),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Doubt {
    /// In an `order`: a relation or a tag.
    Place,
    /// In a phrase's brackets: a tag, or a run of categories.
    Bracketed,
    /// In a Markov row: a symbol, perhaps with its index as in `C3`.
    Item,
    /// In a Markov index: a value or a variable.
    Operand,
}

impl Kind {
    /// Phrases, values, schemes and untied slots are all tested as tags, so one name means the same among them.
    pub fn namespace(self) -> Self {
        if matches!(self, Self::Phrase | Self::Value | Self::Scheme | Self::Slot) { Self::Tag } else { self }
    }
}

/// The earlier a role, the better its place serves as a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Declares,
    /// Brings about what needs no declaration, as an entry does its tags.
    Supplies,
    Uses,
}

#[derive(Clone, Debug)]
pub struct Occurrence {
    pub kind: Kind,
    pub role: Role,
    pub name: String,
    pub span: Span,
    /// The attribute, if this is one of its values.
    pub owner: Option<String>,
    /// The statement outside which the name means nothing.
    pub within: Option<Span>,
    /// In an example, its language. Other names have those of their file.
    pub language: Option<String>,
}

/// What one ontology file says of a synset.
#[derive(Default)]
pub struct Concept {
    pub description: Option<String>,
    pub numbers: Vec<String>,
    pub hypernyms: Vec<String>,
    /// Each with the language that it names, if any.
    pub expressions: Vec<(Option<String>, String)>,
}

#[derive(Default)]
pub struct Names {
    /// In the order of the text.
    pub occurrences: Vec<Occurrence>,
    pub concepts: FxHashMap<String, Concept>,
}

/// The names in some lines of a dictionary.
pub fn in_entries(text: &str, lines: Span) -> Vec<Occurrence> {
    let mut found = Collector::new(&text[lines.range()], lines.start);
    dictionary::read(&mut found);
    found.finish().occurrences
}

/// The names in a text. A dictionary may have millions, so it gives only the first place of each tag.
pub fn read(text: &str, kind: SourceKind, nesting: usize) -> Names {
    let mut found = Collector::new(text, 0);
    match kind {
        SourceKind::Dictionary => dictionary::read_tags(&mut found),
        SourceKind::Rules | SourceKind::Normalization | SourceKind::Tagset => {
            rules::read(&mut found, nesting)
        }
        SourceKind::Morphology => morphology::read(&mut found),
        SourceKind::Markov | SourceKind::FullMarkov => markov::read(&mut found, kind),
        SourceKind::Ontology => ontology::read(&mut found),
        SourceKind::Phrases => phrases::read(&mut found),
        SourceKind::Examples => graphs::read_examples(&mut found),
        SourceKind::Document => graphs::read_document(&mut found),
        SourceKind::Manifest => manifest::read(&mut found),
    }
    found.finish()
}

struct Collector<'a> {
    text: &'a str,
    /// Where `text` starts in its file.
    shift: usize,
    within: Option<Span>,
    language: Option<String>,
    names: Names,
}

impl<'a> Collector<'a> {
    fn new(text: &'a str, shift: usize) -> Self {
        Self { text, shift, within: None, language: None, names: Names::default() }
    }

    fn finish(mut self) -> Names {
        self.names.occurrences.sort_by_key(|occurrence| occurrence.span);
        self.names.occurrences.dedup_by_key(|occurrence| occurrence.span);
        self.names
    }

    /// Adds the name that is written at `span`.
    fn add(&mut self, kind: Kind, role: Role, span: Span) {
        let written = &self.text[span.range()];
        if !written.is_empty() {
            self.names.occurrences.push(Occurrence {
                kind,
                role,
                name: if kind.namespace() == Kind::Tag {
                    tag_in_rules(written).into()
                } else {
                    written.into()
                },
                span: Span::new(span.start + self.shift, span.end + self.shift),
                owner: None,
                language: self.language.clone(),
                within: self.within.filter(|_| matches!(kind, Kind::Index | Kind::Unsure(Doubt::Operand))),
            });
        }
    }

    /// Adds a name that was borrowed from the text.
    fn slice(&mut self, kind: Kind, role: Role, slice: &str) {
        Span::of(slice, self.text).into_iter().for_each(|span| self.add(kind, role, span));
    }

    /// The first place of `name` in `span`, without the signs and quotes around it.
    fn first(&self, name: &str, span: Span) -> &'a str {
        let written = &self.text[span.range()];
        written.find(name).map_or("", |at| &written[at..at + name.len()])
    }

    fn last(&self, name: &str, span: Span) -> &'a str {
        let written = &self.text[span.range()];
        written.rfind(name).map_or("", |at| &written[at..at + name.len()])
    }

    fn name(&mut self, kind: Kind, role: Role, name: &Name) {
        self.slice(kind, role, self.first(name, name.span));
    }

    fn all<'n>(&mut self, kind: Kind, role: Role, names: impl IntoIterator<Item = &'n Name>) {
        names.into_iter().for_each(|name| self.name(kind, role, name));
    }

    /// A tag, or UNL attributes as in `@pl.@def`.
    fn feature(&mut self, role: Role, name: &str) {
        if name.starts_with('@') {
            let role = if role == Role::Declares { role } else { Role::Uses };
            name.split('.').for_each(|attribute| self.slice(Kind::Attribute, role, attribute));
        } else {
            self.slice(Kind::Tag, role, name);
        }
    }

    fn pair(&mut self, role: Role, attribute: &str, value: &str) {
        self.feature(role, attribute);
        match attribute {
            PARADIGM => self.slice(Kind::Paradigm, Role::Uses, value),
            KIND => self.slice(Kind::Concept, Role::Uses, value),
            "rel" => self.slice(Kind::Relation, Role::Uses, value),
            _ => self.values(attribute, |found| found.feature(role, value)),
        }
    }

    /// What `add` adds are values of this attribute.
    fn values(&mut self, attribute: &str, add: impl FnOnce(&mut Self)) {
        let earlier = self.names.occurrences.len();
        add(self);
        self.names.occurrences[earlier..]
            .iter_mut()
            .for_each(|value| value.owner = Some(attribute.to_owned()));
    }

    /// Tags that `;` joins, as in `GEN;SG`.
    fn joined_tags(&mut self, role: Role, tags: &str) {
        let tags = tags.split(';').map(str::trim).filter(|tag| !["*", "?"].contains(tag));
        tags.for_each(|tag| self.slice(Kind::Tag, role, tag));
    }
}
