//! The part of a diagnostic that is made before its fix changes the window.

use super::case::Case;
use super::words::describe_token;
use super::{edits, lines, rewrites};
use crate::language::{Change, Language};
use crate::machine::Probe;
use crate::recovery::{Fix, Sort};
use crate::{Diagnostic, Repair, TokenKind};

const MOST_ALTERNATIVES: usize = 3;

pub(crate) struct Draft {
    pub(super) diagnostic: Diagnostic,
    /// Where the first change is, once the fix is applied.
    pub(super) at: usize,
    /// The first changes, as far as they follow each other directly. With none, the draft is final.
    pub(super) run: Vec<Change>,
    /// The start of an unterminated token that has caused the error by swallowing the text's end.
    pub(super) cause: Option<u32>,
    pub(super) case: Case,
}

type Changes = [(usize, Change)];

/// One for each slip. A search that had to edit two lines has found two.
pub(crate) fn drafts<L: Language>(
    probe: &mut Probe<'_, L>,
    best: &Fix,
    runners_up: &[Fix],
) -> Vec<Draft> {
    if let (Sort::Rewriting(rewrite), Some(recut)) = (&best.sort, &best.patch.recut) {
        let (mut diagnostic, case) = (rewrites::diagnostic(probe, rewrite, recut), Case::default());
        diagnostic.alternatives = alternatives(probe, &diagnostic.repair, runners_up, case);
        diagnostic.repair.is_sure = best.is_sure;
        return vec![Draft { diagnostic, at: 0, run: Vec::new(), cause: None, case }];
    }
    let Some(&(first, _)) = best.patch.changes.first() else { return Vec::new() };
    let (case, probe) = (Case::near(probe, first), &*probe);
    // An insertion belongs to the line of the token before it.
    let owner =
        |&(at, change): &(usize, Change)| at - usize::from(matches!(change, Change::Insert(_)));
    let is_same_slip = |a: &(usize, Change), b: &(usize, Change)| {
        let is_pair = matches!(
            (a.1, b.1),
            (Change::Replace(_), Change::Replace(_))
                | (Change::Delete, Change::Delete)
                | (Change::Reindent(_), Change::Reindent(_))
        );
        best.is_one_slip || is_pair || !(owner(a) + 1..=owner(b)).any(|at| probe.starts_line(at))
    };
    let mut added = 0;
    let draft = |changes: &Changes| {
        let is_whole = changes.len() == best.patch.changes.len();
        let mut draft = draft(probe, changes, if is_whole { runners_up } else { &[] }, case);
        draft.diagnostic.repair.is_sure = best.is_sure && draft.cause.is_none();
        draft.at += added;
        added += changes.iter().filter(|(_, change)| change.adds_token()).count();
        draft
    };
    best.patch.changes.chunk_by(is_same_slip).map(draft).collect()
}

fn draft<L: Language>(
    probe: &Probe<'_, L>,
    changes: &Changes,
    runners_up: &[Fix],
    case: Case,
) -> Draft {
    let run = Change::runs(changes).next().unwrap_or_default();
    let (at, repair) = (run[0].0, edits::repair_of(probe, changes, case));
    let alternatives = alternatives(probe, &repair, runners_up, case);
    let ends_line = matches!(run[0].1, Change::Insert(_))
        && probe.table().raw().layout.newline.is_some()
        && probe.starts_line(at)
        && u32::from(repair.edits[0].range.end()) < probe.token(at).start
        && probe.token(at).kind != TokenKind::END
        && probe.counts_breaks(probe.spot(at.min(probe.position())));
    let found =
        if ends_line { "end of line".to_owned() } else { describe_token(probe, &probe.token(at)) };
    let range = repair.edits[0].range;
    let ends_text = probe.token(probe.position()).kind == TokenKind::END;
    let message = match run[0].1 {
        Change::Reindent(margin) => lines::complaint(probe, at, margin),
        _ => String::new(),
    };
    Draft {
        diagnostic: Diagnostic {
            range,
            message,
            found,
            repair,
            alternatives,
            ..Diagnostic::default()
        },
        case,
        at,
        run: run.iter().map(|&(_, change)| change).collect(),
        cause: probe.input().swallowed_from().filter(|_| ends_text),
    }
}

fn alternatives<L: Language>(
    probe: &Probe<'_, L>,
    best: &Repair,
    fixes: &[Fix],
    case: Case,
) -> Vec<Repair> {
    let mut alternatives: Vec<Repair> = Vec::new();
    for fix in fixes {
        let mut other = match &fix.sort {
            Sort::Rewriting(rewrite) => rewrites::repair(probe, rewrite),
            _ => edits::repair_of(probe, &fix.patch.changes, case),
        };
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
