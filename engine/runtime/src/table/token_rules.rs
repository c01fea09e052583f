//! What the `lexer` and `layout` blocks say about each token, in the form that the parser asks for.

use super::TokenKind;
use super::raw::{Action, LexerData, StateId, TableData, Test};

/// A filter for sets of contextual tokens. The `n`th has the bit `n % 64`, so a clear bit rules a
/// token out and a set one is only a reason to look.
pub(super) type Filter = u64;

/// What the declarations say of one kind of token.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits {
    pub(crate) may_split: bool,
    /// It is not the end of the text or a layout token, and is never split.
    pub(crate) is_usual: bool,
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
    /// It is a soft keyword that some context reserves.
    pub(crate) is_reserved_in_context: bool,
    /// It opens a string or may be the start of a contextual token, so there is no use in lexing
    /// past it before the parser has taken it.
    pub(crate) ends_batch: bool,
}

impl Traits {
    #[inline(always)]
    pub(crate) fn is_bracket(&self) -> bool {
        self.bracket != Bracket::None
    }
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
pub(crate) struct TokenRules {
    traits: Vec<Traits>,
    /// For each state, the contextual tokens that it has an action for.
    in_state: Vec<Filter>,
    /// For each byte, those that can start with it.
    starting: [Filter; 256],
    verbatim: Filter,
    /// Where some token starts or ends depends on the parser.
    pub(crate) is_contextual: bool,
    /// Whether some token fits depends on the text before it.
    pub(crate) has_guards: bool,
    /// The grammar has no contextual token, and no layout, soft keyword, guard or declared conflict.
    pub(crate) is_plain: bool,
    /// It may have soft keywords, but is plain between them.
    pub(crate) is_mostly_plain: bool,
}

impl TokenRules {
    pub(super) fn new(data: &TableData) -> TokenRules {
        let (lexing, layout) = (&data.lexing, &data.layout);
        let is_contextual = !lexing.contextual.is_empty() || !lexing.split.is_empty();
        let has_layout = layout.newline.is_some() || layout.automatic.is_some();
        let is_mostly_plain = !is_contextual && !has_layout && data.choices.is_empty();
        let mut rules = TokenRules {
            traits: declared_traits(data),
            in_state: vec![0; data.states.len()],
            starting: [0; 256],
            verbatim: 0,
            is_contextual,
            has_guards: data.choices.iter().any(|it| it.test != Test::Fork),
            is_plain: is_mostly_plain && lexing.soft.is_empty(),
            is_mostly_plain,
        };
        for (nth, token) in lexing.contextual.iter().enumerate() {
            let bit = 1 << (nth % Filter::BITS as usize);
            for (state, filter) in (0..=u16::MAX).map(StateId).zip(&mut rules.in_state) {
                *filter |= if data.action_at(state, token.kind) == Action::Error { 0 } else { bit };
            }
            for (byte, filter) in (0..=u8::MAX).zip(&mut rules.starting) {
                *filter |= if token.lexer.can_start(byte) { bit } else { 0 };
            }
            rules.verbatim |= if token.is_verbatim { bit } else { 0 };
        }
        if is_contextual {
            rules.find_batch_ends(data);
        }
        rules
    }

    #[inline(always)]
    pub(crate) fn traits(&self, kind: TokenKind) -> &Traits {
        &self.traits[usize::from(kind.0)]
    }

    /// False if the text of a string cannot come next in this state.
    #[inline(always)]
    pub(crate) fn may_take_verbatim(&self, state: StateId) -> bool {
        self.in_state[usize::from(state.0)] & self.verbatim != 0
    }

    /// False if no contextual token can start with the `first` byte in this state, or before it.
    #[inline(always)]
    pub(crate) fn has_rivals(&self, state: StateId, first: impl FnOnce() -> u8) -> bool {
        let wanted = self.in_state[usize::from(state.0)];
        wanted != 0 && wanted & (self.starting[usize::from(first())] | self.verbatim) != 0
    }

    /// False if none of these contextual tokens can come next in this state, nor the text of a string.
    pub(super) fn wants_any(&self, state: StateId, tokens: Filter) -> bool {
        self.in_state[usize::from(state.0)] & (tokens | self.verbatim) != 0
    }

    /// For each kind of token, the contextual ones that can start with the same byte as it.
    pub(super) fn rivals_by_kind(&self, data: &TableData) -> Vec<Filter> {
        let mut rivals = vec![0; data.tokens.len()];
        let dfas = [&data.lexer, &data.lexing.first, &data.lookaround.line_start];
        for dfa in dfas.into_iter().flatten() {
            let mut by_state = vec![0; dfa.matches.len()];
            let firsts = (0..=u8::MAX).map(|byte| dfa.step(LexerData::START, byte));
            let mut pending: Vec<_> =
                firsts.zip(self.starting.map(|it| it & !self.verbatim)).collect();
            while let Some((state, filter)) = pending.pop() {
                let known = &mut by_state[usize::from(state)];
                if filter & !*known != 0 && state != LexerData::DEAD {
                    *known |= filter;
                    dfa.matched(state).inspect(|kind| rivals[usize::from(kind.0)] |= filter);
                    pending.extend(dfa.successors(state).map(|next| (next, filter)));
                }
            }
        }
        rivals
    }

    /// A wrong answer here only costs time, since the parser checks each token that was lexed ahead.
    fn find_batch_ends(&mut self, data: &TableData) {
        let (mut leads_to_code, mut in_code) = (vec![false; data.tokens.len()], 0);
        for from in (0..data.states.len() as u16).map(StateId) {
            if self.may_take_verbatim(from) {
                continue;
            }
            in_code |= self.in_state[usize::from(from.0)];
            for (kind, action) in data.actions.filled(from) {
                match action {
                    Action::Shift(to) if self.may_take_verbatim(to) => {
                        self.traits[usize::from(kind)].ends_batch = true;
                    }
                    Action::Shift(_) => leads_to_code[usize::from(kind)] = true,
                    _ => {}
                }
            }
        }
        for ((traits, info), leads) in self.traits.iter_mut().zip(&data.tokens).zip(leads_to_code) {
            let first = info.literal.as_ref().and_then(|it| it.bytes().next());
            let has_rival = first.is_some_and(|it| self.starting[usize::from(it)] & in_code != 0);
            traits.ends_batch = (traits.ends_batch && !leads) || has_rival;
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
            is_usual: kind != TokenKind::END
                && !data.is_layout(kind)
                && !lexing.split.contains(&kind),
            is_verbatim: contextual.is_some_and(|it| it.is_verbatim),
            is_contextual: contextual.is_some(),
            is_layout: data.is_layout(kind),
            joins_lines: layout.joiners.contains(&kind),
            may_end_line: layout.newline_after.is_empty()
                || [kind, base].iter().any(|it| layout.newline_after.contains(it)),
            ends_statement: layout.automatic_before.contains(&kind),
            bracket: bracket(data, kind),
            softly: lexing.soft.iter().find(|it| it.0 == kind).map(|it| it.1),
            is_reserved_in_context: data.conditions.keywords.iter().any(|it| it.keyword == kind),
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
