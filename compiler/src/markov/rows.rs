//! Lowers one rule, or one row of a linear scheme.

use std::borrow::Cow;

use unlc_runtime::format::scheme::{
    END, Element, Expression, IndexKind, Output, Pattern, Row, START, Substitution, Symbol, model,
};
use unlc_syntax::At;
use unlc_syntax::lines::Name;
use unlc_syntax::markov::{self as syntax, Index, Item, Side};

use super::declarations::{Meaning, Names};
use super::expressions::{Variables, next_variable};
use crate::finding::{Checked, Finding, malformed};

/// A repetition on the left is written out, up to this many symbols.
const LONGEST_REPETITION: usize = 1000;

struct Lowering<'a> {
    names: &'a mut Names,
    indexes: Variables,
    /// The variables over symbols that are bound so far.
    symbols: Vec<String>,
}

pub fn lower(row: &syntax::Row, source: u32, names: &mut Names) -> Checked<Row> {
    let mut lowering = Lowering { names, indexes: Variables::default(), symbols: Vec::new() };
    let written = row.label.as_ref().unwrap_or(&row.substitutions[0].left);
    let label = lowering.pattern(written)?;
    let substitution = |(at, syntax::Substitution { left, right, stops }): (usize, &syntax::Substitution)| {
        let is_label =
            row.label.is_none() || at == 0 && left.items == written.items && left.conditions.is_empty();
        Ok(Substitution {
            left: if is_label { None } else { Some(lowering.pattern(left)?) },
            right: right.as_ref().map(|items| lowering.outputs(items)).transpose()?,
            stops: *stops,
        })
    };
    Ok(Row {
        source,
        label,
        substitutions: row.substitutions.iter().enumerate().map(substitution).collect::<Checked<_>>()?,
    })
}

/// What a name with its indexes stands for.
type Resolved<'a> = (Meaning, Vec<IndexKind>, Cow<'a, [At<Index>]>);

