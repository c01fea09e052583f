//! Runs typed actions on the parser's events.

use std::fmt;

use super::builder::ValueBuilder;
use super::values::{ActionContext, ActionResult, Values};
use super::{Fallible, Outcome, Stop};
use crate::{Diagnostic, EventParser, Events, Options, Token, TokenKind};

/// A push parser that runs the actions `A` and ends with a `T`.
///
/// Generated code makes one with `parser` on a start rule's struct, and has the alias
/// `actions::Parser<A, T>`. The actions are lent for each call, so that the loop which lexes can
/// read what they have stored.
pub struct ActionParser<A: Fallible, T, V> {
    events: EventParser,
    builder: ValueBuilder<V>,
    root: u16,
    take_root: fn(V, &mut ActionContext<'_, A>) -> ActionResult<T, A>,
}

impl<A: Fallible, T, V: Values<A>> ActionParser<A, T, V> {
    /// A parser for the start rule with this name and kind of node.
    #[doc(hidden)]
    pub fn new(
        (start, root): (&str, u16),
        take_root: fn(V, &mut ActionContext<'_, A>) -> ActionResult<T, A>,
        options: &Options,
    ) -> Self {
        let mut options = options.clone();
        options.start = Some(start.to_owned());
        let plan = V::table().action_plan(V::IDLE);
        let events = EventParser::with_plan(V::table(), &options, Some(plan));
        ActionParser { events, builder: ValueBuilder::new(V::field_index()), root, take_root }
    }

    /// Parses a text with the built-in lexer, and runs the actions as it goes.
    #[doc(hidden)]
    pub fn parse(
        (start, root): (&str, u16),
        take_root: fn(V, &mut ActionContext<'_, A>) -> ActionResult<T, A>,
        text: &str,
        actions: &mut A,
    ) -> Outcome<T, A::Error> {
        let options = Options { start: Some(start.to_owned()), ..Options::default() };
        let mut events = Events::new(V::table(), text, &options);
        let mut builder = ValueBuilder::new(V::field_index());
        let (plan, mut built) = (V::table().action_plan(V::IDLE), Ok(()));
        // After an action has failed, the rest of the text still has its syntax errors.
        while events.visit_stretch(plan, |event| builder.take(event, text, actions, &mut built)) {}
        let value = built.map_err(Stop::Action).and_then(|()| {
            let (value, range) = builder.root(root).ok_or(Stop::Unfinished)?;
            take_root(value, &mut ActionContext { actions, range })
        });
        Outcome {
            value,
            diagnostics: events.diagnostics().to_vec(),
            findings: events.findings().to_vec(),
        }
    }

    /// Takes the next token, trivia too, and runs the actions of the rules that it completes.
    ///
    /// After a syntax error, actions wait for a few more tokens, until the repair is certain.
    /// Once an action has failed, no other runs, but syntax errors are still collected.
    pub fn push(&mut self, token: Token<'_>, actions: &mut A) -> Result<(), A::Error> {
        let mut result = Ok(());
        let is_taken = self.events.push_to_lead(
            token,
            #[inline(always)]
            |event, text| self.builder.take(event, text, actions, &mut result),
        );
        if is_taken {
            return result;
        }
        self.events.push_to_machine(token);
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
        Outcome {
            value,
            diagnostics: self.diagnostics().to_vec(),
            findings: self.events.findings().to_vec(),
        }
    }

    fn root(&mut self, actions: &mut A) -> ActionResult<T, A> {
        let (value, range) = self.builder.root(self.root).ok_or(Stop::Unfinished)?;
        (self.take_root)(value, &mut ActionContext { actions, range })
    }

    fn catch_up(&mut self, actions: &mut A) -> Result<(), A::Error> {
        let mut result = Ok(());
        while let Some(event) = self.events.next_event() {
            self.builder.take(event, self.events.whole_text(), actions, &mut result);
        }
        result
    }
}

impl<A: Fallible, T, V> fmt::Debug for ActionParser<A, T, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ActionParser")
            .field("waiting", &self.builder.waiting())
            .finish_non_exhaustive()
    }
}
