//! Names that look like a keyword with a typo or like a vendor's keyword, and whether the file uses them as names.

use super::lookahead::Around;
use super::{Evidence as E, kinds, spelling};
use crate::SyntaxKind as K;

/// How many tokens ahead other uses of a name are looked for.
const FURTHEST_USE: usize = 600;
/// A type with a letter dropped, such as `chr`, is an abbreviation if it is used this often.
const USES_OF_A_TYPE: usize = 3;
const TYPES: [&str; 6] = ["void", "char", "short", "long", "float", "double"];

/// `brek;` and `retrun -1;` would parse as they stand, so they must be stopped for a closer look.
pub(super) fn hides_keyword(around: &mut Around<'_, '_>) -> bool {
    let (name, next) = (around.0.text(0), around.kind(1));
    let starts_statement = around.starts_statement();
    let keywords: &[&str] = match next {
        K::Semicolon if starts_statement => &["return", "break", "continue"],
        K::Colon if starts_statement => &["default"],
        K::LParen if starts_statement => &["return", "sizeof", "while"],
        K::LParen => &["sizeof"],
        K::Star if starts_statement => {
            &["return", "void", "char", "short", "long", "float", "double", "unsigned"]
        }
        _ if starts_statement && kinds::is_prefix_operator(next) => &["return"],
        _ => &[],
    };
    keywords.iter().any(|keyword| spelling::is_slip(name, keyword)) && !is_used_as_name(around)
}

/// Whether the file declares or defines the name, jumps to it, or keeps using it as a type.
pub(super) fn is_used_as_name(around: &mut Around<'_, '_>) -> bool {
    let evidence = around.evidence(0);
    around.declared(0) != 0
        || evidence.roles() != E::default()
        || evidence.has(E::ARGUMENTS | E::LABEL)
        || (around.kind(1) == K::Colon
            && later_uses(around, |it, at| it.kind(at - 1) == K::GotoKw) > 0)
        || is_recurring_type(around)
}

/// Whether the name may be a header's short name for a type, which leaves out a vowel.
pub(crate) fn abbreviates_type(name: &str) -> bool {
    let consonants = |word: &str| word.replace(['a', 'e', 'i', 'o', 'u'], "");
    shortened_types(name).any(|it| consonants(it) == consonants(name))
}

fn shortened_types(name: &str) -> impl Iterator<Item = &str> {
    TYPES.into_iter().filter(move |it| name.len() < it.len() && spelling::is_slip(name, it))
}

pub(super) fn is_recurring_type(around: &mut Around<'_, '_>) -> bool {
    around.awaits_type()
        && shortened_types(around.0.text(0)).next().is_some()
        && 1 + later_uses(around, |_, _| true) >= USES_OF_A_TYPE
}

/// Whether the name at `ahead` qualifies a declaration as `xdata` does, and is not soon an operand.
pub(super) fn is_memory_space(around: &mut Around<'_, '_>, ahead: usize) -> bool {
    const SPACES: [&str; 9] =
        ["code", "data", "idata", "xdata", "pdata", "bdata", "near", "far", "huge"];
    let name = around.0.peek(ahead).name;
    let qualifies = |around: &mut Around<'_, '_>, at: usize| {
        let next = around.kind(at + 1);
        (matches!(next, K::Ident | K::Star) || kinds::starts_specifier(next))
            && !around.0.starts_line(at + 1)
    };
    SPACES.contains(&around.0.text(ahead))
        && around.declared(ahead) == 0
        && !around.is_type(ahead)
        && (ahead..FURTHEST_USE).all(|at| around.0.peek(at).name != name || qualifies(around, at))
}

/// How often the name comes again in a place that `counts`.
pub(super) fn later_uses(
    around: &mut Around<'_, '_>,
    counts: impl Fn(&mut Around<'_, '_>, usize) -> bool,
) -> usize {
    let name = around.0.token().name;
    (1..FURTHEST_USE).filter(|&at| around.0.peek(at).name == name && counts(around, at)).count()
}
