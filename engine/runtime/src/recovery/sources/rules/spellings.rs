//! Like for like: other languages' spellings, marks that are split or swapped, and lookalikes.

use std::ops::Range;

use crate::language::{Change, Language};
use crate::machine::Probe;
use crate::recovery::changes::gets_past_error;
use crate::recovery::costs;
use crate::recovery::rewrite::{Cause, Rewrite};
use crate::{Table, TokenKind, lookalikes};

/// Spellings that mean the same, or are taken to. A grammar's own are those that it has tokens for.
pub const SPELLINGS: &[&[&str]] = &[
    &["!=", "~=", "<>", "!==", "=!", "/=", "≠"],
    &["==", "===", "="],
    &["<=", "=<", "≤", "!>"],
    &[">=", "=>", "≥", "!<"],
    &["=", ":="],
    &["&&", "and", "AND"],
    &["||", "or", "OR", "!!"],
    &["!", "not", "NOT"],
    &["**", "^"],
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

/// Writes the plain characters for the lookalikes among some tokens, if the first token is one.
pub(super) fn lookalikes<L: Language>(
    probe: &Probe<'_, L>,
    tokens: Range<usize>,
) -> Option<Rewrite> {
    let edit = |at: usize| {
        let token = Some(probe.token(at)).filter(|it| it.kind == TokenKind::UNKNOWN)?;
        let plain = token.text(probe.text()).chars().map(|it| Some(lookalikes::plain(it)?.1));
        Some((token.range(), plain.collect::<Option<String>>()?))
    };
    tokens.clone().next().and_then(edit)?;
    Some(Rewrite::new(Cause::Lookalike, costs::LEAST_EDIT, tokens.filter_map(edit)))
}

/// Each of the language's own spellings for what starts at the token `at`.
pub(super) fn foreign<L: Language>(probe: &mut Probe<'_, L>, at: usize) -> Vec<Rewrite> {
    let (text, table, start) = (probe.text(), probe.table(), probe.token(at).start as usize);
    let mut rewrites = Vec::new();
    for family in SPELLINGS {
        for typed in family.iter().filter(|it| text[start..].starts_with(**it)) {
            let end = start + typed.len();
            // Text that is no token may be cut anywhere.
            let ends_token = (at..at + typed.len())
                .any(|it| probe.reach(it) && probe.token(it).end as usize == end);
            let is_cut_wrong =
                probe.token(at).kind == TokenKind::UNKNOWN && !typed.ends_with(is_letter);
            let is_native = !typed.contains(' ') && is_own(table, typed);
            // One of the language's own is only taken for its likeliest fellow: `=` for `==`, not `:=`.
            if is_native && !rewrites.is_empty() {
                continue;
            }
            let cost = if is_native { costs::USUAL_EDIT } else { costs::LEAST_EDIT };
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

/// `< =` for `<=`, and `)(` for `()`.
pub(super) fn split_or_swapped<L: Language>(
    probe: &mut Probe<'_, L>,
    at: usize,
) -> Option<Rewrite> {
    let (text, first) = (probe.text(), probe.token(at));
    let second = probe.reach(at + 1).then(|| probe.token(at + 1))?;
    let (range, marks) =
        (first.start as usize..second.end as usize, [first, second].map(|it| it.text(text)));
    if marks.iter().any(|it| it.is_empty() || it.contains(is_letter) || it.contains(['"', '\''])) {
        None
    } else if first.end == second.start {
        let changes = [(at, Change::Replace(second.kind)), (at + 1, Change::Replace(first.kind))];
        gets_past_error(probe, &changes, 1).filter(|_| first.kind != second.kind)?;
        let edits = [(range, [marks[1], marks[0]].concat())];
        Some(Rewrite::new(Cause::Swapped, costs::RARE_EDIT, edits))
    } else {
        let is_split =
            text[range.clone()] == marks.join(" ") && is_own(probe.table(), &marks.concat());
        is_split.then(|| Rewrite::new(Cause::Foreign, costs::LEAST_EDIT, [(range, marks.concat())]))
    }
}

fn is_letter(it: char) -> bool {
    it.is_alphanumeric() || it == '_'
}

fn is_own(table: &Table, spelling: &str) -> bool {
    let tokens = &table.raw().tokens;
    spelling.split(' ').all(|word| tokens.iter().any(|it| it.literal.as_deref() == Some(word)))
}
