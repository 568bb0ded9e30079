//! A lowered grammar together with its file. The other files here add their methods to these views.

use std::sync::Mutex;
use std::sync::OnceLock;

use sentential_syntax::ast::File;
use sentential_theory::lexer::Lexer;
use sentential_theory::lexer::ModalLexer;
use sentential_theory::parse::Parser;
use sentential_theory::{Exhausted, Grammar, Nonterminal, Terminal};

use super::facts::Facts;
use super::lower::levels::{TokenKind, TokenModel, lower, lower_augmented};
use super::lower::limits::check_operators;
use super::lower::recogniser::lower_recogniser;
use super::model::Model;
use super::terms::Term;
use crate::model::alphabet::Alphabet;
use crate::model::input::Input;
use crate::model::regular::expressions::Regular;

/// A file's productions, and what has been found out about them.
pub(crate) struct Lowered {
    pub model: Model,
    pub facts: Facts,
    /// These two depend on the names, and so are never carried to another version of the text.
    pub typos: OnceLock<Vec<(Nonterminal, Option<Nonterminal>)>>,
    pub rewrite_titles: OnceLock<Vec<Option<String>>>,
    /// Of a file with a lexer.
    pub tokens: Option<Box<TokenLevel>>,
    augmented: OnceLock<Option<Box<Lowered>>>,
    /// For the parts of the filtered grammar.
    pub parsers: OnceLock<Mutex<Vec<Parser>>>,
}

/// The lexical rules, over characters.
pub(crate) struct TokenLevel {
    pub lowered: Lowered,
    pub kinds: Vec<TokenKind>,
    pub lexer: OnceLock<Result<Lexer, Exhausted>>,
    /// In its place for an ANTLR grammar.
    pub modal: OnceLock<ModalState>,
}

/// A lexer that learns as it is used, with the way from characters to its terminals.
pub(crate) struct ModalState {
    pub lexer: Mutex<ModalLexer>,
    /// Sorted and disjoint.
    pub atoms: Vec<(char, char, Terminal)>,
}

impl Lowered {
    /// `None` if the file has no rule, or is past a limit, which is added to its problems.
    pub fn new(input: &mut Input, regular: Option<&Regular>) -> Option<Lowered> {
        let level = |TokenModel { model, kinds }| {
            Box::new(TokenLevel {
                lowered: Lowered::of_model(model),
                kinds,
                lexer: OnceLock::new(),
                modal: OnceLock::new(),
            })
        };
        let models = check_operators(&input.file).and_then(|()| match &input.file.recogniser {
            Some(recogniser) => lower_recogniser(input, recogniser),
            None => lower(input, regular),
        });
        match models {
            Ok(models) => models.map(|(model, tokens)| Lowered {
                tokens: tokens.map(level),
                ..Lowered::of_model(model)
            }),
            Err(problem) => {
                input.syntax.file.problems.push(problem);
                None
            }
        }
    }

    pub fn of_model(model: Model) -> Lowered {
        Lowered {
            model,
            facts: Facts::default(),
            typos: OnceLock::new(),
            rewrite_titles: OnceLock::new(),
            tokens: None,
            augmented: OnceLock::new(),
            parsers: OnceLock::new(),
        }
    }
}

/// A document that has rules.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    pub input: &'a Input,
    pub lowered: &'a Lowered,
    /// The expressions, if the rules are those of regular definitions.
    pub regular: Option<&'a Regular>,
    pub text: &'a str,
    pub file: &'a File,
    pub model: &'a Model,
    pub alphabet: Alphabet<'a>,
}

/// A document whose rules are context-free.
#[derive(Clone, Copy)]
pub(crate) struct ContextFree<'a> {
    rules: Rules<'a>,
    /// For analysis: each character class is a choice among disjoint terminals.
    pub grammar: &'a Grammar,
    /// For rewriting: each class is one terminal, as the user wrote it.
    pub written: &'a Grammar,
}

impl<'a> std::ops::Deref for Rules<'a> {
    type Target = Alphabet<'a>;

    fn deref(&self) -> &Alphabet<'a> {
        &self.alphabet
    }
}

impl<'a> Rules<'a> {
    pub fn new(input: &'a Input, lowered: &'a Lowered, regular: Option<&'a Regular>) -> Self {
        let file = &input.file;
        let model = &lowered.model;
        let alphabet = Alphabet {
            letters: &model.terminals,
            characters: file.characters,
            glued: file.style.glued,
            quote: file.style.quote,
        };
        Rules { input, lowered, regular, text: input.text(), file, model, alphabet }
    }

    pub fn context_free(self) -> Option<ContextFree<'a>> {
        Some(ContextFree {
            rules: self,
            grammar: self.model.grammar.as_ref()?,
            written: self.model.written.as_ref()?,
        })
    }

    /// The lexical rules, if the file has a lexer.
    pub fn token_level(self) -> Option<Rules<'a>> {
        let mut rules = Rules::new(self.input, &self.lowered.tokens.as_ref()?.lowered, None);
        rules.alphabet.characters = true;
        Some(rules)
    }

    /// These rules, and then the lexical ones.
    pub fn levels(self) -> impl Iterator<Item = Rules<'a>> {
        [self].into_iter().chain(self.token_level())
    }

    /// The index of the start symbol's first rule.
    pub fn start_rule(&self) -> Option<usize> {
        self.model.nonterminals[self.model.start].rules.first().copied()
    }

    pub fn term(&self, t: Terminal) -> Term<'a> {
        let letter = self.model.terminal(t);
        match letter.characters() {
            Some(class) if self.characters || letter.class.is_some() => Term::of_class(&class),
            _ if letter.opaque && self.lowered.tokens.is_some() => Term::Nonterminal(&letter.text),
            _ => Term::Token(&letter.text),
        }
    }
}

impl<'a> std::ops::Deref for ContextFree<'a> {
    type Target = Rules<'a>;

    fn deref(&self) -> &Rules<'a> {
        &self.rules
    }
}

impl<'a> ContextFree<'a> {
    /// The grammar whose table a parser generator builds.
    pub fn as_generated(self) -> ContextFree<'a> {
        let augmented = self
            .lowered
            .augmented
            .get_or_init(|| lower_augmented(self.input).map(Lowered::of_model).map(Box::new));
        augmented
            .as_ref()
            .and_then(|lowered| Rules::new(self.input, lowered, None).context_free())
            .unwrap_or(self)
    }
}
