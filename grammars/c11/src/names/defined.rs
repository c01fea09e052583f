//! A macro that would parse as a declared name, and whose definition speaks against that.

use super::Evidence as E;
use super::lookahead::Around;
use crate::{C, SyntaxKind as K};

/// Whether the name is defined as an attribute, and stands where that of a function would: in
/// `int API (int a)` the function's name is lost.
pub(super) fn is_attribute_before_declarator(
    c: &C,
    around: &mut Around<'_, '_>,
    evidence: E,
) -> bool {
    !c.is_strict
        && evidence.looks() == E::CAPITALS
        && evidence.has(E::ATTRIBUTE)
        && !evidence.has(E::VALUE | E::TYPE | E::ARGUMENTS)
        && around.awaits_declarator()
        && around.0.may_take(K::Ident.into())
        && around.group().is_some_and(|it| it.has_declaration)
        && c.definitions.is_macro(around.0)
}
