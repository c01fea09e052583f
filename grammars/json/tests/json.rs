//! Valid and broken JSON.

use expect_test::expect;
use lrmend_json::ast::{Document, Value};
use lrmend_json::{Lang, parse};

/// Each text with its errors and its repaired form, which must have none.
fn mended(texts: &[&str]) -> String {
    let mut report = String::new();
    for text in texts {
        let parsed = parse(text);
        assert_eq!(parsed.syntax::<Lang>().text(), *text);
        let repaired = lrmend::apply_repairs(text, parsed.diagnostics());
        if parsed.diagnostics().iter().all(|it| !it.repair.edits.is_empty()) {
            assert_eq!(parse(&repaired).diagnostics(), [], "{repaired}");
        }
        report += &format!("{text}\n");
        parsed.diagnostics().iter().for_each(|error| report += &format!("    error: {error}\n"));
        report += &format!("{repaired}\n\n");
    }
    report
}

#[test]
fn what_the_standard_allows_is_accepted() {
    let numbers = "[0, -0, 10, 1.5, -0.0e+0, 1E9, 2e-07]";
    let strings = r#"["", "\"\\\/\b\f\n\r\t", "\u00e9\uD834\uDD1E", "é𝄞", "'"]"#;
    let nested = r#"{"a": {"": [[], {}]}, "a": null}"#;
    for text in [numbers, strings, nested, "true", " \t\r\nfalse ", "\"\u{7f}\"", "3"] {
        assert_eq!(parse(text).diagnostics(), [], "{text}");
    }
}

#[test]
fn what_the_standard_forbids_is_an_error() {
    let numbers = ["01", "1.", ".5", "+1", "1e", "-", "0x1", "NaN", "- 1"];
    let strings = [r#""\x41""#, r#""\u12""#, "\"\t\"", "'a'", "\"open"];
    let others =
        ["", "1 2", "[1,]", "[,]", "{1: 2}", "{\"a\"}", "True", "[] // no", "\u{a0}1", "\u{c}1"];
    for text in [&numbers[..], &strings, &others].concat() {
        assert_ne!(parse(text).diagnostics(), [], "{text}");
        mended(&[text]);
    }
}

#[test]
fn common_slips_are_mended() {
    expect![[r#"
        {"a": 1 "b": 2}
            error: expected `,` in object, found `"b"`
        {"a": 1, "b": 2}

        {"a" 1, "b": 2}
            error: expected `:` in member, found `1`
        {"a": 1, "b": 2}

        {"a": 1, "b": 2,}
            error: unexpected `,` in object
        {"a": 1, "b": 2}

        [1, 2,, 3]
            error: unexpected `,` in array
        [1, 2, 3]

        {"a": , "b": 2}
            error: expected value in member, found `,`
        {"a": "" , "b": 2}

        {"a": [1, 2}
            error: expected `]` in array, found `}`
        {"a": [1, 2]}

        {"a": [1, 2, "b": 3}
            error: expected `]` in array, found `,`
        {"a": [1, 2], "b": 3}

        {"a": tru, "b": 2}
            error: misspelt keyword: expected `true`, found `tru`
        {"a": true, "b": 2}

        {"a" = 1}
            error: expected `:` in member, found `=`
        {"a" : 1}

        [[[[[{"a": 1
            error: expected `}`, `]` 3 times and 2 more in object, found end of input
        [[[[[{"a": 1}]]]]]

        [{"a": 1} {"b": 2}, {"c" 3}, {"d": 4,}]
            error: expected `,` in array, found `{`
            error: expected `:` in member, found `3`
            error: unexpected `,` in object
        [{"a": 1}, {"b": 2}, {"c": 3}, {"d": 4}]

    "#]]
    .assert_eq(&mended(&[
        r#"{"a": 1 "b": 2}"#,
        r#"{"a" 1, "b": 2}"#,
        r#"{"a": 1, "b": 2,}"#,
        r#"[1, 2,, 3]"#,
        r#"{"a": , "b": 2}"#,
        r#"{"a": [1, 2}"#,
        r#"{"a": [1, 2, "b": 3}"#,
        r#"{"a": tru, "b": 2}"#,
        r#"{"a" = 1}"#,
        r#"[[[[[{"a": 1"#,
        r#"[{"a": 1} {"b": 2}, {"c" 3}, {"d": 4,}]"#,
    ]));
}

#[test]
fn indentation_places_a_lost_bracket() {
    let text = "{\n  \"a\": {\n    \"x\": 1,\n  \"b\": 2,\n  \"c\": 3\n}";
    expect![[r#"
        {
          "a": {
            "x": 1,
          "b": 2,
          "c": 3
        }
            error: expected `}` in object, found `,`
        {
          "a": {
            "x": 1},
          "b": 2,
          "c": 3
        }

    "#]]
    .assert_eq(&mended(&[text]));
}

#[test]
fn the_typed_tree_reads_broken_text() {
    let (document, errors) = Document::parse("{\"a\": [1, 2 3],\n\"b\": true,\n\"c\" null}");
    assert_eq!(errors.len(), 2);
    let Some(Value::Object(object)) = document.value() else { panic!("{document:#?}") };
    let describe = |value| match value {
        Value::Array(array) => format!("{} values", array.values().count()),
        Value::Literal(literal) => literal.token().unwrap().to_string(),
        Value::Object(_) => "object".to_owned(),
    };
    let values: Vec<_> = object.members().filter_map(|it| it.value()).map(describe).collect();
    assert_eq!(values, ["3 values", "true", "null"]);
}
