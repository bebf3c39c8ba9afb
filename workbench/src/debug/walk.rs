//! A run that is taken step by step, in which the user overrules choices and goes back.

mod view;

use std::ops::Range;
use std::sync::Arc;

use unlc_runtime::probe::{self, Fork, Matter, Offer, Pass, Pin, Probe, Reading, Route, Turn};
use unlc_runtime::{Bundle, Origin};

use super::error::numbered;
use super::sentence::{Engine, Run, step_number, steps};
use super::{Error, Lesson, Output, Sentence};
use crate::Quoted;

/// A run of one sentence, and a place in it. After each choice, the rest goes by default.
pub struct Walk {
    bundle: Arc<Bundle>,
    sentence: Sentence,
    probe: Probe,
    /// Those that choose the words of the present pass, and that of the next step. Listing all would be slow.
    forks: Vec<Fork>,
    result: Result<Output, unlc_runtime::Error>,
    /// The step that was taken last.
    position: usize,
    /// For each choice: the route and the position before it, and its pass and step.
    choices: Vec<(Route, usize, (usize, usize))>,
}

/// One of the ways in which the run can go on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// The rule with the words that it matches, the entry, or what is special about the tree.
    pub text: String,
    /// The rule's or the entry's place.
    pub source: Option<Origin>,
    /// Whether the run takes it now.
    pub is_taken: bool,
}

/// A token of the sentence or, in generation, a node of the graph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Token {
    /// The text as typed, or the word that was chosen.
    pub text: String,
    /// Its entry's headword, UW and features.
    pub reading: String,
    /// How many entries it could have.
    pub entries: usize,
}

/// What to do with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Treatment {
    /// Take this one of its entries, counted from 1.
    Entry(usize),
    /// Leave it without an entry.
    Temporary,
    /// Go on as if it were not there.
    Disregarded,
}

impl Walk {
    /// Starts at step 0, where the words have been chosen. A run that loops can be followed up to its error.
    pub fn new(bundle: Arc<Bundle>, sentence: Sentence) -> Result<Self, Error> {
        let (probe, forks, choices, result) =
            (Probe::default(), Vec::new(), Vec::new(), Ok(Output::default()));
        let mut walk = Self { bundle, sentence, probe, forks, result, position: 0, choices };
        walk.follow(&Route::default(), 0).map(|()| walk)
    }

    /// The number of the step that was taken last.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The number of the last step.
    pub fn last(&self) -> usize {
        steps(&self.probe.passes).count().saturating_sub(1)
    }

    /// Goes forward or back, at most to the last step. The choices that were made stay.
    pub fn go_to(&mut self, step: usize) {
        self.position = step.min(self.last());
        let passed = self.pass().steps[self.place().1].forks;
        let mut engine = Engine::new(&self.bundle, &self.sentence).ok();
        let list = |listed| {
            let mut probe = Probe::along(self.probe.route.clone());
            probe.listed = listed;
            _ = engine.as_mut().map(|engine| engine.probed(&self.sentence, &mut probe));
            probe.forks
        };
        let mut forks = [self.first_fork()..self.pass().steps[0].forks, passed..passed + 1].map(list);
        forks[1].retain(|fork| (fork.pass, fork.step) == (self.place().0, self.place().1 + 1));
        self.forks = forks.concat();
    }

    /// What the run ends in.
    pub fn result(&self) -> Result<&Output, &unlc_runtime::Error> {
        self.result.as_ref()
    }

    /// How many choices have been made, and not taken back or learnt.
    pub fn choices(&self) -> usize {
        self.choices.len()
    }

    /// Fires this one of [`Self::rules`], counted from 1, as the next step.
    pub fn choose_rule(&mut self, number: usize) -> Result<(), Error> {
        self.turn(self.next_fork().cloned(), number, "rule")
    }

    /// Takes this one of [`Self::trees`].
    pub fn choose_tree(&mut self, number: usize) -> Result<(), Error> {
        let fork = self.word_forks(Matter::Tree).next().cloned();
        self.turn(fork, number, "tree")
    }

