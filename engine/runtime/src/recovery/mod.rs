//! Proposing and ranking ways past a token that cannot be shifted. Nothing here changes the parse.
//!
//! Each of the `stages` enters fixes in one `ranking`, which judges them by a `trial` parse and by
//! `layout`. The `verdict` on the close ones goes by the author's `habits`. The numbers are in `costs`.

mod changes;
mod completion;
mod costs;
mod habits;
mod harm;
mod layout;
mod merging;
mod prices;
mod ranking;
mod reach;
mod rewrite;
mod search;
mod spelling;
mod stages;
mod trial;
mod verdict;

pub(crate) use costs::{LONGEST_TRIAL, tokens_for_habits};
pub(crate) use harm::is_quoted_by;
pub(crate) use rewrite::{Cause, Rewrite};
pub(crate) use trial::rereader;

use crate::language::Language;
use crate::machine::{Patch, Probe};
use stages::Inquiry;

/// A way past an error.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fix {
    pub(crate) patch: Patch,
    pub(crate) kind: FixKind,
    /// Its changes are one slip, also where they are lines apart.
    pub(crate) is_one_slip: bool,
    pub(crate) is_sure: bool,
    /// It gives the parser a tree, but as an edit it would lose text.
    pub(crate) is_lossy: bool,
    cost: u32,
}

impl Fix {
    /// False if it only reads the text otherwise.
    fn is_repair(&self) -> bool {
        !self.patch.changes.is_empty() || (self.patch.splice.is_some() && !self.is_expansion())
    }

    pub(crate) fn is_expansion(&self) -> bool {
        matches!(self.kind, FixKind::Expanding)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) enum FixKind {
    /// Changes and readings, which may mend several slips.
    #[default]
    Mending,
    /// Passes over what nothing could mend, or where errors are too dense to search.
    Skipping { is_dense: bool },
    /// Edits characters, and has a splice.
    Rewriting(Box<Rewrite>),
    /// Gives the parser what macros stand for, in a splice. The text stays as it is.
    Expanding,
}

/// The best fix for the current error, followed by its close runners-up.
pub(crate) fn best_fixes<L: Language>(probe: &mut Probe<'_, L>) -> Vec<Fix> {
    let stages: [stages::Stage<L>; 10] = [
        stages::mend_quotes,
        stages::reread_statement,
        stages::expand_macros,
        stages::finish_line,
        stages::search_edits,
        stages::rewrite_nearby,
        stages::move_far_bracket,
        stages::mend_far_keyword,
        stages::bracket_block,
        stages::skip_ahead,
    ];
    let is_dense = probe.budget().is_exhausted();
    probe.dropping_frames(|probe| {
        let mut inquiry = Inquiry::new(probe, is_dense);
        for stage in stages {
            if stage(probe, &mut inquiry).is_break() || probe.needs_earlier_text() {
                break;
            }
        }
        inquiry.into_fixes(probe)
    })
}

/// Other readings that get past the current error, for a parse that makes no repairs.
pub(crate) fn best_reading<L: Language>(probe: &mut Probe<'_, L>) -> Option<Fix> {
    let (lowest, most_cost) = (probe.lowest_editable(), probe.options().max_repair_cost);
    probe.dropping_frames(|probe| {
        if !probe.may_expand() {
            trial::other_readings(probe, lowest, most_cost)?;
        }
        // Edits still compete, so that the same texts count as valid.
        best_fixes(probe).into_iter().next().filter(|fix| !fix.is_repair())
    })
}
