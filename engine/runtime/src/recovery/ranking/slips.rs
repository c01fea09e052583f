//! The features of a repair's changes, which say how likely the slip is that it takes back.

use super::features::{Family, Features, ONE, magnitude};
use super::habits::Habits;
use super::passage::{Passage, text_size};
use super::tokens::{Blank, Role};
use crate::language::{Change, Language, spacing};
use crate::machine::Probe;
use crate::recovery::{Cause, Fix, FixKind, by_slip, costs, reach};
use crate::table::lookup::Class;

/// `vacancies` are the tokens in sight that follow a line with nothing but a margin.
pub(super) fn describe<L: Language>(
    probe: &mut Probe<'_, L>,
    fix: &Fix,
    habits: &Habits,
    (is_cut_off, vacancies): (bool, &[usize]),
) -> Features {
    let mut features = Features(Vec::with_capacity(48));
    features.extend(&fix.features);
    let (source, start) = match &fix.kind {
        FixKind::Rewriting(rewrite) => {
            features.mark(
                Family::Rule,
                (fix.cost > costs::SURE_READING).into(),
                rewrite.cause.sort(),
            );
            (3, probe.input().index_from(rewrite.edits[0].range.start().into()))
        }
        FixKind::AddingLine => (2, fix.patch.start),
        FixKind::Placing => (1, fix.patch.start),
        _ => (0, fix.patch.changes[0].0),
    };
    let first = fix.patch.changes.first().map(|it| it.1);
    // What a grammar declares as a mistake needs no more in its favour.
    let is_declared =
        matches!(&fix.kind, FixKind::Rewriting(it) if matches!(it.cause, Cause::Known(_)));
    if let Some(splice) = &fix.patch.splice
        && !is_declared
    {
        Passage::of_splice(probe, splice).describe(probe, habits, &mut features);
    } else if source != 2 && !matches!(first, Some(Change::Reindent(_))) {
        // The tokens of a whole line only stand in for the author's.
        describe_changes(probe, fix, habits, &mut features);
    }
    if let Some(first) = first.filter(|it| it.is_insertion() && vacancies.contains(&start)) {
        let sort = if first.moves_line() {
            3
        } else {
            source.max(usize::from(fix.patch.changes.len() > 1))
        };
        features.mark(Family::Vacancy, magnitude(vacancies.len()) - 1, sort);
    }
    features.mark(Family::Source, if fix.is_lossy { 2 } else { is_cut_off.into() }, source);
    // What a lost quote has turned inside out is no evidence against closing its string.
    let closes_far = matches!(&fix.kind, FixKind::Rewriting(it) if matches!(it.cause, Cause::Unterminated(_)))
        && probe.language().is_contextual();
    let start = if closes_far { start.max(probe.position().saturating_sub(1)) } else { start };
    let back = if is_cut_off { 0 } else { 1 + usize::from(source != 3) };
    features.mark(Family::Back, back, magnitude(probe.position().saturating_sub(start)));
    if back == 1 {
        features.add(Family::Undone, 0, 0, ONE * probe.position().saturating_sub(start) as i32);
    }
    features.add(Family::Cost, 0, 0, ONE * fix.cost as i32);
    features
}

fn describe_changes<L: Language>(
    probe: &mut Probe<'_, L>,
    fix: &Fix,
    habits: &Habits,
    features: &mut Features,
) {
    let mut gaps = Vec::new();
    for run in Change::runs(&fix.patch.changes) {
        gaps.push((run, Passage::of_run(probe, run).describe(probe, habits, features)));
    }
    let slips = by_slip(probe, fix).flat_map(|slip| Change::runs(slip).enumerate());
    let mut previous: Option<(usize, Change)> = None;
    for (nth, run) in slips.collect::<Vec<_>>() {
        match *run {
            // Whoever takes one mark for another does so throughout.
            [(_, change @ Change::Replace(_))]
                if nth > 0 && previous.is_some_and(|it| it.1 == change) =>
            {
                continue;
            }
            [only] => {
                let gaps = gaps.iter().find(|it| it.0 == run).map(|it| it.1);
                describe_change(probe, only, gaps, text_size(habits), features)
            }
            _ => describe_run(probe, run, features),
        }
        if let Some(first) = previous.replace(run[0]) {
            let is_bracket = |(at, change): (usize, Change)| {
                change.added().map_or(probe.class(at), |it| probe.class_of(it)).is_bracket()
            };
            let bond = if first.1 == run[0].1 {
                2
            } else {
                usize::from(is_bracket(first) && is_bracket(run[0]))
            };
            features.mark(Family::Further, (nth == 0).into(), bond);
        }
    }
}

