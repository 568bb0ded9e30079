//! The tests that have a format's own tool as their judge.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools;

pub fn run(sh: &Shell) -> Result<()> {
    tools::on_path(&["bison"])?;
    let jar = tools::antlr(sh)?;
    Ok(cmd!(sh, "cargo test --test e2e -- --ignored bison antlr").env("ANTLR_JAR", jar).run()?)
}
