//! Checks every expression, and makes those of one language.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use unlc_runtime::format::expressions::{Argument, Expression, Group, Item, SUBJECT};
use unlc_runtime::format::metadata::RuleSource;
use unlc_runtime::format::syntax::MOST_CHILDREN;
use unlc_syntax::lines::Name;
use unlc_syntax::ontology::{self as syntax, Part};
use unlc_syntax::{At, Span};

use super::merge::{Addressee, Merged, Synset};
use super::{Attribute, Head, Reporter, Setting, Spot, UnusedRestrictions};
use crate::Code;
use crate::finding::{self, Checked, Finding, Suggestions, malformed};
use crate::lower::tables::Table;

/// An expression's own part. Its attributes are numbered among those of all languages.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Shape {
    head: String,
    groups: Vec<Group>,
    before_head: usize,
}

struct Lowering<'a, 'r> {
    merged: &'a Merged<'a>,
    setting: &'a Setting<'a>,
    reporter: &'a mut Reporter<'r>,
    all_attributes: Table<String>,
    suggestions: Suggestions,
    heads: Vec<Head>,
}

pub(super) fn lower<'a>(
    merged: &'a Merged<'a>,
    numbers: &[u32],
    setting: &'a Setting<'a>,
    reporter: &'a mut Reporter<'_>,
    unused: &mut UnusedRestrictions,
) -> (Vec<Expression>, Vec<Attribute>, Vec<Head>) {
    let mut lowering = Lowering {
        merged,
        setting,
        reporter,
        all_attributes: Table::default(),
        suggestions: Suggestions::default(),
        heads: Vec::new(),
    };
    let (mut expressions, mut used_attributes) = (Vec::new(), Table::<u32>::default());
    for synset in &merged.synsets {
        let argument = |argument: &super::merge::Argument<'_>| Argument {
            number: argument.number,
            relation: argument.relation.map(|relation| relation.0.value.clone()),
            kinds: argument
                .kinds
                .iter()
                .flat_map(|kinds| &kinds.0)
                .map(|&kind| numbers[kind as usize])
                .collect(),
        };
        for (Shape { head, mut groups, before_head }, spot) in lowering.shapes(synset, unused) {
            for item in groups.iter_mut().flat_map(|group| &mut group.items) {
                if let Item::Argument { attribute, .. } = item {
                    *attribute = used_attributes.add(attribute);
                }
            }
            let source = &lowering.reporter.sources[spot.file];
            let (line, text) =
                (source.line_at(spot.span.start) as u32, source.text()[spot.span.range()].to_owned());
            expressions.push(Expression {
                synset: synset.name.to_owned(),
                frame: synset.frame.iter().map(argument).collect(),
                source: Some(RuleSource { file: spot.file as u32, line, name: String::new(), text }),
                head,
                groups,
                before_head,
            });
        }
    }
    let names = used_attributes.items().iter().map(|&at| &lowering.all_attributes.items()[at as usize]);
    (expressions, names.filter_map(|name| lowering.attribute(name)).collect(), lowering.heads)
}

