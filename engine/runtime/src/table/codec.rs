//! How each part of a table is written as bytes.
//!
//! Numbers are LEB128. A list or string starts with its length, an option or enum with a tag, and
//! a struct is its fields in order.

use std::collections::BTreeSet;

use rowan::SyntaxKind;

use super::raw::{
    Action, Choice, Condition, Conditions, ContextKeyword, Contextual, Delimited, FieldData, Grid,
    Item, Layout, Level, LexerData, Lexing, Lookaround, MAX_CELLS, MAX_STATES, Mistake, Need,
    NodeInfo, ProductionInfo, RuleId, RuleInfo, SavedEdge, SavedLabel, SavedLabels, Sign,
    StartInfo, StateId, StateInfo, Supertype, Symbol, SymbolFields, SymbolMark, TableData, Target,
    Test, TokenInfo, TokenRole,
};
use super::{Associativity, FieldId, Precedence, ProductionId, TokenKind};

trait Stored: Sized {
    fn write(&self, out: &mut Vec<u8>);
    /// Takes a value from the front of `input`.
    fn read(input: &mut &[u8]) -> Option<Self>;
}

impl Stored for u32 {
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    #[inline]
    fn read(input: &mut &[u8]) -> Option<u32> {
        if let [byte @ ..0x80, rest @ ..] = *input {
            *input = rest;
            return Some(u32::from(*byte));
        }
        let (mut value, mut shift) = (0, 0);
        loop {
            let byte = *input.split_off_first()?;
            value |= u32::from(byte & 0x7f).checked_shl(shift)?;
            if byte < 0x80 {
                return Some(value);
            }
            shift += 7;
        }
    }
}

/// Stores a type as one number.
macro_rules! as_number {
    ($($type:ty: |$value:ident| $encode:expr, |$number:ident| $decode:expr;)*) => {$(
        impl Stored for $type {
            fn write(&self, out: &mut Vec<u8>) {
                let $value = *self;
                u32::write(&$encode, out);
            }

            #[inline]
            fn read(input: &mut &[u8]) -> Option<Self> {
                let $number = u32::read(input)?;
                $decode
            }
        }
    )*};
}

const ROLES: [TokenRole; 4] =
    [TokenRole::Plain, TokenRole::Terminator, TokenRole::Separator, TokenRole::Outdent];
const SIDES: [Associativity; 3] = [Associativity::Left, Associativity::Right, Associativity::None];
const TESTS: [Test; 3] = [Test::Fork, Test::SameLine, Test::Adjacent];
const NEEDS: [Need; 4] = [Need::Dialect, Need::Inside, Need::Outside, Need::Same];

as_number! {
    u8: |value| value.into(), |n| n.try_into().ok();
    u16: |value| value.into(), |n| n.try_into().ok();
    usize: |value| value as u32, |n| n.try_into().ok();
    bool: |value| value.into(), |n| (n < 2).then_some(n == 1);
    TokenKind: |id| id.0.into(), |n| n.try_into().ok().map(TokenKind);
    SyntaxKind: |id| id.0.into(), |n| n.try_into().ok().map(SyntaxKind);
    FieldId: |id| id.0.into(), |n| n.try_into().ok().map(FieldId);
    RuleId: |id| id.0.into(), |n| n.try_into().ok().map(RuleId);
    StateId: |id| id.0.into(), |n| n.try_into().ok().map(StateId);
    ProductionId: |id| id.0.into(), |n| n.try_into().ok().map(ProductionId);
    TokenRole: |role| role as u32, |n| ROLES.into_iter().find(|&role| role as u32 == n);
    Associativity: |side| side as u32, |n| SIDES.into_iter().find(|&side| side as u32 == n);
    Test: |test| test as u32, |n| TESTS.into_iter().find(|&test| test as u32 == n);
    Need: |need| need as u32, |n| NEEDS.into_iter().find(|&need| need as u32 == n);
    Symbol:
        |symbol| match symbol {
            Symbol::Token(token) => u32::from(token.0) << 1,
            Symbol::Rule(rule) => u32::from(rule.0) << 1 | 1,
        },
        |n| (n >> 1).try_into().ok().map(|id| match n & 1 {
            0 => Symbol::Token(TokenKind(id)),
            _ => Symbol::Rule(RuleId(id)),
        });
}

