//! Builds the DFAs that cut a text, from a grammar's literals and patterns.

mod delimited;
mod pattern;
mod product;
mod sample;
mod spec;
mod test_patterns;

use std::collections::BTreeSet;

use lrmend::raw::{Contextual, LexerData, TableData};
use lrmend::{TextRange, TokenKind};
use rustc_hash::FxHashMap;

use crate::error::GrammarError;
use crate::ids::{Id, with_ids};
use crate::limits;
use crate::notation::ast::{Name, TokenDecl, TokenSpelling};
use pattern::Pattern;
use product::{Literal, Product};
pub(crate) use sample::{longest_match, next};
pub(crate) use spec::{DfaSlot, Spec};
pub(crate) use test_patterns::TestPatterns;

/// Two patterns that match the same text: the winner, which is open-ended, and the loser.
pub(crate) type Overlaps = BTreeSet<(TokenKind, TokenKind)>;

/// Sets the DFAs, the delimited tokens and the samples that depend on them. Returns warnings.
pub(crate) fn build(
    spec: &Spec<'_>,
    data: &mut TableData,
    overlaps: &mut Overlaps,
) -> Result<Vec<GrammarError>, Vec<GrammarError>> {
    let patterns = compile_patterns(spec, data)?;
    let is_external = |&(kind, token): &(_, &TokenDecl)| {
        matches!(token.spelling, TokenSpelling::External)
            && token.reading_of.is_none()
            && data.layout.tokens().all(|other| other != kind)
    };
    let mut faults = Vec::new();
    if !patterns.is_empty() || !spec.declared.iter().any(is_external) {
        build_dfas(spec, &patterns, data, overlaps)
            .ok_or_else(|| vec![too_large(TextRange::default())])?;
        faults = choose_samples(spec, data);
    }
    for (kind, _) in spec.declared.iter().filter(|(_, token)| token.sample.is_none()) {
        if let Some(base) = data.tokens[kind.index()].reading_of {
            data.tokens[kind.index()].sample = data.tokens[base.index()].sample.clone();
        }
    }
    let (warnings, errors): (Vec<_>, Vec<_>) = faults.into_iter().partition(|f| f.is_warning);
    if errors.is_empty() { Ok(warnings) } else { Err(errors) }
}

/// The patterns in the order in which they win a tie: openers, plain ones, invalid text.
fn compile_patterns(
    spec: &Spec<'_>,
    data: &mut TableData,
) -> Result<Vec<Pattern>, Vec<GrammarError>> {
    let (mut patterns, mut errors) = (Vec::new(), Vec::new());
    let (mut size, mut text_size) = (0, 0);
    let declared = spec.declared.iter().filter_map(|(kind, token)| match &token.spelling {
        TokenSpelling::Pattern(source) => Some((*kind, source, None)),
        TokenSpelling::Delimited(delimiters) => Some((*kind, &delimiters.opener, Some(delimiters))),
        TokenSpelling::External | TokenSpelling::Literal(_) => None,
    });
    let invalid = spec.invalid.iter().map(|&source| (TokenKind::UNKNOWN, source, None));
    for (kind, source, delimiters) in declared.chain(invalid) {
        text_size += source.text.len();
        if text_size > limits::PATTERN_TEXT {
            let limit = limits::PATTERN_TEXT;
            let message = format!("the patterns are longer than the limit of {limit} bytes in all");
            return Err(vec![GrammarError::new(source.range, message)]);
        }
        let pattern = match delimiters {
            None => {
                pattern::parse(source).and_then(|hir| Pattern::compile(kind, &hir, source.range))
            }
            Some(delimiters) => delimited::compile(kind, delimiters).map(|(opener, delimited)| {
                data.lexing.delimited.push(delimited);
                opener
            }),
        };
        match pattern {
            Ok(pattern) => {
                size += pattern.dfa.memory_usage();
                patterns.push(pattern);
            }
            Err(error) => {
                // It may have failed only after using its whole allowance.
                size += limits::PATTERN_BYTES;
                errors.push(*error);
            }
        }
        if size > limits::ALL_PATTERN_BYTES {
            return Err(if errors.is_empty() { vec![too_large(source.range)] } else { errors });
        }
    }
    patterns.sort_by_key(|pattern| !pattern.is_opener);
    if errors.is_empty() { Ok(patterns) } else { Err(errors) }
}

