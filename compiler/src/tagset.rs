//! A language's declared tags, and the checks of names against them and against UNL's inventories.

use std::collections::{BTreeMap, BTreeSet};

use unlc_runtime::format::morphology::PARADIGM;
use unlc_runtime::format::op::{ATTACHED, CAPITALIZE, Edge, LOWERCASE};
use unlc_runtime::format::step::{JOIN_LEFT, JOIN_RIGHT};
use unlc_syntax::Span;
use unlc_syntax::rules::{self, Directive, StatementKind};

use crate::finding::Finding;
use crate::{Code, Diagnostic, Source, inventory};

/// The names that the machine supplies or answers to.
pub fn engine_tags() -> impl Iterator<Item = &'static str> {
    ["SCOPE", "TEMP", "DIGIT", ATTACHED, LOWERCASE, CAPITALIZE, JOIN_LEFT, JOIN_RIGHT]
        .into_iter()
        .chain(Edge::NAMES)
}

/// The warning for a relation in a UNL document, which no tagset governs. Its place is in the label itself.
pub fn check_relation(label: &str) -> Option<Diagnostic> {
    let finding = Tagset::default().check_relation(label, Span::new(0, label.len()))?;
    Some(finding.within(&Source::new("", label.to_owned())))
}

/// The same for an attribute, with its `@`.
pub fn check_attribute(name: &str) -> Option<Diagnostic> {
    let finding = Tagset::default().check_name(name, Span::new(0, name.len()))?;
    Some(finding.within(&Source::new("", name.to_owned())))
}

/// As the values of an attribute, this admits any.
const ANY_VALUE: &str = "*";

#[derive(Clone, Debug, Default, Hash)]
pub struct Tagset {
    /// Whether the language has a tagset at all. Without one, every tag is allowed.
    is_declared: bool,
    /// Bare tags, attributes and values.
    names: BTreeSet<String>,
    values: BTreeMap<String, BTreeSet<String>>,
    relations: BTreeSet<String>,
    supplied: BTreeSet<String>,
}

impl Tagset {
    /// Adds the declarations of one tagset file.
    pub fn declare(&mut self, text: &str) -> Vec<Finding> {
        let file = rules::parse(text, rules::DEFAULT_NESTING);
        let mut findings: Vec<Finding> = file.errors.into_iter().map(Finding::from).collect();
        self.is_declared = true;
        for statement in file.statements {
            match statement.kind {
                StatementKind::Directive(Directive::Tags { attribute, names }) => {
                    let names: Vec<String> = names.into_iter().map(|name| name.value).collect();
                    self.names.extend(names.iter().filter(|&name| name != ANY_VALUE).cloned());
                    if let Some(attribute) = attribute {
                        self.names.insert(attribute.value.clone());
                        self.values.entry(attribute.value).or_default().extend(names);
                    }
                }
                StatementKind::Directive(Directive::Relations(labels)) => {
                    self.relations.extend(labels.into_iter().map(|label| label.value))
                }
                StatementKind::Comment | StatementKind::Invalid => {}
                _ => findings.push(Finding::new(
                    Code::MisplacedDirective,
                    statement.span,
                    "a tagset holds only `tags` and `relations` declarations",
                )),
            }
        }
        findings
    }

    /// Lets rules name what the other source languages supply.
    pub fn supply(&mut self, names: Vec<String>) {
        self.names.extend(names.iter().cloned());
        self.supplied.extend(names);
    }

    /// The supplied names, and the attributes that they come with.
    pub fn supplied(&self) -> impl Iterator<Item = String> {
        self.supplied.iter().cloned().chain(self.attributes().into_values().map(str::to_owned))
    }

    /// For each supplied tag that is a value of just one attribute, that attribute.
    pub fn attributes(&self) -> BTreeMap<&str, &str> {
        let attribute = |tag: &'_ String| {
            let mut owners = self.values.iter().filter(|(_, values)| values.contains(tag));
            owners.next().filter(|_| owners.next().is_none()).map(|owner| owner.0.as_str())
        };
        self.supplied.iter().filter_map(|tag| Some((tag.as_str(), attribute(tag)?))).collect()
    }

    pub fn is_declared(&self) -> bool {
        self.is_declared
    }

    pub fn declares(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// Checks a bare tag, or an attribute with its value, where each has its own span.
    pub fn check(&self, (name, name_span): (&str, Span), value: Option<(&str, Span)>) -> Option<Finding> {
        let Some((value, span)) = value else { return self.check_name(name, name_span) };
        match self.values.get(name) {
            _ if name == "att" && value.starts_with('@') => self.check_name(value, span),
            _ if name == PARADIGM => None,
            Some(values) if values.contains(value) || values.contains(ANY_VALUE) => None,
            Some(values) => Some(
                Finding::new(
                    Code::UndeclaredTag,
                    span,
                    format!("`{value}` is not declared as a value of `{name}`"),
                )
                .suggest(value, values.iter().map(String::as_str)),
            ),
            None if self.is_declared && name == "rel" => self.check_relation(value, span),
            None if self.is_declared => Some(
                Finding::new(
                    Code::UndeclaredTag,
                    name_span,
                    format!("`{name}` is not declared as an attribute"),
                )
                .help(format!("declare it in the tagset: `tags {name} = {value};`"))
                .suggest(name, self.values.keys().map(String::as_str)),
            ),
            None => value.starts_with('@').then(|| self.check_name(value, span)).flatten(),
        }
    }

    fn check_name(&self, name: &str, span: Span) -> Option<Finding> {
        let declared = || self.names.iter().map(String::as_str);
        if name.starts_with('@') {
            return (!inventory::is_known_attribute(name) && !self.names.contains(name)).then(|| {
                Finding::new(Code::UnknownAttribute, span, format!("`{name}` is not a UNL attribute"))
                    .help(format!("if it is your own, declare it in a tagset: `tags {name};`"))
                    .suggest(
                        name,
                        inventory::known_attributes().map(|row| -> &str { row.0 }).chain(declared()),
                    )
            });
        }
        let is_known = !self.is_declared
            || self.names.contains(name)
            || engine_tags().chain(["att", "rel"]).any(|tag| tag == name);
        (!is_known).then(|| {
            Finding::new(Code::UndeclaredTag, span, format!("`{name}` is not in the tagset"))
                .help(format!("if it is new, declare it there: `tags {name};`"))
                .suggest(name, declared().chain(engine_tags().map(|tag| -> &str { tag })))
        })
    }

    pub fn check_relation(&self, label: &str, span: Span) -> Option<Finding> {
        (!inventory::is_known_relation(label) && !self.relations.contains(label)).then(|| {
            Finding::new(Code::UnknownRelation, span, format!("`{label}` is not a UNL relation"))
                .help(format!(
                    "if it is your own, write it in capitals, or declare it in a tagset: `relations {label};`"
                ))
                .suggest(
                    label,
                    inventory::known_relations()
                        .map(|row| -> &str { row.0 })
                        .chain(self.relations.iter().map(String::as_str)),
                )
        })
    }
}
