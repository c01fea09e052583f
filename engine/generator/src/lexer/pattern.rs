//! Compiles one token pattern to a DFA of its own.

use lrmend::{TextRange, TextSize, TokenKind};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Hir, HirKind};

use crate::error::GrammarError;
use crate::limits;
use crate::notation::ast::Name;

const LOOKAROUND_ADVICE: &str = "only a `^` at the very start is read, for a token that starts a line\n\
    to let what follows rule a token out, write `lexer { unless Token /text and what follows/; }`";

pub(super) struct Pattern {
    pub kind: TokenKind,
    /// It matches the start of a delimited token.
    pub is_opener: bool,
    /// Its texts have no greatest length, so it is not just some keywords.
    pub is_open_ended: bool,
    pub dfa: dense::DFA<Vec<u32>>,
    pub start: StateID,
}

pub(super) fn parse(source: &Name) -> Result<Hir, Box<GrammarError>> {
    parse_as(source, true)
}

/// For a pattern that cuts no token, and so may match single bytes after `(?-u)`.
pub(super) fn parse_with_bytes(source: &Name) -> Result<Hir, Box<GrammarError>> {
    parse_as(source, false)
}

fn parse_as(source: &Name, is_utf8: bool) -> Result<Hir, Box<GrammarError>> {
    let mut parser = regex_syntax::ParserBuilder::new();
    let hir = parser.utf8(is_utf8).nest_limit(limits::NESTING as u32).build().parse(&source.text);
    hir.map_err(|error| Box::new(syntax_error(source, &error)))
}

impl Pattern {
    pub fn compile(
        kind: TokenKind,
        hir: &Hir,
        range: TextRange,
    ) -> Result<Pattern, Box<GrammarError>> {
        let fail = |message: &str| Box::new(GrammarError::new(range, message));
        if !hir.properties().look_set().is_empty() {
            let error = fail(r"a token's pattern cannot look around it with `^`, `$` or `\b`");
            return Err(Box::new(error.with_help(LOOKAROUND_ADVICE)));
        }
        let pattern = Pattern::from_hir(kind, hir).ok_or_else(|| {
            let limit = limits::PATTERN_BYTES;
            fail(&format!("this pattern's automaton is over the limit of {limit} bytes"))
        })?;
        if pattern.is_match(pattern.start) {
            return Err(fail("this pattern matches the empty text"));
        }
        Ok(pattern)
    }

    pub fn from_hir(kind: TokenKind, hir: &Hir) -> Option<Pattern> {
        let limit = Some(limits::PATTERN_BYTES);
        let config = thompson::Config::new()
            .utf8(hir.properties().is_utf8())
            .which_captures(thompson::WhichCaptures::None);
        let mut compiler = thompson::Compiler::new();
        let nfa = compiler.configure(config.nfa_size_limit(limit)).build_from_hir(hir).ok()?;
        // Laziness only means something where earlier branches are preferred. Everywhere else the
        // longest match wins, so that `/a|ab/` takes all of `ab`.
        let matching = if is_lazy(hir) { MatchKind::LeftmostFirst } else { MatchKind::All };
        let config = dense::Config::new()
            .match_kind(matching)
            .start_kind(StartKind::Anchored)
            .accelerate(false)
            .dfa_size_limit(limit)
            .determinize_size_limit(limit);
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
        let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?;
        let is_open_ended = hir.properties().maximum_len().is_none();
        Some(Pattern { kind, is_opener: false, is_open_ended, dfa, start })
    }

    /// Whether the bytes that led to `state` match. The DFA reports that one step late.
    pub fn is_match(&self, state: StateID) -> bool {
        self.dfa.is_match_state(self.dfa.next_eoi_state(state))
    }

    pub fn next(&self, state: StateID, byte: u8) -> Option<StateID> {
        Some(self.dfa.next_state(state, byte)).filter(|&next| !self.dfa.is_dead_state(next))
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

fn syntax_error(source: &Name, error: &regex_syntax::Error) -> GrammarError {
    let (span, problem) = match error {
        regex_syntax::Error::Parse(error) => (error.span(), error.kind().to_string()),
        regex_syntax::Error::Translate(error) => (error.span(), error.kind().to_string()),
        _ => return GrammarError::new(source.range, "this is not a valid pattern"),
    };
    let after_slash = |offset: usize| source.range.start() + TextSize::new(offset as u32 + 1);
    let range = TextRange::new(after_slash(span.start.offset), after_slash(span.end.offset));
    let fault = GrammarError::new(range, format!("invalid pattern: {problem}"));
    let looks_around = matches!(error, regex_syntax::Error::Parse(it) if *it.kind() == ErrorKind::UnsupportedLookAround);
    if looks_around { fault.with_help(LOOKAROUND_ADVICE) } else { fault }
}
