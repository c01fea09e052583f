//! Dijkstra's search for the cheapest ways to get past an error.
//!
//! It follows CPCT+ (Diekmann and Tratt, "Don't Panic!", 2020): insertions and deletions cost,
//! shifts are free, and three shifts in a row are a success. It departs from it in starting before
//! the error too, in trying other readings of a token, and in giving out dearer repairs on request.

mod ground;
mod path;
#[cfg(test)]
mod toy;

use std::cmp::Reverse;

pub(super) use ground::{Closing, Ground, Shifted};
use path::{Move, Path, PathId};
use priority_queue::PriorityQueue;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Fix, costs};
use crate::TokenKind;
use crate::language::{Change, Reading, Terminal};
use crate::table::lookup::Class;

/// About as many as a search for edits makes.
const USUAL_PATHS: usize = 3500;

/// Paths with the same key have the same future. Those that start their edits in different places
/// or with edits of different sorts stay apart, since layout or habits may favour the dearer one.
#[derive(PartialEq, Eq, Hash)]
struct Key<Future> {
    future: Future,
    at: u32,
    shifts: u8,
    obstacle: u32,
    first_edit: Option<u32>,
    first_kind: (u32, Option<TokenKind>),
    is_dubious: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    Follow(PathId),
    /// Tries other moves all along a run of shifts, from its first path to its last.
    Branch(PathId, PathId),
    /// Tries the changes at the path's end, from this one in the order of their cost.
    Edit(PathId, usize),
    Complete(PathId),
}

pub(super) struct Search<G: Ground> {
    error: usize,
    /// The terminators among the starts.
    statement_ends: Vec<usize>,
    may_edit: bool,
    paths: Vec<Path<G::Cursor>>,
    /// The cheapest task first, and the oldest among equals, so that the order never varies.
    frontier: PriorityQueue<Task, Reverse<(u32, u32)>, FxBuildHasher>,
    scheduled: u32,
    /// No dearer success will be asked for.
    bound: u32,
    reached: FxHashSet<Key<G::Future>>,
    memo: G::Memo,
    changes: FxHashMap<usize, Vec<(u32, Change)>>,
    readings: Vec<Reading>,
    steps: usize,
}

impl<G: Ground> Search<G> {
    /// Starts from each of `starts`, which lead back from the error.
    pub(super) fn new(ground: &mut G, starts: &[usize]) -> Self {
        Search::start(ground, starts, true, u32::MAX)
    }

    /// A search that makes no edits, and that no success dearer than `bound` is asked of.
    pub(super) fn for_readings(ground: &mut G, starts: &[usize], bound: u32) -> Self {
        Search::start(ground, starts, false, bound)
    }

    fn start(ground: &mut G, starts: &[usize], may_edit: bool, bound: u32) -> Self {
        // Growing by steps would copy and hash everything many times.
        let paths = if may_edit { USUAL_PATHS } else { 4 * starts.len() };
        let (error, earliest) = (ground.error(), starts[starts.len() - 1]);
        let is_terminator = |at: &usize| ground.class(*at) == Class::Terminator;
        let mut search = Search {
            error,
            statement_ends: starts[1..].iter().copied().filter(is_terminator).collect(),
            may_edit,
            paths: Vec::with_capacity(paths),
            frontier: PriorityQueue::with_capacity_and_default_hasher(paths / 4),
            scheduled: 0,
            bound,
            reached: FxHashSet::with_capacity_and_hasher(paths / 4, FxBuildHasher),
            memo: ground.memo(ground.cursor(earliest), paths),
            changes: FxHashMap::default(),
            readings: Vec::new(),
            steps: 0,
        };
        for &at in starts {
            let start = search.add(Path {
                before: PathId(0),
                last: Move::Start,
                cursor: ground.cursor(at),
                cost: 0,
                shifts: 0,
                obstacle: error as u32,
                first_edit: None,
                first_kind: (0, None),
                substitute: None,
                is_dubious: false,
                is_far_fetched: false,
                taken: None,
            });
            search.paths[start.0 as usize].taken =
                ground.token(at).reading().filter(|_| at < error);
            search.branch(ground, start);
        }
        search
    }

