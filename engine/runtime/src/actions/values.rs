//! How generated code takes the values of a node's children and runs the node's action.
//! This is no part of the stable API.
#![allow(missing_docs)]

use std::ops::Range;

use text_size::TextRange;

pub use super::builder::ValueBuilder;
use super::{Build, Fallible, Lexeme, Node, Stop};
use crate::raw::FieldIndex;
use crate::table::fields::FieldRun;
use crate::{Table, TokenKind};

pub type ActionResult<T, A> = Result<T, Stop<<A as Fallible>::Error>>;

/// Turns a value into the type of a field, running the actions of the choices in between.
type Take<V, T, A> = fn(V, &mut ActionContext<'_, A>) -> ActionResult<T, A>;

/// The enum of all of a grammar's values.
pub trait Values<A: Fallible>: Sized {
    type Kind: From<TokenKind>;
    /// The productions that leave all values as they are, in order.
    const IDLE: &[u16];

    fn table() -> &'static Table;
    fn field_index() -> &'static FieldIndex;
    /// Runs the actions for a production.
    fn reduce(
        builder: &mut ValueBuilder<Self>,
        id: u16,
        text: &str,
        actions: &mut A,
    ) -> ActionResult<(), A>;
    /// Makes this a value of the choice with that index among the table's supertypes.
    fn choose(self, choice: usize, context: &mut ActionContext<'_, A>) -> ActionResult<Self, A>;
}

/// A child that waits for its parent's action.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub(super) struct WaitingChild {
    pub range: TextRange,
    /// How many values wait before it. They are kept apart, since most children are small tokens.
    pub values_before: u32,
    /// Its kind in trees.
    pub kind: u16,
    pub content: Content,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Token,
    /// A token that is in no field, such as a comma of a list. Marking it spares the stack from
    /// keeping the list's productions.
    Separator,
    Value,
    /// A token that a repair invented.
    Missing,
}

/// The actions, and the text that the next one is about.
pub struct ActionContext<'a, A> {
    pub(super) actions: &'a mut A,
    pub(super) range: TextRange,
}

impl<A: Fallible> ActionContext<'_, A> {
    #[inline(always)]
    pub fn build<N: Node, T>(&mut self, node: N) -> ActionResult<T, A>
    where
        A: Build<N, T>,
    {
        self.actions.build(node, self.range).map_err(Stop::Action)
    }
}

/// The children of the node being reduced. Its methods take the id of a field, or a child's place.
pub struct Fields<'a, V, A> {
    pub context: ActionContext<'a, A>,
    pub(super) children: &'a [WaitingChild],
    /// All that wait. Those that have been taken are `None`.
    pub(super) values: &'a mut [Option<V>],
    /// Its ranges are indices into `children`, which may start with those of other nodes.
    pub(super) runs: &'a [FieldRun],
    pub(super) text: &'a str,
}

impl<V: Values<A>, A: Fallible> Fields<'_, V, A> {
    #[inline(always)]
    pub fn one<T>(&mut self, field: u16, take: Take<V, T, A>) -> ActionResult<T, A> {
        self.value(self.first_in(field).ok_or(Stop::Unfinished)?, take)
    }

    #[inline]
    pub fn optional<T>(&mut self, field: u16, take: Take<V, T, A>) -> ActionResult<Option<T>, A> {
        self.first_in(field).map(|at| self.value(at, take)).transpose()
    }

    pub fn many<T>(&mut self, field: u16, take: Take<V, T, A>) -> ActionResult<Vec<T>, A> {
        self.each_in(field, |fields, at| fields.value(at, take))
    }

    #[inline(always)]
    pub fn token<T>(&mut self, field: u16) -> ActionResult<Option<T>, A>
    where
        A: Build<Lexeme<V::Kind>, T>,
    {
        let Some(at) = self.first_in(field) else { return Ok(None) };
        self.lexeme(at)
    }

    pub fn tokens<T>(&mut self, field: u16) -> ActionResult<Vec<Option<T>>, A>
    where
        A: Build<Lexeme<V::Kind>, T>,
    {
        self.each_in(field, Self::lexeme)
    }

    #[inline(always)]
    fn first_in(&self, field: u16) -> Option<usize> {
        runs_of(self.runs, field).find_map(|mut run| run.find(|&at| !self.is_separator(at)))
    }

    #[inline]
    fn each_in<T>(
        &mut self,
        field: u16,
        take: impl Fn(&mut Self, usize) -> ActionResult<T, A>,
    ) -> ActionResult<Vec<T>, A> {
        // Collecting results would not know the size in advance.
        let count = |run: Range<usize>| run.filter(|&at| !self.is_separator(at)).count();
        let mut values = Vec::with_capacity(runs_of(self.runs, field).map(count).sum());
        for run in runs_of(self.runs, field) {
            for at in run {
                if !self.is_separator(at) {
                    values.push(take(self, at)?);
                }
            }
        }
        Ok(values)
    }

    #[inline]
    fn is_separator(&self, at: usize) -> bool {
        self.children[at].content == Content::Separator
    }

    #[inline(always)]
    pub fn value<T>(&mut self, at: usize, take: Take<V, T, A>) -> ActionResult<T, A> {
        let WaitingChild { range, values_before, content: Content::Value, .. } = self.children[at]
        else {
            return Err(Stop::Unfinished);
        };
        let value = self.values[values_before as usize].take().ok_or(Stop::Unfinished)?;
        take(value, &mut ActionContext { actions: self.context.actions, range })
    }

    #[inline(always)]
    pub fn lexeme<T>(&mut self, at: usize) -> ActionResult<Option<T>, A>
    where
        A: Build<Lexeme<V::Kind>, T>,
    {
        let WaitingChild { kind, range, content: Content::Token, .. } = self.children[at] else {
            return Ok(None);
        };
        let text = self.text.get(Range::from(range)).unwrap_or_default().to_owned();
        let lexeme = Lexeme { kind: TokenKind(kind).into(), text, range };
        self.context.actions.build(lexeme, range).map(Some).map_err(Stop::Action)
    }
}

#[inline]
fn runs_of(runs: &[FieldRun], field: u16) -> impl Iterator<Item = Range<usize>> {
    runs.iter().filter(move |run| run.0.0 == field).map(|run| run.1.clone())
}
