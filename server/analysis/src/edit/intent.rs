//! What an edit means to do, and the structure that its result must therefore have.
//!
//! Each expected structure is made from the old one by a step that is known to keep the language,
//! and never from the edit's text.

use sentential_render::prose::code;
use sentential_theory::compare::{Comparison, by_length};
use sentential_theory::{Budget, Grammar, PerNonterminal, Symbol};

use super::structure::{Production, Structure};
use crate::model::document::Document;
use crate::model::grammar::terms::{Phrase, Term};
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

/// The steps for comparing the sentences of a rewritten grammar with the old one's.
const CHECK_STEPS: u64 = 500_000;

/// Names are those of nonterminals, definitions or states, without angle brackets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Intent {
    /// Layout, spelling or directives change, or an alternative goes that adds nothing.
    SameRules,
    /// The rules of a name that nothing else uses are deleted.
    Delete(String),
    Rename {
        old: String,
        new: String,
    },
    /// A piece of an alternative becomes the one alternative of this new name.
    Extract(String),
    /// `A -> A x | y` becomes `A -> y x*`.
    Repetition(String),
    /// Regular definitions are written in another way. Each that changes is proved to be equal.
    SameLanguages,
    /// The rest change the language on purpose, but only as they say.
    Start(String),
    /// An undefined name was a slip for a defined one.
    Correct {
        old: String,
        new: String,
    },
    /// An undefined name becomes a token.
    Declare(String),
    /// An undefined name gets a rule, with its own text for a body.
    Define(String),
}

/// A grammar that one of `theory`'s rewrites has made of the file's.
pub(crate) struct Rewrite<'a> {
    pub document: &'a Document,
    pub cf: ContextFree<'a>,
    pub grammar: &'a Grammar,
    pub names: &'a PerNonterminal<String>,
    /// The helpers that are still written as their operators.
    pub inline: &'a PerNonterminal<bool>,
    /// It has only the sentences that precedence leaves, and not all those of the productions.
    pub is_narrowed: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    Edit(&'a Intent),
    Rewrite(&'a Rewrite<'a>),
}

impl<'a> Goal<'a> {
    pub(crate) fn keeps_language(self) -> bool {
        use Intent::{Correct, Declare, Define, Start};
        !matches!(self, Goal::Edit(Start(_) | Correct { .. } | Declare(_) | Define(_)))
    }

    /// What the edited file must read as. A rewrite's sentences are first compared with the old ones.
    pub(crate) fn checked_structure(self, before: &'a Document) -> Result<Structure<'a>, Refusal> {
        match self {
            Goal::Edit(intent) => intent.applied_to(Structure::of(before)),
            Goal::Rewrite(rewrite) => {
                rewrite.check_sentences()?;
                rewrite.structure()
            }
        }
    }
}

impl Intent {
    fn applied_to<'a>(&'a self, mut structure: Structure<'a>) -> Result<Structure<'a>, Refusal> {
        match self {
            Intent::SameRules | Intent::SameLanguages => {}
            Intent::Delete(name) => {
                structure.remove(name);
                if structure.mentions(name) {
                    return Err(Refusal::Unsuitable(format!("{} is still in use", code(name))));
                }
            }
            Intent::Rename { old, new } if old == new => {}
            Intent::Rename { new, .. } | Intent::Extract(new) if structure.mentions(new) => {
                return Err(Refusal::Unsuitable(format!("{} is taken", code(new))));
            }
            Intent::Extract(_) => {}
            Intent::Rename { old, new } | Intent::Correct { old, new } => {
                structure.substitute(old, &[Term::Nonterminal(new)]);
            }
            Intent::Repetition(name) => {
                let body = as_repetition(name, structure.remove(name));
                structure.add(Production::of(name, body));
            }
            Intent::Start(name) => structure.start = Some(name),
            Intent::Declare(name) => structure.substitute(name, &[Term::Token(name)]),
            Intent::Define(name) if structure.characters => {
                structure.add(Production::of(name, name.chars().map(Term::Character).collect()));
            }
            Intent::Define(name) => structure.add(Production::of(name, vec![Term::Token(name)])),
        }
        Ok(structure)
    }
}

/// Arden's rule: the least solution of `A = A x | y` is `y x*`.
fn as_repetition<'a>(name: &'a str, productions: Vec<Production<'a>>) -> Phrase<'a> {
    let mut bases = Vec::new();
    let mut tails = Vec::new();
    for Production { body, .. } in productions {
        match body.strip_prefix(&[Term::Nonterminal(name)]) {
            Some(tail) => tails.push(tail.to_vec()),
            None => bases.push(body),
        }
    }
    vec![Term::Choice(bases), Term::repeat(vec![Term::Choice(tails)], 0, None)]
}

impl<'a> Rewrite<'a> {
    /// A guard against a fault in the rewrite itself: the short sentences must be the same.
    fn check_sentences(&self) -> Result<(), Refusal> {
        // Those of a narrowed grammar are compared with the file's once its text is read.
        if self.is_narrowed { Ok(()) } else { check_sentences(self.cf, self.grammar) }
    }

    fn structure(&self) -> Result<Structure<'a>, Refusal> {
        let Rewrite { cf, grammar, names, inline, .. } = *self;
        let operators = cf.operators();
        let mut structure = Structure::without_productions(self.document);
        structure.start = Some(&names[grammar.start()]);
        for (name, body) in cf.lexical_productions() {
            structure.add(Production::of(name, body));
        }
        for (_, production) in grammar.productions().filter(|(_, p)| !inline[p.head]) {
            let mut body = Vec::with_capacity(production.body.len());
            for &symbol in &production.body {
                match symbol {
                    Symbol::T(t) => body.push(cf.term(t)),
                    Symbol::N(n) if !inline[n] => body.push(Term::Nonterminal(&names[n])),
                    Symbol::N(n) => match operators.get(&n) {
                        Some(operator) if grammar.bodies(n).eq(cf.written.bodies(n)) => {
                            body.extend_from_slice(operator);
                        }
                        _ => {
                            return Err(Refusal::Bug(
                                "an operator would lose its meaning".to_owned(),
                            ));
                        }
                    },
                }
            }
            structure.add(Production::of(&names[production.head], body));
        }
        Ok(structure)
    }
}

/// Compares the short sentences of the productions and of a rewrite, as far as a small budget goes.
pub(crate) fn check_sentences(cf: ContextFree, result: &Grammar) -> Result<(), Refusal> {
    let steps = CHECK_STEPS.min(2_000 * cf.written.size() as u64) + 8 * result.size() as u64;
    match by_length([cf.written, result], None, &mut Budget::new(steps, &cf.input.cancel)) {
        Comparison::Different { sentence, .. } => {
            let sentence = code(cf.sentence(&sentence));
            Err(Refusal::Bug(format!("the result would differ on {sentence}")))
        }
        _ => Ok(()),
    }
}
