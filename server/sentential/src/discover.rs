//! Which files a list of paths stands for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use crate::config::{Config, Configs};
use crate::files::format_of;

pub struct Target {
    pub path: PathBuf,
    pub config: Arc<Config>,
    /// The user asked for this very file, so it is read even if it does not look like a grammar.
    pub named: bool,
}

/// The files, in the order of the paths and then by name. With `as_found`, a file that is named is
/// treated as if it were found in a folder.
pub fn discover(paths: &[PathBuf], as_found: bool) -> Result<Vec<Target>> {
    let mut found = Discovery::default();
    for path in paths {
        if !path.is_dir() {
            found.consider(path, !as_found)?;
            continue;
        }
        for entry in ignore::WalkBuilder::new(path)
            .require_git(false)
            .git_global(false)
            .sort_by_file_name(Ord::cmp)
            .build()
        {
            let entry = entry?;
            if entry.path().is_file() {
                found.consider(entry.path().strip_prefix(".").unwrap_or(entry.path()), false)?;
            }
        }
    }
    Ok(found.targets)
}

#[derive(Default)]
struct Discovery {
    configs: Configs,
    targets: Vec<Target>,
    seen: HashSet<PathBuf>,
}

impl Discovery {
    fn consider(&mut self, path: &Path, named: bool) -> Result<()> {
        let config = self.configs.above(path)?;
        let is_ours =
            format_of(path).is_some_and(|format| format.in_folders) || config.includes(path);
        let is_wanted = named || (is_ours && !config.excludes(path));
        if is_wanted && self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned())) {
            self.targets.push(Target { path: path.to_owned(), config, named });
        }
        Ok(())
    }
}
