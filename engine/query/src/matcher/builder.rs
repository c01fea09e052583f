//! Builds a [`Program`] from fragments, as a regular expression is built from its parts.

use super::predicate::Predicate;
use super::program::{
    CaptureId, Edges, Entry, Exit, Gap, KindTest, Mode, Pattern, Program, Sequence, Step, StepId,
    WHOLE,
};
use crate::kinds::Kinds;
use crate::limits::MOST_EDGES;

/// More alternatives than this share one exit, since each exit costs time at every sibling.
const MOST_SEPARATE_STEPS: usize = 8;

pub struct Builder {
    program: Program,
    /// It counts the entries of the index too.
    edge_count: usize,
}

/// A part of the automaton for one list of siblings. The default matches nothing at all.
#[derive(Default)]
pub struct Fragment {
    /// The steps that can come first, each with the gap before it.
    first: Vec<(StepId, Gap)>,
    /// The steps that can come last, each with the gap after it.
    last: Vec<(StepId, Gap)>,
    /// The gap that it leaves, if it can take no step.
    empty: Option<Gap>,
    steps: Vec<StepId>,
}

impl Fragment {
    pub fn gap(gap: Gap) -> Fragment {
        Fragment { empty: Some(gap), ..Fragment::default() }
    }

    pub fn or(mut self, other: Fragment) -> Fragment {
        self.first.extend(other.first);
        self.last.extend(other.last);
        self.steps.extend(other.steps);
        Fragment { empty: self.empty.max(other.empty), ..self }
    }

    /// Puts a gap before its first step, but leaves none where it takes no step.
    pub fn after(mut self, gap: Gap) -> Fragment {
        self.first.iter_mut().for_each(|it| it.1 = it.1.max(gap));
        self
    }

    pub fn optional(self) -> Fragment {
        self.or(Fragment::gap(Gap::None))
    }
}

impl Builder {
    pub fn new(kinds: Kinds, mode: Mode) -> Builder {
        let program = Program {
            entries: vec![Vec::new(); kinds.count()],
            wildcard_entries: Vec::new(),
            kinds,
            mode,
            steps: Vec::new(),
            patterns: Vec::new(),
            // The first is `WHOLE`.
            capture_names: vec![None],
        };
        Builder { program, edge_count: 0 }
    }

    pub fn kinds(&self) -> &Kinds {
        &self.program.kinds
    }

    /// Past the limit no more edges are added, and the program must not be used.
    pub fn is_too_large(&self) -> bool {
        self.edge_count > MOST_EDGES
    }

    pub fn new_capture(&mut self, name: Option<&str>) -> CaptureId {
        self.program.capture_names.push(name.map(str::to_owned));
        self.program.capture_names.len() - 1
    }

    pub fn step(&mut self, step: Step) -> Fragment {
        let id = self.program.steps.len();
        self.program.steps.push(step);
        let ends = vec![(id, Gap::None)];
        Fragment { first: ends.clone(), last: ends, empty: None, steps: vec![id] }
    }

    /// Changes each step that can come first.
    pub fn for_first(&mut self, fragment: &Fragment, mut change: impl FnMut(&mut Step)) {
        if self.charge(fragment.first.len()) {
            fragment.first.iter().for_each(|&(id, _)| change(&mut self.program.steps[id]));
        }
    }

    /// Two gaps in a row allow what the wider one does.
    pub fn then(&mut self, mut left: Fragment, mut right: Fragment) -> Fragment {
        self.connect(&left.last, &right.first);
        let widened = |ends: Vec<(StepId, Gap)>, by: Gap| {
            ends.into_iter().map(move |(step, gap)| (step, gap.max(by)))
        };
        if let Some(gap) = left.empty {
            left.first.extend(widened(right.first, gap));
        }
        if let Some(gap) = right.empty.filter(|_| self.charge(left.last.len())) {
            right.last.extend(widened(left.last, gap));
        }
        left.steps.extend(right.steps);
        let empty = left.empty.zip(right.empty).map(|(left, right)| left.max(right));
        Fragment { first: left.first, last: right.last, empty, steps: left.steps }
    }

