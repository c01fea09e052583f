//! From a macro in the text to the tokens that the parser is given for it.

use lrmend::language::{Expansion, Place};
use rustc_hash::FxHashMap;

use super::expander::{self, MOST_WORK, MacroToken, SurroundingFile, tokens_of};
use super::macros::{Macro, group_len, seems_unbalanced};
use crate::lexer::outside;
use crate::names::{Tag, kinds, lookahead};
use crate::{C, SyntaxKind as K};

/// The use of a macro at a place.
struct Use<'p, 'a> {
    c: &'p C,
    place: &'p mut Place<'a, C>,
    /// The name and the parenthesised groups after it, as far as they have been asked for.
    written: Vec<MacroToken>,
    /// Which of its definitions an inner macro gets, or `None` if inner macros stay as they are.
    inner: Option<usize>,
    /// The most definitions that an inner macro has had.
    most_definitions: usize,
    inner_macros: FxHashMap<Box<str>, Vec<Macro>>,
}

impl SurroundingFile for Use<'_, '_> {
    fn token(&mut self, at: usize) -> Option<MacroToken> {
        if at >= self.written.len() {
            let next = self.written.len();
            let end =
                if next == 0 { 1 } else { lookahead::past_parentheses(self.place, next, false)? };
            for at in next..end {
                let kind = K::from_token(self.place.peek(at).kind);
                self.written.push(MacroToken::written(kind, self.place.text(at)));
            }
        }
        self.written.get(at).cloned()
    }

    fn definition(&mut self, name: &str) -> Option<Macro> {
        let nth = self.inner?;
        let known = self.inner_macros.entry(name.into());
        let macros = known.or_insert_with(|| self.c.definitions.macros(self.place, name));
        self.most_definitions = self.most_definitions.max(macros.len());
        macros.get(nth).or(macros.first()).cloned()
    }
}

pub(crate) fn expand(c: &C, place: &mut Place<'_, C>, is_near: bool, all: &mut Vec<Expansion>) {
    let (token, name) = (place.token(), place.text(0));
    let (kind, reading) = (K::from_token(token.kind), Tag(token.tag).as_fixed());
    if kind != K::Ident || reading.is_some() {
        let follows_include = reading == Some(kind) || reading == Some(K::CommaAfterInclude);
        return all
            .extend((is_near && follows_include && kind != K::Ident).then(|| after_include(kind)));
    }
    let mut macros = c.definitions.macros(place, name);
    let (written, inner_macros) = Default::default();
    let mut used = Use { c, place, written, inner: None, most_definitions: 0, inner_macros };
    if is_near
        && Tag(token.tag).evidence().looks_like_macro()
        && macros.iter().all(|it| outside::role(name, it.text()).alias.is_some())
    {
        all.extend(of_unknown(&mut used));
    }
    macros.retain(|it| is_near || seems_unbalanced(it.text()));
    let (mut found, mut budgets) = (Vec::new(), [MOST_WORK; 2]);
    for definition in &macros {
        used.add_expansions(definition, &mut budgets, &mut found);
    }
    all.extend(found.iter().map(|(tokens, len)| for_parser(c, used.place, tokens, *len)));
}

impl Use<'_, '_> {
    /// Inner macros get their first definitions, then their second and so on, and at last stay as
    /// they are. That last way has a budget of its own, so that it is tried however large they are.
    fn add_expansions(
        &mut self,
        definition: &Macro,
        budgets: &mut [usize; 2],
        found: &mut Vec<(Vec<MacroToken>, usize)>,
    ) {
        (self.inner, self.most_definitions) = (Some(0), 0);
        let follows_operand = self.place.may_take(K::Arrow.into());
        loop {
            let budget = &mut budgets[usize::from(self.inner.is_none())];
            let before = *budget;
            let result = expander::expand(self, definition, budget);
            let is_spent = result.is_err();
            if is_spent {
                self.place.blame("the limit on the work for one macro's expansion");
            }
            // Long arguments add to the budget, but only for their own expansion.
            *budget = if is_spent { 0 } else { before.min(*budget) };
            if let Ok(Some((tokens, len))) = result {
                if follows_operand && tokens.first().is_some_and(passes_for_operator) {
                    return;
                }
                let is_same = |it: &(Vec<MacroToken>, usize)| {
                    it.1 == len
                        && it.0.iter().map(|it| &it.text).eq(tokens.iter().map(|it| &it.text))
                };
                // Another name for the same thing explains nothing, and less is known of it.
                let is_renaming =
                    matches!(&tokens[..], [it] if len == 1 && outside::is_name(&it.text));
                if !is_renaming && !found.iter().any(is_same) {
                    found.push((tokens, len));
                }
            }
            let Some(nth) = self.inner.filter(|_| is_spent || self.most_definitions > 0) else {
                return;
            };
            self.inner = Some(nth + 1).filter(|&next| next < self.most_definitions && !is_spent);
        }
    }
}

/// A token after an `#include`, with what the file must supply: a value, or entries between commas.
fn after_include(kind: K) -> Expansion {
    let mut expansion = Expansion::new(K::AfterInclude.into(), 1);
    let starts_entry = matches!(kind, K::Number | K::LBrace | K::Dot);
    expansion.token(if starts_entry { K::Comma } else { K::Number }.into());
    expansion.token(kind.into());
    expansion
}

/// What a name that looks like a macro must stand for, where no one slip would give the text.
fn of_unknown(used: &mut Use<'_, '_>) -> Option<Expansion> {
    used.token(0).and(used.token(1))?;
    let Use { c, place, written, .. } = used;
    let [name, _, inside @ .., MacroToken { kind: K::RParen, .. }] = &written[..] else {
        return None;
    };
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
fn joins_on(place: &Place<'_, C>, arguments: &[MacroToken], next: K) -> bool {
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

/// After `a`, a constant such as `(1 << 2)` or `-1` would parse, and hide the lost `,` between them.
fn passes_for_operator(first: &MacroToken) -> bool {
    !first.is_written && matches!(first.kind, K::LParen | K::Minus | K::Amp)
}

fn for_parser(c: &C, place: &mut Place<'_, C>, tokens: &[MacroToken], covers: usize) -> Expansion {
    let mut expansion = Expansion::new(K::ExpandedMacro.into(), covers);
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        at += 1;
        match token.kind {
            K::Ident if outside::is_pragma(c, &token.text) => {
                at += group_len(tokens[at..].iter().map(|it| it.kind)).unwrap_or(0)
            }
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
