//! Conditions whose value is the same for every C compiler, such as `0` and `defined __cplusplus`.

use super::directives::Directive;
use super::raw::Raw;
use super::source::RawSource;
use crate::SyntaxKind as K;

/// Only compilers of other languages define these.
const NEVER_DEFINED: [&str; 9] = [
    "__cplusplus",
    "c_plusplus",
    "__cplusplus_cli",
    "__cplusplus_winrt",
    "__OBJC__",
    "__ASSEMBLER__",
    "__ASSEMBLY__",
    "SWIG",
    "RC_INVOKED",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum ConditionTerm {
    Mark(K),
    Defined,
    /// Whether it is other than zero, if that is known.
    Value(Option<bool>),
}

/// Whether the branch after a directive is taken, if that is known.
pub(super) fn truth(source: RawSource<'_>, directive: &Directive) -> Option<bool> {
    let (text, tokens) = (source.text, source.tokens(directive.name.end..directive.range.end));
    let mut terms = tokens.map(|token| match (token.raw, &*token.spelling(text)) {
        (Raw::Mark(kind), _) => ConditionTerm::Mark(kind),
        (Raw::Word, "defined") => ConditionTerm::Defined,
        (Raw::Word, word) => ConditionTerm::Value(NEVER_DEFINED.contains(&word).then_some(false)),
        (Raw::Number, digits) => ConditionTerm::Value(
            digits.trim_end_matches(['L', 'U', 'l', 'u']).parse().ok().map(|it: u64| it != 0),
        ),
        _ => ConditionTerm::Value(None),
    });
    match directive.node? {
        K::ElseDirective => Some(true),
        K::IfDirective | K::ElifDirective => evaluate(terms),
        _ => operand(&[terms.next()?])
            .map(|is_defined| is_defined != text[directive.name.clone()].ends_with("ndef")),
    }
}

/// Replaces each pair of parentheses by its value as it closes, so that any length and depth will do.
fn evaluate(terms: impl Iterator<Item = ConditionTerm>) -> Option<bool> {
    let (mut stack, mut openers) = (Vec::new(), Vec::new());
    for term in terms {
        match term {
            ConditionTerm::Mark(K::LParen) => openers.push(stack.len()),
            ConditionTerm::Mark(K::RParen) => {
                let start = openers.pop()?;
                let value = without_parentheses(&stack[start..]);
                stack.truncate(start);
                stack.push(ConditionTerm::Value(value));
            }
            _ => stack.push(term),
        }
    }
    without_parentheses(&stack).filter(|_| openers.is_empty())
}

fn without_parentheses(terms: &[ConditionTerm]) -> Option<bool> {
    if terms.contains(&ConditionTerm::Mark(K::Question)) {
        return None;
    }
    joined(terms, K::PipePipe, |terms| joined(terms, K::AmpAmp, operand))
}

/// The value of the parts between `||` or `&&`. One part may decide it, whatever the others are.
fn joined(
    terms: &[ConditionTerm],
    operator: K,
    part: impl Fn(&[ConditionTerm]) -> Option<bool>,
) -> Option<bool> {
    let decisive = Some(operator == K::PipePipe);
    let values = terms.split(|&it| it == ConditionTerm::Mark(operator)).map(part);
    values.reduce(|a, b| if a == decisive || b == decisive { decisive } else { a.and(b) })?
}

fn operand(terms: &[ConditionTerm]) -> Option<bool> {
    let first = terms
        .iter()
        .position(|it| !matches!(it, ConditionTerm::Defined | ConditionTerm::Mark(K::Bang)))?;
    let is_negated =
        terms[..first].iter().filter(|&&it| it != ConditionTerm::Defined).count() % 2 == 1;
    let ConditionTerm::Value(value) = terms[first] else { return None };
    let value = value? != is_negated;
    match terms[first + 1..] {
        [] => Some(value),
        // As in `__cplusplus >= 201103L`.
        [ConditionTerm::Mark(K::Gt | K::GtEq), ConditionTerm::Value(Some(true))] if !value => {
            Some(false)
        }
        _ => None,
    }
}
