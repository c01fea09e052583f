//! The harm that a repair could do. Some rules keep it from being made at all, and others from
//! being sure, however clearly it has won.

use super::changes::try_change;
use super::ranking::Candidate;
use super::rewrite::Cause;
use super::verdict::changes;
use super::{Fix, FixKind, costs, prices};
use crate::language::{Change, Language, Margin, spacing};
use crate::machine::{Cursor, Probe};
use crate::table::lookup::Class;
use crate::text::{self, text_range};
use crate::{Edit, TokenKind};

/// Whether the parser has stopped at the end of a text whose last line does not look like an end.
/// Such a line is indented, or has no line break and does more than close what is open.
pub(super) fn is_cut_off<L: Language>(probe: &mut Probe<'_, L>) -> bool {
    let (end, text) = (probe.position(), probe.text());
    if probe.token(end).kind != TokenKind::END || probe.is_island() || end == 1 {
        return false;
    }
    let lowest = probe.lowest_editable().max(end.saturating_sub(costs::LONGEST_LINE));
    let first = (lowest..end).rev().find(|&at| probe.starts_line(at));
    let is_ended = spacing::has_line_break(text, probe.token(end - 1).end, text.len() as u32);
    !first.is_some_and(|first| {
        spacing::margin(text, probe.token(first).start).is_empty()
            && (is_ended || probe.class(first).closes())
    })
}

/// In a text that is cut off nothing that is written is at fault, so only such a fix will do.
pub(super) fn only_adds(fix: &Fix) -> bool {
    match &fix.kind {
        FixKind::Rewriting(rewrite) => rewrite.edits.iter().all(|edit| edit.range.is_empty()),
        _ => fix.patch.changes.iter().all(|it| it.1.is_insertion()),
    }
}

/// Whether a fix drops a literal or more than a few tokens, or invents a value in place of a name.
pub(super) fn loses_text<L: Language>(probe: &Probe<'_, L>, fix: &Fix) -> bool {
    if let FixKind::Rewriting(rewrite) = &fix.kind {
        return rewrite.cause != Cause::Entities && text::loses_text(probe.text(), &rewrite.edits);
    }
    let changes = &fix.patch.changes;
    let is_dropped = |&&(at, change): &&(usize, Change)| match change {
        Change::Replace(kind) => has_word(probe, at) && !is_quoted_by(probe, at, kind),
        _ => change == Change::Delete,
    };
    let removal = |&(at, _): &(usize, Change)| Edit {
        range: text_range(probe.token(at).range()),
        text: String::new(),
    };
    let dropped: Vec<Edit> = changes.iter().filter(is_dropped).map(removal).collect();
    let swaps_value = |run: &[(usize, Change)]| {
        let mut added = run.iter().filter_map(|it| it.1.added());
        run.iter().filter(is_dropped).any(|it| is_value(probe, it.0))
            && added.any(|kind| matches!(probe.class_of(kind), Class::Operand | Class::Keyword))
    };
    dropped.len() > costs::MOST_DROPPED
        || text::loses_text(probe.text(), &dropped)
        || changes.iter().filter(is_dropped).any(|it| is_only_literal(probe, it.0))
        || Change::runs(changes).any(swaps_value)
}

fn is_value<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    probe.class(at) == Class::Operand && has_word(probe, at)
}

/// A value that is no name, that does not stand twice in a row, and whose deletion nobody has priced.
fn is_only_literal<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    let (token, text) = (probe.token(at), probe.text());
    is_value(probe, at)
        && Some(token.kind) != probe.table().lookup().name
        && probe.table().token_info(token.kind).delete_cost.is_none()
        && probe.options().delete_costs.iter().all(|it| it.0 != token.kind)
        && token.text(text) != probe.token(at - 1).text(text)
}

fn has_word<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    probe.token(at).text(probe.text()).contains(char::is_alphanumeric)
}

/// Whether a token of this kind would be written as the one at `at` in quotes.
pub(crate) fn is_quoted_by<L: Language>(probe: &Probe<'_, L>, at: usize, kind: TokenKind) -> bool {
    let bare = probe.token(at).text(probe.text()).trim_matches(['\'', '"', '`']);
    probe.token(at).kind == TokenKind::UNKNOWN
        && probe.table().token_info(kind).sample == "\"\""
        && bare.chars().all(|it| it.is_alphanumeric() || " _-".contains(it))
}

/// Whether a repair that has clearly won can be made unseen.
pub(super) fn is_harmless<L: Language>(probe: &mut Probe<'_, L>, candidate: &Candidate) -> bool {
    let fix = &candidate.fix;
    !fix.is_lossy
        && is_modest(probe, candidate)
        && !closes_text(probe, fix)
        && !moves_line_far(probe, fix)
        && !may_be_valid(probe, fix)
        && !picks_one_of_several(probe, fix)
}

