//! One token for one state of the parser, from the grammar's scanner, lexer and keywords.

use std::ops::Range;

use lrmend::TokenKind;
use lrmend::raw::{Action, StateId, TableData, Visibility};

use crate::cache::{self, Found};
use crate::ffi::{Compiled, LexMode, Scan, ScannerState};
use crate::kinds::token_kind;
use crate::table::{Aside, START};

/// The state of tree-sitter's own recovery, in which most tokens are lexed.
const ANY: StateId = StateId(0);
const TRIVIA_IN_TRIAL: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub(crate) kind: TokenKind,
    pub(crate) range: Range<usize>,
}

/// The parser that a token is lexed for.
pub(crate) struct Parser<'a, F> {
    pub(crate) table: &'a TableData,
    pub(crate) state: StateId,
    pub(crate) refusal: F,
}

/// For a token that the parser's state has an action for, the later state in which it fails.
pub(crate) trait Refusal: FnMut(TokenKind) -> Option<StateId> {}

impl<F: FnMut(TokenKind) -> Option<StateId>> Refusal for F {}

/// The refusal of a parser that has no stack to look at.
pub(crate) fn never(_: TokenKind) -> Option<StateId> {
    None
}

impl<F: Refusal> Parser<'_, F> {
    #[inline]
    fn has_action(&self, kind: TokenKind) -> bool {
        self.table.actions.get(self.state, kind.0) != Action::Error
    }

    #[inline]
    pub(crate) fn fits(&mut self, kind: TokenKind) -> bool {
        self.has_action(kind) && (self.refusal)(kind).is_none()
    }
}

pub(crate) struct Lexer {
    compiled: Compiled,
    modes: Vec<LexMode>,
    asides: Vec<Aside>,
}

impl Lexer {
    pub(crate) fn new(compiled: Compiled, asides: Vec<Aside>) -> Lexer {
        Lexer { compiled, modes: compiled.lex_modes(), asides }
    }

    pub(crate) fn compiled(&self) -> Compiled {
        self.compiled
    }

    #[inline]
    pub(crate) fn aside(&self, kind: TokenKind) -> Aside {
        self.asides[usize::from(kind.0)]
    }

    /// The token from `offset` on. It may be an extra, or one that does not fit.
    #[inline(always)]
    pub(crate) fn next(
        &self,
        scan: &mut Scan<'_>,
        parser: &mut Parser<'_, impl Refusal>,
        (offset, scanner): (usize, &mut ScannerState),
    ) -> Lexeme {
        if self.mode(parser.state).ends_extra() {
            return Lexeme { kind: TokenKind::END, range: offset..offset };
        }
        let own = self.in_mode(self.mode(parser.state), scan, parser, (offset, scanner));
        own.unwrap_or_else(|| self.in_other_modes(scan, parser, (offset, scanner)))
    }

    /// The first token of a trial text from `offset` on, if it is one that a state looks for. A scanner
    /// may first give some trivia, only to set itself up.
    pub(crate) fn trial(
        &self,
        (table, state): (&TableData, StateId),
        text: &str,
        (mut offset, scanner): (usize, &mut ScannerState),
    ) -> Option<Lexeme> {
        let (mut scan, mut parser) =
            (Scan::new(text, offset), Parser { table, state, refusal: never });
        for _ in 0..TRIVIA_IN_TRIAL {
            let lexeme =
                self.in_mode(self.mode(state), &mut scan, &mut parser, (offset, scanner))?;
            if parser.has_action(lexeme.kind) || self.aside(lexeme.kind) == Aside::Error {
                return Some(lexeme);
            }
            offset = lexeme.range.end;
        }
        None
    }

    #[inline]
    fn mode(&self, state: StateId) -> LexMode {
        self.modes[usize::from(state.0)]
    }

