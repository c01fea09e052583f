//! The language in LALRPOP.

use lrmend::Token;

use crate::ast::Stmt;

lalrpop_util::lalrpop_mod!(language);

pub fn parse(tokens: &[Token<'_>]) -> Vec<Stmt> {
    let tokens =
        tokens.iter().enumerate().map(|(at, it)| Ok((at, (it.kind.into(), it.text), at + 1)));
    language::ProgramParser::new().parse(tokens).unwrap_or_default()
}
