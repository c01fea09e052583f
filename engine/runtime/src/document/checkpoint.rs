//! Places between two tokens at which a parse can be taken up again, or met by a later one.

use std::ops::Range;
use std::sync::Arc;

use crate::language::{Bindings, Input, Language, Memory, Scope};
use crate::machine::{Frame, Machine, MachineState, SavedFrame, SavedMachine};

/// A deeper stack would make checkpoints outweigh the text.
pub(super) const DEEPEST: usize = 96;

/// All that the rest of the parse depends on. No decision after it has looked back past it.
///
/// An edit before it changes only these few numbers, and never what it has saved.
#[derive(Clone)]
pub(super) struct Checkpoint<S> {
    /// The end of a token.
    pub(super) offset: u32,
    /// What led here depends on no byte from this one on.
    pub(super) seen: u32,
    pub(super) notes: Scope,
    /// How many frames start before the previous checkpoint. That one knows where, and the others
    /// keep their distance from this one.
    pub(super) inherited: u8,
    /// About how many tokens lie between the previous checkpoint and this one.
    pub(super) tokens: u16,
    saved: Arc<Saved<S>>,
}

struct Saved<S> {
    /// The checkpoint's offset when it was made, and its stack then, from the start state up.
    made_at: u32,
    frames: Box<[SavedFrame]>,
    /// The number of the token before it, as its pass counted them.
    number: u32,
    /// A bit for each frame that is empty. One more or less would shift where a node starts.
    empty: u128,
    wrappers: usize,
    /// The lexer's scope is left out of it, since checkpoints may match that differ in that.
    machine: SavedMachine<S>,
    lexer_scope: Scope,
}

/// A checkpoint's stack, from the start state up, with the token number of each frame.
pub(super) struct Stack {
    pub(super) frames: Vec<SavedFrame>,
    pub(super) numbers: Vec<u32>,
    /// The number of the token before the checkpoint.
    pub(super) last: u32,
}

impl Stack {
    /// The lowest frames keep the `known` numbers, and the others get new ones from `next` on.
    pub(super) fn new(frames: Vec<SavedFrame>, known: &[u32], next: u32) -> Stack {
        let mut numbers = known.to_vec();
        for depth in known.len()..frames.len() {
            let follows_empty = depth > 1 && frames[depth - 1].offset == frames[depth].offset;
            numbers.push(if follows_empty { numbers[depth - 1] } else { next + depth as u32 });
        }
        Stack { last: next + frames.len() as u32 - 1, frames, numbers }
    }
}

