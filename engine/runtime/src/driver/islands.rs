//! Parsing the text that a lexer has set aside, once the parse round it is final.

use std::ops::Range;

use super::Driver;
use crate::language::{Deferred, Input, IslandStart, Language, Terminal};
use crate::machine::IslandOrigin;
use crate::tree::Subtree;

/// The entries of deferred work that are looked through for the start of an alternative before the next token.
const NEAR_DEFERRED: usize = 16;

impl<L: Language> Driver<'_, L> {
    /// Returns what the islands before the offset `end` add to the tree.
    pub(super) fn parse_deferred(&mut self, end: u32) -> Vec<Subtree> {
        let mut elements = Vec::new();
        while let Some(work) = self.machine.input_mut().take_deferred(end) {
            match work {
                Deferred::AlternativeStart { level, offset } => {
                    self.machine.mark_alternative_start(level, offset)
                }
                Deferred::Island { start, range, state } => {
                    self.parse_island(start, range, state, &mut elements);
                }
            }
        }
        elements
    }

    fn parse_island(
        &mut self,
        start: IslandStart,
        range: Range<usize>,
        state: L::LexerState,
        out: &mut Vec<Subtree>,
    ) {
        let (table, end) = (self.machine.language().table(), range.end as u32);
        let (input, origin, first, wrapper) = match start {
            IslandStart::Rule(node) => {
                let starts = &table.raw().starts;
                let start = starts.iter().find(|start| start.node == node).unwrap_or(&starts[0]);
                let input = Input::new(Terminal::default(), range.start, state);
                (input, IslandOrigin::State(start.state), 1, None)
            }
            IslandStart::Alternative { node, level } => {
                let place = self.machine.alternative_start(level);
                let from = place.map_or(self.machine.input().start(), |place| place.offset);
                self.machine.input_mut().looked_back(from, end);
                // With no such place, a reparse has started after it, and will start again.
                let Some(place) = place else { return };
                let input = Input::new(place.previous, range.start, state);
                let input = input.ending_in(self.token_after_alternative(end));
                (input, IslandOrigin::Alternative(place), place.number, Some(node))
            }
        };
        // Only an alternative starts from the notes of the text round it.
        let recording = self.machine.memory().recording();
        self.machine.memory().record_under(recording.and(wrapper).map(|_| range.start as u32));
        let outer_tree = self.tree.as_mut().map(|tree| tree.enter_island(first, range.start));
        let outer = self.machine.enter_island(range, input, origin);

        self.parse_to_end();
        self.commit(self.machine.position(), end);

        self.machine.leave_island(outer);
        if let Some((tree, outer)) = self.tree.as_mut().zip(outer_tree) {
            tree.leave_island(outer, wrapper, table, out);
        }
        self.machine.memory().record_under(recording);
    }

    /// The token that must be able to follow an alternative. One that stands in a conditional of
    /// its own may be meant for another branch, and is left out.
    fn token_after_alternative(&self, end: u32) -> Option<Terminal> {
        let input = self.machine.input();
        let next = *input.tokens().get(input.index_from(end))?;
        let mut deferred =
            input.deferred().take(NEAR_DEFERRED).take_while(|it| it.end() <= next.start);
        let is_conditional = deferred.any(|work| matches!(work, Deferred::AlternativeStart { .. }));
        let flags = next.flags & Terminal::AMBIGUOUS | Terminal::AFTER_ALTERNATIVE;
        let is_sound = !next.is(Terminal::REPAIRED | Terminal::UNTERMINATED);
        (is_sound && !is_conditional).then_some(Terminal { flags, ..next })
    }
}
