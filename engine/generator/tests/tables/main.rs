//! From grammar text to tables.

mod bison;
mod choices;
mod conditions;
mod conflicts;
mod declarations;
mod errors;
mod extension;
mod fields;
mod flex;
mod interpreter;
mod lex_import;
mod lexability;
mod lexer;
mod limits;
mod lookaround;
mod lowering;
mod options;
mod precedence;
mod random;
mod saved;
mod yacc;

use lrmend::Table;
use lrmend::raw::{Symbol, TableData};

/// Every table that the tests build must also survive saving and the loader's checks.
#[track_caller]
fn table(text: &str) -> Table {
    let table = lrmend_gen::table(text).unwrap();
    assert!(Table::from_bytes(&table.to_bytes()).unwrap().raw() == table.raw());
    table
}

#[track_caller]
fn errors(text: &str) -> String {
    match lrmend_gen::table(text) {
        Ok(_) => panic!("the grammar was accepted: {text}"),
        Err(errors) => format!("{errors}\n"),
    }
}

/// The nodes and tokens of a valid text.
#[track_caller]
fn outline(table: &Table, text: &str) -> String {
    fn write(table: &Table, node: &lrmend::rowan::GreenNodeData) -> String {
        let children =
            node.children().filter(|it| !table.is_trivia(it.kind())).map(|child| match child {
                lrmend::rowan::NodeOrToken::Node(node) => write(table, node),
                lrmend::rowan::NodeOrToken::Token(token) => token.text().to_owned(),
            });
        format!("{}[{}]", table.kind_name(node.kind()), children.collect::<Vec<_>>().join(" "))
    }
    let parse = lrmend::parse(table, text);
    assert_eq!(parse.diagnostics(), [], "{text}");
    write(table, parse.green())
}

fn symbol_name(data: &TableData, symbol: Symbol) -> &str {
    match symbol {
        Symbol::Rule(rule) => &data.rules[usize::from(rule.0)].name,
        Symbol::Token(token) => {
            let token = &data.tokens[usize::from(token.0)];
            token.literal.as_ref().unwrap_or(&token.name)
        }
    }
}
