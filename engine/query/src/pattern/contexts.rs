//! The texts round a piece of code that make it a whole file, derived from the grammar.
//!
//! `a + b` is no file in C, but `int x = a + b;` is. Each rule has a shortest such context.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use lrmend::TokenKind;
use lrmend::raw::{ProductionInfo, RuleId, Symbol, TableData};
use rustc_hash::FxHashMap;

/// Of a context, or of the shortest text of a rule.
const MOST_TOKENS: usize = 64;
const MOST_FILLERS: usize = 64;
/// Grammars declare their names, numbers and strings first.
const MOST_TOKEN_FILLERS: usize = 6;
/// Through how many rules that make no node a rule's kinds are followed.
const LONGEST_CHAIN: usize = 32;
/// A token that the lexer gives only as a guess would seldom be read as it was meant.
const GUESSED_TOKEN_COST: usize = 20;
/// Keeps the other start rules for what the first cannot reach.
const OTHER_START_COST: usize = 10_000;

const UNKNOWN: Symbol = Symbol::Token(TokenKind::UNKNOWN);

#[derive(Default)]
pub struct Context {
    /// `None` for the default.
    pub start: Option<String>,
    pub prefix: String,
    pub suffix: String,
    /// The indentation of the line on which the code starts.
    pub margin: String,
    /// The kinds of node that are meant to stand here. If `None`, any may.
    pub kinds: Option<FixedBitSet>,
    /// Whether many kinds may stand here, as where an expression or a statement does.
    pub is_general: bool,
}

pub struct Derived {
    /// The more general first.
    pub contexts: Vec<Context>,
    /// Short texts that may stand in for a hole, the shortest first.
    pub fillers: Vec<String>,
}

/// A context as tokens.
#[derive(Clone, Default)]
struct Frame {
    start: usize,
    before: Vec<TokenKind>,
    after: Vec<TokenKind>,
}

struct Rules<'t> {
    data: &'t TableData,
    productions: Vec<Vec<&'t ProductionInfo>>,
    /// `None` if it is too long.
    shortest: Vec<Option<Vec<TokenKind>>>,
}

pub fn derive(data: &TableData) -> Derived {
    let mut productions = vec![Vec::new(); data.rules.len()];
    // A table from another generator has `UNKNOWN` for the symbols that it does not know.
    let known = data.productions.iter().filter(|it| !it.symbols.contains(&UNKNOWN));
    known.for_each(|it| productions[usize::from(it.rule.0)].push(it));
    let shortest = (0..=u16::MAX).take(data.rules.len()).map(|it| shortest(data, RuleId(it)));
    let rules = Rules { data, productions, shortest: shortest.collect() };
    let kinds = rules.kinds();
    Derived { contexts: rules.contexts(&kinds), fillers: rules.fillers(&kinds) }
}

fn shortest(data: &TableData, rule: RuleId) -> Option<Vec<TokenKind>> {
    let (mut pending, mut tokens) = (vec![Symbol::Rule(rule)], Vec::new());
    for _ in 0..MOST_TOKENS * 8 {
        match pending.pop() {
            None => return Some(tokens),
            Some(UNKNOWN) => return None,
            Some(Symbol::Token(token)) => tokens.push(token),
            Some(Symbol::Rule(rule)) => {
                let production = data.rules[usize::from(rule.0)].shortest;
                pending.extend(data.productions[usize::from(production.0)].symbols.iter().rev());
            }
        }
    }
    None
}

