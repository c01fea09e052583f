//! The real machine as the search's ground.

use super::merging::{StackKey, StackKeys};
use super::search::{Closing, Ground, Step};
use super::{completion, costs, prices};
use crate::TokenKind;
use crate::language::{Change, Language, Reading, Scope, Terminal};
use crate::machine::{Lines, Probe, Spot, Way};
use crate::table::lookup::Class;

/// What one search works out once.
pub(super) struct Memo {
    stacks: StackKeys,
    insertable: Vec<TokenKind>,
}

impl<L: Language> Ground for Probe<'_, L> {
    type Spot = Spot;
    type Future = (StackKey, Scope, Lines, u32);
    type Memo = Memo;

    fn error(&self) -> usize {
        self.position()
    }

    fn spot(&self, at: usize) -> Spot {
        Probe::spot(self, at)
    }

    fn index(spot: Spot) -> usize {
        spot.at
    }

    fn is_in_step(spot: Spot) -> bool {
        !spot.has_strayed
    }

    fn memo(&self, earliest: Spot, paths: usize) -> Memo {
        Memo { stacks: StackKeys::new(earliest.config.top, paths), insertable: Vec::new() }
    }

    fn future(&self, memo: &mut Memo, spot: Spot) -> (StackKey, Scope, Lines, u32) {
        let strayed = spot.astray.map_or(spot.has_strayed.into(), |offset| offset + 1);
        (memo.stacks.key(self.stacks(), spot.config.top), spot.config.notes, spot.lines, strayed)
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

    fn shift(&mut self, from: Spot) -> Option<Step<Spot>> {
        Probe::shift(self, from)
    }

    fn readings(&mut self, from: Spot, readings: &mut Vec<Reading>) {
        Probe::readings(self, from, readings);
    }

    fn shift_as(&mut self, from: Spot, kind: TokenKind) -> Option<Spot> {
        Probe::shift_as(self, from, kind)
    }

    fn ways(&mut self, from: Spot) -> Vec<(Way, Spot)> {
        Probe::ways(self, from)
    }

    fn changes(&mut self, memo: &mut Memo, at: usize) -> (Vec<(u32, Change)>, usize) {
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

    fn change(&mut self, from: Spot, change: Change) -> Option<Spot> {
        try_change(self, from, change)
    }

    fn completing_cost(&self, at: usize) -> Option<u32> {
        prices::completing(self, at)
    }

    fn completion(&mut self, from: Spot, longest: usize) -> Vec<Closing<Spot>> {
        let tokens = completion::of(self, from, longest).into_iter();
        let closing = |(kind, spot): (TokenKind, Spot)| Closing {
            kind,
            spot,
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
    from: Spot,
    change: Change,
) -> Option<Spot> {
    let is_at_top = from.at == 1 && probe.token(0).kind == TokenKind::END;
    let mut spot = match change {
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
        if probe.carries_break(spot) && probe.is_in_string(spot) {
            return None;
        }
        spot = probe.invent(spot, kind)?;
        // No repair may hide an error by starting a string round it.
        if probe.is_in_string(spot) && !probe.class_of(kind).closes() {
            return None;
        }
    }
    (!widens_wildcard(probe, from.at, change, spot)).then_some(spot)
}

/// No repair may hide an error by making longer a stretch whose contents are not parsed.
fn widens_wildcard<L: Language>(
    probe: &mut Probe<'_, L>,
    at: usize,
    change: Change,
    after: Spot,
) -> bool {
    let added = change.added().map(|kind| probe.class_of(kind));
    let drops_closer =
        !change.is_insertion() && probe.class(at).closes() && !added.is_some_and(Class::closes);
    (drops_closer || added.is_some_and(Class::opens))
        && probe.language().wildcard().is_some_and(|any| probe.invent(after, any).is_some())
}
