//! Checks the steps of a rule file, and lowers them.

use rustc_hash::FxHashSet;
use unlc_runtime::format::step::{HEAD, OTHERS, Task};
use unlc_syntax::Span;
use unlc_syntax::rules::{Name, Step};

use crate::finding::{self, Checked, malformed};
use crate::lints::mentions::{Mention, Use};

pub struct CompiledStep {
    pub task: Task,
    pub span: Span,
    pub mentions: Vec<Mention>,
}

pub fn compile(step: Step, span: Span) -> Checked<CompiledStep> {
    let mention = |usage, name: &Name| Mention { usage, name: name.clone(), value: None };
    let (task, mentions) = match step {
        Step::Match { head, subject } => {
            let mentions = vec![mention(Use::Tests, &head), mention(Use::Label, &subject)];
            (Task::Match { head: head.value, subject: subject.value }, mentions)
        }
        Step::Order(places) => {
            check_order(&places, span)?;
            let names = places.iter().flatten().filter(|name| ![HEAD, OTHERS].contains(&name.as_str()));
            let mentions = names.map(|name| mention(Use::Place, name)).collect();
            let texts = |place: Vec<Name>| place.into_iter().map(|name| name.value).collect();
            (Task::Order(places.into_iter().map(texts).collect()), mentions)
        }
        Step::Inflect => (Task::Inflect, Vec::new()),
        Step::Space => (Task::Space, Vec::new()),
    };
    Ok(CompiledStep { task, span, mentions })
}

fn check_order(places: &[Vec<Name>], span: Span) -> Checked<()> {
    let mut seen = FxHashSet::default();
    if let Some(name) = places.iter().flatten().find(|name| !seen.insert(name.as_str())) {
        return Err(finding::duplicate(name));
    }
    if !places.iter().any(|place| matches!(&place[..], [name] if name.value == HEAD)) {
        return Err(malformed(span, "an order needs `^`, on its own, where the head stands"));
    }
    Ok(())
}
