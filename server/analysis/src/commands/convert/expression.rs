//! To a regular expression, by eliminating the states of a finite automaton.

use sentential_render::{Block, Page, Table};
use sentential_theory::regex::{Expressions, Id};
use sentential_theory::{Budget, StateId};

use super::finite::{Construction, MAX_EXPLAINED, finite_automaton, without_trap};
use crate::language::productions::{CONVERSION_STEPS, Language, RX_OPENING};
use crate::model::document::Document;
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;
use crate::model::regular::print::ExpressionWriter;

/// The shorter of the expressions for the minimal DFA and for the automaton as it is given.
pub(crate) fn expression_of(
    document: &Document,
    working: Option<&mut Page>,
) -> Result<String, Refusal> {
    let direct = finite_automaton(document, Construction::Glushkov, None)?;
    let minimal = finite_automaton(document, Construction::Minimal, None).ok();
    ensure_characters(minimal.as_ref().unwrap_or(&direct))?;
    let budget = &mut document.budget(CONVERSION_STEPS);
    let mut results = Vec::new();
    for named in minimal.iter().chain([&direct]) {
        if let Ok(text) = budget.lend(budget.left() / 2, |budget| eliminate(named, None, budget)) {
            results.push((text, named));
        }
    }
    let Some((text, named)) = results.into_iter().min_by_key(|(text, _)| text.len()) else {
        return Err(Refusal::Limit("the expression would be too large".to_owned()));
    };
    if working.is_some() {
        eliminate(named, working, budget)?;
    }
    Ok(text)
}

/// The text of an `.rx` file for a finite automaton.
fn eliminate(
    named: &NamedMachine,
    mut working: Option<&mut Page>,
    budget: &mut Budget,
) -> Result<String, Refusal> {
    ensure_characters(named)?;
    let text_of = |expressions: &Expressions, id: Id| {
        ExpressionWriter {
            expressions,
            letters: &named.letters,
            names: vec!["start"],
            textbook: false,
        }
        .text(id)
    };
    // The elimination adds a first and a last state.
    let name = |state: StateId| named.state_name(state).to_owned();
    if let Some(page) = &mut working {
        page.heading("The automaton").add(Block::Table(named.table()));
    }
    let mut working = working.filter(|_| named.states.len() <= MAX_EXPLAINED);
    let mut expressions = Expressions::new(named.letters.len());
    let id =
        expressions.of_automaton(&named.machine.nfa(), budget, |expressions, state, edges| {
            let Some(page) = &mut working else { return };
            let mut rows = Vec::new();
            for (from, out) in edges.entries() {
                for (&to, &id) in out {
                    rows.push([name(from), name(to), text_of(expressions, id).unwrap_or_default()]);
                }
            }
            page.heading(format!("Eliminate {}", name(state)))
                .add(Block::Table(Table::new(["From", "To", "By"], rows)));
        })?;
    Ok(format!("{RX_OPENING}{}\n", text_of(&expressions, id)?))
}

fn ensure_characters(named: &NamedMachine) -> Result<(), Refusal> {
    if let Some(token) = named
        .input
        .iter()
        .map(|t| &named.letters[t.index()])
        .find(|letter| letter.characters().is_none())
    {
        return Err(Refusal::Unsuitable(format!(
            "a regular definition is made of characters, and `{}` is one token; `%terminals \
             characters` spells the tokens out",
            token.text
        )));
    }
    Ok(())
}

impl Language {
    pub fn as_expression(&self, budget: &mut Budget) -> Result<String, Refusal> {
        let language = self.clone().disjoint();
        eliminate(&without_trap(&language.dfa(budget)?, &language.letters).0, None, budget)
    }
}
