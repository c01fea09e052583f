//! An LR parsing runtime that repairs syntax errors and returns lossless trees.

mod diagnostic;
mod table;

pub use diagnostic::{Diagnostic, Edit, Related, Repair, StackEntry};
pub use rowan;
#[doc(hidden)]
pub use table::raw;
pub use table::{Associativity, LoadError, Precedence, ProductionId, Table, TokenKind};
pub use text_size::{TextRange, TextSize};
