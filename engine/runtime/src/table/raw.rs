//! The parts of a table, as the generator writes them. This is no part of the stable API.
#![allow(missing_docs)]

use rowan::SyntaxKind;

pub use super::grid::Grid;
pub use super::notation::literal_text;
pub use super::termination::MAX_SHORTEST_SYMBOLS;
pub use super::validate::{MAX_CELLS, MAX_STATES};
use super::{Precedence, ProductionId, TokenKind};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StateId(pub u16);

/// A nonterminal, after repetitions and parameters have been expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RuleId(pub u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Token(TokenKind),
    Rule(RuleId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Action {
    Error,
    Shift(StateId),
    Reduce(ProductionId),
    /// Run-time precedence decides. If a side has no level, the token is shifted.
    ShiftOrReduce(StateId, ProductionId),
    /// The start rule is complete and the token is the end of the input.
    Accept,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TableData {
    /// Starts with [`TokenKind::END`] and [`TokenKind::UNKNOWN`]. Trivia are here too.
    pub tokens: Vec<TokenInfo>,
    /// Node `i` has the syntax kind `tokens.len() + i`. Node 0 is `Error`.
    pub nodes: Vec<NodeInfo>,
    pub rules: Vec<RuleInfo>,
    pub productions: Vec<ProductionInfo>,
    pub states: Vec<StateInfo>,
    /// A column for each token.
    pub actions: Grid,
    /// A column for each rule.
    pub gotos: Grid,
    /// In the grammar's order. The first is the default.
    pub starts: Vec<StartInfo>,
    /// The names after `@`, in order of first appearance.
    pub hooks: Vec<String>,
    /// Opening and closing tokens. A closer may have several openers.
    pub pairs: Vec<(TokenKind, TokenKind)>,
    /// Absent if no token has a pattern and some token is left to the caller's lexer.
    pub lexer: Option<LexerData>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TokenInfo {
    /// The kind's name in trees and in Rust: `Semicolon`, `LetKw`, `Ident`.
    pub name: String,
    /// The name in messages: "`;`", "identifier", "end of input".
    pub display: String,
    /// The text of a literal token.
    pub literal: Option<String>,
    /// How a repair spells the token: the literal, or a short match such as `x`, `0` or `""`.
    pub sample: String,
    pub is_trivia: bool,
    /// `token TypeName as Ident;` makes `TypeName` one reading of a token that is lexed as `Ident`.
    pub reading_of: Option<TokenKind>,
    /// The static level, which the token also carries into run-time decisions.
    pub precedence: Option<Precedence>,
    pub role: Role,
    /// The grammar's own costs. `u8::MAX` stands for `never`.
    pub insert_cost: Option<u8>,
    pub delete_cost: Option<u8>,
    /// The semantic token type for editors.
    pub highlight: Option<String>,
}

/// What a token means for layout and repair costs, apart from being a bracket.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    /// Ends a statement, most often at the end of a line. By default `;`.
    Terminator,
    /// Stands between the entries of a list. By default `,`.
    Separator,
    /// Starts a line that may stand left of its neighbours, like `case` or `elseif`.
    Outdent,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NodeInfo {
    pub name: String,
    /// The kind of document symbol that the node declares, for editors.
    pub symbol: Option<String>,
    /// The kinds of child that hold the symbol's name.
    pub symbol_name: Vec<SyntaxKind>,
    /// The semantic token type of the names directly inside the node.
    pub highlight: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleInfo {
    /// As in the grammar: `LetStmt`, `Stmt*`, `commas<Expr>`.
    pub name: String,
    /// The name in double quotes, if the grammar gives one.
    pub display: Option<String>,
    /// The production that starts the rule's cheapest text. Following these never loops.
    pub shortest: ProductionId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProductionInfo {
    pub rule: RuleId,
    pub symbols: Vec<Symbol>,
    /// The node that a reduction makes. A start rule's productions make the root.
    pub node: Option<SyntaxKind>,
    pub level: Level,
    /// An index into [`TableData::hooks`].
    pub hook: Option<u8>,
}

/// The precedence of a production in a run-time decision, which its result carries on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    None,
    Static(Precedence),
    /// That of the last marked symbol that has one. Bit 0 marks the last symbol.
    Carried(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Item {
    pub production: ProductionId,
    pub dot: u16,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StateInfo {
    /// The LR(0) kernel. A start state has [`StartInfo::production`] with the dot at 0.
    pub items: Vec<Item>,
    /// Set if the kernel is one finished item and nothing else can happen in the state, so that
    /// the parser reduces without looking at the next token.
    pub only_reduction: Option<ProductionId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StartInfo {
    pub name: String,
    pub state: StateId,
    /// The added production whose one symbol is the start rule. It is accepted, never reduced.
    pub production: ProductionId,
    /// The kind of the root.
    pub node: SyntaxKind,
}

/// A DFA over bytes. State 0 is dead, state 1 starts a token, and every other can reach a match.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LexerData {
    /// The class of each of the 256 bytes.
    pub classes: Vec<u8>,
    pub class_count: u16,
    /// A row of `class_count` cells for each state.
    pub next: Vec<u16>,
    /// For each state, the token that the bytes read so far spell.
    pub matches: Vec<Option<TokenKind>>,
}
