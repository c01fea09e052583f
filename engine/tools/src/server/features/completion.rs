//! Completes the names that the file knows, and the keywords that the grammar allows at the cursor.

use lrmend::rowan::SyntaxKind;
use lrmend::{TextRange, TextSize, TokenKind};
use lsp_types::{
    CompletionContext, CompletionItem, CompletionItemKind, CompletionList, CompletionResponse,
    CompletionTriggerKind, Position, TextEdit,
};
use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::{View, is_word, is_word_part, symbols};
use crate::frontend::{Cursor, Suggestion, SuggestionKind};
use crate::preorder::{Element, path_to, preorder};

/// Past this, only words that hold the typed letters are sent, and the editor asks again.
const MOST_ITEMS: usize = 1000;

#[derive(Deserialize)]
pub struct CompletionRequest {
    position: Position,
    context: Option<CompletionContext>,
}

pub fn items(view: &View, params: CompletionRequest) -> CompletionResponse {
    let (text, end) = (view.document.text(), view.positions.offset(params.position));
    let last = token_before(view, end);
    if last.is_some_and(|token| is_prose(view, &token))
        || is_in_open_string(view, end)
        || is_in_open_comment(view, end)
    {
        return Vec::new().into();
    }
    // The word being typed is to be replaced, so ask what can stand where it starts.
    let start = match last {
        Some(token) if token.text.is_some_and(is_name) => token.start.into(),
        _ => TextSize::of(text[..end.into()].trim_end_matches(is_word_part)),
    };
    let is_triggered = params
        .context
        .is_some_and(|it| it.trigger_kind == CompletionTriggerKind::TRIGGER_CHARACTER);
    let cursor = cursor(view, start, is_triggered);
    let mut suggestions =
        view.language.own_completions(&cursor).unwrap_or_else(|| by_grammar(view, &cursor));
    let mut seen = FxHashSet::default();
    suggestions.retain(|it| !it.word.is_empty() && seen.insert(it.word));

    let typed = TextRange::new(start, end);
    let is_incomplete = suggestions.len() > MOST_ITEMS;
    if is_incomplete {
        let typed = text[typed].to_lowercase();
        suggestions.retain(|it| it.word.to_lowercase().contains(&typed));
        // The keywords come last, and must not be the ones to go.
        let rest = suggestions.split_off(suggestions.len().min(MOST_ITEMS));
        suggestions.extend(rest.into_iter().filter(|it| it.kind == SuggestionKind::Keyword));
    }
    let range = view.positions.range(typed);
    let item = |(rank, Suggestion { word, kind })| CompletionItem {
        label: word.to_owned(),
        kind: Some(item_kind(kind)),
        sort_text: Some(format!("{rank:04}")),
        text_edit: Some(TextEdit::new(range, word.to_owned()).into()),
        ..Default::default()
    };
    let items = suggestions.into_iter().enumerate().map(item).collect();
    if is_incomplete {
        CompletionList { is_incomplete, items }.into()
    } else {
        CompletionResponse::Array(items)
    }
}

fn cursor<'a>(view: &'a View, offset: TextSize, is_triggered: bool) -> Cursor<'a> {
    let expected = view.document.expected_at(offset);
    let mut keywords: Vec<_> =
        expected.iter().filter_map(|&it| view.table.token_literal(it)).collect();
    keywords.retain(|it| is_word(it));
    // Such as `_Noreturn` and `__imag__` are rare, and the more underscores the rarer.
    keywords.sort_by_key(|it| (it.len() - it.trim_start_matches('_').len(), *it));
    let mut before =
        std::iter::successors(token_before(view, offset), |it| token_before(view, it.start.into()));
    let previous = before.find(|it| !view.table.is_trivia(it.kind));
    Cursor {
        text: view.document.text(),
        parse: view.parse(),
        offset,
        previous: previous.and_then(|it| it.text).unwrap_or_default(),
        expected: expected.into_iter().map(|it| view.table.token_base(it)).collect(),
        keywords: keywords
            .into_iter()
            .map(|it| Suggestion::new(it, SuggestionKind::Keyword))
            .collect(),
        is_triggered,
    }
}

