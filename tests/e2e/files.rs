//! Encodings, and what writing does to a file.

use std::fs;
use std::process::Stdio;

use crate::sentential;

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn a_file_is_written_back_in_its_encoding_and_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
        |text| text.replace('ε', "%empty").chars().map(|c| c as u8).collect(),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("é g.cfg");
    for encode in encodings {
        for end in ["\n", "\r\n", "\r"] {
            fs::write(&path, encode(&format!("# café{end}Word -> Word é | à{end}"))).unwrap();
            assert!(
                sentential(folder.path())
                    .args(["rewrite", "no-left-recursion", "--write", "é g.cfg"])
                    .status()
                    .unwrap()
                    .success()
            );
            assert_eq!(
                fs::read(&path).unwrap(),
                encode(&format!("# café{end}Word -> à Word'{end}Word' -> é Word' | ε{end}"))
            );
        }
    }
}

#[test]
fn bytes_that_are_no_text_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let cases: [(&[u8], &str); 4] = [
        (b"\x7fELF\x02\x01\x01\0\0\0\0\x03\xff\x10", "binary file"),
        (b"S -> a | \xce\xb5\nA -> caf\xe9\n", "line 2 has a byte"),
        (b"\xff\xfe\0\0S\0\0\0", "UTF-32"),
        (b"", "empty"),
    ];
    for (bytes, cause) in cases {
        fs::write(folder.path().join("g.cfg"), bytes).unwrap();
        for command in ["check", "info", "fmt"] {
            let output = sentential(folder.path()).args([command, "g.cfg"]).output().unwrap();
            let said =
                String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
            assert!(
                matches!(output.status.code(), Some(1 | 2)) && said.contains(cause),
                "{command}: {said}"
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn writing_follows_a_link_and_keeps_the_permissions() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let real = folder.path().join("real.txt");
    let link = folder.path().join("link.cfg");
    std::os::unix::fs::symlink(&real, &link).unwrap();
    for args in [&["fmt"][..], &["check", "--fix"], &["rewrite", "cnf", "--write"]] {
        fs::write(&real, "S->aS|b|b\n").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        assert!(
            sentential(folder.path()).args(args).arg("link.cfg").output().unwrap().status.success()
        );
        assert_ne!(fs::read_to_string(&real).unwrap(), "S->aS|b|b\n");
        assert!(link.is_symlink() && fs::read_dir(folder.path()).unwrap().count() == 2);
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
    }
}

#[test]
fn a_closed_pipe_is_no_error_and_colour_needs_asking() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.cfg"), "S -> aS | b\n").unwrap();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = sentential(folder.path())
        .arg("check")
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert!(output.status.success() && output.stderr.is_empty());

    let coloured = |variables: &[&str]| {
        let mut command = sentential(folder.path());
        command.arg("check").env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1")));
        command.output().unwrap().stdout.contains(&0x1b)
    };
    assert!(
        !coloured(&[])
            && coloured(&["CLICOLOR_FORCE"])
            && !coloured(&["CLICOLOR_FORCE", "NO_COLOR"])
    );
}

#[test]
fn an_epsilon_of_another_code_page_is_not_misread_in_silence() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.cfg"), b"S -> aS | \xe5\n").unwrap();
    let output = sentential(folder.path()).arg("check").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("another code page"));
}

#[test]
fn the_output_is_the_same_with_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    let large: String = (0..3000)
        .map(|n| {
            format!("Phrase_{n} -> Phrase_{n} 'and' Phrase_{0} | Phrase_{0} | 'word'\n", n + 1)
        })
        .collect();
    fs::write(folder.path().join("large.cfg"), large).unwrap();
    let examples = crate::root().join("examples");
    let check = |threads| {
        let mut command = sentential(folder.path());
        command
            .args(["check", "--format", "json", "."])
            .arg(&examples)
            .env("RAYON_NUM_THREADS", threads);
        command.output().unwrap().stdout
    };
    let alone = check("1");
    assert!(alone.len() > 1_000_000);
    assert!(["2", "7"].iter().all(|threads| check(threads) == alone));
}

#[test]
fn a_file_of_sentences_past_the_limit_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.cfg"), "S -> aS | ε\n").unwrap();
    fs::File::create(folder.path().join("many.txt")).unwrap().set_len(65 << 20).unwrap();
    let output = sentential(folder.path())
        .args(["parse", "a.cfg", "--sentences", "many.txt"])
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("limit of 64 MiB"));
}

#[test]
fn the_editors_offer_every_rewrite_and_conversion() {
    let forms = sentential_analysis::Form::ALL.iter().map(|form| form.name);
    let both: Vec<&str> =
        forms.clone().chain(sentential_analysis::Target::ALL.map(|entry| entry.1)).collect();
    for (list, names) in [
        ("nvim/lua/sentential/commands.lua", both.clone()),
        ("vscode/src/languages.ts", both),
        ("vscode/package.json", forms.collect()),
    ] {
        let text = fs::read_to_string(crate::root().join("editors").join(list)).unwrap();
        let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric() && c != '-').collect();
        for name in names {
            assert!(words.contains(&name), "{list} lacks {name}");
        }
    }
}
