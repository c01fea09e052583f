//! The harm that a repair could do. Some rules keep it from being made at all, and others from
//! being sure, however clearly it has won.

use super::changes::gets_past_error;
use super::costs::{self, has_word};
use super::rewrite::{self, Cause};
use super::trial::Relapse;
use super::{Fix, FixKind, limits};
use crate::language::{Change, Language, Margin, Terminal, spacing};
use crate::machine::Probe;
use crate::table::lookup::Class;
use crate::text::{self, text_range};
use crate::{Edit, TokenKind};

/// No repair drops more tokens, and no sure one makes more changes.
const MOST_DROPPED: usize = 3;
const MOST_SURE_CHANGES: usize = 2;

/// Whether the parser has stopped at the end of a text whose last line does not look like an end.
/// Such a line is indented, or has no line break and does more than close what is open.
pub(super) fn is_cut_off<L: Language>(probe: &mut Probe<'_, L>) -> bool {
    let (end, text) = (probe.position(), probe.text());
    let token = probe.token(end);
    if token.kind != TokenKind::END || probe.is_island() || end == 1 {
        return token.is(Terminal::UNTERMINATED)
            && token.end as usize == text.len()
            && !probe.is_island()
            && !token.text(text).ends_with([')', ']', '}', ';']);
    }
    let lowest = probe.lowest_editable().max(end.saturating_sub(limits::LONGEST_LINE));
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

/// Whether a fix drops a literal, a decimal point or many tokens, or invents a value in place of a name.
pub(super) fn loses_text<L: Language>(probe: &Probe<'_, L>, fix: &Fix) -> bool {
    if let FixKind::Rewriting(rewrite) = &fix.kind {
        return text::loses_text(probe.text(), &rewrite.edits);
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
    let is_decimal_point = |edit: &Edit| {
        let rest = probe.text()[edit.range.start().into()..].strip_prefix('.');
        edit.range.len() == 1.into()
            && rest.is_some_and(|it| it.starts_with(|it: char| it.is_ascii_digit()))
    };
    dropped.len() > MOST_DROPPED
        || dropped.iter().any(is_decimal_point)
        || text::loses_text(probe.text(), &dropped)
        || changes.iter().filter(is_dropped).any(|it| is_only_literal(probe, it.0))
        || Change::runs(changes).any(swaps_value)
}

/// Whether a fix deletes a name or an operator that does not stand twice in a row.
pub(super) fn drops_meaning<L: Language>(probe: &Probe<'_, L>, fix: &Fix) -> bool {
    let mut deleted = fix.patch.changes.iter().filter(|it| it.1 == Change::Delete).map(|it| it.0);
    deleted.any(|at| {
        let kind = probe.token(at).kind;
        let is_operator = probe.class(at) == Class::Mark && !costs::is_punctuation(probe, kind);
        (is_operator || Some(kind) == probe.table().lookup().name) && !costs::is_doubled(probe, at)
    })
}

fn is_value<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    probe.class(at) == Class::Operand && has_word(probe, at)
}

/// A value that is no name, that does not stand twice in a row, and whose deletion nobody has priced.
fn is_only_literal<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    let token = probe.token(at);
    is_value(probe, at)
        && Some(token.kind) != probe.table().lookup().name
        && probe.table().token_info(token.kind).delete_cost.is_none()
        && probe.options().delete_costs.iter().all(|it| it.0 != token.kind)
        && !costs::is_doubled(probe, at)
}

/// Whether a token of this kind would be written as the one at `at` in quotes.
pub(crate) fn is_quoted_by<L: Language>(probe: &Probe<'_, L>, at: usize, kind: TokenKind) -> bool {
    let bare = probe.token(at).text(probe.text()).trim_matches(['\'', '"', '`']);
    probe.token(at).kind == TokenKind::UNKNOWN
        && probe.table().token_info(kind).sample == "\"\""
        && bare.chars().all(|it| it.is_alphanumeric() || " _-".contains(it))
}

/// Whether a repair that has clearly won can be made unseen.
pub(super) fn is_harmless<L: Language>(
    probe: &mut Probe<'_, L>,
    fix: &Fix,
    stop: Option<Relapse>,
) -> bool {
    !fix.is_lossy
        && stop.is_none_or(|it| it.distance > 1)
        && is_modest(probe, fix)
        && !closes_text(probe, fix)
        && !moves_line_far(probe, fix)
        && hiders(probe, fix).is_empty()
        && !is_frowned_on(probe, fix)
        && !picks_one_of_several(probe, fix)
}

