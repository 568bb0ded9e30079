//! The runs of the deterministic parsers, step by step.

use crate::first::First;
use crate::follow::Follow;
use crate::precedence::Table;
use crate::{Budget, Exhausted, Grammar, Lookahead, ProductionId, Symbol, Terminal, ll1};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Expand(ProductionId),
    Match,
    Shift(usize),
    Reduce(ProductionId),
    Accept,
}

/// A configuration and the actions that its cell holds. The run goes on only if there is just one.
#[derive(Clone, Debug)]
pub struct Step {
    /// Bottom first. In an LR run, each symbol has the state that it led to.
    pub stack: Vec<(Symbol, usize)>,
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
    let mut stack = vec![(Symbol::N(grammar.start()), 0)];
    let mut position = 0;
    loop {
        budget.spend(10 + stack.len() + input.len())?;
        let next = input.get(position).copied();
        let actions: Vec<Action> = match stack.last() {
            None => Vec::from_iter(next.is_none().then_some(Action::Accept)),
            Some(&(Symbol::T(t), _)) => Vec::from_iter((next == Some(t)).then_some(Action::Match)),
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
                stack.extend(grammar[id].body.iter().rev().map(|&symbol| (symbol, 0)))
            }
            _ => return Ok(steps),
        }
    }
}

impl Table {
    /// One cell of the ACTION table.
    pub fn actions(&self, state: usize, next: Lookahead) -> Vec<Action> {
        let own = &self.automaton.states[state];
        let shift = next
            .and_then(|t| own.goto(Symbol::T(t)))
            .filter(|_| !self.lost_shifts[state].contains(next))
            .map(Action::Shift);
        let reductions = own
            .reductions
            .iter()
            .zip(&self.lookaheads[state])
            .filter(|(_, set)| set.contains(next));
        shift
            .into_iter()
            .chain(reductions.map(|(&id, _)| {
                if id == self.automaton.accept() { Action::Accept } else { Action::Reduce(id) }
            }))
            .collect()
    }
}

pub fn lr(table: &Table, input: &[Terminal], budget: &mut Budget) -> Result<Vec<Step>, Exhausted> {
    let mut steps = Vec::new();
    let mut stack = Vec::<(Symbol, usize)>::new();
    let mut position = 0;
    let top = |stack: &[(Symbol, usize)]| stack.last().map_or(0, |entry| entry.1);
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
                stack.extend(
                    table.automaton.states[top(&stack)].goto(head).map(|state| (head, state)),
                );
            }
            _ => return Ok(steps),
        }
    }
}
