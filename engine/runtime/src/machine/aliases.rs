//! Logging the children that a production gives another name.

use super::{Frame, Machine, Reduced};
use crate::language::Language;
use crate::table::plan::Reduce;

impl<L: Language> Machine<'_, L> {
    /// `last` is the frame of the last symbol, and `end` the number of the token after it.
    pub(super) fn log_aliases(&mut self, reduce: &Reduce, last: Frame, end: u32) {
        let (shaping, window) = (&self.data.shaping, &mut self.state.window);
        let aliased = &shaping.aliased[usize::from(reduce.production.0)];
        let (mut child_end, mut start) = (end, last.offset());
        let positions = (aliased[0].0..reduce.len).rev();
        for (position, child) in positions.zip(self.state.stacks.down(last)) {
            if let Some(&(_, alias)) = aliased.iter().find(|it| it.0 == position) {
                let wraps = shaping.follows_hidden_rule[usize::from(child.state.0)];
                window.log.push(Reduced::alias(alias, wraps, child.first..child_end));
            }
            (child_end, start) = (child.first, child.offset());
        }
        // A child's kind rests on the text up to here, so no reparse may cut the tree in between.
        let before_end = window.input.tokens()[(end - window.base) as usize - 1];
        window.input.looked_back(start, before_end.end.max(start));
    }
}
