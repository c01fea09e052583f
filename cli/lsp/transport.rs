//! Reads and writes the protocol's frames.
//!
//! The reader of `lsp-server` ends at the first malformed message. This one reports it and goes on.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, ResponseError};
use serde_json::{Value, json};

/// Bounds the memory for a header line that never ends.
const LONGEST_HEADER: u64 = 1 << 16;
const LENGTH_HEADER: &str = "content-length:";

pub type Incoming = Result<Message, Malformed>;

/// A frame that holds no message.
pub struct Malformed {
    /// Null unless the frame has an id.
    id: Value,
    error: ResponseError,
}

impl Malformed {
    fn new(id: Value, code: ErrorCode, message: String) -> Malformed {
        Malformed { id, error: ResponseError { code: code as i32, message, data: None } }
    }

    /// Sends the error, which an `lsp_server::Response` cannot do with a null id.
    pub fn answer(&self, out: &mut impl Write) -> io::Result<()> {
        let body = json!({"jsonrpc": "2.0", "id": self.id, "error": self.error}).to_string();
        write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        out.flush()
    }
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
    let value: Value = serde_json::from_slice(body).map_err(|error| {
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
