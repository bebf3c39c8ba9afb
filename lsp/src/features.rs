//! The requests that the server answers.

mod completion;
mod examples;
mod fixes;
mod formatting;
mod hover;
mod keywords;
mod navigation;
mod rename;
mod running;
mod symbols;
mod tokens;

use std::fmt::Display;
use std::sync::Arc;

use gen_lsp_types::{TextDocumentIdentifier, TextDocumentPositionParams, Uri};
use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::checker::Checker;
use crate::client::Client;
use crate::project::{File, Project};
use crate::uri;
use crate::workspace::Workspace;

pub struct Context {
    pub workspace: Workspace,
    pub checker: Checker,
    pub client: Client,
    pub traces: Arc<examples::Traces>,
    pub repairs: Arc<fixes::Repairs>,
}

pub struct Refusal(pub ErrorCode, pub String);

type Answer<T> = Result<T, Refusal>;

/// A reason that the editor shows to its user.
fn refusal(reason: impl Display) -> Refusal {
    Refusal(ErrorCode::RequestFailed, reason.to_string())
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct InDocument {
    text_document: TextDocumentIdentifier,
}

impl Context {
    fn file(&self, uri: &Uri) -> Option<(Project<'_>, File)> {
        self.workspace.locate(&uri::to_path(uri)?)
    }

    fn cursor(&self, place: &TextDocumentPositionParams) -> Option<(Project<'_>, File, usize)> {
        let (project, file) = self.file(&place.text_document.uri)?;
        let offset = file.text.offset(place.position);
        Some((project, file, offset))
    }
}

pub fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": 2, "save": {"includeText": false}},
        "codeActionProvider": true,
        "codeLensProvider": {"resolveProvider": false},
        "completionProvider": {"triggerCharacters": ["@", "%", "[", "=", "!", "<", "\""]},
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "executeCommandProvider": {"commands": [examples::TRACE_COMMAND]},
        "foldingRangeProvider": true,
        "hoverProvider": true,
        "referencesProvider": true,
        "renameProvider": {"prepareProvider": true},
        "semanticTokensProvider": {"legend": tokens::legend(), "full": true, "range": true},
        "workspaceSymbolProvider": true,
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    })
}

struct Call<'a>(&'a Context, Value);

impl Call<'_> {
    fn plain<P: DeserializeOwned, R: Serialize>(self, feature: fn(&Context, P) -> R) -> Answer<Value> {
        self.may_refuse(|context, params| Ok(feature(context, params)))
    }

    fn may_refuse<P: DeserializeOwned, R: Serialize>(
        self,
        feature: impl FnOnce(&Context, P) -> Answer<R>,
    ) -> Answer<Value> {
        let params = serde_json::from_value(self.1)
            .map_err(|error| Refusal(ErrorCode::InvalidParams, error.to_string()))?;
        serde_json::to_value(feature(self.0, params)?).map_err(refusal)
    }
}

pub fn answer(context: &Context, method: &str, params: Value) -> Answer<Value> {
    let call = Call(context, params);
    match method {
        "textDocument/codeAction" => call.plain(fixes::actions),
        "textDocument/codeLens" => call.plain(examples::lenses),
        "textDocument/completion" => call.plain(completion::complete),
        "textDocument/definition" => call.plain(navigation::definition),
        "textDocument/documentHighlight" => call.plain(navigation::highlights),
        "textDocument/documentSymbol" => call.plain(symbols::in_document),
        "textDocument/foldingRange" => call.plain(symbols::folds),
        "textDocument/formatting" => call.plain(formatting::format),
        "textDocument/hover" => call.plain(hover::hover),
        "textDocument/prepareRename" => call.may_refuse(rename::prepare),
        "textDocument/references" => call.plain(navigation::references),
        "textDocument/rename" => call.may_refuse(rename::rename),
        "textDocument/semanticTokens/full" => call.plain(tokens::in_document),
        "textDocument/semanticTokens/range" => call.plain(tokens::in_range),
        "workspace/executeCommand" => call.may_refuse(examples::show_trace),
        "workspace/symbol" => call.plain(symbols::in_workspace),
        "unlc/language" => call.plain(navigation::language),
        "unlc/languages" => call.may_refuse(running::languages),
        "unlc/locate" => call.plain(navigation::locate),
        "unlc/run" => call.may_refuse(running::run),
        "unlc/trace" => call.may_refuse(examples::trace),
        _ => Err(Refusal(ErrorCode::MethodNotFound, format!("unlc does not answer {method}"))),
    }
}
