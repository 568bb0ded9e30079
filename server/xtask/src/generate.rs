//! The files that are committed, though they are made from others.

use std::path::Path;

use anyhow::{Result, bail};
use serde::Deserialize;
use xshell::{Shell, cmd};

use crate::{
    extensions,
    tools::{self, root},
};

/// Writes the files that are out of date, and remembers which.
struct Output<'a> {
    sh: &'a Shell,
    stale: Vec<String>,
}

impl Output<'_> {
    fn put(&mut self, path: impl AsRef<Path>, text: &str) -> Result<()> {
        let path = path.as_ref();
        if self.sh.read_file(path).ok().as_deref() != Some(text) {
            self.stale.push(path.display().to_string());
            self.sh.write_file(path, text)?;
        }
        Ok(())
    }
}

pub fn run(sh: &Shell, check: bool) -> Result<()> {
    let mut out = Output { sh, stale: Vec::new() };
    parsers(sh, &mut out)?;
    extension_lists(sh, &mut out)?;
    help_tags(sh, &mut out)?;
    diagnostic_pages(sh, &mut out)?;
    if check && !out.stale.is_empty() {
        bail!("these were out of date, and have been written again: {}", out.stale.join(", "));
    }
    Ok(())
}

fn extension_lists(sh: &Shell, out: &mut Output) -> Result<()> {
    let manifest = "editors/vscode/package.json";
    out.put(manifest, &extensions::vscode_manifest(&sh.read_file(manifest)?)?)?;
    out.put("editors/vscode/src/shared.ts", &extensions::vscode_shared_module())?;
    out.put("editors/nvim/lua/sentential/shared.lua", &extensions::neovim_shared_module())?;
    out.put("editors/nvim/lua/sentential/extensions.lua", &extensions::neovim_module())
}

/// Also runs each grammar's corpus, and copies its queries to the Neovim plugin.
fn parsers(sh: &Shell, out: &mut Output) -> Result<()> {
    let tree_sitter = tools::tree_sitter(sh)?;
    for folder in sh
        .read_dir("grammar-syntax")?
        .into_iter()
        .filter(|folder| folder.join("grammar.js").exists())
    {
        let _in = sh.push_dir(&folder);
        let fresh = sh.create_temp_dir()?;
        let output = fresh.path();
        cmd!(sh, "{tree_sitter} generate --output {output}").quiet().run()?;
        for file in ["parser.c", "grammar.json", "node-types.json", "tree_sitter/parser.h"] {
            out.put(folder.join("src").join(file), &sh.read_file(output.join(file))?)?;
        }
        cmd!(sh, "{tree_sitter} test --overview-only")
            .env("TREE_SITTER_LIBDIR", output)
            .quiet()
            .run()?;
        let language = format!("sentential_{}", folder.file_name().unwrap_or_default().display());
        out.put(
            root().join("editors/nvim/queries").join(language).join("highlights.scm"),
            &sh.read_file("queries/highlights.scm")?,
        )?;
    }

    Ok(())
}

fn help_tags(sh: &Shell, out: &mut Output) -> Result<()> {
    let help = sh.read_file("editors/nvim/doc/sentential.txt")?;
    let tags = help.split_whitespace().filter_map(|word| word.strip_prefix('*')?.strip_suffix('*'));
    let mut tags: Vec<String> =
        tags.map(|tag| format!("{tag}\tsentential.txt\t/*{tag}*\n")).collect();
    tags.sort();
    out.put("editors/nvim/doc/tags", &tags.concat())
}

/// What `sentential explain` prints.
#[derive(Deserialize)]
struct Explained {
    diagnostics: Vec<Rule>,
}

#[derive(Deserialize)]
struct Rule {
    code: String,
    default: String,
    /// Its title, its default, and then its summary, a paragraph each.
    page: String,
}

/// From the binary, so that no developer command has to wait for a second build of the analysis.
fn diagnostic_pages(sh: &Shell, out: &mut Output) -> Result<()> {
    let binary = tools::debug_binary(sh)?;
    let explained: Explained =
        serde_json::from_str(&cmd!(sh, "{binary} explain --format json").read()?)?;
    let mut index = String::from(
        "# Diagnostics\n\n`sentential explain CODE` prints the same pages. They are generated from those beside the code.\n\n| Code | Default | Meaning |\n|---|---|---|\n",
    );
    for Rule { code, default, page } in explained.diagnostics {
        let summary =
            page.replace('\r', "").split("\n\n").nth(2).unwrap_or_default().replace('\n', " ");
        index += &format!("| [`{code}`]({code}.md) | {default} | {summary} |\n");
        out.put(format!("docs/diagnostics/{code}.md"), &page)?;
    }
    out.put("docs/diagnostics/README.md", &index)
}
