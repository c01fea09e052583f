//! The server's text follows the client's.

use serde_json::json;

use crate::BROKEN;
use crate::client::{Client, URI, position, range};

#[test]
fn columns_count_the_agreed_unit() {
    let offers = [
        (json!(null), "utf-16", 15),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", 18),
        (json!(["utf-32"]), "utf-32", 14),
    ];
    for (offer, agreed, column) in offers {
        let mut client = Client::start(&[], json!({"general": {"positionEncodings": offer}}));
        assert_eq!(client.capabilities["positionEncoding"], agreed);
        client.open("int a;\r\nint b;\rchar *s = \"é𝄞\"\n");
        assert_eq!(client.diagnostics()[0]["range"]["start"], position(2, column));
        client.change(json!([{"range": range((2, column), (2, column)), "text": ";"}]));
        assert!(client.diagnostics().is_empty(), "{agreed}");
    }
}

#[test]
fn text_that_is_no_unicode_keeps_its_width() {
    let cases: [(&str, &[u8], u32); 5] = [
        ("utf-16", br"\ud83d", 1),
        ("utf-16", br"\ude00\ud83d\ude00", 3),
        ("utf-16", b"\xed\xa0\xbd", 1),
        ("utf-8", b"\xed\xa0\xbd", 3),
        ("utf-8", b"\xe9\xe9", 2),
    ];
    for (unit, text, width) in cases {
        let mut client = Client::start(&[], json!({"general": {"positionEncodings": [unit]}}));
        client.open("char *s = \"\"\nint a;\n");
        client.change_raw(range((0, 11), (0, 11)), text);
        assert_eq!(client.diagnostics()[0]["range"]["start"], position(0, 12 + width), "{text:?}");
    }
}

#[test]
fn a_change_may_replace_half_of_a_character() {
    let mut client = Client::with(&["--language", "python"], "def 𠮷(): pass\n");
    for (column, half, name) in [(5, br"\udfb8", "𠮸"), (4, br"\ud843", "𠾸")] {
        client.change_raw(range((0, column), (0, column + 1)), half);
        assert_eq!(client.ask("documentSymbol", json!({}))[0]["name"], name);
    }
    client.change(json!([{"range": range((0, 5), (0, 6)), "text": ""}]));
    assert_eq!(client.diagnostics()[0]["range"], range((0, 4), (0, 5)));
    client.change(json!([{"range": range((0, 4), (0, 5)), "text": "f"}]));
    assert!(client.diagnostics().is_empty());
}

#[test]
fn the_changes_of_one_message_apply_in_turn() {
    let mut client = Client::with(&[], BROKEN);
    assert_eq!(client.diagnostics().len(), 1);
    client.change(json!([
        {"range": range((0, 0), (0, 0)), "text": "int x;\n"},
        {"range": range((2, 99), (2, 99)), "text": ";"},
        {"range": range((4, 0), (5, 0)), "text": "int y = 1"},
    ]));
    let starts: Vec<_> =
        client.diagnostics().iter().map(|it| it["range"]["start"].clone()).collect();
    assert_eq!(starts, [position(4, 9)]);
}

#[test]
fn a_range_past_the_last_line_ends_with_the_text() {
    let mut client = Client::with(&[], BROKEN);
    client.change(json!([{"range": range((1, 12), (u32::MAX, 7)), "text": "; }"}]));
    assert!(client.diagnostics().is_empty());
    client.change(json!([{"range": range((9, 0), (9, 1)), "text": " int x = 1"}]));
    assert_eq!(client.diagnostics()[0]["range"]["start"], position(1, 25));
}

#[test]
fn a_change_may_carry_the_whole_text() {
    let mut client = Client::with(&[], "");
    // Neighbours differ only in the first or the last byte of a character.
    for (text, errors) in
        [("char *s = \"é\"", 1), ("char *s = \"è\"", 1), ("char *s = \"Ĩ\"", 1), ("", 0)]
    {
        client.change(json!([{"text": text}]));
        assert_eq!(client.diagnostics().len(), errors, "{text}");
    }
}

#[test]
fn a_burst_of_keys_ends_like_a_fresh_parse() {
    let filler = "int f(void) { return 1; }\n".repeat(500);
    let typed = "typedef int T; /* é */ T g(T a) { if (a) { return (T)*\"x\" } return 0; }";
    let mut client = Client::with(&[], &format!("{filler}\n{filler}"));
    client.diagnostics();
    for (column, key) in (0..).zip(typed.chars()) {
        client.change(json!([{"range": range((500, column), (500, column)), "text": key}]));
    }
    let mut fresh = Client::with(&[], &format!("{filler}{typed}\n{filler}"));
    assert_eq!(client.diagnostics(), fresh.diagnostics());
    assert_eq!(
        client.ask("semanticTokens/full", json!({})),
        fresh.ask("semanticTokens/full", json!({}))
    );
}

#[test]
fn closing_a_file_clears_its_diagnostics() {
    let mut client = Client::with(&[], BROKEN);
    client.diagnostics();
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert_eq!(client.wait_for(|_| true)["params"], json!({"uri": URI, "diagnostics": []}));
}
