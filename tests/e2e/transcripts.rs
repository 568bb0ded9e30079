//! Runs the Markdown of the README, the docs and the fixtures. A block with `file=NAME` is written
//! to that file, and a `console` block is a transcript that must hold.
//! `UPDATE_FIXTURES=1 cargo test` rewrites the transcripts, to be reviewed in the diff.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{root, sentential};

fn files_in(folder: &str) -> Vec<PathBuf> {
    fs::read_dir(root().join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
        .collect()
}

/// Knows `cat FILE`, and `sentential …` with `< FILE` or `> FILE` at its end.
fn run(line: &str, folder: &Path) -> String {
    let words = shlex::split(line).unwrap();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let mut command = sentential(folder);
    match words[..] {
        ["cat", file] => return fs::read_to_string(folder.join(file)).unwrap(),
        ["sentential", ref args @ .., "<", file] => {
            command.args(args).stdin(fs::File::open(folder.join(file)).unwrap())
        }
        ["sentential", ref args @ .., ">", file] => {
            command.args(args).stdout(fs::File::create(folder.join(file)).unwrap())
        }
        ["sentential", ref args @ ..] => command.args(args),
        _ => panic!("a transcript cannot run `{line}`"),
    };
    let output = command.output().unwrap();
    let status = if output.status.success() {
        String::new()
    } else {
        format!("[exit {}]\n", output.status.code().unwrap())
    };
    let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap() + &status;
    text.replace(&format!("{}/", folder.canonicalize().unwrap().display()), "")
        .lines()
        .map(|line| line.trim_end().to_owned() + "\n")
        .collect()
}

fn replay(page: &str, folder: &Path) -> String {
    let mut replayed = String::new();
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        replayed += &format!("{line}\n");
        if !line.starts_with("```") {
            continue;
        }
        let fence = &line[..line.len() - line.trim_start_matches('`').len()];
        let mut block: String = lines
            .by_ref()
            .take_while(|&line| line != fence)
            .map(|line| format!("{line}\n"))
            .collect();
        if let Some((_, name)) = line.split_once(" file=") {
            fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
            fs::write(folder.join(name), &block).unwrap();
        } else if line.ends_with("`console") {
            block = block
                .lines()
                .filter_map(|line| line.strip_prefix("$ "))
                // A table's row for the end of input begins with `$` too.
                .filter(|line| !line.starts_with(' '))
                .map(|line| format!("$ {line}\n{}", run(line, folder)))
                .collect();
        }
        replayed += &format!("{block}{fence}\n");
    }
    replayed
}

fn hold(pages: Vec<PathBuf>) {
    for path in
        pages.iter().filter(|path| path.extension().is_some_and(|extension| extension == "md"))
    {
        let folder = tempfile::tempdir().unwrap();
        let page = fs::read_to_string(path).unwrap();
        if page.contains("examples") {
            for examples in ["examples", "examples/class", "examples/class/answers"] {
                let copy = folder.path().join(examples);
                fs::create_dir(&copy).unwrap();
                for example in files_in(examples) {
                    fs::copy(&example, copy.join(example.file_name().unwrap())).unwrap();
                }
            }
        }
        let replayed = replay(&page, folder.path());
        if std::env::var_os("UPDATE_FIXTURES").is_some() {
            fs::write(path, &replayed).unwrap();
        } else {
            let difference =
                page.lines().zip(replayed.lines()).enumerate().find(|(_, (old, new))| old != new);
            assert!(
                page == replayed,
                "{} differs (line, expected, found): {difference:?}",
                path.display()
            );
        }
    }
}

#[test]
fn the_docs_are_true() {
    hold([files_in("docs"), vec![root().join("README.md")]].concat());
}

#[test]
fn the_fixtures_hold() {
    hold(files_in("tests/fixtures"));
}
