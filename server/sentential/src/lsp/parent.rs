//! The client's process.

use std::time::Duration;

/// Ends the process when the client's ends, even if another process keeps the pipe open. Where the
/// client cannot be seen, as from a container or without `/proc`, the end of the input has to do.
pub fn exit_with(client: u32) {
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
