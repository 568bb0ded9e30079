//! The server as editors use it.

use serde_json::{Value, json};

use crate::client::Client;

const SUMS: &str = "# 𝔾\nE -> \"𝑥\" | E \"+\" E\n   | \"(\" E \")\"\n";
/// Unambiguous, but beyond every proof, so its search runs to the end of the budget.
pub const HARD: &str = "S -> A | B\nA -> aAb | ab\nB -> aBbb | abb\n";

pub fn rich() -> Value {
    json!({
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "publishDiagnostics": { "relatedInformation": true },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } },
                "dataSupport": true,
                "resolveSupport": { "properties": ["edit"] },
            },
        },
        "workspace": { "applyEdit": true, "workspaceEdit": { "documentChanges": true } },
        "window": { "workDoneProgress": true },
        "experimental": { "sententialStatus": true },
    })
}

pub fn find<'a>(all: &'a [Value], code: &str) -> Option<&'a Value> {
    all.iter().find(|diagnostic| diagnostic["code"] == code)
}

fn greibach(client: &mut Client, uri: &str) -> Value {
    let actions = client.at("codeAction", uri, (1, 0), json!({ "context": { "diagnostics": [] } }));
    actions
        .as_array()
        .unwrap()
        .iter()
        .find(|action| action["title"].as_str().unwrap().contains("Greibach normal form"))
        .unwrap()
        .clone()
}

#[test]
fn quick_diagnostics_come_first_and_the_witness_follows() {
    let mut client = Client::start(rich());
    let uri = client.open("untitled:Untitled-1", SUMS);
    let quick = client.diagnostics(&uri, 0, |_| true);
    assert!(find(&quick, "ambiguous").is_none());
    assert_eq!(
        find(&quick, "ll1-conflict").unwrap()["relatedInformation"].as_array().unwrap().len(),
        2
    );
    let full = client.diagnostics(&uri, 0, |_| true);
    assert!(find(&full, "ambiguous").unwrap()["message"].as_str().unwrap().contains("𝑥 + 𝑥 + 𝑥"));
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    client.wait(|message| message["params"]["diagnostics"] == json!([]));
}

#[test]
fn positions_count_in_the_agreed_unit() {
    for (encodings, column) in [(json!(["utf-16"]), 12), (json!(["utf-16", "utf-8"]), 14)] {
        let mut client = Client::start(json!({ "general": { "positionEncodings": encodings } }));
        let uri = client.open("a.cfg", SUMS);
        let hover = client.at("hover", &uri, (1, column), json!({}));
        assert_eq!(hover["range"]["start"], json!({ "line": 1, "character": column }));
        assert!(
            hover["contents"]["value"].as_str().unwrap().contains("FOLLOW: { \"+\", \")\", $ }")
        );
        client.change(&uri, 1, [1, column, 1, column + 1], "Typo");
        let found = client.diagnostics(&uri, 1, |_| true);
        assert_eq!(
            find(&found, "undefined-nonterminal").unwrap()["range"]["end"]["character"],
            column + 4
        );
    }
}

#[test]
fn a_rewrite_is_resolved_late_and_never_for_a_later_text() {
    let mut client = Client::start(rich());
    let uri = client.open("a.cfg", SUMS);
    let action = greibach(&mut client, &uri);
    assert!(action["edit"].is_null() && action["kind"] == "quickfix");
    let change =
        &client.request("codeAction/resolve", action.clone())["edit"]["documentChanges"][0];
    assert!(
        change["textDocument"]["version"] == 0
            && change["edits"][0]["newText"].as_str().unwrap().contains("E'")
    );
    client.change(&uri, 1, [0, 0, 0, 0], "\n");
    assert_eq!(client.request("codeAction/resolve", action)["error"]["code"], -32801);
}

#[test]
fn a_plain_client_gets_edits_or_commands() {
    let mut client = Client::start(
        json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } } } }),
    );
    let uri = client.open("a.cfg", SUMS);
    assert!(greibach(&mut client, &uri)["edit"]["changes"][&uri].is_array());

    let mut client = Client::start(json!({ "workspace": { "applyEdit": true } }));
    let uri = client.open("a.cfg", SUMS);
    let command = greibach(&mut client, &uri);
    assert_eq!(client.request("workspace/executeCommand", command), Value::Null);
    client.wait(|message| message["method"] == "workspace/applyEdit");
}

