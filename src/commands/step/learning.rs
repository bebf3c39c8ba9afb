//! After a choice: which nodes and features mattered, the D-rule for that, and saving it.

use unlc_workbench::debug::{Change, Lesson, Mark, Preference, Stored, Workshop};

use super::orders::written;
use super::session::{Session, indented};
use crate::debugging::{self, Grammar, NEEDS_SOURCES};
use crate::failure::{Failure, Outcome, print};
use crate::project::Project;

pub struct Learning {
    lesson: Lesson,
    preference: Option<Preference>,
}

fn nothing_to_learn() -> Failure {
    Failure::Error("there is no choice to learn; make one first, in a project".to_owned())
}

/// The change is adopted only once it is on disk, so that a failure leaves the session as it was.
fn keep(project: &Project, workshop: &mut Workshop<'_>, change: &Change) -> Outcome {
    debugging::save(project, workshop, change)?;
    workshop.adopt(change)?;
    Ok(workshop.note_saved()?)
}

impl Session<'_> {
    /// The rule that `save` would add.
    pub fn rule(&self) -> Option<&str> {
        self.learning.as_ref()?.preference.as_ref()?.rules.first().map(String::as_str)
    }

    pub fn ask(&mut self) -> Outcome {
        self.learning = None;
        let Grammar::Sources(_, workshop) = &mut self.grammar else {
            return print(format!("to learn this choice, {NEEDS_SOURCES}\n"));
        };
        let Ok(mut lesson) = self.walk.lesson() else { return Ok(()) };
        let (marks, preference) = lesson.propose(workshop)?.unzip();
        let nodes = lesson.nodes();
        if !nodes.is_empty() {
            let side = if lesson.forbids() {
                "the default made, which the rule forbids"
            } else {
                "you chose, which the rule prefers"
            };
            print(format!("Which nodes and features mattered? These are of what {side}:\n"))?;
            print(indented(
                (1..).zip(nodes).map(|(number, node)| format!("{number}. {}", node.features.join(" "))),
            ))?;
        }
        self.learning = Some(Learning { lesson, preference });
        match marks {
            Some(marks) if marks.is_empty() => self.show_rule(),
            Some(marks) => print(format!("proposed: {}\n", written(&marks))).and_then(|()| self.show_rule()),
            None => print("no rule was found that makes this choice; `mark` or `edit` tries one of yours\n"),
        }
    }

    fn show_rule(&self) -> Outcome {
        let preference = self.learning.as_ref().and_then(|learning| learning.preference.as_ref());
        let (Grammar::Sources(project, workshop), Some(Preference { rules, takes_effect, broken, .. })) =
            (&self.grammar, preference)
        else {
            return Ok(());
        };
        let is_changed = |own: &Stored| {
            !self.walk.result().is_ok_and(|output| {
                own.outcome.actual == Ok(output.text.lines().map(|line| line.trim().to_owned()).collect())
            })
        };
        let own = workshop.passing_example(&self.sentence).filter(is_changed).map(|own| {
            format!(
                "   but this sentence's own, at {}:{}, which `accept` then corrects\n",
                project.path(&own.file).display(),
                own.outcome.line
            )
        });
        let verdict = match (takes_effect, broken.is_empty()) {
            (false, _) => "it does not make this choice",
            (true, true) => "it makes this choice, and breaks no example",
            (true, false) => "it makes this choice, but",
        };
        print(format!(
            "rule: {}\n   {verdict}\n{}`save` keeps it; `mark` and `edit` change it\n",
            rules.join(" "),
            debugging::listed(project, broken) + &own.unwrap_or_default()
        ))
    }

    pub fn mark(&mut self, marks: &[Mark]) -> Outcome {
        let rule = self.learning.as_ref().ok_or_else(nothing_to_learn)?.lesson.rule(marks)?;
        self.edit(&rule)
    }

    pub fn edit(&mut self, rule: &str) -> Outcome {
        let (Grammar::Sources(_, workshop), Some(learning)) = (&mut self.grammar, &mut self.learning) else {
            return Err(nothing_to_learn());
        };
        if rule.is_empty() {
            return Err(Failure::Error("this is written `edit RULE`".to_owned()));
        }
        learning.preference = Some(learning.lesson.check(workshop, rule)?);
        self.show_rule()
    }

    pub fn save(&mut self, is_forced: bool) -> Outcome {
        let (Grammar::Sources(project, workshop), Some(learning)) = (&mut self.grammar, &self.learning)
        else {
            return Err(nothing_to_learn());
        };
        let preference = learning.preference.as_ref().filter(|preference| preference.takes_effect);
        let preference = preference
            .ok_or_else(|| Failure::Error("there is no rule yet that makes the choice".to_owned()))?;
        // `accept` may have changed the sources since the rule was tried.
        let Preference { change, broken, .. } =
            learning.lesson.check(workshop, &preference.rules.concat())?;
        if !(broken.is_empty() || is_forced) {
            return Err(Failure::Error(
                "the rule breaks examples; `save anyway` keeps it all the same".to_owned(),
            ));
        }
        keep(project, workshop, &change)?;
        self.learning = None;
        self.walk.resume(workshop.bundle())?;
        self.show_result()
    }

    pub fn accept(&mut self) -> Outcome {
        let Grammar::Sources(project, workshop) = &mut self.grammar else {
            return Err(Failure::Error(format!("to store an example, {NEEDS_SOURCES}")));
        };
        let output = self.sentence.run(&workshop.bundle())?;
        if !self.walk.result().is_ok_and(|own| own.text == output.text) {
            return Err(Failure::Error("the grammar does not give this result yet, so the example would fail; `save` the choices first".to_owned()));
        }
        let stored = workshop.storing(&Change::default(), &self.sentence, &output)?;
        keep(project, workshop, &stored)
    }
}
