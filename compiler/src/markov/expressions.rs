//! Indexes: their variables, their arithmetic, and the check that numbers and sets do not mix.

use unlc_runtime::format::scheme::{Expression, Guard, IndexKind, MOST_VARIABLES, Operator, Test};
use unlc_syntax::markov::{self as syntax, Condition, Index};
use unlc_syntax::{At, Span};

use super::declarations::Names;
use crate::Code;
use crate::finding::{Checked, Finding, malformed, unknown};

/// The variables over indexes that a row has bound so far.
#[derive(Default)]
pub struct Variables(Vec<(String, IndexKind)>);

pub fn next_variable(count: usize, span: Span) -> Checked<u8> {
    if count >= MOST_VARIABLES {
        let message = format!("a rule has at most {MOST_VARIABLES} variables of each kind");
        return Err(Box::new(Finding::new(Code::TooComplex, span, message)));
    }
    Ok(count as u8)
}

fn binary(operator: Operator, a: Expression, b: Expression) -> Expression {
    if let (&Expression::Constant(a), &Expression::Constant(b)) = (&a, &b)
        && let Some(value) = operator.apply(a, b)
    {
        return Expression::Constant(value);
    }
    Expression::Binary(operator, Box::new([a, b]))
}

impl Variables {
    fn bound(&self, expression: &syntax::Expression) -> Option<(u8, IndexKind)> {
        let syntax::Expression::Name(name) = expression else { return None };
        (0..).zip(&self.0).find(|(_, known)| known.0 == *name).map(|(variable, known)| (variable, known.1))
    }

    /// An index on the left. A new name that starts in lower case becomes a variable.
    pub fn test(&mut self, index: &At<Index>, kind: IndexKind, names: &Names) -> Checked<Test> {
        let value = match &index.value {
            Index::Any => return Ok(Test::Any),
            Index::Range(..) if kind != IndexKind::Number => return Err(mismatch(index.span, kind, names)),
            Index::Range(low, high) => {
                return Ok(Test::Between(self.typed(low, kind, names)?, self.typed(high, kind, names)?));
            }
            Index::Value(value) => value,
        };
        match (&value.value, self.bound(value)) {
            (syntax::Expression::Name(name), None)
                if !names.values.contains_key(name) && !name.starts_with(char::is_uppercase) =>
            {
                let variable = next_variable(self.0.len(), value.span)?;
                self.0.push((name.clone(), kind));
                Ok(if kind == IndexKind::Number {
                    Test::BindNumber(variable)
                } else {
                    Test::BindSet(variable)
                })
            }
            _ if kind == IndexKind::Number => self.typed(value, kind, names).map(Test::Equals),
            (_, Some((variable, known))) if known == kind => Ok(Test::Narrows(variable)),
            _ => self.typed(value, kind, names).map(Test::Overlaps),
        }
    }

    /// An index on the right.
    pub fn value(&self, index: &At<Index>, kind: IndexKind, names: &Names) -> Checked<Expression> {
        match (&index.value, kind) {
            (Index::Value(value), _) => self.typed(value, kind, names),
            (Index::Any, IndexKind::Category(category)) => {
                Ok(Expression::Constant(names.unit.categories[category as usize].all()))
            }
            _ => Err(malformed(index.span, "on the right, this index must be one number")),
        }
    }

    pub fn guard(&mut self, condition: &Condition, names: &Names) -> Checked<Guard> {
        let (subject, index) = match condition {
            Condition::In(subject, index) => (subject, index),
            Condition::Holds(truth) => {
                let any_bit = Test::Overlaps(Expression::Constant(-1));
                return Ok(Guard { value: self.typed(truth, IndexKind::Number, names)?, test: any_bit });
            }
        };
        let (value, kind) = self.lower(subject, names)?;
        match (self.bound(subject), &index.value) {
            (Some((variable, IndexKind::Category(_))), Index::Value(set)) => {
                Ok(Guard { value: self.typed(set, kind, names)?, test: Test::Narrows(variable) })
            }
            (_, Index::Value(other)) if kind == IndexKind::Number => {
                Err(malformed(other.span, "after a number, `in` takes a range such as `1..3`"))
            }
            _ => Ok(Guard { value, test: self.test(index, kind, names)? }),
        }
    }

    pub fn typed(
        &self,
        written: &At<syntax::Expression>,
        kind: IndexKind,
        names: &Names,
    ) -> Checked<Expression> {
        let (expression, found) = self.lower(written, names)?;
        if found == kind { Ok(expression) } else { Err(mismatch(written.span, kind, names)) }
    }

    fn lower(&self, written: &At<syntax::Expression>, names: &Names) -> Checked<(Expression, IndexKind)> {
        use syntax::Operator as Sign;
        let (sign, [left, right]) = match &written.value {
            &syntax::Expression::Number(number) => {
                return Ok((Expression::Constant(number), IndexKind::Number));
            }
            syntax::Expression::Name(name) => {
                let value = names
                    .values
                    .get(name)
                    .map(|&(category, bit)| (Expression::Constant(bit), IndexKind::Category(category)));
                let variable =
                    self.bound(written).map(|(variable, kind)| (Expression::Variable(variable), kind));
                let known =
                    names.values.keys().chain(self.0.iter().map(|known| &known.0)).map(String::as_str);
                let name = At { value: name, span: written.span };
                return value
                    .or(variable)
                    .ok_or_else(|| unknown(&name, "a value, or a variable bound to the left", known));
            }
            syntax::Expression::Binary(sign, operands) => (*sign, &**operands),
        };
        let (a, kind) = self.lower(left, names)?;
        let b = self.typed(right, kind, names)?;
        let operator = match (sign, kind) {
            (Sign::Or, IndexKind::Category(_)) => return Ok((binary(Operator::Union, a, b), kind)),
            (Sign::And, IndexKind::Category(_)) => return Ok((binary(Operator::Intersection, a, b), kind)),
            (Sign::Equal | Sign::Unequal, IndexKind::Category(_)) => {
                let comparison = if sign == Sign::Equal { Operator::Unequal } else { Operator::Equal };
                let shared = binary(Operator::Intersection, a, b);
                return Ok((binary(comparison, shared, Expression::Constant(0)), IndexKind::Number));
            }
            (_, IndexKind::Category(_)) => return Err(mismatch(left.span, IndexKind::Number, names)),
            (Sign::Add, _) => Operator::Add,
            (Sign::Subtract, _) => Operator::Subtract,
            (Sign::Multiply, _) => Operator::Multiply,
            (Sign::Divide, _) => Operator::Divide,
            (Sign::Remainder, _) => Operator::Remainder,
            (Sign::Equal, _) => Operator::Equal,
            (Sign::Unequal, _) => Operator::Unequal,
            (Sign::Less, _) => Operator::Less,
            (Sign::AtMost, _) => Operator::AtMost,
            (Sign::Greater, _) => Operator::Greater,
            (Sign::AtLeast, _) => Operator::AtLeast,
            (Sign::And, _) => Operator::And,
            (Sign::Or, _) => Operator::Or,
        };
        Ok((binary(operator, a, b), IndexKind::Number))
    }
}

fn mismatch(span: Span, wanted: IndexKind, names: &Names) -> Box<Finding> {
    match wanted {
        IndexKind::Number => malformed(span, "expected a number"),
        IndexKind::Category(category) => {
            malformed(span, format!("expected values of `{}`", names.unit.categories[category as usize].name))
        }
    }
}
