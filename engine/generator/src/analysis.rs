//! Builds a grammar's table, and says what is wrong with it.

use lrmend::Table;
use lrmend::raw::{Item, Symbol, TableData};
use rustc_hash::FxHashSet;

use crate::conflict;
use crate::error::{GrammarError, GrammarErrors};
use crate::grammar::Lowered;
use crate::ids::Id;
use crate::lr::{Automaton, Conflict, Form};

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
    /// The states of the canonical LR(1) automaton, or 0 if that is over the automaton's limit.
    /// The table is built without it.
    pub canonical_states: usize,
    /// The states of the table.
    pub states: usize,
    pub(crate) warnings: Vec<GrammarError>,
}

impl Analysis {
    pub(crate) fn into_table(self) -> Result<Table, GrammarErrors> {
        self.conflicts.map_or(Ok(self.table), Err)
    }
}

pub(crate) fn analyze(grammar: &Lowered, form: Form) -> Result<Analysis, GrammarErrors> {
    let reject = |errors| GrammarErrors::new(&grammar.sources, errors);
    let (automaton, findings) = Automaton::new(grammar, form).map_err(reject)?;
    let conflicts = &findings.conflicts;
    let data = automaton.emit(form).map_err(|error| grammar.reject(*error))?;
    let explained =
        (!conflicts.is_empty()).then(|| reject(conflict::explain(&automaton, conflicts)));
    if let Some(error) = unusable(grammar, &data) {
        return Err(explained.unwrap_or_else(|| grammar.reject(error)));
    }
    let cells = |has_shift: bool| {
        let chosen = conflicts.iter().filter(|conflict| conflict.rival.is_none() == has_shift);
        let cell = |conflict: &Conflict| (automaton.table_state(conflict.state), conflict.token);
        chosen.map(cell).collect::<FxHashSet<_>>().len()
    };
    let entries = grammar.ast.preferences.iter().zip(&findings.is_preference_used);
    let idle = entries
        .filter(|(_, is_used)| !**is_used)
        .map(|(entry, _)| GrammarError::warning(entry.range, "this entry settles no conflict"));
    Ok(Analysis {
        conflicts: explained,
        shift_reduce_cells: cells(true),
        reduce_reduce_cells: cells(false),
        canonical_states: 0,
        states: data.states.len(),
        table: Table::from_raw(data),
        warnings: idle.collect(),
    })
}

pub(crate) fn canonical_states(grammar: &Lowered) -> usize {
    Automaton::new(grammar, Form::Canonical).map_or(0, |(automaton, _)| automaton.state_count())
}

/// Why a parser could not finish its work with this table.
fn unusable(grammar: &Lowered, data: &TableData) -> Option<GrammarError> {
    if let Some((production, token)) = data.endless_reduction() {
        let message = format!(
            "before {} the parser would complete `{}` forever",
            grammar.data.symbol_text(Symbol::Token(token)),
            grammar.data.item_text(Item { production, dot: 0 }),
        );
        let help = "a rule reaches itself after parts that can be empty, and precedence picks \
                    the empty reading, or a declared conflict tries it";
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
