//! An editor of the simplest kind, with `unlc lsp` behind it.

use std::collections::HashMap;
use std::fs;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(180);

pub struct Editor {
    folder: tempfile::TempDir,
    pub server: Child,
    messages: Receiver<Message>,
    last_id: i32,
    /// The version and the text of each open file.
    open: HashMap<String, (i64, String)>,
    published: HashMap<String, Value>,
    /// The server's other notifications and requests.
    pub received: Vec<(String, Value)>,
}

pub fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in
        fs::read_dir(from).unwrap().map(Result::unwrap).filter(|entry| entry.file_name() != ".unlc-cache")
    {
        match entry.path() {
            path if path.is_dir() => copy_folder(&path, &to.join(entry.file_name())),
            path => _ = fs::copy(path, to.join(entry.file_name())).unwrap(),
        }
    }
}

/// As an editor counts: lines by any line end, and columns in UTF-16.
pub fn position(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n");
    let line = before.rsplit(['\r', '\n']).next().unwrap();
    json!({"line": before.matches(['\r', '\n']).count(), "character": line.encode_utf16().count()})
}

pub fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units: Vec<u16> = text[start..].encode_utf16().take(column).collect();
    start + String::from_utf16(&units).unwrap().len()
}

pub fn covered<'a>(text: &'a str, range: &Value) -> &'a str {
    &text[offset(text, &range["start"])..offset(text, &range["end"])]
}

