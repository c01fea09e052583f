//! Colours and symbols from query files.

use expect_test::expect;
use serde_json::json;

use crate::LETS;
use crate::client::Client;
use crate::features::colors;

const TEXT: &str = "fn outer do # Why.\n  let BIG = (1);\n  let a = \"b\";\nend\n";

fn folder_with(name: &str, query: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), query).unwrap();
    folder
}

fn flags(folder: &tempfile::TempDir) -> Vec<&str> {
    [LETS, &["--queries", folder.path().to_str().unwrap()]].concat()
}

#[test]
fn colours_come_from_the_most_specific_pattern() {
    let query = r#"
        (Function name: (Name) @function.definition)
        (Name) @variable
        ((Name) @constant (#match? @constant "^[A-Z]"))
        ((Name) @macro (#is-not? local))
        (("let" @keyword) (#set! priority 105))
        ["let" "fn"] @type
        (Group) @string
        (Number) @embedded
        ";" @punctuation
        (Comment) @comment"#;
    expect![[r#"
        type[fn] function[outer] comment[# Why.]
        keyword[let] enumMember[BIG] string[(] string[)]
        keyword[let] variable[a]
    "#]]
    .assert_eq(&colors(&flags(&folder_with("highlights.scm", query)), TEXT, None));
}

#[test]
fn a_faulty_query_leaves_the_grammars_own_colours() {
    let folder = folder_with("highlights.scm", "(Nothing) @type");
    assert_eq!(colors(&flags(&folder), TEXT, None), colors(LETS, TEXT, None));
}

#[test]
fn symbols_come_from_the_definitions() {
    let query = "(Function (Let name: (Name) @name value: (Group)) @definition.constant)
        (Let name: (Name) @name) @definition.type
        (Function name: (Name) @name) @reference.call";
    let folder = folder_with("tags.scm", query);
    let symbols = Client::with(&flags(&folder), TEXT).ask("documentSymbol", json!({}));
    let symbols = symbols.as_array().unwrap().iter().map(|it| json!([it["name"], it["kind"]]));
    assert_eq!(symbols.collect::<Vec<_>>(), [json!(["BIG", 14]), json!(["a", 5])]);
}
