//! The server's output. The LSP library builds a JSON tree of each message before it writes it,
//! which for thousands of diagnostics takes as long as finding them. So those come ready-made.

use std::io::{self, Write};
use std::pin::Pin;
use std::sync::mpsc;
use std::task::{Context, Poll};

use tokio::io::AsyncWrite;
use tokio::sync::oneshot;

use super::framing::respelled;
use super::uris::Spellings;

/// Whole messages, and a channel that is closed once they are written.
type Parcel = (Vec<u8>, Option<oneshot::Sender<()>>);

/// Standard output, written by a thread of its own in the order of sending.
#[derive(Clone)]
pub struct Output(mpsc::Sender<Parcel>);

impl Output {
    pub fn start(spellings: Spellings) -> io::Result<Output> {
        let mut stdout = unbuffered_stdout()?;
        let (sender, parcels) = mpsc::channel::<Parcel>();
        std::thread::Builder::new().spawn(move || {
            for (bytes, _written) in parcels {
                let bytes =
                    if spellings.is_empty() { bytes } else { respelled(&bytes, &spellings) };
                if stdout.write_all(&bytes).is_err() {
                    break;
                }
            }
        })?;
        Ok(Output(sender))
    }

    /// Waits until the bytes are written, or the client is gone.
    pub async fn send(&self, bytes: Vec<u8>) {
        let (written, wait) = oneshot::channel();
        _ = self.0.send((bytes, Some(written)));
        _ = wait.await;
    }
}

/// The library offers whole messages. As they are taken whole, no other gets between their bytes.
impl AsyncWrite for Output {
    fn poll_write(self: Pin<&mut Self>, _: &mut Context, bytes: &[u8]) -> Poll<io::Result<usize>> {
        let sent = self.0.send((bytes.to_vec(), None));
        Poll::Ready(sent.map(|()| bytes.len()).map_err(|_| io::ErrorKind::BrokenPipe.into()))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}

/// Rust's own standard output is flushed at each line end, which would send every message in two.
fn unbuffered_stdout() -> std::io::Result<std::fs::File> {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&std::io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&std::io::stdout()).try_clone_to_owned();
    Ok(handle?.into())
}
