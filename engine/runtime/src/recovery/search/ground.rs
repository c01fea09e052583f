//! All that the search asks of a parser.

use std::hash::Hash;

use crate::TokenKind;
use crate::language::{Change, Reading, Terminal};
use crate::machine::Way;
use crate::table::lookup::Class;

/// The parser after a token, and the reading that the token was shifted as.
pub(in crate::recovery) type Step<Spot> = (Spot, TokenKind);

/// One token of a completion.
pub(in crate::recovery) struct Closing<Spot> {
    pub(crate) kind: TokenKind,
    /// The parser after it.
    pub(crate) spot: Spot,
    /// What it costs alone, or `None` if it may not be invented at all.
    pub(crate) cost: Option<u32>,
    pub(crate) closes_block: bool,
    /// It is also tried as a single insertion.
    pub(crate) is_insertable: bool,
}

/// A parser that has stopped at a token. Tokens are named by their indices.
pub(in crate::recovery) trait Ground {
    /// The parser before a token.
    type Spot: Copy;
    /// Equal for two spots before one token only if they take the same texts.
    type Future: Copy + Eq + Hash;
    /// What the ground keeps for the length of one search.
    type Memo;

    /// The token that cannot be shifted.
    fn error(&self) -> usize;
    /// The failed parse, before a token that it came to.
    fn spot(&self, at: usize) -> Self::Spot;
    fn index(spot: Self::Spot) -> usize;
    /// False once a path has cut the text otherwise than the tokens are.
    fn is_in_step(_spot: Self::Spot) -> bool {
        true
    }
    /// For a search of about so many `paths`.
    fn memo(&self, earliest: Self::Spot, paths: usize) -> Self::Memo;
    fn future(&self, memo: &mut Self::Memo, spot: Self::Spot) -> Self::Future;

    /// Whether there is a token at `at`.
    fn reach(&mut self, at: usize) -> bool;
    fn token(&self, at: usize) -> Terminal;
    fn class(&self, at: usize) -> Class;
    fn starts_line(&self, at: usize) -> bool;

    fn shift(&mut self, from: Self::Spot) -> Option<Step<Self::Spot>>;
    fn readings(&mut self, from: Self::Spot, readings: &mut Vec<Reading>);
    fn shift_as(&mut self, from: Self::Spot, kind: TokenKind) -> Option<Self::Spot>;
    /// The ways to shift a token at which the parser has a choice.
    fn ways(&mut self, _from: Self::Spot) -> Vec<(Way, Self::Spot)> {
        Vec::new()
    }

    /// The changes at a place with their costs, the cheapest first, and the steps that this took.
    fn changes(&mut self, memo: &mut Self::Memo, at: usize) -> (Vec<(u32, Change)>, usize);
    /// Whether a change of this cost is only tried as the whole of a repair.
    fn is_far_fetched(&self, _change: Change, _cost: u32) -> bool {
        false
    }
    fn change(&mut self, from: Self::Spot, change: Change) -> Option<Self::Spot>;
    /// What closing open constructs before a token costs, short of the tokens that it takes.
    fn completing_cost(&self, at: usize) -> Option<u32>;
    fn completion(&mut self, from: Self::Spot, longest: usize) -> Vec<Closing<Self::Spot>>;
}
