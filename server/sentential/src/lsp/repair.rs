//! The LSP library is stricter than the protocol, and stops reading at a message that it cannot
//! decode. So each message is mended here first, or replaced by a request whose answer is the error.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Request, Response};

use super::abilities::RAW_CAPABILITIES;
use super::uris::Spellings;

pub const NOT_JSON: &str = "sentential/notJson";
pub const NOT_A_MESSAGE: &str = "sentential/notAMessage";

/// The message's method, and the body to pass on.
pub fn mended(body: Vec<u8>, spellings: &Spellings) -> (String, Vec<u8>) {
    let faulty = |method: &str, id: &Value| {
        let id = Some(id).filter(|id| id.is_i64() || id.is_string());
        (
            method.to_owned(),
            json!({ "jsonrpc": "2.0", "id": id, "method": method }).to_string().into(),
        )
    };
    let body = without_lone_surrogates(body);
    let Ok(mut message) = serde_json::from_slice::<Value>(&body) else {
        return faulty(NOT_JSON, &Value::Null);
    };
    let method = message["method"].as_str().unwrap_or_default().to_owned();
    if Request::deserialize(&message).is_err() && Response::deserialize(&message).is_err() {
        // The id of a response is the server's own, and not for it to answer.
        return faulty(
            NOT_A_MESSAGE,
            message.get("method").map_or(&Value::Null, |_| &message["id"]),
        );
    }
    let is_request = message.get("id").is_some();
    let has_raw_uris = message.get_mut("params").is_some_and(|params| spellings.escape_in(params));
    match (method.as_str(), message.get_mut("params").and_then(Value::as_object_mut)) {
        // A value that a later protocol adds to an enumeration must not be an error.
        ("initialize", Some(params)) => {
            let all = params.remove("capabilities");
            params.remove("trace");
            params.insert(
                "capabilities".into(),
                json!({ "experimental": { RAW_CAPABILITIES: all } }),
            );
        }
        ("shutdown" | "exit", _) => {
            _ = message.as_object_mut().and_then(|message| message.remove("params"))
        }
        // The library would drop it as it does such a notification, but a request needs its error.
        _ if method.starts_with("$/") && is_request => message["method"] = "unknown".into(),
        _ if has_raw_uris => {}
        _ => return (method, body),
    }
    (method, message.to_string().into())
}

/// An editor's UTF-16 text can hold half a character. U+FFFD takes its place, and is as wide.
fn without_lone_surrogates(mut body: Vec<u8>) -> Vec<u8> {
    let unit = |body: &[u8], at: usize| {
        let digits = body.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(i) = body.get(at..).and_then(|rest| rest.iter().position(|&byte| byte == b'\\'))
    {
        at += i;
        match (unit(&body, at), unit(&body, at + 6)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => at += 6,
            (Some(0xD800..0xE000), _) => body[at..at + 6].copy_from_slice(b"\\ufffd"),
            _ => {}
        }
        at += 2;
    }
    body
}
