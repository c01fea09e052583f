//! Checks a loaded table, so that every index in it is in range and every parse comes to an end.

mod conditions;
mod fields;
mod lexing;

use rowan::SyntaxKind;

use super::raw::{Action, Item, Level, RuleId, StateId, Symbol, TableData, Test};
use super::{ProductionId, TokenKind};

/// The most states in a table.
pub const MAX_STATES: usize = u16::MAX as usize;
/// The most cells in ACTION and GOTO together.
pub const MAX_CELLS: usize = 1 << 25;
/// The most plain actions that one cell may come to.
pub const MAX_BRANCHES: usize = 32;

/// The error names the part of the table that is at fault.
type Validity = Result<(), &'static str>;

fn ensure(holds: bool, part: &'static str) -> Validity {
    if holds { Ok(()) } else { Err(part) }
}

/// The decoder has already given ACTION and GOTO their sizes.
pub(super) fn validate(data: &TableData) -> Validity {
    let validator = Validator(data);
    validator.kinds()?;
    validator.productions()?;
    fields::validate(data)?;
    validator.items()?;
    validator.starts()?;
    validator.choices()?;
    let entries: Vec<_> = data.states.iter().map(|state| validator.entry(&state.items)).collect();
    (0..data.states.len())
        .try_for_each(|state| validator.cells(StateId(state as u16), &entries))?;
    lexing::validate(data)?;
    conditions::validate(data)?;
    ensure(data.rule_without_short_text().is_none(), "shortest texts")?;
    ensure(data.cycle().is_none() && data.endless_reduction().is_none(), "reductions")
}

struct Validator<'d>(&'d TableData);

/// What a state asks of every state that leads to it.
struct Preconditions {
    symbol: Symbol,
    /// The rules that start with the symbol, for which there must be a GOTO.
    rules: Vec<RuleId>,
    /// The items that must be in the kernel.
    items: Vec<Item>,
}

