//! The items of a node on the right side as edits.

use unlc_syntax::At;
use unlc_syntax::rules::{Item, ItemKind, Marker, Sign, Text};

use super::{Resolver, is_feature_choice};
use crate::variant::Edit;

impl Resolver<'_> {
    pub(super) fn edits(&mut self, items: &[At<Item>]) -> Vec<Edit> {
        let mut edits = Vec::new();
        for item in items.iter().filter(|item| !item.query) {
            if item.sign == Some(Sign::Not) {
                self.ignore(item.span, "`^` tests something, and removes nothing (`-` does)");
                continue;
            }
            if let ItemKind::RuleSet(set) = &item.kind
                && item.sign != Some(Sign::Minus)
            {
                edits.extend(
                    set.attribute.clone().map(|attribute| Edit::Add(attribute, Some(set.name.clone()))),
                );
            }
            edits.extend(self.edit(item));
        }
        edits
    }

    fn edit(&mut self, item: &At<Item>) -> Option<Edit> {
        let removes = item.sign == Some(Sign::Minus);
        let change = if removes { Edit::Remove } else { Edit::Add };
        let mut source = |index: &str| self.read(index, item.span, "nothing is copied");
        match item.kind.clone() {
            ItemKind::Field(field, Text::Literal(text)) => {
                Some(if removes { Edit::Clear(field, text) } else { Edit::Set(field, text) })
            }
            ItemKind::Field(field, Text::Index(index)) if !removes => {
                Some(Edit::CopyText(field, source(&index)?))
            }
            ItemKind::Tag(Text::Literal(name)) | ItemKind::Run(name) if removes => {
                Some(Edit::Remove(name, None))
            }
            ItemKind::Tag(Text::Literal(name)) => Some(Edit::Add(name, None)),
            ItemKind::Pair(name, Text::Literal(value)) => Some(change(name, Some(value))),
            ItemKind::Pair(name, Text::Index(index)) => {
                Some(if removes { Edit::RemoveValues } else { Edit::CopyValues }(name, source(&index)?))
            }
            ItemKind::Affix(affix) => Some(Edit::Affix(affix)),
            ItemKind::RuleSet(set) => {
                Some(if removes { Edit::Remove(set.name, None) } else { Edit::Attach(set) })
            }
            ItemKind::Run(name) => Some(Edit::Inflect(name)),
            ItemKind::Index { .. }
            | ItemKind::Merge(_)
            | ItemKind::Scope(_)
            | ItemKind::Marker(Marker::Clone) => None,
            ItemKind::Terms(terms) if !is_feature_choice(&terms) => None,
            _ => {
                self.ignore(item.span, "this is a test, and does nothing on the right side");
                None
            }
        }
    }
}
