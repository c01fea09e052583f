//! The commonest error of all: a line that is not finished yet. An editor meets it at nearly every
//! key, so it is repaired without a search wherever nothing speaks against that.

use std::ops::ControlFlow::Continue;
use std::ops::Range;

use super::brackets::can_go_on;
use super::{Inquiry, StageFlow};
use crate::TokenKind;
use crate::language::{Change, Language, Terminal, spacing};
use crate::machine::{Cursor, Patch, Probe};
use crate::recovery::{Fix, completion, costs, prices, reach, trial};
use crate::table::lookup::Class;

/// The tokens of a line.
type TokenLine = Range<usize>;

/// Finishes a line before the error, if the next one is laid out as a new statement.
pub(in crate::recovery) fn finish_line<L: Language>(
    probe: &mut Probe<'_, L>,
    inquiry: &mut Inquiry,
) -> StageFlow {
    let (error, token) = (probe.position(), probe.token(probe.position()));
    // Where line breaks can end statements, there is no terminator to go by.
    if prices::has_lines(probe) || token.is(Terminal::REPAIRED | Terminal::AFTER_ALTERNATIVE) {
        return Continue(());
    }
    let start = statement_start(probe);
    let end = if token.kind == TokenKind::END { start } else { error + 1 };
    for line in lines_within(probe, start..end) {
        let is_simple = line.end == error && !has_block_bracket(probe, &line);
        let is_suspect = is_simple
            || (is_left_open(probe, &line) && open_after(probe, line.end..error).is_some());
        if is_suspect && is_followed_by_statement(probe, &line) {
            try_ending(probe, inquiry, line, is_simple)?;
        }
    }
    // A block with no closer takes that of the one round it, which only shows in the margin.
    let is_in_margin = indent(probe, start) == 0 || indent(probe, error) == 0;
    let suspects = if is_in_margin { lines_with_open_block(probe) } else { Vec::new() };
    suspects.into_iter().try_for_each(|line| try_ending(probe, inquiry, line, false))
}

/// A simple line ends right before the error, and has no part in a block's brackets.
fn try_ending<L: Language>(
    probe: &mut Probe<'_, L>,
    inquiry: &mut Inquiry,
    line: TokenLine,
    is_simple: bool,
) -> StageFlow {
    let (tokens, is_shortest) = closing_tokens(probe, line.end);
    let Some(patch) = ending(probe, &line, tokens) else { return Continue(()) };
    let is_usual = match patch.changes[..] {
        [(at, change)] => prices::change(probe, at, change) == Some(costs::LEAST_EDIT),
        _ => true,
    };
    let is_guess = !(is_simple && is_shortest && is_usual);
    let holds = match is_guess {
        _ if probe.class(line.end - 1) == Class::BlockOpener => tidies_up(probe, inquiry, &patch),
        true => !has_rival(probe, &line) && parses_far(probe, &line, &patch),
        false => parses_on(probe, &patch),
    };
    if !holds {
        return Continue(());
    }
    inquiry.is_cut_short = is_guess;
    inquiry.settle_for(Fix { patch, ..Fix::default() })
}

/// The first line of the statement that has stopped the parser. It may have swallowed the others.
fn statement_start<L: Language>(probe: &mut Probe<'_, L>) -> usize {
    let error = probe.position();
    let lowest = probe.lowest_editable().max(error.saturating_sub(costs::LONGEST_LINE));
    let start = (lowest..error).rev().find(|&at| starts_statement(probe, at));
    start.unwrap_or(lowest.min(error))
}

/// The last lines with a block's opener and no more of the block under it: one in which words follow
/// the opener, and one that the opener ends.
fn lines_with_open_block<L: Language>(probe: &mut Probe<'_, L>) -> Vec<TokenLine> {
    if reach::innermost_bracket(probe, probe.position()).is_none() {
        return Vec::new();
    }
    let view = costs::view(probe.budget().left());
    let tokens = reach::anchor(probe, view)..probe.position();
    let lines = lines_within(probe, tokens);
    let last = |ends_in_opener: bool| {
        lines.iter().cloned().rfind(|line| {
            has_block_bracket(probe, line)
                && (probe.class(line.end - 1) == Class::BlockOpener) == ends_in_opener
                && is_left_open(probe, line)
                && is_followed_by_statement(probe, line)
                && !(ends_in_opener && has_body(probe, line))
                && !may_hide_closer(probe, line)
        })
    };
    [false, true].into_iter().filter_map(last).collect()
}

