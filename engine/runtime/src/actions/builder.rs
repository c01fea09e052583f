//! Turns events into values, by running the actions.

use text_size::{TextRange, TextSize};

use super::places::Places;
use super::values::{Child, Content, Context, Fields, Step, Values};
use super::{Fallible, Stop};
use crate::raw::TableData;
use crate::{Event, ProductionId, TokenKind};

pub(super) struct Builder<V> {
    data: &'static TableData,
    /// The tokens and values that are in no node yet.
    children: Vec<Child<V>>,
    /// For each symbol on the parser's stack, where its children start.
    symbols: Vec<usize>,
    /// For each rule, its index among the choices.
    choices: Vec<Option<usize>>,
    /// The end of the last token.
    end: TextSize,
    places: Places,
    has_stopped: bool,
}

impl<V> Builder<V> {
    pub(super) fn new(data: &'static TableData, choices: &[&str]) -> Self {
        let choices = data.rules.iter().map(|rule| {
            let without_arguments = rule.name.strip_suffix('>').and_then(|it| it.split('<').next());
            choices.iter().position(|&it| it == without_arguments.unwrap_or(&rule.name))
        });
        Builder {
            data,
            children: Vec::new(),
            symbols: Vec::new(),
            choices: choices.collect(),
            end: TextSize::default(),
            places: Places::default(),
            has_stopped: false,
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.symbols.len()
    }

    /// Does nothing once an action has failed.
    #[inline]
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
        let Child { kind, range, content: Content::Value(value) } = self.children.pop()? else {
            return None;
        };
        (kind == root && self.symbols.len() == 1 && !self.has_stopped).then_some((value, range))
    }

    #[inline]
    fn shift(&mut self, kind: TokenKind, range: TextRange, missing: bool) {
        self.symbols.push(self.children.len());
        if self.data.is_layout(kind) {
            return;
        }
        let kind = self.data.tokens[usize::from(kind.0)].reading_of.unwrap_or(kind).0;
        let content = if missing { Content::Missing } else { Content::Token };
        self.children.push(Child { kind, range, content });
        self.end = range.end();
    }

    #[inline]
    fn reduce<A: Fallible>(
        &mut self,
        production: ProductionId,
        text: &str,
        actions: &mut A,
    ) -> Step<(), A>
    where
        V: Values<A>,
    {
        let production = &self.data.productions[usize::from(production.0)];
        let depth = self.symbols.len().saturating_sub(production.symbols.len());
        let first = self.symbols.get(depth).copied().unwrap_or(self.children.len());
        self.symbols.truncate(depth);
        self.symbols.push(first);

        if let Some(choice) = self.choices[usize::from(production.rule.0)] {
            self.choose(choice, first, actions)?;
        }
        production.node.map_or(Ok(()), |kind| self.node(kind.0, first, text, actions))
    }

    fn choose<A: Fallible>(&mut self, choice: usize, first: usize, actions: &mut A) -> Step<(), A>
    where
        V: Values<A>,
    {
        for Child { range, content, .. } in &mut self.children[first..] {
            *content = match std::mem::replace(content, Content::Missing) {
                Content::Value(value) => {
                    Content::Value(value.choose(choice, &mut Context { actions, range: *range })?)
                }
                token => token,
            };
        }
        Ok(())
    }

    fn node<A: Fallible>(
        &mut self,
        kind: u16,
        first: usize,
        text: &str,
        actions: &mut A,
    ) -> Step<(), A>
    where
        V: Values<A>,
    {
        let children = &mut self.children[first..];
        let written = children.iter().map(|child| child.range).filter(|range| !range.is_empty());
        let range = written.reduce(TextRange::cover).unwrap_or(TextRange::empty(self.end));
        let kinds = children.iter().map(|child| child.kind);
        let places = self.places.of(kind, kinds, V::shape).ok_or(Stop::Unfinished)?;
        let context = Context { actions, range };
        let value = V::node(kind, &mut Fields { context, children, places, text })?;
        self.children.truncate(first);
        self.children.push(Child { kind, range, content: Content::Value(value) });
        Ok(())
    }
}
