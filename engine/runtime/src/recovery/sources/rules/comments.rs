//! Comments with a lost or wrong opener or closer. The lexer says which sorts the language has.

use std::ops::Range;

use crate::language::{Extra, ExtraKind, Language};
use crate::machine::Probe;
use crate::recovery::rewrite::{Cause, Rewrite};
use crate::recovery::{costs, limits, reach};

/// How languages start a comment that ends with its line.
const LINE_OPENERS: [&str; 5] = ["//", "#", "--", ";", "%"];
/// What people write for that, with the closer that they may add. The last few are also operators
/// or mistyped, and need prose after them to count.
const TYPED: [(&str, &str); 7] =
    [("//", ""), ("#", ""), ("--", ""), ("/*", "*/"), ("\\\\", ""), ("/", ""), ("-", "")];
const CERTAIN: usize = 5;
/// The words in a row that make prose likely, and plain.
const FEW_WORDS: usize = 2;
const PROSE: usize = 3;
const BLOCKS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("{-", "-}")];

/// Whether the error is at one of the openers that mean nothing else, with a space after it.
pub(super) fn starts_one<L: Language>(probe: &Probe<'_, L>) -> bool {
    let rest = &probe.text()[probe.token(probe.position()).start as usize..];
    TYPED[..CERTAIN].iter().any(|it| rest.strip_prefix(it.0).is_some_and(|it| it.starts_with(' ')))
}

pub(super) fn on_line<L: Language>(probe: &mut Probe<'_, L>, line: Range<usize>) -> Vec<Rewrite> {
    let (text, error) = (probe.text(), probe.position());
    let from = probe.token(error).start as usize;
    let rest = &text[from..text.floor_char_boundary(from + limits::LONGEST_REST)];
    let mut rewrites = Vec::new();
    if line.is_empty() {
        return rewrites;
    }
    rewrites.extend((line.start.max(error - 1)..=error).find_map(|at| stray_closer(probe, at)));
    let Some(length) =
        rest.find(['\n', '\r']).or((from + rest.len() == text.len()).then_some(rest.len()))
    else {
        return rewrites;
    };
    for at in line.start..=error {
        let stretch = probe.token(at).start as usize..from + length;
        let is_first = probe.starts_line(at);
        if is_first || probe.token(at - 1).end < probe.token(at).start {
            rewrites.extend(wrong_opener(probe, stretch.clone(), at == error));
            rewrites.extend(lost_opener(probe, stretch, is_first));
        }
    }
    rewrites.into_iter().map(|it| it.through(from + length)).collect()
}

fn is_comment<L: Language>(probe: &mut Probe<'_, L>, text: &str) -> bool {
    let lexed = probe.lex_apart(probe.position(), text);
    let is_trivia = |extra: &Extra| matches!(extra.kind, ExtraKind::Trivia(_));
    lexed.tokens.is_empty() && lexed.errors.is_empty() && lexed.extras.iter().all(is_trivia)
}

