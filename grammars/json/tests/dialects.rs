//! JSON with comments, and JSON Lines.

use lrmend_json::{jsonc, jsonl, table};
use lrmend_testkit::verdicts::{assert_clean, assert_rejected};

#[test]
fn only_jsonc_has_comments_and_trailing_commas() {
    let texts = r#"// a⏎[1, /* b */ 2]  {"a": [1,],}  /* nothing */"#;
    assert_clean(jsonc::table(), texts);
    assert_rejected(table(), texts);
    assert_rejected(jsonc::table(), "[,]  [1,,]  1 2");
}

#[test]
fn json_lines_have_one_value_each() {
    let (document, errors) = jsonl::ast::Document::parse("{\"a\": 1}\r\n\n[2]\n3");
    assert_eq!((document.values().count(), errors), (3, vec![]));
    assert_rejected(jsonl::table(), "1 2  [1,⏎2]  1,⏎2");
}
