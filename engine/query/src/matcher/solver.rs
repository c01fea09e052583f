//! Matches one element, or one list of siblings.
//!
//! All threads pass over the siblings together, and no step tests an element twice. So the work is
//! the size of the pattern times that of the tree, and beyond that grows only with the partial matches.

use std::cmp::Reverse;
use std::ops::Range;

use lrmend::{FieldFinder, FieldId};

use super::element::Element;
use super::program::{Edges, Exit, Gap, KindTest, Mode, Program, Sequence, Step, StepId};
use super::threads::{Bound, EMPTY, Solution, Thread, Threads};
use crate::Limit;
use crate::kinds::Class;
use crate::limits::Budget;

/// A thread that another one covers has mostly arrived just before or after it. Any other is dropped
/// at the end.
const RECENT_THREADS: usize = 8;

/// Looking through a short list is far quicker than testing an element.
const COMPARISONS_PER_STEP: usize = 16;

pub struct Solver<'a> {
    program: &'a Program,
    /// Made when a field is first needed.
    finder: Option<FieldFinder<'a>>,
    /// The children of each node that is being matched, the innermost last.
    siblings: Vec<Sibling<'a>>,
    pub threads: Threads<'a>,
    pub solutions: Vec<Solution>,
    pub steps: Budget,
    pub captures: Budget,
}

#[derive(Clone, Copy)]
pub struct Sibling<'a> {
    pub element: Element<'a>,
    pub class: Class,
    pub fields: &'a [FieldId],
}

/// The threads that wait in the gap of one exit.
struct Waiting<'a> {
    exit: &'a Exit,
    threads: Vec<Thread>,
    may_have_repeats: bool,
}

