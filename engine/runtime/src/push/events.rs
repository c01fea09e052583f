//! The push parser that gives out its steps.

use std::collections::VecDeque;

use text_size::TextRange;

use super::Token;
use super::feed::Feed;
use crate::machine::{Progress, Terminal};
use crate::parse::admit;
use crate::text::text_range;
use crate::{Diagnostic, Options, ProductionId, Table, TokenKind};

/// Tokens to wait for after an error. The caller's actions are held up meanwhile.
const LOOKAHEAD: usize = 6;

/// A step of the parse that is final.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A token goes on the stack.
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
/// In valid text, events come as soon as their token is pushed. They cannot be taken back, so a
/// repair starts no earlier than the error. After one, they pause for a few tokens.
#[derive(Clone)]
pub struct EventParser {
    feed: Feed,
    events: VecDeque<Event>,
}

impl EventParser {
    /// A parser for the grammar's first start rule.
    pub fn new(table: &Table) -> EventParser {
        EventParser::with_options(table, &Options::default())
    }

    /// A parser with other settings.
    pub fn with_options(table: &Table, options: &Options) -> EventParser {
        EventParser { feed: Feed::new(table, options, None), events: VecDeque::new() }
    }

    /// A finished parser for a whole text, lexed by the grammar's patterns. Repairs may then start
    /// before their errors.
    pub fn from_text(table: &Table, text: &str, options: &Options) -> EventParser {
        let mut parser = EventParser::with_options(table, options);
        let feed = &mut parser.feed;
        feed.refusal = admit(table, text.len(), options).err();
        if feed.refusal.is_none() {
            (feed.text, feed.state.run.input.is_drained) = (text.to_owned(), false);
            let mut engine = feed.engine();
            while engine.advance(usize::MAX) == Progress::Stuck {
                engine.recover();
            }
        }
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
        self.feed.finish();
        self.publish();
        let diagnostics = &mut self.feed.state.run.input.diagnostics;
        diagnostics.extend(self.feed.refusal.take().map(|refusal| *refusal));
        crate::report::arrange(diagnostics);
        self.feed.state.run.input.last = None;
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

    /// The errors so far.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.feed.state.run.input.diagnostics
    }

    #[inline]
    fn publish(&mut self) {
        let run = &mut self.feed.state.run;
        let (from, to) = ((run.floor - run.base) as usize, run.history.len() - 1);
        for at in from..to {
            let (token, number) = (run.input.tokens[at], run.base + at as u32);
            let (kind, range) = (token.kind, text_range(token.start as usize..token.end as usize));
            let log =
                &run.log[run.history[at].logged as usize..run.history[at + 1].logged as usize];
            let (before, after) =
                log.split_at(log.iter().take_while(|it| it.end == number).count());
            self.events.extend(before.iter().map(|it| Event::Reduce(it.production)));
            if token.is(Terminal::DELETED) && kind != TokenKind::END && !run.has_given_up {
                self.events.push_back(Event::Skip { kind, range });
            } else if !token.is(Terminal::DELETED) && kind != TokenKind::END {
                self.events.push_back(Event::Shift {
                    kind,
                    range,
                    missing: token.is(Terminal::INSERTED),
                });
            }
            self.events.extend(after.iter().map(|it| Event::Reduce(it.production)));
        }
        run.floor = run.base + to as u32;
        self.feed.engine().slide_window();
    }
}
