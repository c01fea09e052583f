//! Lost, extra and wrong brackets, which show as an error many lines later. Layout suggests places.

use std::ops::Range;

use super::rules;
use crate::TokenKind;
use crate::language::{Change, Language};
use crate::machine::Probe;
use crate::recovery::changes::can_go_on;
use crate::recovery::ranking::layout::{Indentation, Misfit, TIDY_MISFIT};
use crate::recovery::ranking::{Effort, Ranking};
use crate::recovery::{Fix, costs, limits, reach};
use crate::table::lookup::Class;

/// The misfits that are looked into, and the fixes that are then tried in full.
const MOST_MISFITS: usize = 24;
const MOST_FIXES: usize = 10;
/// One slip upsets many lines in a bracket, and the first of them are nearest to it.
const MISFITS_PER_BRACKET: usize = 3;

/// Returns false if nothing so far speaks for a slip in a bracket.
pub(super) fn propose<L: Language>(probe: &mut Probe<'_, L>, ranking: &mut Ranking) -> bool {
    let error = probe.position();
    if probe.budget().is_spent()
        || !(ranking.effort() == Effort::Wide || is_suspected(probe, ranking))
    {
        return false;
    }
    let layout = ranking.layout(probe);
    let (start, mut fixes) = (layout.range().start, one_bracket(probe, layout));
    fixes.extend(both_brackets(probe, layout));
    // A keyword that opens a block, misspelt or in another language's spelling, often reads as
    // something else.
    let has_words =
        probe.table().lookup().keywords.iter().any(|&it| probe.class_of(it).is_bracket());
    for at in (start..error).rev().filter(|_| has_words) {
        for (cost, change) in costs::respellings(probe, at) {
            let is_bracket = change.added().is_some_and(|it| probe.class_of(it).is_bracket());
            let starts_statement = probe.class(at - 1) == Class::Terminator;
            let fits = (is_bracket || starts_statement) && can_go_on(probe, at, change);
            fixes.extend(fits.then(|| Fix::placing(vec![(at, change)], error, cost)));
        }
        if probe.class(at) == Class::Outdent {
            rules::respell(probe, ranking, at);
        }
    }
    for fix in fixes {
        if !ranking.has(&fix) && !probe.budget().is_spent() {
            ranking.enter(probe, fix, error + 1);
        }
    }
    true
}

/// False if the cheapest fix reaches the horizon with the brackets of blocks as they are.
fn is_suspected<L: Language>(probe: &Probe<'_, L>, ranking: &Ranking) -> bool {
    let is_bracket =
        |class: Class| class.is_block_bracket() || class.closes() || class == Class::Outdent;
    let touches_bracket = |&(at, change): &(usize, Change)| {
        change.added().is_some_and(|kind| is_bracket(probe.class_of(kind)))
            || (!change.is_insertion() && is_bracket(probe.class(at)))
    };
    let best = ranking
        .candidates()
        .iter()
        .min_by_key(|it| it.total_cost(probe.position()) + it.near_misfit);
    best.is_none_or(|it| {
        it.stop.is_some()
            || it.near_misfit > 0 && it.fix.cost > costs::SURE_READING
            || it.fix.patch.changes.iter().any(touches_bracket)
    })
}

/// Changes of one bracket before the error that make the layout fit better, the best first.
fn one_bracket<L: Language>(probe: &mut Probe<'_, L>, layout: &Indentation) -> Vec<Fix> {
    let (error, mut fixes) = (probe.position(), Vec::new());
    let mut brackets: Vec<TokenKind> =
        probe.table().pairs().iter().flat_map(|&(a, b)| [a, b]).collect();
    brackets.sort_unstable();
    brackets.dedup();
    // A closer of another sort than the open bracket casts doubt on that, wherever it stands.
    let opener = reach::innermost_bracket(probe, error).map(|it| it.0);
    let opener = opener.filter(|it| probe.class(error).closes() && layout.range().contains(it));
    let mut places = places(layout, probe.lowest_editable()..error + 1);
    places.extend(opener.filter(|it| !places.contains(it)));
    for at in places.into_iter().rev() {
        for change in changes_of(probe, at, &brackets) {
            if probe.budget().is_spent() || !can_go_on(probe, at, change) {
                continue;
            }
            let Some(cost) = costs::change(probe, at, change) else { continue };
            let weight = layout.weight_with(probe, &[(at, change)]);
            if weight
                < layout.unchanged().weight()
                    + u32::from(Some(at) == opener && !change.is_insertion())
            {
                let cost = cost + costs::backing_up(error - at, 0);
                fixes.push((
                    TIDY_MISFIT * weight + cost,
                    Fix::placing(vec![(at, change)], error, cost),
                ));
            }
        }
    }
    fixes.sort_by_key(|it| it.0);
    fixes.into_iter().take(MOST_FIXES).map(|(_, fix)| fix).collect()
}

