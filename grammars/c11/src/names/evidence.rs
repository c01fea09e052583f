//! What speaks for each reading of a name.

use std::ops::BitOr;

/// A set of roles that a name is known in, and its looks: what its spelling alone suggests.
///
/// A role is a way to use a name, as [`MacroRole`](crate::MacroRole) lists them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Evidence(u16);

impl Evidence {
    /// An expression, or a statement that needs its `;`.
    pub(crate) const VALUE: Evidence = Evidence(1);
    pub(crate) const TYPE: Evidence = Evidence(1 << 1);
    pub(crate) const ATTRIBUTE: Evidence = Evidence(1 << 2);
    pub(crate) const STATEMENT: Evidence = Evidence(1 << 3);
    pub(crate) const LOOP: Evidence = Evidence(1 << 4);
    pub(crate) const IF: Evidence = Evidence(1 << 5);
    pub(crate) const CASE: Evidence = Evidence(1 << 6);
    pub(crate) const STRING: Evidence = Evidence(1 << 7);
    pub(crate) const ENTRY: Evidence = Evidence(1 << 8);
    pub(crate) const FUNCTION: Evidence = Evidence(1 << 9);
    pub(crate) const PARAMETERS: Evidence = Evidence(1 << 10);
    pub(crate) const OPERATOR: Evidence = Evidence(1 << 11);
    /// A macro, whose arguments need not be expressions.
    pub(crate) const ARGUMENTS: Evidence = Evidence(1 << 12);
    /// A label. Only notes hold it, since a [`Tag`](super::Tag) has another use for this bit.
    pub(crate) const LABEL: Evidence = Evidence(1 << 15);

    /// The looks exclude each other, and share two bits.
    const LOOKS: u16 = 3 << 13;
    pub(super) const CAPITALS: Evidence = Evidence(1 << 13);
    /// Partly in capitals, or reserved: `Py_UNUSED`, `__init`, `_In_`, `_unused_`.
    pub(super) const MARKED: Evidence = Evidence(2 << 13);
    /// One typo away from a keyword.
    pub(super) const MISSPELT: Evidence = Evidence(3 << 13);

    pub(crate) fn bits(self) -> u16 {
        self.0
    }

    pub(super) fn from_bits(bits: u16) -> Evidence {
        Evidence(bits)
    }

    /// Whether it has any of the roles.
    pub(super) fn has(self, roles: Evidence) -> bool {
        self.0 & roles.0 != 0
    }

    pub(super) fn looks(self) -> Evidence {
        Evidence(self.0 & Self::LOOKS)
    }

    /// The roles, short of taking arguments and being a label.
    pub(crate) fn roles(self) -> Evidence {
        Evidence(self.0 & !Self::LOOKS & !Self::ARGUMENTS.0 & !Self::LABEL.0)
    }

    /// What holds for a macro that stands for the name.
    pub(crate) fn inherited(self) -> Evidence {
        self.roles() | Evidence(self.0 & Self::ARGUMENTS.0)
    }

    /// What the spelling still says of a name that is surely a macro: no role, and no typo.
    pub(crate) fn of_known_macro(self) -> Evidence {
        if self.looks_like_macro() { self.looks() } else { Evidence::default() }
    }

    pub(crate) fn may_be_string(self) -> bool {
        self.looks_like_macro() || self.has(Self::STRING)
    }

    pub(crate) fn looks_like_macro(self) -> bool {
        self.looks() == Self::CAPITALS || self.looks() == Self::MARKED
    }
}

impl BitOr for Evidence {
    type Output = Evidence;

    fn bitor(self, other: Evidence) -> Evidence {
        Evidence(self.0 | other.0)
    }
}
