//! The plugins' tests, in real editors. Screenshots go to `target/screenshots`.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::{
    dist,
    tools::{self, root},
};

pub fn run(sh: &Shell, only: Option<&str>) -> Result<()> {
    let binary = tools::debug_binary(sh)?;
    let is_wanted = |editor| only.is_none_or(|only| only == editor);
    if is_wanted("eglot") {
        let emacs = tools::on_path(&["emacs"])?;
        cmd!(
            sh,
            "{emacs} --batch --load editors/emacs/e2e.el --funcall ert-run-tests-batch-and-exit"
        )
        .env("BINARY", &binary)
        .run()?;
    }
    if is_wanted("nvim") {
        let nvim = tools::neovim(sh)?;
        let home = sh.create_temp_dir()?;
        let setup =
            "lua vim.opt.rtp:prepend(vim.env.PLUGIN) vim.g.sentential_path = vim.env.BINARY";
        cmd!(sh, "{nvim} --clean --headless --cmd {setup} -l editors/nvim/test/e2e.lua")
            .envs(
                ["XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"]
                    .map(|name| (name, home.path())),
            )
            .envs([("PLUGIN", &root().join("editors/nvim")), ("BINARY", &binary)])
            .run()?;
    }
    if is_wanted("vscode") {
        let variables = [
            ("CHROMIUM", tools::chromium()?),
            ("CODE_SERVER", tools::code_server(sh)?),
            ("VSIX", dist::vsix(sh, &binary)?),
            ("SCREENSHOTS", sh.create_dir("target/screenshots")?),
        ];
        cmd!(sh, "node --test --test-reporter=spec editors/vscode/test/e2e.test.mjs")
            .envs(variables)
            .run()?;
    }
    Ok(())
}
