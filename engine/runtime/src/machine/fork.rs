//! Choosing among the branches at a token: each is followed as a path of its own, on shared stacks
//! and with its own lexer, until one is left.
//!
//! Paths that come to the same stack have both finished the construct. The one with the higher score
//! stays, or else the preferred one. A conflict on one of the paths is an inner fork, whose result is
//! remembered. So nesting takes no exponential time, and the forks wait on a list and not on the
//! call stack.

use std::cmp::Reverse;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::RangeInclusive;

use super::resolutions::Resolutions;
use super::take::{Shift, Taken};
use super::{Branch, Budget, Cursor, FrameId, Machine, Progress};
use crate::language::Language;

/// The tokens that a fork looks at on a path that is itself only being tried.
const FURTHEST_WHEN_TRIED: usize = 48;
/// In an ambiguous grammar the shifts of a fork and its inner ones grow exponentially, so they are
/// paid for from a budget. Once it is spent, the best path that is left is taken.
const SHIFTS_PER_STEP: usize = 2;
const LEAST_SHIFTS: usize = 256;
/// A token with many branches counts as several shifts.
const FRAMES_PER_SHIFT: usize = 4;
/// The shifts allowed to a fork on a path that is only being tried. Recovery pays for them.
const SHIFTS_WHEN_TRIED: RangeInclusive<usize> = 16..=4096;
/// Two stacks that differ in more frames than this count as different for now.
const FRAMES_COMPARED: usize = 8;
/// The failed forks before an error that are kept for it.
const MOST_FAILED: usize = 4;
/// The paths that are kept where the tokens run out. An ambiguous grammar has exponentially many.
const MOST_UNFINISHED: usize = 256;

/// What forks leave behind for the parse.
#[derive(Clone, Default)]
pub(super) struct ForkRecords {
    resolutions: Resolutions,
    /// For each fork whose paths all failed: its offset, and the one that its furthest path reached.
    pub(super) failed: Vec<(u32, u32)>,
    /// The paths that were left when the tokens ran out.
    pub(super) unfinished: Vec<Cursor>,
    /// A fork waits until the window has this many tokens.
    waits_for: usize,
    /// Apart from recovery's, so that valid text costs repairs nothing.
    pub(super) budget: Budget,
    /// The offset of the last fork that a limit has cut short, until an error names it.
    cut_short_at: Option<u32>,
}

impl ForkRecords {
    /// The window has been patched.
    pub(super) fn forget(&mut self) {
        if !self.resolutions.is_empty() {
            self.resolutions = Resolutions::default();
        }
        self.unfinished.clear();
        self.waits_for = 0;
    }

    /// The window has dropped the tokens before an offset.
    pub(super) fn slide(&mut self, offset: u32) {
        self.resolutions.drop_before(offset);
        self.unfinished.clear();
        self.waits_for = 0;
    }
}

/// How far a path has come: its offset, and its index for the tokens that have no width.
type Position = (u32, usize);

#[derive(Clone, Copy)]
struct BranchPath {
    /// The branch that it has started with.
    branch: Branch,
    cursor: Cursor,
    score: i32,
}

struct Fork {
    start: Cursor,
    /// The oldest frame that it has looked at.
    floor: FrameId,
    /// In the order of preference.
    paths: Vec<BranchPath>,
    /// The branch that failed furthest on, and where.
    failure: Option<(Position, Branch)>,
    /// The path that waits for an inner fork.
    waiting: usize,
}

/// The branch that a fork takes.
struct ForkResult {
    branch: Branch,
    /// Where its path has got to and with what score, or where it failed.
    end: Result<(Cursor, i32), Position>,
}

/// The limits and results of one fork with its inner ones.
#[derive(Default)]
struct Exploration {
    horizon: usize,
    most_shifts: usize,
    shifts: usize,
    /// In a fork of the parse itself, the offset up to which the text has paid for more shifts.
    paid_to: Option<u32>,
    is_cut_short: bool,
    /// Its paths may take the fast path for text that is not lexed yet.
    is_unlexed: bool,
    resolutions: Resolutions,
    unfinished: Vec<Cursor>,
}

