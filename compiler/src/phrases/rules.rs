//! One rule: its children, its head, and what its left side takes from them.

use unlc_runtime::format::expressions::SUBJECT;
use unlc_runtime::format::syntax::{ABSORBED, Child, DROPPED, Link, MOST_CHILDREN, Rule};
use unlc_syntax::phrases::{self as tree, Element, Term};
use unlc_syntax::{At, Span};

use super::Builder;
use crate::Code;
use crate::finding::{Checked, Finding, malformed};

impl Builder<'_> {
    pub(super) fn rule(&mut self, rule: &tree::Rule, elements: &At<Vec<Element>>) -> Checked<Rule> {
        if let Term::Word(_) | Term::Pattern(_) = rule.parent.name.value {
            return Err(malformed(rule.parent.name.span, "a quoted word cannot be the left side of a rule"));
        }
        if let Some(name) = rule.relation.as_ref().filter(|name| name.value == DROPPED) {
            return Err(malformed(name.span, "only a child can be dropped"));
        }
        let (mut children, mut written, mut rest) = (Vec::new(), Vec::new(), None);
        let (has_rest, mut gap) = (elements.iter().any(|element| matches!(element, Element::Rest(_))), None);
        for element in &elements.value {
            match element {
                Element::Group { children: group, is_optional }
                    if has_rest && group.iter().any(|child| child.is_displaced) =>
                {
                    let is_plain = |child: &tree::Child| {
                        !child.is_head && child.argument.is_none() && child.relation.is_none()
                    };
                    if gap.is_some() || *is_optional || group.len() > 1 || !is_plain(&group[0]) {
                        return Err(malformed(
                            group[0].span,
                            "a rule with `...` may have one gap, which is only `~` and a symbol",
                        ));
                    }
                    gap = Some(Box::new(self.child(&group[0])?));
                }
                Element::Rest(dots) if rest.is_some() => {
                    return Err(malformed(dots.span, "a rule has `...` once"));
                }
                Element::Rest(_) => rest = Some(children.len()),
                Element::Group { children: group, is_optional } => {
                    for (at, child) in group.iter().enumerate() {
                        children.push(Child {
                            is_optional: *is_optional && at == 0,
                            is_attached: at > 0,
                            ..self.child(child)?
                        });
                        written.push((child, *is_optional));
                    }
                }
            }
        }
        if children.len() > MOST_CHILDREN {
            let message = format!("a rule has at most {MOST_CHILDREN} children");
            return Err(Finding::new(Code::TooComplex, elements.span, message).into());
        }
        check_arguments(&written, rest.is_some())?;
        let (head, left) = (head(&written, elements.span)?, self.brackets(&rule.parent.items, true)?);
        if let Some(span) = left.first_test {
            let finding = malformed(span, "this is not a variable or a value of a category");
            return Err(finding.help("on the left side, `+TAG` gives a tag to the head word").into());
        }
        let borne = children.iter().fold(0, |borne, child| borne | child.shares);
        if let Some(letter) = self.categories.letter_in(left.variables & !borne) {
            return Err(malformed(
                elements.span,
                format!("the left side takes `{letter}`, but no child here has that variable"),
            ));
        }
        let layout = self.categories.layout();
        let inherited = left.inherits.map_or(0, |_| layout.values & !left.valued);
        children[head].shares |= inherited & !left.variables;
        let named = left.variables | left.valued | inherited;
        Ok(Rule {
            parent: self.symbols.add(&rule.parent.name.value),
            weight: rule.weight.as_ref().map_or(Ok(1.0), super::weight)?,
            is_free: rule.is_free,
            relation: rule.relation.as_ref().map(|name| self.relation(name)),
            gap,
            takes: left.variables | inherited,
            gives: left.admits & named | layout.unspecified & !named,
            adds: left.adds,
            children,
            head,
            rest,
        })
    }

    fn relation(&mut self, name: &At<String>) -> String {
        if ![DROPPED, ABSORBED].contains(&name.as_str()) {
            self.findings.extend(self.tagset.check_relation(name, name.span));
        }
        name.value.clone()
    }

    fn child(&mut self, child: &tree::Child) -> Checked<Child> {
        let (symbol, brackets) =
            (self.symbol(&child.symbol.name)?, self.brackets(&child.symbol.items, true)?);
        if let Some(span) = brackets.inherits {
            return Err(malformed(span, "`*` takes the values of the head, and stands on the left side"));
        }
        Ok(Child {
            argument: child.argument,
            link: child.is_displaced.then_some(Link::Filler).or(child.is_reversed.then_some(Link::Reversed)),
            relation: child.relation.as_ref().map(|name| self.relation(name)),
            ..brackets.child(symbol)
        })
    }
}

/// The child with `^`, or else the first that is required and has neither a relation nor a number.
fn head(children: &[(&At<tree::Child>, bool)], span: Span) -> Checked<usize> {
    let can_head = |&at: &usize| {
        let (child, is_optional) = children[at];
        !is_optional && child.relation.is_none() && child.argument.is_none() && !child.is_displaced
    };
    let mut marked = (0..children.len()).filter(|&at| children[at].0.is_head);
    match (marked.next().or_else(|| (0..children.len()).find(can_head)), marked.next()) {
        (_, Some(second)) => Err(malformed(children[second].0.span, "a rule has one head")),
        (Some(head), _) if can_head(&head) => Ok(head),
        (Some(head), _) => {
            Err(malformed(children[head].0.span, "the head is not optional, and has no relation or number"))
        }
        (None, _) => Err(malformed(
            span,
            "a rule needs a head: a child that is not optional, and has no relation or number",
        )),
    }
}

fn check_arguments(children: &[(&At<tree::Child>, bool)], has_rest: bool) -> Checked<()> {
    let mut linked = children.iter().filter(|(child, _)| child.is_displaced || child.is_reversed);
    let is_marked_twice = |child: &tree::Child| {
        [child.is_displaced, child.is_reversed, child.argument.is_some()].iter().filter(|&&mark| mark).count()
            > 1
    };
    if let Some((child, _)) = linked.next().filter(|(child, _)| is_marked_twice(child)).or(linked.next()) {
        return Err(malformed(child.span, "a rule has `~` once, and not on a numbered child"));
    }
    let mut seen = Vec::new();
    for (number, span) in children.iter().filter_map(|(child, _)| Some((child.argument?, child.span))) {
        if number != SUBJECT && !has_rest {
            return Err(malformed(
                span,
                "in a rule without `...`, only the subject can be numbered, with `0.`",
            ));
        } else if seen.contains(&number) {
            return Err(malformed(span, format!("the rule already has an argument {number}")));
        }
        seen.push(number);
    }
    Ok(())
}
