//! A JSON parser (RFC 8259) that repairs errors and keeps every byte.
//!
//! ```
//! use lrmend_json::ast::{Document, Value};
//!
//! let (document, errors) = Document::parse(r#"{"a": 1 "b": [true, null]}"#);
//! assert_eq!(errors[0].repair.description, "insert `,`");
//!
//! let Some(Value::Object(object)) = document.value() else { panic!() };
//! let keys: Vec<_> = object.members().filter_map(|member| member.key()).collect();
//! assert_eq!(keys[1].text(), r#""b""#);
//! ```
//!
//! All of this crate is generated from its grammar, `json.lrm`, and from the two that extend it.

lrmend_macros::grammar!(file = "json.lrm", published_as = "json.lrm");

/// JSON with comments and trailing commas, as in `tsconfig.json`.
pub mod jsonc {
    lrmend_macros::grammar!(file = "jsonc.lrm");
}

/// JSON Lines: one value on each line.
pub mod jsonl {
    lrmend_macros::grammar!(file = "jsonl.lrm");
}
