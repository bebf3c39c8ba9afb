//! Carries out the commands of `step`, and prints what they show.

use unlc_workbench::Quoted;
use unlc_workbench::debug::{self, Choice, Sentence, Walk};

use super::learning::Learning;
use super::orders::{HELP, Order};
use crate::debugging::{Grammar, counted};
use crate::failure::{Failure, Outcome, print};

pub struct Session<'p> {
    pub grammar: Grammar<'p>,
    pub sentence: Sentence,
    pub walk: Walk,
    /// The last choice, until it is saved or taken back.
    pub learning: Option<Learning>,
}

impl Session<'_> {
    pub fn obey(&mut self, order: Order) -> Outcome {
        let position = self.walk.position();
        match order {
            Order::Forward(count) => self.go(position.saturating_add(count)),
            Order::Back(count) => self.go(position.saturating_sub(count)),
            Order::Go(step) if step > self.walk.last() => {
                Err(Failure::Error(format!("there is no step {step}; the last is {}", self.walk.last())))
            }
            Order::Go(step) => self.go(step),
            Order::Show => self.show(),
            Order::Nodes => print(indented(self.walk.state(true))),
            Order::Result => self.show_result(),
            Order::Words => self.show_words(),
            Order::Entries(word) => self.list(&self.walk.entries(word)?, "this word has no entry"),
            Order::Trees => self.list(&self.walk.trees(), "there is no other parse"),
            Order::Rules => self.list(&self.walk.rules(), "the next step is no firing of a rule"),
            Order::Cut(text) => self.choose(|walk| walk.cut(&text.split('|').collect::<Vec<_>>())),
            Order::Treat(word, treatment) => self.choose(|walk| walk.treat(word, treatment)),
            Order::Tree(number) => self.choose(|walk| walk.choose_tree(number)),
            Order::Rule(number) => self.choose(|walk| walk.choose_rule(number)),
            Order::Undo => {
                self.walk.undo()?;
                self.learning = None;
                self.show()
            }
            Order::Mark(marks) => self.mark(&marks),
            Order::Edit(rule) => self.edit(&rule),
            Order::Save { is_forced } => self.save(is_forced),
            Order::Accept => self.accept(),
            Order::Help => print(HELP),
            Order::Quit => Ok(()),
        }
    }

    pub fn show(&self) -> Outcome {
        print(self.walk.step().to_string())?;
        if self.walk.is_at_words() {
            self.show_words()?;
        }
        print(indented(self.walk.state(false).into_iter().map(|line| format!("= {line}"))))?;
        let others = [
            ("tree", self.walk.trees().len() * usize::from(self.walk.is_at_words())),
            ("rule", self.walk.rules().len()),
        ];
        print(indented(
            others
                .into_iter()
                .filter(|own| own.1 > 1)
                .map(|(name, count)| format!("{count} {name}s to choose from (`{name}s`)")),
        ))?;
        if self.walk.position() == self.walk.last() { self.show_result() } else { Ok(()) }
    }

    pub fn show_result(&self) -> Outcome {
        print(match self.walk.result() {
            Ok(output) => format!("result: {}\n", output.text.replace('\n', " ")),
            Err(error) => format!("the run fails: {error}\n"),
        })
    }

    fn show_words(&self) -> Outcome {
        let word = |(number, token): (usize, debug::Token)| {
            let entries = if token.entries > 1 {
                format!("  {}", counted(token.entries, "entry", "entries"))
            } else {
                String::new()
            };
            format!("{number}. {} {}{entries}", Quoted(&token.text), token.reading)
        };
        print(indented((1..).zip(self.walk.tokens()).map(word)))
    }

    fn list(&self, choices: &[Choice], otherwise: &str) -> Outcome {
        let line = |(number, choice): (usize, &Choice)| {
            let place =
                choice.source.as_ref().map(|source| self.grammar.place(source) + "  ").unwrap_or_default();
            format!("{} {number}. {place}{}\n", if choice.is_taken { "*" } else { " " }, choice.text)
        };
        print(if choices.is_empty() {
            format!("{otherwise}\n")
        } else {
            (1..).zip(choices).map(line).collect()
        })
    }

    fn go(&mut self, step: usize) -> Outcome {
        self.walk.go_to(step);
        self.show()
    }

    fn choose(&mut self, choice: impl FnOnce(&mut Walk) -> Result<(), debug::Error>) -> Outcome {
        let known = self.walk.choices();
        choice(&mut self.walk)?;
        self.show()?;
        if self.walk.position() < self.walk.last() {
            self.show_result()?;
        }
        if self.walk.choices() > known { self.ask() } else { Ok(()) }
    }
}

pub fn indented(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| format!("  {line}\n")).collect()
}
