//! The real machine as the search's ground.

use super::merging::{StackKey, StackKeys};
use super::search::{Closing, Ground, Shifted};
use super::{completion, costs, prices};
use crate::TokenKind;
use crate::language::{Change, Language, Reading, Scope, Terminal};
use crate::machine::{Branch, Cursor, LexerId, Lines, Probe};
use crate::table::lookup::Class;

/// What one search works out once.
pub(super) struct SearchMemo {
    stacks: StackKeys,
    insertable: Vec<TokenKind>,
}

impl<L: Language> Ground for Probe<'_, L> {
    type Cursor = Cursor;
    type Future = (StackKey, Scope, Lines, LexerId, u32);
    type Memo = SearchMemo;

    fn error(&self) -> usize {
        self.position()
    }

    fn cursor(&self, at: usize) -> Cursor {
        Probe::cursor(self, at)
    }

    fn index(cursor: Cursor) -> usize {
        cursor.at
    }

    fn is_on_cache(cursor: Cursor) -> bool {
        cursor.off_cache.is_none()
    }

    fn memo(&self, earliest: Cursor, paths: usize) -> SearchMemo {
        SearchMemo { stacks: StackKeys::new(earliest.config.top, paths), insertable: Vec::new() }
    }

    fn future(&self, memo: &mut SearchMemo, cursor: Cursor) -> Self::Future {
        let Cursor { config, lines, lexer, off_cache, .. } = cursor;
        let offset = off_cache.unwrap_or(u32::MAX);
        (memo.stacks.key(self.stacks(), config.top), config.notes, lines, lexer, offset)
    }

    fn reach(&mut self, at: usize) -> bool {
        Probe::reach(self, at)
    }

    fn token(&self, at: usize) -> Terminal {
        Probe::token(self, at)
    }

    fn class(&self, at: usize) -> Class {
        Probe::class(self, at)
    }

    fn starts_line(&self, at: usize) -> bool {
        Probe::starts_line(self, at)
    }

    fn shift(&mut self, from: Cursor) -> Option<Shifted<Cursor>> {
        Probe::shift(self, from)
    }

    fn readings(&mut self, from: Cursor, readings: &mut Vec<Reading>) {
        Probe::readings(self, from, readings);
    }

    fn shift_as(&mut self, from: Cursor, kind: TokenKind) -> Option<Cursor> {
        Probe::shift_as(self, from, kind)
    }

    fn branches(&mut self, from: Cursor) -> Vec<(Branch, Cursor)> {
        Probe::branches(self, from)
    }

    fn changes(&mut self, memo: &mut SearchMemo, at: usize) -> (Vec<(u32, Change)>, usize) {
        if memo.insertable.is_empty() {
            let kinds = (0..self.table().raw().tokens.len()).map(|kind| TokenKind(kind as u16));
            memo.insertable.extend(kinds.filter(|&kind| prices::insertion(self, kind).is_some()));
        }
        let work = memo.insertable.len() / costs::PRICED_PER_STEP;
        (prices::changes_at(self, at, &memo.insertable), work)
    }

    fn is_far_fetched(&self, change: Change, cost: u32) -> bool {
        prices::is_far_fetched(self, change, cost)
    }

    fn change(&mut self, from: Cursor, change: Change) -> Option<Cursor> {
        try_change(self, from, change)
    }

    fn completing_cost(&self, at: usize) -> Option<u32> {
        prices::completing(self, at)
    }

    fn completion(&mut self, from: Cursor, longest: usize) -> Vec<Closing<Cursor>> {
        let tokens = completion::of(self, from, longest).into_iter();
        let closing = |(kind, cursor): (TokenKind, Cursor)| Closing {
            kind,
            cursor,
            cost: prices::in_completion(self, kind),
            closes_block: self.class_of(kind) == Class::BlockCloser,
            is_insertable: prices::insertion(self, kind).is_some(),
        };
        tokens.map(closing).collect()
    }
}

/// The parser after one change.
pub(super) fn try_change<L: Language>(
    probe: &mut Probe<'_, L>,
    from: Cursor,
    change: Change,
) -> Option<Cursor> {
    let is_at_top = from.at == 1 && probe.token(0).kind == TokenKind::END;
    let mut cursor = match change {
        Change::Insert(_) if is_at_top => probe.start_line(from, None)?,
        Change::Insert(_) | Change::Reindent(_) | Change::Join if probe.has_started_line(from) => {
            return None;
        }
        Change::Insert(_) => from,
        // After a joined line break, no line starts.
        Change::Prepend(_) => {
            probe.start_line(from, None).filter(|&it| probe.has_started_line(it))?
        }
        Change::Reindent(_) if !probe.counts_breaks(from) => return None,
        Change::Join => probe.join_line(from)?,
        Change::Reindent(margin) => probe.start_line(from, Some(margin))?,
        _ => probe.skip(from),
    };
    if let Some(kind) = change.added() {
        // It would be written after a line break, which the string's text has not taken.
        if probe.carries_break(cursor) && probe.is_in_string(cursor) {
            return None;
        }
        cursor = probe.invent(cursor, kind)?;
        // No repair may hide an error by starting a string round it.
        if probe.is_in_string(cursor) && !probe.class_of(kind).closes() {
            return None;
        }
    }
    (!widens_wildcard(probe, from.at, change, cursor)).then_some(cursor)
}

/// No repair may hide an error by making longer a stretch whose contents are not parsed.
fn widens_wildcard<L: Language>(
    probe: &mut Probe<'_, L>,
    at: usize,
    change: Change,
    after: Cursor,
) -> bool {
    let added = change.added().map(|kind| probe.class_of(kind));
    let drops_closer =
        !change.is_insertion() && probe.class(at).closes() && !added.is_some_and(Class::closes);
    (drops_closer || added.is_some_and(Class::opens))
        && probe.language().wildcard().is_some_and(|any| probe.invent(after, any).is_some())
}
