//! The language server.
//!
//! Handlers interleave at every `await`, so each one takes its [`Snapshot`], or makes the next one,
//! before its first. All analysis runs on blocking threads, on snapshots, which never change.

mod abilities;
mod actions;
mod capabilities;
mod configuration;
mod framing;
mod handlers;
mod linked;
mod navigation;
mod output;
mod parent;
mod positions;
mod publish;
mod repair;
mod settings;
mod snapshot;
mod state;
mod symbols;
mod tokens;
mod uris;
mod views;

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
    let spellings = uris::Spellings::default();
    let output = output::Output::start(spellings.clone())?;
    runtime.block_on(async {
        let (service, socket) = LspService::build(|client| {
            handlers::Handlers(Arc::new(state::State::new(client, output.clone())))
        })
        .custom_method(repair::NOT_JSON, handlers::not_json)
        .custom_method(repair::NOT_A_MESSAGE, handlers::not_a_message)
        .finish();
        let (input, relayed) = tokio::io::duplex(1 << 16);
        if let Some(client) = client_process {
            parent::exit_with(client);
        }
        let serving = async {
            Server::new(input, output.clone(), socket)
                .concurrency_level(CONCURRENCY)
                .serve(service)
                .await;
            _ = tokio::time::timeout(GRACE, output.send(Vec::new())).await;
        };
        // A request that waits for the client would keep the server up for ever.
        let reading = async {
            _ = framing::relay(relayed, &shut_down, &spellings).await;
            tokio::time::sleep(GRACE).await;
        };
        tokio::select! { () = serving => {}, () = reading => {} }
    });
    // Dropping the runtime would wait for the thread that is blocked on standard input.
    std::process::exit(i32::from(!shut_down.load(Ordering::Relaxed)))
}
