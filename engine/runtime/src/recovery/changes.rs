//! Moving a cursor over one change, unless that would only hide the error.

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
