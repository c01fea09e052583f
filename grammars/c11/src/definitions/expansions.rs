//! From a macro in the text to the tokens that the parser is given for it.

use lrmend::language::{Expansion, Place};

use super::expander::{Expander, Token, tokens_of};
use crate::lexer::outside;
use crate::names::{Tag, kinds};
use crate::{C, SyntaxKind as K};

/// So many definitions of one name are tried.
const MOST_DEFINITIONS: usize = 4;
/// The most tokens in the arguments of a macro.
const LONGEST_CALL: usize = 1000;
/// Inner macros get their first definitions, then their second, and at last stay as they are.
const INNER_CHOICES: [Option<usize>; 3] = [Some(0), Some(1), None];

pub(crate) fn expand(c: &C, place: &mut Place<'_, C>, is_near: bool, all: &mut Vec<Expansion>) {
    let token = place.token();
    if token.kind != K::Ident.into() || Tag(token.tag).as_fixed().is_some() {
        return;
    }
    let mut macros = c.definitions.macros(place.text(0));
    let is_unknown = macros.iter().all(|it| it.alias().is_some());
    if is_unknown && is_near && Tag(token.tag).evidence().looks_like_macro() {
        all.extend(of_unknown(c, place));
    }
    macros.retain(|it| is_near || it.seems_unbalanced());
    macros.dedup();
    if macros.is_empty() {
        return;
    }
    let written = call(place);
    let follows_operand = place.may_take(K::Arrow.into());
    let mut found: Vec<(Vec<Token>, usize)> = Vec::new();
    for definition in macros.iter().take(MOST_DEFINITIONS) {
        let mut most_definitions = 1;
        for inner in INNER_CHOICES {
            // With no inner macro that has such a definition, the result would be the same again.
            if inner.unwrap_or(0) >= most_definitions {
                continue;
            }
            let mut expander = Expander::new(&c.definitions, inner);
            let replaced = expander.replace(definition, &written);
            most_definitions = expander.most_definitions;
            let Some((tokens, len)) = replaced else { continue };
            if follows_operand && tokens.first().is_some_and(passes_for_operator) {
                break;
            }
            let is_same = |it: &(Vec<Token>, usize)| {
                it.1 == len && it.0.iter().map(|it| &it.text).eq(tokens.iter().map(|it| &it.text))
            };
            // Another name for the same thing explains nothing, and less is known of it.
            let is_renaming = matches!(&tokens[..], [it] if len == 1 && outside::is_name(&it.text));
            if !is_renaming && !found.iter().any(is_same) {
                found.push((tokens, len));
            }
        }
    }
    all.extend(found.iter().map(|(tokens, len)| for_parser(c, place, tokens, *len)));
}

/// What a name that looks like a macro must stand for, where no one slip would give the text.
fn of_unknown(c: &C, place: &mut Place<'_, C>) -> Option<Expansion> {
    let written = call(place);
    let [name, _, inside @ .., Token { kind: K::RParen, .. }] = &written[..] else { return None };
    let mut kind = |ahead: usize| K::from_token(place.peek(written.len() + ahead).kind);
    let (next, second) = (kind(0), kind(1));
    // `TRY(a) else`, or `TRY(a); else` in a chain of its like. One alone has rather lost its braces.
    let is_chained =
        place.previous() == K::ElseKw.into() || place.text(written.len() + 2) == &*name.text;
    let stands_for = match next {
        K::ElseKw => tokens_of("if (0);"),
        K::Semicolon if second == K::ElseKw && is_chained => tokens_of("if (0)"),
        _ if joins_on(place, inside, next) => inside.to_vec(),
        _ => return None,
    };
    Some(for_parser(c, place, &stands_for, written.len()))
}

/// Whether arguments fit only with the text beside them, as in `WHEN(a &&) b` and `a WHEN(, b)`.
fn joins_on(place: &Place<'_, C>, arguments: &[Token], next: K) -> bool {
    let is_head = match arguments.last().map(|it| it.kind) {
        Some(K::Semicolon) => next != K::Semicolon,
        Some(K::Eq) => next != K::Semicolon && !kinds::is_operator(next),
        Some(K::AmpAmp | K::PipePipe | K::Pipe | K::Colon | K::Comma) => {
            matches!(next, K::Ident | K::Number | K::String | K::Bang)
        }
        _ => false,
    };
    let follows_operand = !place.may_take(K::Number.into());
    is_head || (follows_operand && arguments.first().is_some_and(|it| it.kind == K::Comma))
}

/// The macro's name, with the parenthesised tokens after it.
fn call(place: &mut Place<'_, C>) -> Vec<Token> {
    let (mut tokens, mut depth) = (Vec::new(), 0);
    for at in 0..LONGEST_CALL {
        let (kind, text) = (K::from_token(place.peek(at).kind), place.text(at));
        if kind == K::EndOfInput || (at > 0 && depth == 0 && (at > 1 || kind != K::LParen)) {
            break;
        }
        depth += isize::from(kind == K::LParen) - isize::from(kind == K::RParen);
        tokens.push(Token { kind, text: text.into(), is_written: true });
    }
    tokens
}

/// After `a`, a constant such as `(1 << 2)` or `-1` would parse, and hide the lost `,` between them.
fn passes_for_operator(first: &Token) -> bool {
    !first.is_written && matches!(first.kind, K::LParen | K::Minus | K::Amp)
}

fn for_parser(c: &C, place: &mut Place<'_, C>, tokens: &[Token], covers: usize) -> Expansion {
    let mut expansion = Expansion::new(K::ExpandedMacro.into(), covers);
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        at += 1;
        match token.kind {
            K::Ident if outside::is_pragma(c, &token.text) => at += group_len(&tokens[at..]),
            K::Ident => outside::add_word(c, place, &token.text, &mut expansion),
            K::LBracket if tokens.get(at).is_some_and(|it| it.kind == K::LBracket) => {
                let tag = Tag::fixed(K::AttributeStart).0;
                expansion.name(K::LBracket.into(), Default::default(), tag);
            }
            kind => expansion.token(kind.into()),
        }
    }
    expansion
}

/// How many tokens the parentheses at the start take, or 0 if there are none.
fn group_len(tokens: &[Token]) -> usize {
    let mut depth = 0;
    let last = tokens.iter().position(|it| {
        depth += isize::from(it.kind == K::LParen) - isize::from(it.kind == K::RParen);
        depth <= 0
    });
    last.filter(|&it| it > 0).map_or(0, |it| it + 1)
}