/// It mends one thing, invents no operand, drops no word or operator, and the lines after it parse.
fn is_modest<L: Language>(probe: &Probe<'_, L>, candidate: &Candidate) -> bool {
    let keeps_words = |&(at, change): &(usize, Change)| {
        let is_removed = matches!(change, Change::Delete | Change::Replace(_));
        // A mark that this language does not know may well be an operator of another dialect.
        let token = probe.token(at);
        let is_foreign = token.kind == TokenKind::UNKNOWN
            && token.text(probe.text()).starts_with(|it: char| it.is_ascii_punctuation());
        // So may two operands with nothing between them be one of its tokens, as `1L` is.
        let splits_word = change.is_insertion()
            && probe.token(at - 1).end == token.start
            && has_word(probe, at - 1)
            && probe.class(at) == Class::Operand;
        let is_meaningful = |kind: TokenKind| {
            probe.class_of(kind) == Class::Operand
                || probe.table().token_info(kind).precedence.is_some()
        };
        !(is_removed && (has_word(probe, at) || is_foreign || prices::is_operator(probe, at)))
            && !splits_word
            && !(change.adds_token() && change.added().is_some_and(is_meaningful))
    };
    let is_mild = match &candidate.fix.kind {
        FixKind::Mending => {
            let changes = &candidate.fix.patch.changes;
            changes.len() <= costs::MOST_SURE_CHANGES && changes.iter().all(keeps_words)
        }
        FixKind::Skipping { .. } | FixKind::Expanding => false,
        FixKind::Rewriting(rewrite) => match rewrite.cause {
            Cause::Known(nth) => !probe.table().raw().mistakes[nth].has_holes(),
            Cause::Unterminated(_) | Cause::WrongQuotes | Cause::BareControl | Cause::Foreign => {
                true
            }
            _ => false,
        },
    };
    let is_far = |at: usize| {
        (probe.position() + 1..at).filter(|&it| probe.starts_line(it)).count() >= costs::SURE_LINES
    };
    is_mild && candidate.stuck_at.is_none_or(is_far)
}

/// A text that stops in the middle may have lost anything.
fn closes_text<L: Language>(probe: &mut Probe<'_, L>, fix: &Fix) -> bool {
    let is_end = |at: usize| probe.token(at).kind == TokenKind::END && !probe.is_island();
    match &fix.kind {
        FixKind::Rewriting(rewrite) => {
            let is_at_end = |edit: &Edit| usize::from(edit.range.start()) == probe.text().len();
            rewrite.edits.iter().any(is_at_end) && !probe.is_island()
        }
        _ => fix.patch.changes.iter().any(|it| is_end(it.0)) || is_cut_off(probe),
    }
}

/// Where indentation makes blocks, a line may only be nudged to the margin that is plainly nearest.
/// Any other move could put it in another block than its author meant.
fn moves_line_far<L: Language>(probe: &Probe<'_, L>, fix: &Fix) -> bool {
    fix.patch.changes.iter().any(|&(at, change)| match change {
        Change::Reindent(meant) => {
            let found = Margin::at(probe.text(), probe.token(at).start);
            let distance = |margin: Margin| margin.columns().abs_diff(found.columns());
            let mut open = probe.margins(probe.cursor(at.min(probe.position())));
            distance(meant) > 1 || open.any(|it| it != meant && distance(it) <= 1)
        }
        Change::Join => probe.table().has_indentation(),
        _ => change.added().is_some_and(|kind| probe.table().raw().is_layout(kind)),
    })
}

/// Whether a fix adds a keyword or a mark for which another would do: any type's name for `int`, or
/// any operator for `and`. The search merges such paths or finds them too dear to be rivals.
fn picks_one_of_several<L: Language>(probe: &mut Probe<'_, L>, fix: &Fix) -> bool {
    let own = &fix.patch.changes;
    let is_choice = |probe: &Probe<'_, L>, kind| {
        matches!(probe.class_of(kind), Class::Keyword | Class::Mark)
            && probe.table().token_literal(kind).is_some()
    };
    own.iter().enumerate().any(|(nth, &(_, change))| {
        let (with, added): (fn(TokenKind) -> Change, _) = match change {
            Change::Insert(kind) => (Change::Insert, kind),
            Change::Prepend(kind) => (Change::Prepend, kind),
            Change::Replace(kind) => (Change::Replace, kind),
            _ => return false,
        };
        let (start, mut changes) = (probe.cursor(own[0].0.min(probe.position())), own.clone());
        let mut fits = |probe: &mut Probe<'_, L>, kind: TokenKind| {
            changes[nth].1 = with(kind);
            gets_past_error(probe, start, &changes).is_some()
        };
        let mut kinds = (0..probe.table().raw().tokens.len()).map(|it| TokenKind(it as u16));
        is_choice(probe, added)
            && kinds.any(|it| it != added && is_choice(probe, it) && fits(probe, it))
    })
}

/// The parser after some changes, the error, and enough tokens to show that they fit.
fn gets_past_error<L: Language>(
    probe: &mut Probe<'_, L>,
    mut cursor: Cursor,
    changes: &[(usize, Change)],
) -> Option<Cursor> {
    let shift = |probe: &mut Probe<'_, L>, cursor: Cursor| {
        probe.reach(cursor.at).then(|| probe.shift(cursor))?.map(|it| it.0)
    };
    for &(at, change) in changes {
        while cursor.at < at {
            cursor = shift(probe, cursor)?;
        }
        cursor = try_change(probe, cursor, change)?;
    }
    let end = cursor.at.max(probe.position()) + usize::from(costs::SHIFTS_TO_SUCCEED);
    while cursor.at < end && probe.reach(cursor.at) {
        cursor = shift(probe, cursor)?;
    }
    Some(cursor)
}

/// Whether the language can think of a way in which the text round a fix is right as it is.
fn may_be_valid<L: Language>(probe: &mut Probe<'_, L>, fix: &Fix) -> bool {
    let first =
        changes(probe, fix).first().map_or(probe.position(), |it| it.0).min(probe.position());
    let lowest = probe.lowest_editable().max(first.saturating_sub(costs::LONGEST_LINE));
    // The name before a bracket speaks for what follows its closer.
    let mut depth = 0;
    let opener = (lowest + 1..first).rev().find(|&at| {
        depth += probe.class(at).nesting();
        depth >= 0
    });
    let near = first.saturating_sub(costs::DOUBT_WITHIN).max(lowest)..=probe.position();
    opener.map(|at| at - 1).into_iter().chain(near).any(|at| probe.may_hide_text(at))
}
