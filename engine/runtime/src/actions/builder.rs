//! Turns events into values, by running the actions.

use std::mem::{self, Discriminant};

use text_size::{TextRange, TextSize};

use super::places::Placer;
use super::values::{Child, Content, Context, Fields, Step, Values};
use super::{Fallible, Stop};
use crate::raw::{ProductionInfo, TableData, TokenInfo};
use crate::{Event, ProductionId, TokenKind};

/// What the reduction of a production calls for.
#[derive(Clone, Copy)]
struct Reduction {
    symbols: u16,
    /// Its rule's index among the choices.
    choice: Option<u16>,
    node: Option<u16>,
}

pub(super) struct Builder<V> {
    reductions: Vec<Reduction>,
    /// For each kind of token, its kind in trees. A layout token has none.
    kinds: Vec<Option<u16>>,
    /// The tokens and values that are in no node yet.
    children: Vec<Child<V>>,
    /// For each symbol on the parser's stack, where its children start.
    symbols: Vec<usize>,
    /// For each choice, the variant that its values have, once there has been one.
    variants: Vec<Option<Discriminant<V>>>,
    /// The end of the last token.
    end: TextSize,
    placer: Placer,
    has_stopped: bool,
}

impl<V> Builder<V> {
    pub(super) fn new(data: &TableData, choices: &[&str]) -> Self {
        let by_rule = data.rules.iter().map(|rule| {
            let without_arguments = rule.name.strip_suffix('>').and_then(|it| it.split('<').next());
            choices.iter().position(|&it| it == without_arguments.unwrap_or(&rule.name))
        });
        let by_rule: Vec<_> = by_rule.collect();
        let reduction = |production: &ProductionInfo| Reduction {
            symbols: production.symbols.len() as u16,
            choice: by_rule[usize::from(production.rule.0)].map(|choice| choice as u16),
            node: production.node.map(|kind| kind.0),
        };
        let kind = |(token, kind): (&TokenInfo, TokenKind)| {
            (!data.is_layout(kind)).then_some(token.reading_of.unwrap_or(kind).0)
        };
        Builder {
            reductions: data.productions.iter().map(reduction).collect(),
            kinds: data.tokens.iter().zip((0..=u16::MAX).map(TokenKind)).map(kind).collect(),
            children: Vec::new(),
            symbols: Vec::new(),
            variants: vec![None; choices.len()],
            end: TextSize::default(),
            placer: Placer::default(),
            has_stopped: false,
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.symbols.len()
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
        let Child { kind, range, content: Content::Value(value) } = self.children.pop()? else {
            return None;
        };
        (kind == root && self.symbols.len() == 1 && !self.has_stopped).then_some((value, range))
    }

    #[inline]
    fn shift(&mut self, kind: TokenKind, range: TextRange, missing: bool) {
        self.symbols.push(self.children.len());
        let Some(kind) = self.kinds[usize::from(kind.0)] else { return };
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
        let Reduction { symbols, choice, node } = self.reductions[usize::from(production.0)];
        if symbols == 0 {
            self.symbols.push(self.children.len());
        } else {
            self.symbols.truncate(self.symbols.len().saturating_sub(usize::from(symbols) - 1));
        }
        let first = self.symbols.last().copied().unwrap_or_default();
        if let Some(choice) = choice {
            self.choose(choice.into(), first, actions)?;
        }
        node.map_or(Ok(()), |kind| self.node(kind, first, text, actions))
    }

    #[inline]
    fn choose<A: Fallible>(&mut self, choice: usize, first: usize, actions: &mut A) -> Step<(), A>
    where
        V: Values<A>,
    {
        let variant = &mut self.variants[choice];
        for Child { range, content, .. } in &mut self.children[first..] {
            // Most nodes are built as a value of their choice, and need not be moved again.
            if matches!(content, Content::Value(value) if Some(mem::discriminant(value)) != *variant)
                && let Content::Value(value) = mem::replace(content, Content::Missing)
            {
                let value = value.choose(choice, &mut Context { actions, range: *range })?;
                *variant = Some(mem::discriminant(&value));
                *content = Content::Value(value);
            }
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
        let places = self.placer.place(kind, kinds, V::shape).ok_or(Stop::Unfinished)?;
        let context = Context { actions, range };
        let value = V::node(kind, &mut Fields { context, children, places, text })?;
        self.children.truncate(first);
        self.children.push(Child { kind, range, content: Content::Value(value) });
        Ok(())
    }
}
