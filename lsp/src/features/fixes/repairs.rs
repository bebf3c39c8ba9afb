//! The debugger's repairs for a failing example.

use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use gen_lsp_types::{CodeAction, CodeActionKind, TextEdit};
use serde_json::{Value, json};
use unlc_compiler::Options;
use unlc_syntax::Span;
use unlc_syntax::examples::Example;
use unlc_workbench::debug::{self, Effort, Goal, Repair, Sentence, Workshop};

use crate::checker::Checked;
use crate::disk::locked;
use crate::features::Context;
use crate::project::Project;
use crate::root::{Kept, RootFiles};

/// The editor shows no action of the line until all have come.
const LONGEST_SEARCH: Duration = Duration::from_secs(5);
const MOST_REPAIRS: usize = 3;

/// The repairs that were found last, with their build and example. Editors ask again at every move of the cursor.
#[derive(Default)]
pub struct Repairs(Mutex<Option<Found>>);

type Found = (Weak<Checked>, Example, Vec<Repair>);

pub fn actions(context: &Context, project: &Project<'_>, example: &Example) -> Vec<CodeAction> {
    let checked = Arc::downgrade(&context.checker.check(&context.workspace, &project.root));
    let mut last = locked(&context.repairs.0);
    last.take_if(|(build, own, _)| !build.ptr_eq(&checked) || own != example);
    let (.., repairs) = last.get_or_insert_with(|| {
        (checked, example.clone(), search(context, project, example).unwrap_or_default())
    });
    repairs.iter().filter_map(|repair| action(context, project, repair)).collect()
}

fn search(context: &Context, project: &Project<'_>, example: &Example) -> Option<Vec<Repair>> {
    let sentence = Sentence::of_example(example).filter(|_| !example.expected.is_empty())?;
    let goal = Goal::new(&sentence, &example.expected.join("\n")).ok()?;
    let (kept, mut options, mut effort) = (Kept::default(), Options::default(), Effort::default());
    options.library = context.workspace.shared.standard.library.clone();
    (effort.repairs, effort.time) = (MOST_REPAIRS, LONGEST_SEARCH);
    let files = RootFiles::new(&context.workspace, &project.root, &kept);
    debug::repair(&mut Workshop::open(&files, options).ok()?, &sentence, &goal, effort).ok()
}

fn action(
    context: &Context,
    project: &Project<'_>,
    Repair { title, change, broken, .. }: &Repair,
) -> Option<CodeAction> {
    let (mut created, mut edits) = (Vec::new(), Vec::new());
    for (name, before, after) in change.files() {
        let uri = context.workspace.uri(&project.path(name));
        let own: Vec<TextEdit> = if before.is_some() {
            let file = project.file_named(name)?;
            change
                .edits(name)
                .into_iter()
                .map(|(bytes, text)| file.edit(Span::new(bytes.start, bytes.end), text))
                .collect()
        } else {
            created.push(json!({"kind": "create", "uri": uri}));
            vec![TextEdit::new(Default::default(), after.to_owned())]
        };
        edits.push((uri, own));
    }
    let edit = if created.is_empty() {
        json!({"changes": edits.into_iter().collect::<std::collections::HashMap<_, _>>()})
    } else {
        context.client.lists("/workspace/workspaceEdit/resourceOperations", "create").then_some(())?;
        let edits = edits
            .into_iter()
            .map(|(uri, edits)| json!({"textDocument": {"uri": uri, "version": null}, "edits": edits}));
        json!({"documentChanges": created.into_iter().chain(edits).collect::<Value>()})
    };
    let harm = match broken.len() {
        0 => String::new(),
        1 => format!(" (breaks {}:{})", broken[0].file, broken[0].outcome.line),
        count => format!(" (breaks {count} examples)"),
    };
    Some(CodeAction {
        title: format!("Repair: {title}{harm}"),
        kind: Some(CodeActionKind::QuickFix),
        edit: serde_json::from_value(edit).ok(),
        ..CodeAction::default()
    })
}
