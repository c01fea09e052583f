//! What the parser's loop reads, packed to stay in the cache.

use super::plan::{Logging, Plan};
use super::raw::{Action, Level, RuleId, StateId, TableData, TokenInfo, TokenRole};
use super::token_rules::TokenRules;
use super::{Associativity, Precedence, ProductionId, Table, TokenKind};

/// A token's part in layout and in the default costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// Any opener but `(` and `[`.
    BlockOpener,
    BlockCloser,
    Opener,
    Closer,
    Terminator,
    Separator,
    Outdent,
    Keyword,
    Mark,
    /// A token with no fixed text: a name, a number, a string.
    Operand,
}

impl Class {
    #[inline]
    pub(crate) fn opens(self) -> bool {
        matches!(self, Class::BlockOpener | Class::Opener)
    }

    #[inline]
    pub(crate) fn closes(self) -> bool {
        matches!(self, Class::BlockCloser | Class::Closer)
    }

    #[inline]
    pub(crate) fn is_bracket(self) -> bool {
        self.opens() || self.closes()
    }

    /// What the token adds to the number of open brackets.
    #[inline]
    pub(crate) fn nesting(self) -> isize {
        isize::from(self.opens()) - isize::from(self.closes())
    }

    #[inline]
    pub(crate) fn is_block_bracket(self) -> bool {
        matches!(self, Class::BlockOpener | Class::BlockCloser)
    }
}

#[derive(Debug)]
pub(crate) struct Lookup {
    pub(crate) plan: Plan,
    classes: Vec<Class>,
    pub(crate) rules: TokenRules,
    /// The literal tokens that are words.
    pub(crate) keywords: Vec<TokenKind>,
    /// The first token with no fixed text that a repair writes as a word.
    pub(crate) name: Option<TokenKind>,
    /// What a repair ends a statement with, also in place of the automatic terminator.
    pub(crate) terminator: Option<TokenKind>,
    /// The lexer gives a token with no width where a line break ends something.
    pub(crate) lexes_breaks: bool,
    /// If so, the values on the stack are packed precedences.
    pub(crate) has_runtime_precedence: bool,
}

impl Lookup {
    #[inline]
    pub(crate) fn class(&self, kind: TokenKind) -> Class {
        self.classes[usize::from(kind.0)]
    }

    pub(super) fn new(data: &TableData) -> Lookup {
        let has_runtime_precedence = data.actions.has_choice();
        let classes = (0..data.tokens.len()).map(|id| class(data, TokenKind(id as u16))).collect();
        let is_word = |text: &String| text.chars().any(char::is_alphabetic);
        let keywords = (0..data.tokens.len())
            .filter(|&id| data.tokens[id].literal.as_ref().is_some_and(is_word))
            .map(|id| TokenKind(id as u16))
            .collect();
        let is_name = |token: &TokenInfo| {
            token.literal.is_none()
                && token.reading_of.is_none()
                && !token.is_trivia
                && token.sample == "x"
        };
        let names = (0..).map(TokenKind).zip(&data.tokens).filter(|it| is_name(it.1));
        let is_terminator =
            |it: &TokenInfo| it.role == TokenRole::Terminator && it.literal.is_some();
        Lookup {
            terminator: data.tokens.iter().position(is_terminator).map(|id| TokenKind(id as u16)),
            name: names.map(|it| it.0).find(|&kind| !data.is_layout(kind)),
            lexes_breaks: data.shaping.is_present()
                && data.tokens.iter().any(TokenInfo::is_line_break),
            plan: Plan::new(data, Logging::Nodes),
            classes,
            rules: TokenRules::new(data),
            keywords,
            has_runtime_precedence,
        }
    }
}