impl Validator<'_> {
    fn kinds(&self) -> Validity {
        let TableData { tokens, nodes, pairs, .. } = self.0;
        let kind_count = tokens.len() + nodes.len();
        ensure(tokens.len() >= 2 && !nodes.is_empty() && kind_count <= MAX_STATES, "kinds")?;
        ensure(tokens[..2].iter().all(|t| !t.is_trivia && t.reading_of.is_none()), "tokens")?;
        let is_base =
            |base| self.is_token(base) && tokens[usize::from(base.0)].reading_of.is_none();
        ensure(tokens.iter().filter_map(|token| token.reading_of).all(is_base), "readings")?;
        let mut names = nodes.iter().flat_map(|node| &node.symbol_name);
        ensure(names.all(|kind| usize::from(kind.0) < kind_count), "nodes")?;
        ensure(pairs.iter().all(|&(a, b)| self.is_token(a) && self.is_token(b)), "pairs")
    }

    fn productions(&self) -> Validity {
        let TableData { tokens, rules, productions, hooks, .. } = self.0;
        ensure(rules.len().max(productions.len()) <= MAX_STATES, "rules")?;
        let is_rule = |rule: RuleId| usize::from(rule.0) < rules.len();
        let is_symbol = |symbol: &Symbol| match *symbol {
            Symbol::Token(token) => self.is_token(token) && !tokens[usize::from(token.0)].is_trivia,
            Symbol::Rule(rule) => is_rule(rule),
        };
        for production in productions {
            let length = production.symbols.len();
            let marks = if let Level::Carried(marks) = production.level { marks } else { 0 };
            let holds = is_rule(production.rule)
                && length <= MAX_STATES
                && production.symbols.iter().all(is_symbol)
                && production.node.is_none_or(|node| self.is_node(node))
                && production.hook.is_none_or(|hook| usize::from(hook) < hooks.len())
                && (u32::BITS - marks.leading_zeros()) as usize <= length;
            ensure(holds, "productions")?;
        }
        Ok(())
    }

    fn items(&self) -> Validity {
        for state in &self.0.states {
            let is_item = |item: &Item| {
                self.symbols(item.production).is_some_and(|s| usize::from(item.dot) <= s.len())
            };
            let is_ordered = state.items.is_sorted_by(|a, b| a < b);
            ensure(
                !state.items.is_empty() && is_ordered && state.items.iter().all(is_item),
                "items",
            )?;
        }
        Ok(())
    }

    fn starts(&self) -> Validity {
        ensure(!self.0.starts.is_empty(), "starts")?;
        self.0.starts.iter().try_for_each(|start| {
            let holds = self.is_node(start.node)
                && self.kernel(start.state) == [Item { production: start.production, dot: 0 }]
                && matches!(self.symbols(start.production), Some(&[Symbol::Rule(rule)])
                    if self.goto(start.state, rule).is_some());
            ensure(holds, "starts")
        })
    }

    /// A choice refers only to earlier ones, so following choices ends.
    fn choices(&self) -> Validity {
        let mut branches: Vec<usize> = Vec::new();
        for choice in &self.0.choices {
            let count = |action, may_fail: bool| match action {
                Action::Either(index) => branches.get(usize::from(index)).copied(),
                Action::Error => may_fail.then_some(1),
                Action::Accept => None,
                Action::Shift(_) | Action::Reduce(_) | Action::ShiftOrReduce(..) => Some(1),
            };
            let counts =
                count(choice.first, false).zip(count(choice.second, choice.test != Test::Fork));
            let total = counts.map(|(first, second)| first + second);
            branches.push(total.filter(|&total| total <= MAX_BRANCHES).ok_or("choices")?);
        }
        Ok(())
    }

    /// The cells must agree with the items. By induction, the stack then holds all that stands
    /// before any dot, so a reduction never pops too much and always finds its GOTO.
    fn cells(&self, state: StateId, entries: &[Option<Preconditions>]) -> Validity {
        let (data, index) = (self.0, usize::from(state.0));
        let mut checked = data.states[index].only_reduction;
        let is_only = |id| matches!(self.kernel(state), [only] if only.production == id);
        ensure(checked.is_none_or(|id| is_only(id) && self.may_reduce(state, id)), "reductions")?;
        for (token, action) in data.actions.filled(state) {
            let may_act = |action| self.may_act(state, TokenKind(token), action, entries);
            let holds = match action {
                Action::Reduce(id) if checked.replace(id) == Some(id) => continue,
                Action::Either(choice) => {
                    usize::from(choice) < data.choices.len()
                        && data.states[index].only_reduction.is_none()
                        && data.branches(action).all(may_act)
                }
                _ => may_act(action),
            };
            ensure(holds, "actions")?;
        }
        for (rule, action) in data.gotos.filled(state) {
            if let Action::Shift(to) = action {
                ensure(self.may_enter(state, Symbol::Rule(RuleId(rule)), to, entries), "gotos")?;
            }
        }
        Ok(())
    }

    fn may_act(
        &self,
        state: StateId,
        token: TokenKind,
        action: Action,
        entries: &[Option<Preconditions>],
    ) -> bool {
        let may_shift = |to| self.may_enter(state, Symbol::Token(token), to, entries);
        match action {
            Action::Error => true,
            Action::Shift(to) => may_shift(to),
            Action::Reduce(id) => self.may_reduce(state, id),
            Action::ShiftOrReduce(to, id) => may_shift(to) && self.may_reduce(state, id),
            Action::Accept => {
                let accepts = |item: &Item| item.dot == 1 && self.is_start(item.production);
                token == TokenKind::END && self.kernel(state).iter().any(accepts)
            }
            Action::Either(_) => false,
        }
    }

    /// `None` if nothing may lead to a state with this kernel.
    fn entry(&self, kernel: &[Item]) -> Option<Preconditions> {
        let (mut symbol, mut rules, mut items) = (None, Vec::new(), Vec::new());
        for &Item { production, dot } in kernel {
            let (info, dot) = (&self.0.productions[usize::from(production.0)], dot.checked_sub(1)?);
            let last = info.symbols[usize::from(dot)];
            if *symbol.get_or_insert(last) != last {
                return None;
            } else if dot > 0 || self.is_start(production) {
                items.push(Item { production, dot });
            } else if rules.last() != Some(&info.rule) {
                rules.push(info.rule);
            }
        }
        Some(Preconditions { symbol: symbol?, rules, items })
    }

    #[inline]
    fn may_enter(
        &self,
        from: StateId,
        symbol: Symbol,
        to: StateId,
        entries: &[Option<Preconditions>],
    ) -> bool {
        let Some(Some(entry)) = entries.get(usize::from(to.0)) else { return false };
        entry.symbol == symbol
            && entry.rules.iter().all(|&rule| self.goto(from, rule).is_some())
            && entry.items.iter().all(|item| self.has(from, item.production, item.dot))
    }

    fn may_reduce(&self, state: StateId, id: ProductionId) -> bool {
        let Some(production) = self.0.productions.get(usize::from(id.0)) else { return false };
        match production.symbols.len() {
            0 => {
                let expects_rule = |item: &Item| {
                    let next =
                        self.symbols(item.production).and_then(|s| s.get(usize::from(item.dot)));
                    matches!(next, Some(Symbol::Rule(_)))
                };
                self.goto(state, production.rule).is_some()
                    && self.kernel(state).iter().any(expects_rule)
            }
            length => !self.is_start(id) && self.has(state, id, length as u16),
        }
    }

    fn has(&self, state: StateId, production: ProductionId, dot: u16) -> bool {
        self.kernel(state).binary_search(&Item { production, dot }).is_ok()
    }

    /// Empty if there is no such state.
    fn kernel(&self, state: StateId) -> &[Item] {
        self.0.states.get(usize::from(state.0)).map_or(&[], |state| &state.items)
    }

    fn symbols(&self, id: ProductionId) -> Option<&[Symbol]> {
        Some(&self.0.productions.get(usize::from(id.0))?.symbols)
    }

    fn goto(&self, state: StateId, rule: RuleId) -> Option<StateId> {
        self.0.goto_at(state, rule)
    }

    fn is_start(&self, id: ProductionId) -> bool {
        self.0.starts.iter().any(|start| start.production == id)
    }

    /// A token of the grammar, and not a built-in one.
    fn is_token(&self, token: TokenKind) -> bool {
        (2..self.0.tokens.len()).contains(&usize::from(token.0))
    }

    fn is_node(&self, kind: SyntaxKind) -> bool {
        usize::from(kind.0).checked_sub(self.0.tokens.len()).is_some_and(|n| n < self.0.nodes.len())
    }
}
