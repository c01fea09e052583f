//! The parentheses and spaces that are added to the replacement of one match.

use super::Reason;
use super::site::Site;

/// A place that may get parentheses: the whole replacement, or one of its holes.
pub type Slot = usize;

/// The holes follow it, in their order.
pub const WHOLE: Slot = 0;

/// Among how many slots parentheses are tried against a syntax error.
const MOST_GUESSED_SLOTS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Start,
    End,
}

#[derive(Clone, Default)]
pub struct Remedies {
    pub parentheses: Vec<Slot>,
    pub spaces: Vec<(Slot, Side)>,
    /// How often [`Remedies::guess`] was called.
    pub guesses: usize,
    /// Why the match is left alone.
    pub refusal: Option<Reason>,
}

impl Remedies {
    pub fn refuse(&mut self) {
        self.refusal = Some(Reason::DoesNotFit);
    }

    /// For a token that runs over the edge of a slot.
    pub fn separate(&mut self, slot: Slot, side: Side) {
        match self.spaces.contains(&(slot, side)) {
            true => self.refuse(),
            false => self.spaces.push((slot, side)),
        }
    }

    /// For a slot that has not come out as one piece.
    pub fn enclose(&mut self, slot: Slot, site: &Site) {
        match self.parentheses.contains(&slot) {
            true => self.guess(site),
            false => self.parentheses.push(slot),
        }
    }

    /// The last resort against a syntax error: each set of slots gets parentheses in turn, the
    /// smaller sets first.
    pub fn guess(&mut self, site: &Site) {
        let holes = |is_one_token| {
            let pieces = site.pieces.iter().zip(WHOLE + 1..);
            pieces.filter(move |it| it.0.as_ref().is_some_and(|it| it.is_one_token == is_one_token))
        };
        let slots = holes(false).take(MOST_GUESSED_SLOTS - 1).map(|it| it.1).chain([WHOLE]);
        let slots: Vec<Slot> =
            slots.chain(holes(true).map(|it| it.1)).take(MOST_GUESSED_SLOTS).collect();
        let mut sets: Vec<u32> = (0..1 << slots.len()).collect();
        sets.sort_by_key(|it| it.count_ones());
        match sets.get(self.guesses) {
            Some(set) => {
                let chosen = slots.into_iter().enumerate().filter(|it| set >> it.0 & 1 == 1);
                self.parentheses = chosen.map(|it| it.1).collect();
            }
            None => self.refuse(),
        }
        self.guesses += 1;
    }
}
