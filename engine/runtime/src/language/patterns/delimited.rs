//! Tokens that run from an opener to a closer which no pattern can describe.

use std::ops::Range;

use memchr::memmem;

use crate::language::spacing::is_line_break;
use crate::raw::{Delimited, LexerData};

/// The end of the token with this opener, or else the text that would close it.
pub(super) fn end(rule: &Delimited, text: &str, opener: Range<usize>) -> Result<usize, String> {
    let (opening, body) = (&text[opener.clone()], &text[opener.end..]);
    let closer = rule.closer.join(group(rule, opening));
    let len = match (rule.fills_line, rule.is_nested) {
        (true, _) => up_to_line(body, &closer, rule.may_be_indented).ok_or(format!("\n{closer}")),
        (false, true) => nested(body, opening, &closer).map_err(|open| closer.repeat(open)),
        (false, false) => body.find(&closer).map(|at| at + closer.len()).ok_or(closer),
    };
    len.map(|len| opener.end + len)
}

fn group<'a>(rule: &Delimited, opener: &'a str) -> &'a str {
    let longest =
        |dfa: &Option<LexerData>, text: &str| dfa.as_ref().map_or(0, |it| it.longest(text));
    let rest = &opener[longest(&rule.before_group, opener)..];
    &rest[..longest(&rule.group, rest)]
}

/// The error is the number of openers that stay open.
fn nested(body: &str, opener: &str, closer: &str) -> Result<usize, usize> {
    let (bytes, mut open, mut at) = (body.as_bytes(), 1, 0);
    let firsts = (opener.as_bytes()[0], closer.bytes().next().ok_or(0usize)?);
    while let Some(skipped) = memchr::memchr2(firsts.0, firsts.1, &bytes[at..]) {
        at += skipped;
        if bytes[at..].starts_with(closer.as_bytes()) {
            (open, at) = (open - 1, at + closer.len());
            if open == 0 {
                return Ok(at);
            }
        } else if bytes[at..].starts_with(opener.as_bytes()) {
            (open, at) = (open + 1, at + opener.len());
        } else {
            at += 1;
        }
    }
    Err(open)
}

fn up_to_line(body: &str, closer: &str, may_be_indented: bool) -> Option<usize> {
    let bytes = body.as_bytes();
    let starts_line = |at: usize| {
        let is_margin = |byte: &&u8| may_be_indented && matches!(byte, b' ' | b'\t');
        bytes[..at].iter().rfind(|it| !is_margin(it)).is_some_and(|&it| is_line_break(it))
    };
    let ends_line = |end: usize| bytes.get(end).is_none_or(|&it| is_line_break(it));
    let mut places = memmem::find_iter(bytes, closer);
    places.find(|&at| ends_line(at + closer.len()) && starts_line(at)).map(|at| at + closer.len())
}
