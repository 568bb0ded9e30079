//! The binary: the command line and the language server. Only this crate knows LSP or touches files.

mod cli;
mod config;
mod discover;
mod encoding;
mod files;
mod lsp;

fn main() -> std::process::ExitCode {
    cli::main()
}
