//! The branches at one token: the ways to shift it that declared conflicts and soft keywords leave.

use super::take::{Shift, Taken};
use super::{Cursor, Machine};
use crate::language::Language;

/// After so many conflicts at one token, the preferred side of each is taken.
const MOST_DECISIONS: u8 = 6;

/// The side that one attempt at a token takes in each conflict. A set bit is the second side.
#[derive(Clone, Copy, Default)]
pub(super) struct Decisions {
    bits: u8,
    made: u8,
    /// There were more conflicts than can be followed.
    is_crowded: bool,
}

impl Decisions {
    pub(super) fn takes_first(&mut self) -> bool {
        let nth = self.made;
        self.is_crowded |= nth == MOST_DECISIONS;
        self.made = (nth + 1).min(MOST_DECISIONS);
        self.bits >> nth & 1 == 0
    }

    pub(super) fn has_chosen(self) -> bool {
        self.made > 0
    }

    pub(super) fn is_crowded(self) -> bool {
        self.is_crowded
    }

    /// The next attempt in the order of preference, once this one is over.
    pub(super) fn next(self) -> Option<Decisions> {
        let last = (0..self.made).rev().find(|nth| self.bits >> nth & 1 == 0)?;
        Some(Decisions { bits: (self.bits % (1 << last)) | (1 << last), ..Decisions::default() })
    }
}

/// Its decisions, and whether the automatic terminator comes first. It is never 0, which a token
/// has until a branch is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Branch(pub(super) u8);

impl Branch {
    const ENDS_STATEMENT: u8 = 1 << MOST_DECISIONS;
    const SOME: u8 = Branch::ENDS_STATEMENT << 1;
    pub(super) const PREFERRED: Branch = Branch(Branch::SOME);

    #[inline(always)]
    pub(super) fn decisions(self) -> Decisions {
        Decisions { bits: self.0 % Branch::ENDS_STATEMENT, ..Decisions::default() }
    }
}

impl<L: Language> Machine<'_, L> {
    /// The branches that fit, the preferred one first. The automatic terminator is a last resort.
    pub(super) fn branches(&mut self, from: Cursor, shift: Shift) -> Vec<(Branch, Taken)> {
        let mut branches = Vec::new();
        self.each_branch(from, shift, |branch, taken| branches.push((branch, taken)));
        branches
    }

    pub(super) fn each_branch(
        &mut self,
        from: Cursor,
        shift: Shift,
        mut visit: impl FnMut(Branch, Taken),
    ) {
        // All branches start with the same token, which is dear to lex unless layout may replace it.
        if self.language.is_contextual()
            && self.data.layout.tokens().next().is_none()
            && !matches!(shift, Shift::Invented(_))
        {
            self.lexed = self.next_token(from, from.config);
        }
        let mut has_found = false;
        for ending in [0, Branch::ENDS_STATEMENT] {
            let mut decisions = Some(Decisions::default());
            while let Some(Decisions { bits, .. }) = decisions {
                let branch = Branch(Branch::SOME | ending | bits);
                let taken = self.take_branch::<false>(from, shift, branch);
                decisions = self.decisions.next();
                self.has_dropped_branches |= self.decisions.is_crowded;
                has_found |= taken.map(|taken| visit(branch, taken)).is_some();
            }
            if has_found || self.data.layout.automatic.is_none() {
                break;
            }
        }
        self.lexed = None;
    }

    #[inline(never)]
    pub(super) fn take_branch<const LOG: bool>(
        &mut self,
        from: Cursor,
        shift: Shift,
        branch: Branch,
    ) -> Option<Taken> {
        self.decisions = branch.decisions();
        self.take::<LOG>(from, shift, branch.0 & Branch::ENDS_STATEMENT != 0)
    }

    /// The first success of `attempt` under any decisions. It may be a part of another attempt.
    pub(super) fn first_branch<T>(
        &mut self,
        attempt: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<T> {
        self.first_branch_from(Branch::PREFERRED, attempt)
    }

    /// The same, leaving out the branches that are preferred to `first`.
    pub(super) fn first_branch_from<T>(
        &mut self,
        first: Branch,
        mut attempt: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let outer = std::mem::replace(&mut self.decisions, first.decisions());
        let found = loop {
            let found = attempt(self);
            match self.decisions.next().filter(|_| found.is_none()) {
                Some(decisions) => self.decisions = decisions,
                None => break found,
            }
        };
        self.decisions = outer;
        found
    }
}
