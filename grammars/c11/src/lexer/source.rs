//! A text, and the scans of it that depend on the dialect.

use std::ops::Range;

use super::raw::{self, Raw, RawToken};
use super::scan;

#[derive(Clone, Copy)]
pub(crate) struct RawSource<'a> {
    pub(super) text: &'a str,
    /// Whether trigraphs count in literals and comments too. In code they have no other meaning.
    pub(super) has_trigraphs: bool,
}

impl<'a> RawSource<'a> {
    /// The token at `start`, where there must be neither white space nor the end of the text.
    #[inline(always)]
    pub(super) fn token_at(self, start: usize) -> RawToken {
        let (bytes, mut token) = (self.text.as_bytes(), raw::opening_at(self.text, start));
        (token.end, token.is_closed) = match token.raw {
            Raw::String => self.quoted(token.end, b'"'),
            Raw::Char => self.quoted(token.end, b'\''),
            Raw::BlockComment => scan::block_comment(bytes, token.end, self.has_trigraphs),
            Raw::LineComment => (scan::line_end(bytes, token.end, self.has_trigraphs), true),
            _ => return token,
        };
        token
    }

    /// The tokens of a stretch of the text, without its comments.
    #[inline]
    pub(super) fn tokens(self, range: Range<usize>) -> impl Iterator<Item = RawToken> + use<'a> {
        let (source, mut at) = (RawSource { text: &self.text[..range.end], ..self }, range.start);
        std::iter::from_fn(move || {
            at = source.trivia(at);
            let token = (at < source.text.len()).then(|| source.token_at(at))?;
            at = token.end;
            Some(token)
        })
    }

    /// Passes white space and comments.
    #[inline]
    pub(super) fn trivia(self, mut at: usize) -> usize {
        loop {
            at = scan::space(self.text.as_bytes(), at).0;
            match self.comment(at) {
                Some(end) => at = end,
                None => return at,
            }
        }
    }

    /// The end of the comment that starts at `at`, if one does.
    #[inline]
    fn comment(self, at: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let second = (bytes.get(at) == Some(&b'/')).then(|| scan::past_splices(bytes, at + 1))?;
        match bytes.get(second)? {
            b'*' => Some(scan::block_comment(bytes, second + 1, self.has_trigraphs).0),
            b'/' => Some(scan::line_end(bytes, second, self.has_trigraphs)),
            _ => None,
        }
    }

    /// Where a line of code ends, before its line break or a comment that is never closed. Other
    /// comments in it may span line breaks.
    pub(super) fn code_line_end(self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        while let Some(&byte) = bytes.get(at) {
            at = match byte {
                b'\n' | b'\r' => break,
                b'"' | b'\'' => match self.quoted(at + 1, byte) {
                    (end, true) => end,
                    // An apostrophe in prose, or a digit separator.
                    _ if byte == b'\'' => at + 1,
                    (end, false) => end,
                },
                b'/' if bytes.get(at + 1) == Some(&b'*') => {
                    match scan::block_comment(bytes, at + 2, self.has_trigraphs) {
                        (end, true) => end,
                        (_, false) => break,
                    }
                }
                b'/' => self.comment(at).unwrap_or(at + 1),
                b'\\' | b'?' => at + scan::splice(bytes, at).max(scan::character(bytes, at).1),
                _ => at + 1,
            };
        }
        at
    }

    /// Whether a stretch leaves a block comment open, which would swallow any line after it.
    pub(super) fn ends_in_comment(self, range: Range<usize>) -> bool {
        let text = [&self.text[range], "\n\n;"].concat();
        let (probe, mut at) = (RawSource { text: &text, ..self }, 0);
        while at < text.len() - 1 {
            at = probe.trivia(probe.code_line_end(at));
        }
        at == text.len()
    }

    /// The end of a string or character whose body starts at `body`, and whether it is closed. If
    /// not, it ends with its line.
    #[inline(always)]
    pub(super) fn quoted(self, body: usize, quote: u8) -> (usize, bool) {
        match self.has_trigraphs {
            true => scan::quoted(self.text.as_bytes(), body, quote, scan::character),
            false => scan::quoted(self.text.as_bytes(), body, quote, |bytes, at| (bytes[at], 1)),
        }
    }
}
