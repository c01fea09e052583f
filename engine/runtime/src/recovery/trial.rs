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
    // The search has not vouched for the readings between a splice and the error.
    let error =
        if patch.splice.is_some() { 0 } else { probe.number(patch.moved(probe.position())) };
    let reread = rereader(probe.number(patch.start), error);
    probe.trial(patch, horizon, reread).map(|at| at.saturating_add_signed(-patch.growth()))
}

/// The same for an expansion. A dear reading there would make it hide a slip that it has no part in.
pub(super) fn expansion_stops_at<L: Language>(
    probe: &mut Probe<'_, L>,
    patch: &Patch,
    horizon: usize,
) -> Option<usize> {
    let reread = |probe: &mut Probe<'_, L>| {
        let patch = other_readings(probe, 0, costs::LEAST_EDIT - 1)?;
        Some(Rereading { patch, is_last: false })
    };
    probe.trial(patch, horizon, reread).map(|at| at.saturating_add_signed(-patch.growth()))
}

/// Chooses other readings, from `lowest` on, for a parse that goes on with no edits. Past `error` a
/// dubious one would only hide the next slip. Both are token numbers.
pub(crate) fn rereader<L: Language>(
    lowest: u32,
    error: u32,
) -> impl FnMut(&mut Probe<'_, L>) -> Option<Rereading> {
    let mut rereadings = 0;
    move |probe| {
        let is_past = probe.number(probe.position()) > error;
        let most_cost = if is_past { costs::SURE_READING } else { probe.options().max_repair_cost };
        let patch = other_readings(probe, probe.index_of(lowest), most_cost)?;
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
    search.next(probe, most_cost, costs::REREADING_STEPS).map(|path| search.fix(path).patch)
}

/// A search that makes no edits. `None` if no start can be read in another way.
pub(super) fn search_for_readings<L: Language>(
    probe: &mut Probe<'_, L>,
    starts: &[usize],
    most_cost: u32,
) -> Option<Search> {
    let has_choice =
        |&at: &usize| probe.token(at).is(Terminal::AMBIGUOUS) || probe.token(at).branch != 0;
    starts.iter().any(has_choice).then(|| Search::for_readings(probe, starts, most_cost))
}