impl<'a> Lowering<'a, '_> {
    fn is_ours(&self, language: Addressee<'_>) -> bool {
        language.is_none_or(|code| code == self.setting.language.code)
    }

    /// The declaration for this language: one that ties it if there is any, and one that names the language first.
    fn attribute(&self, name: &str) -> Option<Attribute> {
        let declarations = self.merged.attributes.get(name)?.iter();
        let best = declarations.min_by_key(|declared| {
            (!self.is_ours(declared.language), declared.form.is_none(), declared.language.is_none())
        })?;
        let form = best.form.filter(|_| self.is_ours(best.language)).cloned();
        Some(Attribute {
            name: best.name.clone(),
            form,
            source: Arc::clone(&self.reporter.sources[best.spot.file]),
        })
    }

    /// This language's expressions for a synset, or else its name.
    fn shapes(&mut self, synset: &'a Synset<'a>, unused: &mut UnusedRestrictions) -> Vec<(Shape, Spot)> {
        let (mut shapes, mut seen, mut mentioned) = (Vec::new(), FxHashMap::default(), Vec::new());
        let plain = |head| Shape { head, groups: Vec::new(), before_head: 0 };
        for &(expression, language, spot) in &synset.expressions {
            let (language, parts) = self.addressee(expression, language);
            for item in parts.iter().flat_map(|part| &part.items) {
                if let syntax::Item::Argument { number, .. } = item.value
                    && !mentioned.contains(&number)
                {
                    mentioned.push(number);
                    self.check_restricted(synset, number, Spot { span: item.span, ..spot });
                }
            }
            let shape = self.shape(parts, spot.span);
            let Some(shape) = self.reporter.checked(spot.file, shape) else { continue };
            if let Some(earlier) =
                seen.insert((language.unwrap_or(&self.setting.language.code), shape.clone()), spot)
            {
                self.reporter.repeated(spot, earlier);
            } else if self.is_ours(language) {
                let whole = as_one_headword(parts);
                let source = Arc::clone(&self.reporter.sources[spot.file]);
                self.heads.push(Head {
                    word: shape.head.clone(),
                    whole: whole.clone(),
                    source,
                    span: spot.span,
                });
                shapes.extend(whole.map(|text| (plain(text), spot)));
                shapes.push((shape, spot));
            }
        }
        self.note_restrictions(synset, &mentioned, unused);
        if shapes.is_empty() && self.is_ours(synset.language) {
            shapes.push((plain(name_as_word(synset.name)), synset.spot));
        }
        shapes
    }

    fn addressee(
        &self,
        expression: &'a syntax::Expression,
        language: Addressee<'a>,
    ) -> (Addressee<'a>, &'a [Part]) {
        let marked = match &expression.parts[..] {
            [Part { items, is_bracketed: false, is_optional: false }, rest @ ..] if !rest.is_empty() => {
                match &items[0].value {
                    syntax::Item::Word { text, is_head: false, is_quoted: false } => {
                        self.merged.markers.get(text.as_str()).map(|marker| (Some(marker.0), rest))
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        let named = expression.language.as_ref().map(|code| (Some(code.as_str()), &expression.parts[..]));
        named.or(marked).unwrap_or((language, &expression.parts))
    }

    fn check_restricted(&mut self, synset: &Synset<'_>, number: u8, spot: Spot) {
        if synset.frame.iter().all(|argument| argument.number != number) {
            let message = format!("`{}` does not say what its argument {number} is", synset.name);
            let help = format!("add a line `{number}: SYNSET`, or `{number}:` alone to admit anything");
            self.reporter
                .report(spot.file, Finding::new(Code::UnmatchedArgument, spot.span, message).help(help));
        }
    }

    /// The subject needs no mention, and neither does a relation of a synset that is not worded yet.
    fn note_restrictions(&self, synset: &Synset<'_>, mentioned: &[u8], unused: &mut UnusedRestrictions) {
        for argument in synset.frame.iter().filter(|argument| argument.number != SUBJECT) {
            let Some(Spot { file, span }) = argument.awaits_mention else { continue };
            let source = &self.reporter.sources[file];
            if mentioned.contains(&argument.number) {
                unused.used.insert((source.name().to_owned(), span.start));
            } else if argument.relation.is_none() || !synset.expressions.is_empty() {
                let message =
                    format!("no expression of `{}` has an argument {}", synset.name, argument.number);
                unused.doubts.push(Finding::new(Code::UnmatchedArgument, span, message).within(source));
            }
        }
    }

    /// Outside brackets, a run of words goes with the argument that follows it.
    fn shape(&mut self, parts: &[Part], span: Span) -> Checked<Shape> {
        let (head_at, head) = head(parts, span)?;
        let (mut groups, mut run, mut before_head, mut numbers) = (Vec::new(), Vec::new(), 0, Vec::new());
        let close = |run: &mut Vec<Item>, groups: &mut Vec<Group>, is_optional| {
            groups.extend((!run.is_empty()).then(|| Group { items: std::mem::take(run), is_optional }));
        };
        for (at, part) in parts.iter().enumerate() {
            let is_argument = |item: &&At<syntax::Item>| matches!(item.value, syntax::Item::Argument { .. });
            let arguments: Vec<_> = part.items.iter().filter(is_argument).collect();
            if let Some(second) = arguments.get(1) {
                return Err(malformed(second.span, "brackets hold at most one argument"));
            }
            let stands_alone = at == head_at || part.is_bracketed || part.is_optional && arguments.is_empty();
            if stands_alone {
                close(&mut run, &mut groups, false);
            }
            if at == head_at {
                before_head = groups.len();
                continue;
            }
            for item in &part.items {
                run.push(self.item(item, &mut numbers)?);
            }
            if stands_alone || !arguments.is_empty() {
                close(&mut run, &mut groups, part.is_optional);
            }
        }
        close(&mut run, &mut groups, false);
        Ok(Shape { head: head.to_owned(), groups, before_head })
    }

    fn item(&mut self, item: &At<syntax::Item>, numbers: &mut Vec<u8>) -> Checked<Item> {
        let (number, attribute): (u8, &Name) = match &item.value {
            syntax::Item::Word { text, .. } => return Ok(Item::Word(text.clone())),
            syntax::Item::Argument { number, attribute } => (*number, attribute),
        };
        if numbers.contains(&number) {
            return Err(malformed(item.span, format!("the expression already has an argument {number}")));
        }
        numbers.push(number);
        if !self.merged.attributes.contains_key(attribute.as_str()) {
            let finding = finding::unknown(
                attribute,
                "a declared attribute",
                self.suggestions.among(self.merged.attributes.keys().copied()),
            );
            return Err(finding
                .help(format!("declare it: `grammatical_attribute {}`", attribute.value))
                .into());
        }
        Ok(Item::Argument { number, attribute: self.all_attributes.add(attribute.as_str()) })
    }
}

/// The word with `^`, or else the first that is neither in brackets nor optional, with the place of its part.
fn head(parts: &[Part], span: Span) -> Checked<(usize, &str)> {
    let items =
        || parts.iter().enumerate().flat_map(|(at, part)| part.items.iter().map(move |item| (at, item)));
    if items().count() > MOST_CHILDREN {
        let message = format!("an expression has at most {MOST_CHILDREN} words and arguments");
        return Err(Finding::new(Code::TooComplex, span, message).into());
    }
    let words = || {
        items().filter_map(|(at, item)| match &item.value {
            syntax::Item::Word { text, is_head, .. } => Some((at, text.as_str(), *is_head, item.span)),
            syntax::Item::Argument { .. } => None,
        })
    };
    let is_free = |at: usize| !parts[at].is_bracketed && !parts[at].is_optional;
    let mut marked = words().filter(|word| word.2);
    match (marked.next().or_else(|| words().find(|word| is_free(word.0))), marked.next()) {
        (_, Some((.., span))) => Err(malformed(span, "an expression has one head")),
        (Some((at, text, ..)), _) if is_free(at) => Ok((at, text)),
        (Some((.., span)), _) => Err(malformed(span, "the head cannot be optional or in brackets")),
        (None, _) => Err(malformed(span, "an expression needs a word as its head")),
    }
}

/// A UW is worded by what stands before its constraints.
fn name_as_word(name: &str) -> String {
    name.split_once('(').filter(|(word, _)| !word.is_empty()).map_or(name, |(word, _)| word).replace('_', " ")
}

/// The text of an expression that has several words and nothing else.
fn as_one_headword(parts: &[Part]) -> Option<String> {
    let items = parts.iter().flat_map(|part| part.items.iter().map(move |item| (part, item)));
    let words = items.map(|(part, item)| match &item.value {
        syntax::Item::Word { text, .. } if !part.is_optional => Some(text.as_str()),
        _ => None,
    });
    words.collect::<Option<Vec<_>>>().filter(|words| words.len() > 1).map(|words| words.join(" "))
}
