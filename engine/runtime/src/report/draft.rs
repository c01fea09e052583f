//! The part of a diagnostic that is made before its fix changes the window.

use super::case::Case;
use super::words::describe_token;
use super::{edits, lines, message, rewrites};
use crate::language::{Change, Input, Language};
use crate::machine::Probe;
use crate::recovery::{Fix, FixKind, by_slip, hiders};
use crate::{Diagnostic, DiagnosticKind, Edit, Repair, TextRange, TokenKind};

const MOST_ALTERNATIVES: usize = 3;

pub(crate) struct Draft {
    pub(super) diagnostic: Diagnostic,
    /// Where the first change is, once the fix is applied.
    at: usize,
    /// The same as an offset, and the number of tokens before it that start there too.
    pinned: (u32, usize),
    /// The first changes, as far as they follow each other directly. With none, the draft is final.
    pub(super) run: Vec<Change>,
    /// The start of an unterminated token that has caused the error by swallowing the text's end.
    pub(super) cause: Option<u32>,
    pub(super) case: Case,
    /// Its edits only serve to word it, since they would lose text.
    pub(super) is_lossy: bool,
    /// What the language says of a macro beside it, with which the text may be valid.
    pub(super) unknown_macro: Option<String>,
}

impl Draft {
    fn finished(diagnostic: Diagnostic) -> Draft {
        let (at, pinned, run, cause, case, is_lossy, unknown_macro) = Default::default();
        Draft { diagnostic, at, pinned, run, cause, case, is_lossy, unknown_macro }
    }

    /// Notes its place in a window that has just been patched. Parsing on may cut the text before
    /// it into other tokens, which changes its index.
    pub(crate) fn pin<S>(&mut self, input: &Input<S>) {
        let offset = input.tokens()[self.at].start;
        self.pinned = (offset, self.at.saturating_sub(input.index_from(offset)));
    }

    pub(super) fn index<S>(&self, input: &Input<S>) -> usize {
        (input.index_from(self.pinned.0) + self.pinned.1).min(input.tokens().len() - 1)
    }
}

type Changes = [(usize, Change)];

/// One for each slip. A search that had to edit two lines has found two.
pub(crate) fn drafts<L: Language>(
    probe: &mut Probe<'_, L>,
    best: &Fix,
    runners_up: &[Fix],
) -> Vec<Draft> {
    if let (FixKind::Rewriting(rewrite), Some(splice)) = (&best.kind, &best.patch.splice) {
        let (mut diagnostic, case) =
            (rewrites::diagnostic(probe, rewrite, splice, best.confidence), Case::default());
        diagnostic.alternatives = alternatives(probe, &diagnostic.repair, runners_up, case);
        diagnostic.repair.is_sure = best.is_sure;
        return vec![Draft { is_lossy: best.is_lossy, ..Draft::finished(diagnostic) }];
    }
    let Some(&(first, _)) = best.patch.changes.first() else { return Vec::new() };
    if let Some(diagnostic) = skipped(probe, best) {
        return vec![Draft::finished(diagnostic)];
    }
    // A typo in a keyword and a slip far back are none of a macro's doing.
    let may_be_macros = (matches!(best.kind, FixKind::Mending) || first == probe.position())
        && !matches!(best.patch.changes[0].1, Change::Respell(_));
    let suspects = if may_be_macros { hiders(probe, best) } else { Vec::new() };
    let mut unknown_macro = suspects.into_iter().find_map(|at| probe.unknown_macro(at));
    let (case, probe) = (Case::near(probe, first), &*probe);
    let mut added = 0;
    let draft = |changes: &Changes| {
        let is_whole = changes.len() == best.patch.changes.len();
        let mut draft = draft(probe, best, changes, if is_whole { runners_up } else { &[] }, case);
        draft.diagnostic.repair.is_sure = best.is_sure && draft.cause.is_none();
        draft.is_lossy = best.is_lossy;
        draft.unknown_macro = unknown_macro.take();
        draft.at += added;
        added += changes.iter().filter(|(_, change)| change.adds_token()).count();
        draft
    };
    by_slip(probe, best).map(draft).collect()
}

