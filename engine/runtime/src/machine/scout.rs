//! Running ahead of the machine through pushed tokens, for as long as they are valid.
//!
//! The stack before each token is most of the machine's work, and only recovery needs it. A scout
//! keeps one plain stack. After an error, the machine parses the last tokens again to catch up.

use super::window::{KEPT, Moment};
use super::{Config, Frame, FrameId, Machine, Stacks, State};
use crate::language::Terminal;
use crate::raw::StateId;
use crate::table::moves::{NO_TOKEN, Then};
use crate::table::plan::EventPlan;
use crate::{ProductionId, Table};

/// Tokens shifted between two looks at the window's size.
const STRIDE: u32 = 1024;
/// The tokens from one mark to the next but one.
const MOST_HELD: usize = 2 * (KEPT + STRIDE as usize);

/// What a frame is in a table with no scopes and no values.
#[derive(Clone, Copy)]
struct Entry {
    first: u32,
    origin: u32,
    state: StateId,
    below: StateId,
}

#[derive(Clone)]
pub(crate) struct Scout {
    top: Entry,
    /// The stack under the top goes on in `entries`, and then in the machine's frames.
    entries: Vec<Entry>,
    under: FrameId,
    /// The number of the next token.
    next: u32,
    /// An earlier token's number and the stack before it, which the machine can skip to.
    mark: (u32, FrameId),
}

impl Scout {
    /// Sets out from where the machine is. `None` if the table needs more than a stack of states.
    pub(crate) fn new(table: &Table, state: &State<()>) -> Option<Scout> {
        let (window, lookup) = (&state.window, table.lookup());
        if lookup.steering.is_some() || lookup.has_runtime_precedence || window.has_given_up {
            return None;
        }
        let (at, id) = (window.history.len() - 1, window.history.last()?.config.top);
        let (frame, next) = (state.stacks[id], window.base + at as u32);
        Some(Scout {
            top: frame.into(),
            entries: Vec::new(),
            under: frame.parent,
            next,
            mark: (next, id),
        })
    }

    /// Takes the window's last token, and adds what happens to `steps`. If it does not fit, nothing
    /// is added, and all that is left to do is [`Machine::catch_up`].
    #[inline(always)]
    pub(crate) fn shift(
        &mut self,
        (table, state): (&Table, &mut State<()>),
        token: Terminal,
        steps: &mut Vec<ProductionId>,
    ) -> bool {
        let (data, EventPlan { plan, moves }) = (table.raw(), table.event_plan());
        let (known, first, mut kind, mut top) = (steps.len(), self.next, token.kind, self.top);
        let origin = token.start | if token.start == token.end { Frame::NO_WIDTH } else { 0 };
        loop {
            let mut spare = None;
            let found = moves.get((data, plan), (top.below, top.state), kind, &mut spare);
            let len = steps.len() + usize::from(found.len);
            steps.extend_from_slice(&found.steps);
            steps.truncate(len);
            if let Some(met) = found.met {
                self.entries.push(Entry { state: met, ..top });
                (top, kind) = (Entry { first, origin, below: met, ..top }, NO_TOKEN);
            }
            top.state = found.end;
            match found.then {
                Then::Reduce(0, goto) => {
                    self.entries.push(top);
                    top = Entry {
                        first,
                        origin,
                        below: top.state,
                        state: goto.from(top.state, data),
                    };
                }
                Then::Reduce(symbols, goto) => {
                    top = self.pop(top, usize::from(symbols) - 1, &state.stacks);
                    top.state = goto.from(top.below, data);
                }
                Then::Done => break,
                Then::Fail => {
                    steps.truncate(known);
                    return false;
                }
            }
        }
        (self.top, self.next) = (top, first + 1);
        if self.next.is_multiple_of(STRIDE) {
            self.tend_window(state);
        }
        true
    }

    #[inline(never)]
    fn tend_window(&mut self, state: &mut State<()>) {
        if self.next - self.mark.0 > KEPT as u32 {
            self.move_mark(state);
        }
        // Growing by small steps would copy the tokens many times.
        let input = &mut state.window.input;
        input.reserve(MOST_HELD.saturating_sub(input.tokens().len()));
    }

    /// Returns the entry so far under `top`, and drops it with those above it.
    #[inline(always)]
    fn pop(&mut self, top: Entry, count: usize, stacks: &Stacks) -> Entry {
        let Some(rest) = self.entries.len().checked_sub(count) else {
            return self.pop_frames(count, stacks);
        };
        let entry = self.entries.get(rest).copied().unwrap_or(top);
        self.entries.truncate(rest);
        entry
    }

    #[cold]
    fn pop_frames(&mut self, count: usize, stacks: &Stacks) -> Entry {
        let mut frame = stacks[self.under];
        for _ in self.entries.len() + 1..count {
            frame = stacks[frame.parent];
        }
        self.entries.clear();
        self.under = frame.parent;
        frame.into()
    }

    /// Lets the machine skip to the mark, which is as far back as a repair looks, and sets another.
    fn move_mark(&mut self, State { window, stacks, .. }: &mut State<()>) {
        let mut top = self.under;
        for Entry { first, origin, state, below } in self.entries.drain(..).chain([self.top]) {
            top =
                stacks.push(Frame { parent: top, first, origin, state, below, ..Frame::default() });
        }
        let (number, mut oldest) = self.mark;
        if let Some(moved) = stacks.compact(FrameId(oldest.0 + 1), vec![oldest]) {
            (oldest, top) = (moved(oldest), moved(top));
        }
        let config = Config { top: oldest, ..Config::default() };
        window.input.drop_tokens((number - window.base) as usize - 1);
        window.input.drop_pieces_until(window.input.tokens()[0].end);
        window.history.clear();
        window.history.extend([Moment { config, lines: Default::default(), logged: 0 }; 2]);
        window.log.clear();
        (window.base, window.floor) = (number - 1, number);
        (self.under, self.mark) = (stacks[top].parent, (self.next, top));
    }
}

impl From<Frame> for Entry {
    fn from(Frame { first, origin, state, below, .. }: Frame) -> Entry {
        Entry { first, origin, state, below }
    }
}

impl Machine<'_, Table> {
    /// Parses the tokens that the scout has shifted, and counts them as published.
    pub(crate) fn catch_up(&mut self, scout: Scout) {
        self.advance((scout.next - self.state.window.base) as usize);
        self.state.window.floor = scout.next;
    }
}