    /// Changes this one of [`Self::tokens`].
    pub fn treat(&mut self, token: usize, treatment: Treatment) -> Result<(), Error> {
        let entries = self.entries(token)?;
        let reading = match (treatment, self.pass().is_analysis) {
            (Treatment::Entry(number), true) => {
                numbered(&entries, number, "entry").map(|_| Reading::Entry(number - 1))?
            }
            (Treatment::Entry(1), false) if entries.len() == 1 => return Ok(()),
            (Treatment::Entry(number), false) => {
                return self.turn(self.sense_forks()[token - 1].1.cloned(), number, "other entry");
            }
            (_, false) => {
                return Err(Error::request("only a token of a sentence can be temporary or disregarded"));
            }
            (Treatment::Temporary, _) => Reading::Temporary,
            (Treatment::Disregarded, _) => Reading::Disregarded,
        };
        let characters = self.solid_tokens()[token - 1].characters.clone();
        let mut pins =
            if reading == Reading::Disregarded { self.pins_without(&characters)? } else { Vec::new() };
        pins.push(Pin { pass: self.place().0, characters, reading });
        self.pin(pins)
    }

    /// D-rules on rows of tokens still see a disregarded one, so the others are pinned to what they are without it.
    fn pins_without(&self, gone: &Range<usize>) -> Result<Vec<Pin>, Error> {
        let (pass, mut pins) = (self.pass(), Vec::new());
        let mut letters: Vec<char> = pass.sentence.chars().collect();
        if self.bundle.language(&pass.language)?.has_syntax() {
            return Ok(pins);
        }
        let shorter: String = [&letters[..gone.start], &letters[gone.end..]].concat().into_iter().collect();
        letters[gone.clone()].fill(' ');
        let Ok(run) = Run::by_default(&self.bundle, &Sentence::analysis(&pass.language, &shorter)) else {
            return Ok(pins);
        };
        let mut at = 0;
        for (own, token) in
            run.probe.passes.iter().flat_map(|own| own.tokens.iter().map(move |token| (own, token)))
        {
            let typed: Vec<char> =
                own.sentence.chars().take(token.characters.end).skip(token.characters.start).collect();
            let found = (at..letters.len()).find(|&start| letters[start..].starts_with(&typed));
            let Some(start) = found.filter(|_| typed.iter().any(|letter| !letter.is_whitespace())) else {
                continue;
            };
            at = start + typed.len();
            let is_rival = |offer: &&Offer| offer.characters == token.characters;
            let entry =
                token.offer.map(|offer| Reading::Entry(own.offers[..offer].iter().filter(is_rival).count()));
            let is_same = |old: &probe::Token| {
                old.characters == (start..at)
                    && old.offer.map(|offer| &pass.offers[offer].entry)
                        == token.offer.map(|offer| &own.offers[offer].entry)
            };
            let is_chosen = self.probe.route.pins.iter().any(|pin| {
                pin.pass == self.place().0 && pin.characters.start < at && start < pin.characters.end
            });
            if !is_chosen && !pass.tokens.iter().any(is_same) {
                pins.push(Pin {
                    pass: self.place().0,
                    characters: start..at,
                    reading: entry.unwrap_or(Reading::Temporary),
                });
            }
        }
        Ok(pins)
    }

