//! Messages and repairs, with no hints and with some.

use expect_test::expect;
use lrmend::{Document, Language, TextSize};
use lrmend_testkit::edit;
use lrmend_tree_sitter::Grammar;

use crate::{GO, GO_TEXT, RUBY, RUBY_TEXT};

/// The message for each slip, which is what was meant and what was typed. Its repair must give back
/// the text, but for blanks.
fn messages(grammar: &Grammar, text: &str, slips: &[(&str, &str)]) -> String {
    let message = |&(meant, typed): &(&str, &str)| {
        assert!(text.contains(meant), "{meant}");
        let broken = text.replacen(meant, typed, 1);
        let errors = lrmend::check(grammar, &broken);
        let repaired = lrmend::apply_repairs(&broken, &errors);
        let solid = |text: &str| text.replace(char::is_whitespace, "");
        assert!(errors.len() == 1 && solid(&repaired) == solid(text), "{typed}: {errors:#?}");
        assert_eq!(lrmend::check(grammar, &repaired), []);
        format!("{}\n", errors[0].message)
    };
    slips.iter().map(message).collect()
}

#[test]
fn go() {
    let slips = [
        ("range a.entries {", "range a.entries"),
        ("errEmpty)\n\t}", "errEmpty\n\t}"),
        ("skip int, rest", "skip int; rest"),
        ("\treturn a.entries", "\tretrun a.entries"),
        ("func Sum", "Sum"),
        ("\"fmt\"", "\"fmt"),
        ("(value))\n\t}\n", "(value))\n"),
    ];
    expect![[r#"
        expected `{` in for statement, found `switch`
        expected `)` in argument list, found `}`
        expected `,` in parameter list, found `;`
        misspelt keyword: expected `return`, found `retrun`
        expected `func`, found `Sum`
        unterminated string
        expected `}` in block, found `return`
    "#]]
    .assert_eq(&messages(&GO, GO_TEXT, &slips));
}

#[test]
fn ruby() {
    let slips = [
        ("&block)", "&block"),
        ("[] }", "[]"),
        ("/\\d+/\n    end", "/\\d+/"),
        ("case amounts", "csae amounts"),
        ("amounts.sum / 2", "amounts.sum / 2 )"),
        ("in #{@name}\" unless", "in #{@name}\"} unless"),
    ];
    expect![[r#"
        expected `)` in method parameters, found `@name`
        expected `}` in block, found `end`
        expected `end` in method rest, found `def`
        misspelt keyword: expected `case`, found `csae`
        unmatched `)`
        unmatched `}`
    "#]]
    .assert_eq(&messages(&RUBY, RUBY_TEXT, &slips));
}

#[test]
fn a_slip_inside_an_extra_stays_there() {
    let text = RUBY_TEXT.replace("upcase}", "upcase(}");
    let errors = lrmend::check(&*RUBY, &text);
    assert_eq!(errors.len(), 1);
    assert_eq!(usize::from(errors[0].range.start()).abs_diff(text.find("(}").unwrap()), 1);
}

#[test]
fn what_may_come_next_has_the_grammars_names() {
    let text = "package main\n\nvar x = ";
    let expected = Document::new(GO.clone(), text).expected_at(TextSize::of(text));
    let tokens: Vec<&str> =
        expected.tokens.iter().map(|&it| GO.table().token_display(it)).collect();
    assert!(
        tokens.contains(&"identifier") && tokens.contains(&"`func`") && !tokens.contains(&"`)`")
    );
    assert_eq!(expected.rules[..2], ["expression list", "expression"]);
}

#[test]
fn a_reparse_stays_near_its_edit() {
    let text = GO_TEXT.repeat(20);
    let at = text.rfind("2 + int").unwrap() - 10 * GO_TEXT.len();
    let document = Document::new(GO.clone(), text).edit(&[edit(at..at + 1, "3")]).unwrap();
    let reparsed: TextSize = document.changed().iter().map(|it| it.len()).sum();
    assert!(usize::from(reparsed) < GO_TEXT.len(), "{reparsed:?}");
}

#[test]
fn hints_add_mistakes_symbols_and_colours() {
    let hints = r#"
        recovery { mistake 'while' as 'for' "Go has no `while`"; }
        editor { symbol function function_declaration name; highlight type type_identifier; }
    "#;
    let go = GO.clone().with_hints(hints).unwrap();
    expect![[r#"
        Go has no `while`
    "#]]
    .assert_eq(&messages(
        &go,
        GO_TEXT,
        &[("for i := range a.entries", "while i := range a.entries")],
    ));
    let (table, parse) = (go.table(), lrmend::parse(&go, GO_TEXT));
    let function = parse.green().children().rfind(|it| it.as_node().is_some()).unwrap();
    let (symbol, names) = table.symbol(function.kind()).unwrap();
    assert_eq!((symbol, table.kind_name(names[0])), ("function", "identifier"));
    let kind = table.token("type_identifier").unwrap();
    assert_eq!(table.highlight(lrmend::rowan::SyntaxKind(kind.0)), Some("type"));
}

#[test]
fn a_fault_in_hints_is_named() {
    let fault = |hints| GO.clone().with_hints(hints).unwrap_err()[0].message.clone();
    assert_eq!(fault("recovery { insert 5 nothing; }"), "`nothing` is not a token");
    assert_eq!(fault("start File = 'x';"), "hints hold only `recovery` and `editor` blocks");
}
