//! The parse table and the ids that index it.

mod analysis;
pub(crate) mod batch_lexer;
mod characters;
mod codec;
mod contexts;
mod describe;
mod dfa;
pub(crate) mod fields;
mod finishing;
mod format;
mod grid;
pub(crate) mod lookup;
pub(crate) mod mistakes;
pub(crate) mod moves;
mod notation;
pub(crate) mod plan;
pub mod raw;
pub(crate) mod sprint_plan;
mod termination;
pub(crate) mod token_rules;
mod validate;

use std::sync::{Arc, OnceLock};

use analysis::RuleFacts;
use batch_lexer::BatchLexer;
use contexts::Switches;
pub use describe::Naming;
use fields::FieldIndex;
pub use fields::{FieldFinder, FieldId};
use finishing::Finishes;
pub use format::LoadError;
use lookup::Lookup;
use plan::{Logging, Plan};
use raw::{Derivation, TableData, TokenInfo};
use rowan::SyntaxKind;

/// A kind of token. Its number is also its [`rowan::SyntaxKind`] in trees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TokenKind(pub u16);

impl TokenKind {
    /// The end of the input.
    pub const END: TokenKind = TokenKind(0);
    /// Text that is no token of the language.
    pub const UNKNOWN: TokenKind = TokenKind(1);
}

/// One alternative of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ProductionId(pub u16);

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Associativity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a = b = c` is `a = (b = c)`.
    Right,
    /// `a == b == c` is an error.
    None,
}

/// How tightly an operator binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Precedence {
    /// A higher level binds tighter.
    pub level: u16,
    /// How operators of this level group.
    pub associativity: Associativity,
}

/// A compiled grammar. Clones share their data.
#[derive(Clone, Debug)]
pub struct Table(Arc<TableParts>);

#[derive(Debug)]
struct TableParts {
    data: TableData,
    field_index: OnceLock<FieldIndex>,
    lookup: Lookup,
    analysis: OnceLock<RuleFacts>,
    finishes: Finishes,
    check_plan: OnceLock<Plan>,
    event_plan: OnceLock<Plan>,
    action_plan: OnceLock<Plan>,
    batch_lexer: OnceLock<Option<BatchLexer>>,
    switches: OnceLock<Vec<Switches>>,
    derivation: Option<Box<dyn Derivation>>,
    for_errors: OnceLock<Table>,
}

impl Table {
    /// Wraps what the generator built.
    #[doc(hidden)]
    pub fn from_raw(data: TableData) -> Table {
        Table::from_parts(data, None)
    }

    /// The same for a table that may leave some parts to a `derivation`.
    #[doc(hidden)]
    pub fn from_parts(data: TableData, derivation: Option<Box<dyn Derivation>>) -> Table {
        Table(Arc::new(TableParts {
            lookup: Lookup::new(&data),
            data,
            field_index: OnceLock::new(),
            analysis: OnceLock::new(),
            finishes: Finishes::default(),
            check_plan: OnceLock::new(),
            event_plan: OnceLock::new(),
            action_plan: OnceLock::new(),
            batch_lexer: OnceLock::new(),
            switches: OnceLock::new(),
            derivation,
            for_errors: OnceLock::new(),
        }))
    }

    /// The table with all that recovery and messages need. It has the same states.
    #[doc(hidden)]
    #[inline]
    pub fn for_errors(&self) -> &Table {
        let Some(derivation) = &self.0.derivation else { return self };
        self.0.for_errors.get_or_init(|| Table::from_raw(derivation.for_errors(self.raw())))
    }

    /// The table's parts.
    #[doc(hidden)]
    #[inline]
    pub fn raw(&self) -> &TableData {
        &self.0.data
    }

    /// The productions with their fields, for generated code.
    #[doc(hidden)]
    #[inline]
    pub fn field_index(&self) -> &FieldIndex {
        self.0.field_index.get_or_init(|| match &self.0.derivation {
            Some(derivation) => FieldIndex::new(&derivation.for_fields(self.raw())),
            None => FieldIndex::new(self.raw()),
        })
    }

    /// Finds a token by its literal text, such as `+`, or else by its name, such as `Number`.
    pub fn token(&self, name: &str) -> Option<TokenKind> {
        let tokens = &self.raw().tokens;
        let by_literal = tokens.iter().position(|token| token.literal.as_deref() == Some(name));
        let found = by_literal.or_else(|| tokens.iter().position(|token| token.name == name));
        found.map(|id| TokenKind(id as u16))
    }

    /// The name of a kind of token or node, or the empty string for a kind of another grammar.
    pub fn kind_name(&self, kind: SyntaxKind) -> &str {
        let (data, id) = (self.raw(), usize::from(kind.0));
        match id.checked_sub(data.tokens.len()) {
            None => &data.tokens[id].name,
            Some(node) => data.nodes.get(node).map_or("", |node| &node.name),
        }
    }

    /// How messages name a token: "`;`", "identifier".
    pub fn token_display(&self, kind: TokenKind) -> &str {
        self.raw().tokens.get(usize::from(kind.0)).map_or("", |token| &token.display)
    }

    /// The text of a keyword or a mark.
    pub fn token_literal(&self, kind: TokenKind) -> Option<&str> {
        self.raw().tokens.get(usize::from(kind.0))?.literal.as_deref()
    }

    /// Whether tokens of this kind stand in the tree without the grammar seeing them.
    pub fn is_trivia(&self, kind: SyntaxKind) -> bool {
        self.raw().tokens.get(usize::from(kind.0)).is_some_and(|token| token.is_trivia)
    }

    /// Whether tokens or nodes of this kind may stand anywhere, as trivia and errors do.
    pub fn is_extra(&self, kind: SyntaxKind) -> bool {
        self.is_trivia(kind)
            || kind == self.error_kind()
            || self.raw().shaping.extras.contains(&kind)
    }

    /// Whether the table can lex a text itself. If not, it needs the caller's tokens.
    pub fn has_lexer(&self) -> bool {
        self.raw().lexer.is_some()
    }

    #[inline]
    pub(crate) fn token_info(&self, kind: TokenKind) -> &TokenInfo {
        &self.raw().tokens[usize::from(kind.0)]
    }

    pub(crate) fn error_kind(&self) -> SyntaxKind {
        SyntaxKind(self.raw().tokens.len() as u16)
    }

    #[inline]
    pub(crate) fn lookup(&self) -> &Lookup {
        &self.0.lookup
    }

    #[inline]
    pub(crate) fn plan(&self, logging: Logging) -> &Plan {
        let new = || Plan::new(self.raw(), logging);
        match logging {
            Logging::Nothing => self.0.check_plan.get_or_init(new),
            Logging::Nodes => &self.lookup().plan,
            Logging::Everything => self.0.event_plan.get_or_init(new),
        }
    }

    /// The plan for the one set of generated actions, which has nothing to do for the `idle` productions.
    pub(crate) fn action_plan(&self, idle: &[u16]) -> &Plan {
        self.0.action_plan.get_or_init(|| Plan::omitting(self.raw(), Logging::Everything, idle))
    }

    pub(crate) fn batch_lexer(&self) -> Option<&BatchLexer> {
        let new = || BatchLexer::new(self.raw(), &self.lookup().rules);
        self.0.batch_lexer.get_or_init(new).as_ref()
    }

    /// One for each state.
    pub(crate) fn switches(&self) -> &[Switches] {
        self.0.switches.get_or_init(|| Switches::of_states(self.raw()))
    }

    pub(crate) fn analysis(&self) -> &RuleFacts {
        self.0.analysis.get_or_init(|| RuleFacts::new(self.raw()))
    }
}
