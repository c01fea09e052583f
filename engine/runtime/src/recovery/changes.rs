//! Moving a cursor over changes, unless they would only hide the error.

use crate::TokenKind;
use crate::language::{Change, Language};
use crate::machine::{Cursor, Probe};
use crate::table::lookup::Class;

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
        Change::Prepend(_) if probe.table().lookup().lexes_breaks => probe.move_to_token(from)?,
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

/// The parser before the token at `end`, if all those on the way fit as they are.
pub(super) fn runs_to<L: Language>(
    probe: &mut Probe<'_, L>,
    mut cursor: Cursor,
    end: usize,
) -> Option<Cursor> {
    while cursor.at < end && probe.reach(cursor.at) {
        cursor = probe.shift(cursor)?.0;
    }
    Some(cursor)
}

/// Whether a change and the token after it fit.
pub(super) fn can_go_on<L: Language>(probe: &mut Probe<'_, L>, at: usize, change: Change) -> bool {
    let changed =
        try_change(probe, probe.cursor(at), change).map(|it| Cursor { previous: None, ..it });
    changed.and_then(|it| runs_to(probe, it, it.at + 1)).is_some()
}

/// The parser after some changes, and so many `shifts` from the error or the last change on.
pub(super) fn gets_past_error<L: Language>(
    probe: &mut Probe<'_, L>,
    changes: &[(usize, Change)],
    shifts: u8,
) -> Option<Cursor> {
    let mut cursor = probe.cursor(changes[0].0.min(probe.position()));
    for &(at, change) in changes {
        cursor = runs_to(probe, cursor, at).and_then(|it| try_change(probe, it, change))?;
    }
    runs_to(probe, cursor, cursor.at.max(probe.position()) + usize::from(shifts))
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
