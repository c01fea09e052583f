//! Conditions whose value is the same for every C compiler, such as `0` and `defined __cplusplus`.

use super::directives::Directive;
use super::raw::Raw;
use super::source::Source;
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
/// A longer condition is taken as unknown, which also bounds the recursion.
const MOST_TERMS: usize = 96;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Term {
    Mark(K),
    Defined,
    /// Whether it is other than zero, if that is known.
    Value(Option<bool>),
}

/// Whether the branch after a directive is taken, if that is known.
pub(super) fn truth(source: Source<'_>, directive: &Directive) -> Option<bool> {
    let (text, tokens) = (source.text, source.tokens(directive.name.end..directive.range.end));
    let terms =
        tokens.take(MOST_TERMS + 1).map(|token| match (token.raw, &*token.spelling(text)) {
            (Raw::Mark(kind), _) => Term::Mark(kind),
            (Raw::Word, "defined") => Term::Defined,
            (Raw::Word, word) => Term::Value(NEVER_DEFINED.contains(&word).then_some(false)),
            (Raw::Number, digits) => Term::Value(
                digits.trim_end_matches(['L', 'U', 'l', 'u']).parse().ok().map(|it: u64| it != 0),
            ),
            _ => Term::Value(None),
        });
    let terms: Vec<Term> = terms.collect();
    match directive.node? {
        K::ElseDirective => Some(true),
        _ if terms.len() > MOST_TERMS => None,
        K::IfDirective | K::ElifDirective => evaluate(&terms),
        _ => evaluate(terms.get(..1)?)
            .map(|is_defined| is_defined != text[directive.name.clone()].ends_with("ndef")),
    }
}

fn evaluate(terms: &[Term]) -> Option<bool> {
    if split(terms, &[K::Question]).is_some() {
        return None;
    }
    for (operator, decisive) in [(K::PipePipe, true), (K::AmpAmp, false)] {
        if let Some((left, right)) = split(terms, &[operator]) {
            let sides = [evaluate(left), evaluate(right)];
            return if sides.contains(&Some(decisive)) {
                Some(decisive)
            } else {
                sides[0].and(sides[1])
            };
        }
    }
    // As in `__cplusplus >= 201103L`.
    if let Some((left, right)) = split(terms, &[K::Gt, K::GtEq]) {
        return (evaluate(left) == Some(false) && matches!(right, [Term::Value(Some(true))]))
            .then_some(false);
    }
    match terms {
        [Term::Value(value)] => *value,
        [Term::Defined, operand @ ..] => evaluate(operand),
        [Term::Mark(K::Bang), operand @ ..] => evaluate(operand).map(|it| !it),
        [Term::Mark(K::LParen), inner @ .., Term::Mark(K::RParen)] => evaluate(inner),
        _ => None,
    }
}

/// Splits at the first of the operators that stands outside parentheses.
fn split<'a>(terms: &'a [Term], operators: &[K]) -> Option<(&'a [Term], &'a [Term])> {
    let mut depth = 0;
    let at = terms.iter().position(|&term| {
        depth +=
            i32::from(term == Term::Mark(K::LParen)) - i32::from(term == Term::Mark(K::RParen));
        depth == 0 && matches!(term, Term::Mark(kind) if operators.contains(&kind))
    })?;
    Some((&terms[..at], &terms[at + 1..]))
}
