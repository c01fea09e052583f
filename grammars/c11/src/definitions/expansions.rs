//! From a macro in the text to the tokens that the parser is given for it.

use lrmend::language::{Expansion, Place};

use super::expander::{Expander, Token};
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
    if macros.is_empty() && is_near && Tag(token.tag).evidence().looks_like_macro() {
        return all.extend(as_arguments(c, place));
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
        for inner in INNER_CHOICES {
            let mut expander = Expander::new(&c.definitions, inner);
            let Some((tokens, len)) = expander.replace(definition, &written) else { continue };
            if follows_operand && tokens.first().is_some_and(passes_for_operator) {
                break;
            }
            let is_same = |it: &(Vec<Token>, usize)| {
                it.1 == len && it.0.iter().map(|it| &it.text).eq(tokens.iter().map(|it| &it.text))
            };
            if !found.iter().any(is_same) {
                found.push((tokens, len));
            }
        }
    }
    all.extend(found.iter().map(|(tokens, len)| for_parser(c, place, tokens, *len)));
}

/// An unknown macro may stand for its arguments, as `WHEN(a &&) b` and `f(a WHEN(, b))` do. Only
/// arguments that join on to the text beside them speak for that.
fn as_arguments(c: &C, place: &mut Place<'_, C>) -> Option<Expansion> {
    let written = call(place);
    let [_, _, inside @ .., K::RParen] = &written.iter().map(|it| it.kind).collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let next = K::from_token(place.peek(written.len()).kind);
    let is_head = match *inside.last()? {
        K::Semicolon => next != K::Semicolon,
        K::Eq => next != K::Semicolon && !kinds::is_operator(next),
        K::AmpAmp | K::PipePipe | K::Pipe | K::Colon | K::Comma => {
            matches!(next, K::Ident | K::Number | K::String | K::Bang)
        }
        _ => false,
    };
    let is_tail = inside[0] == K::Comma && !place.may_take(K::Number.into());
    (is_head || is_tail).then(|| for_parser(c, place, &written[2..][..inside.len()], written.len()))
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
    !first.is_written && (first.kind == K::LParen || kinds::is_prefix_operator(first.kind))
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
