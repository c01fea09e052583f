//! Putting the errors of the lexer and the parser in one list, whose edits can all be made.

use std::cmp::Reverse;

use crate::{Diagnostic, TextRange};

/// What a lexer has found if its error is the end of the text.
pub(crate) const END_OF_INPUT: &str = "end of input";

/// Takes the errors in the order in which they were found, and leaves them in that of the text.
pub(crate) fn arrange(diagnostics: &mut Vec<Diagnostic>) {
    drop_overwritten(diagnostics);
    // The lexer gets to the end before the parser does, but its closers belong after the parser's.
    let is_last = |it: &Diagnostic| it.expected.is_empty() && it.found == END_OF_INPUT;
    diagnostics.sort_by_cached_key(|it| (it.range.start(), it.range.end(), is_last(it)));
}

/// A slip inside a token no longer matters once a later repair has removed the token.
fn drop_overwritten(diagnostics: &mut Vec<Diagnostic>) {
    let mut edits = Vec::new();
    for (nth, error) in diagnostics.iter().enumerate() {
        let key = |range: TextRange| {
            (range.start(), !range.is_empty(), Reverse(range.end()), Reverse(nth))
        };
        edits.extend(error.repair.edits.iter().map(|it| key(it.range)));
    }
    edits.sort_unstable();
    let (mut is_kept, mut removed_to) = (vec![true; diagnostics.len()], None);
    for (_, removes, Reverse(end), Reverse(nth)) in edits {
        // What a lexer adds at the end of a token, such as a closing quote, is a part of it.
        let error = &diagnostics[nth];
        let is_inside = removes || (error.items.is_empty() && error.found != END_OF_INPUT);
        is_kept[nth] &= Some(end) > removed_to || (Some(end) == removed_to && !is_inside);
        removed_to = removed_to.max(removes.then_some(end));
    }
    let mut is_kept = is_kept.into_iter();
    diagnostics.retain(|_| is_kept.next() == Some(true));
}
