//! An editor with one file open. It counts positions naively, and shows each range as the text in it.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Project, command};

pub const URI: &str = "file:///open%20file";
/// Only so that a server that hangs fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    server: Child,
    messages: Receiver<Value>,
    pub capabilities: Value,
    pub text: String,
    version: u32,
    last_id: u32,
}

impl Client {
    pub fn for_grammar(text: &str) -> Self {
        Self::spawn(&[]).initialized().with(text)
    }

    pub fn for_language(project: &Project, text: &str) -> Self {
        Self::spawn(&["--grammar", project.path("g.ll1").to_str().unwrap()]).initialized().with(text)
    }

    pub fn spawn(arguments: &[&str]) -> Self {
        let mut command = command();
        command
            .arg("lsp")
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 && output.read_line(&mut header).unwrap() == 2 {
                let mut body =
                    vec![0; header.strip_prefix("Content-Length:").unwrap().trim().parse().unwrap()];
                output.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        Self { server, messages, capabilities: Value::Null, text: String::new(), version: 0, last_id: 0 }
    }

    pub fn initialized(mut self) -> Self {
        let symbols = json!({"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}});
        let answer = self.call("initialize", json!({"capabilities": {"textDocument": symbols}}));
        self.capabilities = answer["result"]["capabilities"].clone();
        self.notify("initialized", json!({}));
        self
    }

    pub fn with(mut self, text: &str) -> Self {
        self.text = text.to_owned();
        let document = json!({"uri": URI, "languageId": "", "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self
    }

    pub fn write(&mut self, bytes: &str) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_bytes()).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.write(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request, and gives its id.
    pub fn request(&mut self, method: &str, params: Value) -> u32 {
        self.last_id += 1;
        self.send(
            &json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}).to_string(),
        );
        self.last_id
    }

    /// The next message of this sort. Those before it are dropped.
    pub fn next(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.messages.recv_timeout(PATIENCE).unwrap()).find(is_wanted).unwrap()
    }

    /// The whole response.
    pub fn call(&mut self, method: &str, params: Value) -> Value {
        let id = self.request(method, params);
        self.next(|message| message["id"] == id && message["method"].is_null())
    }

    /// The result of a request about the document, or the message of its error.
    pub fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": URI});
        let response = self.call(&format!("textDocument/{method}"), params);
        response.get("result").unwrap_or(&response["error"]["message"]).clone()
    }

    pub fn ask_at(&mut self, method: &str, place: &str) -> Value {
        self.ask(method, json!({"position": self.position(place), "context": {"includeDeclaration": true, "triggerKind": 1}}))
    }

    /// Replaces the first `old` by an incremental change.
    pub fn replace(&mut self, old: &str, new: &str) {
        let range =
            json!({"start": self.position(&format!("‸{old}")), "end": self.position(&format!("{old}‸"))});
        (self.text, self.version) = (self.text.replacen(old, new, 1), self.version + 1);
        let (document, change) =
            (json!({"uri": URI, "version": self.version}), json!({"range": range, "text": new}));
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": [change]}));
    }

    /// The next for the latest version, each as its code and the text that it underlines.
    pub fn diagnostics(&self) -> Vec<String> {
        let published = self.next(|message| message["params"]["version"] == self.version);
        let show = |it: &Value| format!("{} {}", it["code"].as_str().unwrap(), self.shown(&it["range"]));
        list(&published["params"]["diagnostics"]).map(show).collect()
    }

    pub fn completions(&mut self, place: &str) -> Vec<String> {
        let items = self.ask_at("completion", place);
        items
            .as_array()
            .into_iter()
            .flatten()
            .map(|item| item["label"].as_str().unwrap().to_owned())
            .collect()
    }

    /// Each semantic token as its text and its type.
    pub fn highlights(&mut self) -> Vec<String> {
        let tokens = self.ask("semanticTokens/full", json!({}));
        let numbers: Vec<_> = list(&tokens["data"]).map(|number| number.as_u64().unwrap()).collect();
        let (mut line, mut column, mut shown) = (0, 0, Vec::new());
        for &[lines, columns, length, kind, _] in numbers.as_chunks().0 {
            (line, column) = (line + lines, columns + if lines == 0 { column } else { 0 });
            let at = |character| json!({"line": line, "character": character});
            let kind = &self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"][kind as usize];
            let text = self.shown(&json!({"start": at(column), "end": at(column + length)}));
            shown.push(format!("{text}:{}", kind.as_str().unwrap()));
        }
        shown
    }

    /// The names of the symbols, with those within each in brackets.
    pub fn outline(&mut self) -> String {
        fn show(symbols: &Value) -> String {
            let one = |symbol: &Value| match (symbol["name"].as_str().unwrap(), symbol.get("children")) {
                (name, Some(children)) => format!("{name}[{}]", show(children)),
                (name, None) => name.to_owned(),
            };
            list(symbols).map(one).collect::<Vec<_>>().join(" ")
        }
        show(&self.ask("documentSymbol", json!({})))
    }

    /// What these edits make of the text.
    pub fn edited(&self, edits: &Value) -> String {
        let mut edits: Vec<_> = list(edits).collect();
        edits.sort_by_key(|edit| self.offset(&edit["range"]["start"]));
        let mut text = self.text.clone();
        for edit in edits.iter().rev() {
            let range = &edit["range"];
            text.replace_range(
                self.offset(&range["start"])..self.offset(&range["end"]),
                edit["newText"].as_str().unwrap(),
            );
        }
        text
    }

    pub fn shown(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    /// `place` is some of the text, with a `‸` in it.
    pub fn position(&self, place: &str) -> Value {
        let before =
            &self.text[..self.text.find(&place.replace('‸', "")).unwrap() + place.find('‸').unwrap()];
        let last_line = before.rsplit('\n').next().unwrap();
        json!({"line": before.matches('\n').count(), "character": last_line.encode_utf16().count()})
    }

    /// Closes the server's input, and gives its exit status and what it wrote to standard error.
    pub fn leave(&mut self) -> (i32, String) {
        drop(self.server.stdin.take());
        let errors = std::io::read_to_string(self.server.stderr.take().unwrap()).unwrap();
        (self.server.wait().unwrap().code().unwrap(), errors)
    }

    fn offset(&self, position: &Value) -> usize {
        let [line, character] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
        let units: Vec<_> = self.text[start..].encode_utf16().take(character).collect();
        start + String::from_utf16(&units).unwrap().len()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub fn list(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().unwrap_or_else(|| panic!("{array} is no list")).iter()
}
