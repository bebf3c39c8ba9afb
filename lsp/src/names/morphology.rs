//! The names in a morphology.

use unlc_syntax::At;
use unlc_syntax::morphology::{self, Definition, Letters, Operation, Piece, Statement, Target};

use super::{Collector, Kind, Role};

/// The class and the placeholder that need no declaration.
const BUILT_IN: [&str; 2] = ["any", "last"];

pub fn read(found: &mut Collector<'_>) {
    for statement in morphology::parse(found.text).statements {
        let body = match &statement.value {
            Statement::Letters(name, members) => {
                found.name(Kind::Letters, Role::Declares, name);
                found.all(Kind::Letters, Role::Uses, members.iter().filter(|name| name.chars().count() > 1));
                &[][..]
            }
            Statement::Harmony(name, choices) => {
                found.name(Kind::Harmony, Role::Declares, name);
                found.all(Kind::Letters, Role::Uses, choices.iter().map(|choice| &choice.1));
                &[]
            }
            Statement::Accept { .. } => &[],
            Statement::Let(definition) => std::slice::from_ref(definition),
            Statement::Paradigm(paradigm) => {
                found.name(Kind::Paradigm, Role::Declares, &paradigm.name);
                found.all(Kind::Chain, Role::Declares, &paradigm.parameters);
                found.all(Kind::Paradigm, Role::Uses, &paradigm.parent);
                paradigm
                    .tags
                    .iter()
                    .for_each(|tags| found.joined_tags(Role::Supplies, found.first(tags, tags.span)));
                &paradigm.body
            }
            Statement::Stems { paradigm, stems, overrides } => {
                found.name(Kind::Paradigm, Role::Uses, paradigm);
                found.all(Kind::Word, Role::Declares, stems.iter().map(|stem| &stem.lemma));
                overrides
            }
        };
        body.iter().for_each(|written| definition(found, written));
    }
    let is_built_in =
        |kind, name: &str| matches!(kind, Kind::Letters | Kind::Harmony) && BUILT_IN.contains(&name);
    found.names.occurrences.retain(|occurrence| !is_built_in(occurrence.kind, &occurrence.name));
}

fn definition(found: &mut Collector<'_>, definition: &Definition) {
    match &definition.target {
        Target::Chain(name) => found.name(Kind::Chain, Role::Declares, name),
        Target::Cells(cells) => {
            cells.iter().for_each(|cell| found.joined_tags(Role::Supplies, found.first(cell, cell.span)))
        }
    }
    for case in &definition.cases {
        case.variants.iter().flatten().for_each(|written| operation(found, written));
        for letters in case.conditions.iter().flat_map(|condition| &condition.pattern) {
            if let Letters::Class { name, .. } = letters {
                found.name(Kind::Letters, Role::Uses, name);
            }
        }
    }
}

fn operation(found: &mut Collector<'_>, At { value, span }: &At<Operation>) {
    let pieces: Vec<&Piece> = match value {
        Operation::Chain(_) => return found.add(Kind::Chain, Role::Uses, *span),
        Operation::Cell(tags) => return found.joined_tags(Role::Uses, found.first(tags, *span)),
        Operation::FirstWord(steps) => return steps.iter().for_each(|step| operation(found, step)),
        Operation::AddPrefix(pieces)
        | Operation::AddSuffix(pieces)
        | Operation::RemovePrefix(pieces)
        | Operation::RemoveSuffix(pieces) => pieces.iter().collect(),
        Operation::Replace { old, new, .. } => old.iter().chain(new).collect(),
        _ => return,
    };
    let mut rest = &found.text[span.range()];
    for piece in pieces {
        if let Piece::Placeholder(name) = piece
            && let Some(at) = rest.find(&format!("{{{name}}}"))
        {
            let written;
            (written, rest) = rest[at + 1..].split_at(name.len());
            found.slice(Kind::Harmony, Role::Uses, written);
        }
    }
}