/// A grammar says nothing of scopes, so this offers the file's names, the nearest first: after a
/// dot those that are members somewhere, and elsewhere those that are not.
fn by_grammar<'a>(view: &'a View, cursor: &Cursor<'a>) -> Vec<Suggestion<'a>> {
    let wants_member = is_dot(cursor.previous);
    if cursor.is_triggered && !wants_member {
        return Vec::new();
    }
    let is_member_kind = |kind| matches!(kind, "field" | "property" | "method");
    let symbols = symbols::of_file(view);
    let members: FxHashSet<_> =
        symbols.iter().filter(|it| is_member_kind(it.kind)).map(|it| it.name).collect();
    let (mut names, mut previous) = (Vec::new(), "");
    let mut ancestors: Vec<SyntaxKind> = Vec::new();
    for element in preorder(view.root()).filter(|it| !view.table.is_trivia(it.kind)) {
        ancestors.truncate(element.depth);
        let Some(text) = element.text else {
            ancestors.push(element.kind);
            continue;
        };
        let is_member = || {
            let color = ancestors.last().and_then(|&parent| view.table.highlight(parent));
            is_dot(previous)
                || color.is_some_and(is_member_kind)
                || members.contains(&element.range())
        };
        let kind = TokenKind(element.kind.0);
        if element.start != u32::from(cursor.offset)
            && is_name(text)
            && view.table.token_literal(kind).is_none()
            && !is_prose(view, &element)
            && cursor.expected.contains(&kind)
            && is_member() == wants_member
        {
            names.push((element.start.abs_diff(cursor.offset.into()), text));
        }
        previous = text;
    }
    names.sort_by_key(|&(distance, _)| distance);
    let (kind, keywords) = match wants_member {
        true => (SuggestionKind::Field, &[][..]),
        false => (SuggestionKind::Variable, &cursor.keywords[..]),
    };
    names
        .into_iter()
        .map(|(_, word)| Suggestion::new(word, kind))
        .chain(keywords.iter().copied())
        .collect()
}

/// `.` or `?.`, but not `..`.
fn is_dot(token: &str) -> bool {
    matches!(token, "." | "?.")
}

fn is_name(text: &str) -> bool {
    let is_part = |character| is_word_part(character) || character == '$';
    text.starts_with(|first: char| !first.is_numeric()) && text.chars().all(is_part)
}

fn token_before<'a>(view: &'a View, offset: TextSize) -> Option<Element<'a>> {
    path_to(view.root(), offset.checked_sub(1.into())?).pop().filter(|it| it.text.is_some())
}

/// Whether a token is a comment, a string, a number or the like, to which no word of code is added.
fn is_prose(view: &View, token: &Element) -> bool {
    let text = token.text.unwrap_or_default();
    if view.table.is_trivia(token.kind) {
        return view.is_comment(token) && !text.ends_with(['\n', '\r']);
    }
    if view.table.token_literal(TokenKind(token.kind.0)).is_some() {
        return false;
    }
    let is_mark = text.len() == 1 && !text.starts_with(|it: char| it.is_numeric() || is_quote(it));
    matches!(view.table.highlight(token.kind), Some("string" | "comment" | "regexp" | "number"))
        || !(is_mark || is_name(text))
}

fn is_quote(character: char) -> bool {
    matches!(character, '"' | '\'' | '`')
}

/// While a string is being typed it has no closer, and its repair may end it before the cursor.
fn is_in_open_string(view: &View, cursor: TextSize) -> bool {
    let line = view.positions.line(cursor);
    let before = TextRange::new(view.positions.offset(Position::new(line, 0)), cursor);
    let is_unbalanced = |quote| view.document.text()[before].matches(quote).count() % 2 == 1;
    let edits = view.parse().diagnostics().iter().flat_map(|it| &it.repair.edits);
    let on_line = edits.filter(|edit| view.positions.line(edit.range.start()) == line);
    let touched =
        on_line.flat_map(|edit| edit.text.chars().chain(view.document.text()[edit.range].chars()));
    let quotes: FxHashSet<char> = touched.filter(|&it| is_quote(it)).collect();
    quotes.into_iter().any(is_unbalanced)
}

/// The same holds for a comment, whose error stands at its opener.
fn is_in_open_comment(view: &View, cursor: TextSize) -> bool {
    let line_start = view.positions.offset(Position::new(view.positions.line(cursor), 0));
    let opens_comment = |start| {
        path_to(view.root(), start)
            .pop()
            .is_some_and(|it| view.is_comment(&it) && it.range().start() == start)
    };
    // An empty range is that of something missing, which may well stand before a closed comment.
    let marked = view.parse().diagnostics().iter().filter(|it| !it.range.is_empty());
    marked
        .map(|it| it.range.start())
        .rfind(|start| (line_start..cursor).contains(start))
        .is_some_and(opens_comment)
}

/// Every client knows these.
fn item_kind(kind: SuggestionKind) -> CompletionItemKind {
    match kind {
        SuggestionKind::Keyword => CompletionItemKind::KEYWORD,
        SuggestionKind::Variable => CompletionItemKind::VARIABLE,
        SuggestionKind::Function => CompletionItemKind::FUNCTION,
        SuggestionKind::Field => CompletionItemKind::FIELD,
        SuggestionKind::Type => CompletionItemKind::CLASS,
    }
}
