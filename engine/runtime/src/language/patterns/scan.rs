//! Finding the token that starts at an offset.

use std::ops::Range;

use super::delimited::Open;
use super::memo::{Memo, Run};
use super::{delimited, open};
use crate::raw::{LexerData, Lookaround};
use crate::text::BYTE_ORDER_MARK;
use crate::{Table, TokenKind};

/// How far the closing quote of a faulty string is looked for.
const LONGEST_QUOTED: usize = 256;
/// The longest token that is cut in the place of an excepted one. A bound keeps lexing linear.
const LONGEST_SHORTER: usize = 256;
/// The numbers by which the memo knows the DFAs. Those of contextual tokens count up from the
/// first, and those of exceptions down from the last.
const MAIN_DFA: u16 = 0;
const FIRST_DFA: u16 = u16::MAX;
const LINE_START_DFA: u16 = FIRST_DFA - 1;
pub(super) const ESCAPED_LINE_BREAK: &str = "\\n";

pub(super) struct Scan {
    pub(super) kind: TokenKind,
    pub(super) end: usize,
    pub(super) error: Option<LexError>,
}

impl Scan {
    pub(super) fn sound(kind: TokenKind, end: usize) -> Scan {
        Scan { kind, end, error: None }
    }
}

pub(super) enum LexError {
    /// No closer follows the opener, which ends at this offset.
    Unclosed(usize, Open),
    /// It reaches the end of its line with no closing quote.
    OpenOnLine,
    /// It goes on after this line break, which its pattern forbids.
    LineBreak(Range<usize>),
}

pub(super) struct Scanner<'a> {
    table: &'a Table,
    text: &'a str,
    memo: &'a mut Memo,
    /// No byte from here on has been read.
    seen: usize,
}

impl<'a> Scanner<'a> {
    #[inline]
    pub(super) fn new(table: &'a Table, text: &'a str, memo: &'a mut Memo) -> Self {
        Scanner { table, text, memo, seen: 0 }
    }

    pub(super) fn seen(&self) -> usize {
        self.seen
    }

    /// Visits the ordinary tokens that `range` starts with, each with its end.
    pub(super) fn shorter(&mut self, range: Range<usize>, mut visit: impl FnMut(TokenKind, usize)) {
        let (data, start) = (self.table.raw(), range.start);
        let is_whole = |kind: TokenKind| data.lexing.delimited.iter().all(|it| it.kind != kind);
        let Some(dfa) = &data.lexer else {
            return self.literals(range).for_each(|(kind, end)| visit(kind, end));
        };
        dfa.prefixes(&self.text[range], |kind, len| {
            if is_whole(kind) && !self.is_excepted(kind, start) {
                visit(kind, start + len);
            }
        });
    }

    /// The literals that `range` starts with, each with its end. A table with no patterns needs
    /// them to split the tokens that are pushed.
    fn literals(&self, range: Range<usize>) -> impl Iterator<Item = (TokenKind, usize)> {
        let (text, tokens) = (&self.text[range.clone()], &self.table.raw().tokens);
        (0..=u16::MAX).map(TokenKind).zip(tokens).filter_map(move |(kind, info)| {
            let literal = info.literal.as_deref().filter(|it| text.starts_with(it))?;
            Some((kind, range.start + literal.len()))
        })
    }

    /// Visits the contextual tokens that are wanted and start at `start`, with their ends.
    pub(super) fn contextual(
        &mut self,
        is_wanted: impl Fn(TokenKind) -> bool,
        start: usize,
        mut visit: impl FnMut(TokenKind, usize),
    ) {
        let Some(&first) = self.text.as_bytes().get(start) else { return };
        for (token, which) in self.table.raw().lexing.contextual.iter().zip(1..) {
            if token.lexer.can_start(first)
                && is_wanted(token.kind)
                && !self.is_excepted(token.kind, start)
                && let Some((_, end)) = self.run(&token.lexer, which, start).longest
                && let Scan { kind, end, error: None } = self.whole(token.kind, start..end)
            {
                visit(kind, end);
            }
        }
    }

