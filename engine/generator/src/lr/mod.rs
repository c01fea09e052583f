//! From a grammar to its table: NFA, subset construction, conflict resolution, safe extra
//! reductions and minimisation.

mod emit;
mod items;
mod merge;
mod resolve;

use lrmend::raw::{Item, Symbol, TableData};
use lrmend::{Table, TextRange, TokenKind};
use rustc_hash::FxHashSet;

use crate::automaton::subset::{CoreId, Dfa, Label, SubsetId, TooLarge, determinize};
use crate::bitset::BitSet;
use crate::conflict;
use crate::error::{GrammarError, GrammarErrors};
use crate::grammar::Grammar;
use crate::ids::Id;
use items::Items;
pub(crate) use resolve::Conflict;
use resolve::{CoreFacts, Row};

/// How many items a conflict counts as, against the automaton's limit.
const CONFLICT_SIZE: usize = 4;

/// A grammar's table with its conflicts and size.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// Where there is a conflict it shifts, or else reduces by the earlier production.
    pub table: Table,
    /// The conflicts, one for each two alternatives of the grammar that clash.
    pub conflicts: Option<GrammarErrors>,
    /// The cells of the table where a shift is in conflict with a reduction.
    pub shift_reduce_cells: usize,
    /// The cells of the table where two reductions are in conflict.
    pub reduce_reduce_cells: usize,
    /// The states of the canonical LR(1) automaton.
    pub canonical_states: usize,
    /// The states of the table.
    pub states: usize,
}

impl Analysis {
    pub(crate) fn into_table(self) -> Result<Table, GrammarErrors> {
        self.conflicts.map_or(Ok(self.table), Err)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Canonical,
    Minimal,
}

pub(crate) fn analyze(grammar: &Grammar, form: Form) -> Result<Analysis, GrammarErrors> {
    let reject = |errors| GrammarErrors::new(&grammar.text, errors);
    let mut automaton = Automaton::new(grammar).map_err(reject)?;
    let conflicts = automaton.resolve_reachable().map_err(|TooLarge| reject(too_large(grammar)))?;
    let merged = match form {
        Form::Canonical => (0..automaton.states.len() as u32).collect(),
        Form::Minimal => {
            automaton.add_safe_reductions();
            automaton.merged_states()
        }
    };
    let data = automaton.emit(&merged, form).map_err(|error| grammar.reject(*error))?;
    let explained =
        (!conflicts.is_empty()).then(|| reject(conflict::explain(&automaton, &conflicts)));
    if let Some(error) = unusable(grammar, &data) {
        return Err(explained.unwrap_or_else(|| grammar.reject(error)));
    }
    let cells = |has_shift: bool| {
        let chosen = conflicts.iter().filter(|conflict| conflict.rival.is_none() == has_shift);
        let state = |c: &Conflict| automaton.places[c.state.index()].map(|at| merged[at as usize]);
        chosen.map(|conflict| (state(conflict), conflict.token)).collect::<FxHashSet<_>>().len()
    };
    Ok(Analysis {
        conflicts: explained,
        shift_reduce_cells: cells(true),
        reduce_reduce_cells: cells(false),
        canonical_states: automaton.states.len(),
        states: data.states.len(),
        table: Table::from_raw(data),
    })
}

/// The canonical LR(1) automaton.
pub(crate) struct Automaton<'g> {
    pub grammar: &'g Grammar,
    pub items: Items,
    pub dfa: Dfa,
    /// One for each core.
    pub facts: Vec<CoreFacts>,
    /// The subsets that can still be reached once conflicts are resolved, breadth first.
    states: Vec<State>,
    /// For each subset, its index in `states`.
    places: Vec<Option<u32>>,
    /// For each subset, the last step of a shortest path to it.
    parents: Vec<Option<(SubsetId, Label)>>,
}

struct State {
    subset: SubsetId,
    core: CoreId,
    row: Row,
}

