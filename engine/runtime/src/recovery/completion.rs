//! The shortest way to finish what is open on a stack.

use crate::TokenKind;
use crate::language::Language;
use crate::machine::{Cursor, OpenItem, Probe};
use crate::raw::{Item, Symbol};
use crate::table::lookup::Class;

/// A chain of operators or `else if`s finishes many items with no token, though not more than this
/// for each token that may be invented.
const ITEMS_PER_TOKEN: usize = 16;

/// Up to `longest` tokens that lead towards the end of the text, each with the parser after it.
pub(super) fn of<L: Language>(
    probe: &mut Probe<'_, L>,
    mut cursor: Cursor,
    longest: usize,
) -> Vec<(TokenKind, Cursor)> {
    let (data, analysis) = (probe.table().raw(), probe.table().analysis());
    let mut tokens = Vec::new();
    let mut patience = longest.saturating_mul(ITEMS_PER_TOKEN);
    loop {
        let mut items = probe.open_items(cursor.config.top).take(patience);
        let is_unfinished = |open: &OpenItem| {
            patience -= 1;
            analysis.remaining(data, open.item) > 0
        };
        let Some(open) = items.find(is_unfinished) else { return tokens };
        let mut pending: Vec<Symbol> = data.rest(open.item).iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Rule(rule) => {
                    let item = Item { production: data.rules[rule.0 as usize].shortest, dot: 0 };
                    if analysis.remaining(data, item) > 0 {
                        pending.extend(data.rest(item).iter().rev());
                    }
                }
                Symbol::Token(kind) => match invent(probe, cursor, kind) {
                    Some(next) if tokens.len() < longest => cursor = tokens.push_mut(next).1,
                    _ => return tokens,
                },
            }
        }
    }
}

/// Precedence may forbid what the rules allow, so each token is tried. An automatic terminator is
/// written as the grammar's own, if that fits.
fn invent<L: Language>(
    probe: &mut Probe<'_, L>,
    cursor: Cursor,
    kind: TokenKind,
) -> Option<(TokenKind, Cursor)> {
    let table = probe.table();
    let written = table.lookup().terminator.filter(|_| table.raw().layout.automatic == Some(kind));
    let kind = if probe.class_of(kind) == Class::Keyword {
        name_for(probe, cursor, kind).unwrap_or(kind)
    } else {
        kind
    };
    written.into_iter().chain([kind]).find_map(|kind| Some((kind, probe.invent(cursor, kind)?)))
}

/// Where a keyword does no more than a name would, it is only the first of many that may stand for one.
fn name_for<L: Language>(
    probe: &mut Probe<'_, L>,
    cursor: Cursor,
    keyword: TokenKind,
) -> Option<TokenKind> {
    let state_after = |probe: &mut Probe<'_, L>, kind: TokenKind| {
        probe.invent(cursor, kind).map(|it| probe.stacks()[it.config.top].state)
    };
    let name = probe.table().lookup().name?;
    (state_after(probe, name)? == state_after(probe, keyword)?).then_some(name)
}