fn own_opener<L: Language>(probe: &mut Probe<'_, L>) -> Option<&'static str> {
    // A shebang is a comment on the first line only.
    LINE_OPENERS.into_iter().find(|opener| is_comment(probe, &format!("\n{opener} a")))
}

/// The most words that follow each other with only a space between them, keywords aside.
fn prose<L: Language>(probe: &Probe<'_, L>, text: &str) -> usize {
    let is_word = |word: &&str| {
        word.trim_end_matches([',', '.', ':', '!', '?']).chars().all(char::is_alphabetic)
    };
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_keyword = |word: &str| {
        probe
            .table()
            .lookup()
            .keywords
            .iter()
            .any(|&it| probe.table().token_literal(it) == Some(word))
    };
    let runs = words.split(|word| !is_word(word));
    runs.map(|run| run.iter().filter(|word| !is_keyword(word)).count()).max().unwrap_or(0)
}

fn wrong_opener<L: Language>(
    probe: &mut Probe<'_, L>,
    stretch: Range<usize>,
    is_error: bool,
) -> Option<Rewrite> {
    let (text, start) = (probe.text(), stretch.start);
    let (nth, &(typed, closer)) =
        TYPED.iter().enumerate().find(|it| text[stretch.clone()].starts_with(it.1.0))?;
    let body = &text[start + typed.len()..stretch.end];
    let words = if nth < CERTAIN { FEW_WORDS } else { PROSE };
    if !(is_error && nth < CERTAIN) && prose(probe, body) < words {
        return None;
    }
    let far = &text[start..text.floor_char_boundary(start + limits::LONGEST_REWRITE)];
    let end = if closer.is_empty() {
        stretch.end
    } else {
        start + far[typed.len()..].find(closer)? + typed.len() + closer.len()
    };
    let Some(own) = own_opener(probe) else {
        return Some(Rewrite::new(Cause::NoComments, costs::SURE_READING, [(start..end, "")]));
    };
    // A comment that ends with its line cannot stand before code, and needs an opener on each line.
    let is_last = text[end..]
        .trim_start_matches([' ', '\t'])
        .chars()
        .next()
        .is_none_or(|it| "\r\n".contains(it));
    let inside = start + typed.len()..end - closer.len();
    let lines = text[inside.clone()].match_indices('\n').map(|it| inside.start + it.0 + 1);
    let edits = [(start..inside.start, own)].into_iter().chain(lines.map(|at| (at..at, own)));
    let edits = edits.chain((!closer.is_empty()).then_some((inside.end..end, "")));
    is_last
        .then(|| Rewrite::new(Cause::WrongCommentOpener, costs::SURE_READING, edits).through(end))
}

fn lost_opener<L: Language>(
    probe: &mut Probe<'_, L>,
    stretch: Range<usize>,
    is_first: bool,
) -> Option<Rewrite> {
    let (body, start) = (probe.text()[stretch.clone()].trim_end(), stretch.start);
    let starts_with_prose =
        prose(probe, body.split(|it: char| "()[]{}=;\"'`".contains(it)).next()?);
    let block = BLOCKS.into_iter().find(|it| body.ends_with(it.1) && !body.contains(it.0));
    let (opener, cost) = match block {
        Some((opener, closer))
            if starts_with_prose >= FEW_WORDS
                && is_comment(probe, &format!("{opener} a {closer}")) =>
        {
            (opener, costs::SURE_READING)
        }
        None if is_first && starts_with_prose > PROSE => (own_opener(probe)?, costs::RARE_EDIT),
        _ => return None,
    };
    Some(Rewrite::new(Cause::UnopenedComment, cost, [(start..start, format!("{opener} "))]))
}

fn stray_closer<L: Language>(probe: &mut Probe<'_, L>, at: usize) -> Option<Rewrite> {
    let start = probe.token(at).start as usize;
    let (opener, closer) = BLOCKS.into_iter().find(|it| probe.text()[start..].starts_with(it.1))?;
    let edits = [(start..start + closer.len(), "")];
    is_comment(probe, &format!("{opener} a {closer}"))
        .then(|| Rewrite::new(Cause::StrayCloser, costs::USUAL_EDIT, edits))
}

/// A comment before the error with a second opener in it has lost its closer, or was meant to nest.
pub(super) fn spoilt_block<L: Language>(probe: &mut Probe<'_, L>) -> Vec<Rewrite> {
    let (text, error) = (probe.text(), probe.token(probe.position()).start);
    let view = limits::view(probe.budget().left());
    let lowest = probe.token(reach::anchor(probe, view) - 1).end;
    let extras = probe.input().extras_until(error).iter().rev().take_while(|it| it.start >= lowest);
    let is_spoilt = |extra: &Extra| {
        let body = &text[extra.start as usize..extra.end as usize];
        let block = BLOCKS.into_iter().find(|it| body.starts_with(it.0) && body.ends_with(it.1))?;
        Some((*extra, block, body[block.0.len()..].find(block.0)? + block.0.len()))
    };
    let Some((comment, (opener, closer), inner)) =
        extras.take(limits::LONGEST_LINE).find_map(is_spoilt)
    else {
        return Vec::new();
    };
    let (start, end) = (comment.start as usize, comment.end as usize);
    let after = &text[end..text.floor_char_boundary(end + limits::LONGEST_REWRITE)];
    let stray = after.find(closer).filter(|&at| !after[..at].contains(opener));
    let nested = stray.map(|at| {
        let edits = [(end - 1..end - 1, " ")];
        Rewrite::new(Cause::NestedComment(comment.start), costs::SURE_READING, edits)
            .through(end + at + closer.len())
    });
    let line_ends = text[start..start + inner].match_indices(['\n', '\r']).map(|it| start + it.0);
    let closings = line_ends.take(2 * limits::BESIDE).map(|at| {
        let edits = [(at..at, format!(" {closer}"))];
        Rewrite::new(Cause::UnclosedComment(comment.start), costs::SURE_READING, edits).through(end)
    });
    nested.into_iter().chain(closings).collect()
}