    #[inline(always)]
    fn in_mode(
        &self,
        mode: LexMode,
        scan: &mut Scan<'_>,
        parser: &mut Parser<'_, impl Refusal>,
        (offset, scanner): (usize, &mut ScannerState),
    ) -> Option<Lexeme> {
        if mode.ends_extra() {
            return None;
        }
        if mode.external != 0
            && let Some((symbol, changed)) =
                scan.lex_external(self.compiled, mode, (offset, scanner))
        {
            let (kind, range) = (token_kind(symbol), scan.range());
            // It would come again and again if it moved neither the scanner nor the parser.
            if range.end > offset
                || changed.is_some()
                || mode == self.mode(parser.state) && parser.has_action(kind)
            {
                changed.into_iter().for_each(|it| *scanner = it);
                return Some(Lexeme { kind, range });
            }
        }
        let Found { symbol, keyword, range } =
            cache::lex(scan, self.compiled, mode.internal, offset)?;
        let kind = match symbol {
            0 if range.start < scan.text().len() => return None,
            0 => TokenKind::END,
            _ if keyword != 0 => self.keyword(parser, keyword),
            _ => token_kind(symbol),
        };
        Some(Lexeme { kind, range })
    }

    /// A keyword that is not reserved is a name if it fails in a state that takes one.
    #[inline]
    fn keyword(&self, parser: &mut Parser<'_, impl Refusal>, keyword: u16) -> TokenKind {
        let (name, mode) = (token_kind(self.compiled.word()), self.mode(parser.state));
        let may_be_name = parser.has_action(name) && !self.compiled.is_reserved(mode, keyword);
        let keyword = token_kind(keyword);
        let takes_name = |state| parser.table.actions.get(state, name.0) != Action::Error;
        let is_name = may_be_name
            && (!parser.has_action(keyword) || (parser.refusal)(keyword).is_some_and(takes_name));
        if is_name { name } else { keyword }
    }

    /// Some grammars count on tree-sitter's second attempt, for all tokens, even in valid text. If
    /// that does not fit either, the token is an error, and is cut as a reader would cut it.
    #[cold]
    fn in_other_modes(
        &self,
        scan: &mut Scan<'_>,
        parser: &mut Parser<'_, impl Refusal>,
        (offset, scanner): (usize, &mut ScannerState),
    ) -> Lexeme {
        let (text, mut changed) = (scan.text(), scanner.clone());
        let start = text.len() - text[scan.range().start.max(offset)..].trim_start().len();
        if let Some(any) = self.in_mode(self.mode(ANY), scan, parser, (offset, &mut changed))
            && (parser.fits(any.kind) || self.aside(any.kind) != Aside::Error)
        {
            *scanner = changed;
            return any;
        } else if start == text.len() {
            return Lexeme { kind: TokenKind::END, range: start..start };
        }
        let mut rivals = Vec::new();
        // A scanner that may give any token gives odd ones.
        for mode in [self.mode(START), self.mode(ANY).without_scanner()] {
            let mut changed = scanner.clone();
            let lexeme = self.in_mode(mode, scan, parser, (start, &mut changed));
            rivals.extend(lexeme.map(|it| (it, changed)));
        }
        let literals =
            (0..).map(TokenKind).zip(&parser.table.tokens).filter_map(|(kind, token)| {
                let len = token.literal.as_ref().filter(|it| text[start..].starts_with(*it))?.len();
                Some((Lexeme { kind, range: start..start + len }, scanner.clone()))
            });
        rivals.extend(literals);
        // One that fitted would make a text valid that the grammar rejects.
        rivals.retain(|(it, _)| {
            it.range.start == start && !it.range.is_empty() && !parser.fits(it.kind)
        });
        let is_cut_well =
            |it: &str| it.starts_with(['"', '\'', '`']) || !it.contains(char::is_whitespace);
        rivals.retain(|(it, _)| {
            self.aside(it.kind) == Aside::Error && is_cut_well(&text[it.range.clone()])
        });
        let is_visible = |kind: TokenKind| {
            parser.table.shaping.visibilities[usize::from(kind.0)] != Visibility::Hidden
        };
        match rivals.into_iter().rev().max_by_key(|(it, _)| (it.range.end, is_visible(it.kind))) {
            Some((lexeme, changed)) => {
                *scanner = changed;
                lexeme
            }
            None => unknown(text, start),
        }
    }
}

/// The word at `start`, or else one character.
pub(crate) fn unknown(text: &str, start: usize) -> Lexeme {
    let word = text[start..].find(|it: char| !it.is_alphanumeric()).unwrap_or(text.len() - start);
    Lexeme { kind: TokenKind::UNKNOWN, range: start..text.ceil_char_boundary(start + word.max(1)) }
}
