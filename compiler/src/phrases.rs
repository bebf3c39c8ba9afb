//! Compiles a language's phrase grammar, and the forms of its expressions' arguments.

mod brackets;
mod categories;
mod rules;
mod structure;

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use unlc_runtime::format::dictionary::folded;
use unlc_runtime::format::expressions::{Form, Item, Tag};
use unlc_runtime::format::metadata::RuleSource;
use unlc_runtime::format::syntax::{Child, Factor, Sources, Symbol, Syntax, Test};
use unlc_syntax::lines::Name;
use unlc_syntax::phrases::{self as tree, Statement, Term};
use unlc_syntax::{At, Span};

use crate::finding::{self, Checked, Finding, Suggestions, malformed};
use crate::loader::Loader;
use crate::lower::check_regex;
use crate::lower::tables::Table;
use crate::manifest::Language;
use crate::ontology::{Attribute, Ontology, Synsets};
use crate::tagset::Tagset;
use crate::{Code, Source};
use categories::Categories;

/// Wider weights could overflow the parser's fixed-point sums.
const WEIGHTS: std::ops::RangeInclusive<f64> = 1e-30..=1e30;

pub struct Unit {
    pub syntax: Syntax,
    /// One for each attribute.
    pub forms: Vec<Form>,
    /// What rules, attributes and expressions add to words.
    pub added: Vec<Tag>,
}

struct Builder<'a> {
    tagset: &'a Tagset,
    /// The tags that words can have.
    produced: &'a FxHashSet<&'a str>,
    synsets: &'a Synsets,
    categories: Categories,
    /// The left sides of the rules.
    defined: FxHashSet<&'a Term>,
    symbols: Table<Term>,
    tests: Table<Test>,
    added: Vec<Tag>,
    /// The factors that have been given a weight.
    weighed: FxHashSet<String>,
    /// What is wrong, but does not spoil its rule.
    findings: Vec<Finding>,
    suggestions: Suggestions,
}

pub fn compile(
    loader: &mut Loader<'_>,
    language: &Language,
    ontology: &Ontology,
    tagset: &Tagset,
    produced: &FxHashSet<&str>,
) -> Unit {
    let sources: Vec<_> =
        language.syntax.iter().filter_map(|file| loader.load(file, language.encoding)).collect();
    let mut statements: Vec<(usize, At<Statement>)> = Vec::new();
    for (file, source) in sources.iter().enumerate() {
        let tree = tree::parse(source.text());
        loader.report(source, tree.errors.into_iter().map(Finding::from));
        statements.extend(tree.statements.into_iter().map(|statement| (file, statement)));
    }
    let mut builder = Builder {
        tagset,
        produced,
        synsets: ontology.synsets.afresh(),
        categories: Categories::default(),
        defined: FxHashSet::default(),
        symbols: Table::default(),
        tests: Table::default(),
        added: Vec::new(),
        weighed: FxHashSet::default(),
        findings: Vec::new(),
        suggestions: Suggestions::default(),
    };
    // The first symbol is the bare word.
    builder.symbols.add(&Term::Bare(String::new()));
    for (file, statement) in &statements {
        match &statement.value {
            Statement::Category { letter, values, fallback } => {
                let declared = builder.categories.declare(letter, values, fallback.as_ref());
                loader.report(&sources[*file], declared.err().map(|finding| *finding));
            }
            Statement::Rule(rule) => _ = builder.defined.insert(&rule.parent.name.value),
            _ => {}
        }
    }
    let files = sources.iter().map(|source| source.name().to_owned()).collect();
    let mut syntax = Syntax {
        factors: Factor::ALL.map(|factor| factor.1),
        sources: Sources { files, rules: Vec::new() },
        ..Syntax::default()
    };
    let mut roles = structure::Roles::default();
    for (file, statement) in &statements {
        let result = builder.statement(&statement.value, (*file, &sources[*file]), &mut syntax, &mut roles);
        loader
            .report(&sources[*file], builder.findings.drain(..).chain(result.err().map(|finding| *finding)));
    }
    let mut forms = Vec::new();
    for attribute in &ontology.attributes {
        let form = builder.form(attribute, !language.syntax.is_empty());
        let (child, tags) = form.unwrap_or_else(|finding| {
            builder.findings.push(*finding);
            // No synset has an empty name, so nothing has this form.
            let symbol = builder.symbols.add(&Term::Concept(String::new()));
            (Child { symbol, ..Child::default() }, Vec::new())
        });
        loader.report(&attribute.source, builder.findings.drain(..));
        let kind = attribute.form.as_ref().and_then(|form| match &form.name.value {
            Term::Concept(name) => ontology.synsets.get(name),
            _ => None,
        });
        syntax.forms.push(child);
        forms.push(Form { tags, kind });
    }
    let items =
        ontology.expressions.iter().flat_map(|expression| &expression.groups).flat_map(|group| &group.items);
    syntax.expression_words =
        items.filter_map(Item::word).map(folded).collect::<BTreeSet<_>>().into_iter().collect();
    syntax.symbols = builder.symbols.items().iter().map(|term| builder.described(term)).collect();
    let Builder { categories, tests, mut added, .. } = builder;
    (syntax.categories, syntax.tests) = (categories.all, tests.into_items());
    for (file, finding) in structure::analyze(&mut syntax, &roles) {
        loader.report(&sources[file], [finding]);
    }
    added.extend(forms.iter().flat_map(|form| &form.tags).cloned());
    Unit { syntax, forms, added }
}

