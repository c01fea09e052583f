//! The stack of a sprint, which is changed in place, and its conversion from and to shared frames.

use crate::machine::{Frame, FrameId, Stacks};
use crate::raw::StateId;
use crate::table::moves::TopStates;

/// A depth is one byte, so no index needs a check.
const SLOTS: usize = 1 << u8::BITS;

#[derive(Clone, Copy, Default)]
#[repr(align(16))]
struct Slot {
    /// As in a [`Frame`].
    first: u32,
    origin: u32,
    /// The frame that stands for it and for all below it, or the ground if there is none yet.
    frame: FrameId,
    /// It is read as a whole word, which would have to wait for a write of half a word.
    state: u32,
}

impl Slot {
    #[inline(always)]
    fn state(&self) -> StateId {
        StateId(self.state as u16)
    }
}

/// The top of the stack. Its state, which may be [lazy](crate::table::sprint_plan), is only written
/// to its slot when something is put on it. So reductions change no slot, and an earlier top undoes them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct FlatTop {
    depth: u32,
    pub(super) states: TopStates,
}

impl FlatTop {
    #[inline(always)]
    fn new(depth: u8, below: StateId, state: StateId) -> FlatTop {
        FlatTop { depth: depth.into(), states: TopStates::new(below, state) }
    }

    #[inline(always)]
    pub(super) fn with(self, state: StateId) -> FlatTop {
        FlatTop::new(self.depth(), self.states.below(), state)
    }

    #[inline(always)]
    pub(super) fn has_room_for(self, symbols: u8) -> bool {
        self.depth().checked_add(symbols).is_some()
    }

    #[inline(always)]
    fn depth(self) -> u8 {
        self.depth as u8
    }
}

pub(super) struct FlatStack {
    slots: [Slot; SLOTS + 1],
    /// So many slots were turned into frames last time.
    stored: usize,
    /// What pushes have overwritten since the last token, and where.
    overwritten: Vec<(u8, [Slot; 2])>,
}

impl Default for FlatStack {
    fn default() -> FlatStack {
        FlatStack { slots: [Slot::default(); SLOTS + 1], stored: 0, overwritten: Vec::new() }
    }
}

impl FlatStack {
    /// Puts a symbol on `top`, which gives these `states`. With `UNDO` it can be taken back. `None` if there is no room.
    #[inline(always)]
    pub(super) fn push<const UNDO: bool>(
        &mut self,
        top: FlatTop,
        states: TopStates,
        (first, origin): (u32, u32),
    ) -> Option<FlatTop> {
        let (depth, at) = (top.depth().checked_add(1)?, usize::from(top.depth()));
        if UNDO {
            self.overwritten.push((top.depth(), [self.slots[at], self.slots[at + 1]]));
        }
        (self.slots[at].state, self.slots[at].frame) = (states.below().0.into(), FrameId::GROUND);
        (self.slots[at + 1].first, self.slots[at + 1].origin) = (first, origin);
        Some(FlatTop { depth: depth.into(), states })
    }

    /// Makes one symbol in `state` of the top `len`. Also returns its first token.
    #[inline(always)]
    pub(super) fn pop(&self, top: FlatTop, len: u8, state: StateId) -> (FlatTop, u32) {
        let under = top.depth().wrapping_sub(len);
        let (below, symbol) =
            (&self.slots[usize::from(under)], &self.slots[usize::from(under) + 1]);
        (FlatTop::new(under.wrapping_add(1), below.state(), state), symbol.first)
    }

    #[inline(always)]
    pub(super) fn keep_pushes(&mut self) {
        self.overwritten.clear();
    }

    pub(super) fn undo_pushes(&mut self) {
        while let Some((depth, slots)) = self.overwritten.pop() {
            self.slots[depth.into()..][..2].copy_from_slice(&slots);
        }
    }

    /// The top as a frame, once all under it are among the `stacks`.
    pub(super) fn top_frame(&mut self, top: FlatTop, stacks: &mut Stacks) -> Frame {
        let depth = usize::from(top.depth());
        let known = self.slots[..depth].iter().rposition(|it| it.frame != FrameId::GROUND);
        for at in known.map_or(0, |it| it + 1)..depth {
            self.slots[at].frame = stacks.push(self.frame(at, self.slots[at].state()));
        }
        self.frame(depth, top.states.top())
    }

    /// Adds the whole stack to the `stacks`.
    pub(super) fn store(&mut self, top: FlatTop, stacks: &mut Stacks) -> FrameId {
        let frame = self.top_frame(top, stacks);
        let slot = &mut self.slots[usize::from(top.depth())];
        (slot.state, slot.frame) = (top.states.top().0.into(), stacks.push(frame));
        self.stored = usize::from(top.depth()) + 1;
        slot.frame
    }

    /// Becomes the stack `top`, which may share frames with the one that was stored. `None` if that
    /// is too deep.
    pub(super) fn load(&mut self, top: FrameId, stacks: &Stacks) -> Option<FlatTop> {
        let (mut shared, mut new) = (self.stored, 0);
        // Ids rise up a stack, so the two are merged like sorted lists.
        for id in stacks.ids_down(top).take(SLOTS + 1) {
            shared =
                self.slots[..shared].iter().rposition(|it| it.frame <= id).map_or(0, |it| it + 1);
            if shared > 0 && self.slots[shared - 1].frame == id {
                break;
            }
            new += 1;
            if stacks[id].parent == FrameId::GROUND {
                shared = 0;
            }
        }
        let depth = u8::try_from(shared + new - 1).ok()?;
        for (slot, frame) in self.slots[shared..][..new].iter_mut().rev().zip(stacks.ids_down(top))
        {
            let Frame { first, origin, state, .. } = stacks[frame];
            *slot = Slot { first, origin, frame, state: state.0.into() };
        }
        self.stored = shared + new;
        Some(FlatTop::new(depth, stacks[top].below, stacks[top].state))
    }

    fn frame(&self, at: usize, state: StateId) -> Frame {
        let Slot { first, origin, .. } = self.slots[at];
        let under = at.checked_sub(1).map_or_else(Slot::default, |it| self.slots[it]);
        Frame {
            parent: under.frame,
            first,
            origin,
            state,
            below: under.state(),
            ..Frame::default()
        }
    }
}
