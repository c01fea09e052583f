//! What happens when the search finds nothing: skip to a token that an enclosing rule can use.

use super::Fix;
use super::search::SHIFTS_TO_SUCCEED;
use crate::language::{Change, Language};
use crate::machine::{Config, Engine, Terminal};
use crate::{TextRange, TokenKind};

/// The most tokens that are invented to get to an enclosing rule, short of the end of the text.
const LONGEST_COMPLETION: usize = 12;

impl<L: Language> Engine<'_, L> {
    /// Returns `None` if not even the end of the text can be reached.
    pub(super) fn skip_ahead(&mut self) -> Option<Fix> {
        let (error, config) = (self.position(), self.config_at(self.position()));
        let mut completion = self.completion(config, error, LONGEST_COMPLETION);
        let insertable = completion.iter().take_while(|it| self.completion_cost(it.0).is_some());
        completion.truncate(insertable.count());
        let frames = self.state.stacks.next_id();
        let mut at = error;
        let (closed, readings) = loop {
            if !self.reach(at) {
                break (0, Vec::new());
            }
            if self.token(at).kind == TokenKind::END && !self.token(at).is(Terminal::BORROWED) {
                // No rule needs more tokens than this for each frame, unless it is absurd.
                let depth = self.state.stacks.down(self.state.stacks[config.top]).count();
                completion =
                    self.without_budget(|it| it.completion(config, error, 64 * (depth + 64)));
                let last = completion.last().map_or(config, |it| it.1);
                break (completion.len(), self.without_budget(|it| it.resume(last, at))?);
            }
            let configs = [config].into_iter().chain(completion.iter().map(|it| it.1));
            let resume =
                |(closed, config): (usize, Config)| Some((closed, self.resume(config, at)?));
            if let Some(found) = configs.enumerate().find_map(resume) {
                break found;
            }
            self.state.stacks.truncate(frames);
            at += 1;
        };
        let mut changes: Vec<(usize, Change)> =
            completion[..closed].iter().map(|&(kind, _)| (error, Change::Insert(kind))).collect();
        for skipped in error..at {
            let token = self.token(skipped);
            if token.is(Terminal::RESPELT) {
                // The string needs no closing quote once it is gone.
                let diagnostics = &mut self.state.run.input.diagnostics;
                let closing = diagnostics
                    .iter()
                    .rposition(|it| it.range == TextRange::empty(token.end.into()));
                diagnostics.drain(closing.map_or(0..0, |at| at..at + 1));
            }
            if !token.is(Terminal::DELETED | Terminal::BORROWED) {
                changes.push((skipped, Change::Delete));
            }
        }
        Some(Fix { start: error, end: at + readings.len(), changes, readings, cost: 0 })
    }

    /// The readings of the next few tokens, if they all fit.
    fn resume(&mut self, mut config: Config, from: usize) -> Option<Vec<(usize, TokenKind)>> {
        let mut readings = Vec::new();
        for at in from..from + usize::from(SHIFTS_TO_SUCCEED) {
            if !self.reach(at) || (at > from && self.token(at).is(Terminal::UNTERMINATED)) {
                break;
            }
            let reading;
            (config, reading) = self.try_shift(config, at)?;
            readings.push((at, reading));
        }
        Some(readings)
    }

    /// Leaves the rest of the text unparsed.
    pub(crate) fn give_up(&mut self) {
        let error = self.position();
        self.reach(usize::MAX);
        self.state.run.has_given_up = true;
        for token in &mut self.state.run.input.tokens[error..] {
            *token = token.deleted();
        }
        self.state.run.input.looked_back(0, u32::MAX);
    }
}
