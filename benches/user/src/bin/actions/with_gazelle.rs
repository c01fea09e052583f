//! The language in Gazelle.

use std::convert::Infallible;
use std::marker::PhantomData;

use gazelle::{Action, ErrorType, Precedence};
use lrmend::Token;

use crate::ast::{Expr, Stmt};
use crate::with_lrmend::grammar::SyntaxKind as Kind;

gazelle_macros::gazelle! {
    grammar language {
        start program;
        terminals {
            NAME: _, NUMBER: _, prec OPERATOR: _,
            LET, PRINT, WHILE, EQ, SEMICOLON, COMMA, LPAREN, RPAREN, LBRACE, RBRACE
        }

        program = stmt* => program;
        stmt = LET NAME EQ expr SEMICOLON => binding
             | PRINT expr SEMICOLON => print
             | WHILE expr LBRACE stmt* RBRACE => repeat;
        expr = NUMBER => literal
             | NAME => variable
             | NAME LPAREN (expr % COMMA) RPAREN => call
             | LPAREN expr RPAREN => paren
             | expr OPERATOR expr => binary;
    }
}

pub fn push(tokens: &[Token<'_>]) -> Vec<Stmt> {
    let (mut parser, mut builder) = (language::Parser::new(), Builder(PhantomData));
    for token in tokens {
        if terminal(token).is_none_or(|it| parser.push(it, &mut builder).is_err()) {
            return Vec::new();
        }
    }
    parser.finish(&mut builder).unwrap_or_default()
}

fn terminal<'a>(token: &Token<'a>) -> Option<language::Terminal<Builder<'a>>> {
    use language::Terminal;
    Some(match Kind::from(token.kind) {
        Kind::Name => Terminal::Name(token.text),
        Kind::Number => Terminal::Number(token.text),
        Kind::Plus => Terminal::Operator('+', Precedence::Left(1)),
        Kind::Minus => Terminal::Operator('-', Precedence::Left(1)),
        Kind::Star => Terminal::Operator('*', Precedence::Left(2)),
        Kind::Slash => Terminal::Operator('/', Precedence::Left(2)),
        Kind::LetKw => Terminal::Let,
        Kind::PrintKw => Terminal::Print,
        Kind::WhileKw => Terminal::While,
        Kind::Eq => Terminal::Eq,
        Kind::Semicolon => Terminal::Semicolon,
        Kind::Comma => Terminal::Comma,
        Kind::LParen => Terminal::Lparen,
        Kind::RParen => Terminal::Rparen,
        Kind::LBrace => Terminal::Lbrace,
        Kind::RBrace => Terminal::Rbrace,
        _ => return None,
    })
}

/// Tokens borrow the text for `'a`.
struct Builder<'a>(PhantomData<&'a str>);

impl ErrorType for Builder<'_> {
    type Error = Infallible;
}

impl<'a> language::Types for Builder<'a> {
    type Name = &'a str;
    type Number = &'a str;
    type Operator = char;
    type Program = Vec<Stmt>;
    type Stmt = Stmt;
    type Expr = Expr;
}

impl Action<language::Program<Self>> for Builder<'_> {
    fn build(&mut self, node: language::Program<Self>) -> Result<Vec<Stmt>, Infallible> {
        let language::Program::Program(body) = node;
        Ok(body)
    }
}

impl Action<language::Stmt<Self>> for Builder<'_> {
    fn build(&mut self, node: language::Stmt<Self>) -> Result<Stmt, Infallible> {
        Ok(match node {
            language::Stmt::Binding(name, value) => Stmt::Let(name.to_owned(), value),
            language::Stmt::Print(value) => Stmt::Print(value),
            language::Stmt::Repeat(condition, body) => Stmt::While(condition, body),
        })
    }
}

impl Action<language::Expr<Self>> for Builder<'_> {
    fn build(&mut self, node: language::Expr<Self>) -> Result<Expr, Infallible> {
        Ok(match node {
            language::Expr::Literal(number) => Expr::number(number),
            language::Expr::Variable(name) => Expr::Variable(name.to_owned()),
            language::Expr::Call(name, arguments) => Expr::Call(name.to_owned(), arguments),
            language::Expr::Paren(inner) => inner,
            language::Expr::Binary(lhs, operator, rhs) => Expr::binary(lhs, operator, rhs),
        })
    }
}
