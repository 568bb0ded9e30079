//! Picks the construction for some files, and the kind of file for the result.

use sentential_syntax::ast::{FileKind, Notation};
use sentential_theory::machine::Kind;
use sentential_theory::{Budget, Exhausted};

use super::automata::of_automata;
use super::context_free::of_context_free;
use super::operation::Operation;
use super::productions::{of_any_type, of_linear_grammars};
use crate::commands::convert::expression::{notation_for, rx_file, short_expression};
use crate::commands::convert::kinds::Approach;
use crate::commands::convert::pushdown::top_down;
use crate::commands::convert::turing::reducer;
use crate::language::compare::read_back;
use crate::language::of_file::grammar_of;
use crate::language::productions::Language;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

const STEPS: u64 = 200_000_000;

/// The text of a file for the result, and its kind. It is a regular definition if all operands are,
/// and else a grammar; but by the textbook, machines give a machine.
pub fn combine_files(
    operation: Operation,
    operands: &[&Document],
    approach: Approach,
) -> Result<(String, FileKind), Refusal> {
    let languages = languages(operation, operands)?;
    let budget = &mut operands[0].budget(STEPS);
    let is_general = languages.iter().any(|language| language.grammar().is_none())
        && !matches!(operation, Operation::Intersection | Operation::Complement);
    let (result, dfa) = match is_general {
        true => (of_any_type(operation, languages.clone(), budget)?, None),
        false => of_context_free(operation, &languages, budget)?,
    };
    let is_textbook = approach != Approach::Compact;
    let (text, kind) = if !is_general && operands.iter().all(|one| one.is_regular_definition()) {
        let notation = notation_for(operands[0], approach);
        let expression = match (
            joined_expressions(operation, operands, notation),
            result.as_expression(dfa, notation, budget),
        ) {
            (Some(joined), Ok(made)) if made.len() < joined.len() && !is_textbook => made,
            (Some(joined), _) => joined,
            (None, Err(refusal)) if refusal == Exhausted.into() => {
                return Err(Refusal::Limit(
                    "the expression would be too large; convert the files to DFAs first, and the result is a grammar"
                        .to_owned(),
                ));
            }
            (None, made) => made?,
        };
        (rx_file(&expression, notation), FileKind::Regular)
    } else if !is_textbook {
        (if is_general { result.as_bare_grammar() } else { result.as_grammar() }, FileKind::Grammar)
    } else if operands.iter().all(|one| one.automaton().is_some()) {
        (machine(operation, operands, &result, budget)?, FileKind::Machine)
    } else {
        let regular = operation.joint().and_then(|joint| of_linear_grammars(joint, &languages));
        (regular.as_ref().unwrap_or(&result).as_bare_grammar(), FileKind::Grammar)
    };
    Ok((read_back(operands[0], text, kind, result)?, kind))
}

/// Those of the operands, over one alphabet.
fn languages(operation: Operation, operands: &[&Document]) -> Result<Vec<Language>, Refusal> {
    if operands.is_empty() || operation.is_unary() != (operands.len() == 1) {
        let wanted = if operation.is_unary() { "one file" } else { "two files or more" };
        return Err(Refusal::Unsuitable(format!("this operation takes {wanted}")));
    }
    let mut languages = Vec::new();
    for (index, operand) in operands.iter().enumerate() {
        operand.ensure_whole()?;
        let language = operand.ensure_convertible().and_then(|()| grammar_of(operand));
        languages.push(language.map_err(|cause| Refusal::InOperand(index, Box::new(cause)))?);
    }
    if operation == Operation::Complement {
        languages.extend(Language::of_alphabet(operands[0]));
    }
    Language::share(
        &mut languages,
        matches!(operation, Operation::Intersection | Operation::Complement),
    );
    Ok(languages)
}

/// A finite automaton is made from the operands' own states, and any other from the result's grammar.
fn machine(
    operation: Operation,
    operands: &[&Document],
    result: &Language,
    budget: &mut Budget,
) -> Result<String, Refusal> {
    let machines: Vec<_> =
        operands.iter().filter_map(|one| Some(one.automaton()?.named.clone())).collect();
    if machines.iter().all(|named| named.machine.kind == Kind::Finite) {
        let machines: Vec<_> = machines.into_iter().map(|named| named.over_its_input()).collect();
        of_automata(operation, &machines, budget)?.text()
    } else if result.grammar().is_some() {
        top_down(result.clone())?.text()
    } else {
        reducer(result.clone(), budget)?.text()
    }
}

/// For the operations that an expression has an operator for, the operands joined by it.
fn joined_expressions(
    operation: Operation,
    operands: &[&Document],
    notation: Notation,
) -> Option<String> {
    let (bar, plus) = if notation == Notation::Textbook { (" + ", "^+") } else { ("|", "+") };
    operation.joint()?;
    let bodies: Vec<String> = operands
        .iter()
        .map(|operand| short_expression(operand, notation, None).ok())
        .collect::<Option<_>>()?;
    let tight = |body: &String| if body.contains(bar) { format!("({body})") } else { body.clone() };
    Some(match operation {
        Operation::Union => bodies.join(bar),
        Operation::Concat => bodies.iter().map(tight).collect(),
        Operation::Plus => format!("({}){plus}", bodies[0]),
        _ => format!("({})*", bodies[0]),
    })
}
