//! Turns events into values, by running the actions.
#![allow(missing_docs)]

use rowan::SyntaxKind;
use text_size::{TextRange, TextSize};

use super::stack::SymbolStack;
use super::values::{ActionContext, ActionResult, Content, Fields, Values, WaitingChild};
use super::{Fallible, Stop};
use crate::raw::FieldIndex;
use crate::table::fields::FieldRun;
use crate::{Event, ProductionId, TokenKind};

pub struct ValueBuilder<V> {
    index: &'static FieldIndex,
    waiting: Waiting<V>,
    stack: SymbolStack,
    has_stopped: bool,
}

/// The tokens and values that are in no node yet.
struct Waiting<V> {
    children: Vec<WaitingChild>,
    values: Vec<Option<V>>,
    /// The end of the last token.
    end: TextSize,
}

/// What a node is made with, besides its children: its kind, the text and the actions.
type NodeInput<'a, A> = (u16, &'a str, &'a mut A);

impl<V> ValueBuilder<V> {
    pub(super) fn new(index: &'static FieldIndex) -> Self {
        let waiting = Waiting { children: Vec::new(), values: Vec::new(), end: 0.into() };
        ValueBuilder { index, waiting, stack: SymbolStack::new(index), has_stopped: false }
    }

    pub(super) fn waiting(&self) -> usize {
        self.waiting.children.len()
    }

    /// An action's error goes into `result`, and no event is taken after that.
    #[inline(always)]
    pub(super) fn take<A: Fallible>(
        &mut self,
        event: Event,
        text: &str,
        actions: &mut A,
        result: &mut Result<(), A::Error>,
    ) where
        V: Values<A>,
    {
        match event {
            _ if self.has_stopped => {}
            Event::Shift { kind, range, missing } => self.shift(kind, range, missing),
            Event::Reduce(production) => {
                if let Err(stop) = V::reduce(self, production.0, text, actions) {
                    self.has_stopped = true;
                    if let Stop::Action(error) = stop {
                        *result = Err(error);
                    }
                }
            }
            Event::Skip { .. } => {}
        }
    }

    /// The value of the whole text and its range, if that is complete and of this kind.
    pub(super) fn root(&mut self, root: u16) -> Option<(V, TextRange)> {
        let [WaitingChild { kind, range, .. }] = self.waiting.children[..] else { return None };
        let value = self.waiting.values.pop()??;
        (kind == root && self.stack.is_empty() && !self.has_stopped).then_some((value, range))
    }

    #[inline(always)]
    fn shift(&mut self, kind: TokenKind, range: TextRange, missing: bool) {
        let Some(SyntaxKind(kind)) = self.index.tree_kind(kind) else { return };
        let content = if missing { Content::Missing } else { Content::Token };
        let Waiting { children, values, end } = &mut self.waiting;
        children.push(WaitingChild { range, values_before: values.len() as u32, kind, content });
        *end = range.end();
    }
}

/// The reductions, which generated code chooses from by the production.
impl<V> ValueBuilder<V> {
    /// A node whose `N` symbols are one child each, so that `build` knows their places.
    #[inline(always)]
    pub fn fixed_node<const N: usize, A: Fallible>(
        &mut self,
        input: NodeInput<'_, A>,
        build: impl FnOnce(&mut Fields<'_, V, A>) -> ActionResult<V, A>,
    ) -> ActionResult<(), A> {
        let first = self.waiting().checked_sub(N).ok_or(Stop::Unfinished)?;
        self.waiting.replace_by_node((first, first, &[]), input, build)
    }

    /// Any other node, whose children `build` finds by their fields.
    #[inline(always)]
    pub fn node<A: Fallible>(
        &mut self,
        id: u16,
        input: NodeInput<'_, A>,
        build: impl FnOnce(&mut Fields<'_, V, A>) -> ActionResult<V, A>,
    ) -> ActionResult<(), A> {
        let found = self.stack.reduce_node(ProductionId(id), self.waiting());
        self.waiting.replace_by_node(found, input, build)
    }

    /// A production that makes no node. If it is one of a choice, its values become that choice's.
    #[inline(never)]
    pub fn pass_on<A: Fallible>(&mut self, id: u16, actions: &mut A) -> ActionResult<(), A>
    where
        V: Values<A>,
    {
        let (id, Waiting { children, values, .. }) = (ProductionId(id), &mut self.waiting);
        let production = self.index.production(id);
        let first = match production.is_fixed {
            true => children.len() - 1,
            false => self
                .stack
                .reduce(id, children.len(), |at| children[at].content = Content::Separator),
        };
        let Some(choice) = production.supertype else { return Ok(()) };
        for child in children[first..].iter().filter(|it| it.content == Content::Value) {
            let (value, range) = (&mut values[child.values_before as usize], child.range);
            let choose = |it: V| it.choose(choice, &mut ActionContext { actions, range });
            *value = value.take().map(choose).transpose()?;
        }
        Ok(())
    }
}

impl<V> Waiting<V> {
    /// The node has the children from `first` on, and its `runs` count them from `origin`.
    #[inline(always)]
    fn replace_by_node<A: Fallible>(
        &mut self,
        (first, origin, runs): (usize, usize, &[FieldRun]),
        (kind, text, actions): NodeInput<'_, A>,
        build: impl FnOnce(&mut Fields<'_, V, A>) -> ActionResult<V, A>,
    ) -> ActionResult<(), A> {
        let Waiting { children, values, end } = self;
        let own = &children[first..];
        let values_before = own.first().map_or(values.len() as u32, |it| it.values_before);
        let written = || own.iter().map(|it| it.range).filter(|it| !it.is_empty());
        let ends = written().next().zip(written().next_back());
        let range = ends.map_or(TextRange::empty(*end), |(first, last)| first.cover(last));
        let context = ActionContext { actions, range };
        let value =
            build(&mut Fields { context, children: &children[origin..], values, runs, text })?;
        while values.len() > values_before as usize {
            values.pop();
        }
        values.push(Some(value));
        children.truncate(first);
        children.push(WaitingChild { range, values_before, kind, content: Content::Value });
        Ok(())
    }
}
