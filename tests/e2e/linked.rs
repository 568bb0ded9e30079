//! The server on files that are read together: an ANTLR parser and its lexer.

use std::fs;

use serde_json::{Value, json};

use crate::client::Client;
use crate::lsp::{find, rich};

const LEXER: &str = "lexer grammar L;\nWORD : [a-z]+ ;\nSPACE : ' ' -> skip ;\n";
const PARSER: &str = "parser grammar P;\noptions { tokenVocab = L; }\ns : WORD* WORD? EOF ;\n";

fn with_parser_open() -> (Client, String) {
    let mut client = Client::start(rich());
    fs::write(client.folder.path().join("L.g4"), LEXER).unwrap();
    fs::write(client.folder.path().join("P.g4"), PARSER).unwrap();
    let parser = client.open("P.g4", PARSER);
    client.diagnostics(&parser, 0, |all| find(all, "ambiguous").is_some());
    (client, parser)
}

fn lacks_word(all: &[Value]) -> bool {
    all.iter().any(|one| one["message"].as_str().unwrap().contains("never gets `WORD`"))
}

fn file_names(places: &Value, pointer: &str) -> Vec<String> {
    let name = |place: &Value| {
        place.pointer(pointer).unwrap().as_str().unwrap().rsplit('/').next().unwrap().to_owned()
    };
    let mut names: Vec<String> = places.as_array().unwrap().iter().map(name).collect();
    names.sort();
    names
}

#[test]
fn navigation_and_rename_reach_a_file_that_is_not_open() {
    let (mut client, parser) = with_parser_open();
    let definitions = client.at("definition", &parser, (2, 5), json!({}));
    assert_eq!(file_names(&definitions, "/uri"), ["L.g4"]);
    assert_eq!(definitions[0]["range"]["start"], json!({ "line": 1, "character": 0 }));

    let edit = client.at("rename", &parser, (2, 5), json!({ "newName": "NAME" }));
    assert_eq!(file_names(&edit["documentChanges"], "/textDocument/uri"), ["L.g4", "P.g4"]);

    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": parser } }));
    let lexer = client.open("L.g4", LEXER);
    let context = json!({ "context": { "includeDeclaration": true } });
    let references = client.at("references", &lexer, (1, 1), context);
    assert_eq!(file_names(&references, "/uri"), ["L.g4", "P.g4", "P.g4"]);
}

#[test]
fn the_buffer_of_the_lexer_counts_until_it_is_closed() {
    let (mut client, parser) = with_parser_open();
    let lexer = client.open("L.g4", LEXER);
    client.change(&lexer, 1, [1, 0, 1, 4], "OTHER");
    client.diagnostics(&parser, 0, lacks_word);
    client.backlog.clear();
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": lexer } }));
    client.diagnostics(&parser, 0, |all| !lacks_word(all));
}

#[test]
fn a_change_of_the_lexer_on_disk_is_noticed() {
    let (mut client, parser) = with_parser_open();
    fs::write(client.folder.path().join("L.g4"), LEXER.replace("WORD", "OTHER")).unwrap();
    client.diagnostics(&parser, 0, lacks_word);
}

#[test]
fn a_file_that_only_shares_the_extension_gets_no_findings() {
    let mut client = Client::start(rich());
    let uri = client.open("sprite.yy", "{\n  \"name\": \"sprite\"\n}\n");
    assert_eq!(client.settled(&uri, 0), json!([]));
}

#[test]
fn a_rename_reaches_the_other_users_of_an_import_and_a_broken_file() {
    let mut client = Client::start(rich());
    let own = "grammar G;\nimport A;\ns : b EOF ;\nb : 'x' ;\n";
    let others = [
        ("A.g4", "parser grammar A;\nb : 'y' ;\n"),
        ("H.g4", "grammar H;\nimport A;\ns : b ( b EOF ;\n"),
        ("Other.g4", "grammar Other;\nb : 'z' ;\n"),
    ];
    for (name, text) in others {
        fs::write(client.folder.path().join(name), text).unwrap();
    }
    let uri = client.open("G.g4", own);
    let edit = client.at("rename", &uri, (3, 0), json!({ "newName": "c" }));
    assert_eq!(file_names(&edit["documentChanges"], "/textDocument/uri"), ["A.g4", "G.g4", "H.g4"]);
    let counts = edit["documentChanges"].as_array().unwrap().iter();
    assert_eq!(counts.map(|one| one["edits"].as_array().unwrap().len()).sum::<usize>(), 5);

    assert_eq!(file_names(&client.at("definition", &uri, (1, 7), json!({})), "/uri"), ["A.g4"]);
}
