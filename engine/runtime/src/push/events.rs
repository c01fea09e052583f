//! The push parser that gives out its steps.

use std::collections::VecDeque;

use text_size::TextRange;

use super::feed::Feed;
use crate::language::Terminal;
use crate::machine::{Progress, Reduced};
use crate::text::text_range;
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
    events: VecDeque<Event>,
    is_finished: bool,
}

impl EventParser {
    /// A parser for the grammar's first start rule.
    pub fn new(table: &Table) -> EventParser {
        EventParser::with_options(table, &Options::default())
    }

    /// A parser with other settings.
    pub fn with_options(table: &Table, options: &Options) -> EventParser {
        EventParser {
            feed: Feed::new(table, options, None),
            events: VecDeque::new(),
            is_finished: false,
        }
    }

    /// A finished parser for a whole text, lexed by the grammar's patterns. Repairs may then start
    /// before their errors.
    pub fn from_text(table: &Table, text: &str, options: &Options) -> EventParser {
        let mut feed = Feed::from_text(table, text, options);
        let mut driver = feed.driver();
        while driver.machine().advance(usize::MAX) == Progress::Stuck {
            driver.recover();
        }
        let mut parser = EventParser { feed, events: VecDeque::new(), is_finished: false };
        parser.finish();
        parser
    }

    /// Takes the next token.
    #[inline]
    pub fn push(&mut self, token: Token<'_>) {
        if self.feed.push(token) {
            self.feed.parse(LOOKAHEAD);
            self.publish();
        }
    }

    /// Ends the text. Later tokens are ignored.
    pub fn finish(&mut self) {
        if std::mem::replace(&mut self.is_finished, true) {
            return;
        }
        self.feed.finish();
        self.publish();
        let (refusal, mut driver) = (self.feed.refusal.take(), self.feed.driver());
        driver.machine().input_mut().close();
        let diagnostics = driver.machine().diagnostics();
        diagnostics.extend(refusal.map(|refusal| *refusal));
        crate::report::arrange(diagnostics);
        if let Some(named) = self.feed.with_debris_named(self.diagnostics()) {
            *self.feed.driver().machine().diagnostics() = named;
        }
    }

    /// The next event. They stop early if recovery is off or a limit is hit.
    #[inline]
    pub fn next_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    /// See [`Parser::expected`](crate::Parser::expected).
    pub fn expected(&mut self) -> Vec<TokenKind> {
        self.feed.expected()
    }

    /// The text of an event's range.
    pub fn text(&self, range: TextRange) -> &str {
        self.feed.text.get(std::ops::Range::<usize>::from(range)).unwrap_or_default()
    }

    /// The errors so far. At the end, one that names pasted debris replaces those that it caused.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.feed.state.input().diagnostics()
    }

    #[inline]
    fn publish(&mut self) {
        let (events, mut driver) = (&mut self.events, self.feed.driver());
        let has_given_up = driver.machine().has_given_up();
        let mut end = driver.machine().published_end();
        driver.machine().publish(|before, token, after| {
            let range = TextRange::empty(std::mem::replace(&mut end, token.end).into());
            let reduce = |it: &Reduced| match it.as_layout() {
                Some(kind) => Event::Shift { kind, range, missing: false },
                None => Event::Reduce(it.production),
            };
            events.extend(before.iter().map(reduce));
            let (kind, range) = (token.reading().unwrap_or(token.kind), text_range(token.range()));
            let missing = token.is(Terminal::INSERTED);
            match token.is(Terminal::DELETED) {
                _ if kind == TokenKind::END => {}
                true if has_given_up => {}
                true => events.push_back(Event::Skip { kind, range }),
                false => events.push_back(Event::Shift { kind, range, missing }),
            }
            events.extend(after.iter().map(reduce));
        });
        driver.slide_window();
    }
}
