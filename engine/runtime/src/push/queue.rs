//! Events that are final and wait to be read.

use std::collections::VecDeque;

use text_size::TextRange;

use super::Event;
use crate::language::Terminal;
use crate::machine::{Machine, Reduced};
use crate::text::text_range;
use crate::{Table, TokenKind};

#[derive(Clone, Default)]
pub(super) struct Queue(VecDeque<Event>);

impl Queue {
    #[inline]
    pub(super) fn pop(&mut self) -> Option<Event> {
        self.0.pop_front()
    }

    #[inline]
    pub(super) fn push(&mut self, event: Event) {
        self.0.push_back(event);
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    /// Makes final what the machine has parsed before the token at `to`.
    pub(super) fn publish(&mut self, machine: &mut Machine<'_, Table>, to: usize) {
        let (has_given_up, mut end) = (machine.has_given_up(), machine.published_end());
        machine.publish(to, |before, token, after| {
            self.add_log(before, end);
            let (kind, range) = (token.reading().unwrap_or(token.kind), text_range(token.range()));
            let missing = token.is(Terminal::INSERTED);
            match token.is(Terminal::DELETED) {
                _ if kind == TokenKind::END => {}
                true if has_given_up => {}
                true => self.0.push_back(Event::Skip { kind, range }),
                false => self.0.push_back(Event::Shift { kind, range, missing }),
            }
            self.add_log(after, end);
            end = token.end;
        });
    }

    /// Layout tokens stand at the offset `end`.
    #[inline(always)]
    fn add_log(&mut self, log: &[Reduced], end: u32) {
        let range = TextRange::empty(end.into());
        self.0.extend(log.iter().map(|entry| match entry.as_layout() {
            Some(kind) => Event::Shift { kind, range, missing: false },
            None => Event::Reduce(entry.production),
        }));
    }
}
