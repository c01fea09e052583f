//! Rules that may stand between any two tokens, such as a comment with parts or a here-document.
//!
//! The machine parses such text on its own, as an island, and so must be told where it ends. That
//! takes a run of the table. The tokens of that run are kept, since a scanner may need the text after
//! the island to cut them.

use std::ops::Range;
use std::sync::Arc;

use lrmend::TokenKind;
use lrmend::raw::{Action, StateId, TableData};

use crate::ffi::{Scan, ScannerState};
use crate::lexer::{Lexeme, Lexer, Parser, Refusal};
use crate::table::Aside;

/// An extra inside more others than this is an error.
const DEEPEST: usize = 8;
/// An extra ends where so many of its symbols are pending, since its stack is copied for each token.
const HIGHEST_STACK: usize = 512;
const MOST_POPPED: usize = 16;
/// So many tokens in a row may have no width.
pub(crate) const LONGEST_STANDSTILL: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    Token(Lexeme),
    Trivia(Lexeme),
    Extra(Range<usize>, Arc<[Piece]>),
}

impl Piece {
    pub(crate) fn range(&self) -> Range<usize> {
        match self {
            Piece::Token(it) | Piece::Trivia(it) => it.range.clone(),
            Piece::Extra(range, _) => range.clone(),
        }
    }
}

impl Lexer {
    /// The next token, or what stands before it. It is inside `depth` extras.
    #[inline(always)]
    pub(crate) fn piece(
        &self,
        scan: &mut Scan<'_>,
        parser: &mut Parser<'_, impl Refusal>,
        (offset, scanner): (usize, &mut ScannerState),
        depth: usize,
    ) -> Piece {
        let lexeme = self.next(scan, parser, (offset, scanner));
        match self.aside(lexeme.kind) {
            Aside::Trivia(kind) if !parser.fits(lexeme.kind) => {
                Piece::Trivia(Lexeme { kind, ..lexeme })
            }
            Aside::Opener if !parser.fits(lexeme.kind) && depth < DEEPEST => {
                self.extra(scan, parser.table, (lexeme, scanner), depth + 1)
            }
            _ => Piece::Token(lexeme),
        }
    }

    /// A token that does not fit is shifted by the nearest rule round it that takes it. If none does,
    /// it is lexed again as the extra's own text, and the machine later reports what is left open.
    #[inline(never)]
    fn extra(
        &self,
        scan: &mut Scan<'_>,
        table: &TableData,
        (opener, scanner): (Lexeme, &mut ScannerState),
        depth: usize,
    ) -> Piece {
        let (mut stack, mut range) = (vec![table.starts[1].state], opener.range.clone());
        shift(table, &mut stack, opener.kind);
        let (mut pieces, mut standstill) = (vec![Piece::Token(opener)], 0);
        while let [_, .., state] = *stack
            && standstill < LONGEST_STANDSTILL
            && stack.len() < HIGHEST_STACK
        {
            let refusal = |kind| {
                let mut tried = stack.clone();
                (!shift(table, &mut tried, kind)).then(|| tried[tried.len() - 1])
            };
            let (mut changed, mut parser) = (scanner.clone(), Parser { table, state, refusal });
            let piece = self.piece(scan, &mut parser, (range.end, &mut changed), depth);
            if let Piece::Token(token) = &piece
                && (token.kind == TokenKind::END || !shift_nearest(table, &mut stack, token.kind))
            {
                stack.truncate(if token.kind == TokenKind::END || stack.len() == 2 {
                    0
                } else {
                    2
                });
                continue;
            }
            standstill = if piece.range().end > range.end { 0 } else { standstill + 1 };
            (range.end, *scanner) = (piece.range().end, changed);
            pieces.push(piece);
        }
        Piece::Extra(range, pieces.into())
    }
}

fn shift_nearest(table: &TableData, stack: &mut Vec<StateId>, kind: TokenKind) -> bool {
    if let Some(state) = table.actions.target(stack[stack.len() - 1], kind.0) {
        stack.push(state);
        return true;
    }
    let shifted = (2..=stack.len()).rev().take(MOST_POPPED).find_map(|depth| {
        let mut tried = stack[..depth].to_vec();
        shift(table, &mut tried, kind).then_some(tried)
    });
    shifted.map(|it| *stack = it).is_some()
}

/// Of the sides of a conflict it takes the first, which shifts if any does.
fn shift(table: &TableData, stack: &mut Vec<StateId>, kind: TokenKind) -> bool {
    while let Some(&top) = stack.last() {
        match table.branches(table.actions.get(top, kind.0)).next() {
            Some(Action::Shift(state)) => {
                stack.push(state);
                return true;
            }
            Some(Action::Reduce(id)) => {
                let production = &table.productions[usize::from(id.0)];
                stack.truncate(stack.len().saturating_sub(production.symbols.len()).max(1));
                let Some(next) = table.gotos.target(stack[stack.len() - 1], production.rule.0)
                else {
                    return false;
                };
                stack.push(next);
            }
            _ => break,
        }
    }
    false
}
