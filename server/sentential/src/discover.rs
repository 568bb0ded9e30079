//! Which files a list of paths stands for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use sentential_analysis::Dialect;

use crate::config::{Config, Configs};
use crate::files::dialect_of;

pub struct Target {
    pub path: PathBuf,
    pub config: Arc<Config>,
    /// The user asked for this very file, so it is read even if it does not look like a grammar.
    pub named: bool,
}

/// The files, in the order of the paths and then by name. With `as_found`, a file that is named is
/// treated as if it were found in a folder.
pub fn discover(paths: &[PathBuf], as_found: bool) -> Result<Vec<Target>> {
    let (mut configs, mut targets, mut seen) = (Configs::default(), Vec::new(), HashSet::new());
    let mut consider = |path: &Path, named: bool| {
        let config = configs.above(path)?;
        let is_ours = dialect_of(path).is_some_and(|dialect| dialect != Dialect::Yacc)
            || config.includes(path);
        if (named || (is_ours && !config.excludes(path)))
            && seen.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned()))
        {
            targets.push(Target { path: path.to_owned(), config, named });
        }
        anyhow::Ok(())
    };
    for path in paths {
        if !path.is_dir() {
            consider(path, !as_found)?;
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
                consider(entry.path().strip_prefix(".").unwrap_or(entry.path()), false)?;
            }
        }
    }
    Ok(targets)
}
