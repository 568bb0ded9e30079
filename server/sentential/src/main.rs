//! The binary: the command line and the language server. Only this crate knows LSP or touches files.

mod cli;
mod config;
mod controls;
mod discover;
mod files;
mod folder;
mod lsp;

/// Reading a grammar makes many small allocations, which the system allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main()
}
