//! The push parser that gives out its steps.

use std::mem::take;

use text_size::TextRange;

use super::feed::{Feed, event_plan};
use super::lead::Lead;
use super::queue::{Queue, publish};
use crate::table::plan::Plan;
use crate::text::text_range;
use crate::{Diagnostic, Options, Precedence, ProductionId, Table, Token, TokenKind};

/// Tokens to wait for after an error. The caller's actions are held up meanwhile.
const LOOKAHEAD: usize = 6;

/// A token with its length in the place of its text.
type Pushed = (TokenKind, Option<Precedence>, u32);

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
    /// While there is one, the feed has only the text.
    lead: Option<Lead>,
    feed: Feed,
    queue: Queue,
    pushed: Vec<Pushed>,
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
        EventParser::with_plan(table, options, None)
    }

    /// One that gives only the reductions that a `plan` logs.
    pub(crate) fn with_plan(table: &Table, options: &Options, plan: Option<&'static Plan>) -> Self {
        let mut feed = Feed::new(table, options, None);
        feed.plan = plan;
        let lead = || Lead::new(table, event_plan(plan, table), feed.start);
        EventParser {
            lead: feed.refusal.is_none().then(lead).flatten(),
            feed,
            queue: Queue::default(),
            pushed: Vec::new(),
            findings: Vec::new(),
            is_finished: false,
        }
    }

    /// Takes the next token.
    pub fn push(&mut self, token: Token<'_>) {
        let mut queue = take(&mut self.queue);
        let is_taken = self.push_to_lead(token, |event, _| queue.push(event));
        self.queue = queue;
        if !is_taken {
            self.push_to_machine(token);
        }
    }

    /// Gives each event of a usual token to `visit`, with all the text. False if it has not taken it.
    #[inline(always)]
    pub(crate) fn push_to_lead(
        &mut self,
        token: Token<'_>,
        mut visit: impl FnMut(Event, &str),
    ) -> bool {
        let (Some(lead), Feed { table, options, text, plan, .. }) =
            (&mut self.lead, &mut self.feed)
        else {
            return false;
        };
        let (Token { kind, precedence, .. }, range) =
            (token, text.len()..text.len() + token.text.len());
        let is_usual =
            kind != TokenKind::END && !self.is_finished && range.end <= options.input_limit();
        let (data, plan) = (table.raw(), event_plan(*plan, table));
        let reductions = match data.tokens.get(usize::from(kind.0)).filter(|_| is_usual) {
            Some(info) if info.is_trivia => None,
            Some(_) if let Some(reductions) = lead.take((data, plan), kind) => Some(reductions),
            _ => return false,
        };
        self.pushed.push((kind, precedence, token.text.len() as u32));
        text.push_str(token.text);
        if let Some((before, after)) = reductions {
            for &production in before {
                visit(Event::Reduce(production), text);
            }
            visit(Event::Shift { kind, range: text_range(range), missing: false }, text);
            for &production in after {
                visit(Event::Reduce(production), text);
            }
        }
        true
    }

    /// For a token that [`EventParser::push_to_lead`] has not taken.
    pub(crate) fn push_to_machine(&mut self, token: Token<'_>) {
        if self.is_finished {
            return;
        }
        self.catch_up();
        self.pushed.push((token.kind, token.precedence, token.text.len() as u32));
        self.parse_token(token);
    }

    fn parse_token(&mut self, token: Token<'_>) {
        if self.feed.push(token) {
            self.feed.parse(LOOKAHEAD);
            self.publish();
        }
    }

    /// Ends the text. Later tokens are ignored.
    pub fn finish(&mut self) {
        if self.is_finished {
            return;
        }
        let Feed { table, plan, .. } = &self.feed;
        let moves = (table.raw(), event_plan(*plan, table));
        match self.lead.as_mut().and_then(|lead| lead.take(moves, TokenKind::END)) {
            Some((last, _)) => last.iter().for_each(|&it| self.queue.push(Event::Reduce(it))),
            None => {
                self.catch_up();
                self.finish_machine();
            }
        }
        self.is_finished = true;
    }

    fn finish_machine(&mut self) {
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
        self.catch_up();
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
        publish(driver.machine(), end, |event| self.queue.push(event));
        driver.slide_window();
    }

    /// Ends the lead. The machine takes its tokens, whose events have been given out already.
    #[inline]
    fn catch_up(&mut self) {
        if self.lead.take().is_none() {
            return;
        }
        let (text, pushed) = (take(&mut self.feed.text), take(&mut self.pushed));
        let unread = take(&mut self.queue);
        for token in tokens(&pushed, &text) {
            self.parse_token(token);
            self.queue.clear();
        }
        if self.is_finished {
            self.finish_machine();
        }
        (self.pushed, self.queue) = (pushed, unread);
    }

    /// Parses the tokens again with no events, so that a repair may start before its error.
    fn errors_in_hindsight(&self) -> Vec<Diagnostic> {
        let Feed { table, options, text, .. } = &self.feed;
        let mut feed = Feed::new(table, options, None);
        tokens(&self.pushed, text).for_each(|token| feed.push_and_parse(token));
        feed.finish();
        feed.driver().take_diagnostics()
    }
}

fn tokens<'a>(pushed: &'a [Pushed], mut rest: &'a str) -> impl Iterator<Item = Token<'a>> {
    pushed.iter().map(move |&(kind, precedence, len)| {
        let text;
        (text, rest) = rest.split_at(len as usize);
        Token { kind, text, precedence }
    })
}
