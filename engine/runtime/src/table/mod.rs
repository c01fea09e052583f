//! The parse table and the ids that index it.

mod codec;
mod format;
pub mod raw;
mod termination;
mod validate;

use std::sync::Arc;

pub use format::LoadError;
use raw::TableData;

/// A kind of token. Its number is also its [`rowan::SyntaxKind`] in trees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TokenKind(pub u16);

impl TokenKind {
    /// The end of the input.
    pub const END: TokenKind = TokenKind(0);
    /// Text that is no token of the language.
    pub const UNKNOWN: TokenKind = TokenKind(1);
}

/// One alternative of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ProductionId(pub u16);

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Associativity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a = b = c` is `a = (b = c)`.
    Right,
    /// `a == b == c` is an error.
    None,
}

/// How tightly an operator binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Precedence {
    /// A higher level binds tighter.
    pub level: u16,
    /// How operators of this level group.
    pub associativity: Associativity,
}

/// A compiled grammar. Clones share their data.
#[derive(Clone, Debug)]
pub struct Table(Arc<TableData>);

impl Table {
    /// Wraps what the generator built.
    #[doc(hidden)]
    pub fn from_raw(data: TableData) -> Table {
        Table(Arc::new(data))
    }

    /// The table's parts.
    #[doc(hidden)]
    pub fn raw(&self) -> &TableData {
        &self.0
    }
}
