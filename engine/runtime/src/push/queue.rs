//! Events that are final and wait to be read.

use text_size::TextRange;

use super::Event;
use crate::language::Terminal;
use crate::machine::{Machine, Reduced};
use crate::text::text_range;
use crate::{ProductionId, Table, TokenKind};

/// No table has so many productions.
const SHIFT: ProductionId = ProductionId(u16::MAX);

/// Reductions are most of the events, and take two bytes each.
#[derive(Clone, Default)]
pub(super) struct Queue {
    /// Productions, and a [`SHIFT`] for each event in `tokens`.
    steps: Vec<ProductionId>,
    tokens: Vec<Event>,
    /// How many of each have been read.
    steps_read: usize,
    tokens_read: usize,
}

impl Queue {
    #[inline]
    pub(super) fn pop(&mut self) -> Option<Event> {
        let step = *self.steps.get(self.steps_read)?;
        self.steps_read += 1;
        if step != SHIFT {
            return Some(Event::Reduce(step));
        }
        self.tokens_read += 1;
        self.tokens.get(self.tokens_read - 1).copied()
    }

    /// Makes final what the machine has parsed before the token at `to`.
    pub(super) fn publish(&mut self, machine: &mut Machine<'_, Table>, to: usize) {
        self.drop_read();
        let (has_given_up, mut end) = (machine.has_given_up(), machine.published_end());
        machine.publish(to, |before, token, after| {
            self.add_log(before, end);
            let (kind, range) = (token.reading().unwrap_or(token.kind), text_range(token.range()));
            let missing = token.is(Terminal::INSERTED);
            match token.is(Terminal::DELETED) {
                _ if kind == TokenKind::END => {}
                true if has_given_up => {}
                true => self.add_token(Event::Skip { kind, range }),
                false => self.add_token(Event::Shift { kind, range, missing }),
            }
            self.add_log(after, end);
            end = token.end;
        });
    }

    /// Layout tokens stand at the offset `end`.
    #[inline(always)]
    fn add_log(&mut self, log: &[Reduced], end: u32) {
        let range = TextRange::empty(end.into());
        for entry in log {
            match entry.as_layout() {
                Some(kind) => self.add_token(Event::Shift { kind, range, missing: false }),
                None => self.steps.push(entry.production),
            }
        }
    }

    #[inline(always)]
    fn add_token(&mut self, event: Event) {
        self.steps.push(SHIFT);
        self.tokens.push(event);
    }

    /// It waits until half are read, so that a reader who lags behind costs linear time.
    #[inline]
    fn drop_read(&mut self) {
        if self.steps_read == self.steps.len() {
            self.steps.clear();
            self.tokens.clear();
            (self.steps_read, self.tokens_read) = (0, 0);
        } else if 2 * self.steps_read > self.steps.len() {
            self.drop_front();
        }
    }

    #[cold]
    fn drop_front(&mut self) {
        self.steps.drain(..std::mem::take(&mut self.steps_read));
        self.tokens.drain(..std::mem::take(&mut self.tokens_read));
    }
}
