//! Dijkstra's search for the cheapest ways to get past an error.
//!
//! It follows CPCT+ (Diekmann and Tratt, "Don't Panic!", 2020): insertions and deletions cost,
//! shifts are free, and three shifts in a row are a success. It departs from it in starting before
//! the error too, in trying other readings of a token, and in giving out dearer repairs on request.

use std::cmp::Reverse;

use priority_queue::PriorityQueue;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::merging::{StackKey, StackKeys};
use super::{Fix, costs};
use crate::TokenKind;
use crate::language::{Change, Language, Place, Reading, Scope};
use crate::machine::{Config, Engine, Terminal};
use crate::table::lookup::Class;

/// Real tokens that must be shifted after the last edit or choice of reading.
pub(super) const SHIFTS_TO_SUCCEED: u8 = 3;
/// The most tokens that one move invents to close a line, and the text.
const LONGEST_LINE_COMPLETION: usize = 8;
const LONGEST_COMPLETION: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct PathId(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    Start,
    Shift(TokenKind),
    Change(Change),
}

/// A sequence of moves, as its last one and the path before that.
#[derive(Clone, Copy)]
struct Path {
    before: PathId,
    last: Move,
    config: Config,
    at: usize,
    cost: u32,
    /// Since the last move that was not the first choice.
    shifts: u8,
    /// The token that the path has to get past.
    obstacle: usize,
    first_edit: Option<u32>,
    /// It rests on a reading that no repair may rest on.
    is_dubious: bool,
    /// The reading that the next token was shifted as.
    taken: Option<TokenKind>,
}

impl Path {
    fn previous(&self) -> Option<TokenKind> {
        match self.last {
            Move::Shift(reading) => Terminal::decided(reading),
            Move::Change(change) => change.added(),
            Move::Start => None,
        }
    }
}

/// Paths with the same key have the same future. Those that start their edits in different places
/// stay apart, since layout may favour the dearer one.
type Key = (StackKey, Scope, usize, u8, usize, Option<u32>, bool);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
    /// The cheapest task first, and the oldest among equals, so that the order never varies.
    frontier: PriorityQueue<Task, Reverse<(u32, u32)>, FxBuildHasher>,
    scheduled: u32,
    reached: FxHashSet<Key>,
    stacks: StackKeys,
    insertable: Vec<TokenKind>,
    changes: FxHashMap<usize, Vec<(u32, Change)>>,
    readings: Vec<Reading>,
    pub(super) steps: usize,
}

impl Search {
    /// Starts from each of `starts`, which lead back from the error.
    pub(super) fn new<L: Language>(
        engine: &mut Engine<'_, L>,
        starts: &[usize],
        may_edit: bool,
    ) -> Search {
        let (error, earliest) = (engine.position(), starts[starts.len() - 1]);
        let mut search = Search {
            error,
            statement_ends: starts[1..]
                .iter()
                .copied()
                .filter(|&at| engine.class(at) == Class::Terminator)
                .collect(),
            may_edit,
            paths: Vec::with_capacity(128),
            frontier: PriorityQueue::with_capacity_and_default_hasher(64),
            scheduled: 0,
            reached: FxHashSet::default(),
            stacks: StackKeys::new(engine.config_at(earliest).top),
            insertable: Vec::new(),
            changes: FxHashMap::default(),
            readings: Vec::new(),
            steps: 0,
        };
        for &at in starts {
            let start = search.add(Path {
                before: PathId(0),
                last: Move::Start,
                config: engine.config_at(at),
                at,
                cost: 0,
                shifts: 0,
                obstacle: error,
                first_edit: None,
                is_dubious: false,
                taken: None,
            });
            search.paths[start.0 as usize].taken =
                engine.token(at).reading().filter(|_| at < error);
            search.branch(engine, start);
        }
        search
    }

    /// The next success in the order of cost, if one is found within both limits.
    pub(super) fn next<L: Language>(
        &mut self,
        engine: &mut Engine<'_, L>,
        most_cost: u32,
        most_steps: usize,
    ) -> Option<PathId> {
        while self.steps < most_steps {
            let (task, _) = self.frontier.pop_if(|_, Reverse((cost, _))| *cost <= most_cost)?;
            match task {
                Task::Follow(id) => {
                    if let Some(success) = self.follow(engine, id) {
                        return Some(success);
                    }
                }
                Task::Branch(first, last) => {
                    let mut id = last;
                    while id != first {
                        self.branch(engine, id);
                        id = self.path(id).before;
                    }
                    self.branch(engine, first);
                }
                Task::Edit(id, from) => self.edit(engine, id, from),
                Task::Complete(id) => self.complete(engine, id),
            }
        }
        None
    }

    /// Takes up a success again, which now has to get past `obstacle` too.
    pub(super) fn extend(&mut self, id: PathId, obstacle: usize) {
        self.enqueue(Path { obstacle, ..self.path(id) });
    }

