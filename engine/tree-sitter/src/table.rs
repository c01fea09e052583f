//! Copies a compiled parse table into one of ours. It has the same states, so that each tells the
//! grammar's lexer what to look for. All that valid text does not need is left to `derivation`.

use lrmend::raw::{
    Action, Choice, Grid, Level, MAX_BRANCHES, MAX_CELLS, ProductionInfo, RuleId, RuleInfo,
    StartInfo, StateId, StateInfo, Supertype, Symbol, TableData, Test,
};
use lrmend::{ProductionId, TokenKind};
use rustc_hash::FxHashMap;

use crate::error::{LoadError, ensure};
use crate::ffi::{Compiled, CompiledAction};
use crate::kinds::{Kinds, token_kind};

pub(crate) const START: StateId = StateId(1);
/// It leaves room for the productions that are derived. The largest grammars have a tenth as many.
const MOST_REDUCTIONS: usize = 1 << 13;

/// What a token is where the parser cannot take it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Aside {
    #[default]
    Error,
    Trivia(TokenKind),
    /// It starts a rule that may stand anywhere.
    Opener,
}

pub(crate) struct Copied {
    pub(crate) data: TableData,
    pub(crate) space: TokenKind,
    /// For each kind of token.
    pub(crate) asides: Vec<Aside>,
    /// For each hook, the dynamic precedence that it stands for.
    pub(crate) scores: Vec<i16>,
    /// For each production, the number by which the grammar knows its fields.
    pub(crate) origins: Vec<u16>,
}

struct Copier {
    compiled: Compiled,
    kinds: Kinds,
    copied: Copied,
    /// The action for each of the grammar's cells that has been met.
    actions: Vec<Option<Action>>,
    productions: FxHashMap<(u16, u8, i16, u16), ProductionId>,
}

/// After the whole text nothing can come but extras, so that state's row lists them.
#[derive(Default)]
struct Extras {
    tokens: Vec<u16>,
    rules: Vec<u16>,
    /// The first token of each of the rules, with the state that it leads to.
    openers: Vec<(TokenKind, StateId)>,
}

pub(crate) fn copy(compiled: Compiled) -> Result<Copied, LoadError> {
    let (root, last) = root(compiled).ok_or(LoadError::Malformed("states"))?;
    let (extras, mut data) = (Extras::listed_in(compiled, last), TableData::default());
    let kinds = Kinds::declare(compiled, &extras.tokens, &mut data);
    let (asides, space) = (vec![Aside::Error; data.tokens.len()], kinds.space);
    let copied = Copied { data, space, asides, scores: Vec::new(), origins: Vec::new() };
    let (actions, productions) = (vec![None; 1 << u16::BITS], FxHashMap::default());
    let mut copier = Copier { compiled, kinds, copied, actions, productions };
    copier.add_starts(root, &extras, last)?;
    let is_used = copier.copy_rows(&extras, last)?;
    copier.set_aside(&extras, &is_used);
    copier.name_fields();
    Ok(copier.copied)
}

/// The start rule, and the state after it.
fn root(compiled: Compiled) -> Option<(u16, StateId)> {
    let mut root = None;
    compiled.visit_row(START.0, |symbol, state| {
        if symbol >= compiled.token_count() && state < compiled.state_count() {
            compiled.visit_row(state, |token, cell| {
                let accepts = |it| matches!(it, CompiledAction::Accept);
                if token == 0 && compiled.actions(cell).any(accepts) {
                    root = Some((symbol, StateId(state)));
                }
            });
        }
    });
    root
}

impl Extras {
    fn listed_in(compiled: Compiled, last: StateId) -> Extras {
        let mut extras = Extras::default();
        compiled.visit_row(last.0, |symbol, cell| {
            if symbol >= compiled.token_count() {
                return extras.rules.extend((cell == last.0).then_some(symbol));
            }
            match compiled.actions(cell).next() {
                Some(CompiledAction::Skip) => extras.tokens.push(symbol),
                Some(CompiledAction::Shift(to)) => {
                    extras.openers.push((token_kind(symbol), StateId(to)))
                }
                _ => {}
            }
        });
        extras.openers.retain(|_| !extras.rules.is_empty());
        extras
    }
}

