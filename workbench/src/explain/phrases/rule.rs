//! One rule of a phrase grammar: its children, their agreement, and what the phrase gets.

use unlc_runtime::format::syntax::{ABSORBED, DEPENDENT, DROPPED};
use unlc_syntax::At;
use unlc_syntax::phrases::{Child, Element, Rule, Symbol, Term};

use super::brackets::{self, Brackets, Categories};
use crate::explain::prose::{all, clauses, code, counted, numbered, paragraphs, section, when};

/// The others are explained where the cursor is on them.
const MOST_ALTERNATIVES: usize = 3;

const UNSURE: &str = "The categories are declared in another file. A name that is made of their letters asks \
                      for agreement, and any other is a value or a tag.";

pub fn words(rule: &Rule, alternatives: &[At<Vec<Element>>], categories: &Categories) -> Option<String> {
    let (mut parts, mut is_unsure) = (Vec::new(), false);
    for elements in alternatives.iter().take(MOST_ALTERNATIVES) {
        let alternative = Alternative::new(rule, elements, categories);
        is_unsure |= alternative.brackets.iter().any(|brackets| brackets.is_unsure);
        parts.push(alternative.words(if parts.is_empty() { "Builds" } else { "Or builds" }));
    }
    if let Some(others @ 1..) = alternatives.len().checked_sub(MOST_ALTERNATIVES) {
        parts.push(format!("It has {}.", counted(others, "more alternative")));
    }
    if let Some(weight) = rule.weight.as_ref().filter(|weight| weight.value != 1.0) {
        let effect = if weight.value > 1.0 { "favours" } else { "counts against" };
        parts.push(format!("**Weight** {} {effect} a tree that uses this rule.", weight.value));
    }
    parts.push(when(is_unsure, UNSURE).to_owned());
    (!alternatives.is_empty()).then(|| paragraphs(parts))
}

/// One line of the list of children.
enum Member<'a> {
    Child { child: &'a Child, is_optional: bool, group: Option<(usize, usize)> },
    Rest,
}

struct Alternative<'a> {
    rule: &'a Rule,
    categories: &'a Categories,
    members: Vec<Member<'a>>,
    /// Those of the left side, and then of each member, so a member's number finds its own.
    brackets: Vec<Brackets>,
}

impl<'a> Alternative<'a> {
    fn new(rule: &'a Rule, elements: &'a [Element], categories: &'a Categories) -> Self {
        let mut members = Vec::new();
        for element in elements {
            match element {
                Element::Rest(_) => members.push(Member::Rest),
                Element::Group { children, is_optional } => {
                    let group =
                        (children.len() > 1).then_some((members.len() + 1, members.len() + children.len()));
                    members.extend(children.iter().map(|child| Member::Child {
                        child,
                        is_optional: *is_optional,
                        group,
                    }));
                }
            }
        }
        let children = members.iter().map(|member| match member {
            Member::Child { child, .. } => Some(&child.symbol),
            Member::Rest => None,
        });
        let symbols: Vec<Option<&Symbol>> = [Some(&rule.parent)].into_iter().chain(children).collect();
        let read = |at: usize| {
            let others: Vec<&Symbol> =
                symbols[..at].iter().chain(&symbols[at + 1..]).flatten().copied().collect();
            symbols[at].map_or_else(Brackets::default, |symbol| categories.read(symbol, &others))
        };
        Self { rule, categories, members, brackets: (0..symbols.len()).map(read).collect() }
    }

    fn has_rest(&self) -> bool {
        self.members.iter().any(|member| matches!(member, Member::Rest))
    }

