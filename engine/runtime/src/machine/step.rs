//! The shift-reduce loop.

use super::{Config, Engine, Frame, FrameId, Lexeme, Reduced};
use crate::TokenKind;
use crate::language::{Language, Reduction, Scope};
use crate::raw::Action;
use crate::table::lookup::{self, Reduce};

/// A token as the automaton sees it.
#[derive(Clone, Copy)]
pub(crate) struct Offer {
    pub(crate) kind: TokenKind,
    pub(crate) value: u32,
    pub(crate) number: u32,
    pub(crate) origin: u32,
}

pub(crate) struct Step {
    /// `None` if the token cannot come here. The reductions that it led to are then undone.
    pub(crate) next: Option<Config>,
    /// The frame that the token met, after those reductions.
    pub(crate) met: Frame,
}

/// The top frame, which is only stored once another is put on it.
struct Top {
    frame: Frame,
    stored: Option<FrameId>,
    notes: Scope,
}

impl<L: Language> Engine<'_, L> {
    /// Reduces until the token can be shifted, shifts it, and makes the reductions that need no
    /// lookahead. With `LOG` the reductions are recorded.
    #[inline(always)]
    pub(crate) fn step<const LOG: bool>(&mut self, from: Config, offer: Offer) -> Step {
        let logged = self.state.run.log.len();
        let frame = self.state.stacks[from.top];
        let mut top = Top { frame, stored: Some(from.top), notes: from.notes };
        let state = loop {
            let mut action = self.data.action_at(top.frame.state, offer.kind);
            if let Action::ShiftOrReduce(state, production) = action {
                let values = self.state.stacks.down(top.frame).map(|frame| frame.value);
                let level = self.data.level(production, values);
                action = lookup::settle(level, self.value_of(offer), state, production);
            }
            match action {
                Action::Shift(state) => break state,
                Action::Reduce(production) => {
                    let reduce = self.lookup.reductions[production.0 as usize];
                    self.reduce::<LOG>(&mut top, reduce, offer, offer.number);
                }
                Action::Accept => return Step { next: Some(self.store(&mut top)), met: top.frame },
                Action::Error | Action::ShiftOrReduce(..) => {
                    self.state.run.log.truncate(logged);
                    return Step { next: None, met: top.frame };
                }
            }
        };
        let (met, parent, value) = (top.frame, self.store(&mut top).top, self.value_of(offer));
        top.frame =
            Frame { parent, first: offer.number, origin: offer.origin, value, state, ..met };
        top.stored = None;
        while let Some(reduce) = self.lookup.eager[top.frame.state.0 as usize] {
            self.reduce::<LOG>(&mut top, reduce, offer, offer.number + 1);
        }
        Step { next: Some(self.store(&mut top)), met }
    }

    /// `end` is the number of the first token after the reduced symbols.
    #[inline(always)]
    fn reduce<const LOG: bool>(&mut self, top: &mut Top, reduce: Reduce, next: Offer, end: u32) {
        let last = top.frame;
        let mut result = last;
        if reduce.len == 0 {
            let parent = self.store(top).top;
            result = Frame { parent, first: next.number, origin: next.origin, value: 0, ..last };
        }
        for _ in 1..reduce.len {
            result = Frame { scope: last.scope, ..self.state.stacks[result.parent] };
        }
        let below = self.state.stacks[result.parent].state;
        result.state = self.data.goto_at(below, reduce.rule).unwrap_or(below);
        if reduce.is_special {
            (result, top.notes) = self.run_hook(reduce, last, result, top.notes);
        }
        if LOG && (reduce.node.is_some() || self.logs_everything) {
            let entry = Reduced { production: reduce.production, first: result.first, end };
            self.state.run.log.push(entry);
        }
        (top.frame, top.stored) = (result, None);
    }

    #[inline(never)]
    fn run_hook(
        &mut self,
        reduce: Reduce,
        last: Frame,
        mut result: Frame,
        mut notes: Scope,
    ) -> (Frame, Scope) {
        let stacks = &self.state.stacks;
        if self.lookup.has_runtime_precedence {
            result.value = self.data.level(reduce.production, stacks.down(last).map(|it| it.value));
        }
        if let Some(hook) = self.data.productions[reduce.production.0 as usize].hook {
            let (memory, symbols) = (&mut self.state.memory, reduce.len as usize);
            let (result, notes) = (&mut result, &mut notes);
            self.language
                .reduce(hook, &mut Reduction { stacks, memory, last, symbols, result, notes });
        }
        (result, notes)
    }

    #[inline(always)]
    fn store(&mut self, top: &mut Top) -> Config {
        let id = top.stored.unwrap_or_else(|| self.state.stacks.push(top.frame));
        top.stored = Some(id);
        Config { top: id, notes: top.notes }
    }

    #[inline(always)]
    fn value_of(&self, offer: Offer) -> u32 {
        if self.lookup.has_runtime_precedence && offer.value == 0 {
            return lookup::pack(self.data.tokens[offer.kind.0 as usize].precedence);
        }
        offer.value
    }

    /// The token at `at`, read as `kind`.
    #[inline(always)]
    pub(crate) fn offer(&self, at: usize, kind: TokenKind) -> Offer {
        let token = &self.state.run.input.tokens[at];
        let invented = if token.is(Lexeme::INSERTED) { Frame::INVENTED } else { 0 };
        let number = self.state.run.base + at as u32;
        Offer { kind, value: token.name.0, number, origin: token.start | invented }
    }

    /// Tries the token at `at` as `kind`, leaving no record.
    #[inline(never)]
    pub(crate) fn try_reading(
        &mut self,
        from: Config,
        at: usize,
        kind: TokenKind,
    ) -> Option<Config> {
        self.step::<false>(from, self.offer(at, kind)).next
    }

    /// Tries a token that is not in the text, before the one at `at`.
    #[inline(never)]
    pub(crate) fn try_invented(&mut self, from: Config, at: usize, kind: TokenKind) -> Step {
        self.step::<false>(from, self.invented(at, kind))
    }

    pub(crate) fn invented(&self, at: usize, kind: TokenKind) -> Offer {
        let origin = self.state.run.input.tokens[at - 1].end | Frame::INVENTED;
        Offer { kind, value: 0, number: self.state.run.base + at as u32, origin }
    }
}
