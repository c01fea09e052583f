//! The commands `check`, `parse`, `fix` and `search` for any [`lrmend::Language`], and with the
//! feature `server` the command `lsp`.
//!
//! ```no_run
//! use lrmend::TextRange;
//! use lrmend_tools::{Finding, Frontend, Tool};
//!
//! fn main() -> std::process::ExitCode {
//!     let grammar = r"token Word = /\w+/; trivia Space = /\s+/; start List = (Word ';')*;";
//!     let lists = Frontend::new("list", || lrmend_gen::table(grammar).unwrap());
//!     let lists = lists.with_findings(|text, _parse| match text.trim() {
//!         "" => vec![Finding::warning(TextRange::default(), "the list is empty")],
//!         _ => Vec::new(),
//!     });
//!     Tool::new("lists", "1.0").main(vec![lists])
//! }
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Name a language, and add diagnostics, symbols or completions | [`Frontend`] |
//! | Let a file's language depend on other files | [`Project`] |
//! | Run the commands | [`Tool::main`] |
//! | Add flags or commands of your own | [`Command`] and [`Tool::run`] |
//! | Find, read and decode files | [`input`] |
//! | Print errors as `check` does | [`report`] |
#![cfg_attr(not(feature = "commands"), allow(dead_code, unused_imports))]

#[cfg(feature = "commands")]
mod args;
#[cfg(feature = "commands")]
mod batch;
#[cfg(feature = "commands")]
mod check;
#[cfg(feature = "commands")]
mod edits;
mod finding;
#[cfg(feature = "commands")]
mod fix;
#[cfg(feature = "commands")]
mod frontend;
#[cfg(feature = "commands")]
pub mod input;
#[cfg(feature = "commands")]
mod languages;
#[cfg(feature = "commands")]
mod output;
mod preorder;
pub mod report;
#[cfg(feature = "commands")]
mod search;
#[cfg(feature = "server")]
mod server;
#[cfg(feature = "commands")]
mod setup;
#[cfg(feature = "commands")]
mod status;
#[cfg(feature = "commands")]
mod tool;

#[cfg(feature = "commands")]
pub use args::Command;
#[cfg(feature = "commands")]
pub use clap;
#[cfg(feature = "commands")]
pub use encoding_rs;
pub use finding::Finding;
#[cfg(feature = "server")]
pub use frontend::{Cursor, Suggestion, SuggestionKind, Symbol};
#[cfg(feature = "commands")]
pub use frontend::{Frontend, Project};
#[cfg(feature = "commands")]
pub use languages::Languages;
#[cfg(feature = "commands")]
pub use setup::check_start_rule;
#[cfg(feature = "commands")]
pub use status::{Failure, Status};
#[cfg(feature = "commands")]
pub use tool::Tool;
