//! A text, and the scans of it that depend on the dialect.

use std::ops::Range;

use super::raw::{self, Raw, RawToken};
use super::scan;

#[derive(Clone, Copy)]
pub(crate) struct RawSource<'a> {
    pub(super) text: &'a str,
    /// Only ISO C11's directives are known, and trigraphs count in literals and comments too.
    pub(super) is_strict: bool,
}

impl<'a> RawSource<'a> {
    /// The token at `start`, where there must be neither white space nor the end of the text.
    #[inline(always)]
    pub(super) fn token_at(self, start: usize) -> RawToken {
        let mut token = raw::opening_at(self.text, start);
        (token.end, token.is_closed) = match token.raw {
            Raw::String => self.end_in_line(token.end, Some(b'"')),
            Raw::Char => self.end_in_line(token.end, Some(b'\'')),
            Raw::LineComment => (self.end_in_line(token.end, None).0, true),
            Raw::BlockComment => self.end_of_comment(token.end),
            _ => return token,
        };
        token
    }

    /// The tokens of a stretch of the text, without its comments.
    pub(super) fn tokens(self, range: Range<usize>) -> impl Iterator<Item = RawToken> + use<'a> {
        let (source, mut at) = (RawSource { text: &self.text[..range.end], ..self }, range.start);
        let all = std::iter::from_fn(move || {
            let start = scan::space(source.text.as_bytes(), at).0;
            let token = (start < source.text.len()).then(|| source.token_at(start))?;
            at = token.end;
            Some(token)
        });
        all.filter(|it| !matches!(it.raw, Raw::BlockComment | Raw::LineComment))
    }

    /// The first token from `at` on that is no comment.
    pub(super) fn next_token(self, at: usize) -> Option<RawToken> {
        self.tokens(at..self.text.len()).next()
    }

    /// Passes white space and comments.
    pub(super) fn trivia(self, at: usize) -> usize {
        self.next_token(at).map_or(self.text.len(), |it| it.start)
    }

    /// Where a line of code ends, before its line break or a comment that is never closed. Other
    /// comments in it may span line breaks.
    pub(super) fn code_line_end(self, mut at: usize) -> usize {
        // An apostrophe in prose must not hide a comment. Looking for the end of each is quadratic.
        let mut is_prose = false;
        loop {
            at = scan::space_in_line(self.text.as_bytes(), at);
            match self.text.as_bytes().get(at) {
                None | Some(b'\n' | b'\r') => return at,
                Some(b'\'') if is_prose => at += 1,
                _ => match self.token_at(at) {
                    RawToken { raw: Raw::BlockComment, is_closed: false, .. } => return at,
                    RawToken { raw: Raw::Char, is_closed: false, .. } => {
                        (at, is_prose) = (at + 1, true)
                    }
                    token => at = token.end,
                },
            }
        }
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

    /// The end of a body that starts at `at`, and whether the `quote` closes it. If not, it ends with
    /// its line.
    fn end_in_line(self, mut at: usize, quote: Option<u8>) -> (usize, bool) {
        let mut is_escaped = false;
        while let Some((byte, range)) = self.body_byte(at) {
            match byte {
                b'\n' | b'\r' => return (range.start, false),
                _ if Some(byte) == quote && !is_escaped => return (range.end, true),
                _ => (at, is_escaped) = (range.end, byte == b'\\' && !is_escaped),
            }
        }
        (self.text.len(), false)
    }

    /// The end of a block comment whose body starts at `body`, and whether it is closed.
    fn end_of_comment(self, body: usize) -> (usize, bool) {
        let stars = memchr::memchr_iter(b'*', &self.text.as_bytes()[body..]);
        let slash = stars.filter_map(|len| self.body_byte(body + len + 1)).find(|it| it.0 == b'/');
        slash.map_or((self.text.len(), false), |it| (it.1.end, true))
    }

    /// The next byte of a literal or a comment after any line splices, and where it stands.
    #[inline(always)]
    fn body_byte(self, mut at: usize) -> Option<(u8, Range<usize>)> {
        let bytes = self.text.as_bytes();
        loop {
            let (byte, len) = match *bytes.get(at)? {
                b'?' if self.is_strict => scan::character(bytes, at),
                byte => (byte, 1),
            };
            match (byte == b'\\').then(|| scan::splice(bytes, at)) {
                Some(splice @ 1..) => at += splice,
                _ => return Some((byte, at..at + len)),
            }
        }
    }
}
