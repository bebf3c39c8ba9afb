//! Lists every tree from the top down, as the manual defines them. It shares no code with the parser.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::grammars::{Child, Expression, Grammar, Group, Rule, Symbol, UNSPECIFIED, Values};
use super::printing::{expression_line, rule_line};

/// The search gives up after this many steps.
const PATIENCE: usize = 300_000;

/// The expression that a phrase's head word heads.
#[derive(Clone, Copy)]
struct Predicate {
    expression: usize,
    has_subject: bool,
    gap: Option<usize>,
    has_filler: bool,
}

struct Found {
    /// `{0R}` and `{~R}` stand for the relations of a subject and a filler, until the head's predicate is known.
    text: String,
    weight: f64,
    values: Values,
    entry: usize,
    predicate: Option<Predicate>,
    is_word: bool,
}

/// A rule, or a rule with one expression in place of its `...`.
struct Plain {
    rule: Rule,
    line: usize,
    expression: Option<usize>,
    gap: Option<usize>,
}

/// The arguments of [`Search::all`].
type Question = (Symbol, usize, usize, Vec<Symbol>);
type Row = Vec<(Child, Rc<Found>)>;

pub struct Search<'a> {
    grammar: &'a Grammar,
    words: &'a [&'static str],
    rules: Rc<Vec<Plain>>,
    known: HashMap<Question, Vec<Rc<Found>>>,
    steps: usize,
}

fn form(expression: &Expression, number: usize) -> Option<Symbol> {
    let mut children = expression.groups.iter().flat_map(|group| &group.children);
    children.find(|child| child.argument == Some(number)).map(|child| child.symbol)
}

fn instance(grammar: &Grammar, rule: &Rule, expression: &Expression, gap: Option<usize>) -> Option<Rule> {
    let can_fill = |child: &Child| {
        child.argument.is_none_or(|number| form(expression, number) == (number > 0).then_some(child.symbol))
    };
    let children = rule.groups.iter().flat_map(|group| &group.children);
    let mut filled: Vec<usize> =
        children.filter(|child| can_fill(child)).filter_map(|child| child.argument).collect();
    if gap.map(|gap| form(expression, gap).filter(|_| !filled.contains(&gap))) != rule.gap.map(Some) {
        return None;
    }
    filled.extend(gap);
    let mut own = expression.groups.clone();
    for group in &mut own {
        group.is_optional &= gap.is_none() || group.children.iter().all(|child| child.argument != gap);
        group.children.retain(|child| child.argument.is_none_or(|number| !filled.contains(&number)));
    }
    let (before, after) = own.split_at(expression.before_head);
    let mut groups = Vec::new();
    for (at, group) in rule.groups.iter().enumerate() {
        groups.extend(after.iter().filter(|_| rule.rest == Some(at)).cloned());
        groups.extend(before.iter().filter(|_| group.children.iter().any(|child| child.is_head)).cloned());
        if group.children.iter().all(can_fill) {
            groups.push(group.clone());
        } else if !group.is_optional {
            return None;
        }
    }
    groups.extend(after.iter().filter(|_| rule.rest == Some(rule.groups.len())).cloned());
    groups.retain(|group| !group.children.is_empty());
    for child in groups.iter_mut().flat_map(|group| &mut group.children) {
        let kind = child.argument.and_then(|number| grammar.restrictions[expression.synset][number]);
        child.tests.extend(kind.map(|kind| (Symbol::Kind(kind), true)));
    }
    Some(Rule { groups, ..rule.clone() })
}

