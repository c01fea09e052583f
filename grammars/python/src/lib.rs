//! A Python 3.8 to 3.15 parser that repairs errors and keeps every byte.
//!
//! ```
//! use lrmend_python::ast::{Module, Stmt};
//!
//! let (module, errors) = Module::parse("def half(n)\n    return n / 2\n");
//! assert_eq!(errors[0].repair.description, "insert `:`");
//!
//! let Some(Stmt::FunctionDef(function)) = module.stmts().next() else { panic!() };
//! assert_eq!(function.name().unwrap().text(), "half");
//! assert_eq!(function.body().unwrap().stmts().count(), 1);
//! ```
//!
//! All of this crate is generated from its grammar, `python.lrm`. The README lists the few invalid
//! texts that it lets through.

include!(concat!(env!("OUT_DIR"), "/python.rs"));
