//! The packages, for the machine that this runs on.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools::root;
use crate::tools::{self, NPM};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The platform as VS Code names it.
fn platform() -> String {
    let os = OS.replace("macos", "darwin").replace("windows", "win32");
    format!("{os}-{}", ARCH.replace("x86_64", "x64").replace("aarch64", "arm64"))
}

/// Builds the wheel, and gives the binary that is in it.
fn wheel(sh: &Shell) -> Result<PathBuf> {
    let maturin = tools::python_packages(sh, &["maturin==1.9.6"])?.join("maturin");
    let target = cmd!(sh, "rustc --print host-tuple").read()?;
    let build = cmd!(
        sh,
        "{maturin} build --release --locked --target {target} --target-dir target --out target/dist"
    );
    if cfg!(target_env = "gnu") && OS == "linux" {
        // Linked statically, it runs where the C library is older than this machine's. maturin
        // fails if the binary still needs more than its tag says.
        build
            .args(["--compatibility", "manylinux2014"])
            .env("RUSTFLAGS", "-Ctarget-feature=+crt-static")
            .run()?;
    } else {
        build.run()?;
    }
    Ok(root().join(format!("target/{target}/release/sentential{EXE_SUFFIX}")))
}

pub fn vsix(sh: &Shell, binary: &Path) -> Result<PathBuf> {
    let platform = platform();
    let vsix = sh.create_dir("target/dist")?.join(format!("sentential-{VERSION}-{platform}.vsix"));
    let _in = sh.push_dir("editors/vscode");
    tools::node_modules(sh)?;
    cmd!(sh, "{NPM} run --silent build").run()?;
    sh.copy_file(binary, sh.create_dir("server")?)?;
    sh.copy_file(root().join("LICENSE"), "LICENSE")?;
    let flags = ["--no-dependencies", "--allow-missing-repository", "--no-rewrite-relative-links"];
    cmd!(
        sh,
        "node node_modules/@vscode/vsce/vsce package {flags...} --target {platform} --out {vsix}"
    )
    .ignore_stdout()
    .run()?;
    Ok(vsix)
}

/// The binary, the docs, and the Neovim plugin with the parsers' source.
fn archive(sh: &Shell, binary: &Path) -> Result<()> {
    let name = format!("sentential-{VERSION}-{}", platform());
    let folder = root().join("target/dist").join(&name);
    let listed = cmd!(sh, "git ls-files -- LICENSE README.md docs examples editors/nvim grammar-syntax/*/src/* editors/vscode/media :!editors/nvim/test").read()?;
    for file in listed.lines().filter(|file| !file.ends_with(".rs")) {
        sh.write_file(folder.join(file), sh.read_binary_file(file)?)?;
    }
    sh.copy_file(binary, &folder)?;
    let _in = sh.push_dir("target/dist");
    let packed = format!("{name}.{}", if cfg!(windows) { "zip" } else { "tar.gz" });
    cmd!(sh, "tar -caf {packed} {name}").run()?;
    Ok(sh.remove_path(folder)?)
}

pub fn run(sh: &Shell) -> Result<()> {
    sh.remove_path("target/dist")?;
    let binary = wheel(sh)?;
    vsix(sh, &binary)?;
    archive(sh, &binary)?;
    for package in sh.read_dir("target/dist")?.iter() {
        println!("{}", package.display());
    }
    Ok(())
}
