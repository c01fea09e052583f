//! ACTION and GOTO in two bytes a cell, so that they load quickly and stay in the cache.

use std::collections::BTreeMap;
use std::ops::Range;

use super::ProductionId;
use super::raw::{Action, Choice, StateId};

/// A cell is blank, or a shift or a reduction with a small id, or else an index of a rare action.
pub(super) const SHIFT: u16 = 1;
const REDUCE: u16 = 1 << 14;
const RARE: u16 = 1 << 15;

/// An action as a grid stores it.
#[derive(Clone, Copy)]
pub(crate) struct Cell(pub(super) u16);

impl Cell {
    pub(super) const BLANK: Cell = Cell(0);

    pub(super) fn of_reduction(production: ProductionId) -> Option<Cell> {
        (production.0 < RARE - REDUCE).then(|| Cell(REDUCE + production.0))
    }

    pub(super) fn of_shift(state: StateId) -> Option<Cell> {
        (state.0 < REDUCE - SHIFT).then(|| Cell(SHIFT + state.0))
    }

    #[inline(always)]
    pub(crate) fn is_blank(self) -> bool {
        self.0 == Cell::BLANK.0
    }

    /// The target of a shift that is not rare.
    #[inline(always)]
    pub(crate) fn shift(self) -> Option<StateId> {
        (SHIFT..REDUCE).contains(&self.0).then(|| StateId(self.0 - SHIFT))
    }

    /// The production of a reduction that is not rare.
    #[inline(always)]
    pub(crate) fn reduction(self) -> Option<ProductionId> {
        (REDUCE..RARE).contains(&self.0).then(|| ProductionId(self.0 - REDUCE))
    }
}

/// A row of actions for each state. GOTO holds its targets as shifts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grid {
    width: usize,
    /// Where each row starts in `cells`. All the blank rows share the first.
    starts: Vec<u32>,
    cells: Vec<u16>,
    rare: Vec<Action>,
    rare_cells: BTreeMap<Action, u16>,
    has_precedence_in_choices: bool,
}

impl Grid {
    /// A blank grid, with room for all its rows.
    pub fn new(rows: usize, width: usize) -> Grid {
        let mut cells = Vec::with_capacity((rows + 1) * width);
        cells.resize(width, 0);
        Grid { width, starts: vec![0; rows], cells, ..Grid::default() }
    }

    /// The action in a cell.
    #[inline(always)]
    pub fn get(&self, state: StateId, column: u16) -> Action {
        self.action(self.cell(state, column).0)
    }

    #[inline(always)]
    fn action(&self, cell: u16) -> Action {
        match cell {
            cell @ SHIFT..REDUCE => Action::Shift(StateId(cell - SHIFT)),
            cell @ REDUCE..RARE => Action::Reduce(ProductionId(cell - REDUCE)),
            0 => Action::Error,
            cell => self.rare[usize::from(cell - RARE)],
        }
    }

    /// The state that a cell shifts to.
    #[inline(always)]
    pub fn target(&self, state: StateId, column: u16) -> Option<StateId> {
        let cell = self.cell(state, column);
        cell.shift().or_else(|| match self.action(cell.0) {
            Action::Shift(target) => Some(target),
            _ => None,
        })
    }

    /// The actions of a state.
    pub fn row(&self, state: StateId) -> impl Iterator<Item = Action> {
        self.cells_of(state).iter().map(|&cell| self.action(cell))
    }

    /// The actions of a state that are no errors, with their columns.
    pub fn filled(&self, state: StateId) -> impl Iterator<Item = (u16, Action)> {
        let is_blank = self.starts[usize::from(state.0)] == 0;
        let cells = if is_blank { &[] } else { self.cells_of(state) }.iter().enumerate();
        cells.filter(|it| *it.1 != 0).map(|(column, &cell)| (column as u16, self.action(cell)))
    }

    /// Fills cells of one row. It fails only in a table of tens of thousands of states.
    #[inline(always)]
    pub fn set(&mut self, row: usize, columns: Range<usize>, action: Action) -> Option<()> {
        let cell = match action {
            Action::Error if *self.starts.get(row)? == 0 => return Some(()),
            Action::Error => 0,
            Action::Shift(state) if let Some(cell) = Cell::of_shift(state) => cell.0,
            Action::Reduce(production) if let Some(cell) = Cell::of_reduction(production) => cell.0,
            _ => self.rare_cell(action)?,
        };
        if *self.starts.get(row)? == 0 {
            self.starts[row] = u32::try_from(self.cells.len()).ok()?;
            self.cells.resize(self.cells.len() + self.width, 0);
        }
        self.cells[self.starts[row] as usize..][..self.width].get_mut(columns)?.fill(cell);
        Some(())
    }

    /// For each column, the state that all its cells shift to, if there is just one.
    pub(super) fn sole_targets(&self) -> Vec<Option<StateId>> {
        // The bits that any cell has, and those that all have but the blank ones.
        let (mut any, mut all) = (vec![0; self.width], vec![u16::MAX; self.width]);
        for row in self.cells.chunks_exact(self.width.max(1)) {
            for ((any, all), &cell) in any.iter_mut().zip(&mut all).zip(row) {
                (*any, *all) = (*any | cell, *all & if cell == 0 { u16::MAX } else { cell });
            }
        }
        let target = |(any, all): (u16, u16)| {
            (any == all && (SHIFT..REDUCE).contains(&any)).then(|| StateId(any - SHIFT))
        };
        any.into_iter().zip(all).map(target).collect()
    }

    /// Tells the grid what its [`Action::Either`] cells stand for.
    pub fn note_choices(&mut self, choices: &[Choice]) {
        let mut actions = choices.iter().flat_map(|choice| [choice.first, choice.second]);
        self.has_precedence_in_choices = actions.any(|it| matches!(it, Action::ShiftOrReduce(..)));
    }

    /// Whether run-time precedence decides in any cell.
    pub(super) fn has_choice(&self) -> bool {
        self.has_precedence_in_choices
            || self.rare.iter().any(|action| matches!(action, Action::ShiftOrReduce(..)))
    }

    #[inline(always)]
    pub(super) fn cell(&self, state: StateId, column: u16) -> Cell {
        Cell(self.cells[self.starts[usize::from(state.0)] as usize + usize::from(column)])
    }

    fn cells_of(&self, state: StateId) -> &[u16] {
        &self.cells[self.starts[usize::from(state.0)] as usize..][..self.width]
    }

    #[cold]
    fn rare_cell(&mut self, action: Action) -> Option<u16> {
        if let Some(&cell) = self.rare_cells.get(&action) {
            return Some(cell);
        }
        let cell = u16::try_from(self.rare.len()).ok()?.checked_add(RARE)?;
        self.rare.push(action);
        self.rare_cells.insert(action, cell);
        Some(cell)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sort_of_action_comes_back() {
        let (state, production) = (StateId(u16::MAX), ProductionId(RARE));
        let actions = [
            Action::Shift(StateId(0)),
            Action::Shift(StateId(REDUCE - SHIFT)),
            Action::Reduce(ProductionId(0)),
            Action::Reduce(production),
            Action::ShiftOrReduce(state, production),
            Action::Accept,
            Action::Either(3),
            Action::Error,
        ];
        let mut grid = Grid::new(2, actions.len());
        for (column, action) in actions.into_iter().enumerate() {
            grid.set(1, column..column + 1, action).unwrap();
        }
        assert_eq!(grid.row(StateId(1)).collect::<Vec<_>>(), actions);
        assert!(grid.row(StateId(0)).all(|action| action == Action::Error));
    }
}
