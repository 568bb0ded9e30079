//! The other files that a file is read with.

use crate::Span;

/// The files beside one that is read. This crate does no I/O, so its caller supplies them.
pub trait Folder {
    fn file_names(&self) -> Vec<String>;
    fn read(&self, file_name: &str) -> Option<String>;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Companions {
    /// The name of the file itself, if it has one.
    pub own_name: Option<String>,
    /// Each by its name and its text: those that it needs, and those that need the same.
    pub files: Vec<(String, String)>,
}

/// One file's share of a text that several make up. Spans count from the start of the whole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// Empty for a file that has no name.
    pub file_name: String,
    pub span: Span,
}

impl Companions {
    /// The file's own text and then the others', with a line end between each two.
    pub(crate) fn joined(&self, mut text: String) -> (String, Vec<Part>) {
        let file_name = self.own_name.clone().unwrap_or_default();
        let mut parts = vec![Part { file_name, span: Span::new(0, text.len()) }];
        for (file_name, more) in &self.files {
            text.push('\n');
            let span = Span::new(text.len(), text.len() + more.len());
            parts.push(Part { file_name: file_name.clone(), span });
            text.push_str(more);
        }
        (text, parts)
    }
}