impl Rules<'_> {
    fn contexts(&self, kinds: &[FixedBitSet]) -> Vec<Context> {
        let width = |rule: usize| kinds[rule].count_ones(..);
        let mut frames = self.frames();
        frames.retain(|&(rule, _)| width(rule) > 0);
        frames.sort_by_key(|&(rule, _)| Reverse(width(rule)));
        let widest = frames.first().map_or(0, |it| width(it.0));
        let (mut contexts, mut places) = (Vec::<Context>::new(), FxHashMap::default());
        for (rule, frame) in frames {
            let is_general = frame.start == 0 && 2 * width(rule) >= widest;
            let context = Context { is_general, ..self.spelled(&frame) };
            let key = (frame.start, is_general, context.prefix.clone(), context.suffix.clone());
            let place = *places.entry(key).or_insert(contexts.len());
            contexts.extend((place == contexts.len()).then_some(context));
            contexts[place].kinds.get_or_insert_default().union_with(&kinds[rule]);
        }
        contexts
    }

    fn fillers(&self, kinds: &[FixedBitSet]) -> Vec<String> {
        let has_node = |&(_, kinds): &(_, &FixedBitSet)| !kinds.is_clear();
        let of_nodes =
            self.shortest.iter().zip(kinds).filter(has_node).filter_map(|it| it.0.clone());
        let tokens = (0..=u16::MAX).map(TokenKind).zip(&self.data.tokens).skip(2);
        let named =
            tokens.filter(|it| it.1.literal.is_none() && !it.1.is_trivia).map(|it| vec![it.0]);
        let mut all: Vec<_> = named.take(MOST_TOKEN_FILLERS).chain(of_nodes).collect();
        all.sort_by_key(|tokens| self.cost(tokens));
        let mut fillers = Vec::new();
        for before in all {
            let text = self.spelled(&Frame { before, ..Frame::default() }).prefix.trim().to_owned();
            // A bracket would make a call or a subscript of the word before it.
            let stands_alone =
                text.starts_with(|it| !matches!(it, '(' | '[')) && !text.contains('\n');
            if stands_alone && !fillers.contains(&text) {
                fillers.push(text);
            }
            if fillers.len() == MOST_FILLERS {
                break;
            }
        }
        fillers
    }

    /// For each rule, the kinds of node that can be all of its text.
    fn kinds(&self) -> Vec<FixedBitSet> {
        let has_text = |symbol: &&Symbol| {
            let tokens = self.tokens(std::slice::from_ref(symbol));
            tokens.is_none_or(|it| it.iter().any(|&it| !self.is_layout(it)))
        };
        let (mut kinds, mut passes) = (vec![FixedBitSet::new(); self.data.rules.len()], Vec::new());
        for ProductionInfo { rule, symbols, node, .. } in self.productions.iter().flatten() {
            let (rule, mut needed) = (usize::from(rule.0), symbols.iter().filter(has_text));
            match (node, needed.next(), needed.next()) {
                (Some(node), ..) => kinds[rule].grow_and_insert(node.0.into()),
                (_, Some(Symbol::Rule(inner)), None) => passes.push((rule, usize::from(inner.0))),
                _ => {}
            }
        }
        for _ in 0..LONGEST_CHAIN {
            let mut has_grown = false;
            for &(outer, inner) in passes.iter().rev() {
                if !kinds[inner].is_subset(&kinds[outer]) {
                    let more = kinds[inner].clone();
                    kinds[outer].union_with(&more);
                    has_grown = true;
                }
            }
            if !has_grown {
                break;
            }
        }
        kinds
    }

    /// The cheapest frame of each rule, by Dijkstra's algorithm, and in that order.
    fn frames(&self) -> Vec<(usize, Frame)> {
        let mut best: Vec<Option<(usize, Frame)>> = vec![None; self.data.rules.len()];
        let (mut queue, mut found) = (BinaryHeap::new(), Vec::new());
        for (start, info) in self.data.starts.iter().enumerate() {
            let rule = usize::from(self.data.productions[usize::from(info.production.0)].rule.0);
            let cost = if start == 0 { 0 } else { OTHER_START_COST };
            best[rule].get_or_insert((cost, Frame { start, ..Frame::default() }));
            queue.push(Reverse((cost, rule)));
        }
        while let Some(Reverse((cost, rule))) = queue.pop() {
            let Some((_, outer)) = best[rule].clone().filter(|it| it.0 == cost) else { continue };
            for ProductionInfo { symbols, .. } in &self.productions[rule] {
                for (index, symbol) in symbols.iter().enumerate().take(MOST_TOKENS) {
                    let Symbol::Rule(inner) = symbol else { continue };
                    let sides =
                        self.tokens(&symbols[..index]).zip(self.tokens(&symbols[index + 1..]));
                    let Some((before, after)) = sides else { continue };
                    let cost = cost + self.cost(&before) + self.cost(&after);
                    let known = &mut best[usize::from(inner.0)];
                    let length =
                        outer.before.len() + before.len() + after.len() + outer.after.len();
                    if length <= MOST_TOKENS && known.as_ref().is_none_or(|it| cost < it.0) {
                        let before = [&*outer.before, &before].concat();
                        let after = [&*after, &outer.after].concat();
                        *known = Some((cost, Frame { start: outer.start, before, after }));
                        queue.push(Reverse((cost, usize::from(inner.0))));
                    }
                }
            }
            found.push((rule, outer));
        }
        found
    }

    fn tokens(&self, symbols: &[Symbol]) -> Option<Vec<TokenKind>> {
        let mut tokens = Vec::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Token(token) => tokens.push(token),
                Symbol::Rule(rule) => tokens.extend(self.shortest[usize::from(rule.0)].as_ref()?),
            }
        }
        Some(tokens)
    }

    fn cost(&self, tokens: &[TokenKind]) -> usize {
        let cost = |token: &TokenKind| match self.data.tokens[usize::from(token.0)].reading_of {
            Some(_) => GUESSED_TOKEN_COST,
            None => 1,
        };
        tokens.iter().map(cost).sum()
    }

    fn is_layout(&self, token: TokenKind) -> bool {
        self.data.layout.tokens().any(|it| it == token)
    }

    fn spelled(&self, frame: &Frame) -> Context {
        let (indent, dedent) = self.data.layout.indent.unzip();
        let spell = |tokens: &[TokenKind], mut margin: String| {
            let mut text = String::new();
            for &token in tokens {
                if !self.is_layout(token) {
                    text += if text.ends_with('\n') { &margin } else { " " };
                    text += &self.data.tokens[usize::from(token.0)].sample;
                } else if Some(token) == indent {
                    margin.push(' ');
                } else if Some(token) == dedent {
                    margin.pop();
                } else {
                    text.push('\n');
                }
            }
            text += if text.ends_with('\n') { &margin } else { " " };
            (text, margin)
        };
        let (prefix, margin) = spell(&frame.before, String::new());
        Context {
            start: (frame.start > 0).then(|| self.data.starts[frame.start].name.clone()),
            prefix: prefix.trim_start().to_owned(),
            suffix: spell(&frame.after, margin.clone()).0.trim_end().to_owned(),
            margin,
            ..Context::default()
        }
    }
}
