//! Proposing and ranking ways past a token that cannot be shifted. Nothing here changes the parse.
//!
//! Each of the `stages` enters fixes in one `ranking`, which judges them by a `trial` parse and by
//! `layout`. The numbers are in `costs`.

#[cfg(test)]
mod brute_force;
mod completion;
mod costs;
mod ground;
mod layout;
mod merging;
mod prices;
mod ranking;
mod reach;
mod search;
mod spelling;
mod stages;
mod trial;

pub(crate) use costs::LONGEST_TRIAL;
pub(crate) use trial::rereader;

use crate::language::Language;
use crate::machine::{Patch, Probe};
use stages::Inquiry;

/// A way past an error.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fix {
    pub(crate) patch: Patch,
    pub(crate) sort: Sort,
    cost: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Sort {
    /// Changes and readings, which may mend several slips.
    #[default]
    Mending,
    /// Passes over what nothing could mend, as one slip.
    Skipping,
    /// Ends the first token of its recut with this quote.
    ClosingQuote(char),
}

/// The best fix for the current error, followed by its close runners-up.
pub(crate) fn best_fixes<L: Language>(probe: &mut Probe<'_, L>) -> Vec<Fix> {
    let stages: [stages::Stage<L>; 6] = [
        stages::close_quote,
        stages::search_sure_readings,
        stages::finish_line,
        stages::search_edits,
        stages::move_far_bracket,
        stages::skip_ahead,
    ];
    probe.tidily(|probe| {
        let mut inquiry = Inquiry::new(probe);
        for stage in stages {
            if stage(probe, &mut inquiry).is_break() {
                break;
            }
        }
        inquiry.into_fixes()
    })
}

/// Other readings that get past the current error, for a parse that makes no repairs.
pub(crate) fn best_reading<L: Language>(probe: &mut Probe<'_, L>) -> Option<Fix> {
    let (lowest, most_cost) = (probe.lowest_editable(), probe.options().max_repair_cost);
    probe.tidily(|probe| {
        trial::other_readings(probe, lowest, most_cost)?;
        // Edits still compete, so that the same texts count as valid.
        best_fixes(probe).into_iter().next().filter(|fix| fix.patch.changes.is_empty())
    })
}
