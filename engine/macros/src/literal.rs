//! Reads Rust's string literals, which a procedural macro sees only as source text.

/// The string that a literal stands for, or `None` for any other token.
pub(crate) fn value(source: &str) -> Option<String> {
    if let Some(raw) = source.strip_prefix('r') {
        return unquoted(raw.trim_matches('#')).map(str::to_owned);
    }
    let mut rest = unquoted(source)?;
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        let (kind, after) = escape.split_at_checked(1)?;
        let (character, after) = match kind {
            "\n" => (None, after.trim_start_matches([' ', '\t', '\r', '\n'])),
            "n" => (Some('\n'), after),
            "r" => (Some('\r'), after),
            "t" => (Some('\t'), after),
            "0" => (Some('\0'), after),
            "x" => hexadecimal(after.split_at_checked(2)?),
            "u" => hexadecimal(after.strip_prefix('{')?.split_once('}')?),
            itself => (itself.chars().next(), after),
        };
        value.extend(character);
        rest = after;
    }
    Some(value + rest)
}

fn unquoted(source: &str) -> Option<&str> {
    source.strip_prefix('"')?.strip_suffix('"')
}

fn hexadecimal<'a>((digits, rest): (&str, &'a str)) -> (Option<char>, &'a str) {
    (u32::from_str_radix(&digits.replace('_', ""), 16).ok().and_then(char::from_u32), rest)
}

#[cfg(test)]
mod tests {
    use super::value;

    #[test]
    fn literals_read_as_the_compiler_reads_them() {
        macro_rules! check {
            ($($text:literal)*) => { $(assert_eq!(value(stringify!($text)).unwrap(), $text);)* };
        }
        check!("" "a\n\t\r\0\\\"\'é" "\x41\u{1F_600}" r"\d" r##"a "# b"## "a\
            b");
    }

    #[test]
    fn other_tokens_are_refused() {
        for source in ["1", "'a'", "b\"a\"", "\"a\"suffix", "rule", "r#type"] {
            assert_eq!(value(source), None, "{source}");
        }
    }
}
