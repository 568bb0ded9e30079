//! The language server.
//!
//! Handlers interleave at every `await`, so each one takes its [`Snapshot`], or makes the next one,
//! before its first. All analysis runs on blocking threads, on snapshots, which never change.

mod actions;
mod capabilities;
mod framing;
mod handlers;
mod navigation;
mod output;
mod positions;
mod publish;
mod repair;
mod snapshot;
mod state;
mod tokens;
mod views;
mod workspace;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tower_lsp_server::{LspService, Server};

/// Enough that slow requests cannot hold up the notifications that would cancel them.
const CONCURRENCY: usize = 256;

/// How long the last answers are waited for, once the input has ended.
const GRACE: Duration = Duration::from_secs(5);

/// Serves one client, and ends the process.
pub fn run<Never>(client_process: Option<u32>) -> anyhow::Result<Never> {
    let shut_down = AtomicBool::new(false);
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(8 << 20)
        .build()?;
    let output = output::Output::start()?;
    runtime.block_on(async {
        let (service, socket) = LspService::build(|client| {
            handlers::Handlers(Arc::new(state::State::new(client, output.clone())))
        })
        .custom_method(repair::NOT_JSON, repair::not_json)
        .custom_method(repair::NOT_A_MESSAGE, repair::not_a_message)
        .finish();
        let (input, relayed) = tokio::io::duplex(1 << 16);
        client_process.into_iter().for_each(exit_with);
        let serving = async {
            Server::new(input, output.clone(), socket)
                .concurrency_level(CONCURRENCY)
                .serve(service)
                .await;
            _ = tokio::time::timeout(GRACE, output.send(Vec::new())).await;
        };
        // A request that waits for the client would keep the server up for ever.
        let reading = async {
            _ = framing::relay(relayed, &shut_down).await;
            tokio::time::sleep(GRACE).await;
        };
        tokio::select! { () = serving => {}, () = reading => {} }
    });
    // Dropping the runtime would wait for the thread that is blocked on standard input.
    std::process::exit(i32::from(!shut_down.load(Ordering::Relaxed)))
}

/// Ends the process when the client's ends, even if another process keeps the pipe open. Where the
/// client cannot be seen, as from a container or without `/proc`, the end of the input has to do.
fn exit_with(client: u32) {
    let entry = std::path::PathBuf::from(format!("/proc/{client}"));
    if entry.exists() {
        tokio::spawn(async move {
            while entry.exists() {
                tokio::time::sleep(Duration::from_secs(2)).await;
            }
            std::process::exit(1)
        });
    }
}
