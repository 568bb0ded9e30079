//! What a row of the table says of a format.

use super::cfg::conventions::Conventions;
use crate::Token;
use crate::ast::file::{File, Notation};
use crate::ast::kind::FileKind;
use crate::formats::companions::{Companions, Folder, Part};
use crate::lexer::tree::LexerKind;
use crate::limits::MAX_FILE_SIZE;
use crate::plain::Plain;

#[derive(Debug)]
pub struct Format {
    /// As messages call it: "yacc".
    pub name: &'static str,
    /// In lower case, without the dot.
    pub extensions: &'static [&'static str],
    pub kind: FileKind,
    pub(crate) reader: Reader,
    pub writer: Writer,
    pub editing: Editing,
    pub held_to: HeldTo,
    /// Whether a space in a sentence is a character like any other. If not, it may stand between
    /// terminals.
    pub spaces_count: bool,
    /// Whether a folder's `check` and `fmt`, and the hooks, take its files without being asked.
    pub in_folders: bool,
    pub in_editors: Claim,
}

/// How a text becomes a [`File`]. No reader fails: what it cannot read becomes a [`Problem`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reader {
    /// By the reader in `cfg`, which guesses whatever these conventions leave open.
    Guessing(&'static Conventions),
    /// From the text and the tokens that a tree-sitter grammar finds in it.
    Tokens(LexerKind, fn(&str, Vec<Token>, Option<Notation>) -> File),
    /// From the text alone.
    Text(fn(&str) -> File),
    /// From the text alone, which also says what kind of file it is.
    AnyKind(fn(&str) -> (File, FileKind)),
    /// From the joined texts of the file and of those that the first function finds for it.
    Linked(Gather, fn(&str, &[Part]) -> File),
    /// Not at all: the file gets one message that names its format.
    None,
}

/// How new text is written. An edit of a rule follows the file's own [`Style`](crate::ast::Style).
#[derive(Clone, Copy, Debug)]
pub struct Writer {
    /// What stands before a new directive, if the format's owner would refuse a `%`.
    pub directive_marker: Option<&'static str>,
    /// Whether a new name may end in a prime, as in `E'`.
    pub has_primes: bool,
    /// Writes a whole new file, or says why the format cannot hold it.
    pub(crate) whole_file: Option<WriteFile>,
}

/// From a file's name and text, to the names and texts of its companions.
type Gather = fn(&str, &str, &dyn Folder) -> Vec<(String, String)>;

type WriteFile = fn(&Plain) -> Result<String, String>;

impl Writer {
    pub(crate) const OURS: Writer =
        Writer { directive_marker: None, has_primes: true, whole_file: None };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Editing {
    InPlace,
    /// The file holds code, so only small edits are made: corrections, renames and deletions of what is
    /// unused. A rewrite is printed as a new file in our own format, if that can hold it.
    Sparingly,
    /// The file holds something that an edit would lose, such as its "drawing". There are no quick
    /// fixes, and a rewrite is printed as a new file in our own format.
    Never {
        would_lose: &'static str,
    },
}

impl Editing {
    /// What a rewrite in place would lose.
    pub fn loss(self) -> Option<&'static str> {
        match self {
            Editing::InPlace => None,
            Editing::Sparingly => Some("actions"),
            Editing::Never { would_lose } => Some(would_lose),
        }
    }
}

/// What the format's owner demands of a grammar, which sets the default severities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeldTo {
    Nothing,
    /// An LR conflict is an error, and what only hinders a top-down parser is not reported.
    Lalr1,
    /// The tool of this name parses from the top down, and refuses left recursion.
    NoLeftRecursion(&'static str),
    /// ANTLR looks ahead as far as it must, and of several parses takes the first. What hinders other
    /// parsers is not reported.
    FirstParse,
    /// It is a specification, from which no parser is built. What only hinders one is not reported,
    /// and each rule that no other uses is an entry point.
    Specification,
}

/// Which of its files the editor plugins take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    All,
    /// All, as a language with this id, since their comments and colours are not those of our own files.
    AsLanguage(&'static str),
    /// All, but beside the plugins that own their language, whose Neovim filetype is this.
    Beside(&'static str),
    /// Those whose text looks like a grammar, since other programs use the extension too.
    ByContent,
    None,
}

/// There is one of each, in the table.
impl PartialEq for Format {
    fn eq(&self, other: &Format) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Format {
    /// "a yacc file", or "an ANTLR file".
    pub fn a_file(&self) -> String {
        let article = if self.name.starts_with(['A', 'E', 'a']) { "an" } else { "a" };
        format!("{article} {} file", self.name)
    }

    /// Whether the notation of its files is decided from the evidence in each.
    pub fn guesses(&self) -> bool {
        matches!(self.reader, Reader::Guessing(_))
    }

    /// The files that one with this name and text is read with.
    pub fn companions(&self, file_name: &str, text: &str, folder: &dyn Folder) -> Companions {
        match self.reader {
            Reader::Linked(gather, _) if text.len() <= MAX_FILE_SIZE => Companions {
                own_name: Some(file_name.to_owned()),
                files: gather(file_name, text, folder),
            },
            _ => Companions::default(),
        }
    }

    /// Whether a file's reading can depend on other files.
    pub fn is_linked(&self) -> bool {
        matches!(self.reader, Reader::Linked(..))
    }

    /// Some formats are only named, so that their files are not misread.
    pub fn is_read(&self) -> bool {
        !matches!(self.reader, Reader::None)
    }

    /// The text of a new file, or the reason why there is none.
    pub fn write(&self, content: &Plain) -> Result<String, String> {
        match self.writer.whole_file {
            Some(write) => write(content),
            None => Err(format!("no {} file is written", self.name)),
        }
    }
}
