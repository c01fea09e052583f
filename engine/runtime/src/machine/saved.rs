//! The machine between two tokens, in a form that outlives the parse.

use super::window::Window;
use super::{Budget, Config, Frame, FrameId, Lines, Machine, MachineState, Stacks};
use crate::language::{Input, Language, Memory, Scope, Terminal};
use crate::raw::StateId;

/// A frame without its links.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct SavedFrame {
    pub(crate) offset: u32,
    pub(crate) scope: Scope,
    value: u32,
    state: StateId,
}

impl SavedFrame {
    pub(crate) fn at(self, offset: u32) -> SavedFrame {
        SavedFrame { offset, ..self }
    }

    pub(crate) fn unscoped(self) -> SavedFrame {
        SavedFrame { scope: Scope::default(), ..self }
    }
}

/// What the rest of a parse depends on, apart from the stack, the notes and the text.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct SavedMachine<S> {
    lexer: S,
    previous: Terminal,
    lines: Lines,
    /// Recovery's, and that of forks.
    budgets: [i64; 2],
}

impl<L: Language> Machine<'_, L> {
    /// The current position, at which the lexer had the state `lexer`.
    pub(crate) fn save(&self, lexer: L::LexerState) -> SavedMachine<L::LexerState> {
        let previous = self.token(self.position() - 1);
        let window = &self.state.window;
        let budgets = [window.budget, window.forks.budget].map(|it| it.steps_at(previous.end));
        let lines = self.cursor(self.position()).lines;
        // Whether a token came from the cache depends on where the batches ended.
        let flags = previous.flags & !Terminal::NEEDS_RELEX;
        let previous = Terminal { start: 0, end: 0, flags, ..previous };
        SavedMachine { lexer, previous, lines, budgets }
    }

    /// The current stack, from the top down.
    pub(crate) fn stack(&self) -> impl Iterator<Item = Frame> {
        let stacks = &self.state.stacks;
        stacks.down(stacks[self.config_at(self.position()).top])
    }

    pub(crate) fn notes(&self) -> Scope {
        self.config_at(self.position()).notes
    }

    /// How many finished nodes span exactly the top frame.
    pub(crate) fn nodes_of_top_frame(&self) -> usize {
        let (window, at) = (&self.state.window, self.position());
        let first = self.state.stacks[self.config_at(at).top].first;
        let ending_here =
            window.log.iter().rev().take_while(|it| it.end == window.base + at as u32);
        ending_here.filter(|it| it.first == first).count()
    }
}

impl<S> MachineState<S> {
    pub(crate) fn into_memory(self) -> Memory {
        self.memory
    }
}

impl Frame {
    /// `None` if it starts with a token that has no width, whose owner an offset cannot tell.
    pub(crate) fn saved(self) -> Option<SavedFrame> {
        let Frame { origin: offset, scope, value, state, .. } = self;
        (!self.has_no_width()).then_some(SavedFrame { offset, scope, value, state })
    }
}

impl<S: Clone + Default> SavedMachine<S> {
    pub(crate) fn lexer(&self) -> &S {
        &self.lexer
    }

    /// The input after the saved place, which lies at `offset`.
    pub(crate) fn input(&self, offset: u32, lexer: S) -> Input<S> {
        Input::new(self.previous, offset as usize, lexer)
    }

    /// The machine at the saved place. Each frame comes with its token's number, and the token before
    /// the saved place has the number `last`.
    pub(crate) fn resume(
        &self,
        (frames, last): (impl Iterator<Item = (SavedFrame, u32)>, u32),
        notes: Scope,
        input: Input<S>,
        memory: Memory,
    ) -> MachineState<S> {
        let (mut stacks, mut top) = (Stacks::default(), FrameId::GROUND);
        for (SavedFrame { offset, scope, value, state }, first) in frames {
            let (parent, origin, below) = (top, offset, stacks[top].state);
            top = stacks.push(Frame { parent, first, origin, scope, value, state, below });
        }
        let budgets = self.budgets.map(|steps| Budget::new(steps, input.start()));
        let mut window = Window::new(input, Config { top, notes }, last);
        [window.budget, window.forks.budget] = budgets;
        window.history.iter_mut().for_each(|snapshot| snapshot.lines = self.lines);
        MachineState::with_window(window, stacks, memory)
    }
}
