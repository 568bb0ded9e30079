//! The files beside a grammar, for a format whose grammars span several.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use sentential_analysis::{Companions, Folder, Format};

use crate::files;

pub struct Beside {
    folder: PathBuf,
    /// The texts that an editor holds, by the names of their files. They count instead of those on disk.
    buffers: Vec<(String, String)>,
}

impl Beside {
    pub fn new(file: &Path, buffers: Vec<(String, String)>) -> Beside {
        let parent = file.parent().filter(|parent| !parent.as_os_str().is_empty());
        Beside { folder: parent.unwrap_or(Path::new(".")).to_owned(), buffers }
    }

    pub fn companions(&self, file: &Path, format: &Format, text: &str) -> Companions {
        format.companions(&file_name(file), text, self)
    }

    /// Changes when one of these files comes, goes or is written.
    pub fn stamp(&self, is_watched: impl Fn(&str) -> bool) -> u64 {
        let mut hasher = DefaultHasher::new();
        for name in self.names_on_disk().into_iter().filter(|name| is_watched(name)) {
            let metadata = self.folder.join(&name).metadata().ok();
            (name, metadata.map(|metadata| (metadata.modified().ok(), metadata.len())))
                .hash(&mut hasher);
        }
        hasher.finish()
    }

    fn names_on_disk(&self) -> Vec<String> {
        let entries = self.folder.read_dir().into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }
}

pub fn file_name(file: &Path) -> String {
    file.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl Folder for Beside {
    fn file_names(&self) -> Vec<String> {
        let mut names = self.names_on_disk();
        names.extend(self.buffers.iter().map(|(name, _)| name.clone()));
        names.sort_unstable();
        names.dedup();
        names
    }

    fn read(&self, file_name: &str) -> Option<String> {
        if let Some((_, text)) = self.buffers.iter().find(|(name, _)| name == file_name) {
            return Some(text.clone());
        }
        // A pipe of that name would never end.
        let path = Some(self.folder.join(file_name)).filter(|path| path.is_file())?;
        Some(files::read_text(&path).ok()?.0)
    }
}
