//! Like for like: the spellings that people bring from other languages.

use std::ops::Range;

use crate::language::Language;
use crate::machine::Probe;
use crate::recovery::costs;
use crate::recovery::rewrite::{Cause, Rewrite};
use crate::{Table, TokenKind};

/// Spellings that mean the same, or are taken to. A grammar's own are those that it has tokens for.
const FAMILIES: [&[&str]; 22] = [
    &["!=", "~=", "<>", "!==", "=!", "/=", "≠"],
    &["==", "===", "="],
    &["<=", "=<", "≤", "!>"],
    &[">=", "=>", "≥", "!<"],
    &["=", ":="],
    &["&&", "and", "AND"],
    &["||", "or", "OR", "!!"],
    &["!", "not", "NOT"],
    &["**", "^"],
    &["-", "−", "–"],
    &["*", "×"],
    &["%", "mod"],
    &["=>", "->"],
    &["elif", "elseif", "else if", "elsif"],
    &["null", "None", "nil", "NULL", "undefined"],
    &["true", "True", "TRUE"],
    &["false", "False", "FALSE"],
    &["function", "def", "fn", "func"],
    &["catch", "except", "rescue"],
    &["throw", "raise"],
    &["local", "let", "var"],
    &["for", "foreach"],
];

const ENTITIES: [(&str, &str); 6] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&amp;", "&"),
    ("&quot;", "\""),
    ("&#x27;", "'"),
    ("&#39;", "'"),
];

/// Writes out the HTML entities among some tokens, as in code that was copied from a page's source.
pub(super) fn entities<L: Language>(probe: &Probe<'_, L>, tokens: Range<usize>) -> Option<Rewrite> {
    let is_ampersand = |&start: &usize| probe.text()[start..].starts_with('&');
    let start = tokens.clone().map(|at| probe.token(at).start as usize).find(is_ampersand)?;
    let rest = probe.text().get(start..probe.token(tokens.end - 1).end as usize)?;
    let edits = rest.match_indices('&').filter_map(|(at, _)| {
        let (entity, meant) = ENTITIES.into_iter().find(|it| rest[at..].starts_with(it.0))?;
        Some((start + at..start + at + entity.len(), meant))
    });
    Some(Rewrite::new(Cause::Entities, costs::FOREIGN, edits)).filter(|it| !it.edits.is_empty())
}

/// Each of the language's own spellings for what starts at the token `at`.
pub(super) fn rewrites<L: Language>(probe: &mut Probe<'_, L>, at: usize) -> Vec<Rewrite> {
    let (text, table, start) = (probe.text(), probe.table(), probe.token(at).start as usize);
    let mut rewrites = Vec::from_iter(split_mark(probe, at));
    for family in FAMILIES {
        for typed in family.iter().filter(|it| text[start..].starts_with(**it)) {
            let end = start + typed.len();
            // Text that is no token may be cut anywhere.
            let ends_token = (at..at + typed.len())
                .any(|it| probe.reach(it) && probe.token(it).end as usize == end);
            let is_cut_wrong =
                probe.token(at).kind == TokenKind::UNKNOWN && !typed.ends_with(is_letter);
            let is_native = !typed.contains(' ') && is_own(table, typed);
            let cost = if is_native { costs::MIXED_UP } else { costs::FOREIGN };
            for meant in family.iter().filter(|it| *it != typed && is_own(table, it)) {
                let pad = |is_word: bool| if is_word { " " } else { "" };
                let before =
                    pad(meant.starts_with(is_letter) && text[..start].ends_with(is_letter));
                let after = pad(meant.ends_with(is_letter)
                    && !typed.ends_with(is_letter)
                    && !text[end..].starts_with(char::is_whitespace));
                let edits = [(start..end, format!("{before}{meant}{after}"))];
                rewrites.extend(
                    (ends_token || is_cut_wrong).then(|| Rewrite::new(Cause::Foreign, cost, edits)),
                );
            }
        }
    }
    rewrites
}

/// `< =` for `<=`.
fn split_mark<L: Language>(probe: &mut Probe<'_, L>, at: usize) -> Option<Rewrite> {
    let (text, first) = (probe.text(), probe.token(at));
    let second = probe.reach(at + 1).then(|| probe.token(at + 1))?;
    let written = text.get(first.start as usize..second.end as usize)?;
    let is_split =
        first.end + 1 == second.start && !written.contains(is_letter) && written.contains(' ');
    let joined =
        is_split.then(|| written.replace(' ', "")).filter(|it| is_own(probe.table(), it))?;
    Some(Rewrite::new(
        Cause::Foreign,
        costs::SPLIT_MARK,
        [(first.start as usize..second.end as usize, joined)],
    ))
}

fn is_letter(it: char) -> bool {
    it.is_alphanumeric() || it == '_'
}

fn is_own(table: &Table, spelling: &str) -> bool {
    let tokens = &table.raw().tokens;
    spelling.split(' ').all(|word| tokens.iter().any(|it| it.literal.as_deref() == Some(word)))
}
