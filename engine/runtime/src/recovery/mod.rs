//! Getting past a token that cannot be shifted, by other readings or by a repair.
//!
//! `search` finds fixes near the error and `brackets` further back. `ranking` chooses by a `trial`
//! parse and by `layout`, with the numbers in `costs`. `fallback` is there when all that fails.

mod brackets;
#[cfg(test)]
mod brute_force;
mod completion;
mod costs;
mod credit;
mod fallback;
mod layout;
mod line_end;
mod merging;
mod quotes;
mod ranking;
mod reach;
mod search;
mod spelling;
mod trial;

pub(crate) use completion::OpenItems;
pub(crate) use credit::Credit;
pub(crate) use reach::LONGEST_TRIAL;

use crate::TokenKind;
use crate::language::{Change, Language};
use crate::machine::Engine;

/// A repair changes no token that lies further back than this.
pub(crate) const LOOK_BACK: usize = 10_000;

/// A way past an error, by the indices that the tokens have before it is applied.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fix {
    /// The parser goes back to this token, and is sure to get to `end`.
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// Zero if it only skips what no search could mend.
    pub(crate) cost: u32,
    pub(crate) changes: Vec<(usize, Change)>,
    pub(crate) readings: Vec<(usize, TokenKind)>,
}

impl Fix {
    /// How many tokens it adds to the window.
    pub(crate) fn added(&self) -> usize {
        let adds = |change: &Change| matches!(change, Change::Insert(_) | Change::Replace(_));
        self.changes.iter().filter(|(_, change)| adds(change)).count()
    }
}

impl<L: Language> Engine<'_, L> {
    /// Deals with the token at the current position, which cannot be shifted.
    #[inline(never)]
    pub(crate) fn recover(&mut self) {
        let offset = self.token(self.position()).start;
        self.state.run.credit.earn(offset);
        self.state.run.relied_from = offset;
        self.rely_on(self.position());
        match self.unterminated_ahead() {
            Some(open) if self.options.recover => self.close_quote(open),
            _ => self.repair(),
        }
        let reached = self.token(self.position() - 1).end.max(offset);
        let run = &mut self.state.run;
        run.input.looked_back(run.relied_from, reached + 1);
    }

    fn repair(&mut self) {
        let (error, frames) = (self.position(), self.state.stacks.next_id());
        let mut fixes = self.best_fixes();
        if !self.options.recover {
            // Edits still compete, so that the same texts count as valid.
            fixes.truncate(1);
            fixes.retain(|fix| fix.changes.is_empty());
        } else if fixes.is_empty() {
            fixes.extend(self.skip_ahead());
        }
        self.state.stacks.truncate(frames);
        let Some((best, runners_up)) = fixes.split_first() else {
            self.report_without_repair();
            return self.give_up();
        };
        let drafts = self.drafts(best, runners_up);
        self.apply(best);
        self.parse_on(best.start, error + best.added(), best.end + best.added());
        drafts.into_iter().for_each(|draft| self.report(draft));
        // Parsing must end even if a language breaks its promise to answer the same way twice.
        if self.position() <= error + best.added() && self.reach(self.position()) {
            self.give_up();
        }
    }
}
