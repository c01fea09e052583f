//! The lexer that a table's token patterns give.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::pushed::Token;
use super::{Language, Sink};
use crate::raw::LexerData;
use crate::{Table, TokenKind};

/// At the start of a text, it counts as the grammar's first kind of trivia.
const BYTE_ORDER_MARK: char = '\u{feff}';
const DEAD: u16 = 0;
const START: u16 = 1;
/// Scans that found no match are remembered at offsets this far apart. A later scan that meets
/// one stops, which keeps the longest-match rule linear (Reps, 1998).
const MEMO_SPACING: usize = 32;
/// How far the closing quote of a faulty string is looked for.
const LONGEST_QUOTED: usize = 256;
const ESCAPED_LINE_BREAK: &str = "\\n";

impl Language for Table {
    type LexerState = ();

    fn table(&self) -> &Table {
        self
    }

    fn lex(&self, _: &mut (), sink: &mut Sink<'_, ()>) {
        let text = sink.text();
        let mut start = sink.offset();
        while start < text.len() {
            let scan = scan(self, text, start, &mut sink.input.dead_ends);
            let range = start..scan.end;
            start = scan.end;
            sink.depends_on(scan.seen);
            let name = || self.token_display(scan.kind);
            match scan.flaw {
                Some(Flaw::OpenToEnd(closer)) => {
                    sink.unterminated_to_end(name(), range.clone(), &closer);
                }
                Some(Flaw::OpenOnLine) => {
                    sink.unterminated(scan.kind, range);
                    continue;
                }
                Some(Flaw::LineBreak(at)) => {
                    let repair = format!("write it as `{ESCAPED_LINE_BREAK}`");
                    sink.error(format!("line break in {}", name()), repair, at, ESCAPED_LINE_BREAK);
                }
                None => {}
            }
            if self.token_info(scan.kind).is_trivia {
                sink.trivia(scan.kind, range);
            } else {
                sink.token(scan.kind, range);
                if sink.is_full() {
                    return;
                }
            }
        }
        sink.finish();
    }
}

/// The tokens of a text, trivia included. Made by [`Table::tokens`].
#[derive(Clone, Debug)]
pub struct Tokens<'a> {
    table: &'a Table,
    text: &'a str,
    offset: usize,
    dead_ends: FxHashSet<(u16, usize)>,
}

impl Table {
    /// Lexes with the grammar's patterns. Text that fits none has the kind [`TokenKind::UNKNOWN`].
    pub fn tokens<'a>(&'a self, text: &'a str) -> Tokens<'a> {
        Tokens { table: self, text, offset: 0, dead_ends: FxHashSet::default() }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let start = self.offset;
        (start < self.text.len()).then(|| {
            let scan = scan(self.table, self.text, start, &mut self.dead_ends);
            self.offset = scan.end;
            let kind = if scan.flaw.is_some() { TokenKind::UNKNOWN } else { scan.kind };
            Token::new(kind, &self.text[start..scan.end])
        })
    }
}

struct Scan {
    kind: TokenKind,
    end: usize,
    seen: usize,
    flaw: Option<Flaw>,
}

enum Flaw {
    /// The token reaches the end of the text, and this would close it.
    OpenToEnd(String),
    /// It reaches the end of its line with no closing quote.
    OpenOnLine,
    /// It goes on after this line break, which its pattern forbids.
    LineBreak(Range<usize>),
}

