//! Typed actions: turn a parse into values of your own, with no tree in between.
//!
//! Code generated with the `actions` option has a trait `Types`, in which you choose a value for
//! each symbol, and a struct or enum for each rule, which holds the values of the rule's parts.
//! [`Build`] says how one becomes the other. Actions run bottom-up and left to right, and only for
//! the final reading of the text: never for a repair that was tried and given up.

mod builder;
mod parser;
mod stack;
#[doc(hidden)]
pub mod values;

use std::fmt;

pub use parser::ActionParser;
use text_size::TextRange;

use crate::Diagnostic;

/// Names the error with which actions can end a parse.
pub trait Fallible {
    /// Use [`std::convert::Infallible`] if there is none.
    type Error;
}

/// The action that makes a `Value` from the node `N`.
///
/// Three are ready-made: `N` itself keeps the node, `Box<N>` boxes it and [`Ignore`] drops it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no action that makes `{Value}` from `{N}`",
    note = "implement `Build<{N}, {Value}>`",
    note = "or let the value be the node itself, a `Box` of it, or `Ignore`"
)]
pub trait Build<N, Value>: Fallible {
    /// `range` is the node's text, without the trivia around it. An error ends the parse.
    fn build(&mut self, node: N, range: TextRange) -> Result<Value, Self::Error>;
}

/// What actions take: a generated struct or enum, or a [`Lexeme`].
pub trait Node {}

/// The value of a symbol that is of no interest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ignore;

impl<A: Fallible, N: Node> Build<N, N> for A {
    fn build(&mut self, node: N, _: TextRange) -> Result<N, A::Error> {
        Ok(node)
    }
}

impl<A: Fallible, N: Node> Build<N, Box<N>> for A {
    fn build(&mut self, node: N, _: TextRange) -> Result<Box<N>, A::Error> {
        Ok(Box::new(node))
    }
}

impl<A: Fallible, N: Node> Build<N, Ignore> for A {
    fn build(&mut self, _: N, _: TextRange) -> Result<Ignore, A::Error> {
        Ok(Ignore)
    }
}

/// A token that stands in the text. One that a repair invented arrives as `None` in its place.
#[derive(Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Lexeme<Kind> {
    /// The grammar's `SyntaxKind`.
    pub kind: Kind,
    /// The token as it is written.
    pub text: String,
    /// Where it is.
    pub range: TextRange,
}

impl<Kind> Node for Lexeme<Kind> {}

impl<Kind: fmt::Debug> fmt::Debug for Lexeme<Kind> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?} {:?}", self.kind, self.range, self.text)
    }
}

/// What a parse with actions comes to.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use]
pub struct Outcome<Value, Error> {
    /// The start rule's value. A text with syntax errors has one too: that of its repaired form.
    pub value: Result<Value, Stop<Error>>,
    /// The syntax errors.
    pub diagnostics: Vec<Diagnostic>,
    /// See [`Parse::findings`](crate::Parse::findings).
    pub findings: Vec<Diagnostic>,
}

/// Why there is no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop<Error> {
    /// An action failed.
    Action(Error),
    /// The parse ended early: recovery was off, a limit was hit, or `push` returned an error.
    Unfinished,
}

impl<Error: fmt::Display> fmt::Display for Stop<Error> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Action(error) => error.fmt(f),
            Stop::Unfinished => f.write_str("the parse ended early"),
        }
    }
}

impl<Error: fmt::Debug + fmt::Display> std::error::Error for Stop<Error> {}
