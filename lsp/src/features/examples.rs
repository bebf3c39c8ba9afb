//! Whether each example passes, and its trace.

use std::fs;
use std::path::PathBuf;
use std::sync::Mutex;

use gen_lsp_types::{CodeLens, Command, ExecuteCommandParams, Position, Uri};
use serde::Deserialize;
use serde_json::{Value, json};
use tempfile::TempDir;
use unlc_syntax::SourceKind;
use unlc_syntax::examples::{self as syntax, Example};
use unlc_workbench::examples::{Outcome, Runner};

use super::running::with_bundle;
use super::{Answer, Context, InDocument, refusal};
use crate::disk::locked;
use crate::project::File;
use crate::uri;

pub const TRACE_COMMAND: &str = "unlc.trace";
const LONGEST_RESULT_SHOWN: usize = 80;

/// The folder for traces that an editor can open only as files, and how many it has.
#[derive(Default)]
pub struct Traces(Mutex<Option<(TempDir, usize)>>);

impl Traces {
    fn write(&self, text: &str) -> std::io::Result<PathBuf> {
        let mut held = locked(&self.0);
        let (folder, count) = match held.take() {
            Some(known) => held.insert(known),
            None => held.insert((tempfile::Builder::new().prefix("unlc-").tempdir()?, 0)),
        };
        *count += 1;
        let path = folder.path().join(format!("trace-{count}.txt"));
        fs::write(&path, text).map(|()| path)
    }
}

pub fn trace_command(context: &Context, file: &File, line: usize, title: String) -> Command {
    let line = file.text.position(file.text.line(line - 1).start).line;
    let arguments = vec![json!({"uri": context.workspace.uri(&file.path), "line": line})];
    Command { title, tooltip: None, command: TRACE_COMMAND.to_owned(), arguments: Some(arguments) }
}

pub fn verdict(outcome: &Outcome) -> String {
    let short = |text: &str| {
        let text = text.lines().next().unwrap_or_default();
        text.char_indices()
            .nth(LONGEST_RESULT_SHOWN)
            .map_or(text.to_owned(), |(at, _)| format!("{}…", &text[..at]))
    };
    match &outcome.actual {
        _ if outcome.passed => "✓ passes".to_owned(),
        Ok(lines) => format!("✗ gives: {}", short(&lines.join(" "))),
        Err(error) => format!("✗ fails: {}", short(error)),
    }
}

pub fn lenses(context: &Context, params: InDocument) -> Option<Vec<CodeLens>> {
    let (_, file) =
        context.file(&params.text_document.uri).filter(|found| found.1.kind() == SourceKind::Examples)?;
    let titles: Vec<(usize, String)> =
        match with_bundle(context, &file.path, |bundle, _, _| Ok(Runner::new(bundle).run(file.source()))) {
            Ok(outcomes) => outcomes.iter().map(|outcome| (outcome.line, verdict(outcome))).collect(),
            Err(reason) => {
                let examples = syntax::parse(file.source()).examples;
                examples.iter().map(|example| (example.line, format!("not run: {}", reason.1))).collect()
            }
        };
    let lens = |(line, title): (usize, String)| {
        // VS Code draws `$(name)` in a title as an icon.
        let command = trace_command(context, &file, line, title.replace("$(", "$\u{200b}("));
        CodeLens { range: file.text.range(file.text.line(line - 1)), command: Some(command), data: None }
    };
    Some(titles.into_iter().map(lens).collect())
}

/// The example that has this offset in one of its lines.
pub fn example_at(file: &File, offset: usize) -> Option<Example> {
    let examples = (file.kind() == SourceKind::Examples).then(|| syntax::parse(file.source()).examples)?;
    let line = file.text.line_number(offset) + 1;
    examples.into_iter().find(|example| {
        (example.line..example.line + example.input.len() + example.expected.len()).contains(&line)
    })
}

/// The outcome, the steps, and the folder from which those name their files.
pub fn run_one(context: &Context, file: &File, example: &Example) -> Answer<(Outcome, String, Uri)> {
    with_bundle(context, &file.path, |bundle, root, _| {
        let traced = Runner::new(bundle).trace(file.source(), example.line);
        traced
            .map(|(outcome, steps)| (outcome, steps, root))
            .ok_or_else(|| refusal("there is no example here"))
    })
}

#[derive(Deserialize)]
pub struct InLine {
    uri: Uri,
    line: u32,
}

pub fn trace(context: &Context, InLine { uri, line }: InLine) -> Answer<Value> {
    let found = context
        .file(&uri)
        .and_then(|(_, file)| Some((example_at(&file, file.text.offset(Position::new(line, 0)))?, file)));
    let (example, file) = found.ok_or_else(|| refusal("there is no example in this line"))?;
    let (outcome, steps, root) = run_one(context, &file, &example)?;
    let input: String = outcome.input.iter().map(|line| format!("> {line}\n")).collect();
    let result = match &outcome.actual {
        Ok(lines) if outcome.passed => format!("result, as expected\n  {}", lines.join("\n  ")),
        Ok(_) => format!("result (+), and what was expected (-)\n{}", outcome.difference().join("\n")),
        Err(error) => format!("error: {error}"),
    };
    Ok(json!({"text": format!("{input}\n{steps}{result}\n"), "root": root}))
}

pub fn show_trace(context: &Context, params: ExecuteCommandParams) -> Answer<Value> {
    let place = params.arguments.into_iter().flatten().next().filter(|_| params.command == TRACE_COMMAND);
    let place = place.and_then(|place| serde_json::from_value(place).ok());
    let trace = trace(
        context,
        place.ok_or_else(|| refusal(format!("the one command is {TRACE_COMMAND}, with a uri and a line")))?,
    )?;
    let path = context.traces.write(trace["text"].as_str().unwrap_or_default()).map_err(refusal)?;
    if context.client.can("/window/showDocument/support") {
        context
            .client
            .request("window/showDocument", json!({"uri": uri::from_path(&path), "takeFocus": true}));
    } else {
        context.client.notify(
            "window/showMessage",
            json!({"type": 3, "message": format!("the trace is in {}", path.display())}),
        );
    }
    Ok(trace)
}
