//! A path of the search, and the rules that say which are not worth going on with.

use crate::TokenKind;
use crate::language::{Change, Language, Terminal};
use crate::machine::{Branch, Cursor, Probe};
use crate::recovery::{costs, limits};
use crate::table::lookup::Class;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::recovery) struct PathId(pub(super) u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    Start,
    Shift(TokenKind),
    Branch(Branch),
    Change(Change),
}

/// A sequence of moves, as its last one and the path before that.
#[derive(Clone, Copy)]
pub(super) struct Path {
    pub(super) before: PathId,
    pub(super) last: Move,
    pub(super) cursor: Cursor,
    pub(super) cost: u32,
    /// Since the last move that was not the first choice.
    pub(super) shifts: u8,
    /// The token that the path has to get past.
    pub(super) obstacle: u32,
    pub(super) first_edit: Option<u32>,
    /// The cost up to and with that edit, the keyword or punctuation that it adds, and whether
    /// that starts a line.
    pub(super) first_kind: (u32, Option<TokenKind>, bool),
    /// What the first edit has put in place of its token.
    pub(super) substitute: Option<TokenKind>,
    /// It rests on a reading that no repair may rest on.
    pub(super) is_dubious: bool,
    /// Its edit is too unlikely to be one of several.
    pub(super) is_far_fetched: bool,
    /// The reading that the next token was shifted as.
    pub(super) taken: Option<TokenKind>,
}

pub(super) fn is_past(path: &Path) -> bool {
    path.cursor.at > path.obstacle as usize
}

/// An unterminated token is an error of its own, so getting as far as that is enough.
pub(super) fn has_succeeded(path: &Path, next: Terminal) -> bool {
    is_past(path) && (path.shifts >= limits::SHIFTS_TO_SUCCEED || next.is(Terminal::UNTERMINATED))
}

/// So is getting past the error and to another line, where the next slip may stand.
pub(super) fn meets_next_slip<L: Language>(probe: &Probe<'_, L>, path: &Path) -> bool {
    let is_mark = path.first_kind.1.is_some_and(|it| costs::is_punctuation(probe, it));
    is_past(path)
        && path.first_edit.is_some()
        && (is_mark || !path.is_far_fetched)
        && path.cursor.off_cache.is_none()
        && !probe.is_island()
        && has_left_line(probe, path)
}

fn has_left_line<L: Language>(probe: &Probe<'_, L>, path: &Path) -> bool {
    // A path with tokens of its own may have shifted more than the window has.
    let at = path.cursor.at;
    (at.saturating_sub(path.shifts.into()).max(1)..=at).any(|at| probe.starts_line(at))
}

/// A token with one usual reading is only read otherwise where that one fails.
pub(super) fn may_reread(path: &Path, token: Terminal) -> bool {
    (token.is(Terminal::AMBIGUOUS) || path.taken.is_none())
        && !token.is(Terminal::DELETED | Terminal::UNTERMINATED)
}

/// A dear reading after an edit could lose to another edit once the text is repaired.
pub(super) fn may_take_reading(path: &Path, cost: u32) -> bool {
    cost <= costs::SURE_READING || path.first_edit.is_none()
}

pub(super) fn may_edit<L: Language>(probe: &Probe<'_, L>, path: &Path) -> bool {
    let is_apart =
        path.first_edit.is_some() && matches!(path.last, Move::Shift(_) | Move::Branch(_));
    // A line that has been moved keeps its first token, or two edits would meet.
    let has_moved_line = matches!(path.last, Move::Change(change) if change.moves_line());
    path.cursor.off_cache.is_none()
        && !has_moved_line
        && !path.is_far_fetched
        && !(path.is_dubious
            || is_apart && (is_second_slip(probe, path) || is_out_of_turn(probe, path)))
}

/// Two edits with tokens between them are two slips if both come before the error, or if the
/// second is on a later line and the parser can do without it.
fn is_second_slip<L: Language>(probe: &Probe<'_, L>, path: &Path) -> bool {
    !repeats_mistake(probe, path)
        && (path.cursor.at < probe.position()
            || (path.taken.is_some() && has_left_line(probe, path)))
}

/// One separator for another is a mistake that repeats.
fn repeats_mistake<L: Language>(probe: &Probe<'_, L>, path: &Path) -> bool {
    let places = path.first_edit.map(|first| [first as usize, path.cursor.at]);
    places.is_some_and(|places| places.iter().all(|&at| probe.class(at) == Class::Separator))
}

/// Edits at one offset apply in the order of their errors, and this error starts first.
fn is_out_of_turn<L: Language>(probe: &Probe<'_, L>, path: &Path) -> bool {
    probe.token(path.cursor.at - 1).is(Terminal::REPAIRED)
}

/// The replacement to make again, if the path is stuck at the like of a mark that it has replaced.
pub(super) fn repeated_replacement<L: Language>(
    probe: &Probe<'_, L>,
    path: &Path,
) -> Option<Change> {
    let (first, token) = (probe.token(path.first_edit? as usize), probe.token(path.cursor.at));
    let is_alike = first.kind == token.kind && token.is_editable() && path.taken.is_none();
    let is_punctuation =
        matches!(probe.class(path.cursor.at), Class::Terminator | Class::Separator);
    path.substitute.filter(|_| is_alike && is_punctuation && path.shifts > 0).map(Change::Replace)
}

/// A run of junk gets its discount only within a line.
pub(super) fn may_delete_more<L: Language>(probe: &Probe<'_, L>, path: &Path) -> bool {
    let at = path.cursor.at;
    path.last == Move::Change(Change::Delete)
        && probe.token(at).is_editable()
        && !probe.starts_line(at)
}

/// After an insertion, a completion would only spell the same tokens at another price.
pub(super) fn may_complete(path: &Path) -> bool {
    !matches!(path.last, Move::Change(change) if change.is_insertion())
}
