//! One item of the right side, applied to one node.

use unlc_syntax::rules::{Condition, Field, Item, ItemKind, Sign, Text};

use super::super::affixes;
use super::super::state::{Feature, Node};

pub fn apply<'a>(node: &mut Node, item: &Item, source: &dyn Fn(&str) -> Option<&'a Node>) {
    match (&item.kind, item.sign == Some(Sign::Minus)) {
        (ItemKind::Field(field, Text::Literal(text)), false) => set(node, *field, text),
        (ItemKind::Field(field, Text::Literal(text)), true) if node.text(*field) == text => {
            set(node, *field, "")
        }
        (ItemKind::Field(field, Text::Index(index)), false) => {
            source(index).into_iter().for_each(|other| set(node, *field, other.text(*field)))
        }
        (ItemKind::Tag(Text::Literal(name)), false) => node.features.push(Feature::Tag(name.clone())),
        (ItemKind::Tag(Text::Literal(name)), true) => {
            let attributes: Vec<String> = node
                .features
                .iter()
                .filter(|pair| pair.name() != name && pair.mentions(name))
                .map(|pair| pair.name().to_owned())
                .collect();
            node.features.retain(|feature| !feature.mentions(name));
            for attribute in attributes {
                node.features.extend(
                    node.features
                        .iter()
                        .all(|feature| feature.name() != attribute)
                        .then_some(Feature::Tag(attribute)),
                );
            }
        }
        (ItemKind::Pair(name, value), removes) => {
            let values = match value {
                Text::Index(index) => source(index).map(|other| other.values(name)).unwrap_or_default(),
                value => vec![value.to_string()],
            };
            let pairs: Vec<Feature> =
                values.into_iter().map(|value| Feature::Pair(name.clone(), value)).collect();
            if removes {
                node.features.retain(|feature| !pairs.contains(feature))
            } else {
                node.features.extend(pairs)
            }
        }
        (ItemKind::Affix(affix), _) => node.string = Some(affixes::apply(affix, node.text(Field::String))),
        (ItemKind::RuleSet(set), false) => node.features.push(Feature::Set(set.clone())),
        (ItemKind::Run(name), false) => inflect(node, name),
        _ => {}
    }
}

fn set(node: &mut Node, field: Field, text: &str) {
    match field {
        Field::String => node.string = Some(text.to_owned()),
        Field::Uw => node.uw = text.to_owned(),
        Field::Headword => {
            node.headword = text.to_owned();
            node.string = node.string.take().or_else(|| (!text.is_empty()).then(|| text.to_owned()));
        }
    }
}

fn inflect(node: &mut Node, name: &str) {
    let holds = |condition: &Condition| {
        condition
            .value
            .as_ref()
            .map_or_else(|| node.has(&condition.name), |value| node.values(&condition.name).contains(value))
            != condition.negated
    };
    let sets = node
        .features
        .iter()
        .filter_map(|feature| if let Feature::Set(set) = feature { Some(set) } else { None });
    let clauses = sets
        .filter(|set| set.name == name)
        .flat_map(|set| &set.clauses)
        .filter(|clause| clause.conditions.iter().all(|condition| holds(condition)));
    let string = clauses
        .flat_map(|clause| &clause.actions)
        .fold(node.text(Field::String).to_owned(), |string, affix| affixes::apply(affix, &string));
    if string != node.text(Field::String) {
        node.string = Some(string);
    }
}