    /// The next success in the order of cost, if one is found within both limits.
    pub(super) fn next(
        &mut self,
        ground: &mut G,
        most_cost: u32,
        most_steps: usize,
    ) -> Option<PathId> {
        while self.steps < most_steps {
            let (task, _) = self.frontier.pop_if(|_, Reverse((cost, _))| *cost <= most_cost)?;
            match task {
                Task::Follow(id) => {
                    if let Some(success) = self.follow(ground, id) {
                        return Some(success);
                    }
                }
                Task::Branch(first, last) => {
                    let mut id = last;
                    while id != first {
                        self.branch(ground, id);
                        id = self.path(id).before;
                    }
                    self.branch(ground, first);
                }
                Task::Edit(id, from) => self.edit(ground, id, from),
                Task::Complete(id) => self.complete(ground, id),
            }
        }
        None
    }

    /// Takes up a success again, which now has to get past `obstacle` too.
    pub(super) fn extend(&mut self, id: PathId, obstacle: usize) {
        self.enqueue(Path { obstacle: obstacle as u32, ..self.path(id) });
    }

    /// Promises that no dearer success will be asked for.
    pub(super) fn limit(&mut self, bound: u32) {
        self.bound = bound;
    }

    /// What a success comes to before a later token, if it gets there with no further move.
    pub(super) fn future_at(&mut self, ground: &mut G, id: PathId, at: usize) -> Option<G::Future> {
        let mut cursor = self.path(id).cursor;
        while G::index(cursor) < at && ground.reach(G::index(cursor)) {
            self.steps += 1;
            cursor = ground.shift(cursor)?.0;
        }
        (G::index(cursor) == at).then(|| ground.future(&mut self.memo, cursor))
    }

    pub(super) fn steps(&self) -> usize {
        self.steps
    }

    pub(super) fn fix(&self, mut id: PathId) -> Fix {
        let mut fix = Fix { cost: self.path(id).cost, ..Fix::default() };
        let patch = &mut fix.patch;
        patch.end = self.index(id);
        loop {
            let Path { before, last, .. } = self.path(id);
            match last {
                Move::Start => break patch.start = self.index(id),
                Move::Shift(reading) => patch.readings.push((self.index(before), reading)),
                Move::Branch(branch) => patch.branches.push((self.index(before), branch)),
                Move::Change(change) => patch.changes.push((self.index(before), change)),
            }
            id = before;
        }
        patch.changes.reverse();
        fix
    }

    /// Shifts, at no cost, for as long as that works. Returns the path if it succeeds.
    fn follow(&mut self, ground: &mut G, first: PathId) -> Option<PathId> {
        let (mut id, mut last_tried) = (first, None);
        let has_succeeded = loop {
            self.steps += costs::STEPS_PER_SHIFT;
            let (path, at) = (self.path(id), self.index(id));
            if !self.is_new(ground, &path) {
                break false;
            }
            if !ground.reach(at) {
                break path::is_past::<G>(&path);
            }
            let token = ground.token(at);
            if path::has_succeeded::<G>(&path, token) {
                break true;
            }
            last_tried = Some(id);
            let Some((cursor, reading)) = ground.shift(path.cursor) else { break false };
            self.paths[id.0 as usize].taken = Some(reading);
            let shifts = path.shifts + u8::from(!token.is(Terminal::DELETED));
            let (shifts, last) = (shifts.min(costs::SHIFTS_TO_SUCCEED), Move::Shift(reading));
            id = self.add(Path { before: id, last, cursor, shifts, ..path });
        };
        // Along a success, only more of the same edit can be worth its cost.
        if let Some(last) = last_tried.map(|last| if has_succeeded { first } else { last }) {
            let path = self.path(first);
            let least = if path.first_edit.is_some() { costs::LEAST_EDIT } else { 0 };
            self.schedule(Task::Branch(first, last), path.cost + least);
        }
        has_succeeded.then_some(id)
    }

