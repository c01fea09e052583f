//! A compiled parser whose actions drive a second parser, with a grammar loaded at run time.
//!
//! `cargo run --example two_parsers [GRAMMAR SCRIPT]`
//!
//! A script tries out a grammar that has no lexer yet. It lists tokens by name or as literals, each
//! with an optional text and precedence, and a `;` ends a sentence. The compiled parser reads the
//! script, and its actions push each token to the other parser.

use std::error::Error;

use lrmend::rowan::{GreenNodeData, NodeOrToken};
use lrmend::{Associativity, Parser, Precedence, Table, Token};
use script::SyntaxKind;
use script::actions::{self, Build, Command, Fallible, Ignore, Lexeme, Script, TextRange, Types};

mod script {
    lrmend_macros::grammar!(
        r#"
        token Name "token name" = /[A-Z][A-Za-z0-9]*/;
        token Quoted "literal" = /'[^'\n]+'/;
        token Text "text" = /"[^"\n]*"/;
        token Number "level" = /[0-9]+/;
        trivia Space = /\s+/;

        start Script = Command*;
        choice Command "command" = Push | Finish;
        Push "token" = kind:(Name | Quoted) text:Text? binding:Binding?;
        Binding "precedence" = side:('left' | 'right' | 'none') level:Number;
        Finish = ';';
        "#,
        actions,
        no_tree
    );
}

const DEMO_GRAMMAR: &str = r#"
    token Number "number";
    token Operator "operator";
    precedence { runtime Operator; }
    start Line = Expr;
    choice Expr "expression" = Literal | Paren | Binary;
    Literal = Number;
    Paren = '(' Expr ')';
    Binary = Expr Operator Expr;
"#;

const DEMO_SCRIPT: &str = r#"
    Number "1" Operator "+" left 1 Number "2" Operator "*" left 2 Number "3";
    Number "1" Operator "+" left 2 Number "2" Operator "*" left 1 Number "3";
    '(' Number "1" Operator "+" left 1 Number "2";
"#;

struct Driver {
    table: Table,
    parser: Parser,
    output: Vec<String>,
}

impl Fallible for Driver {
    type Error = String;
}

impl Types for Driver {
    type Text = Lexeme;
    type Number = Lexeme;
    type Script = Ignore;
    type Binding = Precedence;
    type Command = ();
}

impl Build<actions::Binding<Self>, Precedence> for Driver {
    fn build(&mut self, node: actions::Binding<Self>, _: TextRange) -> Result<Precedence, String> {
        let associativity = match node.side.map(|side| side.kind) {
            Some(SyntaxKind::RightKw) => Associativity::Right,
            Some(SyntaxKind::NoneKw) => Associativity::None,
            _ => Associativity::Left,
        };
        let level = node.level.map_or(Ok(0), |level| level.text.parse());
        Ok(Precedence {
            level: level.map_err(|error| format!("bad level: {error}"))?,
            associativity,
        })
    }
}

impl Build<Command<Self>, ()> for Driver {
    fn build(&mut self, command: Command<Self>, _: TextRange) -> Result<(), String> {
        match command {
            Command::Push { kind: None, .. } => {}
            Command::Push { kind: Some(kind), text, binding } => {
                let name = kind.text.trim_matches('\'');
                let kind = self.table.token(name).ok_or(format!("there is no token `{name}`"))?;
                let token =
                    Token::new(kind, text.as_ref().map_or(name, |it| it.text.trim_matches('"')));
                self.parser.push(binding.map_or(token, |it| token.with_precedence(it)));
            }
            Command::Finish {} => {
                let parse = std::mem::replace(&mut self.parser, Parser::new(&self.table)).finish();
                self.output.push(outline(&self.table, parse.green()));
                self.output.extend(parse.diagnostics().iter().map(|it| format!("  error: {it}")));
            }
        }
        Ok(())
    }
}

fn outline(table: &Table, node: &GreenNodeData) -> String {
    let children = node.children().map(|child| match child {
        NodeOrToken::Node(node) => outline(table, node),
        NodeOrToken::Token(token) => format!("{:?}", token.text()),
    });
    format!("{}({})", table.kind_name(node.kind()), children.collect::<Vec<_>>().join(" "))
}

fn run(grammar: &str, script: &str) -> Result<Vec<String>, Box<dyn Error>> {
    let table = lrmend_gen::Grammar::parse(grammar)?.table()?;
    let mut driver = Driver { parser: Parser::new(&table), table, output: Vec::new() };
    let outcome = Script::parse(script, &mut driver);
    outcome.value?;
    driver.output.extend(outcome.diagnostics.iter().map(|it| format!("error in the script: {it}")));
    Ok(driver.output)
}

fn main() -> Result<(), Box<dyn Error>> {
    let read = std::fs::read_to_string::<&String>;
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let output = match &arguments[..] {
        [] => run(DEMO_GRAMMAR, DEMO_SCRIPT)?,
        [grammar, script] => run(&read(grammar)?, &read(script)?)?,
        _ => return Err("usage: two_parsers [GRAMMAR SCRIPT]".into()),
    };
    output.iter().for_each(|line| println!("{line}"));
    Ok(())
}

#[test]
fn each_sentence_gets_a_tree() {
    expect_test::expect![[r#"
        Line(Binary(Literal("1") "+" Binary(Literal("2") "*" Literal("3"))))
        Line(Binary(Binary(Literal("1") "+" Literal("2")) "*" Literal("3")))
        Line(Paren("(" Binary(Literal("1") "+" Literal("2")) ""))
          error: expected `)` in expression, found end of input"#]]
    .assert_eq(&run(DEMO_GRAMMAR, DEMO_SCRIPT).unwrap().join("\n"));
}

#[test]
fn an_unknown_token_fails_the_action() {
    let error = run(DEMO_GRAMMAR, "Number Comma;").unwrap_err();
    assert_eq!(error.to_string(), "there is no token `Comma`");
}
