//! The push parser that gives out its steps.

use text_size::TextRange;

use super::feed::Feed;
use super::queue::Queue;
use crate::{Diagnostic, Options, Precedence, ProductionId, Table, Token, TokenKind};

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
/// soft keyword has to wait for later ones. They cannot be taken back, so after an error they pause
/// for a few tokens, and go on with a repair that starts no earlier. The errors are not bound by
/// that: once the text has ended, they are those of [`Parser`](crate::Parser).
#[derive(Clone)]
pub struct EventParser {
    feed: Feed,
    queue: Queue,
    /// Each token so far, with its length.
    pushed: Vec<(TokenKind, Option<Precedence>, u32)>,
    findings: Vec<Diagnostic>,
    is_finished: bool,
}

impl EventParser {
    /// A parser for the grammar's first start rule.
    pub fn new(table: &Table) -> EventParser {
        EventParser::with_options(table, &Options::default())
    }

    /// A parser with other settings.
    pub fn with_options(table: &Table, options: &Options) -> EventParser {
        let feed = Feed::new(table, options, None);
        EventParser {
            feed,
            queue: Queue::default(),
            pushed: Vec::new(),
            findings: Vec::new(),
            is_finished: false,
        }
    }

    /// Takes the next token.
    pub fn push(&mut self, token: Token<'_>) {
        if self.is_finished {
            return;
        }
        self.pushed.push((token.kind, token.precedence, token.text.len() as u32));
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
        let mut errors = match self.feed.refusal.take() {
            Some(refusal) => [self.diagnostics(), &[*refusal]].concat(),
            None if self.diagnostics().is_empty() => self.feed.driver().take_diagnostics(),
            None => self.errors_in_hindsight(),
        };
        crate::report::arrange(&mut errors);
        let checked = self.feed.concluded(&errors).unwrap_or_else(|| errors.into());
        self.feed.state.input_mut().close();
        *self.feed.state.input_mut().diagnostics_mut() = checked.diagnostics;
        self.findings = checked.findings;
    }

    /// The next event. They stop early if recovery is off or a limit is hit.
    #[inline]
    pub fn next_event(&mut self) -> Option<Event> {
        self.queue.pop()
    }

    /// See [`Parser::expected`](crate::Parser::expected).
    pub fn expected(&mut self) -> Vec<TokenKind> {
        self.feed.expected()
    }

    /// The text of an event's range.
    pub fn text(&self, range: TextRange) -> &str {
        self.feed.text.get(std::ops::Range::<usize>::from(range)).unwrap_or_default()
    }

    /// The errors so far. The end of the text may replace them with better ones.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.feed.state.input().diagnostics()
    }

    /// See [`Parse::findings`](crate::Parse::findings). They are here once the text has ended.
    pub fn findings(&self) -> &[Diagnostic] {
        &self.findings
    }

    /// All that has been pushed.
    #[inline]
    pub(crate) fn whole_text(&self) -> &str {
        &self.feed.text
    }

    fn publish(&mut self) {
        let mut driver = self.feed.driver();
        let end = driver.machine().position();
        self.queue.publish(driver.machine(), end);
        driver.slide_window();
    }

    /// Parses the tokens again with no events, so that a repair may start before its error.
    fn errors_in_hindsight(&self) -> Vec<Diagnostic> {
        let Feed { table, options, text, .. } = &self.feed;
        let (mut feed, mut rest) = (Feed::new(table, options, None), text.as_str());
        for &(kind, precedence, len) in &self.pushed {
            let text;
            (text, rest) = rest.split_at(len as usize);
            feed.push_and_parse(Token { kind, text, precedence });
        }
        feed.finish();
        feed.driver().take_diagnostics()
    }
}