/// It mends one thing, invents no operand, and drops no word or operator.
fn is_modest<L: Language>(probe: &Probe<'_, L>, fix: &Fix) -> bool {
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
        let is_operator = probe.class(at) == Class::Mark
            && !costs::is_punctuation(probe, token.kind)
            && !costs::is_doubled(probe, at);
        !(is_removed && (has_word(probe, at) || is_foreign || is_operator))
            && !splits_word
            && !may_lack_space(probe, at, change)
            && !(change.adds_token() && change.added().is_some_and(is_meaningful))
    };
    match &fix.kind {
        FixKind::Mending | FixKind::Placing => {
            fix.patch.changes.len() <= MOST_SURE_CHANGES
                && fix.patch.changes.iter().all(keeps_words)
        }
        FixKind::Rewriting(rewrite) => match rewrite.cause {
            Cause::Known(nth) => !probe.table().raw().mistakes[nth].has_holes(),
            Cause::Unterminated(_) | Cause::Unopened | Cause::WrongQuotes | Cause::BareControl => {
                true
            }
            cause => matches!(cause, Cause::Foreign | Cause::Lookalike | Cause::Swapped),
        },
        _ => false,
    }
}

/// Whether the keyword that a change writes may already be there, as in `returnx` or `defmain`.
fn may_lack_space<L: Language>(probe: &Probe<'_, L>, at: usize, change: Change) -> bool {
    let keyword = change.added().and_then(|kind| probe.table().token_literal(kind));
    let rest = |keyword| Some((keyword, probe.token(at).text(probe.text()).strip_prefix(keyword)?));
    has_word(probe, at)
        && keyword.and_then(rest).is_some_and(|(keyword, rest)| !keyword.ends_with(rest))
}

/// A text that stops in the middle may have lost anything.
fn closes_text<L: Language>(probe: &Probe<'_, L>, fix: &Fix) -> bool {
    let is_end = |at: usize| probe.token(at).kind == TokenKind::END && !probe.is_island();
    match &fix.kind {
        FixKind::Rewriting(rewrite) => {
            let is_at_end = |edit: &Edit| usize::from(edit.range.start()) == probe.text().len();
            rewrite.edits.iter().any(is_at_end) && !probe.is_island()
        }
        _ => fix.patch.changes.iter().any(|it| is_end(it.0)),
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
        let mut changes = own.clone();
        let mut fits = |probe: &mut Probe<'_, L>, kind: TokenKind| {
            changes[nth].1 = with(kind);
            gets_past_error(probe, &changes, limits::SHIFTS_TO_SUCCEED).is_some()
        };
        let mut kinds = (0..probe.table().raw().tokens.len()).map(|it| TokenKind(it as u16));
        is_choice(probe, added)
            && kinds.any(|it| it != added && is_choice(probe, it) && fits(probe, it))
    })
}

/// Whether the language has made a change much dearer, since it gives code that nobody writes.
fn is_frowned_on<L: Language>(probe: &mut Probe<'_, L>, fix: &Fix) -> bool {
    fix.patch
        .changes
        .iter()
        .any(|&(at, change)| costs::adjustments(probe, at, change)[1] >= costs::SURE_READING as i32)
}

/// The tokens by a fix that may stand for unseen text, with which all would be right as it is.
pub(crate) fn hiders<L: Language>(probe: &mut Probe<'_, L>, fix: &Fix) -> Vec<usize> {
    let first = rewrite::changes(probe, fix)
        .first()
        .map_or(probe.position(), |it| it.0)
        .min(probe.position());
    let lowest = probe.lowest_editable().max(first.saturating_sub(limits::LONGEST_LINE));
    // The name before a bracket speaks for what follows its closer.
    let mut depth = 0;
    let opener = (lowest + 1..first).rev().find(|&at| {
        depth += probe.class(at).nesting();
        depth >= 0
    });
    let near = (first - 1).max(lowest)..=probe.position();
    opener.map(|at| at - 1).into_iter().chain(near).filter(|&at| probe.may_hide_text(at)).collect()
}
