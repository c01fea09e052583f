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

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }
}

/// Makes final what the machine has parsed before the token at `to`, and gives `visit` its events.
#[inline]
pub(super) fn publish(machine: &mut Machine<'_, Table>, to: usize, mut visit: impl FnMut(Event)) {
    let (has_given_up, mut end) = (machine.has_given_up(), machine.published_end());
    machine.publish(to, |before, token, after| {
        before.iter().for_each(|entry| visit(logged(entry, end)));
        let (kind, range) = (token.reading().unwrap_or(token.kind), text_range(token.range()));
        match token.is(Terminal::DELETED) {
            _ if kind == TokenKind::END => {}
            true if has_given_up => {}
            true => visit(Event::Skip { kind, range }),
            false => visit(Event::Shift { kind, range, missing: token.is(Terminal::INSERTED) }),
        }
        after.iter().for_each(|entry| visit(logged(entry, end)));
        end = token.end;
    });
}

/// Layout tokens stand at the offset `end`.
#[inline(always)]
fn logged(entry: &Reduced, end: u32) -> Event {
    match entry.as_layout() {
        Some(kind) => Event::Shift { kind, range: TextRange::empty(end.into()), missing: false },
        None => Event::Reduce(entry.production),
    }
}
