//! The items of a node as tests: on the left side, and in a dictionary query.

use unlc_syntax::At;
use unlc_syntax::rules::{Field, Item, ItemKind, Marker, Sign, Term, TermKind, Text};

use super::{Resolver, is_feature_choice};
use crate::expand;
use crate::finding::Checked;
use crate::variant::Test;

impl Resolver<'_> {
    pub(super) fn conditions<'t>(
        &mut self,
        items: impl IntoIterator<Item = &'t At<Item>>,
        in_query: bool,
    ) -> Checked<Vec<Test>> {
        let mut tests = Vec::new();
        for item in items {
            if item.query && !in_query {
                self.ignore(item.span, "a dictionary query belongs on the right side");
            } else if item.sign == Some(Sign::Minus) {
                self.ignore(item.span, "`-` removes something, and tests nothing (`^` does)");
            } else if let Some(test) = self.condition(item, in_query)? {
                tests.push(if item.sign == Some(Sign::Not) { Test::Not(test.into()) } else { test });
            }
        }
        Ok(tests)
    }

    fn condition(&mut self, item: &At<Item>, in_query: bool) -> Checked<Option<Test>> {
        if let ItemKind::Field(_, text) | ItemKind::Tag(text) | ItemKind::Pair(_, text) = &item.kind
            && let Text::Regex(source) = text
        {
            self.regexes.check(source, item.span)?;
        }
        let mut other = |index: &str, test: &dyn Fn(u32) -> Test| {
            if in_query {
                self.read(index, item.span, "this asks for nothing").map(test)
            } else {
                Some(self.read(index, item.span, "this never holds").map_or(Test::Any(Vec::new()), test))
            }
        };
        Ok(match &item.kind {
            ItemKind::Field(field, Text::Literal(text)) => Some(Test::Text(*field, text.clone())),
            ItemKind::Field(field, Text::Regex(source)) => Some(Test::TextRegex(*field, source.clone())),
            ItemKind::Field(field, Text::Index(index)) => other(index, &|slot| Test::SameText(*field, slot)),
            ItemKind::KindOf(synset) => Some(Test::KindOf(synset.clone())),
            ItemKind::Tag(Text::Regex(source)) => Some(Test::NameRegex(source.clone())),
            ItemKind::Tag(Text::Literal(name) | Text::Index(name)) => Some(Test::Name(name.clone())),
            ItemKind::Pair(name, Text::Literal(value)) => Some(Test::Pair(name.clone(), value.clone())),
            ItemKind::Pair(name, Text::Regex(source)) => Some(Test::ValueRegex(name.clone(), source.clone())),
            ItemKind::Pair(name, Text::Index(index)) => {
                other(index, &|slot| Test::SameValue(name.clone(), slot))
            }
            ItemKind::Index { name, .. } if in_query => {
                other(name, &|slot| Test::SameText(Field::Headword, slot))
            }
            ItemKind::Index { name, .. } if item.sign == Some(Sign::Not) => other(name, &Test::Is),
            ItemKind::Index { part, .. } => part.map(|part| Test::HasPart(part.wrapping_sub(1))),
            ItemKind::Terms(terms) if is_feature_choice(terms) => {
                let mut choices =
                    terms.iter().map(|term| self.choice(term, in_query)).collect::<Checked<Vec<_>>>()?;
                if choices.len() == 1 { choices.pop() } else { Some(Test::All(choices)) }
            }
            ItemKind::Terms(_) if !in_query => None,
            ItemKind::Marker(Marker::Final | Marker::Preferred) if !in_query => None,
            _ => {
                self.ignore(item.span, "this is an action, and tests nothing");
                None
            }
        })
    }

    fn choice(&mut self, term: &At<Term>, in_query: bool) -> Checked<Test> {
        let TermKind::Choice(alternatives) = &term.kind else { return Ok(Test::All(Vec::new())) };
        let is_structural = !in_query && expand::is_structural(alternatives);
        let mut tests = Vec::new();
        for items in alternatives {
            tests.push(if is_structural {
                self.local_test(items)?
            } else {
                Test::All(self.conditions(items, in_query)?)
            });
        }
        Ok(if term.sign == Some(Sign::Not) { Test::Not(Test::Any(tests).into()) } else { Test::Any(tests) })
    }
}
