//! The plain grammar in Gazelle, through its run-time API.

use gazelle::{CompiledTable, Parser, Token};

use super::grammar::Symbol;
use super::{Grammar, Terminal};
use crate::Result;

/// The number under which Gazelle reports that the input is accepted.
const ACCEPT: usize = 0;

pub struct Gazelle {
    table: CompiledTable,
    by_terminal: Vec<Token>,
}

impl Gazelle {
    pub fn notation(grammar: &Grammar) -> String {
        let declare = |terminal: Terminal| {
            let preferred = Symbol::Terminal { terminal, prefers_shift: true };
            let is_preferred = grammar.productions().any(|symbols| symbols.contains(&preferred));
            format!("{}{}", if is_preferred { "shift " } else { "" }, terminal.identifier())
        };
        let spell = |symbol| match symbol {
            Symbol::Rule(name) => name.to_owned(),
            Symbol::Terminal { terminal, .. } => terminal.identifier(),
        };
        let terminals = grammar.all_terminals().map(declare).collect::<Vec<_>>().join(", ");
        let rules = grammar.write_rules("=", spell, |number| format!(" => p{number}"));
        format!("start {};\nterminals {{ {terminals} }}\n{rules}", grammar.rules[0].name)
    }

    pub fn build_table(notation: &str) -> Result<CompiledTable> {
        Ok(CompiledTable::build(&gazelle::parse_grammar(notation)?)?)
    }

    pub fn new(grammar: &Grammar) -> Result<Gazelle> {
        let table = Gazelle::build_table(&Gazelle::notation(grammar))?;
        if table.has_conflicts() {
            return Err(table.format_conflicts().join("\n").into());
        }
        let token = |terminal: Terminal| table.symbol_id(&terminal.identifier()).map(Token::new);
        let by_terminal = grammar.all_terminals().map(token).collect::<Option<_>>();
        Ok(Gazelle { by_terminal: by_terminal.ok_or("Gazelle lacks a terminal")?, table })
    }

    pub fn states(&self) -> usize {
        self.table.num_states()
    }

    pub fn prepare(&self, terminals: &[Terminal]) -> Vec<Token> {
        terminals.iter().map(|terminal| self.by_terminal[terminal.0]).collect()
    }

    /// The number of reductions, if the tokens are accepted.
    pub fn parse(&self, tokens: &[Token]) -> Option<usize> {
        let (mut parser, mut reductions) = (Parser::new(self.table.table()), 0);
        for &token in tokens {
            while parser.maybe_reduce(Some(token)).ok()?.is_some() {
                reductions += 1;
            }
            parser.shift(token);
        }
        while parser.maybe_reduce(None).ok()??.0 != ACCEPT {
            reductions += 1;
        }
        Some(reductions)
    }

    pub fn accepts(&self, terminals: &[Terminal]) -> bool {
        self.parse(&self.prepare(terminals)).is_some()
    }
}