/// Forks of the parse itself, and of paths that are only tried.
impl<L: Language> Machine<'_, L> {
    /// The branch that the parse takes at its current token.
    pub(super) fn choose_branch(&mut self, from: Cursor, shift: Shift) -> Result<Branch, Progress> {
        let token = self.token(from.at);
        if token.branch != 0 {
            return Ok(Branch(token.branch));
        }
        if self.is_waiting() {
            return Err(Progress::Drained);
        }
        let (frames, offset) = (self.state.stacks.next_id(), self.offset_of(from));
        self.state.window.budget.earn(offset);
        self.has_dropped_branches = false;
        let branches = self.branches(from, shift);
        let branch = match *branches {
            [] => Err(Progress::Stuck),
            [(only, _)] => Ok(only),
            _ => self.resolve(from, shift, branches),
        };
        let window = &mut self.state.window;
        if self.has_dropped_branches
            && !window.is_on_trial
            && window.forks.cut_short_at.replace(token.start).is_none()
        {
            // No checkpoint records this, so there may be none from here on.
            window.input.looked_back(token.start, u32::MAX);
        }
        if self.state.window.forks.unfinished.is_empty() {
            self.state.stacks.truncate(frames);
        }
        branch
    }

    /// The offset of a fork that a limit has cut short since the last error, and so may be the
    /// cause of this one.
    pub(crate) fn take_fork_cut_short(&mut self) -> Option<u32> {
        self.state.window.forks.cut_short_at.take()
    }

    /// Whether a fork needs more tokens to be pushed.
    pub(crate) fn is_waiting(&self) -> bool {
        self.input().is_open() && self.input().tokens().len() < self.state.window.forks.waits_for
    }

    /// The branch that a path would take which is only being tried.
    #[inline(never)]
    pub(super) fn try_branches(&mut self, from: Cursor, shift: Shift) -> Option<(Branch, Taken)> {
        let (mut first, mut count) = (None, 0);
        self.each_branch(from, shift, |branch, taken| {
            (first, count) = (first.or(Some((branch, taken))), count + 1);
        });
        if count < 2 {
            return first;
        }
        let (branches, (least, most)) =
            (self.branches(from, shift), SHIFTS_WHEN_TRIED.into_inner());
        let mut exploration = Exploration {
            horizon: from.at + FURTHEST_WHEN_TRIED,
            most_shifts: self.state.window.budget.left().clamp(least, most),
            ..Exploration::default()
        };
        let result = self.explore(from, shift, &branches, &mut exploration);
        self.state.window.budget.spend(exploration.shifts);
        branches.into_iter().find(|it| it.0 == result.branch)
    }

    fn resolve(
        &mut self,
        from: Cursor,
        shift: Shift,
        branches: Vec<(Branch, Taken)>,
    ) -> Result<Branch, Progress> {
        let known = &self.state.window.forks.resolutions;
        let known = known.get(&self.state.stacks, (from, self.offset_of(from))).map(|it| it.0);
        let branch = match known.filter(|known| branches.iter().any(|it| it.0 == *known)) {
            Some(branch) => branch,
            None => self.explore_for_parse(from, shift, &branches)?,
        };
        self.input_mut().take_branch(from.at, branch.0);
        Ok(branch)
    }

    fn explore_for_parse(
        &mut self,
        from: Cursor,
        shift: Shift,
        branches: &[(Branch, Taken)],
    ) -> Result<Branch, Progress> {
        let start = self.offset_of(from);
        let mut exploration = Exploration {
            horizon: usize::MAX,
            most_shifts: self.affordable_shifts(start),
            paid_to: (!self.state.window.is_on_trial).then_some(0),
            is_unlexed: !self.is_probe
                && !self.state.window.is_island
                && self.is_unlexed_from(from.at),
            ..Exploration::default()
        };
        let ForkResult { branch, end } = self.explore(from, shift, branches, &mut exploration);
        let last = self.input().tokens().len() - 1;
        let (offset, at) = end.map_or_else(|it| it, |it| self.position_of(it.0));
        // The next token counts as seen, unless it stands for text that is not lexed yet.
        let next = self.token(at.min(last));
        let reached = if self.language.is_contextual() { offset + 1 } else { next.end.max(offset) };
        let window = &mut self.state.window;
        if !exploration.unfinished.is_empty() && window.input.is_open() {
            // Half as far again each time, or pushing tokens would take quadratic time.
            window.forks.waits_for = last + 2 + (last - from.at) / 2;
            return Err(Progress::Drained);
        }
        match exploration.paid_to {
            None => window.budget.spend(exploration.shifts),
            Some(paid_to) => {
                window.forks.budget.spend_up_to(paid_to, exploration.shifts / SHIFTS_PER_STEP);
                if paid_to > start {
                    window.input.looked_back(start, paid_to);
                }
                self.has_dropped_branches |= exploration.is_cut_short;
            }
        }
        if end.is_err() {
            let failed = &mut window.forks.failed;
            failed.retain(|it| it.1 == offset);
            failed.extend((failed.len() < MOST_FAILED).then_some((start, offset)));
        }
        // A parse that starts in between would lack what is kept here.
        if end.is_err() || !exploration.resolutions.is_empty() {
            window.input.looked_back(start, reached);
        }
        window.forks.resolutions.extend(exploration.resolutions);
        let mut kept = std::mem::take(&mut window.forks.unfinished);
        exploration.unfinished.into_iter().for_each(|it| self.keep_unfinished(&mut kept, it));
        self.state.window.forks.unfinished = kept;
        Ok(branch)
    }

    /// For a fork of the parse that starts at `offset`.
    fn affordable_shifts(&mut self, offset: u32) -> usize {
        let window = &mut self.state.window;
        if window.is_on_trial {
            return window.budget.left().max(*SHIFTS_WHEN_TRIED.start());
        }
        window.forks.budget.earn(offset);
        (window.forks.budget.left() * SHIFTS_PER_STEP).max(LEAST_SHIFTS)
    }
}

