//! What happens when there is no repair: skip to a token that an enclosing rule can use.

use super::{Fix, FixKind, completion, costs, limits};
use crate::TokenKind;
use crate::language::{Change, Language, Terminal};
use crate::machine::{Cursor, Patch, Probe};

/// The most tokens that are invented on the way to an enclosing rule.
const LONGEST_COMPLETION: usize = 12;
/// After dense errors, the parser only takes up a line from which so many tokens fit.
const SHIFTS_AFTER_DENSE: u8 = 32;

type Readings = Vec<(usize, TokenKind)>;

/// After dense errors, no search is made again until the parser has come a long way with no error.
pub(super) fn fix<L: Language>(probe: &mut Probe<'_, L>, is_dense: bool) -> Option<Fix> {
    let patch = skip(probe, is_dense)?;
    if is_dense {
        let resumes_at = probe.token(patch.end - 1).end;
        probe.budget().overdraw(resumes_at);
    }
    let is_lossy = patch.changes.iter().any(|it| it.1 == Change::Delete);
    Some(Fix { patch, kind: FixKind::Skipping { is_dense }, is_lossy, ..Fix::default() })
}

/// `None` if not even the end of the text can be reached.
fn skip<L: Language>(probe: &mut Probe<'_, L>, is_dense: bool) -> Option<Patch> {
    let (error, stuck) = (probe.position(), probe.cursor(probe.position()));
    let mut closers = completion::of(probe, stuck, LONGEST_COMPLETION);
    let insertable = closers.iter().take_while(|it| costs::in_completion(probe, it.0).is_some());
    closers.truncate(insertable.count());
    let mut cursors: Vec<Cursor> =
        [stuck].into_iter().chain(closers.iter().map(|it| it.1)).collect();
    let shifts = if is_dense { SHIFTS_AFTER_DENSE } else { limits::SHIFTS_TO_SUCCEED };
    let mut at = error;
    let (closed, readings) = loop {
        if !probe.reach(at) {
            break (0, Vec::new());
        }
        if probe.token(at).kind == TokenKind::END
            && !probe.token(at).is(Terminal::AFTER_ALTERNATIVE)
        {
            let frames = probe.stacks().down(probe.stacks()[stuck.config.top]).count();
            // No rule needs more tokens than this to finish, unless it is absurd.
            let longest = limits::LONGEST_LINE * (frames + limits::LONGEST_LINE);
            closers = probe.without_budget(|it| completion::of(it, stuck, longest));
            let last = closers.last().map_or(stuck, |it| it.1);
            break (
                closers.len(),
                probe.without_budget(|it| resume(it, Cursor { at, ..last }, shifts))?,
            );
        }
        let may_resume = !is_dense || (at > error && probe.starts_line(at));
        let found = probe.dropping_frames(|probe| {
            let mut cursors = cursors.iter().enumerate().take_while(|_| may_resume);
            cursors.find_map(|(closed, &cursor)| Some((closed, resume(probe, cursor, shifts)?)))
        });
        if let Some(found) = found {
            break found;
        }
        cursors.iter_mut().for_each(|cursor| *cursor = probe.skip(*cursor));
        at += 1;
    };
    let insertions = closers[..closed].iter().map(|&(kind, _)| (error, Change::Insert(kind)));
    let is_there =
        |&at: &usize| !probe.token(at).is(Terminal::DELETED | Terminal::AFTER_ALTERNATIVE);
    let deletions = (error..at).filter(is_there).map(|at| (at, Change::Delete));
    let changes: Vec<_> = insertions.chain(deletions).collect();
    if changes.is_empty() && readings.is_empty() {
        return None;
    }
    Some(Patch { start: error, end: at + readings.len(), changes, readings, ..Patch::default() })
}

/// The readings of the next few tokens, if they all fit.
fn resume<L: Language>(
    probe: &mut Probe<'_, L>,
    mut cursor: Cursor,
    count: u8,
) -> Option<Readings> {
    let mut readings = Vec::new();
    for shifts in 0..count {
        let at = cursor.at;
        if !probe.reach(at) || (shifts > 0 && probe.token(at).is(Terminal::UNTERMINATED)) {
            break;
        }
        let (next, reading) = probe.shift(Cursor { previous: None, ..cursor })?;
        // A token of the path's own, with no width, may stand before that of the window.
        readings.extend((cursor.off_cache.is_none() && next.at > at).then_some((at, reading)));
        cursor = next;
    }
    Some(readings)
}
