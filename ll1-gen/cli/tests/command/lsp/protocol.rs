//! What a client gets for mistakes, for haste and for leaving.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use super::client::{Client, URI};
use crate::support::{Project, command};

fn error_of(response: Value) -> (Value, i64) {
    (response["id"].clone(), response["error"]["code"].as_i64().unwrap())
}

/// It reads at once, and its lexer takes far longer to refuse than any request takes to answer.
fn slow_grammar() -> String {
    let tokens: String =
        (0..20).map(|number| format!("%token T{number} = /[ab]*a[ab]{{2{number:02}}}/;\n")).collect();
    tokens + "s = T0;\n"
}

#[test]
fn a_session_has_a_beginning_and_an_end() {
    let mut client = Client::spawn(&["--stdio"]);
    assert_eq!(error_of(client.call("shutdown", Value::Null)).1, -32002);
    let mut client = client.initialized().with("s = 'a';");
    assert_eq!(error_of(client.call("initialize", json!({}))).1, -32600);
    let outline = client.request("textDocument/documentSymbol", json!({"textDocument": {"uri": URI}}));
    let shutdown = client.request("shutdown", Value::Null);
    assert_eq!(client.next(|it| it["id"] == outline)["result"][0]["name"], "s");
    assert_eq!(client.next(|it| it["id"] == shutdown).get("result"), Some(&Value::Null));
    assert_eq!(error_of(client.call("textDocument/hover", json!({}))).1, -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.leave(), (0, String::new()));

    let mut client = Client::spawn(&[]).initialized();
    client.notify("exit", Value::Null);
    assert_eq!(client.leave().0, 1);
}

#[test]
fn a_bad_message_is_answered_and_the_session_goes_on() {
    let mut client = Client::for_grammar("s = 'a';");
    let hover =
        |params: Value| json!({"id": "x", "method": "textDocument/hover", "params": params}).to_string();
    for (body, id, code) in [
        ("{\"id\": 1,".to_owned(), Value::Null, -32700),
        ("[".repeat(100_000), Value::Null, -32700),
        ("[7, \"shutdown\"]".to_owned(), Value::Null, -32600),
        (r#"{"id": 7}"#.to_owned(), json!(7), -32600),
        (r#"{"id": 0.5, "method": "shutdown"}"#.to_owned(), json!(0.5), -32600),
        (r#"{"id": 8, "method": "textDocument/dance"}"#.to_owned(), json!(8), -32601),
        (hover(json!(3)), json!("x"), -32602),
        (hover(json!({"textDocument": {"uri": URI}, "position": {"line": -1}})), json!("x"), -32602),
        (hover(json!({"textDocument": {"uri": "file:///closed"}})), json!("x"), -32602),
    ] {
        client.send(&body);
        assert_eq!(error_of(client.next(|message| message.get("error").is_some())), (id, code));
    }
    client.notify("textDocument/didChange", json!({"textDocument": 1}));
    client.notify("$/unknown", Value::Null);
    client.notify("$/cancelRequest", json!({"id": 999}));
    assert!(client.ask("hover", json!({"position": {"line": u32::MAX, "character": u32::MAX}})).is_null());
    assert_eq!(client.outline(), "s");
}

#[test]
fn a_slow_analysis_holds_nothing_up() {
    let mut client = Client::for_grammar(&slow_grammar());
    let range = json!({"start": client.position("‸s ="), "end": client.position("s‸ =")});
    let params = json!({"textDocument": {"uri": URI}, "range": range, "context": {"diagnostics": []}});
    let [cancelled, outdated] = [(); 2].map(|()| client.request("textDocument/codeAction", params.clone()));
    client.notify("$/cancelRequest", json!({"id": cancelled}));
    assert_eq!(error_of(client.next(|_| true)), (json!(cancelled), -32800));
    assert_eq!(client.completions("s = ‸").len(), 21);
    client.replace("T0;", "T1;");
    assert_eq!(error_of(client.next(|_| true)), (json!(outdated), -32801));
    assert_eq!(client.completions("s = ‸").len(), 21);
    client.replace("T1;", "typo;");
    assert_eq!(client.diagnostics(), ["undefined-symbol typo"]);
}

#[test]
fn a_huge_file_is_refused_or_served() {
    let mut client = Client::for_grammar(&format!("s = 'a'; /*{}*/", " ".repeat(4 << 20)));
    assert_eq!(client.diagnostics(), ["too-large "]);
    assert_eq!(client.outline(), "");
    let project = Project::new("%token WORD = /[a-z]+/; s = WORD;");
    assert_eq!(
        Client::for_language(&project, &("a".repeat(5 << 20) + "!")).diagnostics(),
        ["invalid-token !"]
    );
}

#[test]
fn a_client_may_leave_at_any_time() {
    for last_words in ["", "Content-Length: 9", "Content-Length: 18446744073709551615\r\n\r\n{"] {
        let mut client = Client::for_grammar("s = 'a';");
        client.write(last_words);
        assert_eq!(client.leave(), (0, String::new()));
    }
    for garbage in ["hello\n", "Content-Length: many\r\n\r\n"] {
        let mut client = Client::spawn(&[]);
        client.write(garbage);
        let (status, errors) = client.leave();
        assert!(status == 1 && errors.starts_with("error[protocol]"), "{errors}");
    }
}

#[test]
fn a_client_that_stops_listening_ends_the_session() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut server = command().arg("lsp").stdin(Stdio::piped()).stdout(writer).spawn().unwrap();
    let (mut input, body) = (server.stdin.take().unwrap(), r#"{"id": 1, "method": "initialize"}"#);
    while input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes()).is_ok() {}
    assert_eq!(server.wait().unwrap().code(), Some(0));
}
