//! The names in `unl.toml`.

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use unlc_syntax::At;

use super::{Collector, Kind, Role};

pub fn read(found: &mut Collector<'_>) {
    for (key, value) in DeTable::parse_recoverable(found.text).0.get_ref() {
        let entries = value.get_ref().as_table().into_iter().flatten();
        match key.get_ref().as_ref() {
            "language" => {
                for (code, keys) in entries {
                    add(found, Kind::Language, Role::Declares, code.get_ref(), code);
                    keys.get_ref().as_table().into_iter().flatten().for_each(|(_, list)| paths(found, list));
                }
            }
            "lints" => entries.for_each(|(lint, _)| add(found, Kind::Lint, Role::Uses, lint.get_ref(), lint)),
            _ => paths(found, value),
        }
    }
}

fn paths(found: &mut Collector<'_>, list: &Spanned<DeValue<'_>>) {
    for path in list.get_ref().as_array().into_iter().flatten() {
        add(found, Kind::Path, Role::Uses, path.get_ref().as_str().unwrap_or_default(), path);
    }
}

fn add<T>(found: &mut Collector<'_>, kind: Kind, role: Role, name: &str, place: &Spanned<T>) {
    if found.text.get(place.span()).is_some() {
        found.name(kind, role, &At::new(name.to_owned(), place.span().start, place.span().end));
    }
}
