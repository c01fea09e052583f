//! Precedence: the levels of tokens, and the levels that productions take from them.

use fixedbitset::FixedBitSet;
use lrmend::Precedence;
use lrmend::raw::{Level, Symbol, TableData};
use rustc_hash::FxHashMap;

use super::scope::Declared;
use crate::error::GrammarError;
use crate::ids::Id;
use crate::notation::ast::GrammarFile;

/// Reads the `precedence` blocks, and returns the `runtime` tokens.
pub(super) fn declare<'a>(
    file: &'a GrammarFile,
    scope: &mut Declared<'a>,
    data: &mut TableData,
) -> FixedBitSet {
    let mut runtime_tokens = FixedBitSet::with_capacity(data.tokens.len());
    let mut first_uses = FxHashMap::default();
    for declaration in &file.levels {
        let Some((associativity, level)) = declaration.fixed else {
            let tokens = declaration.members.iter().filter_map(|m| scope.require_token(m));
            tokens.for_each(|token| runtime_tokens.insert(token.index()));
            continue;
        };
        let first = *first_uses.entry(level).or_insert(declaration);
        if first.fixed != declaration.fixed {
            let message = format!("level {level} has two associativities");
            let error = GrammarError::new(declaration.range, message);
            scope.errors.push(error.with_label(first.range, "the other is here"));
        }
        let precedence = Precedence { level, associativity };
        for member in &declaration.members {
            let earlier = match scope.token(member) {
                Some(token) => data.tokens[token.index()].precedence.replace(precedence),
                None => scope.precedence_words.insert(&member.name().text, precedence),
            };
            if let Some(Precedence { level, .. }) = earlier {
                scope.error(member.name().range, format!("this already has level {level}"));
            }
        }
    }
    runtime_tokens
}

/// Gives each production without a `%level` that of its last token or operator rule that has one.
///
/// An operator rule reaches no recursion, and each of its productions that is not empty has a
/// level. That keeps operands out: the `+` in `(a + b)` says nothing about what surrounds it.
pub(super) fn infer(data: &mut TableData, runtime_tokens: &FixedBitSet) {
    let mut productions_of = vec![Vec::new(); data.rules.len()];
    for (index, production) in data.productions.iter().enumerate() {
        productions_of[production.rule.index()].push(index);
    }
    let mut is_operator = vec![false; data.rules.len()];
    for rule in finite_rules(data) {
        let filled = productions_of[rule].iter().filter(|&&index| {
            let production = &data.productions[index];
            !production.symbols.is_empty() || production.level != Level::None
        });
        let has_level = |&index| level_of(data, index, runtime_tokens, &is_operator) != Level::None;
        is_operator[rule] = filled.clone().next().is_some() && filled.clone().all(has_level);
    }
    for index in 0..data.productions.len() {
        data.productions[index].level = level_of(data, index, runtime_tokens, &is_operator);
    }
}

fn level_of(data: &TableData, index: usize, runtime: &FixedBitSet, is_operator: &[bool]) -> Level {
    let production = &data.productions[index];
    if production.level != Level::None {
        return production.level;
    }
    let mut marks = 0;
    for (distance, &symbol) in (0..).zip(production.symbols.iter().rev()) {
        let mark = 1_u32.checked_shl(distance).unwrap_or(0);
        match symbol {
            Symbol::Rule(rule) if is_operator[rule.index()] => marks |= mark,
            Symbol::Rule(_) => {}
            Symbol::Token(token) if runtime.contains(token.index()) => marks |= mark,
            Symbol::Token(token) => match data.tokens[token.index()].precedence {
                Some(precedence) if marks == 0 => return Level::Static(precedence),
                Some(_) => return Level::Carried(marks | mark),
                None => {}
            },
        }
    }
    if marks == 0 { Level::None } else { Level::Carried(marks) }
}

/// The rules that reach no recursion, each after those that it uses.
fn finite_rules(data: &TableData) -> Vec<usize> {
    let mut users = vec![Vec::new(); data.rules.len()];
    let mut waits_for = vec![0_usize; data.rules.len()];
    for production in &data.productions {
        for symbol in &production.symbols {
            if let Symbol::Rule(used) = symbol {
                users[used.index()].push(production.rule.index());
                waits_for[production.rule.index()] += 1;
            }
        }
    }
    let mut ready: Vec<_> = (0..data.rules.len()).filter(|&rule| waits_for[rule] == 0).collect();
    let mut order = Vec::new();
    while let Some(rule) = ready.pop() {
        order.push(rule);
        for &user in &users[rule] {
            waits_for[user] -= 1;
            if waits_for[user] == 0 {
                ready.push(user);
            }
        }
    }
    order
}