/// Whether the block that a line opens at its end starts with a label, or with lines that are
/// indented as its own: the first line to their left is not right of the opener's.
fn has_body<L: Language>(probe: &Probe<'_, L>, line: &TokenLine) -> bool {
    let (own, inner) = (indent(probe, line.start), indent(probe, line.end));
    let later = (line.end..=probe.position()).filter(|&at| probe.starts_line(at));
    let mut to_the_left = later.map(|at| indent(probe, at)).filter(|&it| it < inner);
    probe.class(line.end) == Class::Outdent
        || (inner > own && to_the_left.next().is_none_or(|it| it <= own))
}

/// A comment that starts on the line and goes on may have lost its end, and hold the block's closer.
fn may_hide_closer<L: Language>(probe: &Probe<'_, L>, line: &TokenLine) -> bool {
    let gap = probe.token(line.end - 1).end as usize..probe.token(line.end).start as usize;
    let mut rest = probe.text()[gap].lines().map(|it| !it.trim().is_empty());
    rest.next() == Some(true) && rest.any(|has_text| has_text)
}

fn lines_within<L: Language>(probe: &Probe<'_, L>, tokens: Range<usize>) -> Vec<TokenLine> {
    let starts: Vec<usize> = tokens.filter(|&at| probe.starts_line(at)).collect();
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// Whether a token starts both a line and a statement.
fn starts_statement<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    is_boundary(probe.class(at - 1))
        && probe.starts_line(at)
        && reach::innermost_bracket(probe, at) != Some(Class::Opener)
}

fn is_boundary(class: Class) -> bool {
    class == Class::Terminator || class.is_block_bracket()
}

fn has_block_bracket<L: Language>(probe: &Probe<'_, L>, line: &TokenLine) -> bool {
    line.clone().any(|at| probe.class(at).is_block_bracket())
}

/// How many brackets the tokens leave open. `None` if they close an earlier one.
fn open_after<L: Language>(probe: &Probe<'_, L>, mut tokens: Range<usize>) -> Option<usize> {
    tokens.try_fold(0usize, |open, at| open.checked_add_signed(probe.class(at).nesting()))
}

/// A line that is indented more is a body, unless it lines up with the statement before.
fn is_followed_by_statement<L: Language>(probe: &Probe<'_, L>, line: &TokenLine) -> bool {
    let (before, next, indent) = (line.start - 1, line.end, |at: usize| indent(probe, at));
    let lines_up = probe.class(before) == Class::Terminator && indent(before) == indent(next);
    let is_body = indent(next) > indent(line.start) && !lines_up;
    !probe.class(next).opens() && (!is_body || probe.class(next) == Class::BlockCloser)
}

/// Whether a line starts a statement, and ends with an operator, a cast or inside a bracket of its
/// own. A lone mark after a whole statement is rather a stray one.
fn is_left_open<L: Language>(probe: &mut Probe<'_, L>, line: &TokenLine) -> bool {
    let last = probe.class(line.end - 1);
    let is_stray = (last.opens() || last == Class::Mark) && is_boundary(probe.class(line.end - 2));
    let Some(open) = open_after(probe, line.clone()) else { return false };
    !is_stray
        && starts_statement(probe, line.start)
        && (open > 0 || last == Class::Mark || (last == Class::Closer && !may_end(probe, line)))
}

fn may_end<L: Language>(probe: &mut Probe<'_, L>, line: &TokenLine) -> bool {
    let (end, terminator) = (probe.cursor(line.end), probe.table().lookup().terminator);
    terminator.is_none_or(|kind| probe.invent(end, kind).is_some())
}

