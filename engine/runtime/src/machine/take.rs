//! Moving a path over one token: first the tokens that its place on the line stands for, and then
//! the token as the path lexes and reads it.

use super::lexing::NextToken;
use super::reading::Subject;
use super::step::Lookahead;
use super::{Config, Gap, LexerId, Lines, Machine};
use crate::TokenKind;
use crate::language::{Language, Terminal, TokenSource};
use crate::raw::{Action, StateId};

/// A path of the parser, before a token. It is cheap to copy, since paths share their stacks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    pub(crate) config: Config,
    pub(crate) lines: Lines,
    pub(crate) lexer: LexerId,
    /// The first token in the window that the path has not entered.
    pub(crate) at: usize,
    /// The path's last token, where the window does not have it.
    pub(crate) previous: Option<TokenKind>,
    /// The path's offset, if its last token ends where none in the window does.
    pub(crate) off_cache: Option<u32>,
}

/// What is to be shifted.
#[derive(Clone, Copy)]
pub(super) enum Shift {
    /// The text's next token.
    Text,
    /// The same, read as this kind.
    Reading(TokenKind),
    /// A token that is not in the text.
    Invented(TokenKind),
}

/// The parser after a token.
#[derive(Clone, Copy)]
pub(super) struct Taken {
    pub(super) config: Config,
    pub(super) lines: Lines,
    pub(super) lexer: LexerId,
    pub(super) reading: TokenKind,
    /// What its reductions add to the path's score.
    pub(super) score: i32,
    /// The token, if it is the path's own.
    pub(super) own: Option<Terminal>,
    /// A repair has written it, but the lexer would take its text for another token.
    pub(super) is_misread: bool,
}