fn describe_change<L: Language>(
    probe: &mut Probe<'_, L>,
    (at, change): (usize, Change),
    gaps: Option<[Blank; 2]>,
    size: usize,
    features: &mut Features,
) {
    // A short text shows no habits, so there the costs that a grammar's author has set count in full.
    let shortness = ONE * (3 - size as i32).min(2) / 2;
    for (nth, added) in costs::adjustments(probe, at, change).into_iter().enumerate() {
        features.add(Family::Cost, 0, 1 + nth, (ONE - shortness) * added);
    }
    let found = Role::of(probe, probe.token(at).kind) as usize;
    let role = change.added().map_or(found, |kind| Role::of(probe, kind) as usize);
    let bracket = reach::innermost_bracket(probe, at.min(probe.position()));
    let inside = match bracket.map(|it| Role::of(probe, it.1)) {
        None => 0,
        Some(Role::LeftParenthesis) => 1,
        Some(Role::LeftSquare) => 2,
        Some(_) => 3,
    };
    let next = at + usize::from(!change.is_insertion());
    let next = Some(next).filter(|&it| probe.reach(it)).map_or(at, |it| probe.written_from(it));
    let follower = match probe.class(next) {
        _ if probe.starts_line(next) && !matches!(change, Change::Prepend(_)) => 0,
        Class::Terminator | Class::BlockOpener => 0,
        _ if Role::of(probe, probe.token(next).kind) == Role::Colon => 0,
        Class::Closer | Class::BlockCloser => 1,
        Class::Separator => 2,
        _ => 3,
    };
    let place = if change == Change::Delete { 2 } else { usize::from(follower == 0) };
    features.add_for_role(Family::Inside, role, inside + 4 * place, ONE);
    features.add_for_role(Family::Part, role, 3 + part(change), shortness);
    if part(change) < 2 {
        features.add_for_role(Family::Before, role, 4 * part(change) + follower, ONE);
        features.add_for_role(Family::Before, role, 8 + 4 * part(change) + follower, shortness);
    }
    match change {
        Change::Insert(_) | Change::Prepend(_) => {
            let site = site(probe, at, change);
            features.add_for_role(Family::Insert, role, site, ONE);
            let Some(gaps) = gaps else { return };
            let expected = match gaps {
                [Blank::Line, Blank::Line] => 3,
                [Blank::Line, _] => 4,
                [Blank::None, Blank::Line] => 5,
                [_, Blank::Line] => 6,
                [before, after] => (before as usize + after as usize).min(2),
            };
            features.add(Family::Blanks, expected, site, ONE * size as i32 / 3);
        }
        Change::Delete => {
            let gap = |at: usize| match Blank::between(
                probe.text(),
                probe.token(probe.written_before(at)),
                probe.token(at),
            ) {
                Blank::None => 0,
                Blank::Line => 2,
                _ => 1,
            };
            let twin = [at, next].into_iter().find(|&at| costs::is_doubled(probe, at));
            let column = twin.map_or(3 * gap(at) + gap(next), |at| 9 + gap(at) / 2);
            features.add_for_role(Family::Delete, role, column, ONE);
        }
        Change::Replace(_) => features.mark(Family::Replace, found, role),
        Change::Respell(_) => {
            let cost = costs::change(probe, at, change).unwrap_or_default();
            features.mark(Family::Respell, 0, cost as usize / 3);
        }
        _ => features.mark(Family::Run, 3, 0),
    }
}

fn describe_run<L: Language>(
    probe: &Probe<'_, L>,
    run: &[(usize, Change)],
    features: &mut Features,
) {
    let (adds, drops) =
        (run.iter().all(|it| it.1.is_insertion()), run.iter().all(|it| it.1 == Change::Delete));
    let row = if adds { 0 } else { 1 + usize::from(!drops) };
    features.mark(Family::Run, row, run.len() - 2);
    if adds {
        features.mark(Family::Run, 3, 1 + site(probe, run[0].0, run[0].1));
    }
    for &(at, change) in run.iter().take(8) {
        let role = Role::of(probe, change.added().unwrap_or(probe.token(at).kind));
        features.add_for_role(Family::Part, role as usize, part(change), ONE);
    }
}

fn part(change: Change) -> usize {
    if change.is_insertion() { 0 } else { 1 + usize::from(change != Change::Delete) }
}

/// The blanks where a token is inserted. One that was taken out has often left its own behind.
fn site<L: Language>(probe: &Probe<'_, L>, at: usize, change: Change) -> usize {
    let (before, at) = (probe.token(probe.written_before(at)), probe.written_from(at));
    let (text, token) = (probe.text(), probe.token(at));
    let gap = text.get(before.end as usize..token.start as usize).unwrap_or_default();
    let has_odd_margin =
        || spacing::margin(text, token.start).trim_start_matches('\t').len() % 2 == 1;
    match Blank::between(text, before, token) {
        _ if probe.token(at).kind == crate::TokenKind::END => 8,
        Blank::Line if matches!(change, Change::Prepend(_)) => 6 + usize::from(has_odd_margin()),
        Blank::Line if spacing::vacant_line(text, before.end, token.start).is_some() => 5,
        Blank::Line
            if gap.starts_with(' ') && gap.trim_start_matches(' ').starts_with(['\n', '\r']) =>
        {
            4
        }
        Blank::Line if has_odd_margin() => 7,
        blank => blank as usize,
    }
}

/// The first change of a fix, for "none of these": its role, and its sort.
pub(super) fn lead<L: Language>(probe: &Probe<'_, L>, fix: &Fix) -> (usize, usize) {
    let role = |kind| Role::of(probe, kind) as usize;
    match (&fix.kind, &fix.patch.changes[..]) {
        (FixKind::Rewriting(rewrite), _) => (rewrite.cause.sort(), 0),
        (FixKind::AddingLine, _) | (_, []) => (0, 1),
        (_, [(_, Change::Reindent(_)), more @ ..]) => (1 + magnitude(more.len()), 1),
        (_, &[(at, change), ref more @ ..]) => {
            let sort = match change {
                Change::Insert(_) if probe.starts_line(at) => 3,
                Change::Respell(_) => 4,
                _ => part(change),
            };
            let role = role(change.added().unwrap_or(probe.token(at).kind));
            (role, 2 + 2 * sort + usize::from(!more.is_empty()))
        }
    }
}
