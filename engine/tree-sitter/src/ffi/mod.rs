//! All that touches a grammar's C code and data, and so all the `unsafe` code.
//!
//! It rests on one promise, which tree-sitter's own runtime needs too: a `LanguageFn` comes from
//! tree-sitter's generator, and its scanner is sound C. A grammar is never unloaded.
#![allow(unsafe_code)]

mod cursor;
mod library;
mod scanner;
mod tables;

pub(crate) use cursor::Scan;
#[cfg(feature = "python")]
pub(crate) use library::in_capsule;
pub(crate) use library::open;
pub(crate) use scanner::ScannerState;
pub(crate) use tables::{Compiled, CompiledAction, FieldEntry, LexMode};
