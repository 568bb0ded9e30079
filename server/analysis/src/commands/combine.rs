//! The closure operations, on files.

use sentential_syntax::ast::FileKind;
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::{Budget, Grammar, Nonterminal, Symbol, Terminal, body, operations, useful};

use super::convert::expression::expression_of;
use crate::language::compare::read_back;
use crate::language::of_file::language_of;
use crate::language::productions::{Language, RX_OPENING};
use crate::model::alphabet::Letter;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

const STEPS: u64 = 200_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    Concat,
    Star,
    Reverse,
    Intersection,
    Complement,
}

impl Operation {
    pub const ALL: [(Operation, &'static str); 6] = [
        (Self::Union, "union"),
        (Self::Concat, "concat"),
        (Self::Star, "star"),
        (Self::Reverse, "reverse"),
        (Self::Intersection, "intersection"),
        (Self::Complement, "complement"),
    ];

    /// The text of a file for the result: a regular definition if all operands are, else a grammar.
    pub fn apply(self, operands: &[&Document]) -> Result<String, Refusal> {
        let is_unary = matches!(self, Operation::Star | Operation::Reverse | Operation::Complement);
        if is_unary != (operands.len() == 1) {
            return Err(Refusal::Unsuitable(if is_unary {
                "this operation takes one file".to_owned()
            } else {
                "this operation takes two files or more".to_owned()
            }));
        }
        for (index, operand) in
            operands.iter().enumerate().filter(|(_, operand)| operand.ensure_whole().is_ok())
        {
            operand
                .ensure_convertible()
                .map_err(|cause| Refusal::InOperand(index, Box::new(cause)))?;
        }
        let mut languages =
            operands.iter().map(|operand| language_of(operand)).collect::<Result<Vec<_>, _>>()?;
        if self == Operation::Complement {
            languages.extend(Language::of_alphabet(operands[0]));
        }
        Language::share(
            &mut languages,
            matches!(self, Operation::Intersection | Operation::Complement),
        );
        let mut grammars = Vec::new();
        for (index, language) in languages.iter().enumerate() {
            grammars.push(match language.context_free() {
                Err(cause) if !is_unary => return Err(Refusal::InOperand(index, Box::new(cause))),
                grammar => grammar?,
            });
        }
        let first = &languages[0];
        let all: Vec<&Grammar> = grammars.iter().collect();
        let budget = &mut operands[0].budget(STEPS);
        let side_by_side = || {
            languages
                .iter()
                .flat_map(|language| language.names.clone())
                .chain(["Start".to_owned()])
                .collect()
        };
        let result = match self {
            Operation::Union => first.with(&operations::union(&all), side_by_side()),
            Operation::Concat => first.with(&operations::concatenation(&all), side_by_side()),
            Operation::Star => first.with(&operations::star(all[0]), side_by_side()),
            Operation::Reverse => first.with(&all[0].reversed(), first.names.clone()),
            Operation::Complement => first.of_dfa(&first.dfa(budget)?.complement()),
            Operation::Intersection => intersection(&languages, &all, budget)?,
        };
        if !operands.iter().all(|operand| operand.is_regular_definition()) {
            return read_back(operands[0], result.as_grammar()?, FileKind::Grammar, result);
        }
        let text = match (self.of_expressions(operands), result.as_expression(budget)) {
            (Some(joined), Ok(made)) if made.len() < joined.len() => made,
            (Some(joined), _) => joined,
            (None, made) => made?,
        };
        read_back(operands[0], text, FileKind::Regular, result)
    }
    /// For the operations that an expression has an operator for, the operands joined by it.
    fn of_expressions(self, operands: &[&Document]) -> Option<String> {
        let bodies = || {
            operands
                .iter()
                .map(|operand| {
                    Some(
                        expression_of(operand, None)
                            .ok()?
                            .strip_prefix(RX_OPENING)?
                            .strip_suffix('\n')?
                            .to_owned(),
                    )
                })
                .collect::<Option<Vec<_>>>()
        };
        let tight =
            |body: &String| if body.contains('|') { format!("({body})") } else { body.clone() };
        let body = match self {
            Operation::Union => bodies()?.join("|"),
            Operation::Concat => bodies()?.iter().map(tight).collect(),
            Operation::Star => format!("({})*", bodies()?[0]),
            _ => return None,
        };
        Some(format!("{RX_OPENING}{body}\n"))
    }
}

impl Language {
    /// The symbols of the file's alphabet, each as a sentence, if it has more than its rules show.
    fn of_alphabet(document: &Document) -> Option<Language> {
        let letters = match document.automaton() {
            Some(automaton) => {
                automaton.input.iter().map(|t| automaton.letters[t.index()].clone()).collect()
            }
            None => vec![Letter::of_class(document.file.alphabet.as_ref()?)],
        };
        let start = Nonterminal::new(0);
        let production = |t| Rewriting {
            head: body![Symbol::N(start)],
            body: body![Symbol::T(Terminal::new(t))],
        };
        Some(Language {
            productions: (0..letters.len()).map(production).collect(),
            letters,
            characters: document.automaton().is_none(),
            glued: true,
            names: vec!["any".to_owned()],
            start,
            test: None,
        })
    }
}

/// The product of the regular operands' automata, and then Bar-Hillel's construction with the one
/// operand that may be no more than context-free.
fn intersection(
    languages: &[Language],
    grammars: &[&Grammar],
    budget: &mut Budget,
) -> Result<Language, Refusal> {
    let mut automata = Vec::new();
    let mut others = Vec::new();
    for (index, language) in languages.iter().enumerate() {
        match language.dfa(budget) {
            Ok(dfa) => automata.push(dfa),
            Err(_) => others.push(index),
        }
    }
    if let [one, another, ..] = others[..] {
        return Err(Refusal::Unsuitable(format!(
            "all files but one must be regular, since two context-free languages need not meet in \
             one; neither file {} nor file {} could be made a finite automaton",
            one + 1,
            another + 1
        )));
    }
    let mut product = automata.remove(0);
    for dfa in &automata {
        product = product.product(dfa, |a, b| a && b, budget)?.minimal(budget)?;
    }
    let [general] = others[..] else { return Ok(languages[0].of_dfa(&product)) };
    let (grammar, triples) =
        operations::intersection(&useful::reduced(grammars[general]), &product, budget)?;
    let names = triples
        .iter()
        .map(|(from, n, to)| format!("{}_{from}_{to}", languages[general].names[n.index()]));
    Ok(languages[0].with(&grammar, ["Start".to_owned()].into_iter().chain(names).collect()))
}
