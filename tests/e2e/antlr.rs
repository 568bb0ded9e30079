//! Random ANTLR grammars, with ANTLR as the judge. `cargo xtask test-owners` installs it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use serde_json::Value;
use tempfile::TempDir;

use crate::{root, sentential};

/// Numbered folders of grammars and inputs, as `Judge.java` takes them.
struct Cases {
    folder: TempDir,
    all: Vec<Case>,
}

struct Case {
    folder: PathBuf,
    text: String,
    inputs: Vec<String>,
}

impl Cases {
    fn new() -> Cases {
        Cases { folder: tempfile::tempdir().unwrap(), all: Vec::new() }
    }

    fn add(&mut self, parser: &str, lexer: Option<&str>) -> &mut Case {
        let folder = self.folder.path().join(self.all.len().to_string());
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("G.g4"), parser).unwrap();
        if let Some(lexer) = lexer {
            fs::write(folder.join("L.g4"), lexer).unwrap();
        }
        let text = format!("{parser}\n{}", lexer.unwrap_or_default());
        self.all.push(Case { folder, text, inputs: Vec::new() });
        self.all.last_mut().unwrap()
    }

    /// Each case with ANTLR's line for each of its inputs, or with `None` if ANTLR refuses it.
    fn judged(&self) -> Vec<(&Case, Option<Vec<String>>)> {
        let jar = std::env::var_os("ANTLR_JAR").expect("ANTLR_JAR names ANTLR's complete jar");
        let mut java = Command::new("java");
        java.args(["-XX:TieredStopAtLevel=1", "-cp"]).arg(jar);
        let output = java.arg(root().join("tests/e2e/Judge.java")).arg(self.folder.path()).output();
        let output = output.expect("Java is installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let answer = |case: &Case| {
            let text = fs::read_to_string(case.folder.join("judged")).unwrap();
            (text != "refused").then(|| text.lines().map(str::to_owned).collect())
        };
        self.all.iter().map(|case| (case, answer(case))).collect()
    }
}

impl Case {
    fn add_input(&mut self, text: &str) {
        fs::write(self.folder.join(self.inputs.len().to_string()), text).unwrap();
        self.inputs.push(text.to_owned());
    }

    /// Adds the texts of `words --random`, and gives their number.
    fn add_random_texts(&mut self) -> usize {
        let words = json(&self.folder, &["words", "G.g4", "--random", "6"]);
        for text in items(&words["texts"]) {
            self.add_input(text.as_str().unwrap());
        }
        items(&words["texts"]).len()
    }

    fn has_errors(&self) -> bool {
        let report = json(&self.folder, &["check", "G.g4"]);
        let mut all = items(&report["files"]).iter().flat_map(|file| items(&file["diagnostics"]));
        // ANTLR does not notice a rule that can never end.
        all.any(|one| one["severity"] == "error" && one["code"] != "empty-language")
    }

    /// Our line for each input, in the judge's form.
    fn parsed(&self) -> Vec<String> {
        let names: Vec<String> = (0..self.inputs.len()).map(|number| number.to_string()).collect();
        let mut arguments = vec!["parse", "G.g4", "--trees", "1", "--input"];
        arguments.extend(names.iter().map(String::as_str));
        let line = |result: &Value| match result["trees"].as_str() {
            _ if result["accepted"] != true => "rejected".to_owned(),
            Some("1") => format!("one{}", written(&result["parse_trees"][0])),
            _ => format!("many{}", written(&result["parse_trees"][0])),
        };
        items(&json(&self.folder, &arguments)["results"]).iter().map(line).collect()
    }
}

