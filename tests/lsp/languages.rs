//! The built-in languages, and grammar files.

use expect_test::expect;
use serde_json::{Value, json};

use crate::BROKEN;
use crate::client::{Client, capable, position, range, show};
use crate::features::{colors, outline};

/// The outline and the colours of a text.
fn described(language: &str, text: &str) -> String {
    let flags = ["--language", language];
    let symbols = Client::with(&flags, text).ask("documentSymbol", json!({}));
    outline(&symbols, "") + &colors(&flags, text, None)
}

#[test]
fn each_document_gets_its_own_language() {
    let (c, lua, json) = ("int a;", "local a", "[1]");
    let mut client = Client::start(&[], json!({}));
    let files = [
        ("file:///a.lua", "", lua),
        ("file:///c%23/a.json", "jsonc", json),
        ("git:/a.json?{\"ref\":\"v1.0\"}", "", json),
        ("file:///script", "python", "pass"),
        ("file:///a.mjs", "", "let a"),
        ("untitled:1", "lua", lua),
        ("file:///a.h", "cpp", c),
        ("file:///bin/tool", "", "#!/usr/bin/env python3\npass"),
    ];
    for (uri, language, text) in files {
        client.open_as(uri, language, text);
        assert_eq!(client.diagnostics(), [Value::Null; 0], "{uri}");
    }
    let mut client = Client::start(&["--language", "json"], json!({}));
    client.open_as("file:///a.c", "c", json);
    assert!(client.diagnostics().is_empty());
}

#[test]
fn a_document_of_no_known_language_is_left_alone() {
    let mut client = Client::start(&[], capable());
    for (uri, language) in
        [("file:///a.md", "markdown"), ("file:///a.cpp", "cpp"), ("untitled:1", "")]
    {
        client.open_as(uri, language, BROKEN);
        client.change(json!([{"text": BROKEN.repeat(2)}]));
        let mut params =
            json!({"range": range((0, 0), (9, 0)), "context": {"only": ["source.fixAll"]}});
        params["textDocument"] = json!({"uri": uri});
        client.send(json!({"id": "fix", "method": "textDocument/codeAction", "params": params}));
        assert_eq!(
            client.wait_for(|_| true),
            json!({"jsonrpc": "2.0", "id": "fix", "result": null})
        );
        client.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }
    client.open_as("untitled:1", "c", BROKEN);
    assert_eq!(client.wait_for(|_| true)["params"]["diagnostics"].as_array().unwrap().len(), 1);
}

const PYTHON: &str = "\
class Shape:
    def area(self, match=2):
        # Twice.
        if match:
            return f'{self.size} m'

        return 0
x = 1
";

