//! Which children of a node are which of its fields, for typed trees, typed actions and labels.
#![allow(missing_docs)]

mod labels;
mod shape;
mod tree;

pub(crate) use shape::Matcher;
pub use shape::{Edge, Shape};
pub use tree::{Field, elements, nodes, parse, tokens};

fn starting_at(rule: &str) -> crate::Options {
    crate::Options { start: Some(rule.to_owned()), ..Default::default() }
}