impl Editor {
    /// On a copy of a folder of the repository.
    pub fn on(folder: &str) -> Self {
        Self::start(|root| copy_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), root))
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        Self::start(|root| files.iter().for_each(|(name, text)| fs::write(root.join(name), text).unwrap()))
    }

    pub fn start(fill: impl FnOnce(&Path)) -> Self {
        let folder = tempfile::Builder::new().prefix("unlc-test").tempdir().unwrap();
        let root = folder.path().join("мій project");
        fs::create_dir(&root).unwrap();
        fill(&root);
        let mut server = Command::new(env!("CARGO_BIN_EXE_unlc"))
            .arg("lsp")
            .envs([("XDG_CACHE_HOME", folder.path()), ("HOME", folder.path()), ("TMPDIR", folder.path())])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut output).ok()?).try_for_each(|one| sender.send(one).ok())
        });
        let (open, published, received) = Default::default();
        let mut editor = Self { folder, server, messages, last_id: 0, open, published, received };
        let capabilities = json!({"workspace": {"codeLens": {"refreshSupport": true}, "workspaceEdit": {"resourceOperations": ["create"]}}, "window": {"showDocument": {"support": true}}});
        editor.ask("initialize", json!({"rootUri": editor.uri(""), "capabilities": capabilities}));
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join("мій project").join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
        let encoded =
            |byte| if is_plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") };
        format!("file://{}", self.path(name).to_str().unwrap().bytes().map(encoded).collect::<String>())
    }

    /// A file outside the project keeps its whole path.
    pub fn name(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).or(uri.strip_prefix("file://")).unwrap().to_owned()
    }

    pub fn text(&self, name: &str) -> String {
        self.open
            .get(name)
            .map_or_else(|| fs::read_to_string(self.path(name)).unwrap(), |open| open.1.clone())
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params));
    }

    fn receive(&mut self) -> Option<Response> {
        match self.messages.recv_timeout(PATIENCE).expect("the server answers") {
            Message::Response(response) => return Some(response),
            Message::Notification(Notification { method, params }) => match method.as_str() {
                "textDocument/publishDiagnostics" => {
                    _ = self.published.insert(self.name(params["uri"].as_str().unwrap()), params)
                }
                "window/logMessage" if params["message"].as_str().unwrap().contains("bug") => {
                    panic!("{params}")
                }
                _ => self.received.push((method, params)),
            },
            Message::Request(Request { id, method, params }) => {
                self.received.push((method, params));
                self.send(Response::new_ok(id, ()));
            }
        }
        None
    }

    pub fn wait_until(&mut self, holds: impl Fn(&Self) -> bool) {
        while !holds(self) {
            self.receive();
        }
    }

    pub fn try_ask(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.last_id += 1;
        self.send(Request::new(self.last_id.into(), method.to_owned(), params));
        let response = std::iter::repeat_with(|| self.receive()).flatten().next().unwrap();
        response.response_result.map_err(|error| error.message)
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.try_ask(method, params).unwrap()
    }

    pub fn document(&self, name: &str) -> Value {
        json!({"textDocument": {"uri": self.uri(name)}})
    }

    pub fn ask_about(&mut self, method: &str, name: &str) -> Value {
        self.ask(&format!("textDocument/{method}"), self.document(name))
    }

    /// The parameters for the `‸` in a piece of the file's text.
    pub fn cursor(&self, name: &str, piece: &str) -> Value {
        let (text, mut params) = (self.text(name), self.document(name));
        let start = text.find(&piece.replace('‸', "")).unwrap_or_else(|| panic!("{name} has no {piece}"));
        params["position"] = position(&text, start + piece.find('‸').unwrap());
        params
    }

    pub fn ask_at(&mut self, method: &str, name: &str, piece: &str) -> Value {
        self.ask(&format!("textDocument/{method}"), self.cursor(name, piece))
    }

    /// Gives a file this text, without saving it.
    pub fn set(&mut self, name: &str, text: &str) {
        let (uri, version) = (self.uri(name), self.open.get(name).map_or(1, |open| open.0 + 1));
        if self.open.insert(name.to_owned(), (version, text.to_owned())).is_some() {
            let params =
                json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"text": text}]});
            return self.notify("textDocument/didChange", params);
        }
        let item = json!({"uri": uri, "languageId": "plaintext", "version": version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub fn open(&mut self, name: &str) {
        if !self.open.contains_key(name) {
            self.set(name, &self.text(name));
        }
    }

    pub fn close(&mut self, name: &str) {
        self.open.remove(name);
        self.notify("textDocument/didClose", self.document(name));
    }

    /// Types over the first place of `old`, and sends only that change.
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        let start = text.find(old).unwrap_or_else(|| panic!("{name} has no {old}"));
        self.edit(
            name,
            json!({"start": position(&text, start), "end": position(&text, start + old.len())}),
            new,
        );
    }

    pub fn append(&mut self, name: &str, new: &str) {
        let text = self.text(name);
        let end = position(&text, text.len());
        self.edit(name, json!({"start": end, "end": end}), new);
    }

    fn edit(&mut self, name: &str, range: Value, new: &str) {
        self.open(name);
        let uri = self.uri(name);
        let (version, text) = self.open.get_mut(name).unwrap();
        text.replace_range(offset(text, &range["start"])..offset(text, &range["end"]), new);
        *version += 1;
        let change = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"range": range, "text": new}]});
        self.notify("textDocument/didChange", change);
    }

    pub fn apply_to(&mut self, name: &str, edits: &Value) {
        for edit in edits.as_array().unwrap().iter().rev() {
            self.edit(name, edit["range"].clone(), edit["newText"].as_str().unwrap());
        }
    }

    pub fn apply(&mut self, workspace_edit: &Value) {
        for (uri, edits) in workspace_edit["changes"].as_object().unwrap() {
            self.apply_to(&self.name(uri), edits);
        }
    }

    pub fn save_all(&self) {
        self.open.iter().for_each(|(name, (_, text))| fs::write(self.path(name), text).unwrap());
    }

    /// What has been published for a file so far.
    pub fn shown(&self, name: &str) -> Vec<Value> {
        self.published
            .get(name)
            .map(|params| params["diagnostics"].as_array().unwrap().clone())
            .unwrap_or_default()
    }

    /// Waits for the diagnostics of an open file's present version.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.open(name);
        self.wait_until(|editor| {
            editor.published.get(name).is_some_and(|last| last["version"] == editor.open[name].0)
        });
        self.shown(name)
    }

    /// Each diagnostic as its code and the text that it marks.
    pub fn marks(&mut self, name: &str) -> Vec<String> {
        let (diagnostics, text) = (self.diagnostics(name), self.text(name));
        let mark = |one: &Value| {
            format!("{} «{}»", one["code"].as_str().unwrap_or("-"), covered(&text, &one["range"]))
        };
        diagnostics.iter().map(mark).collect()
    }

    /// Each location as its file, its line from 1 and its text.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let place = |location: &Value| {
            let (name, range) = (self.name(location["uri"].as_str().unwrap()), &location["range"]);
            format!(
                "{name}:{} {}",
                range["start"]["line"].as_u64().unwrap() + 1,
                covered(&self.text(&name), range)
            )
        };
        locations.as_array().unwrap().iter().map(place).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
