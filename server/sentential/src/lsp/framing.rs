//! The server's input. The LSP library stops reading at a message that it cannot decode, so each
//! such message is replaced here by a request whose answer is the error that JSON-RPC asks for.

use serde_json::Value;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};
use tower_lsp_server::jsonrpc::{Error, Request, Response, Result};

use super::handlers::Handlers;

pub const NOT_JSON: &str = "sentential/notJson";
pub const NOT_A_MESSAGE: &str = "sentential/notAMessage";

pub async fn not_json(_: &Handlers) -> Result<()> {
    Err(Error::parse_error())
}

pub async fn not_a_message(_: &Handlers) -> Result<()> {
    Err(Error::invalid_request())
}

fn fault(body: &[u8]) -> Option<&'static str> {
    if serde_json::from_slice::<Request>(body).is_ok()
        || serde_json::from_slice::<Response>(body).is_ok()
    {
        return None;
    }
    Some(if serde_json::from_slice::<Value>(body).is_ok() { NOT_A_MESSAGE } else { NOT_JSON })
}

/// A message with its header, from the parts of its body.
pub fn framed(parts: &[&[u8]]) -> Vec<u8> {
    let header =
        format!("Content-Length: {}\r\n\r\n", parts.iter().map(|part| part.len()).sum::<usize>());
    [&[header.as_bytes()], parts].concat().concat()
}

/// Copies messages from standard input until it ends.
pub async fn relay(mut to: impl AsyncWrite + Unpin) -> std::io::Result<()> {
    let (mut input, mut length, mut line) =
        (BufReader::with_capacity(1 << 16, tokio::io::stdin()), None, Vec::new());
    while input.read_until(b'\n', &mut line).await? > 0 {
        let header = String::from_utf8_lossy(&std::mem::take(&mut line)).to_ascii_lowercase();
        if let Some((_, value)) = header.split_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        } else if header.trim().is_empty()
            && let Some(length) = length.take()
        {
            let mut body = Vec::new();
            (&mut input).take(length).read_to_end(&mut body).await?;
            if let Some(method) = fault(&body) {
                body = format!(r#"{{"jsonrpc":"2.0","id":null,"method":"{method}"}}"#).into();
            }
            to.write_all(&framed(&[&body])).await?;
        }
    }
    Ok(())
}
