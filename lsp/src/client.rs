//! The editor at the other end: what it can do, and how to write to it from any thread.

use std::fmt::Display;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde::Serialize;
use serde_json::{Value, json};

#[derive(Clone, Default)]
pub struct Client {
    capabilities: Arc<Value>,
    last_id: Arc<AtomicI32>,
}

impl Client {
    pub fn new(capabilities: Value) -> Self {
        Self { capabilities: Arc::new(capabilities), last_id: Arc::default() }
    }

    /// Whether it has the capability at this JSON pointer.
    pub fn can(&self, pointer: &str) -> bool {
        self.capabilities.pointer(pointer).and_then(Value::as_bool) == Some(true)
    }

    /// Whether the list at this JSON pointer has the item.
    pub fn lists(&self, pointer: &str, item: &str) -> bool {
        self.capabilities
            .pointer(pointer)
            .and_then(Value::as_array)
            .is_some_and(|items| items.iter().any(|own| own == item))
    }

    /// If the editor has gone, the main loop is about to end.
    pub fn send(&self, message: impl Into<Message>) {
        _ = message.into().write(&mut io::stdout().lock());
    }

    pub fn refuse(&self, id: RequestId, code: ErrorCode, reason: impl Display) {
        self.send(Response::new_err(id, code as i32, reason.to_string()));
    }

    pub fn notify(&self, method: &str, params: impl Serialize) {
        self.send(Notification::new(method.to_owned(), params));
    }

    pub fn log(&self, error: String) {
        self.notify("window/logMessage", json!({"type": 1, "message": error}));
    }

    /// No request of ours needs its answer.
    pub fn request(&self, method: &str, params: impl Serialize) {
        let id = self.last_id.fetch_add(1, Ordering::Relaxed);
        self.send(Request::new(id.into(), method.to_owned(), params));
    }
}