impl<'a> Search<'a> {
    pub fn new(grammar: &'a Grammar, words: &'a [&'static str]) -> Self {
        let mut rules = Vec::new();
        for (at, rule) in grammar.rules.iter().enumerate() {
            let line = rule_line(at);
            if rule.rest.is_none() {
                rules.push(Plain { rule: rule.clone(), line, expression: None, gap: None });
                continue;
            }
            for (number, expression) in grammar.expressions.iter().enumerate() {
                for gap in [None, Some(1), Some(2)] {
                    let plain = |rule| Plain { rule, line, expression: Some(number), gap };
                    rules.extend(instance(grammar, rule, expression, gap).map(plain));
                }
            }
        }
        Self { grammar, words, rules: rules.into(), known: HashMap::new(), steps: 0 }
    }

    /// Each tree with its weight, unless there are too many.
    pub fn trees(&mut self) -> Option<BTreeMap<String, f64>> {
        let found = self.all(self.grammar.rules[0].parent.symbol, 0, self.words.len(), &[])?;
        Some(found.iter().map(|tree| (tree.closed(), tree.weight)).collect())
    }

    /// How many fragments the best row has, and its weight.
    pub fn fragments(&mut self) -> Option<(usize, f64)> {
        let mut best = vec![(0, 0, 1.0)];
        for end in 1..=self.words.len() {
            let mut rows = Vec::new();
            for (start, &(count, bare, weight)) in best.iter().enumerate() {
                let text = self.words[start..end].join(" ");
                rows.extend(self.grammar.entries.iter().any(|entry| entry.headword == text).then_some((
                    count + 1,
                    bare + 1,
                    weight,
                )));
                for rule in &self.grammar.rules {
                    let phrases = self
                        .all(rule.parent.symbol, start, end, &[])?
                        .into_iter()
                        .filter(|found| !found.is_word);
                    rows.extend(phrases.map(|phrase| (count + 1, bare, weight * phrase.weight)));
                }
            }
            best.push(
                rows.into_iter()
                    .min_by(|a, b| (a.0, a.1, b.2).partial_cmp(&(b.0, b.1, a.2)).unwrap())
                    .unwrap(),
            );
        }
        best.pop().map(|(count, _, weight)| (count, weight))
    }

    fn is_kind_of(&self, synset: usize, kind: usize) -> bool {
        synset == kind || self.grammar.hypernyms[synset].iter().any(|&above| self.is_kind_of(above, kind))
    }

    fn passes(&self, entry: usize, predicate: Option<Predicate>, test: Symbol) -> bool {
        let entry = &self.grammar.entries[entry];
        let synset =
            predicate.map_or(entry.synset, |predicate| self.grammar.expressions[predicate.expression].synset);
        match test {
            Symbol::Bare(tag) => entry.tags.contains(&tag),
            Symbol::Kind(kind) => self.is_kind_of(synset, kind),
            Symbol::Word(word) | Symbol::Own(word) => entry.headword == word,
        }
    }

    /// `above` has the symbols over this very stretch from which it is derived.
    fn all(&mut self, symbol: Symbol, start: usize, end: usize, above: &[Symbol]) -> Option<Vec<Rc<Found>>> {
        let key = (symbol, start, end, above.to_vec());
        if let Some(known) = self.known.get(&key) {
            return Some(known.clone());
        }
        let mut found = Vec::new();
        if !above.contains(&symbol) {
            for (at, entry) in self.grammar.entries.iter().enumerate() {
                if entry.headword == self.words[start..end].join(" ") && self.passes(at, None, symbol) {
                    let values = [0, 1].map(|category| if entry.values[category] == 0 { UNSPECIFIED } else { entry.values }[category]);
                    let text = format!("{}:e{at}", symbol.name());
                    found.push(Rc::new(Found {
                        text,
                        weight: 1.0,
                        values,
                        entry: at,
                        predicate: None,
                        is_word: true,
                    }));
                }
            }
            let above = [above, &[symbol]].concat();
            for plain in Rc::clone(&self.rules).iter().filter(|plain| plain.rule.parent.symbol == symbol) {
                let rows = self.rows(&plain.rule, &[], &plain.rule.groups, (start, end), &above)?;
                found.extend(rows.iter().filter_map(|row| self.phrase(plain, row)).map(Rc::new));
            }
        }
        self.known.insert(key, found.clone());
        Some(found)
    }

    /// Every way to cover a stretch with `open`, the rest of a group, and then with `groups` in any allowed order.
    fn rows(
        &mut self,
        rule: &Rule,
        open: &[Child],
        groups: &[Group],
        (start, end): (usize, usize),
        above: &[Symbol],
    ) -> Option<Vec<Row>> {
        if start == end {
            let is_done = open.is_empty() && groups.iter().all(|group| group.is_optional);
            return Some(Vec::from_iter(is_done.then(Row::new)));
        }
        let mut rows = Vec::new();
        let Some((child, open)) = open.split_first() else {
            for (at, group) in groups.iter().enumerate() {
                let passed = if rule.is_free { &groups[..at] } else { &[] };
                rows.extend(self.rows(
                    rule,
                    &group.children,
                    &[passed, &groups[at + 1..]].concat(),
                    (start, end),
                    above,
                )?);
                if !rule.is_free && !group.is_optional {
                    break;
                }
            }
            return Some(rows);
        };
        for middle in start + 1..=end {
            let mut firsts =
                self.all(child.symbol, start, middle, if middle == end { above } else { &[] })?;
            firsts.retain(|first| {
                child
                    .tests
                    .iter()
                    .all(|&(test, is_wanted)| self.passes(first.entry, first.predicate, test) == is_wanted)
            });
            let rests = if firsts.is_empty() {
                Vec::new()
            } else {
                self.rows(rule, open, groups, (middle, end), &[])?
            };
            self.steps += 1 + firsts.len() * rests.len();
            if self.steps > PATIENCE {
                return None;
            }
            for first in firsts {
                rows.extend(
                    rests.iter().map(|rest| [&[(child.clone(), Rc::clone(&first))], &rest[..]].concat()),
                );
            }
        }
        Some(rows)
    }

    fn phrase(&self, plain: &Plain, row: &Row) -> Option<Found> {
        let (rule, head) = (&plain.rule, &row.iter().find(|(child, _)| child.is_head).unwrap().1);
        let mut agreed = [u8::MAX; 2];
        for (child, found) in row {
            let offered = narrowed(found.values, child)?;
            (0..2).filter(|&at| child.variables[at]).for_each(|at| agreed[at] &= offered[at]);
        }
        let is_named =
            |at: usize| rule.parent.variables[at] || rule.parent.value.is_some_and(|value| value.0 == at);
        let open = [0, 1].map(|at| if is_named(at) { [0b111, 0b11][at] } else { UNSPECIFIED[at] });
        let values = narrowed(
            [0, 1].map(|at| open[at] & if rule.parent.variables[at] { agreed[at] } else { u8::MAX }),
            &rule.parent,
        )?;
        let predicate = self.predicate(plain, row, head)?;
        let child = |(child, found): &(Child, Rc<Found>)| match child.argument {
            _ if child.is_head => format!(" ={}", found.text),
            Some(number) if plain.expression.is_some() => format!(" ROLE{number}={}", found.closed()),
            Some(_) => format!(" {{0{}}}={}", child.relation, found.closed()),
            None if child.is_filler => format!(" {{~{}}}={}", child.relation, found.closed()),
            None if child.is_reversed => {
                let role = found.predicate.map(|predicate| format!("ROLE{}", predicate.gap.unwrap_or(0)));
                format!(" ~{}={}", role.unwrap_or(child.relation.clone()), found.closed())
            }
            None => format!(" {}={}", child.relation, found.closed()),
        };
        let text = format!(
            "({}.{}{})",
            plain.line,
            plain.expression.map_or(0, expression_line),
            row.iter().map(child).collect::<String>()
        );
        let weight = rule.weight * row.iter().map(|(_, found)| found.weight).product::<f64>();
        (!agreed.contains(&0)).then_some(Found {
            text,
            weight,
            values,
            entry: head.entry,
            predicate,
            is_word: false,
        })
    }

    /// The phrase's predicate, if it has one. The outer `None` means that its head or an argument does not fit.
    fn predicate(&self, plain: &Plain, row: &Row, head: &Found) -> Option<Option<Predicate>> {
        if let Some(expression) = plain.expression {
            let has_subject = plain
                .rule
                .groups
                .iter()
                .flat_map(|group| &group.children)
                .any(|child| child.argument == Some(0));
            let fits = head.predicate.is_none()
                && self.grammar.entries[head.entry].headword == self.grammar.expressions[expression].head;
            return fits.then_some(Some(Predicate {
                expression,
                has_subject,
                gap: plain.gap,
                has_filler: false,
            }));
        }
        let mut predicate = head.predicate;
        for (child, found) in row {
            let fits = match (&mut predicate, found.predicate) {
                (Some(own), _) if child.argument == Some(0) => self.takes_subject(own, found),
                (Some(own), _) if child.is_filler => self.takes_filler(own, found),
                (_, Some(mut theirs)) if child.is_reversed && theirs.gap.is_some() && !theirs.has_filler => {
                    self.takes_filler(&mut theirs, head)
                }
                (_, Some(mut theirs)) if child.is_reversed => self.takes_subject(&mut theirs, head),
                _ => true,
            };
            fits.then_some(())?;
        }
        Some(predicate)
    }

    fn meets_restriction(&self, predicate: &Predicate, number: usize, argument: &Found) -> bool {
        let kind = self.grammar.restrictions[self.grammar.expressions[predicate.expression].synset][number];
        kind.is_none_or(|kind| self.passes(argument.entry, argument.predicate, Symbol::Kind(kind)))
    }

    fn takes_subject(&self, predicate: &mut Predicate, subject: &Found) -> bool {
        form(&self.grammar.expressions[predicate.expression], 0).is_none()
            && (std::mem::replace(&mut predicate.has_subject, true)
                || self.meets_restriction(predicate, 0, subject))
    }

    fn takes_filler(&self, predicate: &mut Predicate, filler: &Found) -> bool {
        std::mem::replace(&mut predicate.has_filler, true)
            || predicate.gap.is_none_or(|gap| self.meets_restriction(predicate, gap, filler))
    }
}

impl Found {
    fn closed(&self) -> String {
        let numbers =
            [("0", self.predicate.map(|_| 0)), ("~", self.predicate.and_then(|predicate| predicate.gap))];
        let mut text = self.text.clone();
        for ((mark, number), own) in numbers.into_iter().flat_map(|pair| [(pair, "R"), (pair, "Q")]) {
            text = text.replace(
                &format!("{{{mark}{own}}}"),
                &number.map_or(own.to_owned(), |number| format!("ROLE{number}")),
            );
        }
        text
    }
}

fn narrowed(mut values: Values, child: &Child) -> Option<Values> {
    if let Some((category, value, is_wanted)) = child.value {
        values[category] &= if is_wanted { 1 << value } else { !(1 << value) };
    }
    (!values.contains(&0)).then_some(values)
}
