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

    pub(super) fn depth(&self) -> usize {
        self.stack.depth()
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
        (kind == root && self.depth() == 1 && !self.has_stopped).then_some((value, range))
    }

    #[inline]
    fn shift(&mut self, kind: TokenKind, range: TextRange, missing: bool) {
        self.stack.push(self.children.len());
        let Some(SyntaxKind(kind)) = self.index.tree_kind(kind) else { return };
        let content = if missing { Content::Missing } else { Content::Token };
        self.children.push(WaitingChild { kind, range, content });
        self.end = range.end();
    }

    #[inline]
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
        for at in &production.separators {
            let child = self.stack.first_child(production.symbols.len() - at);
            self.children[child].content = Content::Separator;
        }
        let first = self.stack.reduce(id, self.children.len());
        production.supertype.map_or(Ok(()), |choice| self.choose(choice, first, actions))
    }

    #[inline]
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
            // Most nodes are built as a value of their choice, and need not be moved again.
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
        let (first, runs) = self.stack.reduce_node(id, self.children.len());
        let children = &mut self.children[..];
        let written = children[first..].iter().map(|it| it.range).filter(|range| !range.is_empty());
        let range = written.reduce(TextRange::cover).unwrap_or(TextRange::empty(self.end));
        let context = ActionContext { actions, range };
        let value = V::node(kind, &mut Fields { context, children, runs, text })?;
        self.children.truncate(first);
        self.children.push(WaitingChild { kind, range, content: Content::Value(value) });
        Ok(())
    }
}
