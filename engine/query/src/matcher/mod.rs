//! Finds the matches of a [`Program`] in one walk over a tree.

mod builder;
mod element;
mod predicate;
mod program;
mod solver;
mod threads;

use std::cmp::Reverse;
use std::ops::Range;

pub use builder::{Builder, Fragment};
pub use element::Element;
use lrmend::TextRange;
use lrmend::rowan::GreenNode;
pub use predicate::{Predicate, TextTest};
pub use program::{CaptureId, Gap, KindTest, Mode, Program, Step};
use program::{Entry, WHOLE};
use rustc_hash::FxHashSet;
use solver::{Sibling, Solver};
use threads::Bound;

use crate::{Capture, Limit, Match};

struct Search<'a> {
    program: &'a Program,
    within: Option<TextRange>,
    solver: Solver<'a>,
    /// The nodes round the element, the outermost first, each with its start in `tried`.
    parents: Vec<(Element<'a>, usize)>,
    /// For each of those, the patterns that were looked for among its children.
    tried: Vec<usize>,
    found: Vec<Match<'a>>,
}

pub fn search<'a>(
    program: &'a Program,
    root: &'a GreenNode,
    within: Option<TextRange>,
) -> Result<Vec<Match<'a>>, Limit> {
    let solver = Solver::new(program, root.text_len().into());
    let (parents, tried, found) = Default::default();
    let mut search = Search { program, within, solver, parents, tried, found };
    let enters = |it: Element| {
        overlaps(within, it.range())
            && (program.mode == Mode::Query || program.kinds.is_code(it.kind(), None))
    };
    for (element, depth) in Element::root(root).descendants(enters) {
        search.visit(element, depth)?;
    }
    let mut found = search.found;
    found.sort_by_key(|it| (it.range.start(), Reverse(it.range.end()), it.pattern));
    if program.mode == Mode::Code {
        found.dedup_by_key(|it| it.range);
    }
    Ok(found)
}

#[inline]
fn overlaps(within: Option<TextRange>, range: TextRange) -> bool {
    within.is_none_or(|within| {
        let shared = within.intersect(range);
        shared.is_some_and(|it| !it.is_empty() || within.is_empty() || range.is_empty())
    })
}

impl<'a> Search<'a> {
    #[inline]
    fn visit(&mut self, element: Element<'a>, depth: usize) -> Result<(), Limit> {
        if let Some(&(_, start)) = self.parents.get(depth) {
            self.parents.truncate(depth);
            self.tried.truncate(start);
        }
        let Program { entries, wildcard_entries, .. } = self.program;
        let own = entries.get(usize::from(element.kind().0)).map_or(&[][..], Vec::as_slice);
        if (!own.is_empty() || !wildcard_entries.is_empty())
            && let Some(sibling) = Solver::visible(self.program, element)
        {
            for entries in [own, wildcard_entries] {
                self.solver.steps.spend(entries.len())?;
                for entries in entries.chunk_by(|a, b| a.pattern == b.pattern) {
                    self.try_pattern(entries, sibling)?;
                }
            }
        }
        if element.token_text().is_none() {
            self.parents.push((element, self.tried.len()));
        }
        Ok(())
    }

    /// The entries are the alternatives of one pattern.
    fn try_pattern(&mut self, entries: &[Entry], sibling: Sibling<'a>) -> Result<(), Limit> {
        let (program, pattern) = (self.program, entries[0].pattern);
        self.solver.threads.clear();
        self.solver.solutions.clear();
        if let Some(sequence) = &program.patterns[pattern].siblings {
            let (parent, start) = self.parents.last().copied().unzip();
            let tried = &self.tried[start.unwrap_or(0)..];
            self.solver.steps.spend(tried.len())?;
            if tried.contains(&pattern) {
                return Ok(());
            }
            self.tried.push(pattern);
            let solutions = self.solver.solve_among(sequence, parent, sibling)?;
            return self.report_runs(pattern, solutions);
        }
        let (range, first) = (sibling.element.range(), self.found.len());
        for step in entries.iter().map(|it| &program.steps[it.step]) {
            if !overlaps(self.within, range) || !self.solver.accepts(step, sibling) {
                continue;
            }
            for solution in self.solver.solve(step, sibling.element)? {
                if self.report(pattern, range, solution)? && program.mode == Mode::Code {
                    return Ok(());
                }
            }
        }
        if entries.len() > 1 {
            self.drop_repeats(first);
        }
        Ok(())
    }

    /// Reports the matches of a pattern of several siblings.
    fn report_runs(&mut self, pattern: usize, solutions: Range<usize>) -> Result<(), Limit> {
        let (first, mut starts) = (self.found.len(), FxHashSet::default());
        for solution in solutions {
            let matched = self.bounds(solution).iter().filter(|it| it.capture == WHOLE);
            let range = matched.map(|it| it.element.range()).reduce(TextRange::cover);
            // A code pattern has only its shortest match at each start.
            if let Some(range) = range.filter(|it| !starts.contains(&it.start()))
                && overlaps(self.within, range)
                && self.report(pattern, range, solution)?
                && self.program.mode == Mode::Code
            {
                starts.insert(range.start());
            }
        }
        self.drop_repeats(first);
        Ok(())
    }

    /// Adds a match, and returns true, if the pattern's predicates hold.
    fn report(&mut self, pattern: usize, range: TextRange, solution: usize) -> Result<bool, Limit> {
        let (program, solver) = (self.program, &mut self.solver);
        let bounds = &solver.threads.bounds[solver.solutions[solution].clone()];
        for predicate in &program.patterns[pattern].predicates {
            if !predicate.holds(bounds, &program.kinds, &mut solver.steps)? {
                return Ok(false);
            }
        }
        solver.captures.spend(1 + bounds.len())?;
        let capture = |it: &Bound<'a>| {
            Some(Capture::new(program.capture_names[it.capture].as_deref()?, it.element))
        };
        let mut captures = Vec::with_capacity(bounds.len());
        captures.extend(bounds.iter().filter_map(capture));
        let pattern = if program.mode == Mode::Code { 0 } else { pattern };
        self.found.push(Match { pattern, range, captures });
        Ok(true)
    }

    /// Keeps the first of the matches from `first` on that capture the same, or else span the same.
    fn drop_repeats(&mut self, first: usize) {
        if self.found.len() - first < 2 {
            return;
        }
        let (mut seen, mut latest) = (FxHashSet::default(), self.found.split_off(first));
        latest.retain(|found| {
            let captures: Vec<_> = found.captures.iter().map(|it| (it.name, it.range)).collect();
            seen.insert((captures.is_empty().then_some(found.range), captures))
        });
        self.found.extend(latest);
    }

    fn bounds(&self, solution: usize) -> &[Bound<'a>] {
        &self.solver.threads.bounds[self.solver.solutions[solution].clone()]
    }
}
