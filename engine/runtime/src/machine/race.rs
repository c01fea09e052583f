//! Settling a choice by a race: the parser follows each way on shared stacks until one is left.
//!
//! Ways that come to the same stack have both finished the construct, and the preferred one wins.
//! A choice inside a race has a race of its own, whose winner is remembered. So nesting takes no
//! exponential time, and the races wait on a list and not on the call stack.

use std::ops::RangeInclusive;

use super::steer::{Next, Taken};
use super::ways::Way;
use super::winners::{Place, Winners, place};
use super::{Credit, FrameId, Machine, Progress, Spot};
use crate::language::Language;
use crate::table::steering::Steering;

/// The tokens that a race looks at on a path that is itself only being tried.
const FURTHEST_WHEN_TRIED: usize = 48;
/// In an ambiguous grammar the shifts of a race and its inner ones grow exponentially, so they are
/// paid for from a credit. Once they run out, the preferred way that is left wins.
const SHIFTS_PER_STEP: usize = 2;
const LEAST_SHIFTS: usize = 256;
/// A token with many ways counts as several shifts.
const FRAMES_PER_SHIFT: usize = 4;
/// Recovery pays for those on a path that is only being tried.
const SHIFTS_WHEN_TRIED: RangeInclusive<usize> = 16..=4096;
/// Two stacks that differ in more frames than this count as different for now.
const FRAMES_COMPARED: usize = 8;
/// The unsettled choices before an error that are kept for it.
const MOST_DOUBTS: usize = 4;
/// The ways that are kept where the tokens run out. An ambiguous grammar has exponentially many.
const MOST_UNFINISHED: usize = 256;

/// What races leave behind for the parse.
#[derive(Clone, Default)]
pub(super) struct Races {
    /// The winners of inner races, by indices of the window as it is.
    winners: Winners,
    /// The offsets of choices whose ways all failed, and of the token at which the last one did.
    pub(super) doubts: Vec<(u32, u32)>,
    /// The ways that were still running when the tokens ran out.
    pub(super) unfinished: Vec<Spot>,
    /// A race waits until the window has this many tokens.
    waits_for: usize,
    /// Apart from recovery's, so that valid text costs repairs nothing.
    pub(super) credit: Credit,
    /// The offset of the last choice that was made blindly, for a limit, until an error names it.
    pub(super) cut_short_at: Option<u32>,
}

impl Races {
    /// The window has changed.
    pub(super) fn forget(&mut self) {
        if !self.winners.is_empty() {
            self.winners = Winners::default();
        }
        self.waits_for = 0;
    }

    /// The window has dropped its first tokens. Where it does so must not bear on the credit.
    pub(super) fn slide(&mut self, dropped: usize) {
        self.winners.slide(dropped);
        self.unfinished.clear();
        self.waits_for = 0;
    }
}

struct Race {
    start: Spot,
    /// The oldest frame that it has looked at.
    floor: FrameId,
    /// In the order of preference.
    runners: Vec<(Way, Spot)>,
    /// The way that failed furthest on, and where.
    fallen: Option<(Place, Way)>,
    /// The runner whose inner race is on.
    waiting: usize,
}

struct Finish {
    way: Way,
    /// Where the way has got to, or where it failed.
    end: Result<Spot, Place>,
}

/// The limits and results of one race with its inner ones.
struct Course {
    horizon: usize,
    most_shifts: usize,
    shifts: usize,
    /// In a race of the parse itself, the offset up to which the text has paid for more shifts.
    paid_to: Option<u32>,
    is_cut_short: bool,
    winners: Winners,
    unfinished: Vec<Spot>,
}

