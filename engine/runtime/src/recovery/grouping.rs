//! Telling the slips apart that one fix from the search mends. Each is on a line of its own.

use super::{Fix, FixKind, limits};
use crate::TokenKind;
use crate::language::{Change, Language, spacing};
use crate::machine::Probe;
use crate::table::lookup::Class;

/// The changes for each slip.
pub(crate) fn by_slip<'f, L: Language>(
    probe: &Probe<'_, L>,
    fix: &'f Fix,
) -> impl Iterator<Item = &'f [(usize, Change)]> {
    fix.patch
        .changes
        .chunk_by(move |&a, &b| !matches!(fix.kind, FixKind::Mending) || is_one_slip(probe, a, b))
}

fn is_one_slip<L: Language>(probe: &Probe<'_, L>, a: (usize, Change), b: (usize, Change)) -> bool {
    let class = |change: Change| change.added().map(|kind| probe.class_of(kind));
    let is_own_line = |(at, change): (usize, Change)| match change {
        Change::Insert(kind) if probe.starts_line(at) && probe.token(at).kind != TokenKind::END => {
            let is_vacant =
                spacing::vacant_line(probe.text(), probe.token(at - 1).end, probe.token(at).start)
                    .is_some();
            let class = probe.class_of(kind);
            (class == Class::BlockCloser || class.is_bracket() && is_vacant)
                && !opens_on_line(probe, at, kind)
        }
        _ => false,
    };
    // An insertion belongs to the line of the token before it, unless that has ended a statement.
    let owner = |(at, change): (usize, Change)| {
        let follows_end =
            probe.class(at - 1) == Class::Terminator || probe.class(at - 1).is_block_bracket();
        let leads = follows_end
            && matches!(class(change), Some(Class::Operand | Class::Keyword | Class::Outdent));
        at - usize::from(matches!(change, Change::Insert(_)) && !leads)
    };
    match (a.1, b.1) {
        _ if is_own_line(b) => {
            a.0 == b.0 && is_own_line(a) && !(a.1 == b.1 && class(a.1) == Some(Class::BlockCloser))
        }
        (Change::Delete, Change::Delete) if b.0 == a.0 + 1 => true,
        // One separator for another is a mistake that repeats.
        (Change::Replace(_), _)
            if a.1 == b.1 && matches!(probe.class(a.0), Class::Separator | Class::Terminator) =>
        {
            true
        }
        // A line that lacks a value may need tokens on both sides of its only one.
        (Change::Insert(_), Change::Insert(_))
            if b.0 == a.0 + 1 && probe.starts_line(a.0) && probe.starts_line(b.0) =>
        {
            true
        }
        _ => !(owner(a) + 1..=owner(b)).any(|at| probe.starts_line(at)),
    }
}

/// Whether the line before the token at `at` leaves open a bracket that `closer` closes.
pub(crate) fn opens_on_line<L: Language>(
    probe: &Probe<'_, L>,
    at: usize,
    closer: TokenKind,
) -> bool {
    let lowest = at.saturating_sub(limits::LONGEST_LINE).max(probe.lowest_editable());
    let mut line = (lowest..at).rev().take_while(|&it| it + 1 == at || !probe.starts_line(it + 1));
    let mut open = 0;
    line.any(|it| {
        let kind = probe.token(it).kind;
        open +=
            i32::from(probe.table().pairs().contains(&(kind, closer))) - i32::from(kind == closer);
        open > 0
    })
}
