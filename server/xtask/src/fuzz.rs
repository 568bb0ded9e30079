//! Fuzzing, from the examples, and the files in the docs and the fixtures. It needs a C++ compiler.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools::{self, root};

pub const TARGETS: [&str; 12] =
    ["read", "edit", "format", "rewrite", "abnf", "ebnf", "g4", "gbnf", "jff", "pcfg", "pcre", "y"];
/// How many of those take files of any format. Each other is named after the extension of its seeds.
const GENERAL: usize = 4;

/// Each is an extension on one line, and then a file.
fn seeds(sh: &Shell) -> Result<Vec<String>> {
    let mut seeds = Vec::new();
    for folder in ["examples", "docs", "docs/diagnostics", "tests/fixtures"] {
        for path in sh.read_dir(folder)?.into_iter().filter(|path| path.is_file()) {
            let extension = path.extension().unwrap_or_default().display().to_string();
            if extension == "png" {
                continue;
            }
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
    for fixtures in ["antlr.txt", "formats.txt", "readings.txt"] {
        let text = sh.read_file(format!("server/analysis/tests/features/{fixtures}"))?;
        for (name, rest) in text.split("\n== ").filter_map(|case| case.split_once('\n')) {
            if let (Some((_, extension)), Some((input, _))) =
                (name.rsplit_once(" ."), rest.split_once("--->"))
            {
                seeds.push(format!("{extension}\n{}", input.replace('‸', "")));
            }
        }
    }
    Ok(seeds)
}

pub fn run(sh: &Shell, only: Option<&str>, seconds: u32) -> Result<()> {
    let fuzzer = tools::cargo_fuzz(sh)?;
    let work = root().join("target/fuzz");
    let seeds = seeds(sh)?;
    for (index, target) in TARGETS.into_iter().enumerate() {
        if only.is_some_and(|only| only != target) {
            continue;
        }
        let folder = if index < GENERAL { "corpus" } else { target };
        let corpus = sh.create_dir(work.join(format!("{folder}-inputs")))?;
        let opening = match target {
            _ if index < GENERAL => String::new(),
            "pcre" => "rx\n%notation pcre\n".to_owned(),
            _ => format!("{target}\n"),
        };
        for (i, seed) in seeds.iter().filter_map(|seed| seed.strip_prefix(&opening)).enumerate() {
            sh.write_file(corpus.join(format!("seed-{i}")), seed)?;
        }
        let time = format!("-max_total_time={seconds}");
        let findings = format!("-artifact_prefix={}/{target}-", work.display());
        let limits =
            ["-max_len=600", "-timeout=60", "-dict=server/fuzz/words.dict", &time, &findings];
        // The sanitizers need a nightly compiler, and there is no unsafe code of ours for them to check.
        cmd!(sh, "{fuzzer} run --fuzz-dir server/fuzz --target-dir {work} --sanitizer none --codegen-units 16 {target} {corpus} -- {limits...}")
            .env("CARGO_PROFILE_RELEASE_LTO", "false")
            .env("CARGO_PROFILE_RELEASE_STRIP", "false")
            .run()?;
    }
    Ok(())
}
