//! What an ANTLR grammar says beside its rules: how its lexer works, and how its parser chooses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Name;
use super::rule::Item;
use crate::Span;

/// Where an alternative of a directly left-recursive rule has the rule's own name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Binary { groups_right: bool },
    Prefix,
    Suffix,
}

/// What becomes of the text that a lexer's rule has matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Emission {
    /// The parser gets the token that this name or literal is.
    Token(Item),
    Skipped,
    /// It goes to a channel that the parser does not read.
    Hidden,
    More,
    End,
}

/// A mode is an index of [`Recogniser::modes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeCommand {
    Set(usize),
    Push(usize),
    Pop,
}

#[derive(Clone, Debug)]
pub struct TokenRule {
    /// The head of a rule, or the characters of a literal that only the parser's rules have.
    pub pattern: Item,
    pub mode: usize,
    pub emission: Emission,
    pub commands: Vec<ModeCommand>,
    /// A predicate in it, or in a fragment of it.
    pub predicate: Option<Span>,
    /// An action that names one of the lexer's commands, and so may change the token.
    pub action: Option<Span>,
    /// A command that begins with a capital works in a generated lexer, but not in ANTLR's interpreter.
    pub has_capital_command: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Recogniser {
    /// The names of tokens and fragments, whether or not they have a rule.
    pub lexical: FxHashSet<Name>,
    /// In the order in which they win a tie. There are none if the tokens come from elsewhere.
    pub token_rules: Vec<TokenRule>,
    /// The lexer starts in the first.
    pub modes: Vec<String>,
    /// The token that each literal of a parser's rule stands for, if a rule is just that literal.
    pub aliases: FxHashMap<Name, Name>,
    /// The tokens that are declared without a rule.
    pub declared: Vec<Item>,
    /// Code that can change any token, such as a superclass of the lexer.
    pub lexer_code: Option<Span>,
    /// Whether most of the parser's tokens are hidden, so that its caller must give it their channel.
    pub reads_other_channel: bool,
    /// `None` for a lexer alone.
    pub start: Option<Name>,
    /// Whether another grammar imports this one, and so supplies its start.
    pub is_imported: bool,
    /// Whether each token that some parser takes is named in a rule that was read.
    pub names_its_tokens: bool,
    /// These three are known by their spans: alternatives, lazy loops, and alternatives that are
    /// one choice together, as in `(A | B)`.
    pub operators: FxHashMap<Span, Operator>,
    pub lazy: FxHashSet<Span>,
    pub set_members: FxHashSet<Span>,
}
