//! Directives: `%name arguments`.

use super::kind::FileKind;
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DirectiveKind {
    Start,
    Token,
    Notation,
    Terminals,
    Left,
    Right,
    Nonassoc,
    Precedence,
    Expect,
    ExpectRr,
    Require,
    Allow,
    Accept,
    Reject,
    Equal,
    Alphabet,
    Operators,
    Variables,
    Final,
    Bottom,
    Blank,
    Acceptance,
    Order,
    /// Without arguments it is W3C's `@terminals`, and is about all the rules below it.
    Lexical,
    Ignore,
}

impl DirectiveKind {
    /// Each kind with its name, and a line on what it does.
    pub const ALL: [(DirectiveKind, &'static str, &'static str); 25] = [
        (Self::Start, "start", "Names the start symbol."),
        (Self::Token, "token", "Declares words as terminals."),
        (Self::Notation, "notation", "Pins the notation: textbook, bnf or ebnf."),
        (Self::Terminals, "terminals", "Pins whether terminals are characters or tokens."),
        (Self::Lexical, "lexical", "Says that these rules define tokens."),
        (Self::Ignore, "ignore", "Says that these tokens are skipped."),
        (Self::Left, "left", "Declares left-associative operators; later lines bind tighter."),
        (Self::Right, "right", "Declares right-associative operators; later lines bind tighter."),
        (Self::Nonassoc, "nonassoc", "Declares operators that cannot be chained."),
        (Self::Precedence, "precedence", "Declares a precedence level without associativity."),
        (Self::Expect, "expect", "The number of shift/reduce conflicts that are known."),
        (Self::ExpectRr, "expect-rr", "The number of reduce/reduce conflicts that are known."),
        (Self::Require, "require", "Makes it an error if the grammar lacks a property."),
        (Self::Allow, "allow", "Silences a diagnostic, for some nonterminals or for the file."),
        (Self::Accept, "accept", "Claims that a sentence is in the language."),
        (Self::Reject, "reject", "Claims that a sentence is not in the language."),
        (Self::Equal, "equal", "Claims that two definitions have the same language."),
        (Self::Alphabet, "alphabet", "Names the input symbols."),
        (
            Self::Operators,
            "operators",
            "With `boolean`, makes & and ~ operators in the posix notation.",
        ),
        (Self::Variables, "variables", "Declares the variables of a pattern."),
        (Self::Final, "final", "Names the final states."),
        (Self::Bottom, "bottom", "Names the symbol that is on the stack at the start."),
        (
            Self::Order,
            "order",
            "The order of a move's parts, as in (state, read) = (write, state, direction).",
        ),
        (Self::Blank, "blank", "Names the blank tape symbol."),
        (
            Self::Acceptance,
            "acceptance",
            "How a pushdown automaton accepts: final-state or empty-stack.",
        ),
    ];

    pub fn named(name: &str) -> Option<DirectiveKind> {
        Self::ALL.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        Self::ALL.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }

    /// Whether it means anything in this kind of file.
    pub fn suits(self, file_kind: FileKind) -> bool {
        match self {
            Self::Start | Self::Require | Self::Allow | Self::Accept | Self::Reject => true,
            Self::Notation => file_kind != FileKind::Machine,
            Self::Alphabet => matches!(file_kind, FileKind::Regular | FileKind::Machine),
            Self::Equal | Self::Operators | Self::Variables => file_kind == FileKind::Regular,
            Self::Final | Self::Bottom | Self::Blank | Self::Acceptance | Self::Order => {
                file_kind == FileKind::Machine
            }
            _ => !matches!(file_kind, FileKind::Regular | FileKind::Machine),
        }
    }

    /// The words that it takes one of, if it is of that sort.
    pub fn choices(self, file_kind: FileKind) -> &'static [&'static str] {
        match self {
            Self::Notation if file_kind == FileKind::Regular => &["textbook", "posix", "pcre"],
            Self::Notation => &["textbook", "bnf", "ebnf"],
            Self::Terminals => &["characters", "tokens"],
            Self::Operators => &["boolean"],
            Self::Acceptance => &["final-state", "empty-stack"],
            _ => &[],
        }
    }

    pub fn is_precedence(self) -> bool {
        matches!(self, Self::Left | Self::Right | Self::Nonassoc | Self::Precedence)
    }

    /// Whether its arguments are terminals.
    pub fn declares_tokens(self) -> bool {
        self == Self::Token || self.is_precedence()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Argument {
    pub span: Span,
    /// Without quotes or angle brackets.
    pub text: String,
    pub quoted: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Directive {
    pub kind: DirectiveKind,
    pub span: Span,
    pub keyword: Span,
    pub arguments: Vec<Argument>,
}
