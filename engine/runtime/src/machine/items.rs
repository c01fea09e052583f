//! The items that are in progress on a stack.

use super::{Frame, FrameId, Stacks};
use crate::Table;
use crate::raw::Item;

/// An item that is in progress, and the frame of its first symbol.
#[derive(Clone, Copy)]
pub(crate) struct OpenItem {
    pub(crate) item: Item,
    pub(crate) start: Frame,
}

/// The items on a stack from the innermost out, choosing those that are quickest to finish.
pub(crate) struct OpenItems<'a> {
    table: &'a Table,
    stacks: &'a Stacks,
    top: Option<Frame>,
    /// The next one last.
    planned: Vec<OpenItem>,
}

impl<'a> OpenItems<'a> {
    pub(super) fn new(table: &'a Table, stacks: &'a Stacks, top: Frame) -> OpenItems<'a> {
        OpenItems { table, stacks, top: Some(top), planned: Vec::with_capacity(16) }
    }

    /// Adds the items up to one that reaches below `top`.
    fn plan(&mut self, top: Frame) -> Option<()> {
        let data = self.table.raw();
        let items = self.table.quickest_finish(self.stacks[top.parent].state, top.state);
        let (&exit, earlier) = items.split_first()?;
        let start = self.stacks.down(top).nth(usize::from(exit.dot).saturating_sub(1))?;
        let next = data.goto_at(self.stacks[start.parent].state, data.rule_of(exit.production));
        self.top =
            next.filter(|_| start.parent != FrameId::GROUND).map(|state| Frame { state, ..start });
        self.planned.push(OpenItem { item: exit, start });
        self.planned.extend(earlier.iter().map(|&item| OpenItem { item, start: top }));
        Some(())
    }
}

impl Iterator for OpenItems<'_> {
    type Item = OpenItem;

    fn next(&mut self) -> Option<OpenItem> {
        if self.planned.is_empty() {
            let top = self.top.take()?;
            self.plan(top);
        }
        self.planned.pop()
    }
}
