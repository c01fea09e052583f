//! Cutting the text again, as the parser asks.

use super::{Input, LEXER_SLACK, MOST_CAUTION};
use crate::language::{Piece, Scanner, Terminal};
use crate::{Diagnostic, DiagnosticKind, Table};

/// The lexer's output from an offset on, apart from the tokens.
pub(crate) struct LexerMark {
    from: u32,
    offset: usize,
    pieces: Vec<Piece>,
    flaws: Vec<Diagnostic>,
    is_finished: bool,
    swallowed_from: Option<u32>,
}

impl<S> Input<S> {
    /// Returns the token that the parser has asked for, if it has.
    pub(in crate::language) fn begin_patterns(&mut self, is_steerable: bool) -> Option<Terminal> {
        self.is_steerable = is_steerable;
        self.chosen.take()
    }

    /// Runs the table's patterns on any part of the text.
    pub(crate) fn scan<T>(
        &mut self,
        table: &Table,
        text: &str,
        work: impl FnOnce(&mut Scanner<'_>) -> T,
    ) -> T {
        let mut scanner = Scanner::new(table, text, &mut self.memo);
        let result = work(&mut scanner);
        self.seen = self.seen.max(scanner.seen() + LEXER_SLACK);
        result
    }

    /// Drops the tokens from `at` on, and lets the lexer go on with `chosen`.
    pub(crate) fn cut_again(&mut self, at: usize, chosen: Terminal) {
        self.tokens.truncate(at);
        self.drop_output_from(self.tokens[at - 1].end);
        (self.chosen, self.caution) = (Some(chosen), MOST_CAUTION);
    }

    /// What [`Input::return_to`] needs after the tokens from `at` on have been cut again.
    pub(crate) fn mark(&self, at: usize) -> LexerMark {
        let from = self.tokens[at - 1].end;
        let has_flaws = self.last_flaw >= Some(from);
        let flaws = self.diagnostics.iter().take_while(|_| has_flaws);
        LexerMark {
            from,
            offset: self.offset,
            pieces: self.pieces[self.pieces_until(from).len()..].to_vec(),
            flaws: flaws.filter(|it| Self::is_flaw_from(it, from)).cloned().collect(),
            is_finished: self.is_finished,
            swallowed_from: self.swallowed_from,
        }
    }

    /// `tokens` are those from `at` on, as they were at the mark.
    pub(crate) fn return_to(&mut self, mark: LexerMark, at: usize, tokens: Vec<Terminal>) {
        self.tokens.splice(at.., tokens);
        self.drop_output_from(mark.from);
        self.pieces.extend(mark.pieces);
        self.diagnostics.extend(mark.flaws);
        (self.offset, self.swallowed_from) = (mark.offset, mark.swallowed_from);
        self.is_finished = mark.is_finished;
        self.is_drained = mark.is_finished;
    }

    fn drop_output_from(&mut self, from: u32) {
        self.pieces.truncate(self.pieces_until(from).len());
        if self.last_flaw >= Some(from) {
            self.diagnostics.retain(|it| !Self::is_flaw_from(it, from));
        }
        self.swallowed_from.take_if(|start| *start >= from);
        self.stops.iter_mut().for_each(|stops| stops.drop_after(from));
        (self.offset, self.is_drained, self.is_finished) = (from as usize, false, false);
    }

    /// A missing quote has no width, and is found by the parser.
    fn is_flaw_from(error: &Diagnostic, from: u32) -> bool {
        error.kind == DiagnosticKind::Lexical
            && error.range.start() >= from.into()
            && !error.range.is_empty()
    }
}
