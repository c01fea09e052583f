//! What the notation's constructs become.

use expect_test::{Expect, expect};
use lrmend::raw::{Symbol, TokenRole};
use lrmend::{Table, TokenKind};
use lrmend_gen::Grammar;

use crate::interpreter::parse;
use crate::{symbol_name, table};

pub const EVERY_FEATURE: &str = r#"
token Ident "name" = /[a-zé]+/;
token Type "type name" as Ident;
token Number sample '7' = /[0-9]+/;
token Op = /[<>]+/;
token Arrow = '→';
trivia Space = / +/;
node Skipped;
dialect old;
precedence { left 10 '+'; right 20 prefix; runtime Op; }
recovery { pair 'do' 'end'; terminator '.'; outdent 'else'; insert 5 Ident; delete never 'do'; }
editor { symbol function Def name; highlight type Type Name; }

start File = item*; // A comment.
item = Def @define | [old] 'do' list<Expr> 'end' '.';
Def = name:head Arrow Expr (%shift 'else' Expr)? ';';
head = Name | Type;
choice Expr "expression" = Name | Binary | negated;
Binary = Expr ('+' | Op) Expr;
negated "negation" as Unary = '-' Expr %prefix | '(' Number ')';
Name = Ident;
inline list<X> = (X (',' X)*)?;
"#;

fn check(grammar: &str, productions: Expect) {
    let table = table(grammar);
    let data = table.raw();
    let mut text = String::new();
    for production in &data.productions {
        text += symbol_name(data, Symbol::Rule(production.rule));
        text += " =";
        text.extend(production.symbols.iter().flat_map(|&symbol| [" ", symbol_name(data, symbol)]));
        text.extend(production.node.map(|node| format!(" -> {}", kind_name(&table, node.0))));
        text.extend(production.hook.map(|hook| format!(" @{}", data.hooks[usize::from(hook)])));
        text += "\n";
    }
    productions.assert_eq(&text);
}

fn kind_name(table: &Table, kind: u16) -> &str {
    let data = table.raw();
    let mut names = data.tokens.iter().map(|t| &t.name).chain(data.nodes.iter().map(|n| &n.name));
    names.nth(kind.into()).unwrap()
}

