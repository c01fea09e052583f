//! The language in lrmend.

use std::convert::Infallible;

use grammar::actions::{self, Build, Fallible, Lexeme, Program, TextRange, Types};
use lrmend::Token;

use crate::ast::{Expr, Stmt};

pub mod grammar {
    lrmend_macros::grammar!(
        r"
        token Name = /[a-z_]+/;
        token Number = /[0-9]+/;
        trivia Space = /\s+/;
        precedence { left 1 '+' '-'; left 2 '*' '/'; }

        start Program = body:Stmt*;
        choice Stmt = Let | Print | While;
        Let = 'let' name:Name '=' value:Expr ';';
        Print = 'print' value:Expr ';';
        While = 'while' condition:Expr '{' body:Stmt* '}';

        choice Expr = Literal | Variable | Call | Paren | Binary;
        Literal = value:Number;
        Variable = name:Name;
        Call = name:Name '(' arguments:Expr (',' arguments:Expr)* ')';
        Paren = '(' inner:Expr ')';
        Binary = lhs:Expr operator:('+' | '-' | '*' | '/') rhs:Expr;
        ",
        actions,
        no_tree
    );
}

/// All but the trivia. The other parsers take these too.
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let space = grammar::SyntaxKind::Space.to_token();
    grammar::table().tokens(text).filter(|token| token.kind != space).collect()
}

pub fn push(tokens: &[Token<'_>]) -> Vec<Stmt> {
    let mut parser = Program::parser();
    for &token in tokens {
        let Ok(()) = parser.push(token, &mut Builder);
    }
    parser.finish(&mut Builder).value.map(|program| program.body).unwrap_or_default()
}

pub fn parse(text: &str) -> Vec<Stmt> {
    Program::parse(text, &mut Builder).value.map(|program| program.body).unwrap_or_default()
}

struct Builder;

impl Fallible for Builder {
    type Error = Infallible;
}

impl Types for Builder {
    type Name = String;
    type Number = String;
    type Program = Program<Self>;
    type Stmt = Stmt;
    type Expr = Expr;
}

impl Build<Lexeme, String> for Builder {
    fn build(&mut self, token: Lexeme, _: TextRange) -> Result<String, Infallible> {
        Ok(token.text)
    }
}

impl Build<actions::Stmt<Self>, Stmt> for Builder {
    fn build(&mut self, node: actions::Stmt<Self>, _: TextRange) -> Result<Stmt, Infallible> {
        Ok(match node {
            actions::Stmt::Let { name, value } => Stmt::Let(name.unwrap_or_default(), value),
            actions::Stmt::Print { value } => Stmt::Print(value),
            actions::Stmt::While { condition, body } => Stmt::While(condition, body),
        })
    }
}

impl Build<actions::Expr<Self>, Expr> for Builder {
    fn build(&mut self, node: actions::Expr<Self>, _: TextRange) -> Result<Expr, Infallible> {
        Ok(match node {
            actions::Expr::Literal { value } => Expr::number(&value.unwrap_or_default()),
            actions::Expr::Variable { name } => Expr::Variable(name.unwrap_or_default()),
            actions::Expr::Call { name, arguments } => {
                Expr::Call(name.unwrap_or_default(), arguments)
            }
            actions::Expr::Paren { inner } => inner,
            actions::Expr::Binary { lhs, operator, rhs } => Expr::binary(
                lhs,
                operator.and_then(|it| it.text.chars().next()).unwrap_or('+'),
                rhs,
            ),
        })
    }
}