    /// The longest token or trivia at `start` that is not contextual.
    #[inline(always)]
    pub(super) fn ordinary(&mut self, start: usize) -> Scan {
        let Some(dfa) = &self.table.raw().lexer else {
            self.seen = self.text.len();
            let splits = !self.table.raw().lexing.split.is_empty();
            let literal = self.literals(start..self.seen).filter(|_| splits).max_by_key(|it| it.1);
            let (kind, end) = literal.unwrap_or((TokenKind::UNKNOWN, self.seen));
            return Scan::sound(kind, end);
        };
        if start <= BYTE_ORDER_MARK.len()
            && let Some(first) = self.at_top(start)
        {
            return first;
        }
        let Lookaround { line_start, exceptions } = &self.table.raw().lookaround;
        if line_start.is_some() || !exceptions.is_empty() {
            return self.with_lookaround(dfa, start);
        }
        self.longest(dfa, start)
    }

    /// [`Scanner::ordinary`] for a grammar whose tokens depend on the text round them.
    #[inline(never)]
    fn with_lookaround(&mut self, dfa: &LexerData, start: usize) -> Scan {
        let before = &self.text[..start];
        let starts_line = matches!(before, "" | BYTE_ORDER_MARK) || before.ends_with(['\n', '\r']);
        if let Some(line_start) = self.table.raw().lookaround.line_start.as_ref()
            && starts_line
            && let Some((kind, end)) = self.run(line_start, LINE_START_DFA, start).longest
            && !self.is_excepted(kind, start)
        {
            return self.whole(kind, start..end);
        }
        let scan = self.longest(dfa, start);
        if !self.is_excepted(scan.kind, start) {
            return scan;
        }
        let mut shorter = Scan::sound(TokenKind::UNKNOWN, self.text.ceil_char_boundary(start + 1));
        let end = self.text.floor_char_boundary(scan.end.min(start + LONGEST_SHORTER));
        self.shorter(start..end, |kind, end| shorter = Scan::sound(kind, end));
        shorter
    }

    /// Whether an `unless` entry keeps a token from starting here.
    #[inline]
    fn is_excepted(&mut self, kind: TokenKind, start: usize) -> bool {
        let mut exceptions = self.table.raw().lookaround.exceptions.iter().zip(1..);
        exceptions.find(|(it, _)| it.0 == kind).is_some_and(|((_, dfa), nth)| {
            self.run(dfa, LINE_START_DFA.wrapping_sub(nth), start).longest.is_some()
        })
    }

    #[inline(always)]
    fn longest(&mut self, dfa: &LexerData, start: usize) -> Scan {
        match self.run(dfa, MAIN_DFA, start) {
            Run { longest: Some((kind, end)), end: stop, .. } if stop < self.text.len() => {
                self.whole(kind, start..end)
            }
            run => self.unusual(dfa, start, run),
        }
    }

    #[inline(always)]
    fn run(&mut self, dfa: &LexerData, which: u16, start: usize) -> Run {
        let run = self.memo.run(dfa, which, self.text.as_bytes(), start);
        self.seen = self.seen.max(run.end + 1);
        Run { longest: run.longest.filter(|&(_, end)| self.text.is_char_boundary(end)), ..run }
    }

    /// Extends an opener to its whole token.
    #[inline(always)]
    fn whole(&mut self, kind: TokenKind, matched: Range<usize>) -> Scan {
        let Some(rule) = self.table.raw().lexing.delimited.iter().find(|it| it.kind == kind) else {
            return Scan::sound(kind, matched.end);
        };
        let (scan, seen) = match delimited::end(rule, self.text, matched.clone(), self.memo) {
            Ok(end) => (Scan::sound(kind, end), end),
            Err(lack) => {
                (open::delimited(self.table, self.text, rule, matched, lack), self.text.len())
            }
        };
        self.seen = self.seen.max(seen + 1);
        scan
    }

