//! The commonest error of all: a line that is not finished yet. An editor meets it at nearly every
//! key, so no search is made wherever nothing speaks against that.

use std::ops::Range;

use crate::TokenKind;
use crate::language::{Change, Language, Terminal, spacing};
use crate::machine::Probe;
use crate::recovery::changes::runs_to;
use crate::recovery::ranking::Ranking;
use crate::recovery::{Fix, completion, costs, limits, reach, trial};
use crate::table::lookup::Class;

/// Finishes a line of the error's statement, if the next one is laid out as a new statement.
pub(super) fn finish<L: Language>(probe: &mut Probe<'_, L>) -> Option<Ranking> {
    let (error, token) = (probe.position(), probe.token(probe.position()));
    // Where line breaks can end statements, there is no terminator to go by.
    if costs::has_lines(probe) || !token.is_editable() || probe.is_island() {
        return None;
    }
    let lowest = probe.lowest_editable().max(error.saturating_sub(limits::LONGEST_LINE));
    let start = (lowest..error).rev().find(|&at| starts_statement(probe, at)).unwrap_or(lowest);
    let starts: Vec<usize> = (start..=error).filter(|&at| probe.starts_line(at)).collect();
    starts.windows(2).find_map(|pair| finish_line(probe, pair[0]..pair[1]))
}

fn finish_line<L: Language>(probe: &mut Probe<'_, L>, line: Range<usize>) -> Option<Ranking> {
    let (error, last) = (probe.position(), probe.class(line.end - 1));
    let open = open_after(probe, line.clone());
    // A line that ends in an operator, a cast or a bracket of its own may have swallowed the next ones.
    let may_swallow = (last == Class::Mark
        || open > Some(0)
        || last == Class::Closer && probe.class(line.end) == Class::Operand)
        && line.len() > 1
        && starts_statement(probe, line.start)
        && open_after(probe, line.end..error).is_some();
    // A block that the line has opened is only closed along with a bracket inside it.
    let is_refused =
        |class: Class| class == Class::BlockCloser || class == Class::BlockOpener && open < Some(2);
    if !(line.end == error || may_swallow)
        || line
            .clone()
            .any(|at| is_refused(probe.class(at)) || probe.token(at).is(Terminal::REPAIRED))
        || (last == Class::Opener && indent(probe, line.start) == 0)
        || (last == Class::Separator && open <= Some(0))
        || !is_followed_by_statement(probe, &line)
    {
        return None;
    }
    let changes = ending(probe, line.end, open.unwrap_or(0) as isize)?;
    let is_usual = line.end == error
        && matches!(changes[..], [(at, change)] if costs::change(probe, at, change) == Some(costs::LEAST_EDIT));
    let has_rival = |probe: &mut Probe<'_, L>| {
        !costs::respellings(probe, line.end - 1).is_empty()
            || trial::other_readings(probe, line.start, costs::SURE_READING + 1).is_some()
    };
    if !is_usual && has_rival(probe) {
        return None;
    }
    let (mut ranking, cost) =
        (Ranking::quick(probe, line.start), costs::LEAST_EDIT * changes.len() as u32);
    let stop = ranking.enter(probe, Fix::placing(changes, error, cost), error + 1)?.stop;
    // A lone word may be the start of anything.
    ranking.may_be_valid = line.len() == 1;
    // Whoever forgets one terminator may forget the next line's too. A later statement has its own slips.
    let is_like =
        |at: usize| is_usual && probe.starts_line(at) && indent(probe, at) == indent(probe, error);
    let ends_statement = |at| matches!(probe.class(at), Class::Terminator | Class::BlockCloser);
    let is_other =
        |at| is_usual && probe.token(at).kind != TokenKind::END && (error..at).any(ends_statement);
    stop.is_none_or(|it| is_like(it.at) || is_other(it.at)).then_some(ranking)
}

/// Whether a token starts both a line and a statement.
fn starts_statement<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    let is_inline = |(_, kind): (usize, TokenKind)| probe.class_of(kind) == Class::Opener;
    (probe.class(at - 1) == Class::Terminator || probe.class(at - 1).is_block_bracket())
        && probe.starts_line(at)
        && !reach::innermost_bracket(probe, at).is_some_and(is_inline)
}

/// How many brackets the tokens leave open. `None` if they close an earlier one.
fn open_after<L: Language>(probe: &Probe<'_, L>, mut tokens: Range<usize>) -> Option<usize> {
    tokens.try_fold(0usize, |open, at| open.checked_add_signed(probe.class(at).nesting()))
}

/// A line that is indented more is a body, unless it lines up with the statement before.
fn is_followed_by_statement<L: Language>(probe: &Probe<'_, L>, line: &Range<usize>) -> bool {
    let (before, next, indent) = (line.start - 1, line.end, |at: usize| indent(probe, at));
    let lines_up = probe.class(before) == Class::Terminator && indent(before) == indent(next);
    let is_body = indent(next) > indent(line.start) && !lines_up;
    !probe.class(next).opens() && (!is_body || probe.class(next) == Class::BlockCloser)
}

/// Closes the `open` brackets before a token, and ends the statement.
fn ending<L: Language>(
    probe: &mut Probe<'_, L>,
    at: usize,
    mut open: isize,
) -> Option<Vec<(usize, Change)>> {
    let (from, terminator) = (probe.cursor(at), probe.table().lookup().terminator?);
    // The shortest completion may make a label of a lone word, where a terminator does as well.
    let tokens = match probe.invent(from, terminator).filter(|_| open == 0) {
        Some(ended) => vec![(terminator, ended)],
        None => completion::of(probe, from, limits::LONGEST_COMPLETION),
    };
    let mut changes = Vec::new();
    for (kind, cursor) in tokens {
        costs::in_completion(probe, kind).filter(|_| probe.class_of(kind) != Class::BlockOpener)?;
        changes.push((at, Change::Insert(kind)));
        open += probe.class_of(kind).nesting();
        let is_end = kind == terminator || probe.class_of(kind) == Class::BlockCloser;
        if open < 0 && probe.class_of(kind) == Class::BlockCloser {
            return None;
        } else if is_end && open <= 0 && runs_to(probe, cursor, at + 1).is_some() {
            return Some(changes);
        }
    }
    None
}

fn indent<L: Language>(probe: &Probe<'_, L>, at: usize) -> u16 {
    spacing::indent(probe.text(), probe.token(at).end, spacing::TAB_STOP)
}