    pub(super) fn fix(&self, mut id: PathId) -> Fix {
        let Path { cost, at: end, .. } = self.path(id);
        let mut fix = Fix { cost, end, ..Fix::default() };
        loop {
            let Path { before, last, at, .. } = self.path(id);
            match last {
                Move::Start => break fix.start = at,
                Move::Shift(reading) => fix.readings.push((at - 1, reading)),
                Move::Change(change) => fix.changes.push((self.path(before).at, change)),
            }
            id = before;
        }
        fix.changes.reverse();
        fix
    }

    /// Shifts, at no cost, for as long as that works. Returns the path if it succeeds.
    fn follow<L: Language>(&mut self, engine: &mut Engine<'_, L>, first: PathId) -> Option<PathId> {
        let (mut id, mut last_tried) = (first, None);
        let has_succeeded = loop {
            self.steps += 2;
            let path = self.path(id);
            let is_past = path.at > path.obstacle;
            if !self.is_new(engine, &path) {
                break false;
            }
            if !engine.reach(path.at) {
                break is_past;
            }
            let token = engine.token(path.at);
            if is_past && (path.shifts >= SHIFTS_TO_SUCCEED || token.is(Terminal::UNTERMINATED)) {
                break true;
            }
            engine.tried_previous = path.previous();
            let shifted = engine.try_shift(path.config, path.at);
            engine.tried_previous = None;
            last_tried = Some(id);
            let Some((config, reading)) = shifted else { break false };
            self.paths[id.0 as usize].taken = Some(reading);
            let shifts =
                (path.shifts + u8::from(!token.is(Terminal::DELETED))).min(SHIFTS_TO_SUCCEED);
            let last = Move::Shift(reading);
            id = self.add(Path { before: id, last, config, at: path.at + 1, shifts, ..path });
        };
        // Along a success, only more of the same edit can be worth its cost.
        if let Some(last) = last_tried.map(|last| if has_succeeded { first } else { last }) {
            let path = self.path(first);
            let least = if path.first_edit.is_some() { costs::LEAST_EDIT } else { 0 };
            self.schedule(Task::Branch(first, last), path.cost + least);
        }
        has_succeeded.then_some(id)
    }

    fn is_new<L: Language>(&mut self, engine: &Engine<'_, L>, path: &Path) -> bool {
        let (stacks, notes) = (&engine.state.stacks, path.config.notes);
        let stack = self.stacks.key(stacks, path.config.top);
        // A path that has rejoined the failed parse leads to the same error.
        let has_rejoined = path.at <= self.error && {
            let failed = engine.config_at(path.at);
            failed.notes == notes && self.stacks.key(stacks, failed.top) == stack
        };
        let key =
            (stack, notes, path.at, path.shifts, path.obstacle, path.first_edit, path.is_dubious);
        !has_rejoined && self.reached.insert(key)
    }

    /// Schedules all that can be done at a path's end, other than the shift that it has tried.
    fn branch<L: Language>(&mut self, engine: &mut Engine<'_, L>, id: PathId) {
        let (path, token) = (self.path(id), engine.token(self.path(id).at));
        if (token.is(Terminal::AMBIGUOUS) || path.taken.is_none())
            && !token.is(Terminal::DELETED | Terminal::UNTERMINATED)
        {
            self.reread(engine, id);
        }
        // Two edits with tokens between them are two slips if both come before the error, or if
        // the second is on a later line and the parser can do without it.
        let is_apart = path.first_edit.is_some() && matches!(path.last, Move::Shift(_));
        let mut shifted = path.at - usize::from(path.shifts)..=path.at;
        // One separator for another, though, is a mistake that repeats.
        let is_repeated = path.first_edit.is_some_and(|first| {
            [first as usize, path.at].iter().all(|&at| engine.class(at) == Class::Separator)
        });
        let is_second_slip = is_apart
            && !is_repeated
            && (path.at < self.error
                || (path.taken.is_some() && shifted.any(|at| engine.starts_line(at))));
        // Edits at one offset apply in the order of their errors, and this error starts first.
        let is_out_of_turn = is_apart && engine.token(path.at - 1).is(Terminal::SETTLED);
        if !self.may_edit || path.is_dubious || is_second_slip || is_out_of_turn {
            return;
        }
        let cost = self.cost_to_edit(&path);
        self.schedule(Task::Edit(id, 0), cost + costs::LEAST_EDIT);
        if path.last == Move::Change(Change::Delete)
            && engine.is_editable(path.at)
            && !engine.starts_line(path.at)
        {
            self.change(engine, id, Change::Delete, costs::DELETE_MORE);
        }
        if !matches!(path.last, Move::Change(Change::Insert(_)))
            && let Some(least) = engine.completing_cost(path.at)
        {
            self.schedule(Task::Complete(id), cost + least);
        }
    }

