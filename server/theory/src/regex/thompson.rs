//! From an expression to automata.

use super::{Expressions, Id, Node, Positions};
use crate::finite::{Dfa, Nfa};
use crate::{Budget, Exhausted};

/// The most nodes in an expression, with its counts written out, that an automaton is built for.
pub const MAX_NFA_STATES: u64 = 1_000_000;

impl Expressions {
    /// Thompson's construction. Its accepting paths match the expression's matches one to one.
    /// State 0 starts, and the last state accepts.
    pub fn thompson(&self, id: Id, budget: &mut Budget) -> Result<Nfa, Exhausted> {
        let size = self.measures[id.0 as usize].unrolled;
        budget.spend(if size > MAX_NFA_STATES { usize::MAX } else { 10 * size as usize })?;
        let mut nfa = Nfa { starts: vec![0], ..Nfa::default() };
        let mut todo = vec![(id, nfa.add_state(), nfa.add_state())];
        while let Some((id, mut from, to)) = todo.pop() {
            // A fresh pair of states for a part, entered from one state and left for another.
            let mut wrap = |nfa: &mut Nfa, part: Id, from: usize, to: usize| {
                let entry = nfa.add_state();
                let exit = nfa.add_state();
                nfa.edges[from].push((None, entry));
                nfa.edges[exit].push((None, to));
                todo.push((part, entry, exit));
                (entry, exit)
            };
            match &self[id] {
                Node::Set(terminals) => {
                    budget.spend(terminals.len())?;
                    nfa.edges[from].extend(terminals.iter().map(|&t| (Some(t), to)));
                }
                Node::Union(parts) => {
                    for &part in parts.iter() {
                        wrap(&mut nfa, part, from, to);
                    }
                }
                Node::Concat(parts) if parts.is_empty() => nfa.edges[from].push((None, to)),
                Node::Concat(parts) => {
                    for (i, &part) in parts.iter().enumerate() {
                        let next = if i + 1 == parts.len() { to } else { nfa.add_state() };
                        todo.push((part, std::mem::replace(&mut from, next), next));
                    }
                }
                &Node::Repeat { inner, min, max } => {
                    let copies = max.unwrap_or(min.max(1));
                    for copy in 0..copies {
                        let next = if copy + 1 == copies { to } else { nfa.add_state() };
                        let (entry, exit) = wrap(&mut nfa, inner, from, next);
                        if max.is_none() && next == to {
                            nfa.edges[exit].push((None, entry));
                        }
                        if copy >= min {
                            nfa.edges[from].push((None, to));
                        }
                        from = next;
                    }
                    if copies == 0 {
                        nfa.edges[from].push((None, to));
                    }
                }
                &Node::Named(_, inner) => todo.push((inner, from, to)),
                Node::Intersection(_) | Node::Complement(..) => {
                    let own = self.automata.get(&id).ok_or(Exhausted)?.to_nfa();
                    let base = nfa.edges.len();
                    budget.spend(own.edges.len() * (10 + self.width))?;
                    nfa.edges[from].push((None, base));
                    for (out, accepts) in own.edges.into_iter().zip(own.accepting) {
                        let state = nfa.add_state();
                        nfa.edges[state] = out
                            .into_iter()
                            .map(|(label, target)| (label, base + target))
                            .chain(accepts.then_some((None, to)))
                            .collect();
                    }
                }
            }
        }
        nfa.accepting[1] = true;
        Ok(nfa.in_reading_order())
    }

    pub fn minimal_dfa(&self, id: Id, budget: &mut Budget) -> Result<Dfa, Exhausted> {
        let thompson = self.thompson(id, budget)?;
        // The subsets are far smaller without ε-moves, where getting rid of those is cheap.
        let plain = budget.lend(200 * thompson.edges.len() as u64, |budget| {
            Positions::new(&thompson, false, budget)
        });
        Dfa::of_subsets(&plain.map_or(thompson, |positions| positions.nfa()), self.width, budget)?
            .0
            .minimal(budget)
    }

    /// Builds the automaton of an intersection or a complement, which then counts as one atom.
    pub fn settle(&mut self, id: Id, budget: &mut Budget) -> Result<&Dfa, Exhausted> {
        let (parts, accepts): (Vec<Id>, fn(bool, bool) -> bool) = match self[id] {
            Node::Intersection(ref parts) => (parts.clone(), |a, b| a && b),
            Node::Complement(inner, all) => (vec![inner, all], |inner, all| all && !inner),
            _ => (vec![id], |a, _| a),
        };
        let mut dfa = self.minimal_dfa(parts[0], budget)?;
        for &part in &parts[1..] {
            dfa =
                dfa.product(&self.minimal_dfa(part, budget)?, accepts, budget)?.minimal(budget)?;
        }
        Ok(self.automata.entry(id).or_insert(dfa))
    }
}

impl Nfa {
    /// Renumbers the states breadth-first from state 0, with state 1 last.
    fn in_reading_order(self) -> Nfa {
        let mut order = vec![0];
        let mut numbers = vec![usize::MAX; self.edges.len()];
        let mut next = 0;
        (numbers[0], numbers[1]) = (0, 0);
        while let Some(&state) = order.get(next) {
            for &(_, to) in &self.edges[state] {
                if numbers[to] == usize::MAX {
                    numbers[to] = order.len();
                    order.push(to);
                }
            }
            next += 1;
        }
        numbers[1] = order.len();
        order.push(1);
        let edges = order.iter().map(|&state| {
            self.edges[state].iter().map(|&(label, to)| (label, numbers[to])).collect()
        });
        Nfa {
            starts: vec![0],
            accepting: order.iter().map(|&state| self.accepting[state]).collect(),
            edges: edges.collect(),
        }
    }
}
