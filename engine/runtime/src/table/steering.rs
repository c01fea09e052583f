//! What the parser needs to steer the lexer, worked out when a table is loaded.

use super::TokenKind;
use super::raw::{Action, StateId, Symbol, TableData};

/// Bit `n` stands for the `n`th contextual token.
pub(crate) type ContextualSet = u32;

/// The lexer's guess keeps a mode in four bits, and two values of those mean something else.
pub(crate) const MOST_MODES: usize = 14;

/// What the declarations say of one kind of token.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits {
    pub(crate) may_split: bool,
    pub(crate) is_verbatim: bool,
    pub(crate) is_contextual: bool,
    pub(crate) is_layout: bool,
    pub(crate) joins_lines: bool,
    /// A line break after it ends the line.
    pub(crate) may_end_line: bool,
    /// The automatic terminator may come before it on the same line.
    pub(crate) ends_statement: bool,
    pub(crate) bracket: Bracket,
    /// The other reading of a soft keyword.
    pub(crate) softly: Option<TokenKind>,
    /// The mode of the lexer's guess after it, counted from 1, or 0 for none.
    pub(crate) mode: u8,
    /// It opens or closes code inside a string, or a bracket that looks like that.
    pub(crate) interpolates: bool,
    /// The contextual tokens that can follow it outside a string.
    pub(crate) before: ContextualSet,
}

/// A token's part in whether line breaks count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Bracket {
    #[default]
    None,
    OpensCounting,
    OpensIgnoring,
    Closes,
}

#[derive(Debug)]
pub(crate) struct Steering {
    traits: Vec<Traits>,
    /// For each state, the contextual tokens that it has an action for.
    in_state: Vec<ContextualSet>,
    /// For each byte, those that can start with it.
    starting: Vec<ContextualSet>,
    verbatim: ContextualSet,
    /// The contextual tokens of each kind of string.
    modes: Vec<ContextualSet>,
    /// For each two tokens, whether some state after the first has an action for the second.
    follows: Vec<bool>,
    /// Some token's extent depends on the parser.
    pub(crate) cuts: bool,
}

impl Steering {
    /// `None` for a grammar that needs none.
    pub(super) fn new(data: &TableData) -> Option<Steering> {
        let (lexing, layout) = (&data.lexing, &data.layout);
        let cuts = !lexing.contextual.is_empty() || !lexing.split.is_empty();
        let has_layout = layout.newline.is_some() || layout.automatic.is_some();
        if !cuts && !has_layout && lexing.soft.is_empty() && data.choices.is_empty() {
            return None;
        }
        let set = |holds: &dyn Fn(usize) -> bool| -> ContextualSet {
            (0..lexing.contextual.len()).filter(|&nth| holds(nth)).map(|nth| 1 << nth).sum()
        };
        let has_action = |state: usize, nth: usize| {
            data.action_at(StateId(state as u16), lexing.contextual[nth].kind) != Action::Error
        };
        let can_start = |byte: u8, nth: usize| lexing.contextual[nth].lexer.can_start(byte);
        let mut steering = Steering {
            traits: declared_traits(data),
            in_state: (0..data.states.len()).map(|it| set(&|nth| has_action(it, nth))).collect(),
            starting: (0..=u8::MAX).map(|byte| set(&|nth| can_start(byte, nth))).collect(),
            verbatim: set(&|nth| lexing.contextual[nth].is_verbatim),
            modes: Vec::new(),
            follows: Vec::new(),
            cuts,
        };
        if !lexing.contextual.is_empty() {
            steering.learn_followers(data);
            steering.learn_modes(data);
        }
        Some(steering)
    }

    #[inline(always)]
    pub(crate) fn traits(&self, kind: TokenKind) -> &Traits {
        &self.traits[usize::from(kind.0)]
    }

    #[inline(always)]
    pub(crate) fn in_state(&self, state: StateId) -> ContextualSet {
        self.in_state[usize::from(state.0)]
    }

    #[inline(always)]
    pub(crate) fn starting_at(&self, text: &str, offset: usize) -> ContextualSet {
        text.as_bytes().get(offset).map_or(0, |&byte| self.starting[usize::from(byte)])
    }

    #[inline(always)]
    pub(crate) fn verbatim(&self) -> ContextualSet {
        self.verbatim
    }

    pub(crate) fn in_mode(&self, mode: u8) -> ContextualSet {
        self.modes[usize::from(mode) - 1]
    }

    pub(crate) fn may_follow(&self, first: TokenKind, second: TokenKind) -> bool {
        self.follows[usize::from(first.0) * self.traits.len() + usize::from(second.0)]
    }

    /// Whether a contextual token outside a string can start with this byte.
    pub(super) fn may_start_in_code(&self, byte: u8) -> bool {
        self.traits.iter().any(|traits| traits.before & self.starting[usize::from(byte)] != 0)
    }

