//! The operations on finite automata, with the operands' names.

use indexmap::IndexSet;
use sentential_theory::finite::Nfa;
use sentential_theory::{Budget, PerState, Terminal};

use super::operation::Operation;
use crate::commands::convert::subsets::total;
use crate::model::alphabet::Letter;
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;

pub(super) fn of_automata(
    operation: Operation,
    operands: &[NamedMachine],
    budget: &mut Budget,
) -> Result<NamedMachine, Refusal> {
    if operation == Operation::Complement {
        let mut result = total(&operands[0], None, budget)?;
        for accepts in result.machine.accepting.iter_mut() {
            *accepts = !*accepts;
        }
        return Ok(result);
    }
    let mut letters: IndexSet<Letter> = IndexSet::new();
    let mut all = Vec::new();
    for operand in operands {
        let mut nfa = operand.machine.nfa();
        for t in nfa.edges.iter_mut().flatten().filter_map(|edge| edge.0.as_mut()) {
            *t = Terminal::new(letters.insert_full(operand.letters[t.index()].clone()).0);
        }
        all.push(nfa);
    }
    let mut names: PerState<String> =
        operands.iter().flat_map(|operand| operand.states.clone()).collect();
    let nfa = match operation {
        Operation::Union => Nfa::union(&all),
        Operation::Concat => Nfa::concatenation(&all),
        Operation::Star => all[0].star(),
        Operation::Plus => all[0].plus(),
        Operation::Reverse => all[0].reversed(),
        Operation::Intersection | Operation::Complement => {
            let mut product = all[0].clone();
            names = operands[0].states.clone();
            for (other, operand) in all.iter().zip(operands).skip(1) {
                let pairs;
                (product, pairs) = product.product(other, budget)?;
                names = pairs
                    .iter()
                    .map(|&(p, q)| format!("{}, {}", names[p], operand.states[q]))
                    .collect();
            }
            names = names.iter().map(|members| format!("({members})")).collect();
            product
        }
    };
    names.resize(nfa.edges.len(), "start".to_owned());
    Ok(NamedMachine { states: names, ..NamedMachine::finite(&nfa, &Vec::from_iter(letters)) })
}
