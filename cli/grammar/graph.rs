//! The automaton in Graphviz DOT.

use std::collections::BTreeMap;
use std::io::{self, Write};

use lrmend::raw::{Action, StateId, Symbol, TableData};

use super::cell::{cells, name, shift_of, states};
use lrmend_tools::report::Escaped;

/// The lookaheads on one line of a state's box.
const TOKENS_PER_LINE: usize = 8;

pub fn write(out: &mut impl Write, data: &TableData) -> io::Result<()> {
    writeln!(out, "digraph automaton {{\n  rankdir=LR;")?;
    writeln!(out, "  node [shape=box, fontname=monospace, fontsize=10];")?;
    writeln!(out, "  edge [fontname=monospace, fontsize=10];")?;
    for state in states(data) {
        write_state(out, data, state)?;
        for (symbol, action) in cells(data, state) {
            let Some(to) = shift_of(data, action) else { continue };
            let style = match (symbol, action) {
                (Symbol::Rule(_), _) => ", style=dashed",
                (_, Action::ShiftOrReduce(..)) => ", color=blue, fontcolor=blue",
                (_, Action::Either(_)) => ", color=red, fontcolor=red",
                _ => "",
            };
            let label = escape(&name(data, symbol));
            writeln!(out, "  {} -> {} [label=\"{label}\"{style}];", state.0, to.0)?;
        }
    }
    writeln!(out, "}}")
}

fn write_state(out: &mut impl Write, data: &TableData, state: StateId) -> io::Result<()> {
    let mut reductions: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let mut style = "";
    for (symbol, action) in cells(data, state) {
        // A question mark says that the parser may take another action of the cell.
        let mark = if matches!(action, Action::Either(_)) { "?" } else { "" };
        for branch in data.branches(action) {
            match branch {
                Action::Reduce(id) | Action::ShiftOrReduce(_, id) => {
                    reductions.entry(id).or_default().push(name(data, symbol) + mark);
                }
                Action::Accept => style = ", peripheries=2",
                Action::Shift(_) | Action::Either(_) | Action::Error => {}
            }
        }
    }
    if data.starts.iter().any(|start| start.state == state) {
        style = ", style=bold";
    }
    let mut lines: Vec<_> =
        data.states[usize::from(state.0)].items.iter().map(|&it| data.item_text(it)).collect();
    for (id, tokens) in reductions {
        let rule = name(data, Symbol::Rule(data.productions[usize::from(id.0)].rule));
        let mut head = format!("  reduce {rule} on");
        for chunk in tokens.chunks(TOKENS_PER_LINE) {
            lines.push(format!(
                "{} {}",
                std::mem::replace(&mut head, "   ".to_owned()),
                chunk.join(" ")
            ));
        }
    }
    let lines: String = lines.iter().map(|line| escape(line) + "\\l").collect();
    writeln!(out, "  {0} [label=\"{0}\\n{lines}\"{style}];", state.0)
}

/// Graphviz reads backslashes and HTML entities even inside quotes.
fn escape(text: &str) -> String {
    Escaped(text).to_string().replace('\\', r"\\").replace('"', r#"\""#).replace('&', "&amp;")
}
