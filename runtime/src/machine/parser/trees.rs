//! A derivation as a [`Tree`], with names in place of numbers.

use super::{Setting, Word};
use crate::chart::{Derivation, Made};
use crate::error::Fault;
use crate::format::syntax::Factor;
use crate::machine::Machine;
use crate::tree::{self, Phrase, Tree};

impl<'b> Setting<'b> {
    pub(super) fn tree(
        &self,
        machine: &mut Machine<'b>,
        text: &str,
        derivation: &Derivation,
    ) -> Result<Tree, Fault> {
        let dependencies = self.dependencies(derivation);
        let ids = self.nodes(machine, text, &dependencies.words, true)?;
        let mut words = Vec::with_capacity(dependencies.words.len());
        for (id, dependent) in ids.into_iter().zip(&dependencies.words) {
            let word = &self.words[dependent.word];
            let (node, token) = (machine.state.node(id), word.offer.token);
            let [string, headword, uw] = node.text.map(|text| machine.symbols.text(text).to_owned());
            words.push(tree::Word {
                string,
                headword,
                uw,
                features: machine.feature_texts(&node.features),
                start: token.start,
                end: token.end,
                head: dependent.head,
                relation: dependent.head.map(|_| {
                    format!("{}{}", if dependent.is_reversed { "~" } else { "" }, dependent.relation)
                }),
                is_dropped: dependent.is_dropped,
                factors: self.factors(machine, text, word),
            });
        }
        let mut phrases = Vec::with_capacity(derivation.len());
        for ((constituent, &head), &argument) in
            derivation.iter().zip(&dependencies.heads).zip(&dependencies.arguments)
        {
            let mut phrase = Phrase {
                symbol: self.productions.symbol(constituent.symbol).name.clone(),
                values: self.value_names(constituent.values),
                parent: constituent.parent.map(|(parent, _)| parent),
                start: head,
                end: head + 1,
                head,
                weight: words[head].factors.iter().map(|factor| factor.weight).product(),
                argument,
                rule: None,
                predicate: None,
                expression: None,
            };
            match constituent.made {
                Made::FromWord(_) if phrase.symbol.is_empty() => phrase.values.clear(),
                Made::FromWord(_) => {}
                Made::ByProduction(production) => {
                    let production = &self.productions.all[production];
                    let expression =
                        production.expression().map(|place| &self.readings.prepared[place].expression);
                    phrase.weight = production.rule.weight;
                    phrase.rule =
                        machine.language.phrase_sources()?.map(|sources| sources.origin(production.number));
                    phrase.predicate = expression.map(|expression| expression.synset.clone());
                    phrase.expression = expression.map(|expression| machine.expression_origin(expression));
                }
            }
            phrases.push(phrase);
        }
        for at in (0..phrases.len()).rev() {
            if let Phrase { parent: Some(parent), start, end, .. } = phrases[at] {
                let parent = &mut phrases[parent];
                (parent.start, parent.end) = (parent.start.min(start), parent.end.max(end));
            }
        }
        let log_weight: f64 = phrases.iter().map(|phrase| phrase.weight.ln()).sum();
        let weight = Some(phrases.iter().map(|phrase| phrase.weight).product())
            .filter(|weight: &f64| weight.is_normal());
        Ok(Tree { weight: weight.unwrap_or(log_weight.exp().min(f64::MAX)), log_weight, words, phrases })
    }

    /// The values of the categories that are not left open.
    fn value_names(&self, values: u64) -> Vec<String> {
        let categories = self.productions.syntax.categories.iter();
        let named = categories.filter(|category| values & category.bits() != category.unspecified);
        let all = named.flat_map(|category| category.values.iter().zip(category.first_bit..));
        all.filter(|(_, bit)| values >> bit & 1 == 1).map(|(name, _)| name.clone()).collect()
    }

    fn factors(&self, machine: &Machine<'b>, text: &str, word: &Word) -> Vec<tree::Factor> {
        let (syntax, frequency) = (self.productions.syntax, self.readings.all[word.reading].frequency);
        let factor = |&(factor, reason): &(Factor, usize)| tree::Factor {
            kind: Factor::ALL[factor as usize].0,
            weight: match factor {
                Factor::Frequency => syntax.frequency_weight(reason),
                _ => syntax.factors[factor as usize],
            },
            reason: match factor {
                Factor::Related | Factor::OptionallyRelated => {
                    let token = self.words[reason].offer.token;
                    Some(machine.spans.slice(text, token.start, token.end).to_owned())
                }
                Factor::Topic => {
                    self.readings.ontology.and_then(|ontology| ontology.domains.get(reason).cloned())
                }
                Factor::Frequency => Some(reason.to_string()),
                Factor::Split | Factor::Capitals | Factor::Joined => None,
            },
        };
        word.factors
            .iter()
            .chain(&frequency.map(|(frequency, _)| (Factor::Frequency, frequency)))
            .map(factor)
            .collect()
    }
}
