//! Applies the `lexer` blocks, and has the lexer built.

use std::collections::BTreeSet;

use lrmend::TokenKind;
use lrmend::raw::{ContextKeyword, Flags, TableData, literal_text};
use rustc_hash::FxHashMap;

use super::scope::Declared;
use super::{conditions, tokens};
use crate::error::GrammarError;
use crate::ids::{Id, with_ids};
use crate::lexer::{self, DfaSlot, Overlaps, Spec};
use crate::notation::ast::{Atom, BlockEntry, GrammarFile, LexerDecl, Name, TokenSpelling};

/// The layout tokens must be known.
pub(super) fn apply(
    file: &GrammarFile,
    scope: &mut Declared<'_>,
    data: &mut TableData,
    overlaps: &mut Overlaps,
) {
    let mut spec = Spec { declared: tokens::declared(file).collect(), ..Spec::default() };
    let anchored = spec.declared.iter().filter(|(_, token)| token.starts_line);
    spec.apart = anchored.map(|&(kind, _)| (kind, DfaSlot::LineStart)).collect();
    let (mut split, mut caseless) = (BTreeSet::new(), BTreeSet::new());
    for BlockEntry { decl, .. } in &file.lexer {
        match decl {
            LexerDecl::Contextual { tokens, is_verbatim } => {
                let place = DfaSlot::Contextual { is_verbatim: *is_verbatim };
                scope.require_written(tokens, data);
                tokens.iter().for_each(|atom| set_apart(atom, place, &mut spec, scope, data));
            }
            LexerDecl::First(tokens) => {
                tokens
                    .iter()
                    .for_each(|atom| set_apart(atom, DfaSlot::First, &mut spec, scope, data));
            }
            LexerDecl::Split(tokens) => split.extend(scope.require_written(tokens, data)),
            LexerDecl::Soft { keywords, reading } => soften(keywords, reading, scope, data),
            // These need all soft keywords.
            LexerDecl::SoftInContext { .. } => {}
            LexerDecl::Unless(token, pattern) => except(token, pattern, scope, data),
            LexerDecl::Caseless(atoms) if atoms.is_empty() => {
                let kinds = (0..data.tokens.len()).map(TokenKind::at);
                caseless.extend(kinds.filter(|&kind| has_letters(data, kind)));
            }
            LexerDecl::Caseless(atoms) => {
                caseless.extend(atoms.iter().filter_map(|atom| require_word(atom, scope, data)));
            }
            LexerDecl::Invalid(pattern) => spec.invalid.push(pattern),
        }
    }
    for entry in &file.lexer {
        if let LexerDecl::SoftInContext { keywords, reading, context } = &entry.decl {
            let context = conditions::require_context(file, context, scope);
            reserve(keywords, reading, context, scope, data);
        }
    }
    data.lexing.split = split.into_iter().collect();
    data.lexing.caseless = caseless.into_iter().collect();
    check_cases(file, scope, data);
    match lexer::build(&spec, data, overlaps) {
        Ok(warnings) => scope.warnings.extend(warnings),
        Err(errors) => return scope.errors.extend(errors),
    }
    let needs_lexer = |entry: &&BlockEntry<_>| {
        !matches!(
            entry.decl,
            LexerDecl::Soft { .. } | LexerDecl::SoftInContext { .. } | LexerDecl::Split(_)
        )
    };
    if let Some(entry) = file.lexer.iter().find(needs_lexer).filter(|_| data.lexer.is_none()) {
        let error = GrammarError::new(entry.range, "this needs a lexer, and the grammar has none");
        scope.errors.push(error.with_help("give the tokens patterns"));
    }
}

/// Takes a token out of the main DFA.
fn set_apart(
    atom: &Atom,
    place: DfaSlot,
    spec: &mut Spec<'_>,
    scope: &mut Declared<'_>,
    data: &TableData,
) {
    let Some(kind) = scope.require_token(atom) else { return };
    let declaration = spec.declared.iter().find(|&&(declared, _)| declared == kind);
    let problem =
        if declaration.is_some_and(|(_, it)| matches!(it.spelling, TokenSpelling::External)) {
            "has no pattern or literal"
        } else if spec.place(kind) == DfaSlot::LineStart {
            "starts a line, so it cannot be `contextual`, `verbatim` or `first`"
        } else if spec.place(kind) != DfaSlot::Main {
            "is already `contextual`, `verbatim` or `first`"
        } else {
            return spec.apart.push((kind, place));
        };
    if data.layout.tokens().all(|token| token != kind) || place == DfaSlot::First {
        scope.error(atom.name().range, format!("`{}` {problem}", atom.text()));
    }
}

