//! What the partial matches have captured so far.
//!
//! A thread is one way through the automaton. It is a list of links from its latest capture back to
//! its first, so threads share their beginnings and a step costs the same however long they are.

use std::ops::Range;

use lrmend::TextRange;
use lrmend::rowan::SyntaxKind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::element::Element;
use super::program::CaptureId;
use crate::Limit;
use crate::limits::Budget;

/// A capture with its element.
#[derive(Clone, Copy)]
pub struct Bound<'a> {
    pub capture: CaptureId,
    pub element: Element<'a>,
}

impl Bound<'_> {
    pub fn key(&self) -> (CaptureId, TextRange, SyntaxKind) {
        (self.capture, self.element.range(), self.element.kind())
    }
}

/// One way in which an element matches: a part of [`Threads::bounds`].
pub type Solution = Range<usize>;

/// Its latest link.
pub type Thread = usize;

/// It has captured nothing.
pub const EMPTY: Thread = 0;

#[derive(Clone, Default)]
struct Link {
    previous: Thread,
    /// An earlier link, by Myers's skew-binary scheme. Any link is then a logarithm of jumps away.
    jump: Thread,
    length: usize,
    /// That of the sibling, counted from 1.
    position: usize,
    solution: Solution,
}

pub struct Threads<'a> {
    pub bounds: Vec<Bound<'a>>,
    links: Vec<Link>,
}

impl<'a> Threads<'a> {
    pub fn new() -> Threads<'a> {
        Threads { bounds: Vec::new(), links: vec![Link::default()] }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.bounds.clear();
        self.links.truncate(1);
    }

    pub fn size(&self) -> usize {
        self.bounds.len() + self.links.len()
    }

    pub fn extended(&mut self, previous: Thread, position: usize, solution: Solution) -> Thread {
        if solution.is_empty() {
            return previous;
        }
        let last = &self.links[previous];
        let (near, far) = (&self.links[last.jump], self.links[last.jump].jump);
        let is_even = last.length - near.length == near.length - self.links[far].length;
        let (jump, length) = (if is_even { far } else { previous }, last.length + 1);
        self.links.push(Link { previous, jump, length, position, solution });
        self.links.len() - 1
    }

    /// Whether `whole` has every link of `part`.
    pub fn covers(
        &self,
        mut whole: Thread,
        mut part: Thread,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let keys = |link: &Link| self.bounds[link.solution.clone()].iter().map(Bound::key);
        while part != EMPTY && part != whole {
            budget.spend(1)?;
            let (ours, theirs) = (&self.links[whole], &self.links[part]);
            if ours.length < theirs.length || ours.position < theirs.position {
                return Ok(false);
            } else if ours.position > theirs.position {
                let may_jump = self.links[ours.jump].position >= theirs.position;
                whole = if may_jump { ours.jump } else { ours.previous };
            } else if ours.solution == theirs.solution
                || budget.spend(ours.solution.len()).map(|()| keys(ours).eq(keys(theirs)))?
            {
                (whole, part) = (ours.previous, theirs.previous);
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds a thread's captures to the end of `bounds`, in the order of the text.
    pub fn unwind(&mut self, mut thread: Thread) {
        let start = self.bounds.len();
        while thread != EMPTY {
            let Link { previous, solution, .. } = self.links[thread].clone();
            solution.rev().for_each(|index| self.bounds.push(self.bounds[index]));
            thread = previous;
        }
        self.bounds[start..].reverse();
    }

    /// Drops each solution whose captures are all in another one.
    pub fn keep_longest(
        &self,
        solutions: &mut Vec<Solution>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let keys = |solution: &Solution| self.bounds[solution.clone()].iter().map(Bound::key);
        let mut seen = FxHashSet::default();
        solutions.retain(|it| seen.insert(keys(it).collect::<Vec<_>>()));
        let longest = solutions.iter().map(Range::len).max().unwrap_or(0);
        if solutions.iter().all(|it| it.len() == longest) {
            return Ok(());
        }
        let mut holders: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (index, solution) in solutions.iter().enumerate() {
            keys(solution).for_each(|key| holders.entry(key).or_default().push(index));
        }
        let mut kept = Vec::new();
        for solution in solutions.iter() {
            let Some(rivals) = keys(solution).map(|key| &holders[&key]).min_by_key(|it| it.len())
            else {
                continue;
            };
            let covers = |rival: &usize| {
                solutions[*rival].len() > solution.len()
                    && keys(solution).all(|key| holders[&key].binary_search(rival).is_ok())
            };
            if solution.len() < longest {
                budget.spend(rivals.len().saturating_mul(solution.len()))?;
                if rivals.iter().any(covers) {
                    continue;
                }
            }
            kept.push(solution.clone());
        }
        *solutions = kept;
        Ok(())
    }
}
