//! The parsers that `convert` writes are compiled, run, and held against `parse`.

use std::fs;
use std::path::Path;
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

/// The parsers of the folder's `g.cfg`: in Rust, and in Python.
fn programs(folder: &Path) -> [Command; 2] {
    for (kind, name) in [("parser-python", "p.py"), ("parser-rust", "p.rs")] {
        let output = sentential(folder).args(["convert", "g.cfg", "--to", kind]).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        fs::write(folder.join(name), output.stdout).unwrap();
    }
    let mut rustc = Command::new("rustc");
    assert!(
        rustc
            .args(["--edition=2021", "-Dwarnings", "p.rs"])
            .current_dir(folder)
            .status()
            .unwrap()
            .success()
    );
    let mut python = Command::new("python3");
    python.arg(folder.join("p.py"));
    [Command::new(folder.join("p")), python]
}

/// What each of the two prints for the sentences, a line each.
fn answers(grammar: &str, sentences: &[String]) -> [Vec<String>; 2] {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.cfg"), grammar).unwrap();
    fs::write(folder.path().join("sentences"), sentences.join("\n")).unwrap();
    programs(folder.path()).map(|mut program| {
        let input = fs::File::open(folder.path().join("sentences")).unwrap();
        let output = program.stdin(input).output().unwrap();
        assert!(output.stderr.is_empty(), "{:.500}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
    })
}

#[test]
fn they_print_the_tree() {
    let [rust, python] = answers("S -> a S b S | ε\n", &["a b".to_owned()]);
    assert_eq!(rust, [r#"Node("S", [Token("a"), Node("S", []), Token("b"), Node("S", [])])"#]);
    assert_eq!(python, ["('S', ['a', ('S', []), 'b', ('S', [])])"]);
}

#[test]
fn they_take_a_list_of_100_000_tokens_however_it_is_written() {
    let list = "x , ".repeat(50_000);
    for grammar in [
        "List -> 'x' Rest\nRest -> ',' 'x' Rest | ε\n",
        "List -> Item Rest\nRest -> ',' List | ε\nItem -> 'x'\n",
        "List ::= 'x' (',' List)?\n",
        "List ::= 'x' (',' 'x')*\n",
    ] {
        for lines in answers(grammar, &[format!("{list}x"), format!("{list}x x")]) {
            assert_eq!(lines[0].matches('x').count(), 50_001, "{grammar}");
            assert!(lines[1].starts_with("error: at token 100002"), "{grammar}");
        }
    }
}

#[test]
fn they_take_a_rule_of_5_000_alternatives() {
    let words: String = (0..5000).map(|n| format!("'w{n}' S | ")).collect();
    let sentence: String = (0..5000).rev().map(|n| format!("w{n} ")).collect();
    for lines in answers(&format!("S -> {words}ε\n"), &[sentence, "w1 w5000".to_owned()]) {
        assert_eq!(lines[0].matches('w').count(), 5000);
        assert!(lines[1].starts_with("error: at token 2"));
    }
}

#[test]
fn many_alternatives_may_repeat_and_have_classes() {
    let letters: String = ('Ā'..'Ő').map(|c| format!("'{c}' | ")).collect();
    let sentences = ["Ā7ŏ;", ";", "Āx;"].map(str::to_owned);
    for lines in answers(&format!("s ::= ({letters}[0-9])* ';'\n"), &sentences) {
        let accepted: Vec<bool> = lines.iter().map(|line| !line.starts_with("error")).collect();
        assert_eq!(accepted, [true, true, false]);
    }
}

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
        for mut program in programs(folder.path()) {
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
