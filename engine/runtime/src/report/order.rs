//! Putting the errors of the lexer and the parser in one list, whose edits can all be made.

use std::cmp::Reverse;
use std::ops::Range;

use super::draft::Draft;
use crate::diagnostic::END_OF_INPUT;
use crate::{Diagnostic, DiagnosticKind, Edit, TextRange};

/// The lexer is never so many errors ahead of the parser.
pub(super) const RECENT_ERRORS: usize = 1024;

/// Adds a finished draft to the errors, or else to the error that has caused it.
pub(crate) fn file(diagnostics: &mut Vec<Diagnostic>, draft: Draft) {
    let Draft { mut diagnostic, cause, is_lossy, .. } = draft;
    if is_lossy {
        let edited = std::mem::take(&mut diagnostic.repair).edits.into_iter().map(|it| it.range);
        diagnostic.range = edited.fold(diagnostic.range, TextRange::cover);
        diagnostic.kind = DiagnosticKind::Skipped;
        return diagnostics.push(diagnostic);
    }
    let is_cause = |it: &&mut Diagnostic| Some(it.range.start().into()) == cause;
    match cause.and_then(|_| diagnostics.iter_mut().rev().find(is_cause)) {
        Some(cause) => {
            cause.repair.edits.append(&mut diagnostic.repair.edits);
            cause.repair.edits.sort_by_key(|edit| edit.range.start());
            cause.repair.description += &format!(", and {}", diagnostic.repair.description);
        }
        None => diagnostics.push(diagnostic),
    }
}

/// The strings that end at these offsets need no closing quote once they are gone.
pub(crate) fn withdraw_closings(diagnostics: &mut Vec<Diagnostic>, ends: &[u32]) {
    for &end in ends {
        let closing = diagnostics.iter().rposition(|it| it.range == TextRange::empty(end.into()));
        diagnostics.drain(closing.map_or(0..0, |at| at..at + 1));
    }
}

/// What the lexer has found in a stretch of text is void once that has been lexed anew.
pub(crate) fn withdraw_lexer_errors(diagnostics: &mut Vec<Diagnostic>, stretch: Range<u32>) {
    let is_inside = |it: &Diagnostic| {
        it.kind == DiagnosticKind::Lexical
            && stretch.start < it.range.end().into()
            && it.range.start() < stretch.end.into()
    };
    let recent = diagnostics.len().saturating_sub(RECENT_ERRORS);
    diagnostics.extract_if(recent.., |it| is_inside(it)).for_each(drop);
}

/// Takes the errors in the order in which they were found, and leaves them in that of the text.
pub(crate) fn arrange(diagnostics: &mut Vec<Diagnostic>) {
    drop_overwritten(diagnostics);
    let is_last = |it: &Diagnostic| it.kind == DiagnosticKind::Lexical && follows_token(it);
    diagnostics.sort_by_cached_key(|it| (it.range.start(), it.range.end(), is_last(it)));
}

/// Whether what a lexical error adds is no part of the token before it. The lexer's closers at the
/// end of the text belong after the parser's, and an opening quote belongs to the next token.
fn follows_token(error: &Diagnostic) -> bool {
    let is_quote = |it: &Edit| it.range == error.range && ["\"", "'", "`"].contains(&&*it.text);
    error.found == END_OF_INPUT
        || error.related.is_none() && matches!(&error.repair.edits[..], [only] if is_quote(only))
}

/// A slip inside a token no longer matters once a later repair has removed the token.
fn drop_overwritten(diagnostics: &mut Vec<Diagnostic>) {
    let mut edits = Vec::new();
    for (nth, error) in diagnostics.iter().enumerate() {
        let key = |range: TextRange| {
            (range.start(), !range.is_empty(), Reverse(range.end()), Reverse(nth))
        };
        edits.extend(error.repair.edits.iter().map(|it| key(it.range)));
        edits.extend(error.kind.skips_range().then(|| key(error.range)));
    }
    edits.sort_unstable();
    let (mut is_kept, mut removed_to) = (vec![true; diagnostics.len()], None);
    for (_, removes, Reverse(end), Reverse(nth)) in edits {
        // What a lexer adds at the end of a token, such as a closing quote, is a part of it.
        let error = &diagnostics[nth];
        let is_inside = removes || (error.kind == DiagnosticKind::Lexical && !follows_token(error));
        is_kept[nth] &= Some(end) > removed_to || (Some(end) == removed_to && !is_inside);
        removed_to = removed_to.max(removes.then_some(end));
    }
    let mut is_kept = is_kept.into_iter();
    diagnostics.retain(|_| is_kept.next() == Some(true));
}