macro_rules! as_fields {
    ($($type:ident { $($field:ident),* })*) => {$(
        impl Stored for $type {
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$field.write(out);)*
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                Some($type { $($field: Stored::read(input)?),* })
            }
        }
    )*};
}

as_fields! {
    Precedence { level, associativity }
    TokenInfo {
        name, display, literal, sample, is_trivia, reading_of, precedence, role, insert_cost,
        delete_cost, highlight
    }
    NodeInfo { name, symbol, symbol_name, highlight }
    RuleInfo { name, display, shortest }
    ProductionInfo { rule, symbols, node, level, hook }
    Item { production, dot }
    StateInfo { items, only_reduction }
    StartInfo { name, state, production, node }
    LexerData { classes, class_count, next, matches }
    Mistake { typed, meant, message }
    Choice { test, first, second }
    Lexing { contextual, first, split, soft, caseless, delimited }
    Contextual { kind, is_verbatim, lexer }
    Delimited { kind, closer, before_group, group, is_nested, fills_line, may_be_indented }
    Layout { newline, newline_after, ignoring, joiners, indent, automatic, automatic_before }
    SavedLabels { labels, edges, accepting }
    SavedLabel { name, kinds }
    SavedEdge { kinds, labels, to }
    FieldData { names, variant_counts, symbols, symbol_fields, supertypes }
    SymbolFields { fields, is_punctuation, variant }
    Supertype { name, rules }
    Lookaround { line_start, exceptions }
    Conditions { targets, all, marks, keywords }
    Target { name, lacks }
    Condition { need, flag, message, pattern }
    SymbolMark { item, conditions, on, off }
    ContextKeyword { keyword, context, reading }
    Sign { pattern, message, is_decisive }
}

impl<A: Stored, B: Stored> Stored for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Some((A::read(input)?, B::read(input)?))
    }
}

impl<T: Stored> Stored for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Some(if bool::read(input)? { Some(T::read(input)?) } else { None })
    }
}

impl<T: Stored> Stored for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let length = usize::read(input)?;
        // The length is only a claim until the values have been read.
        let mut values = Vec::with_capacity(length.min(4096));
        for _ in 0..length {
            values.push(T::read(input)?);
        }
        Some(values)
    }
}

impl Stored for String {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        out.extend(self.as_bytes());
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let length = usize::read(input)?;
        Some(str::from_utf8(input.split_off(..length)?).ok()?.to_owned())
    }
}

impl Stored for Level {
    fn write(&self, out: &mut Vec<u8>) {
        match *self {
            Level::None => 0_u8.write(out),
            Level::Static(precedence) => (1_u8, precedence).write(out),
            Level::Carried(marks) => (2_u8, marks).write(out),
        }
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        match u8::read(input)? {
            0 => Some(Level::None),
            1 => Stored::read(input).map(Level::Static),
            2 => Stored::read(input).map(Level::Carried),
            _ => None,
        }
    }
}

impl Stored for Action {
    fn write(&self, out: &mut Vec<u8>) {
        match *self {
            Action::Error => 0_u8.write(out),
            Action::Shift(state) => (1_u8, state).write(out),
            Action::Reduce(production) => (2_u8, production).write(out),
            Action::ShiftOrReduce(state, production) => (3_u8, (state, production)).write(out),
            Action::Accept => 4_u8.write(out),
            Action::Either(index) => (5_u8, index).write(out),
        }
    }

