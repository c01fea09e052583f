//! How generated code takes the values of a node's children and runs the node's action.
#![allow(missing_docs)]

use std::ops::Range;

use text_size::TextRange;

use super::places::Places;
use super::{Build, Fallible, Lexeme, Node, Stop};
use crate::shapes::Shape;
use crate::{Table, TokenKind};

pub type Step<T, A> = Result<T, Stop<<A as Fallible>::Error>>;

/// Turns a value into the type of a field, running the actions of the choices in between.
type Take<V, T, A> = fn(V, &mut Context<'_, A>) -> Step<T, A>;

/// The enum of all of a grammar's values.
pub trait Values<A: Fallible>: Sized {
    type Kind: From<TokenKind>;
    const CHOICES: &'static [&'static str];

    fn table() -> &'static Table;
    fn shape(kind: u16) -> Option<&'static Shape>;
    /// Runs the action for a node.
    fn node(kind: u16, fields: &mut Fields<'_, Self, A>) -> Step<Self, A>;
    /// Makes this a value of the choice with that index in `CHOICES`.
    fn choose(self, choice: usize, context: &mut Context<'_, A>) -> Step<Self, A>;
}

/// A child that waits for its parent's action.
pub(super) struct Child<V> {
    /// Its kind in trees.
    pub kind: u16,
    pub range: TextRange,
    pub content: Content<V>,
}

pub(super) enum Content<V> {
    Token,
    Value(V),
    /// A token that a repair invented, or a value that was taken.
    Missing,
}

/// The actions, and the text that the next one is about.
pub struct Context<'a, A> {
    pub(super) actions: &'a mut A,
    pub(super) range: TextRange,
}

impl<A: Fallible> Context<'_, A> {
    pub fn build<N: Node, T>(&mut self, node: N) -> Step<T, A>
    where
        A: Build<N, T>,
    {
        self.actions.build(node, self.range).map_err(Stop::Action)
    }
}

/// The children of the node being reduced.
pub struct Fields<'a, V, A> {
    pub context: Context<'a, A>,
    pub(super) children: &'a mut [Child<V>],
    pub(super) places: &'a Places,
    pub(super) text: &'a str,
}

impl<V: Values<A>, A: Fallible> Fields<'_, V, A> {
    #[inline]
    pub fn one<T>(&mut self, field: u16, take: Take<V, T, A>) -> Step<T, A> {
        self.optional(field, take)?.ok_or(Stop::Unfinished)
    }

    #[inline]
    pub fn optional<T>(&mut self, field: u16, take: Take<V, T, A>) -> Step<Option<T>, A> {
        self.places.of(field).first().map(|&at| self.value(at, take)).transpose()
    }

    pub fn many<T>(&mut self, field: u16, take: Take<V, T, A>) -> Step<Vec<T>, A> {
        // Collecting results would not know the size in advance.
        let mut values = Vec::with_capacity(self.places.of(field).len());
        for &at in self.places.of(field) {
            values.push(self.value(at, take)?);
        }
        Ok(values)
    }

    #[inline]
    pub fn token<T>(&mut self, field: u16) -> Step<Option<T>, A>
    where
        A: Build<Lexeme<V::Kind>, T>,
    {
        self.places.of(field).first().map_or(Ok(None), |&at| self.lexeme(at))
    }

    pub fn tokens<T>(&mut self, field: u16) -> Step<Vec<Option<T>>, A>
    where
        A: Build<Lexeme<V::Kind>, T>,
    {
        self.places.of(field).iter().map(|&at| self.lexeme(at)).collect()
    }

    #[inline(always)]
    fn value<T>(&mut self, at: usize, take: Take<V, T, A>) -> Step<T, A> {
        let Child { range, content, .. } = &mut self.children[at];
        let Content::Value(value) = std::mem::replace(content, Content::Missing) else {
            return Err(Stop::Unfinished);
        };
        take(value, &mut Context { actions: self.context.actions, range: *range })
    }

    #[inline]
    fn lexeme<T>(&mut self, at: usize) -> Step<Option<T>, A>
    where
        A: Build<Lexeme<V::Kind>, T>,
    {
        let Child { kind, range, content: Content::Token } = self.children[at] else {
            return Ok(None);
        };
        let text = self.text.get(Range::from(range)).unwrap_or_default().to_owned();
        let lexeme = Lexeme { kind: TokenKind(kind).into(), text, range };
        self.context.actions.build(lexeme, range).map(Some).map_err(Stop::Action)
    }
}