fn scan(table: &Table, text: &str, start: usize, dead_ends: &mut FxHashSet<(u16, usize)>) -> Scan {
    let Some(dfa) = &table.raw().lexer else {
        return Scan { kind: TokenKind::UNKNOWN, end: text.len(), seen: text.len(), flaw: None };
    };
    if start == 0
        && text.starts_with(BYTE_ORDER_MARK)
        && let Some(trivia) = table.raw().tokens.iter().position(|token| token.is_trivia)
    {
        let end = BYTE_ORDER_MARK.len_utf8();
        return Scan { kind: TokenKind(trivia as u16), end, seen: end, flaw: None };
    }
    let (mut state, mut end, mut longest) = (START, start, None);
    let mut overrun = Vec::new();
    while let Some(next) = text.as_bytes().get(end).map(|&byte| step(dfa, state, byte)) {
        if next == DEAD {
            break;
        }
        (state, end) = (next, end + 1);
        if let Some(kind) = dfa.matches[state as usize] {
            longest = Some((kind, end));
            overrun.clear();
        } else if end % MEMO_SPACING == 0 && longest.is_some() {
            if dead_ends.contains(&(state, end)) {
                break;
            }
            overrun.push((state, end));
        }
    }
    let seen = end;
    let longest = longest.filter(|&(_, end)| text.is_char_boundary(end));
    if end == text.len()
        && longest.is_none_or(|(_, matched)| matched < end)
        && let Some((kind, closer)) = shortest_ending(dfa, after_padding(dfa, state, text))
        && (table.token_info(kind).is_trivia || (longest.is_none() && closer.len() > 1))
        && table.token_info(kind).literal.is_none()
    {
        return Scan { kind, end, seen, flaw: Some(Flaw::OpenToEnd(closer)) };
    }
    if let Some((kind, end)) = longest {
        dead_ends.extend(overrun);
        return Scan { kind, end, seen, flaw: None };
    }
    unmatched(dfa, text, start, end)
}

/// No token starts at `start`, and the DFA got as far as `stop`.
fn unmatched(dfa: &LexerData, text: &str, start: usize, stop: usize) -> Scan {
    let end = text.floor_char_boundary(stop).max(text.ceil_char_boundary(start + 1));
    let unknown =
        |end: usize| Scan { kind: TokenKind::UNKNOWN, end, seen: end.max(stop), flaw: None };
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
        return Scan {
            seen: line_end + 1,
            ..unknown(closed.unwrap_or(if stop == start { end } else { line_end }))
        };
    }
    let end = text[start..end].find(['\n', '\r']).map_or(end, |len| start + len);
    let gap = end..end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
    let next_line = text.get(gap.end..).map_or("", |_| &text[gap.end..line_end(gap.end)]);
    let seen = stop.max(gap.end + LONGEST_QUOTED);
    if let Some(rest) = rest_of_string(next_line, first)
        && let Some(kind) = kind_of(dfa, &[&text[start..end], ESCAPED_LINE_BREAK, rest])
    {
        return Scan { kind, end: gap.end + rest.len(), seen, flaw: Some(Flaw::LineBreak(gap)) };
    }
    match kind_of(dfa, &[&text[start..end], first]) {
        Some(kind) => Scan { kind, end, seen, flaw: Some(Flaw::OpenOnLine) },
        None => Scan { seen, ..unknown(end) },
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
fn kind_of(dfa: &LexerData, parts: &[&str]) -> Option<TokenKind> {
    let bytes = parts.iter().flat_map(|part| part.bytes());
    dfa.matches[bytes.fold(START, |state, byte| step(dfa, state, byte)) as usize]
}

/// [`Sink::unterminated_to_end`] keeps its closer apart from the text by a space.
fn after_padding(dfa: &LexerData, state: u16, text: &str) -> u16 {
    if text.ends_with(char::is_whitespace) { state } else { step(dfa, state, b' ') }
}

fn is_quote(text: &str) -> bool {
    matches!(text, "\"" | "'" | "`")
}

#[inline]
fn step(dfa: &LexerData, state: u16, byte: u8) -> u16 {
    dfa.next[state as usize * dfa.class_count as usize + dfa.classes[byte as usize] as usize]
}

/// The shortest ASCII text that leads from `state` to a match.
fn shortest_ending(dfa: &LexerData, state: u16) -> Option<(TokenKind, String)> {
    let mut visited = FxHashSet::from_iter([DEAD, state]);
    let mut pending = VecDeque::from([(state, String::new())]);
    while let Some((state, ending)) = pending.pop_front() {
        if let Some(kind) = dfa.matches[state as usize] {
            return Some((kind, ending));
        }
        for byte in (b'!'..=b'~').chain([b'\n']) {
            let next = step(dfa, state, byte);
            if visited.insert(next) {
                pending.push_back((next, format!("{ending}{}", byte as char)));
            }
        }
    }
    None
}
