//! The push parser that gives out its steps.

use std::sync::OnceLock;

use text_size::TextRange;

use super::feed::Feed;
use super::queue::Queue;
use super::text::{Events, read_on};
use crate::language::Terminal;
use crate::machine::Scout;
use crate::{Diagnostic, Options, ProductionId, Table, Token, TokenKind};

/// Tokens to wait for after an error. The caller's actions are held up meanwhile.
const LOOKAHEAD: usize = 6;

/// A step of the parse that is final.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A token goes on the stack. One that the grammar's `layout` supplies has an empty range.
    Shift {
        /// Its kind.
        kind: TokenKind,
        /// Its place.
        range: TextRange,
        /// A repair has invented it, so it has no text.
        missing: bool,
    },
    /// A repair has deleted a token.
    Skip {
        /// Its kind.
        kind: TokenKind,
        /// Its place.
        range: TextRange,
    },
    /// The symbols of a production are taken off the stack, and its rule goes on.
    Reduce(ProductionId),
}

/// Gives out shifts and reductions instead of a tree. Typed actions are built on it.
///
/// In valid text, events come as soon as their token is pushed, unless a declared conflict or a
/// soft keyword has to wait for later ones. They cannot be taken back, so a
/// repair starts no earlier than the error. After one, they pause for a few tokens.
#[derive(Clone)]
pub struct EventParser {
    feed: Feed,
    queue: Queue,
    /// While there is one, it takes the tokens, and the machine lags behind.
    scout: Option<Scout>,
    is_finished: bool,
    /// Set while some of a whole text is still to be parsed. It holds all the text's errors, if
    /// they have been asked for.
    unread: Option<OnceLock<Vec<Diagnostic>>>,
}

impl EventParser {
    /// A parser for the grammar's first start rule.
    pub fn new(table: &Table) -> EventParser {
        EventParser::with_options(table, &Options::default())
    }

    /// A parser with other settings.
    pub fn with_options(table: &Table, options: &Options) -> EventParser {
        EventParser::with_feed(Feed::new(table, options, None))
    }

    /// A finished parser for a whole text, lexed by the grammar's patterns. Repairs may then start
    /// before their errors.
    ///
    /// It keeps a copy of the text, where [`Events`] borrows it, and parses as events are read.
    /// Asking for the errors before the last event takes a parse of its own.
    pub fn from_text(table: &Table, text: &str, options: &Options) -> EventParser {
        let mut parser = EventParser::with_feed(Feed::from_text(table, text, options));
        match parser.feed.refusal {
            Some(_) => parser.finish(),
            None => (parser.is_finished, parser.unread) = (true, Some(OnceLock::new())),
        }
        parser
    }

    fn with_feed(feed: Feed) -> EventParser {
        EventParser { feed, queue: Queue::default(), scout: None, is_finished: false, unread: None }
    }

    /// Takes the next token.
    #[inline]
    pub fn push(&mut self, token: Token<'_>) {
        if self.is_finished {
            return;
        }
        match self.scout.as_ref().and_then(|_| self.feed.push_usual(token)) {
            Some(token) if self.scout(token) => {}
            Some(_) => self.parse_in_full(),
            None => self.push_other(token),
        }
    }

    #[inline(never)]
    fn push_other(&mut self, token: Token<'_>) {
        if self.feed.push(token).is_some() {
            self.parse_in_full();
        }
    }

    /// Ends the text. Later tokens are ignored.
    pub fn finish(&mut self) {
        if std::mem::replace(&mut self.is_finished, true) {
            return;
        }
        if !self.feed.push_end().is_some_and(|end| self.scout(end)) {
            self.catch_up();
            self.feed.finish();
            self.publish();
        }
        self.conclude();
    }

    /// The next event. They stop early if recovery is off or a limit is hit.
    #[inline]
    pub fn next_event(&mut self) -> Option<Event> {
        loop {
            match self.queue.pop() {
                None if self.unread.is_some() => self.read_on(),
                event => return event,
            }
        }
    }

    /// See [`Parser::expected`](crate::Parser::expected).
    pub fn expected(&mut self) -> Vec<TokenKind> {
        while self.unread.is_some() {
            self.read_on();
        }
        self.catch_up();
        self.feed.expected()
    }

    /// The text of an event's range.
    pub fn text(&self, range: TextRange) -> &str {
        self.feed.text.get(std::ops::Range::<usize>::from(range)).unwrap_or_default()
    }

    /// The errors so far. At the end, one that names pasted debris replaces those that it caused.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        let Some(all) = &self.unread else { return self.feed.state.input().diagnostics() };
        all.get_or_init(|| {
            let mut events = Events::new(&self.feed.table, &self.feed.text, &self.feed.options);
            events.by_ref().for_each(drop);
            events.diagnostics().to_vec()
        })
    }

    /// All that has been pushed.
    #[inline]
    pub(crate) fn whole_text(&self) -> &str {
        &self.feed.text
    }

    /// Whether a scout has taken the token.
    #[inline(always)]
    fn scout(&mut self, token: Terminal) -> bool {
        let Feed { state, table, .. } = &mut self.feed;
        self.scout.as_mut().is_some_and(|scout| self.queue.shift(scout, (table, state), token))
    }

    fn catch_up(&mut self) {
        if let Some(scout) = self.scout.take() {
            self.feed.driver().machine().catch_up(scout);
        }
    }

    /// Has the machine parse what has been pushed, and sends out a scout if all is well then.
    #[inline(never)]
    fn parse_in_full(&mut self) {
        self.catch_up();
        self.feed.parse(LOOKAHEAD);
        self.publish();
        if !self.feed.is_stuck {
            self.scout = Scout::new(&self.feed.table, &self.feed.state);
        }
    }

    fn publish(&mut self) {
        let mut driver = self.feed.driver();
        let end = driver.machine().position();
        self.queue.publish(driver.machine(), end);
        driver.slide_window();
    }

    #[inline(never)]
    fn read_on(&mut self) {
        if !read_on(&mut self.feed.driver(), &mut self.queue) {
            self.unread = None;
            self.conclude();
        }
    }

    /// Puts the errors in their final form.
    fn conclude(&mut self) {
        let (refusal, input) = (self.feed.refusal.take(), self.feed.state.input_mut());
        input.close();
        input.diagnostics_mut().extend(refusal.map(|refusal| *refusal));
        crate::report::arrange(input.diagnostics_mut());
        if let Some(named) = self.feed.concluded(self.diagnostics()) {
            *self.feed.state.input_mut().diagnostics_mut() = named;
        }
    }
}