impl<L: Language> Machine<'_, L> {
    /// The way that the parse takes at its current token.
    pub(super) fn choose_way(
        &mut self,
        steering: &Steering,
        from: Spot,
        next: Next,
    ) -> Result<Way, Progress> {
        let token = self.token(from.at);
        if token.way != 0 {
            return Ok(Way(token.way));
        }
        if self.is_waiting() {
            return Err(Progress::Drained);
        }
        self.state.window.credit.earn(token.start);
        let frames = self.state.stacks.next_id();
        self.has_dropped_ways = false;
        let ways = self.ways(steering, from, next);
        let way = match *ways {
            [] => Err(Progress::Stuck),
            [(only, _)] => Ok(only),
            _ => self.settle_for_parse(steering, from, next, ways),
        };
        let window = &mut self.state.window;
        if self.has_dropped_ways
            && !window.is_on_trial
            && window.races.cut_short_at.replace(token.start).is_none()
        {
            // No checkpoint records this, so there may be none from here on.
            window.input.looked_back(token.start, u32::MAX);
        }
        if self.state.window.races.unfinished.is_empty() {
            self.state.stacks.truncate(frames);
        }
        way
    }

    /// The offset of a choice that was made blindly since the last error, and so may be the cause
    /// of this one.
    pub(crate) fn take_blind_choice(&mut self) -> Option<u32> {
        self.state.window.races.cut_short_at.take()
    }

    /// Whether a race needs more tokens to be pushed.
    pub(crate) fn is_waiting(&self) -> bool {
        self.input().is_open() && self.input().tokens().len() < self.state.window.races.waits_for
    }

    fn settle_for_parse(
        &mut self,
        steering: &Steering,
        from: Spot,
        next: Next,
        ways: Vec<(Way, Taken)>,
    ) -> Result<Way, Progress> {
        let start = self.token(from.at - 1).end;
        let known = self.state.window.races.winners.get(&self.state.stacks, from).map(|it| it.0);
        let way = match known.filter(|known| ways.iter().any(|it| it.0 == *known)) {
            Some(way) => way,
            None => {
                let limits = (usize::MAX / 2, self.affordable_shifts(start));
                let (Finish { way, end }, course) = self.race(steering, from, next, ways, limits);
                let last = self.input().tokens().len() - 1;
                let reached = self.token(end.map_or_else(|it| it.0, |it| it.at).min(last));
                let window = &mut self.state.window;
                if !course.unfinished.is_empty() && window.input.is_open() {
                    // Half as far again each time, or pushing tokens would take quadratic time.
                    window.races.waits_for = last + 2 + (last - from.at) / 2;
                    return Err(Progress::Drained);
                }
                if window.is_on_trial {
                    window.credit.spend(course.shifts);
                } else {
                    let paid_to = course.paid_to.unwrap_or(start);
                    window.races.credit.spend_up_to(paid_to, course.shifts / SHIFTS_PER_STEP);
                    if paid_to > start {
                        window.input.looked_back(start, paid_to);
                    }
                    self.has_dropped_ways |= course.is_cut_short;
                }
                if end.is_err() {
                    let doubts = &mut window.races.doubts;
                    doubts.retain(|it| it.1 == reached.start);
                    doubts.extend((doubts.len() < MOST_DOUBTS).then_some((start, reached.start)));
                }
                // A parse that starts in between would lack what is kept here.
                if end.is_err() || !course.winners.is_empty() {
                    window.input.looked_back(start, reached.end);
                }
                window.races.winners.extend(course.winners);
                let mut kept = std::mem::take(&mut window.races.unfinished);
                course.unfinished.into_iter().for_each(|it| self.keep_unfinished(&mut kept, it));
                self.state.window.races.unfinished = kept;
                way
            }
        };
        self.input_mut().take_way(from.at, way.0);
        Ok(way)
    }

    /// For a race of the parse that starts at `offset`.
    fn affordable_shifts(&mut self, offset: u32) -> usize {
        let window = &mut self.state.window;
        if window.is_on_trial {
            return window.credit.left().max(*SHIFTS_WHEN_TRIED.start());
        }
        window.races.credit.earn(offset);
        (window.races.credit.left() * SHIFTS_PER_STEP).max(LEAST_SHIFTS)
    }

    /// Shifts a token on a path that is only being tried.
    #[inline(never)]
    pub(super) fn try_steered(
        &mut self,
        steering: &Steering,
        from: Spot,
        next: Next,
    ) -> Option<Taken> {
        let (mut first, mut count) = (None, 0);
        self.each_way(steering, from, next, |_, taken| {
            (first, count) = (first.or(Some(taken)), count + 1);
        });
        if count < 2 {
            return first;
        }
        let ways = self.ways(steering, from, next);
        let (least, most) = SHIFTS_WHEN_TRIED.into_inner();
        let limits = (FURTHEST_WHEN_TRIED, self.state.window.credit.left().clamp(least, most));
        let (finish, course) = self.race(steering, from, next, ways.clone(), limits);
        self.state.window.credit.spend(course.shifts);
        ways.into_iter().find(|it| it.0 == finish.way).map(|it| it.1)
    }

    fn race(
        &mut self,
        steering: &Steering,
        from: Spot,
        next: Next,
        ways: Vec<(Way, Taken)>,
        (furthest, most_shifts): (usize, usize),
    ) -> (Finish, Course) {
        let (horizon, winners) = (from.at + furthest, Winners::default());
        let window = &self.state.window;
        let paid_to = (furthest > FURTHEST_WHEN_TRIED && !window.is_on_trial).then_some(0);
        let (shifts, is_cut_short, unfinished) = Default::default();
        let mut course =
            Course { horizon, most_shifts, shifts, paid_to, is_cut_short, winners, unfinished };
        let (mut race, mut outer) = (self.line_up(from, next, ways), Vec::new());
        loop {
            match self.last_runner(&mut race, &mut course) {
                Ok(runner) => {
                    if let Some(inner) = self.run(steering, &mut race, runner, &mut course) {
                        outer.push(std::mem::replace(&mut race, inner));
                    }
                }
                Err(finish) => {
                    let Some(resumed) = outer.pop() else { return (finish, course) };
                    let Race { start, floor, .. } = std::mem::replace(&mut race, resumed);
                    if !self.is_undecided(&finish, &course) {
                        course.winners.add(&self.state.stacks, start, floor, finish.way);
                    }
                    race.floor = race.floor.min(floor);
                    let runner = race.waiting;
                    self.move_runner(&mut race, runner, finish.end);
                }
            }
        }
    }

    /// Whether a race has run out of tokens, where all its ways bear on what may come next.
    fn is_undecided(&self, finish: &Finish, course: &Course) -> bool {
        !course.unfinished.is_empty()
            && !self.input().is_open()
            && finish.end.is_ok_and(|it| it.at >= self.input().tokens().len())
    }

    fn line_up(&mut self, from: Spot, next: Next, ways: Vec<(Way, Taken)>) -> Race {
        let runner = |(way, taken): (Way, Taken)| (way, self.spot_after(from, next, taken));
        let runners = ways.into_iter().map(runner).collect();
        Race { start: from, floor: from.config.top, runners, fallen: None, waiting: 0 }
    }

    /// The runner that is furthest behind, or else the result of the race.
    fn last_runner(&mut self, race: &mut Race, course: &mut Course) -> Result<usize, Finish> {
        let behind = (0..race.runners.len()).min_by_key(|&it| place(&race.runners[it].1));
        let (Some(runner), Some(&(way, spot))) = (behind, race.runners.first()) else {
            let (place, way) = race.fallen.unwrap_or((place(&race.start), Way(0)));
            return Err(Finish { way, end: Err(place) });
        };
        let at = race.runners[runner].1.at;
        let has_won = race.runners.len() == 1 && race.fallen.is_none_or(|it| it.0 < place(&spot));
        if let Some(paid_to) = course.paid_to.filter(|_| course.shifts >= course.most_shifts) {
            // A long race borrows what the text that it has covered will earn.
            let (credit, reached) = (self.state.window.races.credit, self.token(at - 1).end);
            let earned = credit.earnings(paid_to..reached.max(paid_to));
            course.most_shifts += earned * SHIFTS_PER_STEP;
            course.paid_to = Some(reached.max(paid_to));
        }
        course.is_cut_short |= !has_won && course.shifts >= course.most_shifts;
        let is_spent =
            course.shifts >= course.most_shifts || course.unfinished.len() >= MOST_UNFINISHED;
        if has_won || at >= course.horizon || is_spent {
            return Err(Finish { way, end: Ok(spot) });
        }
        if !self.reach(at) {
            let has_ended = self.input().has_end() && !self.input().is_open();
            for &(_, spot) in race.runners.iter().filter(|_| !has_ended) {
                self.keep_unfinished(&mut course.unfinished, spot);
            }
            return Err(Finish { way, end: Ok(spot) });
        }
        Ok(runner)
    }

    fn keep_unfinished(&self, kept: &mut Vec<Spot>, spot: Spot) {
        if kept.len() < MOST_UNFINISHED && !kept.iter().any(|&it| self.is_same(it, spot)) {
            kept.push(spot);
        }
    }

    /// Takes a runner one token further, or returns the race that this calls for.
    fn run(
        &mut self,
        steering: &Steering,
        race: &mut Race,
        runner: usize,
        course: &mut Course,
    ) -> Option<Race> {
        let (from, next) = (race.runners[runner].1, Next::Text(None));
        self.tried_previous = from.previous;
        let frames = self.state.stacks.next_id();
        let mut ways = self.ways(steering, from, next);
        self.tried_previous = None;
        course.shifts += 1 + (self.state.stacks.next_id().0 - frames.0) as usize / FRAMES_PER_SHIFT;
        let floor = self.state.stacks.oldest_under(frames).unwrap_or(from.config.top);
        race.floor = race.floor.min(floor);
        if ways.len() > 1 {
            let known = course.winners.get(&self.state.stacks, from);
            match known
                .and_then(|(way, floor)| Some((ways.iter().position(|it| it.0 == way)?, floor)))
            {
                Some((winner, floor)) => {
                    ways.swap(0, winner);
                    race.floor = race.floor.min(floor);
                }
                None => {
                    race.waiting = runner;
                    return Some(Race {
                        floor: floor.min(from.config.top),
                        ..self.line_up(from, next, ways)
                    });
                }
            }
        }
        let end = ways.first().map(|&(_, taken)| self.spot_after(from, next, taken));
        self.move_runner(race, runner, end.ok_or(place(&from)));
        None
    }

    fn move_runner(&self, race: &mut Race, runner: usize, end: Result<Spot, Place>) {
        match end {
            Ok(spot) => {
                race.runners[runner].1 = spot;
                let mut others = (0..race.runners.len()).filter(|&it| it != runner);
                if let Some(twin) = others.find(|&it| self.is_same(race.runners[it].1, spot)) {
                    race.runners.remove(twin.max(runner));
                }
            }
            Err(place) => {
                let (way, _) = race.runners.remove(runner);
                if race.fallen.is_none_or(|it| it.0 < place) {
                    race.fallen = Some((place, way));
                }
            }
        }
    }

    fn is_same(&self, a: Spot, b: Spot) -> bool {
        if (place(&a), a.lines, a.config.notes) != (place(&b), b.lines, b.config.notes) {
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
