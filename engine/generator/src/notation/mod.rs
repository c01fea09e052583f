//! Reads the text of a grammar file.

pub(crate) mod ast;
mod cursor;
mod declarations;
mod rules;
mod scanner;

pub(crate) use declarations::parse;
