//! Putting the errors of the lexer and the parser in one list, whose edits can all be made.

use std::cmp::Reverse;

use crate::{Diagnostic, TextSize};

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
        let ranges = error.repair.edits.iter().map(|it| it.range).filter(|it| !it.is_empty());
        edits.extend(ranges.map(|range| (range.start(), Reverse(range.end()), Reverse(nth))));
    }
    edits.sort_unstable();
    let (mut is_kept, mut covered) = (vec![true; diagnostics.len()], TextSize::new(0));
    for (_, Reverse(end), Reverse(nth)) in edits {
        is_kept[nth] &= end > covered;
        covered = covered.max(end);
    }
    let mut is_kept = is_kept.into_iter();
    diagnostics.retain(|_| is_kept.next() == Some(true));
}
