//! Among finite automata and expressions.

use sentential_render::prose::counted;
use sentential_render::{Block, Page, Table};
use sentential_theory::finite::{Dfa, Nfa};
use sentential_theory::machine::Kind;
use sentential_theory::regex::{Expressions, Id, Positions};
use sentential_theory::{Budget, useful};

use crate::language::definition::{CONVERSION_STEPS, Language, NOT_REGULAR, RX_OPENING};
use crate::model::alphabet::Letter;
use crate::model::document::Document;
use crate::model::machine::named::Named;
use crate::model::refusal::Refusal;
use crate::model::regular::expressions::too_large;
use crate::model::regular::print::Writer;

/// The most states for which the working is shown.
const MAX_EXPLAINED: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Construction {
    /// Thompson's automaton, or the machine as it is written.
    Thompson,
    /// Without ε-moves.
    Glushkov,
    Subsets,
    Minimal,
}

impl Document {
    fn first_automaton(&self, budget: &mut Budget) -> Result<Named, Refusal> {
        let definition = self
            .regular
            .as_ref()
            .and_then(|regular| Some((regular, regular.definitions[self.start_rule()?]?)));
        if let Some((regular, id)) = definition {
            return Ok(Named::finite(
                &regular
                    .expressions
                    .thompson(id, budget)
                    .map_err(|_| Refusal(too_large("the automaton")))?,
                &regular.letters,
            ));
        } else if let Some(automaton) =
            self.automaton.as_ref().filter(|automaton| automaton.machine.kind == Kind::Finite)
        {
            return Ok(automaton.named.clone());
        }
        let language = self.language()?.disjoint();
        let nfa = Nfa::of_grammar(&useful::reduced(&language.context_free()?), budget)?;
        let nfa = nfa.ok_or_else(|| Refusal(NOT_REGULAR.to_owned()))?;
        Ok(Named::finite(&Positions::new(&nfa, false, budget)?.nfa(), &language.letters))
    }

