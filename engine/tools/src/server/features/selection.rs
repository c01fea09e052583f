//! Widens a selection node by node.

use lrmend::TextSize;
use lsp_types::{Position, SelectionRange};
use serde::Deserialize;

use super::{View, is_word_part};
use crate::preorder::path_to;

/// Each step nests the JSON further, and clients refuse depths of 128 or so.
const MOST_STEPS: usize = 48;

#[derive(Deserialize)]
pub struct SelectionRequest {
    positions: Vec<Position>,
}

pub fn ranges(view: &View, params: SelectionRequest) -> Vec<SelectionRange> {
    params.positions.iter().map(|&it| around(view, view.positions.offset(it))).collect()
}

fn around(view: &View, cursor: TextSize) -> SelectionRange {
    // A cursor at the end of a word belongs to that word.
    let (before, after) = view.document.text().split_at(cursor.into());
    let leans_back = before.ends_with(is_word_part) && !after.starts_with(is_word_part);
    let path = path_to(view.root(), cursor - TextSize::from(u32::from(leans_back)));

    let steps = path
        .iter()
        .filter(|it| it.text.is_none() || !view.table.is_trivia(it.kind) || view.is_comment(it));
    let mut ranges: Vec<_> = steps.map(|it| it.range()).collect();
    ranges.dedup();
    // The root, which comes first, stays.
    ranges.drain(1..ranges.len().saturating_sub(MOST_STEPS).max(1));
    let nest = |parent: Option<SelectionRange>, range| {
        Some(SelectionRange { range: view.positions.range(range), parent: parent.map(Box::new) })
    };
    ranges.into_iter().fold(None, nest).unwrap_or_default()
}
