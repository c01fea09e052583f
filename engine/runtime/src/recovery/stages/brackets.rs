//! Lost, extra and wrong brackets, which show as an error many lines later. Layout suggests places.

use std::ops::ControlFlow::Continue;
use std::ops::Range;

use super::{Inquiry, StageFlow};
use crate::language::{Change, Language};
use crate::machine::{Cursor, Patch, Probe};
use crate::recovery::changes::try_change;
use crate::recovery::layout::{Indentation, Misfit};
use crate::recovery::ranking::Candidate;
use crate::recovery::{Fix, costs, prices};
use crate::table::lookup::Class;
use crate::{Table, TokenKind};

pub(in crate::recovery) fn move_far_bracket<L: Language>(
    probe: &mut Probe<'_, L>,
    inquiry: &mut Inquiry,
) -> StageFlow {
    let (error, ranking) = (probe.position(), &mut inquiry.ranking);
    inquiry.suspects_brackets =
        !probe.budget().is_spent() && suspects_brackets(probe, ranking.candidates());
    if inquiry.suspects_brackets {
        let layout = ranking.layout(probe);
        for fix in fixes(probe, layout) {
            let candidate = ranking.judge(probe, fix);
            if let Some(candidate) = candidate.filter(|it| it.stuck_at.is_none_or(|at| at > error))
            {
                ranking.enter(candidate);
            }
        }
    }
    Continue(())
}

/// False if some fix reaches the horizon with the brackets of blocks as they are.
fn suspects_brackets<L: Language>(probe: &Probe<'_, L>, candidates: &[Candidate]) -> bool {
    let is_bracket = |class: Class| class.is_block_bracket() || class.closes();
    let touches_bracket = |&(at, change): &(usize, Change)| match change {
        Change::Insert(kind) | Change::Prepend(kind) => is_bracket(probe.class_of(kind)),
        Change::Replace(kind) => is_bracket(probe.class_of(kind)) || is_bracket(probe.class(at)),
        Change::Delete => is_bracket(probe.class(at)) || probe.class(at) == Class::Outdent,
        Change::Respell(_) | Change::Reindent(_) | Change::Join => false,
    };
    let best = candidates.iter().min_by_key(|it| it.total_cost + it.misfit);
    best.is_none_or(|it| {
        it.stuck_at.is_some()
            || it.near_misfit > 0 && it.total_cost > costs::SURE_READING
            || it.fix.patch.changes.iter().any(touches_bracket)
    })
}

/// Changes of one bracket before the error that make the layout fit better, the best first.
fn fixes<L: Language>(probe: &mut Probe<'_, L>, layout: &Indentation) -> Vec<Fix> {
    let (error, table) = (probe.position(), probe.table());
    let (misfits, unchanged) = (layout.misfits(), layout.weight());
    let (brackets, mut fixes) = (block_brackets(table), Vec::new());
    for at in places(layout, misfits, probe.lowest_editable()..error + 1).into_iter().rev() {
        for change in changes_of(probe, at, &brackets) {
            if probe.budget().is_spent() || !can_go_on(probe, at, change) {
                continue;
            }
            let Some(cost) = prices::change(probe, at, change) else { continue };
            let (changes, mut weight) = (vec![(at, change)], 0);
            let walked = layout.walk(&changes, table, |misfit| weight += misfit.weight);
            probe.budget().spend(walked / costs::SCANNED_PER_STEP);
            if weight < unchanged {
                let patch = Patch { start: at, end: error + 1, changes, ..Patch::default() };
                let cost = cost + costs::FAR_BRACKET;
                fixes.push((weight, Fix { patch, cost, ..Fix::default() }));
            }
        }
    }
    fixes.sort_by_key(|(weight, fix)| costs::TIDY_MISFIT * weight + fix.cost);
    fixes.into_iter().take(costs::MOST_FAR_FIXES).map(|(_, fix)| fix).collect()
}

/// The `editable` places near the last misfits, in order.
fn places(layout: &Indentation, misfits: &[Misfit], editable: Range<usize>) -> Vec<usize> {
    let is_early = |&(nth, misfit): &(usize, &Misfit)| {
        let first = nth.checked_sub(costs::MISFITS_PER_BRACKET);
        first.is_none_or(|first| misfits[first..nth].iter().any(|it| it.opener != misfit.opener))
    };
    let mut places: Vec<usize> =
        (misfits.iter().enumerate().rev().filter(is_early).map(|(_, misfit)| misfit))
            .filter(|misfit| misfit.weight > 0 && misfit.at < editable.end + costs::NEAR_MISFIT)
            .take(costs::MOST_MISFITS)
            .flat_map(|misfit| places_near(layout, *misfit))
            .filter(|at| editable.contains(at))
            .collect();
    places.sort_unstable();
    places.dedup();
    places
}

fn changes_of<L: Language>(probe: &Probe<'_, L>, at: usize, brackets: &[TokenKind]) -> Vec<Change> {
    let class = probe.class(at);
    let same_side =
        |kind: &&TokenKind| class.is_bracket() && probe.class_of(**kind).opens() == class.opens();
    (brackets.iter().map(|&kind| Change::Insert(kind)))
        .chain(class.is_block_bracket().then_some(Change::Delete))
        .chain(brackets.iter().filter(same_side).map(|&kind| Change::Replace(kind)))
        .collect()
}

/// Layout says nothing of where a parenthesis opens.
fn block_brackets(table: &Table) -> Vec<TokenKind> {
    let pairs = table.raw().pairs.iter();
    let mut kinds: Vec<TokenKind> = pairs.flat_map(|&(open, close)| [open, close]).collect();
    kinds.retain(|&kind| table.lookup().class(kind) != Class::Opener);
    kinds.sort_unstable();
    kinds.dedup();
    kinds
}

/// Whether the change and the token after it fit.
pub(super) fn can_go_on<L: Language>(probe: &mut Probe<'_, L>, at: usize, change: Change) -> bool {
    try_change(probe, probe.cursor(at), change).is_some_and(|cursor| {
        probe.reach(cursor.at) && probe.shift(Cursor { previous: None, ..cursor }).is_some()
    })
}

fn places_near(layout: &Indentation, misfit: Misfit) -> Vec<usize> {
    let line = line_of(layout, misfit.at);
    let line_before = line_of(layout, line.start.saturating_sub(1).max(layout.range().start));
    let near = line_before.start.max(misfit.at.saturating_sub(costs::NEAR_MISFIT))
        ..=line.end.min(misfit.at + costs::NEAR_MISFIT);
    let mut places: Vec<usize> = near.chain(misfit.opener).collect();

    // The block that the line seems to be in starts at the last line that is indented less.
    let first = layout.cell(line.start);
    let depth = first.indent.unwrap_or(0) + u16::from(first.class == Class::BlockCloser);
    let is_header = |&at: &usize| layout.cell(at).indent.is_some_and(|indent| indent < depth);
    if let Some(header) = (layout.range().start..line.start).rev().find(is_header) {
        let lines = (header..line.start).filter(|&at| layout.cell(at).indent.is_some());
        places.extend(lines.take(costs::HEADER_LINES + 1));
        places.extend(line_of(layout, header).take(costs::NEAR_MISFIT));
    }
    places
}

fn line_of(layout: &Indentation, at: usize) -> Range<usize> {
    let starts_line = |&at: &usize| layout.cell(at).indent.is_some();
    let start = (layout.range().start..=at).rev().find(starts_line).unwrap_or(layout.range().start);
    start..(at + 1..layout.range().end).find(starts_line).unwrap_or(layout.range().end)
}
