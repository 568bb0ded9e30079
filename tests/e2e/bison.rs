//! Random yacc files, with Bison as the judge.

use std::fs;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;

use crate::sentential;

fn random_file(rng: &mut Rng, table: &str) -> String {
    let mut terminals = vec!["'a'", "'b'", "'c'", "'d'"];
    terminals.extend((rng.u8(..6) == 0).then_some("END"));
    rng.shuffle(&mut terminals);
    let ranked = &terminals[..rng.usize(..4)];
    let mut text = format!("%token END 0\n%define lr.type {table}\n");
    for terminal in ranked {
        let kind = ["left", "right", "nonassoc", "precedence"][rng.usize(..4)];
        text += &format!("%{kind} {terminal}\n");
    }
    for line in ["%start n0 n1\n", "%no-default-prec\n", "%define lr.keep-unreachable-state true\n"]
    {
        if rng.u8(..10) == 0 {
            text += line;
        }
    }
    text += "%%\n";
    let count = rng.usize(2..5);
    for head in 0..count {
        for _ in 0..rng.usize(1..4) {
            text += &format!("n{head}:");
            for _ in 0..rng.usize(..4) {
                text += &match rng.u8(..12) {
                    0 => " { act(); }".to_owned(),
                    1..6 => format!(" n{}", rng.usize(..count)),
                    _ => format!(" {}", terminals[rng.usize(..terminals.len())]),
                };
            }
            if let Some(terminal) = ranked.first().filter(|_| rng.u8(..6) == 0) {
                text += &format!(" %prec {terminal}");
            }
            text += ";\n";
        }
    }
    text
}

/// Bison's messages, and whether it takes the file.
fn bison(folder: &Path, text: &str) -> (String, bool) {
    fs::write(folder.join("a.y"), text).unwrap();
    let mut command = Command::new("bison");
    let output =
        command.args(["-fsyntax-only", "a.y"]).env("LC_ALL", "C").current_dir(folder).output();
    let output = output.expect("Bison is installed");
    (String::from_utf8_lossy(&output.stderr).into_owned(), output.status.success())
}

fn errors(folder: &Path, text: &str) -> Vec<String> {
    fs::write(folder.join("a.y"), text).unwrap();
    let output = sentential(folder).args(["check", "--format", "concise", "a.y"]).output().unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    report.lines().filter(|line| line.contains(" error[")).map(str::to_owned).collect()
}

fn count(messages: &str, kind: &str) -> usize {
    let before = messages.split_once(&format!(" {kind}/reduce conflict")).map(|parts| parts.0);
    before.map_or(0, |text| text.rsplit(' ').next().unwrap().parse().unwrap())
}

#[test]
#[ignore = "needs Bison"]
fn the_conflicts_are_those_of_bison() {
    let folder = tempfile::tempdir().unwrap();
    let mut with_conflicts = 0;
    for seed in 0..300 {
        let table = ["lalr", "ielr", "canonical-lr"][seed % 3];
        let text = random_file(&mut Rng::with_seed(seed as u64), table);
        let (messages, is_taken) = bison(folder.path(), &text);
        // Under `canonical-lr`, a useless rule changes Bison's own count.
        if !is_taken || messages.contains("useless in grammar") {
            continue;
        }
        let (shifts, reductions) = (count(&messages, "shift"), count(&messages, "reduce"));
        let claim =
            |shifts| format!("%glr-parser\n%expect {shifts}\n%expect-rr {reductions}\n{text}");
        assert_eq!(errors(folder.path(), &claim(shifts)), [""; 0], "{text}");
        assert_ne!(errors(folder.path(), &claim(shifts + 1)), [""; 0], "{text}");
        with_conflicts += usize::from(shifts + reductions > 0);
    }
    assert!(with_conflicts > 30, "{with_conflicts}");
}

#[test]
#[ignore = "needs Bison"]
fn what_bison_refuses_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let texts = [
        "%%\ns: 'a'; 'b';",
        "%%\ns: 'a'; | 'b';;",
        "%token A\n%%\ns: A;\nA: 'x';",
        "%left 'a'\n%right 'a'\n%%\ns: 'a';",
        "%left 'a' 'b'\n%%\ns: 'a' %prec 'a' %prec 'b';",
        "%%\ns: 'a' %prec UNDECLARED;",
        "%%\ns: %empty 'a';",
        "%%\ns: %empty { a(); };",
        "%%\ns: %empty { a(); } { b(); };",
        "%%\ns: 'ab';",
        "%%\ns: '\\q';",
        "%%\ns: '\\0';",
        "%%\ns: '\\377' \"é\";",
        "%token PLUS 43\n%%\ns: PLUS '+';",
        "%token A 300 B 300\n%%\ns: A B;",
        "%tokn A\n%%\ns: 'a';",
        "%pure_parser\n%name-prefix=\"x\"\n%term A\n%%\ns: A;",
        "%define lr.type slr\n%%\ns: 'a';",
        "%expect 0\n%expect-rr 1\n%%\ns: a | b; a: 'x'; b: 'x';",
        "%start s t\n%%\ns: 'a';",
        "%token END 0\n%%\ns: YYEOF;",
        "%%\ns: YYEOF | YYerror 'a' | YYUNDEF;",
        "%{\nchar *s = \"%}\";\n%}\n%%\ns[top]: 'a'[one] <int>{ $$ = 1; } 'b';",
    ];
    for text in texts {
        assert_eq!(errors(folder.path(), text).is_empty(), bison(folder.path(), text).1, "{text}");
    }
}
