//! The table of formats. After a change here, run `cargo xtask generate`, which writes the lists of
//! extensions for the editors.

use super::cfg::conventions::Conventions;
use super::format::{Claim, Editing, Format, HeldTo, Reader, Writer};
use super::{abnf, antlr, automaton, gbnf, jflap, rx, yacc};
use crate::ast::kind::FileKind;
use crate::lexer::tree::LexerKind;

/// What a row says where it says nothing else: a grammar that may be edited, and is taken only when
/// it is asked for.
const DEFAULTS: Format = Format {
    name: "",
    extensions: &[],
    kind: FileKind::Grammar,
    reader: Reader::Guessing(&Conventions::NONE),
    writer: Writer::OURS,
    editing: Editing::InPlace,
    held_to: HeldTo::Nothing,
    spaces_count: false,
    in_folders: false,
    in_editors: Claim::None,
};

/// A format that is only named. Some of its files would pass for ours, and be misread.
const fn unread(name: &'static str, extensions: &'static [&'static str]) -> Format {
    Format { name, extensions, reader: Reader::None, ..DEFAULTS }
}

pub static FORMATS: &[Format] = &[
    Format {
        name: "grammar",
        extensions: &["cfg"],
        reader: Reader::Guessing(&Conventions { may_be_no_grammar: true, ..Conventions::NONE }),
        in_folders: true,
        in_editors: Claim::ByContent,
        ..DEFAULTS
    },
    Format {
        name: "BNF",
        extensions: &["bnf", "grammar"],
        reader: Reader::Guessing(&Conventions::NONE),
        in_folders: true,
        in_editors: Claim::All,
        ..DEFAULTS
    },
    Format {
        name: "EBNF",
        extensions: &["ebnf"],
        reader: Reader::Guessing(&Conventions { prefers_ebnf: true, ..Conventions::NONE }),
        in_folders: true,
        in_editors: Claim::All,
        ..DEFAULTS
    },
    Format {
        name: "GBNF",
        extensions: &["gbnf"],
        reader: Reader::Text(gbnf::read),
        held_to: HeldTo::NoLeftRecursion(gbnf::OWNER),
        writer: Writer { directive_marker: Some("# sentential: "), ..Writer::OURS },
        spaces_count: true,
        in_folders: true,
        in_editors: Claim::All,
        ..DEFAULTS
    },
    Format {
        name: "ABNF",
        extensions: &["abnf"],
        reader: Reader::Text(abnf::read),
        writer: Writer { directive_marker: Some("; sentential: "), ..Writer::OURS },
        held_to: HeldTo::Specification,
        spaces_count: true,
        in_editors: Claim::AsLanguage("sentential-abnf"),
        ..DEFAULTS
    },
    Format {
        name: "PCFG",
        extensions: &["pcfg"],
        reader: Reader::Guessing(&Conventions { is_probabilistic_nltk: true, ..Conventions::NONE }),
        writer: Writer {
            directive_marker: Some("# sentential: "),
            has_primes: false,
            ..Writer::OURS
        },
        in_editors: Claim::All,
        ..DEFAULTS
    },
    Format {
        name: "regular definition",
        extensions: &["rx"],
        kind: FileKind::Regular,
        reader: Reader::Tokens(LexerKind::Rx, rx::read),
        in_folders: true,
        in_editors: Claim::All,
        ..DEFAULTS
    },
    Format {
        name: "automaton",
        extensions: &["automaton"],
        kind: FileKind::Machine,
        reader: Reader::Tokens(LexerKind::Automaton, automaton::read),
        writer: Writer { whole_file: Some(automaton::write::write), ..Writer::OURS },
        in_folders: true,
        in_editors: Claim::All,
        ..DEFAULTS
    },
    Format {
        name: "yacc",
        extensions: &["y", "yy", "ypp"],
        reader: Reader::Text(yacc::read),
        writer: Writer {
            directive_marker: Some("// sentential: "),
            has_primes: false,
            ..Writer::OURS
        },
        editing: Editing::Sparingly,
        held_to: HeldTo::Lalr1,
        in_editors: Claim::Beside("yacc"),
        ..DEFAULTS
    },
    Format {
        name: "ANTLR",
        extensions: &["g4"],
        reader: Reader::Linked(antlr::gather, antlr::read),
        writer: Writer {
            directive_marker: Some("// sentential: "),
            has_primes: false,
            ..Writer::OURS
        },
        editing: Editing::Sparingly,
        held_to: HeldTo::FirstParse,
        spaces_count: true,
        in_editors: Claim::Beside("antlr4"),
        ..DEFAULTS
    },
    Format {
        name: "JFLAP",
        extensions: &["jff"],
        reader: Reader::AnyKind(jflap::read::read),
        writer: Writer { whole_file: Some(jflap::write::write), ..Writer::OURS },
        editing: Editing::Never { would_lose: "drawing" },
        ..DEFAULTS
    },
    unread("PEG", &["peg", "pegjs", "peggy", "pest"]),
    unread("Lark", &["lark"]),
    unread("nearley", &["ne"]),
    unread("Menhir", &["mly"]),
    unread("LALRPOP", &["lalrpop"]),
    unread("Lemon", &["lemon"]),
];

impl Format {
    pub fn of_extension(extension: &str) -> Option<&'static Format> {
        let extension = extension.to_ascii_lowercase();
        FORMATS.iter().find(|format| format.extensions.contains(&extension.as_str()))
    }

    /// For a text whose name says nothing.
    pub fn fallback() -> &'static Format {
        Format::of_extension("cfg").expect("it is in the table")
    }

    /// Our own format for a kind of file, in which new texts are read.
    pub fn ours(kind: FileKind) -> &'static Format {
        let extension = match kind {
            FileKind::Grammar => "bnf",
            FileKind::Regular => "rx",
            FileKind::Machine => "automaton",
        };
        Format::of_extension(extension).expect("it is in the table")
    }
}
