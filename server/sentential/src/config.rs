//! `sentential.toml`, which serves the editor and the command line alike.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use sentential_analysis::{Notation, Settings, Severity, did_you_mean};
use serde::Deserialize;

use crate::files::absolute;

pub const FILE_NAME: &str = "sentential.toml";
pub const MAX_EFFORT: u64 = 1_000_000;

/// The keys of the file. An editor's settings have the first four too.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Keys {
    require: Option<OneOrMany>,
    effort: Option<u64>,
    notation: Option<String>,
    diagnostics: BTreeMap<String, String>,
    include: Vec<String>,
    exclude: Vec<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "expected a string or a list of strings")]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

impl Keys {
    /// Overrides the settings with the keys that are set.
    pub fn apply(&self, settings: &mut Settings) -> Result<()> {
        let names = match &self.require {
            Some(OneOrMany::One(name)) => Some(std::slice::from_ref(name)),
            Some(OneOrMany::Many(names)) => Some(names.as_slice()),
            None => None,
        };
        if let Some(names) = names {
            settings.require = names
                .iter()
                .map(|name| name.parse())
                .collect::<Result<_, String>>()
                .map_err(|message| anyhow!(message))?;
        }
        match self.effort {
            Some(effort @ 1..=MAX_EFFORT) => settings.effort = effort,
            Some(_) => bail!("`effort` must be from 1 to {MAX_EFFORT}"),
            None => {}
        }
        // An editor's setting is empty until it is chosen.
        if let Some(name) = self.notation.as_deref().filter(|name| !name.is_empty()) {
            settings.notation = Notation::CHOICES.into_iter().find(|one| one.name() == name);
            if settings.notation.is_none() {
                let names = Notation::CHOICES.map(Notation::name);
                bail!("`{name}` is not a notation; {}", did_you_mean(name, &names));
            }
        }
        for (code, level) in &self.diagnostics {
            let rule = sentential_analysis::rule_for(code).map_err(|message| anyhow!(message))?;
            let severity = [Severity::Error, Severity::Warning, Severity::Info]
                .into_iter()
                .find(|severity| severity.name() == level);
            if severity.is_none() && level != "off" {
                bail!(
                    "`{level}` is not a severity; {}",
                    did_you_mean(level, &["off", "info", "warning", "error"])
                );
            }
            settings.severities.insert(rule.code, severity);
        }
        Ok(())
    }
}

#[derive(Debug, Default)]
pub struct Config {
    folder: PathBuf,
    pub keys: Keys,
    include: GlobSet,
    exclude: GlobSet,
}

impl Config {
    fn load(path: &Path) -> Result<Config> {
        let (text, _) = crate::files::read_text(path)?;
        let parse = || {
            const KEYS: [&str; 6] =
                ["require", "effort", "notation", "include", "exclude", "diagnostics"];
            if let Some(key) =
                text.parse::<toml::Table>()?.keys().find(|key| !KEYS.contains(&key.as_str()))
            {
                bail!("`{key}` is not a key; {}", did_you_mean(key, &KEYS));
            }
            let keys: Keys = toml::from_str(&text)?;
            keys.apply(&mut Settings::default())?;
            Ok(Config {
                folder: path.parent().unwrap_or(path).to_owned(),
                include: globs(&keys.include)?,
                exclude: globs(&keys.exclude)?,
                keys,
            })
        };
        parse().with_context(|| format!("in {}", path.display()))
    }

    fn matches(&self, globs: &GlobSet, path: &Path) -> bool {
        !globs.is_empty()
            && absolute(path)
                .strip_prefix(&self.folder)
                .is_ok_and(|relative| relative.ancestors().any(|part| globs.is_match(part)))
    }

    pub fn includes(&self, path: &Path) -> bool {
        self.matches(&self.include, path)
    }

    pub fn excludes(&self, path: &Path) -> bool {
        self.matches(&self.exclude, path)
    }
}

/// As in `.gitignore`, a pattern without a slash matches at any depth.
fn globs(patterns: &[String]) -> Result<GlobSet> {
    let mut set = GlobSetBuilder::new();
    for pattern in patterns.iter().map(|pattern| pattern.trim_end_matches('/')) {
        let anchored = if pattern.contains('/') {
            pattern.trim_start_matches("./").trim_start_matches('/').to_owned()
        } else {
            format!("**/{pattern}")
        };
        set.add(GlobBuilder::new(&anchored).literal_separator(true).build()?);
    }
    Ok(set.build()?)
}

/// Finds the nearest configuration above each file, and reads each one once.
#[derive(Default)]
pub struct Configs(HashMap<PathBuf, Arc<Config>>);

impl Configs {
    pub fn path_above(file: &Path) -> Option<PathBuf> {
        let file = absolute(file);
        file.ancestors().skip(1).map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file())
    }

    pub fn above(&mut self, file: &Path) -> Result<Arc<Config>> {
        let key = file.parent().unwrap_or(file);
        if let Some(known) = self.0.get(key) {
            return Ok(known.clone());
        }
        let config = match Configs::path_above(file) {
            Some(path) if self.0.contains_key(&path) => self.0[&path].clone(),
            Some(path) => {
                self.0.entry(path.clone()).or_insert(Arc::new(Config::load(&path)?)).clone()
            }
            None => Arc::default(),
        };
        self.0.insert(key.to_owned(), config.clone());
        Ok(config)
    }
}
