//! The life of the server, and messages that it must survive.

use expect_test::expect;
use serde_json::{Value, json};

use crate::BROKEN;
use crate::client::{Client, URI, range};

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
    assert_eq!(
        Client::start(&["--stdio", "--clientProcessId=1"], json!({})).exit_status(),
        Some(1)
    );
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
    ];
    let errors = requests.map(|(feature, params)| {
        let error = &client.request(&format!("textDocument/{feature}"), params)["error"];
        format!("{} {}\n", error["code"], error["message"])
    });
    expect![[r#"
        -32601 "no method `textDocument/hover`"
        -32602 "invalid parameters: there is no `textDocument.uri`"
        -32602 "file:///other is not open"
        -32602 "invalid parameters: missing field `position`"
    "#]]
    .assert_eq(&errors.concat());
}

#[test]
fn faulty_edits_are_reported_and_change_nothing() {
    let mut client = Client::with(&[], BROKEN);
    let errors = [range((1, 0), (0, 0)), json!("all")].map(|range| {
        client.change(json!([{"range": range, "text": "@"}]));
        let message = client.wait_for(|it| it["method"] == "window/showMessage");
        format!("{}\n", message["params"]["message"])
    });
    expect![[r#"
        "lrmend ignored textDocument/didChange: the range ends before it starts"
        "lrmend ignored textDocument/didChange: invalid parameters: invalid type: string \"all\", expected struct Range"
    "#]].assert_eq(&errors.concat());
    client.change(json!([{"range": range((1, 12), (1, 12)), "text": ";"}]));
    assert!(client.diagnostics().is_empty());
}

#[test]
fn related_places_go_only_to_a_client_that_takes_them() {
    for (capabilities, takes_them) in [(crate::client::capable(), true), (json!({}), false)] {
        let mut client = Client::start(&[], capabilities);
        client.open("int a = (1 + 2;\n");
        assert_eq!(client.diagnostics()[0].get("relatedInformation").is_some(), takes_them);
    }
}

#[test]
fn an_address_is_opaque() {
    for uri in ["file:///[id]/a.c", "file:///a b/é%zz.c", "untitled:Untitled-1"] {
        let mut client = Client::start(&[], crate::client::capable());
        client.open_as(uri, "c", BROKEN);
        let published = client.wait_for(|it| it["method"] == "textDocument/publishDiagnostics");
        assert_eq!(published["params"]["uri"], uri);
        let actions = client.ask("codeAction", json!({"range": range((1, 0), (1, 0))}));
        assert!(actions[0]["edit"]["changes"][uri].is_array(), "{actions}");
    }
}

#[test]
fn cancelled_and_outdated_requests_get_errors_and_diagnostics_come_first() {
    let mut client = Client::with(&[], "");
    client.diagnostics();
    let about_file = json!({"textDocument": {"uri": URI}, "position": {"line": 0, "character": 0}});
    let ask = |id: &str, feature: &str| json!({"id": id, "method": format!("textDocument/{feature}"), "params": about_file});
    let change = |version: u32| {
        let params = json!({"textDocument": {"uri": URI, "version": version}, "contentChanges": [{"text": BROKEN}]});
        json!({"method": "textDocument/didChange", "params": params})
    };
    // The server cannot finish an answer that is larger than the pipe before the client reads it,
    // nor can the client finish the last message before the server has read all the others.
    let padding = "x".repeat(4 << 20);
    client.send(ask("stall", &padding));
    client.send(ask("cancelled", "foldingRange"));
    client.notify("$/cancelRequest", json!({"id": "cancelled"}));
    client.send(ask("old colours", "semanticTokens/full"));
    client.send(ask("old completion", "completion"));
    client.send(change(2));
    client.send(ask("last completion", "completion"));
    client.send(change(3));
    client.send(ask("last colours", "semanticTokens/full"));
    client.notify("padding", json!([padding]));

    client.wait_for(|it| it["id"] == "stall");
    let summary =
        |it: Value| format!("{} {} {}\n", it["id"], it["error"]["code"], it["params"]["version"]);
    let answers: String = (0..6).map(|_| summary(client.wait_for(|_| true))).collect();
    expect![[r#"
        "cancelled" -32800 null
        "old colours" -32801 null
        "old completion" -32801 null
        "last completion" null null
        null null 3
        "last colours" null null
    "#]]
    .assert_eq(&answers);
}
