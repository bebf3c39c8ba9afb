//! One rule: its children, its head, and what the brackets after each symbol mean.

use unlc_runtime::format::dictionary::folded;
use unlc_runtime::format::expressions::{SUBJECT, Tag};
use unlc_runtime::format::syntax::{ABSORBED, Child, DROPPED, Link, MOST_CHILDREN, Rule, Test};
use unlc_syntax::phrases::{self as tree, Element, Item, Term};
use unlc_syntax::{At, Span};

use super::Builder;
use super::categories::Mention;
use crate::Code;
use crate::finding::{Checked, Finding, malformed};
use crate::lower::check_regex;

#[derive(Default)]
pub(super) struct Brackets {
    /// The categories whose variables are named, and those of which values are.
    variables: u64,
    valued: u64,
    admits: u64,
    tests: Vec<(u32, bool)>,
    first_test: Option<Span>,
    pub inherits: Option<Span>,
    adds: Vec<Tag>,
    /// The tags that a word needs in order to pass, with the first of the values named for each category.
    pub demanded: Vec<Tag>,
}

impl Brackets {
    pub fn child(&self, symbol: u32) -> Child {
        let (tests, adds) = (self.tests.clone(), self.adds.clone());
        Child { symbol, admits: self.admits, shares: self.variables, tests, adds, ..Child::default() }
    }
}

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
                    gap = Some(self.child(&group[0])?);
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

    /// A tag is worth a warning, if no word has it, only where `is_parsed` says that words are tested.
    pub(super) fn brackets(&mut self, items: &[At<Item>], is_parsed: bool) -> Checked<Brackets> {
        let (mut brackets, mut wanted, mut unwanted) = (Brackets::default(), 0, 0);
        for item in items {
            let (term, value, is_negated) = match &item.value {
                Item::Test { term, value, is_negated } => (term, value, *is_negated),
                Item::Inherit => {
                    brackets.inherits = Some(item.span);
                    continue;
                }
                Item::Add { name, value } => {
                    let tag = (name.clone(), value.clone());
                    self.check_tag(&tag, item.span, false);
                    self.added.push(tag.clone());
                    brackets.adds.push(tag);
                    continue;
                }
            };
            let Some(mentions) = self.mentions(term, value.as_deref(), item.span)? else {
                let test = self.head_test(term, value, item.span, is_parsed)?;
                if let (Test::Tag(tag), false) = (&test, is_negated) {
                    brackets.demanded.push(tag.clone());
                }
                brackets.tests.push((self.tests.add(&test), !is_negated));
                brackets.first_test.get_or_insert(item.span);
                continue;
            };
            for mention in mentions {
                match mention {
                    Mention::Variable(_) if is_negated => {
                        return Err(malformed(item.span, "a variable cannot be negated"));
                    }
                    Mention::Variable(category) => brackets.variables |= self.categories.all[category].bits(),
                    Mention::Value(category, value) => {
                        let category = &self.categories.all[category];
                        if !is_negated && wanted & category.bits() == 0 {
                            brackets.demanded.push((category.values[value].clone(), None));
                        }
                        *(if is_negated { &mut unwanted } else { &mut wanted }) |=
                            1 << (category.first_bit as usize + value);
                        brackets.valued |= category.bits();
                    }
                }
            }
        }
        let open =
            self.categories.all.iter().map(|category| category.bits()).filter(|bits| bits & wanted == 0);
        brackets.admits = open.fold(wanted, |admits, bits| admits | bits) & !unwanted;
        match items.last().filter(|_| !self.categories.layout().is_possible(brackets.admits)) {
            Some(last) => Err(malformed(
                Span::new(items[0].span.start, last.span.end),
                "this leaves a category no value",
            )),
            None => Ok(brackets),
        }
    }

    /// A value's own name comes first, then a tag of several letters, then a run of variables.
    fn mentions(&self, term: &Term, value: Option<&str>, span: Span) -> Checked<Option<Vec<Mention>>> {
        let Term::Bare(name) = term else { return Ok(None) };
        match self.categories.value(value.unwrap_or(name)) {
            Some(mention) => Ok(Some(vec![mention])),
            None if value.is_some() || name.chars().count() > 1 && self.is_tag(name) => Ok(None),
            None => self.categories.run(name, span),
        }
    }

    pub(super) fn head_test(
        &mut self,
        term: &Term,
        value: &Option<String>,
        span: Span,
        is_parsed: bool,
    ) -> Checked<Test> {
        Ok(match term {
            Term::Word(word) => Test::Word(folded(word)),
            Term::Pattern(source) => check_regex(source, span).map(|()| Test::Pattern(source.clone()))?,
            Term::Concept(name) => Test::KindOf(self.synset(name, span)?),
            Term::Bare(name) => {
                let tag = (name.clone(), value.clone());
                self.check_tag(&tag, span, is_parsed);
                Test::Tag(tag)
            }
        })
    }

    fn check_tag(&mut self, (name, value): &Tag, span: Span, must_occur: bool) {
        // Without a value the name ends the item, so a suggestion can take its place.
        let span = if value.is_none() { Span::new(span.end - name.len(), span.end) } else { span };
        let undeclared = self.tagset.check((name, span), value.as_deref().map(|value| (value, span)));
        let absent = (must_occur && !self.is_tag(name)).then(|| {
            let message = format!(
                "`{name}` is not a run of variables, a value of a category, or a tag that a word has"
            );
            let values = self.categories.all.iter().flat_map(|category| &category.values).map(String::as_str);
            Finding::new(Code::TagNeverProduced, span, message)
                .help("what `+` adds comes after the parse, so only a value can tell one rule of another")
                .suggest(name, values.chain(self.produced.iter().copied()))
        });
        self.findings.extend(undeclared.or(absent));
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
