//! Diagnostics, and repairs as code actions.

use lrmend::{Diagnostic, Edit, Repair, TextRange};
use lsp_types::{DiagnosticSeverity, Range, TextEdit};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{View, capitalized};
use crate::edits;
use crate::finding::Finding;
use crate::report::{counted, has_effect};
use crate::server::protocol::APPLY_COMMAND;

/// A menu holds the fixes of at most this many errors, however much is selected.
const MOST_FIXED: usize = 20;
const QUICK_FIX: &str = "quickfix";
const FIX_ALL: &str = "source.fixAll";

#[derive(Deserialize)]
pub struct ActionRequest {
    range: Range,
    #[serde(default)]
    context: Context,
}

#[derive(Default, Deserialize)]
struct Context {
    only: Option<Vec<String>>,
}

pub fn diagnostics(view: &View, limit: usize) -> Vec<Value> {
    let errors = view.parse().diagnostics();
    let findings = view.language.findings(view.path, view.document.text(), view.parse());
    let count = errors.len() + findings.len();
    let mut all = errors.iter().map(Finding::from).chain(findings);
    let mut shown: Vec<_> = all.by_ref().take(limit).map(|it| convert(view, &it)).collect();
    if let Some(first_hidden) = all.next() {
        let (hidden, name) = (counted(count - limit, "more error"), view.client.server_name);
        let message = format!("{hidden} from here on; `{name} lsp --max-errors 0` shows all");
        let mut note = convert(view, &Finding::error(first_hidden.range, message));
        note["severity"] = json!(DiagnosticSeverity::INFORMATION);
        shown.push(note);
    }
    shown
}

/// Offers the repairs on the lines asked for. Most errors have no width for a cursor to be in.
pub fn fixes(view: &View, ActionRequest { range: asked, context }: ActionRequest) -> Vec<Value> {
    let all = view.parse().diagnostics();
    let is_here = |diagnostic: &&Diagnostic| {
        let range = view.positions.range(diagnostic.range);
        range.start.line <= asked.end.line && asked.start.line <= range.end.line
    };
    let mut here: Vec<&Diagnostic> = all.iter().filter(is_here).collect();
    here.sort_by_cached_key(|it| {
        let (start, cursor) = (view.positions.position(it.range.start()), asked.start);
        (start.line.abs_diff(cursor.line), start.character.abs_diff(cursor.character))
    });
    // A kind such as `source` also asks for `source.fixAll`.
    let is_asked_for = |kind: &str| {
        let covers = |asked: &String| {
            kind.strip_prefix(asked).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        context.only.as_ref().map(|only| only.iter().any(covers))
    };

    let mut actions = Vec::new();
    if is_asked_for(QUICK_FIX).unwrap_or(true) {
        actions.extend(here.iter().take(MOST_FIXED).flat_map(|it| quick_fixes(view, it)));
    }
    // Editors run this on saving, with nobody looking, so it does only what `fix` does by default.
    let text = view.document.text();
    let sure = || all.iter().map(|it| &it.repair).filter(|it| it.is_sure && has_effect(text, it));
    let count = sure().count();
    let is_useful = count > 1 && !here.is_empty();
    if count > 0 && is_asked_for(FIX_ALL).unwrap_or(is_useful) {
        actions.push(json!({
            "title": format!("Apply {} in this file", counted(count, "sure repair")),
            "kind": FIX_ALL,
            "edit": workspace_edit(view, sure()),
        }));
    }
    match (view.client.takes_action_literals, view.client.applies_edits) {
        (true, _) => actions,
        (false, true) => actions.iter().map(|action| as_command(view, action)).collect(),
        (false, false) => Vec::new(),
    }
}

fn quick_fixes(view: &View, diagnostic: &Diagnostic) -> Vec<Value> {
    let repairs = std::iter::once(&diagnostic.repair).chain(&diagnostic.alternatives).enumerate();
    let action = |(rank, repair): (usize, &Repair)| {
        let mut action = json!({
            "title": capitalized(&repair.description),
            "kind": QUICK_FIX,
            "diagnostics": [convert(view, &diagnostic.into())],
            "edit": workspace_edit(view, [repair]),
        });
        if view.client.takes_preferred_actions {
            action["isPreferred"] = json!(rank == 0 && repair.is_sure);
        }
        action
    };
    repairs.filter(|(_, repair)| has_effect(view.document.text(), repair)).map(action).collect()
}

fn as_command(view: &View, action: &Value) -> Value {
    let repair = json!({"uri": view.uri, "version": view.version, "edit": action["edit"]});
    json!({"title": action["title"], "command": APPLY_COMMAND, "arguments": [repair]})
}

fn convert(view: &View, finding: &Finding) -> Value {
    let message = match &finding.help {
        Some(help) => format!("{}\nhelp: {help}", finding.message),
        None => finding.message.clone(),
    };
    let mut diagnostic = json!({
        "range": view.positions.range(finding.range),
        "severity": if finding.is_warning { DiagnosticSeverity::WARNING } else { DiagnosticSeverity::ERROR },
        "source": view.client.server_name,
        "message": message,
    });
    let related = |(range, remark): &(TextRange, String)| json!({"location": {"uri": view.uri, "range": view.positions.range(*range)}, "message": remark});
    if view.client.shows_related_places && !finding.labels.is_empty() {
        diagnostic["relatedInformation"] = finding.labels.iter().map(related).collect();
    }
    diagnostic
}

fn workspace_edit<'a>(view: &View, repairs: impl IntoIterator<Item = &'a Repair>) -> Value {
    let edits = edits::of_repairs(view.document.text(), repairs);
    let convert = |edit: Edit| TextEdit::new(view.positions.range(edit.range), edit.text);
    json!({"changes": {view.uri: edits.into_iter().map(convert).collect::<Vec<_>>()}})
}
