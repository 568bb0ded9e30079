//! The kinds of file.

/// What the files of a format hold. It decides which directives and findings apply to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Grammar,
    /// Regular definitions, or a pattern with variables.
    Regular,
    Machine,
}
