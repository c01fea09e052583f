//! Reads the text of a grammar file.

pub(crate) mod ast;
mod blocks;
mod cursor;
mod declarations;
mod rules;
mod scanner;

pub(crate) use declarations::parse;
