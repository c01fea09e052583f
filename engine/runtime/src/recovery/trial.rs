//! Parsing on after a fix, to see how far it gets.

use std::ops::Range;

use super::ranking::tokens::mix;
use super::search::Search;
use super::{costs, limits, reach};
use crate::TokenKind;
use crate::language::{Language, Terminal};
use crate::machine::{Cursor, Patch, Probe, Rereading};

/// A trial that has stopped this often to choose other readings has gone far enough.
const MOST_REREADINGS: usize = 12;

/// Where the parse stops again.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Relapse {
    pub(super) at: usize,
    /// Beside the error, on its line, on the next, a few lines on, further, at the end of the text, or
    /// at a string with no end.
    pub(super) distance: usize,
    /// A hash of the stack there.
    stack: u64,
}

/// Where the parse stops before `horizon` with the patch applied.
pub(super) fn stop<L: Language>(
    probe: &mut Probe<'_, L>,
    patch: &Patch,
    horizon: usize,
) -> Option<Relapse> {
    let stack = &mut 0;
    let at = run(probe, patch, patch.start..horizon, &mut |probe| {
        *stack = stack_hash(probe, probe.cursor(probe.position()))
    })?;
    let (error, at) = (probe.position(), at.min(probe.input().tokens().len() - 1));
    let lines = (error + 1..=at).filter(|&it| probe.starts_line(it)).take(5).count();
    let distance = match probe.token(at) {
        token if token.is(Terminal::UNTERMINATED) => 6,
        token if token.kind == TokenKind::END => 5,
        _ if lines == 0 => usize::from(at > error + limits::BESIDE),
        _ => 2 + usize::from(lines > 1) + usize::from(lines > 4),
    };
    Some(Relapse { at, distance, stack: *stack })
}

/// Looks into the error at which that trial stops, in a window with the tokens of `stretch`.
pub(super) fn at_stop<L: Language, T>(
    probe: &mut Probe<'_, L>,
    patch: &Patch,
    stretch: Range<usize>,
    mut work: impl FnMut(&mut Probe<'_, L>) -> T,
) -> Option<T> {
    let mut result = None;
    run(probe, patch, stretch.start.min(patch.start)..stretch.end, &mut |probe| {
        probe.begin_preview();
        result = Some(work(probe));
    });
    result
}

fn run<L: Language>(
    probe: &mut Probe<'_, L>,
    patch: &Patch,
    stretch: Range<usize>,
    at_stop: &mut dyn FnMut(&mut Probe<'_, L>),
) -> Option<usize> {
    // The search has not vouched for the readings between a splice and the error.
    let error =
        if patch.splice.is_some() { 0 } else { probe.number(patch.moved(probe.position())) };
    let reread = rereader(probe.number(patch.start), error);
    probe.trial(patch, stretch, reread, at_stop)
}

/// Tells most stacks apart that would take different texts soon.
pub(super) fn stack_hash<L: Language>(probe: &Probe<'_, L>, cursor: Cursor) -> u64 {
    let frames = probe.stacks().down(probe.stacks()[cursor.config.top]).take(limits::LONGEST_LINE);
    // Unmixed, a nesting's number could cancel a state's, and a reparse numbers nestings otherwise.
    frames.fold(mix(0, cursor.lines.bits().into()), |sum, frame| mix(sum, frame.state.0.into()))
}

/// Where an expansion stops. A dear reading there would make it hide a slip that it has no part in.
pub(super) fn expansion_stops_at<L: Language>(
    probe: &mut Probe<'_, L>,
    patch: &Patch,
    horizon: usize,
) -> Option<usize> {
    let reread = |probe: &mut Probe<'_, L>| {
        let patch = other_readings(probe, 0, costs::LEAST_EDIT - 1)?;
        Some(Rereading { patch, is_last: false })
    };
    probe.trial(patch, patch.start..horizon, reread, &mut |_| {})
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
        Some(Rereading { patch, is_last: rereadings == MOST_REREADINGS })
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
    search.next(probe, most_cost, limits::REREADING_STEPS).map(|path| search.fix(path).patch)
}

/// A search that makes no edits. `None` if no start can be read in another way.
pub(super) fn search_for_readings<L: Language>(
    probe: &mut Probe<'_, L>,
    starts: &[usize],
    most_cost: u32,
) -> Option<Search> {
    let has_choice =
        |&at: &usize| probe.token(at).is(Terminal::AMBIGUOUS) || probe.token(at).branch != 0;
    starts.iter().any(has_choice).then(|| Search::new(probe, starts, Some(most_cost)))
}
