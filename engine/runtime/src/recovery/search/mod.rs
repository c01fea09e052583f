//! Dijkstra's search for the cheapest ways to get past an error.
//!
//! It follows CPCT+ (Diekmann and Tratt, "Don't Panic!", 2020): insertions and deletions cost,
//! shifts are free, and three shifts in a row are a success. It departs from it in starting before
//! the error too, in trying other readings of a token, and in giving out dearer repairs on request.

mod path;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::VecDeque;

use path::{Move, Path, PathId};
use priority_queue::PriorityQueue;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::changes::try_change;
use super::merging::{StackKey, StackKeys};
use super::{Fix, completion, costs, limits};
use crate::TokenKind;
use crate::language::{Change, Language, Reading, Scope, Terminal};
use crate::machine::{Cursor, LexerId, Lines, Probe};
use crate::table::lookup::Class;

/// About as many as a search for edits makes.
const USUAL_PATHS: usize = 3500;
/// The most tokens that are invented to close the text. However many they are, that is one slip.
const LONGEST_TEXT_COMPLETION: usize = 128;

/// Equal for two cursors before one token only if they take the same texts.
pub(super) type MergeKey = (StackKey, Scope, Lines, LexerId, u32);

/// Paths with the same key have the same future. Those that start their edits in different places
/// or with edits of different sorts stay apart, since layout or habits may favour the dearer one.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    future: MergeKey,
    at: u32,
    shifts: u8,
    obstacle: u32,
    first_edit: Option<u32>,
    first_kind: (u32, Option<TokenKind>, bool),
    is_dubious: bool,
}

enum Task {
    Follow(PathId),
    /// Tries other moves all along a run of shifts, from its first path to its last.
    Branch(PathId, PathId),
    /// Tries the changes at the path's end, from this one in the order of their cost.
    Edit(PathId, usize),
    Complete(PathId),
}

pub(super) struct Search {
    error: usize,
    /// The terminators among the starts.
    statement_ends: Vec<usize>,
    may_edit: bool,
    paths: Vec<Path>,
    /// The costs that have tasks, the least first. There are far fewer of them than of tasks.
    frontier: PriorityQueue<u32, Reverse<u32>, FxBuildHasher>,
    /// The oldest comes first among equals, so that the order never varies.
    tasks: FxHashMap<u32, VecDeque<Task>>,
    /// No dearer success will be asked for.
    bound: u32,
    reached: FxHashSet<Key>,
    stacks: StackKeys,
    insertable: Vec<TokenKind>,
    changes: FxHashMap<usize, Vec<(u32, Change)>>,
    readings: Vec<Reading>,
    steps: usize,
}

impl Search {
    /// Starts from each of `starts`, which lead back from the error. With a bound on `readings` it
    /// makes no edits.
    pub(super) fn new<L: Language>(
        probe: &mut Probe<'_, L>,
        starts: &[usize],
        readings: Option<u32>,
    ) -> Self {
        let (may_edit, bound) = (readings.is_none(), readings.unwrap_or(u32::MAX));
        // Growing by steps would copy and hash everything many times.
        let paths = if may_edit { USUAL_PATHS } else { 4 * starts.len() };
        let (error, earliest) = (probe.position(), starts[starts.len() - 1]);
        let is_terminator = |at: &usize| probe.class(*at) == Class::Terminator;
        let kinds = (0..probe.table().raw().tokens.len() as u16).map(TokenKind);
        let insertable =
            kinds.take_while(|_| may_edit).filter(|&it| costs::insertion(probe, it).is_some());
        let mut search = Search {
            error,
            statement_ends: starts[1..].iter().copied().filter(is_terminator).collect(),
            may_edit,
            paths: Vec::with_capacity(paths),
            frontier: PriorityQueue::with_default_hasher(),
            tasks: FxHashMap::default(),
            bound,
            reached: FxHashSet::with_capacity_and_hasher(paths / 4, FxBuildHasher),
            stacks: StackKeys::new(probe.cursor(earliest).config.top, paths),
            insertable: insertable.collect(),
            changes: FxHashMap::default(),
            readings: Vec::new(),
            steps: 0,
        };
        for &at in starts {
            let start = search.add(Path {
                before: PathId(0),
                last: Move::Start,
                cursor: probe.cursor(at),
                cost: 0,
                shifts: 0,
                obstacle: error as u32,
                first_edit: None,
                first_kind: (0, None, false),
                substitute: None,
                is_dubious: false,
                is_far_fetched: false,
                taken: None,
            });
            search.paths[start.0 as usize].taken = probe.token(at).reading().filter(|_| at < error);
            search.branch(probe, start);
        }
        search
    }

