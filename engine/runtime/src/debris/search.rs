//! Looking for signs on the lines of errors and next to them. Each line is read a few times at most.

use std::collections::BTreeMap;
use std::ops::Range;

use super::line::TextLine;
use super::{
    Debris, Replacement, conflict, diff, escapes, fence, numbers, prompts, prose, quotes, values,
};
use crate::Diagnostic;

/// Looks for one kind of debris that the line is a part of. Of two that overlap, the earlier wins.
const FINDERS: [fn(&mut DebrisSearch<'_>, TextLine<'_>) -> Option<Debris>; 5] =
    [conflict::find, fence::find, numbers::find, diff::find, prompts::find];

/// These look at the whole text, and only if nothing is found on the lines.
const OF_WHOLE: [fn(&DebrisSearch<'_>, &str) -> Option<Debris>; 3] =
    [escapes::find, values::find, quotes::find];

/// A repair may start this many lines before the sign that has stopped the parser.
const LINES_AFTER: usize = 3;
/// In bytes, for an escape or an odd character.
const LONGEST_SIGN: usize = 8;

pub(super) struct DebrisSearch<'a> {
    /// What the errors point at or edit, in order and apart.
    blamed: &'a [Range<usize>],
    pub(super) errors: &'a [Diagnostic],
    /// A finder reads no line before this offset, and moves it past the lines that it has read.
    pub(super) floor: usize,
}

impl DebrisSearch<'_> {
    /// Whether an error points into the range or at one of its ends.
    pub(super) fn blames(&self, range: Range<usize>) -> bool {
        let first = self.blamed.partition_point(|it| it.end < range.start);
        self.blamed.get(first).is_some_and(|it| it.start <= range.end)
    }

    /// Whether such a byte stands in or beside what an error points at. An editor asks at every key,
    /// so a finder must know that it has a sign before it reads the whole text.
    pub(super) fn blames_byte(&self, text: &str, is_wanted: impl Fn(u8) -> bool) -> bool {
        let near = |it: &Range<usize>| {
            it.start.saturating_sub(LONGEST_SIGN)..text.len().min(it.end + LONGEST_SIGN)
        };
        self.blamed.iter().any(|it| text.as_bytes()[near(it)].iter().any(|&byte| is_wanted(byte)))
    }
}

pub(super) fn suspected(text: &str, errors: &[Diagnostic]) -> Vec<Debris> {
    let blamed = blamed(errors);
    let mut search = DebrisSearch { blamed: &blamed, errors, floor: 0 };
    let (lines, mut found) = (lines_round(text, &blamed), Vec::new());
    let mut ends_by_start = BTreeMap::new();
    let mut add = |debris: Option<Debris>| {
        let is_taken = |(cut, _): &Replacement| {
            ends_by_start.range(..cut.end).next_back().is_some_and(|(_, &end)| end > cut.start)
        };
        if let Some(debris) = debris.filter(|it| !it.removal.1.iter().any(is_taken)) {
            ends_by_start.extend(debris.removal.1.iter().map(|(cut, _)| (cut.start, cut.end)));
            found.push(debris);
        }
    };
    add(prose::find(&search, text));
    for find in FINDERS {
        search.floor = 0;
        for &line in &lines {
            add((line.start >= search.floor).then(|| find(&mut search, line)).flatten());
        }
    }
    if found.is_empty() {
        found.extend(OF_WHOLE.iter().find_map(|find| find(&search, text)));
    }
    found
}

fn blamed(errors: &[Diagnostic]) -> Vec<Range<usize>> {
    let edited = errors.iter().flat_map(|it| &it.repair.edits).map(|edit| edit.range);
    let mut ranges: Vec<Range<usize>> =
        edited.chain(errors.iter().map(|it| it.range)).map(Range::from).collect();
    ranges.sort_unstable_by_key(|it| it.start);
    ranges.dedup_by(|later, earlier| {
        let overlaps = later.start <= earlier.end;
        if overlaps {
            earlier.end = earlier.end.max(later.end);
        }
        overlaps
    });
    ranges
}

/// The first line counts too: a sign there may open a string, which puts the errors far off.
fn lines_round<'a>(text: &'a str, blamed: &[Range<usize>]) -> Vec<TextLine<'a>> {
    let mut lines = vec![TextLine::at(text, text.len() - text.trim_ascii_start().len())];
    // The end of the last line that an error is on.
    let mut covered = None;
    for range in blamed {
        if Some(range.end) <= covered {
            continue;
        }
        let (first, last) = (TextLine::at(text, range.start), TextLine::at(text, range.end));
        let inside = first.below().take_while(|it| it.start <= last.start);
        let round = first.previous().into_iter().chain([first]).chain(inside);
        for line in round.chain(last.below().take(LINES_AFTER)) {
            if line.start > lines[lines.len() - 1].start {
                lines.push(line);
            }
        }
        covered = Some(last.end);
    }
    lines
}
