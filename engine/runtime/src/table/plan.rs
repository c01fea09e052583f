//! What the parser does at each reduction, worked out when the table is loaded.

use std::sync::OnceLock;

use rowan::SyntaxKind;

use super::grid::Cell;
use super::moves::{Moves, NextMove, TopStates};
use super::raw::{Action, Need, RuleId, StartInfo, StateId, TableData};
use super::sprint_plan::SprintPlan;
use super::{ProductionId, Table, TokenKind};

/// A chain of unit rules is followed this far at most, since a made-up table may have a cycle.
const LONGEST_CHAIN: usize = 16;

/// All that a reduction needs.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub(crate) struct Reduce {
    pub(crate) production: ProductionId,
    pub(crate) len: u16,
    pub(crate) goto: Goto,
    /// The kind of its node, if it makes one.
    pub(crate) node: SyntaxKind,
    pub(crate) is_logged: bool,
    /// It has effects, marks or aliases.
    pub(crate) is_special: bool,
    pub(crate) marks: Marks,
    /// It has a hook or a run-time level.
    pub(crate) has_effects: bool,
    pub(crate) has_aliases: bool,
    /// It has one symbol and does nothing but change the state.
    pub(crate) is_silent: bool,
}

/// The sorts of marks on a production's symbols, or those that have to be looked at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks(u8);

impl Marks {
    const DIALECT: u8 = 1;
    const SWITCH: u8 = 2;
    const OTHER: u8 = 4;
    /// It stands for none. A sprint gives it to empty productions, so that one test finds all that is rare.
    pub(crate) const EMPTY: Marks = Marks(8);

    /// Dialects matter only with a target, and a switch only once there is a breach to excuse.
    #[inline(always)]
    pub(crate) fn due(has_target: bool, has_provisional: bool) -> Marks {
        let (dialect, switch) = (u8::from(has_target), u8::from(has_provisional));
        Marks((dialect * Marks::DIALECT) | (switch * Marks::SWITCH) | Marks::OTHER)
    }

    #[inline(always)]
    pub(crate) fn with(self, other: Marks) -> Marks {
        Marks(self.0 | other.0)
    }

    #[inline(always)]
    pub(crate) fn meet(self, other: Marks) -> bool {
        self.0 & other.0 != 0
    }
}

/// The state after a reduction, and after the silent ones that are sure to follow it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Goto {
    /// Most rules lead to one state, whatever lies under them.
    Fixed(StateId),
    By(RuleId),
}

/// Which reductions a parse records. It skips what it can of the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logging {
    /// Only the errors are wanted.
    Nothing,
    /// Those that make a node.
    Nodes,
    /// All, and the layout tokens too.
    Everything,
}

#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) reductions: Vec<Reduce>,
    /// For each state, the reduction that is made without waiting for the next token.
    pub(crate) eager: Vec<Option<Reduce>>,
    pub(crate) logging: Logging,
    moves: Moves,
    for_sprints: OnceLock<Option<SprintPlan>>,
}

impl Plan {
    pub(super) fn new(data: &TableData, logging: Logging) -> Plan {
        Plan::omitting(data, logging, &[])
    }

    /// One that does not log the `omitted` productions, which are in order.
    pub(super) fn omitting(data: &TableData, logging: Logging, omitted: &[u16]) -> Plan {
        Plan::without_gotos(data, logging, omitted).with_gotos(data)
    }

    /// A shift leads past the silent reductions that need no lookahead too.
    #[inline(always)]
    pub(crate) fn next_move(
        &self,
        data: &TableData,
        states: TopStates,
        token: TokenKind,
    ) -> NextMove {
        self.moves.get(states, token, move || self.find_move(data, states, token))
    }

    #[inline(never)]
    fn find_move(&self, data: &TableData, states: TopStates, token: TokenKind) -> NextMove {
        let (below, mut state) = (states.below(), states.top());
        while let Action::Reduce(production) = data.action_at(state, token)
            && let reduce = self.reductions[usize::from(production.0)]
            && reduce.is_silent
        {
            state = reduce.goto.from(below, data);
        }
        let mut cell = data.actions.cell(state, token.0);
        while let Some(target) = cell.shift()
            && let Some(reduce) = self.eager[usize::from(target.0)].filter(|it| it.is_silent)
            && let Some(further) = Cell::of_shift(reduce.goto.from(state, data))
        {
            cell = further;
        }
        NextMove::new(state, cell)
    }

