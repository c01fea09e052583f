//! What generated code calls. This is no part of the stable API.

pub use crate::actions::values::{Context, Fields, Step, Values};
pub use crate::shapes::{Edge, Field, Shape, elements, nodes, parse, tokens};
