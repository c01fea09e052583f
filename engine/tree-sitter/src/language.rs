//! A grammar as a [`Language`]: its lexer on each path of the parser, and its dynamic precedence.

use std::hash::BuildHasher;
use std::sync::Arc;

use lrmend::language::{Reduction, Sink};
use lrmend::raw::{StateId, TableData, Visibility};
use lrmend::{Language, Table, TokenKind};
use rustc_hash::FxBuildHasher;

use crate::Grammar;
use crate::extras::{LONGEST_STANDSTILL, Piece};
use crate::ffi::{Scan, ScannerState};
use crate::lexer::{Lexeme, Parser, unknown};

/// A reparse lexes the rest of an edited line anyway, if that is no longer than this.
const COLUMNS_IN_SIGHT: usize = 256;
/// The bytes after a repair that the lexer is shown with it.
const CONTEXT: usize = 24;

/// All that the lexer of a [`Grammar`] remembers between two tokens.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LexerState {
    scanner: ScannerState,
    /// The length of the line break that the last token stands for, and that is still ahead.
    line_break: usize,
    /// In an island, its pieces, and how many of those that start at the offset have been given.
    island: Option<(Arc<[Piece]>, usize)>,
}

impl Language for Grammar {
    type LexerState = LexerState;

    #[inline]
    fn table(&self) -> &Table {
        &self.table
    }

    #[inline]
    fn is_contextual(&self) -> bool {
        true
    }

    fn space(&self) -> TokenKind {
        self.space
    }

    #[inline]
    fn lex(&self, state: &mut LexerState, sink: &mut Sink<'_, LexerState>) {
        let (text, table, from) = (sink.text(), self.table.raw(), sink.offset());
        if let Some((pieces, next)) = &mut state.island {
            return replay(table, (pieces, next), sink);
        }
        let Some(parser) = sink.parser_state() else { return };
        let mut offset = from;
        if state.line_break > 0 {
            let passed = text.as_bytes().get(from..from + std::mem::take(&mut state.line_break));
            offset += passed.filter(|it| is_line_break(it)).map_or(0, <[u8]>::len);
        }
        let (mut scan, mut standstill) = (Scan::new(text, offset), 0);
        let token = loop {
            let mut parser = Parser { table, state: parser, refusal: |kind| sink.refusal(kind) };
            match self.lexer.piece(&mut scan, &mut parser, (offset, &mut state.scanner), 0) {
                Piece::Token(token) => break token,
                _ if standstill == LONGEST_STANDSTILL => break unknown(text, offset),
                aside => {
                    standstill = if aside.range().end > offset { 0 } else { standstill + 1 };
                    offset = aside.range().end;
                    give(table, aside, sink);
                }
            }
        };
        let seen = scan.seen();
        sink.depends_on(seen.end);
        if seen.start + COLUMNS_IN_SIGHT < from {
            sink.depends_on(seen.start);
        }
        let Lexeme { kind, mut range } = token;
        // Recovery and its edits take a line break to stand between tokens, as most scanners have it.
        if is_line_break(&text.as_bytes()[range.clone()])
            && table.shaping.visibilities[usize::from(kind.0)] != Visibility::Named
        {
            (state.line_break, range.end) = (range.len(), range.start);
        }
        if kind != TokenKind::END {
            sink.token(kind, range);
        }
    }

    fn hash_lexer_state(&self, state: &LexerState) -> u64 {
        let island = state.island.as_ref().map(|(pieces, next)| (pieces[0].range(), next));
        FxBuildHasher.hash_one((&state.scanner, state.line_break, island))
    }

    fn lex_written(
        &self,
        state: &mut LexerState,
        parser: StateId,
        kind: TokenKind,
        rest: &str,
    ) -> bool {
        let (table, sample) =
            (self.table.raw(), &self.table.for_errors().raw().tokens[usize::from(kind.0)].sample);
        if kind == TokenKind::END || state.island.is_some() {
            return true;
        }
        // The edit keeps the token apart from what follows, and a word also from what comes before.
        let rest =
            rest[..rest.floor_char_boundary(CONTEXT)].trim_start_matches(char::is_whitespace);
        let is_word = sample.starts_with(char::is_alphanumeric);
        let joins =
            sample.ends_with(char::is_alphanumeric) || !rest.starts_with(char::is_alphanumeric);
        let blank = |is_wanted: bool| if is_wanted { " " } else { "" };
        let text = [blank(is_word), sample, blank(joins), rest].concat();
        let mut scanner = state.scanner.clone();
        let lexeme = self.lexer.trial((table, parser), &text, (0, &mut scanner));
        let is_read = !sample.is_empty() && lexeme.is_some_and(|it| it.kind == kind);
        // A line break after the repair ends the line anew.
        state.line_break = 0;
        if is_read {
            state.scanner = scanner;
        }
        is_read
    }

    #[inline]
    fn reduce(&self, hook: u8, reduction: &mut Reduction<'_>) {
        reduction.add_score(self.scores[usize::from(hook)].into());
    }
}

#[inline]
fn is_line_break(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_whitespace) && text.iter().any(|it| matches!(it, b'\n' | b'\r'))
}

fn give(table: &TableData, piece: Piece, sink: &mut Sink<'_, LexerState>) {
    match piece {
        Piece::Token(Lexeme { kind, range }) => sink.token(kind, range),
        Piece::Trivia(Lexeme { kind, range }) => sink.trivia(kind, range),
        Piece::Extra(range, pieces) => {
            let state = LexerState { island: Some((pieces, 0)), ..LexerState::default() };
            sink.island(table.starts[1].node, range, state);
        }
    }
}

/// Gives the pieces of an island up to its next token.
fn replay(
    table: &TableData,
    (pieces, given): (&[Piece], &mut usize),
    sink: &mut Sink<'_, LexerState>,
) {
    let (from, text) = (sink.offset(), sink.text());
    // Recovery may show it a text with an edit, which the pieces do not fit.
    if pieces.last().is_none_or(|it| it.range().end != text.len()) {
        return;
    }
    let first_from = |offset: usize| pieces.partition_point(|it| it.range().start < offset);
    for (nth, piece) in pieces.iter().enumerate().skip(first_from(from) + *given) {
        if text.get(piece.range()).is_none() {
            return;
        }
        give(table, piece.clone(), sink);
        if let Piece::Token(token) = piece {
            *given = if token.range.is_empty() { nth + 1 - first_from(token.range.end) } else { 0 };
            return;
        }
    }
}
