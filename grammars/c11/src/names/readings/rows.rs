//! The scale of costs, and the form of a row.
//!
//! A row is the cost of one reading in one kind of place, with its reason and its examples. The
//! costs compete with those of repairs, where a usual edit costs about 10. A cost that
//! only one row has is a number there, and its reason says what it must beat or lose to.

use lrmend::language::Reading;

/// Taken with no trial, if the guess does not fit. Of several, the one that is offered first is.
pub(super) const PLAIN: u32 = Reading::PLAIN;
/// Needs a trial, and is the first to get one.
pub(super) const SURE: u32 = 2;
/// Beats every repair, even a `;` at the end of a line.
pub(super) const LIKELY: u32 = 3;
/// As dear as that `;`, which is the cheapest repair.
pub(super) const AS_LOST_SEMICOLON: u32 = 4;
/// As dear as respelling a keyword.
pub(super) const AS_TYPO: u32 = 5;
/// Wins against a fair reading, and otherwise fares like one.
pub(super) const AHEAD_OF_FAIR: u32 = 6;
/// Beats all but the commonest slips. It is the dearest reading that a repair may rest on.
pub(super) const FAIR: u32 = 7;
/// Loses to a lost `,` or bracket, and beats dropping a word.
pub(super) const WEAK: u32 = 11;
/// Beats only repairs of more than one token.
pub(super) const DOUBTFUL: u32 = 16;
/// As dear as three usual edits, so most repairs of two win as well.
pub(super) const REMOTE: u32 = 32;
/// Just within the default limit on a repair's cost, so it beats little but skipping text.
pub(super) const LAST_RESORT: u32 = 48;

pub(super) struct Row<T> {
    pub(super) costs: T,
    #[cfg(test)]
    pub(super) name: &'static str,
}

/// A cost that holds for any name.
pub(super) struct Flat {
    pub(super) cost: u32,
}

/// Costs that go by a name's spelling. `Offers::weigh` adds what else is known of the name.
pub(super) struct ByLooks {
    /// For `NAME`, `__name` and the like.
    pub(super) like_macro: u32,
    pub(super) other_name: u32,
}

/// Defines a constant for each row, and a test that runs its examples.
///
/// ```text
/// /// The reason.
/// NAME: Flat { cost: FAIR } => TheNodeThatTheReadingGives,
///     wins at_top "static ‹count› = 1;",
///     loses in_body "g(1«→,» ‹LIMIT›);";
/// ```
///
/// An example marks the token as `‹token›`, and a slip as `«typed→meant»`. The row `wins` if it
/// gives the token its node, and `loses` if a repair or another reading beats it by cost. The file
/// `examples.rs` checks both.
macro_rules! rows {
    ($(
        $(#[$reason:meta])+
        $name:ident: $form:ident $costs:tt => $node:ident,
            $($check:ident $place:ident $text:literal),+;
    )+) => {
        $(
            $(#[$reason])+
            const $name: &Row<$form> = &Row {
                costs: $form $costs,
                #[cfg(test)]
                name: concat!(module_path!(), "::", stringify!($name)),
            };
        )+

        #[cfg(test)]
        #[allow(non_snake_case, reason = "a test has the name of its row")]
        mod row {
            use crate::names::readings::examples::RowExample;
            $(
                #[test]
                fn $name() {
                    $(RowExample::$place($text).$check(super::$name.name, crate::SyntaxKind::$node);)+
                }
            )+
        }
    };
}
pub(super) use rows;
