//! The right side: which node each term means, and what becomes of each scope.

use unlc_syntax::At;
use unlc_syntax::rules::{Field, Item, ItemKind, Items, Marker, Sign, Term, TermKind, Text};

use super::{Resolver, argument_items, rows};
use crate::Code;
use crate::finding::{Checked, Finding};
use crate::variant::{
    Contents, Edit, Frame, Label, Making, Pattern, Product, Relation, Slot, Step, TOP, Test,
};

/// What is known about the right side as a whole.
#[derive(Default)]
struct Side {
    /// The left nodes that it names by an index. They do not pair by position.
    named: Vec<Slot>,
    /// The indexes that it introduces.
    new_names: Vec<(String, Slot)>,
}

/// The nodes of one term: itself, or its arguments.
fn nodes_of(term: &Term) -> Vec<&Items> {
    match &term.kind {
        _ if term.sign == Some(Sign::Not) => Vec::new(),
        TermKind::Node(items) => vec![items],
        TermKind::Relation { arguments, .. } => arguments.iter().map(|items| argument_items(items)).collect(),
        TermKind::Choice(_) => Vec::new(),
    }
}

fn identities(items: &[At<Item>]) -> impl Iterator<Item = &At<Item>> {
    items.iter().filter(|item| {
        !item.query
            && item.sign != Some(Sign::Not)
            && matches!(item.kind, ItemKind::Index { .. } | ItemKind::Merge(_))
    })
}

