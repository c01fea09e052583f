//! Finds what would keep a parser from ever finishing. The generator and the loader both ask.

use super::raw::{Action, RuleId, StateId, Symbol, TableData};
use super::{ProductionId, TokenKind};

/// The most symbols in the derivation of a rule's shortest text.
pub const MAX_SHORTEST_SYMBOLS: usize = 100_000;

impl TableData {
    /// For each rule, whether it derives some text by `allowed` productions alone.
    pub fn derivable_rules(&self, allowed: impl Fn(ProductionId) -> bool) -> Vec<bool> {
        self.derivation_sizes(allowed).iter().map(Option::is_some).collect()
    }

    /// A rule whose `shortest` productions loop, or take too long to follow.
    pub fn rule_without_short_text(&self) -> Option<RuleId> {
        let sizes = self.derivation_sizes(|id| self.rules[self.rule_index(id)].shortest == id);
        let is_long = |size: &Option<usize>| size.is_none_or(|size| size > MAX_SHORTEST_SYMBOLS);
        sizes.iter().position(is_long).map(|rule| RuleId(rule as u16))
    }

    /// For each rule, the number of symbols in some derivation by `allowed` productions.
    fn derivation_sizes(&self, allowed: impl Fn(ProductionId) -> bool) -> Vec<Option<usize>> {
        let mut users = vec![Vec::new(); self.rules.len()];
        let mut waits_for = vec![0; self.productions.len()];
        let mut ready = Vec::new();
        for id in self.production_ids().filter(|&id| allowed(id)) {
            for rule in self.rules_in(id) {
                users[rule].push(id);
                waits_for[usize::from(id.0)] += 1;
            }
            ready.extend((waits_for[usize::from(id.0)] == 0).then_some(id));
        }
        let mut sizes = vec![None; self.rules.len()];
        while let Some(id) = ready.pop() {
            if sizes[self.rule_index(id)].is_some() {
                continue;
            }
            let inner = self.rules_in(id).filter_map(|rule| sizes[rule]);
            sizes[self.rule_index(id)] =
                Some(inner.fold(self.length_of(id), usize::saturating_add));
            for &user in &users[self.rule_index(id)] {
                waits_for[usize::from(user.0)] -= 1;
                ready.extend((waits_for[usize::from(user.0)] == 0).then_some(user));
            }
        }
        sizes
    }

    /// Productions by which a rule derives just itself, each using the next one's rule.
    pub fn cycle(&self) -> Option<Vec<ProductionId>> {
        let has_no_token = |id| self.rules_in(id).count() == self.length_of(id);
        let is_nullable = self.derivable_rules(has_no_token);
        let mut edges = vec![Vec::new(); self.rules.len()];
        for id in self.production_ids().filter(|&id| has_no_token(id)) {
            let solid = self.rules_in(id).filter(|&rule| !is_nullable[rule]).count();
            let alone = self.rules_in(id).filter(|&rule| solid == usize::from(!is_nullable[rule]));
            edges[self.rule_index(id)].extend(alone.map(|rule| (id, rule)));
        }
        // A depth-first search that uses each edge up, so a finished rule has none left.
        let mut depths = vec![None; self.rules.len()];
        let mut path: Vec<ProductionId> = Vec::new();
        for mut rule in 0..self.rules.len() {
            loop {
                depths[rule] = Some(path.len());
                if let Some((id, next)) = edges[rule].pop() {
                    path.push(id);
                    if let Some(depth) = depths[next] {
                        return Some(path.split_off(depth));
                    }
                    rule = next;
                } else {
                    depths[rule] = None;
                    let Some(id) = path.pop() else { break };
                    rule = self.rule_index(id);
                }
            }
        }
        None
    }

    /// An empty production that is reduced again and again before a token, as the stack grows.
    ///
    /// A loop that does not grow the stack needs a [`TableData::cycle`], which must be ruled out
    /// first. Run-time precedence is assumed to choose the reduction, and a choice any branch.
    pub fn endless_reduction(&self) -> Option<(ProductionId, TokenKind)> {
        let mut fates = vec![Fate::default(); self.states.len()];
        let mut pushes = Vec::new();
        for state in (0..self.states.len()).filter(|&state| self.may_push_empty_rule(state)) {
            let may_be_empty = |(_, action): &(u16, Action)| match *action {
                Action::Shift(_) => false,
                Action::Reduce(id) => self.length_of(id) == 0,
                _ => true,
            };
            let cells = self.actions.filled(StateId(state as u16));
            let tokens = cells.filter(may_be_empty).map(|(token, _)| usize::from(token));
            let is_empty = |&token: &usize| self.empty_reduction(state, token).is_some();
            pushes.extend(tokens.filter(is_empty).map(|token| (token, state)));
        }
        pushes.sort_unstable();
        pushes.into_iter().find_map(|(token, state)| {
            let again = self.recurring_state(state, token, &mut fates)?;
            Some((self.empty_reduction(again, token)?, TokenKind(token as u16)))
        })
    }

