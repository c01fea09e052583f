//! The items that are in progress on a stack.

use super::{Frame, FrameId, Stacks};
use crate::Table;
use crate::raw::{Item, StateId};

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
    ways: Vec<Way>,
}

/// Finishing `item` after the way numbered `after` leads to `state`, or off this frame if `None`.
#[derive(Clone, Copy)]
struct Way {
    length: u32,
    item: Item,
    after: Option<usize>,
    state: Option<StateId>,
    is_taken: bool,
}

impl<'a> OpenItems<'a> {
    pub(super) fn new(table: &'a Table, stacks: &'a Stacks, top: Frame) -> OpenItems<'a> {
        OpenItems {
            table,
            stacks,
            top: Some(top),
            planned: Vec::with_capacity(16),
            ways: Vec::with_capacity(64),
        }
    }

    /// Finds the shortest way to an item that reaches below `top`. Items that start at `top` only
    /// change its state, and may do so in circles.
    fn plan(&mut self, top: Frame) -> Option<()> {
        let (data, analysis) = (self.table.raw(), self.table.analysis());
        let below = self.stacks[top.parent].state;
        self.ways.clear();
        let (mut state, mut after, mut so_far) = (top.state, None, 0u32);
        let exit = loop {
            for &item in &data.states[state.0 as usize].items {
                let is_last = data.starts.iter().any(|start| start.production == item.production);
                let stays = item.dot == 1 && !is_last;
                let state =
                    if stays { data.goto_at(below, data.rule_of(item.production)) } else { None };
                if stays == state.is_some() && state != Some(top.state) {
                    let length = so_far.saturating_add(analysis.remaining(data, item));
                    self.ways.push(Way { length, item, after, state, is_taken: false });
                }
            }
            let is_open = |way: &Way| {
                !self.ways.iter().any(|other| other.is_taken && other.state == way.state)
            };
            let mut best: Option<usize> = None;
            for (id, way) in self.ways.iter().enumerate() {
                if best.is_none_or(|best| way.length < self.ways[best].length) && is_open(way) {
                    best = Some(id);
                }
            }
            let way = &mut self.ways[best?];
            way.is_taken = true;
            match way.state {
                Some(next) => (state, after, so_far) = (next, best, way.length),
                None => break *way,
            }
        };
        let start = self.stacks.down(top).nth(usize::from(exit.item.dot).saturating_sub(1))?;
        let next =
            data.goto_at(self.stacks[start.parent].state, data.rule_of(exit.item.production));
        self.top =
            next.filter(|_| start.parent != FrameId::GROUND).map(|state| Frame { state, ..start });
        self.planned.push(OpenItem { item: exit.item, start });
        let earlier = std::iter::successors(exit.after, |&id| self.ways[id].after);
        self.planned.extend(earlier.map(|id| OpenItem { item: self.ways[id].item, start: top }));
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
