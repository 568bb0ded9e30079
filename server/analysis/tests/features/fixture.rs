//! A fixture file is a list of cases: `== name`, an input, `--->`, and the expected output.
//! `UPDATE_FIXTURES=1 cargo test` rewrites the outputs, to be reviewed in the diff.

use sentential_analysis as analysis;
use sentential_analysis::{Change, Document, Format, Refusal, Settings, apply_edits};

pub fn document(text: &str) -> Document {
    Document::parse(text, Format::fallback(), Settings::default())
}

/// A name that ends in an extension, such as ` .y`, gives the case that format.
pub fn format(name: &str) -> &'static Format {
    name.rsplit_once(" .")
        .and_then(|(_, extension)| Format::of_extension(extension))
        .unwrap_or(Format::fallback())
}

pub fn run(file: &str, output: impl Fn(&str, &str) -> String) {
    let path = format!("{}/tests/features/{file}", env!("CARGO_MANIFEST_DIR"));
    let old = format!("\n{}", std::fs::read_to_string(&path).unwrap());
    let update = std::env::var_os("UPDATE_FIXTURES").is_some();
    let mut new = Vec::new();
    for case in old.split("\n== ").skip(1) {
        let (name, rest) = case.split_once('\n').unwrap();
        let (input, expected) = rest.split_once("\n--->\n").unwrap_or((rest.trim_end(), ""));
        let found = output(name, &format!("{input}\n"));
        assert!(
            update || found.trim_end() == expected.trim_end(),
            "{file}: {name}\nexpected:\n{expected}\nfound:\n{found}"
        );
        new.push(format!("== {name}\n{input}\n--->\n{}\n", found.trim_end()));
    }
    assert!(!new.is_empty());
    if update {
        std::fs::write(path, new.join("\n")).unwrap();
    }
}

/// The text after an action's change.
pub fn changed(document: &Document, change: &Change) -> Result<String, Refusal> {
    let text = document.text();
    Ok(match change {
        Change::Verified(verified) => apply_edits(text, verified.edits()),
        Change::Correction(edits) => apply_edits(text, edits),
        Change::Deferred(name) => {
            apply_edits(text, analysis::resolve_action(document, name)?.edits())
        }
    })
}
