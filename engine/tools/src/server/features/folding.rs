//! Folds what lies between the grammar's pairs of tokens, indented blocks and comments.

use lrmend::{TextRange, TokenKind};
use lsp_types::{FoldingRange, FoldingRangeKind, Position, Range};

use super::View;
use crate::preorder::{Element, preorder};

pub fn ranges(view: &View) -> Vec<FoldingRange> {
    let mut folds = comments(view);
    // The line of a closer stays in sight, since more code may follow on it, as in `} else {`.
    folds.extend(pairs(view).into_iter().chain(view.language.own_folds(view.parse())).map(
        |range| {
            let lines = view.positions.range(range);
            fold(lines.start.line, lines.end.line.saturating_sub(1), None)
        },
    ));
    if view.table.has_indentation() {
        folds.extend(indented(view));
    }
    folds.retain(|fold| fold.start_line < fold.end_line);
    // A client can show one fold on a line, and the longest is the most use.
    folds.sort_by_key(|fold| (fold.start_line, std::cmp::Reverse(fold.end_line)));
    folds.dedup_by_key(|fold| fold.start_line);
    folds
}

/// From each opener to its closer. The tree has balanced them, whatever the text does.
fn pairs(view: &View) -> Vec<TextRange> {
    let pairs = view.table.pairs();
    let (mut open, mut ranges) = (Vec::<Element>::new(), Vec::new());
    for element in preorder(view.root()) {
        // An opener that is still open when its node ends has no closer.
        while open.pop_if(|opener| opener.depth > element.depth).is_some() {}
        let token = TokenKind(element.kind.0);
        let closes = |opener: &mut Element| pairs.contains(&(TokenKind(opener.kind.0), token));
        if let Some(opener) = open.pop_if(|it| it.depth == element.depth && closes(it)) {
            ranges.push(TextRange::new(opener.start.into(), element.start.into()));
        }
        if pairs.iter().any(|&(opener, _)| opener == token) {
            open.push(element);
        }
    }
    ranges
}

/// From each line of code to the last of the deeper ones that follow it. The tokens that open and
/// close such a block are not in the tree.
fn indented(view: &View) -> Vec<FoldingRange> {
    let (mut open, mut folds, mut last_line) = (Vec::<Position>::new(), Vec::new(), None);
    let is_code = |it: &Element| {
        it.text.is_some_and(|text| !text.is_empty()) && !view.table.is_trivia(it.kind)
    };
    for token in preorder(view.root()).filter(is_code) {
        let Range { start, end } = view.positions.range(token.range());
        if last_line != Some(start.line) {
            while let Some(head) = open.pop_if(|head| head.character >= start.character) {
                folds.extend(last_line.map(|last| fold(head.line, last, None)));
            }
            // A byte-order mark is no indentation.
            open.push(if last_line.is_none() { Position::new(start.line, 0) } else { start });
        }
        last_line = Some(end.line);
    }
    folds.extend(open.iter().filter_map(|head| Some(fold(head.line, last_line?, None))));
    folds
}

/// Comments on neighbouring lines fold as one, unless the first follows code.
fn comments(view: &View) -> Vec<FoldingRange> {
    let mut folds: Vec<FoldingRange> = Vec::new();
    let (mut code_end, mut can_extend) = (None, false);
    for token in preorder(view.root()) {
        let Some(text) = token.text else { continue };
        if !view.table.is_trivia(token.kind) {
            (code_end, can_extend) = (Some(token.end), false);
        } else if view.is_comment(&token) {
            let line = |offset: u32| view.positions.line(offset.into());
            let (first, last) =
                (line(token.start), line(token.start + text.trim_end().len() as u32));
            match folds.last_mut() {
                Some(run) if can_extend && first <= run.end_line + 1 => run.end_line = last,
                _ => folds.push(fold(first, last, Some(FoldingRangeKind::Comment))),
            }
            can_extend = code_end.is_none_or(|end| line(end) < first);
        }
    }
    folds
}

fn fold(start_line: u32, end_line: u32, kind: Option<FoldingRangeKind>) -> FoldingRange {
    FoldingRange { start_line, end_line, kind, ..Default::default() }
}
