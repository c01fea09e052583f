//! Whether a repair that has clearly won could still harm the text, and so is not sure.

use super::ground::try_change;
use super::merging::StackKeys;
use super::ranking::Candidate;
use super::rewrite::Cause;
use super::verdict::changes;
use super::{Fix, Sort, costs, prices};
use crate::TokenKind;
use crate::language::{Change, Language};
use crate::machine::{Probe, Spot};
use crate::table::lookup::Class;

pub(super) fn is_harmless<L: Language>(probe: &mut Probe<'_, L>, candidate: &Candidate) -> bool {
    let fix = &candidate.fix;
    is_modest(probe, candidate) && !may_be_valid(probe, fix) && !picks_a_keyword(probe, fix)
}

/// It mends one thing, invents no operand, drops no word or operator, and the lines after it parse.
fn is_modest<L: Language>(probe: &Probe<'_, L>, candidate: &Candidate) -> bool {
    let keeps_words = |&(at, change): &(usize, Change)| {
        let is_word = |text: &str| text.contains(char::is_alphanumeric);
        let is_removed = matches!(change, Change::Delete | Change::Replace(_));
        let is_meaningful = |kind: TokenKind| {
            probe.class_of(kind) == Class::Operand
                || probe.table().token_info(kind).precedence.is_some()
        };
        !(is_removed
            && (is_word(probe.token(at).text(probe.text())) || prices::is_operator(probe, at)))
            && !(change.adds_token() && change.added().is_some_and(is_meaningful))
    };
    let is_mild = match &candidate.fix.sort {
        Sort::Mending => {
            let changes = &candidate.fix.patch.changes;
            changes.len() <= costs::MOST_SURE_CHANGES && changes.iter().all(keeps_words)
        }
        Sort::Skipping | Sort::Expanding => false,
        Sort::Rewriting(rewrite) => match rewrite.cause {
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

/// Whether a fix adds a keyword for which another would do, as any type's name would for `int`. The
/// search merges such paths, so the others are never among the rivals.
fn picks_a_keyword<L: Language>(probe: &mut Probe<'_, L>, fix: &Fix) -> bool {
    let own = &fix.patch.changes;
    let is_keyword = |probe: &Probe<'_, L>, kind| probe.class_of(kind) == Class::Keyword;
    own.iter().enumerate().any(|(nth, &(_, change))| {
        let (with, added): (fn(TokenKind) -> Change, _) = match change {
            Change::Insert(kind) => (Change::Insert, kind),
            Change::Prepend(kind) => (Change::Prepend, kind),
            Change::Replace(kind) => (Change::Replace, kind),
            _ => return false,
        };
        if !is_keyword(probe, added) {
            return false;
        }
        let start = probe.spot(own[0].0.min(probe.position()));
        let (mut keys, mut changes) = (StackKeys::new(start.config.top, 0), own.clone());
        let mut stack_with = |probe: &mut Probe<'_, L>, kind: TokenKind| {
            changes[nth].1 = with(kind);
            let top = past(probe, start, &changes)?.config.top;
            Some(keys.key(probe.stacks(), top))
        };
        let Some(stack) = stack_with(probe, added) else { return false };
        let mut kinds = (0..probe.table().raw().tokens.len()).map(|it| TokenKind(it as u16));
        kinds.any(|it| it != added && is_keyword(probe, it) && stack_with(probe, it) == Some(stack))
    })
}

/// The parser after some changes and the token that follows them.
fn past<L: Language>(
    probe: &mut Probe<'_, L>,
    mut spot: Spot,
    changes: &[(usize, Change)],
) -> Option<Spot> {
    let shift = |probe: &mut Probe<'_, L>, spot: Spot| {
        probe.reach(spot.at).then(|| probe.shift(spot))?.map(|it| it.0)
    };
    for &(at, change) in changes {
        while spot.at < at {
            spot = shift(probe, spot)?;
        }
        spot = try_change(probe, spot, change)?;
    }
    shift(probe, spot)
}

/// Whether the language can think of a way in which the text round a fix is right as it is.
fn may_be_valid<L: Language>(probe: &mut Probe<'_, L>, fix: &Fix) -> bool {
    let first =
        changes(probe, fix).first().map_or(probe.position(), |it| it.0).min(probe.position());
    let lowest = probe.lowest_editable().max(first.saturating_sub(costs::LONGEST_LINE));
    probe.rely_on(lowest.min(first));
    // The name before a bracket speaks for what follows its closer.
    let mut depth = 0;
    let opener = (lowest + 1..first).rev().find(|&at| {
        depth += probe.class(at).nesting();
        depth >= 0
    });
    let near = first.saturating_sub(costs::DOUBT_WITHIN).max(lowest)..=probe.position();
    opener.map(|at| at - 1).into_iter().chain(near).any(|at| probe.may_excuse(at))
}