/// The error for a fix that passes over text. It gives the parser a tree, but it is no repair.
fn skipped<L: Language>(probe: &mut Probe<'_, L>, fix: &Fix) -> Option<Diagnostic> {
    let FixKind::Skipping { is_dense } = fix.kind else { return None };
    let last = fix.patch.changes.iter().rfind(|it| it.1 == Change::Delete).map(|it| it.0);
    let error = probe.token(probe.position());
    let range = TextRange::new(error.start.into(), probe.token(last?).end.max(error.start).into());
    let kind = if is_dense { DiagnosticKind::Dense } else { DiagnosticKind::Skipped };
    Some(Diagnostic { kind, range, ..message::unrepaired(probe) })
}

fn draft<L: Language>(
    probe: &Probe<'_, L>,
    fix: &Fix,
    changes: &Changes,
    runners_up: &[Fix],
    case: Case,
) -> Draft {
    let run = Change::runs(changes).next().unwrap_or_default();
    let (at, repair) = (run[0].0, edits::repair_of(probe, fix, changes, case));
    let alternatives = alternatives(probe, &repair, runners_up, case);
    let ends_line = matches!(run[0].1, Change::Insert(_))
        && probe.table().raw().layout.newline.is_some()
        && probe.starts_line(at)
        && u32::from(repair.edits[0].range.end()) < probe.token(at).start
        && !matches!(fix.kind, FixKind::AddingLine)
        && probe.token(at).kind != TokenKind::END
        && probe.counts_breaks(probe.cursor(at.min(probe.position())));
    let found =
        if ends_line { "end of line".to_owned() } else { describe_token(probe, &probe.token(at)) };
    let range = repair.edits[0].range;
    let ends_text = probe.token(probe.position()).kind == TokenKind::END;
    let message = match run[0].1 {
        Change::Reindent(margin) => lines::complaint(probe, at, margin, changes.len()),
        _ if matches!(fix.kind, FixKind::AddingLine) => "a line seems to be missing: ".to_owned(),
        _ => String::new(),
    };
    let is_cut_off = probe.token(at).kind == TokenKind::END && !probe.is_island();
    Draft {
        diagnostic: Diagnostic {
            kind: if is_cut_off { DiagnosticKind::CutOff } else { DiagnosticKind::Syntax },
            range,
            message,
            found,
            repair,
            alternatives,
            ..Diagnostic::default()
        },
        case,
        is_lossy: false,
        unknown_macro: None,
        at,
        pinned: (0, 0),
        run: run.iter().map(|&(_, change)| change).collect(),
        cause: probe.input().swallowed_from().filter(|_| ends_text),
    }
}

fn repair_of<L: Language>(probe: &Probe<'_, L>, fix: &Fix, case: Case) -> Repair {
    match &fix.kind {
        FixKind::Rewriting(rewrite) => rewrites::repair(probe, rewrite, fix.confidence),
        _ => edits::repair_of(probe, fix, &fix.patch.changes, case),
    }
}

pub(crate) fn edits_of<L: Language>(probe: &Probe<'_, L>, fix: &Fix) -> Vec<Edit> {
    repair_of(probe, fix, Case::default()).edits
}

fn alternatives<L: Language>(
    probe: &Probe<'_, L>,
    best: &Repair,
    fixes: &[Fix],
    case: Case,
) -> Vec<Repair> {
    let mut alternatives: Vec<Repair> = Vec::new();
    for fix in fixes.iter().filter(|fix| !fix.is_lossy) {
        let mut other = repair_of(probe, fix, case);
        let known = || std::iter::once(best).chain(&alternatives);
        if alternatives.len() == MOST_ALTERNATIVES || known().any(|it| it.edits == other.edits) {
            continue;
        }
        // The same words must not stand for two repairs in an editor's menu.
        if known().any(|it| it.description == other.description) {
            let Some(&(at, change)) = fix.patch.changes.first() else { continue };
            let next = &probe.token(at + usize::from(!change.is_insertion()));
            other.description += &format!(" before {}", describe_token(probe, next));
        }
        alternatives.push(other);
    }
    alternatives
}
