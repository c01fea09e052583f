//! Finds how a repair can spell the tokens whose names are not their texts, by lexing trial texts.

use lrmend::TokenKind;
use lrmend::raw::{StateId, TableData};

use crate::extras::always;
use crate::ffi::{Scan, ScannerState};
use crate::kinds::{spell, token_kind};
use crate::lexer::{Lexer, Parser};

const TRIALS: [&str; 9] = ["\n", "x", "X", "0", "0.0", "\"\"", "''", "'x'", "$x"];
/// Only the text of a string or a comment is lexed as one token from this.
const PROSE: &str = "x y, z";
/// A token is tried in so many of the states that look for it.
const STATES_TRIED: usize = 3;
/// The most prefixes of keywords that are followed. A keyword may be a pattern with endlessly many.
const MOST_PREFIXES: usize = 4000;

pub(super) fn find(lexer: &Lexer, data: &mut TableData) {
    for (kind, text) in keywords(lexer) {
        let token = &mut data.tokens[usize::from(kind.0)];
        if token.literal.is_none() {
            spell(token, &text);
        }
    }
    let mut states = vec![Vec::new(); data.tokens.len()];
    for state in (0..data.states.len() as u16).map(StateId) {
        for (kind, _) in data.actions.filled(state) {
            let known = &mut states[usize::from(kind)];
            known.extend((known.len() < STATES_TRIED).then_some(state));
        }
    }
    for (kind, states) in (0..).map(TokenKind).zip(states).skip(2) {
        let is_read =
            |text: &str| states.iter().any(|&state| is_read(lexer, data, (state, kind), text));
        let token = &data.tokens[usize::from(kind.0)];
        let is_prose = token.literal.is_none() && is_read(PROSE);
        let sample = match &token.literal {
            Some(text) => Some(text.clone()).filter(|it| !it.contains('\0')),
            None if is_prose => Some("\"\"".to_owned()),
            None => TRIALS.into_iter().find(|it| is_read(it)).map(str::to_owned),
        };
        let token = &mut data.tokens[usize::from(kind.0)];
        // A quote that is invented would make a string of the code after it.
        let is_quote = token.literal.as_ref().is_some_and(|it| it.ends_with(['"', '\'', '`']));
        if sample.is_none() || is_prose || is_quote || states.is_empty() {
            token.insert_cost.get_or_insert(u8::MAX);
        }
        token.sample = sample.unwrap_or_default();
        if matches!(&*token.sample, "\n" | "\r" | "\r\n") {
            token.display = "line break".to_owned();
        }
    }
}

/// Whether all of the text is a token of this kind. That of a line break may have no width.
fn is_read(
    lexer: &Lexer,
    table: &TableData,
    (state, kind): (StateId, TokenKind),
    text: &str,
) -> bool {
    let (line, mut parser) = (format!("{text}\nx"), Parser { table, state, shifts: always });
    let (mut scan, mut scanner) = (Scan::new(&line, 0), ScannerState::default());
    let lexeme = lexer.in_mode_of(state, &mut scan, &mut parser, (0, &mut scanner));
    lexeme.is_some_and(|it| {
        it.kind == kind
            && match text {
                "\n" => {
                    it.range.end <= 2
                        && !is_read(lexer, table, (state, kind), PROSE)
                        && !stands_before(lexer, table, (state, kind))
                }
                PROSE => it.range.start == 0 && it.range.end >= text.len(),
                _ => it.range == (0..text.len()),
            }
    })
}

/// Whether the token comes with no line break too, as one does that only tells what follows.
fn stands_before(lexer: &Lexer, table: &TableData, (state, kind): (StateId, TokenKind)) -> bool {
    let (mut scan, mut parser) = (Scan::new(" x\n", 0), Parser { table, state, shifts: always });
    let lexeme = lexer.in_mode_of(state, &mut scan, &mut parser, (0, &mut ScannerState::default()));
    lexeme.is_some_and(|it| it.kind == kind)
}

/// The keywords, the shortest first. The lexer moves over a letter only if some keyword goes on so.
fn keywords(lexer: &Lexer) -> Vec<(TokenKind, String)> {
    let (mut found, mut prefixes, mut next) = (Vec::new(), vec![String::new()], 0);
    while let Some(prefix) = prefixes.get(next).filter(|_| next < MOST_PREFIXES).cloned() {
        let mut letters = Vec::new();
        for letter in ('a'..='z').chain('A'..='Z').chain('0'..='9').chain(['_']) {
            let text = format!("{prefix}{letter}");
            let mut scan = Scan::new(&text, 0);
            let symbol = scan.lex_keyword(lexer.compiled(), 0);
            // Keywords in any case would give each prefix twice.
            if scan.reached() == text.len()
                && !(next > 0 && letters.contains(&letter.to_ascii_lowercase()))
            {
                let symbol = symbol.filter(|_| scan.range().end == text.len());
                found.extend(symbol.map(|it| (token_kind(it), text.clone())));
                letters.push(letter);
                prefixes.push(text);
            }
        }
        next += 1;
    }
    found
}
