//! What the Python and JavaScript packages share: lrmend with no generics, and with offsets that
//! count as the host's strings do.
//!
//! A tree crosses to the host as [`Row`]s, and diagnostics as JSON.

mod document;
mod faults;
mod grammar;
mod offsets;
mod parse;
mod tree;

pub use document::{Document, Edit};
pub use grammar::{Grammar, LANGUAGES, Settings};
pub use offsets::Unit;
pub use parse::Parse;
pub use tree::Row;

/// Each variant becomes one class of exception.
#[derive(Debug)]
pub enum Error {
    /// The errors of a grammar, for people to read and as JSON.
    Grammar { rendered: String, faults: String },
    /// Any other argument that will not do.
    Argument(String),
}
