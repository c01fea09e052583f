//! Where in the grammar the parser stands: the rule in progress, the stack and the items.

use super::expected;
use crate::language::Language;
use crate::machine::{Cursor, Frame, Probe};
use crate::raw::{Item, StateId, Symbol};
use crate::table::lookup::Class;
use crate::text::text_range;
use crate::{Diagnostic, Related, StackEntry, TokenKind};

/// Diagnostics stay small however deep the nesting is.
const MOST_ENTRIES: usize = 16;
const MOST_ITEMS: usize = 8;
const DEEPEST_LOOK: usize = 64;

/// Says where the parser stands before the token at `at`, which a repair puts `added` before.
pub(super) fn add_context<L: Language>(
    probe: &mut Probe<'_, L>,
    diagnostic: &mut Diagnostic,
    at: usize,
    added: &[TokenKind],
) {
    let (cursor, next) = (expected::cursor_before(probe, at), added.first().copied());
    let followers = expected::followers(probe, cursor);
    let top = match next {
        Some(kind) => probe.meet(cursor, kind).1,
        None => probe.stacks()[cursor.config.top],
    };
    diagnostic.expected = expected::summarise(probe.table(), &followers, next);
    diagnostic.expected_tokens = followers.iter().map(|follower| follower.0).collect();
    diagnostic.rule = rule_in_progress(probe, cursor, next).map(str::to_owned);
    diagnostic.stack = labelled_stack(probe, top);
    diagnostic.items = active_items(probe, top.state, next);
    let closer = added.iter().find(|&&kind| probe.class_of(kind).closes());
    diagnostic.related = closer.and_then(|&closer| opening_bracket(probe, top, closer));
}

/// The innermost named rule that has started before the cursor and that `next` would be a part of.
fn rule_in_progress<'a, L: Language>(
    probe: &mut Probe<'a, L>,
    cursor: Cursor,
    next: Option<TokenKind>,
) -> Option<&'a str> {
    let (data, number) = (probe.table().raw(), probe.number(cursor.at));
    let mut top = cursor.config.top;
    if let Some(kind) = next {
        let (after, reductions) = probe.trace(cursor, kind);
        let mut finished = reductions.iter().filter(|it| it.first < number && number < it.end);
        if let Some(name) = finished.find_map(|it| data.display_of(data.rule_of(it.production))) {
            return Some(name);
        }
        top = after.map_or(top, |config| config.top);
    }
    let items = probe.open_items(top).take(DEEPEST_LOOK);
    let mut is_pending = next.is_some();
    // A rule whose only token is the repair's is the repair's too.
    let is_invented = |item: Item| {
        let symbols = &data.productions[item.production.0 as usize].symbols;
        let mut tokens = symbols.iter().filter(|it| matches!(it, Symbol::Token(_)));
        let is_last = symbols[..item.dot.into()].last().copied() == next.map(Symbol::Token);
        is_last
            && next.is_some_and(|it| probe.class_of(it) == Class::Mark)
            && tokens.nth(1).is_none()
    };
    items
        .filter(|open| {
            is_pending |= !data.rest(open.item).is_empty();
            let is_unit = data.productions[open.item.production.0 as usize].symbols.len() == 1;
            is_pending
                && !is_invented(open.item)
                && open.start.first < number
                && open.item.dot > 0
                && !is_unit
        })
        .find_map(|open| data.display_of(data.rule_of(open.item.production)))
}

fn labelled_stack<L: Language>(probe: &Probe<'_, L>, top: Frame) -> Vec<StackEntry> {
    let entry = |frame: Frame| {
        let label = match probe.table().raw().symbol_of(frame.state)? {
            Symbol::Token(kind) => probe.table().token_display(kind),
            Symbol::Rule(rule) => probe
                .table()
                .raw()
                .display_of(rule)
                .unwrap_or(&probe.table().raw().rules[rule.0 as usize].name),
        };
        Some(StackEntry { label: label.to_owned(), start: frame.offset().into() })
    };
    let mut entries: Vec<StackEntry> =
        probe.stacks().down(top).take(MOST_ENTRIES).filter_map(entry).collect();
    entries.reverse();
    entries
}

/// The items of a state, those that could take `next` first.
fn active_items<L: Language>(
    probe: &Probe<'_, L>,
    state: StateId,
    next: Option<TokenKind>,
) -> Vec<String> {
    let mut items = probe.table().raw().states[state.0 as usize].items.clone();
    items.sort_by_key(|&item| {
        probe.table().raw().rest(item).first().copied() != next.map(Symbol::Token)
    });
    items.into_iter().take(MOST_ITEMS).map(|item| probe.table().raw().item_text(item)).collect()
}

/// The bracket that `closer` would close.
fn opening_bracket<L: Language>(
    probe: &Probe<'_, L>,
    top: Frame,
    closer: TokenKind,
) -> Option<Related> {
    probe.stacks().down(top).take(DEEPEST_LOOK).find_map(|frame| {
        let Symbol::Token(kind) = probe.table().raw().symbol_of(frame.state)? else { return None };
        let is_real = !frame.has_no_width();
        let literal = probe
            .table()
            .token_literal(kind)
            .filter(|_| is_real && probe.table().raw().pairs.contains(&(kind, closer)))?;
        let start = frame.offset() as usize;
        let range = text_range(start..probe.text().ceil_char_boundary(start + literal.len()));
        Some(Related { range, message: format!("to match this `{literal}`") })
    })
}
