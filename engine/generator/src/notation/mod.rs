//! Reads the text of a grammar file.

pub(crate) mod ast;
mod cursor;
mod declarations;
mod rules;
mod scanner;

pub(crate) use declarations::parse;

/// Writes `text` as a literal of the notation.
pub(crate) fn quote(text: &str) -> String {
    format!("'{}'", crate::error::printable(&text.replace('\\', "\\\\").replace('\'', "\\'")))
}
