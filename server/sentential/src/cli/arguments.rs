//! What a shell would have done to the paths on the command line, where none did.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// Expands `*` and `?`, which Windows leaves to each program. A path that exists, or that matches
/// nothing, stays as it is.
pub fn expanded(paths: &[PathBuf]) -> Vec<PathBuf> {
    let mut all = Vec::new();
    for path in paths {
        let found = if path.exists() { Vec::new() } else { matches_of(path) };
        if found.is_empty() {
            all.push(path.clone());
        }
        all.extend(found);
    }
    all
}

fn matches_of(path: &Path) -> Vec<PathBuf> {
    let Some(pattern) = path.to_str().filter(|text| text.contains(['*', '?'])) else {
        return Vec::new();
    };
    let options = glob::MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    // A bracket is an ordinary character to a user of Windows.
    let found = glob::glob_with(&pattern.replace('[', "[[]"), options);
    found.into_iter().flatten().flatten().collect()
}

/// pre-commit puts the files straight after a hook's flags, so no `--` can come between. With
/// `--only-grammars`, a file whose name begins with a dash is therefore not taken for a flag.
pub fn with_files_marked(mut arguments: Vec<OsString>) -> Vec<OsString> {
    const FLAG: &str = "--only-grammars";
    let Some(flag) = arguments.iter().position(|argument| argument == FLAG) else {
        return arguments;
    };
    for argument in &mut arguments[flag + 1..] {
        let path = Path::new(argument);
        if argument.as_encoded_bytes().starts_with(b"-") && path.symlink_metadata().is_ok() {
            *argument = Path::new(".").join(path).into();
        }
    }
    arguments
}
