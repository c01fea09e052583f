//! Reads a grammar's productions back from its automaton.
//!
//! A state that reduces `n` symbols has the item with the dot at `n`, and every state before it has
//! the item with the dot one further left. Walking back so gives each item the *tail* of symbols
//! that can finish it. Equal tails are one, and each way through them is a production. The generator
//! lets several symbols lead to one state, so a production has a set of symbols at each position.

use std::collections::BTreeMap;

use lrmend::raw::{Action, RuleId, StateId, Symbol, TableData};
use lrmend::{ProductionId, TokenKind};
use rustc_hash::FxHashMap;

/// Past so many productions, each further one stands alone for all that start as it does.
const AMPLE_PRODUCTIONS: usize = 16_000;
const MOST_PRODUCTIONS: usize = 24_000;

/// An index into [`Derived::sets`].
pub(super) type SetId = usize;

pub(super) struct Production {
    /// The table's production that reduces it.
    pub(super) reduction: ProductionId,
    pub(super) sets: Vec<SetId>,
}

#[derive(Default)]
pub(super) struct Derived {
    /// Each is sorted.
    pub(super) sets: Vec<Vec<Symbol>>,
    pub(super) productions: Vec<Production>,
    /// For each state, its kernel: indices into `productions`, each with a dot.
    pub(super) kernels: Vec<Vec<(usize, u16)>>,
}

impl Derived {
    /// The tokens at a position.
    pub(super) fn tokens(&self, set: SetId) -> impl Iterator<Item = TokenKind> + Clone {
        self.sets[set].iter().filter_map(|it| match *it {
            Symbol::Token(kind) => Some(kind),
            Symbol::Rule(_) => None,
        })
    }
}

type TailId = usize;

/// The ways to finish a reduction: the symbols that can come next, and the tail after each.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Tail {
    reduction: ProductionId,
    next: Vec<(SetId, TailId)>,
}

#[derive(Default)]
struct Walk {
    derived: Derived,
    set_ids: FxHashMap<Vec<Symbol>, SetId>,
    tails: Vec<Tail>,
    tail_ids: FxHashMap<Tail, TailId>,
    /// For each tail, the productions that end in it.
    users: Vec<Vec<usize>>,
}

pub(super) fn derive(table: &TableData) -> Derived {
    let Edges { incoming, reductions } = Edges::of(table);
    let entries: Vec<Vec<Symbol>> =
        incoming.iter().map(|it| sorted(it.iter().map(|it| it.1))).collect();
    let (mut walk, mut items) = (Walk::default(), Vec::new());
    let length = |id: ProductionId| table.productions[usize::from(id.0)].symbols.len();
    let end = |(state, reduction)| (state, walk.tail(Tail { reduction, next: Vec::new() }));
    let mut level: Vec<(StateId, TailId)> = reductions.into_iter().map(end).collect();
    let mut firsts: BTreeMap<TailId, Vec<Symbol>> = BTreeMap::new();
    for passed in 0..usize::from(u8::MAX) {
        let mut steps = Vec::new();
        for (state, tail) in std::mem::take(&mut level) {
            let (reduction, index) = (walk.tails[tail].reduction, usize::from(state.0));
            match length(reduction) - passed {
                0 => continue,
                1 => firsts.entry(tail).or_default().extend(&entries[index]),
                _ => steps.extend(incoming[index].iter().map(|it| (it.0, reduction, tail, it.1))),
            }
            items.push((index, tail, (length(reduction) - passed) as u16));
        }
        steps.sort_unstable();
        for of_item in steps.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let ways = of_item.chunk_by(|a, b| a.2 == b.2);
            let next = ways.map(|it| (walk.set(it.iter().map(|it| it.3)), it[0].2)).collect();
            level.push((of_item[0].0, walk.tail(Tail { reduction: of_item[0].1, next })));
        }
    }
    walk.users = vec![Vec::new(); walk.tails.len()];
    for (tail, symbols) in firsts {
        let first = walk.set(symbols);
        walk.add_productions(&mut vec![(first, tail)]);
    }
    let Walk { mut derived, users, .. } = walk;
    derived.kernels = vec![Vec::new(); table.states.len()];
    for (state, tail, dot) in items {
        let leads_here = |&&id: &&usize| {
            let set = &derived.sets[derived.productions[id].sets[usize::from(dot) - 1]];
            entries[state].iter().all(|it| set.contains(it))
        };
        let own = users[tail].iter().filter(leads_here).take(FEW_ITEMS).map(|&id| (id, dot));
        let own: Vec<_> = own.collect();
        let any = users[tail].iter().take(if own.is_empty() { FEW_ITEMS } else { 0 });
        derived.kernels[state].extend(own.into_iter().chain(any.map(|&id| (id, dot))));
    }
    let empty = (0..table.productions.len() as u16).map(ProductionId).filter(|&it| length(it) == 0);
    derived.productions.extend(empty.map(|reduction| Production { reduction, sets: Vec::new() }));
    derived
}

