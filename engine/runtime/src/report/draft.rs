//! The part of a diagnostic that is made before its fix changes the window.

use super::case::Case;
use super::words::describe_token;
use super::{describe, edits, lines, quotes};
use crate::language::{Change, Language};
use crate::machine::Probe;
use crate::recovery::{Fix, Sort};
use crate::table::lookup::Class;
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
    if let (Sort::ClosingQuote(quote), Some(recut)) = (best.sort, &best.patch.recut) {
        let diagnostic = quotes::unterminated(probe, &recut.tokens, quote);
        return vec![Draft {
            diagnostic,
            at: 0,
            run: Vec::new(),
            cause: None,
            case: Case::default(),
        }];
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
        best.sort == Sort::Skipping
            || is_pair
            || !(owner(a) + 1..=owner(b)).any(|at| probe.starts_line(at))
    };
    let mut added = 0;
    let draft = |changes: &Changes| {
        let is_whole = changes.len() == best.patch.changes.len();
        let mut draft = draft(probe, changes, if is_whole { runners_up } else { &[] }, case);
        draft.diagnostic.repair.is_sure = best.sort == Sort::Mending
            && runners_up.is_empty()
            && changes.iter().all(|&(at, change)| keeps_words(probe, at, change));
        draft.at += added;
        added += changes.iter().filter(|(_, change)| change.adds_token()).count();
        draft
    };
    best.patch.changes.chunk_by(is_same_slip).map(draft).collect()
}

fn keeps_words<L: Language>(probe: &Probe<'_, L>, at: usize, change: Change) -> bool {
    let is_word = |class: Class| matches!(class, Class::Operand | Class::Keyword);
    let drops_word =
        matches!(change, Change::Delete | Change::Replace(_)) && is_word(probe.class(at));
    !drops_word && change.added().is_none_or(|kind| probe.class_of(kind) != Class::Operand)
}

fn draft<L: Language>(
    probe: &Probe<'_, L>,
    changes: &Changes,
    runners_up: &[Fix],
    case: Case,
) -> Draft {
    let run = describe::runs(changes).next().unwrap_or_default();
    let (at, repair) = (run[0].0, edits::repair_of(probe, changes, case));
    let alternatives = alternatives(probe, &repair, runners_up, case);
    let (range, found) = (repair.edits[0].range, describe_token(probe, &probe.token(at)));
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
    for changes in fixes.iter().map(|fix| &fix.patch.changes).filter(|it| !it.is_empty()) {
        let mut other = edits::repair_of(probe, changes, case);
        let known = || std::iter::once(best).chain(&alternatives);
        if alternatives.len() == MOST_ALTERNATIVES || known().any(|it| it.edits == other.edits) {
            continue;
        }
        // The same words must not stand for two repairs in an editor's menu.
        if known().any(|it| it.description == other.description) {
            let (at, change) = changes[0];
            let next = probe.token(at + usize::from(!change.is_insertion()));
            other.description += &format!(" before {}", describe_token(probe, &next));
        }
        alternatives.push(other);
    }
    alternatives
}
