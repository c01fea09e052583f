//! A seeded random program, as a tree and as its text.

use crate::ast::{Expr, Stmt};

const NAMES: [&str; 8] = ["i", "n", "sum", "count", "offset", "width", "next_item", "total_length"];
const DEPTH: usize = 3;

pub fn generate(statements: usize) -> (String, Vec<Stmt>) {
    let mut writer = Writer { seed: 1, text: String::new() };
    let tree = (0..statements).map(|_| writer.statement(DEPTH)).collect();
    (writer.text, tree)
}

struct Writer {
    seed: u64,
    text: String,
}

impl Writer {
    fn statement(&mut self, depth: usize) -> Stmt {
        let statement = match self.below(6) {
            0 if depth > 0 => {
                self.text += "while ";
                let condition = self.expression(DEPTH);
                self.text += " {\n";
                let body = (0..=self.below(4)).map(|_| self.statement(depth - 1)).collect();
                self.text += "}\n";
                return Stmt::While(condition, body);
            }
            1 => {
                self.text += "print ";
                Stmt::Print(self.expression(DEPTH))
            }
            _ => {
                self.text += "let ";
                let name = self.name();
                self.text += " = ";
                Stmt::Let(name, self.expression(DEPTH))
            }
        };
        self.text += ";\n";
        statement
    }

    /// A sum of products.
    fn expression(&mut self, depth: usize) -> Expr {
        self.chain(['+', '-'], |it| it.chain(['*', '/'], |it| it.operand(depth)))
    }

    fn chain(&mut self, operators: [char; 2], part: impl Fn(&mut Self) -> Expr) -> Expr {
        let mut lhs = part(self);
        while self.below(4) == 0 {
            let operator = operators[self.below(2)];
            self.text.extend([' ', operator, ' ']);
            lhs = Expr::binary(lhs, operator, part(self));
        }
        lhs
    }

    fn operand(&mut self, depth: usize) -> Expr {
        match self.below(10) {
            0 if depth > 0 => {
                self.text += "(";
                let inner = self.expression(depth - 1);
                self.text += ")";
                inner
            }
            1 | 2 if depth > 0 => {
                let name = self.name();
                let arguments = (0..=self.below(2)).map(|nth| {
                    self.text += if nth == 0 { "(" } else { ", " };
                    self.expression(depth - 1)
                });
                let call = Expr::Call(name, arguments.collect());
                self.text += ")";
                call
            }
            3 | 4 => {
                let number = self.below(1000).to_string();
                self.text += &number;
                Expr::number(&number)
            }
            _ => Expr::Variable(self.name()),
        }
    }

    fn name(&mut self) -> String {
        let name = NAMES[self.below(NAMES.len())];
        self.text += name;
        name.to_owned()
    }

    /// Knuth's linear congruential generator.
    fn below(&mut self, bound: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.seed >> 33) as usize % bound
    }
}