    /// Most states have no rule after a dot, and so cannot reduce an empty production.
    fn may_push_empty_rule(&self, state: usize) -> bool {
        self.states[state].items.iter().any(|item| {
            let symbols = &self.productions[usize::from(item.production.0)].symbols;
            matches!(symbols.get(usize::from(item.dot)), Some(Symbol::Rule(_)))
        })
    }

    /// Follows all reductions on `token` above `state`, to find a state that comes to stand above
    /// itself. `fates` has an entry for each state.
    fn recurring_state(&self, state: usize, token: usize, fates: &mut [Fate]) -> Option<usize> {
        let mut stack = Vec::new();
        if fates[state].token != Some(token) {
            stack.push(self.open(state, token, fates));
        }
        while let Some(frame) = stack.last_mut() {
            let Some(&rule) = frame.rules.get(frame.done) else {
                fates[frame.state].is_open = false;
                stack.pop();
                continue;
            };
            if let Some(above) = self.goto_at(StateId(frame.state as u16), rule) {
                let above = usize::from(above.0);
                if fates[above].token != Some(token) {
                    stack.push(self.open(above, token, fates));
                    continue;
                }
                if fates[above].is_open {
                    return Some(above);
                }
                for index in 0..fates[above].pops.len() {
                    let (rule, depth) = fates[above].pops[index];
                    frame.note(rule, depth - 1, &mut fates[frame.state]);
                }
            }
            frame.done += 1;
        }
        None
    }

    fn open(&self, state: usize, token: usize, fates: &mut [Fate]) -> RuleVisit {
        let (fate, mut frame) =
            (&mut fates[state], RuleVisit { state, rules: Vec::new(), done: 0 });
        (fate.token, fate.is_open) = (Some(token), true);
        fate.pops.clear();
        for id in self.reductions_at(state, token) {
            frame.note(self.productions[usize::from(id.0)].rule, self.length_of(id), fate);
        }
        frame
    }

    fn reductions_at(&self, state: usize, token: usize) -> impl Iterator<Item = ProductionId> {
        let cell = self.actions.get(StateId(state as u16), token as u16);
        self.branches(cell).filter_map(move |action| match action {
            Action::Reduce(id) | Action::ShiftOrReduce(_, id) => Some(id),
            _ => self.states[state].only_reduction,
        })
    }

    fn empty_reduction(&self, state: usize, token: usize) -> Option<ProductionId> {
        self.reductions_at(state, token).find(|&id| self.length_of(id) == 0)
    }

    fn production_ids(&self) -> impl Iterator<Item = ProductionId> + use<> {
        (0..self.productions.len()).map(|index| ProductionId(index as u16))
    }

    fn rule_index(&self, id: ProductionId) -> usize {
        self.productions[usize::from(id.0)].rule.0.into()
    }

    fn length_of(&self, id: ProductionId) -> usize {
        self.productions[usize::from(id.0)].symbols.len()
    }

    fn rules_in(&self, id: ProductionId) -> impl Iterator<Item = usize> {
        self.productions[usize::from(id.0)].symbols.iter().filter_map(|symbol| match symbol {
            Symbol::Rule(rule) => Some(usize::from(rule.0)),
            Symbol::Token(_) => None,
        })
    }
}

/// What the reductions on one token may do to a state on top of the stack.
#[derive(Clone, Default)]
struct Fate {
    token: Option<usize>,
    /// They are still going on above it.
    is_open: bool,
    /// The rules whose reduction pops it, each with the number of states popped from here down.
    pops: Vec<(RuleId, usize)>,
}

/// A state on the stack, and the rules that may be pushed right above it.
struct RuleVisit {
    state: usize,
    rules: Vec<RuleId>,
    /// How many of `rules` have been followed.
    done: usize,
}

impl RuleVisit {
    fn note(&mut self, rule: RuleId, depth: usize, fate: &mut Fate) {
        if depth == 0 && !self.rules.contains(&rule) {
            self.rules.push(rule);
        } else if depth > 0 && !fate.pops.contains(&(rule, depth)) {
            fate.pops.push((rule, depth));
        }
    }
}
