//! What C adds to the engine's costs of repairs. A usual edit costs about 10.

use lrmend::language::{Change, Place};

use crate::names::{Evidence, Tag, abbreviates_type, kinds};
use crate::{C, SyntaxKind as K, scopes};

/// Added where an edit would give code that is valid but that nobody writes: an empty statement or
/// block, a block with no header, a type with nothing declared.
const UNHEARD_OF: u32 = 7;
/// Added or taken off where the code would be only less, or more, usual than another repair's.
const LEANING: u32 = 3;
/// The whole cost of a mistake that learners are known for.
const WELL_KNOWN: u32 = 6;

pub(crate) fn of_change(place: &mut Place<'_, C>, change: Change, usual: u32) -> u32 {
    let (previous, token) = (K::from_token(place.previous()), K::from_token(place.token().kind));
    match change {
        Change::Insert(kind) => of_insertion(place, K::from_token(kind), previous, token, usual),
        Change::Replace(kind) => match (token, K::from_token(kind)) {
            (K::Percent, K::Amp) if previous == K::Comma => WELL_KNOWN,
            // One token in brackets is more often an index than an argument.
            (K::LBracket, K::LParen) if place.peek(2).kind == K::RParen.into() => {
                usual + 2 * LEANING
            }
            (K::ForKw, K::WhileKw) => 3 * WELL_KNOWN,
            (K::Colon, K::Semicolon) | (K::Semicolon, K::Colon) => WELL_KNOWN + 2,
            (K::Comma, K::Semicolon) if place.starts_line(1) => WELL_KNOWN,
            (K::Semicolon, K::Comma) if place.starts_line(1) => usual + LEANING,
            (K::Comma, K::Semicolon) | (K::Semicolon | K::Dot, K::Comma) => WELL_KNOWN + 2,
            (_, K::LBracket) => usual + 1,
            (K::RParen, K::RBracket | K::RBrace) => usual + LEANING + 1,
            _ => usual,
        },
        Change::Delete if token == previous && matches!(token, K::LBrace | K::RParen) => {
            WELL_KNOWN + 1
        }
        // A brace that is laid out as one was put there on purpose.
        Change::Delete if token == K::LBrace && (place.starts_line(0) || previous == K::RParen) => {
            usual + LEANING
        }
        Change::Delete if token == K::Comma && kinds::is_boundary(previous) => WELL_KNOWN,
        Change::Delete
            if token == K::Semicolon
                && (previous == K::Semicolon || place.peek(1).kind == K::RParen.into()) =>
        {
            WELL_KNOWN
        }
        Change::Delete
            if token == K::RBrace
                && place.peek(1).kind == K::ReturnKw.into()
                && place.indent(0) == 0 =>
        {
            WELL_KNOWN
        }
        Change::Delete if token == K::RBrace && place.starts_line(0) => usual + LEANING,
        _ => usual,
    }
}

fn of_insertion(place: &mut Place<'_, C>, kind: K, previous: K, next: K, usual: u32) -> u32 {
    let starts_statement = place.may_take(K::ReturnKw.into());
    let tail = place.previous_tail().trim_end_matches(|it: char| it.is_alphanumeric() || it == '_');
    let opens_call = next == K::String && tail.trim_end().ends_with([';', '{', '}']);
    let follows_call = kind == K::Comma && previous == K::RParen && place.starts_line(0);
    match kind {
        K::Semicolon if starts_statement || kinds::names_type(previous) => usual + UNHEARD_OF,
        K::Semicolon if next == K::RParen || (next == K::LBrace && previous == K::RParen) => {
            usual + UNHEARD_OF
        }
        K::Semicolon if matches!(next, K::Number | K::Char | K::String) => usual + UNHEARD_OF,
        K::Semicolon if !place.starts_line(0) && next != K::RBrace => usual + 2,
        // Calls on lines of their own, and a first name before a string, take no comma.
        K::Comma | K::Colon if opens_call || follows_call => usual + UNHEARD_OF,
        K::LParen if opens_call && previous == K::Ident => WELL_KNOWN - 2,
        K::LParen | K::LBracket
            if previous == K::Ident && starts_operand(next) && !place.starts_line(0) =>
        {
            usual.saturating_sub(LEANING)
        }
        K::RBracket if matches!(next, K::Eq | K::Dot) => usual.saturating_sub(LEANING),
        K::LBrace if previous == K::Comma && place.starts_line(0) => usual.saturating_sub(LEANING),
        K::Comma if place.starts_line(0) && place.indent(0) <= place.previous_indent() => usual + 1,
        K::LBrace if previous == K::LBrace || (next, previous) == (K::LBrace, K::RParen) => {
            usual + 2 * UNHEARD_OF
        }
        K::LBrace if matches!(previous, K::Semicolon | K::RBrace | K::Colon) => usual + UNHEARD_OF,
        K::RBrace if previous == K::LBrace => usual + UNHEARD_OF,
        K::RBrace if next == K::ReturnKw && ends_function(place) => {
            usual.saturating_sub(LEANING + 1)
        }
        K::RBrace
            if next == K::EndOfInput && previous == K::RBrace && place.previous_indent() == 0 =>
        {
            usual + LEANING
        }
        K::LParen if matches!(previous, K::IfKw | K::WhileKw | K::SwitchKw) => WELL_KNOWN + 1,
        K::IfKw if previous == K::ElseKw && next == K::LParen => WELL_KNOWN,
        // A full stop that has slipped out of its sentence starts no member.
        K::Ident if previous == K::Dot && place.previous_tail().ends_with("\".") => {
            usual + UNHEARD_OF
        }
        // An editor's user is about to type the member.
        K::Ident if matches!(previous, K::Dot | K::Arrow) => usual.saturating_sub(LEANING),
        K::Ident if starts_statement || place.starts_line(0) => usual,
        K::Ident if (previous, next) == (K::Comma, K::RParen) && place.gap(0) == " " => {
            usual + LEANING
        }
        // With no room left for an operand, it is the operator that is too many, unless it compares.
        K::Ident if place.gap(0).is_empty() && !(compares(next) && previous != K::Comma) => {
            usual + 2 * LEANING
        }
        K::Ident => usual.saturating_sub(LEANING),
        _ => usual,
    }
}

fn compares(kind: K) -> bool {
    matches!(kind, K::Lt | K::Gt | K::LtEq | K::GtEq | K::EqEq | K::BangEq)
}

fn starts_operand(kind: K) -> bool {
    matches!(kind, K::Ident | K::Number | K::Char | K::String | K::Amp | K::SizeofKw)
}

/// Whether `return x;` is followed by a `}` in the margin.
fn ends_function(place: &mut Place<'_, C>) -> bool {
    place.peek(3).kind == K::RBrace.into()
        && (place.indent(3) == 0 || place.peek(4).kind == K::EndOfInput.into())
}

/// Whether the token is a name that looks like a macro, is a macro that is no value, or may be a
/// header's type.
pub(crate) fn may_be_macro(c: &C, place: &mut Place<'_, C>) -> bool {
    let token = place.token();
    if token.kind != K::Ident.into() {
        return false;
    }
    let (evidence, name) = (Tag(token.tag).evidence(), place.text(0));
    // Had a definition explained the text, there would be no error.
    let is_operand = place.declared(token.name) == scopes::VARIABLE
        || (evidence.roles() == Evidence::VALUE && c.definitions.is_macro(place));
    let is_plain =
        [Evidence::default(), Evidence::VALUE, Evidence::TYPE].contains(&evidence.roles());
    !is_plain || (!is_operand && evidence.may_be_string()) || abbreviates_type(name)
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