    fn head(&self) -> Option<usize> {
        let marked = |member: &Member<'_>| matches!(member, Member::Child { child, .. } if child.is_head);
        let can_head = |member: &Member<'_>| {
            matches!(member, Member::Child { child, is_optional: false, .. }
                if child.relation.is_none() && child.argument.is_none() && !child.is_displaced)
        };
        self.members.iter().position(marked).or_else(|| self.members.iter().position(can_head))
    }

    fn words(&self, heading: &str) -> String {
        let head = self.head();
        let lines: Vec<String> =
            (0..self.members.len()).map(|at| self.member(at, head == Some(at))).collect();
        let order = match lines.len() {
            1 => "",
            _ if self.rule.is_free => " these, in any order",
            _ => " these, in this order",
        };
        let builds =
            format!("**{heading}** {} from{order}\n{}", brackets::name(&self.rule.parent), numbered(&lines));
        paragraphs([builds, section("Where", &self.agreement()), section("The phrase", &self.outcome())])
    }

    fn member(&self, at: usize, is_head: bool) -> String {
        let Member::Child { child, is_optional, group } = self.members[at] else {
            return "the other words and arguments of one of the head's expressions in the ontology"
                .to_owned();
        };
        let Brackets { tests, added, .. } = &self.brackets[at + 1];
        let mut words = format!("{}{}", when(is_optional, "optionally "), brackets::name(&child.symbol));
        if !tests.is_empty() {
            words += &format!(" that {}", clauses(tests, "and"));
        }
        let mut remarks = if is_head { vec!["**the head**".to_owned()] } else { self.role(child) };
        if !added.is_empty() {
            remarks.push(format!("its head word gets {}", all(added.clone())));
        }
        if let Some((first, last)) = group.filter(|group| group.0 == at + 1) {
            remarks.push(format!(
                "{first} {} {last} stay together{}",
                if last == first + 1 { "and" } else { "to" },
                when(is_optional, ", and are absent only together")
            ));
        }
        format!("{words}: {}", remarks.join("; "))
    }

    fn role(&self, child: &Child) -> Vec<String> {
        let stands_for = match child.argument {
            Some(0) => Some("the subject".to_owned()),
            Some(number) => Some(format!("argument {number} of the expression")),
            None if child.is_displaced && self.has_rest() => {
                return vec!["a gap, so one such argument of the expression is missing here".to_owned()];
            }
            None => child.is_displaced.then(|| "fills the gap in the head's expression".to_owned()),
        };
        let unless = when(stands_for.is_some(), ", unless the ontology names a relation");
        let link = match child.relation.as_ref().map(|name| name.as_str()) {
            Some(DROPPED) => "left out of the graph".to_owned(),
            Some(ABSORBED) => "left out of the graph, but the head gets its UNL attributes".to_owned(),
            Some(label) if child.is_reversed => {
                format!("the head fills its gap or is its subject, and hangs on it by {}", code(label))
            }
            Some(label) => format!("hangs on the head by {}{unless}", code(label)),
            None if stands_for.is_some() => return stands_for.into_iter().collect(),
            None if matches!(child.symbol.name.value, Term::Word(_) | Term::Pattern(_)) => {
                format!("hangs on the head by {}", code(DEPENDENT))
            }
            None => format!("hangs on the head by its own phrase's relation, or else by {}", code(DEPENDENT)),
        };
        stands_for.into_iter().chain([link]).collect()
    }

    fn bearers(&self, letter: char) -> Vec<usize> {
        (1..self.brackets.len()).filter(|&at| self.brackets[at].variables.contains(&letter)).collect()
    }

    /// The letters, gathered by the children that bear them.
    fn by_bearers(&self, letters: impl Iterator<Item = char>) -> Vec<(Vec<usize>, Vec<char>)> {
        let mut groups: Vec<(Vec<usize>, Vec<char>)> = Vec::new();
        for letter in letters {
            let bearers = self.bearers(letter);
            match groups.iter_mut().find(|group| group.0 == bearers) {
                Some((_, letters)) if letters.contains(&letter) => {}
                Some((_, letters)) => letters.push(letter),
                None => groups.push((bearers, vec![letter])),
            }
        }
        groups
    }

    fn agreement(&self) -> Vec<String> {
        let groups = self
            .by_bearers(self.brackets[1..].iter().flat_map(|brackets| brackets.variables.iter().copied()));
        let lines = groups.into_iter().filter(|group| group.0.len() > 1).map(|(bearers, letters)| {
            let categories = letters.into_iter().map(|letter| self.categories.describe(letter));
            format!("{} agree in {}", children(&bearers), all(categories))
        });
        lines.collect()
    }

    fn outcome(&self) -> Vec<String> {
        let left = &self.brackets[0];
        let taken =
            self.by_bearers(left.variables.iter().copied()).into_iter().filter(|group| !group.0.is_empty());
        let taken = taken.map(|(bearers, letters)| {
            format!(
                "takes {} from {}",
                all(letters.iter().map(|letter| code(&letter.to_string()))),
                children(&bearers)
            )
        });
        let mut lines: Vec<String> = taken.chain(left.tests.iter().cloned()).collect();
        if left.inherits {
            lines.push(format!(
                "takes the head's values{}",
                when(!lines.is_empty(), " in the other categories")
            ));
        }
        if !left.added.is_empty() {
            lines.push(format!("gives its head word {}", all(left.added.clone())));
        }
        lines.extend(self.rule.relation.as_ref().map(|label| match label.as_str() {
            DROPPED => "is left out of the graph, unless a rule above it names a relation".to_owned(),
            label => {
                format!("hangs on its governor by {}, unless a rule above it names a relation", code(label))
            }
        }));
        lines
    }
}

fn children(numbers: &[usize]) -> String {
    format!(
        "{} {}",
        if numbers.len() == 1 { "child" } else { "children" },
        all(numbers.iter().map(usize::to_string))
    )
}
