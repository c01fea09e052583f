//! How long the server's diagnostics lag behind the last of a run of keys, each of which also asks
//! for semantic tokens.
//!
//! `cargo bench --bench typing -- FILE LINE` types at the start of that line, counted from 1.

use std::io::BufReader;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use lsp_server::{Message, Notification, Request, RequestId};
use serde_json::{Value, json};

/// A declaration in C, and a run of slips in the other languages.
const KEYS: &str = "int typed = 1 + 234;";
const PAUSES_IN_MS: [u64; 3] = [30, 100, 250];
const RUNS: usize = 5;

fn main() {
    let arguments: Vec<String> = env::args().skip(1).filter(|it| it != "--bench").collect();
    let [path, line] = &arguments[..] else {
        return println!("usage: cargo bench --bench typing -- FILE LINE");
    };
    let text = fs::read_to_string(path).expect("FILE must be in UTF-8");
    let line = line.parse::<usize>().expect("LINE must be a number").saturating_sub(1);
    println!("| Between keys | Median lag | Worst lag |\n|--:|--:|--:|");
    for pause in PAUSES_IN_MS.map(Duration::from_millis) {
        let mut lags = [(); RUNS].map(|()| lag(path, &text, line, pause));
        lags.sort();
        println!("| {pause:?} | {:.0?} | {:.0?} |", lags[RUNS / 2], lags[RUNS - 1]);
    }
}

fn lag(path: &str, text: &str, line: usize, pause: Duration) -> Duration {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lrmend"));
    let mut server =
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) =
        (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
    let (sender, received) = mpsc::channel();
    let reader = thread::spawn(move || {
        while let Ok(Some(message)) = Message::read(&mut output) {
            _ = sender.send((Instant::now(), summary(message)));
        }
    });
    let mut send = |id: Option<usize>, method: &str, params: Value| {
        let message: Message = match id {
            Some(id) => Request::new(RequestId::from(id as i32), method.into(), params).into(),
            None => Notification::new(method.into(), params).into(),
        };
        message.write(&mut input).unwrap();
    };
    let uri = format!("file:///{path}");
    send(Some(100), "initialize", json!({}));
    send(
        None,
        "textDocument/didOpen",
        json!({"textDocument": {"uri": uri, "version": 0, "text": text}}),
    );
    send(Some(0), "textDocument/semanticTokens/full", json!({"textDocument": {"uri": uri}}));
    let mut tokens = received.iter().find_map(|(_, (_, tokens))| tokens);

    let mut last_key = Instant::now();
    for (column, key) in KEYS.chars().enumerate() {
        thread::sleep(pause);
        tokens = received.try_iter().filter_map(|(_, (_, tokens))| tokens).last().or(tokens);
        let at = json!({"line": line, "character": column});
        let file = json!({"uri": uri, "version": column + 1});
        let change = json!({"range": {"start": at, "end": at}, "text": key});
        last_key = Instant::now();
        send(
            None,
            "textDocument/didChange",
            json!({"textDocument": file, "contentChanges": [change]}),
        );
        let params = json!({"textDocument": file, "previousResultId": tokens});
        send(Some(column + 1), "textDocument/semanticTokens/full/delta", params);
    }
    let (arrival, _) =
        received.iter().find(|(_, (version, _))| *version == Some(KEYS.len() as u64)).unwrap();
    send(None, "exit", Value::Null);
    server.wait().unwrap();
    reader.join().unwrap();
    arrival - last_key
}

/// The version of diagnostics, and the id of semantic tokens.
fn summary(message: Message) -> (Option<u64>, Option<String>) {
    match message {
        Message::Notification(it) => (it.params["version"].as_u64(), None),
        Message::Response(it) => {
            (None, it.response_result.ok().and_then(|it| Some(it["resultId"].as_str()?.to_owned())))
        }
        Message::Request(_) => (None, None),
    }
}
