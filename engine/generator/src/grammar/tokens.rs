//! Numbers the tokens: the built-in ones, the declared ones, then literals as they appear.

use lrmend::TokenKind;
use lrmend::raw::{TableData, TokenInfo, literal_text};
use rustc_hash::FxHashSet;

use super::scope::{Declared, END_NAME, UNKNOWN_NAME, over_limit};
use super::token_names::derive_name;
use crate::error::printable;
use crate::ids::Id;
use crate::limits;
use crate::notation::ast::{GrammarFile, TokenDecl, TokenSpelling};

/// The declared tokens with their kinds, which follow the built-in ones.
pub(super) fn declared(
    file: &GrammarFile,
) -> impl Iterator<Item = (TokenKind, &TokenDecl)> + Clone {
    (TokenKind::UNKNOWN.index() + 1..).map(TokenKind::at).zip(&file.tokens)
}

pub(super) fn declare<'a>(file: &'a GrammarFile, scope: &mut Declared<'a>, data: &mut TableData) {
    for (name, display) in [(END_NAME, "end of input"), (UNKNOWN_NAME, "unknown text")] {
        let (name, display) = (name.to_owned(), display.to_owned());
        data.tokens.push(TokenInfo { name, display, ..TokenInfo::default() });
    }
    if let Some(excess) = file.tokens.get(limits::TOKENS) {
        return scope.errors.push(over_limit(excess.name.range, "tokens", limits::TOKENS));
    }
    for (kind, token) in declared(file) {
        scope.tokens.insert(&token.name.text, kind);
        data.tokens.push(declared_token(token));
        if let TokenSpelling::Literal(literal) = &token.spelling
            && scope.literals.insert(&literal.text, kind).is_some()
        {
            scope.error(
                literal.range,
                format!("{} already has a name", literal_text(&literal.text)),
            );
        }
    }
    link_readings(file, scope, data);
    declare_literals(file, scope, data);
}

fn declared_token(token: &TokenDecl) -> TokenInfo {
    let name = token.name.text.clone();
    let mut info = match &token.spelling {
        TokenSpelling::Literal(literal) => literal_token(name, &literal.text),
        _ => TokenInfo { display: name.clone(), name, sample: "x".into(), ..TokenInfo::default() },
    };
    info.is_trivia = token.is_trivia;
    if let Some(display) = &token.display {
        info.display = printable(display);
    }
    if let Some(sample) = &token.sample {
        info.sample = sample.text.clone();
    }
    info
}

fn literal_token(name: String, literal: &str) -> TokenInfo {
    TokenInfo {
        name,
        display: format!("`{}`", printable(literal)),
        literal: Some(literal.to_owned()),
        sample: literal.to_owned(),
        ..TokenInfo::default()
    }
}

fn link_readings(file: &GrammarFile, scope: &mut Declared<'_>, data: &mut TableData) {
    for (kind, token) in declared(file) {
        let Some(base_name) = &token.reading_of else { continue };
        let base = declared(file).find(|(_, base)| base.name.text == base_name.text);
        let problem = match base {
            None => "is not a token",
            Some((_, base)) if base.reading_of.is_some() => "is itself a reading of a token",
            Some((_, base)) if base.is_trivia || token.is_trivia => {
                "cannot be read as another token: one of the two is trivia"
            }
            Some(_) if !matches!(token.spelling, TokenSpelling::External) => {
                "spells this token, so it takes no pattern or literal of its own"
            }
            Some((base, _)) => {
                data.tokens[kind.index()].reading_of = Some(base);
                continue;
            }
        };
        scope.error(base_name.range, format!("`{}` {problem}", base_name.text));
    }
}

fn declare_literals<'a>(file: &'a GrammarFile, scope: &mut Declared<'a>, data: &mut TableData) {
    let mut taken: FxHashSet<String> = data.tokens.iter().map(|token| token.name.clone()).collect();
    taken.extend(data.nodes.iter().map(|node| node.name.clone()));
    taken.extend(file.rules.iter().map(|rule| rule.name.text.clone()));
    for (text, range) in file.literals() {
        if scope.literals.contains_key(text) {
            continue;
        }
        if data.tokens.len() >= limits::TOKENS {
            return scope.errors.push(over_limit(range, "tokens", limits::TOKENS));
        }
        let name = derive_name(text, |name| taken.contains(name));
        taken.insert(name.clone());
        scope.literals.insert(text, TokenKind::at(data.tokens.len()));
        data.tokens.push(literal_token(name, text));
    }
}
