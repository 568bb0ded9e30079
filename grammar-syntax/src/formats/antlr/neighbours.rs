//! Finding the files beside a grammar that it needs, and those that need it.

use indexmap::IndexMap;

use super::header::Header;
use crate::formats::companions::Folder;
use crate::{MAX_FILE_SIZE, Span};

/// The most grammars in a folder that are searched for one that needs the file.
const MAX_SEARCHED: usize = 200;
/// The most files that are read together.
const MAX_FILES: usize = 200;

/// The files that may hold a vocabulary, in order. A combined grammar has a lexer of its own.
pub(super) fn vocabulary_files(name: &str) -> [String; 3] {
    let combined = name.strip_suffix("Lexer").unwrap_or(name);
    [format!("{name}.g4"), format!("{combined}.g4"), format!("{name}.tokens")]
}

/// For each thing that the text needs, the files that may hold it.
fn needs(text: &str) -> Vec<Vec<String>> {
    let header = Header::of(text, Span::new(0, text.len()));
    let imports = header.imports.iter().map(|name| vec![format!("{}.g4", name.of(text))]);
    imports
        .chain(header.vocabulary(text).map(|(name, _)| vocabulary_files(name).to_vec()))
        .collect()
}

struct Gathering<'a> {
    folder: &'a dyn Folder,
    /// The first is the file itself.
    files: IndexMap<String, String>,
    size: usize,
}

pub(in crate::formats) fn gather(
    own_name: &str,
    text: &str,
    folder: &dyn Folder,
) -> Vec<(String, String)> {
    let mut gathering = Gathering { folder, files: IndexMap::new(), size: 0 };
    gathering.add(own_name.to_owned(), text.to_owned());

    let mut names = folder.file_names();
    names.retain(|name| name.ends_with(".g4") && !gathering.files.contains_key(name));
    names.sort_unstable();
    names.truncate(MAX_SEARCHED);
    let mut others = Vec::new();
    for name in names {
        others.extend(folder.read(&name).map(|text| (needs(&text).concat(), name, text)));
    }
    loop {
        let is_user =
            |wanted: &[String]| wanted.iter().any(|name| gathering.files.contains_key(name));
        let Some(index) = others.iter().position(|(wanted, ..)| is_user(wanted)) else {
            return gathering.files.into_iter().skip(1).collect();
        };
        let (_, name, text) = others.remove(index);
        gathering.add(name, text);
    }
}

impl Gathering<'_> {
    /// Adds the file and all that it needs, depth first, which is the order of ANTLR's imports.
    fn add(&mut self, name: String, text: String) {
        let mut todo = vec![(name, text)];
        while let Some((name, text)) = todo.pop() {
            let is_full = self.files.len() >= MAX_FILES || self.size + text.len() > MAX_FILE_SIZE;
            if self.files.contains_key(&name) || (is_full && !self.files.is_empty()) {
                continue;
            }
            self.size += text.len() + 1;
            let wanted = needs(&text);
            self.files.insert(name, text);
            for candidates in wanted.into_iter().take(MAX_FILES).rev() {
                let unknown =
                    candidates.into_iter().take_while(|name| !self.files.contains_key(name));
                todo.extend(
                    unknown
                        .filter_map(|name| Some((name.clone(), self.folder.read(&name)?)))
                        .next(),
                );
            }
        }
    }
}
