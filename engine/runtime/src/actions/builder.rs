//! Turns events into values, by running the actions.

use std::mem::{self, Discriminant};

use rowan::SyntaxKind;
use text_size::{TextRange, TextSize};

use super::stack::SymbolStack;
use super::values::{ActionContext, ActionResult, Content, Fields, Values, WaitingChild};
use super::{Fallible, Stop};
use crate::raw::FieldIndex;
use crate::{Event, ProductionId, TokenKind};

pub(super) struct ValueBuilder<V> {
    index: &'static FieldIndex,
    /// The tokens and values that are in no node yet.
    children: Vec<WaitingChild<V>>,
    stack: SymbolStack,
    /// For each choice, the variant that its values have, once there has been one.
    variants: Vec<Option<Discriminant<V>>>,
    /// The end of the last token.
    end: TextSize,
    has_stopped: bool,
}

impl<V> ValueBuilder<V> {
    pub(super) fn new(index: &'static FieldIndex) -> Self {
        ValueBuilder {
            index,
            children: Vec::new(),
            stack: SymbolStack::new(index),
            variants: vec![None; index.supertype_count()],
            end: TextSize::default(),
            has_stopped: false,
        }
    }

    pub(super) fn waiting(&self) -> usize {
        self.children.len()
    }

    /// Does nothing once an action has failed.
    #[inline(always)]
    pub(super) fn take<A: Fallible>(
        &mut self,
        event: Event,
        text: &str,
        actions: &mut A,
    ) -> Result<(), A::Error>
    where
        V: Values<A>,
    {
        match event {
            _ if self.has_stopped => {}
            Event::Shift { kind, range, missing } => self.shift(kind, range, missing),
            Event::Reduce(production) => {
                let result = self.reduce(production, text, actions);
                self.has_stopped = result.is_err();
                if let Err(Stop::Action(error)) = result {
                    return Err(error);
                }
            }
            Event::Skip { .. } => {}
        }
        Ok(())
    }

    /// The value of the whole text and its range, if that is complete and of this kind.
    pub(super) fn root(&mut self, root: u16) -> Option<(V, TextRange)> {
        let WaitingChild { kind, range, content: Content::Value(value) } = self.children.pop()?
        else {
            return None;
        };
        (kind == root && self.children.is_empty() && self.stack.is_empty() && !self.has_stopped)
            .then_some((value, range))
    }

    #[inline(always)]
    fn shift(&mut self, kind: TokenKind, range: TextRange, missing: bool) {
        let Some(SyntaxKind(kind)) = self.index.tree_kind(kind) else { return };
        let content = if missing { Content::Missing } else { Content::Token };
        self.children.push(WaitingChild { kind, range, content });
        self.end = range.end();
    }

    #[inline(always)]
    fn reduce<A: Fallible>(
        &mut self,
        id: ProductionId,
        text: &str,
        actions: &mut A,
    ) -> ActionResult<(), A>
    where
        V: Values<A>,
    {
        let production = self.index.production(id);
        if let Some(kind) = production.node {
            return self.node(id, kind.0, text, actions);
        }
        let first = match production.is_fixed {
            true => self.children.len() - 1,
            false => self.reduce_wide(id),
        };
        let Some(choice) = production.supertype else { return Ok(()) };
        // Most nodes are built as a value of their choice, and need not be moved again.
        if let [WaitingChild { content: Content::Value(value), .. }] = &self.children[first..]
            && Some(mem::discriminant(value)) == self.variants[choice]
        {
            return Ok(());
        }
        self.choose(choice, first, actions)
    }

    #[inline(never)]
    fn reduce_wide(&mut self, id: ProductionId) -> usize {
        let children = &mut self.children;
        self.stack.reduce(id, children.len(), |at| children[at].content = Content::Separator)
    }

    #[inline(never)]
    fn choose<A: Fallible>(
        &mut self,
        choice: usize,
        first: usize,
        actions: &mut A,
    ) -> ActionResult<(), A>
    where
        V: Values<A>,
    {
        let variant = &mut self.variants[choice];
        for WaitingChild { range, content, .. } in &mut self.children[first..] {
            if matches!(content, Content::Value(value) if Some(mem::discriminant(value)) != *variant)
                && let Content::Value(value) = mem::replace(content, Content::Missing)
            {
                let value = value.choose(choice, &mut ActionContext { actions, range: *range })?;
                *variant = Some(mem::discriminant(&value));
                *content = Content::Value(value);
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn node<A: Fallible>(
        &mut self,
        id: ProductionId,
        kind: u16,
        text: &str,
        actions: &mut A,
    ) -> ActionResult<(), A>
    where
        V: Values<A>,
    {
        let (production, len) = (self.index.production(id), self.children.len());
        let (first, origin, runs) = if production.is_fixed {
            let first = len - production.widths.len();
            (first, first, &*production.own_fields)
        } else {
            let (first, runs) = self.stack.reduce_node(id, len);
            (first, 0, runs)
        };
        let written =
            || self.children[first..].iter().map(|it| it.range).filter(|it| !it.is_empty());
        let range =
            written().next().zip(written().next_back()).map(|(first, last)| first.cover(last));
        let (children, range) =
            (&mut self.children[origin..], range.unwrap_or(TextRange::empty(self.end)));
        let context = ActionContext { actions, range };
        let value = V::node(kind, &mut Fields { context, children, runs, text })?;
        self.children.truncate(first);
        self.children.push(WaitingChild { kind, range, content: Content::Value(value) });
        Ok(())
    }
}