/// `None` if one is over a limit.
fn build_dfas(
    spec: &Spec<'_>,
    patterns: &[Pattern],
    data: &mut TableData,
    overlaps: &mut Overlaps,
) -> Option<()> {
    let mut dfa = |is_wanted: &dyn Fn(TokenKind) -> bool| {
        let literals = with_ids(&data.tokens).filter_map(|(kind, token)| {
            let text = token.literal.as_ref().filter(|_| is_wanted(kind))?.as_bytes();
            Some(Literal { kind, text, is_caseless: data.lexing.caseless.contains(&kind) })
        });
        let patterns = patterns.iter().filter(|pattern| is_wanted(pattern.kind));
        Product { literals: literals.collect(), patterns: patterns.collect() }.build(overlaps)
    };
    let main = dfa(&|kind| spec.place(kind) == DfaSlot::Main)?;
    let mut if_used = |slot: DfaSlot| match spec.apart.iter().any(|&(_, place)| place == slot) {
        true => dfa(&|kind| spec.place(kind) == slot).map(Some),
        false => Some(None),
    };
    let (first, line_start) = (if_used(DfaSlot::First)?, if_used(DfaSlot::LineStart)?);
    let contextual = spec.contextual().map(|(kind, is_verbatim)| {
        Some(Contextual { kind, is_verbatim, lexer: dfa(&|other| other == kind)? })
    });
    data.lexing.contextual = contextual.collect::<Option<_>>()?;
    (data.lexer, data.lexing.first, data.lookaround.line_start) = (Some(main), first, line_start);
    Some(())
}

fn choose_samples(spec: &Spec<'_>, data: &mut TableData) -> Vec<GrammarError> {
    let TableData { tokens, lexer, lexing, lookaround, .. } = data;
    let contextual = lexing.contextual.iter().map(|it| &it.lexer);
    let dfas: Vec<&LexerData> =
        lexer.iter().chain(&lexing.first).chain(&lookaround.line_start).chain(contextual).collect();
    let mut samples: FxHashMap<_, _> = dfas.iter().flat_map(|dfa| sample::samples(dfa)).collect();
    let mut faults = Vec::new();
    for (kind, token) in &spec.declared {
        let name = &token.name.text;
        let delimited = lexing.delimited.iter().find(|it| it.kind == *kind);
        let spells = |given: &Name, dfa: &LexerData| match delimited {
            Some(delimited) => delimited::spells(delimited, dfa, &given.text),
            None => sample::token_of(dfa, &given.text) == Some(*kind),
        };
        match (&token.spelling, &token.sample, samples.remove(kind)) {
            (TokenSpelling::External, ..) | (TokenSpelling::Literal(_), None, _) => {}
            (_, Some(given), _) => {
                if !dfas.iter().any(|dfa| spells(given, dfa)) {
                    faults.push(GrammarError::new(given.range, format!("this is no `{name}`")));
                }
            }
            (_, None, Some(found)) => {
                tokens[kind.index()].sample =
                    delimited.map(|it| delimited::closed(it, &found)).unwrap_or(found);
            }
            (_, None, None) => faults.push(
                GrammarError::warning(token.name.range, format!("no text is ever a `{name}`"))
                    .with_help(format!("a literal or an earlier pattern wins wherever this one matches\n\
                        to lex it where the parser can take it, write `lexer {{ contextual {name}; }}`")),
            ),
        }
    }
    faults
}

fn too_large(range: TextRange) -> GrammarError {
    let (states, bytes) = (limits::LEXER_STATES, limits::ALL_PATTERN_BYTES);
    let message = format!("the lexer is over the limit of {states} states or {bytes} bytes");
    GrammarError::new(range, message).with_help("counted repetitions and Unicode classes are large")
}
