//! Builds the automaton that reads a node's children and says which labels each carries.
//!
//! Rules that make no node are copied into their parent at each use. One that recurs is linked to
//! its own copy, which is exact for lists and otherwise accepts more than the grammar does.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::patterns::{Label, Pattern, Rules};
use crate::notation::ast::Sort;

/// Past this many states, all uses of a rule share one copy.
const MAX_COPIED_STATES: usize = 4_000;
/// Sharing does not help where labels nest in ever new combinations.
const MAX_STATES: usize = 20_000;

/// What the grammar calls a child, looking through the rules that have no type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Symbol {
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

/// Whether a node that matched no text is among its parent's children.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EmptyNodes {
    /// As in trees.
    Absent,
    /// As for actions.
    Present,
}

#[derive(Default)]
pub(super) struct Shape {
    /// The edges out of each state, in the grammar's order. State 0 is the start.
    pub edges: Vec<Vec<Edge>>,
    pub accepting: Vec<bool>,
    pub labels: Vec<Label>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub kinds: BTreeSet<u16>,
    pub symbols: BTreeSet<Symbol>,
    /// Indices into [`Shape::labels`].
    pub labels: BTreeSet<usize>,
    pub to: usize,
}

impl Shape {
    /// The shape of the children that any of the `bodies` gives, unless it is too large.
    pub fn new<'a>(
        rules: &'a Rules<'a>,
        kinds: &'a Kinds<'a>,
        bodies: &[&'a Pattern],
        empty_nodes: EmptyNodes,
    ) -> Option<Shape> {
        let mut builder = Builder {
            rules,
            kinds,
            empty_nodes,
            moves: vec![Vec::new(), Vec::new()],
            labels: Vec::new(),
            copies: Vec::new(),
            shared: FxHashMap::default(),
            pending: Vec::new(),
        };
        for body in bodies {
            builder.add(body, &Context::default(), None, START, END);
        }
        while builder.moves.len() <= MAX_STATES
            && let Some((body, copy)) = builder.pending.pop()
        {
            let RuleCopy { ref context, entry, exit, .. } = builder.copies[copy];
            builder.add(body, &context.clone(), Some(copy), entry, exit);
        }
        (builder.moves.len() <= MAX_STATES).then(|| builder.without_empty_moves().merged())
    }

    pub fn edges_with(&self, label: usize) -> impl Iterator<Item = &Edge> {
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
                let is_open = |edge: &&Edge| avoided.is_none_or(|it| !edge.labels.contains(&it));
                work.extend(self.edges[state].iter().filter(is_open).map(|edge| edge.to));
            }
        }
        seen
    }

    /// Merges the states that behave alike, by splitting classes until they are stable.
    fn merged(self) -> Shape {
        let mut classes = vec![0; self.edges.len()];
        loop {
            let mut numbers = FxHashMap::default();
            let mut merged = Shape::default();
            let mut refined = Vec::new();
            for (state, edges) in self.edges.iter().enumerate() {
                let edges = join(edges.iter().map(|it| Edge { to: classes[it.to], ..it.clone() }));
                let signature = (classes[state], self.accepting[state], edges.clone());
                refined.push(*numbers.entry(signature).or_insert_with(|| {
                    merged.edges.push(edges);
                    merged.accepting.push(self.accepting[state]);
                    merged.edges.len() - 1
                }));
            }
            if refined == classes {
                return Shape { labels: self.labels, ..merged };
            }
            classes = refined;
        }
    }
}

/// Makes one edge of those with the same labels and target.
fn join(edges: impl Iterator<Item = Edge>) -> Vec<Edge> {
    let mut joined: Vec<Edge> = Vec::new();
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

enum Move {
    Empty(usize),
    Child(Edge),
}

/// What a pattern inherits from those around it.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Context {
    labels: BTreeSet<usize>,
    /// The outermost choice.
    choice: Option<usize>,
}

struct RuleCopy {
    rule: usize,
    context: Context,
    /// The copy that uses this one.
    parent: Option<usize>,
    entry: usize,
    exit: usize,
}