fn soften(keywords: &[Atom], reading: &Atom, scope: &mut Declared<'_>, data: &mut TableData) {
    let [other] = *scope.require_written(std::slice::from_ref(reading), data) else { return };
    if data.tokens[other.index()].literal.is_some() {
        let message =
            format!("`{}` has one spelling, so no keyword can be read as it", reading.text());
        return scope.error(reading.name().range, message);
    }
    for atom in keywords {
        let [keyword] = *scope.require_written(std::slice::from_ref(atom), data) else { continue };
        if data.tokens[keyword.index()].literal.is_none() {
            scope.error(atom.name().range, format!("`{}` is not a literal", atom.text()));
        } else if data.lexing.soft.iter().any(|&(known, _)| known == keyword) {
            let message = format!("`{}` already has another reading", atom.text());
            let help = "a keyword has at most one: let a rule take both tokens instead";
            scope.errors.push(GrammarError::new(atom.name().range, message).with_help(help));
        } else {
            data.lexing.soft.push((keyword, other));
        }
    }
}

fn reserve(
    keywords: &[Atom],
    reading: &Atom,
    context: Flags,
    scope: &mut Declared<'_>,
    data: &mut TableData,
) {
    let [reading] = *scope.require_written(std::slice::from_ref(reading), data) else { return };
    for atom in keywords {
        let Some(keyword) = scope.require_token(atom) else { continue };
        let problem = if data.lexing.soft.iter().all(|it| it.0 != keyword) || keyword == reading {
            "needs a `soft` entry for the places outside the context"
        } else if data.conditions.keywords.iter().any(|it| it.keyword == keyword) {
            "already has a reading in a context"
        } else {
            data.conditions.keywords.push(ContextKeyword { keyword, context, reading });
            continue;
        };
        scope.error(atom.name().range, format!("`{}` {problem}", atom.text()));
    }
}

fn except(atom: &Atom, pattern: &Name, scope: &mut Declared<'_>, data: &mut TableData) {
    let Some(token) = scope.require_token(atom) else { return };
    if data.lookaround.exceptions.iter().any(|it| it.0 == token) {
        let error = GrammarError::new(
            atom.name().range,
            format!("`{}` already has an `unless` entry", atom.text()),
        );
        scope.errors.push(error.with_help("join the two patterns with `|`"));
    } else if data.layout.tokens().any(|it| it == token) {
        scope.error(
            atom.name().range,
            format!("`{}` is a layout token, which has no text", atom.text()),
        );
    } else {
        data.lookaround.exceptions.extend(scope.test_pattern(pattern).map(|dfa| (token, dfa)));
    }
}

fn has_letters(data: &TableData, kind: TokenKind) -> bool {
    let literal = data.tokens[kind.index()].literal.as_deref();
    literal.is_some_and(|text| text.bytes().any(|byte| byte.is_ascii_alphabetic()))
}

fn require_word(atom: &Atom, scope: &mut Declared<'_>, data: &TableData) -> Option<TokenKind> {
    let kind = scope.require_token(atom)?;
    if !has_letters(data, kind) {
        let message = format!("`{}` is not a literal with ASCII letters", atom.text());
        let error = GrammarError::new(atom.name().range, message);
        scope
            .errors
            .push(error.with_help("a pattern matches in any case if it starts with `(?i)`"));
    }
    Some(kind)
}

/// Finds literals that `caseless` makes the same.
fn check_cases(file: &GrammarFile, scope: &mut Declared<'_>, data: &TableData) {
    let is_caseless = |it: &&BlockEntry<_>| matches!(it.decl, LexerDecl::Caseless(_));
    let Some(entry) = file.lexer.iter().find(is_caseless) else { return };
    let mut seen = FxHashMap::default();
    for (kind, token) in with_ids::<TokenKind, _>(&data.tokens) {
        let Some(text) = &token.literal else { continue };
        let (other, other_text) = *seen.entry(text.to_ascii_lowercase()).or_insert((kind, text));
        if other != kind && [other, kind].iter().any(|it| data.lexing.caseless.contains(it)) {
            let [first, second] = [other_text, text].map(|text| literal_text(text));
            scope.error(entry.range, format!("{first} and {second} differ only in case"));
        }
    }
}
