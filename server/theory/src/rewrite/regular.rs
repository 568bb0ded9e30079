//! The strict regular form: every body is a terminal and a nonterminal, one terminal, or empty.

use super::draft::Draft;
use super::{Origin, Plan, Rewritten, Stage};
use crate::finite::Dfa;
use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, PerState, StateId, Symbol, body, useful,
};

pub fn is_regular_body(body: &[Symbol]) -> bool {
    matches!(body, [] | [Symbol::T(_)] | [Symbol::T(_), Symbol::N(_)])
}

pub fn is_strictly_regular(grammar: &Grammar) -> bool {
    grammar.productions().all(|(_, production)| is_regular_body(&production.body))
}

/// For a grammar whose [approximation](crate::finite::Approximation) is exact. A right-linear one
/// keeps its nonterminals; any other gets one for each state of its minimal DFA.
pub fn to_regular(
    grammar: &Grammar,
    plan: Plan,
    budget: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    let mut draft = Draft::reduced(grammar, plan);
    let is_right_linear = |body: &Body| body.iter().rev().skip(1).all(|s| s.terminal().is_some());
    if draft.rules.0.iter().flatten().all(is_right_linear) {
        draft.remove_units(budget)?;
        draft.wrap_terminals_at_ends();
        draft.binarise(false, |_| true);
    } else {
        let dfa = Dfa::of_grammar(&useful::reduced(grammar), budget)?.ok_or(Exhausted)?;
        draft.replace_by(&dfa);
    }
    Ok(draft.finish())
}

/// For any grammar, with an automaton of its language.
pub fn to_automaton(grammar: &Grammar, dfa: &Dfa, plan: Plan) -> Rewritten {
    let mut draft = Draft::reduced(grammar, plan);
    draft.replace_by(dfa);
    draft.finish()
}

impl Draft {
    fn replace_by(&mut self, dfa: &Dfa) {
        let nfa = dfa.to_nfa();
        let mut heads: PerState<Nonterminal> = PerState(vec![self.start]);
        for _ in 1..dfa.len() {
            heads.push(self.add(Origin::Part(self.start), Vec::new()));
        }
        for state in StateId::all(dfa.len()) {
            let mut bodies = Vec::new();
            for &(label, to) in &nfa.edges[state] {
                bodies.extend(label.map(|t| body![Symbol::T(t), Symbol::N(heads[to])]));
            }
            if dfa.accepting[state] {
                bodies.push(Body::new());
            }
            self.rules[heads[state]] = bodies;
        }
        self.keep_reachable(&[self.start]);
        self.note(Stage::Automaton);
    }
}
