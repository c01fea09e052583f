//! The plain grammar in grmtools' lrpar, through its run-time API.

use std::cell::Cell;
use std::fmt;

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use cfgrammar::{Span, TIdx};
use lrpar::{LexParseError, ParseRepair, RTParserBuilder, RecoveryKind};
use lrtable::{Minimiser, StateTable};

use super::grammar::Symbol;
use super::{Grammar, Recovery, Terminal};
use crate::Result;
use crate::timing::timed;

pub struct Lrpar {
    grammar: YaccGrammar,
    table: StateTable<u32>,
    pub states: usize,
    by_terminal: Vec<TIdx<u32>>,
}

impl Lrpar {
    /// Yacc shifts in a conflict without being told to.
    pub fn notation(grammar: &Grammar) -> String {
        let spell = |symbol| match symbol {
            Symbol::Rule(name) => name.to_owned(),
            Symbol::Terminal { terminal, .. } => format!("'{}'", terminal.identifier()),
        };
        let rules = grammar.write_rules(":", spell, |_| String::new());
        format!("%start {}\n%%\n{rules}", grammar.rules[0].name)
    }

    /// Also returns the number of states.
    pub fn build_table(notation: &str) -> Result<(YaccGrammar, StateTable<u32>, usize)> {
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar = YaccGrammar::new(kind, notation).map_err(|errors| format!("{errors:?}"))?;
        let (graph, table) = lrtable::from_yacc(&grammar, Minimiser::Pager)?;
        Ok((grammar, table, graph.all_states_len().into()))
    }

    pub fn new(plain: &Grammar) -> Result<Lrpar> {
        let (grammar, table, states) = Lrpar::build_table(&Lrpar::notation(plain))?;
        let ids = plain.all_terminals().map(|terminal| grammar.token_idx(&terminal.identifier()));
        let by_terminal = ids.collect::<Option<_>>().ok_or("lrpar lacks a terminal")?;
        Ok(Lrpar { grammar, table, states, by_terminal })
    }

    pub fn prepare(&self, terminals: &[Terminal]) -> Lexemes {
        let lexeme =
            |(at, it): (usize, &Terminal)| lrpar::Lexeme::new(self.by_terminal[it.0].0, at, 1);
        Lexemes(terminals.iter().enumerate().map(lexeme).collect())
    }

    /// The number of reductions, if the tokens are accepted.
    pub fn parse(&self, lexemes: &Lexemes) -> Option<usize> {
        let reductions = Cell::new(0);
        let parser = RTParserBuilder::new(&self.grammar, &self.table).recoverer(RecoveryKind::None);
        let (value, _) = parser.parse_map(lexemes, &|_| (), &|_, _| reductions.update(|it| it + 1));
        value.map(|()| reductions.get())
    }

    /// CPCT+ with its default costs and its own time limit.
    pub fn recover(&self, terminals: &[Terminal]) -> Recovery {
        let lexemes = self.prepare(terminals);
        let parser = RTParserBuilder::new(&self.grammar, &self.table);
        let ((_, errors), seconds) = timed(|| parser.parse_map(&lexemes, &|_| (), &|_, _| ()));
        let (mut repaired, mut done) = (Vec::new(), 0);
        for error in &errors {
            let LexParseError::ParseError(error) = error else { continue };
            let at = (error.lexeme().start as usize).clamp(done, terminals.len());
            repaired.extend(&terminals[done..at]);
            done = at;
            // lrpar goes on with the first of the repairs that it lists.
            for repair in error.repairs().first().into_iter().flatten() {
                match repair {
                    ParseRepair::Insert(id) => repaired
                        .extend(self.by_terminal.iter().position(|it| it == id).map(Terminal)),
                    ParseRepair::Shift(_) => repaired.extend(terminals.get(done)),
                    ParseRepair::Delete(_) => {}
                }
                done += usize::from(!matches!(repair, ParseRepair::Insert(_)));
            }
        }
        repaired.extend(terminals.iter().skip(done));
        Recovery { seconds, errors: errors.len(), repaired }
    }
}

/// Stands in for lrpar's lexer. There is no text: a lexeme's offset is its number.
#[derive(Clone, Debug)]
pub struct Lexemes(Vec<Lexeme>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lexeme {
    id: u32,
    start: u32,
    len: u16,
    is_faulty: bool,
}

#[derive(Debug)]
pub enum NoLexError {}

impl lrpar::LexerTypes for Lexemes {
    type LexemeT = Lexeme;
    type StorageT = u32;
    type LexErrorT = NoLexError;
}

impl lrpar::Lexer<Lexemes> for Lexemes {
    fn iter(&self) -> Box<dyn Iterator<Item = std::result::Result<Lexeme, NoLexError>> + '_> {
        Box::new(self.0.iter().copied().map(Ok))
    }
}

impl lrpar::NonStreamingLexer<'static, Lexemes> for Lexemes {
    fn span_str(&self, _: Span) -> &'static str {
        ""
    }

    fn span_lines_str(&self, _: Span) -> &'static str {
        ""
    }

    fn line_col(&self, span: Span) -> ((usize, usize), (usize, usize)) {
        ((1, span.start() + 1), (1, span.end() + 1))
    }
}

impl lrpar::Lexeme<u32> for Lexeme {
    fn new(id: u32, start: usize, len: usize) -> Lexeme {
        Lexeme { id, start: start as u32, len: len as u16, is_faulty: false }
    }

    fn new_faulty(id: u32, start: usize, len: usize) -> Lexeme {
        Lexeme { is_faulty: true, ..Lexeme::new(id, start, len) }
    }

    fn tok_id(&self) -> u32 {
        self.id
    }

    fn span(&self) -> Span {
        Span::new(self.start as usize, self.start as usize + usize::from(self.len))
    }

    fn faulty(&self) -> bool {
        self.is_faulty
    }
}

impl fmt::Display for Lexeme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "token {}", self.start)
    }
}

impl lrpar::LexError for NoLexError {
    fn span(&self) -> Span {
        match *self {}
    }
}

impl fmt::Display for NoLexError {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {}
    }
}

impl std::error::Error for NoLexError {}
