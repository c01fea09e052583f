//! The commonest error of all: a line that is not finished yet. An editor meets it at every other
//! key, so it is repaired without a search wherever nothing speaks against that.

use std::ops::ControlFlow::Continue;

use super::{Inquiry, Next};
use crate::TokenKind;
use crate::language::{Change, Language, Terminal, spacing};
use crate::machine::{Patch, Probe, Spot};
use crate::recovery::{Fix, completion, costs, prices, trial};
use crate::table::lookup::Class;

/// Finishes the statement before the error, if the error's line is laid out as the next one.
pub(in crate::recovery) fn finish_line<'a, L: Language>(
    probe: &mut Probe<'a, L>,
    inquiry: &mut Inquiry<'a, L>,
) -> Next {
    // Once the search is over, a reading has done better than any edit can. Where line breaks can
    // end statements, there is no terminator to go by.
    let is_open = inquiry.search.is_some() && !prices::has_lines(probe);
    let line = is_open.then(|| unfinished_line(probe)).flatten();
    match line.and_then(|line| ending(probe, line)) {
        Some(patch) => inquiry.settle_for(Fix { patch, ..Fix::default() }),
        None => Continue(()),
    }
}

/// The first token of the line before the error's.
fn unfinished_line<L: Language>(probe: &mut Probe<'_, L>) -> Option<usize> {
    let error = probe.position();
    let is_plain = probe.token(error).kind != TokenKind::END
        && !probe.token(error).is(Terminal::SETTLED | Terminal::BORROWED);
    if !is_plain || !probe.starts_line(error) || probe.class(error).opens() {
        return None;
    }
    let lowest = probe.lowest_editable().max(error.saturating_sub(costs::LONGEST_LINE));
    let line = (lowest..error).rev().find(|&at| probe.starts_line(at));
    probe.rely_on(line.unwrap_or(lowest));
    let (line, indent) = (line?, |at: usize| indent(probe, at));
    // A line that is indented more is a body, unless it lines up with the statement before.
    let lines_up = probe.class(line - 1) == Class::Terminator && indent(line - 1) == indent(error);
    let is_body =
        indent(error) > indent(line) && !lines_up && probe.class(error) != Class::BlockCloser;
    (!is_body && !(line..error).any(|at| probe.class(at).is_block_bracket())).then_some(line)
}

fn ending<L: Language>(probe: &mut Probe<'_, L>, line: usize) -> Option<Patch> {
    let error = probe.position();
    let mut open_on_line: isize = (line..error).map(|at| probe.class(at).nesting()).sum();
    if open_on_line <= 0 && probe.class(error - 1) == Class::Separator {
        // The separator may be a terminator mistyped.
        return None;
    }
    let mut patch = Patch { start: error, end: error + 1, ..Patch::default() };
    for (kind, spot) in completion::of(probe, probe.spot(error), costs::LONGEST_LINE_COMPLETION) {
        let class = probe.class_of(kind);
        if class.is_block_bracket() || prices::in_completion(probe, kind).is_none() {
            return None;
        }
        patch.changes.push((error, Change::Insert(kind)));
        open_on_line += class.nesting();
        let spot = Spot { previous: None, ..spot };
        if class == Class::Terminator && open_on_line <= 0 && probe.shift(spot).is_some() {
            let is_usual = patch.changes.len() > 1
                || prices::change(probe, error, Change::Insert(kind))? == costs::LEAST_EDIT;
            return (is_usual && parses_on(probe, &patch)).then_some(patch);
        }
    }
    None
}

/// Whoever forgets one terminator may forget the next line's too.
fn parses_on<L: Language>(probe: &mut Probe<'_, L>, patch: &Patch) -> bool {
    let error = probe.position();
    let Some(stuck) = trial::stops_at(probe, patch, error + costs::LINE_TRIAL) else { return true };
    patch.changes.len() == 1
        && stuck >= error + costs::LEAST_NEXT_LINE
        && probe.starts_line(stuck)
        && indent(probe, stuck) == indent(probe, error)
}

fn indent<L: Language>(probe: &Probe<'_, L>, at: usize) -> u16 {
    spacing::indent(probe.text(), probe.token(at).end, spacing::TAB_STOP)
}
