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
//! | Get only the errors | [`check`], [`check_with`] or [`check_with_findings`] |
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
mod lookalikes;
mod machine;
mod options;
mod parse;
mod push;
mod recovery;
mod report;
mod table;
mod text;
#[doc(hidden)]
pub mod training;
mod tree;
mod weights;

pub use diagnostic::{
    Diagnostic, DiagnosticKind, Edit, Related, Repair, StackEntry, apply_repairs,
};
pub use document::{Document, EditError};
pub use driver::{Checked, Parse};
pub use language::Language;
pub use language::pushed::Token;
pub use lines::{ColumnUnit, LineColumn, LineIndex};
pub use options::Options;
pub use parse::{check, check_with, check_with_findings, parse, parse_with};
pub use push::{Event, EventParser, Events, Parser, Tokens};
pub use report::Expected;
pub use rowan;
#[doc(hidden)]
pub use table::raw;
pub use table::{
    Associativity, FieldFinder, FieldId, LoadError, Naming, Precedence, ProductionId, Table,
    TokenKind,
};
pub use text_size::{TextRange, TextSize};