impl Resolver<'_> {
    pub(super) fn right(&mut self, terms: &[At<Term>]) -> Checked<()> {
        let mut side = Side::default();
        self.collect_named(terms, &mut side.named);
        self.frame(TOP, &self.variant.pattern.clone(), &[terms], &mut side)?;
        self.mark_split_copies();
        Ok(())
    }

    fn collect_named(&self, terms: &[At<Term>], named: &mut Vec<Slot>) {
        for items in terms.iter().flat_map(|term| nodes_of(term)) {
            match identities(items).next().map(|item| &item.kind) {
                Some(ItemKind::Index { name, .. }) => named.extend(self.bound(name)),
                Some(ItemKind::Merge(names)) => {
                    named.extend(names.iter().filter_map(|name| self.bound(name)))
                }
                _ => {}
            }
            rows(items).for_each(|row| self.collect_named(row, named));
        }
    }

    fn frame(&mut self, scope: Slot, left: &Pattern, rows: &[&[At<Term>]], side: &mut Side) -> Checked<()> {
        let terms = || rows.iter().copied().flatten();
        let is_signed =
            terms().next().is_some_and(|term| matches!(term.sign, Some(Sign::Plus | Sign::Minus)));
        let mut frame = Frame { scope, matched: matched(left), is_signed, ..Frame::default() };
        let pairs_by_position =
            left.nodes().count() == terms().map(|term| nodes_of(term).len()).sum::<usize>();
        let mut partners = left.nodes().map(|node| node.identity).filter(|_| pairs_by_position);
        for row in rows {
            let (mut run, mut dropped) = (Vec::new(), Vec::new());
            for term in *row {
                let is_dropped = term.sign == Some(Sign::Minus);
                let mut slots = Vec::new();
                for items in nodes_of(term) {
                    // A word that is looked up for an added term must not overwrite one that stays.
                    let is_new_word = is_signed && items.iter().any(|item| item.query);
                    let partner =
                        partners.next().filter(|partner| !side.named.contains(partner) && !is_new_word);
                    let is_listed = matches!(term.kind, TermKind::Node(_)) && !is_dropped;
                    slots.push(self.product(items, partner, if is_listed { &run } else { &[] }, side)?);
                }
                match &term.kind {
                    _ if term.sign == Some(Sign::Not) => {
                        self.ignore(term.span, "a negated term does nothing on the right side")
                    }
                    TermKind::Choice(_) => {
                        return Err(Finding::new(
                            Code::MalformedRule,
                            term.span,
                            "the right side cannot choose between terms",
                        )
                        .into());
                    }
                    TermKind::Node(_) => if is_dropped { &mut dropped } else { &mut run }.extend(slots),
                    TermKind::Relation { label, .. } => {
                        let relation = Relation { label: self.label(label, &slots)?, arguments: slots };
                        if is_dropped { &mut frame.dropped } else { &mut frame.made }
                            .relations
                            .push(relation);
                    }
                }
            }
            frame.made.runs.extend((!run.is_empty()).then_some(run));
            frame.dropped.runs.extend((!dropped.is_empty()).then_some(dropped));
        }
        self.variant.frames.push(frame);
        Ok(())
    }

    /// Of several left relations with this regex, it means the one between the same nodes, or else the first.
    fn label(&self, label: &At<Text>, nodes: &[Slot]) -> Checked<Label> {
        if let Text::Literal(name) = &label.value {
            return Ok(Label::Named(name.clone()));
        }
        let pattern = &self.variant.pattern;
        let steps = [pattern]
            .into_iter()
            .chain(pattern.all_nodes().into_iter().map(|node| &node.contents))
            .flat_map(|pattern| &pattern.0);
        let alike = steps.into_iter().filter_map(|step| match step {
            Step::Relation { slot, label: left, arguments } if *left == label.value => {
                Some((!arguments.iter().map(|node| &node.identity).eq(nodes), *slot))
            }
            _ => None,
        });
        let same = alike.min_by_key(|&(differs, _)| differs).map(|(_, slot)| Label::Matched(slot));
        let message =
            "a regular expression on the right side must repeat one on the left, whose label it keeps";
        same.ok_or_else(|| Finding::new(Code::MalformedRule, label.span, message).into())
    }

    /// `listed` holds the nodes that already stand in this node's list.
    fn product(
        &mut self,
        items: &Items,
        partner: Option<Slot>,
        listed: &[Slot],
        side: &mut Side,
    ) -> Checked<Slot> {
        let (mut slot, mut making) = self.identify(items, partner, side)?;
        let is_clone = items.iter().any(|item| item.kind == ItemKind::Marker(Marker::Clone));
        if making == Making::Kept && (is_clone || listed.contains(&slot)) {
            (making, slot) = (Making::Copy(slot), self.new_slot()?);
        }
        let product = Product {
            slot,
            making,
            query: self.conditions(items.iter().filter(|item| item.query), true)?,
            edits: self.edits(items),
        };
        self.variant.products.push(product);
        let contents: Vec<&[At<Term>]> = rows(items).collect();
        if !contents.is_empty() {
            let occurrences =
                self.variant.pattern.all_nodes().into_iter().filter(|node| node.identity == slot);
            let left =
                occurrences.map(|node| &node.contents).find(|contents| !contents.0.is_empty()).cloned();
            self.frame(slot, &left.unwrap_or_default(), &contents, side)?;
        }
        Ok(slot)
    }

    fn identify(&mut self, items: &Items, partner: Option<Slot>, side: &mut Side) -> Checked<(Slot, Making)> {
        for extra in identities(items).skip(1) {
            let finding = Finding::new(
                Code::RepeatedIndex,
                extra.span,
                "this node already has an index, so this one is ignored",
            );
            self.findings.push(finding.help("`;` separates the arguments of a relation"));
        }
        let making = match identities(items).next().map(|item| (&item.kind, item.span)) {
            Some((ItemKind::Merge(names), span)) => Making::Merge(
                names.iter().filter_map(|name| self.read(name, span, "it is left out")).collect(),
            ),
            Some((ItemKind::Index { name, part: Some(part) }, span)) => self
                .read(name, span, "this node is empty")
                .map_or(Making::New, |whole| Making::Part(whole, part.wrapping_sub(1))),
            Some((ItemKind::Index { name, part: None }, _)) => {
                let introduced =
                    || side.new_names.iter().find(|(known, _)| known == name).map(|(_, slot)| *slot);
                if let Some(slot) = self.bound(name).or_else(introduced) {
                    return Ok((slot, Making::Kept));
                }
                let slot = self.new_slot()?;
                side.new_names.push((name.clone(), slot));
                self.record_index(slot, name);
                return Ok((slot, Making::New));
            }
            _ => match partner {
                Some(slot) => return Ok((slot, Making::Kept)),
                None => Making::New,
            },
        };
        Ok((self.new_slot()?, making))
    }

    /// `("abc"):=("ab")("c");` makes copies of a `TEMP` node, because the new strings spell the old.
    fn mark_split_copies(&mut self) {
        let variant = &mut self.variant;
        let ([Step::Node { node, .. }], [frame]) = (&variant.pattern.0[..], &variant.frames[..]) else {
            return;
        };
        let new_string = |product: &Product| {
            product.edits.iter().filter(|_| product.making == Making::New).find_map(|edit| match edit {
                Edit::Set(Field::String, text) => Some(text.clone()),
                _ => None,
            })
        };
        let spelt: Option<String> = variant.products.iter().map(new_string).collect();
        let is_split = spelt.is_some_and(|spelt| {
            variant.tests[node.slot as usize].contains(&Test::Text(Field::String, spelt))
        });
        if is_split && variant.products.len() > 1 && frame.made.relations.is_empty() {
            variant
                .products
                .iter_mut()
                .for_each(|product| product.making = Making::CopyIfTemporary(node.slot));
        }
    }
}

fn matched(pattern: &Pattern) -> Contents {
    let mut contents = Contents::default();
    let mut current = None;
    for step in &pattern.0 {
        match step {
            Step::Node { context: true, .. } => {}
            Step::Node { run, node, .. } => {
                if current.replace(run) != Some(run) {
                    contents.runs.push(Vec::new());
                }
                contents.runs.last_mut().into_iter().for_each(|run| run.push(node.identity));
            }
            Step::Relation { slot, label, arguments } => contents.relations.push(Relation {
                label: if let Text::Literal(name) = label {
                    Label::Named(name.clone())
                } else {
                    Label::Matched(*slot)
                },
                arguments: arguments.iter().map(|node| node.identity).collect(),
            }),
        }
    }
    contents
}
