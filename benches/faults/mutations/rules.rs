//! Slips in the right sides of generation rules, and in the step `order`.

use unlc_syntax::rules::{
    self, Affix, DEFAULT_NESTING, Directive, Field, Item, ItemKind, Name, Outcome, Rule, Sign, StatementKind,
    Step, Term, Text,
};
use unlc_syntax::{At, Span};

use super::texts::Position;
use super::vocabulary::{items, label, makes_word};
use super::{Mutator, line_at};
use crate::symptom::Kind;

pub fn mutate(mutator: &mut Mutator<'_>) {
    for statement in rules::parse(mutator.text, DEFAULT_NESTING).statements {
        if !mutator.enter(line_at(mutator.text, statement.span.start)) {
            continue;
        }
        match &statement.kind {
            StatementKind::Rule(Rule { right: Outcome::Rewrite(terms), .. }) => mutator.mutate_terms(terms),
            StatementKind::Directive(Directive::Step(Step::Order(places))) => mutator.swap_places(places),
            _ => {}
        }
    }
}

impl Mutator<'_> {
    fn swap_places(&mut self, places: &[Vec<Name>]) {
        let span = |names: &Vec<Name>| Some(Span::new(names.first()?.span.start, names.last()?.span.end));
        let spans: Vec<Span> = places.iter().filter_map(span).collect();
        for (at, &first) in spans.iter().enumerate() {
            spans[at + 1..].iter().for_each(|&second| self.swap("swap-places", first, second));
        }
    }

    fn mutate_terms(&mut self, terms: &[At<Term>]) {
        // A sign stays where it is, since the first one says what the whole side means.
        let unsigned =
            |term: &At<Term>| Span::new(term.span.start + usize::from(term.sign.is_some()), term.span.end);
        for (first, second) in terms.iter().zip(terms.iter().skip(1)) {
            self.swap("swap-terms", unsigned(first), unsigned(second));
        }
        for term in terms.iter().filter(|term| term.sign != Some(Sign::Minus)) {
            if let Some((label, span)) = label(term) {
                self.rename("change-label", Kind::Order, span, label, &self.vocabulary.labels);
                self.add_term(term);
            }
            if terms.len() > 1 && makes_word(term) {
                self.replace("drop-term", Kind::Missing, unsigned(term), String::new());
            }
            items(term).filter(|item| item.sign != Some(Sign::Minus)).for_each(|item| self.mutate_item(item));
        }
    }

    /// Hangs a new word on the first node that a relation names.
    fn add_term(&mut self, after: &At<Term>) {
        let head = items(after).find_map(|item| match &item.kind {
            ItemKind::Index { name, .. } => Some(name),
            _ => None,
        });
        let label = self.random.choice(&self.vocabulary.word_labels);
        if let (Some(head), Some(label), Some(word)) =
            (head, label, self.random.choice(&self.vocabulary.words))
        {
            let end = Span::new(after.span.end, after.span.end);
            self.replace("add-term", Kind::Superfluous, end, format!("{label}({head};\"{word}\")"));
        }
    }

    fn mutate_item(&mut self, item: &At<Item>) {
        let place_tags = &self.vocabulary.place_tags;
        match &item.kind {
            ItemKind::Field(Field::String | Field::Headword, Text::Literal(text)) => {
                self.mutate_text(item.span, text, Position::Whole);
            }
            ItemKind::Affix(Affix::Prefix { add, .. }) => self.mutate_text(item.span, add, Position::Prefix),
            ItemKind::Affix(Affix::Suffix { add, .. }) => self.mutate_text(item.span, add, Position::Suffix),
            ItemKind::Pair(attribute, Text::Literal(value)) => self.change_value(item.span, attribute, value),
            ItemKind::Tag(Text::Literal(tag)) if place_tags.contains(tag) => {
                self.rename("change-place-tag", Kind::Order, item.span, tag, place_tags);
                self.drop_item("drop-place-tag", Kind::Order, item.span);
            }
            _ => {}
        }
    }
}