#[test]
fn python() {
    expect![[r#"
        "Shape" kind 5 at 0:6-0:11 in 0:0-6:16
          "area" kind 12 at 1:8-1:12 in 1:4-6:16
        keyword[class] class[Shape]
        keyword[def] function[area] parameter[self] parameter[match] number[2]
        comment[# Twice.]
        keyword[if]
        keyword[return] string[f'] property[size] string[ m] string[']
        keyword[return] number[0]
        number[1]
    "#]]
    .assert_eq(&described("python", PYTHON));
}

#[test]
fn indented_blocks_fold() {
    let folds = Client::with(&["--language", "python"], PYTHON).ask("foldingRange", json!({}));
    let lines =
        folds.as_array().unwrap().iter().map(|it| format!("{}-{}", it["startLine"], it["endLine"]));
    assert_eq!(lines.collect::<Vec<_>>(), ["0-6", "1-6", "3-4"]);
}

#[test]
fn javascript() {
    let text = "class Shape {\n  size = /a/g\n  area(of) { return `${of.size} m` }\n}\nconst n = 1 // One.\n";
    expect![[r#"
        "Shape" kind 5 at 0:6-0:11 in 0:0-3:1
          "size" kind 8 at 1:2-1:6 in 1:2-1:13
          "area" kind 6 at 2:2-2:6 in 2:2-2:36
        "n" kind 13 at 4:6-4:7 in 4:6-4:11
        keyword[class] class[Shape]
        property[size] regexp[/a/g]
        property[area] parameter[of] keyword[return] string[`] property[size] string[ m] string[`]
        keyword[const] variable[n] number[1] comment[// One.]
    "#]]
    .assert_eq(&described("javascript", text));
}

#[test]
fn lua() {
    expect![[r#"
        "m.twice" kind 12 at 1:9-1:16 in 1:0-4:3
          "s" kind 13 at 2:8-2:9 in 2:8-2:9
        comment[-- Twice.]
        keyword[function] function[m] function[twice] parameter[n]
        keyword[local] variable[s] string['a']
        keyword[return] number[2]
        keyword[end]
    "#]]
    .assert_eq(&described(
        "lua",
        "-- Twice.\nfunction m.twice(n)\n  local s = 'a'\n  return n * 2\nend\n",
    ));
}

#[test]
fn json() {
    expect![[r#"
        "\"a\"" kind 7 at 0:1-0:4 in 0:1-0:27
          "\"b\"" kind 7 at 0:7-0:10 in 0:7-0:26
        property["a"] property["b"] number[1] string["c"] keyword[null]
    "#]]
    .assert_eq(&described("json", "{\"a\": {\"b\": [1, \"c\", null]}}"));
}

#[test]
fn a_grammar_file_shows_its_faults_as_it_is_typed() {
    let mut client = Client::start(&[], capable());
    let faults = |client: &mut Client| -> String {
        let line = |it: &Value| {
            let lines: Vec<_> = it["message"].as_str().unwrap().lines().take(2).collect();
            format!("{} {} {lines:?}\n", show(&it["range"]), it["severity"])
        };
        client.diagnostics().iter().map(line).collect()
    };
    client.open_as("file:///sum.lrm", "", "start Sum = Sum '+' Su | '1';\nspare = 'x';\n");
    expect![[r#"
        0:20-0:22 1 ["`Su` is not a rule or a token", "help: did you mean `Sum`?"]
    "#]]
    .assert_eq(&faults(&mut client));
    client.change(json!([{"range": range((0, 22), (0, 22)), "text": "m"}]));
    expect![[r#"
        0:12-0:23 1 ["conflict before '+': end `Sum` or continue `Sum`?", "help: this has two readings: Sum '+' Sum • '+' Sum"]
        1:0-1:5 2 ["rule `spare` is never used"]
    "#]].assert_eq(&faults(&mut client));
    client.change(json!([{"text": "start Sum = '+ /[\u{0} ¬ \""}]));
    expect![[r#"
        0:12-0:13 1 ["this `'` is not closed on its line"]
    "#]]
    .assert_eq(&faults(&mut client));
}

#[test]
fn a_grammar_file_has_symbols_folds_and_names() {
    let mut client = Client::start(&[], capable());
    let text = "// Sums.\ntoken Number = /[0-9;]+/;\nprecedence {\n    left 1 ';';\n}\nstart Sum = Sum ';' Sum | Num;\n";
    client.open_as("file:///sum.lrm", "", text);
    expect![[r#"
        "Number" kind 14 at 1:6-1:12 in 1:0-1:25
        "precedence" kind 3 at 2:0-2:10 in 2:0-4:1
        "Sum" kind 5 at 5:6-5:9 in 5:0-5:30
    "#]]
    .assert_eq(&outline(&client.ask("documentSymbol", json!({})), ""));
    assert_eq!(client.ask("foldingRange", json!({})), json!([{"startLine": 2, "endLine": 3}]));
    let items = client.ask("completion", json!({"position": position(5, 29)}));
    assert!(items.as_array().unwrap().iter().any(|it| it["label"] == "Number"), "{items}");
}

#[test]
fn an_editor_s_id_and_a_file_s_name_choose_the_variant() {
    let mut client = Client::start(&[], json!({}));
    let files = [
        ("untitled:1", "typescript", "let a = <A>b"),
        ("untitled:2", "typescriptreact", "let a: A = <b />"),
        ("untitled:3", "javascriptreact", "<a />"),
        ("file:///a.tsx", "typescript", "<a />"),
        ("file:///tsconfig.json", "json", "{/* a */}"),
        ("file:///a.json", "jsonc", "{/* a */}"),
    ];
    for (uri, language, text) in files {
        client.open_as(uri, language, text);
        assert_eq!(client.diagnostics(), [Value::Null; 0], "{uri}");
    }
}

#[test]
fn a_target_and_the_rules_of_context_apply() {
    let mut client = Client::start(&["--target", "python3.9"], json!({}));
    client.open_as("file:///a.py", "python", "match a:\n    case 1: break\n");
    let messages: Vec<_> = client.diagnostics().iter().map(|it| it["message"].clone()).collect();
    assert_eq!(messages, ["`match` needs Python 3.10", "`break` is outside a loop"]);
}

#[test]
fn a_grammar_file_extends_the_one_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("base.lrm"), "start List = item*; item = 'a';").unwrap();
    let mut client = Client::start(&[], json!({}));
    let uri = format!("file://{}/mine.lrm", folder.path().display());
    client.open_as(&uri, "lrm", "extends 'base.lrm'; item |= 'b';");
    assert_eq!(client.diagnostics(), [Value::Null; 0]);
}