impl Copier {
    /// The second start is that of extras. They are parsed on their own, from the `last` state, which
    /// accepts the end of the text after each.
    fn add_starts(&mut self, root: u16, extras: &Extras, last: StateId) -> Result<(), LoadError> {
        let (kinds, data) = (&mut self.kinds, &mut self.copied.data);
        let (rule, production) = (RuleId(data.rules.len() as u16), ProductionId(0));
        data.rules.push(RuleInfo { name: "start".to_owned(), display: None, shortest: production });
        let firsts = extras.rules.first().map(|&it| (it, last));
        for (symbol, state) in [(root, START)].into_iter().chain(firsts) {
            let own = kinds.rule(symbol).ok_or(LoadError::Malformed("rules"))?;
            let (name, node) =
                (data.rules[usize::from(own.0)].name.clone(), kinds.add_node(symbol, data));
            data.starts.push(StartInfo { name, state, production, node });
            if state == START {
                data.rules[usize::from(own.0)].display = None;
                let (symbols, level) = (vec![Symbol::Rule(own)], Level::None);
                data.productions.push(ProductionInfo {
                    rule,
                    symbols,
                    node: None,
                    level,
                    hook: None,
                });
            }
        }
        data.shaping.aliased.push(Vec::new());
        self.copied.origins.push(0);
        let nodes = extras.rules.iter().filter(|&&it| kinds.rule(it).is_some());
        data.shaping.extras = nodes.filter_map(|&it| kinds.node(it)).collect();
        Ok(())
    }

    /// Returns for each token whether some state has an action for it.
    fn copy_rows(&mut self, extras: &Extras, last: StateId) -> Result<Vec<bool>, LoadError> {
        let (compiled, data) = (self.compiled, &self.copied.data);
        let (states, tokens) = (usize::from(compiled.state_count()), data.tokens.len());
        ensure(states * (tokens + data.rules.len()) <= MAX_CELLS, "states")?;
        let (mut actions, mut gotos) =
            (Grid::new(states, tokens), Grid::new(states, data.rules.len()));
        let (mut is_used, mut openers) = (vec![false; tokens], vec![None; tokens]);
        for &(kind, state) in &extras.openers {
            openers[usize::from(kind.0)] = Some(Action::Shift(state));
        }
        // Whether a hidden rule leads to each state, and whether another symbol does.
        let (mut entries, mut is_whole) = (vec![[false; 2]; states], true);
        for state in START.0..compiled.state_count() {
            let mut copy_cell = |symbol: u16, cell: u16| match self.kinds.symbol(symbol)? {
                Symbol::Token(TokenKind(kind)) => {
                    let (kind, action) = (usize::from(kind), self.action(cell)?);
                    if action == Action::Error || openers[kind] == Some(action) && state != last.0 {
                        return Some(());
                    } else if let Action::Shift(to) = action {
                        entries[usize::from(to.0)][1] = true;
                    }
                    is_used[kind] = true;
                    actions.set(state.into(), kind..kind + 1, action)
                }
                Symbol::Rule(_)
                    if cell == state && state != last.0 && extras.rules.contains(&symbol) =>
                {
                    Some(())
                }
                Symbol::Rule(RuleId(rule)) => {
                    entries.get_mut(usize::from(cell))?
                        [usize::from(self.kinds.node(symbol).is_some())] = true;
                    let rule = usize::from(rule);
                    gotos.set(state.into(), rule..rule + 1, Action::Shift(StateId(cell)))
                }
            };
            compiled.visit_row(state, |symbol, cell| is_whole &= copy_cell(symbol, cell).is_some());
        }
        ensure(is_whole, "actions")?;
        let data = &mut self.copied.data;
        (data.actions, data.gotos, data.states) =
            (actions, gotos, vec![StateInfo::default(); states]);
        data.shaping.follows_hidden_rule = entries.iter().map(|&it| it == [true, false]).collect();
        Ok(is_used)
    }

