//! Shifting a token as the first of its readings that fits, such as a name that may be a type.

use super::step::Step;
use super::{Config, Frame, FrameId, Machine};
use crate::TokenKind;
use crate::language::{Language, Place, Reading, Scope, Surroundings, Terminal};

/// Which token a language is asked about.
#[derive(Clone, Copy)]
pub(super) struct Subject {
    pub(super) at: usize,
    /// It is a path's own token in the place of the one at `at`.
    pub(super) is_own: bool,
    /// The path's last token, where the window does not have it.
    pub(super) previous: Option<TokenKind>,
}

impl Subject {
    #[inline(always)]
    pub(super) fn cached(at: usize) -> Subject {
        Subject { at, is_own: false, previous: None }
    }
}

impl<L: Language> Machine<'_, L> {
    /// Starts with the token's reading if it has one. The log is `logged` long before the token.
    #[inline(always)]
    pub(super) fn read<const LOG: bool>(
        &mut self,
        (from, logged): (Config, u32),
        subject: Subject,
        token: Terminal,
    ) -> Option<(Config, TokenKind)> {
        let (decided, mut lookahead) = (token.reading(), self.lookahead_of(subject.at, token));
        let kind = match decided {
            Some(kind) => kind,
            None if token.is(Terminal::DELETED) => return Some((from, token.read_as)),
            None if token.is(Terminal::UNTERMINATED) => return None,
            None => self.guess(from, subject),
        };
        lookahead.kind = kind;
        let Step { next, met } = self.step::<LOG>(from, lookahead);
        let scope_of = |frame: FrameId| self.state.stacks[frame].scope;
        match next {
            Some(next)
                if decided.is_some() || met == from.top || scope_of(met) == scope_of(from.top) =>
            {
                Some((next, kind))
            }
            _ => {
                // Unpacked, so that the usual result need not pass through memory.
                let (Config { top, notes }, kind) =
                    self.read_otherwise::<LOG>((from, logged), subject, scope_of(met))?;
                Some((Config { top, notes }, kind))
            }
        }
    }

    /// [`Machine::read`], out of line.
    #[inline(never)]
    pub(super) fn read_out_of_line<const LOG: bool>(
        &mut self,
        from: Config,
        subject: Subject,
        token: Terminal,
    ) -> Option<(Config, TokenKind)> {
        self.read::<LOG>((from, self.state.window.log.len() as u32), subject, token)
    }

    #[inline(never)]
    fn guess(&mut self, from: Config, subject: Subject) -> TokenKind {
        self.language.guess(&mut self.place(subject, from, None))
    }

    /// The first guess failed, or it closed a scope in which it was made, as the token after an
    /// `if` with no `else` does.
    #[inline(never)]
    fn read_otherwise<const LOG: bool>(
        &mut self,
        (from, logged): (Config, u32),
        subject: Subject,
        scope: Scope,
    ) -> Option<(Config, TokenKind)> {
        let scratch = self.state.scratch.as_ref().filter(|_| subject.is_own);
        let token = scratch.map_or_else(|| self.token(subject.at), |it| it.tokens()[1]);
        let (language, score) = (self.language, self.score);
        let undo = |machine: &mut Self| {
            machine.score = score;
            if LOG {
                machine.state.window.log.truncate(logged as usize)
            }
        };
        let mut readings = std::mem::take(&mut self.state.readings);
        readings.clear();
        let mut place = self.place(subject, from, Some(scope));
        if token.is(Terminal::AMBIGUOUS) {
            readings.push(Reading { kind: language.guess(&mut place), cost: 0 });
        }
        language.readings(&mut place, &mut readings);
        let shifted = readings.iter().filter(|it| it.cost <= Reading::PLAIN).find_map(|reading| {
            undo(self);
            let lookahead = self.lookahead_of(subject.at, Terminal { kind: reading.kind, ..token });
            Some((self.step::<LOG>(from, lookahead).next?, reading.kind))
        });
        self.state.readings = readings;
        if shifted.is_none() {
            undo(self);
        }
        shifted
    }

    /// What the language sees of a token before a parser in `config`, perhaps in another scope.
    #[inline(always)]
    pub(super) fn place(
        &mut self,
        Subject { at, is_own, previous }: Subject,
        config: Config,
        scope: Option<Scope>,
    ) -> Place<'_, L> {
        let Frame { state, scope: own, .. } = self.state.stacks[config.top];
        let parser =
            Surroundings { state, previous, scope: scope.unwrap_or(own), notes: config.notes };
        let (input, at) = match &mut self.state.scratch {
            Some(scratch) if is_own => (&mut **scratch, 1),
            _ => (&mut self.state.window.input, at),
        };
        Place::new((self.language, self.text), input, &mut self.state.memory, at, parser)
    }
}
