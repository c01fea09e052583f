//! Broken Python, with its messages and repairs.

use expect_test::expect;
use lrmend_python::{Lang, parse};

/// Each text has one slip, written `«typed→meant»`. Returns a line with the message of each.
#[track_caller]
fn messages(texts: &[&str]) -> String {
    let mut messages = String::new();
    for text in texts {
        let [before, typed, meant, after] = text.split(['«', '→', '»']).collect::<Vec<_>>()[..]
        else {
            panic!("{text:?} has not one slip")
        };
        let broken = [before, typed, after].concat();
        let parsed = parse(&broken);
        assert_eq!(parsed.syntax::<Lang>().text(), broken.as_str());
        let repaired = lrmend::apply_repairs(&broken, parsed.diagnostics());
        assert_eq!(repaired, [before, meant, after].concat());
        let [error] = parsed.diagnostics() else { panic!("{text:?} gives several errors") };
        messages += &format!("{error}\n");
    }
    messages
}

#[test]
fn lost_and_wrong_marks() {
    expect![[r#"
        expected `:`, found end of line
        expected `,` in parameter, found `b`
        expected `)` in arguments, found `d`
        expected `==`, found `=`
    "#]]
    .assert_eq(&messages(&[
        "for a in b«→:»\n    f(a)\n",
        "def f(a«→,» b):\n    return a\n",
        "a = f(b, c«→)»\nd = 1\ne = 2\n",
        "if a «=→==» 1:\n    pass\n",
    ]));
}

#[test]
fn a_backslash_that_joins_two_statements() {
    expect![[r#"
        expected line break in statement, found `import`
        expected line break in statement, found `return`
        expected expression in operation, found `for`
    "#]]
    .assert_eq(&messages(&[
        "a = f()« \\→»\nimport b\n",
        "def f():\n    a = g(1)« \\→»\n    return a\n",
        "if a:\n    b = c +« \\→x»\nfor d in e:\n    pass\n",
    ]));
}

#[test]
fn lost_and_misspelt_keywords() {
    expect![[r#"
        expected `def`, found `f`
        expected `from`, found `a`
        expected `in` in for clause, found `b`
        misspelt keyword: expected `while`, found `whlie`
        misspelt keyword: expected `match`, found `mtach`
    "#]]
    .assert_eq(&messages(&[
        "«→def »f(a):\n    return a\n",
        "«→from »a.b import c\n",
        "for a «→in »b:\n    f(a)\n",
        "«whlie→while» a < 1:\n    f(a)\n",
        "«mtach→match» a:\n    case 1:\n        pass\n",
    ]));
}

#[test]
fn wrong_indents() {
    expect![[r#"
        expected an indented block
        unexpected indentation
        this indentation matches no open block
    "#]]
    .assert_eq(&messages(&[
        "def f():\n«→    »return 1\n",
        "a = 1\n«  →»b = 2\nc = 3\n",
        "if a:\n    b = 1\n«   →    »c = 2\n    d = 3\n",
    ]));
}

#[test]
fn a_lost_colon_is_not_hidden_in_a_new_f_string() {
    let text = "if a«→:»\n    b = 1\n    c = 2\nd = 3\n";
    expect![[r#"
        expected `:` in if statement, found end of line
    "#]]
    .assert_eq(&messages(&[text]));
}

#[test]
fn an_open_format_specification_is_closed_before_the_next_statement() {
    let repaired = |text: &str| lrmend::apply_repairs(text, parse(text).diagnostics());
    let function = "@cache\ndef f():\n    pass\n";
    let text = format!("f\"{{a:{{g(b,\n  c)\n{function}");
    assert_eq!(repaired(&text), format!("f\"{{a:{{g(b,\n  c)\n}}}}\"\n{function}"));

    let text = format!("f\"{{a:b\n}}\"\n{function}");
    for error in parse(&text).diagnostics() {
        for repair in [&error.repair].into_iter().chain(&error.alternatives) {
            assert_ne!(repair.description, "replace `}` with `}`");
        }
    }
    assert_eq!(parse(&repaired(&text)).diagnostics(), []);
}