    /// Once or more, with nothing between.
    pub fn repeated(&mut self, fragment: Fragment) -> Fragment {
        self.connect(&fragment.last, &fragment.first);
        fragment
    }

    /// Makes the fragment match a whole list of siblings.
    pub fn sequence(&mut self, fragment: Fragment) -> Sequence {
        let (steps, mut start) = (&mut self.program.steps, Edges::new());
        fragment.first.iter().for_each(|&(step, gap)| exit(&mut start, gap).steps.push(step));
        fragment.empty.iter().for_each(|&gap| exit(&mut start, gap).may_end = true);
        fragment.last.iter().for_each(|&(id, gap)| exit(&mut steps[id].next, gap).may_end = true);
        Sequence { start, needs_fields: fragment.steps.iter().any(|&it| steps[it].field.is_some()) }
    }

    /// Adds a pattern that is looked for everywhere.
    pub fn add_pattern(&mut self, fragment: Fragment, predicates: Vec<Predicate>) {
        let Program { steps, patterns, entries, wildcard_entries, .. } = &mut self.program;
        for &(step, _) in &fragment.first {
            let entry = Entry { pattern: patterns.len(), step };
            match &steps[step].kinds {
                KindTest::OneOf(kinds) => {
                    self.edge_count += kinds.len();
                    kinds.iter().for_each(|kind| entries[usize::from(kind.0)].push(entry));
                }
                _ => wildcard_entries.push(entry),
            }
        }
        let stands_alone = |&id: &StepId| steps[id].next.is_empty() && steps[id].field.is_none();
        let siblings = (!fragment.steps.iter().all(stands_alone)).then(|| {
            fragment.steps.iter().for_each(|&id| self.program.steps[id].captures.push(WHOLE));
            let after_any = self.then(Fragment::gap(Gap::Any), fragment);
            let among_any = self.then(after_any, Fragment::gap(Gap::Any));
            self.sequence(among_any)
        });
        self.program.patterns.push(Pattern { siblings, predicates });
    }

    /// As in tree-sitter, a step that captures nothing and that no anchor follows takes the first
    /// sibling that fits. So `((a) @a ","?)+` ends at the first entry that is no `a`.
    pub fn finish(mut self) -> Program {
        let is_plain = |step: &Step| {
            step.captures.is_empty()
                && step.children.is_none()
                && matches!(step.kinds, KindTest::OneOf(_))
                && step.next.iter().all(|it| it.gap != Gap::Anonymous)
        };
        let is_plain: Vec<bool> = self.program.steps.iter().map(is_plain).collect();
        for Step { next, .. } in &mut self.program.steps {
            let mut plain = Vec::new();
            for Exit { gap, steps, .. } in next.iter_mut() {
                steps.sort_unstable();
                steps.dedup();
                if *gap == Gap::Any && steps.len() <= MOST_SEPARATE_STEPS {
                    plain.extend(steps.extract_if(.., |it| is_plain[*it]));
                }
            }
            next.retain(|it| it.may_end || !it.steps.is_empty());
            let exit =
                |step| Exit { gap: Gap::Any, steps: vec![step], may_end: false, takes_first: true };
            next.extend(plain.into_iter().map(exit));
        }
        self.program
    }

    fn connect(&mut self, sources: &[(StepId, Gap)], targets: &[(StepId, Gap)]) {
        if !self.charge(sources.len().saturating_mul(targets.len())) {
            return;
        }
        for &(target, before) in targets {
            for &(source, after) in sources {
                exit(&mut self.program.steps[source].next, after.max(before)).steps.push(target);
            }
        }
    }

    fn charge(&mut self, edges: usize) -> bool {
        self.edge_count = self.edge_count.saturating_add(edges);
        !self.is_too_large()
    }
}

fn exit(edges: &mut Edges, gap: Gap) -> &mut Exit {
    let index = edges.iter().position(|it| it.gap == gap).unwrap_or_else(|| {
        edges.push(Exit { gap, steps: Vec::new(), may_end: false, takes_first: false });
        edges.len() - 1
    });
    &mut edges[index]
}
