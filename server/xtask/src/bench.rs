//! The benchmarks, which are in Python as most of their peers are.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools::{self, root};

const PEERS: [&str; 3] = ["pyformlang==1.0.11", "nltk==3.10.4", "automata-lib==9.2.0"];

pub fn run(sh: &Shell, arguments: &[String]) -> Result<()> {
    tools::on_path(&["bison"])?;
    tools::on_path(&["time"])?;
    let jar = tools::antlr(sh)?;
    let python = tools::python_packages(sh, &PEERS)?.join("python");
    cmd!(sh, "cargo build --release --quiet").run()?;
    cmd!(sh, "cargo build --release --quiet --package xtask --example minimal_dfa").run()?;
    let script = root().join("benchmarks/run.py");
    let binary = root().join("target/release/sentential");
    let _in = sh.push_dir(std::env::current_dir()?);
    Ok(cmd!(sh, "{python} {script} {binary} {arguments...}").env("ANTLR_JAR", jar).quiet().run()?)
}

pub fn lint(sh: &Shell) -> Result<()> {
    let ruff = tools::python_packages(sh, &["ruff==0.14.0"])?.join("ruff");
    cmd!(sh, "{ruff} format --quiet --check benchmarks").run()?;
    Ok(cmd!(sh, "{ruff} check --quiet benchmarks").run()?)
}
