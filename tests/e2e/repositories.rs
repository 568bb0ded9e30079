//! `check` in folders as people keep them, and its reports to a code host.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use crate::sentential;

const FAULTY: &str = "S -> \"a\" T\n";

/// A name that ends in `/` is a folder.
fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(if name.ends_with('/') { &path } else { path.parent().unwrap() })
            .unwrap();
        if !name.ends_with('/') {
            fs::write(path, text).unwrap();
        }
    }
    folder
}

/// The exit status, the output, and the errors.
fn run(folder: &Path, arguments: &str) -> (i32, String, String) {
    let output = sentential(folder).args(arguments.split(' ')).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn checked(folder: &Path, arguments: &str) -> Vec<String> {
    let json: Value =
        serde_json::from_str(&run(folder, &format!("check --format json {arguments}")).1).unwrap();
    let name = |file: &Value| file["path"].as_str().unwrap().replace('\\', "/");
    json["files"].as_array().unwrap().iter().map(name).collect()
}

fn sarif(folder: &Path) -> Value {
    serde_json::from_str::<Value>(&run(folder, "check --format sarif").1).unwrap()["runs"][0].take()
}

#[test]
fn ignore_files_count_up_to_the_root_of_the_repository() {
    // A work tree and a submodule have a file in the folder's place.
    for git in ["project/.git/", "project/.git", "project/no-repository"] {
        let top = folder_with(&[
            (".gitignore", "*\n"),
            (git, ""),
            ("project/.gitignore", "old.bnf\n"),
            ("project/src/old.bnf", FAULTY),
            ("project/src/g.bnf", FAULTY),
        ]);
        for path in [".", "src"] {
            assert_eq!(checked(&top.path().join("project"), path), ["src/g.bnf"], "{git} {path}");
        }
    }
}

#[test]
fn a_pattern_that_only_git_takes_is_reported_and_the_others_hold() {
    let top = folder_with(&[
        (".git/", ""),
        (".gitignore", "build\\\nold.bnf\n"),
        ("src/old.bnf", FAULTY),
        ("src/g.bnf", FAULTY),
    ]);
    for path in [".", "src"] {
        let (status, output, errors) = run(top.path(), &format!("check {path}"));
        assert!(status == 1 && output.contains("checked 1 file"), "{output}");
        assert!(
            errors.matches("warning").count() == 1 && errors.contains(".gitignore"),
            "{errors}"
        );
    }
}

#[test]
fn a_broken_configuration_stops_only_its_own_files() {
    let top = folder_with(&[
        ("a/sentential.toml", "efort = 2"),
        ("a/notes.txt", ""),
        ("z/g.bnf", FAULTY),
    ]);
    let (status, _, errors) = run(top.path(), "check");
    assert!(
        status == 1 && errors.starts_with("warning") && errors.contains("`effort`"),
        "{errors}"
    );
    fs::write(top.path().join("a/g.bnf"), FAULTY).unwrap();
    let (status, output, errors) = run(top.path(), "check");
    assert!(
        status == 2 && output.contains("checked 1 file") && errors.matches("efort").count() == 1,
        "{errors}"
    );
}

#[test]
fn a_broken_configuration_fails_the_files_that_it_would_include() {
    for (config, name) in [("inclde = ['*.y']", "g.y"), ("include = ['*.txt']\nefort = 2", "g.txt")]
    {
        let top = folder_with(&[("sentential.toml", config), (name, FAULTY)]);
        assert_eq!(run(top.path(), "check").0, 2, "{config}");
        assert_eq!(run(top.path(), &format!("check --only-grammars {name}")).0, 2, "{config}");
    }
}

#[test]
fn a_folder_with_only_other_tools_files_is_told_how_to_include_them() {
    let top = folder_with(&[("a.y", ""), ("src/B.g4", ""), ("src/C.g4", ""), ("notes.txt", "")]);
    let (status, _, errors) = run(top.path(), "check");
    assert!(status == 0 && errors.contains(r#"include = ["*.g4", "*.y"]"#), "{errors}");
    fs::write(top.path().join("sentential.toml"), "exclude = ['*.y', '*.g4']").unwrap();
    assert_eq!(run(top.path(), "check").2, "");
}

#[test]
fn the_hooks_see_the_files_that_check_sees() {
    let names = ["-first.bnf", "README.md", "UPPER.BNF", "other.y", "setup.cfg", "src/sums.y"];
    let top = folder_with(
        &names.map(|name| (name, if name.ends_with("y") { "%%\ns : 'a' ;\n" } else { FAULTY })),
    );
    fs::write(top.path().join("setup.cfg"), "[metadata]\nname = x\n").unwrap();
    fs::write(top.path().join("sentential.toml"), "include = ['src/*.y']").unwrap();
    assert_eq!(checked(top.path(), "."), ["-first.bnf", "UPPER.BNF", "src/sums.y"]);
    let hooked = checked(top.path(), &format!("--only-grammars {}", names.join(" ")));
    assert_eq!(hooked, ["./-first.bnf", "UPPER.BNF", "src/sums.y"]);
    let hooks = fs::read_to_string(crate::root().join(".pre-commit-hooks.yaml")).unwrap();
    assert!(!hooks.contains("files:") && !hooks.contains("types:"));
}

#[test]
fn the_hooks_pass_over_hidden_and_ignored_files_that_git_tracks() {
    let names = [".github/g.bnf", "src/.g.bnf", "src/Kept.bnf", "src/old.bnf", "vendor/a/g.bnf"];
    let top = folder_with(&names.map(|name| (name, FAULTY)));
    fs::create_dir(top.path().join(".git")).unwrap();
    fs::write(top.path().join(".gitignore"), "old.bnf\n/vendor\n").unwrap();
    assert_eq!(checked(top.path(), "."), ["src/Kept.bnf"]);
    let hooked = checked(top.path(), &format!("--only-grammars {}", names.join(" ")));
    assert_eq!(hooked, ["src/Kept.bnf"]);
}

#[test]
fn wildcards_are_expanded_where_no_shell_did() {
    let top = folder_with(&[("[id]/a.bnf", FAULTY), ("[id]/b.bnf", FAULTY), ("[id]/c.rx", "a")]);
    assert_eq!(checked(top.path(), "[id]/*.bn?"), ["[id]/a.bnf", "[id]/b.bnf"]);
    let (status, _, errors) = run(top.path(), "check *.cfg");
    assert!(status == 2 && errors.contains("cannot read *.cfg"));
}

#[cfg(unix)]
#[test]
fn writing_keeps_the_hard_links_and_the_owner() {
    use std::os::unix::fs::{MetadataExt, chown};
    let top = folder_with(&[("a.bnf", "S    ->    aS|b\n"), ("b.bnf", "S->aS|b\n")]);
    let path = |name| top.path().join(name);
    fs::hard_link(path("a.bnf"), path("other")).unwrap();
    // Only root may give a file away.
    _ = chown(path("b.bnf"), Some(1234), Some(5678));
    let owner = || path("b.bnf").metadata().map(|data| (data.uid(), data.gid())).unwrap();
    let before = owner();
    assert_eq!(run(top.path(), "fmt").2, "changed 2 of 2 files\n");
    assert_eq!(fs::read_to_string(path("other")).unwrap(), "S -> aS | b\n");
    assert_eq!((owner(), fs::read_dir(top.path()).unwrap().count()), (before, 3));
}

#[test]
fn reports_name_files_from_the_root() {
    let top = folder_with(&[(".git/", ""), ("my src/g.bnf", FAULTY), ("docs/", "")]);
    assert!(
        run(&top.path().join("docs"), "check --format github ..").1.contains(" file=my src/g.bnf,")
    );
    let place =
        &sarif(&top.path().join("my src"))["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "my%20src/g.bnf");
}

#[test]
fn sarif_has_descriptions_trees_fixes_and_notifications() {
    let top = folder_with(&[(".git/", ""), ("g.bnf", "S -> SS | a | a\n")]);
    fs::write(top.path().join("wide.bnf"), b"\xff\xfe\0\0S\0\0\0").unwrap();
    let run = sarif(top.path());
    for rule in run["tool"]["driver"]["rules"].as_array().unwrap() {
        assert!(
            (20..=1024).contains(&rule["fullDescription"]["text"].as_str().unwrap().len()),
            "{rule}"
        );
    }
    let result =
        |code| run["results"].as_array().unwrap().iter().find(|one| one["ruleId"] == code).unwrap();
    let has_tree = |kind| result("ambiguous")["message"][kind].as_str().unwrap().contains("└─");
    assert!(has_tree("markdown") && !has_tree("text"));
    let edit = &result("duplicate-production")["fixes"][0]["artifactChanges"][0]["replacements"][0];
    assert_eq!(
        [&edit["deletedRegion"]["startColumn"], &edit["deletedRegion"]["endColumn"]],
        [12, 16]
    );
    let invocation = &run["invocations"][0];
    let place = &invocation["toolExecutionNotifications"][0]["locations"][0]["physicalLocation"];
    assert!(
        invocation["executionSuccessful"] == false
            && place["artifactLocation"]["uri"] == "wide.bnf"
    );
}

#[test]
fn insertions_at_one_place_are_one_replacement() {
    let run = sarif(folder_with(&[("g.bnf", "E -> E + E | E * E | id\n")]).path());
    let replacements = &run["results"][0]["fixes"][0]["artifactChanges"][0]["replacements"];
    assert_eq!(replacements[0]["insertedContent"]["text"], "%left +\n%left *\n");
    assert!(replacements[1].is_null());
}

#[test]
fn fingerprints_differ_and_outlast_a_new_layout() {
    let prints = |text| {
        let run = sarif(folder_with(&[(".git/", ""), ("g.bnf", text)]).path());
        let results = run["results"].as_array().unwrap().iter();
        let mut all: Vec<String> =
            results.map(|one| one["partialFingerprints"].to_string()).collect();
        all.sort();
        all.dedup();
        assert_eq!(all.len(), run["results"].as_array().unwrap().len());
        all
    };
    let before = prints("E -> E '+' E | E '*' E | 'x'\nU -> 'u'\nV -> 'v'\n");
    assert_eq!(
        before,
        prints("# moved\n\nE -> E \"+\" E\n  | E \"*\" E\n  | \"x\"\nV -> \"v\"\nU -> \"u\"\n")
    );
}
