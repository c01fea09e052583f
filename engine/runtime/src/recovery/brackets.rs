//! Lost, extra and wrong brackets, which show as an error many lines later. Layout suggests places.

use std::ops::Range;

use super::layout::{Layout, Misfit};
use super::{Fix, costs};
use crate::TokenKind;
use crate::language::{Change, Language};
use crate::machine::Engine;
use crate::table::lookup::Class;

/// The misfits that are looked into, and the fixes that are then tried in full.
const MOST_MISFITS: usize = 24;
const MOST_FIXES: usize = 6;
/// Round each misfit: tokens on either side, and lines of a header that may lack its opener.
const NEAR_TOKENS: usize = 32;
const HEADER_LINES: usize = 4;

impl<L: Language> Engine<'_, L> {
    /// Changes of one bracket before the error that make the layout fit better, the best first.
    pub(super) fn bracket_fixes(&mut self, layout: &Layout, lowest: usize) -> Vec<Fix> {
        let error = self.position();
        let misfits = layout.misfits();
        let unchanged: u32 = misfits.iter().map(|misfit| misfit.weight).sum();
        // One slip upsets many lines in a bracket, and the first of them are nearest to it.
        let is_early = |&(nth, misfit): &(usize, &Misfit)| {
            nth < 3 || misfits[nth - 3..nth].iter().any(|it| it.opener != misfit.opener)
        };
        let mut places: Vec<usize> =
            (misfits.iter().enumerate().rev().filter(is_early).map(|(_, misfit)| misfit))
                .filter(|misfit| misfit.weight > 0 && misfit.at <= error + NEAR_TOKENS)
                .take(MOST_MISFITS)
                .flat_map(|misfit| places_near(layout, *misfit))
                .filter(|at| (lowest..=error).contains(at))
                .collect();
        places.sort_unstable();
        places.dedup();

        let brackets = self.block_brackets();
        let mut fixes = Vec::new();
        for &at in places.iter().rev() {
            let class = self.class(at);
            let is_bracket = class.opens() || class.closes();
            let same_side = |kind: &&TokenKind| {
                is_bracket && self.lookup.classes[kind.0 as usize].opens() == class.opens()
            };
            let changes: Vec<Change> = (brackets.iter().map(|&kind| Change::Insert(kind)))
                .chain(class.is_block_bracket().then_some(Change::Delete))
                .chain(brackets.iter().filter(same_side).map(|&kind| Change::Replace(kind)))
                .collect();
            for change in changes {
                if self.state.run.credit.is_spent() || !self.can_go_on(at, change) {
                    continue;
                }
                let Some(cost) = self.change_cost(at, change) else { continue };
                let changes = vec![(at, change)];
                let weight = layout.weigh(&changes, &self.lookup.classes);
                self.state.run.credit.spend(layout.range.len() / 16);
                if weight < unchanged {
                    let cost = cost + costs::FAR_BRACKET;
                    fixes.push((
                        weight,
                        Fix { start: at, end: error + 1, cost, changes, readings: Vec::new() },
                    ));
                }
            }
        }
        fixes.sort_by_key(|(weight, fix)| 3 * weight + fix.cost);
        fixes.into_iter().take(MOST_FIXES).map(|(_, fix)| fix).collect()
    }

    /// Layout says nothing of where a parenthesis opens.
    fn block_brackets(&self) -> Vec<TokenKind> {
        let mut kinds: Vec<TokenKind> =
            self.data.pairs.iter().flat_map(|&(open, close)| [open, close]).collect();
        kinds.retain(|&kind| self.lookup.classes[kind.0 as usize] != Class::Opener);
        kinds.sort_unstable();
        kinds.dedup();
        kinds
    }

    /// Whether the change and the token after it fit.
    fn can_go_on(&mut self, at: usize, change: Change) -> bool {
        self.state.run.credit.spend(1);
        self.try_change(self.config_at(at), at, change).is_some_and(|(config, next)| {
            self.reach(next) && self.try_shift(config, next).is_some()
        })
    }
}

fn places_near(layout: &Layout, misfit: Misfit) -> Vec<usize> {
    let line = line_of(layout, misfit.at);
    let line_before = line_of(layout, line.start.saturating_sub(1).max(layout.range.start));
    let near = line_before.start.max(misfit.at.saturating_sub(NEAR_TOKENS))
        ..=line.end.min(misfit.at + NEAR_TOKENS);
    let mut places: Vec<usize> = near.chain(misfit.opener).collect();

    // The block that the line seems to be in starts at the last line that is indented less.
    let first = layout.cell(line.start);
    let depth = first.indent.unwrap_or(0) + u16::from(first.class == Class::BlockCloser);
    let is_header = |&at: &usize| layout.cell(at).indent.is_some_and(|indent| indent < depth);
    if let Some(header) = (layout.range.start..line.start).rev().find(is_header) {
        let lines = (header..line.start).filter(|&at| layout.cell(at).indent.is_some());
        places.extend(lines.take(HEADER_LINES + 1));
        places.extend(line_of(layout, header).take(NEAR_TOKENS));
    }
    places
}

fn line_of(layout: &Layout, at: usize) -> Range<usize> {
    let starts_line = |&at: &usize| layout.cell(at).indent.is_some();
    let start = (layout.range.start..=at).rev().find(starts_line).unwrap_or(layout.range.start);
    start..(at + 1..layout.range.end).find(starts_line).unwrap_or(layout.range.end)
}