    fn takes_verbatim(&self, state: StateId) -> bool {
        self.in_state(state) & self.verbatim != 0
    }

    /// The start of the text counts as the token [`TokenKind::END`].
    fn learn_followers(&mut self, data: &TableData) {
        let count = data.tokens.len();
        self.follows = vec![false; count * count];
        for state in (0..data.states.len() as u16).map(StateId) {
            let first = match data.symbol_of(state) {
                Some(Symbol::Rule(_)) => continue,
                _ if self.takes_verbatim(state) => continue,
                Some(Symbol::Token(kind)) => usize::from(kind.0),
                None => usize::from(TokenKind::END.0),
            };
            self.traits[first].before |= self.in_state(state);
            data.actions.mark_filled(state, &mut self.follows[first * count..]);
        }
    }

    /// A token starts a string if verbatim text may follow it wherever it does not end one.
    fn learn_modes(&mut self, data: &TableData) {
        let (mut sets, mut leads_to_code) =
            (vec![0; data.tokens.len()], vec![false; data.tokens.len()]);
        for from in (0..data.states.len() as u16).map(StateId) {
            for (kind, action) in data.actions.filled(from) {
                let kind = usize::from(kind);
                match action {
                    Action::Shift(to) if self.takes_verbatim(to) => sets[kind] |= self.in_state(to),
                    Action::Shift(_) if !self.takes_verbatim(from) => leads_to_code[kind] = true,
                    Action::Shift(_) => self.note_interpolation(data, TokenKind(kind as u16)),
                    _ => {}
                }
            }
        }
        let sets =
            sets.into_iter().zip(leads_to_code).map(|(set, leads)| if leads { 0 } else { set });
        for (traits, set) in self.traits.iter_mut().zip(sets).filter(|it| it.1 != 0) {
            if !self.modes.contains(&set) && self.modes.len() < MOST_MODES {
                self.modes.push(set);
            }
            let mode = self.modes.iter().position(|&it| it == set).filter(|_| !traits.interpolates);
            traits.mode = mode.map_or(0, |nth| nth as u8 + 1);
        }
    }

    fn note_interpolation(&mut self, data: &TableData, opener: TokenKind) {
        for &(_, closer) in data.pairs.iter().filter(|pair| pair.0 == opener) {
            for &(opener, _) in data.pairs.iter().filter(|pair| pair.1 == closer) {
                self.traits[usize::from(opener.0)].interpolates = true;
                self.traits[usize::from(closer.0)].interpolates = true;
            }
        }
    }
}

fn declared_traits(data: &TableData) -> Vec<Traits> {
    let (lexing, layout) = (&data.lexing, &data.layout);
    let traits = |kind: TokenKind| {
        let contextual = lexing.contextual.iter().find(|it| it.kind == kind);
        let base = data.tokens[usize::from(kind.0)].reading_of.unwrap_or(kind);
        Traits {
            may_split: lexing.split.contains(&kind),
            is_verbatim: contextual.is_some_and(|it| it.is_verbatim),
            is_contextual: contextual.is_some(),
            is_layout: data.is_layout(kind),
            joins_lines: layout.joiners.contains(&kind),
            may_end_line: layout.newline_after.is_empty()
                || [kind, base].iter().any(|it| layout.newline_after.contains(it)),
            ends_statement: layout.automatic_before.contains(&kind),
            bracket: bracket(data, kind),
            softly: lexing.soft.iter().find(|it| it.0 == kind).map(|it| it.1),
            ..Traits::default()
        }
    };
    (0..data.tokens.len() as u16).map(TokenKind).map(traits).collect()
}

/// A word may open a block in one place and not in another, so only marks count unless declared.
fn bracket(data: &TableData, kind: TokenKind) -> Bracket {
    let ignoring = &data.layout.ignoring;
    let counts = |&&(opener, _): &&(TokenKind, TokenKind)| {
        let literal = data.tokens[usize::from(opener.0)].literal.as_deref();
        ignoring.contains(&opener) || literal.is_some_and(|it| !it.contains(char::is_alphabetic))
    };
    let mut pairs = data.pairs.iter().filter(counts).filter(|_| !ignoring.is_empty());
    match pairs.find(|pair| pair.0 == kind || pair.1 == kind) {
        None => Bracket::None,
        Some(pair) if pair.1 == kind => Bracket::Closes,
        Some(_) if ignoring.contains(&kind) => Bracket::OpensIgnoring,
        Some(_) => Bracket::OpensCounting,
    }
}

impl TableData {
    /// Whether the parser supplies the token itself, from the lines of the text.
    #[inline]
    pub(crate) fn is_layout(&self, kind: TokenKind) -> bool {
        let layout = &self.layout;
        [layout.newline, layout.automatic].contains(&Some(kind))
            || layout.indent.is_some_and(|(indent, dedent)| kind == indent || kind == dedent)
    }
}
