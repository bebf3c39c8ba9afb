//! The left side. Its structure is numbered first, because a test may name a node that comes later.

use unlc_syntax::At;
use unlc_syntax::rules::{Item, ItemKind, Items, Marker, Sign, Term, TermKind, Text};

use super::{Resolver, argument_items, rows};
use crate::finding::{Checked, Finding};
use crate::variant::{NodePattern, Pattern, Slot, Step, TOP, Test};
use crate::{Code, expand};

/// What is still to be turned into tests of a slot.
pub(super) enum Pending<'a> {
    Items(&'a [At<Item>]),
    /// The items of a context node, which must not all hold.
    Unless(&'a [At<Item>]),
    Absent(&'a At<Term>),
}

type Queue<'a> = Vec<(Slot, Pending<'a>)>;

impl Resolver<'_> {
    pub(super) fn left(&mut self, terms: &[At<Term>]) -> Checked<()> {
        let mut queue = Vec::new();
        self.new_slot()?;
        self.variant.pattern = self.pattern(TOP, [terms].into_iter(), &mut queue)?;
        self.fill(queue)
    }

    fn pattern<'t>(
        &mut self,
        scope: Slot,
        rows: impl Iterator<Item = &'t [At<Term>]>,
        queue: &mut Queue<'t>,
    ) -> Checked<Pattern> {
        let mut steps = Vec::new();
        for (run, row) in rows.enumerate() {
            let has_node =
                row.iter().any(|term| term.sign != Some(Sign::Not) && matches!(term.kind, TermKind::Node(_)));
            for term in row {
                if term.sign == Some(Sign::Minus) {
                    self.ignore(term.span, "a `-` before a term means nothing on the left side");
                }
                match (&term.kind, term.sign == Some(Sign::Not)) {
                    (TermKind::Node(items), false) => {
                        let node = self.node(items, queue)?;
                        self.check_repeat(&steps, run, &node, term);
                        steps.push(Step::Node { run, context: false, node });
                    }
                    (TermKind::Node(items), true) if has_node => {
                        let slot = self.new_slot()?;
                        queue.push((slot, Pending::Unless(items)));
                        steps.push(Step::Node {
                            run,
                            context: true,
                            node: NodePattern { slot, identity: slot, contents: Pattern::default() },
                        });
                    }
                    (TermKind::Relation { label, arguments, .. }, false) => {
                        if let Text::Regex(regex) = &label.value {
                            self.regexes.check(regex, label.span)?;
                        }
                        let slot = self.new_slot()?;
                        let arguments = arguments
                            .iter()
                            .map(|items| self.node(argument_items(items), queue))
                            .collect::<Checked<_>>()?;
                        steps.push(Step::Relation { slot, label: label.value.clone(), arguments });
                    }
                    _ => queue.push((scope, Pending::Absent(term))),
                }
            }
        }
        Ok(Pattern(steps))
    }

    fn check_repeat(&mut self, earlier: &[Step], run: usize, node: &NodePattern, term: &At<Term>) {
        if earlier.iter().any(|step| matches!(step, Step::Node { run: other, node: twin, .. } if *other == run && twin.identity == node.identity)) {
            let message = "this index is already in the list, and one node cannot stand in two places, so the rule never matches";
            self.findings.push(Finding::new(Code::RepeatedIndex, term.span, message));
        }
    }

    fn node<'t>(&mut self, items: &'t Items, queue: &mut Queue<'t>) -> Checked<NodePattern> {
        let slot = self.new_slot()?;
        let (mut identity, earlier) = (slot, self.names.len());
        for item in items.iter().filter(|item| item.sign != Some(Sign::Not)) {
            match &item.kind {
                ItemKind::Index { name, .. } => {
                    match self.names.iter().find(|(known, _)| known == name) {
                        Some((_, first)) => identity = *first,
                        None => self.names.push((name.clone(), identity)),
                    }
                    self.record_index(slot, name);
                }
                ItemKind::Marker(marker @ (Marker::Final | Marker::Preferred)) => {
                    self.variant.markers.push((slot, *marker))
                }
                _ => {}
            }
        }
        // A new index may stand before a known one, and then names that node too.
        self.names[earlier..].iter_mut().for_each(|(_, named)| *named = identity);
        queue.push((slot, Pending::Items(items)));
        Ok(NodePattern { slot, identity, contents: self.pattern(slot, rows(items), queue)? })
    }

    fn fill(&mut self, queue: Queue<'_>) -> Checked<()> {
        for (slot, pending) in queue {
            let tests = match pending {
                Pending::Items(items) => self.conditions(items, false)?,
                Pending::Unless(items) => vec![Test::Not(self.local_test(items)?.into())],
                Pending::Absent(term) => {
                    let positive =
                        At { value: Term { sign: None, kind: term.kind.clone() }, span: term.span };
                    vec![Test::Not(self.local_test(&[expand::terms_item(vec![positive], term.span)])?.into())]
                }
            };
            self.variant.tests[slot as usize].extend(tests);
        }
        Ok(())
    }

    /// Items under a negation, as one test. The indexes that they bind are not seen outside it.
    pub(super) fn local_test(&mut self, items: &[At<Item>]) -> Checked<Test> {
        let mut alternatives = Vec::new();
        for items in expand::item_variants(items)? {
            let (outer_names, holder, mut queue) = (self.names.len(), self.new_slot()?, Vec::new());
            let contents = self.pattern(holder, rows(&items), &mut queue)?;
            self.fill(queue)?;
            let mut tests = self.conditions(&items, false)?;
            let indexes = items.iter().filter_map(|item| match &item.kind {
                ItemKind::Index { name, .. } if item.sign != Some(Sign::Not) => self.bound(name),
                _ => None,
            });
            tests.extend(indexes.map(Test::Is));
            tests.extend((!contents.0.is_empty()).then_some(Test::Contains(contents)));
            tests.append(&mut self.variant.tests[holder as usize]);
            alternatives.push(Test::All(tests));
            self.names.truncate(outer_names);
        }
        Ok(Test::Any(alternatives))
    }
}