    fn is_new(&mut self, ground: &G, path: &Path<G::Cursor>) -> bool {
        let Path { cursor, shifts, obstacle, first_edit, first_kind, is_dubious, .. } = *path;
        let (future, at) = (ground.future(&mut self.memo, cursor), G::index(cursor));
        let key =
            Key { future, at: at as u32, shifts, obstacle, first_edit, first_kind, is_dubious };
        !path::has_rejoined(ground, &mut self.memo, at, future) && self.reached.insert(key)
    }

    /// Schedules all that can be done at a path's end, other than the shift that it has tried.
    fn branch(&mut self, ground: &mut G, id: PathId) {
        let (path, at) = (self.path(id), self.index(id));
        if G::is_on_cache(path.cursor) && path::may_reread(&path, ground.token(at)) {
            self.reread(ground, id);
        }
        if ground.token(at).branch != 0 && G::is_on_cache(path.cursor) {
            self.take_other_branches(ground, id);
        }
        if !self.may_edit || !path::may_edit(ground, &path) {
            return;
        }
        let cost = self.cost_to_edit(&path);
        self.schedule(Task::Edit(id, 0), cost + costs::LEAST_EDIT);
        if path::may_delete_more(ground, &path) {
            self.change(ground, id, Change::Delete, costs::DELETE_MORE);
        }
        if let Some(change) = path::repeated_replacement(ground, &path) {
            self.change(ground, id, change, costs::REPLACE_AGAIN);
        }
        if path::may_complete(&path)
            && let Some(least) = ground.completing_cost(at)
        {
            self.schedule(Task::Complete(id), cost + least);
        }
    }

    fn reread(&mut self, ground: &mut G, id: PathId) {
        let (path, mut readings) = (self.path(id), std::mem::take(&mut self.readings));
        ground.readings(path.cursor, &mut readings);
        for Reading { kind, cost } in readings.drain(..) {
            if Some(kind) == path.taken || !path::may_take_reading(&path, cost) {
                continue;
            }
            self.steps += 1;
            if path.cost + cost <= self.bound
                && let Some(cursor) = ground.shift_as(path.cursor, kind)
            {
                let is_dubious = path.is_dubious || cost > costs::SURE_READING;
                let (cost, last) = (path.cost + cost, Move::Shift(kind));
                self.enqueue(Path {
                    before: id,
                    last,
                    cursor,
                    cost,
                    shifts: 1,
                    is_dubious,
                    ..path
                });
            }
        }
        self.readings = readings;
    }

    /// A slip may have made a fork take the wrong branch.
    fn take_other_branches(&mut self, ground: &mut G, id: PathId) {
        let path = self.path(id);
        for (branch, cursor) in ground.branches(path.cursor) {
            self.steps += 1;
            let (cost, last) = (path.cost + costs::OTHER_BRANCH, Move::Branch(branch));
            self.enqueue(Path { before: id, last, cursor, cost, shifts: 1, ..path });
        }
    }

    /// Tries the changes of one cost, and leaves the dearer ones until the search gets that far.
    fn edit(&mut self, ground: &mut G, id: PathId, from: usize) {
        let (path, at) = (self.path(id), self.index(id));
        let changes = self.changes.remove(&at).unwrap_or_else(|| {
            let (changes, steps) = ground.changes(&mut self.memo, at);
            self.steps += steps;
            changes
        });
        if let Some(&(cost, _)) = changes.get(from) {
            let equals = changes[from..].iter().take_while(|(it, _)| *it == cost).count();
            for &(_, change) in &changes[from..from + equals] {
                self.change(ground, id, change, cost);
            }
            if let Some(&(dearer, _)) = changes.get(from + equals) {
                self.schedule(Task::Edit(id, from + equals), self.cost_to_edit(&path) + dearer);
            }
        }
        self.changes.insert(at, changes);
    }

