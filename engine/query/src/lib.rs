//! Searches and rewrites the trees of any [`lrmend::Language`].
//!
//! ```
//! use lrmend_query::{Query, Rewrite};
//!
//! let table = lrmend_gen::table(
//!     r"
//!     token Name = /[a-z0-9]+/;
//!     trivia Space = /\s+/;
//!     precedence { left 1 '+'; left 2 '*'; }
//!
//!     start File = (Expr ';')*;
//!     choice Expr = Word | Call | Binary | Paren;
//!     Word = Name;
//!     Call = callee:Name '(' Expr ')';
//!     Binary = Expr ('+' | '*') Expr;
//!     Paren = '(' Expr ')';
//!     ",
//! )?;
//! let text = "twice(a + b); twice(c);";
//! let parse = lrmend::parse(&table, text);
//!
//! let calls = Query::new(&table, "(Call callee: (Name) @name)")?;
//! assert_eq!(calls.matches(&parse)?[0].captures[0].text(), "twice");
//!
//! let doubled = Query::pattern(&table, "twice($A)")?;
//! assert_eq!(doubled.matches(&parse)?[0].captures[0].text(), "a + b");
//!
//! let rewrite = Rewrite::new(&table, "twice($A)", "$A * 2")?;
//! assert_eq!(rewrite.apply(&table, text)?.text, "(a + b) * 2; c * 2;");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Search by a query in tree-sitter's language | [`Query::new`] |
//! | Search by a piece of code with holes | [`Query::pattern`] |
//! | Replace what such a pattern matches | [`Rewrite`] |
//! | Get the comments that belong to a node | [`comments()`] |

mod comments;
mod error;
mod found;
mod kinds;
mod limits;
mod matcher;
mod notation;
mod pattern;
mod query;
mod rewrite;
mod syntax;

pub use comments::{Comments, comments};
pub use error::QueryError;
pub use found::{Capture, Match};
pub use limits::Limit;
pub use notation::{Argument, Directive};
pub use query::Query;
pub use rewrite::{Reason, Rewrite, Rewritten, Skipped};
pub use syntax::ParseText;
