//! Tests of the C parser through its public API.

mod fixtures;
mod support;
