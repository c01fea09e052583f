//! A line that is lost or was never finished, and has left the brackets or the blocks after it amiss.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::brackets;
use crate::TokenKind;
use crate::language::{Change, Language};
use crate::machine::{Cursor, Probe};
use crate::recovery::changes::{runs_to, try_change};
use crate::recovery::ranking::Ranking;
use crate::recovery::ranking::layout::Indentation;
use crate::recovery::{Fix, FixKind, completion, costs, limits, trial};
use crate::table::lookup::Class;

/// The places that are tried for their layout, and the lines that are proposed at each.
const MOST_PLACES: usize = 3;
const MOST_LINES: usize = 3;
/// The beginnings of lines that are followed at one place.
const MOST_DRAFTS: usize = 600;

/// The tokens of a line so far. Between its few choices it takes the shortest way to finish.
#[derive(Clone)]
struct LineDraft {
    cursor: Cursor,
    changes: Vec<(usize, Change)>,
    /// It starts with a word or an opener of its own choice, and so is a line of its own.
    is_new: bool,
    /// The last choice was a bracket or a separator, with which it ends.
    is_ended: bool,
}

pub(super) fn propose<L: Language>(probe: &mut Probe<'_, L>, ranking: &mut Ranking) {
    let layout = ranking.layout(probe);
    for at in places(probe, layout) {
        for fix in lines_before(probe, at) {
            let is_known = matches!(fix.kind, FixKind::Placing) && ranking.has(&fix);
            if !is_known {
                ranking.enter(probe, fix, probe.position() + 1);
            }
        }
    }
}

/// The error's line, the last that has lost all but its margin, and those before which one more
/// bracket helps the layout most.
fn places<L: Language>(probe: &mut Probe<'_, L>, layout: &Indentation) -> Vec<usize> {
    let editable = layout.range().start.max(probe.lowest_editable()).max(2)..probe.position() + 1;
    let vacancy = layout.vacancies().iter().copied().rfind(|it| editable.contains(it));
    let mut places: Vec<usize> =
        editable.clone().rfind(|&at| probe.starts_line(at)).into_iter().chain(vacancy).collect();
    let mut suggested = Vec::new();
    for at in brackets::places(layout, editable.clone()).into_iter().rev() {
        let pair = probe.table().pairs().first().filter(|_| probe.starts_line(at));
        for kind in pair.into_iter().flat_map(|&(opener, closer)| [opener, closer]) {
            suggested.push((layout.weight_with(probe, &[(at, Change::Insert(kind))]), at));
        }
    }
    suggested.retain(|it| it.0 < layout.unchanged().weight());
    suggested.sort_by_key(|it| it.0);
    places.extend(suggested.iter().take(MOST_PLACES).map(|it| it.1));
    places.sort_unstable_by(|a, b| b.cmp(a));
    places.dedup();
    places.retain(|&at| probe.token(at).is_editable());
    places
}

/// The shortest lines before the token at `at` with which the parser gets past the error.
fn lines_before<L: Language>(probe: &mut Probe<'_, L>, at: usize) -> Vec<Fix> {
    let (error, table) = (probe.position(), probe.table());
    let kinds = (0..table.raw().tokens.len() as u16).map(TokenKind);
    let is_choice = |&kind: &TokenKind| match probe.class_of(kind) {
        _ if table.raw().is_layout(kind) => table.raw().layout.automatic != Some(kind),
        Class::Mark => matches!(table.token_literal(kind), Some(":" | "=")),
        Class::Terminator | Class::Closer | Class::BlockCloser => false,
        _ => costs::insertion(probe, kind).is_some_and(|cost| cost <= 2 * costs::USUAL_EDIT),
    };
    let choices: Vec<TokenKind> = kinds.filter(is_choice).collect();
    let first =
        LineDraft { cursor: probe.cursor(at), changes: Vec::new(), is_new: false, is_ended: false };
    let (mut drafts, mut seen, mut fixes) =
        (VecDeque::from([first]), FxHashSet::default(), Vec::new());
    while let Some(draft) = drafts.pop_front()
        && fixes.len() < MOST_LINES
        && seen.len() < MOST_DRAFTS
        && probe.budget().left() > limits::LOW_BUDGET
    {
        if !seen.insert(trial::stack_hash(probe, draft.cursor)) {
            continue;
        }
        let past = error + usize::from(limits::SHIFTS_TO_SUCCEED);
        if draft.changes.len() > draft.layout_tokens(probe)
            && runs_to(probe, draft.cursor, past).is_some()
        {
            let kind = if draft.is_new { FixKind::AddingLine } else { FixKind::Placing };
            let cost = costs::RARE_EDIT + draft.changes.len() as u32;
            fixes.push(Fix { kind, ..Fix::placing(draft.changes, error, cost) });
        } else if draft.changes.len() < limits::LONGEST_COMPLETION + draft.layout_tokens(probe) {
            let next = completion::of(probe, draft.cursor, 1).pop().filter(|_| !draft.is_ended);
            let next = next.map(|it| it.0).filter(|&it| costs::in_completion(probe, it).is_some());
            drafts.extend(next.and_then(|kind| draft.with(probe, kind, false)));
            drafts.extend(choices.iter().filter_map(|&kind| draft.with(probe, kind, true)));
        }
    }
    fixes
}

impl LineDraft {
    /// Those that only lead to the start of the line.
    fn layout_tokens<L: Language>(&self, probe: &Probe<'_, L>) -> usize {
        self.changes
            .iter()
            .filter_map(|it| it.1.added())
            .take_while(|&it| probe.table().raw().is_layout(it))
            .take(limits::BESIDE)
            .count()
    }

    fn with<L: Language>(
        &self,
        probe: &mut Probe<'_, L>,
        kind: TokenKind,
        is_choice: bool,
    ) -> Option<Self> {
        let (data, class) = (probe.table().raw(), probe.class_of(kind));
        let (last, length) = (
            self.changes.last().and_then(|it| it.1.added()),
            self.changes.len() - self.layout_tokens(probe),
        );
        let (starts, follows) = (length == 0, last.map(|it| probe.class_of(it)));
        let is_word = probe.table().lookup().keywords.contains(&kind) || class == Class::Operand;
        let is_allowed = match class {
            // Each level that is opened would lead to the next.
            _ if data.is_layout(kind) => {
                starts
                    && is_choice
                    && last
                        .is_none_or(|it| data.layout.indent.is_none_or(|(indent, _)| it != indent))
            }
            _ if !is_choice => {
                !(self.is_new && matches!(class, Class::Terminator | Class::BlockCloser))
            }
            Class::Mark => length == 1 && follows == Some(Class::Operand),
            _ if starts => true,
            // A call may stay open round a block, as it does round a function that is its argument.
            _ if is_word => {
                length == 2 && follows == Some(Class::Opener) && class != Class::Operand
            }
            _ => !self.is_ended,
        };
        let is_new = self.is_new || (starts && is_choice && class != Class::Separator);
        // A line break may end the statement before, so the new line has to start after it.
        let leads = is_new && data.layout.automatic.is_some();
        let change = if leads { Change::Prepend(kind) } else { Change::Insert(kind) };
        let cursor = is_allowed.then(|| try_change(probe, self.cursor, change))??;
        let changes = [&self.changes[..], &[(self.cursor.at, change)]].concat();
        let is_call =
            class == Class::Opener && (1..=2).contains(&length) && follows == Some(Class::Operand);
        let is_ended =
            is_choice && !is_word && !is_call && (class.opens() || class == Class::Separator);
        Some(LineDraft { cursor, changes, is_new, is_ended })
    }
}
