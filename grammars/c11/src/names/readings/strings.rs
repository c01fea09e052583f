//! A macro as a piece of a string, which needs a neighbour that is one.

use super::rows::*;
use crate::SyntaxKind as K;
use crate::names::Evidence as E;
use crate::names::lookahead::Around;

/// If more names than this follow with nothing between them, lost commas are no explanation.
const MOST_STRAY_NAMES: usize = 2;

/// The row for a piece that the token `next` follows.
pub(super) fn row(around: &mut Around<'_, '_>, previous: K, next: usize) -> &'static Row<ByLooks> {
    let end = around.past(next, |kind| kind == K::Ident);
    if previous == K::String && ends_conversion(around.0.previous_tail()) {
        IN_CONVERSION
    } else if previous == K::StringMacro || (end > next + MOST_STRAY_NAMES && !around.awaits_type())
    {
        IN_RUN_OF_NAMES
    } else if previous == K::String && around.kind(next) == K::String {
        BETWEEN_STRINGS
    } else if previous == K::String || around.kind(end) == K::String {
        BESIDE_STRING
    } else if previous == K::RParen
        || around.evidence(next).has(E::STRING)
        || matches!(around.kind(next), K::Colon | K::RParen)
    {
        WHERE_STRING_MAY_BE
    } else {
        FAR_FROM_STRINGS
    }
}

/// Whether the string before ends inside a conversion, as in `"%08" FORMAT`.
fn ends_conversion(tail: &str) -> bool {
    let body = tail
        .trim_end_matches('"')
        .trim_end_matches(|it: char| it.is_ascii_digit() || "-+#.*".contains(it));
    body.ends_with('%') && !body.ends_with("%%")
}

rows! {
    /// The conversion needs its letter, however the macro is spelt.
    IN_CONVERSION: ByLooks { like_macro: PLAIN, other_name: PLAIN } => MacroString,
        wins in_body "printf(\"%\" ‹word_format›, x);";
    /// It follows another piece, or starts a long run of names.
    IN_RUN_OF_NAMES: ByLooks { like_macro: PLAIN, other_name: FAIR } => MacroString,
        wins at_top "char *a = \"a\" SEPARATOR ‹name›;";
    /// The other explanation takes two edits, or drops the name.
    BETWEEN_STRINGS: ByLooks { like_macro: PLAIN, other_name: WEAK } => MacroString,
        wins at_top "char *a = \"a\" ‹name› \"b\";";
    /// Any other name is an argument that has lost its `,`.
    BESIDE_STRING: ByLooks { like_macro: PLAIN, other_name: DOUBTFUL } => MacroString,
        wins at_top "char *a = \"a\" ‹NAME›;",
        loses in_body "printf(\"%d\"«→,» ‹count›);";
    /// Its neighbour may be a piece too, or it stands where `asm` has its text.
    WHERE_STRING_MAY_BE: ByLooks { like_macro: WEAK, other_name: LAST_RESORT } => MacroString,
        wins in_body "asm(‹CODE› : \"=r\"(x));";
    /// Nothing speaks for a string. At 20 it loses to every doubtful reading, and to two lost `,`.
    FAR_FROM_STRINGS: ByLooks { like_macro: 20, other_name: LAST_RESORT } => MacroString,
        loses at_top "int a[] = { ‹FIRST›«→,» SECOND };";
}