fn json(folder: &Path, arguments: &[&str]) -> Value {
    let output = sentential(folder).args(arguments).args(["--format", "json"]).output().unwrap();
    assert!(matches!(output.status.code(), Some(0..=3)), "{output:?}");
    serde_json::from_slice(&output.stdout).unwrap_or_default()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// Rules have names of one letter. Any other node is a block or an operator, and ANTLR has none for it.
fn written(node: &Value) -> String {
    let Some(name) = node["n"].as_str() else {
        return format!(" <{}>", node["text"].as_str().or(node["t"].as_str()).unwrap());
    };
    let children: String = items(&node["children"]).iter().map(written).collect();
    let is_rule = name.len() == 1 && name.as_bytes()[0].is_ascii_lowercase();
    if is_rule { format!(" ({name}{children})") } else { children }
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn random_text(rng: &mut Rng, letters: &[&str], longest: usize) -> String {
    (0..rng.usize(1..=longest)).map(|_| pick(rng, letters)).collect()
}

/// Alternatives of these elements, with blocks and every operator.
fn random_block(rng: &mut Rng, elements: &[&str], depth: usize) -> String {
    let mut alternatives = Vec::new();
    for _ in 0..[1, 1, 2, 2, 3][rng.usize(..5)] {
        let mut sequence = String::new();
        for _ in 0..rng.usize(1..=3) {
            if depth > 0 && rng.u8(..5) == 0 {
                sequence += &format!(" ({})", random_block(rng, elements, depth - 1));
            } else {
                sequence += &format!(" {}", pick(rng, elements));
            }
            if rng.u8(..4) == 0 {
                sequence += pick(rng, &["?", "*", "+", "??", "*?", "+?"]);
            }
        }
        alternatives.push(sequence);
    }
    alternatives.join(" |")
}

#[test]
#[ignore = "needs ANTLR"]
fn trees_witnesses_and_refusals_are_those_of_antlr() {
    let mut cases = Cases::new();
    let mut kinds = Vec::new();
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let tokens = ["A", "B", "'c'", "A", "B", "~A", "(A | B)", "."];
        let [p, q] = [&["q", "q"][..], &["('c' p 'c')"]]
            .map(|rules| random_block(rng, &[&tokens[..], rules].concat(), 1));
        let text =
            format!("grammar G;\ns : p EOF ;\np :{p} ;\nq :{q} ;\nA : 'a' ;\nB : 'b' ;\nC : 'c' ;");
        let case = cases.add(&text, None);
        let verdict =
            json(&case.folder, &["info", "G.g4", "--only", "ambiguity"])["ambiguity"].take();
        let witness = verdict["witness"]["text"].as_str();
        if let Some(text) = witness {
            case.add_input(text);
        }
        let samples = case.add_random_texts();
        for _ in 0..10 {
            case.add_input(&random_text(rng, &["a", "b", "c"], 4));
        }
        kinds.push((usize::from(witness.is_some()), samples, verdict["verdict"] == "unambiguous"));
    }
    let mut counts = [0; 3];
    for ((case, answer), (witnesses, samples, is_proved)) in cases.judged().into_iter().zip(kinds) {
        assert_eq!(case.has_errors(), answer.is_none(), "{}", case.text);
        let Some(lines) = answer else {
            counts[0] += 1;
            continue;
        };
        for ((ours, theirs), input) in case.parsed().iter().zip(&lines).zip(&case.inputs) {
            // ANTLR reports an ambiguity only at a decision on the way to its own tree. Of very many trees, we compare none.
            if ours.starts_with("many") && input.len() > 5 {
                assert!(theirs.starts_with("many"), "{}\n{input}", case.text);
            } else {
                assert_eq!(ours, theirs, "{}\n{input}", case.text);
            }
        }
        assert!(lines[..witnesses].iter().all(|line| line.starts_with("many")), "{}", case.text);
        assert!(
            lines[..witnesses + samples].iter().all(|line| line != "rejected"),
            "{}",
            case.text
        );
        assert!(!is_proved || lines.iter().all(|line| !line.starts_with("many")), "{}", case.text);
        counts[1] += witnesses;
        counts[2] += usize::from(is_proved);
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}

#[test]
#[ignore = "needs ANTLR"]
fn operators_group_as_in_antlr() {
    let mut cases = Cases::new();
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let mut alternatives = vec![
            "e '+' e",
            "e ('*' | '/') e",
            "<assoc=right> e '^' e",
            "'-' e",
            "e '-' e",
            "'!' e",
            "e '%'",
            "e '[' e ']'",
            "e '?' e ':' e",
            "<assoc=right> e '=' e '=' 'x' e",
            "'(' e ')'",
        ];
        rng.shuffle(&mut alternatives);
        alternatives.truncate(5);
        alternatives.insert(rng.usize(..=5), "'x'");
        let text = format!("grammar G;\ns : e EOF ;\ne : {} ;", alternatives.join(" | "));
        assert!(cases.add(&text, None).add_random_texts() > 0, "{text}");
    }
    for (case, answer) in cases.judged() {
        // With full context, ANTLR may report an ambiguity that its precedence settles.
        let tree = |line: &String| line.split_once(' ').map(|(_, tree)| tree.to_owned());
        for ((ours, theirs), input) in case.parsed().iter().zip(&answer.unwrap()).zip(&case.inputs)
        {
            assert!(
                tree(ours).is_some() && tree(ours) == tree(theirs),
                "{}\n{input}\n{ours}\n{theirs}",
                case.text
            );
        }
    }
}

#[test]
#[ignore = "needs ANTLR"]
fn texts_are_cut_as_by_antlr() {
    // The rule's name in the tree tells the token's type.
    const PARSER: &str = "parser grammar G;\noptions { tokenVocab = L; }\n\
                          s : (t | u | v | w)* EOF ;\nt : T ;\nu : U ;\nv : V ;\nw : W | X | Y ;";
    let mut cases = Cases::new();
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let elements =
            ["'a'", "'b'", "'ab'", "[a-c]", "~'a'", ".", "'B'", "F", "'b'..'c'", "~[bc]"];
        let commands = [
            "skip",
            "more",
            "channel(HIDDEN)",
            "type(T)",
            "pushMode(M)",
            "popMode",
            "mode(M)",
            "mode(DEFAULT_MODE)",
            "more, pushMode(M)",
        ];
        let mut lexer = "lexer grammar L;\n".to_owned();
        if rng.u8(..4) == 0 {
            lexer += "options { caseInsensitive = true; }\n";
        }
        lexer += "fragment F : 'c' F? 'a' ;\n";
        for name in ["T", "U", "V", "W", "X", "Y"] {
            let mode = if name == "X" { "mode M;\n" } else { "" };
            let command = if rng.u8(..3) == 0 {
                format!(" -> {}", pick(rng, &commands))
            } else {
                String::new()
            };
            let first = pick(rng, &elements);
            let rest = if rng.bool() {
                format!("({})", random_block(rng, &elements, 0))
            } else {
                String::new()
            };
            lexer += &format!("{mode}{name} : {first} {rest}{command} ;\n");
        }
        let case = cases.add(PARSER, Some(&lexer));
        case.add_random_texts();
        for _ in 0..15 {
            case.add_input(&random_text(rng, &["a", "a", "b", "b", "c", "A", "B"], 7));
        }
    }
    let mut accepted = 0;
    for (case, answer) in cases.judged() {
        assert_eq!(case.has_errors(), answer.is_none(), "{}", case.text);
        let Some(lines) = answer else { continue };
        for ((ours, theirs), input) in case.parsed().iter().zip(&lines).zip(&case.inputs) {
            assert_eq!(ours, theirs, "{}\n{input:?}", case.text);
            accepted += usize::from(ours != "rejected");
        }
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
#[ignore = "needs ANTLR"]
fn what_antlr_refuses_is_an_error() {
    let bodies = [
        "s : t ;",
        "s : UNDECLARED ;",
        "s : 'a' ; s : 'b' ;",
        "s : s 'a' ;",
        "s : t 'a' | 'b' ; t : s ;",
        "s : 'a'? s 'b' | 'c' ;",
        "s : s 'a'? | 'c' ;",
        "s : ('a'?)* ;",
        "s : ('a'?)? ;",
        "s : EOF* ;",
        "s : '' ;",
        "s : '\\q' ;",
        "s : 'a'..'z' ;",
        "s : [a-z] ;",
        "s : ~t ; t : 'a' ;",
        "s : 'a' # one | 'b' ;",
        "s : 'a' # s ;",
        "s : x=A x+=A ; A : 'a' ;",
        "s : x=(A B) ; A : 'a' ; B : 'b' ;",
        "s : t[1] ; t : 'a' ;",
        "s : A ; A : s ;",
        "s : A ; A : B ;",
        "s : A ; A : A 'a' | 'b' ;",
        "s : A ; A : [] ;",
        "s : A ; A : [z-a] ;",
        "s : A ; A : [\\p{Nothing}] ;",
        "s : A ; A : [\\p{L}\\u{1F600}] ;",
        "s : A ; A : [\\p{InGreek}\\p{InASCII}\\p{Alnum}\\p{EmojiNRK}\\p{blk=Misc_Symbols}] ;",
        "s : A ; A : ~'ab' ;",
        "s : A ; A : 'a'* ;",
        "s : A ; A : 'a' -> fly ;",
        "s : A ; A : 'a' -> type(B) ; B : [b] -> more ;",
        "s : A ; A : 'a' -> type(B) ; B : 'b' -> more ;",
        "s : A ; A : 'a' -> pushMode(NOWHERE) ;",
        "s : A ; A : 'a' -> channel(NONE) ;",
        "s : A ; A : 'a' -> skip | 'b' ;",
        "s : A ; A : 'a' ; mode M; B : 'b' ;",
        "s : A ; fragment A : 'a' ;",
    ];
    let mut cases = Cases::new();
    for body in bodies {
        cases.add(&format!("grammar G;\n{body}\n"), None);
    }
    for (case, answer) in cases.judged() {
        assert_eq!(case.has_errors(), answer.is_none(), "{}", case.text);
    }
}
