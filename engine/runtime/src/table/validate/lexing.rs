//! Checks the parts of a table that cut a text into tokens.

use super::{Validator, Validity, ensure};
use crate::table::TokenKind;
use crate::table::raw::{ContextKeyword, Delimited, LexerData, Lookaround, TableData, TokenInfo};

pub(super) fn validate(data: &TableData) -> Validity {
    let (tokens, lexing) = (TokenCheck(data), &data.lexing);
    let is_cut = |token| token == TokenKind::UNKNOWN || tokens.has_text(token);
    ensure(data.lexer.as_ref().is_none_or(|lexer| is_lexer(lexer, is_cut)), "lexer")?;
    let has_text = |token| tokens.has_text(token);
    ensure(lexing.first.as_ref().is_none_or(|lexer| is_lexer(lexer, has_text)), "lexer")?;
    let Lookaround { line_start, exceptions } = &data.lookaround;
    let holds = line_start.as_ref().is_none_or(|lexer| is_lexer(lexer, has_text))
        && are_distinct(exceptions.iter().map(|it| it.0))
        && exceptions.iter().all(|(token, lexer)| has_text(*token) && is_pattern(lexer));
    ensure(holds, "lookaround")?;
    let needs_lexer = lexing.first.is_some()
        || line_start.is_some()
        || !lexing.contextual.is_empty()
        || !lexing.delimited.is_empty();
    ensure(data.lexer.is_some() || !needs_lexer, "lexer")?;

    let holds = are_distinct(lexing.contextual.iter().map(|it| it.kind))
        && lexing
            .contextual
            .iter()
            .all(|it| tokens.is_written(it.kind) && is_lexer(&it.lexer, |token| token == it.kind));
    ensure(holds, "contextual tokens")?;
    ensure(lexing.split.iter().all(|&token| tokens.is_written(token)), "split tokens")?;
    let is_soft = |&(keyword, other): &(TokenKind, TokenKind)| {
        keyword != other && tokens.is_written(keyword) && tokens.is_written(other)
    };
    let keywords = lexing.soft.iter().map(|&(keyword, _)| keyword);
    ensure(lexing.soft.iter().all(is_soft) && are_distinct(keywords), "soft keywords")?;
    let is_reserved = |it: &ContextKeyword| {
        is_soft(&(it.keyword, it.reading)) && lexing.soft.iter().any(|soft| soft.0 == it.keyword)
    };
    ensure(data.conditions.keywords.iter().all(is_reserved), "soft keywords")?;
    let is_literal = |&token: &TokenKind| tokens.get(token).is_some_and(|it| it.literal.is_some());
    ensure(lexing.caseless.iter().all(is_literal), "caseless tokens")?;
    let holds = are_distinct(lexing.delimited.iter().map(|it| it.kind))
        && lexing.delimited.iter().all(|it| tokens.has_text(it.kind) && is_delimited(it));
    ensure(holds, "delimited tokens")?;
    ensure(is_layout(tokens), "layout")
}

fn is_layout(tokens: TokenCheck<'_>) -> bool {
    let layout = &tokens.0.layout;
    let is_bare = |it: &TokenInfo| !it.is_trivia && it.literal.is_none() && it.reading_of.is_none();
    let mut bases = tokens.0.tokens.iter().filter_map(|token| token.reading_of);
    let mut neighbours = layout.newline_after.iter().chain(&layout.automatic_before);
    let opens = |opener: &TokenKind| tokens.0.pairs.iter().any(|pair| pair.0 == *opener);
    are_distinct(layout.tokens())
        && layout.tokens().all(|token| tokens.get(token).is_some_and(is_bare))
        && bases.all(|base| tokens.has_text(base))
        && (layout.indent.is_none() || layout.newline.is_some())
        && neighbours.all(|&token| tokens.is_written(token))
        && layout.ignoring.iter().all(opens)
        && layout.joiners.iter().all(|&token| tokens.get(token).is_some_and(|it| it.is_trivia))
}

fn is_delimited(it: &Delimited) -> bool {
    let has_closer = match &*it.closer {
        [] => false,
        [only] => !only.is_empty() && it.group.is_none() && it.before_group.is_none(),
        _ => it.group.is_some(),
    };
    let mut lexers = it.before_group.iter().chain(&it.group);
    has_closer
        && (it.fills_line || !it.may_be_indented)
        && lexers.all(|lexer| is_lexer(lexer, |token| token == it.kind))
}

/// A DFA of which only the matches count, and not their tokens.
pub(super) fn is_pattern(lexer: &LexerData) -> bool {
    is_lexer(lexer, |token| token == TokenKind::UNKNOWN)
}

fn is_lexer(lexer: &LexerData, may_match: impl Fn(TokenKind) -> bool) -> bool {
    let LexerData { classes, class_count, next, matches } = lexer;
    let width = usize::from(*class_count);
    classes.len() == 256
        && classes.iter().all(|&class| usize::from(class) < width)
        && matches.starts_with(&[None, None])
        && matches.iter().flatten().all(|&token| may_match(token))
        && next.len() == matches.len() * width
        && next[..width].iter().all(|&state| state == 0)
        && next.iter().all(|&state| usize::from(state) < matches.len())
}

fn are_distinct(tokens: impl Iterator<Item = TokenKind>) -> bool {
    let mut tokens: Vec<_> = tokens.collect();
    tokens.sort_unstable();
    tokens.is_sorted_by(|a, b| a < b)
}

#[derive(Clone, Copy)]
struct TokenCheck<'d>(&'d TableData);

impl<'d> TokenCheck<'d> {
    fn get(self, token: TokenKind) -> Option<&'d TokenInfo> {
        Validator(self.0).is_token(token).then(|| &self.0.tokens[usize::from(token.0)])
    }

    /// A token of the grammar that is no layout token.
    fn has_text(self, token: TokenKind) -> bool {
        self.get(token).is_some() && self.0.layout.tokens().all(|other| other != token)
    }

    /// One with text that the parser sees.
    fn is_written(self, token: TokenKind) -> bool {
        self.has_text(token) && self.get(token).is_some_and(|it| !it.is_trivia)
    }
}
