//! A calculator whose programs define their own operators.
//!
//! `cargo run --example calculator -- 'operator @ 14 left = max; 1 + 2 @ 5 * 2;'`
//!
//! The grammar has one rule for every binary operator. An action stores each definition, and the
//! loop that lexes looks it up to give the token its precedence.

use std::collections::HashMap;
use std::process::ExitCode;

use grammar::SyntaxKind;
use grammar::actions::{Build, Expr, Fallible, Ignore, Lexeme, Program, Stmt, TextRange, Types};
use lrmend::{Associativity, Precedence};

mod grammar {
    lrmend_macros::grammar!(
        r#"
        token Number "number" = /[0-9]+(\.[0-9]+)?/;
        token Name "name" = /[a-z]+/;
        token Operator "operator" = /[+*\/^<>@$%&|!?~]+/;
        trivia Space = /\s+/;
        precedence { left 10 '-'; right 25 negation; runtime Operator; }

        start Program = Stmt*;
        choice Stmt "statement" = Definition | Print;
        Definition "definition" =
            'operator' symbol:Operator level:Number side:('left' | 'right' | 'none')
            '=' function:Name ';';
        Print = value:Expr ';';

        choice Expr "expression" = Literal | Paren | Negation | Binary;
        Literal = value:Number;
        Paren = '(' inner:Expr ')';
        Negation = '-' operand:Expr %negation;
        Binary = lhs:Expr op:(Operator | '-') rhs:Expr;
        "#,
        actions,
        no_tree
    );
}

const PRELUDE: &str = "operator + 10 left = add; operator * 20 left = multiply;
                       operator / 20 left = divide; operator ^ 30 right = power;";
const DEMO: &str = "1 + 2 * 3; -2 ^ 2; operator @ 14 left = max; 1 + 2 @ 5 * 2; (1 + 2 * 3;";

type Function = fn(f64, f64) -> f64;

fn function(name: &str) -> Result<Function, String> {
    Ok(match name {
        "add" => |a, b| a + b,
        "multiply" => |a, b| a * b,
        "divide" => |a, b| a / b,
        "remainder" => |a, b| a % b,
        "power" => f64::powf,
        "min" => f64::min,
        "max" => f64::max,
        _ => return Err(format!("there is no function `{name}`")),
    })
}

#[derive(Default)]
struct Calculator {
    operators: HashMap<String, (Precedence, Function)>,
    output: Vec<String>,
}

impl Fallible for Calculator {
    type Error = String;
}

impl Types for Calculator {
    type Number = f64;
    type Name = Lexeme;
    type Operator = Lexeme;
    type Program = Ignore;
    type Stmt = ();
    type Expr = f64;
}

impl Build<Lexeme, f64> for Calculator {
    fn build(&mut self, number: Lexeme, _: TextRange) -> Result<f64, String> {
        number.text.parse().map_err(|_| format!("`{}` is no number", number.text))
    }
}

impl Build<Expr<Self>, f64> for Calculator {
    fn build(&mut self, expr: Expr<Self>, _: TextRange) -> Result<f64, String> {
        Ok(match expr {
            // What a repair invented has no value.
            Expr::Literal { value: None } | Expr::Binary { op: None, .. } => f64::NAN,
            Expr::Literal { value: Some(value) } | Expr::Paren { inner: value } => value,
            Expr::Negation { operand } => -operand,
            Expr::Binary { lhs, op: Some(op), rhs } => match self.operators.get(&op.text) {
                Some((_, function)) => function(lhs, rhs),
                None if op.text == "-" => lhs - rhs,
                None => return Err(format!("the operator `{}` is not defined", op.text)),
            },
        })
    }
}

impl Build<Stmt<Self>, ()> for Calculator {
    fn build(&mut self, stmt: Stmt<Self>, _: TextRange) -> Result<(), String> {
        match stmt {
            Stmt::Print { value } => self.output.push(value.to_string()),
            Stmt::Definition {
                symbol: Some(symbol),
                level: Some(level),
                side,
                function: Some(name),
            } => {
                let associativity = match side.map(|side| side.kind) {
                    Some(SyntaxKind::RightKw) => Associativity::Right,
                    Some(SyntaxKind::NoneKw) => Associativity::None,
                    _ => Associativity::Left,
                };
                let precedence = Precedence { level: level as u16, associativity };
                self.operators.insert(symbol.text, (precedence, function(&name.text)?));
            }
            Stmt::Definition { .. } => {}
        }
        Ok(())
    }
}

impl Calculator {
    /// Runs a program and returns its errors.
    fn run(&mut self, text: &str) -> Vec<String> {
        let mut parser = Program::parser();
        for mut token in grammar::table().tokens(text) {
            if let Some(&(precedence, _)) = self.operators.get(token.text) {
                token = token.with_precedence(precedence);
            }
            if let Err(error) = parser.push(token, self) {
                return parser
                    .diagnostics()
                    .iter()
                    .map(ToString::to_string)
                    .chain([error])
                    .collect();
            }
        }
        let outcome = parser.finish(self);
        let errors = outcome.diagnostics.iter().map(ToString::to_string);
        errors.chain(outcome.value.err().map(|stop| stop.to_string())).collect()
    }
}

/// The results of a program and its errors.
fn calculate(text: &str) -> (Vec<String>, Vec<String>) {
    let mut calculator = Calculator::default();
    let errors = [calculator.run(PRELUDE), calculator.run(text)].concat();
    (calculator.output, errors)
}

fn main() -> ExitCode {
    let program = std::env::args().nth(1).unwrap_or_else(|| {
        println!("{DEMO}");
        DEMO.to_owned()
    });
    let (results, errors) = calculate(&program);
    results.iter().for_each(|result| println!("{result}"));
    errors.iter().for_each(|error| eprintln!("error: {error}"));
    ExitCode::from(u8::from(!errors.is_empty()))
}

#[test]
fn the_demo_goes_on_after_its_error() {
    let (results, errors) = calculate(DEMO);
    assert_eq!(results, ["7", "-4", "11", "7"]);
    assert_eq!(errors.len(), 1);
}

#[test]
fn a_definition_holds_from_the_next_token() {
    let program = "operator @ 5 left = min; 9 @ 2 + 8; operator @ 15 left = min; 9 @ 2 + 8;
                   operator / 20 right = divide; 8 / 4 / 2; 8 - 4 - 2;";
    assert_eq!(calculate(program), (["9", "10", "4", "2"].map(String::from).into(), vec![]));
}

#[test]
fn a_failed_action_ends_the_program() {
    let (results, errors) = calculate("1; 2 ? 3; 4;");
    assert_eq!(results, ["1"]);
    assert_eq!(errors, ["the operator `?` is not defined"]);
}
