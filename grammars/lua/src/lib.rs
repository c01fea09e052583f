//! A Lua parser that repairs errors and keeps every byte.
//!
//! ```
//! use lrmend_lua::ast::{Chunk, Stmt};
//!
//! let (chunk, errors) = Chunk::parse("while n > 0\n  n = n - 1\nend");
//! assert_eq!(errors[0].repair.description, "insert `do`");
//!
//! let Some(Stmt::WhileStmt(the_loop)) = chunk.body().unwrap().stmts().next() else { panic!() };
//! assert_eq!(the_loop.body().unwrap().stmts().count(), 1);
//! ```
//!
//! All of this crate is generated from its grammar, `lua.lrm`. Long brackets may have at most five
//! `=`. What Lua checks beyond its grammar is not checked: the targets of `goto` and `break`, the
//! names of attributes, the place of `...` and the values of escapes.

include!(concat!(env!("OUT_DIR"), "/lua.rs"));
