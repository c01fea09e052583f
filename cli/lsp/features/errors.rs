//! Diagnostics, and their repairs as code actions.

use lrmend::{Diagnostic, Edit};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, DiagnosticRelatedInformation, DiagnosticSeverity,
    Location, TextEdit, WorkspaceEdit,
};

use super::{Served, View, capitalized};
use crate::report::counted;

/// A menu holds the fixes of at most this many errors, however much is selected.
const MOST_FIXED: usize = 20;

pub fn diagnostics<L: Served>(view: &View<L>, limit: usize) -> Vec<lsp_types::Diagnostic> {
    let all = view.document.parse().diagnostics();
    let mut shown: Vec<_> = all.iter().take(limit).map(|it| convert(view, it)).collect();
    if let Some(first_hidden) = all.get(limit) {
        let hidden = counted(all.len() - limit, "more error");
        shown.push(lsp_types::Diagnostic {
            severity: Some(DiagnosticSeverity::INFORMATION),
            message: format!("{hidden} from here on; `lrmend lsp --max-errors 0` shows all"),
            related_information: None,
            ..convert(view, first_hidden)
        });
    }
    shown
}

/// Offers the repairs on the lines asked for. Most errors have no width for a cursor to be in.
pub fn fixes<L: Served>(view: &View<L>, params: CodeActionParams) -> Vec<CodeAction> {
    let all = view.document.parse().diagnostics();
    let is_here = |diagnostic: &&Diagnostic| {
        let range = view.positions.range(diagnostic.range);
        range.start.line <= params.range.end.line && params.range.start.line <= range.end.line
    };
    let mut here: Vec<&Diagnostic> = all.iter().filter(is_here).collect();
    here.sort_by_cached_key(|it| {
        let (start, cursor) = (view.positions.position(it.range.start()), params.range.start);
        (start.line.abs_diff(cursor.line), start.character.abs_diff(cursor.character))
    });
    // A kind such as `source` also asks for `source.fixAll`.
    let is_asked_for = |kind: CodeActionKind| {
        let covers = |asked: &CodeActionKind| {
            let rest = kind.as_str().strip_prefix(asked.as_str());
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        params.context.only.as_ref().map(|only| only.iter().any(covers))
    };

    let mut actions = Vec::new();
    if is_asked_for(CodeActionKind::QUICKFIX).unwrap_or(true) {
        actions.extend(here.iter().take(MOST_FIXED).flat_map(|it| quick_fixes(view, it)));
    }
    let repaired = || all.iter().filter(|it| !it.repair.edits.is_empty());
    let count = repaired().count();
    let is_useful = count > 1 && !here.is_empty();
    if count > 0 && is_asked_for(CodeActionKind::SOURCE_FIX_ALL).unwrap_or(is_useful) {
        actions.push(CodeAction {
            title: format!("Fix {} in this file", counted(count, "syntax error")),
            kind: Some(CodeActionKind::SOURCE_FIX_ALL),
            edit: Some(workspace_edit(view, repaired().flat_map(|it| &it.repair.edits))),
            ..Default::default()
        });
    }
    actions
}

fn quick_fixes<L: Served>(view: &View<L>, diagnostic: &Diagnostic) -> Vec<CodeAction> {
    let repairs = std::iter::once(&diagnostic.repair).chain(&diagnostic.alternatives).enumerate();
    repairs
        .filter(|(_, repair)| !repair.edits.is_empty())
        .map(|(rank, repair)| CodeAction {
            title: capitalized(&repair.description),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![convert(view, diagnostic)]),
            edit: Some(workspace_edit(view, &repair.edits)),
            is_preferred: Some(rank == 0),
            ..Default::default()
        })
        .collect()
}

fn convert<L: Served>(view: &View<L>, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
    let related = diagnostic.related.as_ref().map(|related| DiagnosticRelatedInformation {
        location: Location::new(view.uri.clone(), view.positions.range(related.range)),
        message: related.message.clone(),
    });
    lsp_types::Diagnostic {
        range: view.positions.range(diagnostic.range),
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("lrmend".to_owned()),
        message: diagnostic.message.clone(),
        related_information: related.map(|related| vec![related]),
        ..Default::default()
    }
}

fn workspace_edit<'a, L: Served>(
    view: &View<L>,
    edits: impl IntoIterator<Item = &'a Edit>,
) -> WorkspaceEdit {
    let convert = |edit: &Edit| TextEdit::new(view.positions.range(edit.range), edit.text.clone());
    WorkspaceEdit::new([(view.uri.clone(), edits.into_iter().map(convert).collect())].into())
}
