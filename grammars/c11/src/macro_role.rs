//! The roles that a caller can give to macros.

use std::str::FromStr;

use crate::names::Evidence;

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
