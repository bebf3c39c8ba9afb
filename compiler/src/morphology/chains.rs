//! Lowers chains, with the letter classes, placeholders and names that they use.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use unlc_runtime::format::affix::{Affix, Effect, Target};
use unlc_runtime::format::dictionary::fold;
use unlc_runtime::format::morphology::{Action, Case, Condition, Grammar, Letters, Step, split_tags};
use unlc_syntax::lines::Name;
use unlc_syntax::morphology::{self as syntax, Operation, Piece};
use unlc_syntax::{At, Span};

use crate::Source;
use crate::finding::{Checked, duplicate, malformed, unknown};

const ANY_LETTER: &str = "any";
/// The placeholder that repeats the last letter.
const LAST_LETTER: &str = "last";

pub struct Chains {
    pub grammar: Grammar,
    /// Where each step was written.
    pub steps: Vec<(Arc<Source>, Span)>,
    /// The named chains and parameters of all paradigms.
    pub declared: BTreeSet<String>,
    /// Those of them that some chain runs.
    pub called: BTreeSet<String>,
    classes: BTreeMap<String, u32>,
    harmonies: BTreeMap<String, u32>,
    pub tags: FxHashMap<String, u32>,
    chain_names: FxHashMap<String, u32>,
    cell_names: FxHashMap<Vec<u32>, u32>,
}

fn affix(target: Target, effect: Effect, text: &str) -> Action {
    Action::Affix(Affix { target, effect, text: text.to_owned() })
}

impl Chains {
    pub fn new() -> Self {
        let (steps, declared, called, harmonies, tags, chain_names, cell_names) = Default::default();
        let grammar = Grammar { classes: vec![None], ..Grammar::default() };
        Self {
            grammar,
            steps,
            declared,
            called,
            classes: [(ANY_LETTER.to_owned(), 0)].into(),
            harmonies,
            tags,
            chain_names,
            cell_names,
        }
    }

    pub fn declare_letters(&mut self, name: &Name, members: &[Name]) -> Checked<()> {
        let (mut letters, mut outcome) = (Vec::new(), Ok(()));
        for member in members {
            match self
                .classes
                .get(&member.value)
                .and_then(|&class| self.grammar.classes[class as usize].as_ref())
            {
                Some(earlier) => letters.extend(earlier),
                None if member.chars().count() == 1 => letters.extend(member.chars().map(fold)),
                None => {
                    outcome = Err(unknown(
                        member,
                        "one letter, or an earlier class",
                        self.classes.keys().map(String::as_str),
                    ))
                }
            }
        }
        letters.sort_unstable();
        letters.dedup();
        self.grammar.classes.push(Some(letters));
        let earlier = self.classes.insert(name.value.clone(), self.grammar.classes.len() as u32 - 1);
        earlier.map_or(outcome, |_| Err(duplicate(name)))
    }

    pub fn declare_harmony(&mut self, name: &Name, choices: &[(String, Name)]) -> Checked<()> {
        let choices = choices
            .iter()
            .map(|(text, class)| Ok((text.clone(), self.class(class)?)))
            .collect::<Checked<_>>()?;
        self.grammar.harmonies.push(choices);
        let earlier = self.harmonies.insert(name.value.clone(), self.grammar.harmonies.len() as u32 - 1);
        if earlier.is_some() || name.value == LAST_LETTER { Err(duplicate(name)) } else { Ok(()) }
    }

    fn class(&self, name: &Name) -> Checked<u32> {
        self.classes.get(&name.value).copied().ok_or_else(|| {
            let finding = unknown(name, "a class of letters", self.classes.keys().map(String::as_str));
            Box::new(finding.help("in a condition, text stands in quotes"))
        })
    }

    /// Tags joined by `;`, each once.
    pub fn tag_list(&mut self, text: &str) -> Vec<u32> {
        let mut list = Vec::new();
        for tag in split_tags(text) {
            let number = *self.tags.entry(tag.to_owned()).or_insert_with(|| {
                self.grammar.tags.push(tag.to_owned());
                self.grammar.tags.len() as u32 - 1
            });
            list.extend((!list.contains(&number)).then_some(number));
        }
        list
    }

    /// Tags in any order name one cell, which keeps the order that was first written.
    pub fn cell(&mut self, tags: Vec<u32>, span: Span) -> Checked<u32> {
        if tags.is_empty() {
            return Err(malformed(span, "a cell needs a tag"));
        }
        let mut key = tags.clone();
        key.sort_unstable();
        key.dedup();
        Ok(*self.cell_names.entry(key).or_insert_with(|| {
            self.grammar.names.push(tags);
            self.grammar.names.len() as u32 - 1
        }))
    }

    pub fn chain_name(&mut self, name: &str) -> u32 {
        *self.chain_names.entry(name.to_owned()).or_insert_with(|| {
            self.grammar.names.push(Vec::new());
            self.grammar.names.len() as u32 - 1
        })
    }

