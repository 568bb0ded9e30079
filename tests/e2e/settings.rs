//! The server with what real clients send: their settings and their URIs.

use std::fs;

use serde_json::{Value, json};

use crate::client::Client;

fn severity(diagnostics: &[Value], code: &str) -> Option<u64> {
    diagnostics.iter().find(|one| one["code"] == code)?["severity"].as_u64()
}

fn configure(client: &mut Client, settings: Value) {
    client.backlog.clear();
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
}

#[test]
fn a_setting_that_is_no_longer_sent_is_gone() {
    let mut client = Client::start(json!({}));
    let uri = client.open("g.cfg", "S -> aSb | ε\n");
    let empty = [
        json!({}),
        json!([]),
        json!({ "sentential": [] }),
        json!({ "sentential": { "diagnostics": [] } }),
    ];
    for settings in empty {
        configure(
            &mut client,
            json!({ "sentential": { "diagnostics": { "hierarchy-level": "error" } } }),
        );
        client.diagnostics(&uri, 0, |all| severity(all, "hierarchy-level") == Some(1));
        configure(&mut client, settings);
        client.diagnostics(&uri, 0, |all| severity(all, "hierarchy-level") == Some(3));
        assert!(client.backlog.iter().all(|message| message["method"] != "window/showMessage"));
    }
}

#[test]
fn a_bad_value_spoils_only_itself_and_is_named() {
    let mut client = Client::start(json!({}));
    let uri = client.open("g.cfg", "S -> Sa | b\n");
    let diagnostics = json!({ "ambiguous": 3, "hierarchy-level": "error" });
    let section =
        json!({ "effort": "much", "require": ["ll9", "ll1"], "diagnostics": diagnostics });
    configure(&mut client, json!({ "sentential": section }));
    client.diagnostics(&uri, 0, |all| {
        ["hierarchy-level", "ll1-conflict"].iter().all(|code| severity(all, code) == Some(1))
    });
    for name in ["`effort`", "`ll9`", "`diagnostics.ambiguous`"] {
        client.wait(|message| {
            message["params"]["message"].as_str().is_some_and(|text| text.contains(name))
        });
    }
}

#[cfg(unix)]
#[test]
fn a_raw_uri_is_understood_and_echoed_as_it_came() {
    let mut client = Client::start(json!({}));
    for (sent, folder) in [
        ("my course", "my course"),
        ("[id]", "[id]"),
        ("50%%20é", "50% é"),
        ("c#", "c#"),
        ("\"q\"", "\"q\""),
    ] {
        let folder = client.folder.path().join(folder);
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("sentential.toml"), "diagnostics = { hierarchy-level = 'error' }")
            .unwrap();
        let uri = client.open(&format!("{sent}/g.cfg"), "S -> aSb | ε\n");
        client.diagnostics(&uri, 0, |all| severity(all, "hierarchy-level") == Some(1));
        assert_eq!(client.at("definition", &uri, (0, 6), json!({}))[0]["uri"], uri);
        assert!(
            client.at("rename", &uri, (0, 0), json!({ "newName": "T" }))["changes"][&uri]
                .is_array()
        );
        let command =
            json!({ "command": "sentential.parse", "arguments": [uri, { "sentence": "ab" }] });
        assert_eq!(client.request("workspace/executeCommand", command)["accepted"], true);
    }
}

#[test]
fn workspace_symbols_are_read_again_only_when_a_file_changes() {
    let mut client = Client::start(json!({}));
    let path = client.folder.path().join("g.bnf");
    let mut found =
        || client.request("workspace/symbol", json!({ "query": "" }))[0]["name"].clone();
    fs::write(&path, "First -> 'a'\n").unwrap();
    assert_eq!(found(), "First");
    // The same size and time hide a change, which shows that the file is not read.
    let written = path.metadata().unwrap().modified().unwrap();
    fs::write(&path, "Other -> 'a'\n").unwrap();
    fs::File::options().write(true).open(&path).unwrap().set_modified(written).unwrap();
    assert_eq!(found(), "First");
    fs::write(&path, "Longer -> 'a'\n").unwrap();
    assert_eq!(found(), "Longer");
    fs::remove_file(&path).unwrap();
    assert_eq!(found(), Value::Null);
}
