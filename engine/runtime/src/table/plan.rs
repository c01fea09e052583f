//! What the parser does at each reduction, worked out when the table is loaded.

use rowan::SyntaxKind;

use super::ProductionId;
use super::raw::{Need, RuleId, StartInfo, StateId, TableData};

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

/// When the marks on a production's symbols have to be looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Marks {
    Never,
    WithTarget,
    Always,
}

/// The state after a reduction, and after the silent ones that are sure to follow it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Goto {
    /// Most rules lead to one state, whatever lies under them.
    Fixed(StateId),
    By(RuleId),
}

#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) reductions: Vec<Reduce>,
    /// For each state, the reduction that is made without waiting for the next token.
    pub(crate) eager: Vec<Option<Reduce>>,
    pub(crate) logs_everything: bool,
}

impl Plan {
    /// Logs the reductions that make a node, and skips what it can of the others.
    pub(super) fn for_trees(data: &TableData) -> Plan {
        Plan::new(data, false).with_gotos(data)
    }

    /// Makes and logs every reduction.
    pub(super) fn for_events(data: &TableData) -> Plan {
        Plan::new(data, true).with_gotos(data)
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

    fn new(data: &TableData, logs_everything: bool) -> Plan {
        let has_runtime_precedence = data.actions.has_choice();
        let mut marks = vec![Marks::Never; data.productions.len()];
        for mark in &data.conditions.marks {
            let is_dialect = |&id: &u16| data.conditions.all[usize::from(id)].need == Need::Dialect;
            let is_about_dialects =
                mark.on | mark.off == 0 && mark.conditions.iter().all(is_dialect);
            let known = &mut marks[usize::from(mark.item.production.0)];
            *known =
                (*known).max(if is_about_dialects { Marks::WithTarget } else { Marks::Always });
        }
        let reductions: Vec<Reduce> = (data.productions.iter().enumerate())
            .map(|(id, production)| {
                let is_logged = logs_everything || production.node.is_some();
                let has_effects = production.hook.is_some() || has_runtime_precedence;
                let has_aliases = !logs_everything
                    && data.shaping.aliased.get(id).is_some_and(|it| !it.is_empty());
                let is_special = has_effects || has_aliases || marks[id] != Marks::Never;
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
        Plan { reductions, eager, logs_everything }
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
