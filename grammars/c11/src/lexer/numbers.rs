//! Which preprocessing numbers are constants.

#[inline]
pub(super) fn is_constant(text: &str, is_strict: bool) -> bool {
    let is_plain = match text.as_bytes() {
        [b'0', b'x', digits @ ..] => !digits.is_empty() && digits.iter().all(u8::is_ascii_hexdigit),
        [b'0', _, ..] => false,
        digits => digits.iter().all(u8::is_ascii_digit),
    };
    is_plain || is_elaborate_constant(text.as_bytes(), is_strict)
}

fn is_elaborate_constant(text: &[u8], is_strict: bool) -> bool {
    let (radix, rest) = match text {
        [b'0', b'x' | b'X', rest @ ..] => (16, rest),
        [b'0', b'b' | b'B', rest @ ..] if !is_strict => (2, rest),
        _ => (10, text),
    };
    let digits = |text: &[u8], radix: u32| {
        let is_digit = |at: usize| text.get(at).is_some_and(|&it| char::from(it).is_digit(radix));
        let separates = |at: usize| text[at] == b'\'' && !is_strict && at > 0 && is_digit(at + 1);
        (0..text.len()).take_while(|&at| is_digit(at) || separates(at)).count()
    };
    let (whole, mut rest) = rest.split_at(digits(rest, radix));
    let fraction = rest.strip_prefix(b".").map(|after| digits(after, radix));
    rest = &rest[fraction.map_or(0, |len| len + 1)..];
    let exponent = match rest {
        [marker, after @ ..]
            if marker.to_ascii_lowercase() == if radix == 16 { b'p' } else { b'e' } =>
        {
            let after = after.strip_prefix(b"+").or(after.strip_prefix(b"-")).unwrap_or(after);
            rest = &after[digits(after, 10)..];
            Some(digits(after, 10))
        }
        _ => None,
    };
    if whole.len() + fraction.unwrap_or(0) == 0 || exponent == Some(0) || rest.len() > 8 {
        false
    } else if fraction.is_none() && exponent.is_none() {
        let is_bad_octal = radix == 10 && whole[0] == b'0' && whole.iter().any(|&it| it >= b'8');
        !is_bad_octal && has_suffix(rest, is_strict, &INTEGER_SUFFIXES, ISO_INTEGER_SUFFIXES)
    } else {
        (radix == 10 || (radix == 16 && exponent.is_some()))
            && has_suffix(rest, is_strict, &FLOAT_SUFFIXES, ISO_FLOAT_SUFFIXES)
    }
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

fn has_suffix(suffix: &[u8], is_strict: bool, all: &[&str], iso: usize) -> bool {
    let known = if is_strict { &all[..iso] } else { all };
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
