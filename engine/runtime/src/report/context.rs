//! Where in the grammar the parser stands: the rule in progress, the stack and the items.

use crate::language::Language;
use crate::machine::{Config, Engine, Frame};
use crate::raw::{StateId, Symbol, TableData};
use crate::recovery::OpenItems;
use crate::text::text_range;
use crate::{Related, StackEntry, TokenKind};

/// Diagnostics stay small however deep the nesting is.
const MOST_ENTRIES: usize = 16;
const MOST_ITEMS: usize = 8;
const DEEPEST_LOOK: usize = 64;

impl TableData {
    /// The symbol that leads to a state.
    pub(crate) fn symbol_of(&self, state: StateId) -> Option<Symbol> {
        let item = self.states[state.0 as usize].items.first()?;
        let symbols = &self.productions[item.production.0 as usize].symbols;
        symbols.get(usize::from(item.dot).checked_sub(1)?).copied()
    }
}

impl<'a, L: Language> Engine<'a, L> {
    /// The innermost named rule that has started before `at` and that `next` would be a part of.
    pub(super) fn rule_in_progress(
        &mut self,
        config: Config,
        at: usize,
        next: Option<TokenKind>,
    ) -> Option<&'a str> {
        let (data, number) = (self.data, self.state.run.base + at as u32);
        let mut top = config.top;
        if let Some(kind) = next {
            let (logged, plan) = (
                self.state.run.log.len(),
                std::mem::replace(&mut self.plan, self.table.event_plan()),
            );
            let step = self.step::<true>(config, self.invented(at, kind));
            self.plan = plan;
            let mut finished = self
                .state
                .run
                .log
                .drain(logged..)
                .filter(|it| it.first < number && number < it.end);
            if let Some(name) = finished.find_map(|it| data.display_of(data.rule_of(it.production)))
            {
                return Some(name);
            }
            top = step.next.map_or(top, |config| config.top);
        }
        let stacks = &self.state.stacks;
        let items = OpenItems::new(self.table, stacks, stacks[top]).take(DEEPEST_LOOK);
        let mut is_pending = next.is_some();
        items
            .filter(|open| {
                is_pending |= !data.rest(open.item).is_empty();
                let is_unit = data.productions[open.item.production.0 as usize].symbols.len() == 1;
                is_pending && open.start.first < number && open.item.dot > 0 && !is_unit
            })
            .find_map(|open| data.display_of(data.rule_of(open.item.production)))
    }

    pub(super) fn labelled_stack(&self, top: Frame) -> Vec<StackEntry> {
        let entry = |frame: Frame| {
            let label = match self.data.symbol_of(frame.state)? {
                Symbol::Token(kind) => self.table.token_display(kind),
                Symbol::Rule(rule) => {
                    self.data.display_of(rule).unwrap_or(&self.data.rules[rule.0 as usize].name)
                }
            };
            Some(StackEntry { label: label.to_owned(), start: frame.offset().into() })
        };
        let mut entries: Vec<StackEntry> =
            self.state.stacks.down(top).take(MOST_ENTRIES).filter_map(entry).collect();
        entries.reverse();
        entries
    }

    /// The items of a state, those that could take `next` first.
    pub(super) fn active_items(&self, state: StateId, next: Option<TokenKind>) -> Vec<String> {
        let mut items = self.data.states[state.0 as usize].items.clone();
        items.sort_by_key(|&item| self.data.rest(item).first().copied() != next.map(Symbol::Token));
        items.into_iter().take(MOST_ITEMS).map(|item| self.data.item_text(item)).collect()
    }

    /// The bracket that `closer` would close.
    pub(super) fn opening_bracket(&self, top: Frame, closer: TokenKind) -> Option<Related> {
        self.state.stacks.down(top).take(DEEPEST_LOOK).find_map(|frame| {
            let Symbol::Token(kind) = self.data.symbol_of(frame.state)? else { return None };
            let is_real = frame.origin == frame.offset();
            let literal = self
                .table
                .token_literal(kind)
                .filter(|_| is_real && self.data.pairs.contains(&(kind, closer)))?;
            let start = frame.offset() as usize;
            let range = text_range(start..self.text.ceil_char_boundary(start + literal.len()));
            Some(Related { range, message: format!("to match this `{literal}`") })
        })
    }
}
