//! Tokens that run from an opener to a closer which no pattern can describe.

use std::ops::Range;

use memchr::memmem;

use super::memo::{FAR, Memo};
use crate::language::spacing::is_line_break;
use crate::raw::{Delimited, LexerData};

/// What a token with no end lacks: a closer, so many times.
pub(super) struct Open {
    pub(super) closer: String,
    pub(super) levels: usize,
}

/// The end of the token with this opener.
pub(super) fn end(
    rule: &Delimited,
    text: &str,
    opener: Range<usize>,
    memo: &mut Memo,
) -> Result<usize, Open> {
    let closer = rule.closer.join(group(rule, &text[opener.clone()]));
    if rule.is_nested && !rule.fills_line {
        return nested(rule, text, opener, &closer, memo).map_err(|levels| Open { closer, levels });
    }
    let (key, body) = ((rule.kind, closer), &text[opener.end..]);
    let end = match memo.closers.get(&key).filter(|(stretch, _)| stretch.contains(&opener.end)) {
        Some(&(_, end)) => end,
        None => {
            let at = match rule.fills_line {
                true => line_of(body, &key.1, rule.may_be_indented),
                false => body.find(&key.1),
            };
            let (passed, end) =
                (at.unwrap_or(body.len()), at.map(|at| opener.end + at + key.1.len()));
            if passed > FAR {
                // Close to a closer that fills its line, it matters where the body starts.
                let len = body[..passed].trim_ascii_end().len();
                memo.closers.insert(key.clone(), (opener.end..opener.end + len, end));
            }
            end
        }
    };
    end.ok_or_else(|| Open {
        closer: if rule.fills_line { format!("\n{}", key.1) } else { key.1 },
        levels: 1,
    })
}

fn group<'a>(rule: &Delimited, opener: &'a str) -> &'a str {
    let longest =
        |dfa: &Option<LexerData>, text: &str| dfa.as_ref().map_or(0, |it| it.longest(text));
    let rest = &opener[longest(&rule.before_group, opener)..];
    &rest[..longest(&rule.group, rest)]
}

/// The error is the number of openers that stay open.
fn nested(
    rule: &Delimited,
    text: &str,
    opener: Range<usize>,
    closer: &str,
    memo: &mut Memo,
) -> Result<usize, usize> {
    if let Some(&known) = memo.nests.get(&(rule.kind, opener.clone())) {
        return known;
    }
    let (bytes, opening) = (text.as_bytes(), text[opener.clone()].as_bytes());
    let firsts = (opening[0], closer.bytes().next().ok_or(0usize)?);
    let mut remember = |body: usize, end: usize, result| {
        if end - body > FAR {
            memo.nests.insert((rule.kind, body - opening.len()..body), result);
        }
    };
    let (mut bodies, mut at) = (vec![opener.end], opener.end);
    while let Some(skipped) = memchr::memchr2(firsts.0, firsts.1, &bytes[at..]) {
        at += skipped;
        if bytes[at..].starts_with(closer.as_bytes()) {
            at += closer.len();
            bodies.pop().into_iter().for_each(|body| remember(body, at, Ok(at)));
            if bodies.is_empty() {
                return Ok(at);
            }
        } else if bytes[at..].starts_with(opening) {
            at += opening.len();
            bodies.push(at);
        } else {
            at += 1;
        }
    }
    bodies
        .iter()
        .rev()
        .zip(1..)
        .for_each(|(&body, levels)| remember(body, bytes.len(), Err(levels)));
    Err(bodies.len())
}

/// Where the first line that holds just the closer has it.
fn line_of(body: &str, closer: &str, may_be_indented: bool) -> Option<usize> {
    let bytes = body.as_bytes();
    let starts_line = |at: usize| {
        let is_margin = |byte: &&u8| may_be_indented && matches!(byte, b' ' | b'\t');
        bytes[..at].iter().rfind(|it| !is_margin(it)).is_some_and(|&it| is_line_break(it))
    };
    let ends_line = |end: usize| bytes.get(end).is_none_or(|&it| is_line_break(it));
    let mut places = memmem::find_iter(bytes, closer);
    places.find(|&at| ends_line(at + closer.len()) && starts_line(at))
}
