//! The rules of a scheme: classical ones, and the labelled rows of a linear scheme.

use unlc_syntax::markov::{
    Condition, Expression, File, Index, Item, Operator, Row, Side, Statement, Substitution,
};
use unlc_syntax::{At, Span};

use crate::explain::prose::{all, any, clauses, code, numbered, paragraphs, quoted, section, when};
use crate::explain::written;

pub fn words(text: &str, file: &File, row: &Row) -> Option<String> {
    let writer = Writer { text, file };
    let first = row.substitutions.first()?;
    let goes_on = !row.substitutions.iter().any(|substitution| substitution.stops);
    let effect = if row.label.is_none() {
        format!(
            "**Then** {}{}.",
            writer.action(first, None),
            when(goes_on, ", and starts again from the first rule")
        )
    } else {
        let steps = row.substitutions.iter().map(|step| {
            writer.action(step, Some(&writer.leftmost(&step.left))) + &writer.conditions(&step.left)
        });
        format!(
            "**Then**, once each and in this order\n{}\n\nIf a step finds nothing, the scheme halts.{}",
            numbered(&steps.collect::<Vec<_>>()),
            when(goes_on, " Otherwise it starts again from the first rule.")
        )
    };
    let label = row.label.as_ref().unwrap_or(&first.left);
    let finds = format!("**Finds** {}{}.", writer.leftmost(label), writer.conditions(label));
    Some(paragraphs([finds, section("Where", &writer.legend(row)), effect]))
}

struct Writer<'a> {
    text: &'a str,
    file: &'a File,
}

