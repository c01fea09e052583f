//! What a language adds to its table: a lexer, and perhaps knowledge of its names.
//!
//! A [`Table`] with token patterns is a [`Language`] already. Implement the trait for a lexer of
//! your own, for scopes that decide what a name is, or for tokens with several possible readings.

mod bindings;
mod expansion;
mod input;
mod macros;
mod memory;
mod names;
mod nesting;
mod notes;
mod patterns;
mod place;
pub(crate) mod pushed;
mod reduction;
mod sink;
pub(crate) mod spacing;
mod spelling;
mod stops;
mod token;
mod typos;
mod unclosed;

pub(crate) use bindings::Asked;
pub use bindings::{Bindings, Scope};
pub use expansion::Expansion;
pub(crate) use input::{BATCH, Input, Lexed, TokenSource};
pub(crate) use memory::Memory;
pub use names::NameId;
pub use nesting::Margin;
pub(crate) use nesting::{Nesting, Nestings};
pub(crate) use notes::Read;
pub(crate) use place::Surroundings;
pub use place::{Place, Reading, Seen};
pub(crate) use reduction::Effects;
pub use reduction::Reduction;
pub use sink::Sink;
pub(crate) use sink::{Host, PathView};
pub(crate) use spelling::{Head, Spelling};
pub(crate) use stops::Stops;
pub(crate) use token::{Deferred, Extra, ExtraKind, IslandStart, Terminal};
pub use typos::Typo;
pub(crate) use typos::is_within_two_typos;

pub use crate::Tokens;
use crate::{Table, TokenKind};

/// A grammar with its lexer.
///
/// Every method must be a function of its arguments alone. The parser calls them along paths that
/// it abandons, and a reparse skips the calls whose arguments have not changed.
pub trait Language: Sized {
    /// All that the lexer remembers between two tokens.
    type LexerState: Clone + Default + Eq;

    /// The grammar's table.
    fn table(&self) -> &Table;

