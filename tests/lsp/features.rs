//! What the server answers, for C and for a grammar loaded at run time.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::{Client, URI, position, range, show};
use crate::{BROKEN, LETS};

/// Lacks a `;` after `0`.
const C_TEXT: &str = "\
/* Two
   lines. */
#define LIMIT 10
typedef struct point {
    int x, y;
} Point;
enum color { RED, GREEN };
#ifdef DEBUG
int (*hook)(void), report(char *text);
#endif
int sum(Point *p) {
    int total = 0
    return total + p->x + report(\"é\");
}
";

/// Lacks a `;` after `1`.
const LETS_TEXT: &str = "\
# Two
# lines.
fn outer do
    let a = 1
    let b = \"two
lines\";
end
";

fn lines(list: &Value, line: impl FnMut(&Value) -> String) -> String {
    list.as_array().unwrap().iter().map(line).map(|line| line + "\n").collect()
}

#[test]
fn diagnostics_point_at_the_open_bracket() {
    let found = &Client::with(&[], "int a = (1 +\n  2;\n").diagnostics()[0];
    let related = &found["relatedInformation"][0]["location"];
    assert_eq!(
        (show(&found["range"]), show(&related["range"])),
        ("1:3-1:3".into(), "0:8-0:9".into())
    );
    assert_eq!((&found["severity"], &related["uri"]), (&json!(1), &json!(URI)));
}

#[test]
fn diagnostics_are_limited() {
    let flags = [LETS, &["--max-errors", "1"]].concat();
    let found = json!(Client::with(&flags, &"let a = 1\nlet b = 2;\n".repeat(3)).diagnostics());
    expect![[r#"
        1 "expected `;` in let statement, found `let`"
        3 "2 more errors from here on; `lrmend lsp --max-errors 0` shows all"
    "#]]
    .assert_eq(&lines(&found, |it| format!("{} {}", it["severity"], it["message"])));
}

fn actions(client: &mut Client, line: u32, only: Value) -> Value {
    let context = json!({"diagnostics": [], "only": only});
    client.ask("codeAction", json!({"range": range((line, 0), (line, 0)), "context": context}))
}

fn apply(client: &mut Client, action: &Value) {
    let edits = action["edit"]["changes"][URI].as_array().unwrap().iter().rev();
    client.change(edits.map(|it| json!({"range": it["range"], "text": it["newText"]})).collect());
}

#[test]
fn the_repair_is_the_preferred_quick_fix() {
    let mut client = Client::with(&[], BROKEN);
    assert_eq!(actions(&mut client, 0, Value::Null), json!([]));
    let first = &actions(&mut client, 1, Value::Null)[0];
    assert_eq!((&first["title"], &first["isPreferred"]), (&json!("Insert `;`"), &json!(true)));
    apply(&mut client, first);
    assert!(client.diagnostics().is_empty());
}

#[test]
fn every_alternative_mends_the_text() {
    let text = "int a = (1 + 2 * 3;\n";
    let mut client = Client::with(&[], text);
    let offered = actions(&mut client, 0, json!(["quickfix"]));
    assert!(offered.as_array().unwrap().len() > 1, "{offered}");
    for action in offered.as_array().unwrap() {
        client.open(text);
        apply(&mut client, action);
        assert!(client.diagnostics().is_empty(), "{action}");
    }
}

#[test]
fn one_action_fixes_the_whole_file() {
    let mut client = Client::with(&[], &BROKEN.repeat(3));
    let offered = actions(&mut client, 0, json!(["source"]));
    assert_eq!(lines(&offered, |it| it["kind"].to_string()), "\"source.fixAll\"\n");
    apply(&mut client, &offered[0]);
    assert!(client.diagnostics().is_empty());
}

#[test]
fn a_guess_is_neither_preferred_nor_applied_on_saving() {
    let mut client = Client::with(&[], &format!("{BROKEN}int a = ;\n"));
    let guesses = actions(&mut client, 3, json!(["quickfix"]));
    assert_eq!(guesses[0]["isPreferred"], false);
    let all = actions(&mut client, 3, json!(["source.fixAll"]));
    assert_eq!(all[0]["title"], "Apply 1 sure repair in this file");
    apply(&mut client, &all[0]);
    assert_eq!(
        lines(&json!(client.diagnostics()), |it| it["range"]["start"]["line"].to_string()),
        "3\n"
    );
    assert_eq!(actions(&mut client, 3, json!(["source.fixAll"])), json!([]));
}

#[test]
fn a_client_that_takes_no_edits_in_actions_gets_commands() {
    let mut client = Client::start(&[], json!({"workspace": {"applyEdit": true}}));
    assert_eq!(client.capabilities["codeActionProvider"], true);
    client.open(BROKEN);
    let command = actions(&mut client, 1, Value::Null)[0].clone();
    assert_eq!((&command["title"], command.get("edit")), (&json!("Insert `;`"), None));
    client.send(json!({"id": "run", "method": "workspace/executeCommand", "params": command}));
    let request = client.wait_for(|it| it["method"] == "workspace/applyEdit");
    apply(&mut client, &request["params"]);
    assert!(client.diagnostics().is_empty());
    assert_eq!(client.request("workspace/executeCommand", command)["error"]["code"], -32801);

    let mut client = Client::start(&[], json!({}));
    client.open(BROKEN);
    assert_eq!(client.capabilities.get("codeActionProvider"), None);
    assert_eq!(actions(&mut client, 1, Value::Null), json!([]));
}

pub fn outline(symbols: &Value, indent: &str) -> String {
    let entry = |it: &Value| {
        let (whole, name) = (show(&it["range"]), show(&it["selectionRange"]));
        let children = outline(&it["children"], &format!("{indent}  "));
        format!("{indent}{} kind {} at {name} in {whole}\n{children}", it["name"], it["kind"])
    };
    symbols.as_array().into_iter().flatten().map(entry).collect()
}

#[test]
fn symbols_survive_errors() {
    let ask =
        |flags, text| outline(&Client::with(flags, text).ask("documentSymbol", json!({})), "");
    expect![[r#"
        "LIMIT" kind 14 at 2:8-2:13 in 2:0-2:16
        "Point" kind 5 at 5:2-5:7 in 3:0-5:8
          "point" kind 23 at 3:15-3:20 in 3:8-5:1
            "x" kind 8 at 4:8-4:9 in 4:8-4:9
            "y" kind 8 at 4:11-4:12 in 4:11-4:12
        "color" kind 10 at 6:5-6:10 in 6:0-6:25
          "RED" kind 22 at 6:13-6:16 in 6:13-6:16
          "GREEN" kind 22 at 6:18-6:23 in 6:18-6:23
        "hook" kind 13 at 8:6-8:10 in 8:4-8:17
        "report" kind 12 at 8:19-8:25 in 8:19-8:37
        "sum" kind 12 at 10:4-10:7 in 10:0-13:1
    "#]]
    .assert_eq(&ask(&[], C_TEXT));
    expect![[r#"
        "outer" kind 12 at 2:3-2:8 in 2:0-6:3
          "a" kind 13 at 3:8-3:9 in 3:4-3:13
          "b" kind 13 at 4:8-4:9 in 4:4-5:7
    "#]]
    .assert_eq(&ask(LETS, LETS_TEXT));
    assert_eq!(ask(LETS, "let = 1;"), "");
}

#[test]
fn symbols_are_flat_for_a_client_that_cannot_nest_them() {
    let mut client = Client::start(LETS, json!({}));
    client.open(LETS_TEXT);
    let symbols = client.ask("documentSymbol", json!({}));
    expect![[r#"
        "outer" in null
        "a" in "outer"
        "b" in "outer"
    "#]]
    .assert_eq(&lines(&symbols, |it| format!("{} in {}", it["name"], it["containerName"])));
}

#[test]
fn symbols_have_only_the_kinds_that_the_client_knows() {
    let kinds = |known: Value| {
        let symbols = json!({"documentSymbol": {"symbolKind": {"valueSet": known}}});
        let mut client = Client::start(&[], json!({"textDocument": symbols}));
        client.open("struct s { int x; }; enum { A };");
        lines(&client.ask("documentSymbol", json!({})), |it| it["kind"].to_string())
    };
    assert_eq!(kinds(Value::Null), "5\n8\n14\n");
    assert_eq!(kinds(json!([5, 8, 14, 23])), "23\n8\n14\n");
}

#[test]
fn folding() {
    let ask = |flags, text| {
        let folds = Client::with(flags, text).ask("foldingRange", json!({}));
        lines(&folds, |it| format!("{}-{} {}", it["startLine"], it["endLine"], it["kind"]))
    };
    expect![[r#"
        0-1 "comment"
        3-4 null
        7-8 null
        10-12 null
    "#]]
    .assert_eq(&ask(&[], C_TEXT));
    expect![[r#"
        0-1 "comment"
        2-5 null
    "#]]
    .assert_eq(&ask(LETS, LETS_TEXT));
}

#[test]
fn a_selection_widens_to_the_file() {
    let positions = [position(3, 9), position(7, 0)];
    let answer =
        Client::with(LETS, LETS_TEXT).ask("selectionRange", json!({"positions": positions}));
    expect![[r#"
        3:8-3:9 3:4-3:13 2:0-6:3 0:0-7:0
        0:0-7:0
    "#]]
    .assert_eq(&lines(&answer, |innermost| {
        let steps = std::iter::successors(Some(innermost), |it| it.get("parent"));
        steps.map(|it| show(&it["range"])).collect::<Vec<_>>().join(" ")
    }));
}

#[test]
fn answers_about_a_deep_tree_stay_shallow() {
    let text = format!("{}let a = 1;{}", "fn f do\n".repeat(400), "\nend".repeat(400));
    let mut client = Client::with(LETS, &text);
    // The client's JSON reader refuses a depth of 128.
    assert!(client.ask("selectionRange", json!({"positions": [position(400, 4)]})).is_array());
    assert!(client.ask("documentSymbol", json!({})).is_array());
}

/// Each coloured text with its type, line by line.
pub fn colors(flags: &[&str], text: &str, range: Option<Value>) -> String {
    let mut client = Client::with(flags, text);
    let feature = if range.is_some() { "semanticTokens/range" } else { "semanticTokens/full" };
    let answer = client.ask(feature, json!({"range": range}));
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let data: Vec<usize> = serde_json::from_value(answer["data"].clone()).unwrap();
    let (mut line, mut start, mut shown) = (0, 0, String::new());
    for &[down, right, length, index, _] in data.as_chunks().0 {
        (line, start) = (line + down, if down == 0 { start + right } else { right });
        let token: String =
            text.lines().nth(line).unwrap().chars().skip(start).take(length).collect();
        let separator = if down == 0 { " " } else { "\n" };
        shown += &format!("{separator}{}[{token}]", types[index].as_str().unwrap());
    }
    format!("{}\n", shown.trim_start())
}

#[test]
fn semantic_tokens() {
    expect![[r#"
        comment[/* Two]
        comment[   lines. */]
        keyword[define] number[10]
        keyword[typedef] keyword[struct] struct[point]
        keyword[int] property[x] property[y]
        type[Point]
        keyword[enum] enum[color] enumMember[RED] enumMember[GREEN]
        keyword[ifdef]
        keyword[int] variable[hook] keyword[void] function[report] keyword[char]
        keyword[endif]
        keyword[int] function[sum] type[Point]
        keyword[int] number[0]
        keyword[return] property[x] string["é"]
    "#]]
    .assert_eq(&colors(&[], C_TEXT, None));
    expect![[r#"
        comment[# Two]
        comment[# lines.]
        keyword[fn] function[outer] keyword[do]
        keyword[let] variable[a] number[1]
        keyword[let] variable[b] string["two]
        string[lines"]
        keyword[end]
    "#]]
    .assert_eq(&colors(LETS, LETS_TEXT, None));
    expect![[r#"
        string[lines"]
        keyword[end]
    "#]]
    .assert_eq(&colors(LETS, LETS_TEXT, Some(range((5, 0), (99, 0)))));
}

#[test]
fn a_delta_turns_the_last_tokens_into_the_new_ones() {
    let data = |answer: &Value| answer["data"].as_array().unwrap().clone();
    let mut client = Client::with(&[], &C_TEXT.repeat(20));
    let first = client.ask("semanticTokens/full", json!({}));
    client.change(json!([{"range": range((28, 0), (28, 0)), "text": "int added = 1;\n"}]));
    let delta =
        client.ask("semanticTokens/full/delta", json!({"previousResultId": first["resultId"]}));
    let [edit] = &delta["edits"].as_array().unwrap()[..] else { panic!("{delta}") };
    let [start, count] = ["start", "deleteCount"].map(|it| edit[it].as_u64().unwrap() as usize);
    let mut patched = data(&first);
    patched.splice(start..start + count, data(edit));
    assert!(data(edit).len() <= 4 * 5, "three new tokens, and the one after them");

    let same =
        client.ask("semanticTokens/full/delta", json!({"previousResultId": delta["resultId"]}));
    assert_eq!(same["edits"], json!([]));
    // The first result is forgotten by now, so this gives all tokens.
    let whole =
        client.ask("semanticTokens/full/delta", json!({"previousResultId": first["resultId"]}));
    assert_eq!(patched, data(&whole));
}

#[test]
fn tokens_count_lines_and_columns_as_positions_do() {
    for (encoding, length) in [("utf-8", 8), ("utf-16", 5), ("utf-32", 4)] {
        let mut client = Client::start(LETS, json!({"general": {"positionEncodings": [encoding]}}));
        client.open("\r\n\r\n\n\r \"é𝄞\" 1");
        let data = &client.ask("semanticTokens/full", json!({}))["data"];
        assert_eq!([0, 1, 2, 6].map(|it| data[it].as_u64().unwrap()), [4, 1, length, length + 1]);
    }
}
