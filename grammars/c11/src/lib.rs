//! An error-recovering parser for C as it is written, with its headers or without them.
//!
//! ```
//! use lrmend_c11::ast::Item;
//!
//! let text = "API size_t twice(size_t n) { return n * 2 }";
//! let parse = lrmend_c11::parse(text);
//! assert_eq!(parse.diagnostics()[0].message, "expected `;` in return statement, found `}`");
//! assert_eq!(lrmend::apply_repairs(text, parse.diagnostics()), "API size_t twice(size_t n) { return n * 2; }");
//!
//! let Some(Item::FunctionDef(function)) = lrmend_c11::root(&parse).items().next() else { panic!() };
//! assert_eq!(function.declarator().and_then(|it| it.declared_name()).unwrap().text(), "twice");
//! ```
//!
//! [`C`] is the language for all else that [`lrmend`] offers: options, checking, and reparsing.

mod costs;
mod declarator;
mod definitions;
mod language;
mod lexer;
mod macro_role;
mod names;
mod scopes;

#[rustfmt::skip]
#[path = "generated/syntax.rs"]
mod syntax;

pub use definitions::{HeaderSource, Headers};
pub use language::C;
pub use lexer::{LineMarkers, Origin};
pub use lrmend;
use lrmend::Parse;
use lrmend::rowan::ast::AstNode;
pub use macro_role::MacroRole;
pub use syntax::{Lang, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken, ast};

/// Parses C with its common extensions. It guesses what unknown names are, and expands the text's
/// own macros where that is not enough.
pub fn parse(text: &str) -> Parse {
    lrmend::parse(&C::new(), text)
}

/// The typed root of a C parse.
///
/// # Panics
///
/// If the parse is of another language or start rule.
pub fn root(parse: &Parse) -> ast::TranslationUnit {
    ast::TranslationUnit::cast(parse.syntax()).expect("the parse is not of a C file")
}
