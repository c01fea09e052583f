//! What speaks for each reading of a name, packed into the tag of its token.

use std::ops::BitOr;
use std::str::FromStr;

use lrmend::TokenKind;

use crate::SyntaxKind as K;

/// A set of roles that a name is known in, and how it looks.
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

    /// The looks exclude each other, and share two bits.
    const LOOKS: u16 = 3 << 13;
    pub(super) const CAPITALS: Evidence = Evidence(1 << 13);
    /// Partly in capitals, or reserved: `Py_UNUSED`, `__init`, `_In_`.
    pub(super) const MARKED: Evidence = Evidence(2 << 13);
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

    /// The roles, short of taking arguments.
    pub(crate) fn roles(self) -> Evidence {
        Evidence(self.0 & !Self::LOOKS & !Self::ARGUMENTS.0)
    }

    pub(crate) fn may_be_string(self) -> bool {
        self.looks_like_macro() || self.has(Self::STRING)
    }

    pub(super) fn looks_like_macro(self) -> bool {
        self.looks() == Self::CAPITALS || self.looks() == Self::MARKED
    }
}

impl BitOr for Evidence {
    type Output = Evidence;

    fn bitor(self, other: Evidence) -> Evidence {
        Evidence(self.0 | other.0)
    }
}

/// [`Evidence`], or else a kind: the token's sure reading, or the keyword that the name may be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tag(pub(crate) u16);

impl Tag {
    const FIXED: u16 = 2 << 14;
    const KEYWORD: u16 = 3 << 14;

    pub(crate) fn fixed(reading: K) -> Tag {
        Tag(Self::FIXED | reading as u16)
    }

    pub(crate) fn keyword(kind: K) -> Tag {
        Tag(Self::KEYWORD | kind as u16)
    }

    #[inline]
    pub(super) fn as_fixed(self) -> Option<K> {
        (self.0 & Self::KEYWORD == Self::FIXED)
            .then(|| K::from_token(TokenKind(self.0 & !Self::KEYWORD)))
    }

    #[inline]
    pub(crate) fn as_keyword(self) -> Option<K> {
        (self.0 & Self::KEYWORD == Self::KEYWORD)
            .then(|| K::from_token(TokenKind(self.0 & !Self::KEYWORD)))
    }

    #[inline]
    pub(crate) fn evidence(self) -> Evidence {
        Evidence(if self.0 & Self::FIXED == 0 { self.0 } else { 0 })
    }

    #[inline]
    pub(crate) fn with_defined(self, roles: u16) -> Tag {
        if self.0 & Self::FIXED == 0 { Tag(self.0 | roles) } else { self }
    }
}

impl From<Evidence> for Tag {
    fn from(evidence: Evidence) -> Tag {
        Tag(evidence.0)
    }
}

/// How a macro is used. In most roles it may have arguments or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MacroRole {
    /// A specifier, qualifier, attribute or calling convention: `API int f(void);`.
    Attribute,
    /// A type, or a wrapper round one: `LIST_OF(int) numbers;`.
    Type,
    /// A wrapper round a parameter list: `int f PROTO((int a));`.
    Parameters,
    /// An item, member or statement that needs no `;`.
    Statement,
    /// The header of a loop or a `switch`: `each(x, list) { ... }`.
    Loop,
    /// The header of an `if`.
    If,
    /// A `case` label.
    Case,
    /// The header of a function: `TEST(name) { ... }`.
    Function,
    /// A piece of a string: `"%" WIDTH "d"`.
    String,
    /// An entry of a list that needs no `,`.
    Entry,
    /// A binary operator: `a and b`.
    Operator,
    /// An expression whose arguments may be any tokens: `compare(a, <, b)`.
    Expression,
}

impl MacroRole {
    /// Every role.
    pub const ALL: &[MacroRole] = &[
        MacroRole::Attribute,
        MacroRole::Type,
        MacroRole::Parameters,
        MacroRole::Statement,
        MacroRole::Loop,
        MacroRole::If,
        MacroRole::Case,
        MacroRole::Function,
        MacroRole::String,
        MacroRole::Entry,
        MacroRole::Operator,
        MacroRole::Expression,
    ];

    /// The role's name in lower case, which [`str::parse`] reads.
    pub fn name(self) -> &'static str {
        self.describe().0
    }

    pub(crate) fn evidence(self) -> Evidence {
        self.describe().1
    }

    fn describe(self) -> (&'static str, Evidence) {
        match self {
            MacroRole::Attribute => ("attribute", Evidence::ATTRIBUTE),
            MacroRole::Type => ("type", Evidence::TYPE | Evidence::ARGUMENTS),
            MacroRole::Parameters => ("parameters", Evidence::PARAMETERS),
            MacroRole::Statement => ("statement", Evidence::STATEMENT),
            MacroRole::Loop => ("loop", Evidence::LOOP),
            MacroRole::If => ("if", Evidence::IF),
            MacroRole::Case => ("case", Evidence::CASE),
            MacroRole::Function => ("function", Evidence::FUNCTION),
            MacroRole::String => ("string", Evidence::STRING),
            MacroRole::Entry => ("entry", Evidence::ENTRY),
            MacroRole::Operator => ("operator", Evidence::OPERATOR),
            // No `#define` gives this pair, so it can stand for "any arguments at all".
            MacroRole::Expression => ("expression", Evidence::ARGUMENTS | Evidence::PARAMETERS),
        }
    }
}

impl FromStr for MacroRole {
    type Err = String;

    fn from_str(name: &str) -> Result<MacroRole, String> {
        let role = MacroRole::ALL.iter().find(|role| role.name() == name);
        role.copied().ok_or_else(|| format!("`{name}` is no role of a macro"))
    }
}
