//! Works out the type of each field of a node: what it can hold, and whether it repeats or is absent.
//!
//! These are read off an automaton over the node's children. It is made from the rules as written,
//! and not from the table's productions, so that a label that no text reaches still has its type.
//!
//! Rules that make no node are copied into their parent at each use. One that recurs is linked to
//! its own copy, which is exact for lists and otherwise accepts more than the grammar does.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::patterns::{ChildPattern, FieldLabel, Rules};
use crate::notation::ast::Sort;

/// Past this many states, all uses of a rule share one copy.
const MAX_COPIED_STATES: usize = 4_000;
/// Sharing does not help where labels nest in ever new combinations.
const MAX_STATES: usize = 20_000;

/// What the grammar calls a child, looking through the rules that have no type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum ChildType {
    Token(u16),
    Node(u16),
    /// An index into [`Kinds::choices`].
    Choice(usize),
}

/// The numbers of the node kinds and the choices, by name.
pub(super) struct Kinds<'a> {
    pub nodes: FxHashMap<&'a str, u16>,
    pub choices: Vec<&'a str>,
}

#[derive(Default)]
pub(super) struct Shape {
    /// The edges out of each state, in the grammar's order. State 0 is the start.
    pub edges: Vec<Vec<ShapeEdge>>,
    pub accepting: Vec<bool>,
    pub labels: Vec<FieldLabel>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ShapeEdge {
    pub kinds: BTreeSet<u16>,
    pub symbols: BTreeSet<ChildType>,
    /// Indices into [`Shape::labels`].
    pub labels: BTreeSet<usize>,
    pub to: usize,
}

impl Shape {
    /// The shape of the children that any of the `bodies` gives, unless it is too large.
    pub fn new<'a>(
        rules: &'a Rules<'a>,
        kinds: &'a Kinds<'a>,
        bodies: &[&'a ChildPattern],
    ) -> Option<Shape> {
        let mut builder = ShapeBuilder {
            rules,
            kinds,
            moves: vec![Vec::new(), Vec::new()],
            labels: Vec::new(),
            copies: Vec::new(),
            shared: FxHashMap::default(),
            pending: Vec::new(),
        };
        for body in bodies {
            builder.add(body, &Enclosing::default(), None, START, END);
        }
        while builder.moves.len() <= MAX_STATES
            && let Some((body, copy)) = builder.pending.pop()
        {
            let RuleCopy { ref context, entry, exit, .. } = builder.copies[copy];
            builder.add(body, &context.clone(), Some(copy), entry, exit);
        }
        (builder.moves.len() <= MAX_STATES).then(|| builder.without_empty_moves())
    }

    pub fn edges_with(&self, label: usize) -> impl Iterator<Item = &ShapeEdge> {
        self.edges.iter().flatten().filter(move |edge| edge.labels.contains(&label))
    }

    /// Whether two children of one node can carry the label.
    pub fn repeats(&self, label: usize) -> bool {
        let later = self.reachable(self.edges_with(label).map(|edge| edge.to).collect(), None);
        later.iter().flat_map(|&state| &self.edges[state]).any(|it| it.labels.contains(&label))
    }

    /// Whether a node can lack the label.
    pub fn is_optional(&self, label: usize) -> bool {
        self.reachable(vec![START], Some(label)).iter().any(|&state| self.accepting[state])
    }

    fn reachable(&self, mut work: Vec<usize>, avoided: Option<usize>) -> BTreeSet<usize> {
        let mut seen = BTreeSet::new();
        while let Some(state) = work.pop() {
            if seen.insert(state) {
                let is_open =
                    |edge: &&ShapeEdge| avoided.is_none_or(|it| !edge.labels.contains(&it));
                work.extend(self.edges[state].iter().filter(is_open).map(|edge| edge.to));
            }
        }
        seen
    }
}

/// Makes one edge of those with the same labels and target.
fn join(edges: impl Iterator<Item = ShapeEdge>) -> Vec<ShapeEdge> {
    let mut joined: Vec<ShapeEdge> = Vec::new();
    for edge in edges {
        match joined.iter_mut().find(|it| it.to == edge.to && it.labels == edge.labels) {
            Some(same) => {
                same.kinds.extend(edge.kinds);
                same.symbols.extend(edge.symbols);
            }
            None => joined.push(edge),
        }
    }
    joined
}

const START: usize = 0;
const END: usize = 1;

enum ShapeMove {
    Empty(usize),
    Child(ShapeEdge),
}

/// What a pattern inherits from those around it.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Enclosing {
    labels: BTreeSet<usize>,
    /// The outermost choice.
    choice: Option<usize>,
}

struct RuleCopy {
    rule: usize,
    context: Enclosing,
    /// The copy that uses this one.
    parent: Option<usize>,
    entry: usize,
    exit: usize,
}

struct ShapeBuilder<'a> {
    rules: &'a Rules<'a>,
    kinds: &'a Kinds<'a>,
    moves: Vec<Vec<ShapeMove>>,
    labels: Vec<FieldLabel>,
    copies: Vec<RuleCopy>,
    shared: FxHashMap<(usize, Enclosing), usize>,
    /// The copies whose bodies are yet to be added.
    pending: Vec<(&'a ChildPattern, usize)>,
}

impl<'a> ShapeBuilder<'a> {
    fn state(&mut self) -> usize {
        self.moves.push(Vec::new());
        self.moves.len() - 1
    }

