//! To a finite automaton.

use rustc_hash::FxHashSet;
use sentential_render::{Block, Page, Table};
use sentential_theory::finite::{Dfa, Nfa};
use sentential_theory::machine::Kind;
use sentential_theory::regex::Positions;
use sentential_theory::{Budget, PerState, StateId, useful};

use crate::language::of_file::language_of;
use crate::language::productions::CONVERSION_STEPS;
use crate::model::alphabet::Letter;
use crate::model::document::Document;
use crate::model::machine::named::{MAX_EXPLAINED, NamedMachine, too_many_to_explain};
use crate::model::refusal::Refusal;
use crate::model::regular::expressions::too_large;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Construction {
    /// Thompson's automaton, or the machine as it is written.
    Thompson,
    /// Without ε-moves.
    Glushkov,
    Subsets,
    Minimal,
}

pub(super) fn first_automaton(
    document: &Document,
    budget: &mut Budget,
) -> Result<NamedMachine, Refusal> {
    let definition = document
        .definitions()
        .and_then(|all| Some((all.regular, all.regular.definitions[all.start_rule()?]?)));
    if let Some((regular, id)) = definition {
        let nfa = regular.expressions.thompson(id, budget);
        let nfa = nfa.map_err(|_| Refusal::Limit(too_large("the automaton")))?;
        return Ok(NamedMachine::finite(&nfa, &regular.letters));
    }
    if let Some(automaton) =
        document.automaton().filter(|automaton| automaton.machine.kind == Kind::Finite)
    {
        return Ok(automaton.named.clone());
    }
    let language = language_of(document)?.disjoint();
    let nfa = match Nfa::of_grammar(&useful::reduced(&language.context_free()?), budget)? {
        Some(nfa) => nfa,
        None => return Ok(without_trap(&language.dfa(budget)?, &language.letters).0),
    };
    Ok(NamedMachine::finite(&Positions::new(&nfa, false, budget)?.nfa(), &language.letters))
}

pub(crate) fn finite_automaton(
    document: &Document,
    form: Construction,
    working: Option<&mut Page>,
) -> Result<NamedMachine, Refusal> {
    document.ensure_whole()?;
    let budget = &mut document.budget(CONVERSION_STEPS);
    let first = first_automaton(document, budget)?;
    let nfa = first.machine.nfa();
    let letters = &first.letters;
    match form {
        Construction::Glushkov if document.regular().is_some() => {
            return Ok(NamedMachine::finite(&Positions::new(&nfa, false, budget)?.nfa(), letters));
        }
        Construction::Thompson | Construction::Glushkov => return Ok(first),
        _ => {}
    }
    let (dfa, subsets) = budget
        .lend(budget.left() / 3, |budget| Dfa::of_subsets(&nfa, letters.len(), budget))
        .map_err(|_| Refusal::Limit(too_large("the automaton")))?;
    let (determined, rows) = without_trap(&dfa, letters);
    if let Some(page) = working {
        if determined.states.len().max(first.states.len() / 4) > MAX_EXPLAINED {
            return Err(too_many_to_explain());
        }
        explain_subsets(page, &first, &determined, rows.iter().map(|&state| &subsets[state][..]));
        if form == Construction::Minimal {
            page.heading("The distinguishable states").text(
                "Each cell has a shortest input that tells two states apart. Those with = are \
                 merged.",
            );
            page.add(Block::Table(distinctions(&dfa, &determined, &rows)));
        }
    }
    Ok(if form == Construction::Minimal {
        without_trap(&dfa.minimal(budget)?, letters).0
    } else {
        determined
    })
}

/// `subsets` has the NFA's states for each state of the DFA.
fn explain_subsets<'a>(
    page: &mut Page,
    nfa: &NamedMachine,
    dfa: &NamedMachine,
    subsets: impl Iterator<Item = &'a [StateId]>,
) {
    let mut table = dfa.table();
    table.header.insert(1, "Subset".to_owned());
    for (row, subset) in table.rows.iter_mut().zip(subsets) {
        row.insert(1, nfa.set_name(subset));
    }
    page.heading("The NFA").add(Block::Table(nfa.table()));
    page.heading("The subset construction")
        .text("Each state is the set of states that the NFA can be in. The empty set is left out.")
        .add(Block::Table(table));
}

/// The automaton without its dead state, and the state that each of its own was.
pub(super) fn without_trap(dfa: &Dfa, letters: &[Letter]) -> (NamedMachine, Vec<StateId>) {
    let old = dfa.to_nfa();
    let kept: Vec<StateId> =
        dfa.states().filter(|&state| state == StateId::FIRST || !dfa.is_trap(state)).collect();
    let renumbered = |state: StateId| StateId::new(kept.partition_point(|&other| other < state));
    let mut new = Nfa {
        starts: vec![StateId::FIRST],
        accepting: PerState::default(),
        edges: PerState::default(),
    };
    for &state in &kept {
        new.accepting.push(dfa.accepting[state]);
        new.edges
            .push(old.edges[state].iter().map(|&(label, to)| (label, renumbered(to))).collect());
    }
    (NamedMachine::finite(&new, letters), kept)
}

/// `states` has the DFA's state for each of the named machine's.
pub(crate) fn distinctions(dfa: &Dfa, named: &NamedMachine, states: &[StateId]) -> Table {
    let apart = |p: StateId, q: StateId| {
        let mut seen = FxHashSet::default();
        let mut todo = std::collections::VecDeque::from([(p, q, Vec::new())]);
        while let Some((p, q, word)) = todo.pop_front() {
            if dfa.accepting[p] != dfa.accepting[q] {
                return named.alphabet().sentence(&word);
            }
            for (t, to) in dfa.moves(p) {
                if seen.insert((to, dfa.next(q, t))) {
                    todo.push_back((to, dfa.next(q, t), [&word[..], &[t]].concat()));
                }
            }
        }
        "=".to_owned()
    };
    let names = &named.states.0;
    let last = states.len() - 1;
    let mut rows = Vec::new();
    for i in 1..=last {
        let mut row = vec![names[i].clone()];
        row.extend((0..i).map(|j| apart(states[i], states[j])));
        row.resize(1 + last, String::new());
        rows.push(row);
    }
    Table {
        header: [String::new()].into_iter().chain(names[..last].iter().cloned()).collect(),
        rows,
        marked: Vec::new(),
    }
}
