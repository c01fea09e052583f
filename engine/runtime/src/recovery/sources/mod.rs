//! The three sources of repairs: the search `nearby`, the places that layout suggests (`brackets`,
//! `line_end`, `lost_line`, `shifts`, `unfinished`), and rewrite `rules`. They propose, and the ranking decides.

mod brackets;
mod line_end;
mod lost_line;
mod nearby;
mod rules;
mod shifts;
mod unfinished;

pub use rules::SPELLINGS;

use super::ranking::{Effort, Ranking};
use super::{Fix, Observer, expansions};
use crate::language::{Language, Terminal};
use crate::machine::Probe;
use nearby::Nearby;

pub(super) enum Advice {
    /// The text only has to be read otherwise.
    Valid(Fix),
    Ranked(Ranking),
}

/// Ranks the repairs of the current error, with no more effort than it takes. If the error is one at
/// which a trial has stopped, `outer` is the ranking that makes the trial.
pub(super) fn consult<L: Language>(
    probe: &mut Probe<'_, L>,
    outer: Option<&Ranking>,
    observe: Observer<'_, L>,
) -> Advice {
    let (error, open_string) = (probe.position(), rules::open_string_ahead(probe));
    // With a quote that lacks its partner, the tokens say little.
    if open_string.is_none()
        && let Some(advice) = without_search(probe, outer.is_none(), observe)
    {
        return advice;
    }
    let mut ranking = Ranking::new(probe, outer);
    if open_string.is_some() {
        rules::pair_quotes(probe, &mut ranking, open_string);
    }
    // No edit of tokens gets past a string with no end, unless code in strings may have miscut it.
    let may_edit = !probe.token(error).is(Terminal::UNTERMINATED)
        || probe.lexes_for_paths() && ranking.candidates().iter().all(|it| it.stop.is_some());
    let mut nearby = may_edit.then(|| Nearby::new(probe, outer.is_some()));
    while !probe.needs_earlier_text() {
        if let Some(nearby) = &mut nearby {
            if let Some(reading) = nearby.search(probe, &mut ranking) {
                return Advice::Valid(reading);
            } else if probe.needs_earlier_text() {
                break;
            }
            match ranking.effort() {
                Effort::Near => {
                    rules::rewrite_nearby(probe, &mut ranking);
                    shifts::propose(probe, &mut ranking);
                    if probe.language().is_contextual() && outer.is_none() && !probe.is_island() {
                        unfinished::propose(probe, &mut ranking);
                    }
                }
                Effort::Wide if !probe.is_island() => lost_line::propose(probe, &mut ranking),
                _ => {}
            }
            if open_string.is_none() && ranking.effort() != Effort::Usual {
                rules::pair_quotes(probe, &mut ranking, None);
            }
            nearby.has_moved_brackets =
                nearby.has_moved_brackets || brackets::propose(probe, &mut ranking);
        }
        if let Some(reading) =
            ranking.take_reading(error).filter(|_| ranking.effort() == Effort::Near)
        {
            return Advice::Valid(reading);
        }
        ranking.weigh(probe);
        observe(probe, &ranking);
        if nearby.is_none() || !ranking.widen(probe) {
            break;
        }
    }
    Advice::Ranked(ranking)
}

/// Another reading, an expansion or, if it `may_repair`, a repair that the error's line dictates.
fn without_search<L: Language>(
    probe: &mut Probe<'_, L>,
    may_repair: bool,
    observe: Observer<'_, L>,
) -> Option<Advice> {
    if let Some(fix) = nearby::reread_statement(probe) {
        return Some(Advice::Valid(fix));
    }
    let quick = (may_repair && !probe.needs_earlier_text())
        .then(|| rules::at_first_sight(probe).or_else(|| line_end::finish(probe)))
        .flatten();
    // What one line accounts for is no far macro's doing, and a look for those is a long reparse.
    if let Some(fix) = expansions::fix(probe, quick.is_none()) {
        return Some(Advice::Valid(fix));
    }
    let mut ranking = quick.filter(|_| !probe.needs_earlier_text())?;
    ranking.weigh(probe);
    observe(probe, &ranking);
    Some(Advice::Ranked(ranking))
}
