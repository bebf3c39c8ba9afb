//! Quick fixes for diagnostics, and the actions on an example.

mod declarations;
mod repairs;
mod syntax;

use gen_lsp_types::{CodeAction, CodeActionKind, CodeActionParams, WorkspaceEdit};
use unlc_compiler::Code;
use unlc_syntax::rules::{self, StatementKind};
use unlc_syntax::{SourceKind, Span};

use super::{Context, examples};
use crate::checker::{Problem, problems_in};
use crate::project::{File, Project};
pub use repairs::Repairs;

/// A selection may hold thousands, and each fix is tried before it is offered.
const MOST_PROBLEMS: usize = 20;

struct Fix {
    title: String,
    file: File,
    span: Span,
    text: String,
}

impl Fix {
    fn new(title: impl Into<String>, file: &File, span: Span, text: impl Into<String>) -> Self {
        Self { title: title.into(), file: file.clone(), span, text: text.into() }
    }

    fn into_action(self, context: &Context) -> CodeAction {
        let changes = [(context.workspace.uri(&self.file.path), vec![self.file.edit(self.span, &self.text)])];
        CodeAction {
            title: self.title,
            kind: Some(CodeActionKind::QuickFix),
            edit: Some(WorkspaceEdit { changes: Some(changes.into()), ..WorkspaceEdit::default() }),
            ..CodeAction::default()
        }
    }
}

pub fn actions(context: &Context, params: CodeActionParams) -> Option<Vec<CodeAction>> {
    if params.context.only.is_some_and(|kinds| !kinds.contains(&CodeActionKind::QuickFix)) {
        return None;
    }
    let (project, file) = context.file(&params.text_document.uri).filter(|found| !found.1.is_standard())?;
    let checked = project.guest.is_none().then(|| context.checker.check(&context.workspace, &project.root));
    let problems = problems_in(&project, &file, checked.as_ref().map_or(&[], |checked| &checked.diagnostics));
    // Some editors ask with the cursor alone, and its user expects the fixes of its line.
    let lines = params.range.start.line..=params.range.end.line;
    let is_near = |problem: &&Problem| {
        problem.shown.range.start.line <= *lines.end() && *lines.start() <= problem.shown.range.end.line
    };
    let mut actions = Vec::new();
    for problem in problems.iter().filter(is_near).take(MOST_PROBLEMS) {
        for (rank, fix) in fixes(&project, &file, problem).into_iter().enumerate() {
            let (diagnostics, is_preferred) = (Some(vec![problem.shown.clone()]), Some(rank == 0));
            let action = CodeAction { diagnostics, is_preferred, ..fix.into_action(context) };
            if actions.iter().all(|known: &CodeAction| known.edit != action.edit) {
                actions.push(action);
            }
        }
    }
    actions.extend(
        on_example(context, &project, &file, file.text.offset(params.range.start)).into_iter().flatten(),
    );
    Some(actions)
}

fn fixes(project: &Project<'_>, file: &File, problem: &Problem) -> Vec<Fix> {
    let (span, line) = (problem.span, file.text.line_at(problem.span.start));
    let mut fixes: Vec<Fix> = problem
        .suggestion
        .iter()
        .map(|near| Fix::new(format!("Change to `{near}`"), file, span, near))
        .collect();
    let whole_line = Span::new(line.start, (line.end + 1).min(file.source().len()));
    let fills_line = || file.source()[line.range()].trim() == &file.source()[span.range()];
    match problem.code {
        Some(
            Code::MissingTerminator
            | Code::UnbalancedBracket
            | Code::UnexpectedText
            | Code::MalformedExample
            | Code::MalformedEntry
            | Code::EntrySlip,
        ) => fixes.extend(syntax::mendings(file, span, project.listing.nesting)),
        Some(Code::UndeclaredTag | Code::UnknownAttribute | Code::UnknownRelation | Code::UnknownName) => {
            fixes.extend(declarations::declaration(project, file, span))
        }
        Some(Code::DuplicateEntry) => fixes.push(Fix::new("Remove the repeated entry", file, whole_line, "")),
        Some(Code::RepeatedLine) if fills_line() => {
            fixes.push(Fix::new("Remove the repeated line", file, whole_line, ""))
        }
        Some(Code::RuleInComment) => {
            let blanks = Span::new(file.source()[..span.start].trim_end().len(), span.start);
            fixes.push(Fix::new("Put the rule on a line of its own", file, blanks, "\n"));
        }
        _ => {}
    }
    fixes.extend(
        problem.code.filter(|code| code.is_lint()).and_then(|lint| allowance(project, file, span, lint)),
    );
    fixes
}

fn allowance(project: &Project<'_>, file: &File, span: Span, lint: Code) -> Option<Fix> {
    let has_rules = matches!(file.kind(), SourceKind::Rules | SourceKind::Normalization);
    let statements = has_rules.then(|| rules::parse(file.source(), project.listing.nesting).statements)?;
    let rule = statements.iter().find(|statement| {
        matches!(statement.kind, StatementKind::Rule(_))
            && (statement.span.start..statement.comment.end).contains(&span.start)
    })?;
    let start = file.text.line_at(rule.span.start).start;
    let title = format!("Allow `{}` for this rule", lint.name());
    Some(Fix::new(title, file, Span::new(start, start), format!("allow {};\n", lint.name())))
}

fn on_example(
    context: &Context,
    project: &Project<'_>,
    file: &File,
    offset: usize,
) -> Option<Vec<CodeAction>> {
    let example = examples::example_at(file, offset)?;
    let (outcome, ..) = examples::run_one(context, file, &example).ok()?;
    let mut actions = Vec::new();
    if let (false, Ok(_)) = (outcome.passed, &outcome.actual) {
        if project.guest.is_none() {
            actions.extend(repairs::actions(context, project, &example));
        }
        let (span, accepted) =
            (example.expected.span, unlc_workbench::examples::accept(file.source(), &[outcome]));
        let lines = &accepted[span.start..accepted.len() - (file.source().len() - span.end)];
        actions.push(Fix::new("Accept the present result", file, span, lines).into_action(context));
    }
    let command = examples::trace_command(context, file, example.line, "Show the trace".to_owned());
    actions.push(CodeAction {
        title: command.title.clone(),
        command: Some(command),
        ..CodeAction::default()
    });
    Some(actions)
}
