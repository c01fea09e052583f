//! Text that only a macro explains.
//!
//! Two operands with nothing between them are a macro's work, or a `,` or an operator is lost. The
//! slip is likelier, unless the text shows more than one slip could do. Then the name is a macro
//! however it is spelt, and may stand for a piece of whatever it is in.

use super::lookahead::{Around, Group};
use super::{Evidence as E, kinds, uses};
use crate::SyntaxKind as K;

/// So many pieces in a row would have lost two marks.
const SHORTEST_RUN: usize = 3;

/// What shows that a name is a macro.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Proof {
    /// Its arguments go on with the operand before it: `a WHEN(, b)`.
    Tail,
    /// It stands after an operand more than once, or with another of its like.
    Recurrence,
    /// It is one of a row of pieces.
    Row,
}

/// The proof for the name, which has a `group` if it has arguments.
pub(super) fn find(around: &mut Around<'_, '_>, group: Option<&Group>) -> Option<Proof> {
    let (evidence, next) = (around.evidence(0), group.map_or(1, |it| it.after));
    let is_value = evidence.roles() == E::VALUE && !evidence.has(E::ARGUMENTS);
    if around.declared(0) != 0 || is_value || around.starts_statement() {
        None
    } else if group.is_some_and(|it| it.is_tail) && !around.0.may_take(K::Number.into()) {
        Some(Proof::Tail)
    } else if evidence.looks_like_macro() && (recurs(around, next) || ends_with_two(around, next)) {
        Some(Proof::Recurrence)
    } else {
        (pieces_in_row(around) >= SHORTEST_RUN).then_some(Proof::Row)
    }
}

/// Counts the strings and the names that could be macros from the piece before the name on, and
/// the operand that ends them.
fn pieces_in_row(around: &mut Around<'_, '_>) -> usize {
    let mut follows_string = around.continues_string();
    let mut count = usize::from(follows_string || around.follows_entry_macro());
    let mut at = 0;
    while count < SHORTEST_RUN {
        let kind = around.kind(at);
        at = match kind {
            K::String => at + 1,
            K::Ident if around.declared(at) == 0 => {
                let Some(next) = around.past_arguments(at) else { break };
                // Plain words in a row are prose, whose quotes have gone astray.
                let follows_word = at == 0 && around.previous() == K::StringMacro;
                let is_before_piece = around.is_closed_string(next)
                    || (follows_string && around.evidence(next).looks_like_macro());
                if (follows_word || !is_before_piece) && !around.evidence(at).looks_like_macro() {
                    break;
                }
                next
            }
            _ => return count + usize::from(starts_entry(around, at)),
        };
        (count, follows_string) = (count + 1, kind == K::String);
    }
    count
}

/// Whether the token, which is no name, rather starts an entry than goes on with an operand.
fn starts_entry(around: &mut Around<'_, '_>, at: usize) -> bool {
    match around.kind(at) {
        K::Number | K::Char | K::LBrace => true,
        K::Dot | K::LBracket | K::String => around.0.starts_line(at),
        _ => false,
    }
}

/// Whether the name is one of two macros between an operand and a `)`: `f(a MORE REST)`.
fn ends_with_two(around: &mut Around<'_, '_>, next: usize) -> bool {
    let is_first = kinds::ends_operand(around.previous())
        && around.evidence(next).looks_like_macro()
        && around.kind(next + 1) == K::RParen;
    is_first || (around.previous() == K::SuffixMacro && around.kind(next) == K::RParen)
}

/// Whether the name follows an operand, and soon does so again between the same kinds of token.
fn recurs(around: &mut Around<'_, '_>, next: usize) -> bool {
    let (before, after) = (around.previous(), around.kind(next));
    let is_alike = |around: &mut Around<'_, '_>, at: usize| {
        around.kind(at - 1) == before
            && around.past_arguments(at).is_some_and(|next| around.kind(next) == after)
    };
    kinds::ends_operand(before)
        && matches!(after, K::Comma | K::RParen | K::RBrace)
        && uses::later_uses(around, is_alike) > 0
}

/// Whether the name comes again straight after its arguments.
pub(super) fn follows_itself(around: &mut Around<'_, '_>) -> bool {
    around.past_arguments(0).is_some_and(|next| around.0.peek(next).name == around.0.token().name)
}

/// Whether the name is soon called with an empty argument again, which no slip would repeat.
pub(super) fn leaves_argument_out_again(around: &mut Around<'_, '_>) -> bool {
    let leaves_out = |around: &mut Around<'_, '_>, at: usize| {
        around.kind(at + 1) == K::LParen
            && around.group_at(at + 1).is_some_and(|it| it.empty_arguments > 0)
    };
    uses::later_uses(around, leaves_out) > 0
}

/// Whether an unknown name is a line of a block with no `;`, and every later use lacks one too.
pub(super) fn never_has_semicolon(around: &mut Around<'_, '_>) -> bool {
    let lacks_it = |around: &mut Around<'_, '_>, at: usize| {
        around.past_arguments(at).is_some_and(|next| {
            let kind = around.kind(next);
            // With no arguments and a name on its line, it is a type.
            (kind == K::Ident || kinds::starts_statement(kind))
                && (around.0.starts_line(next) || (at > 0 && next > at + 1))
        })
    };
    around.starts_statement()
        && around.declared(0) == 0
        && around.evidence(0) == E::default()
        && lacks_it(around, 0)
        && uses::later_uses(around, lacks_it) > 0
        && uses::later_uses(around, |around, at| !lacks_it(around, at)) == 0
}

/// In a run of entries, whether the name is one more. A run of any length thus costs one search.
pub(super) fn continues_entries(around: &mut Around<'_, '_>, evidence: E) -> bool {
    let Some(next) = around.past_arguments(0) else { return false };
    let stands_apart =
        matches!(around.kind(next), K::Ident | K::RBrace) || starts_entry(around, next);
    stands_apart && (evidence.looks_like_macro() || evidence.has(E::ENTRY))
}