/// What finishes the text before a token, and whether that is the shortest completion. That may
/// make a label of a lone word, where a terminator does as well.
fn closing_tokens<L: Language>(
    probe: &mut Probe<'_, L>,
    at: usize,
) -> (Vec<(TokenKind, Cursor)>, bool) {
    let (from, longest) = (probe.cursor(at), costs::LONGEST_LINE_COMPLETION);
    let shortest = completion::of(probe, from, longest);
    if shortest.first().is_some_and(|it| probe.class_of(it.0) == Class::Mark)
        && let Some(terminator) = probe.table().lookup().terminator
        && let Some(ended) = probe.invent(from, terminator)
    {
        return (
            [vec![(terminator, ended)], completion::of(probe, ended, longest)].concat(),
            false,
        );
    }
    (shortest, true)
}

/// Inserts as many of the tokens as it takes to close what the line has opened, and to end it.
fn ending<L: Language>(
    probe: &mut Probe<'_, L>,
    line: &TokenLine,
    tokens: Vec<(TokenKind, Cursor)>,
) -> Option<Patch> {
    let (next, may_close_block) = (line.end, has_block_bracket(probe, line));
    let mut open_on_line: isize = line.clone().map(|at| probe.class(at).nesting()).sum();
    if open_on_line <= 0 && probe.class(next - 1) == Class::Separator {
        // The separator may be a terminator mistyped.
        return None;
    }
    let mut patch = Patch { start: next, end: probe.position() + 1, ..Patch::default() };
    for (kind, cursor) in tokens {
        let class = probe.class_of(kind);
        let closes_block = class == Class::BlockCloser && may_close_block && open_on_line > 0;
        if (class.is_block_bracket() && !closes_block)
            || prices::in_completion(probe, kind).is_none()
        {
            return None;
        }
        patch.changes.push((next, Change::Insert(kind)));
        open_on_line += class.nesting();
        let is_ended = (class == Class::Terminator || closes_block) && open_on_line <= 0;
        if is_ended && probe.shift(Cursor { previous: None, ..cursor }).is_some() {
            return Some(patch);
        }
    }
    None
}

/// Whether the line may end in a misspelt keyword or the wrong bracket for a block, or be right if it
/// is read otherwise.
fn has_rival<L: Language>(probe: &mut Probe<'_, L>, line: &TokenLine) -> bool {
    let (last, pairs) = (line.end - 1, &probe.table().raw().pairs);
    let may_open_block = probe.class(last) == Class::Opener
        && pairs.iter().any(|&(opener, _)| {
            probe.class_of(opener) == Class::BlockOpener && gets_past_error(probe, last, opener)
        });
    may_open_block
        || !prices::respellings(probe, last).is_empty()
        || trial::other_readings(probe, line.start, costs::GUESSED_ENDING).is_some()
}

/// Whether the parser gets over its error with `kind` in the place of a token.
fn gets_past_error<L: Language>(probe: &mut Probe<'_, L>, at: usize, kind: TokenKind) -> bool {
    let (change, end) = (Change::Replace(kind), probe.position() + 1);
    let patch = Patch { start: at, end, changes: vec![(at, change)], ..Patch::default() };
    can_go_on(probe, at, change) && trial::stops_at(probe, &patch, end).is_none()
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

/// After an opener that ends its line, a learner's body may just not be indented. So the block is
/// only taken for empty if the text then parses on, and its layout is better and tidy.
fn tidies_up<L: Language>(probe: &mut Probe<'_, L>, inquiry: &mut Inquiry, patch: &Patch) -> bool {
    let judged = inquiry.ranking.judge(probe, Fix { patch: patch.clone(), ..Fix::default() });
    let layout = inquiry.ranking.layout(probe);
    judged.is_some_and(|it| {
        it.stuck_at.is_none()
            && it.misfit < layout.weight()
            && costs::is_tidy(it.misfit, layout.lines())
    })
}

/// A block that is closed too early only shows where its own closer stands.
fn parses_far<L: Language>(probe: &mut Probe<'_, L>, line: &TokenLine, patch: &Patch) -> bool {
    let trial =
        if has_block_bracket(probe, line) { costs::LONGEST_TRIAL } else { costs::LINE_TRIAL };
    trial::stops_at(probe, patch, probe.position() + trial).is_none()
}

fn indent<L: Language>(probe: &Probe<'_, L>, at: usize) -> u16 {
    spacing::indent(probe.text(), probe.token(at).end, spacing::TAB_STOP)
}
