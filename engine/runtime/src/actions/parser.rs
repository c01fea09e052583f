//! Runs typed actions on the parser's events.

use std::fmt;

use text_size::{TextRange, TextSize};

use super::values::{Child, Content, Context, Fields, Step, Values};
use super::{Fallible, Outcome, Stop};
use crate::shapes::Matcher;
use crate::{Diagnostic, Event, EventParser, Options, ProductionId, Token, TokenKind};

/// A push parser that runs the actions `A` and ends with a `T`.
///
/// Generated code makes one with `parser` on a start rule's struct, and has the alias
/// `actions::Parser<A, T>`. The actions are lent for each call, so that the loop which lexes can
/// read what they have stored.
pub struct ActionParser<A: Fallible, T, V> {
    events: EventParser,
    /// The tokens and values that are in no node yet.
    children: Vec<Child<V>>,
    /// For each symbol on the parser's stack, where its children start.
    symbols: Vec<usize>,
    /// For each rule, its index among the choices.
    choices: Vec<Option<usize>>,
    /// The end of the last token.
    end: TextSize,
    matcher: Matcher,
    has_stopped: bool,
    root: u16,
    take_root: fn(V, &mut Context<'_, A>) -> Step<T, A>,
}

impl<A: Fallible, T, V: Values<A>> ActionParser<A, T, V> {
    /// With a `text`, the built-in lexer reads it and only `finish` is left to call.
    #[doc(hidden)]
    pub fn new(
        (start, root): (&str, u16),
        take_root: fn(V, &mut Context<'_, A>) -> Step<T, A>,
        options: &Options,
        text: Option<&str>,
    ) -> Self {
        let mut options = options.clone();
        options.start = Some(start.to_owned());
        let events = match text {
            Some(text) => EventParser::from_text(V::table(), text, &options),
            None => EventParser::with_options(V::table(), &options),
        };
        let choices = V::table().raw().rules.iter().map(|rule| {
            let without_arguments = rule.name.strip_suffix('>').and_then(|it| it.split('<').next());
            V::CHOICES.iter().position(|&it| it == without_arguments.unwrap_or(&rule.name))
        });
        ActionParser {
            events,
            children: Vec::new(),
            symbols: Vec::new(),
            choices: choices.collect(),
            end: TextSize::default(),
            matcher: Matcher::default(),
            has_stopped: false,
            root,
            take_root,
        }
    }

    /// Takes the next token, trivia too, and runs the actions of the rules that it completes.
    ///
    /// After a syntax error, actions wait for a few more tokens, until the repair is certain.
    /// Once an action has failed, no other runs, but syntax errors are still collected.
    pub fn push(&mut self, token: Token<'_>, actions: &mut A) -> Result<(), A::Error> {
        self.events.push(token);
        self.catch_up(actions)
    }

    /// Exactly the tokens that may come next.
    pub fn expected(&mut self) -> Vec<TokenKind> {
        self.events.expected()
    }

    /// The syntax errors so far.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.events.diagnostics()
    }

    /// Ends the input and runs the remaining actions.
    pub fn finish(mut self, actions: &mut A) -> Outcome<T, A::Error> {
        self.events.finish();
        let value = self.catch_up(actions).map_err(Stop::Action).and_then(|()| self.root(actions));
        Outcome { value, diagnostics: self.diagnostics().to_vec() }
    }

    fn root(&mut self, actions: &mut A) -> Step<T, A> {
        match self.children.pop() {
            Some(Child { kind, range, content: Content::Value(value) })
                if kind == self.root && self.symbols.len() == 1 && !self.has_stopped =>
            {
                (self.take_root)(value, &mut Context { actions, range })
            }
            _ => Err(Stop::Unfinished),
        }
    }

    fn catch_up(&mut self, actions: &mut A) -> Result<(), A::Error> {
        while let Some(event) = self.events.next_event() {
            match event {
                _ if self.has_stopped => {}
                Event::Shift { kind, range, missing } => self.shift(kind, range, missing),
                Event::Reduce(production) => {
                    let result = self.reduce(production, actions);
                    self.has_stopped = result.is_err();
                    if let Err(Stop::Action(error)) = result {
                        return Err(error);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn shift(&mut self, kind: TokenKind, range: TextRange, missing: bool) {
        if V::table().raw().is_layout(kind) {
            return self.symbols.push(self.children.len());
        }
        let kind = V::table().raw().tokens[usize::from(kind.0)].reading_of.unwrap_or(kind).0;
        let content = if missing { Content::Missing } else { Content::Token };
        self.symbols.push(self.children.len());
        self.children.push(Child { kind, range, content });
        self.end = range.end();
    }

    fn reduce(&mut self, production: ProductionId, actions: &mut A) -> Step<(), A> {
        let production = &V::table().raw().productions[usize::from(production.0)];
        let depth = self.symbols.len().saturating_sub(production.symbols.len());
        let first = self.symbols.get(depth).copied().unwrap_or(self.children.len());
        self.symbols.truncate(depth);
        self.symbols.push(first);

        if let Some(choice) = self.choices[usize::from(production.rule.0)] {
            self.choose(choice, first, actions)?;
        }
        production.node.map_or(Ok(()), |kind| self.node(kind.0, first, actions))
    }

    fn choose(&mut self, choice: usize, first: usize, actions: &mut A) -> Step<(), A> {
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

    fn node(&mut self, kind: u16, first: usize, actions: &mut A) -> Step<(), A> {
        let children = &mut self.children[first..];
        let written = children.iter().map(|child| child.range).filter(|range| !range.is_empty());
        let range = written.reduce(TextRange::cover).unwrap_or(TextRange::empty(self.end));
        let shape = V::shape(kind).ok_or(Stop::Unfinished)?;
        let places = self.matcher.run(shape, children.iter().map(|child| child.kind));
        let context = Context { actions, range };
        let value = V::node(kind, &mut Fields { context, children, places, events: &self.events })?;
        self.children.truncate(first);
        self.children.push(Child { kind, range, content: Content::Value(value) });
        Ok(())
    }
}

impl<A: Fallible, T, V> fmt::Debug for ActionParser<A, T, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ActionParser").field("depth", &self.symbols.len()).finish_non_exhaustive()
    }
}
