//! ACTION and GOTO, as in a textbook.

use std::collections::BTreeSet;
use std::io::{self, Write};

use lrmend::raw::{Action, RuleId, StateId, Symbol, TableData};
use lrmend::{ProductionId, TokenKind};

use super::args::TableFormat;
use super::columns::Columns;
use lrmend_tools::report::Escaped;

/// A wider grid wraps on any screen.
const WIDEST_GRID: usize = 200;

pub fn write(
    out: &mut impl Write,
    data: &TableData,
    format: Option<TableFormat>,
) -> io::Result<()> {
    writeln!(out, "Productions")?;
    let width = data.productions.len().to_string().len();
    for id in (0..data.productions.len()).map(|id| ProductionId(id as u16)) {
        writeln!(out, "  {:width$}  {}", id.0, Escaped(&data.production_text(id)))?;
    }
    if format == Some(TableFormat::List) {
        return write_list(out, data);
    }
    let used = states(data).flat_map(|state| cells(data, state)).map(|(symbol, _)| symbol);
    let symbols: Vec<_> = used.collect::<BTreeSet<_>>().into_iter().collect();
    let columns = Columns::measure(grid(data, &symbols));
    if format.is_none() && columns.offset(usize::MAX) > WIDEST_GRID {
        return write_list(out, data);
    }
    let tokens = symbols.partition_point(|symbol| matches!(symbol, Symbol::Token(_)));
    let (action, goto) = (columns.offset(1), columns.offset(tokens + 2));
    writeln!(
        out,
        "\n{}ACTION{}GOTO",
        " ".repeat(action),
        " ".repeat((goto - action).saturating_sub(6))
    )?;
    grid(data, &symbols).try_for_each(|row| columns.write(out, &row))
}

pub fn states(data: &TableData) -> impl Iterator<Item = StateId> + use<> {
    (0..data.states.len()).map(|state| StateId(state as u16))
}

/// A state's filled cells, in the order of their symbols. A GOTO is the shift of a rule.
pub fn cells(data: &TableData, state: StateId) -> impl Iterator<Item = (Symbol, Action)> {
    let tokens = (0..data.tokens.len()).map(|id| Symbol::Token(TokenKind(id as u16)));
    let rules = (0..data.rules.len()).map(|id| Symbol::Rule(RuleId(id as u16)));
    let cells = tokens.chain(rules).map(move |symbol| (symbol, cell(data, state, symbol)));
    cells.filter(|(_, action)| *action != Action::Error)
}

pub fn cell(data: &TableData, state: StateId, symbol: Symbol) -> Action {
    match symbol {
        Symbol::Token(token) => data.actions.get(state, token.0),
        Symbol::Rule(rule) => data.gotos.get(state, rule.0),
    }
}

/// The end of the input is `$`.
pub fn name(data: &TableData, symbol: Symbol) -> String {
    if symbol == Symbol::Token(TokenKind::END) { "$".to_owned() } else { data.symbol_text(symbol) }
}

fn grid(data: &TableData, symbols: &[Symbol]) -> impl Iterator<Item = Vec<String>> {
    let tokens = symbols.partition_point(|symbol| matches!(symbol, Symbol::Token(_)));
    let row = move |first: String, mut cells: Vec<String>| {
        cells.insert(tokens, "|".to_owned());
        cells.insert(0, first);
        cells
    };
    let header = row("State".to_owned(), symbols.iter().map(|&it| name(data, it)).collect());
    let rows = states(data).map(move |state| {
        let text = |&symbol| match (symbol, cell(data, state, symbol)) {
            (_, Action::Error) => String::new(),
            (Symbol::Rule(_), Action::Shift(to)) => to.0.to_string(),
            (_, Action::Shift(to)) => format!("s{}", to.0),
            (_, Action::Reduce(id)) => format!("r{}", id.0),
            (_, Action::ShiftOrReduce(to, id)) => format!("s{}/r{}", to.0, id.0),
            (_, Action::Accept) => "acc".to_owned(),
            (_, Action::Either(_)) => "either".to_owned(),
        };
        row(state.0.to_string(), symbols.iter().map(text).collect())
    });
    std::iter::once(header).chain(rows)
}

fn write_list(out: &mut impl Write, data: &TableData) -> io::Result<()> {
    for (state, info) in states(data).zip(&data.states) {
        writeln!(out, "\nState {}", state.0)?;
        for &item in &info.items {
            writeln!(out, "  {}", Escaped(&data.item_text(item)))?;
        }
        let mut rows: Vec<[String; 2]> = Vec::new();
        for (symbol, action) in cells(data, state) {
            let text = match (symbol, action) {
                (Symbol::Rule(_), Action::Shift(to)) => format!("go to {}", to.0),
                (_, Action::Shift(to)) => format!("shift {}", to.0),
                (_, Action::Reduce(id)) => format!("reduce {}", id.0),
                (_, Action::ShiftOrReduce(to, id)) => format!("shift {} or reduce {}", to.0, id.0),
                (_, Action::Either(_)) => "either".to_owned(),
                (_, Action::Accept | Action::Error) => "accept".to_owned(),
            };
            match rows.iter_mut().find(|[known, _]| *known == text) {
                Some([_, symbols]) => symbols.extend([" ", &name(data, symbol)]),
                None => rows.push([text, format!("on {}", name(data, symbol))]),
            }
        }
        let width = rows.iter().map(|[text, _]| text.len()).max().unwrap_or(0);
        for [text, symbols] in rows {
            writeln!(out, "    {text:width$}  {}", Escaped(&symbols))?;
        }
    }
    Ok(())
}
