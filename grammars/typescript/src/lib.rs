//! A TypeScript parser that repairs errors and keeps every byte.
//!
//! ```
//! use lrmend_typescript::ast::{Item, Program};
//!
//! let (program, errors) = Program::parse("interface Point<T> { x: T; y T }");
//! assert_eq!(errors[0].repair.description, "insert `:`");
//!
//! let Some(Item::InterfaceDecl(point)) = program.items().next() else { panic!() };
//! assert_eq!(point.name().unwrap().text(), "Point");
//! assert_eq!(point.body().unwrap().members().count(), 2);
//! ```
//!
//! All of this crate is generated from `typescript.lrm` and `tsx.lrm`, which extend the grammar of
//! `lrmend-javascript`. The README lists what is not checked.

include!(concat!(env!("OUT_DIR"), "/typescript.rs"));

pub use tsx::GRAMMARS;

/// TypeScript with JSX. Its kinds have the same numbers, so [`ast`] reads its trees too.
///
/// ```
/// use lrmend_typescript::ast::{AstNode, Program};
///
/// let parse = lrmend_typescript::tsx::parse("const a = <List<Row> rows={rows as Row[]} />");
/// assert_eq!(parse.diagnostics(), []);
/// assert_eq!(Program::cast(parse.syntax()).unwrap().items().count(), 1);
/// ```
pub mod tsx {
    include!(concat!(env!("OUT_DIR"), "/tsx.rs"));
}