/// A state keeps so many of the items that end in one tail.
const FEW_ITEMS: usize = 32;

fn sorted<T: Ord>(all: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut all = Vec::from_iter(all);
    all.sort_unstable();
    all.dedup();
    all
}

impl Walk {
    fn set(&mut self, symbols: impl IntoIterator<Item = Symbol>) -> SetId {
        *self.set_ids.entry(sorted(symbols)).or_insert_with_key(|it| {
            self.derived.sets.push(it.clone());
            self.derived.sets.len() - 1
        })
    }

    fn tail(&mut self, tail: Tail) -> TailId {
        *self.tail_ids.entry(tail).or_insert_with_key(|it| {
            self.tails.push(it.clone());
            self.tails.len() - 1
        })
    }

    /// Adds those that start with the `way`. It recurs once for each of at most 255 symbols.
    fn add_productions(&mut self, way: &mut Vec<(SetId, TailId)>) {
        let Tail { reduction, next } = self.tails[way[way.len() - 1].1].clone();
        let id = self.derived.productions.len();
        if next.is_empty() && id < MOST_PRODUCTIONS {
            way.iter().for_each(|it| self.users[it.1].push(id));
            let sets = way.iter().map(|it| it.0).collect();
            self.derived.productions.push(Production { reduction, sets });
        }
        for (nth, step) in next.into_iter().enumerate() {
            if nth == 0 || self.derived.productions.len() < AMPLE_PRODUCTIONS {
                way.push(step);
                self.add_productions(way);
                way.pop();
            }
        }
    }
}

struct Edges {
    /// For each state, those before it, each with the symbol in between.
    incoming: Vec<Vec<(StateId, Symbol)>>,
    reductions: Vec<(StateId, ProductionId)>,
}

impl Edges {
    fn of(table: &TableData) -> Edges {
        let (mut incoming, mut reductions) = (vec![Vec::new(); table.states.len()], Vec::new());
        for state in (0..table.states.len() as u16).map(StateId) {
            let mut reduced = Vec::new();
            for (kind, cell) in table.actions.filled(state) {
                for action in table.branches(cell) {
                    match action {
                        Action::Shift(to) => incoming[usize::from(to.0)]
                            .push((state, Symbol::Token(TokenKind(kind)))),
                        Action::Reduce(id) if !reduced.contains(&id) => reduced.push(id),
                        // The first production is the one that is accepted.
                        Action::Accept => reduced.push(ProductionId(0)),
                        _ => {}
                    }
                }
            }
            reductions.extend(reduced.into_iter().map(|id| (state, id)));
            for (rule, action) in table.gotos.filled(state) {
                if let Action::Shift(to) = action {
                    incoming[usize::from(to.0)].push((state, Symbol::Rule(RuleId(rule))));
                }
            }
        }
        Edges { incoming, reductions }
    }
}