    /// Adds a chain, and returns its number.
    pub fn chain(&mut self, cases: &[syntax::Case], source: &Arc<Source>) -> Checked<u32> {
        let case = |case: &syntax::Case| {
            let conditions =
                case.conditions.iter().map(|condition| self.condition(condition)).collect::<Checked<_>>()?;
            let variants = case
                .variants
                .iter()
                .map(|operations| self.sequence(operations, source))
                .collect::<Checked<_>>()?;
            Ok(Case { conditions, variants })
        };
        let cases = cases.iter().map(case).collect::<Checked<_>>()?;
        self.grammar.chains.push(cases);
        Ok(self.grammar.chains.len() as u32 - 1)
    }

    fn condition(&self, written: &syntax::Condition) -> Checked<Condition> {
        let letters = |letters: &syntax::Letters| match letters {
            syntax::Letters::Text(text) if text.is_empty() => None,
            syntax::Letters::Text(text) => Some(Ok(Letters::Text(text.clone()))),
            syntax::Letters::Class { name, is_repeated } => {
                Some(self.class(name).map(|class| Letters::Class { class, is_repeated: *is_repeated }))
            }
        };
        let &syntax::Condition { is_negated, is_on_lemma, edges, ref pattern } = written;
        Ok(Condition {
            is_negated,
            is_on_lemma,
            edges,
            pattern: pattern.iter().filter_map(letters).collect::<Checked<_>>()?,
        })
    }

    fn sequence(&mut self, operations: &[At<Operation>], file: &Arc<Source>) -> Checked<Vec<Step>> {
        let mut steps = Vec::new();
        for operation in operations {
            let source = self.steps.len() as u32;
            self.steps.push((Arc::clone(file), operation.span));
            steps.extend(self.actions(operation, file)?.into_iter().map(|action| Step { source, action }));
        }
        Ok(steps)
    }

    fn actions(&mut self, operation: &At<Operation>, file: &Arc<Source>) -> Checked<Vec<Action>> {
        let span = operation.span;
        let plain = |pieces: &[Piece]| match pieces {
            [Piece::Text(text)] => Ok(text.clone()),
            _ => Err(malformed(span, "a placeholder can stand only in a suffix")),
        };
        Ok(vec![match &operation.value {
            Operation::Same => return Ok(Vec::new()),
            Operation::AddSuffix(pieces) => {
                return pieces.iter().map(|piece| self.suffix(piece, false, span)).collect();
            }
            Operation::RemoveSuffix(pieces) => {
                return pieces.iter().rev().map(|piece| self.suffix(piece, true, span)).collect();
            }
            Operation::AddPrefix(pieces) => {
                affix(Target::FirstCharacters(0), Effect::Replace, &plain(pieces)?)
            }
            Operation::RemovePrefix(pieces) => affix(Target::Beginning(plain(pieces)?), Effect::Replace, ""),
            Operation::Replace { old, new, is_last } => {
                let (old, new) = (plain(old)?, plain(new)?);
                if old.is_empty() || new.is_empty() {
                    let finding = malformed(span, "a replacement with an empty side cannot be undone");
                    return Err(Box::new(finding.help("add a neighbouring letter to both sides")));
                }
                affix(
                    if *is_last { Target::Rightmost(old) } else { Target::Leftmost(old) },
                    Effect::Replace,
                    &new,
                )
            }
            Operation::Whole(text) => affix(Target::Whole, Effect::Replace, text),
            Operation::Double => affix(Target::Whole, Effect::Double, ""),
            Operation::Halve => affix(Target::RepeatedHalf, Effect::Replace, ""),
            Operation::Chain(name) if self.declared.contains(name) => {
                self.called.insert(name.clone());
                Action::Call(self.chain_name(name))
            }
            Operation::Chain(name) => {
                let finding = unknown(
                    &At { value: name, span },
                    "a named chain",
                    self.declared.iter().map(String::as_str),
                );
                return Err(Box::new(finding.help("a suffix is `+text`, and a whole form stands in quotes")));
            }
            Operation::Cell(tags) => {
                let tags = self.tag_list(tags);
                Action::Call(self.cell(tags, span)?)
            }
            Operation::Inherited => Action::Inherited,
            Operation::FirstWord(inner) => Action::FirstWord(self.sequence(inner, file)?),
        }])
    }

    fn suffix(&self, piece: &Piece, removes: bool, span: Span) -> Checked<Action> {
        match piece {
            Piece::Text(text) if removes => Ok(affix(Target::Ending(text.clone()), Effect::Replace, "")),
            Piece::Text(text) => Ok(affix(Target::LastCharacters(0), Effect::Replace, text)),
            Piece::Placeholder(name) if name == LAST_LETTER && !removes => {
                Ok(affix(Target::LastCharacters(1), Effect::Double, ""))
            }
            Piece::Placeholder(name) => {
                let known = self.harmonies.keys().map(String::as_str);
                let harmony = self
                    .harmonies
                    .get(name)
                    .ok_or_else(|| unknown(&At { value: name, span }, "a declared harmony", known))?;
                Ok(Action::Harmonize { harmony: *harmony, removes })
            }
        }
    }
}
