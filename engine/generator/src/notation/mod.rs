//! Reads the text of a grammar file.

pub(crate) mod ast;
