//! Proposing and ranking ways past a token that cannot be shifted. Nothing here changes the parse.
//!
//! Unless other readings or `expansions` show the text to be valid, three `sources` propose repairs,
//! and one `ranking` gives each a probability. If there is none, text is skipped.

mod changes;
mod completion;
mod costs;
mod expansions;
mod grouping;
mod harm;
mod limits;
mod merging;
mod ranking;
mod reach;
mod rewrite;
mod search;
mod skipping;
mod sources;
mod spelling;
mod trial;

pub(crate) use grouping::{by_slip, opens_on_line};
pub(crate) use harm::{hiders, is_quoted_by};
pub(crate) use limits::{LONGEST_TRIAL, tokens_for_habits};
pub(crate) use ranking::Ranking;
pub use ranking::features::{FAMILIES, Features};
pub(crate) use rewrite::{Cause, Rewrite};
pub use sources::SPELLINGS;
pub(crate) use trial::rereader;

use crate::language::{Change, Language};
use crate::machine::{Patch, Probe};

/// A way past an error.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fix {
    pub(crate) patch: Patch,
    pub(crate) kind: FixKind,
    /// The probability that it is what the author meant.
    pub(crate) confidence: f32,
    pub(crate) is_sure: bool,
    /// It gives the parser a tree, but as an edit it would lose text.
    pub(crate) is_lossy: bool,
    cost: u32,
    /// What is known about it, whatever its rivals are.
    features: Features,
}

#[derive(Clone, Debug, Default)]
pub(crate) enum FixKind {
    /// Changes and readings from the search, which may mend several slips.
    #[default]
    Mending,
    /// Changes at places that layout suggests. They are one slip, also where they are lines apart.
    Placing,
    /// The same for tokens that make up a line of their own.
    AddingLine,
    /// Edits characters, and has a splice.
    Rewriting(Box<Rewrite>),
    /// Gives the parser what macros stand for, in a splice. The text stays as it is.
    Expanding,
    /// Passes over what nothing could mend, or where errors are too dense to search.
    Skipping { is_dense: bool },
}

impl Fix {
    /// Changes by the token at `error`, which get the parser past that.
    fn placing(changes: Vec<(usize, Change)>, error: usize, cost: u32) -> Fix {
        let (start, end) = (changes[0].0, changes[changes.len() - 1].0.max(error) + 1);
        let patch = Patch { start, end, changes, ..Patch::default() };
        Fix { patch, cost, kind: FixKind::Placing, ..Fix::default() }
    }

    /// False if it only reads the text otherwise.
    fn is_repair(&self) -> bool {
        !self.patch.changes.is_empty() || (self.patch.splice.is_some() && !self.is_expansion())
    }

    pub(crate) fn is_expansion(&self) -> bool {
        matches!(self.kind, FixKind::Expanding)
    }
}

/// Is shown each ranking of repairs that is made for an error.
pub(crate) type Observer<'o, L> = &'o mut dyn FnMut(&Probe<'_, L>, &Ranking);

/// The best fix for the current error, followed by its close runners-up.
pub(crate) fn best_fixes<L: Language>(
    probe: &mut Probe<'_, L>,
    observe: Observer<'_, L>,
) -> Vec<Fix> {
    let is_dense = probe.budget().is_exhausted();
    let is_low = probe.budget().left() < limits::LOW_BUDGET && !probe.is_island();
    probe.dropping_frames(|probe| {
        let ranking = match sources::consult(probe, None, observe) {
            _ if probe.needs_earlier_text() => return Vec::new(),
            sources::Advice::Valid(reading) => return vec![reading],
            sources::Advice::Ranked(ranking) => ranking,
        };
        if is_low && !ranking.helps(probe.position()) {
            probe.budget().fine();
        }
        match ranking.into_fixes(probe) {
            fixes if !probe.options().recover || !(is_dense || fixes.is_empty()) => fixes,
            _ => Vec::from_iter(skipping::fix(probe, is_dense)),
        }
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
        best_fixes(probe, &mut |_, _| {}).into_iter().next().filter(|fix| !fix.is_repair())
    })
}
