//! The parser's stack. Frames point at the one below and never change, so every earlier stack and
//! every stack that is tried is one number, and they all share their frames.

use std::ops::Index;

use crate::language::Scope;
use crate::raw::StateId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FrameId(pub(super) u32);

impl FrameId {
    /// Lies under every stack, and is its own parent.
    pub(crate) const GROUND: FrameId = FrameId(0);

    /// Frames are numbered in the order in which they are made, with no gaps.
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct Frame {
    /// Always older, and so smaller, than the frame's own id.
    pub(crate) parent: FrameId,
    /// The number of the symbol's first token. An empty symbol has that of the next token.
    pub(crate) first: u32,
    /// That token's offset, with `NO_WIDTH` added if it has no width.
    pub(super) origin: u32,
    pub(super) value: u32,
    // A reduction copies the fields above in one piece, and changes these.
    pub(super) scope: Scope,
    pub(crate) state: StateId,
    /// The parent's state, which every reduction needs.
    pub(super) below: StateId,
}

impl Frame {
    pub(super) const NO_WIDTH: u32 = 1 << 31;

    pub(crate) fn offset(&self) -> u32 {
        self.origin & !Frame::NO_WIDTH
    }

    pub(crate) fn has_no_width(&self) -> bool {
        self.origin & Frame::NO_WIDTH != 0
    }

    /// All that the frame's future depends on.
    pub(crate) fn meaning(&self) -> (StateId, Scope, u32) {
        (self.state, self.scope, self.value)
    }
}

/// A stack and its notes: the part of a [`Cursor`](super::Cursor) that a step changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Config {
    pub(crate) top: FrameId,
    pub(crate) notes: Scope,
}

#[derive(Clone)]
pub(crate) struct Stacks {
    frames: Vec<Frame>,
    /// How many old frames the last compaction kept.
    survivors: usize,
}

impl Default for Stacks {
    fn default() -> Stacks {
        Stacks { frames: vec![Frame::default()], survivors: 0 }
    }
}

impl Index<FrameId> for Stacks {
    type Output = Frame;

    #[inline]
    fn index(&self, id: FrameId) -> &Frame {
        &self.frames[id.0 as usize]
    }
}

impl Stacks {
    /// A stack that holds just a start state.
    pub(super) fn start(&mut self, state: StateId) -> Config {
        Config { top: self.push(Frame { state, ..Frame::default() }), ..Config::default() }
    }

    #[inline]
    pub(super) fn push(&mut self, frame: Frame) -> FrameId {
        let id = self.next_id();
        self.frames.push(frame);
        id
    }

    /// Changes a frame that nothing refers to yet, and forgets those after it.
    #[inline(always)]
    pub(super) fn replace_last(&mut self, id: FrameId, frame: Frame) {
        self.frames[id.0 as usize] = frame;
        self.frames.truncate(id.0 as usize + 1);
    }

    #[inline]
    pub(super) fn next_id(&self) -> FrameId {
        FrameId(self.frames.len() as u32)
    }

    pub(crate) fn len(&self) -> usize {
        self.frames.len()
    }

    pub(super) fn reserve(&mut self, more: usize) {
        self.frames.reserve(more);
    }

    /// Forgets the frames from `id` on.
    pub(super) fn truncate(&mut self, id: FrameId) {
        self.frames.truncate(id.0 as usize);
    }

    /// The frames from `top` down to the one with the start state.
    pub(crate) fn down(&self, top: Frame) -> impl Iterator<Item = Frame> {
        std::iter::successors(Some(top), |frame| {
            (frame.parent != FrameId::GROUND).then(|| self[frame.parent])
        })
    }

    pub(super) fn ids_down(&self, top: FrameId) -> impl Iterator<Item = FrameId> {
        std::iter::successors(Some(top), |&id| {
            Some(self[id].parent).filter(|&it| it != FrameId::GROUND)
        })
    }

    /// The oldest frame that one from `first` on lies directly on.
    pub(super) fn oldest_under(&self, first: FrameId) -> Option<FrameId> {
        self.frames[first.0 as usize..].iter().map(|frame| frame.parent).min()
    }

    /// Drops the frames before `keep_from` that no stack in `roots` holds, and returns how ids
    /// change. It declines while that would free little, so that deep stacks cost linear time.
    pub(super) fn compact(
        &mut self,
        keep_from: FrameId,
        roots: Vec<FrameId>,
    ) -> Option<impl Fn(FrameId) -> FrameId + use<>> {
        if (keep_from.0 as usize) < 2 * self.survivors {
            return None;
        }
        let mut is_live = vec![false; keep_from.0 as usize];
        let mut live = Vec::new();
        for mut id in roots.into_iter().chain([FrameId::GROUND]) {
            while !std::mem::replace(&mut is_live[id.0 as usize], true) {
                live.push(id);
                id = self[id].parent;
            }
        }
        live.sort_unstable();
        self.survivors = live.len();
        for (to, from) in live.iter().enumerate() {
            self.frames[to] = self[*from];
        }
        self.frames.drain(live.len()..keep_from.0 as usize);
        let moved = move |id: FrameId| match id.0.checked_sub(keep_from.0) {
            Some(later) => FrameId(live.len() as u32 + later),
            None => FrameId(live.binary_search(&id).unwrap_or(0) as u32),
        };
        for frame in &mut self.frames {
            frame.parent = moved(frame.parent);
        }
        Some(moved)
    }
}
