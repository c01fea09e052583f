//! Finds the brackets, terminators and separators, unless hints have named them.

use lrmend::TokenKind;
use lrmend::raw::{TableData, TokenRole};

use super::productions::Derived;

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];
/// Words that start a line left of its neighbours in a block, if it is in braces and if not.
const OUTDENTS: [&[&str]; 2] = [
    &["case", "default"],
    &["else", "elif", "elsif", "elseif", "when", "rescue", "ensure", "catch", "finally", "after"],
];
/// The costs of inserting a `;` where a line break would do, and of inserting the line break.
const NEEDLESS_TERMINATOR: u8 = 14;
const LINE_BREAK: u8 = 15;

pub(super) fn assign(derived: &Derived, data: &mut TableData) {
    let words = word_pairs(derived, data);
    let outdents = OUTDENTS[usize::from(!words.is_empty())];
    let mut pairs = [bracket_pairs(derived, data), words, data.pairs.clone()].concat();
    pairs.sort_unstable();
    pairs.dedup();
    let is_line_break = |sample: &str| matches!(sample, "\n" | "\r" | "\r\n");
    let has_lines =
        data.tokens.iter().any(|it| is_line_break(&it.sample) && it.insert_cost.is_none());
    let hinted: Vec<TokenRole> = data.tokens.iter().map(|it| it.role).collect();
    for token in data.tokens.iter_mut().filter(|it| it.role == TokenRole::Plain) {
        let role = match token.literal.as_deref() {
            Some(";") => TokenRole::Terminator,
            Some(",") => TokenRole::Separator,
            Some(word) if outdents.contains(&word) => TokenRole::Outdent,
            _ => TokenRole::Plain,
        };
        token.role = if hinted.contains(&role) { TokenRole::Plain } else { role };
        let cost = match token.role {
            TokenRole::Terminator if has_lines => Some(NEEDLESS_TERMINATOR),
            _ => is_line_break(&token.sample).then_some(LINE_BREAK),
        };
        token.insert_cost = token.insert_cost.or(cost);
    }
    data.pairs = pairs;
}

/// A token that ends in an opening bracket, as `(` and `#{` do, with the next closing one in a
/// production.
fn bracket_pairs(derived: &Derived, data: &TableData) -> Vec<(TokenKind, TokenKind)> {
    let text = |kind: TokenKind| data.token_text(kind);
    let mut pairs = Vec::new();
    for (production, (open, close)) in
        derived.productions.iter().flat_map(|it| BRACKETS.map(|b| (it, b)))
    {
        let mut openers: Vec<Vec<TokenKind>> = Vec::new();
        for &set in &production.sets {
            let closers = derived.tokens(set).filter(|&it| text(it).starts_with(close));
            let opening: Vec<_> =
                derived.tokens(set).filter(|&it| text(it).ends_with(open)).collect();
            if !opening.is_empty() {
                openers.push(opening);
            } else if closers.clone().next().is_some() {
                let last = openers.pop().unwrap_or_default();
                pairs.extend(closers.flat_map(|closer| last.iter().map(move |&it| (it, closer))));
            }
        }
    }
    pairs
}

/// A keyword that starts a production, with one that ends it and never stands elsewhere.
fn word_pairs(derived: &Derived, data: &TableData) -> Vec<(TokenKind, TokenKind)> {
    let words = |set| {
        derived.tokens(set).filter(|&it| data.token_text(it).starts_with(char::is_alphabetic))
    };
    let mut may_close = vec![true; data.tokens.len()];
    for production in &derived.productions {
        let inner = &production.sets
            [..production.sets.len().saturating_sub(1).max(1).min(production.sets.len())];
        inner.iter().flat_map(|&it| words(it)).for_each(|it| may_close[usize::from(it.0)] = false);
    }
    let mut pairs = Vec::new();
    for production in &derived.productions {
        let [first, .., last] = *production.sets else { continue };
        for closer in
            words(last).filter(|it| may_close[usize::from(it.0)] && derived.sets[last].len() == 1)
        {
            pairs.extend(words(first).map(|opener| (opener, closer)));
        }
    }
    pairs
}

trait Texts {
    fn token_text(&self, kind: TokenKind) -> &str;
}

impl Texts for TableData {
    fn token_text(&self, kind: TokenKind) -> &str {
        self.tokens[usize::from(kind.0)].literal.as_deref().unwrap_or_default()
    }
}
