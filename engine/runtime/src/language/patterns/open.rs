//! Tokens that the end of the text leaves open, and where they are ended instead.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::delimited::{self, Open};
use super::memo::{Memo, Run};
use super::scan::{LexError, Scan, kind_of};
use crate::language::unclosed::{self, MOST_OPENERS};
use crate::raw::{Delimited, LexerData};
use crate::{Table, TokenKind};

/// An opener that is longer is not recognized as one.
const LONGEST_OPENER: usize = 32;

/// An `until` token with no closer.
#[cold]
pub(super) fn delimited(
    table: &Table,
    text: &str,
    rule: &Delimited,
    opener: Range<usize>,
    lack: Open,
) -> Scan {
    let opens = |rest: &str| {
        let mut found = false;
        table
            .raw()
            .lexer
            .iter()
            .for_each(|dfa| _ = dfa.prefixes(rest, |kind, _| found |= kind == rule.kind));
        found
    };
    let is_crowded = match rule.is_nested {
        true => lack.levels > MOST_OPENERS,
        false => is_crowded(text, opener.clone(), opens),
    };
    // A here-document may hold anything, and an open contextual token is never taken.
    let is_contextual = table.raw().lexing.contextual.iter().any(|it| it.kind == rule.kind);
    let early = (!rule.fills_line && !is_contextual && !is_crowded).then(|| {
        let end = unclosed::end(table, text, opener.clone());
        let lack = delimited::end(rule, &text[..end], opener.clone(), &mut Memo::default());
        Some((end, lack.err()?))
    });
    let (end, lack) = early.flatten().unwrap_or((text.len(), lack));
    Scan { kind: rule.kind, end, error: Some(LexError::Unclosed(opener.end, lack)) }
}

/// The token at `start`, if the end of the text has cut the `run` of its pattern short.
pub(super) fn pattern(
    table: &Table,
    dfa: &LexerData,
    text: &str,
    start: usize,
    run: &Run,
) -> Option<Scan> {
    if run.end < text.len() || run.longest.is_some_and(|(_, end)| end == run.end) {
        return None;
    }
    let (kind, closer) = shortest_ending(dfa, after_padding(dfa, run.state, text))?;
    let (info, delimited) = (table.token_info(kind), &table.raw().lexing.delimited);
    let has_rival = run.longest.is_some_and(|(kind, _)| kind != TokenKind::UNKNOWN);
    let is_likely = info.is_trivia || (!has_rival && closer.len() > 1);
    let is_pattern = info.literal.is_none() && delimited.iter().all(|it| it.kind != kind);
    if !is_likely || !is_pattern || kind == TokenKind::UNKNOWN {
        return None;
    }
    // The opener is the shortest start of the token that the closer can end.
    let opener_len = |rest: &str| {
        let mut lens = (1..=rest.len()).filter(|&len| rest.is_char_boundary(len));
        lens.find(|&len| kind_of(dfa, &[&rest[..len], " ", &closer]) == Some(kind))
    };
    let opener = opener_len(near(text, start)).map(|len| start..start + len);
    let early = opener
        .clone()
        .filter(|it| !is_crowded(text, it.clone(), |rest| opener_len(rest).is_some()));
    let early = early.and_then(|opener| {
        let end = unclosed::end(table, text, opener.clone());
        let closing = unclosed::closing(text, opener, end, &closer);
        (kind_of(dfa, &[&text[start..end], &closing]) == Some(kind)).then_some(end)
    });
    let error = LexError::Unclosed(opener.map_or(start, |it| it.end), Open { closer, levels: 1 });
    Some(Scan { kind, end: early.unwrap_or(text.len()), error: Some(error) })
}

fn near(text: &str, start: usize) -> &str {
    &text[start..text.floor_char_boundary(start + LONGEST_OPENER)]
}

/// Whether too many openers follow this one. `opens` says whether a text starts with one.
fn is_crowded(text: &str, opener: Range<usize>, opens: impl Fn(&str) -> bool) -> bool {
    let later = memchr::memchr_iter(text.as_bytes()[opener.start], &text.as_bytes()[opener.end..]);
    opener.len() > LONGEST_OPENER
        || later.filter(|at| opens(near(text, opener.end + at))).nth(MOST_OPENERS).is_some()
}

/// `Sink::unterminated_to_end` keeps its closer apart from the text by a space.
fn after_padding(dfa: &LexerData, state: u16, text: &str) -> u16 {
    if text.ends_with(char::is_whitespace) { state } else { dfa.step(state, b' ') }
}

/// The shortest ASCII text that leads from `state` to a match.
fn shortest_ending(dfa: &LexerData, state: u16) -> Option<(TokenKind, String)> {
    let mut visited = FxHashSet::from_iter([LexerData::DEAD, state]);
    let mut pending = VecDeque::from([(state, String::new())]);
    while let Some((state, ending)) = pending.pop_front() {
        if let Some(kind) = dfa.matched(state) {
            return Some((kind, ending));
        }
        for byte in (b'!'..=b'~').chain([b'\n']) {
            let next = dfa.step(state, byte);
            if visited.insert(next) {
                pending.push_back((next, format!("{ending}{}", byte as char)));
            }
        }
    }
    None
}
