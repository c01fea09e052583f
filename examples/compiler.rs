//! A compiler front end: typed actions check a program and lower it to stack code, with no tree.
//!
//! `cargo run --example compiler [FILE]`
//!
//! Actions go on after a repair, so one run reports the errors of syntax, names and types.

use std::convert::Infallible;
use std::process::ExitCode;

use grammar::actions::{Build, Expr, Fallible, Lexeme, Program, Stmt, TextRange, Types};

mod grammar {
    lrmend_macros::grammar!(file = "examples/compiler.lrm", actions, no_tree);
}

const DEMO: &str = "\
let n = 5
let product = 1;
while n {
    product = product * ;
    n = n - 1;
}
print prodcut;
print (n + 1;
";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Type {
    Integer,
    Boolean,
}

#[derive(Clone, Debug, PartialEq)]
enum Instruction {
    Push(i64),
    Load(usize),
    Store(usize),
    Apply(String),
    Print,
    /// Jumps count from the next instruction.
    Jump(isize),
    JumpIfFalse(isize),
}

type Code = Vec<Instruction>;

#[derive(Debug)]
struct Value {
    code: Code,
    /// `None` once an error has been reported, so that it causes no more.
    ty: Option<Type>,
    range: TextRange,
}

#[derive(Default)]
struct Compiler {
    variables: Vec<(String, Option<Type>)>,
    errors: Vec<(TextRange, String)>,
}

impl Compiler {
    fn variable(&mut self, name: Option<Lexeme>) -> Option<(usize, Option<Type>)> {
        let name = name?;
        let Some(slot) = self.variables.iter().rposition(|(known, _)| *known == name.text) else {
            self.errors.push((name.range, format!("`{}` is not defined", name.text)));
            return None;
        };
        Some((slot, self.variables[slot].1))
    }

    fn require(&mut self, value: Value, wanted: Option<Type>) -> Code {
        if let Some((found, wanted)) = value.ty.zip(wanted).filter(|(a, b)| a != b) {
            self.errors.push((value.range, format!("expected {wanted:?}, found {found:?}")));
        }
        value.code
    }
}

impl Fallible for Compiler {
    type Error = Infallible;
}

impl Types for Compiler {
    type Name = Lexeme;
    type Number = Lexeme;
    type Program = Program<Self>;
    type Stmt = Code;
    type Expr = Value;
}

impl Build<Expr<Self>, Value> for Compiler {
    fn build(&mut self, expr: Expr<Self>, range: TextRange) -> Result<Value, Infallible> {
        let broken = (Code::new(), None);
        let (code, ty) = match expr {
            Expr::Literal { value: None } | Expr::Binary { op: None, .. } => broken,
            Expr::Literal { value: Some(number) } => match number.text.parse() {
                Ok(value) => (vec![Instruction::Push(value)], Some(Type::Integer)),
                Err(error) => {
                    self.errors.push((range, format!("{error}")));
                    broken
                }
            },
            Expr::Variable { name } => {
                self.variable(name).map_or(broken, |(slot, ty)| (vec![Instruction::Load(slot)], ty))
            }
            Expr::Paren { inner } => (inner.code, inner.ty),
            Expr::Binary { lhs, op: Some(op), rhs } => {
                let ty =
                    if matches!(&*op.text, "<" | "==") { Type::Boolean } else { Type::Integer };
                let mut code = self.require(lhs, Some(Type::Integer));
                code.extend(self.require(rhs, Some(Type::Integer)));
                code.push(Instruction::Apply(op.text));
                (code, Some(ty))
            }
        };
        Ok(Value { code, ty, range })
    }
}

impl Build<Stmt<Self>, Code> for Compiler {
    fn build(&mut self, stmt: Stmt<Self>, _: TextRange) -> Result<Code, Infallible> {
        let parts = match stmt {
            Stmt::Let { name, value } => {
                self.variables.push((name.map(|name| name.text).unwrap_or_default(), value.ty));
                [value.code, vec![Instruction::Store(self.variables.len() - 1)]]
            }
            Stmt::Assign { name, value } => {
                let (slot, ty) = self.variable(name).unwrap_or_default();
                [self.require(value, ty), vec![Instruction::Store(slot)]]
            }
            Stmt::Print { value } => [value.code, vec![Instruction::Print]],
            Stmt::While { condition, body } => {
                let (mut test, mut body) =
                    (self.require(condition, Some(Type::Boolean)), body.concat());
                test.push(Instruction::JumpIfFalse(body.len() as isize + 1));
                body.push(Instruction::Jump(-((test.len() + body.len() + 1) as isize)));
                [test, body]
            }
        };
        Ok(parts.concat())
    }
}

/// A program's code, or all its errors in the order of the text.
fn compile(text: &str) -> Result<Code, Vec<String>> {
    let mut compiler = Compiler::default();
    let outcome = Program::parse(text, &mut compiler);
    let mut errors = compiler.errors;
    errors.extend(outcome.diagnostics.into_iter().map(|error| (error.range, error.message)));
    errors.sort_by_key(|(range, _)| range.start());
    let line = |range: TextRange| text[..range.start().into()].matches('\n').count() + 1;
    match outcome.value {
        Ok(program) if errors.is_empty() => Ok(program.body.concat()),
        _ => Err(errors.iter().map(|(at, error)| format!("line {}: {error}", line(*at))).collect()),
    }
}

fn main() -> std::io::Result<ExitCode> {
    let text = match std::env::args().nth(1) {
        Some(path) => std::fs::read_to_string(path)?,
        None => {
            println!("{DEMO}");
            DEMO.to_owned()
        }
    };
    let result = compile(&text);
    match &result {
        Ok(code) => code.iter().for_each(|instruction| println!("{instruction:?}")),
        Err(errors) => errors.iter().for_each(|error| eprintln!("{error}")),
    }
    Ok(ExitCode::from(u8::from(result.is_err())))
}

#[test]
fn one_run_reports_every_sort_of_error() {
    expect_test::expect![[r#"
        line 1: expected `;` in let statement, found `let`
        line 3: expected Boolean, found Integer
        line 4: expected expression in assignment, found `;`
        line 7: `prodcut` is not defined
        line 8: expected `)` in expression, found `;`"#]]
    .assert_eq(&compile(DEMO).unwrap_err().join("\n"));
}

#[test]
fn a_valid_program_becomes_stack_code() {
    let code = compile("let n = 0; while n < 3 { n = n + 1; } print n;").unwrap();
    expect_test::expect![[r#"[Push(0), Store(0), Load(0), Push(3), Apply("<"), JumpIfFalse(5), Load(0), Push(1), Apply("+"), Store(0), Jump(-9), Load(0), Print]"#]].assert_eq(&format!("{code:?}"));
}
