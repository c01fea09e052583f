//! Derives the automaton of a kind of node from its productions.
//!
//! A rule that makes no node is copied in at each use. One that recurs is linked to its own copy,
//! which is exact for lists and otherwise accepts more than the grammar does.

use std::collections::VecDeque;
use std::rc::Rc;

use rowan::SyntaxKind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{ChildClass, FieldAutomaton, FieldTransition, START};
use super::{FieldId, FieldIndex};
use crate::table::ProductionId;
use crate::table::raw::Symbol;

const END: usize = 1;
/// Past this many states, all uses of a rule in the same fields share one copy.
const MAX_COPIED_STATES: usize = 20_000;
/// Sharing does not help where labels nest in ever new combinations. After this many steps no more
/// rules are expanded, which leaves out the most deeply nested ones.
const MAX_WORK: usize = 2_000_000;

pub(super) fn derive(index: &FieldIndex, productions: &[ProductionId]) -> FieldAutomaton {
    let mut builder = AutomatonBuilder {
        index,
        transitions: vec![Vec::new(), Vec::new()],
        classes: Vec::new(),
        bodies: FxHashMap::default(),
        copies: Vec::new(),
        latest_copies: FxHashMap::default(),
        pending: VecDeque::new(),
        work: 0,
    };
    let own = |&id| BodyItem::Production(id, Inherited::default());
    builder.add_body(&productions.iter().map(own).collect::<Vec<_>>(), None, START, END);
    while builder.work <= MAX_WORK
        && let Some((body, copy)) = builder.pending.pop_front()
    {
        let CopiedRule { entry, exit, .. } = builder.copies[copy];
        builder.add_body(&body, Some(copy), entry, exit);
    }
    FieldAutomaton::new(builder.transitions, END, builder.classes)
}

/// What a symbol gets from the productions that it stands in.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Inherited {
    /// They are sorted.
    fields: Rc<[FieldId]>,
    variant: u32,
}

type Occurrence = (Symbol, Inherited);

/// One thing that a symbol can stand for, once productions of one symbol have been followed.
enum BodyItem {
    /// One child, of the class with this index.
    Child(usize),
    Nothing,
    Production(ProductionId, Inherited),
}

struct CopiedRule {
    occurrence: Occurrence,
    /// The copy that uses this one.
    parent: Option<usize>,
    entry: usize,
    exit: usize,
}

struct AutomatonBuilder<'a> {
    index: &'a FieldIndex,
    transitions: Vec<Vec<FieldTransition>>,
    classes: Vec<ChildClass>,
    bodies: FxHashMap<Occurrence, Rc<[BodyItem]>>,
    copies: Vec<CopiedRule>,
    latest_copies: FxHashMap<Occurrence, usize>,
    /// The copies whose bodies are yet to be added.
    pending: VecDeque<(Rc<[BodyItem]>, usize)>,
    work: usize,
}

