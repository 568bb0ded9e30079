//! To a regular expression, from a finite automaton.

use sentential_render::prose::code;
use sentential_render::{Block, Page, Table};
use sentential_syntax::ast::Notation;
use sentential_theory::finite::Dfa;
use sentential_theory::regex::{Expressions, Id};
use sentential_theory::{Budget, StateId};

use super::finite::{Construction, finite_automaton, without_trap};
use super::given::given_automaton;
use super::kinds::Approach;
use crate::language::productions::{CONVERSION_STEPS, Language};
use crate::model::document::Document;
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;
use crate::model::regular::print::ExpressionWriter;

/// The one that the settings name, or else the one that goes with the approach.
pub(crate) fn notation_for(document: &Document, approach: Approach) -> Notation {
    match document.settings.notation {
        Some(Notation::Textbook) => Notation::Textbook,
        None if approach != Approach::Compact => Notation::Textbook,
        _ => Notation::Posix,
    }
}

/// The text of an `.rx` file.
pub(crate) fn rx_file(expression: &str, notation: Notation) -> String {
    format!("%notation {}\nstart = {expression}\n", notation.name())
}

pub(super) fn expression_by(
    document: &Document,
    approach: Approach,
    mut working: Option<&mut Page>,
) -> Result<String, Refusal> {
    let notation = notation_for(document, approach);
    if approach == Approach::Compact {
        return Ok(rx_file(&short_expression(document, notation, working)?, notation));
    }
    let budget = &mut document.budget(CONVERSION_STEPS);
    let given = given_automaton(document, working.as_deref_mut(), budget)?;
    let method = if approach == Approach::Kleene { by_kleene } else { eliminate };
    Ok(rx_file(&method(&given, notation, working, budget)?, notation))
}

/// The shorter of the expressions for the minimal DFA and for the automaton as it is given.
pub(crate) fn short_expression(
    document: &Document,
    notation: Notation,
    working: Option<&mut Page>,
) -> Result<String, Refusal> {
    let direct = finite_automaton(document, Construction::Glushkov, None)?;
    let minimal = finite_automaton(document, Construction::Minimal, None).ok();
    ensure_characters(minimal.as_ref().unwrap_or(&direct))?;
    let budget = &mut document.budget(CONVERSION_STEPS);
    let mut results = Vec::new();
    for named in minimal.iter().chain([&direct]) {
        let text =
            budget.lend(budget.left() / 2, |budget| eliminate(named, notation, None, budget));
        results.extend(text.map(|text| (text, named)));
    }
    let Some((text, named)) = results.into_iter().min_by_key(|(text, _)| text.len()) else {
        return Err(Refusal::Limit("the expression would be too large".to_owned()));
    };
    if let Some(page) = working {
        page.heading("The automaton").add(Block::Table(named.table()));
        eliminate(named, notation, named.ensure_small().is_ok().then_some(page), budget)?;
    }
    Ok(text)
}

fn text_of(
    named: &NamedMachine,
    notation: Notation,
    expressions: &Expressions,
    id: Id,
) -> Result<String, Refusal> {
    let textbook = notation == Notation::Textbook;
    ExpressionWriter { expressions, letters: &named.letters, names: vec!["start"], textbook }
        .text(id)
}

pub(crate) fn eliminate(
    named: &NamedMachine,
    notation: Notation,
    mut working: Option<&mut Page>,
    budget: &mut Budget,
) -> Result<String, Refusal> {
    ensure_characters(named)?;
    // The elimination adds a first and a last state.
    let ends = ["start", "end"].map(|stem| named.fresh_name(stem));
    let name = |state: StateId| {
        named.states.iter().chain(&ends).nth(state.index()).cloned().unwrap_or_default()
    };
    if let Some(page) = &mut working {
        page.text(format!(
            "A new state {} moves on ε to the start, and each final state on ε to a new state \
             {}. To eliminate a state, each edge into it is joined with each edge out of it, with \
             its own loop starred between them.",
            code(&ends[0]),
            code(&ends[1])
        ));
    }
    let mut expressions = Expressions::new(named.letters.len());
    let id =
        expressions.of_automaton(&named.machine.nfa(), budget, |expressions, state, edges| {
            let Some(page) = &mut working else { return };
            let mut rows = Vec::new();
            for (from, out) in edges.entries() {
                for (&to, &id) in out {
                    let label = text_of(named, notation, expressions, id).unwrap_or_default();
                    rows.push([name(from), name(to), label]);
                }
            }
            page.heading(format!("Eliminate {}", name(state)))
                .add(Block::Table(Table::new(["From", "To", "By"], rows)));
        })?;
    text_of(named, notation, &expressions, id)
}

fn by_kleene(
    named: &NamedMachine,
    notation: Notation,
    working: Option<&mut Page>,
    budget: &mut Budget,
) -> Result<String, Refusal> {
    ensure_characters(named)?;
    let mut expressions = Expressions::new(named.letters.len());
    let (id, rounds) = expressions.by_kleene(&named.machine.nfa(), budget)?;
    let text = |id: Id| text_of(named, notation, &expressions, id);
    let Some(page) = working else { return text(id) };
    page.text(
        "In round k, R(i, j) has the paths from i to j that pass only through the first k states. \
         It is R(i, j) + R(i, k) R(k, k)* R(k, j) of the round before, simplified. The result is the \
         union of the last round's entries from the start to each final state.",
    );
    for (k, paths) in rounds.iter().enumerate() {
        let mut table = Table { header: vec!["From".to_owned()], ..Table::default() };
        table.header.extend(named.states.iter().map(|name| format!("to {name}")));
        for (name, entries) in named.states.iter().zip(paths.iter()) {
            let cells = entries.iter().map(|&entry| text(entry));
            table.rows.push([Ok(name.clone())].into_iter().chain(cells).collect::<Result<_, _>>()?);
        }
        let through =
            k.checked_sub(1).map(|last| format!(": also through {}", named.states.0[last]));
        page.heading(format!("Round {k}{}", through.unwrap_or_default())).add(Block::Table(table));
    }
    text(id)
}

fn ensure_characters(named: &NamedMachine) -> Result<(), Refusal> {
    let mut letters = named.input.iter().map(|t| &named.letters[t.index()]);
    match letters.find(|letter| letter.characters().is_none()) {
        Some(token) => Err(Refusal::Unsuitable(format!(
            "a regular definition is made of characters, and `{}` is one token; `%terminals \
             characters` spells the tokens out",
            token.text
        ))),
        None => Ok(()),
    }
}

impl Language {
    /// `dfa` is the language's own, if it is known. Its letters must then be disjoint.
    pub fn as_expression(
        &self,
        dfa: Option<Dfa>,
        notation: Notation,
        budget: &mut Budget,
    ) -> Result<String, Refusal> {
        let (named, _) = match dfa {
            Some(dfa) => without_trap(&dfa, &self.letters),
            None => {
                let language = self.clone().disjoint();
                without_trap(&language.dfa(budget)?, &language.letters)
            }
        };
        eliminate(&named, notation, None, budget)
    }
}
