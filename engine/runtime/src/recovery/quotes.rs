//! Closing an unterminated string where its author would have.

use std::ops::Range;

use super::costs;
use crate::language::Language;
use crate::machine::{Engine, Input, Piece, Terminal, spacing};
use crate::table::lookup::Class;
use crate::text::text_range;
use crate::{Diagnostic, Edit, Repair, TokenKind};

/// Tokens on either side of the error that are looked at, and places that are tried.
const LINE_TOKENS: usize = 48;
const MOST_PLACES: usize = 48;
/// How far into the next lines a trial goes.
const TRIAL_TOKENS: usize = 8;
const LONGEST_REST: usize = 256;

/// One way to close a string. The rest of its line is lexed anew.
struct Closing {
    cost: u32,
    replaced: Range<usize>,
    tokens: Vec<Terminal>,
    pieces: Vec<Piece>,
}

impl<L: Language> Engine<'_, L> {
    /// An unterminated token on the error's line is the likely cause, even if it comes later: in
    /// `f("a, "b")` it is the last quote that seems to lack a partner.
    pub(super) fn unterminated_ahead(&mut self) -> Option<usize> {
        let error = self.position();
        for at in error..error + LINE_TOKENS {
            if !self.reach(at) || (at > error && self.starts_line(at)) {
                break;
            }
            if self.token(at).is(Terminal::UNTERMINATED) {
                return Some(at);
            }
        }
        None
    }

    pub(super) fn close_quote(&mut self, open: usize) {
        let Some(quote) = quote_of(self.token(open).text(self.text)) else {
            return self.close_quote_with(self.at_line_end(open), '"');
        };
        let lowest = self.lowest_editable().max(open.saturating_sub(LINE_TOKENS));
        let is_first =
            |&at: &usize| self.starts_line(at) || self.token(at - 1).is(Terminal::SETTLED);
        let line_start = (lowest..=open).rev().find(is_first).unwrap_or(lowest);
        self.rely_on(line_start);
        let mut closings = vec![self.at_line_end(open)];
        for at in (line_start..=open).rev() {
            let token = self.token(at);
            if self.class(at) == Class::Operand && quote_of(token.text(self.text)) == Some(quote) {
                let places = self.places_in(token, quote, self.token(open).end);
                for end in places.into_iter().take(MOST_PLACES.saturating_sub(closings.len())) {
                    closings.extend(self.closing(at..open + 1, end));
                }
            }
        }
        let mut best: Option<Closing> = None;
        for mut closing in closings {
            if best.is_some() && self.state.run.credit.is_spent() {
                break;
            }
            let short =
                self.try_tokens(closing.replaced.clone(), &closing.tokens, open + 1 + TRIAL_TOKENS);
            closing.cost += if short == 0 { 0 } else { costs::relapse(0) + short as u32 };
            let string = closing.tokens[0];
            let rest = &self.text[string.end as usize..self.token(open).end as usize];
            closing.cost += self.language.closing_cost(string.text(self.text), rest);
            // Text that happens to parse as code is rarer than code that was swallowed.
            let rank = |it: &Closing| (it.cost, it.tokens[0].end);
            best = Some(best.filter(|best| rank(best) <= rank(&closing)).unwrap_or(closing));
        }
        if let Some(best) = best {
            self.close_quote_with(best, quote);
        }
    }

    fn at_line_end(&self, open: usize) -> Closing {
        let token = self.token(open);
        let closed = Terminal { flags: Terminal::RESPELT, read_as: token.kind, ..token };
        Closing { cost: 0, replaced: open..open + 1, tokens: vec![closed], pieces: Vec::new() }
    }

    /// Offsets inside a quoted token at which code could start.
    fn places_in(&self, token: Terminal, quote: char, line_end: u32) -> Vec<u32> {
        let text = token.text(self.text);
        let body = text.find(quote).unwrap_or(0) + 1;
        let could_start_code = |&at: &usize| {
            let (before, byte) = (text.as_bytes()[at - 1], text.as_bytes()[at]);
            let is_escaped =
                text[..at].bytes().rev().take_while(|&it| it == b'\\').count() % 2 == 1;
            let follows_space = before == b' ' && at > body;
            (byte.is_ascii_punctuation() || (byte == b' ' && !follows_space)) && !is_escaped
        };
        let first =
            text.len().min(((line_end - token.start) as usize).saturating_sub(LONGEST_REST));
        let last = text.len() - usize::from(!token.is(Terminal::UNTERMINATED));
        let places = (body.max(first)..last)
            .filter(|&at| text.is_char_boundary(at))
            .filter(could_start_code);
        let mut places: Vec<u32> = places.map(|at| token.start + at as u32).collect();
        places.sort_by_key(|&at| !b",);]}:".contains(&self.text.as_bytes()[at as usize]));
        places
    }

    fn closing(&mut self, replaced: Range<usize>, end: u32) -> Option<Closing> {
        let (string, line_end) = (self.token(replaced.start), self.token(replaced.end - 1).end);
        let closed = Terminal { end, flags: Terminal::RESPELT, read_as: string.kind, ..string };
        let mut rest = Input::new(closed, end as usize, L::LexerState::default());
        (rest.last, rest.tokens[0]) = (None, closed);
        rest.reach(
            usize::MAX,
            self.language,
            &self.text[..line_end as usize],
            &mut self.state.memory,
        );
        self.state.run.credit.spend(rest.tokens.len());
        let is_faulty =
            |token: &Terminal| token.is(Terminal::UNTERMINATED) || token.kind == TokenKind::UNKNOWN;
        if rest.tokens.iter().any(is_faulty)
            || !rest.diagnostics.is_empty()
            || !rest.asides.is_empty()
        {
            return None;
        }
        let is_usual_end = rest.tokens.get(1).is_none_or(|next| {
            let class = self.lookup.classes[next.kind.0 as usize];
            class.closes()
                || matches!(class, Class::Terminator | Class::Separator)
                || next.text(self.text) == ":"
        });
        let is_spaced = rest.tokens.get(1).is_some_and(|next| next.start > end);
        let cost = if is_usual_end { is_spaced.into() } else { costs::ODD_STRING_END };
        Some(Closing { cost, replaced, tokens: rest.tokens, pieces: rest.pieces })
    }

    fn close_quote_with(&mut self, closing: Closing, quote: char) {
        let (string, line_end) = (closing.tokens[0], self.token(closing.replaced.end - 1).end);
        let pieces = &mut self.state.run.input.pieces;
        let index_of = |offset: u32| pieces.partition_point(|piece| piece.start < offset);
        let stale = index_of(string.start)..index_of(line_end);
        pieces.splice(stale, closing.pieces);
        self.replace_tokens(closing.replaced, &closing.tokens);
        self.state.run.input.looked_back(string.start, line_end);

        let end = string.end as usize;
        let escapes = string.text(self.text).bytes().rev().take_while(|&it| it == b'\\').count();
        let is_empty_char = quote == '\'' && string.text(self.text).len() == 1;
        let filler = if escapes % 2 == 1 {
            "\\"
        } else if is_empty_char {
            " "
        } else {
            ""
        };
        let edit = Edit { range: text_range(end..end), text: format!("{filler}{quote}") };
        let next = closing
            .tokens
            .get(1)
            .filter(|next| !spacing::has_line_break(self.text, string.end, next.start));
        self.state.run.input.diagnostics.push(Diagnostic {
            range: edit.range,
            message: format!("unterminated {}", self.table.token_display(string.kind)),
            found: next.map_or("end of line".to_owned(), |next| self.describe_token(next)),
            expected: vec![format!("`{quote}`")],
            related: Some(crate::Related {
                range: text_range(
                    string.start as usize..self.text.ceil_char_boundary(string.start as usize + 1),
                ),
                message: "it starts here".to_owned(),
            }),
            repair: Repair { description: format!("close it with `{quote}`"), edits: vec![edit] },
            ..Diagnostic::default()
        });
    }
}

/// The quote that opens a token, after any prefix.
fn quote_of(text: &str) -> Option<char> {
    text.chars().take(4).find(|it| !it.is_alphanumeric()).filter(|it| "\"'`".contains(*it))
}
