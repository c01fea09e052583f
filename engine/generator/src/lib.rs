//! Builds lrmend tables and Rust code from grammar files.
//!
//! ```
//! let table = lrmend_gen::table(
//!     r#"
//!     token Number "number" = /[0-9]+/;
//!     trivia Space = /\s+/;
//!     precedence { left 10 '+'; left 20 '*'; }
//!
//!     start Sum = Expr;
//!     choice Expr "expression" = Literal | BinExpr;
//!     BinExpr = lhs:Expr op:('+' | '*') rhs:Expr;
//!     Literal = Number;
//!     "#,
//! )?;
//! let saved = table.to_bytes();
//! assert!(lrmend::Table::from_bytes(&saved).is_ok());
//!
//! let errors = lrmend_gen::table("start Sum = Sum '+' Sum | '1';").unwrap_err();
//! assert_eq!(errors[0].message, "conflict before '+': end `Sum` or continue `Sum`?");
//! # Ok::<(), lrmend_gen::GrammarErrors>(())
//! ```

mod analysis;
mod automaton;
mod bases;
mod bitset;
mod build_script;
mod conflict;
mod error;
mod front;
mod grammar;
mod ids;
mod lexability;
mod lexer;
mod limits;
mod lr;
mod notation;
mod rust;
mod sources;
mod yacc;

pub use analysis::Analysis;
pub use bases::Bases;
pub use build_script::{build, build_with};
pub use error::{BaseFile, GrammarError, GrammarErrors};
pub use front::Grammar;
#[doc(hidden)]
pub use grammar::hints::with_hints;
pub use rust::RustOptions;
pub use yacc::{import_yacc, import_yacc_with_lexer};

/// Builds the parse table for the text of a `.lrm` file.
pub fn table(text: &str) -> Result<lrmend::Table, GrammarErrors> {
    Grammar::parse(text)?.table()
}
