//! The life of the server, and messages that it must survive.

use expect_test::expect;
use serde_json::{Value, json};

use crate::BROKEN;
use crate::client::{Client, URI, position, range};

#[test]
fn requests_are_refused_before_the_start_and_after_the_end() {
    let mut client = Client::spawn(&[]);
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(client.request("initialize", json!({}))["result"]["serverInfo"]["name"], "lrmend");
    assert_eq!(client.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.request("textDocument/foldingRange", json!({}))["error"]["code"], -32600);
    assert_eq!(client.exit_status(), Some(0));
}

#[test]
fn an_exit_without_a_shutdown_has_status_1() {
    assert_eq!(Client::start(&["--stdio"], json!({})).exit_status(), Some(1));
}

#[test]
fn malformed_messages_get_errors() {
    let mut client = Client::with(&[], BROKEN);
    let mut errors = String::new();
    let mut note_error = |client: &mut Client| {
        let answer = client.wait_for(|it| it.get("error").is_some());
        errors += &format!(
            "{} {} {}\n",
            answer["id"], answer["error"]["code"], answer["error"]["message"]
        );
    };
    let too_deep = "[".repeat(1000);
    for body in ["{\"id\": ", "", &too_deep, "[]", r#"{"id": 7}"#, r#"{"id": 1.5, "method": "m"}"#]
    {
        client.send(body);
        note_error(&mut client);
    }
    for header in ["Content-Length: many", "Content-Type: text"] {
        client.send_raw(&format!("{header}\r\n\r\n{{}}"));
        note_error(&mut client);
        assert!(client.ask("foldingRange", json!({})).is_array());
    }
    expect![[r#"
        null -32700 "invalid JSON: EOF while parsing a value at line 1 column 7"
        null -32700 "invalid JSON: EOF while parsing a value at line 1 column 0"
        null -32700 "invalid JSON: recursion limit exceeded at line 1 column 128"
        null -32600 "this is no request, response or notification"
        7 -32600 "this is no request, response or notification"
        1.5 -32600 "this is no request, response or notification"
        null -32700 "the message has no valid Content-Length"
        null -32700 "the message has no valid Content-Length"
    "#]]
    .assert_eq(&errors);
}

#[test]
fn faulty_requests_get_errors() {
    let mut client = Client::with(&[], BROKEN);
    let file = json!({"uri": URI});
    let requests = [
        ("hover", json!({"textDocument": file})),
        ("foldingRange", json!(3)),
        ("foldingRange", json!({"textDocument": {"uri": "file:///other"}})),
        ("completion", json!({"textDocument": file})),
        ("completion", json!({"textDocument": file, "position": position(9, 0)})),
    ];
    let errors = requests.map(|(feature, params)| {
        let error = &client.request(&format!("textDocument/{feature}"), params)["error"];
        format!("{} {}\n", error["code"], error["message"])
    });
    expect![[r#"
        -32601 "no method `textDocument/hover`"
        -32602 "invalid parameters: invalid type: null, expected struct TextDocumentIdentifier"
        -32602 "file:///other is not open"
        -32602 "invalid parameters: missing field `position`"
        -32602 "line 9 is past the last line, 3"
    "#]]
    .assert_eq(&errors.concat());
}

#[test]
fn faulty_edits_are_reported_and_change_nothing() {
    let mut client = Client::with(&[], BROKEN);
    let errors = [range((9, 0), (9, 1)), range((1, 0), (0, 0)), json!("all")].map(|range| {
        client.change(json!([{"range": range, "text": "@"}]));
        let message = client.wait_for(|it| it["method"] == "window/showMessage");
        format!("{}\n", message["params"]["message"])
    });
    expect![[r#"
        "lrmend ignored textDocument/didChange: line 9 is past the last line, 3"
        "lrmend ignored textDocument/didChange: the range ends before it starts"
        "lrmend ignored textDocument/didChange: invalid parameters: invalid type: string \"all\", expected struct Range"
    "#]].assert_eq(&errors.concat());
    client.change(json!([{"range": range((1, 12), (1, 12)), "text": ";"}]));
    assert!(client.diagnostics().is_empty());
}
