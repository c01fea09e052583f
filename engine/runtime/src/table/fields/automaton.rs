//! The automaton that reads the kinds of a node's children, and says which fields each is in.
//!
//! Kinds alone cannot always tell: the three expressions of a `for` header look alike, and any of
//! them may be absent.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use rowan::SyntaxKind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::FieldId;
use crate::table::raw::SavedLabels;

pub(super) const START: usize = 0;

/// A nondeterministic automaton. Where two paths fit, the one with the earlier transition wins.
#[derive(Debug, Default)]
pub(crate) struct FieldAutomaton {
    /// The transitions out of each state.
    transitions: Vec<Vec<FieldTransition>>,
    end: usize,
    classes: Vec<ChildClass>,
    /// For each state. Most states are never visited, so each is worked out when it first is.
    closures: Vec<OnceLock<Closure>>,
    /// In the order in which their children can first appear.
    fields: Vec<FieldId>,
    /// Sorted kinds, each with the fields that a child of that kind is in wherever it stands.
    by_kind: Vec<(SyntaxKind, Vec<FieldId>)>,
    /// The fields that some kind is in only at some places.
    by_place: Vec<FieldId>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FieldTransition {
    /// The index of the class of child that it reads. An empty transition reads nothing.
    pub(super) class: Option<usize>,
    pub(super) to: usize,
}

/// Children of any of these kinds, which are in all of these fields.
#[derive(Debug)]
pub(super) struct ChildClass {
    pub(super) kinds: Vec<SyntaxKind>,
    pub(super) fields: Vec<FieldId>,
}

/// What can follow a state after any number of empty transitions.
#[derive(Debug)]
struct Closure {
    /// A kind, its class and the next state. They are sorted by kind and then by preference.
    steps: Vec<(SyntaxKind, u32, u32)>,
    is_accepting: bool,
}

impl FieldAutomaton {
    pub(super) fn new(
        transitions: Vec<Vec<FieldTransition>>,
        end: usize,
        classes: Vec<ChildClass>,
    ) -> FieldAutomaton {
        let mut by_kind: BTreeMap<SyntaxKind, Vec<FieldId>> = BTreeMap::new();
        let mut by_place = BTreeSet::new();
        for ChildClass { kinds, fields } in &classes {
            for &kind in kinds {
                let common = by_kind.entry(kind).or_insert_with(|| fields.clone());
                by_place.extend(common.extract_if(.., |field| !fields.contains(field)));
                by_place.extend(fields.iter().filter(|field| !common.contains(field)));
            }
        }
        let mut automaton = FieldAutomaton {
            closures: transitions.iter().map(|_| OnceLock::new()).collect(),
            transitions,
            end,
            classes,
            fields: Vec::new(),
            by_kind: by_kind.into_iter().filter(|(_, fields)| !fields.is_empty()).collect(),
            by_place: by_place.into_iter().collect(),
        };
        automaton.fields = automaton.fields_in_order();
        automaton
    }

    /// Format 3 stored an automaton for each node, or just the labels' kinds if those sufficed.
    pub(super) fn from_saved(saved: &SavedLabels, ids: &FxHashMap<&str, FieldId>) -> Self {
        let fields: Vec<FieldId> = saved.labels.iter().map(|label| ids[&*label.name]).collect();
        if saved.edges.is_empty() {
            let mut by_kind: BTreeMap<SyntaxKind, Vec<FieldId>> = BTreeMap::new();
            for (label, &field) in saved.labels.iter().zip(&fields) {
                for &kind in label.kinds.iter().flatten() {
                    by_kind.entry(kind).or_default().push(field);
                }
            }
            let by_kind = by_kind.into_iter().collect();
            return FieldAutomaton { fields, by_kind, ..FieldAutomaton::default() };
        }
        let (end, mut classes) = (saved.edges.len(), Vec::new());
        let mut transitions = vec![Vec::new(); end + 1];
        for (state, edges) in saved.edges.iter().enumerate() {
            for edge in edges {
                transitions[state]
                    .push(FieldTransition { class: Some(classes.len()), to: edge.to.into() });
                let fields = edge.labels.iter().map(|&label| fields[usize::from(label)]).collect();
                classes.push(ChildClass { kinds: edge.kinds.clone(), fields });
            }
        }
        for &state in &saved.accepting {
            transitions[usize::from(state)].push(FieldTransition { class: None, to: end });
        }
        FieldAutomaton { fields, ..FieldAutomaton::new(transitions, end, classes) }
    }

