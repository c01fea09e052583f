//! Parsing on after a fix, to see how far it gets.

use super::search::Search;
use super::{costs, reach};
use crate::language::{Language, Terminal};
use crate::machine::{Patch, Probe, Rereading};

/// The token before `horizon` at which the parse stops again with the patch applied.
pub(super) fn stops_at<L: Language>(
    probe: &mut Probe<'_, L>,
    patch: &Patch,
    horizon: usize,
) -> Option<usize> {
    // The search has not vouched for the readings between a recut and the error.
    let error = if patch.recut.is_some() { 0 } else { patch.moved(probe.position()) };
    let reread = rereader(patch.start, error);
    probe.trial(patch, horizon, reread).map(|at| at.saturating_add_signed(-patch.growth()))
}

/// The same for an expansion. A dear reading there would make it hide a slip that it has no part in.
pub(super) fn expansion_stops_at<L: Language>(
    probe: &mut Probe<'_, L>,
    patch: &Patch,
    horizon: usize,
) -> Option<usize> {
    let reread = |probe: &mut Probe<'_, L>| {
        let patch = other_readings(probe, patch.start, costs::LEAST_EDIT - 1)?;
        Some(Rereading { patch, is_last: false })
    };
    probe.trial(patch, horizon, reread).map(|at| at.saturating_add_signed(-patch.growth()))
}

/// Chooses other readings, from `lowest` on, for a parse that goes on with no edits. Past `error` a
/// dubious one would only hide the next slip.
pub(crate) fn rereader<L: Language>(
    lowest: usize,
    error: usize,
) -> impl FnMut(&mut Probe<'_, L>) -> Option<Rereading> {
    let mut rereadings = 0;
    move |probe| {
        let is_past = probe.position() > error;
        let most_cost = if is_past { costs::SURE_READING } else { probe.options().max_repair_cost };
        let patch = other_readings(probe, lowest, most_cost)?;
        rereadings += usize::from(is_past);
        Some(Rereading { patch, is_last: rereadings == costs::MOST_REREADINGS })
    }
}

/// The cheapest readings, from `lowest` on, that get past the current token.
pub(super) fn other_readings<L: Language>(
    probe: &mut Probe<'_, L>,
    lowest: usize,
    most_cost: u32,
) -> Option<Patch> {
    let starts = reach::search_starts(probe, lowest);
    let mut search = search_for_readings(probe, &starts, most_cost)?;
    let found = search.next(probe, most_cost, costs::REREADING_STEPS);
    probe.credit().spend(search.steps() + starts.len());
    found.map(|path| search.fix(path).patch)
}

/// A search that makes no edits. `None` if no start can be read in another way.
pub(super) fn search_for_readings<'a, L: Language>(
    probe: &mut Probe<'a, L>,
    starts: &[usize],
    most_cost: u32,
) -> Option<Search<Probe<'a, L>>> {
    let has_choice =
        |&at: &usize| probe.token(at).is(Terminal::AMBIGUOUS) || probe.token(at).way != 0;
    starts.iter().any(has_choice).then(|| Search::for_readings(probe, starts, most_cost))
}