    pub(crate) fn for_sprints(&self, table: &Table) -> Option<&SprintPlan> {
        let new = || SprintPlan::new(table.raw(), self, &table.lookup().rules);
        self.for_sprints.get_or_init(new).as_ref()
    }

    /// Finds the states that need no lookup.
    fn with_gotos(self, data: &TableData) -> Plan {
        let (mut plan, mut targets) = (self, data.gotos.sole_targets());
        // A rule that is derived for messages has no column.
        targets.resize(data.rules.len(), None);
        for id in 0..plan.reductions.len() {
            let mut rule = data.productions[id].rule;
            for _ in 0..LONGEST_CHAIN {
                match targets[usize::from(rule.0)].and_then(|it| plan.eager[usize::from(it.0)]) {
                    Some(next) if next.is_silent => rule = data.rule_of(next.production),
                    _ => break,
                }
            }
            plan.reductions[id].goto =
                targets[usize::from(rule.0)].map_or(Goto::By(rule), Goto::Fixed);
        }
        for reduce in plan.eager.iter_mut().flatten() {
            *reduce = plan.reductions[usize::from(reduce.production.0)];
        }
        plan
    }

    fn without_gotos(data: &TableData, logging: Logging, omitted: &[u16]) -> Plan {
        let has_runtime_precedence = data.actions.has_choice();
        let mut marks = vec![Marks::default(); data.productions.len()];
        for mark in &data.conditions.marks {
            let Marks(known) = &mut marks[usize::from(mark.item.production.0)];
            *known |= if mark.on | mark.off == 0 { 0 } else { Marks::SWITCH };
            for &id in &mark.conditions {
                let is_dialect = data.conditions.all[usize::from(id)].need == Need::Dialect;
                *known |= if is_dialect { Marks::DIALECT } else { Marks::OTHER };
            }
        }
        let reductions: Vec<Reduce> = (data.productions.iter().enumerate())
            .map(|(id, production)| {
                let is_logged = match logging {
                    Logging::Nothing => false,
                    Logging::Nodes => production.node.is_some(),
                    Logging::Everything => omitted.binary_search(&(id as u16)).is_err(),
                };
                let has_effects = production.hook.is_some() || has_runtime_precedence;
                let has_aliases = logging == Logging::Nodes
                    && data.shaping.aliased.get(id).is_some_and(|it| !it.is_empty());
                let is_special = has_effects || has_aliases || marks[id] != Marks::default();
                Reduce {
                    production: ProductionId(id as u16),
                    len: production.symbols.len() as u16,
                    goto: Goto::By(production.rule),
                    node: production.node.unwrap_or(SyntaxKind(0)),
                    is_logged,
                    is_special,
                    marks: marks[id],
                    has_effects,
                    has_aliases,
                    is_silent: production.symbols.len() == 1 && !is_logged && !is_special,
                }
            })
            .collect();
        // An empty node starts at the next token, and the root also holds trailing trivia.
        let can_be_eager = |reduce: &Reduce| {
            let ends_parse = |start: &StartInfo| {
                reduce.node == start.node || reduce.production == start.production
            };
            reduce.len > 0 && !data.starts.iter().any(ends_parse)
        };
        let eager = (data.states.iter())
            .map(|state| state.only_reduction.map(|id| reductions[id.0 as usize]))
            .map(|reduce| reduce.filter(can_be_eager))
            .collect();
        Plan { reductions, eager, logging, moves: Moves::default(), for_sprints: OnceLock::new() }
    }
}

impl Goto {
    #[inline(always)]
    pub(crate) fn from(self, below: StateId, data: &TableData) -> StateId {
        match self {
            Goto::Fixed(state) => state,
            Goto::By(rule) => data.goto_at(below, rule).unwrap_or(below),
        }
    }
}