    pub(crate) fn finite(
        &self,
        form: Construction,
        working: Option<&mut Page>,
    ) -> Result<Named, Refusal> {
        self.ensure_whole()?;
        let budget = &mut self.budget(CONVERSION_STEPS);
        let first = self.first_automaton(budget)?;
        let (nfa, letters) = (first.machine.nfa(), &first.letters);
        match form {
            Construction::Glushkov if self.regular.is_some() => {
                return Ok(Named::finite(&Positions::new(&nfa, false, budget)?.nfa(), letters));
            }
            Construction::Thompson | Construction::Glushkov => return Ok(first),
            _ => {}
        }
        let (dfa, subsets) = budget
            .lend(budget.left() / 3, |budget| Dfa::of_subsets(&nfa, letters.len(), budget))
            .map_err(|_| Refusal(too_large("the automaton")))?;
        let (determined, rows) = without_trap(&dfa, letters);
        if let Some(page) = working {
            if determined.states.len().max(first.states.len() / 4) > MAX_EXPLAINED {
                return Refusal::because(format!(
                    "the steps are shown only up to the limit of {}",
                    counted(MAX_EXPLAINED, "state")
                ));
            }
            let mut table = determined.table();
            table.header.insert(1, "Subset".to_owned());
            for (row, &state) in table.rows.iter_mut().zip(&rows) {
                row.insert(
                    1,
                    format!(
                        "{{{}}}",
                        subsets[state]
                            .iter()
                            .map(|&member| first.states[member as usize].as_str())
                            .collect::<Vec<_>>()
                            .join(", ")
                    ),
                );
            }
            page.heading("The NFA").add(Block::Table(first.table()));
            page.heading("The subset construction")
                .text(
                    "Each state is the set of states that the NFA can be in. The empty set is \
                     left out.",
                )
                .add(Block::Table(table));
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

    pub(crate) fn expression(&self, working: Option<&mut Page>) -> Result<String, Refusal> {
        let direct = self.finite(Construction::Glushkov, None)?;
        let minimal = self.finite(Construction::Minimal, None).ok();
        ensure_characters(minimal.as_ref().unwrap_or(&direct))?;
        let (budget, mut best) = (&mut self.budget(CONVERSION_STEPS), None::<(String, &Named)>);
        for named in minimal.iter().chain([&direct]) {
            let text = budget.lend(budget.left() / 2, |budget| eliminate(named, None, budget));
            best = [best, text.ok().map(|text| (text, named))]
                .into_iter()
                .flatten()
                .min_by_key(|(text, _)| text.len());
        }
        let (text, named) =
            best.ok_or_else(|| Refusal("the expression would be too large".to_owned()))?;
        working.map(|page| eliminate(named, Some(page), budget)).transpose()?;
        Ok(text)
    }
}

/// The automaton without its dead state, and the state that each of its own was.
fn without_trap(dfa: &Dfa, letters: &[Letter]) -> (Named, Vec<usize>) {
    let (nfa, kept) = (
        dfa.to_nfa(),
        (0..dfa.len()).filter(|&state| state == 0 || !dfa.is_trap(state)).collect::<Vec<_>>(),
    );
    let edges = kept
        .iter()
        .map(|&state| {
            nfa.edges[state]
                .iter()
                .map(|&(label, to)| (label, kept.partition_point(|&other| other < to)))
                .collect()
        })
        .collect();
    (
        Named::finite(
            &Nfa {
                starts: vec![0],
                accepting: kept.iter().map(|&state| dfa.accepting[state]).collect(),
                edges,
            },
            letters,
        ),
        kept,
    )
}

fn distinctions(dfa: &Dfa, named: &Named, states: &[usize]) -> Table {
    let apart = |p: usize, q: usize| {
        let (mut seen, mut todo) = (
            rustc_hash::FxHashSet::default(),
            std::collections::VecDeque::from([(p, q, Vec::new())]),
        );
        while let Some((p, q, word)) = todo.pop_front() {
            if dfa.accepting[p] != dfa.accepting[q] {
                return named.alphabet().sentence(&word);
            }
            todo.extend(
                dfa.moves(p)
                    .map(|(t, to)| (to, dfa.next(q, t), [&word[..], &[t]].concat()))
                    .filter(|&(p, q, _)| seen.insert((p, q))),
            );
        }
        "=".to_owned()
    };
    let last = states.len() - 1;
    let row = |i: usize| {
        [named.states[i].clone()]
            .into_iter()
            .chain(
                (0..last).map(|j| if j < i { apart(states[i], states[j]) } else { String::new() }),
            )
            .collect()
    };
    Table {
        header: [String::new()].into_iter().chain(named.states[..last].iter().cloned()).collect(),
        rows: (1..=last).map(row).collect(),
        marked: Vec::new(),
    }
}

fn ensure_characters(named: &Named) -> Result<(), Refusal> {
    if let Some(token) = named
        .input
        .iter()
        .map(|t| &named.letters[t.index()])
        .find(|letter| letter.characters().is_none())
    {
        return Refusal::because(format!(
            "a regular definition is made of characters, and `{}` is one token; `%terminals \
             characters` spells the tokens out",
            token.text
        ));
    }
    Ok(())
}

/// The text of an `.rx` file for a finite automaton.
fn eliminate(
    named: &Named,
    mut working: Option<&mut Page>,
    budget: &mut Budget,
) -> Result<String, Refusal> {
    ensure_characters(named)?;
    let writer = |expressions: &Expressions, id: Id| {
        Writer { expressions, letters: &named.letters, names: vec!["start"], textbook: false }
            .text(id)
    };
    working
        .iter_mut()
        .for_each(|page| _ = page.heading("The automaton").add(Block::Table(named.table())));
    let mut expressions = Expressions::new(named.letters.len());
    let id =
        expressions.of_automaton(&named.machine.nfa(), budget, |expressions, state, edges| {
            let name = |state: usize| {
                named.states.get(state).cloned().unwrap_or_else(|| {
                    if state == named.states.len() { "start" } else { "end" }.to_owned()
                })
            };
            if let Some(page) = working.as_mut().filter(|_| named.states.len() <= MAX_EXPLAINED) {
                let rows = edges
                    .iter()
                    .enumerate()
                    .flat_map(|(from, out)| out.iter().map(move |(&to, &id)| (from, to, id)));
                page.heading(format!("Eliminate {}", name(state))).add(Block::Table(Table::new(
                    ["From", "To", "By"],
                    rows.map(|(from, to, id)| {
                        [name(from), name(to), writer(expressions, id).unwrap_or_default()]
                    }),
                )));
            }
        })?;
    Ok(format!("{RX_OPENING}{}\n", writer(&expressions, id)?))
}

impl Language {
    pub fn as_expression(&self, budget: &mut Budget) -> Result<String, Refusal> {
        let language = self.clone().disjoint();
        eliminate(&without_trap(&language.dfa(budget)?, &language.letters).0, None, budget)
    }
}
