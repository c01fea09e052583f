//! Slips on the first line of a construct that is still open at the error. A lexer that asks the
//! parser reads a keyword or a closer that does not fit as something else, so they show much later.

use super::rules;
use crate::language::{Change, Language};
use crate::machine::Probe;
use crate::recovery::changes::can_go_on;
use crate::recovery::ranking::Ranking;
use crate::recovery::{Fix, completion, costs, limits, reach};
use crate::table::lookup::Class;

/// The open constructs that are looked into, and the places that are tried in each.
const MOST_CONSTRUCTS: usize = 4;
const MOST_PLACES: usize = 4;

pub(super) fn propose<L: Language>(probe: &mut Probe<'_, L>, ranking: &mut Ranking) {
    let error = probe.position();
    rules::close_far_strings(probe, ranking);
    let lowest = probe.lowest_editable();
    let openers = reach::openers(probe, error).map(|it| it.0).take_while(|&it| it >= lowest);
    let openers: Vec<usize> = openers.take(MOST_CONSTRUCTS).collect();
    let lacking = completion::of(probe, probe.cursor(error), limits::BESIDE);
    let mut lacking: Vec<_> = lacking.into_iter().map(|it| it.0).collect();
    lacking.retain(|&it| probe.class_of(it).closes() || probe.class_of(it) == Class::Keyword);
    for opener in openers {
        let line = rules::line_of(probe, opener);
        if line.end > error || probe.budget().is_spent() {
            continue;
        }
        rules::rewrite_line(probe, ranking, opener);
        let mut changes = Vec::new();
        for at in opener + 1..line.end {
            changes.extend(costs::respellings(probe, at).into_iter().map(|it| (at, it.1)));
        }
        changes.retain(|it| it.1.added().is_some_and(|kind| lacking.contains(&kind)));
        // A block that ended on its first line would hold nothing.
        let is_block = opener + 1 == line.end
            || probe.table().lookup().keywords.contains(&probe.token(opener).kind);
        let likely =
            lacking.iter().filter(|&&it| !is_block || probe.class_of(it) != Class::BlockCloser);
        for change in likely.map(|&it| Change::Insert(it)).collect::<Vec<_>>() {
            let places = (opener + 1..=line.end).rev().filter(|&at| can_go_on(probe, at, change));
            changes.extend(places.take(MOST_PLACES).map(|at| (at, change)));
        }
        for (at, change) in changes {
            let fix = costs::change(probe, at, change)
                .map(|it| Fix::placing(vec![(at, change)], error, it));
            if let Some(fix) = fix.filter(|it| !ranking.has(it) && can_go_on(probe, at, change)) {
                ranking.enter(probe, fix, error + 1);
            }
        }
    }
}
