//! Messages on the wire: a header with the length, and a body.

use std::sync::atomic::{AtomicBool, Ordering};

use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};

use super::uris::Spellings;

/// A message with its header, from the parts of its body.
pub fn framed(parts: &[&[u8]]) -> Vec<u8> {
    let header =
        format!("Content-Length: {}\r\n\r\n", parts.iter().map(|part| part.len()).sum::<usize>());
    [&[header.as_bytes()], parts].concat().concat()
}

/// Whole messages, with their URIs as the client spelled them.
pub fn respelled(mut messages: &[u8], spellings: &Spellings) -> Vec<u8> {
    let mut result = Vec::new();
    while let Some((body, rest)) = first_body(messages) {
        result.extend(framed(&[&spellings.restored(body)]));
        messages = rest;
    }
    result.extend(messages);
    result
}

fn first_body(messages: &[u8]) -> Option<(&[u8], &[u8])> {
    let end = messages.windows(4).position(|window| window == b"\r\n\r\n")?;
    let length = str::from_utf8(&messages[..end]).ok()?.strip_prefix("Content-Length: ")?;
    messages[end + 4..].split_at_checked(length.parse().ok()?)
}

/// Copies messages from standard input until it ends. `shut_down` is raised as soon as that is asked
/// for, since a client need not wait for the answer before it sends `exit`.
pub async fn relay(
    mut to: impl AsyncWrite + Unpin,
    shut_down: &AtomicBool,
    spellings: &Spellings,
) -> std::io::Result<()> {
    let mut input = BufReader::with_capacity(1 << 16, tokio::io::stdin());
    let mut length = None;
    let mut line = Vec::new();
    while input.read_until(b'\n', &mut line).await? > 0 {
        let header = String::from_utf8_lossy(&std::mem::take(&mut line)).to_ascii_lowercase();
        if let Some((_, value)) = header.split_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        } else if header.trim().is_empty()
            && let Some(length) = length.take()
        {
            let mut body = Vec::new();
            (&mut input).take(length).read_to_end(&mut body).await?;
            let (method, body) = super::repair::mended(body, spellings);
            shut_down.fetch_or(method == "shutdown", Ordering::Relaxed);
            to.write_all(&framed(&[&body])).await?;
        }
    }
    Ok(())
}