fn weight(weight: &At<f64>) -> Checked<f64> {
    let message = || format!("a weight lies between {:e} and {:e}", WEIGHTS.start(), WEIGHTS.end());
    Some(weight.value)
        .filter(|value| WEIGHTS.contains(value))
        .ok_or_else(|| malformed(weight.span, message()))
}

impl Builder<'_> {
    fn word_tags(&mut self, names: &[Name]) -> Vec<String> {
        names.iter().for_each(|name| self.check_tag(&(name.value.clone(), None), name.span, true));
        names.iter().map(|name| name.value.clone()).collect()
    }

    fn statement(
        &mut self,
        statement: &Statement,
        (file, source): (usize, &Arc<Source>),
        syntax: &mut Syntax,
        roles: &mut structure::Roles,
    ) -> Checked<()> {
        match statement {
            Statement::Category { .. } => {}
            Statement::Start(names) => roles.start.extend(self.defined_symbols(names)?),
            Statement::Fragments(names) => roles.fragments.extend(self.defined_symbols(names)?),
            Statement::Unrestricted(names) => {
                for name in names {
                    let test = self.head_test(&Term::Bare(name.value.clone()), &None, name.span, true)?;
                    syntax.unrestricted.push(self.tests.add(&test));
                }
            }
            Statement::Attached(names) => {
                syntax.attached.get_or_insert_default().extend(self.word_tags(names))
            }
            Statement::Whole(names) => syntax.whole.extend(self.word_tags(names)),
            Statement::Weight(name, _) if !self.weighed.insert(name.value.clone()) => {
                return Err(finding::duplicate(name));
            }
            Statement::Weight(name, value) => {
                let names = Factor::ALL.map(|factor| factor.0);
                let unknown = || finding::unknown(name, &format!("one of `{}`", names.join("`, `")), names);
                syntax.factors[names.iter().position(|&known| known == name.value).ok_or_else(unknown)?] =
                    weight(value)?;
            }
            Statement::Rule(rule) if rule.alternatives.is_empty() => {
                return Err(malformed(rule.parent.name.span, "this rule has nothing after `->`"));
            }
            Statement::Rule(rule) => {
                let start = rule.parent.name.span.start;
                let left =
                    source.text()[start..rule.alternatives[0].span.start].lines().next().unwrap_or_default();
                let left =
                    left.split_inclusive('→').next().and_then(|left| left.split_inclusive("->").next());
                for alternative in &rule.alternatives {
                    match self.rule(rule, alternative) {
                        Ok(rule) => syntax.rules.push(rule),
                        Err(finding) => {
                            self.findings.push(*finding);
                            continue;
                        }
                    }
                    let text =
                        format!("{} {}", left.unwrap_or_default(), &source.text()[alternative.span.range()]);
                    let line = source.line_at(alternative.span.start) as u32;
                    syntax.sources.rules.push(RuleSource {
                        file: file as u32,
                        line,
                        name: String::new(),
                        text,
                    });
                    roles.places.push((file, rule.parent.name.span));
                }
            }
        }
        Ok(())
    }

    fn defined_symbols(&mut self, names: &[Name]) -> Checked<Vec<u32>> {
        let mut symbols = Vec::new();
        for name in names {
            let concept = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
            let term =
                concept.map_or_else(|| Term::Bare(name.value.clone()), |name| Term::Concept(name.to_owned()));
            if !self.defined.contains(&term) {
                return Err(finding::unknown(
                    name,
                    "the left side of a rule",
                    self.suggestions.among(self.bare_symbols()),
                ));
            }
            symbols.push(self.symbols.add(&term));
        }
        Ok(symbols)
    }

    fn bare_symbols(&self) -> impl Iterator<Item = &str> {
        self.defined
            .iter()
            .filter_map(|term| if let Term::Bare(name) = term { Some(name.as_str()) } else { None })
    }

    /// A symbol on the right side: what rules make, a tag, a synset or a word.
    fn symbol(&mut self, term: &At<Term>) -> Checked<u32> {
        match &term.value {
            known if self.defined.contains(known) => {}
            Term::Bare(name) if !self.is_tag(name) => {
                let code =
                    if self.tagset.is_declared() { Code::UndeclaredTag } else { Code::TagNeverProduced };
                let finding = Finding::new(
                    code,
                    term.span,
                    format!("no rule makes `{name}`, and no word has that tag"),
                );
                let is_value = self.categories.value(name).is_some();
                let finding = if is_value {
                    finding.help("values stand in square brackets after a symbol")
                } else {
                    finding
                };
                let known = self.suggestions.among(self.bare_symbols().chain(self.produced.iter().copied()));
                self.findings.push(finding.suggest(name, known));
            }
            Term::Concept(name) => _ = self.synset(name, term.span)?,
            Term::Pattern(source) => check_regex(source, term.span)?,
            Term::Word(word) if word.trim().is_empty() => {
                return Err(malformed(term.span, "a word needs at least one letter; blanks only part words"));
            }
            Term::Bare(_) | Term::Word(_) => {}
        }
        Ok(self.symbols.add(&term.value))
    }

    fn is_tag(&self, name: &str) -> bool {
        self.produced.contains(name) || self.tagset.declares(name)
    }

    /// `span` ends with the `>` after the name.
    fn synset(&self, name: &str, span: Span) -> Checked<u32> {
        self.synsets.resolve(&At::new(name, span.end - 1 - name.len(), span.end - 1))
    }

    fn described(&self, term: &Term) -> Symbol {
        let words = match term {
            Term::Bare(name) => (!name.is_empty()).then(|| Test::Tag((name.clone(), None))),
            Term::Concept(name) => self.synsets.get(name).map(Test::KindOf),
            Term::Word(word) => Some(Test::Word(folded(word.trim()))),
            Term::Pattern(source) => Some(Test::Pattern(source.clone())),
        };
        Symbol { name: term.spelling(), words, ..Symbol::default() }
    }

    /// An attribute that is tied to nothing stands for the symbol, and the tag, of its own name.
    fn form(&mut self, attribute: &Attribute, has_syntax: bool) -> Checked<(Child, Vec<Tag>)> {
        let Some(form) = &attribute.form else {
            let (name, term) = (&attribute.name, Term::Bare(attribute.name.value.clone()));
            if !self.defined.contains(&term) && !self.is_tag(name) {
                let message = format!(
                    "`{}` is tied to no phrase or tag, so no argument can have this form",
                    name.value
                );
                let help =
                    format!("tie it, in any ontology file: `grammatical_attribute {}: NP[ACC]`", name.value);
                self.findings.push(Finding::new(Code::UntiedAttribute, name.span, message).help(help));
            }
            let child = Child { symbol: self.symbols.add(&term), admits: !0, ..Child::default() };
            return Ok((child, vec![(name.value.clone(), None)]));
        };
        let brackets = self.brackets(&form.items, has_syntax)?;
        let symbol = if has_syntax { self.symbol(&form.name)? } else { 0 };
        Ok((brackets.child(symbol), brackets.demanded))
    }
}
