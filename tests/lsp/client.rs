//! A client that talks to the binary over its standard input and output.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub const URI: &str = "file:///project/a.c";

pub struct Client {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    /// What the server said to `initialize`.
    pub capabilities: Value,
    uri: String,
    last_id: u32,
    version: u32,
}

impl Client {
    /// Starts the server and says nothing.
    pub fn spawn(flags: &[&str]) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lrmend"));
        command.arg("lsp").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let input = server.stdin.take().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Client {
            server,
            input,
            output,
            capabilities: Value::Null,
            uri: URI.to_owned(),
            last_id: 0,
            version: 0,
        }
    }

    pub fn start(flags: &[&str], capabilities: Value) -> Client {
        let mut client = Client::spawn(flags);
        let answer = client.request("initialize", json!({"capabilities": capabilities}));
        client.capabilities = answer["result"]["capabilities"].clone();
        client.notify("initialized", json!({}));
        client
    }

    /// A server with `text` open.
    pub fn with(flags: &[&str], text: &str) -> Client {
        let mut client = Client::start(flags, capable());
        client.open(text);
        client
    }

    pub fn open(&mut self, text: &str) {
        self.open_as(URI, "", text);
    }

    /// Later calls are about this file.
    pub fn open_as(&mut self, uri: &str, language: &str, text: &str) {
        self.version += 1;
        self.uri = uri.to_owned();
        let file =
            json!({"uri": uri, "languageId": language, "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": file}));
    }

    pub fn change(&mut self, changes: Value) {
        self.version += 1;
        let file = json!({"uri": self.uri, "version": self.version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": file, "contentChanges": changes}),
        );
    }

    /// Replaces a range with `text`, which is the inside of a JSON string, and may be no UTF-8.
    pub fn change_raw(&mut self, range: Value, text: &[u8]) {
        self.version += 1;
        let file = json!({"uri": self.uri, "version": self.version});
        let params =
            json!({"textDocument": file, "contentChanges": [{"range": range, "text": "@"}]});
        let message = json!({"method": "textDocument/didChange", "params": params}).to_string();
        let (before, after) = message.split_once('@').unwrap();
        let body = [before.as_bytes(), text, after.as_bytes()].concat();
        self.send_raw(&format!("Content-Length: {}\r\n\r\n", body.len()));
        self.input.write_all(&body).unwrap();
    }

    /// Waits for the diagnostics of the newest version.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let version = self.version;
        let message = self.wait_for(|it| it["params"]["version"] == version);
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The result of a request about the open file.
    pub fn ask(&mut self, feature: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri});
        let answer = self.request(&format!("textDocument/{feature}"), params);
        answer.get("result").unwrap_or_else(|| panic!("{answer}")).clone()
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let id = self.last_id;
        self.send(json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}));
        self.wait_for(|it| it["id"] == id)
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.send_raw(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn send_raw(&mut self, text: &str) {
        self.input.write_all(text.as_bytes()).unwrap();
    }

    /// Passes over messages until one is wanted.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.receive()).find(is_wanted).unwrap()
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        for _ in 0..2 {
            assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server has ended");
        }
        let mut body =
            vec![0; header.trim_start_matches("Content-Length:").trim().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    pub fn exit_status(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// The capabilities of a current editor.
pub fn capable() -> Value {
    let kinds: Vec<u32> = (1..=26).collect();
    json!({"textDocument": {
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": true, "symbolKind": {"valueSet": kinds}},
        "publishDiagnostics": {"relatedInformation": true},
        "codeAction": {"codeActionLiteralSupport": {}, "isPreferredSupport": true},
    }})
}

pub fn position(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({"start": position(start.0, start.1), "end": position(end.0, end.1)})
}

/// `line:character-line:character`, for snapshots.
pub fn show(range: &Value) -> String {
    let [start, end] = ["start", "end"].map(|side| &range[side]);
    format!("{}:{}-{}:{}", start["line"], start["character"], end["line"], end["character"])
}
