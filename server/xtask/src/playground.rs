//! The playground: `server/web` as WebAssembly, in the page of `editors/web`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use libdeflater::{CompressionLvl, Compressor};
use wasm_bindgen_cli_support::Bindgen;
use xshell::{Cmd, Shell, cmd};

use crate::tools::{self, NPM, root};

const TARGET: &str = "wasm32-unknown-unknown";

/// The stack that the binary has, and a memory that ends before a browser closes the tab for it.
const LINKING: &str = "-Clink-arg=-zstack-size=8388608 -Clink-arg=--max-memory=1073741824 \
                       -Clink-arg=--compress-relocations -Clink-arg=--strip-debug";

/// Debian's Rust, for a machine where rustup can fetch nothing.
const SYSTEM_RUSTC: &str = "/usr/bin/rustc";
const SOURCE: &str = "src/rust/library";

fn has(sh: &Shell, rustc: &str, folder: &str) -> bool {
    let sysroot = cmd!(sh, "{rustc} --print sysroot").ignore_stderr().read();
    sysroot.is_ok_and(|sysroot| Path::new(&sysroot).join("lib/rustlib").join(folder).exists())
}

/// A standard library that is built from its source can be built for size, and without the texts of panics.
fn cargo_build(sh: &Shell) -> Result<Cmd<'_>> {
    const RUSTFLAGS: &str = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS";
    let build = if has(sh, "rustc", SOURCE) {
        cmd!(sh, "cargo build")
    } else if has(sh, SYSTEM_RUSTC, SOURCE) {
        cmd!(sh, "/usr/bin/cargo build")
            .env("RUSTC", SYSTEM_RUSTC)
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld")
    } else if has(sh, "rustc", TARGET) {
        eprintln!("note: after `rustup component add rust-src`, the site is smaller");
        return Ok(cmd!(sh, "cargo build").env(RUSTFLAGS, LINKING));
    } else {
        bail!(
            "Rust cannot build WebAssembly yet; run `rustup component add rust-src`, or install \
             Debian's rustc-web, cargo-web, rust-web-src and lld"
        );
    };
    Ok(build
        .args(["-Zbuild-std=std,panic_abort", "-Zbuild-std-features=optimize_for_size"])
        .env("RUSTC_BOOTSTRAP", "1")
        .env(RUSTFLAGS, format!("{LINKING} -Zunstable-options -Cpanic=immediate-abort")))
}

fn module(sh: &Shell) -> Result<PathBuf> {
    tools::on_path(&["clang", "clang.exe"])?;
    cargo_build(sh)?
        .args(["--quiet", "--locked", "--package", "sentential-web", "--profile", "web"])
        .args(["--target", TARGET, "--target-dir", "target/web"])
        .run()?;
    Ok(root().join(format!("target/web/{TARGET}/web/sentential_web.wasm")))
}

/// Not every server compresses WebAssembly, and none as hard as this. The page inflates it.
fn compressed(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut compressor = Compressor::new(CompressionLvl::best());
    let mut packed = vec![0; compressor.gzip_compress_bound(bytes.len())];
    let length = compressor.gzip_compress(bytes, &mut packed)?;
    packed.truncate(length);
    Ok(packed)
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
    let module = sh.read_binary_file("target/web/bindings/sentential_bg.wasm")?;
    sh.write_file("target/web/bindings/sentential.bin", compressed(&module)?)?;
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
