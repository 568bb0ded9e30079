//! Paths as a code host knows them.

use std::path::Path;

use crate::files::{absolute, is_stdin, repository_of};

/// From the root of the working folder's repository, or else of the file's own, with `/` on every
/// system. A file in no repository keeps its name.
pub fn in_repository(name: &Path) -> String {
    let file = absolute(name);
    let root = repository_of(Path::new(".")).filter(|root| file.starts_with(root));
    let root = root.or_else(|| repository_of(file.parent()?)).filter(|_| !is_stdin(name));
    let path = root.and_then(|root| file.strip_prefix(root).ok()).unwrap_or(name);
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
