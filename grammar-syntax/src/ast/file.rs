//! A grammar file as it was read, with the span of everything.

use super::directive::{Directive, DirectiveKind};
use super::generator::Generator;
use super::machine::Machine;
use super::names::{Name, Names};
use super::recogniser::Recogniser;
use super::rule::{Item, ItemKind, Rule};
use super::style::Style;
use crate::{CharClass, Edit, Problem, ProblemKind, Span, Token};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    Textbook,
    #[default]
    Bnf,
    Ebnf,
    /// Of regular definitions, which have a textbook notation too.
    Posix,
    /// Of expressions as programs write them.
    Pcre,
    Machine,
}

impl Notation {
    /// Those of grammars.
    pub const ALL: [Notation; 3] = [Notation::Textbook, Notation::Bnf, Notation::Ebnf];

    /// Those that can be asked for from outside a file.
    pub const CHOICES: [Notation; 5] =
        [Notation::Textbook, Notation::Bnf, Notation::Ebnf, Notation::Posix, Notation::Pcre];

    pub fn name(self) -> &'static str {
        match self {
            Notation::Textbook => "textbook",
            Notation::Bnf => "bnf",
            Notation::Ebnf => "ebnf",
            Notation::Posix => "posix",
            Notation::Pcre => "pcre",
            Notation::Machine => "automaton",
        }
    }
}

/// Whether the text is a grammar at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Likelihood {
    #[default]
    Grammar,
    /// Nothing shows that it is one. It is read only if the user asks for it by name.
    Doubtful,
    Foreign,
}

/// A part whose meaning is not known.
#[derive(Clone, Debug)]
pub struct OpaquePart {
    pub span: Span,
    /// Follows the part's text in a sentence: "is prose".
    pub cause: &'static str,
    /// What stands for it. A part without one is a condition, which is taken to hold.
    pub terminal: Option<Name>,
}

/// A symbol's name where it is no item of a rule: in a declaration, in code, or in another file.
#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub name: Name,
    pub span: Span,
    pub kind: MentionKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MentionKind {
    Definition,
    Use,
    /// A word in code, which may or may not mean the symbol.
    Unsure,
}

/// The probability of an alternative.
#[derive(Clone, Copy, Debug)]
pub struct Weight {
    pub span: Span,
    /// The indexes of its rule, and of the alternative in that.
    pub rule: usize,
    pub alternative: usize,
    pub value: f64,
}

#[derive(Clone, Debug, Default)]
pub struct File {
    pub likelihood: Likelihood,
    pub notation: Notation,
    /// Whether quoted terminals stand for their characters, one by one.
    pub characters: bool,
    /// The name that the format starts from, wherever its rule stands, unless `%start` names another.
    pub start_name: Option<&'static str>,
    pub generator: Generator,
    pub recogniser: Option<Box<Recogniser>>,
    /// In text order.
    pub mentions: Vec<Mention>,
    /// The text which shows that a backslash is no escape in this file.
    pub plain_backslash: Option<Span>,
    /// If the grammar stands as a book prints it, the edits that write it in the plain notation.
    pub plain_edits: Vec<Edit>,
    pub style: Style,
    pub names: Names,
    pub rules: Vec<Rule>,
    /// In text order.
    pub directives: Vec<Directive>,
    /// The names in text that could not be read, each with whether it may be a head.
    pub unread: Vec<(Name, bool)>,
    /// The names that have no rule and were taken for tokens by their capitals.
    pub assumed_tokens: Vec<Name>,
    /// The terminals that are one symbol even among characters, such as a language model's tokens.
    pub indivisible: Vec<Name>,
    /// In text order.
    pub opaque: Vec<OpaquePart>,
    /// In text order.
    pub weights: Vec<Weight>,
    /// The `%alphabet` of regular definitions.
    pub alphabet: Option<CharClass>,
    pub machine: Option<Machine>,
    pub tokens: Vec<Token>,
    pub problems: Vec<Problem>,
}

impl File {
    /// The head of W3C's rule for what is skipped between tokens.
    pub const PASS: &str = "@pass";

    pub fn refused(problem: Problem, likelihood: Likelihood) -> File {
        File { likelihood, problems: vec![problem], ..File::default() }
    }

    /// Whether all of the text was read.
    pub fn is_whole(&self) -> bool {
        let is_read = |kind| matches!(kind, ProblemKind::Unclear | ProblemKind::Rejected);
        self.problems.iter().all(|problem| is_read(problem.kind))
    }

    /// Whether some rules define tokens, and the others phrases over those.
    pub fn has_lexer(&self) -> bool {
        self.recogniser.as_ref().is_some_and(|recogniser| !recogniser.token_rules.is_empty())
            || self.has_directive(DirectiveKind::Lexical)
            || self.has_directive(DirectiveKind::Ignore)
            || self.names.get(File::PASS).is_some_and(|name| {
                self.rules.iter().any(|rule| rule.head[0].nonterminal() == Some(name))
            })
    }

    /// The terminal for a part that is prose.
    pub(crate) fn prose(&mut self, text: &str, span: Span, cause: &'static str) -> ItemKind {
        let words: Vec<&str> = span.of(text).split_whitespace().collect();
        let name = self.names.intern(&words.join(" "));
        self.indivisible.push(name);
        self.opaque.push(OpaquePart { span, cause, terminal: Some(name) });
        ItemKind::Terminal(name)
    }

    /// The items of all rules' alternatives, inside operators too.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.rules.iter().flat_map(Rule::items)
    }

    /// The rule that the offset is in or beside, with its index.
    pub fn rule_at(&self, offset: usize) -> Option<(usize, &Rule)> {
        let index = self.rules.partition_point(|rule| rule.span.start <= offset).checked_sub(1)?;
        let rule = &self.rules[index];
        rule.span.touches(offset).then_some((index, rule))
    }

    /// The innermost item at the offset, or else one that ends there.
    pub fn item_at(&self, offset: usize) -> Option<&Item> {
        let (_, rule) = self.rule_at(offset)?;
        let mut inside = None;
        let mut beside = None;
        for item in rule.head.iter().chain(rule.items()) {
            if item.span.range().contains(&offset) {
                inside = Some(item);
            } else if item.span.end == offset {
                beside = Some(item);
            }
        }
        inside.or(beside)
    }

    /// The name that the rule with this index defines.
    pub fn rule_name(&self, rule: usize) -> &str {
        self.rules[rule].head[0].nonterminal().map_or("", |name| &self.names[name])
    }

    pub fn has_directive(&self, kind: DirectiveKind) -> bool {
        self.directives_of(kind).next().is_some()
    }

    pub fn directives_of(&self, kind: DirectiveKind) -> impl Iterator<Item = &Directive> {
        self.directives.iter().filter(move |directive| directive.kind == kind)
    }
}
