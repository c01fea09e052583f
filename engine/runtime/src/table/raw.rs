//! The parts of a table, as the generator writes them. This is no part of the stable API.
#![allow(missing_docs)]

use rowan::SyntaxKind;

pub use super::fields::FieldIndex;
pub use super::grid::Grid;
pub use super::notation::literal_text;
pub use super::termination::MAX_SHORTEST_SYMBOLS;
pub use super::validate::{MAX_BRANCHES, MAX_CELLS, MAX_STATES};
use super::{FieldId, Precedence, ProductionId, TokenKind};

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
    /// A test at run time picks one of two actions. This is an index into [`TableData::choices`].
    Either(u16),
}

/// Two actions for one cell. Each may be an [`Action::Either`] of a lower index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Choice {
    pub test: Test,
    /// Preferred in a fork, or taken if the guard holds.
    pub first: Action,
    /// Only under a guard can this be [`Action::Error`].
    pub second: Action,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Test {
    /// Both actions are followed until one fails.
    Fork,
    /// A guard: no line break comes before the token.
    SameLine,
    /// A guard: no trivia comes before the token.
    Adjacent,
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
    pub choices: Vec<Choice>,
    pub lexing: Lexing,
    pub layout: Layout,
    /// In the order declared.
    pub mistakes: Vec<Mistake>,
    pub fields: FieldData,
    /// One for each of the nodes, in a table that was first saved in format 3. It has these in
    /// place of the fields of its productions.
    pub labels: Vec<SavedLabels>,
    pub lookaround: Lookaround,
    pub conditions: Conditions,
    /// In the order declared.
    pub signs: Vec<Sign>,
    /// Empty unless another generator has made the table. It is not saved.
    pub shaping: Shaping,
}

/// How a table from another generator shapes its trees. They have no tokens without width, but for
/// those that repairs insert.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shaping {
    /// For each kind of token and node.
    pub visibilities: Vec<Visibility>,
    /// The kinds of node that may stand between any two tokens.
    pub extras: Vec<SyntaxKind>,
    /// The words that open a block, unless they stand between two operands.
    pub infixes: Vec<TokenKind>,
    /// Some production has a `)` or `]` that closes nothing.
    pub has_lone_closers: bool,
    pub aliases: Vec<Alias>,
    /// For each production, the positions of its aliased symbols, each with an index into `aliases`.
    pub aliased: Vec<Vec<(u16, u16)>>,
    /// For each state, whether only rules that make no node lead to it.
    pub follows_hidden_rule: Vec<bool>,
}

impl Shaping {
    #[inline]
    pub fn is_present(&self) -> bool {
        !self.visibilities.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Visibility {
    Named,
    /// Its name is its text.
    Anonymous,
    Hidden,
}

/// Another name for a child. A rule that makes no node gets one by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alias {
    pub token: SyntaxKind,
    pub node: SyntaxKind,
}

/// Works out what a table from another generator lacks, when that is first needed. Such a table
/// has no items, and knows only the lengths of its productions.
pub trait Derivation: std::fmt::Debug + Send + Sync {
    /// The table with items, further productions for them, and all else that errors need. Its
    /// actions and gotos are those of `table`, whose cached moves it shares.
    fn for_errors(&self, table: &TableData) -> TableData;
    /// The kinds, rules and productions of its trees, with their fields.
    fn for_fields(&self, table: &TableData) -> TableData;
}

/// The tokens that depend on the text round them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lookaround {
    /// The tokens that only start a line. They are not in the main DFA.
    pub line_start: Option<LexerData>,
    /// A token is not lexed where the text starts with a match of its DFA here.
    pub exceptions: Vec<(TokenKind, LexerData)>,
}

/// A bit for each of a grammar's dialects, or for each of its contexts.
pub type Flags = u32;

/// What the parser reads everywhere, but only some targets or some places allow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Conditions {
    pub targets: Vec<Target>,
    pub all: Vec<Condition>,
    /// In the order of their items.
    pub marks: Vec<SymbolMark>,
    pub keywords: Vec<ContextKeyword>,
}

/// A version of the language.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Target {
    pub name: String,
    /// The dialects that other targets have, and this one has not.
    pub lacks: Flags,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub need: Need,
    /// The dialect or the context, as one bit.
    pub flag: Flags,
    pub message: String,
    /// If present, a dialect or a context is only needed for text that starts with a match.
    pub pattern: Option<LexerData>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Need {
    /// The target has the dialect.
    Dialect,
    /// The context is not off.
    Inside,
    /// The context is not on.
    Outside,
    /// The pattern's first match in the symbol is that in the first symbol of its production.
    Same,
}

/// What a grammar has written before the symbol after an item's dot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymbolMark {
    pub item: Item,
    /// Indices into [`Conditions::all`].
    pub conditions: Vec<u16>,
    /// The contexts that are switched on inside the symbol, and those that are switched off.
    pub on: Flags,
    pub off: Flags,
}

/// A soft keyword that is reserved in a context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ContextKeyword {
    pub keyword: TokenKind,
    pub context: Flags,
    /// Its other reading while the context is on.
    pub reading: TokenKind,
}

/// What a line of another language starts with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sign {
    pub pattern: LexerData,
    pub message: String,
    /// No slip gives it. Of the others it takes two.
    pub is_decisive: bool,
}

