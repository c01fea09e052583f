//! What ISO C11 forbids inside a string or a character constant.

use super::raw::{Raw, RawToken};
use super::{Lexer, scan};

impl Lexer<'_, '_> {
    /// Reports the prefix and each escape that ISO C11 lacks.
    #[cold]
    pub(super) fn check_literal(&mut self, token: &RawToken) {
        let text = &self.text[..token.end];
        let start = scan::unspliced(text, token.start).nth(1);
        if let Some((end, '8')) = start.filter(|_| token.raw == Raw::Char)
            && text[token.start..].starts_with('u')
        {
            let message = "`u8` before a character constant is not ISO C11".to_owned();
            self.sink.error(message, "remove `u8`".to_owned(), token.start..end, "");
        }
        let mut at = token.start;
        while let Some((end, next)) = scan::unspliced(text, at).next() {
            let start = scan::past_splices(text.as_bytes(), at);
            at = end;
            if next != '\\' {
                continue;
            }
            let mut rest = scan::unspliced(text, end);
            let Some((after, letter)) = rest.next() else { return };
            at = after;
            let digits = rest.take(8).take_while(|(_, it)| it.is_ascii_hexdigit()).count();
            if let Some(message) = fault_of_escape(letter, digits) {
                self.sink.error(message, "write `\\\\` for a backslash".into(), start..end, "\\\\");
            }
        }
    }
}

/// What is wrong with a backslash, the `letter` after it and so many hexadecimal `digits`.
fn fault_of_escape(letter: char, digits: usize) -> Option<String> {
    let (least, wanted) = match letter {
        '\'' | '"' | '?' | '\\' | 'a' | 'b' | 'f' | 'n' | 'r' | 't' | 'v' | '0'..='7' => {
            return None;
        }
        'x' => (1, "a hexadecimal digit"),
        'u' => (4, "four hexadecimal digits"),
        'U' => (8, "eight hexadecimal digits"),
        _ if letter.is_ascii_graphic() => return Some(format!("unknown escape `\\{letter}`")),
        _ => return Some("unknown escape".to_owned()),
    };
    (digits < least).then(|| format!("expected {wanted} after `\\{letter}`"))
}