struct Builder<'a> {
    rules: &'a Rules<'a>,
    kinds: &'a Kinds<'a>,
    empty_nodes: EmptyNodes,
    moves: Vec<Vec<Move>>,
    labels: Vec<Label>,
    copies: Vec<RuleCopy>,
    shared: FxHashMap<(usize, Context), usize>,
    /// The copies whose bodies are yet to be added.
    pending: Vec<(&'a Pattern, usize)>,
}

impl<'a> Builder<'a> {
    fn state(&mut self) -> usize {
        self.moves.push(Vec::new());
        self.moves.len() - 1
    }

    /// Thompson's construction. `within` is the copy of a rule that the pattern is part of.
    fn add(
        &mut self,
        pattern: &'a Pattern,
        context: &Context,
        within: Option<usize>,
        from: usize,
        to: usize,
    ) {
        match pattern {
            Pattern::Token(kind) => self.child(*kind, Symbol::Token(*kind), context, from, to),
            Pattern::Rule(rule) => self.rule(*rule, context, within, from, to),
            Pattern::Either(parts) => {
                parts.iter().for_each(|part| self.add(part, context, within, from, to));
            }
            Pattern::Sequence(parts) => {
                // A label on `X (',' X)*` means the entries and not the commas.
                let has_content = !self.rules.is_punctuation(pattern);
                let mut at = from;
                for part in parts {
                    let next = self.state();
                    let is_bare = has_content && self.rules.is_punctuation(part);
                    let context = if is_bare { &Context::default() } else { context };
                    self.add(part, context, within, at, next);
                    at = next;
                }
                self.moves[at].push(Move::Empty(to));
            }
            Pattern::Repeated(inner) => {
                let (entry, exit) = (self.state(), self.state());
                self.moves[from].push(Move::Empty(entry));
                self.add(inner, context, within, entry, exit);
                self.moves[exit].extend([Move::Empty(entry), Move::Empty(to)]);
            }
            Pattern::Labelled(label, inner) => {
                let is_same =
                    |it: &Label| it.name == label.name && it.is_implied == label.is_implied;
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

    fn child(&mut self, kind: u16, symbol: Symbol, context: &Context, from: usize, to: usize) {
        let labels = context.labels.clone();
        let edge = Edge { kinds: [kind].into(), symbols: [symbol].into(), labels, to };
        self.moves[from].push(Move::Child(edge));
    }

    fn rule(
        &mut self,
        rule: usize,
        outer: &Context,
        within: Option<usize>,
        from: usize,
        to: usize,
    ) {
        let instance = &self.rules.instances[rule];
        if let Some(name) = instance.decl.node_name() {
            let Some(&kind) = self.kinds.nodes.get(name.text.as_str()) else { return };
            let symbol = outer.choice.map_or(Symbol::Node(kind), Symbol::Choice);
            self.child(kind, symbol, outer, from, to);
            if instance.may_be_empty && self.empty_nodes == EmptyNodes::Absent {
                self.moves[from].push(Move::Empty(to));
            }
            return;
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
        self.moves[from].push(Move::Empty(entry));
        self.moves[exit].push(Move::Empty(to));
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
    fn closure(&self, state: usize) -> (Vec<Edge>, bool) {
        let mut seen = BTreeSet::from([state]);
        let mut edges = Vec::new();
        let mut work: Vec<&Move> = self.moves[state].iter().rev().collect();
        while let Some(next) = work.pop() {
            match next {
                Move::Child(edge) => edges.push(Edge { to: self.forward(edge.to), ..edge.clone() }),
                Move::Empty(to) if seen.insert(*to) => work.extend(self.moves[*to].iter().rev()),
                Move::Empty(_) => {}
            }
        }
        (join(edges.into_iter()), seen.contains(&END))
    }

    /// Passes over the states that only lead on, so that a choice's members end in one state.
    fn forward(&self, mut state: usize) -> usize {
        for _ in 0..self.moves.len() {
            let [Move::Empty(next)] = self.moves[state][..] else { break };
            state = next;
        }
        state
    }
}
