//! Slips in how a block opens, which show only where it ends.

use std::ops::ControlFlow::Continue;

use super::brackets::can_go_on;
use super::{Inquiry, StageFlow, foreign, rewrites};
use crate::language::{Change, Language};
use crate::machine::{Patch, Probe};
use crate::recovery::ranking::Ranking;
use crate::recovery::{Fix, costs, prices};
use crate::table::lookup::Class;

/// A keyword that opens a block, misspelt or in another language's spelling, often reads as
/// something else.
pub(in crate::recovery) fn mend_far_keyword<L: Language>(
    probe: &mut Probe<'_, L>,
    inquiry: &mut Inquiry,
) -> StageFlow {
    let (error, ranking) = (probe.position(), &mut inquiry.ranking);
    let has_word_brackets =
        probe.table().lookup().keywords.iter().any(|&it| probe.class_of(it).is_bracket());
    if !has_word_brackets || !inquiry.suspects_brackets {
        return Continue(());
    }
    for at in (ranking.layout(probe).range().start..error).rev() {
        if probe.budget().is_spent() {
            break;
        }
        for (cost, change) in prices::respellings(probe, at) {
            if change.added().is_some_and(|it| probe.class_of(it).is_bracket())
                && can_go_on(probe, at, change)
            {
                enter(probe, ranking, vec![(at, change)], cost + costs::FAR_BRACKET);
            }
        }
        if probe.class(at) == Class::Outdent {
            let others = foreign::rewrites(probe, at);
            rewrites::enter(probe, ranking, others);
        }
    }
    Continue(())
}

/// Lines that are indented as a block before the error's, and lack both their brackets.
pub(in crate::recovery) fn bracket_block<L: Language>(
    probe: &mut Probe<'_, L>,
    inquiry: &mut Inquiry,
) -> StageFlow {
    let (error, ranking) = (probe.position(), &mut inquiry.ranking);
    if probe.budget().is_spent() || ranking.candidates().is_empty() || !probe.starts_line(error) {
        return Continue(());
    }
    let layout = ranking.layout(probe);
    let Some(outer) = layout.range().contains(&error).then(|| layout.cell(error).indent).flatten()
    else {
        return Continue(());
    };
    let lines =
        (layout.range().start..error).rev().filter_map(|at| Some((at, layout.cell(at).indent?)));
    let Some((first, _)) = lines.take_while(|it| it.1 > outer).last() else { return Continue(()) };
    for &(opener, closer) in &probe.table().raw().pairs {
        let changes = vec![(first, Change::Insert(opener)), (error, Change::Insert(closer))];
        let is_allowed =
            changes.iter().all(|&(at, change)| prices::change(probe, at, change).is_some());
        if probe.class_of(opener) == Class::BlockOpener
            && is_allowed
            && can_go_on(probe, first, changes[0].1)
        {
            enter(probe, ranking, changes, costs::BOTH_BRACKETS);
        }
    }
    Continue(())
}

fn enter<L: Language>(
    probe: &mut Probe<'_, L>,
    ranking: &mut Ranking,
    changes: Vec<(usize, Change)>,
    cost: u32,
) {
    let error = probe.position();
    let patch = Patch { start: changes[0].0, end: error + 1, changes, ..Patch::default() };
    let candidate = ranking.judge(probe, Fix { patch, cost, is_one_slip: true, ..Fix::default() });
    if let Some(candidate) = candidate.filter(|it| it.stuck_at.is_none_or(|at| at > error)) {
        ranking.enter(candidate);
    }
}