impl<L: Language> Machine<'_, L> {
    /// One attempt, in which `self.decisions` takes a side in each conflict. With `ends_statement`
    /// the automatic terminator comes first. With `LOG` the reductions are recorded.
    #[inline(always)]
    pub(super) fn take<const LOG: bool>(
        &mut self,
        from: Cursor,
        shift: Shift,
        ends_statement: bool,
    ) -> Option<Taken> {
        let (Cursor { mut config, mut lines, lexer, at, .. }, offset) =
            (from, self.offset_of(from));
        (self.gap, self.score) = (Gap::default(), 0);
        let mut next = match shift {
            Shift::Invented(kind) => {
                NextToken { token: Terminal::inserted(kind, offset), lexer, is_own: false }
            }
            _ => match self.lexed {
                Some(known) => known,
                None => self.next_token(from, config)?,
            },
        };
        let token = next.token;
        if token.is(Terminal::DELETED) {
            let lines = self.lines_after_deletion(from);
            return Some(Taken {
                config,
                lines,
                lexer,
                reading: token.read_as,
                score: 0,
                own: None,
                is_misread: false,
            });
        }

        if self.is_probe && next.is_own && self.misread_closer(token).is_some() {
            return None;
        }
        let may_relex =
            !token.is(Terminal::REPAIRED) && self.input().source() == TokenSource::Patterns;
        let is_first = self.token(at - 1).kind == TokenKind::END && from.off_cache.is_none();
        let mut is_edge = is_first || token.kind == TokenKind::END;
        if may_relex && (is_edge || token.start > offset) && self.is_in_string(config, at) {
            // A string has no trivia and no layout.
            if token.start > offset {
                return None;
            }
            is_edge = false;
        }
        if self.new_margin(token) == Some(None) {
            lines = lines.with(Lines::TAKEN);
        }
        let gap = Gap { from: offset, to: token.start, lines, is_edge, is_own: next.is_own };
        self.gap = gap;
        if self.data.layout.newline.is_some() && self.breaks_line(gap) {
            let margin = |machine: &Self| match token.kind {
                TokenKind::END => Default::default(),
                _ => machine.margin(gap, token),
            };
            (config, lines) =
                self.lay_out::<LOG>((config, lines), self.lookahead_of(at, token), margin)?;
        }
        if ends_statement {
            config = self.end_statement::<LOG>((config, at), token)?;
        }

        // Only the token's start was needed so far. What fits there may have changed since.
        let is_guarded = self.lookup.rules.has_guards && token.start > offset;
        if (config != from.config || is_guarded) && !token.is(Terminal::REPAIRED) {
            next = self.next_token(from, config).filter(|it| it.token.start == token.start)?;
        }
        let subject = Subject { at, is_own: next.is_own, previous: from.previous };
        self.own_token_end = next.is_own.then_some(next.token.end);
        let shifted = self.shift_token::<LOG>(config, subject, next.token, shift);
        self.own_token_end = None;
        let (config, reading) = shifted?;
        let (lines, own) = (self.lines_after(lines, reading)?, next.is_own.then_some(next.token));
        let lexer = match self.language.is_contextual() && next.token.is(Terminal::REPAIRED) {
            true => self.lexer_after_written(from, next.token),
            false => Some(next.lexer),
        };
        let (is_misread, lexer) = (lexer.is_none(), lexer.unwrap_or(next.lexer));
        Some(Taken { config, lines, lexer, reading, score: self.score, own, is_misread })
    }

    /// What [`Machine::take`] comes to if the machine [is plain](Machine::is_plain).
    #[inline(always)]
    pub(super) fn take_plain(&mut self, from: Cursor, shift: Shift) -> Option<(Cursor, TokenKind)> {
        let Cursor { config, at, previous, .. } = from;
        let (lookahead, at) = match shift {
            Shift::Text => {
                let (mut token, subject) =
                    (self.token(at), Subject { at, is_own: false, previous });
                token.forget_reading();
                let (config, reading) = self.read_out_of_line::<false>(config, subject, token)?;
                let previous = Terminal::decided(reading);
                return Some((Cursor { config, at: at + 1, previous, ..from }, reading));
            }
            Shift::Reading(kind) => {
                (Lookahead { kind, ..self.lookahead_of(at, self.token(at)) }, at + 1)
            }
            Shift::Invented(kind) => (self.invented(at, kind), at),
        };
        let config = self.try_step(config, lookahead).next?;
        Some((Cursor { config, at, previous: Some(lookahead.kind), ..from }, lookahead.kind))
    }

    #[inline(always)]
    fn shift_token<const LOG: bool>(
        &mut self,
        config: Config,
        subject: Subject,
        mut token: Terminal,
        shift: Shift,
    ) -> Option<(Config, TokenKind)> {
        let softly = self.lookup.rules.traits(token.kind).softly;
        let has_readings = token.is(Terminal::AMBIGUOUS)
            || (self.input().source() == TokenSource::Language && softly.is_none());
        let kind = match shift {
            _ if token.is(Terminal::UNTERMINATED) => return None,
            Shift::Reading(kind) | Shift::Invented(kind) => kind,
            Shift::Text if has_readings => {
                token.forget_reading();
                return self.read_out_of_line::<LOG>(config, subject, token);
            }
            Shift::Text => softly.map_or(token.kind, |it| self.soft_reading(config, token, it)),
        };
        let lookahead = Lookahead { kind, ..self.lookahead_of(subject.at, token) };
        Some((self.step::<LOG>(config, lookahead).next?, kind))
    }

    #[inline(never)]
    fn end_statement<const LOG: bool>(
        &mut self,
        (config, at): (Config, usize),
        next: Terminal,
    ) -> Option<Config> {
        self.supply::<LOG>(config, self.lookahead_of(at, next), self.due_terminator(next)?)
    }

    /// The automatic terminator, if it may stand before the token that is being shifted.
    pub(super) fn due_terminator(&self, next: Terminal) -> Option<TokenKind> {
        let ends_statement = self.lookup.rules.traits(next.kind).ends_statement;
        self.data.layout.automatic.filter(|_| ends_statement || self.breaks_line(self.gap))
    }

    /// A soft keyword is a conflict only where the table has an action for both readings.
    #[inline(always)]
    pub(super) fn soft_reading(
        &mut self,
        config: Config,
        token: Terminal,
        other: TokenKind,
    ) -> TokenKind {
        let other = match self.lookup.rules.traits(token.kind).is_reserved_in_context {
            true => self.reading_in_context(config, token.kind, other),
            false => (other, true),
        };
        self.keyword_or(self.state_of(config), token, other)
    }

    #[inline(always)]
    pub(super) fn keyword_or(
        &mut self,
        state: StateId,
        token: Terminal,
        (other, prefers_keyword): (TokenKind, bool),
    ) -> TokenKind {
        let may_fit = |kind: TokenKind| self.data.action_at(state, kind) != Action::Error;
        let is_keyword = token.is(Terminal::INSERTED | Terminal::RESPELT)
            || !may_fit(other)
            || (may_fit(token.kind) && self.decisions.takes_first() == prefers_keyword);
        if is_keyword { token.kind } else { other }
    }

    /// The other reading of a keyword that a context reserves, and whether the keyword is preferred
    /// to it. Where the context is off, the keyword is still tried, so that a finding can name it.
    #[inline(never)]
    fn reading_in_context(
        &self,
        config: Config,
        keyword: TokenKind,
        other: TokenKind,
    ) -> (TokenKind, bool) {
        let reserved = self.data.conditions.keywords.iter().find(|it| it.keyword == keyword);
        let top = self.state.stacks[config.top];
        match reserved.map(|it| (it.reading, self.context(top, it.context).is_on)) {
            Some((reading, Some(true))) => (reading, true),
            Some((_, Some(false))) => (other, false),
            _ => (other, true),
        }
    }

    /// The cursor after a token that is only tried. After a token of its own, a path stays off the
    /// cache until one of its tokens ends where a cached one does.
    pub(super) fn cursor_after(&mut self, from: Cursor, shift: Shift, taken: Taken) -> Cursor {
        let Taken { config, lines, lexer, reading, own, .. } = taken;
        let cursor = Cursor { config, lines, lexer, previous: Terminal::decided(reading), ..from };
        match (shift, own) {
            // It has taken the start of the line if it stands after the break.
            (Shift::Invented(_), _) if self.stands_after_break(from) => {
                Cursor { lines: lines.with(Lines::TAKEN), ..cursor }
            }
            (Shift::Invented(_), _) => cursor,
            (_, None) => Cursor { at: from.at + 1, ..cursor },
            (_, Some(own)) => {
                // The cache has to reach past the token, or some that it covers would go uncounted.
                let mut next = from.at;
                while self.reach(next) && self.token(next).start < own.end {
                    next += 1;
                }
                let at = from.at + self.input().covered_by(from.at, own);
                let off_cache = (self.token(at - 1).end != own.end).then_some(own.end);
                Cursor { at, off_cache, ..cursor }
            }
        }
    }

    fn stands_after_break(&self, cursor: Cursor) -> bool {
        cursor.lines.has(Lines::LAID_OUT | Lines::TAKEN)
            || self.token(cursor.at - 1).kind == TokenKind::END
    }
}