    pub(super) fn fields(&self) -> &[FieldId] {
        &self.fields
    }

    /// The fields that a child of this kind is in wherever it stands.
    #[inline]
    pub(crate) fn fields_of_kind(&self, kind: SyntaxKind) -> &[FieldId] {
        let found = self.by_kind.binary_search_by_key(&kind, |it| it.0);
        found.map_or(&[], |index| &self.by_kind[index].1)
    }

    pub(super) fn kinds_in(&self, field: FieldId) -> BTreeSet<SyntaxKind> {
        let classes = self.classes.iter().filter(|it| it.fields.contains(&field));
        classes.flat_map(|it| it.kinds.iter().copied()).collect()
    }

    /// The fields that can be found only by running the automaton.
    pub(crate) fn fields_by_place(&self) -> &[FieldId] {
        &self.by_place
    }

    pub(super) fn state_count(&self) -> usize {
        self.transitions.len()
    }

    /// Each way to read a child, the preferred first: the child's fields and the next state.
    #[inline]
    pub(super) fn read(
        &self,
        state: usize,
        kind: SyntaxKind,
    ) -> impl Iterator<Item = (&[FieldId], usize)> {
        let steps = &self.closure(state).steps;
        let steps = steps[steps.partition_point(|step| step.0 < kind)..].iter();
        steps
            .take_while(move |step| step.0 == kind)
            .map(|&(_, class, to)| (&*self.classes[class as usize].fields, to as usize))
    }

    pub(super) fn is_accepting(&self, state: usize) -> bool {
        self.closure(state).is_accepting
    }

    #[inline]
    fn closure(&self, state: usize) -> &Closure {
        self.closures[state].get_or_init(|| {
            let (mut steps, mut seen) = (Vec::new(), FxHashSet::default());
            for (class, to) in self.reading_transitions(state, &mut seen) {
                let kinds = self.classes[class].kinds.iter();
                steps.extend(kinds.map(|&kind| (kind, class as u32, to as u32)));
            }
            steps.sort_by_key(|step| step.0);
            Closure { steps, is_accepting: seen.contains(&self.end) }
        })
    }

    /// The class and target of each transition that empty ones lead to, the preferred first. It
    /// passes over the states in `seen`, and adds the others.
    fn reading_transitions(&self, from: usize, seen: &mut FxHashSet<usize>) -> Vec<(usize, usize)> {
        let (mut found, mut pending) =
            (Vec::new(), vec![FieldTransition { class: None, to: from }]);
        while let Some(FieldTransition { class, to }) = pending.pop() {
            match class {
                Some(class) => found.push((class, to)),
                None if seen.insert(to) => pending.extend(self.transitions[to].iter().rev()),
                None => {}
            }
        }
        found
    }

    /// Visits the states breadth first.
    fn fields_in_order(&self) -> Vec<FieldId> {
        let mut seen = FxHashSet::default();
        let mut found = self.reading_transitions(START, &mut seen);
        let (mut fields, mut listed, mut next) = (Vec::new(), FxHashSet::default(), 0);
        while let Some(&(class, to)) = found.get(next) {
            fields.extend(self.classes[class].fields.iter().filter(|&&it| listed.insert(it)));
            found.extend(self.reading_transitions(to, &mut seen));
            next += 1;
        }
        fields
    }
}
