//! Builds a lexer from a grammar's literals and patterns.

mod pattern;
mod product;
mod sample;

use lrmend::raw::{LexerData, TableData};
use lrmend::{TextRange, TokenKind};

use crate::error::GrammarError;
use crate::ids::{Id, with_ids};
use crate::limits;
use crate::notation::ast::{Spelling, TokenDecl};
use pattern::Pattern;
use product::Product;

type Declared<'d> = [(TokenKind, &'d TokenDecl)];

/// Sets the lexer and the samples that depend on it. Returns warnings.
pub(crate) fn build(
    declared: &Declared<'_>,
    data: &mut TableData,
) -> Result<Vec<GrammarError>, Vec<GrammarError>> {
    let patterns = compile_patterns(declared)?;
    let is_external = |(_, token): &(_, &TokenDecl)| {
        matches!(token.spelling, Spelling::External) && token.reading_of.is_none()
    };
    let mut faults = Vec::new();
    if !patterns.is_empty() || !declared.iter().any(is_external) {
        let literals = with_ids(&data.tokens)
            .filter_map(|(kind, token)| Some((kind, token.literal.as_ref()?.as_bytes())));
        let product = Product { literals: literals.collect(), patterns: &patterns };
        let lexer = product.build().ok_or_else(|| vec![too_large(TextRange::default())])?;
        faults = choose_samples(declared, &lexer, data);
        data.lexer = Some(lexer);
    }
    for (kind, _) in declared.iter().filter(|(_, token)| token.sample.is_none()) {
        if let Some(base) = data.tokens[kind.index()].reading_of {
            data.tokens[kind.index()].sample = data.tokens[base.index()].sample.clone();
        }
    }
    let (warnings, errors): (Vec<_>, Vec<_>) = faults.into_iter().partition(|f| f.is_warning);
    if errors.is_empty() { Ok(warnings) } else { Err(errors) }
}

fn compile_patterns(
    declared: &Declared<'_>,
) -> Result<Vec<(TokenKind, Pattern)>, Vec<GrammarError>> {
    let (mut patterns, mut errors) = (Vec::new(), Vec::new());
    let (mut size, mut text_size) = (0, 0);
    for (kind, token) in declared {
        let Spelling::Pattern(source) = &token.spelling else { continue };
        text_size += source.text.len();
        if text_size > limits::PATTERN_TEXT {
            let limit = limits::PATTERN_TEXT;
            let message = format!("the patterns are longer than the limit of {limit} bytes in all");
            return Err(vec![GrammarError::new(source.range, message)]);
        }
        match Pattern::compile(source) {
            Ok(pattern) => {
                size += pattern.dfa.memory_usage();
                patterns.push((*kind, pattern));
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
    if errors.is_empty() { Ok(patterns) } else { Err(errors) }
}

fn choose_samples(
    declared: &Declared<'_>,
    lexer: &LexerData,
    data: &mut TableData,
) -> Vec<GrammarError> {
    let mut samples = sample::samples(lexer);
    let mut faults = Vec::new();
    for (kind, token) in declared {
        let name = &token.name.text;
        match (&token.spelling, &token.sample, samples.remove(kind)) {
            (Spelling::External, ..) | (Spelling::Literal(_), None, _) => {}
            (_, Some(given), _) => {
                if sample::token_of(lexer, &given.text) != Some(*kind) {
                    faults.push(GrammarError::new(given.range, format!("this is no `{name}`")));
                }
            }
            (_, None, Some(found)) => data.tokens[kind.index()].sample = found,
            (_, None, None) => faults.push(
                GrammarError::warning(token.name.range, format!("no text is ever a `{name}`"))
                    .with_help("a literal or an earlier pattern wins wherever this one matches"),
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
