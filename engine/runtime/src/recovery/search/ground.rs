//! All that the search asks of a parser.

use std::hash::Hash;

use crate::TokenKind;
use crate::language::{Change, Reading, Terminal};
use crate::machine::Branch;
use crate::table::lookup::Class;

/// The parser after a token, and the reading that the token was shifted as.
pub(in crate::recovery) type Shifted<Cursor> = (Cursor, TokenKind);

/// One token of a completion.
pub(in crate::recovery) struct Closing<Cursor> {
    pub(crate) kind: TokenKind,
    /// The parser after it.
    pub(crate) cursor: Cursor,
    /// What it costs alone, or `None` if it may not be invented at all.
    pub(crate) cost: Option<u32>,
    pub(crate) closes_block: bool,
    /// It is also tried as a single insertion.
    pub(crate) is_insertable: bool,
}

/// A parser that has stopped at a token. Tokens are named by their indices.
pub(in crate::recovery) trait Ground {
    /// The parser before a token.
    type Cursor: Copy;
    /// Equal for two cursors before one token only if they take the same texts.
    type Future: Copy + Eq + Hash;
    /// What the ground keeps for the length of one search.
    type Memo;

    /// The token that cannot be shifted.
    fn error(&self) -> usize;
    /// The failed parse, before a token that it came to.
    fn cursor(&self, at: usize) -> Self::Cursor;
    fn index(cursor: Self::Cursor) -> usize;
    /// False while a path has tokens of its own, which no patch can refer to.
    fn is_on_cache(_cursor: Self::Cursor) -> bool {
        true
    }
    /// For a search of about so many `paths`.
    fn memo(&self, earliest: Self::Cursor, paths: usize) -> Self::Memo;
    fn future(&self, memo: &mut Self::Memo, cursor: Self::Cursor) -> Self::Future;

    /// Whether there is a token at `at`.
    fn reach(&mut self, at: usize) -> bool;
    fn token(&self, at: usize) -> Terminal;
    fn class(&self, at: usize) -> Class;
    fn starts_line(&self, at: usize) -> bool;

    fn shift(&mut self, from: Self::Cursor) -> Option<Shifted<Self::Cursor>>;
    fn readings(&mut self, from: Self::Cursor, readings: &mut Vec<Reading>);
    fn shift_as(&mut self, from: Self::Cursor, kind: TokenKind) -> Option<Self::Cursor>;
    /// The ways to shift a token at which the parser has a choice.
    fn branches(&mut self, _from: Self::Cursor) -> Vec<(Branch, Self::Cursor)> {
        Vec::new()
    }

    /// The changes at a place with their costs, the cheapest first, and the steps that this took.
    fn changes(&mut self, memo: &mut Self::Memo, at: usize) -> (Vec<(u32, Change)>, usize);
    /// Whether a change of this cost is only tried as the whole of a repair.
    fn is_far_fetched(&self, _change: Change, _cost: u32) -> bool {
        false
    }
    fn change(&mut self, from: Self::Cursor, change: Change) -> Option<Self::Cursor>;
    /// What closing open constructs before a token costs, short of the tokens that it takes.
    fn completing_cost(&self, at: usize) -> Option<u32>;
    fn completion(&mut self, from: Self::Cursor, longest: usize) -> Vec<Closing<Self::Cursor>>;
}
