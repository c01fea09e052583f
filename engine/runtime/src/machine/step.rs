//! The shift-reduce loop.

use super::{Config, Engine, Frame, FrameId, Lexeme, Reduced};
use crate::language::{Language, Outcome, Reduction, Scope};
use crate::raw::{Action, StateId};
use crate::table::lookup::{self, Reduce};
use crate::{ProductionId, TokenKind};

/// A token as the automaton sees it.
#[derive(Clone, Copy)]
pub(crate) struct Offer {
    pub(crate) kind: TokenKind,
    pub(crate) value: u32,
    pub(crate) number: u32,
    pub(crate) origin: u32,
}

pub(crate) struct Step {
    /// `None` if the token cannot come here. What it has logged is then void.
    pub(crate) next: Option<Config>,
    /// The frame that the token met, after those reductions.
    pub(crate) met: Frame,
}

/// The top frame, which is only stored once another is put on it.
struct Top {
    frame: Frame,
    /// `GROUND` until then.
    stored: FrameId,
    notes: Scope,
}

impl<L: Language> Engine<'_, L> {
    /// Reduces until the token can be shifted, shifts it, and makes the reductions that need no
    /// lookahead. With `LOG` the reductions are recorded.
    #[inline(always)]
    pub(crate) fn step<const LOG: bool>(&mut self, from: Config, offer: Offer) -> Step {
        let skips_silent = !(LOG && self.logs_everything);
        let mut top =
            Top { frame: self.state.stacks[from.top], stored: from.top, notes: from.notes };
        let mut reductions = 0usize;
        let state = loop {
            if !LOG && !self.state.run.credit.allows_reduction(&mut reductions) {
                return Step { next: None, met: top.frame };
            }
            let mut action = self.data.action_at(top.frame.state, offer.kind);
            if let Action::ShiftOrReduce(state, production) = action {
                action = self.settle(top.frame, offer, state, production);
            }
            match action {
                Action::Shift(state) => break state,
                Action::Reduce(production) => {
                    let reduce = &self.lookup.reductions[production.0 as usize];
                    if reduce.is_silent && skips_silent {
                        let Frame { below, state, .. } = top.frame;
                        top.frame.state =
                            self.lookup.after_silent(self.data, below, state, offer.kind);
                        top.stored = FrameId::GROUND;
                    } else {
                        self.reduce::<LOG>(&mut top, reduce, offer, offer.number);
                    }
                }
                Action::Accept => return Step { next: Some(self.store(&mut top)), met: top.frame },
                _ => return Step { next: None, met: top.frame },
            }
        };
        let (met, parent, value) = (top.frame, self.store(&mut top).top, self.value_of(offer));
        let Offer { number: first, origin, .. } = offer;
        top.frame =
            Frame { parent, first, origin, value, state, below: met.state, scope: met.scope };
        top.stored = FrameId::GROUND;
        while let Some(reduce) = &self.lookup.eager[top.frame.state.0 as usize] {
            self.reduce::<LOG>(&mut top, reduce, offer, offer.number + 1);
        }
        Step { next: Some(self.store(&mut top)), met }
    }

    /// `end` is the number of the first token after the reduced symbols.
    #[inline(always)]
    fn reduce<const LOG: bool>(&mut self, top: &mut Top, reduce: &Reduce, next: Offer, end: u32) {
        let last = top.frame;
        if reduce.len > 1 {
            let mut first = &self.state.stacks[last.parent];
            for _ in 2..reduce.len {
                first = &self.state.stacks[first.parent];
            }
            top.frame = Frame { scope: last.scope, ..*first };
        } else if reduce.len == 0 {
            let (parent, Offer { number: first, origin, .. }) = (self.store(top).top, next);
            top.frame = Frame { parent, first, origin, value: 0, below: last.state, ..last };
        }
        let below = top.frame.below;
        top.frame.state = self.data.goto_at(below, reduce.rule).unwrap_or(below);
        top.stored = FrameId::GROUND;
        if reduce.is_special {
            let result = Outcome { value: top.frame.value, scope: last.scope, notes: top.notes };
            let result = self.run_hook(reduce, (last.parent, last.value), top.frame.parent, result);
            (top.frame.value, top.frame.scope, top.notes) =
                (result.value, result.scope, result.notes);
        }
        if LOG && (reduce.node.is_some() || self.logs_everything) {
            let entry = Reduced { production: reduce.production, first: top.frame.first, end };
            self.state.run.log.push(entry);
        }
    }

    /// `last` is the parent and the value of the top frame, which may not be stored.
    #[inline(never)]
    fn run_hook(
        &mut self,
        reduce: &Reduce,
        last: (FrameId, u32),
        under: FrameId,
        result: Outcome,
    ) -> Outcome {
        let (stacks, memory) = (&self.state.stacks, &mut self.state.memory);
        let last = Frame { parent: last.0, value: last.1, ..Frame::default() };
        let mut reduction =
            Reduction { stacks, memory, last, symbols: reduce.len.into(), under, result };
        if self.lookup.has_runtime_precedence {
            reduction.set_value(
                self.data.level(reduce.production, stacks.down(last).map(|it| it.value)),
            );
        }
        if let Some(hook) = self.data.productions[reduce.production.0 as usize].hook {
            self.language.reduce(hook, &mut reduction);
        }
        reduction.result
    }

    /// Lets run-time precedence choose between shifting and reducing.
    #[cold]
    fn settle(&self, top: Frame, offer: Offer, shift: StateId, reduce: ProductionId) -> Action {
        let level = self.data.level(reduce, self.state.stacks.down(top).map(|frame| frame.value));
        lookup::settle(level, self.value_of(offer), shift, reduce)
    }

    #[inline(always)]
    fn store(&mut self, top: &mut Top) -> Config {
        if top.stored == FrameId::GROUND {
            top.stored = self.state.stacks.push(top.frame);
        }
        Config { top: top.stored, notes: top.notes }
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