    fn change(&mut self, ground: &mut G, id: PathId, change: Change, cost: u32) {
        let (path, is_far_fetched) = (self.path(id), ground.is_far_fetched(change, cost));
        if is_far_fetched && path.first_edit.is_some() {
            return;
        }
        self.steps += 1;
        if let Some(cursor) = ground.change(path.cursor, change) {
            let edited = self.edited(id, change, cursor, self.cost_to_edit(&path) + cost);
            self.enqueue(Path { is_far_fetched, ..edited });
        }
    }

    /// Closes one open construct after another, each number of them as a move of its own.
    fn complete(&mut self, ground: &mut G, mut id: PathId) {
        let (path, at) = (self.path(id), self.index(id));
        let is_end = ground.token(at).kind == TokenKind::END;
        let mut cost = ground.completing_cost(at).unwrap_or_default();
        let longest =
            if is_end { costs::LONGEST_TEXT_COMPLETION } else { costs::LONGEST_LINE_COMPLETION };
        let completion = ground.completion(path.cursor, longest);
        self.steps += costs::STEPS_PER_COMPLETED_TOKEN * completion.len();
        for (count, closing) in completion.into_iter().enumerate() {
            let Some(alone) = closing.cost else { return };
            cost += costs::in_completion(alone, closing.closes_block && !is_end);
            let capped = if is_end { cost.min(costs::COMPLETE_AT_MOST) } else { cost };
            let total = self.cost_to_edit(&path) + capped;
            id = self.add(self.edited(id, Change::Insert(closing.kind), closing.cursor, total));
            if count > 0 || !closing.is_insertable {
                self.schedule(Task::Follow(id), total);
            }
        }
    }

    fn cost_to_edit(&self, path: &Path<G::Cursor>) -> u32 {
        if path.first_edit.is_some() {
            return path.cost;
        }
        // An edit right before a terminator is in the statement that it ends.
        let at = G::index(path.cursor);
        let statements = self.statement_ends.iter().filter(|&&end| end > at + 1).count();
        path.cost + costs::backing_up(self.error.saturating_sub(at), statements)
    }

    fn edited(
        &self,
        before: PathId,
        change: Change,
        cursor: G::Cursor,
        cost: u32,
    ) -> Path<G::Cursor> {
        let path = self.path(before);
        let first_edit = path.first_edit.or(Some(self.index(before) as u32));
        let substitute = match change {
            Change::Replace(kind) if path.first_edit.is_none() => Some(kind),
            _ => path.substitute,
        };
        let first_kind = match change {
            _ if path.first_edit.is_some() => path.first_kind,
            Change::Respell(keyword) => (cost, Some(keyword)),
            _ => (cost, None),
        };
        let last = Move::Change(change);
        Path { before, last, cursor, cost, shifts: 0, first_edit, first_kind, substitute, ..path }
    }

    fn path(&self, id: PathId) -> Path<G::Cursor> {
        self.paths[id.0 as usize]
    }

    /// The token that a path ends before.
    fn index(&self, id: PathId) -> usize {
        G::index(self.paths[id.0 as usize].cursor)
    }

    fn add(&mut self, path: Path<G::Cursor>) -> PathId {
        self.paths.push(Path { taken: None, ..path });
        PathId(self.paths.len() as u32 - 1)
    }

    fn enqueue(&mut self, path: Path<G::Cursor>) {
        let id = self.add(path);
        self.schedule(Task::Follow(id), path.cost);
    }

    fn schedule(&mut self, task: Task, cost: u32) {
        if cost <= self.bound {
            self.scheduled += 1;
            self.frontier.push(task, Reverse((cost, self.scheduled)));
        }
    }
}
