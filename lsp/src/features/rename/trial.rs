//! Tries a change before it is offered, in every project that has one of its files.

use std::collections::HashMap;
use std::sync::Arc;

use unlc_compiler::Diagnostic;
use unlc_syntax::SourceKind;
use unlc_syntax::examples::{self, Task};
use unlc_workbench::examples::Runner;

use super::Edits;
use crate::checker::Checked;
use crate::features::{Answer, Context, refusal};
use crate::project::Project;
use crate::root::Root;
use crate::text::Text;
use crate::workspace::{Open, Workspace};

/// A tree shows a concept only where it differs from its word, so `trees_may_change` when one is renamed.
pub fn run(context: &Context, own: &Root, edits: &Edits, trees_may_change: bool) -> Answer<()> {
    let (workspace, changed) = (&context.workspace, with_edits(&context.workspace, edits));
    let is_touched = |root: &Root| {
        root != own && edits.keys().any(|path| workspace.project(root.clone()).file_at(path).is_some())
    };
    for root in [own.clone()].into_iter().chain(workspace.projects().into_iter().filter(is_touched)) {
        let [before, after] = [workspace, &changed].map(|texts| context.checker.check(texts, &root));
        let harm = new_diagnostic(&before, &after).or_else(|| {
            let [old, new] = [workspace, &changed].map(|texts| texts.project(root.clone()));
            broken_example((&old, &before), (&new, &after), trees_may_change)
        });
        let whose = if root == *own {
            String::new()
        } else {
            format!(" of the project in {}", root.folder.display())
        };
        if let Some((place, harm)) = harm {
            return Err(refusal(format!("with that name, {place}{whose} would {harm}")));
        }
    }
    Ok(())
}

fn with_edits(workspace: &Workspace, edits: &Edits) -> Workspace {
    let mut changed = workspace.afresh();
    for (path, (file, edits)) in edits {
        let (mut text, mut copied) = (String::new(), 0);
        for (span, new) in edits {
            text.extend([&file.source()[copied..span.start], new]);
            copied = span.end;
        }
        let text = Text::new(text + &file.source()[copied..]);
        Arc::make_mut(&mut changed.open).insert(path.clone(), Open::new(workspace.uri(path), 0, text, path));
    }
    changed
}

/// A rename keeps every line where it is, so diagnostics and examples are told by their lines.
fn new_diagnostic(before: &Checked, after: &Checked) -> Option<(String, String)> {
    let key = |Diagnostic { code, place, .. }: &Diagnostic| {
        (*code, format!("{}:{}", place.source.name(), place.source.line_at(place.span.start)))
    };
    let mut known = HashMap::<_, isize>::new();
    before.diagnostics.iter().for_each(|diagnostic| *known.entry(key(diagnostic)).or_default() += 1);
    let new = after.diagnostics.iter().find(|diagnostic| {
        let left = known.entry(key(diagnostic)).or_default();
        *left -= 1;
        *left < 0
    })?;
    Some((key(new).1, format!("be wrong: {}", new.message)))
}

type Built<'a> = (&'a Project<'a>, &'a Checked);

fn broken_example(
    (old, before): Built<'_>,
    (new, after): Built<'_>,
    trees_may_change: bool,
) -> Option<(String, String)> {
    let (mut old_runner, mut new_runner) = (Runner::new(before.bundle()?), Runner::new(after.bundle()?));
    new.files(|listed| listed.kind == SourceKind::Examples).find_map(|file| {
        let mut outcomes =
            new_runner.run(file.source()).into_iter().zip(examples::parse(file.source()).examples);
        let earlier = old.file_named(&file.listed.name)?;
        let (broken, _) = outcomes.find(|(outcome, example)| {
            !(outcome.passed || trees_may_change && matches!(example.task, Task::Tree(_)))
                && old_runner.trace(earlier.source(), outcome.line).is_some_and(|(outcome, _)| outcome.passed)
        })?;
        Some((format!("the example at {}:{}", file.listed.name, broken.line), "fail".to_owned()))
    })
}