#[test]
fn requests_are_answered_during_a_search_and_an_edit_ends_it() {
    let mut client = Client::start(rich());
    std::fs::write(client.folder.path().join("sentential.toml"), "effort = 1000000").unwrap();
    let uri = client.open("a.cfg", HARD);
    client.wait(|message| message["params"]["value"]["kind"] == "begin");
    assert!(
        client.at("hover", &uri, (0, 0), json!({}))["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("FIRST")
    );
    client.change(&uri, 1, [0, 0, 9, 0], "S -> a\n");
    client.settled(&uri, 1);
    client.wait(|message| message["params"]["value"]["kind"] == "end");
    assert!(!client.backlog.iter().any(
        |message| message["params"]["version"] == 0 && message["params"]["searching"] == false
    ));
}

#[test]
fn navigation() {
    let mut client = Client::start(rich());
    std::fs::write(client.folder.path().join("other.bnf"), "<else part> ::= \"x\"\n").unwrap();
    let uri = client.open("a.cfg", SUMS);
    let mut count = |method: &str, params: Value| {
        client.at(method, &uri, (2, 9), params).as_array().unwrap().len()
    };
    assert_eq!(count("definition", json!({})), 1);
    assert_eq!(count("references", json!({ "context": { "includeDeclaration": false } })), 3);
    assert_eq!(count("documentHighlight", json!({})), 4);
    assert_eq!(count("documentSymbol", json!({})), 1);
    assert_eq!(count("foldingRange", json!({})), 1);
    assert_eq!(
        count("formatting", json!({ "options": { "tabSize": 4, "insertSpaces": true } })),
        0
    );
    assert!(count("completion", json!({})) > 4);
    assert_eq!(client.at("rename", &uri, (2, 9), json!({ "newName": "Sum" }))["documentChanges"][0]["edits"].as_array().unwrap().len(), 4);
    assert_eq!(client.at("prepareRename", &uri, (2, 6), json!({}))["error"]["code"], -32803);
    assert_eq!(
        client.at("semanticTokens/full", &uri, (0, 0), json!({}))["data"].as_array().unwrap()[..10],
        [0, 0, 4, 6, 0, 1, 0, 1, 0, 1]
    );
    let symbols = client.request("workspace/symbol", json!({ "query": "e" }));
    assert_eq!([&symbols[0]["name"], &symbols[1]["name"]], ["E", "<else part>"]);
}

#[test]
fn settings_apply_without_an_edit() {
    let mut client = Client::start(rich());
    let uri = client.open("a.cfg", SUMS);
    let has_severity = |severity: u8| {
        move |all: &[Value]| {
            find(all, "ll1-conflict").is_some_and(|found| found["severity"] == severity)
        }
    };
    assert_eq!(client.at("inlayHint", &uri, (2, 14), json!({})), Value::Null);
    let settings =
        json!({ "diagnostics": { "ll1-conflict": "warning" }, "inlayHints": { "first": true } });
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "sentential": settings } }),
    );
    client.diagnostics(&uri, 0, has_severity(2));
    assert_eq!(
        client.at("inlayHint", &uri, (2, 14), json!({}))[0]["label"],
        "FIRST = { \"𝑥\", \"(\" }"
    );
    let config = client.folder.path().join("sentential.toml");
    std::fs::write(&config, "require = [\"ll1\"]").unwrap();
    client.diagnostics(&uri, 0, has_severity(1));
    std::fs::write(&config, "efort = 2").unwrap();
    client.wait(|message| {
        message["params"]["message"]
            .as_str()
            .is_some_and(|text| text.contains("did you mean `effort`"))
    });
}

#[test]
fn the_exit_status_tells_whether_shutdown_came_first() {
    for (shut_down, status) in [(true, 0), (false, 1)] {
        let mut client = Client::start(json!({}));
        client.open("a.cfg", HARD);
        if shut_down {
            assert_eq!(client.request("shutdown", Value::Null), Value::Null);
        }
        client.notify("exit", Value::Null);
        // Keep standard input open, as Neovim does.
        let _input = client.process.stdin.take();
        assert_eq!(client.process.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn a_witness_that_still_holds_stays_on_show() {
    let mut client = Client::start(rich());
    let uri = client.open("a.cfg", SUMS);
    client.settled(&uri, 0);
    client.change(&uri, 1, [3, 0, 3, 0], "E -> \"y\"\n");
    assert!(find(&client.diagnostics(&uri, 1, |_| true), "ambiguous").is_some());
    client.change(&uri, 2, [1, 18, 1, 19], "\"z\"");
    assert!(find(&client.diagnostics(&uri, 2, |_| true), "ambiguous").is_none());
}

#[test]
fn commands_show_a_document() {
    let mut client = Client::start(rich());
    std::fs::write(client.folder.path().join("a.cfg"), "S -> a S b | ε\n").unwrap();
    let uri = client.open("a.cfg", "S -> a S b | a b\n");
    let mut run = |command: &str, options: Value| {
        client.request(
            "workspace/executeCommand",
            json!({ "command": format!("sentential.{command}"), "arguments": [uri, options] }),
        )
    };
    assert_eq!(run("parse", json!({ "sentence": "aabb", "with": "cyk" }))["accepted"], true);
    assert_eq!(run("compareWithSaved", Value::Null)["equal"], false);
    assert_eq!(run("preview", json!({}))["targets"][0]["name"], "S");
    assert!(
        run("show", json!({ "what": "railroad", "format": "svg" }))["text"]
            .as_str()
            .unwrap()
            .starts_with("<svg")
    );
    assert_eq!(run("show", json!({ "what": "nothing" }))["error"]["code"], -32602);
    assert_eq!(run("convert", json!({ "to": "dfa" }))["error"]["code"], -32803);
}

#[test]
fn regular_definitions_become_a_grammar_in_a_new_file() {
    let mut capabilities = rich();
    capabilities["workspace"]["workspaceEdit"]["resourceOperations"] = json!(["create"]);
    let mut client = Client::start(capabilities);
    let uri = client.open("a.rx", "x = ab*\n");
    let actions =
        client.at("codeAction", &uri, (0, 0), json!({ "context": { "diagnostics": [] } }));
    let action = actions
        .as_array()
        .unwrap()
        .iter()
        .find(|action| action["title"].as_str().unwrap().contains("regular grammar"))
        .unwrap();
    let changes =
        client.request("codeAction/resolve", action.clone())["edit"]["documentChanges"].take();
    assert_eq!(changes[0], json!({ "kind": "create", "uri": client.uri("a.cfg") }));
    assert!(changes[1]["edits"][0]["newText"].as_str().unwrap().contains("->"));
    std::fs::write(client.folder.path().join("a.cfg"), "").unwrap();
    assert!(
        client.request("codeAction/resolve", action.clone())["error"]["message"]
            .as_str()
            .unwrap()
            .contains("exists")
    );
}