    /// The next success in the order of cost, if one is found within both limits.
    pub(super) fn next<L: Language>(
        &mut self,
        probe: &mut Probe<'_, L>,
        most_cost: u32,
        most_steps: usize,
    ) -> Option<PathId> {
        while self.steps < most_steps {
            let tasks =
                self.tasks.get_mut(self.frontier.peek().filter(|it| *it.0 <= most_cost)?.0)?;
            let task = tasks.pop_front()?;
            if tasks.is_empty() {
                self.frontier.pop();
            }
            match task {
                Task::Follow(id) => {
                    if let Some(success) = self.follow(probe, id) {
                        return Some(success);
                    }
                }
                Task::Branch(first, last) => {
                    let mut id = last;
                    while id != first {
                        self.branch(probe, id);
                        id = self.path(id).before;
                    }
                    self.branch(probe, first);
                }
                Task::Edit(id, from) => self.edit(probe, id, from),
                Task::Complete(id) => self.complete(probe, id),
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
    pub(super) fn merge_key_at<L: Language>(
        &mut self,
        probe: &mut Probe<'_, L>,
        id: PathId,
        at: usize,
    ) -> Option<MergeKey> {
        let mut cursor = self.path(id).cursor;
        while cursor.at < at && probe.reach(cursor.at) {
            self.steps += 1;
            cursor = probe.shift(cursor)?.0;
        }
        (cursor.at == at).then(|| self.merge_key(probe, cursor))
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
                Move::Shift(_) if self.path(before).cursor.off_cache.is_some() => {}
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
    fn follow<L: Language>(&mut self, probe: &mut Probe<'_, L>, first: PathId) -> Option<PathId> {
        let (mut id, mut last_tried) = (first, None);
        let has_succeeded = loop {
            // Following a path also looks up its key.
            self.steps += 2;
            let (path, at) = (self.path(id), self.index(id));
            if !self.is_new(probe, &path) {
                break false;
            }
            if !probe.reach(at) {
                break path::is_past(&path);
            }
            let token = probe.token(at);
            if path::has_succeeded(&path, token) {
                break true;
            }
            last_tried = Some(id);
            let Some((cursor, reading)) = probe.shift(path.cursor) else { break false };
            self.paths[id.0 as usize].taken = Some(reading);
            let shifts = path.shifts + u8::from(!token.is(Terminal::DELETED));
            let (shifts, last) = (shifts.min(limits::SHIFTS_TO_SUCCEED), Move::Shift(reading));
            id = self.add(Path { before: id, last, cursor, shifts, ..path });
        };
        // Along a success, only more of the same edit can be worth its cost.
        if let Some(last) = last_tried.map(|last| if has_succeeded { first } else { last }) {
            let path = self.path(first);
            let least = if path.first_edit.is_some() { costs::LEAST_EDIT } else { 0 };
            self.schedule(Task::Branch(first, last), path.cost + least);
        }
        let is_stuck = !has_succeeded && last_tried == Some(id);
        (has_succeeded || is_stuck && path::meets_next_slip(probe, &self.path(id))).then_some(id)
    }

    fn is_new<L: Language>(&mut self, probe: &Probe<'_, L>, path: &Path) -> bool {
        let Path { cursor, shifts, obstacle, first_edit, first_kind, is_dubious, .. } = *path;
        let (future, at) = (self.merge_key(probe, cursor), cursor.at);
        let key =
            Key { future, at: at as u32, shifts, obstacle, first_edit, first_kind, is_dubious };
        // A path that has rejoined the failed parse leads to the same error.
        let has_rejoined = at <= self.error && self.merge_key(probe, probe.cursor(at)) == future;
        !has_rejoined && self.reached.insert(key)
    }

    fn merge_key<L: Language>(&mut self, probe: &Probe<'_, L>, cursor: Cursor) -> MergeKey {
        let Cursor { config, lines, lexer, off_cache, .. } = cursor;
        let stack = self.stacks.key(probe.stacks(), config.top);
        (stack, config.notes, lines, lexer, off_cache.unwrap_or(u32::MAX))
    }

    /// Schedules all that can be done at a path's end, other than the shift that it has tried.
    fn branch<L: Language>(&mut self, probe: &mut Probe<'_, L>, id: PathId) {
        let (path, at) = (self.path(id), self.index(id));
        if path.cursor.off_cache.is_none() && path::may_reread(&path, probe.token(at)) {
            self.reread(probe, id);
        }
        if probe.token(at).branch != 0 && path.cursor.off_cache.is_none() {
            self.take_other_branches(probe, id);
        }
        if !self.may_edit || !path::may_edit(probe, &path) {
            return;
        }
        let cost = self.cost_to_edit(&path);
        self.schedule(Task::Edit(id, 0), cost + costs::LEAST_EDIT);
        if path::may_delete_more(probe, &path) {
            self.change(probe, id, Change::Delete, costs::USUAL_EDIT - 1);
        }
        if let Some(change) = path::repeated_replacement(probe, &path) {
            self.change(probe, id, change, costs::LEAST_EDIT);
        }
        if path::may_complete(&path)
            && let Some(least) = costs::completing(probe, at)
        {
            self.schedule(Task::Complete(id), cost + least);
        }
    }

    fn reread<L: Language>(&mut self, probe: &mut Probe<'_, L>, id: PathId) {
        let (path, mut readings) = (self.path(id), std::mem::take(&mut self.readings));
        probe.readings(path.cursor, &mut readings);
        for Reading { kind, cost } in readings.drain(..) {
            if Some(kind) == path.taken || !path::may_take_reading(&path, cost) {
                continue;
            }
            self.steps += 1;
            if path.cost + cost <= self.bound
                && let Some(cursor) = probe.shift_as(path.cursor, kind)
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
    fn take_other_branches<L: Language>(&mut self, probe: &mut Probe<'_, L>, id: PathId) {
        let path = self.path(id);
        for (branch, cursor) in probe.branches(path.cursor) {
            self.steps += 1;
            let (cost, last) = (path.cost + 1, Move::Branch(branch));
            self.enqueue(Path { before: id, last, cursor, cost, shifts: 1, ..path });
        }
    }

    /// Tries the changes of one cost, and leaves the dearer ones until the search gets that far.
    fn edit<L: Language>(&mut self, probe: &mut Probe<'_, L>, id: PathId, from: usize) {
        let (path, at) = (self.path(id), self.index(id));
        let changes = self.changes.remove(&at).unwrap_or_else(|| {
            self.steps += self.insertable.len() / 2;
            costs::changes_at(probe, at, &self.insertable)
        });
        if let Some(&(cost, _)) = changes.get(from) {
            let equals = changes[from..].iter().take_while(|(it, _)| *it == cost).count();
            for &(_, change) in &changes[from..from + equals] {
                self.change(probe, id, change, cost);
            }
            if let Some(&(dearer, _)) = changes.get(from + equals) {
                self.schedule(Task::Edit(id, from + equals), self.cost_to_edit(&path) + dearer);
            }
        }
        self.changes.insert(at, changes);
    }

    fn change<L: Language>(
        &mut self,
        probe: &mut Probe<'_, L>,
        id: PathId,
        change: Change,
        cost: u32,
    ) {
        let (path, is_far_fetched) = (self.path(id), costs::is_far_fetched(probe, change, cost));
        if is_far_fetched && path.first_edit.is_some() {
            return;
        }
        self.steps += 1;
        let Some(cursor) = try_change(probe, path.cursor, change) else { return };
        let is_word_or_operator =
            change.added().is_some_and(|it| !costs::is_punctuation(probe, it));
        // Most such paths end at once, and may not be edited again.
        let may_end = is_far_fetched
            && is_word_or_operator
            && probe.reach(cursor.at)
            && !probe.token(cursor.at).is(Terminal::AMBIGUOUS);
        if may_end && probe.shift(cursor).is_none() {
            return;
        }
        let mut edited = self.edited(id, change, cursor, self.cost_to_edit(&path) + cost);
        // The ranking can tell keywords and punctuation apart, but hardly one operator from the next.
        let is_told_apart = |&it: &TokenKind| {
            !(is_word_or_operator && matches!(probe.class_of(it), Class::Mark | Class::Operand))
        };
        if path.first_edit.is_none() {
            edited.first_kind = (
                edited.cost,
                change.added().filter(is_told_apart),
                matches!(change, Change::Prepend(_)),
            );
        }
        self.enqueue(Path { is_far_fetched, ..edited });
    }

    /// Closes one open construct after another, each number of them as a move of its own.
    fn complete<L: Language>(&mut self, probe: &mut Probe<'_, L>, mut id: PathId) {
        let (path, at) = (self.path(id), self.index(id));
        let is_end = probe.token(at).kind == TokenKind::END;
        let mut cost = costs::completing(probe, at).unwrap_or_default();
        let longest = if is_end { LONGEST_TEXT_COMPLETION } else { limits::LONGEST_COMPLETION };
        let completion = completion::of(probe, path.cursor, longest);
        self.steps += 4 * completion.len();
        for (count, (kind, cursor)) in completion.into_iter().enumerate() {
            let Some(share) = costs::in_completion(probe, kind) else { return };
            // Closing a block in the middle of the text is a larger step than finishing a line.
            cost += share << u32::from(probe.class_of(kind) == Class::BlockCloser && !is_end);
            let capped = if is_end { cost.min(costs::relapse(10)) } else { cost };
            let total = self.cost_to_edit(&path) + capped;
            id = self.add(self.edited(id, Change::Insert(kind), cursor, total));
            if count > 0 || !self.insertable.contains(&kind) {
                self.schedule(Task::Follow(id), total);
            }
        }
    }

    fn cost_to_edit(&self, path: &Path) -> u32 {
        if path.first_edit.is_some() {
            return path.cost;
        }
        // An edit right before a terminator is in the statement that it ends.
        let at = path.cursor.at;
        let statements = self.statement_ends.iter().filter(|&&end| end > at + 1).count();
        path.cost + costs::backing_up(self.error.saturating_sub(at), statements)
    }

    fn edited(&self, before: PathId, change: Change, cursor: Cursor, cost: u32) -> Path {
        let path = self.path(before);
        let first_edit = path.first_edit.or(Some(self.index(before) as u32));
        let substitute = match change {
            Change::Replace(kind) if path.first_edit.is_none() => Some(kind),
            _ => path.substitute,
        };
        let first_kind =
            if path.first_edit.is_some() { path.first_kind } else { (cost, None, false) };
        let last = Move::Change(change);
        Path { before, last, cursor, cost, shifts: 0, first_edit, first_kind, substitute, ..path }
    }

    fn path(&self, id: PathId) -> Path {
        self.paths[id.0 as usize]
    }

    /// The token that a path ends before.
    fn index(&self, id: PathId) -> usize {
        self.paths[id.0 as usize].cursor.at
    }

    fn add(&mut self, path: Path) -> PathId {
        self.paths.push(Path { taken: None, ..path });
        PathId(self.paths.len() as u32 - 1)
    }

    fn enqueue(&mut self, path: Path) {
        let id = self.add(path);
        self.schedule(Task::Follow(id), path.cost);
    }

    fn schedule(&mut self, task: Task, cost: u32) {
        if cost <= self.bound {
            let tasks = self.tasks.entry(cost).or_default();
            if tasks.is_empty() {
                self.frontier.push(cost, Reverse(cost));
            }
            tasks.push_back(task);
        }
    }
}
