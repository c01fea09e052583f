//! What happens when no other stage finds anything: skip to a token that an enclosing rule can use.

use std::ops::ControlFlow::Continue;

use super::{Inquiry, Next};
use crate::TokenKind;
use crate::language::{Change, Language, Terminal};
use crate::machine::{Patch, Probe, Spot};
use crate::recovery::{Fix, Sort, completion, costs, prices};

type Readings = Vec<(usize, TokenKind)>;

pub(in crate::recovery) fn skip_ahead<L: Language>(
    probe: &mut Probe<'_, L>,
    inquiry: &mut Inquiry,
) -> Next {
    let is_needed = inquiry.ranking.candidates().is_empty() && probe.options().recover;
    match (is_needed && !inquiry.is_dense).then(|| skip(probe, false)).flatten() {
        Some(patch) => inquiry.settle_for(skipping(patch, false)),
        None => Continue(()),
    }
}

/// Skips to a line from which the text parses well. No search is made again until the parser has
/// come a long way with no error.
pub(super) fn skip_dense<L: Language>(probe: &mut Probe<'_, L>) -> Option<Fix> {
    let patch = skip(probe, true)?;
    let resumes_at = probe.token(patch.end - 1).end;
    probe.credit().overdraw(resumes_at);
    Some(skipping(patch, true))
}

fn skipping(patch: Patch, is_dense: bool) -> Fix {
    let is_lossy = patch.changes.iter().any(|it| it.1 == Change::Delete);
    Fix { patch, sort: Sort::Skipping { is_dense }, is_one_slip: true, is_lossy, ..Fix::default() }
}

/// `None` if not even the end of the text can be reached.
fn skip<L: Language>(probe: &mut Probe<'_, L>, is_dense: bool) -> Option<Patch> {
    let (error, stuck) = (probe.position(), probe.spot(probe.position()));
    let mut closers = completion::of(probe, stuck, costs::LONGEST_SKIP_COMPLETION);
    let insertable = closers.iter().take_while(|it| prices::in_completion(probe, it.0).is_some());
    closers.truncate(insertable.count());
    let mut spots: Vec<Spot> = [stuck].into_iter().chain(closers.iter().map(|it| it.1)).collect();
    let shifts = if is_dense { costs::SHIFTS_AFTER_DENSE } else { costs::SHIFTS_TO_SUCCEED };
    let mut at = error;
    let (closed, readings) = loop {
        if !probe.reach(at) {
            break (0, Vec::new());
        }
        if probe.token(at).kind == TokenKind::END && !probe.token(at).is(Terminal::BORROWED) {
            let frames = probe.stacks().down(probe.stacks()[stuck.config.top]).count();
            let longest = costs::longest_last_completion(frames);
            closers = probe.without_budget(|it| completion::of(it, stuck, longest));
            let last = closers.last().map_or(stuck, |it| it.1);
            break (
                closers.len(),
                probe.without_budget(|it| resume(it, Spot { at, ..last }, shifts))?,
            );
        }
        let may_resume = !is_dense || (at > error && probe.starts_line(at));
        let found = probe.tidily(|probe| {
            let mut spots = spots.iter().enumerate().take_while(|_| may_resume);
            spots.find_map(|(closed, &spot)| Some((closed, resume(probe, spot, shifts)?)))
        });
        if let Some(found) = found {
            break found;
        }
        spots.iter_mut().for_each(|spot| *spot = probe.skip(*spot));
        at += 1;
    };
    let insertions = closers[..closed].iter().map(|&(kind, _)| (error, Change::Insert(kind)));
    let is_there = |&at: &usize| !probe.token(at).is(Terminal::DELETED | Terminal::BORROWED);
    let deletions = (error..at).filter(is_there).map(|at| (at, Change::Delete));
    let changes: Vec<_> = insertions.chain(deletions).collect();
    if changes.is_empty() && readings.is_empty() {
        return None;
    }
    Some(Patch { start: error, end: at + readings.len(), changes, readings, ..Patch::default() })
}

/// The readings of the next few tokens, if they all fit.
fn resume<L: Language>(probe: &mut Probe<'_, L>, mut spot: Spot, count: u8) -> Option<Readings> {
    let mut readings = Vec::new();
    for shifts in 0..count {
        let at = spot.at;
        if !probe.reach(at) || (shifts > 0 && probe.token(at).is(Terminal::UNTERMINATED)) {
            break;
        }
        let reading;
        (spot, reading) = probe.shift(Spot { previous: None, ..spot })?;
        readings.push((at, reading));
    }
    Some(readings)
}
