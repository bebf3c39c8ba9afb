//! What the brackets after a symbol mean.

use unlc_runtime::format::dictionary::folded;
use unlc_runtime::format::expressions::Tag;
use unlc_runtime::format::syntax::{Child, Test};
use unlc_syntax::phrases::{Item, Term};
use unlc_syntax::{At, Span};

use super::Builder;
use super::categories::Mention;
use crate::Code;
use crate::finding::{Checked, Finding, malformed};
use crate::lower::check_regex;

#[derive(Default)]
pub(super) struct Brackets {
    /// The categories whose variables are named, and those of which values are.
    pub variables: u64,
    pub valued: u64,
    pub admits: u64,
    tests: Vec<(u32, bool)>,
    pub first_test: Option<Span>,
    pub inherits: Option<Span>,
    pub adds: Vec<Tag>,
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

    pub(super) fn check_tag(&mut self, (name, value): &Tag, span: Span, must_occur: bool) {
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
                .suggest(name, self.suggestions.among(values.chain(self.produced.iter().copied())))
        });
        self.findings.extend(undeclared.or(absent));
    }
}
