//! Folds what lies between the grammar's pairs of tokens, and comments.

use lrmend::{TextRange, TokenKind};
use lsp_types::{FoldingRange, FoldingRangeKind};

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
