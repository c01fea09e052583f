//! A path's next token. It is a function of the path: of its offset, of what its stack can take and
//! of its lexer's state. The tokens in the window are a cache, which holds wherever those cannot
//! matter.

use super::lexer_states::PathLexer;
use super::{Config, Cursor, LexerId, Machine};
use crate::TokenKind;
use crate::language::{BATCH, Language, Memory, PathView, Terminal, TokenSource};
use crate::raw::{Action, StateId};
use crate::table::lookup::Class;

/// A lexer that gives more tokens with no width in a row is taken to be stuck.
pub(super) const LONGEST_STANDSTILL: u16 = 10_000;
/// The frames that are looked through for a string round the code that is being parsed.
const FRAMES_FOR_STRING: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct NextToken {
    pub(super) token: Terminal,
    /// The lexer's state after it.
    pub(super) lexer: LexerId,
    /// It is not in the cache, but in the scratch input until the next one is lexed.
    pub(super) is_own: bool,
}

/// Answers a lexer's questions about a path.
pub(super) struct PathContext<'m, 'a, L: Language> {
    pub(super) machine: &'m mut Machine<'a, L>,
    pub(super) config: Config,
    pub(super) at: usize,
}

impl<L: Language> PathView for PathContext<'_, '_, L> {
    fn memory(&mut self) -> &mut Memory {
        self.machine.memory()
    }

    fn state(&self) -> StateId {
        self.machine.state_of(self.config)
    }

    fn refusal(&mut self, kind: TokenKind) -> Option<StateId> {
        self.machine.refusal(self.config, self.at, kind)
    }
}

