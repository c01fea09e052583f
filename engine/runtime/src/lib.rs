//! An LR parsing runtime that repairs syntax errors and returns lossless trees.

pub mod actions;
mod diagnostic;
mod document;
pub mod language;
mod lines;
mod machine;
mod options;
mod parse;
mod push;
mod recovery;
mod report;
mod table;
mod tree;
#[doc(hidden)]
pub mod typed;

pub use diagnostic::{Diagnostic, Edit, Related, Repair, StackEntry, apply_repairs};
pub use document::{Document, EditError};
pub use language::Language;
pub use lines::{ColumnUnit, LineColumn, LineIndex};
pub use options::Options;
pub use parse::{Parse, check, parse, parse_with};
pub use push::{Event, EventParser, Parser, Token};
pub use report::Expected;
pub use rowan;
#[doc(hidden)]
pub use table::raw;
pub use table::{Associativity, LoadError, Precedence, ProductionId, Table, TokenKind};
pub use text_size::{TextRange, TextSize};
