//! The markers of a merge conflict, and those of a block that says what to search for and replace.

use super::line::TextLine;
use super::search::DebrisSearch;
use super::{Confirmation, Debris, Removal};

const MARKER_LEN: usize = 7;

/// In the order in which they come.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum ConflictMarker {
    Start,
    Base,
    Middle,
    End,
}

fn marker(line: TextLine<'_>) -> Option<ConflictMarker> {
    let (signs, label) = line.content().trim_ascii().split_at_checked(MARKER_LEN)?;
    let marker = match signs {
        "<<<<<<<" => ConflictMarker::Start,
        "|||||||" => ConflictMarker::Base,
        "=======" if label.is_empty() => ConflictMarker::Middle,
        ">>>>>>>" => ConflictMarker::End,
        "-------" if label == " SEARCH" => ConflictMarker::Start,
        "+++++++" if label == " REPLACE" => ConflictMarker::End,
        _ => return None,
    };
    (label.is_empty() || label.starts_with(' ')).then_some(marker)
}

/// The markers among `lines`, for as long as each may come after the one before.
fn chain<'a>(
    from: ConflictMarker,
    lines: impl Iterator<Item = TextLine<'a>>,
    follows: impl Fn(ConflictMarker, ConflictMarker) -> bool,
    last: ConflictMarker,
) -> Vec<(ConflictMarker, TextLine<'a>)> {
    let (mut markers, mut found) = (lines.filter_map(|it| Some((marker(it)?, it))), Vec::new());
    let mut before = from;
    while before != last
        && let Some(next) = markers.next().filter(|it| follows(before, it.0))
    {
        before = next.0;
        found.push(next);
    }
    found
}

pub(super) fn find(search: &mut DebrisSearch<'_>, line: TextLine<'_>) -> Option<Debris> {
    let here = marker(line)?;
    let mut markers = chain(here, line.above(search.floor), |a, b| a > b, ConflictMarker::Start);
    markers.reverse();
    markers.push((here, line));
    markers.extend(chain(here, line.below(), |a, b| a < b, ConflictMarker::End));
    let (first, last) = (markers[0].1, markers[markers.len() - 1].1);
    search.floor = last.whole().end;

    let (message, removal, alternatives) = match markers[..] {
        [
            (ConflictMarker::Start, start),
            ..,
            (ConflictMarker::Middle, middle),
            (ConflictMarker::End, end),
        ] => {
            let (start, middle, end) = (start.whole(), middle.whole(), end.whole());
            let first_end = markers[1].1.start;
            let second = vec![start.start..middle.end, end.clone()];
            let both = vec![start.clone(), first_end..middle.end, end.clone()];
            let is_replacement = first.content().trim_ascii_end().ends_with(" SEARCH");
            (
                if is_replacement {
                    "search-and-replace block in the code"
                } else {
                    "unresolved merge conflict"
                },
                Removal::of("keep the first side", vec![start, first_end..end.end]),
                vec![
                    Removal::of("keep the second side", second),
                    Removal::of("keep both sides", both),
                ],
            )
        }
        _ => {
            let lines = markers.iter().map(|(_, line)| line.whole());
            (
                "leftover marker of a merge conflict",
                Removal::of("remove the markers", lines),
                vec![],
            )
        }
    };
    let is_blamed = markers.iter().any(|(_, line)| search.blames(line.trimmed()));
    let (span, proof) = (first.start..last.end, Confirmation::for_plain_signs(is_blamed));
    let drops_code = !alternatives.is_empty();
    Some(Debris { message, sign: first.trimmed(), span, removal, drops_code, alternatives, proof })
}
