//! The lists of extensions in the editors, from the table of formats.

use anyhow::{Context, Result};
use sentential_syntax::ast::FileKind;
use sentential_syntax::{Claim, FORMATS, Format};
use serde_json::Value;

const GENERATED: &str = "Generated from the table of formats, by `cargo xtask generate`.";
const LANGUAGES: [&str; 4] =
    ["sentential-cfg", "sentential-abnf", "sentential-rx", "sentential-automaton"];

/// The editors' language for all the files of a format.
fn language_of(format: &Format) -> Option<&'static str> {
    match (format.in_editors, format.kind) {
        (Claim::AsLanguage(id), _) => Some(id),
        (Claim::All, FileKind::Grammar) => Some("sentential-cfg"),
        (Claim::All, FileKind::Regular) => Some("sentential-rx"),
        (Claim::All, FileKind::Machine) => Some("sentential-automaton"),
        (Claim::Beside(_) | Claim::ByContent | Claim::None, _) => None,
    }
}

fn extensions(wanted: impl Fn(&Format) -> bool) -> Vec<&'static str> {
    let formats = FORMATS.iter().filter(|format| wanted(format));
    let mut all: Vec<&str> = formats.flat_map(|format| format.extensions).copied().collect();
    all.sort_unstable();
    all
}

fn claimed(language: &str) -> Vec<&'static str> {
    extensions(|format| language_of(format) == Some(language))
}

pub fn neovim_module() -> String {
    let mut module = format!(
        "-- {GENERATED}\n\n--- The file type for each extension.\n---@type table<string, string>\nreturn {{\n"
    );
    for language in LANGUAGES {
        for extension in claimed(language) {
            module += &format!("  ['{extension}'] = '{language}',\n");
        }
    }
    module + "}\n"
}

/// The extensions whose language belongs to other plugins, each with its Neovim file type.
fn shared() -> Vec<(&'static str, &'static str)> {
    let mut all = Vec::new();
    for format in FORMATS {
        if let Claim::Beside(file_type) = format.in_editors {
            all.extend(format.extensions.iter().map(|&extension| (extension, file_type)));
        }
    }
    all
}

pub fn neovim_shared_module() -> String {
    let mut module = format!(
        "-- {GENERATED}\n\n--- The file types that belong to Neovim or to other plugins, by extension.\n\
         ---@type table<string, string>\nreturn {{\n"
    );
    for (extension, file_type) in shared() {
        module += &format!("  ['{extension}'] = '{file_type}',\n");
    }
    module + "}\n"
}

pub fn vscode_shared_module() -> String {
    let list: Vec<String> = shared().iter().map(|(name, _)| format!("'.{name}'")).collect();
    format!(
        "// {GENERATED}\n\n/** The extensions of the files that we serve in whatever language they have. */\n\
         export const SHARED_EXTENSIONS: string[] = [{}];\n",
        list.join(", ")
    )
}

/// VS Code's `package.json`, with the `extensions` of each language written anew.
pub fn vscode_manifest(text: &str) -> Result<String> {
    let mut manifest: Value = serde_json::from_str(text)?;
    let languages = manifest["contributes"]["languages"].as_array_mut().context("no languages")?;
    for id in LANGUAGES {
        let language = languages.iter_mut().find(|language| language["id"] == id).context(id)?;
        language["extensions"] = claimed(id).iter().map(|name| format!(".{name}")).collect();
    }
    Ok(format!("{manifest:#}\n"))
}