impl<L: Language> Machine<'_, L> {
    /// The token after `from` for a parser in `config`. `None` if the text has run out, or the token
    /// would swallow a repair.
    #[inline(always)]
    pub(super) fn next_token(&mut self, from: Cursor, config: Config) -> Option<NextToken> {
        match self.cached(from) {
            Some(token) if self.is_valid_for(token, config, from.at) => {
                Some(NextToken { token, lexer: from.lexer, is_own: false })
            }
            _ => self.own_token(from, config),
        }
    }

    /// Whether a token follows the cursor. If none does, the text has ended or is still to come.
    pub(super) fn has_next(&mut self, cursor: Cursor) -> bool {
        let input = self.input();
        let is_own = match input.tokens().get(cursor.at) {
            _ if cursor.off_cache.is_some() => true,
            Some(token) => token.is(Terminal::NEEDS_RELEX) && !token.is(Terminal::REPAIRED),
            None => self.may_be_in_string(cursor.config) && (input.is_open() || !input.has_end()),
        };
        match is_own {
            true => input.has_end() || self.lex(cursor, cursor.config).is_some(),
            false => self.reach(cursor.at),
        }
    }

    /// Lexes ahead of a parser that has used up the cache, as far as that is likely to be of use.
    /// Returns whether there are more tokens then.
    pub(super) fn fill_cache(&mut self, config: Config) -> bool {
        let (stacks, rules) = (&self.state.stacks, &self.lookup.rules);
        let mut frames = stacks.down(stacks[config.top]).take(FRAMES_FOR_STRING);
        let bytes = match self.lexes_for_paths() {
            true if self.may_be_in_string(config) => return false,
            true if frames.any(|frame| rules.may_take_verbatim(frame.state)) => 1,
            _ => BATCH,
        };
        let (input, memory) = (&mut self.state.window.input, &mut self.state.memory);
        let count = input.tokens().len();
        input.lex_batch(self.language, self.text, memory, bytes);
        input.tokens().len() > count
    }

    /// Makes the own token that was lexed last the one at `at`.
    pub(super) fn cache_own_token(&mut self, at: usize) {
        let (input, Some(scratch)) = (&mut self.state.window.input, &mut self.state.scratch) else {
            return;
        };
        let branch = input.tokens().get(at).map_or(0, |token| token.branch);
        input.put(
            at,
            scratch,
            !self.language.is_contextual() && input.source() != TokenSource::Pushed,
        );
        input.take_branch(at, branch);
        self.state.window.has_relexed = true;
    }

    /// Whether the text between two tokens may be cut otherwise on another path.
    pub(super) fn lexes_for_paths(&self) -> bool {
        self.language.is_contextual()
            || (self.lookup.rules.is_contextual && self.input().source() == TokenSource::Patterns)
    }

    /// Whether the text of a string can come next, in which there is no trivia.
    #[inline(always)]
    pub(super) fn is_in_string(&mut self, config: Config, at: usize) -> bool {
        let mut verbatim = self.data.lexing.contextual.iter().filter(|it| it.is_verbatim);
        self.lookup.rules.may_take_verbatim(self.state_of(config))
            && verbatim.any(|it| self.fits(config, at, it.kind))
    }

    /// Where the path's last token ends.
    #[inline(always)]
    pub(super) fn offset_of(&self, cursor: Cursor) -> u32 {
        cursor.off_cache.unwrap_or_else(|| self.token(cursor.at - 1).end)
    }

    pub(super) fn path_lexer(&self, id: LexerId) -> PathLexer<L::LexerState> {
        let first = || PathLexer { state: self.input().state().clone(), standstill: 0 };
        self.state.lexers.get(id).cloned().unwrap_or_else(first)
    }

    /// The number of a lexer's state, which is often still the `old` one.
    #[inline(always)]
    pub(super) fn number_lexer(
        &mut self,
        lexer: &PathLexer<L::LexerState>,
        old: LexerId,
    ) -> LexerId {
        if lexer.standstill == 0 && lexer.state == *self.input().state() {
            LexerId::default()
        } else if self.state.lexers.get(old) == Some(lexer) {
            old
        } else {
            self.state.lexers.add(lexer, self.language.hash_lexer_state(&lexer.state))
        }
    }

    /// A lexer that asks the parser may take a closer that does not fit for a word. One that starts a
    /// line is a closer to its author all the same, so no repair may rest on that reading.
    #[inline]
    pub(super) fn misread_closer(&self, token: Terminal) -> Option<TokenKind> {
        let is_word = self.language.is_contextual()
            && self.lookup.class(token.kind) == Class::Operand
            && !self.lookup.rules.traits(token.kind).is_verbatim;
        let text = is_word.then(|| token.text(self.text))?;
        let mut closers = self.data.pairs.iter().map(|it| it.1);
        let closer = closers.find(|&it| self.table.token_literal(it) == Some(text))?;
        let before = self.text[..token.start as usize].trim_end_matches([' ', '\t']);
        before.ends_with('\n').then_some(closer)
    }

    /// The lexer after a token that is not in the text, unless it would not give that token.
    #[inline(never)]
    pub(super) fn lexer_after_written(&mut self, from: Cursor, token: Terminal) -> Option<LexerId> {
        let (mut new, parser) = (self.path_lexer(from.lexer), self.state_of(from.config));
        let rest = self.text.get(token.end as usize..)?;
        self.language.lex_written(&mut new.state, parser, token.kind, rest).then_some(())?;
        Some(self.number_lexer(&new, from.lexer))
    }

    fn fits(&mut self, config: Config, at: usize, kind: TokenKind) -> bool {
        self.refusal(config, at, kind).is_none()
    }

    /// A minimised table has borrowed reductions, so one of those only says that a token may fit.
    #[inline(never)]
    fn refusal(&mut self, config: Config, at: usize, kind: TokenKind) -> Option<StateId> {
        let mut state = self.state_of(config);
        match self.data.action_at(state, kind) {
            Action::Error => Some(state),
            Action::Shift(_) => None,
            _ => {
                let (frames, score) = (self.state.stacks.next_id(), self.score);
                let lookahead = self.invented(at, kind);
                let next = self.first_branch(|it| {
                    let step = it.try_step(config, lookahead);
                    state = it.state.stacks[step.met].state;
                    step.next
                });
                self.state.stacks.truncate(frames);
                self.score = score;
                next.is_none().then_some(state)
            }
        }
    }

    fn may_be_in_string(&self, config: Config) -> bool {
        self.lookup.rules.may_take_verbatim(self.state_of(config))
            && self.input().source() == TokenSource::Patterns
    }

    #[inline(always)]
    fn cached(&self, cursor: Cursor) -> Option<Terminal> {
        self.input().tokens().get(cursor.at).copied().filter(|_| cursor.off_cache.is_none())
    }

    #[inline(always)]
    fn is_valid_for(&mut self, token: Terminal, config: Config, at: usize) -> bool {
        let rules = &self.lookup.rules;
        let may_split = || rules.traits(token.kind).may_split;
        match self.input().source() {
            _ if token.is(Terminal::REPAIRED | Terminal::AFTER_ALTERNATIVE) => true,
            _ if token.is(Terminal::NEEDS_RELEX) => false,
            TokenSource::Language => true,
            TokenSource::Patterns => !may_split() && !self.has_rivals(self.state_of(config), token),
            TokenSource::Pushed => !may_split() || self.fits(config, at, token.kind),
        }
    }

    /// False if no contextual token could take the place of this ordinary one.
    #[inline(always)]
    pub(super) fn has_rivals(&self, state: StateId, token: Terminal) -> bool {
        let first = || self.text.as_bytes().get(token.start as usize).copied().unwrap_or(0);
        self.lookup.rules.has_rivals(state, first)
    }

    #[inline(never)]
    fn own_token(&mut self, from: Cursor, config: Config) -> Option<NextToken> {
        let (own, cached) = (self.lex(from, config)?, self.cached(from));
        let covered = from.at..from.at + self.input().covered_by(from.at, own.token);
        let cached = match self.input().tokens()[covered].iter().any(|it| it.is(Terminal::REPAIRED))
        {
            // No token may cover a repair. One that was lexed from the repaired text stands in.
            true => Some(cached.filter(|it| it.is(Terminal::NEEDS_RELEX))?),
            false => cached.filter(|it| it.is_same(&own.token) && !it.is(Terminal::NEEDS_RELEX)),
        };
        Some(cached.map_or(own, |token| NextToken { token, is_own: false, ..own }))
    }

    fn lex(&mut self, from: Cursor, config: Config) -> Option<NextToken> {
        let (stretch, old) = (self.stretch_to_lex(from), self.path_lexer(from.lexer));
        let (language, text) = (self.language, self.text.get(..stretch.end)?);
        let (mut scratch, mut state) = (self.state.scratch.take().unwrap_or_default(), old.state);
        let previous = self.token(from.at - 1);
        let kind = from.previous.unwrap_or_else(|| self.input().reading_before(from.at));
        let previous = Terminal { read_as: kind, end: stretch.start as u32, ..previous };
        scratch.begin_scratch(self.input_mut(), previous);
        let path = &mut PathContext { machine: self, config, at: from.at };
        let mut token = scratch.lex_for((language, text), &mut state, path);
        scratch.end_scratch(self.input_mut());
        let has_moved = token.is_none_or(|it| it.end > previous.end || it.kind == TokenKind::END);
        let mut standstill = if has_moved { 0 } else { old.standstill + 1 };
        if standstill > LONGEST_STANDSTILL {
            (token, standstill) = (Some(scratch.spoil_token(text)), 0);
        }
        self.state.scratch = Some(scratch);
        let lexer = self.number_lexer(&PathLexer { state, standstill }, from.lexer);
        Some(NextToken { token: token?, lexer, is_own: true })
    }

    /// Of pushed tokens, only the one that is being split can be lexed.
    fn stretch_to_lex(&self, from: Cursor) -> std::ops::Range<usize> {
        match self.cached(from) {
            _ if self.input().source() != TokenSource::Pushed => {
                self.offset_of(from) as usize..self.text.len()
            }
            Some(token) => token.range(),
            None => self.offset_of(from) as usize..self.token(from.at - 1).end as usize,
        }
    }
}
