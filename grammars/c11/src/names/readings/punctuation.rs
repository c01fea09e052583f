//! Macros that stand for the parentheses of a condition, or for the end of a declaration.

use super::offers::Offers;
use super::rows::*;
use crate::SyntaxKind as K;
use crate::names::Evidence as E;
use crate::names::lookahead::Around;

/// The token `next` follows the macro and its arguments.
pub(super) fn offer(
    around: &mut Around<'_, '_>,
    previous: K,
    next: usize,
    offers: &mut Offers<'_>,
) {
    let is_macro = offers.evidence.has(E::ARGUMENTS) || offers.evidence.looks_like_macro();
    if matches!(previous, K::IfKw | K::WhileKw | K::SwitchKw)
        && (is_macro || around.0.text(0).ends_with("likely"))
    {
        offers.add(K::ConditionMacro, CONDITION);
    }
    let ends_line = !around.0.starts_line(0) && around.0.starts_line(next);
    if ends_line && matches!(previous, K::RBrace | K::RParen) && around.0.indent(next) == 0 {
        offers.weigh(K::EndMacro, E::STATEMENT, END);
    }
}

rows! {
    /// It may be a constant that has lost its `(`, but hardly one that has lost both parentheses.
    CONDITION: Flat { cost: WEAK } => MacroCondition,
        wins in_body "if ‹likely›(x) { y++; }",
        wins in_body "if ‹READY› { y++; }";
    /// A macro may be the `;` or a stub of a body. It beats an attribute that has lost its `;`.
    END: ByLooks { like_macro: LIKELY, other_name: DOUBTFUL } => MacroEnd,
        wins at_top "int f(void) ‹STUB›\nint b;";
}
