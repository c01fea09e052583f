//! Replacing stretches of a text, and finding the places of the new text in the old.

use std::ops::Range;

use text_size::{TextRange, TextSize};

use super::Replacement;
use crate::text::text_range;
use crate::{Diagnostic, Edit};

pub(super) struct Cuts {
    /// In order, each stretch with the place in the new text of what stands for it.
    places: Vec<(Range<usize>, Range<usize>)>,
    pub(super) text: String,
}

impl Cuts {
    /// The cuts must not overlap.
    pub(super) fn new<'a>(old: &str, cuts: impl Iterator<Item = &'a Replacement>) -> Cuts {
        let mut cuts: Vec<&Replacement> = cuts.collect();
        cuts.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut places, mut text, mut done) = (Vec::new(), String::new(), 0);
        for (range, new) in cuts {
            text.extend([&old[done..range.start], new]);
            places.push((range.clone(), text.len() - new.len()..text.len()));
            done = range.end;
        }
        Cuts { places, text: text + &old[done..] }
    }

    /// Whether the repair of an error of the new text removes what a cut has only added.
    pub(super) fn is_undone_by(&self, error: &Diagnostic) -> bool {
        error.repair.edits.iter().filter(|edit| !edit.range.is_empty()).any(|edit| {
            let later = self.places[self.passed(edit.range.start())..].iter();
            let mut inside = later.take_while(|(_, new)| new.start < edit.range.end().into());
            inside.any(|(old, new)| old.is_empty() && !new.is_empty())
        })
    }

    /// Moves an error of the new text to the old. Its edits go round the cuts.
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

    /// The parts of a range of the old text between the cuts, from the cut `first` on.
    fn kept(&self, range: Range<usize>, first: usize) -> impl Iterator<Item = Range<usize>> {
        let cuts = self.places[first..].iter().map(|(cut, _)| cut.clone());
        let inside = cuts.take_while(move |cut| cut.start < range.end);
        let mut start = range.start;
        inside
            .chain(std::iter::once(range.end..range.end))
            .map(move |cut| std::mem::replace(&mut start, cut.end)..cut.start)
    }

    /// A range takes in no cut at its ends.
    fn range(&self, range: TextRange) -> TextRange {
        let moved = |offset: TextSize, passed: usize| {
            let (old, new) =
                self.places[..passed].last().map_or((0, 0), |(old, new)| (old.end, new.end));
            let next = self.places.get(passed).map_or(usize::MAX, |it| it.0.start);
            TextSize::new((old + usize::from(offset).saturating_sub(new)).min(next) as u32)
        };
        let start = moved(range.start(), self.passed(range.start()));
        let before_end = self.places.partition_point(|(_, new)| new.start < range.end().into());
        TextRange::new(start, moved(range.end(), before_end).max(start))
    }

    /// How many cuts end by an offset of the new text.
    fn passed(&self, offset: TextSize) -> usize {
        self.places.partition_point(|(_, new)| new.end <= offset.into())
    }
}
