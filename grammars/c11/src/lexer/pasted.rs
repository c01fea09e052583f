//! Characters that word processors and web pages put in place of C's own.

use super::raw::RawToken;
use super::{Lexer, scan};
use crate::SyntaxKind as K;

/// A closing quote is looked for this many bytes ahead.
const LONGEST_STRING: usize = 512;

impl Lexer<'_, '_> {
    /// Lexes a character that starts no token. Returns `None` if it counts as white space.
    #[cold]
    pub(super) fn stray(&mut self, token: &RawToken, at: &mut usize) -> Option<K> {
        let found = self.text[token.range()].chars().next_back().unwrap_or_default();
        let (name, plain, kind) = match found {
            '“' | '”' | '„' => return Some(self.curly_quoted(token, at, "“”\"", "\"")),
            '‘' | '’' => return Some(self.curly_quoted(token, at, "‘’'", "'")),
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {
                ("invisible character", " ", None)
            }
            '\u{a0}' | '\u{202f}' => ("no-break space", " ", None),
            _ if found.is_whitespace() => ("unusual space", " ", None),
            '–' | '—' | '‐' | '‑' => ("dash", "-", Some(K::Minus)),
            '−' => ("minus sign", "-", Some(K::Minus)),
            '×' => ("multiplication sign", "*", Some(K::Star)),
            '\u{37e}' => ("Greek question mark", ";", Some(K::Semicolon)),
            '；' => ("full-width semicolon", ";", Some(K::Semicolon)),
            '，' => ("full-width comma", ",", Some(K::Comma)),
            '（' => ("full-width parenthesis", "(", Some(K::LParen)),
            '）' => ("full-width parenthesis", ")", Some(K::RParen)),
            // MS-DOS ended text files with this.
            '\u{1a}' if token.end == self.text.len() => return None,
            _ => return Some(self.emit(K::Unknown, token.range())),
        };
        let message = format!("{name} (U+{:04X}) in code", found as u32);
        let Some(kind) = kind else {
            // Pasted indentation is one slip, not one for each column.
            let run = self.text[token.end..].chars().take_while(|&it| it == found || it == ' ');
            let run = &self.text[token.start..token.end + run.map(char::len_utf8).sum::<usize>()];
            let run = run.trim_end_matches(' ');
            *at = token.start + run.len();
            let spaces = plain.repeat(run.chars().count());
            self.sink.error(
                message,
                "replace it with a space".to_owned(),
                token.start..*at,
                &spaces,
            );
            return None;
        };
        self.sink.error(message, format!("replace it with `{plain}`"), token.range(), plain);
        Some(self.emit(kind, token.range()))
    }

    fn curly_quoted(&mut self, token: &RawToken, at: &mut usize, closers: &str, plain: &str) -> K {
        let limit = self.text.floor_char_boundary(token.end + LONGEST_STRING);
        let line = &self.text
            [token.end..scan::physical_line_end(&self.text.as_bytes()[..limit], token.end)];
        self.sink.depends_on(token.end + line.len() + 1);
        let mut is_escaped = false;
        let closer = line.char_indices().find(|&(_, it)| {
            let is_closer = !is_escaped && closers.contains(it);
            is_escaped = !is_escaped && it == '\\';
            is_closer
        });
        let Some((len, closer)) = closer else { return self.emit(K::Unknown, token.range()) };
        let found = &self.text[token.range()];
        let code = found.chars().next().map_or(0, u32::from);
        let message = format!("curly quote `{found}` (U+{code:04X}) in code");
        self.sink.error(message, format!("use the straight quote `{plain}`"), token.range(), plain);
        *at = token.end + len + closer.len_utf8();
        if !closer.is_ascii() {
            self.sink.extend_error(token.end + len..*at, plain);
        }
        self.emit(if plain == "'" { K::Char } else { K::String }, token.start..*at)
    }
}
