//! The names in an ontology, and what it says of each synset.

use unlc_syntax::lines::Name;
use unlc_syntax::ontology::{self, Item, LinkKind, Statement, Synset};

use super::{Collector, Kind, Role, phrases};

fn texts(names: &[Name]) -> impl Iterator<Item = String> {
    names.iter().map(|name| name.value.clone())
}

pub fn read(found: &mut Collector<'_>) {
    let mut language = None;
    for statement in &ontology::parse(found.text).statements {
        match &statement.value {
            Statement::Attribute { name, form } => {
                found.name(Kind::Slot, Role::Declares, name);
                form.iter().for_each(|form| phrases::symbol(found, form, Kind::Tag));
            }
            Statement::Synset(written) => synset(found, written, language),
            Statement::Link { kind, from, to } => {
                found.all(Kind::Concept, Role::Uses, to.iter().chain([from]));
                if *kind == LinkKind::Hypernym {
                    found.names.concepts.entry(from.value.clone()).or_default().hypernyms.extend(texts(to));
                }
            }
            Statement::Domain(name) => found.name(Kind::Domain, Role::Supplies, name),
            Statement::Language(code) => {
                language = Some(code);
                found.name(Kind::Language, Role::Uses, code);
            }
            Statement::Marker { language, .. } => found.name(Kind::Language, Role::Uses, language),
        }
    }
}

fn synset(found: &mut Collector<'_>, synset: &Synset, language: Option<&Name>) {
    // Lines that only word a synset repeat its name, but are not where one would look for it.
    let is_described =
        synset.description.is_some() || !synset.hypernyms.is_empty() || !synset.numbers.is_empty();
    let role = if is_described || synset.expressions.is_empty() { Role::Declares } else { Role::Supplies };
    found.name(Kind::Concept, role, &synset.name);
    found.all(Kind::Concept, Role::Declares, &synset.numbers);
    found.all(Kind::Concept, Role::Uses, &synset.hypernyms);
    for restriction in &synset.restrictions {
        found.all(Kind::Relation, Role::Supplies, &restriction.relation);
        found.all(Kind::Concept, Role::Uses, &restriction.kinds);
    }
    let mut expressions = Vec::new();
    for expression in &synset.expressions {
        found.all(Kind::Language, Role::Uses, &expression.language);
        for item in expression.parts.iter().flat_map(|part| &part.items) {
            match &item.value {
                Item::Word { text, .. } => found.slice(Kind::Word, Role::Uses, found.last(text, item.span)),
                Item::Argument { attribute, .. } => found.name(Kind::Slot, Role::Uses, attribute),
            }
        }
        let start = expression.language.as_ref().map_or(expression.span.start, |code| code.span.end);
        let written =
            found.text[start..expression.span.end].trim_start().trim_start_matches(':').trim_start();
        let code = expression.language.as_ref().or(language).map(|code| code.value.clone());
        expressions.push((code, written.to_owned()));
    }
    let concept = found.names.concepts.entry(synset.name.value.clone()).or_default();
    concept.description = concept.description.take().or_else(|| Some(synset.description.clone()?.value));
    concept.numbers.extend(texts(&synset.numbers));
    concept.hypernyms.extend(texts(&synset.hypernyms));
    concept.expressions.extend(expressions);
}
