//! What generated code calls. This is no part of the stable API.
#![allow(missing_docs)]

mod shape;
mod tree;
mod values;

pub(crate) use shape::Matcher;
pub use shape::{Edge, Shape};
pub use tree::{Field, elements, nodes, parse, tokens};
pub(crate) use values::{Child, Content};
pub use values::{Context, Fields, Step, Values};

fn starting_at(rule: &str) -> crate::Options {
    crate::Options { start: Some(rule.to_owned()), ..Default::default() }
}
