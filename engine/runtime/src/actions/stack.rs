//! The parser's stack as actions need it: which children each symbol covers, and in what fields.
//!
//! A rule that makes no node may stand in different fields at each use, and the use is known only
//! when the node around it is reduced. So the symbols of such a production are kept until then.
//! Most symbols are one child, and are only put here for the reduction that takes them.

use std::ops::Range;

use crate::raw::FieldIndex;
use crate::table::fields::{FieldRun, Width};
use crate::{FieldId, ProductionId};

#[derive(Clone, Copy, Default)]
struct StackSymbol {
    first_child: usize,
    /// How many symbols were kept when this one began.
    kept_before: usize,
    /// The production that decides its children's fields, and where the symbols of that are kept.
    /// If there is none, all its children are in the fields of the symbol itself.
    derived_by: Option<(ProductionId, usize)>,
}

/// A production whose children are yet to be put in their fields.
struct PendingProduction {
    id: ProductionId,
    /// Where its symbols start in [`SymbolStack::kept`].
    start: usize,
    children_end: usize,
    variant: u32,
    /// The fields that it passes on, as a part of [`SymbolStack::inherited`].
    fields: Range<usize>,
}

pub(super) struct SymbolStack {
    index: &'static FieldIndex,
    symbols: Vec<StackSymbol>,
    /// The symbols of the productions that have been reduced inside unfinished nodes.
    kept: Vec<StackSymbol>,
    // These three are only here so that each node can reuse their memory.
    runs: Vec<FieldRun>,
    pending: Vec<PendingProduction>,
    inherited: Vec<FieldId>,
}

impl SymbolStack {
    pub(super) fn new(index: &'static FieldIndex) -> SymbolStack {
        let (symbols, kept, runs, pending, inherited) = Default::default();
        SymbolStack { index, symbols, kept, runs, pending, inherited }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// Puts all the symbols of a production on the stack, and returns where they start. An empty
    /// production gets a symbol there, which the reduction turns into its own.
    #[inline]
    fn spread(&mut self, widths: &[Width], mut end: usize) -> usize {
        let widths = if widths.is_empty() { &[Width::None] } else { widths };
        let (mut wide, mut kept_before) = (self.symbols.len(), self.kept.len());
        let narrow = widths.iter().filter(|&&it| it != Width::Any).count();
        self.symbols.resize(wide + narrow, StackSymbol::default());
        let base = self.symbols.len() - widths.len();
        for (at, &width) in widths.iter().enumerate().rev() {
            wide -= usize::from(width == Width::Any);
            let symbol = match width {
                Width::Any => self.symbols[wide],
                Width::One => StackSymbol { first_child: end - 1, kept_before, derived_by: None },
                Width::None => StackSymbol { first_child: end, kept_before, derived_by: None },
            };
            (self.symbols[base + at], end, kept_before) =
                (symbol, symbol.first_child, symbol.kept_before);
        }
        base
    }

    /// Reduces a production that makes no node and is not fixed. Returns the first of its children,
    /// and visits its separators.
    #[inline]
    pub(super) fn reduce(
        &mut self,
        id: ProductionId,
        children_end: usize,
        mut visit: impl FnMut(usize),
    ) -> usize {
        let production = self.index.production(id);
        let length = production.symbols.len();
        let base = self.spread(&production.widths, children_end);
        production.separators.iter().for_each(|at| visit(self.symbols[base + at].first_child));
        let StackSymbol { first_child, kept_before, .. } = self.symbols[base];
        let start = self.kept.len();
        if length > 0 && production.affects_fields || length > 1 && start > kept_before {
            self.kept.extend_from_slice(&self.symbols[base..]);
            self.symbols[base].derived_by = Some((id, start));
        }
        self.symbols.truncate(base + 1);
        first_child
    }

    /// Reduces a production that makes a node. Returns the first of its children, the child that
    /// the runs count from, and the runs in the order of the text.
    pub(super) fn reduce_node(
        &mut self,
        id: ProductionId,
        children_end: usize,
    ) -> (usize, usize, &[FieldRun]) {
        let production = self.index.production(id);
        if production.is_fixed {
            let first = children_end - production.widths.len();
            return (first, first, &production.own_fields);
        }
        let base = self.spread(&production.widths, children_end);
        let symbols = &self.symbols[base..];
        let StackSymbol { first_child, kept_before, .. } = symbols[0];
        self.runs.clear();
        if self.kept.len() == kept_before {
            for &(field, Range { start: at, .. }) in &production.own_fields {
                let end = symbols.get(at + 1).map_or(children_end, |next| next.first_child);
                self.runs.push((field, symbols[at].first_child..end));
            }
        } else {
            let start = self.kept.len();
            self.kept.extend_from_slice(symbols);
            self.descend(PendingProduction { id, start, children_end, variant: 0, fields: 0..0 });
            self.kept.truncate(kept_before);
            self.symbols[base].derived_by = None;
        }
        self.symbols.truncate(base + usize::from(!production.gives_one));
        (first_child, 0, &self.runs)
    }

    /// Finds the runs of a node's production, by following the productions that were kept.
    #[inline(never)]
    fn descend(&mut self, node: PendingProduction) {
        let SymbolStack { index, kept, runs, pending, inherited, .. } = self;
        inherited.clear();
        pending.push(node);
        while let Some(outer) = pending.pop() {
            let symbols = index.symbol_fields(index.production(outer.id), outer.variant);
            let mut end = outer.children_end;
            for (symbol, own) in kept[outer.start..].iter().zip(symbols).rev() {
                let children_end = std::mem::replace(&mut end, symbol.first_child);
                let passed = if own.is_punctuation { 0..0 } else { outer.fields.clone() };
                let fields = extended(inherited, passed, &own.fields);
                if let Some((id, start)) = symbol.derived_by {
                    let variant = own.variant;
                    pending.push(PendingProduction { id, start, children_end, variant, fields });
                    continue;
                }
                for &field in &inherited[fields] {
                    runs.push((field, symbol.first_child..children_end));
                }
            }
        }
        // A list recurs on the left, so the runs have mostly been found from last to first.
        runs.reverse();
        runs.sort_by_key(|run| run.1.start);
    }
}

/// The part of `all` that holds the fields of its part `outer`, and those of `own`.
#[inline]
fn extended(all: &mut Vec<FieldId>, outer: Range<usize>, own: &[FieldId]) -> Range<usize> {
    if own.is_empty() {
        return outer;
    }
    let start = all.len();
    all.extend_from_within(outer);
    for field in own {
        if !all[start..].contains(field) {
            all.push(*field);
        }
    }
    start..all.len()
}
