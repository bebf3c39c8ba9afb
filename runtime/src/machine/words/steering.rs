//! The choice of words under a probe: pinned tokens, and other entries than the best.

use std::ops::Range;

use super::Token;
use crate::error::Fault;
use crate::machine::Machine;
use crate::machine::lexicon::EntryId;
use crate::machine::probing::numbered;
use crate::machine::state::NodeId;
use crate::probe::{self, Branch, Matter, Offer, Pin, Reading};

fn overlaps(stretch: &Range<usize>, start: usize, end: usize) -> bool {
    start < stretch.end && stretch.start < end
}

impl Machine<'_> {
    fn pins(&self) -> Vec<Pin> {
        let fits = |pin: &&Pin| !pin.characters.is_empty() && pin.characters.end <= self.spans.characters();
        self.probe.iter().flat_map(|probe| probe.pins()).filter(fits).cloned().collect()
    }

    /// The characters that the parser is to pass over.
    pub(in crate::machine) fn disregarded(&self) -> Vec<Range<usize>> {
        self.pins()
            .into_iter()
            .filter(|pin| pin.reading == Reading::Disregarded)
            .map(|pin| pin.characters)
            .collect()
    }

    /// Records the spans, and drops those that do not suit the pins.
    #[cold]
    pub(super) fn steer_spans(&mut self, text: &str) -> Result<(), Fault> {
        if self.is_detailed() {
            self.note_offers(text)?;
        }
        for Pin { characters, reading, .. } in self.pins() {
            let mut place = 0;
            self.spans.spans.retain(|span| {
                if (span.start()..span.end()) != characters {
                    return !overlaps(&characters, span.start(), span.end());
                }
                place += 1;
                [Reading::Any, Reading::Entry(place - 1)].contains(&reading)
            });
            let wholes = &mut self.spans.wholes;
            wholes.retain(|whole| !overlaps(&characters, whole.start, whole.end));
            wholes.insert(wholes.partition_point(|whole| whole.start < characters.start), characters);
        }
        Ok(())
    }

    fn note_offers(&mut self, text: &str) -> Result<(), Fault> {
        let mut offers = Vec::new();
        for token in self.spans.spans.iter().map(|span| span.token()).collect::<Vec<_>>() {
            let id = self.unclassified_node(text, token)?;
            let entry = token.entry.and_then(|entry| self.language.entry_origin(entry));
            offers.push(Offer { characters: token.start..token.end, entry, node: self.described(id) });
            self.state.clear();
        }
        self.text_made = 0;
        self.offered = self.spans.spans.iter().map(|span| span.token()).collect();
        if let Some(pass) = self.pass() {
            (pass.sentence, pass.offers) = (text.to_owned(), offers);
        }
        Ok(())
    }

    /// Cuts the tokens at the pins, which unknown text may run over, and takes the entries that the route asks for.
    #[cold]
    pub(super) fn steer_tokens(&mut self, text: &str, mut tokens: Vec<Token>) -> Result<Vec<Token>, Fault> {
        for Pin { characters, reading, .. } in self.pins() {
            let Range { start, end } = characters;
            let is_pinned = |token: &Token| (token.start, token.end) == (start, end);
            let entry = match tokens.iter().find(|token| is_pinned(token)) {
                Some(token) if reading == Reading::Any => token.entry,
                _ => self
                    .spans
                    .spans
                    .iter()
                    .map(|span| span.token())
                    .find(is_pinned)
                    .and_then(|token| token.entry),
            };
            let cut: Vec<_> =
                tokens.extract_if(.., |token| overlaps(&characters, token.start, token.end)).collect();
            // D-rules may have fused the pinned text with its neighbours, which now get their own entries back.
            let rests = cut.iter().flat_map(|token| [token.start..start, end..token.end]);
            let rests: Vec<_> = rests.filter(|rest| !rest.is_empty()).collect();
            for plain in self.spans.best_first(&self.limits)? {
                tokens.extend(rests.iter().filter(|rest| overlaps(rest, plain.start, plain.end)).map(
                    |rest| {
                        let (start, end) = (plain.start.max(rest.start), plain.end.min(rest.end));
                        Token {
                            start,
                            end,
                            entry: plain.entry.filter(|_| (start, end) == (plain.start, plain.end)),
                        }
                    },
                ));
            }
            tokens.extend((reading != Reading::Disregarded).then_some(Token { start, end, entry }));
            tokens.sort_by_key(|token| token.start);
        }
        for token in &mut tokens {
            let Some(wanted) = self.probe.as_mut().and_then(|probe| probe.meet_fork()) else { continue };
            let others = self.spans.spans.iter().map(|span| span.token());
            let others =
                others.filter(|other| (other.start, other.end) == (token.start, token.end) && other != token);
            let choices: Vec<Token> = [*token].into_iter().chain(others).collect();
            let mut branches = Vec::new();
            for &choice in &choices {
                let id = self.unclassified_node(text, choice)?;
                branches.push(self.entry_branch(id, choice.entry, branches.len()));
            }
            *token = choices[self.pass_entry_fork(branches, wanted)];
            self.state.clear();
        }
        Ok(tokens)
    }

    /// The branch on which the node is as it is now.
    pub(super) fn entry_branch(&self, id: NodeId, entry: Option<EntryId>, place: usize) -> Branch {
        let probe::Node { texts: [_, headword, uw], features, .. } = self.described(id);
        Branch {
            source: entry.and_then(|entry| self.language.entry_origin(entry)),
            parts: vec![headword, uw, features.join(",")],
            state: self.probe.as_ref().map_or(0, |probe| probe.choices_with(place)),
        }
    }

    pub(super) fn pass_entry_fork(&mut self, branches: Vec<Branch>, wanted: usize) -> usize {
        self.probe.as_mut().map_or(0, |probe| probe.pass_fork(Matter::Entry, branches, wanted))
    }

    /// Notes a token of the reading that was taken.
    #[cold]
    pub(in crate::machine) fn note_token(&mut self, token: Token, id: Option<NodeId>) -> Result<(), Fault> {
        self.note_entry(id, token.entry);
        if let Some(id) = id.filter(|_| token.entry.is_some_and(|entry| entry.reading.is_some())) {
            self.note_form(id)?;
        }
        if self.is_detailed() {
            let offer = self.offered.iter().position(|offered| *offered == token);
            let token = probe::Token { characters: token.start..token.end, node: id.map(numbered), offer };
            if let Some(pass) = self.pass() {
                pass.tokens.push(token);
            }
        }
        Ok(())
    }
}
