//! Which files a list of paths stands for.

use std::collections::{BTreeSet, HashSet};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use anyhow::{Error, anyhow};

use crate::config::{Config, Configs};
use crate::files::{self, format_of};

pub struct Target {
    pub path: PathBuf,
    pub config: Arc<Config>,
    /// The user asked for this very file, so it is read even if it does not look like a grammar.
    pub named: bool,
}

/// Something that the search passed over.
pub struct Obstacle {
    pub path: PathBuf,
    pub cause: Error,
    /// Whether a file that may be wanted goes unread.
    pub is_failure: bool,
}

#[derive(Default)]
pub struct Discovery {
    pub targets: Vec<Target>,
    pub obstacles: Vec<Obstacle>,
    /// The extensions of grammars that were passed over only for want of an `include`.
    pub not_included: BTreeSet<String>,
    configs: Configs,
    seen: HashSet<PathBuf>,
}

/// The files, in the order of the paths and then by name. With `as_found`, a file that is named is
/// treated as if it were found in a folder.
pub fn discover(paths: &[PathBuf], as_found: bool) -> Discovery {
    let mut found = Discovery::default();
    let unseen = if as_found { hidden_or_ignored(paths) } else { HashSet::new() };
    for path in paths {
        if path.is_dir() {
            found.walk(path);
        } else if !unseen.contains(path) {
            found.consider(path, !as_found);
        }
    }
    found
}

/// As for git, the ignore files above a repository say nothing of it. Outside any, those count that
/// are in the folder, below it, or in the working folder.
fn walker(folder: &Path) -> ignore::WalkBuilder {
    let is_in_repository = files::repository_of(folder).is_some();
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.require_git(is_in_repository).parents(is_in_repository).git_global(false);
    if !is_in_repository && folder.is_relative() && !folder.starts_with("..") {
        walk.add_ignore(".gitignore");
    }
    walk
}

/// The same for every spelling of a path below the working folder; `None` for any other path. It is
/// in lower case, since git's name for a file can differ in that from the disk's.
fn key_of(path: &Path) -> Option<PathBuf> {
    let mut key = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::Normal(name) => key.push(name.to_string_lossy().to_lowercase()),
            _ => return None,
        }
    }
    Some(key)
}

/// Those files below the working folder at which a walk of it does not arrive.
fn hidden_or_ignored(paths: &[PathBuf]) -> HashSet<&PathBuf> {
    let mut files = Vec::new();
    let mut on_the_way = HashSet::new();
    for path in paths.iter().filter(|path| path.is_file()) {
        if let Some(key) = key_of(path) {
            on_the_way.extend(key.ancestors().map(Path::to_owned));
            files.push((path, key));
        }
    }
    // The server's search for symbols names only folders, and comes here on every key.
    if files.is_empty() {
        return HashSet::new();
    }
    let reached: HashSet<PathBuf> = walker(Path::new("."))
        .follow_links(true)
        .filter_entry(move |entry| key_of(entry.path()).is_some_and(|k| on_the_way.contains(&k)))
        .build()
        .filter_map(|entry| key_of(entry.ok()?.path()))
        .collect();
    files.into_iter().filter(|(_, key)| !reached.contains(key)).map(|(path, _)| path).collect()
}

/// Whether a broken configuration could ask for files of any name.
fn may_include(config: &Path) -> bool {
    files::read_text(config).is_ok_and(|(text, _)| text.contains("include"))
}

impl Discovery {
    fn walk(&mut self, folder: &Path) {
        for entry in walker(folder).sort_by_file_name(Ord::cmp).build() {
            match entry {
                Ok(entry) => {
                    if let Some(error) = entry.error() {
                        self.pass_over(folder, error);
                    }
                    // The entry knows its kind even in a folder that may be listed but not entered.
                    let is_file = entry.file_type().is_some_and(|kind| kind.is_file());
                    if is_file || entry.path().is_file() {
                        self.consider(
                            entry.path().strip_prefix(".").unwrap_or(entry.path()),
                            false,
                        );
                    }
                }
                Err(error) => self.pass_over(folder, &error),
            }
        }
    }

    fn pass_over(&mut self, folder: &Path, error: &ignore::Error) {
        match error {
            ignore::Error::Partial(all) => {
                for one in all {
                    self.pass_over(folder, one);
                }
            }
            ignore::Error::WithDepth { err, .. } => self.pass_over(folder, err),
            ignore::Error::WithPath { path, err } => {
                let cause = match err.io_error() {
                    Some(cause) => anyhow!("{}: {}", files::cannot_read(path), cause.kind()),
                    None => anyhow!("a pattern of {} is left out, at {err}", path.display()),
                };
                self.note(Obstacle { path: path.clone(), cause, is_failure: path == folder });
            }
            _ => {
                let cause = anyhow!("in {}: {error}", folder.display());
                self.note(Obstacle { path: folder.to_owned(), cause, is_failure: false });
            }
        }
    }

    /// Each once, however many files it bears on.
    fn note(&mut self, obstacle: Obstacle) {
        let cause = obstacle.cause.to_string();
        match self.obstacles.iter_mut().find(|known| known.cause.to_string() == cause) {
            Some(known) => known.is_failure |= obstacle.is_failure,
            None => self.obstacles.push(obstacle),
        }
    }

    fn consider(&mut self, path: &Path, named: bool) {
        let format = format_of(path);
        let config = match self.configs.above(path) {
            Ok(config) => config,
            Err(cause) => {
                let path = Configs::path_above(path).unwrap_or_else(|| path.to_owned());
                // A typo must not turn a failing check into one that reads nothing and passes.
                let is_failure = named || format.is_some() || may_include(&path);
                return self.note(Obstacle { path, cause, is_failure });
            }
        };
        let is_ours = format.is_some_and(|format| format.in_folders) || config.includes(path);
        if !is_ours && !named && format.is_some() && !config.excludes(path) {
            self.not_included.extend(path.extension().map(|name| name.display().to_string()));
        }
        let is_wanted = named || (is_ours && !config.excludes(path));
        if is_wanted && self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned())) {
            self.targets.push(Target { path: path.to_owned(), config, named });
        }
    }
}
