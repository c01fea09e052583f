//! Algorithms on finite automata. They know nothing about parsing.

pub(crate) mod cores;
pub(crate) mod flow;
pub(crate) mod minimize;
pub(crate) mod nfa;
pub(crate) mod subset;
