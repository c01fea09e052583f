//! What the Python and JavaScript packages share: lrmend with no generics, and with offsets that
//! count as the host's strings do.
//!
//! A tree crosses to the host as [`Row`]s, and diagnostics as JSON.

mod comments;
mod document;
mod faults;
mod grammar;
mod offsets;
mod parse;
mod search;
mod tree;

pub use comments::Owners;
pub use document::{Document, Edit};
pub use grammar::{Grammar, LANGUAGES, Settings};
pub use offsets::Unit;
pub use parse::Parse;
pub use search::Search;
pub use tree::Row;

/// Each variant becomes one class of exception.
#[derive(Debug)]
pub enum Error {
    /// The errors of a grammar, for people to read and as JSON.
    Grammar { rendered: String, faults: String },
    /// The fault of a query, a pattern or a replacement, for people to read and as JSON.
    Query { rendered: String, fault: String },
    /// Any other argument that will not do.
    Argument(String),
}
