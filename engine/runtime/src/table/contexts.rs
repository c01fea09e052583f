//! What each state says about the contexts of the symbol that is being read above it.

use super::ProductionId;
use super::raw::{Conditions, Flags, Item, StateInfo, Symbol, SymbolMark, TableData};

/// What the items of one state do to the contexts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Switches {
    pub(crate) on: Flags,
    pub(crate) off: Flags,
    /// The items differ in these, so only later tokens will tell.
    pub(crate) undecided: Flags,
    /// How far below this one the frame lies at which the innermost open production starts.
    pub(crate) depth: u16,
}

impl Switches {
    pub(super) fn of_states(data: &TableData) -> Vec<Switches> {
        data.states.iter().map(|state| Switches::of_state(data, state)).collect()
    }

    fn of_state(data: &TableData, state: &StateInfo) -> Switches {
        // Nothing stands inside a token, so only an item that waits for a rule can be the open one.
        let waits_for_rule = |item: &&Item| {
            let symbols = &data.productions[usize::from(item.production.0)].symbols;
            matches!(symbols.get(usize::from(item.dot)), Some(Symbol::Rule(_)))
        };
        let has_open = state.items.iter().any(|item| waits_for_rule(&item));
        let (mut on, mut off, mut any, mut depth) = (Flags::MAX, Flags::MAX, 0, u16::MAX);
        for item in state.items.iter().filter(|item| !has_open || waits_for_rule(item)) {
            let mut marks = data.conditions.marks_of(item.production).iter();
            let mark = marks.find(|mark| has_open && mark.item == *item);
            let (its_on, its_off) = mark.map_or((0, 0), |mark| (mark.on, mark.off));
            (on, off, any) = (on & its_on, off & its_off, any | its_on | its_off);
            depth = depth.min(item.dot);
        }
        Switches { on, off, undecided: any & !(on | off), depth: depth.max(1) }
    }
}

impl Conditions {
    pub(crate) fn marks_of(&self, production: ProductionId) -> &[SymbolMark] {
        let later = &self.marks[self.marks.partition_point(|it| it.item.production < production)..];
        &later[..later.iter().take_while(|it| it.item.production == production).count()]
    }

    /// The dialects that a target lacks. `None` if there is no such target.
    pub(crate) fn lacking(&self, target: &str) -> Option<Flags> {
        self.targets.iter().find(|it| it.name == target).map(|it| it.lacks)
    }
}
