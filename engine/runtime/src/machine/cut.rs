//! Choosing among tokens that overlap, by what the parser can take (Van Wyk and Schwerdfeger,
//! "Context-Aware Scanning", 2007).
//!
//! A minimised table has borrowed reductions, so an entry in ACTION only says that a token may fit.
//! Each is therefore tried on the stack.

use std::cmp::Reverse;

use super::{Config, Machine};
use crate::TokenKind;
use crate::language::{Language, Terminal};
use crate::table::steering::{ContextualSet, Steering};

/// The longest ordinary token inside a string, in bytes.
const LONGEST_IN_STRING: usize = 64;

/// Among tokens of one length, the earlier sort wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sort {
    Literal,
    Contextual,
    Pattern,
}

impl<L: Language> Machine<'_, L> {
    /// Whether the parser is inside a string, where there is no trivia.
    #[inline(always)]
    pub(super) fn is_in_string(&mut self, steering: &Steering, config: Config, at: usize) -> bool {
        let verbatim = self.verbatim_in(steering, config);
        verbatim != 0 && self.can_take_any(verbatim, config, at)
    }

    /// The tokens of a string's text that the table has an action for.
    #[inline(always)]
    pub(super) fn verbatim_in(&self, steering: &Steering, config: Config) -> ContextualSet {
        steering.in_state(self.state.stacks[config.top].state) & steering.verbatim()
    }

    /// Whether some other token could be cut in place of this one.
    #[inline(always)]
    pub(super) fn has_rivals(&self, steering: &Steering, config: Config, token: Terminal) -> bool {
        let contextual = steering.in_state(self.state.stacks[config.top].state);
        steering.traits(token.kind).may_split
            || contextual & steering.starting_at(self.text, token.start as usize) != 0
    }

    /// The first ordinary token from `offset` on. `None` if the text stops with no end.
    #[inline(never)]
    pub(super) fn ordinary_from(&mut self, offset: u32) -> Option<Terminal> {
        let (table, text, input) = (self.table, self.text, self.input_mut());
        let token = input.scan(table, text, |scanner| scanner.next_ordinary(offset as usize));
        (token.kind != TokenKind::END || input.has_end()).then_some(token)
    }

    /// The token at `offset` inside a string.
    #[inline(never)]
    pub(super) fn cut_in_string(
        &mut self,
        steering: &Steering,
        (config, at): (Config, usize),
        offset: u32,
    ) -> Option<Terminal> {
        // What starts here outside a string may be long, and only its first few bytes can matter.
        let end = self.text.floor_char_boundary(offset as usize + LONGEST_IN_STRING);
        let nothing = Terminal::new(TokenKind::UNKNOWN, offset as usize..end);
        let has_ended = offset as usize == self.text.len() && self.input().has_end();
        let end_of_input = has_ended.then_some(Terminal { kind: TokenKind::END, ..nothing });
        end_of_input.or_else(|| self.longest_fit(steering, (config, at), nothing, true))
    }

    /// The longest token that fits and starts where `ordinary` does.
    #[inline(never)]
    pub(super) fn longest_fit(
        &mut self,
        steering: &Steering,
        (config, at): (Config, usize),
        ordinary: Terminal,
        may_split: bool,
    ) -> Option<Terminal> {
        let (table, text, start) = (self.table, self.text, ordinary.start as usize);
        let state = self.state.stacks[config.top].state;
        let contextual = steering.in_state(state) & steering.starting_at(text, start);
        let sort =
            |kind: TokenKind| table.token_literal(kind).map_or(Sort::Pattern, |_| Sort::Literal);
        let cut = |kind: TokenKind, end: usize| Terminal {
            flags: Terminal::GUESSED,
            ..Terminal::new(kind, start..end)
        };
        let mut candidates = Vec::with_capacity(4);
        candidates.extend(
            (!ordinary.is(Terminal::UNTERMINATED)).then_some((sort(ordinary.kind), ordinary)),
        );
        self.input_mut().scan(table, text, |scanner| {
            scanner.contextual(contextual, start, |kind, end| {
                candidates.push((Sort::Contextual, cut(kind, end)));
            });
            if may_split {
                scanner.shorter(ordinary.range(), |kind, end| {
                    candidates.push((sort(kind), cut(kind, end)));
                });
            }
        });
        candidates.sort_by_key(|&(sort, token)| (Reverse(token.end), sort));
        let mut tokens = candidates.into_iter().map(|(_, token)| token);
        tokens.find(|token| {
            let mut readings = [token.kind].into_iter().chain(steering.traits(token.kind).softly);
            readings.any(|kind| self.can_take(config, at, kind))
        })
    }

    #[inline(never)]
    fn can_take_any(&mut self, set: ContextualSet, config: Config, at: usize) -> bool {
        let all = self.data.lexing.contextual.iter().enumerate();
        all.filter(|(nth, _)| set >> nth & 1 == 1).any(|(_, it)| self.can_take(config, at, it.kind))
    }

    fn can_take(&mut self, config: Config, at: usize, kind: TokenKind) -> bool {
        let (frames, offer) = (self.state.stacks.next_id(), self.invented(at, kind));
        let step = |machine: &mut Self| machine.step_aside(config, offer).next;
        let fits = self.first_way(step).is_some();
        self.state.stacks.truncate(frames);
        fits
    }
}
