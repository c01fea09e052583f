//! Algorithms on finite automata. They know nothing about parsing.

pub(crate) mod minimize;
pub(crate) mod subset;
