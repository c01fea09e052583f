//! The ways to shift one token, where declared conflicts and soft keywords leave a choice.

use super::steer::{Next, Taken};
use super::{Machine, Spot};
use crate::language::Language;
use crate::table::steering::Steering;

/// After so many choices at one token, the preferred side of each is taken.
const MOST_CHOICES: u8 = 6;

/// The choices of one attempt at a token. A set bit takes the side that is not preferred.
#[derive(Clone, Copy, Default)]
pub(super) struct Picks {
    bits: u8,
    made: u8,
    /// There were more choices than can be followed.
    is_crowded: bool,
}

impl Picks {
    pub(super) fn takes_first(&mut self) -> bool {
        let nth = self.made;
        self.is_crowded |= nth == MOST_CHOICES;
        self.made = (nth + 1).min(MOST_CHOICES);
        self.bits >> nth & 1 == 0
    }

    pub(super) fn has_chosen(self) -> bool {
        self.made > 0
    }

    /// The next attempt in the order of preference, once this one is over.
    fn next(self) -> Option<Picks> {
        let last = (0..self.made).rev().find(|nth| self.bits >> nth & 1 == 0)?;
        Some(Picks { bits: (self.bits % (1 << last)) | (1 << last), ..Picks::default() })
    }
}

/// All that tells one way from another. It is never 0, which a token has until a way is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Way(pub(super) u8);

impl Way {
    const ENDS_STATEMENT: u8 = 1 << MOST_CHOICES;
    const SOME: u8 = Way::ENDS_STATEMENT << 1;
    pub(super) const PREFERRED: Way = Way(Way::SOME);

    fn picks(self) -> Picks {
        Picks { bits: self.0 % Way::ENDS_STATEMENT, ..Picks::default() }
    }
}

impl<L: Language> Machine<'_, L> {
    /// The ways that fit, the preferred one first. The automatic terminator is a last resort.
    pub(super) fn ways(
        &mut self,
        steering: &Steering,
        from: Spot,
        next: Next,
    ) -> Vec<(Way, Taken)> {
        let mut ways = Vec::new();
        self.each_way(steering, from, next, |way, taken| ways.push((way, taken)));
        ways
    }

    pub(super) fn each_way(
        &mut self,
        steering: &Steering,
        from: Spot,
        next: Next,
        mut visit: impl FnMut(Way, Taken),
    ) {
        let mut has_found = false;
        for ending in [0, Way::ENDS_STATEMENT] {
            let mut picks = Some(Picks::default());
            while let Some(Picks { bits, .. }) = picks {
                let way = Way(Way::SOME | ending | bits);
                let taken = self.take_way::<false>(steering, from, next, way);
                picks = self.picks.next();
                self.has_dropped_ways |= self.picks.is_crowded;
                has_found |= taken.map(|taken| visit(way, taken)).is_some();
            }
            if has_found || self.data.layout.automatic.is_none() {
                return;
            }
        }
    }

    #[inline(never)]
    pub(super) fn take_way<const LOG: bool>(
        &mut self,
        steering: &Steering,
        from: Spot,
        next: Next,
        way: Way,
    ) -> Option<Taken> {
        self.picks = way.picks();
        self.take::<LOG>(steering, from, next, way.0 & Way::ENDS_STATEMENT != 0)
    }

    /// The first success of `attempt` under any picks. It may be a part of another attempt.
    pub(super) fn first_way<T>(
        &mut self,
        attempt: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<T> {
        self.first_way_from(Way::PREFERRED, attempt)
    }

    /// The same, leaving out the ways that are preferred to `first`.
    pub(super) fn first_way_from<T>(
        &mut self,
        first: Way,
        mut attempt: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let outer = std::mem::replace(&mut self.picks, first.picks());
        let found = loop {
            let found = attempt(self);
            match self.picks.next().filter(|_| found.is_none()) {
                Some(picks) => self.picks = picks,
                None => break found,
            }
        };
        self.picks = outer;
        found
    }
}
