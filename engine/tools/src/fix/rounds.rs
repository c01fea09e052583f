//! Repairing repaired text. In garbage, a repair can change how the names round it are guessed.

use std::ops::Range;

use lrmend::{Edit, TextRange};

/// Each round leaves far fewer errors than the one before, and most texts need none.
const MOST_ROUNDS: usize = 8;

/// Extends `edits` until `repairs` finds nothing more to do in the edited text.
pub fn settle(
    text: &str,
    mut edits: Vec<Edit>,
    mut repairs: impl FnMut(&str) -> Vec<Edit>,
) -> Vec<Edit> {
    for _ in 0..if edits.is_empty() { 0 } else { MOST_ROUNDS } {
        let edited = apply(text, 0..text.len(), &edits);
        let later = repairs(&edited);
        if later.is_empty() {
            break;
        }
        edits = compose(&edits, &edited, &later);
    }
    edits
}

fn apply(text: &str, range: Range<usize>, edits: &[Edit]) -> String {
    let (mut result, mut copied) = (String::with_capacity(range.len()), range.start);
    for edit in edits {
        result.extend([&text[copied..edit.range.start().into()], &edit.text]);
        copied = edit.range.end().into();
    }
    result + &text[copied..range.end]
}

/// The edits of the first text that have the effect of `first`, which gives `edited`, and `later`.
fn compose(mut first: &[Edit], edited: &str, mut later: &[Edit]) -> Vec<Edit> {
    // The last place that has been passed, in the first text and in the edited one.
    let (mut old, mut new, mut composed) = (0, 0, Vec::new());
    loop {
        let moved =
            |edit: &Edit, old: usize, new: usize| usize::from(edit.range.start()) - old + new;
        let starts = [
            first.first().map(|it| moved(it, old, new)),
            later.first().map(|it| it.range.start().into()),
        ];
        let Some(start) = starts.into_iter().flatten().min() else { return composed };
        let (old_start, mut end, mut taken) = (start - new + old, start, 0);
        loop {
            if let Some((edit, rest)) =
                first.split_first().filter(|it| moved(it.0, old, new) <= end)
            {
                (old, new) = (edit.range.end().into(), moved(edit, old, new) + edit.text.len());
                (first, end) = (rest, end.max(new));
            } else if let Some(edit) =
                later.get(taken).filter(|it| usize::from(it.range.start()) <= end)
            {
                (taken, end) = (taken + 1, end.max(edit.range.end().into()));
            } else {
                break;
            }
        }
        let range = TextRange::new((old_start as u32).into(), ((end - new + old) as u32).into());
        composed.push(Edit { range, text: apply(edited, start..end, &later[..taken]) });
        later = &later[taken..];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edit(start: u32, end: u32, text: &str) -> Edit {
        Edit { range: TextRange::new(start.into(), end.into()), text: text.to_owned() }
    }

    #[test]
    fn later_edits_merge_with_those_that_they_touch() {
        let (text, first) = ("abcdefgh", vec![edit(1, 2, "XYZ"), edit(5, 7, "")]);
        let repairs = |edited: &str| match edited {
            "aXYZcdeh" => vec![edit(3, 5, "-"), edit(8, 8, "!")],
            _ => Vec::new(),
        };
        let edits = settle(text, first, repairs);
        assert_eq!(edits, [edit(1, 3, "XY-"), edit(5, 7, ""), edit(8, 8, "!")]);
        assert_eq!(apply(text, 0..text.len(), &edits), "aXY-deh!");
    }
}
