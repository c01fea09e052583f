//! What C adds to the engine's costs of repairs.

use lrmend::language::{Change, Place};

use crate::{C, SyntaxKind as K};

pub(crate) fn of_change(place: &mut Place<'_, C>, change: Change, usual: u32) -> u32 {
    let _ = (place, change, K::Ident);
    usual
}

/// A format string is followed by an argument for each conversion, and a character is one long.
pub(crate) fn of_closing(string: &str, rest: &str) -> u32 {
    let body = string.trim_start_matches(['L', 'u', 'U', '8']);
    if let Some(character) = body.strip_prefix('\'') {
        let is_one =
            character.chars().count() == 1 || (character.starts_with('\\') && character.len() <= 4);
        return if is_one { 0 } else { 8 };
    }
    let conversions = body.split("%%").map(|part| part.matches('%').count()).sum::<usize>();
    let (mut depth, mut arguments) = (0, 0);
    for byte in rest.bytes() {
        depth += i32::from(b"([".contains(&byte)) - i32::from(b")]".contains(&byte));
        if depth < 0 {
            let is_short = conversions > arguments;
            let is_long = conversions < arguments && (conversions > 0 || body.contains(' '));
            return 2 * u32::from(is_short || is_long);
        }
        arguments += usize::from(depth == 0 && byte == b',');
    }
    0
}
