//! What an author can write to settle a clash. Only they know which reading is right, so both sides
//! are offered.

use std::collections::BTreeSet;

use lrmend::raw::Symbol;
use lrmend::{TextRange, TokenKind};

use super::{Clash, operators, shifted_symbol};
use crate::grammar::{Lowered, RuleOrigin};

/// More places than this are left to the next report, once these are marked.
const MOST_PLACES: usize = 8;

pub(super) fn for_clash(grammar: &Lowered, clash: &Clash, is_ambiguous: bool) -> String {
    let is_shift = clash.first.rival.is_none();
    match (is_shift, is_ambiguous) {
        (false, true) => "let only one of the two match this text".to_owned(),
        (false, false) => postponement(grammar, clash),
        (true, true) if clash.is_of_operators => operators::levels(grammar, clash),
        (true, true) => sides(grammar, clash),
        (true, false) => {
            format!(
                "{}\nor give up one reading:\n{}",
                postponement(grammar, clash),
                sides(grammar, clash)
            )
        }
    }
}

fn postponement(grammar: &Lowered, clash: &Clash) -> String {
    // An inline rule makes no node, so that is no advice for a rule that does.
    match grammar.origin(grammar.production(clash.first.reduction).rule) {
        RuleOrigin::Declared(index) if grammar.ast.rules[index].node_name().is_none() => {
            let name = &grammar.ast.rules[index].name.text;
            format!("put off the choice: make `{name}` inline, or let one rule cover both")
        }
        _ => "put off the choice: let one rule cover both".to_owned(),
    }
}

/// A line for the reduction, if a mark can prefer it, and one for the shift.
fn sides(grammar: &Lowered, clash: &Clash) -> String {
    let data = &grammar.data;
    // The productions of one alternative share its mark.
    let mut endings: Vec<(TextRange, _, BTreeSet<TokenKind>)> = Vec::new();
    for (&production, tokens) in &clash.endings {
        let range = grammar.source(production).range;
        match endings.iter().position(|it| it.0 == range) {
            Some(known) => endings[known].2.extend(tokens),
            None if endings.len() < MOST_PLACES => {
                endings.push((range, production, tokens.clone()))
            }
            None => {}
        }
    }
    let ends = endings.iter().map(|(_, production, tokens)| {
        let is_declared =
            matches!(grammar.origin(grammar.production(*production).rule), RuleOrigin::Declared(_));
        let tokens: Vec<_> = tokens.iter().map(|&it| data.symbol_text(Symbol::Token(it))).collect();
        is_declared.then(|| {
            format!(
                "`%reduce {}` after the alternative of `{}`",
                tokens.join(" "),
                data.production_text(*production)
            )
        })
    });
    let reduce = ends.collect::<Option<Vec<_>>>().map(|ends| {
        format!(
            "to reduce, and leave the token to what comes after, write {}\n",
            ends.join(", and ")
        )
    });

    let mut places = Vec::new();
    for &(item, _) in &clash.shifts {
        let symbol =
            shifted_symbol(grammar, item).map(|it| data.symbol_text(it)).unwrap_or_default();
        let place = format!("before {symbol} in `{}`", grammar.owner_name(item.production));
        places.extend((places.len() < MOST_PLACES && !places.contains(&place)).then_some(place));
    }
    format!(
        "{}to shift, and take the longer match, write `%shift` {}",
        reduce.unwrap_or_default(),
        places.join(", and ")
    )
}