    /// A byte order mark counts as the grammar's first kind of trivia, and `first` tokens follow it.
    #[cold]
    fn at_top(&mut self, start: usize) -> Option<Scan> {
        let (data, mark) = (self.table.raw(), self.text.strip_prefix(BYTE_ORDER_MARK));
        if start == 0 && mark.is_some() {
            let trivia = data.tokens.iter().position(|token| token.is_trivia)?;
            return Some(Scan::sound(TokenKind(trivia as u16), BYTE_ORDER_MARK.len()));
        }
        let first = data.lexing.first.as_ref().filter(|_| start == 0 || mark.is_some())?;
        let (kind, end) = self.run(first, FIRST_DFA, start).longest?;
        Some(self.whole(kind, start..end))
    }

    /// The scan has found nothing, or has reached the end of the text.
    #[cold]
    fn unusual(&mut self, dfa: &LexerData, start: usize, run: Run) -> Scan {
        if let Some(scan) = open::pattern(self.table, dfa, self.text, start, &run) {
            return scan;
        }
        if let Some((kind, end)) = run.longest {
            return self.whole(kind, start..end);
        }
        let (scan, seen) = unmatched(dfa, self.text, start, run.end);
        self.seen = self.seen.max(seen);
        scan
    }
}

/// No token starts at `start`, and the DFA got as far as `stop`. Also returns how far it has read.
fn unmatched(dfa: &LexerData, text: &str, start: usize, stop: usize) -> (Scan, usize) {
    let end = text.floor_char_boundary(stop).max(text.ceil_char_boundary(start + 1));
    let unknown = |end: usize| (Scan::sound(TokenKind::UNKNOWN, end), end.max(stop));
    let first = &text[start..text.ceil_char_boundary(start + 1)];
    if !is_quote(first) {
        let is_word = |it: char| it.is_alphanumeric() || it == '_';
        let rest = if first.starts_with(is_word) { &text[end..] } else { "" };
        return unknown(end + rest.find(|it| !is_word(it)).unwrap_or(rest.len()));
    }
    let line_end = |from: usize| {
        let near = &text[from..text.floor_char_boundary(from + LONGEST_QUOTED)];
        from + near.find(['\n', '\r']).unwrap_or(near.len())
    };
    if line_end(end) > end {
        // A bad escape spoils its whole string, or the closing quote would open another.
        let line_end = line_end(end);
        let closed = text[end..line_end].find(first).map(|len| end + len + 1);
        let end = closed.unwrap_or(if stop == start { end } else { line_end });
        return (unknown(end).0, line_end + 1);
    }
    let end = text[start..end].find(['\n', '\r']).map_or(end, |len| start + len);
    let gap = end..end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
    let next_line = text.get(gap.end..).map_or("", |_| &text[gap.end..line_end(gap.end)]);
    let seen = stop.max(gap.end + LONGEST_QUOTED);
    if let Some(rest) = rest_of_string(next_line, first)
        && let Some(kind) = kind_of(dfa, &[&text[start..end], ESCAPED_LINE_BREAK, rest])
    {
        return (
            Scan { kind, end: gap.end + rest.len(), error: Some(LexError::LineBreak(gap)) },
            seen,
        );
    }
    match kind_of(dfa, &[&text[start..end], first]) {
        Some(kind) => (Scan { kind, end, error: Some(LexError::OpenOnLine) }, seen),
        None => (unknown(end).0, seen),
    }
}

/// The line up to its first quote, if that has no partner and stands where a closing one would.
fn rest_of_string<'a>(line: &'a str, quote: &str) -> Option<&'a str> {
    let (before, after) = line.split_once(quote)?;
    let closes = !before.ends_with(|it: char| it.is_whitespace() || "([{,:=".contains(it))
        && !after.starts_with(char::is_alphanumeric)
        && after.matches(quote).count().is_multiple_of(2);
    closes.then(|| &line[..before.len() + quote.len()])
}

/// The token that the parts spell together.
pub(super) fn kind_of(dfa: &LexerData, parts: &[&str]) -> Option<TokenKind> {
    dfa.matched(parts.iter().fold(LexerData::START, |state, part| dfa.run(state, part)))
}

fn is_quote(text: &str) -> bool {
    matches!(text, "\"" | "'" | "`")
}
