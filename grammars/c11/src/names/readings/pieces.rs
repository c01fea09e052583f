//! A macro as a piece of a list, a string or an expression, with no mark between it and the rest.
//!
//! Each of these readings would hide a lost `,`. They are cheap with [`proof`] of a macro, and
//! otherwise go by the neighbours and the layout.

use super::offers::Offers;
use super::rows::*;
use crate::SyntaxKind as K;
use crate::names::lookahead::{Around, Group};
use crate::names::proof::{self, Proof};
use crate::names::{Evidence as E, ends_conversion, kinds};

/// Units are short, as `KB` and `MHZ` are. A longer name after a number is another operand.
const LONGEST_UNIT: usize = 3;

/// `group` holds the arguments, if the name has any.
pub(super) fn offer(around: &mut Around<'_, '_>, group: Option<&Group>, offers: &mut Offers<'_>) {
    let (previous, next) = (around.previous(), group.map_or(1, |it| it.after));
    let [is_entry, is_string, is_suffix] =
        [K::EntryMacro, K::StringMacro, K::SuffixMacro].map(|it| around.0.may_take(it.into()));
    // Right after an operand, a macro is its suffix.
    let is_entry = is_entry && !is_suffix;
    let proof = (is_entry || is_string || is_suffix).then(|| proof::find(around, group)).flatten();
    let continues_string = around.continues_string();
    let is_in_conversion = ends_conversion(around.0.previous_tail()) && around.declared(0) == 0;
    let is_plain_word = !offers.evidence.may_be_string() && !is_in_conversion;
    let touches_strings = around.kind(next) == K::String
        && around.0.gap(0).is_empty()
        && around.0.gap(next).is_empty();
    if continues_string && is_plain_word && touches_strings {
        return offers.add(K::StringMacro, IN_QUOTES);
    }

    if proof == Some(Proof::Tail) && !continues_string {
        offers.add(K::SuffixMacro, PROVEN_TAIL);
    }
    if continues_string && (proof.is_some() || is_in_conversion) {
        offers.add(K::StringMacro, SURELY_IN_STRING);
    }
    // No statement is a string, unless a string shows it.
    if is_string && (!around.starts_statement() || around.kind(next) == K::String) {
        offers.weigh(K::StringMacro, E::STRING, string_row(around, next));
    }
    let follows_mark = kinds::precedes_entry(previous) || previous == K::Colon;
    if is_entry && (follows_mark || offers.evidence.has(E::ENTRY)) {
        offers.weigh(K::EntryMacro, E::ENTRY, entry_row(around, next));
    }
    if is_suffix {
        let is_unit = previous == K::Number
            && group.is_none()
            && around.0.text(0).len() <= LONGEST_UNIT
            && !around.0.starts_line(0);
        offers.weigh(K::SuffixMacro, E::ENTRY | E::OPERATOR, if is_unit { UNIT } else { SUFFIX });
    }
    if proof.is_some() && is_entry {
        offers.add(K::EntryMacro, PROVEN);
    }
    if proof.is_some() {
        offers.add(K::StringMacro, PROVEN);
    }
    // A row of statements must not pass as suffixes of the first.
    if proof == Some(Proof::Recurrence) {
        offers.add(K::SuffixMacro, PROVEN);
    }
}

/// The row for a piece of a string that the token `next` follows.
fn string_row(around: &mut Around<'_, '_>, next: usize) -> &'static Row<ByLooks> {
    let follows_macro = around.previous() == K::StringMacro;
    if around.continues_string() && !follows_macro {
        AFTER_STRING
    } else if follows_macro || (around.is_closed_string(next) && !around.starts_statement()) {
        AMONG_PIECES
    } else {
        FAR_FROM_STRINGS
    }
}

