//! The ways to spell an expression, as runs of symbols.

use std::hash::{Hash, Hasher};

use lrmend::Precedence;
use lrmend::raw::{Symbol, TableData};
use rustc_hash::FxHashSet;

use crate::grammar::fields::FieldsId;
use crate::grammar::{Dialects, Part};
use crate::limits;
use crate::notation::ast::mark_text;

/// One way to spell an expression.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Sequence {
    pub parts: Vec<Part>,
    pub level: Option<Precedence>,
    pub dialects: Dialects,
}

/// All the ways to spell an expression.
pub(super) type Sequences = Vec<Sequence>;

/// Labels mean nothing to the parser, so they do not keep two repetitions or instances apart.
impl PartialEq for Part {
    fn eq(&self, other: &Part) -> bool {
        (self.symbol, self.prefers_shift, self.guard, &self.marks)
            == (other.symbol, other.prefers_shift, other.guard, &other.marks)
    }
}

impl Eq for Part {}

impl Hash for Part {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.symbol.hash(state);
    }
}

pub(super) fn single(symbol: Symbol) -> Sequence {
    let (prefers_shift, guard, marks) = Default::default();
    let part = Part { symbol, fields: FieldsId::NONE, prefers_shift, guard, marks };
    Sequence { parts: vec![part], ..Sequence::default() }
}

pub(super) fn distinct(mut expansion: Sequences) -> Sequences {
    let mut seen = FxHashSet::default();
    expansion.retain(|sequence| seen.insert(sequence.clone()));
    expansion
}

/// `Expr`, `(',' Expr)` or `('+' | '-')`, cut short if it is long.
pub(super) fn text_of(data: &TableData, expansion: &[Sequence]) -> String {
    let mut words = Vec::new();
    for sequence in expansion {
        words.push(None);
        words.extend(sequence.parts.iter().map(Some));
    }
    let spell = |word: &Option<&Part>| {
        let Some(part) = word else { return "|".to_owned() };
        let symbol = data.symbol_text(part.symbol);
        part.guard.map(|it| format!("{} {symbol}", mark_text(it))).unwrap_or(symbol)
    };
    let spelt: Vec<_> = words.iter().skip(1).take(limits::NAME_LENGTH).map(spell).collect();
    let mut text = spelt.join(" ");
    if let Some((cut, _)) = text.char_indices().nth(limits::NAME_LENGTH) {
        text.replace_range(cut.., "…");
    }
    if matches!(*words, [None, Some(Part { guard: None, .. })]) {
        text
    } else {
        format!("({text})")
    }
}
