//! The findings that a team knows of, so that `check` can fail on the new ones alone.
//!
//! A finding is known by what it is about, and never by its line.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, bail};
use sentential_analysis::Diagnostic;
use serde::{Deserialize, Serialize};

use super::report::Findings;
use super::report::identity::{is_known_by_symbol, without_layout};
use crate::files;

const VERSION: u64 = 1;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Entry {
    /// From the baseline's folder, with `/` on every system.
    path: String,
    code: String,
    symbol: Option<String>,
    about: String,
    severity: String,
}

impl Entry {
    /// Without what a new layout can change.
    fn key(self) -> Entry {
        let about = without_layout(&self.about);
        let symbol = self.symbol.filter(|_| is_known_by_symbol(&self.code));
        Entry { about, symbol, ..self }
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u64,
    /// A finding that occurs twice stands twice, and a conflict once for each lookahead.
    findings: Vec<Entry>,
}

pub struct Baseline {
    path: PathBuf,
    /// How often each may still occur.
    left: BTreeMap<Entry, usize>,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Baseline> {
        let (text, _) = files::read_text(path)?;
        let parse = || {
            let value: serde_json::Value =
                serde_json::from_str(text.trim_start_matches('\u{feff}'))?;
            if let Some(later) = value["version"].as_u64().filter(|&version| version > VERSION) {
                bail!("it is of version {later}, which a later Sentential wrote");
            }
            Ok(serde_json::from_value::<Stored>(value)?)
        };
        let stored = parse().with_context(|| {
            format!("{} is not a baseline that `check --write-baseline` writes", path.display())
        })?;
        let mut left = BTreeMap::new();
        for entry in stored.findings {
            *left.entry(entry.key()).or_default() += 1;
        }
        Ok(Baseline { path: path.to_owned(), left })
    }

    /// Gives the number of findings in it.
    pub fn write(path: &Path, files: &[Findings]) -> Result<usize> {
        let mut findings = Vec::new();
        for file in files {
            let name = relative_name(path, file);
            findings
                .extend(file.diagnostics.iter().flat_map(|diagnostic| entries(&name, diagnostic)));
        }
        findings.sort_unstable();

        let text = serde_json::to_string_pretty(&Stored { version: VERSION, findings })?;
        files::create_or_replace(path, &(text + "\n"))?;
        Ok(files.iter().map(|file| file.diagnostics.len()).sum())
    }

    /// Takes the known findings out. Gives their number, and that of the known ones that these files no longer have.
    pub fn sift(mut self, files: &mut [Findings]) -> (usize, usize) {
        let (mut known, mut names) = (0, Vec::new());
        for file in files {
            let name = relative_name(&self.path, file);
            for diagnostic in std::mem::take(&mut file.diagnostics) {
                let mut is_known = true;
                for entry in entries(&name, &diagnostic) {
                    match self.left.get_mut(&entry.key()) {
                        Some(left @ 1..) => *left -= 1,
                        _ => is_known = false,
                    }
                }
                if is_known {
                    known += 1;
                } else {
                    file.diagnostics.push(diagnostic);
                }
            }
            names.push(name);
        }
        // A baseline is written with a longer search, so it may well hold more ambiguities.
        let is_gone = |entry: &Entry| entry.code != "ambiguous" && names.contains(&entry.path);
        (known, self.left.iter().filter(|(entry, _)| is_gone(entry)).map(|(_, left)| left).sum())
    }
}

fn entries(path: &str, diagnostic: &Diagnostic) -> Vec<Entry> {
    let entry = |about: &String| Entry {
        path: path.to_owned(),
        code: diagnostic.code.to_owned(),
        symbol: diagnostic.symbols.first().cloned(),
        about: about.clone(),
        severity: diagnostic.severity.name().to_owned(),
    };
    diagnostic.essences().iter().map(entry).collect()
}

fn relative_name(baseline: &Path, file: &Findings) -> String {
    let (baseline, file) = (files::absolute(baseline), files::absolute(Path::new(&file.name)));
    let from: Vec<Component> = baseline.parent().unwrap_or(&baseline).components().collect();
    let to: Vec<Component> = file.components().collect();
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let steps =
        std::iter::repeat_n(&Component::ParentDir, from.len() - shared).chain(&to[shared..]);
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}