fn entry_row(around: &mut Around<'_, '_>, next: usize) -> &'static Row<ByLooks> {
    let (kind, ends_line) = (around.kind(next), around.0.starts_line(next));
    let is_prefix = around.0.text(0).ends_with('_')
        || kind == K::LBracket
        || (ends_line && matches!(kind, K::LBrace | K::Dot));
    match next {
        1 if is_prefix => ENTRY_AS_PREFIX,
        1 => ENTRY,
        _ if ends_line => CALL_APART,
        _ => CALL_IN_LINE,
    }
}

rows! {
    /// The arguments go on with the operand before them.
    PROVEN_TAIL: Flat { cost: PLAIN } => MacroSuffixExpr,
        wins at_top "int a[] = { 1 ‹WHEN_BIG›(+ 2), 3 };";
    /// No one slip explains the text. An entry comes first, then a string, then a suffix.
    PROVEN: Flat { cost: LIKELY } => MacroEntry,
        wins at_top "int a[] = { { 1 } ‹MORE›, { 2 } MORE, };";

    /// There is proof, or a conversion needs its letter. With no trial, a string may be of any length.
    SURELY_IN_STRING: Flat { cost: PLAIN } => MacroString,
        wins in_body "printf(\"%\" ‹word_format›, x);";
    /// Any other name is an argument that has lost its `,`.
    AFTER_STRING: ByLooks { like_macro: PLAIN, other_name: DOUBTFUL } => MacroString,
        wins at_top "char *a = \"a\" ‹NAME›;",
        loses in_body "printf(\"%d\"«→,» ‹count›);";
    /// A plain word that touches a string on either side is a quotation whose quotes are not escaped.
    IN_QUOTES: Flat { cost: REMOTE } => MacroString,
        loses in_body "puts(\"say «\"‹hi›\"→\\\"hi\\\"» now\");";
    /// It follows another macro, or a string follows it. A stream before a format would be declared.
    AMONG_PIECES: ByLooks { like_macro: PLAIN, other_name: FAIR } => MacroString,
        wins in_body "g(‹name› \" failed\");",
        loses in_body "g(‹x›«→,» \" failed\");";
    /// Nothing speaks for a string. At 20 it loses to every doubtful reading, and to two lost `,`.
    FAR_FROM_STRINGS: ByLooks { like_macro: 20, other_name: LAST_RESORT } => MacroString,
        loses at_top "int a[] = { ‹FIRST›«→,» SECOND };";

    /// A final `_`, or a designator or a list after it, marks a macro with a `,`.
    ENTRY_AS_PREFIX: ByLooks { like_macro: LIKELY, other_name: REMOTE } => MacroEntry,
        wins at_top "int a[] = { ‹FIRST_› 1 };";
    /// Constants are in capitals too, so a lost `,` is likelier.
    ENTRY: ByLooks { like_macro: DOUBTFUL, other_name: REMOTE } => MacroEntry,
        loses at_top "int a[] = { ‹FIRST›«→,» 1 };";
    /// Tables of macros with a line for each often bring their own `,`.
    CALL_APART: ByLooks { like_macro: AS_LOST_SEMICOLON, other_name: DOUBTFUL } => MacroEntry,
        wins at_top "int a[] = {\n    ‹ENTRY›(1)\n    2\n};";
    /// Within a line, a lost `,` is likelier.
    CALL_IN_LINE: ByLooks { like_macro: WEAK, other_name: REMOTE } => MacroEntry,
        loses at_top "int a[] = { ‹ENTRY›(1)«→,» 2 };";

    /// A short macro right after a number multiplies it.
    UNIT: ByLooks { like_macro: LIKELY, other_name: LAST_RESORT } => MacroSuffixExpr,
        wins at_top "int a = 64 ‹KB›;";
    /// This fits after any operand, so it would hide every lost `,` and operator.
    SUFFIX: ByLooks { like_macro: DOUBTFUL, other_name: LAST_RESORT } => MacroSuffixExpr,
        loses in_body "g(1«→,» ‹LIMIT›);",
        loses in_body "g(1«→,» ‹MAX›(x, y));";
}