impl<S: Clone + Default + Eq> Checkpoint<S> {
    /// The parser's current position, unless the tree could not be cut there again.
    pub(super) fn new<L>(machine: &Machine<'_, L>, mut lexer: S) -> Option<Checkpoint<S>>
    where
        L: Language<LexerState = S>,
    {
        let saved = |(depth, frame): (usize, Frame)| frame.saved().filter(|_| depth < DEEPEST);
        let mut frames = Vec::with_capacity(machine.stack().take(DEEPEST).count());
        for frame in machine.stack().enumerate().map(saved) {
            frames.push(frame?);
        }
        frames.reverse();
        let is_empty = |pair: &[SavedFrame]| u128::from(pair[0].offset == pair[1].offset);
        let offset = machine.token(machine.position() - 1).end;
        let lexer_scope = machine.language().lexer_scope(&mut lexer).map(std::mem::take);
        let saved = Saved {
            lexer_scope: lexer_scope.unwrap_or_default(),
            made_at: offset,
            number: machine.number(machine.position() - 1),
            empty: frames[1..].windows(2).fold(0, |bits, pair| bits << 1 | is_empty(pair)),
            frames: frames.into(),
            wrappers: machine.nodes_of_top_frame(),
            machine: machine.save(lexer),
        };
        let (seen, notes) = (machine.input().seen() as u32, machine.notes());
        Some(Checkpoint { offset, seen, notes, inherited: 0, tokens: 0, saved: saved.into() })
    }

    /// How many finished nodes span exactly the top frame. The tree may have more by now.
    pub(super) fn wrappers(&self) -> usize {
        self.saved.wrappers
    }

    /// Whether the same text would be parsed the same way from both, as long as it asks about
    /// nothing in which their notes, their lexers' scopes or their top-level scopes differ.
    pub(super) fn matches(&self, other: &Checkpoint<S>) -> bool {
        let (ours, theirs) = (&self.saved, &other.saved);
        let is_top_level = self.top_level_scope().and(other.top_level_scope()).is_some();
        let plain = |it: &SavedFrame| if is_top_level { it.at(0).unscoped() } else { it.at(0) };
        ours.machine == theirs.machine
            && ours.empty == theirs.empty
            && ours.frames.iter().map(plain).eq(theirs.frames.iter().map(plain))
    }

    /// The scope, if only one symbol is on the stack and it has declared something.
    pub(super) fn top_level_scope(&self) -> Option<Scope> {
        let [_, top] = *self.saved.frames else { return None };
        Some(top.scope).filter(|&scope| scope != Scope::default())
    }

    pub(super) fn lexer_scope(&self) -> Scope {
        self.saved.lexer_scope
    }

    /// The parser here. `adjust` sets up its input.
    pub(super) fn resume(
        &self,
        language: &impl Language<LexerState = S>,
        stack: &Stack,
        memory: Memory,
        adjust: impl FnOnce(Input<S>) -> Input<S>,
    ) -> MachineState<S> {
        let machine = &self.saved.machine;
        let mut lexer = machine.lexer().clone();
        if let Some(scope) = language.lexer_scope(&mut lexer) {
            *scope = self.lexer_scope();
        }
        let input = adjust(machine.input(self.offset, lexer).having_seen(self.seen as usize));
        let frames = stack.frames.iter().copied().zip(stack.numbers.iter().copied());
        machine.resume((frames, stack.last), self.notes, input, memory)
    }
}

/// The stack of the last of these checkpoints, which start with the text's first.
pub(super) fn last_stack<S>(checkpoints: &[Checkpoint<S>]) -> Vec<SavedFrame> {
    let mut stack = checkpoints.last().map_or_else(Vec::new, |it| it.saved.frames.to_vec());
    let mut unplaced = stack.len();
    for checkpoint in checkpoints.iter().rev() {
        let inherited = usize::from(checkpoint.inherited);
        if inherited < unplaced {
            let Saved { made_at, frames, .. } = &*checkpoint.saved;
            for (frame, then) in stack[..unplaced].iter_mut().zip(frames).skip(inherited) {
                frame.offset = then.offset + checkpoint.offset - made_at;
            }
            unplaced = inherited;
        }
    }
    stack
}

/// Makes new checkpoints follow each other, and the one with this offset and token number.
pub(super) fn link<S>(new: &mut [Checkpoint<S>], (mut previous, mut number): (u32, u32)) {
    for checkpoint in new {
        let older = checkpoint.saved.frames.iter().take_while(|it| it.offset < previous);
        checkpoint.inherited = older.count() as u8;
        let tokens = checkpoint.saved.number.saturating_sub(number);
        checkpoint.tokens = tokens.try_into().unwrap_or(u16::MAX);
        (previous, number) = (checkpoint.offset, checkpoint.saved.number);
    }
}

/// Drops the new checkpoints in a stretch of text, its ends included.
pub(super) fn drop_within<S>(new: &mut Vec<Checkpoint<S>>, range: Range<u32>) {
    let start = new.partition_point(|it| it.offset < range.start);
    new.drain(start..new.partition_point(|it| it.offset <= range.end).max(start));
}

/// A checkpoint adds its notes to those of the one before. The one at each of the `seams`, which
/// are in order, has added them to others. Returns a store with one chain of just the checkpoints'
/// notes, so that repeating this leaves nothing behind.
pub(super) fn join_notes<S>(
    checkpoints: &mut [Checkpoint<S>],
    old: &Bindings,
    seams: &[(usize, Scope)],
) -> Bindings {
    let (mut joined, mut seams) = (Bindings::default(), seams.iter().peekable());
    let (mut from, mut notes) = (Scope::default(), Scope::default());
    for (index, checkpoint) in checkpoints.iter_mut().enumerate() {
        while let Some(&(_, others)) = seams.next_if(|seam| seam.0 == index) {
            from = others;
        }
        if from != checkpoint.notes {
            notes = joined.replay(notes, old, from..checkpoint.notes);
        }
        from = std::mem::replace(&mut checkpoint.notes, notes);
    }
    joined
}
