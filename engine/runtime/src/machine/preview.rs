//! The tokens after an error, where lexing depends on the parser.
//!
//! Recovery looks at many tokens that no path has come to, and the cache is no guide to those: it
//! may have read the text of a string as code. So a lenient path goes ahead, passes over whatever
//! does not fit, and leaves its tokens in the cache.

use super::take::{Shift, Taken};
use super::{Budget, Config, Cursor, Frame, Lines, Machine, Window};
use crate::TokenKind;
use crate::language::{Input, Language, Lexed, Terminal};

/// Tokens are previewed this many at a time, each time with so many steps for forks.
const CHUNK: usize = 32;
const STEPS_PER_CHUNK: i64 = 1000;
/// After a token that does not fit, so many rules may be left unfinished to make it fit.
const MOST_POPPED: usize = 16;

/// The path that goes ahead, between two requests for more tokens.
#[derive(Clone)]
pub(super) struct Preview {
    cursor: Cursor,
    /// The frames that it has pushed, from the top down. Recovery drops new frames at will.
    frames: Vec<Frame>,
}

impl<L: Language> Machine<'_, L> {
    /// Lexes until there is a token at `at`. False if there are no more.
    #[inline]
    pub(crate) fn reach(&mut self, at: usize) -> bool {
        if self.state.window.preview.as_ref().is_some_and(|it| it.cursor.at <= at) {
            self.extend_preview(at);
        }
        self.state.window.input.reach(at, self.language, self.text, &mut self.state.memory)
    }

    /// Makes [`Machine::reach`] give the tokens of a lenient path that starts at the cursor.
    pub(super) fn begin_preview(&mut self, cursor: Cursor) {
        let preview = || Box::new(Preview { cursor, frames: Vec::new() });
        self.state.window.preview = self.lexes_for_paths().then(preview);
    }

    /// Takes the next tokens out of a window that is not parsed, with the trivia before them.
    pub(crate) fn drain_tokens(&mut self, count: usize) -> Lexed {
        if self.input().offset() == 0 && self.reach(1) {
            self.begin_preview(self.cursor(1));
        }
        self.reach(count);
        let window = &mut self.state.window;
        let count = count.min(window.input.tokens().len() - 1);
        window.preview.iter_mut().for_each(|preview| preview.cursor.at -= count);
        window.input.drain(count)
    }

    /// The tokens of another text, if it stood in the place of the token at `at`.
    pub(super) fn lex_apart(&mut self, at: usize, text: &str) -> Lexed {
        let from = self.cursor(at.min(self.position()));
        let state = match self.language.is_contextual() {
            true => self.path_lexer(from.lexer).state,
            false => self.state.window.island_state.clone().unwrap_or_default(),
        };
        let apart = Window::new(Input::new(self.token(at - 1), 0, state), from.config, 0);
        let real = std::mem::replace(&mut self.state.window, apart);
        let mut machine = Machine { text, state: &mut *self.state, ..*self };
        machine.state.window.history[1].lines = from.lines.with(Lines::TAKEN);
        let lexed = machine.drain_tokens(usize::MAX);
        self.state.window = real;
        lexed
    }

    #[inline(never)]
    fn extend_preview(&mut self, until: usize) {
        let Some(mut preview) = self.state.window.preview.take() else { return };
        let (budget, has_dropped) = (self.state.window.budget, self.has_dropped_branches);
        let mut goes_on = true;
        while goes_on && preview.cursor.at <= until {
            self.state.window.budget = Budget::new(STEPS_PER_CHUNK, 0);
            goes_on = self.preview_chunk(&mut preview).is_some();
        }
        (self.state.window.budget, self.has_dropped_branches) = (budget, has_dropped);
        self.state.window.preview = goes_on.then_some(preview);
    }

    /// `None` once the tokens have run out.
    fn preview_chunk(&mut self, Preview { cursor, frames }: &mut Preview) -> Option<()> {
        let (stacks, top) = (&mut self.state.stacks, &mut cursor.config.top);
        let first = stacks.next_id();
        *top = frames.last().map_or(*top, |frame| frame.parent);
        frames.iter().rev().for_each(|&frame| *top = stacks.push(Frame { parent: *top, ..frame }));
        // Saving a deep stack must not take longer than the tokens do.
        let goes_on = (0..CHUNK.max(frames.len()))
            .try_for_each(|_| self.preview_token(*cursor).map(|next| *cursor = next));
        let stacks = &mut self.state.stacks;
        let pushed = stacks.ids_down(cursor.config.top).take_while(|&id| id >= first);
        *frames = pushed.map(|id| stacks[id]).collect();
        stacks.truncate(first);
        goes_on
    }

    fn preview_token(&mut self, from: Cursor) -> Option<Cursor> {
        let at = from.at;
        if at == self.input().tokens().len() {
            self.fill_cache(from.config);
        }
        self.has_next(from).then_some(())?;
        let taken =
            self.try_branches(from, Shift::Text).and_then(|(branch, taken)| match taken.own {
                // A fork has lexed other tokens since.
                Some(_) => self.take_branch::<false>(from, Shift::Text, branch),
                None => Some(taken),
            });
        let Some(taken) = taken else { return self.pass_over(from) };
        if taken.own.is_some() {
            self.cache_own_token(at);
        }
        Some(self.cursor_after(from, Shift::Text, Taken { own: None, ..taken }))
    }

    /// Shifts a token that does not fit on the nearest stack below that takes it, or else skips it.
    fn pass_over(&mut self, from: Cursor) -> Option<Cursor> {
        let (at, next) = (from.at, self.next_token(from, from.config));
        if let Some(next) = next.filter(|it| it.is_own) {
            // A lexer that has not moved would give the same token again.
            let is_stuck =
                next.token.end == self.offset_of(from) && next.token.kind != TokenKind::END;
            if let Some(scratch) = self.state.scratch.as_mut().filter(|_| is_stuck) {
                scratch.spoil_token(self.text);
            }
            self.cache_own_token(at);
        }
        let (token, rules) = (*self.input().tokens().get(at)?, &self.lookup.rules);
        let starts_line = self.input().starts_line(self.text, at);
        let may_leave_string = starts_line || rules.may_take_verbatim(self.state_of(from.config));
        let stacks = &self.state.stacks;
        let below = stacks.ids_down(from.config.top).take(MOST_POPPED);
        let mut tops: Vec<_> = below
            .take_while(|&id| may_leave_string || !rules.may_take_verbatim(stacks[id].state))
            .collect();
        tops.extend(starts_line.then(|| self.state.stacks.start(self.data.starts[0].state).top));
        let config = tops.into_iter().find_map(|top| {
            let mut kinds = [token.kind].into_iter().chain(rules.traits(token.kind).softly);
            kinds.find_map(|kind| {
                let lookahead = self.lookahead_of(at, Terminal { kind, ..token });
                self.first_branch(|it| it.try_step(Config { top, ..from.config }, lookahead).next)
            })
        });
        Some(Cursor {
            config: config.unwrap_or(from.config),
            lines: self.lines_after(from.lines, token.kind).unwrap_or_default(),
            lexer: next.map_or(from.lexer, |it| it.lexer),
            at: at + 1,
            previous: Some(token.kind),
            off_cache: None,
        })
    }
}
