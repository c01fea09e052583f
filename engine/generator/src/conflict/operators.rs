//! Proposes one `precedence` block for all the operators that lack a level.

use std::collections::BTreeMap;

use lrmend::raw::{Item, Level, Symbol};
use lrmend::{Associativity, Precedence, ProductionId, TokenKind};

use super::{Clash, is_next_round};
use crate::grammar::Lowered;
use crate::ids::{Id, with_ids};

/// How infix operators usually bind, from the loosest. An empty entry stands for all others.
const USUAL: [(Associativity, &str); 15] = [
    (Associativity::Right, "= := += -= *= /= %="),
    (Associativity::Right, "? -> =>"),
    (Associativity::Left, "|| or"),
    (Associativity::Left, "&& and"),
    (Associativity::Left, "== != <>"),
    (Associativity::Left, "< <= > >="),
    (Associativity::Left, ""),
    (Associativity::Left, "|"),
    (Associativity::Left, "&"),
    (Associativity::Left, "<< >>"),
    (Associativity::Left, "+ -"),
    (Associativity::Left, "* / %"),
    (Associativity::Right, "**"),
    (Associativity::Right, "^"),
    (Associativity::Left, "."),
];
/// The room that is left between two levels.
const STEP: u16 = 10;

/// A place in the usual order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// A construct that ends in an operand and takes all that it can, such as a lambda.
    Greedy,
    /// An index into [`USUAL`], and a token that is not named there and so has a level of its own.
    Infix(usize, Option<TokenKind>),
    Prefix,
    Postfix,
}

/// Whether a production that ends in an operand competes for it with an operator.
pub(super) fn are_rivals(grammar: &Lowered, reduction: ProductionId, rival: Item) -> bool {
    rival.dot == 1
        && !is_next_round(grammar, rival)
        && matches!(grammar.production(rival.production).symbols[0], Symbol::Rule(_))
        && matches!(*grammar.production(reduction).symbols, [_, .., Symbol::Rule(_)])
}

pub(super) fn levels(grammar: &Lowered, clash: &Clash) -> String {
    let data = &grammar.data;
    let lacks_level = |token: TokenKind| {
        data.tokens[token.index()].precedence.is_none()
            && !grammar.runtime_tokens.contains(token.index())
    };
    let mut missing = BTreeMap::new();
    for &(item, token) in clash.shifts.iter().filter(|it| lacks_level(it.1)) {
        let symbols = &grammar.production(item.production).symbols;
        let is_infix = symbols.len() > 2 && matches!(symbols.last(), Some(Symbol::Rule(_)));
        missing.entry(token).or_insert(if is_infix {
            infix_rank(grammar, token)
        } else {
            Rank::Postfix
        });
    }
    let (mut members, mut marks) = (BTreeMap::<Rank, Vec<String>>::new(), Vec::new());
    for &id in clash.endings.keys().filter(|&&id| grammar.production(id).level == Level::None) {
        let (rank, word) = match *grammar.production(id).symbols {
            [_, _] => (Rank::Prefix, "prefix"),
            [Symbol::Token(_), ..] => (Rank::Greedy, "greedy"),
            [_, Symbol::Token(token), ..]
                if !missing.contains_key(&token) && lacks_level(token) =>
            {
                missing.insert(token, infix_rank(grammar, token));
                continue;
            }
            _ => continue,
        };
        let mut declared = grammar.ast.levels.iter().flat_map(|level| &level.members);
        if declared.all(|it| it.text() != word) {
            members.insert(rank, vec![word.to_owned()]);
        }
        marks.push(format!("`%{word}` after the alternative of `{}`", data.production_text(id)));
    }
    for (token, rank) in missing {
        members.entry(rank).or_default().push(data.symbol_text(Symbol::Token(token)));
    }

    let ranked = with_ids::<TokenKind, _>(&data.tokens)
        .filter_map(|(kind, it)| Some((infix_rank(grammar, kind), it.precedence?)));
    let mut known: Vec<_> = ranked.filter(|it| matches!(it.0, Rank::Infix(_, None))).collect();
    let mut taken: Vec<_> = grammar.ast.levels.iter().filter_map(|it| Some(it.fixed?.1)).collect();
    let entries = members.iter().map(|(&rank, members)| {
        let precedence = propose(rank, &known, &taken);
        known.push((rank, precedence));
        taken.push(precedence.level);
        let side = match precedence.associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::None => "none",
        };
        format!("{side} {} {};", precedence.level, members.join(" "))
    });
    let entries: Vec<_> = entries.collect();
    let block = (!entries.is_empty()).then(|| format!("`precedence {{ {} }}`", entries.join(" ")));
    let steps: Vec<_> = block.into_iter().chain(marks).collect();
    let example = if steps.is_empty() {
        String::new()
    } else {
        format!(", as with {}", steps.join(", and "))
    };
    format!(
        "give each operator a level{example}\n\
         the higher level binds tighter; on one level, `left` reduces and `right` shifts"
    )
}

fn infix_rank(grammar: &Lowered, token: TokenKind) -> Rank {
    let literal = grammar.data.tokens[token.index()].literal.as_deref();
    let position =
        |wanted: &str| USUAL.iter().position(|it| it.1.split(' ').any(|it| it == wanted));
    match literal.and_then(position) {
        Some(index) => Rank::Infix(index, None),
        None => Rank::Infix(position("").unwrap_or_default(), Some(token)),
    }
}

/// The level of the `known` operators of the same rank, or else a new one between its neighbours'.
fn propose(rank: Rank, known: &[(Rank, Precedence)], taken: &[u16]) -> Precedence {
    if let Some(&(_, precedence)) = known.iter().find(|it| it.0 == rank) {
        return precedence;
    }
    let below = known.iter().filter(|it| it.0 < rank).map(|it| it.1.level).max().unwrap_or(0);
    let above =
        known.iter().filter(|it| it.0 > rank).map(|it| it.1.level).filter(|&it| it >= below).min();
    let wanted = below.saturating_add(above.map_or(STEP, |above| STEP.min((above - below) / 2)));
    let level = (wanted..=u16::MAX).find(|level| !taken.contains(level)).unwrap_or(wanted);
    let associativity = match rank {
        Rank::Infix(index, _) => USUAL[index].0,
        Rank::Greedy | Rank::Prefix => Associativity::Right,
        Rank::Postfix => Associativity::Left,
    };
    Precedence { level, associativity }
}
