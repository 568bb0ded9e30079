//! The three simplifications: no useless rules, no ε-productions, no unit productions.

use super::draft::Draft;
use super::{Plan, Rewritten, Stage, misfits};
use crate::{Body, Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, Symbol, graph, useful};

pub fn is_reduced(grammar: &Grammar) -> bool {
    useful::reduced(grammar).productions().count() == grammar.productions().count()
}

pub fn is_epsilon_free(grammar: &Grammar) -> bool {
    misfits(grammar, |_| true).next().is_none()
}

pub fn is_unit_free(grammar: &Grammar) -> bool {
    grammar.productions().all(|(_, production)| !matches!(production.body[..], [Symbol::N(_)]))
}

pub fn remove_useless(
    grammar: &Grammar,
    plan: Plan,
    _: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    Ok(Draft::reduced(grammar, plan).finish())
}

pub fn remove_epsilon(
    grammar: &Grammar,
    plan: Plan,
    budget: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    let mut draft = Draft::reduced(grammar, plan);
    let had_epsilon = draft.remove_epsilon(budget)?;
    for n in draft.nonterminals() {
        draft.rules[n].retain(|body| body[..] != [Symbol::N(n)]);
    }
    draft.note(Stage::Loops);
    if had_epsilon {
        draft.restore_epsilon(true);
    }
    draft.restore_bystanders(grammar, &useful::nullable(grammar));
    Ok(draft.finish())
}

pub fn remove_units(
    grammar: &Grammar,
    plan: Plan,
    budget: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    let mut draft = Draft::reduced(grammar, plan);
    draft.remove_units(budget)?;
    let has_unit = |n| grammar.bodies(n).any(|body| matches!(body, [Symbol::N(_)]));
    let in_the_way = grammar.nonterminals().map(|n| has_unit(n) && draft.rules[n].is_empty());
    draft.restore_bystanders(grammar, &PerNonterminal(in_the_way.collect()));
    Ok(draft.finish())
}

impl Draft {
    /// Puts back the useless rules that lean on none that is in the way or gone. They may be unfinished work.
    fn restore_bystanders(&mut self, grammar: &Grammar, in_the_way: &PerNonterminal<bool>) {
        let reduced = useful::reduced(grammar);
        let mut users = vec![Vec::new(); grammar.nonterminal_count()];
        let is_useless = |n| reduced.alternatives(n).is_empty();
        for (_, production) in grammar.productions().filter(|(_, p)| is_useless(p.head)) {
            for n in production.nonterminals() {
                users[n.index()].push(production.head.index());
            }
        }
        let lost = grammar
            .nonterminals()
            .filter(|&n| in_the_way[n] || (self.rules[n].is_empty() && !is_useless(n)));
        let dropped = graph::reach(&users, lost.map(Nonterminal::index));
        for n in grammar.nonterminals().filter(|&n| is_useless(n) && !dropped[n.index()]) {
            self.rules[n] = grammar.bodies(n).map(Body::from_slice).collect();
        }
        self.note(Stage::Bystanders);
    }
}

/// A reduced grammar for the same language, in which every recursion reads something.
pub fn without_cycles(grammar: &Grammar, budget: &mut Budget) -> Result<Grammar, Exhausted> {
    let mut draft = Draft::reduced(grammar, Plan::default());
    let had_epsilon = draft.remove_epsilon(budget)?;
    draft.break_unit_cycles();
    if had_epsilon {
        draft.restore_epsilon(true);
    }
    draft.keep_reachable(&[draft.start]);
    Ok(draft.finish().grammar)
}
