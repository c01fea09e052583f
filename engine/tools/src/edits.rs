//! Lists of edits, which are always in order and apart.

use std::ops::Range;

use lrmend::{Edit, Repair, TextRange, TextSize};

/// The edits of the repairs, with the line ending that the text uses.
pub fn of_repairs<'a>(text: &str, repairs: impl IntoIterator<Item = &'a Repair>) -> Vec<Edit> {
    let line_end = match text.find(['\r', '\n']).map(|offset| &text.as_bytes()[offset..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    };
    let mut edits: Vec<Edit> = repairs.into_iter().flat_map(|it| &it.edits).cloned().collect();
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    edits.dedup_by(|edit, previous| edit.range.start() < previous.range.end());
    for edit in edits.iter_mut().filter(|edit| !edit.text.contains('\r')) {
        edit.text = edit.text.replace('\n', line_end);
    }
    edits
}

/// The text in `range`, after `edits` that all lie in it.
pub fn apply(text: &str, range: Range<usize>, edits: &[Edit]) -> String {
    let (mut result, mut copied) = (String::with_capacity(range.len()), range.start);
    for edit in edits {
        result.extend([&text[copied..edit.range.start().into()], &edit.text]);
        copied = edit.range.end().into();
    }
    result + &text[copied..range.end]
}

/// The edits of the first text that have the effect of `first`, which gives `edited`, and `later`.
pub fn compose(mut first: &[Edit], edited: &str, mut later: &[Edit]) -> Vec<Edit> {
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

/// Maps an offset in the edited text back to the first. New text maps to the start of its edit.
pub fn undoing(edits: &[Edit]) -> impl Fn(TextSize) -> TextSize {
    // The range of each edit in the first text and in the edited one.
    let mut ranges = vec![(TextRange::default(), TextRange::default())];
    for edit in edits {
        let (old, new) = ranges[ranges.len() - 1];
        let start = new.end() + (edit.range.start() - old.end());
        ranges.push((edit.range, TextRange::at(start, TextSize::of(&*edit.text))));
    }
    move |offset| {
        let (old, new) = ranges[ranges.partition_point(|(_, new)| new.start() <= offset) - 1];
        offset.checked_sub(new.end()).map_or(old.start(), |past| old.end() + past)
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
        let (text, first) = ("abcdefgh", [edit(1, 2, "XYZ"), edit(5, 7, "")]);
        let edits = compose(&first, "aXYZcdeh", &[edit(3, 5, "-"), edit(8, 8, "!")]);
        assert_eq!(edits, [edit(1, 3, "XY-"), edit(5, 7, ""), edit(8, 8, "!")]);
        assert_eq!(apply(text, 0..text.len(), &edits), "aXY-deh!");
    }

    #[test]
    fn offsets_map_back() {
        let edits = [edit(1, 2, "XYZ"), edit(5, 7, "")];
        let undo = undoing(&edits);
        let offsets: Vec<u32> = (0..=8).map(|it| undo(it.into()).into()).collect();
        assert_eq!(offsets, [0, 1, 1, 1, 2, 3, 4, 7, 8]);
    }
}