impl<'a> Solver<'a> {
    pub fn new(program: &'a Program, length: usize) -> Solver<'a> {
        Solver {
            program,
            finder: None,
            siblings: Vec::new(),
            threads: Threads::new(),
            solutions: Vec::new(),
            steps: Budget::new(Limit::Steps, length),
            captures: Budget::new(Limit::Captures, length),
        }
    }

    /// `None` for an element that patterns do not see.
    #[inline]
    pub fn visible(program: &Program, element: Element<'a>) -> Option<Sibling<'a>> {
        let (kind, text) = (element.kind(), element.token_text());
        let class = program.kinds.class(kind, text);
        let is_visible = match program.mode {
            Mode::Query => class != Class::Hidden,
            Mode::Code => program.kinds.is_code(kind, text),
        };
        is_visible.then_some(Sibling { element, class, fields: &[] })
    }

    /// The tests that do not look at children.
    #[inline]
    pub fn accepts(&self, step: &Step, sibling: Sibling) -> bool {
        let kind = sibling.element.kind();
        let has_kind = match &step.kinds {
            KindTest::OneOf(kinds) => kinds.contains(&kind),
            KindTest::NoneOf(kinds) => !kinds.contains(&kind),
            KindTest::Any => kind != self.program.kinds.error(),
            KindTest::Named => sibling.class == Class::Named && kind != self.program.kinds.error(),
        };
        has_kind
            && step.text.as_deref().is_none_or(|it| sibling.element.token_text() == Some(it))
            && step.field.is_none_or(|it| sibling.fields.contains(&it))
    }

    /// The ways in which an element that a step [accepts](Solver::accepts) matches it, as a part of
    /// `solutions`.
    pub fn solve(&mut self, step: &'a Step, element: Element<'a>) -> Result<Range<usize>, Limit> {
        self.steps.spend(step.captures.len() + step.absent_fields.len())?;
        let own = step.captures.iter().map(move |&capture| Bound { capture, element });
        let Some(sequence) = &step.children else {
            let start = self.threads.bounds.len();
            self.threads.bounds.extend(own);
            self.solutions.push(start..self.threads.bounds.len());
            return Ok(self.solutions.len() - 1..self.solutions.len());
        };
        let base = self.siblings.len();
        self.push_children(element, sequence.needs_fields || !step.absent_fields.is_empty())?;
        let is_banned = |it: &Sibling| it.fields.iter().any(|it| step.absent_fields.contains(it));
        let finished = match self.siblings[base..].iter().any(is_banned) {
            true => Vec::new(),
            false => self.run(sequence, base)?,
        };
        self.siblings.truncate(base);
        self.conclude(&finished, own)
    }

    /// The same for a sequence among the children of `parent`. The root has no parent, and no siblings.
    pub fn solve_among(
        &mut self,
        sequence: &'a Sequence,
        parent: Option<Element<'a>>,
        child: Sibling<'a>,
    ) -> Result<Range<usize>, Limit> {
        match parent {
            Some(parent) => self.push_children(parent, sequence.needs_fields)?,
            None => self.siblings.push(child),
        }
        let finished = self.run(sequence, 0)?;
        self.siblings.clear();
        self.conclude(&finished, std::iter::empty())
    }

    fn push_children(&mut self, parent: Element<'a>, needs_fields: bool) -> Result<(), Limit> {
        let (program, mut count) = (self.program, 0);
        let fields = needs_fields.then(|| {
            let finder = self.finder.get_or_insert_with(|| program.kinds.table.field_finder());
            finder.find(parent.kind(), parent.children().map(Element::kind))
        });
        for child in parent.children() {
            let fields = fields.map_or(&[][..], |all| all[count]);
            self.siblings
                .extend(Solver::visible(program, child).map(|it| Sibling { fields, ..it }));
            count += 1;
        }
        self.steps.spend(count)
    }

    /// The threads that get through the siblings from `base` on.
    fn run(&mut self, sequence: &'a Sequence, base: usize) -> Result<Vec<Thread>, Limit> {
        let (mut waiting, mut arrivals) = (Vec::new(), Vec::new());
        self.admit(&mut waiting, &sequence.start, EMPTY)?;
        for index in base..self.siblings.len() {
            let sibling = self.siblings[index];
            self.advance(&waiting, sibling, 1 + index - base, &mut arrivals)?;
            waiting.retain(|it| match it.exit.gap {
                Gap::None => false,
                Gap::Anonymous => sibling.class == Class::Anonymous,
                Gap::Any if it.exit.takes_first => {
                    !self.accepts(&self.program.steps[it.exit.steps[0]], sibling)
                }
                Gap::Any => true,
            });
            for (step, thread) in arrivals.drain(..) {
                self.admit(&mut waiting, &self.program.steps[step].next, thread)?;
            }
            for it in waiting.iter_mut().filter(|it| it.may_have_repeats) {
                self.steps.spend(it.threads.len())?;
                it.threads.sort_unstable();
                it.threads.dedup();
                it.may_have_repeats = false;
            }
            if waiting.is_empty() {
                break;
            }
        }
        Ok(waiting.into_iter().filter(|it| it.exit.may_end).flat_map(|it| it.threads).collect())
    }

    /// Lets each waiting thread take each step that matches the sibling.
    fn advance(
        &mut self,
        waiting: &[Waiting<'a>],
        sibling: Sibling<'a>,
        position: usize,
        arrivals: &mut Vec<(StepId, Thread)>,
    ) -> Result<(), Limit> {
        let mut solved: Vec<(StepId, Range<usize>)> = Vec::new();
        for Waiting { exit, threads, .. } in waiting {
            self.steps.spend(1 + exit.steps.len())?;
            for &id in &exit.steps {
                let step = &self.program.steps[id];
                if !self.accepts(step, sibling) {
                    continue;
                }
                self.steps.spend(solved.len() / COMPARISONS_PER_STEP)?;
                let solutions = match solved.iter().find(|it| it.0 == id) {
                    Some((_, solutions)) => solutions.clone(),
                    None => {
                        let solutions = self.solve(step, sibling.element)?;
                        solved.extend((waiting.len() > 1).then(|| (id, solutions.clone())));
                        solutions
                    }
                };
                let count = solutions.len().saturating_mul(threads.len());
                self.steps.spend(count)?;
                self.captures.afford(count.saturating_add(self.held() + arrivals.len()))?;
                for &thread in threads {
                    for solution in &self.solutions[solutions.clone()] {
                        arrivals
                            .push((id, self.threads.extended(thread, position, solution.clone())));
                    }
                }
            }
        }
        Ok(())
    }

    /// Puts a thread into each gap after its step. Two threads in one gap have the same future, so a
    /// query needs only the one that covers the other.
    fn admit(
        &mut self,
        waiting: &mut Vec<Waiting<'a>>,
        edges: &'a Edges,
        thread: Thread,
    ) -> Result<(), Limit> {
        'exits: for exit in edges {
            self.steps.spend(1 + waiting.len() / COMPARISONS_PER_STEP)?;
            let Some(gap) = waiting.iter_mut().find(|it| std::ptr::eq(it.exit, exit)) else {
                waiting.push(Waiting { exit, threads: vec![thread], may_have_repeats: false });
                continue;
            };
            let compared = if self.program.mode == Mode::Query { RECENT_THREADS } else { 0 };
            for index in (0..gap.threads.len()).rev().take(compared) {
                if self.threads.covers(gap.threads[index], thread, &mut self.steps)? {
                    continue 'exits;
                } else if self.threads.covers(thread, gap.threads[index], &mut self.steps)? {
                    gap.threads.remove(index);
                }
            }
            gap.may_have_repeats |= gap.threads.last().is_some_and(|&last| last >= thread);
            gap.threads.push(thread);
        }
        Ok(())
    }

    /// Makes a solution of each finished thread, after the captures of the parent.
    fn conclude(
        &mut self,
        finished: &[Thread],
        own: impl Iterator<Item = Bound<'a>> + Clone,
    ) -> Result<Range<usize>, Limit> {
        let first = self.solutions.len();
        for &thread in finished {
            let start = self.threads.bounds.len();
            self.threads.bounds.extend(own.clone());
            self.threads.unwind(thread);
            self.solutions.push(start..self.threads.bounds.len());
            self.steps.spend(1 + self.threads.bounds.len() - start)?;
            self.captures.afford(self.held())?;
        }
        if finished.len() > 1 && self.program.mode == Mode::Query {
            let mut solutions = self.solutions.split_off(first);
            self.threads.keep_longest(&mut solutions, &mut self.steps)?;
            self.solutions.extend(solutions);
        } else if finished.len() > 1 {
            // The earlier holes of a code pattern take as little as they can.
            let key = |it: &Bound| (Reverse(it.capture), it.element.range().start());
            let keys = |solution: &Solution| self.threads.bounds[solution.clone()].iter().map(key);
            self.solutions[first..].sort_by(|a, b| keys(a).cmp(keys(b)));
        }
        Ok(first..self.solutions.len())
    }

    fn held(&self) -> usize {
        self.threads.size() + self.solutions.len()
    }
}
