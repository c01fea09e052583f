//! An LR parsing runtime that repairs syntax errors and returns lossless trees.
//!
//! ```
//! let table = lrmend_gen::table(
//!     r#"
//!     token Name "name" = /[a-z]+/;
//!     trivia Space = /\s+/;
//!
//!     start File = Call*;
//!     Call "call" = Name '(' Name ')' ';';
//!     "#,
//! )?;
//! let text = "open(door; shut(gate);";
//! let parse = lrmend::parse(&table, text);
//!
//! assert_eq!(parse.green().to_string(), text);
//! assert_eq!(parse.diagnostics()[0].message, "expected `)` in call, found `;`");
//! assert_eq!(lrmend::apply_repairs(text, parse.diagnostics()), "open(door); shut(gate);");
//! # Ok::<(), lrmend_gen::GrammarErrors>(())
//! ```
//!
//! A [`Table`] comes from `lrmend-gen` or `lrmend-macros`.
//!
//! | To | Use |
//! |---|---|
//! | Get a text's tree and errors | [`parse()`], or [`parse_with`] and [`Options`] |
//! | Get only the errors | [`check`], or [`check_with`] |
//! | Reparse after edits | [`Document`] |
//! | Push tokens from any lexer | [`Parser`], or [`EventParser`] for no tree |
//! | Read a text's shifts and reductions | [`Events`] |
//! | Build values of your own | [`actions`] |
//! | Add a lexer, scopes or costs to a table | [`Language`] |

pub mod actions;
#[doc(hidden)]
pub mod ast;
mod debris;
mod diagnostic;
mod document;
mod driver;
pub mod language;
mod lines;
mod machine;
mod options;
mod parse;
mod push;
mod recovery;
mod report;
mod table;
mod text;
mod tree;

pub use diagnostic::{
    Diagnostic, DiagnosticKind, Edit, Related, Repair, StackEntry, apply_repairs,
};
pub use document::{Document, EditError};
pub use driver::Parse;
pub use language::Language;
pub use language::pushed::Token;
pub use lines::{ColumnUnit, LineColumn, LineIndex};
pub use options::Options;
pub use parse::{check, check_with, parse, parse_with};
pub use push::{Event, EventParser, Events, Parser, Tokens};
pub use report::Expected;
pub use rowan;
#[doc(hidden)]
pub use table::raw;
pub use table::{
    Associativity, FieldFinder, FieldId, LoadError, Precedence, ProductionId, Table, TokenKind,
};
pub use text_size::{TextRange, TextSize};
