//! Reads the text of a grammar file, and of those that it extends.

pub(crate) mod ast;
mod blocks;
mod complement;
mod cursor;
mod declarations;
mod extension;
mod rules;
mod scanner;

pub(crate) use extension::read;
