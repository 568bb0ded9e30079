//! Tests that drive the real binary.

mod antlr;
mod bison;
mod client;
mod files;
#[cfg(target_os = "linux")]
mod limits;
mod linked;
mod lsp;
mod parsers;
mod protocol;
mod repositories;
mod settings;
mod storm;
mod transcripts;

use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn sentential(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sentential"));
    command.current_dir(folder).env_remove("CLICOLOR_FORCE");
    command
}