fn class(data: &TableData, kind: TokenKind) -> Class {
    let token = &data.tokens[kind.0 as usize];
    let literal = token.literal.as_deref();
    let is_shaped = data.shaping.is_present();
    let is_inline = matches!(literal, Some("(" | ")" | "[" | "]"))
        || is_shaped && literal.is_some_and(|it| it.ends_with(['(', ')', '[', ']']));
    if data.pairs.iter().any(|pair| pair.0 == kind) {
        return if is_inline { Class::Opener } else { Class::BlockOpener };
    }
    if data.pairs.iter().any(|pair| pair.1 == kind) {
        return if is_inline { Class::Closer } else { Class::BlockCloser };
    }
    match (token.role, literal) {
        (TokenRole::Terminator, _) => Class::Terminator,
        (TokenRole::Separator, _) => Class::Separator,
        (TokenRole::Outdent, _) => Class::Outdent,
        _ if [data.layout.newline, data.layout.automatic].contains(&Some(kind)) => {
            Class::Terminator
        }
        _ if data.is_layout(kind) => Class::Mark,
        // A token that is a line break ends something, also if the grammar does not say so.
        _ if token.is_line_break() => Class::Terminator,
        // A string is several tokens there, and its quotes stand for it.
        (_, Some(text)) if is_shaped && text.ends_with(['"', '\'', '`']) => Class::Operand,
        (TokenRole::Plain, Some(text)) if text.chars().any(char::is_alphabetic) => Class::Keyword,
        (TokenRole::Plain, Some(_)) => Class::Mark,
        (TokenRole::Plain, None) => Class::Operand,
    }
}

impl TokenInfo {
    /// Whether a repair writes it as one.
    pub fn is_line_break(&self) -> bool {
        matches!(&*self.sample, "\n" | "\r\n" | "\r")
    }
}

impl Table {
    /// The class of a token that follows one of the class `previous` on its line. A word such as `if`
    /// opens no block there if it may stand between two operands.
    #[inline]
    pub(crate) fn class_after(
        &self,
        kind: TokenKind,
        previous: impl FnOnce() -> Option<Class>,
    ) -> Class {
        let class = self.lookup().class(kind);
        let is_infix = class == Class::BlockOpener
            && self.raw().shaping.infixes.contains(&kind)
            && previous()
                .is_some_and(|it| it.closes() || matches!(it, Class::Operand | Class::Keyword));
        if is_infix { Class::Keyword } else { class }
    }
}

impl TableData {
    #[inline(always)]
    pub(crate) fn action_at(&self, state: StateId, token: TokenKind) -> Action {
        self.actions.get(state, token.0)
    }

    #[inline(always)]
    pub(crate) fn goto_at(&self, state: StateId, rule: RuleId) -> Option<StateId> {
        self.gotos.target(state, rule.0)
    }

    /// The packed level of a production, given the values of its symbols from the last one back.
    pub(crate) fn level(&self, production: ProductionId, values: impl Iterator<Item = u32>) -> u32 {
        let production = &self.productions[production.0 as usize];
        match production.level {
            Level::None => 0,
            Level::Static(precedence) => pack(Some(precedence)),
            Level::Carried(marks) => (values.take(production.symbols.len().min(32)).enumerate())
                .find(|&(back, value)| marks >> back & 1 == 1 && value != 0)
                .map_or(0, |(_, value)| value),
        }
    }
}

/// A precedence as a value on the stack. Zero stands for none.
#[inline]
pub(crate) fn pack(precedence: Option<Precedence>) -> u32 {
    precedence.map_or(0, |it| u32::from(it.level) << 2 | (it.associativity as u32 + 1))
}

/// Settles a [`Action::ShiftOrReduce`] cell from two packed precedences.
pub(crate) fn by_precedence(rule: u32, token: u32, shift: StateId, reduce: ProductionId) -> Action {
    let is = |value: u32, associativity: Associativity| value & 3 == associativity as u32 + 1;
    if rule == 0 || token == 0 || token >> 2 > rule >> 2 {
        Action::Shift(shift)
    } else if token >> 2 < rule >> 2 {
        Action::Reduce(reduce)
    } else if is(rule, Associativity::None) || is(token, Associativity::None) {
        Action::Error
    } else if is(token, Associativity::Left) {
        Action::Reduce(reduce)
    } else {
        Action::Shift(shift)
    }
}
