//! Runs a stage's steps. Each is one firing, so the trace shows it as it shows a rule.

mod expressions;
mod order;
mod phrases;

pub(super) use expressions::Candidates;

use super::Machine;
use super::state::{NodeId, ROOT};
use super::symbols::{EMPTY, Symbol, Symbols};
use crate::error::Fault;
use crate::format::op::Field;
use crate::format::step::{self, JOIN_LEFT, JOIN_RIGHT, KIND};
use crate::probe::StepKind;

pub(super) struct Step {
    pub source: u32,
    task: Task,
}

enum Task {
    Match(expressions::Names),
    Order(order::Places),
    Inflect,
    Space { blank: Symbol, join_left: Symbol, join_right: Symbol },
}

impl Step {
    pub fn new(step: &step::Step, symbols: &mut Symbols) -> Self {
        let task = match &step.task {
            step::Task::Match { head, subject } => {
                let [head, subject, kind] = [head, subject, KIND].map(|name| symbols.intern(name));
                Task::Match(expressions::Names { head, subject, kind })
            }
            step::Task::Order(places) => Task::Order(order::Places::new(places, symbols)),
            step::Task::Inflect => Task::Inflect,
            step::Task::Space => {
                let [blank, join_left, join_right] =
                    [" ", JOIN_LEFT, JOIN_RIGHT].map(|text| symbols.intern(text));
                Task::Space { blank, join_left, join_right }
            }
        };
        Self { source: step.source, task }
    }

    pub fn kind(&self) -> StepKind {
        match self.task {
            Task::Match(_) => StepKind::Match,
            Task::Order(_) => StepKind::Order,
            Task::Inflect => StepKind::Inflect,
            Task::Space { .. } => StepKind::Space,
        }
    }
}

impl Machine<'_> {
    pub(super) fn perform(&mut self, step: &Step) -> Result<(), Fault> {
        match step.task {
            Task::Match(names) => self.match_expressions(names),
            Task::Order(ref places) => self.order(places),
            Task::Inflect => self.inflect_words(),
            Task::Space { blank, join_left, join_right } => self.space_words(blank, join_left, join_right),
        }
    }

    fn inflect_words(&mut self) -> Result<(), Fault> {
        for at in 0..self.survey.nodes.len() {
            let id = self.survey.nodes[at];
            if let Some(form) = self.form_of(id)? {
                self.state.edit(id).set_text(Field::STRING, form);
            }
        }
        Ok(())
    }

    /// Only the top level is spaced, since `order` leaves no other.
    fn space_words(&mut self, blank: Symbol, join_left: Symbol, join_right: Symbol) -> Result<(), Fault> {
        let mut list: Vec<NodeId> = Vec::with_capacity(self.state.node(ROOT).list.len() * 2);
        let mut wants_blank = false;
        for at in 0..self.state.node(ROOT).list.len() {
            let id = self.state.node(ROOT).list[at];
            let node = self.state.node(id);
            if node.text[Field::STRING as usize] != EMPTY {
                let is_apart = wants_blank && !node.has(join_left);
                wants_blank = !node.has(join_right);
                if is_apart {
                    let gap = self.state.add();
                    self.state.unjournaled(gap).set_text(Field::STRING, blank);
                    list.push(gap);
                }
            }
            list.push(id);
        }
        self.state.restructure(ROOT).list = list;
        Ok(())
    }
}
