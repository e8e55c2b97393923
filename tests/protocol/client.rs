//! An editor, as far as the tests need one, on a temporary folder. Documents go by their file name or their URI.

use std::collections::{HashMap, VecDeque};
use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp_server::ls_types::Uri;

use crate::transport::Transport;

pub struct Client {
    pub transport: Transport,
    pub server_capabilities: Value,
    folder: TempDir,
    versions: HashMap<String, i64>,
    /// What arrived while something else was awaited.
    unread: VecDeque<Value>,
    last_request: i64,
}

impl Client {
    pub fn start(files: &[(&str, &str)]) -> Client {
        Client::start_with(files, json!({"capabilities": {}}))
    }

    pub fn start_with(files: &[(&str, &str)], mut initialization: Value) -> Client {
        let mut client = Client {
            transport: Transport::start(),
            server_capabilities: Value::Null,
            folder: TempDir::with_prefix("café au lait ").unwrap(),
            versions: HashMap::new(),
            unread: VecDeque::new(),
            last_request: 0,
        };
        for (name, text) in files {
            client.write(name, text);
        }
        initialization["rootUri"] = client.uri("").into();
        client.server_capabilities = client.request("initialize", initialization)["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.into();
        }
        Uri::from_file_path(dunce::canonicalize(self.folder.path()).unwrap().join(name)).unwrap().as_str().into()
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        let path = self.folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn delete(&self, name: &str) {
        fs::remove_file(self.folder.path().join(name)).unwrap();
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.transport.send(json!({"method": method, "params": parameters}));
    }

    /// Returns the whole response.
    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.last_request += 1;
        let id = self.last_request;
        self.transport.send(json!({"id": id, "method": method, "params": parameters}));
        self.next(|message| message["id"] == id && message["method"].is_null())
    }

    /// Waits for a request from the server, answers it, and returns its parameters.
    pub fn answer(&mut self, method: &str, result: Value) -> Value {
        let mut request = self.next(|message| message["method"] == method);
        self.transport.send(json!({"id": request["id"], "result": result}));
        request["params"].take()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open_as(name, "esterel", text);
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) {
        self.versions.insert(name.into(), 1);
        let document = json!({"uri": self.uri(name), "languageId": language, "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// The ends are each a line and a column, from 0.
    pub fn edit(&mut self, name: &str, start: (u32, u32), end: (u32, u32), text: &str) {
        self.change(name, json!([{"range": range(start, end), "text": text}]));
    }

    pub fn replace(&mut self, name: &str, text: &str) {
        self.change(name, json!([{"text": text}]));
    }

    pub fn change(&mut self, name: &str, changes: Value) {
        let uri = self.uri(name);
        let version = self.versions.entry(name.into()).or_default();
        *version += 1;
        let parameters = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": changes});
        self.notify("textDocument/didChange", parameters);
    }

    /// `action` is such as `didSave` or `didClose`.
    pub fn tell(&mut self, action: &str, name: &str) {
        self.notify(&format!("textDocument/{action}"), json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The parameters of the next publication for a document, whatever its version.
    ///
    /// The one that only repeats the last with the hints for dead code is left to [`Client::dead_code`].
    pub fn publication(&mut self, name: &str) -> Value {
        self.published(name, false)
    }

    pub fn dead_code(&mut self, name: &str) -> Vec<Value> {
        self.published(name, true)["diagnostics"].as_array().unwrap().clone()
    }

    fn published(&mut self, name: &str, with_dead_code: bool) -> Value {
        let uri = self.uri(name);
        let is_wanted = |message: &Value| {
            let mut diagnostics = message["params"]["diagnostics"].as_array().into_iter().flatten();
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && diagnostics.any(|diagnostic| diagnostic["code"] == "dead-code") == with_dead_code
        };
        self.next(is_wanted)["params"].take()
    }

    /// The next diagnostics for the latest version, skipping the notice that a slow machine is still checking it.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        loop {
            let publication = self.publication(name);
            let diagnostics = publication["diagnostics"].as_array().unwrap();
            let is_notice = |diagnostic: &Value| diagnostic["code"] == "undecided" && diagnostic["severity"] == 3;
            if publication["version"] == self.versions[name] && !diagnostics.iter().any(is_notice) {
                return diagnostics.clone();
            }
        }
    }

    /// For a client that asked for `causeway/status`. It comes after all the diagnostics of the latest version.
    pub fn verdict(&mut self, name: &str) -> Value {
        let (uri, version) = (self.uri(name), self.versions[name]);
        let is_final = |status: &Value| status["uri"] == uri && status["version"] == version && status["busy"] == false;
        self.next(|message| message["method"] == "causeway/status" && is_final(&message["params"]))["params"]["verdict"]
            .take()
    }

    /// The next diagnostics, each as `LINE CODE`, with lines from 0.
    pub fn squiggles(&mut self, name: &str) -> Vec<String> {
        let describe =
            |found: &Value| format!("{} {}", found["range"]["start"]["line"], found["code"].as_str().unwrap());
        self.diagnostics(name).iter().map(describe).collect()
    }

    #[track_caller]
    pub fn expect_clear(&mut self, name: &str) {
        assert_eq!(self.diagnostics(name), Vec::<Value>::new());
    }

    pub fn forget_unread(&mut self) {
        self.unread.clear();
    }

    pub fn next(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            match self.transport.receive().expect("the server has ended") {
                message if is_wanted(&message) => return message,
                message => self.unread.push_back(message),
            }
        }
    }
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
}