#[test]
fn every_feature() {
    check(
        EVERY_FEATURE,
        expect![[r#"
        File = item+ -> File
        File = -> File
        start File = File
        item = Def @define
        item = do Expr (',' Expr)+ end .
        item = do Expr end .
        item = do end .
        item+ = item
        item+ = item+ item
        Def = head → Expr else Expr ; -> Def
        Def = head → Expr ; -> Def
        Expr = Name
        Expr = Binary
        Expr = negated
        (',' Expr)+ = , Expr
        (',' Expr)+ = (',' Expr)+ , Expr
        head = Name
        head = Type
        Name = Ident -> Name
        Binary = Expr + Expr -> Binary
        Binary = Expr Op Expr -> Binary
        negated = - Expr -> Unary
        negated = ( Number ) -> Unary
    "#]],
    );
    assert_eq!(Grammar::parse(EVERY_FEATURE).unwrap().warnings(), []);
}

#[test]
fn equal_repetitions_and_equal_productions_are_shared() {
    check(
        "start S = 'a' (',' x:'b')* '.' | 'a' (',' y:'b')+ '!' | 'c'? 'c'?;",
        expect![[r#"
        S = a (',' 'b')+ . -> S
        S = a . -> S
        S = a (',' 'b')+ ! -> S
        S = c c -> S
        S = c -> S
        S = -> S
        start S = S
        (',' 'b')+ = , b
        (',' 'b')+ = (',' 'b')+ , b
    "#]],
    );
}

#[test]
fn instances_share_a_kind_and_may_recurse() {
    let grammar = "start S = Ptr<'a'> | '!' Ptr<'b' | 'c' 'd'>; Ptr<D> = '*' Ptr<D> | D;";
    check(
        grammar,
        expect![[r#"
        S = Ptr<'a'> -> S
        S = ! Ptr<('b' | 'c' 'd')> -> S
        start S = S
        Ptr<'a'> = * Ptr<'a'> -> Ptr
        Ptr<'a'> = a -> Ptr
        Ptr<('b' | 'c' 'd')> = * Ptr<('b' | 'c' 'd')> -> Ptr
        Ptr<('b' | 'c' 'd')> = b -> Ptr
        Ptr<('b' | 'c' 'd')> = c d -> Ptr
    "#]],
    );
}

#[test]
fn keywords_are_contextual() {
    let grammar = "start S = token start choice as sample; token = 'a'; start = 'b';
                   choice as Kind = 'c'; as = 'd'; sample = editor; editor = 'e';";
    assert_eq!(parse(&table(grammar), "a b c d e"), "[a b c d e]");
}

#[test]
fn literals_get_distinct_names() {
    let grammar = r"token Arrow = '->'; Star = '*';
        start S = 'let' ';' '+=' '->' '_Static_assert' '_Bool' 'bool' Star '\'' '\\' '#if' '2d' 'é';";
    let names: Vec<_> = table(grammar).raw().tokens.iter().map(|t| t.name.clone()).collect();
    expect!["EndOfInput Unknown Arrow StarToken LetKw Semicolon PlusEq StaticAssertKw BoolKw BoolKw2 Apostrophe Backslash HashIf Digit2dKw U00E9"].assert_eq(&names.join(" "));
}

#[test]
fn hints_reach_the_table() {
    let table = table(EVERY_FEATURE);
    let data = table.raw();
    let token = |name| data.tokens.iter().find(|token| token.name == name).unwrap();
    let pairs = data.pairs.iter().map(|(a, b)| [a, b].map(|token| kind_name(&table, token.0)));
    assert_eq!(pairs.collect::<Vec<_>>(), [["LParen", "RParen"], ["DoKw", "EndKw"]]);
    let roles = ["Dot", "Semicolon", "Comma", "ElseKw"].map(|name| token(name).role);
    assert_eq!(
        roles,
        [TokenRole::Terminator, TokenRole::Plain, TokenRole::Separator, TokenRole::Outdent]
    );
    assert_eq!((token("Ident").insert_cost, token("DoKw").delete_cost), (Some(5), Some(255)));
    assert_eq!(token("Type").reading_of, Some(TokenKind(2)));
    assert_eq!(token("Type").highlight.as_deref(), Some("type"));
    let definition = data.nodes.iter().find(|node| node.symbol.is_some()).unwrap();
    let names: Vec<_> = definition.symbol_name.iter().map(|k| kind_name(&table, k.0)).collect();
    assert_eq!((&*definition.name, &*names), ("Def", &["Type", "Name"][..]));
}

#[test]
fn a_dialect_is_dropped_without_renumbering() {
    let text = "dialect x; start S = 'a' ([x] | 'b') '.' | only '.' | Wide;
                only = [x] 'c' @seen; Wide = [x] 'w' | 'w' 'w' 'w';";
    let grammar = Grammar::parse(text).unwrap();
    let (full, plain) = (table(text), grammar.without_dialect("x").unwrap().table().unwrap());
    let results = |table| ["a b .", "a .", "c ."].map(|input| parse(table, input));
    assert_eq!(results(&full), ["[a b .]", "[a .]", "[c .]"]);
    assert_eq!(results(&plain), ["[a b .]", "error at 1", "error at 0"]);

    let (a, b) = (full.raw(), plain.raw());
    assert!(a.tokens == b.tokens && a.nodes == b.nodes && a.hooks == b.hooks);
    assert_eq!(a.productions, b.productions);
    let shortest = |table: &Table| {
        let wide = table.raw().rules.iter().find(|rule| rule.name == "Wide").unwrap();
        table.raw().productions[usize::from(wide.shortest.0)].symbols.len()
    };
    assert_eq!((shortest(&full), shortest(&plain)), (1, 3));
    Table::from_bytes(&plain.to_bytes()).unwrap();
    assert!(grammar.without_dialect("y").is_err());
}

#[test]
fn the_shortest_operand_is_a_name() {
    let table = table(
        "token Number = /[0-9]+/; token Name = /[a-z]+/; start S = '(' S ')' | 'nil' | '...' | Number | Name;",
    );
    let data = table.raw();
    let shortest = &data.productions[usize::from(data.rules[0].shortest.0)];
    assert_eq!(symbol_name(data, shortest.symbols[0]), "Name");
}
