//! Finds how a repair can spell the tokens whose names are not their texts, by lexing trial texts.

use lrmend::TokenKind;
use lrmend::raw::{Action, Contextual, LexerData, StateId, TableData, TokenInfo};

use crate::ffi::{Scan, ScannerState};
use crate::kinds::{spell, token_kind};
use crate::lexer::{Lexeme, Lexer};

const TRIALS: [&str; 8] = ["x", "X", "0", "0.0", "\"\"", "''", "'x'", "$x"];
/// Only the text of a string is lexed as one token from this, which the rest may close.
const PROSE: &str = " x y, z";
const AFTER_PROSE: &str = "\"'`)]}/\n";
/// A token is tried in so many of the states that look for it.
const STATES_TRIED: usize = 4;
/// The most prefixes of keywords that are followed. A keyword may be a pattern with endlessly many.
const MOST_PREFIXES: usize = 4000;

struct Trials<'a> {
    lexer: &'a Lexer,
    table: &'a TableData,
    /// For each token, some of the states that shift it.
    states: Vec<Vec<(StateId, StateId)>>,
}

pub(super) fn find(lexer: &Lexer, table: &TableData, data: &mut TableData) {
    let name = &table.tokens[usize::from(token_kind(lexer.compiled().word()).0)].name;
    for (kind, text) in keywords(lexer) {
        let token = &mut data.tokens[usize::from(kind.0)];
        // Under the alias of a name, a keyword is only one name among many.
        if token.literal.is_none() && token.name != *name {
            spell(token, &text);
        }
    }
    let trials = Trials::new(lexer, table);
    let prose = trials.prose(&data.tokens);
    for (kind, token) in (0..).map(TokenKind).zip(&mut data.tokens).skip(2) {
        let sample = match &token.literal {
            Some(text) => Some(&**text).filter(|it| !it.contains('\0')),
            None if prose.contains(&kind) => None,
            None if trials.is_line_break(kind) => Some("\n"),
            None => TRIALS.into_iter().find(|it| trials.is_read(kind, it)),
        };
        // One quote more or less turns the text after it inside out, so that is left to rewrites.
        let is_quote = token.literal.as_ref().is_some_and(|it| it.ends_with(['"', '\'', '`']));
        token.delete_cost = token.delete_cost.or(is_quote.then_some(u8::MAX));
        if sample.is_none() || is_quote {
            token.insert_cost.get_or_insert(u8::MAX);
        }
        token.sample = sample.unwrap_or_default().to_owned();
        if token.is_line_break() {
            token.display = "line break".to_owned();
        }
    }
    // The grammar's own lexer cuts them, so their automaton matches nothing.
    let (next, matches) = (vec![0; 2], vec![None; 2]);
    let lexer = LexerData { classes: vec![0; 256], class_count: 1, next, matches };
    let verbatim = |kind| Contextual { kind, is_verbatim: true, lexer: lexer.clone() };
    data.lexing.contextual = prose.into_iter().map(verbatim).collect();
}

impl<'a> Trials<'a> {
    fn new(lexer: &'a Lexer, table: &'a TableData) -> Trials<'a> {
        let mut states = vec![Vec::new(); table.tokens.len()];
        for state in (0..table.states.len() as u16).map(StateId) {
            for (kind, action) in table.actions.filled(state) {
                let known: &mut Vec<(StateId, StateId)> = &mut states[usize::from(kind)];
                if let Action::Shift(to) = action
                    && known.len() < STATES_TRIED
                    && known.iter().all(|it| it.1 != to)
                {
                    known.push((state, to));
                }
            }
        }
        Trials { lexer, table, states }
    }

    fn lex(&self, state: StateId, text: &str, at: (usize, &mut ScannerState)) -> Option<Lexeme> {
        self.lexer.trial((self.table, state), text, at)
    }

    /// The ends of the token at the start of the text, in each state that finds it there.
    fn ends<'s>(&'s self, kind: TokenKind, text: &'s str) -> impl Iterator<Item = usize> + 's {
        let states = self.states[usize::from(kind.0)].iter();
        let lexemes =
            states.filter_map(|it| self.lex(it.0, text, (0, &mut ScannerState::default())));
        lexemes.filter(move |it| it.kind == kind).map(|it| it.range.end)
    }

    fn is_read(&self, kind: TokenKind, text: &str) -> bool {
        self.ends(kind, &format!("{text}\nx")).any(|end| end == text.len())
    }

    /// It may have no width, but must not come with no line break too.
    fn is_line_break(&self, kind: TokenKind) -> bool {
        self.ends(kind, "\nx\n").any(|end| end <= 1) && self.ends(kind, " x\n").next().is_none()
    }

    /// The tokens that are the text of a string. A scanner may only give them after an opening quote.
    fn prose(&self, tokens: &[TokenInfo]) -> Vec<TokenKind> {
        let mut kinds = Vec::new();
        for (token, states) in tokens.iter().zip(&self.states) {
            let Some(quote) =
                token.literal.as_ref().filter(|it| !it.ends_with(char::is_alphanumeric))
            else {
                continue;
            };
            let text = [quote, PROSE, AFTER_PROSE].concat();
            for &(before, after) in states {
                let mut scanner = ScannerState::default();
                self.lex(before, &text, (0, &mut scanner));
                let inside = self.lex(after, &text, (quote.len(), &mut scanner));
                let is_whole = |it: &Lexeme| {
                    it.range.start == quote.len()
                        && it.range.len() >= PROSE.len()
                        && self.table.actions.get(after, it.kind.0) != Action::Error
                };
                kinds.extend(inside.filter(is_whole).map(|it| it.kind));
            }
        }
        kinds.sort_unstable();
        kinds.dedup();
        kinds
    }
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
