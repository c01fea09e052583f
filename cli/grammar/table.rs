//! ACTION and GOTO, as in a textbook.

use std::collections::BTreeSet;
use std::io::{self, Write};

use lrmend::ProductionId;
use lrmend::raw::{Action, Symbol, TableData};

use super::args::TableFormat;
use super::cell::{cell, cells, in_brief, in_words, name, states};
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
            (_, action) => in_brief(data, action),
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
                _ => in_words(data, action),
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