impl AutomatonBuilder<'_> {
    /// Lets the body lead from one state to another. `within` is the copy that it belongs to.
    fn add_body(&mut self, body: &[BodyItem], within: Option<usize>, from: usize, to: usize) {
        // A production shares the states of the symbols that it starts with, like the one before
        // it. A rule with many options would otherwise be followed on as many paths at once.
        let mut path: Vec<(Occurrence, usize)> = Vec::new();
        self.work += body.len();
        for item in body {
            match item {
                BodyItem::Child(class) => self.link(from, Some(*class), to),
                BodyItem::Nothing => self.link(from, None, to),
                BodyItem::Production(id, inherited) => {
                    let symbols = self.occurrences(*id, inherited);
                    let shared = path.iter().zip(&symbols).take_while(|(a, b)| a.0 == **b).count();
                    path.truncate(shared);
                    let mut at = path.last().map_or(from, |it| it.1);
                    for occurrence in symbols.into_iter().skip(shared) {
                        let next = self.add_state();
                        self.add_symbol(&occurrence, within, at, next);
                        path.push((occurrence, next));
                        at = next;
                    }
                    self.link(at, None, to);
                }
            }
        }
    }

    fn add_symbol(&mut self, it: &Occurrence, within: Option<usize>, from: usize, to: usize) {
        if self.work > MAX_WORK {
            return;
        }
        let body = self.body(it);
        if !body.iter().any(|item| matches!(item, BodyItem::Production(..))) {
            return self.add_body(&body, within, from, to);
        }
        let known = self.latest_copies.get(it).and_then(|&latest| {
            if self.transitions.len() > MAX_COPIED_STATES {
                return Some(latest);
            }
            let mut users = std::iter::successors(within, |&copy| self.copies[copy].parent);
            users.find(|&copy| self.copies[copy].occurrence == *it)
        });
        let copy = known.unwrap_or_else(|| {
            let (copy, entry, exit) = (self.copies.len(), self.add_state(), self.add_state());
            self.copies.push(CopiedRule { occurrence: it.clone(), parent: within, entry, exit });
            self.latest_copies.insert(it.clone(), copy);
            self.pending.push_back((body, copy));
            copy
        });
        let CopiedRule { entry, exit, .. } = self.copies[copy];
        self.link(from, None, entry);
        // A list that can go on is preferred to one that ends.
        self.transitions[exit].insert(0, FieldTransition { class: None, to });
    }

    /// All that a symbol can stand for, in the grammar's order. The long chain of rules for an
    /// expression thus comes to one class of child, and needs no states.
    fn body(&mut self, start: &Occurrence) -> Rc<[BodyItem]> {
        if let Some(body) = self.bodies.get(start) {
            return body.clone();
        }
        let (index, mut body, mut seen) = (self.index, Vec::new(), FxHashSet::default());
        // Each entry is a symbol, or one production of it.
        let mut pending = vec![(start.clone(), None)];
        while self.work <= MAX_WORK
            && let Some(((symbol, inherited), production)) = pending.pop()
        {
            self.work += 1;
            match (symbol, production) {
                (_, Some(id)) => match index.production(id).symbols.len() {
                    0 => body.push(BodyItem::Nothing),
                    1 => pending.push((self.occurrences(id, &inherited).remove(0), None)),
                    _ => body.push(BodyItem::Production(id, inherited)),
                },
                _ if !seen.insert((symbol, inherited.clone())) => {}
                (Symbol::Token(token), None) => match index.tree_kind(token) {
                    Some(kind) => self.add_child(&mut body, kind, &inherited.fields),
                    None => body.push(BodyItem::Nothing),
                },
                (Symbol::Rule(rule), None) => {
                    let rule = index.rule(rule);
                    for &kind in &rule.nodes {
                        self.add_child(&mut body, kind, &inherited.fields);
                    }
                    if rule.may_be_empty && !rule.nodes.is_empty() {
                        body.push(BodyItem::Nothing);
                    }
                    let productions = rule.transparent.iter().rev();
                    pending.extend(productions.map(|&id| ((symbol, inherited.clone()), Some(id))));
                }
            }
        }
        self.bodies.entry(start.clone()).or_insert(body.into()).clone()
    }

    fn add_child(&mut self, body: &mut Vec<BodyItem>, kind: SyntaxKind, fields: &[FieldId]) {
        self.work += 1 + fields.len();
        match body.last() {
            Some(&BodyItem::Child(class)) if self.classes[class].fields == fields => {
                self.classes[class].kinds.push(kind);
            }
            _ => {
                body.push(BodyItem::Child(self.classes.len()));
                self.classes.push(ChildClass { kinds: vec![kind], fields: fields.to_vec() });
            }
        }
    }

    /// The symbols of a production, each with what it gets from the production and from `outer`.
    fn occurrences(&mut self, id: ProductionId, outer: &Inherited) -> Vec<Occurrence> {
        let production = self.index.production(id);
        let symbols = production.symbols.iter();
        let symbols = symbols.zip(self.index.symbol_fields(production, outer.variant));
        let occurrences = symbols.map(|(&symbol, own)| {
            let fields = if own.fields.is_empty() && !own.is_punctuation {
                outer.fields.clone()
            } else {
                let outer = outer.fields.iter().filter(|_| !own.is_punctuation);
                let mut fields: Vec<_> = outer.chain(&own.fields).copied().collect();
                fields.sort();
                fields.dedup();
                fields.into()
            };
            self.work += 1 + fields.len();
            (symbol, Inherited { fields, variant: own.variant })
        });
        occurrences.collect()
    }

    fn add_state(&mut self) -> usize {
        self.transitions.push(Vec::new());
        self.transitions.len() - 1
    }

    fn link(&mut self, from: usize, class: Option<usize>, to: usize) {
        self.transitions[from].push(FieldTransition { class, to });
    }
}