/// Following the paths.
impl<L: Language> Machine<'_, L> {
    fn explore(
        &mut self,
        from: Cursor,
        shift: Shift,
        branches: &[(Branch, Taken)],
        exploration: &mut Exploration,
    ) -> ForkResult {
        let (mut fork, mut outer) = (self.open_fork(from, shift, branches), Vec::new());
        loop {
            match self.next_move(&fork, exploration) {
                Continue(path) => {
                    if let Some(inner) = self.extend_path(&mut fork, path, exploration) {
                        outer.push(std::mem::replace(&mut fork, inner));
                    }
                }
                Break(result) => {
                    let Some(resumed) = outer.pop() else { return result };
                    let Fork { start, floor, .. } = std::mem::replace(&mut fork, resumed);
                    if !self.is_undecided(&result, exploration) {
                        let start = (start, self.offset_of(start));
                        exploration.resolutions.add(
                            &self.state.stacks,
                            start,
                            floor,
                            result.branch,
                        );
                    }
                    fork.floor = fork.floor.min(floor);
                    let path = fork.waiting;
                    self.move_path(&mut fork, path, result.end);
                }
            }
        }
    }

    /// Whether the text has stopped with several paths alive. Such a result must not be remembered.
    fn is_undecided(&self, result: &ForkResult, exploration: &Exploration) -> bool {
        !exploration.unfinished.is_empty()
            && !self.input().is_open()
            && result.end.is_ok_and(|it| it.0.at >= self.input().tokens().len())
    }

    fn open_fork(&mut self, from: Cursor, shift: Shift, branches: &[(Branch, Taken)]) -> Fork {
        let path = |&(branch, taken): &(Branch, Taken)| BranchPath {
            branch,
            cursor: self.cursor_after(from, shift, taken),
            score: taken.score,
        };
        let paths = branches.iter().map(path).collect();
        Fork { start: from, floor: from.config.top, paths, failure: None, waiting: 0 }
    }

    /// Picks the path that is furthest behind, unless the fork is over or has reached a limit.
    fn next_move(
        &mut self,
        fork: &Fork,
        exploration: &mut Exploration,
    ) -> ControlFlow<ForkResult, usize> {
        let behind =
            (0..fork.paths.len()).min_by_key(|&it| self.position_of(fork.paths[it].cursor));
        let Some((path, best)) = behind.zip(fork.paths.iter().min_by_key(|it| Reverse(it.score)))
        else {
            let (position, branch) =
                fork.failure.unwrap_or((self.position_of(fork.start), Branch(0)));
            return Break(ForkResult { branch, end: Err(position) });
        };
        let result = ForkResult { branch: best.branch, end: Ok((best.cursor, best.score)) };
        let (offset, at) = self.position_of(fork.paths[path].cursor);
        let is_decided = fork.paths.len() == 1 && fork.failure.is_none_or(|it| it.0 < (offset, at));
        let Exploration { shifts, most_shifts, paid_to, .. } = exploration;
        if let Some(paid_to) = paid_to.as_mut().filter(|_| shifts >= most_shifts) {
            // A long fork borrows what the text that it has covered will earn.
            let stretch = *paid_to..offset.max(*paid_to);
            *paid_to = stretch.end;
            *most_shifts += self.state.window.forks.budget.earnings(stretch) * SHIFTS_PER_STEP;
        }
        let is_spent = shifts >= most_shifts;
        exploration.is_cut_short |= !is_decided && is_spent;
        let is_crowded = exploration.unfinished.len() >= MOST_UNFINISHED;
        if is_decided || at >= exploration.horizon || is_spent || is_crowded {
            return Break(result);
        }
        if !self.has_next(fork.paths[path].cursor) {
            let has_ended = self.input().has_end() && !self.input().is_open();
            for path in fork.paths.iter().filter(|_| !has_ended) {
                self.keep_unfinished(&mut exploration.unfinished, path.cursor);
            }
            return Break(result);
        }
        Continue(path)
    }

    fn keep_unfinished(&self, kept: &mut Vec<Cursor>, cursor: Cursor) {
        if kept.len() < MOST_UNFINISHED && !kept.iter().any(|&it| self.is_same(it, cursor)) {
            kept.push(cursor);
        }
    }

    /// Takes a path one token further, or returns the inner fork that this calls for.
    fn extend_path(
        &mut self,
        fork: &mut Fork,
        path: usize,
        exploration: &mut Exploration,
    ) -> Option<Fork> {
        let (from, frames) = (fork.paths[path].cursor, self.state.stacks.next_id());
        let quick =
            if exploration.is_unlexed { self.try_unlexed(from) } else { self.try_usual(from) };
        let branches = if quick.is_some() {
            Vec::new()
        } else {
            self.state.stacks.truncate(frames);
            self.branches(from, Shift::Text)
        };
        let stacks = &self.state.stacks;
        exploration.shifts += 1 + (stacks.next_id().0 - frames.0) as usize / FRAMES_PER_SHIFT;
        let floor = stacks.oldest_under(frames).unwrap_or(from.config.top);
        fork.floor = fork.floor.min(floor);
        let mut taken = branches.first().map(|it| it.1);
        if branches.len() > 1 {
            let known = exploration.resolutions.get(stacks, (from, self.offset_of(from)));
            taken =
                known.and_then(|known| branches.iter().find(|it| it.0 == known.0)).map(|it| it.1);
            let Some((_, floor)) = known.filter(|_| taken.is_some()) else {
                fork.waiting = path;
                let inner = self.open_fork(from, Shift::Text, &branches);
                return Some(Fork { floor: floor.min(from.config.top), ..inner });
            };
            fork.floor = fork.floor.min(floor);
        }
        let end = quick.unwrap_or_else(|| {
            taken.map(|it| (self.cursor_after(from, Shift::Text, it), it.score))
        });
        self.move_path(fork, path, end.ok_or(self.position_of(from)));
        None
    }

    fn move_path(&self, fork: &mut Fork, path: usize, end: Result<(Cursor, i32), Position>) {
        let paths = &mut fork.paths;
        match end {
            Ok((cursor, score)) => {
                (paths[path].cursor, paths[path].score) =
                    (cursor, paths[path].score.saturating_add(score));
                let mut others = (0..paths.len()).filter(|&it| it != path);
                if let Some(twin) = others.find(|&it| self.is_same(paths[it].cursor, cursor)) {
                    let worse =
                        std::cmp::max_by_key(twin, path, |&it| (Reverse(paths[it].score), it));
                    paths.remove(worse);
                }
            }
            Err(position) => {
                let branch = paths.remove(path).branch;
                if fork.failure.is_none_or(|it| it.0 < position) {
                    fork.failure = Some((position, branch));
                }
            }
        }
    }

    fn position_of(&self, cursor: Cursor) -> Position {
        (self.offset_of(cursor), cursor.at)
    }

    /// Whether the same would become of two paths.
    fn is_same(&self, a: Cursor, b: Cursor) -> bool {
        if (a.at, a.off_cache, a.lines, a.config.notes)
            != (b.at, b.off_cache, b.lines, b.config.notes)
            || (a.lexer != b.lexer && self.path_lexer(a.lexer) != self.path_lexer(b.lexer))
        {
            return false;
        }
        let (stacks, mut ids) = (&self.state.stacks, (a.config.top, b.config.top));
        for _ in 0..FRAMES_COMPARED {
            if ids.0 == ids.1 || stacks[ids.0].meaning() != stacks[ids.1].meaning() {
                break;
            }
            ids = (stacks[ids.0].parent, stacks[ids.1].parent);
        }
        ids.0 == ids.1
    }
}