    fn reread<L: Language>(&mut self, engine: &mut Engine<'_, L>, id: PathId) {
        let (path, language) = (self.path(id), engine.language);
        let mut readings = std::mem::take(&mut self.readings);
        language.readings(
            &mut Place { previous: path.previous(), ..engine.place_after(path.config, path.at) },
            &mut readings,
        );
        for Reading { kind, cost } in readings.drain(..) {
            let is_dubious = cost > costs::SURE_READING;
            if Some(kind) == path.taken || (is_dubious && path.first_edit.is_some()) {
                continue;
            }
            self.steps += 1;
            if let Some(config) = engine.try_reading(path.config, path.at, kind) {
                let (at, cost, last) = (path.at + 1, path.cost + cost, Move::Shift(kind));
                let is_dubious = is_dubious || path.is_dubious;
                self.enqueue(Path {
                    before: id,
                    last,
                    config,
                    at,
                    cost,
                    shifts: 1,
                    is_dubious,
                    ..path
                });
            }
        }
        self.readings = readings;
    }

    /// Tries the changes of one cost, and leaves the dearer ones until the search gets that far.
    fn edit<L: Language>(&mut self, engine: &mut Engine<'_, L>, id: PathId, from: usize) {
        let path = self.path(id);
        if self.insertable.is_empty() {
            let kinds = (0..engine.data.tokens.len()).map(|kind| TokenKind(kind as u16));
            self.insertable.extend(kinds.filter(|&kind| engine.insertion_cost(kind).is_some()));
        }
        let changes = self.changes.remove(&path.at).unwrap_or_else(|| {
            self.steps += self.insertable.len() / 2;
            engine.changes_at(path.at, &self.insertable)
        });
        if let Some(&(cost, _)) = changes.get(from) {
            let equals = changes[from..].iter().take_while(|(it, _)| *it == cost).count();
            for &(_, change) in &changes[from..from + equals] {
                self.change(engine, id, change, cost);
            }
            if let Some(&(dearer, _)) = changes.get(from + equals) {
                self.schedule(Task::Edit(id, from + equals), self.cost_to_edit(&path) + dearer);
            }
        }
        self.changes.insert(path.at, changes);
    }

    fn change<L: Language>(
        &mut self,
        engine: &mut Engine<'_, L>,
        id: PathId,
        change: Change,
        cost: u32,
    ) {
        self.steps += 1;
        let path = self.path(id);
        if let Some((config, at)) = engine.try_change(path.config, path.at, change) {
            self.enqueue(self.edited(id, change, config, at, self.cost_to_edit(&path) + cost));
        }
    }

    /// Closes one open construct after another, each number of them as a move of its own.
    fn complete<L: Language>(&mut self, engine: &mut Engine<'_, L>, mut id: PathId) {
        let path = self.path(id);
        let is_end = engine.token(path.at).kind == TokenKind::END;
        let mut cost = engine.completing_cost(path.at).unwrap_or_default();
        let longest = if is_end { LONGEST_COMPLETION } else { LONGEST_LINE_COMPLETION };
        let completion = engine.completion(path.config, path.at, longest);
        self.steps += 4 * completion.len();
        for (count, &(kind, config)) in completion.iter().enumerate() {
            let closes_block = engine.lookup.classes[kind.0 as usize] == Class::BlockCloser;
            let share = if closes_block && !is_end { 2 } else { costs::COMPLETE_SHARE };
            let Some(alone) = engine.completion_cost(kind) else { return };
            cost += alone / share;
            let capped = if is_end { cost.min(costs::COMPLETE_AT_MOST) } else { cost };
            let total = self.cost_to_edit(&path) + capped;
            id = self.add(self.edited(id, Change::Insert(kind), config, path.at, total));
            if count > 0 || engine.insertion_cost(kind).is_none() {
                self.schedule(Task::Follow(id), total);
            }
        }
    }

    fn cost_to_edit(&self, path: &Path) -> u32 {
        let distance = self.error.saturating_sub(path.at);
        let statements = self.statement_ends.iter().filter(|&&end| end >= path.at + 2).count();
        path.cost
            + if path.first_edit.is_none() { costs::backing_up(distance, statements) } else { 0 }
    }

    fn edited(&self, before: PathId, change: Change, config: Config, at: usize, cost: u32) -> Path {
        let path = self.path(before);
        let first_edit = path.first_edit.or(Some(path.at as u32));
        Path { before, last: Move::Change(change), config, at, cost, shifts: 0, first_edit, ..path }
    }

    fn path(&self, id: PathId) -> Path {
        self.paths[id.0 as usize]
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
        self.scheduled += 1;
        self.frontier.push(task, Reverse((cost, self.scheduled)));
    }
}