impl Lowering<'_> {
    fn pattern(&mut self, side: &Side) -> Checked<Pattern> {
        let mut elements = Vec::new();
        for (at, item) in side.items.iter().enumerate() {
            match item.value {
                Item::Start if at == 0 => elements.push(Element::Symbol(START, Vec::new())),
                Item::End if at + 1 == side.items.len() => elements.push(Element::Symbol(END, Vec::new())),
                _ => self.elements(item, &mut elements)?,
            }
        }
        if elements.is_empty() {
            return Err(malformed(
                side.items.span,
                "a left side needs a symbol; `^` is the start of the word",
            ));
        }
        let guards = side.conditions.iter().map(|condition| self.indexes.guard(condition, self.names));
        let guards = guards.collect::<Checked<_>>()?;
        let ranks = || (0..).zip(elements.iter().map(|element| self.frequency(element)));
        let anchor = ranks().min_by_key(|&(_, rank)| rank).map_or(0, |(at, _)| at);
        let first_from = |least| ranks().find(|&(_, rank)| rank >= least).map(|(at, _)| at);
        let origin = first_from(Frequency::Input).or(first_from(Frequency::Model)).unwrap_or(anchor);
        Ok(Pattern { elements, guards, anchor, origin })
    }

    fn frequency(&self, element: &Element) -> Frequency {
        let is_marker =
            |symbol: Symbol| self.names.unit.family(symbol).is_some_and(|family| family.is_marker);
        match *element {
            Element::Symbol(START | END, _) => Frequency::Edge,
            Element::Symbol(model::MINUS..=model::SCALE, _) if self.names.is_for_numerals => Frequency::Model,
            Element::Symbol(symbol, _) if is_marker(symbol) => Frequency::Marker,
            Element::Symbol(..) | Element::Word { .. } => Frequency::Input,
            Element::Bind { .. } | Element::Same { .. } => Frequency::Anything,
        }
    }

    fn elements(&mut self, item: &At<Item>, elements: &mut Vec<Element>) -> Checked<()> {
        match &item.value {
            Item::Start | Item::End => return Err(misplaced_edge(item)),
            Item::Letters(letters) => {
                for symbol in self.names.cut(letters) {
                    self.names.make_readable(symbol);
                    elements.push(Element::Symbol(symbol, Vec::new()));
                }
            }
            Item::Repeated(items, count) => {
                let Expression::Constant(times @ 1..) =
                    self.indexes.typed(count, IndexKind::Number, self.names)?
                else {
                    return Err(malformed(count.span, "on the left, a count is a fixed number above 0"));
                };
                for turn in 0..times as usize {
                    items.iter().try_for_each(|item| self.elements(item, elements))?;
                    if elements.len().max(turn) > LONGEST_REPETITION || elements.is_empty() {
                        let message =
                            format!("on the left, a repetition gives 1 to {LONGEST_REPETITION} symbols");
                        return Err(malformed(item.span, message));
                    }
                }
            }
            Item::Named(name, indexes) => {
                let (meaning, kinds, indexes) = self.resolve(name, indexes)?;
                let tests =
                    indexes.iter().zip(kinds).map(|(index, kind)| self.indexes.test(index, kind, self.names));
                let tests = tests.collect::<Checked<_>>()?;
                elements.push(match (meaning, self.bound(name)) {
                    (Meaning::Symbol(symbol), _) => Element::Symbol(symbol, tests),
                    (Meaning::Table(table), _) => Element::Word { table, tests },
                    (_, Some(variable)) => Element::Same { variable },
                    (Meaning::Variable { alphabet } | Meaning::Alphabet(alphabet), None) => {
                        let variable = next_variable(self.symbols.len(), name.span)?;
                        // An alphabet's own name matches any of its symbols, each time anew.
                        let is_variable = matches!(meaning, Meaning::Variable { .. });
                        self.symbols.push(if is_variable { name.value.clone() } else { String::new() });
                        Element::Bind { variable, alphabet }
                    }
                });
            }
        }
        Ok(())
    }

    fn outputs(&self, items: &[At<Item>]) -> Checked<Vec<Output>> {
        let mut outputs = Vec::new();
        for item in items {
            match &item.value {
                Item::Start | Item::End => return Err(misplaced_edge(item)),
                Item::Letters(letters) => {
                    outputs.extend(
                        self.names.cut(letters).into_iter().map(|symbol| Output::Symbol(symbol, Vec::new())),
                    );
                }
                Item::Repeated(items, count) => {
                    outputs.push(Output::Repeated(
                        self.outputs(items)?,
                        self.indexes.typed(count, IndexKind::Number, self.names)?,
                    ));
                }
                Item::Named(name, indexes) => outputs.push(self.output(name, indexes)?),
            }
        }
        Ok(outputs)
    }

    fn output(&self, name: &Name, indexes: &[At<Index>]) -> Checked<Output> {
        let (meaning, kinds, indexes) = self.resolve(name, indexes)?;
        let indexes =
            indexes.iter().zip(kinds).map(|(index, kind)| self.indexes.value(index, kind, self.names));
        let indexes: Vec<Expression> = indexes.collect::<Checked<_>>()?;
        match meaning {
            Meaning::Symbol(symbol) => Ok(Output::Symbol(symbol, indexes)),
            Meaning::Table(table) => {
                let only =
                    self.names.unit.tables[table as usize].cells.first().filter(|_| indexes.is_empty());
                Ok(only.map_or(Output::Word { table, indexes }, |cell| {
                    Output::Symbol(cell.words[0], Vec::new())
                }))
            }
            Meaning::Variable { .. } | Meaning::Alphabet(_) => {
                self.bound(name).map(Output::Variable).ok_or_else(|| {
                    malformed(
                        name.span,
                        format!("`{}` is not a variable that a left side has bound", name.value),
                    )
                })
            }
        }
    }

    fn bound(&self, name: &str) -> Option<u8> {
        self.symbols.iter().position(|known| known == name).map(|variable| variable as u8)
    }

    /// `C3` is short for `C[3]`, unless it is declared itself.
    fn resolve<'a>(&self, name: &Name, indexes: &'a [At<Index>]) -> Checked<Resolved<'a>> {
        let family = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let short = self.names.meanings.get(family).zip(name[family.len()..].parse().ok());
        let (meaning, indexes) = match (self.names.meaning(name), short.filter(|_| indexes.is_empty())) {
            (Err(_), Some((&meaning, number))) => {
                let value = Index::Value(At { value: syntax::Expression::Number(number), span: name.span });
                (meaning, Cow::Owned(vec![At { value, span: name.span }]))
            }
            (meaning, _) => (meaning?, Cow::Borrowed(indexes)),
        };
        let kinds = match meaning {
            Meaning::Symbol(symbol) => {
                self.names.unit.family(symbol).map_or(Vec::new(), |family| family.indexes.clone())
            }
            Meaning::Table(table) => self.names.unit.tables[table as usize].indexes.clone(),
            Meaning::Alphabet(_) | Meaning::Variable { .. } => Vec::new(),
        };
        if kinds.len() != indexes.len() {
            let message = format!(
                "the count of indexes on `{}` is {}, and should be {}",
                name.value,
                indexes.len(),
                kinds.len()
            );
            return Err(malformed(name.span, message));
        }
        Ok((meaning, kinds, indexes))
    }
}

/// How often an element can be expected to match in a word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Frequency {
    Marker,
    Edge,
    Model,
    Input,
    Anything,
}

fn misplaced_edge(item: &At<Item>) -> Box<Finding> {
    malformed(item.span, "`^` can only open a left side, and `$` can only close one")
}
