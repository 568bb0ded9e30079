//! The server under a client that does everything at once.

use fastrand::Rng;
use serde_json::json;

use crate::client::Client;
use crate::lsp::{HARD, rich};

const METHODS: [&str; 7] = [
    "hover",
    "completion",
    "definition",
    "codeAction",
    "documentSymbol",
    "semanticTokens/full",
    "rename",
];

#[test]
fn every_request_is_answered_and_the_end_is_that_of_a_fresh_open() {
    let mut client = Client::start(rich());
    let rng = &mut Rng::with_seed(7);
    let files = [
        ("a.cfg", HARD),
        ("a.rx", "x = (a|ab)*\ny = {x}b+\n"),
        ("a.automaton", "%final q\nδ(p, a) = {p, q}\n"),
    ];
    let uris = files.map(|(name, text)| client.open(name, text));
    let mut asked = Vec::new();
    for version in 1..600 {
        let which = rng.usize(..3);
        let uri = &uris[which];
        let line = rng.u32(..6);
        let column = [rng.u32(..20), u32::MAX >> 1][rng.usize(..5) / 4];
        let position = json!({ "line": line, "character": column });
        match rng.usize(..10) {
            0..=3 => client.change(uri, version, [line, column, line + rng.u32(..2), rng.u32(..20)], ["a", " | ", "\n", "𝑥", "", "S -> ", "("][rng.usize(..7)]),
            4..=6 => asked.push(client.ask(
                &format!("textDocument/{}", METHODS[rng.usize(..METHODS.len())]),
                json!({ "textDocument": { "uri": uri }, "position": position, "range": { "start": position, "end": { "line": 0, "character": 0 } }, "context": { "diagnostics": [], "triggerKind": 1 }, "newName": "N" }),
            )),
            7 => asked.push(client.ask("workspace/executeCommand", json!({ "command": "sentential.preview", "arguments": [uri, { "position": position, "sentence": "ab" }] }))),
            8 if rng.bool() => asked.push(client.ask("textDocument/hover", json!({ "position": "nowhere" }))),
            8 => client.notify("$/cancelRequest", json!({ "id": asked.last().unwrap_or(&0) })),
            _ => {
                client.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
                client.open(files[which].0, files[which].1);
            }
        }
    }
    for id in asked {
        let reply = client.reply(id);
        assert_ne!(reply["error"]["code"], -32603, "{reply}");
    }
    let mut fresh = Client::start(rich());
    for ((name, text), uri) in files.iter().zip(&uris) {
        client.notify("textDocument/didChange", json!({ "textDocument": { "uri": uri, "version": 1000 }, "contentChanges": [{ "text": text }] }));
        let other = fresh.open(name, text);
        assert_eq!(
            client.settled(uri, 1000).to_string().replace(uri, ""),
            fresh.settled(&other, 0).to_string().replace(&other, "")
        );
    }
}

#[test]
fn a_message_that_is_no_json_gets_an_error_and_the_next_an_answer() {
    let mut client = Client::start(rich());
    let uri = client.open("a.cfg", "S -> a\n");
    for body in [&b"{\"jsonrpc\": "[..], b"\xff\xfe", b"[]", b"{\"jsonrpc\":\"2.0\",\"id\":{}}"] {
        client.send_raw(body);
        client.wait(|message| {
            message["error"]["code"] == -32700 || message["error"]["code"] == -32600
        });
        assert!(client.at("hover", &uri, (0, 0), json!({}))["contents"].is_object());
    }
}