    /// Lexes from [`Sink::offset`] until [`Sink::is_full`] holds after a token, or the text ends.
    fn lex(&self, state: &mut Self::LexerState, sink: &mut Sink<'_, Self::LexerState>);

    /// Whether the lexer asks what the parser can take, with [`Sink::fits`]. It is then called for
    /// one token at a time, on every path that the parser tries, with that path's own state.
    fn is_contextual(&self) -> bool {
        false
    }

    /// A hash of the state of a contextual lexer. One with many states needs it for a reparse to find
    /// the very same repairs as a fresh parse.
    fn hash_lexer_state(&self, _state: &Self::LexerState) -> u64 {
        0
    }

    /// Moves a contextual lexer over a token that a repair writes before the `rest` of the text.
    /// Returns false if a parser in that state would get another token there.
    #[doc(hidden)]
    fn lex_written(
        &self,
        _state: &mut Self::LexerState,
        _parser: crate::raw::StateId,
        _kind: TokenKind,
        _rest: &str,
    ) -> bool {
        true
    }

    /// The kind of the text that the lexer passes over without a word.
    fn space(&self) -> TokenKind {
        TokenKind::UNKNOWN
    }

    /// The reading to try first for a token from [`Sink::name`] or [`Sink::ambiguous`].
    fn guess(&self, place: &mut Place<'_, Self>) -> TokenKind {
        place.token().kind
    }

    /// The other readings of any token. Among the [plain](Reading::PLAIN) ones, the earlier wins.
    fn readings(&self, _place: &mut Place<'_, Self>, _readings: &mut Vec<Reading>) {}

    /// Whether [`Language::expand`] can give anything. If not, no macro is looked for.
    fn has_macros(&self) -> bool {
        false
    }

    /// Whether a macro before the place may open or close a bracket. If not, macros are only looked
    /// for near an error, and a reparse round it is shorter.
    fn has_bracket_macros(&self, _place: &mut Place<'_, Self>) -> bool {
        true
    }

    /// Adds what a name may stand for as a macro, once for each of its definitions. It is asked only
    /// where the text does not parse as it is. Unless the name `is_near` that place, only an
    /// expansion that leaves a bracket open or closes one is of use.
    ///
    /// Parsers that report events expand nothing, and nor do grammars with layout, declared
    /// conflicts, or contextual or soft tokens.
    fn expand(&self, _place: &mut Place<'_, Self>, _is_near: bool, _all: &mut Vec<Expansion>) {}

    /// A reading that nearly any token has, inside brackets whose contents are not parsed. No
    /// repair may hide an error by making such a stretch longer.
    fn wildcard(&self) -> Option<TokenKind> {
        None
    }

    /// Runs when an alternative that is marked `@hook` is reduced.
    fn reduce(&self, _hook: u8, _reduction: &mut Reduction<'_>) {}

    /// Promises that the scope between two top-level items is only ever extended and asked for
    /// facts: no hook goes back to an earlier one, or calls [`Bindings::last`] on it. A reparse may
    /// then end once the text no longer names the top-level declarations that an edit has changed.
    fn only_extends_top_level(&self) -> bool {
        false
    }

    /// The scope of [`Sink::bindings`] in a lexer's state, if the lexer only extends it and asks it
    /// for facts. A reparse may then end once the text no longer names what an edit has changed there.
    fn lexer_scope<'s>(&self, _state: &'s mut Self::LexerState) -> Option<&'s mut Scope> {
        None
    }

    /// Adjusts the cost of an edit at a place. An insertion goes before the place's token.
    fn cost(&self, _place: &mut Place<'_, Self>, _change: Change, usual: u32) -> u32 {
        usual
    }

    /// Whether the token may stand for text that the parser cannot see, as an unknown macro does. An
    /// error near it may then be none, so its repair is never sure.
    fn may_hide_text(&self, _place: &mut Place<'_, Self>) -> bool {
        false
    }

    /// For a token that may hide text: what is unknown about it, for the message of an error nearby.
    /// That error is then of the kind [`UnknownMacro`](crate::DiagnosticKind::UnknownMacro).
    fn unknown_macro(&self, _place: &mut Place<'_, Self>) -> Option<String> {
        None
    }

    /// Whether the token starts a label, whose line says nothing about nesting.
    fn starts_label(&self, _token: TokenKind, _next: TokenKind) -> bool {
        false
    }

    /// The extra cost of closing an unterminated `string` so that `rest` follows it on its line.
    fn closing_cost(&self, _string: &str, _rest: &str) -> u32 {
        0
    }

    /// What an unterminated `string` needs before its closing quote, if it may not end as it is.
    fn closing_filler(&self, _string: &str) -> &str {
        ""
    }
}

/// One step of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// Puts a token before the place's token.
    Insert(TokenKind),
    /// Removes the token.
    Delete,
    /// Removes the token and puts another in its place.
    Replace(TokenKind),
    /// Takes the token for a misspelling of this keyword.
    Respell(TokenKind),
    /// Where line breaks count, puts a token first on the line that the place's token starts.
    Prepend(TokenKind),
    /// Where indentation makes blocks, moves the line that the place's token starts.
    Reindent(Margin),
    /// Where line breaks count, removes the one before the place's token.
    Join,
}

impl Change {
    /// The token that the change brings in.
    pub(crate) fn added(self) -> Option<TokenKind> {
        match self {
            Change::Insert(kind) | Change::Prepend(kind) => Some(kind),
            Change::Replace(kind) | Change::Respell(kind) => Some(kind),
            Change::Delete | Change::Reindent(_) | Change::Join => None,
        }
    }

    /// Whether it makes the window longer. A replaced token stays there, as deleted.
    pub(crate) fn adds_token(self) -> bool {
        matches!(self, Change::Insert(_) | Change::Prepend(_) | Change::Replace(_))
    }

    /// Changes that follow each other with no token between them.
    pub(crate) fn runs(changes: &[(usize, Change)]) -> impl Iterator<Item = &[(usize, Change)]> {
        changes
            .chunk_by(|&(at, change), &(next, _)| next == at + usize::from(!change.is_insertion()))
    }

    /// Whether it leaves the place's token as it is.
    pub(crate) fn is_insertion(self) -> bool {
        matches!(self, Change::Insert(_) | Change::Prepend(_)) || self.moves_line()
    }

    pub(crate) fn moves_line(self) -> bool {
        matches!(self, Change::Reindent(_) | Change::Join)
    }
}
