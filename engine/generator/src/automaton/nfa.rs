//! An NFA whose states are pairs of a position and a tag.

use fixedbitset::FixedBitSet;

use crate::ids::define_id;

define_id!(
    /// The part of an NFA state that decides its transitions.
    Position
);
define_id!(
    /// A set of positions that ε-transitions enter together, and that no step enters.
    GroupId
);
define_id!(
    /// What a transition reads.
    Label
);

pub(crate) struct Nfa {
    pub tag_count: usize,
    /// One for each position.
    pub exits: Vec<Exits>,
    pub groups: Vec<Vec<Position>>,
}

pub(crate) struct Exits {
    /// A transition, which keeps the tag. A position without one is final.
    pub step: Option<(Label, Position)>,
    pub epsilon: Option<Epsilon>,
}

/// ε-transitions to each position of a group, with each of `new_tags` and perhaps the old tag.
pub(crate) struct Epsilon {
    pub group: GroupId,
    pub new_tags: FixedBitSet,
    pub keeps_tag: bool,
}

/// What is left of a limit on the positions in all states.
#[derive(Clone, Copy)]
pub(crate) struct Allowance(pub usize);

/// The allowance is used up.
pub(crate) struct TooLarge;

impl Allowance {
    pub fn spend(&mut self, size: usize) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(size).ok_or(TooLarge)?;
        Ok(())
    }
}
