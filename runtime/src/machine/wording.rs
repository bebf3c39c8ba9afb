//! The other source languages, as rules use them: `!INFLECT`, `!SPELL`, `!CAPITALIZE` and Markov schemes by name.

use rustc_hash::FxHashMap;

use super::state::{Feature, NodeId};
use super::symbols::Symbol;
use super::{Machine, scramble};
use crate::format::expressions::Tag;
use crate::format::morphology::PARADIGM;
use crate::format::op::{CAPITALIZE, Field, INFLECT, SPELL, tag_in_rules};
use crate::format::wire::Damaged;
use crate::morphology::FormQuery;
use crate::probe::StepKind;
use crate::trace::Event;
use crate::{Error, Rewriter, error::Fault};

/// The forms that were made lately, by the fingerprints of a headword and its tags.
#[derive(Default)]
pub struct Forms {
    made: FxHashMap<u64, Option<Symbol>>,
    /// For each symbol that was asked about, whether it bears on a form.
    is_relevant: Vec<Option<bool>>,
}

impl Forms {
    pub fn is_full(&self) -> bool {
        self.made.len() > 28_000
    }
}

impl Machine<'_> {
    /// What `!name` makes of a node that has no rule set of that name, if it makes anything.
    pub(super) fn reworded(&mut self, id: NodeId, name: Symbol) -> Result<Option<Symbol>, Fault> {
        let text = match self.symbols.text(name) {
            INFLECT => {
                if self.probe.is_some() && self.is_uninflected(id) {
                    self.note_form(id)?;
                }
                self.inflected(id)?
            }
            SPELL => self.spelt(id)?,
            CAPITALIZE => self.capitalized(id),
            _ => self.rewritten(id, name)?,
        };
        text.map(|text| self.make_text(&text)).transpose()
    }

    /// Inflects the words that the rules have left as their headwords.
    pub fn inflect_the_rest(&mut self) -> Result<(), Fault> {
        if self.vocabulary.inflector.is_none() || self.grammar.has_inflecting_step() {
            return Ok(());
        }
        for at in 0..self.survey.nodes.len() {
            let id = self.survey.nodes[at];
            if let Some(form) = self.form_of(id)? {
                self.record(|machine| Event::Inflect {
                    node: machine.name(id),
                    form: machine.symbols.text(form).to_owned(),
                });
                self.state.unjournaled(id).set_text(Field::STRING, form);
            }
        }
        if self.probe.is_some() {
            self.note_step(StepKind::Inflect, "", None);
        }
        Ok(())
    }

    /// The node's form, if it is not the headword.
    pub(super) fn form_of(&mut self, id: NodeId) -> Result<Option<Symbol>, Fault> {
        if self.probe.is_some() && self.is_uninflected(id) {
            self.note_form(id)?;
        }
        let (node, Some(inflector)) = (self.state.node(id), &self.vocabulary.inflector) else {
            return Ok(None);
        };
        let [string, headword, _] = node.text;
        if string != headword {
            return Ok(None);
        }
        self.forms.is_relevant.resize(self.symbols.len(), None);
        let mut fingerprint = scramble(!u64::from(headword));
        for &Feature { name, value } in &node.features {
            let mut is_relevant = false;
            for symbol in [name, Feature { name, value }.value_or_name()] {
                let (known, text) =
                    (&mut self.forms.is_relevant[symbol as usize], || self.symbols.text(symbol));
                if known.is_none() {
                    *known = Some(text() == PARADIGM || inflector.morphology().has_tag(text())?);
                }
                is_relevant |= *known == Some(true);
            }
            let share = if is_relevant { scramble(u64::from(name) << 32 | u64::from(value)) } else { 0 };
            fingerprint = fingerprint.wrapping_add(share);
        }
        if let Some(&form) = self.forms.made.get(&fingerprint) {
            return Ok(form);
        }
        let form = self.inflected(id)?.map(|form| self.make_text(&form)).transpose()?;
        self.forms.made.insert(fingerprint, form);
        Ok(form)
    }

    fn capitalized(&self, id: NodeId) -> Option<String> {
        let mut letters = self.symbols.text(self.state.node(id).text[Field::STRING as usize]).chars();
        Some(letters.next()?.to_uppercase().chain(letters).collect())
    }

    /// A tag of a form or a numeral as a feature: a pair, if the tagset gives it an attribute.
    pub(super) fn tag_feature(&mut self, tag: &str) -> Result<Feature, Damaged> {
        let tag = &*tag_in_rules(tag);
        let value = self.symbols.intern(tag);
        Ok(match self.language.attributes()?.get(tag) {
            Some(attribute) => Feature { name: self.symbols.intern(attribute), value },
            None => Feature::tag(value),
        })
    }

    /// A tag that a phrase rule or an expression puts on a word.
    pub(super) fn feature_of(&mut self, (name, value): &Tag) -> Result<Feature, Damaged> {
        match value {
            Some(value) => Ok(Feature { name: self.symbols.intern(name), value: self.symbols.intern(value) }),
            None => self.tag_feature(name),
        }
    }

    fn is_uninflected(&self, id: NodeId) -> bool {
        let [string, headword, _] = self.state.node(id).text;
        string == headword
    }

    /// What the node asks of the morphology.
    pub(super) fn form_query(&self, id: NodeId) -> Option<FormQuery<'_>> {
        let (node, text) = (self.state.node(id), |symbol| self.symbols.text(symbol));
        let paradigm = node.features.iter().find(|feature| text(feature.name) == PARADIGM);
        let lemma = Some(text(node.text[Field::HEADWORD as usize])).filter(|lemma| !lemma.is_empty())?;
        Some(FormQuery {
            lemma,
            names: node.features.iter().map(|feature| text(feature.value_or_name())).collect(),
            paradigm: paradigm.and_then(|pair| pair.pair_value()).map(text),
        })
    }

    fn inflected(&mut self, id: NodeId) -> Result<Option<String>, Fault> {
        let Some(inflector) = self.vocabulary.inflector.as_ref().filter(|_| self.is_uninflected(id)) else {
            return Ok(None);
        };
        let Some(query) = self.form_query(id) else { return Ok(None) };
        let form = inflector.morphology().inflect_node(&query)?.filter(|form| form != query.lemma);
        let work = 256 + query.lemma.len();
        drop(query);
        self.searcher.spend(work);
        Ok(form)
    }

    fn spelt(&mut self, id: NodeId) -> Result<Option<String>, Fault> {
        self.load_numerals()?;
        let Some(numerals) = &mut self.vocabulary.numerals else { return Ok(None) };
        let (node, text) = (self.state.node(id), |symbol| self.symbols.text(symbol));
        let has = |tag: &str| {
            node.features.iter().any(|feature| text(feature.value_or_name()) == tag_in_rules(tag))
        };
        let (number, form) = (text(node.text[Field::STRING as usize]), numerals.notation().form_where(has));
        let words = match numerals.spell(number, form) {
            Ok(words) => Some(words.to_owned()),
            Err(Error::Numeral { .. } | Error::Unspellable { .. }) => None,
            Err(error) => return Err(error.into()),
        };
        self.searcher.spend(std::mem::take(&mut numerals.work) as usize + number.len());
        Ok(words)
    }

    fn rewritten(&mut self, id: NodeId, name: Symbol) -> Result<Option<String>, Fault> {
        let Some(scheme) = self.language.scheme(self.symbols.text(name))? else { return Ok(None) };
        let string = self.symbols.text(self.state.node(id).text[Field::STRING as usize]);
        let mut rewriter = Rewriter::new(scheme, self.limits);
        let output = rewriter.rewrite(string)?.output;
        self.searcher.spend(rewriter.work() as usize);
        Ok(Some(output))
    }
}
