//! From a grammar to its table: NFA, subset construction, conflict resolution, safe extra
//! reductions and minimisation.
//!
//! The canonical LR(1) automaton can be hundreds of times as large as the table, so it is not built.
//! Lookaheads are first spread over the LR(0) cores, as for LALR. A token with one action there has
//! at most that action in any canonical state, and would be copied to them all. So states are told
//! apart only by the lookaheads that can reach a token with several actions. The table is the one
//! that minimising the canonical automaton gives.

mod emit;
mod facts;
mod forks;
mod guards;
mod items;
mod merge;
mod resolve;
mod split;

use fixedbitset::FixedBitSet;
use lrmend::raw::{StateId, Symbol};
use lrmend::{ProductionId, TextRange, TokenKind};

use crate::automaton::cores::{Core, CoreId, cores};
use crate::automaton::nfa::{Allowance, Label, TooLarge};
use crate::automaton::subset::{Dfa, SubsetId, determinize};
use crate::bitset::BitSetExt;
use crate::error::GrammarError;
use crate::grammar::Lowered;
use crate::ids::Id;
use facts::CoreFacts;
use items::Items;
use resolve::ActionRow;
pub(crate) use resolve::{Conflict, Findings};
use split::Split;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Canonical,
    /// The canonical automaton, minimised. It is the oracle for [`Form::Minimal`].
    Minimised,
    Minimal,
}

/// An LR(1) automaton with its conflicts resolved.
pub(crate) struct Automaton<'g> {
    pub grammar: &'g Lowered,
    pub items: Items,
    pub cores: Vec<Core>,
    dfa: Dfa,
    /// One for each core.
    pub facts: Vec<CoreFacts>,
    /// The subsets that can still be reached once conflicts are resolved, breadth first.
    states: Vec<LrState>,
    /// For each subset, its index in `states`.
    places: Vec<Option<u32>>,
    /// For each subset, the last step of a shortest path to it.
    parents: Vec<Option<(SubsetId, Label)>>,
    /// For each state, its number in the table. The numbers count up in the order of the states.
    merged: Vec<u32>,
}

struct LrState {
    subset: SubsetId,
    core: CoreId,
    row: ActionRow,
}

impl<'g> Automaton<'g> {
    pub fn new(
        grammar: &'g Lowered,
        form: Form,
    ) -> Result<(Automaton<'g>, Findings), Vec<GrammarError>> {
        let live = grammar.live_productions()?;
        let (automaton, findings) =
            Automaton::build(grammar, &live, form).map_err(|TooLarge| too_large(grammar))?;
        automaton.check_guards()?;
        Ok((automaton, findings))
    }

    fn build(
        grammar: &'g Lowered,
        live: &[Vec<ProductionId>],
        form: Form,
    ) -> Result<(Automaton<'g>, Findings), TooLarge> {
        let allowance = &mut Allowance(grammar.automaton_limit);
        let mut automaton = Automaton::without_lookaheads(grammar, live, allowance)?;
        let mut end = FixedBitSet::with_capacity(grammar.data.tokens.len());
        end.insert(TokenKind::END.index());
        let starts = (grammar.data.starts.len(), &end);
        let split =
            (form == Form::Minimal).then(|| automaton.split(starts, allowance)).transpose()?;
        let kept = split.as_ref().map(|split| &split.kept);
        automaton.dfa = determinize(&automaton.cores, starts, kept, allowance)?;
        let findings = automaton.resolve_reachable()?;
        if let Some(Split { contested, .. }) = split {
            automaton.restore_lookaheads(&contested, starts, allowance)?;
        }
        automaton.merged = if form == Form::Canonical {
            (0..automaton.states.len() as u32).collect()
        } else {
            automaton.add_safe_reductions();
            automaton.add_safe_forks();
            automaton.merged_states()
        };
        Ok((automaton, findings))
    }