    #[inline]
    fn action(&mut self, cell: u16) -> Option<Action> {
        self.actions[usize::from(cell)].or_else(|| {
            self.actions[usize::from(cell)] = self.new_action(cell);
            self.actions[usize::from(cell)]
        })
    }

    /// Several actions are a declared conflict. Among equals, tree-sitter mostly keeps the last.
    fn new_action(&mut self, cell: u16) -> Option<Action> {
        let mut branches = Vec::new();
        for action in self.compiled.actions(cell) {
            branches.push(match action {
                CompiledAction::Shift(to) if to >= self.compiled.state_count() => return None,
                CompiledAction::Shift(to) => Action::Shift(StateId(to)),
                CompiledAction::Skip => continue,
                CompiledAction::Accept => Action::Accept,
                CompiledAction::Reduce { symbol, length, score, production } => {
                    Action::Reduce(self.production((symbol, length, score, production))?)
                }
            });
        }
        let (choices, mut branches) = (&mut self.copied.data.choices, branches.into_iter());
        let mut action = branches.next().unwrap_or(Action::Error);
        for first in branches.take(MAX_BRANCHES - 1) {
            choices.push(Choice { test: Test::Fork, first, second: action });
            action = Action::Either((choices.len() - 1).try_into().ok()?);
        }
        Some(action)
    }

    /// Only its length is known, so `UNKNOWN` stands for each of its symbols.
    fn production(&mut self, key: (u16, u8, i16, u16)) -> Option<ProductionId> {
        if let Some(&known) = self.productions.get(&key) {
            return Some(known);
        }
        let ((symbol, length, score, origin), Copied { data, scores, origins, .. }) =
            (key, &mut self.copied);
        if score != 0 && !scores.contains(&score) {
            scores.push(score);
            data.hooks.push(format!("score {score}"));
        }
        let hook = scores.iter().position(|&it| it == score).map(u8::try_from).transpose().ok()?;
        let symbols = vec![Symbol::Token(TokenKind::UNKNOWN); length.into()];
        let (rule, node) = (self.kinds.rule(symbol)?, self.kinds.node(symbol));
        let id =
            ProductionId(Some(data.productions.len()).filter(|&it| it < MOST_REDUCTIONS)? as u16);
        data.productions.push(ProductionInfo { rule, symbols, node, level: Level::None, hook });
        let aliases = (0..length.into()).zip(self.compiled.aliases(origin));
        let aliases = aliases.filter_map(|(position, &it)| Some((position, self.kinds.alias(it)?)));
        data.shaping.aliased.push(aliases.collect());
        origins.push(origin);
        Some(*self.productions.entry(key).or_insert(id))
    }

    fn set_aside(&mut self, extras: &Extras, is_used: &[bool]) {
        let Copied { data, asides, space, .. } = &mut self.copied;
        for (&symbol, second) in extras.tokens.iter().zip(space.0 + 1..) {
            let own = usize::from(token_kind(symbol).0);
            data.tokens[own].is_trivia = !is_used[own];
            asides[own] =
                Aside::Trivia(if is_used[own] { TokenKind(second) } else { token_kind(symbol) });
        }
        extras.openers.iter().for_each(|it| asides[usize::from(it.0.0)] = Aside::Opener);
    }

    fn name_fields(&mut self) {
        let (compiled, data) = (self.compiled, &mut self.copied.data);
        data.fields.names = compiled.field_names();
        data.fields.variant_counts = vec![1; data.rules.len()];
        let symbols = (0..).zip(compiled.metadata()).filter(|it| it.1.is_supertype);
        let supertype = |rule: RuleId| Supertype {
            name: data.rules[usize::from(rule.0)].name.clone(),
            rules: vec![rule],
        };
        data.fields.supertypes =
            symbols.filter_map(|it| self.kinds.rule(it.0)).map(supertype).collect();
    }
}
