//! Loads a sentence as a list of nodes.

use super::{Token, is_digits};
use crate::format::op::{Field, NUMERAL};
use crate::machine::Machine;
use crate::machine::lexicon::EntryId;
use crate::machine::state::{Feature, NodeId, ROOT};
use crate::machine::symbols::{DIGIT, EMPTY, Symbol, TEMP};
use crate::normalize::Sentence;
use crate::trace::Event;
use crate::{Limit, Shortfall, error::Fault};

impl Machine<'_> {
    /// Starts a sentence. Returns the tokens of its best reading, and whether the D-rules allow it.
    pub(in crate::machine) fn tokenize(&mut self, sentence: &Sentence) -> Result<(Vec<Token>, bool), Fault> {
        self.begin();
        self.record(|_| Event::Sentence { text: sentence.text.clone() });
        self.limits.check(Limit::Tokens, sentence.scope_edges.len())?;
        self.spans.find(&mut self.vocabulary, sentence, &mut self.searcher)?;
        if self.probe.is_some() {
            self.steer_spans(&sentence.text)?;
        }
        let tokens = self.spans.best_first(&self.limits)?;
        if self.grammar.chains.is_empty() {
            return Ok((tokens, true));
        }
        self.classify_edges();
        let allowed = self.best_reading(&sentence.text, &tokens)?;
        self.state.clear();
        Ok(allowed.map_or((tokens, false), |reading| (reading, true)))
    }

    pub fn load_sentence(&mut self, sentence: &Sentence) -> Result<Vec<Shortfall>, Fault> {
        let (text, (mut tokens, is_allowed)) = (sentence.text.as_str(), self.tokenize(sentence)?);
        if self.probe.is_some() {
            tokens = self.steer_tokens(text, tokens)?;
        }
        let mut shortfalls = Vec::from_iter((!is_allowed).then_some(Shortfall::AllForbidden));
        self.classify_edges();

        let mut open_scopes = vec![ROOT];
        let mut next_edge = 0;
        for token in tokens {
            while self.spans.cuts.get(next_edge).is_some_and(|&cut| cut <= token.start) {
                self.cross_scope_edge(sentence.scope_edges[next_edge].1, &mut open_scopes);
                next_edge += 1;
            }
            let id = self.token_node(text, token)?;
            self.state.unjournaled(open_scopes[open_scopes.len() - 1]).append(id);
            self.record_word(id, token.entry);
            if self.probe.is_some() {
                self.note_token(token, Some(id))?;
            }
            let typed = self.spans.slice(text, token.start, token.end).trim();
            if token.entry.is_none() && !typed.is_empty() && !is_digits(typed) {
                shortfalls.push(Shortfall::UnknownWord(typed.to_owned()));
            }
        }
        Ok(shortfalls)
    }

    fn cross_scope_edge(&mut self, opens: bool, open_scopes: &mut Vec<NodeId>) {
        if opens {
            let id = self.state.add();
            self.state.unjournaled(id).make_hyper();
            self.classify(id);
            self.state.unjournaled(open_scopes[open_scopes.len() - 1]).append(id);
            open_scopes.push(id);
        } else {
            open_scopes.pop_if(|&mut scope| scope != ROOT);
        }
    }

    pub(super) fn token_node(&mut self, text: &str, token: Token) -> Result<NodeId, Fault> {
        self.unclassified_node(text, token).inspect(|&id| self.classify(id))
    }

    /// A node whose string is the text as typed, and whose headword is the dictionary's.
    pub(in crate::machine) fn unclassified_node(
        &mut self,
        text: &str,
        token: Token,
    ) -> Result<NodeId, Fault> {
        let typed = self.spans.slice(text, token.start, token.end);
        let string = self.make_text(typed)?;
        let id = self.state.add();
        if token.entry == Some(EntryId::NUMERAL) {
            self.fill_numeral(id, typed, string)?;
        } else if let Some(entry) = token.entry {
            let loaded = self.load(entry)?;
            let node = self.state.unjournaled(id);
            node.text = [string, if loaded.headword_is_regex { string } else { loaded.headword }, loaded.uw];
            node.features.extend_from_slice(self.entries.features(&loaded));
            if loaded.has_parts {
                self.respell_parts(id, typed)?;
            }
        } else {
            let node = self.state.unjournaled(id);
            node.text = [string, string, EMPTY];
            node.features.push(Feature::tag(TEMP));
            if is_digits(typed) {
                node.text[Field::UW as usize] = string;
                node.features.push(Feature::tag(DIGIT));
            }
        }
        self.state.unjournaled(id).string_is_set = true;
        Ok(id)
    }

    /// Whether the token's entry has no UW, and takes that of the first synset that it words.
    pub(in crate::machine) fn borrows_uw(&mut self, token: Token) -> Result<bool, Fault> {
        let entry = token.entry.filter(|&entry| entry != EntryId::NUMERAL);
        entry.map_or(Ok(false), |entry| Ok(self.load(entry)?.borrows_uw))
    }

    /// Gives an unclassified node another sense, with the features that a concept dictionary has for it.
    pub(in crate::machine) fn give_uw(&mut self, id: NodeId, uw: &str) -> Result<(), Fault> {
        let (old, new) = (self.state.node(id).text[Field::UW as usize], self.symbols.intern(uw));
        if old != new {
            let old = self.symbols.text(old).to_owned();
            let (lost, gained) = (self.concept_features(&old)?, self.concept_features(uw)?);
            let node = self.state.unjournaled(id);
            for feature in lost.into_iter().chain([Feature::tag(TEMP)]) {
                if let Some(at) = node.features.iter().rposition(|&own| own == feature) {
                    node.features.remove(at);
                }
            }
            node.features.extend(gained);
            node.text[Field::UW as usize] = new;
        }
        Ok(())
    }

    /// The value in digits is both the headword and the UW.
    fn fill_numeral(&mut self, id: NodeId, typed: &str, string: Symbol) -> Result<(), Fault> {
        let numeral = self.vocabulary.numerals.as_mut().ok_or(Fault::Damaged)?.parse(typed)?;
        let value = self.symbols.intern(numeral.value());
        let tags: Vec<String> = numeral.tags().chain([NUMERAL]).map(str::to_owned).collect();
        let features = tags.iter().map(|tag| self.tag_feature(tag)).collect::<Result<Vec<_>, _>>()?;
        let node = self.state.unjournaled(id);
        node.text = [string, value, value];
        node.features.extend(features);
        Ok(())
    }
}
