//! The tree that every parser builds.

#[derive(Debug, PartialEq)]
pub enum Stmt {
    Let(String, Expr),
    Print(Expr),
    While(Expr, Vec<Stmt>),
}

#[derive(Debug, PartialEq)]
pub enum Expr {
    Number(u64),
    Variable(String),
    Call(String, Vec<Expr>),
    Binary(Box<Expr>, char, Box<Expr>),
}

impl Expr {
    pub fn number(text: &str) -> Expr {
        Expr::Number(text.parse().unwrap_or_default())
    }

    pub fn binary(lhs: Expr, operator: char, rhs: Expr) -> Expr {
        Expr::Binary(Box::new(lhs), operator, Box::new(rhs))
    }
}