    #[inline]
    fn read(input: &mut &[u8]) -> Option<Self> {
        match u8::read(input)? {
            0 => Some(Action::Error),
            1 => Stored::read(input).map(Action::Shift),
            2 => Stored::read(input).map(Action::Reduce),
            3 => Some(Action::ShiftOrReduce(Stored::read(input)?, Stored::read(input)?)),
            4 => Some(Action::Accept),
            5 => Stored::read(input).map(Action::Either),
            _ => None,
        }
    }
}

/// The version of the format that is written. Any change to what is stored, or to its meaning,
/// needs a new one. Each version so far has added parts at the end of the one before.
pub(super) const VERSION: u32 = 4;

pub(super) fn write_table(data: &TableData, out: &mut Vec<u8>) {
    data.tokens.write(out);
    data.nodes.write(out);
    data.rules.write(out);
    data.productions.write(out);
    data.states.write(out);
    data.starts.write(out);
    data.hooks.write(out);
    data.pairs.write(out);
    data.lexer.write(out);
    write_runs(&data.actions, data.states.len(), out);
    write_runs(&data.gotos, data.states.len(), out);
    data.choices.write(out);
    data.lexing.write(out);
    data.layout.write(out);
    data.mistakes.write(out);
    data.labels.write(out);
    data.fields.write(out);
    data.lookaround.write(out);
    data.conditions.write(out);
    data.signs.write(out);
}

pub(super) fn read_table(version: u32, input: &mut &[u8]) -> Option<TableData> {
    let mut data = TableData {
        tokens: Stored::read(input)?,
        nodes: Stored::read(input)?,
        rules: Stored::read(input)?,
        productions: Stored::read(input)?,
        states: Stored::read(input)?,
        starts: Stored::read(input)?,
        hooks: Stored::read(input)?,
        pairs: Stored::read(input)?,
        lexer: Stored::read(input)?,
        ..TableData::default()
    };
    let (states, tokens, rules) = (data.states.len(), data.tokens.len(), data.rules.len());
    if states > MAX_STATES || states.checked_mul(tokens + rules)? > MAX_CELLS {
        return None;
    }
    data.actions = read_runs(states, tokens, input)?;
    data.gotos = read_runs(states, rules, input)?;
    if version >= 2 {
        data.choices = Stored::read(input)?;
        data.lexing = Stored::read(input)?;
        data.layout = Stored::read(input)?;
        data.mistakes = Stored::read(input)?;
        data.actions.note_choices(&data.choices);
    }
    if version >= 3 {
        data.labels = Stored::read(input)?;
    }
    if version >= 4 {
        data.fields = Stored::read(input)?;
        data.lookaround = Stored::read(input)?;
        data.conditions = Stored::read(input)?;
        data.signs = Stored::read(input)?;
    } else {
        let labels = data.labels.iter().flat_map(|node| &node.labels);
        let names: BTreeSet<_> = labels.map(|label| label.name.clone()).collect();
        data.fields.names = names.into_iter().collect();
    }
    Some(data)
}

/// For each row, and in it each run of equal cells that are not blank: its length, the blanks
/// before it, and the cell. A length of 0 ends the row.
fn write_runs(grid: &Grid, rows: usize, out: &mut Vec<u8>) {
    for row in 0..rows {
        let cells: Vec<(u16, Action)> = grid.filled(StateId(row as u16)).collect();
        let mut end = 0;
        for run in cells.chunk_by(|a, b| a.0 + 1 == b.0 && a.1 == b.1) {
            let (start, action) = (usize::from(run[0].0), run[0].1);
            (run.len(), (start - end, action)).write(out);
            end = start + run.len();
        }
        0_usize.write(out);
    }
}

fn read_runs(rows: usize, width: usize, input: &mut &[u8]) -> Option<Grid> {
    let mut grid = Grid::new(rows, width);
    for row in 0..rows {
        let mut end = 0usize;
        while let length @ 1.. = usize::read(input)? {
            let start = end.checked_add(usize::read(input)?)?;
            end = start.checked_add(length)?;
            grid.set(row, start..end, Action::read(input)?)?;
        }
    }
    Some(grid)
}
