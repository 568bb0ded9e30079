//! The playground: `server/web` as WebAssembly, in the page of `editors/web`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;
use xshell::{Cmd, Shell, cmd};

use crate::tools::{self, NPM, root};

const TARGET: &str = "wasm32-unknown-unknown";

/// The stack that the binary has, and a memory that ends before a browser closes the tab for it.
const RUSTFLAGS: &str = "-Clink-arg=-zstack-size=8388608 -Clink-arg=--max-memory=1073741824";

/// Debian's Rust, which can build the standard library for a target that rustup cannot fetch.
const SYSTEM_RUSTC: &str = "/usr/bin/rustc";

fn has(sh: &Shell, rustc: &str, folder: &str) -> bool {
    let sysroot = cmd!(sh, "{rustc} --print sysroot").ignore_stderr().read();
    sysroot.is_ok_and(|sysroot| Path::new(&sysroot).join("lib/rustlib").join(folder).exists())
}

fn cargo_build(sh: &Shell) -> Result<Cmd<'_>> {
    if has(sh, "rustc", TARGET) {
        return Ok(cmd!(sh, "cargo build"));
    }
    if !has(sh, SYSTEM_RUSTC, "src/rust/library") {
        bail!(
            "Rust lacks the target for WebAssembly; run `rustup target add {TARGET}`, or install \
             Debian's rustc-web, cargo-web, rust-web-src and lld"
        );
    }
    Ok(cmd!(sh, "/usr/bin/cargo build -Zbuild-std=std,panic_abort").envs([
        ("RUSTC", SYSTEM_RUSTC),
        ("RUSTC_BOOTSTRAP", "1"),
        ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld"),
    ]))
}

fn module(sh: &Shell) -> Result<PathBuf> {
    tools::on_path(&["clang", "clang.exe"])?;
    cargo_build(sh)?
        .args(["--locked", "--package", "sentential-web", "--profile", "web"])
        .args(["--target", TARGET, "--target-dir", "target/web"])
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", RUSTFLAGS)
        .run()?;
    Ok(root().join(format!("target/web/{TARGET}/web/sentential_web.wasm")))
}

pub fn build(sh: &Shell) -> Result<()> {
    Bindgen::new()
        .input_path(module(sh)?)
        .out_name("sentential")
        .web(true)?
        .remove_name_section(true)
        .remove_producers_section(true)
        .omit_default_module_path(true)
        .generate(root().join("target/web/bindings"))?;
    let _in = sh.push_dir("editors/web");
    tools::node_modules(sh)?;
    Ok(cmd!(sh, "{NPM} run --silent build").run()?)
}

pub fn serve(sh: &Shell, port: u16) -> Result<()> {
    if !sh.path_exists("target/playground/index.html") {
        build(sh)?;
    }
    let _in = sh.push_dir("editors/web");
    tools::node_modules(sh)?;
    let port = port.to_string();
    Ok(cmd!(sh, "node serve.mjs {port}").run()?)
}

/// Screenshots go to `target/screenshots`.
pub fn test(sh: &Shell) -> Result<()> {
    let chromium = tools::chromium()?;
    build(sh)?;
    let variables = [
        ("CHROMIUM", chromium),
        ("BINARY", tools::debug_binary(sh)?),
        ("SCREENSHOTS", sh.create_dir("target/screenshots")?),
    ];
    Ok(cmd!(sh, "node --test --test-reporter=spec editors/web/test/e2e.test.mjs")
        .envs(variables)
        .run()?)
}
