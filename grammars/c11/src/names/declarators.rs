//! Shapes of declarations that tell a type or an attribute from the declared name.

use super::lookahead::Around;
use super::{Evidence as E, kinds};
use crate::{C, SyntaxKind as K, scopes};

/// The most tokens in a body that is looked past, and the most attributes in a row.
const LONGEST_BODY: usize = 2500;
const MOST_ATTRIBUTES: usize = 8;

/// `T (*f)(int)`, `T (*rows)[3]` or `T (CALL *f)(int)`.
pub(super) fn declares_pointer(around: &mut Around<'_, '_>) -> bool {
    let has_convention = around.kind(2) == K::Ident
        && around.is_like_attribute(2)
        && around.declared(2) == 0
        && !around.starts_statement();
    let first = 2 + usize::from(has_convention);
    let name = around.past(first, |kind| kind == K::Star || kinds::is_qualifier(kind));
    let close = name + usize::from(around.kind(name) == K::Ident);
    let is_in_use = close > name && around.declared(name) == scopes::VARIABLE && !around.is_type(0);
    // A macro may be wrapped round the parameters: `T (*f) PROTO((int))`.
    let is_wrapper =
        [1, 2, 3].map(|it| around.kind(close + it)) == [K::Ident, K::LParen, K::LParen];
    around.kind(close) == K::RParen
        && (matches!(around.kind(close + 1), K::LParen | K::LBracket) || is_wrapper)
        && !is_in_use
        && (close > first || !has_convention)
}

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

/// Whether nothing but attributes stand between a type's `}` and the `;`.
pub(super) fn are_trailing_attributes(around: &mut Around<'_, '_>) -> bool {
    let mut at = 0;
    for _ in 0..MOST_ATTRIBUTES {
        let Some(next) = around.past_arguments(at) else { break };
        // No program may declare a reserved name, and no function returns a type just defined.
        let is_attribute = around.evidence(at).has(E::ATTRIBUTE)
            || around.0.text(at).starts_with("__")
            || next > at + 1;
        match around.kind(next) {
            _ if !is_attribute || !around.is_like_attribute(at) => break,
            K::Ident => at = next,
            kind => return kind == K::Semicolon,
        }
    }
    false
}

/// Whether attributes, members and a declarator follow from `at` on: `{ int id; } row;`.
pub(super) fn has_members(around: &mut Around<'_, '_>, mut at: usize) -> bool {
    for _ in 0..MOST_ATTRIBUTES {
        let is_attribute = around.kind(at) == K::Ident && around.is_like_attribute(at);
        let Some(next) = is_attribute.then(|| around.past_arguments(at)).flatten() else { break };
        at = next;
    }
    let is_code = |around: &mut Around<'_, '_>, at| kinds::starts_statement(around.kind(at));
    past_body(around, at, is_code).is_some_and(|after| {
        let name = around.past(after, |kind| kind == K::Star);
        !around.0.starts_line(after)
            && around.kind(name) == K::Ident
            && matches!(around.kind(name + 1), K::Semicolon | K::Comma | K::LBracket | K::Eq)
    })
}

/// Whether the body that `open` opens ends on its line, and more follows it there.
pub(super) fn is_body_in_line(around: &mut Around<'_, '_>, open: usize) -> bool {
    past_body(around, open, |around, at| around.0.starts_line(at))
        .is_some_and(|after| !around.0.starts_line(after))
}

/// The token after the braces that `open` opens, if none between them is `ruled_out`.
fn past_body(
    around: &mut Around<'_, '_>,
    open: usize,
    is_ruled_out: impl Fn(&mut Around<'_, '_>, usize) -> bool,
) -> Option<usize> {
    let mut depth = 0usize;
    for at in open..open + LONGEST_BODY {
        match around.kind(at) {
            K::LBrace => depth += 1,
            K::RBrace if depth == 1 => return Some(at + 1),
            K::RBrace if depth > 1 => depth -= 1,
            kind if depth == 0 || kind == K::EndOfInput || is_ruled_out(around, at) => break,
            _ => {}
        }
    }
    None
}

/// Whether a function's name and parameters, which no macro's call resembles, start at `name`:
/// `TAKE(Lock *m) {` or `PREFIXED(take)(Lock *m)`.
pub(super) fn heads_function(around: &mut Around<'_, '_>, name: usize) -> bool {
    around.kind(name) == K::Ident
        && around.kind(name + 1) == K::LParen
        && around.group_at(name + 1).is_some_and(|group| match around.kind(group.after) {
            K::LBrace => group.has_declaration,
            K::LParen => !around.0.starts_line(group.after),
            _ => false,
        })
}
