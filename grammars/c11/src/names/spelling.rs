//! Evidence from a name's spelling. Only the standard library's names are known.

use lrmend::language::Typo;

use super::Evidence as E;

/// Keywords whose misspellings could pass as a type or a macro.
const KEYWORDS: [&str; 28] = [
    "return", "while", "switch", "continue", "typedef", "unsigned", "default", "break", "case",
    "char", "const", "double", "else", "enum", "extern", "float", "goto", "long", "short",
    "signed", "sizeof", "static", "struct", "union", "void", "volatile", "register", "inline",
];
/// The first so many are unlike any honest name, so a wrong or extra letter counts too.
const DISTINCTIVE: usize = 7;
const CAPITALISED: [&str; 9] =
    ["If", "For", "While", "Else", "Return", "Switch", "Do", "Break", "Case"];
const SHORT_TYPOS: [&str; 9] = ["elif", "elsif", "fi", "iff", "fro", "ofr", "itn", "nit", "elseif"];
const ATTRIBUTES: [&str; 21] = [
    "inline",
    "noinline",
    "forceinline",
    "unused",
    "restrict",
    "nothrow",
    "noexcept",
    "noreturn",
    "nonnull",
    "nodiscard",
    "deprecated",
    "packed",
    "aligned",
    "cold",
    "pure",
    "export",
    "extern",
    "hidden",
    "weak",
    "cdecl",
    "fallthrough",
];
/// Endings that mark a name in capitals as a specifier or a calling convention.
const ATTRIBUTE_ENDINGS: [&str; 6] = ["API", "EXPORT", "EXTERN", "STATIC", "CALLBACK", "CDECL"];

pub(crate) fn evidence(name: &str) -> E {
    if let Some(known) = standard(name) {
        return known;
    }
    let (bytes, last_word) = (name.as_bytes(), last_word(name));
    if !bytes.iter().any(u8::is_ascii_lowercase) && bytes.len() > 1 {
        let is_attribute = ATTRIBUTE_ENDINGS.iter().any(|it| name.ends_with(it))
            || names_attribute(name, last_word);
        return if is_attribute { E::CAPITALS | E::ATTRIBUTE } else { E::CAPITALS };
    }
    if name.ends_with("_t") || name.ends_with("_T") {
        return E::TYPE;
    }
    // Capitals in front are only a library's prefix, as in `LZ_compress`.
    let ends_in_capitals = !last_word.iter().skip(1).any(u8::is_ascii_lowercase)
        && last_word.iter().filter(|it| it.is_ascii_uppercase()).count() >= 3;
    if names_attribute(name, last_word) {
        let is_marked = name.starts_with("__") || ends_in_capitals;
        return if is_marked { E::MARKED | E::ATTRIBUTE } else { E::ATTRIBUTE };
    }
    // One small letter among many capitals is a register or a version, as in `REG_a` and `HAS_IPv6`.
    let count = |case: fn(&u8) -> bool| bytes.iter().filter(|it| case(it)).count();
    let is_in_capitals = count(u8::is_ascii_lowercase) == 1 && count(u8::is_ascii_uppercase) >= 3;
    let is_reserved = matches!(bytes, [b'_', b'_' | b'A'..=b'Z', ..] | [b'_', .., b'_']);
    if is_reserved || ends_in_capitals || is_in_capitals {
        E::MARKED
    } else if is_misspelt(name) {
        E::MISSPELT
    } else {
        E::default()
    }
}

/// Whether a name of several words is a wrapper for one of the compilers' attributes: `my_inline`.
fn names_attribute(name: &str, word: &[u8]) -> bool {
    word.len() < name.len() && ATTRIBUTES.iter().any(|it| it.as_bytes().eq_ignore_ascii_case(word))
}

/// A reserved name that ends in a number of bits, as `__u8` does, is rather a type's.
pub(super) fn has_width(name: &str) -> bool {
    name.starts_with("__") && ["8", "16", "32", "64"].iter().any(|bits| name.ends_with(bits))
}

