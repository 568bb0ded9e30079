//! Fuzzing, from the examples and the files in the docs. It needs a C++ compiler.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools::{self, root};

pub const TARGETS: [&str; 4] = ["read", "edit", "format", "rewrite"];

/// Each is an extension on one line, and then a file.
fn seeds(sh: &Shell) -> Result<Vec<String>> {
    let mut seeds = Vec::new();
    for folder in ["examples", "docs", "docs/diagnostics", "tests/fixtures"] {
        for path in sh.read_dir(folder)?.into_iter().filter(|path| path.is_file()) {
            let extension = path.extension().unwrap_or_default().display().to_string();
            let text = sh.read_file(&path)?;
            let blocks =
                text.split("```").skip(1).step_by(2).filter(|block| !block.starts_with("console"));
            match extension.as_str() {
                "md" => seeds.extend(blocks.map(|block| {
                    block
                        .split_once("file=")
                        .and_then(|(_, rest)| rest.split_once('.'))
                        .map_or(block, |(_, rest)| rest)
                        .to_owned()
                })),
                _ => seeds.push(format!("{extension}\n{text}")),
            }
        }
    }
    Ok(seeds)
}

pub fn run(sh: &Shell, only: Option<&str>, seconds: u32) -> Result<()> {
    let fuzzer = tools::cargo_fuzz(sh)?;
    let work = root().join("target/fuzz");
    let corpus = sh.create_dir(work.join("corpus"))?;
    for (i, seed) in seeds(sh)?.iter().enumerate() {
        sh.write_file(corpus.join(format!("seed-{i}")), seed)?;
    }
    for target in TARGETS.into_iter().filter(|&target| only.is_none_or(|only| only == target)) {
        let time = format!("-max_total_time={seconds}");
        let findings = format!("-artifact_prefix={}/{target}-", work.display());
        let limits =
            ["-max_len=400", "-timeout=60", "-dict=server/fuzz/words.dict", &time, &findings];
        // The sanitizers need a nightly compiler, and there is no unsafe code of ours for them to check.
        cmd!(sh, "{fuzzer} run --fuzz-dir server/fuzz --target-dir {work} --sanitizer none --codegen-units 16 {target} {corpus} -- {limits...}")
            .env("CARGO_PROFILE_RELEASE_LTO", "false")
            .env("CARGO_PROFILE_RELEASE_STRIP", "false")
            .run()?;
    }
    Ok(())
}
