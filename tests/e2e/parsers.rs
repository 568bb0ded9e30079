//! The parsers that `convert` writes are compiled, run, and held against `parse`.

use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::sentential;

const GRAMMARS: [(&str, &[&str]); 3] = [
    ("E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id\n", &["id", "+", "(", ")"]),
    ("list ::= \"[\" (item (\",\" item)*)? \"]\"\nitem ::= [0-9]+ | list\n", &["[", "]", ",", "7"]),
    // Names and terminals that mean something in the two languages.
    (
        "self -> '\"' fn | \"\\\\\" Fn\nfn -> '{x}' | '*/' self\nFn -> '\"' | ε\n",
        &["\"", "\\", "{x}", "*/"],
    ),
];

#[test]
fn they_accept_what_the_grammar_does() {
    for (grammar, tokens) in GRAMMARS {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        let sentence = |length: u32, code: usize| {
            (0..length)
                .map(|i| tokens[code >> (2 * i) & 3])
                .collect::<Vec<_>>()
                .join(if grammar.contains("::=") { "" } else { " " })
                + "\n"
        };
        let sentences: String = (1..=5)
            .flat_map(|length| (0..4usize.pow(length)).map(move |code| sentence(length, code)))
            .collect();
        fs::write(path("g.cfg"), grammar).unwrap();
        fs::write(path("sentences"), sentences).unwrap();
        for (kind, name) in [("parser-python", "p.py"), ("parser-rust", "p.rs")] {
            let output = sentential(folder.path())
                .args(["convert", "g.cfg", "--to", kind])
                .output()
                .unwrap();
            assert!(output.status.success(), "{output:?}");
            fs::write(path(name), output.stdout).unwrap();
        }
        let parsed = sentential(folder.path())
            .args(["parse", "g.cfg", "--sentences", "sentences", "--format", "json"])
            .output()
            .unwrap();
        let parsed: Value = serde_json::from_slice(&parsed.stdout).unwrap();
        let expected: Vec<bool> = parsed["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|result| result["accepted"] == true)
            .collect();
        assert!(expected.contains(&true), "{grammar}");
        let compiled = Command::new("rustc")
            .args(["--edition=2021", "-Dwarnings", "-o"])
            .args([path("p"), path("p.rs")])
            .status()
            .unwrap();
        assert!(compiled.success(), "{grammar}");
        for program in [&mut Command::new(path("p")), Command::new("python3").arg(path("p.py"))] {
            let output =
                program.stdin(fs::File::open(path("sentences")).unwrap()).output().unwrap();
            let accepted: Vec<bool> = String::from_utf8(output.stdout)
                .unwrap()
                .lines()
                .map(|line| !line.starts_with("error:"))
                .collect();
            assert!(accepted == expected, "{grammar}{program:?}");
        }
    }
}
