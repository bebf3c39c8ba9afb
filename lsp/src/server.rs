//! The main loop: it applies edits in order, and hands requests to other threads.

use std::error::Error;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::{io, thread};

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, TextDocumentContentChangeEvent as Change, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};

use crate::checker::Checker;
use crate::client::Client;
use crate::features::{self, Context, Refusal};
use crate::standard::Standard;
use crate::text::Text;
use crate::uri;
use crate::workspace::{Open, Workspace};

/// As much as a main thread has, for which the compiler's limit on nesting was chosen.
const STACK: usize = 8 << 20;

pub(crate) fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(STACK).spawn(work).map(drop)
}

/// Speaks the protocol on standard input and output, until the editor says `exit` or goes away.
pub fn serve(standard: Standard) -> Result<(), Box<dyn Error>> {
    let (client, params) = loop {
        match read()? {
            Message::Request(Request { id, method, params }) if method == "initialize" => {
                let client = Client::new(params["capabilities"].clone());
                let about = json!({"name": "unlc", "version": env!("CARGO_PKG_VERSION")});
                client.send(Response::new_ok(
                    id,
                    json!({"capabilities": features::capabilities(), "serverInfo": about}),
                ));
                break (client, params);
            }
            Message::Request(early) => {
                Client::default().refuse(early.id, ErrorCode::ServerNotInitialized, "send `initialize` first")
            }
            _ => {}
        }
    };
    let named = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
    let folders =
        named.chain([&params["rootUri"]]).filter_map(|folder| uri::to_path(&Uri::from(folder.as_str()?)));
    let mut workspace = Workspace::new(folders.collect(), standard);
    let checker = Checker::start(workspace.clone(), client.clone())?;
    let (traces, repairs) = (Arc::default(), Arc::default());
    let mut is_shut_down = false;
    loop {
        match read()? {
            Message::Request(request) if is_shut_down => {
                client.refuse(request.id, ErrorCode::InvalidRequest, "the server has shut down");
            }
            Message::Request(request) if request.method == "shutdown" => {
                is_shut_down = true;
                client.send(Response::new_ok(request.id, ()));
            }
            Message::Request(request) => {
                let (workspace, checker, client) = (workspace.clone(), checker.clone(), client.clone());
                let (traces, repairs) = (Arc::clone(&traces), Arc::clone(&repairs));
                answer(request, Context { workspace, checker, client, traces, repairs });
            }
            Message::Notification(notice) if notice.method == "exit" => {
                return if is_shut_down {
                    Ok(())
                } else {
                    Err("the editor sent `exit` without `shutdown`".into())
                };
            }
            Message::Notification(Notification { method, params }) => {
                match apply(&method, params, &mut workspace) {
                    Ok(true) => checker.follow(workspace.clone()),
                    Ok(false) => {}
                    Err(error) => client.log(format!("{method}: {error}")),
                }
            }
            Message::Response(_) => {}
        }
    }
}

fn read() -> Result<Message, Box<dyn Error>> {
    Ok(Message::read(&mut io::stdin().lock())?.ok_or("the editor closed the connection")?)
}

fn answer(Request { id, method, params }: Request, context: Context) {
    let (client, same_id) = (context.client.clone(), id.clone());
    let started = spawn(move || {
        let answer = panic::catch_unwind(AssertUnwindSafe(|| features::answer(&context, &method, params)));
        let failure =
            |_| Err(Refusal(ErrorCode::InternalError, format!("unlc failed on {method}, which is a bug")));
        match answer.unwrap_or_else(failure) {
            Ok(result) => context.client.send(Response::new_ok(id, result)),
            Err(Refusal(code, message)) => context.client.refuse(id, code, message),
        }
    });
    if let Err(error) = started {
        client.refuse(same_id, ErrorCode::InternalError, error);
    }
}

/// Returns whether the files may have changed.
fn apply(method: &str, params: Value, workspace: &mut Workspace) -> serde_json::Result<bool> {
    let open = Arc::make_mut(&mut workspace.open);
    match method {
        "textDocument/didOpen" => {
            let item = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
            let Some(path) = uri::to_path(&item.uri) else { return Ok(false) };
            open.insert(path.clone(), Open::new(item.uri, item.version, Text::new(item.text), &path));
        }
        "textDocument/didChange" => {
            let DidChangeTextDocumentParams { text_document, content_changes } = from_value(params)?;
            let path = uri::to_path(&text_document.text_document_identifier.uri);
            let Some(file) = path.and_then(|path| open.get_mut(&path)) else { return Ok(false) };
            file.version = text_document.version;
            for change in content_changes {
                file.text = Arc::new(match change {
                    Change::TextDocumentContentChangePartial(part) => {
                        file.text.edited(part.range, &part.text)
                    }
                    Change::TextDocumentContentChangeWholeDocument(whole) => Text::new(whole.text),
                });
            }
        }
        "textDocument/didClose" => {
            let closed = from_value::<DidCloseTextDocumentParams>(params)?.text_document;
            uri::to_path(&closed.uri).and_then(|path| open.remove(&path));
        }
        "workspace/didChangeWorkspaceFolders" => {
            let event = from_value::<DidChangeWorkspaceFoldersParams>(params)?.event;
            event
                .removed
                .iter()
                .filter_map(|folder| uri::to_path(&folder.uri))
                .for_each(|gone| workspace.forget(&gone));
            event
                .added
                .iter()
                .filter_map(|folder| uri::to_path(&folder.uri))
                .for_each(|new| workspace.add(new));
        }
        "initialized" | "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
        _ => return Ok(false),
    }
    Ok(true)
}
