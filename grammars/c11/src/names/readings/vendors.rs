//! Words and marks of the compilers for microcontrollers, and of COM. Elsewhere they are names.

use super::offers::Offers;
use super::rows::*;
use crate::SyntaxKind as K;
use crate::names::lookahead::Around;
use crate::names::{kinds, uses::is_memory_space};

/// For a name that the file does not declare.
pub(super) fn offer(around: &mut Around<'_, '_>, previous: K, next: K, offers: &mut Offers<'_>) {
    if is_memory_space(around, 0) {
        return offers.add(K::AttributeMacro, MEMORY_SPACE);
    }
    let takes_number = match around.0.text(0) {
        "__interrupt" | "__using" | "__at" | "_at_" | "_task_" | "_priority_" => true,
        "interrupt" | "using" => matches!(previous, K::RParen | K::Number | K::AttributeMacro),
        "at" => around.kind(2) == K::Ident || kinds::starts_specifier(around.kind(2)),
        "interface" if next == K::Ident && around.kind(2) == K::LBrace => {
            return offers.add(K::StructKw, INTERFACE);
        }
        _ => false,
    };
    if takes_number && next == K::Number {
        offers.add(K::AttributeWithNumber, WORD_WITH_NUMBER);
    }
}

/// For an `@`, which places the declarator before it at an address or in a section.
pub(super) fn offer_placement(around: &mut Around<'_, '_>, offers: &mut Offers<'_>) {
    let is_address = match around.kind(1) {
        K::Ident => around.evidence(1).looks_like_macro(),
        next => matches!(next, K::Number | K::String | K::LParen),
    };
    let follows_declarator = matches!(
        around.previous(),
        K::Ident | K::OtherName | K::RBracket | K::RParen | K::RBrace | K::AttributeMacro
    );
    // A space tells it from a key that was hit by mistake, as in `f@(int a)`.
    let is_apart = !around.0.gap(0).is_empty() || around.kind(1) != K::LParen;
    if is_address && follows_declarator && is_apart && !around.starts_statement() {
        offers.add(K::PlacementMark, PLACEMENT);
    }
}

rows! {
    /// COM's headers define the word as `struct`.
    INTERFACE: Flat { cost: SURE } => StructSpecifier,
        wins at_top "‹interface› IUnknown { struct Methods *table; };";
    /// Variables have these names too, but one would soon be used as an operand.
    MEMORY_SPACE: Flat { cost: LIKELY } => MacroAttribute,
        wins at_top "unsigned char ‹code› table[] = { 1 };";
    /// No other name in a declaration has a number right after it.
    WORD_WITH_NUMBER: Flat { cost: PLAIN } => EmbeddedAttribute,
        wins at_top "void tick(void) ‹interrupt› 1 { }";
    /// C has no other use for the character.
    PLACEMENT: Flat { cost: SURE } => EmbeddedAttribute,
        wins at_top "char status ‹@› 0x120;";
}
