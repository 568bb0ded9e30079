//! The runs of the deterministic parsers, step by step.

use crate::first::First;
use crate::follow::Follow;
use crate::precedence::Table;
use crate::{Budget, Exhausted, Grammar, Lookahead, ProductionId, StateId, Symbol, Terminal, ll1};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Expand(ProductionId),
    Match,
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
}

/// A configuration and the actions that its cell holds. The run goes on only if there is just one.
#[derive(Clone, Debug)]
pub struct Step {
    /// Bottom first. In an LR run, each symbol has the state that it led to.
    pub stack: Vec<(Symbol, StateId)>,
    pub position: usize,
    pub actions: Vec<Action>,
}

pub fn ll1(
    grammar: &Grammar,
    first: &First,
    follow: &Follow,
    input: &[Terminal],
    budget: &mut Budget,
) -> Result<Vec<Step>, Exhausted> {
    let mut steps = Vec::new();
    let mut stack = vec![(Symbol::N(grammar.start()), StateId::FIRST)];
    let mut position = 0;
    loop {
        budget.spend(10 + stack.len() + input.len())?;
        let next = input.get(position).copied();
        let actions: Vec<Action> = match stack.last() {
            None if next.is_none() => vec![Action::Accept],
            Some(&(Symbol::T(t), _)) if next == Some(t) => vec![Action::Match],
            None | Some((Symbol::T(_), _)) => Vec::new(),
            Some(&(Symbol::N(n), _)) => grammar
                .alternatives(n)
                .iter()
                .filter(|&&id| ll1::predict(grammar, first, follow, id).contains(next))
                .map(|&id| Action::Expand(id))
                .collect(),
        };
        steps.push(Step { stack: stack.clone(), position, actions: actions.clone() });
        stack.pop();
        match actions[..] {
            [Action::Match] => position += 1,
            [Action::Expand(id)] => {
                for &symbol in grammar[id].body.iter().rev() {
                    stack.push((symbol, StateId::FIRST));
                }
            }
            _ => return Ok(steps),
        }
    }
}

impl Table {
    /// One cell of the ACTION table.
    pub fn actions(&self, state: StateId, next: Lookahead) -> Vec<Action> {
        let mut actions = Vec::new();
        if let Some(t) = next
            && let Some(to) = self.goto(state, Symbol::T(t))
        {
            actions.push(Action::Shift(to));
        }
        let reductions = &self.automaton.states[state].reductions;
        for (&id, lookaheads) in reductions.iter().zip(&self.lookaheads[state]) {
            if lookaheads.contains(next) {
                let accepts = id == self.automaton.accept();
                actions.push(if accepts { Action::Accept } else { Action::Reduce(id) });
            }
        }
        actions
    }
}

pub fn lr(table: &Table, input: &[Terminal], budget: &mut Budget) -> Result<Vec<Step>, Exhausted> {
    let mut steps = Vec::new();
    let mut stack = Vec::new();
    let mut position = 0;
    let top = |stack: &[(Symbol, StateId)]| stack.last().map_or(StateId::FIRST, |entry| entry.1);
    loop {
        budget.spend(10 + stack.len() + input.len())?;
        let actions = table.actions(top(&stack), input.get(position).copied());
        steps.push(Step { stack: stack.clone(), position, actions: actions.clone() });
        match actions[..] {
            [Action::Shift(state)] => {
                stack.push((Symbol::T(input[position]), state));
                position += 1;
            }
            [Action::Reduce(id)] => {
                let production = &table.automaton.grammar[id];
                stack.truncate(stack.len() - production.body.len());
                let head = Symbol::N(production.head);
                if let Some(state) = table.goto(top(&stack), head) {
                    stack.push((head, state));
                }
            }
            _ => return Ok(steps),
        }
    }
}
