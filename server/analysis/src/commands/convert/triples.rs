//! The grammar of a pushdown automaton, with the triples `[p, Z, q]` as its nonterminals.

use indexmap::IndexSet;
use sentential_render::{Block, Page};
use sentential_theory::machine::{Kind, Move, Variable};
use sentential_theory::{Budget, StateId, Terminal};

use super::pushdown::with_acceptance;
use crate::language::productions::Language;
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;

/// The most productions of one move that are written out.
const MAX_LISTED: usize = 64;

pub(super) fn by_triples(
    named: &NamedMachine,
    working: Option<&mut Page>,
    budget: &mut Budget,
) -> Result<Language, Refusal> {
    let ready = made_ready(named, budget)?;
    let (grammar, variables) = ready.machine.pushdown_grammar(budget)?;
    if let Some(page) = working {
        ready.ensure_small()?;
        if ready.machine != named.machine {
            page.heading("The machine, made ready")
                .text("It accepts by empty stack, and each move pops one symbol.")
                .add(Block::Code(ready.text()?));
        }
        explain(&ready, page);
    }
    let name = |variable: &Variable| match *variable {
        Variable::Pops(from, top, to) => triple(&ready, from, top, &ready.states[to]),
        _ => "S".to_owned(),
    };
    let names = variables.iter().map(name).map(|name| name.trim_matches(['[', ']']).to_owned());
    Ok(ready.with_rules(Vec::new(), Vec::new()).with(&grammar, names.collect()))
}

fn made_ready(named: &NamedMachine, budget: &mut Budget) -> Result<NamedMachine, Refusal> {
    let is_by_stack =
        matches!(named.machine.kind, Kind::Pushdown { bottom: Some(_), by_empty_stack: true });
    if is_by_stack && named.machine.moves.iter().all(|step| step.pop.is_some()) {
        return Ok(named.clone());
    }
    let mut ready = with_acceptance(named.clone(), true);
    let moves = std::mem::take(&mut ready.machine.moves);
    let tops: IndexSet<Terminal> = moves.iter().flat_map(|step| step.write.clone()).collect();
    budget.spend(40 * moves.len() * tops.len())?;
    for step in moves {
        if step.pop.is_some() {
            ready.machine.moves.push(step);
            continue;
        }
        for &top in &tops {
            let write = [&step.write[..], &[top]].concat();
            ready.machine.moves.push(Move { pop: Some(top), write, ..step.clone() });
        }
    }
    Ok(ready)
}

fn triple(named: &NamedMachine, from: StateId, top: Terminal, to: &str) -> String {
    format!("[{}, {}, {to}]", named.states[from], named.symbol(Some(top)))
}

/// The production of a move, with these states after each symbol that it pushes.
fn production(named: &NamedMachine, step: &Move, between: &[String]) -> String {
    let mut body = Vec::from_iter(step.read.map(|t| named.symbol(Some(t))));
    let mut state = &named.states[step.to];
    for (&pushed, next) in step.write.iter().zip(between) {
        body.push(format!("[{state}, {}, {next}]", named.symbol(Some(pushed))));
        state = next;
    }
    let head = step.pop.map(|top| triple(named, step.from, top, state)).unwrap_or_default();
    format!("{head} -> {}", if body.is_empty() { "ε".to_owned() } else { body.join(" ") })
}

fn explain(named: &NamedMachine, page: &mut Page) {
    let Kind::Pushdown { bottom: Some(bottom), .. } = named.machine.kind else { return };
    let mut lines = Vec::new();
    for &start in &named.machine.starts {
        lines.extend(
            named.states.iter().map(|to| format!("S -> {}", triple(named, start, bottom, to))),
        );
    }
    page.heading("The start")
        .text("`[p, Z, q]` derives the inputs that take the machine from p to q while Z is popped.")
        .add(Block::Code(lines.join("\n")));
    for step in &named.machine.moves {
        let pushed = if step.write.is_empty() {
            "ε".to_owned()
        } else {
            named.alphabet().sentence(&step.write)
        };
        page.heading(format!(
            "The move δ({}, {}, {}) = ({}, {pushed})",
            named.states[step.from],
            named.symbol(step.read),
            named.symbol(step.pop),
            named.states[step.to]
        ));
        let count = named.states.len().checked_pow(step.write.len() as u32);
        let mut choices = vec![Vec::new()];
        if count.is_some_and(|count| count <= MAX_LISTED) {
            for _ in &step.write {
                let longer = |front: &Vec<String>| -> Vec<Vec<String>> {
                    named
                        .states
                        .iter()
                        .map(|state| [&front[..], std::slice::from_ref(state)].concat())
                        .collect()
                };
                choices = choices.iter().flat_map(longer).collect();
            }
        } else {
            choices[0] =
                (1..=step.write.len()).map(|n| named.fresh_name(&format!("r{n}"))).collect();
            page.text(format!("For every choice of states for {}:", choices[0].join(", ")));
        }
        let lines: Vec<String> =
            choices.iter().map(|between| production(named, step, between)).collect();
        page.add(Block::Code(lines.join("\n")));
    }
    page.text(
        "The result leaves out the triples that derive nothing, or that the start does not reach.",
    );
}
