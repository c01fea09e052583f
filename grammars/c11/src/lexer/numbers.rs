//! Which preprocessing numbers are constants.

use logos::Logos;

/// What comes before a constant's suffix.
#[derive(Logos)]
#[logos(subpattern decimal = "[0-9]('?[0-9])*")]
#[logos(subpattern hex = "[0-9a-fA-F]('?[0-9a-fA-F])*")]
enum Digits {
    #[regex("[1-9]('?[0-9])*|0('?[0-7])*|0[xX](?&hex)")]
    Integer,
    #[regex("0[bB][01]('?[01])*")]
    Binary,
    #[regex(r"((?&decimal)\.(?&decimal)?|\.(?&decimal))([eE][+-]?(?&decimal))?")]
    #[regex("(?&decimal)[eE][+-]?(?&decimal)")]
    #[regex(r"0[xX]((?&hex)\.?|(?&hex)?\.(?&hex))[pP][+-]?(?&decimal)")]
    Float,
}

#[inline]
pub(super) fn is_constant(text: &str, is_strict: bool) -> bool {
    let is_decimal = !text.starts_with('0') && text.bytes().all(|it| it.is_ascii_digit());
    is_decimal || text == "0" || has_known_form(text, is_strict)
}

fn has_known_form(text: &str, is_strict: bool) -> bool {
    let mut lexer = Digits::lexer(text);
    let (suffixes, iso) = match lexer.next() {
        _ if is_strict && text.contains('\'') => return false,
        Some(Ok(Digits::Binary)) if is_strict => return false,
        Some(Ok(Digits::Integer | Digits::Binary)) => (&INTEGER_SUFFIXES[..], ISO_INTEGER_SUFFIXES),
        Some(Ok(Digits::Float)) => (&FLOAT_SUFFIXES[..], ISO_FLOAT_SUFFIXES),
        _ => return false,
    };
    let suffix = lexer.remainder().as_bytes();
    suffix.is_empty()
        || is_suffix(suffix, if is_strict { &suffixes[..iso] } else { suffixes }, is_strict)
}

/// The first so many of each list are ISO C11's.
const ISO_INTEGER_SUFFIXES: usize = 8;
const ISO_FLOAT_SUFFIXES: usize = 3;
const INTEGER_SUFFIXES: [&str; 22] = [
    "", "u", "l", "ul", "lu", "ll", "ull", "llu", "z", "uz", "zu", "wb", "uwb", "wbu", "i8", "i16",
    "i32", "i64", "ui8", "ui16", "ui32", "ui64",
];
const FLOAT_SUFFIXES: [&str; 20] = [
    "", "f", "l", "d", "q", "w", "h", "df", "dd", "dl", "f16", "f32", "f64", "f128", "f32x",
    "f64x", "f128x", "bf16", "k", "r",
];

fn is_suffix(suffix: &[u8], known: &[&str], is_strict: bool) -> bool {
    let is_known =
        |suffix: &[u8]| known.iter().any(|it| it.as_bytes().eq_ignore_ascii_case(suffix));
    // GNU C's imaginary constants have an `i` or a `j` at either end of the suffix.
    let is_imaginary = match suffix {
        [b'i' | b'j' | b'I' | b'J', rest @ ..] | [rest @ .., b'i' | b'j' | b'I' | b'J'] => {
            is_known(rest)
        }
        _ => false,
    };
    let mixes_cases = suffix.windows(2).any(|it| it == b"lL" || it == b"Ll");
    !mixes_cases && (is_known(suffix) || (is_imaginary && !is_strict))
}

#[cfg(test)]
mod tests {
    use super::is_constant;

    #[test]
    fn constants_by_dialect() {
        for text in ["0", "017", "0x1Fu", "1ULL", "1.", ".5f", "1e-3L", "0x1.8p+2", "09.5"] {
            assert!(is_constant(text, true), "{text}");
        }
        for text in ["0b101", "1'000", "2.0if", "5ui64", "1.5f128", "3wb"] {
            assert!(is_constant(text, false) && !is_constant(text, true), "{text}");
        }
        for text in ["08", "0x", "1e", "1.2.3", "2x", "0x1.8", "1f"] {
            assert!(!is_constant(text, false), "{text}");
        }
        for text in ["1lL", "1uLl", "0b1e1", "0x'1", "1'u", "1.'5", "1'e5"] {
            assert!(!is_constant(text, false) && !is_constant(text, true), "{text}");
        }
    }
}
