//! The server against the letter of LSP 3.17.

use serde_json::{Value, json};

use crate::client::Client;
use crate::lsp::{find, rich};

#[test]
fn half_a_character_keeps_the_text_in_step() {
    let mut client = Client::start(rich());
    let uri = client.open("a.cfg", "S -> 'a' X\n");
    let range =
        json!({ "start": { "line": 0, "character": 6 }, "end": { "line": 0, "character": 6 } });
    let params = json!({ "textDocument": { "uri": uri, "version": 1 }, "contentChanges": [{ "range": range, "text": "HALF" }] });
    let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params });
    client.send_raw(message.to_string().replace("HALF", r"\ud83d\ud83d\ude00").as_bytes());
    let found = client.diagnostics(&uri, 1, |_| true);
    assert_eq!(find(&found, "undefined-nonterminal").unwrap()["range"]["start"]["character"], 12);
}

#[test]
fn values_of_a_later_protocol_are_passed_over() {
    let capabilities = json!({ "textDocument": { "hover": { "contentFormat": ["html", "plaintext", "markdown"] } } });
    let mut client = Client::start_with(
        json!({ "capabilities": capabilities, "trace": "compact", "workspaceFolders": [] }),
    );
    let uri = client.open("a.cfg", "S -> a\n");
    assert_eq!(client.at("hover", &uri, (0, 0), json!({}))["contents"]["kind"], "plaintext");
    std::fs::write(client.folder.path().join("b.cfg"), "Other -> 'a'\n").unwrap();
    assert_eq!(client.request("workspace/symbol", json!({ "query": "Other" }))[0]["name"], "Other");
}

#[test]
fn every_request_gets_its_own_error() {
    let mut client = Client::start(rich());
    assert_eq!(client.request("$/unheardOf", json!({}))["error"]["code"], -32601);
    client.send_raw(br#"{"id":77,"method":3}"#);
    assert_eq!(client.reply(77)["error"]["code"], -32600);
}

#[test]
fn a_file_need_not_be_open() {
    let mut client = Client::start(rich());
    std::fs::write(client.folder.path().join("a.cfg"), "S -> aS | b\n").unwrap();
    let renamed = client.at("rename", &client.uri("a.cfg"), (0, 0), json!({ "newName": "T" }));
    let change = &renamed["documentChanges"][0];
    assert_eq!(
        (&change["textDocument"]["version"], change["edits"].as_array().unwrap().len()),
        (&Value::Null, 2)
    );
}

#[test]
fn settings_are_asked_for_and_laid_over_the_initial_ones() {
    let capabilities =
        json!({ "workspace": { "didChangeConfiguration": { "dynamicRegistration": true } } });
    let initial = json!({ "inlayHints": { "first": true } });
    let mut client = Client::start_with(
        json!({ "capabilities": capabilities, "initializationOptions": initial }),
    );
    client.wait(|message| {
        message["params"]["registrations"][0]["method"] == "workspace/didChangeConfiguration"
    });
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "sentential": { "effort": 2 } } }),
    );
    let uri = client.open("a.cfg", "S -> a\n");
    assert!(client.at("inlayHint", &uri, (0, 6), json!({})).is_array());
}

#[test]
fn exit_need_not_wait_for_the_answer_to_shutdown() {
    let mut client = Client::start(json!({}));
    client.ask("shutdown", json!({}));
    client.notify("exit", Value::Null);
    assert_eq!(client.process.wait().unwrap().code(), Some(0));
}

#[test]
fn the_end_of_the_input_ends_a_server_that_waits_for_an_answer() {
    let mut client = Client::start(rich());
    let uri = client.open("a.cfg", "S -> aSb | c\n");
    client.ask(
        "workspace/executeCommand",
        json!({ "command": "sentential.rewrite", "arguments": [uri, "cnf"] }),
    );
    // This closes the input first.
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn the_server_ends_with_its_client_though_the_input_stays_open() {
    let mut editor = std::process::Command::new("sleep").arg("600").spawn().unwrap();
    let mut client = Client::start_with(json!({ "capabilities": {}, "processId": editor.id() }));
    editor.kill().unwrap();
    editor.wait().unwrap();
    let _input = client.process.stdin.take();
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[test]
fn a_key_is_answered_with_the_infos_near_it_and_the_rest_follow() {
    let mut client = Client::start(rich());
    let rules: String = (0..400).map(|n| format!("N{n} -> 'a' N{} | 'a' 'b'\n", n + 1)).collect();
    let uri = client.open("a.cfg", &format!("{rules}Unused -> 'c'\n"));
    let conflicts =
        |all: &[Value]| all.iter().filter(|found| found["code"] == "ll1-conflict").count();
    assert_eq!(conflicts(&client.diagnostics(&uri, 0, |_| true)), 399);
    client.change(&uri, 1, [0, 7, 0, 7], "");
    let first = client.diagnostics(&uri, 1, |_| true);
    assert!(conflicts(&first) == 299 && find(&first, "unreachable-nonterminal").is_some());
    assert_eq!(conflicts(client.settled(&uri, 1).as_array().unwrap()), 399);
}