/// The fields of each symbol of each production, and the supertypes.
///
/// Labels mean nothing to the parser, so `(',' a:X)+` and `(',' b:X)+` are one rule. That rule has
/// two *variants*, which differ only in their fields, and each symbol that uses it names one of
/// them. A rule that makes a node has one variant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FieldData {
    /// The name of each [`FieldId`].
    pub names: Vec<String>,
    /// For each rule. A table that was first saved in a format before 4 has none, and no `symbols`.
    pub variant_counts: Vec<u32>,
    /// For each production, each variant of its rule and each of its symbols, an index into
    /// `symbol_fields`. It is one flat list because that is quick to load.
    pub symbols: Vec<u32>,
    pub symbol_fields: Vec<SymbolFields>,
    pub supertypes: Vec<Supertype>,
}

impl FieldData {
    /// What an entry of `symbols` stands for.
    #[inline]
    pub fn of_symbol(&self, entry: u32) -> &SymbolFields {
        &self.symbol_fields[entry as usize]
    }
}

/// What a production says about the children that one of its symbols gives.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SymbolFields {
    /// The children are in these fields. They are also in the fields of the symbol that the
    /// production derives, if it makes no node.
    pub fields: Vec<FieldId>,
    /// Keeps the children out of the fields of the symbol that the production derives, as the
    /// commas of a list are.
    pub is_punctuation: bool,
    /// The variant that is meant, if the symbol is a rule.
    pub variant: u32,
}

/// A name for all the kinds that some rules can give. The rules make no node of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Supertype {
    pub name: String,
    /// A `choice` has a rule for each list of arguments, and none if it is never used.
    pub rules: Vec<RuleId>,
}

/// The labels of a kind of node, and the automaton that finds those that depend on a child's place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SavedLabels {
    pub labels: Vec<SavedLabel>,
    /// The edges out of each state. There is no state if kinds tell every label.
    pub edges: Vec<Vec<SavedEdge>>,
    pub accepting: Vec<u16>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SavedLabel {
    pub name: String,
    /// Every child of one of these kinds carries it. If absent, the automaton tells.
    pub kinds: Option<Vec<SyntaxKind>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SavedEdge {
    /// The kinds of child that the edge reads.
    pub kinds: Vec<SyntaxKind>,
    /// Indices into [`SavedLabels::labels`].
    pub labels: Vec<u16>,
    pub to: u16,
}

/// A slip that the grammar knows. In both texts `$0` to `$9` are holes, and `$$` is a `$`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mistake {
    pub typed: String,
    pub meant: String,
    pub message: String,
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
    pub role: TokenRole,
    /// The grammar's own costs. `u8::MAX` stands for `never`.
    pub insert_cost: Option<u8>,
    pub delete_cost: Option<u8>,
    /// The semantic token type for editors.
    pub highlight: Option<String>,
}

/// What a token means for layout and repair costs, apart from being a bracket.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TokenRole {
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

/// What cuts tokens, besides the longest match of [`TableData::lexer`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lexing {
    /// In the order declared. They are not in the main DFA.
    pub contextual: Vec<Contextual>,
    /// The tokens that only start a text. They are not in the main DFA.
    pub first: Option<LexerData>,
    /// Where the parser cannot take one of these, a shorter token is cut instead.
    pub split: Vec<TokenKind>,
    /// A keyword, and its other reading.
    pub soft: Vec<(TokenKind, TokenKind)>,
    /// The literals that the DFAs match in any ASCII case.
    pub caseless: Vec<TokenKind>,
    /// The tokens of which the DFAs match just the opener.
    pub delimited: Vec<Delimited>,
}

/// A token that is lexed only where the parser can take it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contextual {
    pub kind: TokenKind,
    /// No trivia is lexed where the parser could take the token.
    pub is_verbatim: bool,
    pub lexer: LexerData,
}

/// A token that runs from an opener to a closer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Delimited {
    pub kind: TokenKind,
    /// The pieces between the `$1`s: `]` and `]` for `]$1]`. One piece if there is none.
    pub closer: Vec<String>,
    /// The group starts after the longest match of this in the opener, which may be empty.
    pub before_group: Option<LexerData>,
    /// The longest match of this there, which may be empty, is `$1`.
    pub group: Option<LexerData>,
    /// Each opener inside needs a closer of its own.
    pub is_nested: bool,
    /// The closer is a whole line.
    pub fills_line: bool,
    /// Blanks may come before the closer in its line.
    pub may_be_indented: bool,
}

/// The tokens without width that line breaks and columns give.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub newline: Option<TokenKind>,
    /// The tokens after which a line break counts. If empty, all.
    pub newline_after: Vec<TokenKind>,
    /// The openers of [`TableData::pairs`] directly inside which lines do not count.
    pub ignoring: Vec<TokenKind>,
    /// The trivia whose line breaks do not count.
    pub joiners: Vec<TokenKind>,
    /// The tokens that open and close an indented block.
    pub indent: Option<(TokenKind, TokenKind)>,
    /// Supplied before a token that cannot be taken, if that starts a line or ends the text.
    pub automatic: Option<TokenKind>,
    /// It is supplied before these too.
    pub automatic_before: Vec<TokenKind>,
}

impl Layout {
    /// The tokens that have no width and stand in no tree.
    pub fn tokens(&self) -> impl Iterator<Item = TokenKind> + use<> {
        let (indent, dedent) = self.indent.unzip();
        [self.newline, indent, dedent, self.automatic].into_iter().flatten()
    }
}

impl TableData {
    /// The plain actions that a cell may come to, the preferred first.
    pub fn branches(&self, action: Action) -> impl Iterator<Item = Action> {
        let (mut next, mut later) = (Some(action), Vec::new());
        std::iter::from_fn(move || {
            let mut action = next.take().or_else(|| later.pop())?;
            while let Action::Either(index) = action {
                let choice = self.choices[usize::from(index)];
                later.push(choice.second);
                action = choice.first;
            }
            Some(action)
        })
    }
}
