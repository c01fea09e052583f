//! The plain grammar in lrmend, through its push parsers.

use lrmend::rowan::{GreenNodeData, NodeOrToken};
use lrmend::{Event, EventParser, Parser, Table, TokenKind};

use super::grammar::Symbol;
use super::{Grammar, Recovery, Terminal, Token};
use crate::Result;
use crate::timing::timed;

pub struct Lrmend {
    table: Table,
    by_terminal: Vec<TokenKind>,
    space: TokenKind,
}

impl Lrmend {
    pub fn notation(grammar: &Grammar) -> String {
        let spell = |symbol| match symbol {
            // lrmend's start rule makes a node, so its name is capitalised.
            Symbol::Rule(name) if name == grammar.rules[0].name => "Root".to_owned(),
            Symbol::Rule(name) => name.to_owned(),
            Symbol::Terminal { terminal, prefers_shift } => {
                [if prefers_shift { "%shift " } else { "" }, grammar.terminals[terminal.0]].concat()
            }
        };
        let classes = grammar.terminals.iter().filter(|name| !name.starts_with('\''));
        let classes: String = classes.map(|name| format!("token {name};\n")).collect();
        let rules = grammar.write_rules("=", spell, |_| String::new());
        format!("trivia Space;\n{classes}start {rules}")
    }

    pub fn build_table(notation: &str) -> Result<Table> {
        Ok(lrmend_gen::table(notation)?)
    }

    pub fn new(grammar: &Grammar) -> Result<Lrmend> {
        let table = Lrmend::build_table(&Lrmend::notation(grammar))?;
        let kind = |name: &str| table.token(name.trim_matches('\'')).ok_or("lrmend lacks a token");
        let by_terminal = grammar.terminals.iter().map(|name| Ok(kind(name)?));
        Ok(Lrmend {
            by_terminal: by_terminal.collect::<Result<_>>()?,
            space: kind("Space")?,
            table,
        })
    }

    pub fn prepare<'a>(&self, tokens: &[Token<'a>]) -> Vec<lrmend::Token<'a>> {
        tokens.iter().map(|token| self.convert(token)).collect()
    }

    /// The number of reductions, if the tokens are accepted.
    pub fn parse(&self, tokens: &[lrmend::Token<'_>]) -> Option<usize> {
        let mut reductions = 0;
        let count = |event| reductions += usize::from(matches!(event, Event::Reduce(_)));
        (self.for_each_event(tokens, count) == 0).then_some(reductions)
    }

    /// The events follow repairs that start no earlier than their errors.
    pub fn recover_with_events(&self, tokens: &[Token<'_>]) -> Recovery {
        let (tokens, mut shifted) = (self.with_spaces(tokens), Vec::new());
        let record = |event| {
            if let Event::Shift { kind, .. } = event {
                shifted.push(kind);
            }
        };
        let (errors, seconds) = timed(|| self.for_each_event(&tokens, record));
        Recovery { seconds, errors, repaired: self.terminals(&shifted) }
    }

    pub fn recover_with_tree(&self, tokens: &[Token<'_>]) -> Recovery {
        let tokens = self.with_spaces(tokens);
        let (parse, seconds) = timed(|| {
            let mut parser = Parser::new(&self.table);
            tokens.iter().for_each(|&token| parser.push(token));
            parser.finish()
        });
        let mut shifted = Vec::new();
        collect_shifted(parse.green(), &mut shifted);
        Recovery { seconds, errors: parse.diagnostics().len(), repaired: self.terminals(&shifted) }
    }

    /// Returns the number of errors.
    fn for_each_event(&self, tokens: &[lrmend::Token<'_>], mut take: impl FnMut(Event)) -> usize {
        let mut parser = EventParser::new(&self.table);
        for &token in tokens {
            parser.push(token);
            std::iter::from_fn(|| parser.next_event()).for_each(&mut take);
        }
        parser.finish();
        std::iter::from_fn(|| parser.next_event()).for_each(take);
        parser.diagnostics().len()
    }

    fn convert<'a>(&self, token: &Token<'a>) -> lrmend::Token<'a> {
        lrmend::Token::new(self.by_terminal[token.terminal.0], token.text)
    }

    fn with_spaces<'a>(&self, tokens: &[Token<'a>]) -> Vec<lrmend::Token<'a>> {
        let pair = |it: &Token<'a>| [lrmend::Token::new(self.space, it.space), self.convert(it)];
        tokens.iter().flat_map(pair).filter(|token| !token.text.is_empty()).collect()
    }

    /// Leaves out the trivia.
    fn terminals(&self, kinds: &[TokenKind]) -> Vec<Terminal> {
        let terminal = |kind| self.by_terminal.iter().position(|it| it == kind).map(Terminal);
        kinds.iter().filter_map(terminal).collect()
    }
}

/// The leaves of a root, without those in `Error` nodes, which are the only nodes of another kind.
fn collect_shifted(root: &GreenNodeData, kinds: &mut Vec<TokenKind>) {
    for child in root.children() {
        match child {
            NodeOrToken::Token(token) => kinds.push(TokenKind(token.kind().0)),
            NodeOrToken::Node(node) if node.kind() == root.kind() => collect_shifted(node, kinds),
            NodeOrToken::Node(_) => {}
        }
    }
}
