//! Valid and broken Lua.

use expect_test::expect;
use lrmend_lua::ast::{AstNode, Chunk, Expr, Stmt};
use lrmend_lua::{Lang, SyntaxKind, parse};

/// The errors of a text and its repaired form, which must have none.
fn mended(text: &str) -> String {
    let parsed = parse(text);
    assert_eq!(parsed.syntax::<Lang>().text(), text);
    let repaired = lrmend::apply_repairs(text, parsed.diagnostics());
    assert_eq!(parse(&repaired).diagnostics(), [], "{repaired}");
    let line = |error: &lrmend::Diagnostic| text[..error.range.start().into()].split('\n').count();
    let errors = parsed.diagnostics().iter().map(|it| format!("-- line {}: {it}\n", line(it)));
    errors.chain([repaired]).collect()
}

fn stmts(text: &str) -> Vec<Stmt> {
    Chunk::parse(text).0.body().unwrap().stmts().collect()
}

#[test]
fn every_construct_parses() {
    let parsed = parse(include_str!("every_construct.lua"));
    assert_eq!(parsed.diagnostics(), []);
    let kinds: Vec<_> = parsed.syntax::<Lang>().descendants().map(|node| node.kind()).collect();
    for kind in SyntaxKind::Chunk as u16..=SyntaxKind::ParamList as u16 {
        assert!(kinds.iter().any(|&it| it as u16 == kind), "no node has the kind {kind}");
    }
}

#[test]
fn operators_group_as_the_manual_says() {
    fn bracketed(expr: Option<Expr>) -> String {
        match expr.unwrap() {
            Expr::BinaryExpr(it) => {
                format!("({} {} {})", bracketed(it.lhs()), it.op().unwrap(), bracketed(it.rhs()))
            }
            Expr::UnaryExpr(it) => format!("({}{})", it.op().unwrap(), bracketed(it.operand())),
            other => other.syntax().to_string(),
        }
    }
    let (chunk, _) = Chunk::parse("return -a^-b^c, a..b..c+d*e, a or b and c<d|e~f&g<<h, a-b-#c");
    let values = chunk.body().unwrap().result().unwrap().values();
    expect![[r#"
        (-(a ^ (-(b ^ c))))
        (a .. (b .. (c + (d * e))))
        (a or (b and (c < (d | (e ~ (f & (g << h)))))))
        ((a - b) - (#c))"#]]
    .assert_eq(&values.map(Some).map(bracketed).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_parenthesis_on_the_next_line_continues_a_call() {
    assert!(matches!(stmts("a = b\n(c)(d)")[..], [Stmt::AssignStmt(_)]));
    assert!(matches!(stmts("f()\n(g)()")[..], [Stmt::CallStmt(_)]));
    assert!(matches!(stmts("a = 1\n(g)()")[..], [Stmt::AssignStmt(_), Stmt::CallStmt(_)]));
}

#[test]
fn what_the_grammar_forbids_is_an_error() {
    let tokens = ["x = 'a\nb'", "x = '\\q'", "x = [[open", "--[[ open", "x = [=[a]]", "x = a != b"];
    let rules = ["x", "f() = 1", "(a) = 1", "return 1 x = 2", "x = 1 +", "a:b = 1", "local end"];
    for text in [&tokens[..], &rules].concat() {
        assert_ne!(parse(text).diagnostics(), [], "{text}");
        mended(text);
    }
}

#[test]
fn each_slip_gets_one_error() {
    let text = "\
local function area(w h)
  if w > 0
    return w * h
  end
end
for i = 1, 10
  print(area(i, 2))
end
print(area(1, 2)
local point = { x = 1 y = 2 }
if point.x = 1 then print('one') end
print(point.x, point.y, area(point.x, point.y))
while true then break end
print(point.x, point.y)
fucntion last() end";
    expect![[r#"
        -- line 1: expected `,` in parameter list, found `h`
        -- line 2: expected `then` in if statement, found `return`
        -- line 6: expected `do` in for loop, found `print`
        -- line 9: expected `)` in arguments, found `local`
        -- line 10: expected `,` in table, found `y`
        -- line 11: expected `==`, found `=`
        -- line 13: expected `if`, found `while`
        -- line 15: misspelt keyword: expected `function`, found `fucntion`
        local function area(w, h)
          if w > 0 then
            return w * h
          end
        end
        for i = 1, 10 do
          print(area(i, 2))
        end
        print(area(1, 2))
        local point = { x = 1, y = 2 }
        if point.x == 1 then print('one') end
        print(point.x, point.y, area(point.x, point.y))
        if true then break end
        print(point.x, point.y)
        function last() end"#]]
    .assert_eq(&mended(text));
}

#[test]
fn indentation_places_a_lost_end() {
    let text = "\
function first(list)
  for _, item in ipairs(list) do
    if item then
      print(item)
  end
  return list
end

function second()
  return 2
end";
    expect![[r#"
        -- line 5: expected `end` in for loop, found `return`
        function first(list)
          for _, item in ipairs(list) do
            if item then
              print(item)
          end
          end
          return list
        end

        function second()
          return 2
        end"#]]
    .assert_eq(&mended(text));
}

#[test]
fn a_spare_end_is_deleted() {
    expect![[r#"
        -- line 3: unmatched `end`
        if a then
          f()
         end
        h()"#]]
    .assert_eq(&mended("if a then\n  f()\nend end\nh()"));
}

#[test]
fn open_blocks_are_closed_at_the_end() {
    let text = "function f()\n  repeat\n    while a do\n      if b then\n        g({ 1";
    expect![[r#"
        -- line 5: expected `}`, `)`, `end` 2 times and 3 more in table, found end of input
        function f()
          repeat
            while a do
              if b then
                g({ 1})
                end
                end
                until x
                end"#]]
    .assert_eq(&mended(text));
}

#[test]
fn empty_and_broken_parts_keep_their_labels() {
    let [Stmt::NumericForStmt(it)] = &stmts("for i = 1, 2 do end")[..] else { panic!() };
    assert!(
        it.first().is_some() && it.last().is_some() && it.step().is_none() && it.body().is_none()
    );

    let [Stmt::IfStmt(it)] = &stmts("if then f() else g() end")[..] else { panic!() };
    assert_eq!(it.condition(), None);
    assert_eq!(it.body().unwrap().syntax().text(), "f()");
    assert_eq!(it.otherwise().unwrap().body().unwrap().syntax().text(), "g()");
}

#[test]
fn a_lone_quote_becomes_an_empty_string() {
    assert_eq!(mended("x = '"), "-- line 1: unterminated string\nx = ''");
}

#[test]
fn long_brackets_have_any_level_and_a_hash_line_stands_only_at_the_top() {
    let level = "=".repeat(40);
    let text = format!("#!/bin/lua\n--[{level}[ ]] ]{level}] x = [{level}[ ]=] ]{level}]");
    assert_eq!((parse(&text).diagnostics(), stmts(&text).len()), (&[][..], 1));
    assert_eq!(parse("x = 1\n#!/bin/lua\n").diagnostics().len(), 1);
    assert_eq!(parse("x = 1..2").diagnostics().len(), 1);
}
