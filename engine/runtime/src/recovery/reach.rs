//! How far before and after an error recovery looks.

use super::LOOK_BACK;
use crate::TokenKind;
use crate::language::Language;
use crate::machine::{Engine, Terminal, spacing};
use crate::raw::Symbol;
use crate::table::lookup::Class;

/// The search starts from each of the last few tokens, and from some more outside closed brackets.
const NEAR_STARTS: usize = 20;
const ALL_STARTS: usize = 32;
/// After those, only from names that a bracket follows, and no further back than this.
const OUTER_STARTS: usize = 6;
const FURTHEST_START: usize = 1500;
/// A trial parses at least this far, and at most this far, past the error.
const SHORTEST_TRIAL: usize = 24;
pub(crate) const LONGEST_TRIAL: usize = 600;
/// Frames that are looked at to count the open brackets.
const DEEPEST_LOOK: usize = 256;

impl<L: Language> Engine<'_, L> {
    /// The first token that a repair of the current error may change.
    pub(super) fn lowest_editable(&self) -> usize {
        let run = &self.state.run;
        (run.floor.saturating_sub(run.base) as usize)
            .max(self.position().saturating_sub(LOOK_BACK))
            .max(1)
    }

    /// The places to search from, leading back from the error.
    pub(super) fn search_starts(&mut self, lowest: usize) -> Vec<usize> {
        let error = self.position();
        let lowest = lowest.max(self.lowest_editable()).max(error.saturating_sub(FURTHEST_START));
        let (mut starts, mut closed, mut at, mut statements) = (vec![error], 0usize, error, 0);
        while at > lowest && starts.len() < ALL_STARTS + OUTER_STARTS && statements < 2 {
            at -= 1;
            if self.token(at).is(Terminal::DELETED) && error - at > ALL_STARTS {
                break;
            }
            let class = self.class(at);
            closed = closed.saturating_sub(class.opens().into());
            let heads_bracket =
                || self.class(at + 1) == Class::Opener && self.token(at).is(Terminal::AMBIGUOUS);
            if error - at < NEAR_STARTS
                || (closed == 0 && (starts.len() < ALL_STARTS || heads_bracket()))
            {
                starts.push(at);
            }
            let ends_statement = class == Class::Terminator || class.is_block_bracket();
            statements += usize::from(ends_statement && error - at >= NEAR_STARTS / 2);
            closed += usize::from(class.closes());
        }
        self.state.run.credit.spend((error - at) / 16);
        self.rely_on(at);
        starts
    }

    /// The start of the top-level item that holds the last block before the error.
    pub(super) fn anchor(&mut self, lowest: usize) -> usize {
        let (mut depth, mut has_seen_block) = (self.open_brackets(), false);
        let mut at = self.position();
        while at > lowest {
            at -= 1;
            if self.token(at).is(Terminal::DELETED) {
                continue;
            }
            let class = self.class(at);
            depth = (depth + usize::from(class.closes())).saturating_sub(class.opens().into());
            has_seen_block |= class == Class::BlockOpener;
            if depth == 0 && has_seen_block && self.starts_top_level_item(at) {
                break;
            }
        }
        self.rely_on(at);
        at
    }

    /// Where trials end: just inside the next top-level item, if that comes soon enough.
    pub(super) fn horizon(&mut self, longest: usize) -> usize {
        let (error, mut depth) = (self.position(), self.open_brackets());
        let mut end = error + longest;
        let mut at = error;
        while at < end && self.reach(at) {
            if depth == 0 && at >= error + SHORTEST_TRIAL && self.starts_top_level_item(at) {
                end = end.min(at + SHORTEST_TRIAL);
            }
            let class = self.class(at);
            depth = (depth + usize::from(class.opens())).saturating_sub(class.closes().into());
            at += 1;
        }
        at
    }

    fn starts_top_level_item(&self, at: usize) -> bool {
        let class = self.class(at);
        matches!(self.class(at - 1), Class::Terminator | Class::BlockCloser)
            && !(class.opens() || class.closes())
            && self.starts_line(at)
            && spacing::margin(self.text, self.token(at).start).is_empty()
    }

    fn open_brackets(&self) -> usize {
        let stacks = &self.state.stacks;
        let frames = stacks.down(stacks[self.config_at(self.position()).top]).take(DEEPEST_LOOK);
        let classes = frames.filter_map(|frame| match self.data.symbol_of(frame.state)? {
            Symbol::Token(kind) => Some(self.lookup.classes[kind.0 as usize]),
            Symbol::Rule(_) => None,
        });
        let balance: isize =
            classes.map(|it| isize::from(it.opens()) - isize::from(it.closes())).sum();
        balance.max(0) as usize
    }

    /// Records that the decision about the current error rests on the tokens from `at` on.
    pub(super) fn rely_on(&mut self, at: usize) {
        let run = &mut self.state.run;
        let before = run.input.tokens[at - 1];
        run.relied_from =
            run.relied_from.min(if before.kind == TokenKind::END { 0 } else { before.end });
    }
}
