//! Completes the keywords that the grammar allows at the cursor.

use lrmend::{TextRange, TextSize};
use lsp_types::{CompletionItem, CompletionItemKind, CompletionParams, TextEdit};

use super::{Served, View, is_word, is_word_part};
use crate::preorder::path_to;

pub fn keywords<L: Served>(
    view: &View<L>,
    params: CompletionParams,
) -> Result<Vec<CompletionItem>, String> {
    let cursor = view.positions.offset(params.text_document_position.position)?;
    if is_in_prose(view, cursor) {
        return Ok(Vec::new());
    }
    // The word being typed is to be replaced, so ask what can stand where it starts.
    let before = &view.document.text()[..cursor.into()];
    let start = TextSize::of(before.trim_end_matches(is_word_part));
    let range = view.positions.range(TextRange::new(start, cursor));
    let tokens = view.document.expected_at(start).tokens;
    let mut keywords: Vec<&str> = tokens.into_iter().filter_map(|it| view.keyword(it)).collect();
    keywords.sort_unstable();
    keywords.dedup();
    let item = |keyword: &str| CompletionItem {
        label: keyword.to_owned(),
        kind: Some(CompletionItemKind::KEYWORD),
        text_edit: Some(TextEdit::new(range, keyword.to_owned()).into()),
        ..Default::default()
    };
    Ok(keywords.into_iter().map(item).collect())
}

/// Whether the cursor is in a comment, a string or a number, or is adding a word to one.
fn is_in_prose<L: Served>(view: &View<L>, cursor: TextSize) -> bool {
    let Some(last_byte) = cursor.checked_sub(1.into()) else { return false };
    let Some(token) = path_to(view.root(), last_byte).pop() else { return false };
    let Some(text) = token.text else { return false };
    let is_inside = u32::from(cursor) < token.end;
    if view.table.is_trivia(token.kind) {
        // A comment that ends in a letter or a space runs to the end of its line.
        let is_open = text.ends_with(|last| is_word_part(last) || last == ' ');
        return view.is_comment(&token) && (is_inside || is_open);
    }
    let is_plain_word = is_word(text) && text.chars().all(is_word_part);
    !is_plain_word && (is_inside || text.ends_with(is_word_part))
}