    fn without_lookaheads(
        grammar: &'g Lowered,
        live: &[Vec<ProductionId>],
        allowance: &mut Allowance,
    ) -> Result<Automaton<'g>, TooLarge> {
        // Each position of the NFA may hold a set of tokens.
        let positions: usize = grammar.data.productions.iter().map(|it| it.symbols.len()).sum();
        allowance
            .spend(positions * FixedBitSet::with_capacity(grammar.data.tokens.len()).words())?;
        let items = Items::new(grammar, live);
        let starts = grammar.data.starts.iter().map(|start| items.beginning(start.production));
        let cores = cores(&items.nfa(grammar, live), &starts.collect::<Vec<_>>(), allowance)?;
        let facts = cores.iter().map(|core| CoreFacts::new(grammar, &items, core)).collect();
        let (dfa, states, places, parents, merged) = Default::default();
        Ok(Automaton { grammar, items, cores, dfa, facts, states, places, parents, merged })
    }

    /// Fills `states`. A state that only a losing shift leads to is left out, with its conflicts.
    fn resolve_reachable(&mut self) -> Result<Findings, TooLarge> {
        let mut queue: Vec<_> = (0..self.grammar.data.starts.len()).map(SubsetId::at).collect();
        let (mut places, mut parents) =
            (vec![None; self.dfa.subsets.len()], vec![None; self.dfa.subsets.len()]);
        (0..).zip(&mut places[..queue.len()]).for_each(|(index, place)| *place = Some(index));
        let is_preference_used = vec![false; self.grammar.preferences.len()];
        let mut findings = Findings { conflicts: Vec::new(), is_preference_used, size: 0 };
        while let Some(&subset) = queue.get(self.states.len()) {
            let row = self.resolve(subset, &mut findings);
            if findings.size > self.grammar.automaton_limit {
                return Err(TooLarge);
            }
            let state = LrState { subset, core: self.dfa.subsets[subset.index()].core, row };
            self.for_each_transition(&state, |label, target| {
                if places[target.index()].is_none() {
                    places[target.index()] = Some(queue.len() as u32);
                    parents[target.index()] = Some((subset, label));
                    queue.push(target);
                }
            });
            self.states.push(state);
        }
        (self.places, self.parents) = (places, parents);
        Ok(findings)
    }

    fn for_each_transition(&self, state: &LrState, mut visit: impl FnMut(Label, SubsetId)) {
        for (edge, &(label, _)) in self.cores[state.core.index()].edges.iter().enumerate() {
            if let Some(target) = self.target(state, edge) {
                visit(label, target);
            }
        }
    }

    /// Where the edge of the state's core with this index leads, unless its shift has lost.
    fn target(&self, state: &LrState, edge: usize) -> Option<SubsetId> {
        let label = self.cores[state.core.index()].edges[edge].0.index();
        let is_cut = label < self.grammar.data.tokens.len() && state.row.unshifted.contains(label);
        (!is_cut).then(|| self.dfa.subsets[state.subset.index()].targets[edge])
    }

    /// A mark that cannot be kept is an error only in a state that a parser can reach.
    fn check_guards(&self) -> Result<(), Vec<GrammarError>> {
        let faults = self.states.iter().filter_map(|it| self.facts[it.core.index()].guards.fault);
        let mut seen = rustc_hash::FxHashSet::default();
        let faults = faults.filter(|fault| seen.insert(fault.key(self.grammar)));
        let errors: Vec<_> = faults.map(|fault| fault.explain(self.grammar)).collect();
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The state of the table that a reachable subset becomes.
    pub fn table_state(&self, subset: SubsetId) -> StateId {
        let place = self.places[subset.index()].expect("the subset is reachable");
        StateId::at(self.merged[place as usize] as usize)
    }

    pub fn core_of(&self, subset: SubsetId) -> CoreId {
        self.dfa.subsets[subset.index()].core
    }

    /// A start state's core, and the fewest symbols that lead from it to `subset`.
    pub fn path_to(&self, mut subset: SubsetId) -> (CoreId, Vec<Symbol>) {
        let mut symbols = Vec::new();
        while let Some((parent, label)) = self.parents[subset.index()] {
            symbols.push(self.items.symbol(label));
            subset = parent;
        }
        symbols.reverse();
        (self.core_of(subset), symbols)
    }
}

fn too_large(grammar: &Lowered) -> Vec<GrammarError> {
    let limit = grammar.automaton_limit;
    let message = format!("the grammar's automaton is larger than the limit of {limit} items");
    let help = "raise it with `Grammar::with_automaton_limit` or `--max-automaton`";
    vec![GrammarError::new(TextRange::default(), message).with_help(help)]
}