/// Lines that are indented as a block before the error's, and lack both their brackets.
fn both_brackets<L: Language>(probe: &mut Probe<'_, L>, layout: &Indentation) -> Option<Fix> {
    let error = probe.position();
    let outer = layout.range().contains(&error).then(|| layout.cell(error).indent)??;
    let lines =
        (layout.range().start..error).rev().filter_map(|at| Some((at, layout.cell(at).indent?)));
    let (first, _) = lines.take_while(|it| it.1 > outer).last()?;
    probe.table().pairs().iter().find_map(|&(opener, closer)| {
        let changes = vec![(first, Change::Insert(opener)), (error, Change::Insert(closer))];
        let fits = probe.class_of(opener) == Class::BlockOpener
            && changes.iter().all(|&(at, change)| costs::change(probe, at, change).is_some())
            && can_go_on(probe, first, changes[0].1);
        fits.then(|| Fix::placing(changes, error, costs::USUAL_EDIT))
    })
}

/// The `editable` places near the last misfits, in order.
pub(super) fn places(layout: &Indentation, editable: Range<usize>) -> Vec<usize> {
    let misfits = layout.misfits();
    let is_early = |&(nth, misfit): &(usize, &Misfit)| {
        let first = nth.checked_sub(MISFITS_PER_BRACKET);
        first.is_none_or(|first| misfits[first..nth].iter().any(|it| it.opener != misfit.opener))
    };
    let mut places: Vec<usize> =
        (misfits.iter().enumerate().rev().filter(is_early).map(|(_, misfit)| misfit))
            .filter(|misfit| misfit.at < editable.end + 2 * limits::NEAR)
            .take(MOST_MISFITS)
            .flat_map(|misfit| places_near(layout, *misfit))
            .filter(|at| editable.contains(at))
            .collect();
    places.sort_unstable();
    places.dedup();
    places
}

fn changes_of<L: Language>(probe: &Probe<'_, L>, at: usize, brackets: &[TokenKind]) -> Vec<Change> {
    let class = probe.class(at);
    // Layout says nothing of where a parenthesis opens, unless that ends its line.
    let is_placed =
        |kind: &&TokenKind| probe.class_of(**kind) != Class::Opener || probe.starts_line(at);
    let same_side =
        |kind: &&TokenKind| class.is_bracket() && probe.class_of(**kind).opens() == class.opens();
    let lookup = probe.table().lookup();
    let insertion = |&kind: &TokenKind| {
        let is_word = probe.class_of(kind).opens() && lookup.keywords.contains(&kind);
        let leads = is_word && lookup.lexes_breaks && probe.starts_line(at);
        if leads { Change::Prepend(kind) } else { Change::Insert(kind) }
    };
    (brackets.iter().filter(is_placed).map(insertion))
        .chain(class.is_bracket().then_some(Change::Delete))
        .chain(brackets.iter().filter(same_side).map(|&kind| Change::Replace(kind)))
        .collect()
}

fn places_near(layout: &Indentation, misfit: Misfit) -> Vec<usize> {
    let (line, near) = (line_of(layout, misfit.at), 2 * limits::NEAR);
    let line_before = line_of(layout, line.start.saturating_sub(1).max(layout.range().start));
    let round =
        line_before.start.max(misfit.at.saturating_sub(near))..=line.end.min(misfit.at + near);
    let mut places: Vec<usize> = round.chain(misfit.opener).collect();

    // The block that the line seems to be in starts at the last line that is indented less.
    let first = layout.cell(line.start);
    let depth = first.indent.unwrap_or(0) + u16::from(first.class.closes());
    let is_header = |&at: &usize| layout.cell(at).indent.is_some_and(|indent| indent < depth);
    if let Some(header) = (layout.range().start..line.start).rev().find(is_header) {
        let lines = (header..line.start).filter(|&at| layout.cell(at).indent.is_some());
        places.extend(lines.take(limits::BESIDE + 1));
        places.extend(line_of(layout, header).take(near));
    }
    places
}

fn line_of(layout: &Indentation, at: usize) -> Range<usize> {
    let starts_line = |&at: &usize| layout.cell(at).indent.is_some();
    let start = (layout.range().start..=at).rev().find(starts_line).unwrap_or(layout.range().start);
    start..(at + 1..layout.range().end).find(starts_line).unwrap_or(layout.range().end)
}