impl<'g> Automaton<'g> {
    fn new(grammar: &'g Grammar) -> Result<Automaton<'g>, Vec<GrammarError>> {
        let live = grammar.live_productions()?;
        let mut end = BitSet::new(grammar.data.tokens.len());
        // Each position of the NFA may hold a set of tokens.
        let positions: usize = grammar.data.productions.iter().map(|it| it.symbols.len()).sum();
        if positions * end.words() > grammar.automaton_limit {
            return Err(too_large(grammar));
        }
        let items = Items::new(grammar, &live);
        let starts = grammar.data.starts.iter().map(|start| items.beginning(start.production));
        let starts: Vec<_> = starts.collect();
        end.insert(TokenKind::END.index());
        let dfa = determinize(&items.nfa(grammar, &live), &starts, &end, grammar.automaton_limit)
            .map_err(|TooLarge| too_large(grammar))?;
        let facts = dfa.cores.iter().map(|core| CoreFacts::new(grammar, &items, core)).collect();
        let (places, parents) = (vec![None; dfa.subsets.len()], vec![None; dfa.subsets.len()]);
        Ok(Automaton { grammar, items, dfa, facts, states: Vec::new(), places, parents })
    }

    /// Fills `states`. A state that only a losing shift leads to is left out, with its conflicts.
    fn resolve_reachable(&mut self) -> Result<Vec<Conflict>, TooLarge> {
        let mut queue: Vec<_> = (0..self.grammar.data.starts.len()).map(SubsetId::at).collect();
        let (mut places, mut parents) = (self.places.clone(), self.parents.clone());
        (0..).zip(&mut places[..queue.len()]).for_each(|(index, place)| *place = Some(index));
        let mut conflicts = Vec::new();
        while let Some(&subset) = queue.get(self.states.len()) {
            let row = self.resolve(subset, &mut conflicts);
            if conflicts.len() * CONFLICT_SIZE > self.grammar.automaton_limit {
                return Err(TooLarge);
            }
            let state = State { subset, core: self.dfa.subsets[subset.index()].core, row };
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
        Ok(conflicts)
    }

    fn for_each_transition(&self, state: &State, mut visit: impl FnMut(Label, SubsetId)) {
        let targets = &self.dfa.subsets[state.subset.index()].targets;
        let token_count = self.grammar.data.tokens.len();
        for (&(label, _), &target) in self.dfa.cores[state.core.index()].edges.iter().zip(targets) {
            if label.index() >= token_count || !state.row.unshifted.contains(label.index()) {
                visit(label, target);
            }
        }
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

fn too_large(grammar: &Grammar) -> Vec<GrammarError> {
    let limit = grammar.automaton_limit;
    let message = format!("the grammar's automaton is larger than the limit of {limit} items");
    let help = "raise it with `Grammar::with_automaton_limit` or `--max-automaton`";
    vec![GrammarError::new(TextRange::default(), message).with_help(help)]
}

/// Why a parser could not finish its work with this table.
fn unusable(grammar: &Grammar, data: &TableData) -> Option<GrammarError> {
    if let Some((production, token)) = data.endless_reduction() {
        let message = format!(
            "before {} the parser would complete `{}` forever",
            grammar.data.symbol_text(Symbol::Token(token)),
            grammar.data.item_text(Item { production, dot: 0 }),
        );
        let help = "a rule reaches itself after parts that can be empty, and precedence picks \
                    the empty reading";
        return Some(GrammarError::new(grammar.source(production).range, message).with_help(help));
    }
    let rule = data.rule_without_short_text()?;
    let message = format!(
        "the shortest text of `{}` takes more than the limit of {} symbols",
        grammar.data.symbol_text(Symbol::Rule(rule)),
        lrmend::raw::MAX_SHORTEST_SYMBOLS,
    );
    Some(GrammarError::new(grammar.rule_sources[rule.index()].range, message))
}
