//! Reads and writes the protocol's frames.
//!
//! The reader of `lsp-server` ends at the first malformed message. This one reports it and goes on.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, RequestId};
use serde_json::{Value, json};

use super::surrogates;

/// Bounds the memory for a header line that never ends.
const LONGEST_HEADER: u64 = 1 << 16;
const LENGTH_HEADER: &str = "content-length:";

/// A request's result as JSON, or its error.
pub type Answer = Result<String, (ErrorCode, String)>;
pub type Incoming = Result<Message, Malformed>;

/// A frame that holds no message.
pub struct Malformed {
    /// Null unless the frame has an id.
    id: Value,
    code: ErrorCode,
    message: String,
}

impl Malformed {
    fn new(id: Value, code: ErrorCode, message: String) -> Malformed {
        Malformed { id, code, message }
    }

    pub fn answer(self) -> io::Result<()> {
        refuse(&self.id, self.code, &self.message)
    }
}

pub fn respond(id: &RequestId, answer: Answer) -> io::Result<()> {
    match answer {
        Ok(result) => send(&format!(r#"{{"jsonrpc":"2.0","id":{},"result":{result}}}"#, json!(id))),
        Err((code, message)) => refuse(&json!(id), code, &message),
    }
}

pub fn notify(method: &str, params: Value) -> io::Result<()> {
    send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string())
}

pub fn request(id: u32, method: &str, params: Value) -> io::Result<()> {
    send(&json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string())
}

fn refuse(id: &Value, code: ErrorCode, message: &str) -> io::Result<()> {
    let error = json!({"code": code as i32, "message": message});
    send(&json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string())
}

fn send(body: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    out.flush()
}

/// The next frame, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // The unread body of a faulty frame runs into the next header, so look anywhere in the line.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok();
        }
    }
    let Some(length) = length else {
        let message = "the message has no valid Content-Length".to_owned();
        return Ok(Some(Err(Malformed::new(Value::Null, ErrorCode::ParseError, message))));
    };
    // Memory grows with what arrives, not with what the header claims.
    let mut body = Vec::new();
    let is_whole = input.take(length).read_to_end(&mut body)? as u64 == length;
    Ok(is_whole.then(|| decode(&body)))
}

fn decode(body: &[u8]) -> Incoming {
    let parsed = serde_json::from_slice(body);
    let parsed = parsed.or_else(|_| serde_json::from_slice(&surrogates::disguise(body)));
    let value: Value = parsed.map_err(|error| {
        Malformed::new(Value::Null, ErrorCode::ParseError, format!("invalid JSON: {error}"))
    })?;
    let id = value.get("id").cloned().unwrap_or_default();
    match serde_json::from_value(value) {
        // A request whose id has the wrong type would pass for a notification, and get no answer.
        Ok(message) if id.is_null() || !matches!(message, Message::Notification(_)) => Ok(message),
        _ => {
            let message = "this is no request, response or notification".to_owned();
            Err(Malformed::new(id, ErrorCode::InvalidRequest, message))
        }
    }
}
