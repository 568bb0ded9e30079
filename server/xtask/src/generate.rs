//! The files that are committed, though they are made from others.

use std::path::Path;

use anyhow::{Result, bail};
use sentential_analysis::RULES;
use xshell::{Shell, cmd};

use crate::{root, tools};

pub fn run(sh: &Shell, check: bool) -> Result<()> {
    let mut stale = Vec::new();
    let mut put = |path: &Path, text: &str| {
        if sh.read_file(path).ok().as_deref() != Some(text) {
            stale.push(path.display().to_string());
            sh.write_file(path, text)?;
        }
        anyhow::Ok(())
    };

    let tree_sitter = tools::tree_sitter(sh)?;
    for folder in sh
        .read_dir("grammar-syntax")?
        .into_iter()
        .filter(|folder| folder.join("grammar.js").exists())
    {
        let (_in, fresh) = (sh.push_dir(&folder), sh.create_temp_dir()?);
        let output = fresh.path();
        cmd!(sh, "{tree_sitter} generate --output {output}").quiet().run()?;
        for file in ["parser.c", "grammar.json", "node-types.json", "tree_sitter/parser.h"] {
            put(&folder.join("src").join(file), &sh.read_file(output.join(file))?)?;
        }
        cmd!(sh, "{tree_sitter} test --overview-only")
            .env("TREE_SITTER_LIBDIR", output)
            .quiet()
            .run()?;
        let language = format!("sentential_{}", folder.file_name().unwrap_or_default().display());
        put(
            &root().join("editors/nvim/queries").join(language).join("highlights.scm"),
            &sh.read_file("queries/highlights.scm")?,
        )?;
    }

    let help = sh.read_file("editors/nvim/doc/sentential.txt")?;
    let tags = help.split_whitespace().filter_map(|word| word.strip_prefix('*')?.strip_suffix('*'));
    let mut tags: Vec<String> =
        tags.map(|tag| format!("{tag}\tsentential.txt\t/*{tag}*\n")).collect();
    tags.sort();
    put(Path::new("editors/nvim/doc/tags"), &tags.concat())?;

    let mut index = String::from(
        "# Diagnostics\n\n`sentential explain CODE` prints the same pages. They are generated from those beside the code.\n\n| Code | Default | Meaning |\n|---|---|---|\n",
    );
    for rule in RULES {
        index += &format!(
            "| [`{0}`]({0}.md) | {1} | {2} |\n",
            rule.code,
            rule.default_name(),
            rule.summary()
        );
        put(Path::new(&format!("docs/diagnostics/{}.md", rule.code)), &rule.full_page())?;
    }
    put(Path::new("docs/diagnostics/README.md"), &index)?;

    if check && !stale.is_empty() {
        bail!("these were out of date, and have been written again: {}", stale.join(", "));
    }
    Ok(())
}
