//! Removing stretches of a text, and finding the places of what is left in the whole.

use std::ops::Range;

use text_size::{TextRange, TextSize};

use crate::text::text_range;
use crate::{Diagnostic, Edit};

/// In order, each with its place in the text that is left.
pub(super) struct Cuts(Vec<(Range<usize>, usize)>);

impl Cuts {
    /// The ranges must not overlap.
    pub(super) fn new<'a>(ranges: impl Iterator<Item = &'a Range<usize>>) -> Cuts {
        let mut cuts: Vec<_> = ranges.map(|range| (range.clone(), 0)).collect();
        cuts.sort_by_key(|(range, _)| range.start);
        let mut removed = 0;
        for (range, place) in &mut cuts {
            *place = range.start - removed;
            removed += range.len();
        }
        Cuts(cuts)
    }

    pub(super) fn apply(&self, text: &str) -> String {
        self.kept(0..text.len(), 0).map(|range| &text[range]).collect()
    }

    /// Moves an error of the text that is left to the whole text. Its edits go round the cuts.
    pub(super) fn restore(&self, mut error: Diagnostic) -> Diagnostic {
        for repair in error.alternatives.iter_mut().chain([&mut error.repair]) {
            let edits = std::mem::take(&mut repair.edits).into_iter();
            repair.edits = edits.flat_map(|edit| self.edits(edit)).collect();
        }
        error.range = self.range(error.range);
        error.related.iter_mut().for_each(|it| it.range = self.range(it.range));
        for entry in &mut error.stack {
            entry.start = self.range(TextRange::empty(entry.start)).start();
        }
        error
    }

    fn edits(&self, Edit { range, mut text }: Edit) -> impl Iterator<Item = Edit> {
        let parts = self.kept(self.range(range).into(), self.passed(range.start()));
        let parts = parts.filter(move |part| !part.is_empty() || range.is_empty());
        parts.map(move |part| Edit { range: text_range(part), text: std::mem::take(&mut text) })
    }

    /// The parts of a range of the whole text between the cuts, from the cut `first` on.
    fn kept(&self, range: Range<usize>, first: usize) -> impl Iterator<Item = Range<usize>> {
        let cuts = self.0[first..].iter().map(|(cut, _)| cut.clone());
        let inside = cuts.take_while(move |cut| cut.start < range.end);
        let mut start = range.start;
        inside
            .chain(std::iter::once(range.end..range.end))
            .map(move |cut| std::mem::replace(&mut start, cut.end)..cut.start)
    }

    /// A range takes in no cut at its ends.
    fn range(&self, range: TextRange) -> TextRange {
        let moved = |offset: TextSize, passed: usize| {
            let removed = self.0[..passed].last().map_or(0, |(cut, place)| cut.end - place);
            offset + TextSize::new(removed as u32)
        };
        let start = moved(range.start(), self.passed(range.start()));
        let before_end = self.0.partition_point(|&(_, place)| place < range.end().into());
        TextRange::new(start, moved(range.end(), before_end).max(start))
    }

    /// How many cuts lie at or before an offset of the text that is left.
    fn passed(&self, offset: TextSize) -> usize {
        self.0.partition_point(|&(_, place)| place <= offset.into())
    }
}