    /// Thompson's construction. `within` is the copy of a rule that the pattern is part of.
    fn add(
        &mut self,
        pattern: &'a ChildPattern,
        context: &Enclosing,
        within: Option<usize>,
        from: usize,
        to: usize,
    ) {
        match pattern {
            ChildPattern::Token(kind) => {
                self.child(*kind, ChildType::Token(*kind), context, from, to)
            }
            ChildPattern::Rule(rule) => self.rule(*rule, context, within, from, to),
            ChildPattern::Either(parts) => {
                parts.iter().for_each(|part| self.add(part, context, within, from, to));
            }
            ChildPattern::Sequence(parts) => {
                let mut at = from;
                for part in parts {
                    let next = self.state();
                    self.add(part, context, within, at, next);
                    at = next;
                }
                self.moves[at].push(ShapeMove::Empty(to));
            }
            ChildPattern::Punctuation(inner) => {
                self.add(inner, &Enclosing::default(), within, from, to)
            }
            ChildPattern::Repeated(inner) => {
                let (entry, exit) = (self.state(), self.state());
                self.moves[from].push(ShapeMove::Empty(entry));
                self.add(inner, context, within, entry, exit);
                self.moves[exit].extend([ShapeMove::Empty(entry), ShapeMove::Empty(to)]);
            }
            ChildPattern::Labelled(label, inner) => {
                let is_same = |it: &FieldLabel| it.name == label.name;
                let index = self.labels.iter().position(is_same).unwrap_or_else(|| {
                    self.labels.push(label.clone());
                    self.labels.len() - 1
                });
                let mut context = context.clone();
                context.labels.insert(index);
                self.add(inner, &context, within, from, to);
            }
        }
    }

    fn child(&mut self, kind: u16, symbol: ChildType, context: &Enclosing, from: usize, to: usize) {
        let labels = context.labels.clone();
        let edge = ShapeEdge { kinds: [kind].into(), symbols: [symbol].into(), labels, to };
        self.moves[from].push(ShapeMove::Child(edge));
    }

    fn rule(
        &mut self,
        rule: usize,
        outer: &Enclosing,
        within: Option<usize>,
        from: usize,
        to: usize,
    ) {
        let instance = &self.rules.instances[rule];
        if let Some(name) = instance.decl.node_name() {
            let Some(&kind) = self.kinds.nodes.get(name.text.as_str()) else { return };
            let symbol = outer.choice.map_or(ChildType::Node(kind), ChildType::Choice);
            return self.child(kind, symbol, outer, from, to);
        }

        let mut context = outer.clone();
        if instance.decl.sort == Sort::Choice && context.choice.is_none() {
            context.choice =
                self.kinds.choices.iter().position(|&it| it == instance.decl.name.text);
        }
        let known = if self.moves.len() > MAX_COPIED_STATES {
            self.shared.get(&(rule, context.clone())).copied()
        } else {
            std::iter::successors(within, |&copy| self.copies[copy].parent).find(|&copy| {
                self.copies[copy].rule == rule && self.copies[copy].context == context
            })
        };
        let copy = known.unwrap_or_else(|| {
            let (copy, entry, exit) = (self.copies.len(), self.state(), self.state());
            self.shared.insert((rule, context.clone()), copy);
            self.copies.push(RuleCopy { rule, context, parent: within, entry, exit });
            self.pending.push((&instance.body, copy));
            copy
        });
        let RuleCopy { entry, exit, .. } = self.copies[copy];
        self.moves[from].push(ShapeMove::Empty(entry));
        self.moves[exit].push(ShapeMove::Empty(to));
    }

    fn without_empty_moves(self) -> Shape {
        let mut shape = Shape::default();
        let mut kept = vec![START];
        let mut numbers = FxHashMap::from_iter([(START, 0)]);
        while let Some(&state) = kept.get(shape.edges.len()) {
            let (mut edges, is_accepting) = self.closure(state);
            for edge in &mut edges {
                edge.to = *numbers.entry(edge.to).or_insert_with(|| {
                    kept.push(edge.to);
                    kept.len() - 1
                });
            }
            shape.edges.push(edges);
            shape.accepting.push(is_accepting);
        }
        Shape { labels: self.labels, ..shape }
    }

    /// The edges that empty moves lead to from `state`, and whether they lead to the end.
    fn closure(&self, state: usize) -> (Vec<ShapeEdge>, bool) {
        let mut seen = BTreeSet::from([state]);
        let mut edges = Vec::new();
        let mut work: Vec<&ShapeMove> = self.moves[state].iter().rev().collect();
        while let Some(next) = work.pop() {
            match next {
                ShapeMove::Child(edge) => {
                    edges.push(ShapeEdge { to: self.forward(edge.to), ..edge.clone() })
                }
                ShapeMove::Empty(to) if seen.insert(*to) => {
                    work.extend(self.moves[*to].iter().rev())
                }
                ShapeMove::Empty(_) => {}
            }
        }
        (join(edges.into_iter()), seen.contains(&END))
    }

    /// Passes over the states that only lead on, so that a choice's members end in one state.
    fn forward(&self, mut state: usize) -> usize {
        for _ in 0..self.moves.len() {
            let [ShapeMove::Empty(next)] = self.moves[state][..] else { break };
            state = next;
        }
        state
    }
}