/// Whether the string before ends inside a conversion, as in `"%08" FORMAT`.
pub(crate) fn ends_conversion(tail: &str) -> bool {
    let body = tail
        .trim_end_matches('"')
        .trim_end_matches(|it: char| it.is_ascii_digit() || "-+#.*".contains(it));
    body.ends_with('%') && !body.ends_with("%%")
}

fn last_word(name: &str) -> &[u8] {
    name.as_bytes().rsplit(|&it| it == b'_').find(|word| !word.is_empty()).unwrap_or_default()
}

fn standard(name: &str) -> Option<E> {
    Some(match name {
        "FILE"
        | "DIR"
        | "va_list"
        | "jmp_buf"
        | "sigjmp_buf"
        | "fd_set"
        | "once_flag"
        | "memory_order"
        | "atomic_flag"
        | "__builtin_va_list"
        | "__builtin_ms_va_list"
        | "__gnuc_va_list" => E::TYPE,
        "NULL" | "EOF" | "errno" | "stdin" | "stdout" | "stderr" | "printf" | "fprintf"
        | "sprintf" | "snprintf" | "scanf" | "fscanf" | "sscanf" | "puts" | "fputs" | "gets"
        | "fgets" | "putchar" | "getchar" | "malloc" | "calloc" | "realloc" | "free" | "exit"
        | "abort" | "assert" | "memcpy" | "memmove" | "memset" | "memcmp" | "strlen" | "strcpy"
        | "strncpy" | "strcat" | "strcmp" | "strncmp" | "abs" | "fabs" | "sqrt" | "pow" => E::VALUE,
        "_Pragma" | "__pragma" => E::MARKED | E::ATTRIBUTE | E::STATEMENT | E::ENTRY,
        "complex" | "imaginary" | "noreturn" => E::ATTRIBUTE,
        "va_arg" | "offsetof" => E::ARGUMENTS,
        _ if is_format_macro(name) => E::MARKED | E::STRING,
        _ if is_limit(name) => E::VALUE,
        _ => return None,
    })
}

/// `PRIu64` and the rest of `<inttypes.h>`, and those that are named after them.
fn is_format_macro(name: &str) -> bool {
    matches!(name.as_bytes(), [b'P', b'R', b'I', letter, ..] | [b'S', b'C', b'N', letter, ..] if letter.is_ascii_lowercase() || *letter == b'X')
}

/// The macros of `<limits.h>` and `<float.h>`.
fn is_limit(name: &str) -> bool {
    let types = ["CHAR", "HRT", "INT", "LONG", "LLONG", "FLT", "DBL", "LDBL"];
    let of = name.split_once('_').map_or("", |it| it.0.trim_start_matches(['U', 'S']));
    types.contains(&of)
        && matches!(last_word(name), b"MIN" | b"MAX" | b"EPSILON" | b"DIG" | b"EXP" | b"RADIX")
}

fn is_misspelt(name: &str) -> bool {
    let resembles = |(nth, keyword): (usize, &&str)| {
        // One typo leaves the first or the last letter as it is.
        (name.as_bytes().first() == keyword.as_bytes().first()
            || name.as_bytes().last() == keyword.as_bytes().last())
            && name.len().abs_diff(keyword.len()) <= 1
            && if nth < DISTINCTIVE { is_typo(name, keyword) } else { is_slip(name, keyword) }
    };
    (2..=9).contains(&name.len())
        && !name.starts_with('_')
        && (KEYWORDS.iter().enumerate().any(resembles)
            || CAPITALISED.contains(&name)
            || SHORT_TYPOS.contains(&name))
}

/// Two letters swapped, or one dropped or doubled.
pub(super) fn is_slip(name: &str, word: &str) -> bool {
    matches!(Typo::between(name, word), Some(Typo::Swapped | Typo::Dropped | Typo::Doubled))
}

/// A slip, or one letter added or changed.
pub(crate) fn is_typo(name: &str, word: &str) -> bool {
    Typo::between(name, word).is_some()
}