    /// Makes each piece one token. Together they must spell a part of the sentence.
    pub fn cut(&mut self, pieces: &[&str]) -> Result<(), Error> {
        let (sentence, pieces): (_, Vec<_>) = (
            &self.pass().sentence,
            pieces.iter().map(|own| unlc_text::compose(own.trim())).filter(|own| !own.is_empty()).collect(),
        );
        let pins_from = |mut at: usize| {
            let pin = |piece: &std::borrow::Cow<'_, str>| {
                let rest = sentence[at..].trim_start().strip_prefix(&**piece)?;
                at = sentence.len() - rest.len();
                let end = sentence[..at].chars().count();
                Some(Pin {
                    pass: self.place().0,
                    characters: end - piece.chars().count()..end,
                    reading: Reading::Any,
                })
            };
            pieces.iter().map(pin).collect::<Option<Vec<_>>>().filter(|pins| !pins.is_empty())
        };
        let pins = sentence.char_indices().find_map(|(at, _)| pins_from(at));
        let pins = pins.ok_or_else(|| match self.pass().is_analysis {
            true => Error::request(format!(
                "the pieces do not spell a part of {sentence}",
                sentence = Quoted(&sentence)
            )),
            false => Error::request("only a sentence can be cut; go back to its analysis"),
        })?;
        self.pin(pins)
    }

    /// Takes back the last choice.
    pub fn undo(&mut self) -> Result<(), Error> {
        let (route, position, _) =
            self.choices.pop().ok_or_else(|| Error::request("there is no choice to take back"))?;
        self.follow(&route, position)
    }

    /// The last choice, as something to learn.
    pub fn lesson(&self) -> Result<Lesson, Error> {
        let (base, _, place) =
            self.choices.last().ok_or_else(|| Error::request("there is no choice to learn"))?;
        Lesson::between(&self.bundle, &self.sentence, base, &self.probe.route, *place)
    }

    /// Goes on with a bundle that has learnt the last choice.
    pub fn resume(&mut self, bundle: Arc<Bundle>) -> Result<(), Error> {
        self.bundle = bundle;
        let route = self.choices.pop().map(|choice| choice.0).unwrap_or_default();
        self.follow(&route, self.position)
    }

    fn place(&self) -> (usize, usize) {
        steps(&self.probe.passes).nth(self.position).map_or((0, 0), |(pass, step, _)| (pass, step))
    }

    fn pass(&self) -> &Pass {
        &self.probe.passes[self.place().0]
    }

    /// The number of the present pass's first fork.
    fn first_fork(&self) -> usize {
        steps(&self.probe.passes[..self.place().0]).last().map_or(0, |step| step.2.forks)
    }

    fn next_fork(&self) -> Option<&Fork> {
        self.forks.iter().find(|fork| fork.matter == Matter::Firing)
    }

    fn word_forks(&self, matter: Matter) -> impl Iterator<Item = &Fork> {
        self.forks.iter().filter(move |fork| fork.matter == matter)
    }

    /// Later choices of rules and trees were made in states that no longer come about.
    fn turn(&mut self, fork: Option<Fork>, number: usize, thing: &str) -> Result<(), Error> {
        let fork = fork.ok_or_else(|| Error::no_such(thing, number, 0))?;
        numbered(&fork.branches, number, thing)?;
        let mut route = self.probe.route.clone();
        let is_beside = |turn: &Turn| {
            fork.matter == Matter::Entry && self.word_forks(Matter::Entry).any(|own| own.number == turn.fork)
        };
        route.turns.retain(|turn| turn.fork != fork.number && (turn.fork < fork.number || is_beside(turn)));
        route.turns.extend((number > 1).then_some(Turn { fork: fork.number, branch: number - 1 }));
        route.pins.retain(|pin| pin.pass <= fork.pass);
        self.choose(route, (fork.pass, fork.step))
    }

    fn pin(&mut self, pins: Vec<Pin>) -> Result<(), Error> {
        let (pass, mut route) = (self.place().0, self.probe.route.clone());
        let is_apart = |old: &Pin, new: &Pin| {
            old.characters.end <= new.characters.start || new.characters.end <= old.characters.start
        };
        route
            .pins
            .retain(|old| old.pass < pass || old.pass == pass && pins.iter().all(|new| is_apart(old, new)));
        route.pins.extend(pins);
        route.turns.retain(|turn| turn.fork < self.first_fork());
        self.choose(route, (pass, 0))
    }

    fn choose(&mut self, route: Route, place: (usize, usize)) -> Result<(), Error> {
        let (before, position) = (self.probe.route.clone(), self.position);
        self.follow(&route, step_number(&self.probe.passes, place.0, place.1))?;
        self.choices.extend((route != before).then_some((before, position, place)));
        Ok(())
    }

    fn follow(&mut self, route: &Route, position: usize) -> Result<(), Error> {
        let (probe, result) = Engine::new(&self.bundle, &self.sentence)?.attempt(&self.sentence, route, 0..0);
        match (steps(&probe.passes).count(), result) {
            (0, Err(error)) => return Err(error.into()),
            (0, Ok(_)) => return Err(Error::request("the sentence has no words")),
            (_, result) => (self.probe, self.result) = (probe, result),
        }
        self.go_to(position);
        Ok(())
    }
}
