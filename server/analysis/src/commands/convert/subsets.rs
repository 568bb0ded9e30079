//! ε-moves are removed, and automata made deterministic and total, as courses do it.

use sentential_render::prose::{code, listed};
use sentential_render::{Block, Page, Table};
use sentential_theory::finite::Dfa;
use sentential_theory::machine::Move;
use sentential_theory::{Budget, PerState, StateId};

use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;
use crate::model::regular::expressions::too_large;

pub(crate) fn closures_table(named: &NamedMachine, budget: &mut Budget) -> Result<Table, Refusal> {
    let closures = named.machine.nfa().closures(budget)?;
    let row = |(state, closure): (StateId, &Vec<StateId>)| {
        [named.states[state].clone(), named.set_name(closure)]
    };
    Ok(Table::new(["State", "ε-closure"], closures.entries().map(row)))
}

pub(super) fn without_epsilon(
    named: &NamedMachine,
    working: Option<&mut Page>,
    budget: &mut Budget,
) -> Result<NamedMachine, Refusal> {
    if let Some(page) = working {
        page.heading("The ε-closures").add(Block::Table(closures_table(named, budget)?)).text(
            "A state moves on a symbol to the closure of all that its own closure reaches on that \
             symbol. The start state is final if its closure has a final state.",
        );
    }
    Ok(named.with_nfa(&named.machine.nfa().without_epsilon(budget)?, named.states.clone()))
}

/// A DFA gets a trap for the moves that it lacks. Any other automaton gets sets as its states.
pub(crate) fn total(
    named: &NamedMachine,
    working: Option<&mut Page>,
    budget: &mut Budget,
) -> Result<NamedMachine, Refusal> {
    if !named.is_dfa() {
        let (dfa, names) = determinised(named, working, budget)?;
        return Ok(named.with_nfa(&dfa.to_total_nfa(), names));
    }
    let mut result = named.clone();
    let trap = StateId::new(named.states.len());
    budget.spend(100 * named.states.len() * named.input.len())?;
    for (state, indexes) in named.machine.moves_by_state().entries() {
        for &t in &named.input {
            if indexes.iter().all(|&index| named.machine.moves[index].read != Some(t)) {
                result.machine.moves.push(Move::stack(state, Some(t), None, trap, Vec::new()));
            }
        }
    }
    if result.machine.moves.len() == named.machine.moves.len() {
        return Ok(result);
    }
    let loops = named.input.iter().map(|&t| Move::stack(trap, Some(t), None, trap, Vec::new()));
    result.machine.moves.extend(loops);
    result.machine.moves.sort_by_key(|step| (step.from, step.read));
    result.machine.accepting.push(false);
    result.states.push(named.fresh_name("trap"));
    if let Some(page) = working {
        page.heading("The missing moves").text(format!(
            "Each leads to the new state {}, which is not final and is never left.",
            code(&result.states[trap])
        ));
    }
    Ok(result)
}

/// The part that can be reached, with a name for each state.
pub(super) fn determinised(
    named: &NamedMachine,
    mut working: Option<&mut Page>,
    budget: &mut Budget,
) -> Result<(Dfa, PerState<String>), Refusal> {
    let is_dfa = named.is_dfa();
    let named = &if is_dfa { total(named, working.as_deref_mut(), budget)? } else { named.clone() };
    let (dfa, subsets) = budget
        .lend(budget.left() / 3, |budget| {
            Dfa::of_subsets(&named.machine.nfa(), named.letters.len(), budget)
        })
        .map_err(|_| Refusal::Limit(too_large("the automaton")))?;
    let name = |subset: &Vec<StateId>| match subset[..] {
        [only] if is_dfa => named.states[only].clone(),
        _ => named.set_name(subset),
    };
    let names: PerState<String> = subsets.iter().map(name).collect();
    let Some(page) = working else { return Ok((dfa, names)) };
    if is_dfa {
        let unreached = named.states.iter().filter(|name| !names.contains(name));
        let unreached = listed(unreached.map(code), 30, "and");
        if !unreached.is_empty() {
            page.heading("The states that no input reaches")
                .text(format!("Left out: {unreached}."));
        }
        return Ok((dfa, names));
    }
    let result = named.with_nfa(&dfa.to_total_nfa(), names.clone());
    result.ensure_small()?;
    if named.machine.moves.iter().any(|step| step.read.is_none()) {
        page.heading("The ε-closures").add(Block::Table(closures_table(named, budget)?));
    }
    page.heading("The subset construction")
        .text(
            "Each state is the set of states that the NFA can be in, and is final if one of them \
             is. Only the sets that some input reaches are made.",
        )
        .add(Block::Table(result.table()));
    Ok((dfa, names))
}