impl Writer<'_> {
    fn source(&self, span: Span) -> String {
        code(&written(self.text, span))
    }

    fn leftmost(&self, side: &Side) -> String {
        let is = |item: Option<&At<Item>>, edge: Item| item.is_some_and(|item| item.value == edge);
        let symbols = self.sequence(&side.items);
        match (is(side.items.first(), Item::Start), is(side.items.last(), Item::End), symbols.is_empty()) {
            (true, true, true) => "an empty word".to_owned(),
            (true, false, true) => "the start of the word".to_owned(),
            (false, _, true) => "the end of the word".to_owned(),
            (true, true, false) => format!("{symbols} as the whole word"),
            (true, false, false) => format!("{symbols} at the start of the word"),
            (false, true, false) => format!("{symbols} at the end of the word"),
            (false, false, false) => format!("the leftmost {symbols}"),
        }
    }

    fn sequence(&self, items: &[At<Item>]) -> String {
        let words = items.iter().filter_map(|item| match &item.value {
            Item::Start | Item::End => None,
            Item::Letters(letters) => Some(quoted(letters)),
            Item::Named(..) => Some(self.source(item.span)),
            Item::Repeated(inner, count) => Some(match &count.value {
                Expression::Binary(operator, _) if comparison(*operator).is_some() => {
                    format!("({} if {})", self.sequence(inner), self.truth(count))
                }
                _ => format!("({} copies of {})", self.source(count.span), self.sequence(inner)),
            }),
        });
        words.collect::<Vec<_>>().join(" ")
    }

    /// Without `found`, the left side has just been named.
    fn action(&self, substitution: &Substitution, found: Option<&str>) -> String {
        let place = found.unwrap_or("it");
        let is_insertion = self.sequence(&substitution.left.items).is_empty();
        let action = match substitution.right.as_deref().map(|items| self.sequence(items)) {
            Some(new) if is_insertion && !new.is_empty() && found.is_none() => format!("puts {new} there"),
            Some(new) if is_insertion && !new.is_empty() => format!("puts {new} at {place}"),
            Some(new) if !new.is_empty() => format!("replaces {place} with {new}"),
            Some(_) if !is_insertion => format!("deletes {place}"),
            _ => format!("leaves {place} as it is"),
        };
        action + when(substitution.stops, ", and stops the scheme")
    }

    fn conditions(&self, side: &Side) -> String {
        let conditions = side.conditions.iter().map(|condition| match &condition.value {
            Condition::Holds(expression) => self.truth(expression),
            Condition::In(value, At { value: Index::Range(low, high), .. }) => {
                format!(
                    "{} is from {} to {}",
                    self.source(value.span),
                    self.source(low.span),
                    self.source(high.span)
                )
            }
            Condition::In(value, set) => {
                format!("{} is among {}", self.source(value.span), self.source(set.span))
            }
        });
        match clauses(&conditions.collect::<Vec<_>>(), "and") {
            conditions if conditions.is_empty() => conditions,
            conditions => format!(", provided that {conditions}"),
        }
    }

    fn truth(&self, expression: &At<Expression>) -> String {
        if let Expression::Binary(operator, sides) = &expression.value
            && let Some(verb) = comparison(*operator)
        {
            return format!("{} {verb} {}", self.source(sides[0].span), self.source(sides[1].span));
        }
        format!("{} holds", self.source(expression.span))
    }

    /// What the variables on the row's left sides stand for.
    fn legend(&self, row: &Row) -> Vec<String> {
        let lefts = row.substitutions.iter().map(|substitution| &substitution.left);
        let (mut lines, mut bound, mut repeated) = (Vec::new(), Vec::new(), Vec::new());
        for side in row.label.iter().chain(lefts) {
            let mut in_side = Vec::new();
            for item in side.items.iter() {
                let Item::Named(name, indexes) = &item.value else { continue };
                if let Some(line) = self.stand_in(name) {
                    add_once(&mut lines, line);
                }
                for variable in indexes.iter().filter_map(|index| self.variable(index)).map(code) {
                    add_once(
                        if in_side.contains(&variable) { &mut repeated } else { &mut bound },
                        variable.clone(),
                    );
                    in_side.push(variable);
                }
            }
        }
        if !bound.is_empty() {
            let verb = if bound.len() == 1 {
                "stands for the index that is"
            } else {
                "stand for the indexes that are"
            };
            lines.push(format!("{} {verb} found there", all(bound)));
        }
        if !repeated.is_empty() {
            lines.push(format!("the symbols that share {} must agree in it", any(repeated)));
        }
        lines
    }

    /// The gloss of a name that matches more than one symbol.
    fn stand_in(&self, name: &At<String>) -> Option<String> {
        self.file.statements.iter().find_map(|statement| match &statement.value {
            Statement::Variables(names, alphabet) if names.contains(name) => Some(match alphabet.as_str() {
                "any" => format!("{} is any one symbol but a marker, the same throughout", code(name)),
                alphabet => {
                    format!("{} is one symbol of {}, the same throughout", code(name), code(alphabet))
                }
            }),
            Statement::Alphabet(alphabet, _) if alphabet == name => {
                Some(format!("{} is any symbol of that alphabet", code(name)))
            }
            Statement::Table(table, _) if table.name == *name && !table.indexes.is_empty() => {
                Some(format!("{} is a word of that table", code(name)))
            }
            _ => None,
        })
    }

    fn variable<'i>(&self, index: &'i Index) -> Option<&'i str> {
        let Index::Value(At { value: Expression::Name(name), .. }) = index else { return None };
        let is_value = self.file.statements.iter().any(|statement| {
            matches!(&statement.value, Statement::Values(_, values) if values.iter().any(|value| value.value == *name))
        });
        (name.starts_with(char::is_lowercase) && !is_value).then_some(name)
    }
}

fn add_once(list: &mut Vec<String>, item: String) {
    if !list.contains(&item) {
        list.push(item);
    }
}

fn comparison(operator: Operator) -> Option<&'static str> {
    match operator {
        // Between sets, `=` asks only for a common value.
        Operator::Equal => Some("matches"),
        Operator::Unequal => Some("does not match"),
        Operator::Less => Some("is less than"),
        Operator::AtMost => Some("is at most"),
        Operator::Greater => Some("is more than"),
        Operator::AtLeast => Some("is at least"),
        _ => None,
    }
}
