//! One plain ISO C11 grammar, tokens for it, and the three LR parsers that are built from it.

mod grammar;
pub mod input;
mod with_gazelle;
mod with_lrmend;
mod with_lrpar;

pub use grammar::{Grammar, Terminal};
pub use with_gazelle::Gazelle;
pub use with_lrmend::Lrmend;
pub use with_lrpar::Lrpar;

/// A token that has been classified already.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub terminal: Terminal,
    pub text: &'a str,
    /// The white space before it.
    pub space: &'a str,
}

/// What a parser made of broken tokens.
pub struct Recovery {
    /// For the parse alone, not for converting its input and output.
    pub seconds: f64,
    pub errors: usize,
    /// The input after the repairs that were chosen.
    pub repaired: Vec<Terminal>,
}

pub fn terminals(tokens: &[Token<'_>]) -> Vec<Terminal> {
    tokens.iter().map(|token| token.terminal).collect()
}
