//! The operations on context-free languages.

use sentential_render::prose::{counted, number};
use sentential_theory::finite::Dfa;
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::{
    Budget, Grammar, Nonterminal, PerState, Symbol, Terminal, body, operations, useful,
};

use super::operation::Operation;
use crate::language::productions::Language;
use crate::model::alphabet::Letter;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

/// Each becomes a production, which is printed and read back. A complement has every move that its operand lacks.
const MAX_MOVES: usize = 200_000;

/// A language, with its minimal DFA if it was made from that.
pub(super) type Combined = (Language, Option<Dfa>);

fn of_dfa(language: &Language, dfa: Dfa) -> Result<Combined, Refusal> {
    let is_trap: PerState<bool> = dfa.states().map(|state| dfa.is_trap(state)).collect();
    let moves =
        dfa.states().flat_map(|state| dfa.moves(state)).filter(|&(_, to)| !is_trap[to]).count();
    if moves > MAX_MOVES {
        return Err(Refusal::Limit(format!(
            "the result's automaton has {}, which is more than the limit of {}",
            counted(moves, "move"),
            number(MAX_MOVES as u64)
        )));
    }
    Ok((language.of_dfa(&dfa), Some(dfa)))
}

/// For languages over one alphabet. A complement may have that alphabet as a second.
pub(super) fn of_context_free(
    operation: Operation,
    languages: &[Language],
    budget: &mut Budget,
) -> Result<Combined, Refusal> {
    let mut grammars = Vec::new();
    for (index, language) in languages.iter().enumerate() {
        grammars.push(match language.context_free() {
            Err(cause) if !operation.is_unary() => {
                return Err(Refusal::InOperand(index, Box::new(cause)));
            }
            grammar => grammar?,
        });
    }
    let first = &languages[0];
    let all: Vec<&Grammar> = grammars.iter().collect();
    let side_by_side = || {
        languages
            .iter()
            .flat_map(|language| language.names.clone())
            .chain(["Start".to_owned()])
            .collect()
    };
    let language = match operation {
        Operation::Union => first.with(&operations::union(&all), side_by_side()),
        Operation::Concat => first.with(&operations::concatenation(&all), side_by_side()),
        Operation::Star => first.with(&operations::star(all[0]), side_by_side()),
        Operation::Plus => first.with(&operations::plus(all[0]), side_by_side()),
        Operation::Reverse => first.with(&all[0].reversed(), first.names.clone()),
        Operation::Complement => return of_dfa(first, first.dfa(budget)?.complement()),
        Operation::Intersection => return intersection(languages, &all, budget),
    };
    Ok((language, None))
}

impl Language {
    /// The symbols of the file's alphabet, each as a sentence, if it has more than its rules show.
    pub(super) fn of_alphabet(document: &Document) -> Option<Language> {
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
) -> Result<Combined, Refusal> {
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
    let [general] = others[..] else { return of_dfa(&languages[0], product) };
    let (grammar, triples) =
        operations::intersection(&useful::reduced(grammars[general]), &product, budget)?;
    let names = triples
        .iter()
        .map(|(from, n, to)| format!("{}_{from}_{to}", languages[general].names[n.index()]));
    Ok((languages[0].with(&grammar, ["Start".to_owned()].into_iter().chain(names).collect()), None))
}
