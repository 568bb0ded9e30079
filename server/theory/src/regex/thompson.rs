//! From an expression to automata.

use indexmap::IndexSet;

use super::looks::{self, Test};
use super::{Expressions, Id, Node, Positions};
use crate::Terminal;
use crate::finite::{Dfa, Nfa};
use crate::{Budget, Exhausted, PerState, StateId};

/// The most nodes in an expression, with its counts written out, that an automaton is built for.
pub const MAX_NFA_STATES: u64 = 1_000_000;

impl Expressions {
    /// Thompson's construction (1968). Its accepting paths match the expression's matches one to one.
    /// State 0 starts; and the last state accepts, unless the expression looks around.
    pub fn thompson(&self, id: Id, budget: &mut Budget) -> Result<Nfa, Exhausted> {
        let (nfa, tests) = self.with_tests(id, budget)?;
        if tests.is_empty() { Ok(nfa) } else { looks::resolve(&nfa, &tests, self.width, budget) }
    }

    /// The automaton in which a move on the terminal `width + i` is the look-around `i`.
    pub(super) fn with_tests(
        &self,
        id: Id,
        budget: &mut Budget,
    ) -> Result<(Nfa, Vec<Test>), Exhausted> {
        let size = self.unrolled_size(id);
        if size > MAX_NFA_STATES {
            return Err(budget.give_up());
        }
        budget.spend(10 * size as usize)?;
        let mut builder = Builder::default();
        let start = builder.nfa.add_state();
        let end = builder.nfa.add_state();
        let mut seen_looks = IndexSet::new();
        let mut tests = Vec::new();
        builder.todo.push((id, start, end));
        while let Some((id, from, to)) = builder.todo.pop() {
            match &self[id] {
                Node::Set(terminals) => {
                    budget.spend(terminals.len())?;
                    builder.nfa.edges[from].extend(terminals.iter().map(|&t| (Some(t), to)));
                }
                Node::Union(parts) => {
                    for &part in parts {
                        builder.enclose(part, from, to);
                    }
                }
                Node::Concat(parts) => builder.concat(parts, from, to),
                &Node::Repeat { inner, min, max } => builder.repeat(inner, min, max, from, to),
                &Node::Named(_, inner) => builder.todo.push((inner, from, to)),
                &Node::Look { inner, is_ahead, is_negated } => {
                    let (index, is_new) = seen_looks.insert_full(id);
                    if is_new {
                        let dfa = self.minimal_dfa(inner, budget)?;
                        tests.push(Test {
                            dfa: if is_negated { dfa.complement() } else { dfa },
                            is_ahead,
                        });
                    }
                    builder.nfa.edges[from].push((Some(Terminal::new(self.width + index)), to));
                }
                Node::Intersection(_) | Node::Complement(..) => {
                    let settled = self.automata.get(&id).ok_or(Exhausted)?.to_nfa();
                    budget.spend(settled.edges.len() * (10 + self.width))?;
                    builder.embed(&settled, from, to);
                }
            }
        }
        Ok((in_reading_order(&builder.nfa, start, end), tests))
    }

    pub fn minimal_dfa(&self, id: Id, budget: &mut Budget) -> Result<Dfa, Exhausted> {
        let mut nfa = self.thompson(id, budget)?;
        // The subsets are far smaller without ε-moves, where getting rid of those is cheap.
        let steps = 200 * nfa.edges.len() as u64;
        if let Ok(positions) = budget.lend(steps, |budget| Positions::new(&nfa, false, budget)) {
            nfa = positions.nfa();
        }
        let (dfa, _) = Dfa::of_subsets(&nfa, self.width, budget)?;
        dfa.minimal(budget)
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

#[derive(Default)]
struct Builder {
    nfa: Nfa,
    /// The expressions that are still to be put between two states.
    todo: Vec<(Id, StateId, StateId)>,
}

impl Builder {
    fn epsilon(&mut self, from: StateId, to: StateId) {
        self.nfa.edges[from].push((None, to));
    }

    /// Puts the part between an entry and an exit of its own, which it gives.
    fn enclose(&mut self, part: Id, from: StateId, to: StateId) -> [StateId; 2] {
        let entry = self.nfa.add_state();
        let exit = self.nfa.add_state();
        self.epsilon(from, entry);
        self.epsilon(exit, to);
        self.todo.push((part, entry, exit));
        [entry, exit]
    }

    fn concat(&mut self, parts: &[Id], mut from: StateId, to: StateId) {
        if parts.is_empty() {
            self.epsilon(from, to);
        }
        for (i, &part) in parts.iter().enumerate() {
            let next = if i + 1 == parts.len() { to } else { self.nfa.add_state() };
            self.todo.push((part, from, next));
            from = next;
        }
    }

    /// Copies in a row, with a way out before each one past `min`. Without a `max`, the last one loops.
    fn repeat(&mut self, inner: Id, min: u32, max: Option<u32>, mut from: StateId, to: StateId) {
        let copies = max.unwrap_or(min.max(1));
        if copies == 0 {
            self.epsilon(from, to);
        }
        for copy in 0..copies {
            let is_last = copy + 1 == copies;
            let next = if is_last { to } else { self.nfa.add_state() };
            let [entry, exit] = self.enclose(inner, from, next);
            if is_last && max.is_none() {
                self.epsilon(exit, entry);
            }
            if copy >= min {
                self.epsilon(from, to);
            }
            from = next;
        }
    }

    /// A copy of an automaton whose first state starts.
    fn embed(&mut self, other: &Nfa, from: StateId, to: StateId) {
        let offset = self.nfa.edges.len();
        let moved = |state: StateId| StateId::new(offset + state.index());
        self.epsilon(from, moved(StateId::FIRST));
        for (state, out) in other.edges.entries() {
            let copy = self.nfa.add_state();
            self.nfa.edges[copy] =
                out.iter().map(|&(label, target)| (label, moved(target))).collect();
            if other.accepting[state] {
                self.epsilon(copy, to);
            }
        }
    }
}

/// Renumbers the states breadth-first from the start. The end comes last, and accepts.
fn in_reading_order(nfa: &Nfa, start: StateId, end: StateId) -> Nfa {
    let mut order = vec![start];
    let mut is_placed = PerState::filled(false, nfa.edges.len());
    is_placed[start] = true;
    is_placed[end] = true;
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        for &(_, to) in &nfa.edges[state] {
            if !is_placed[to] {
                is_placed[to] = true;
                order.push(to);
            }
        }
        next += 1;
    }
    order.push(end);
    let mut renumbered = PerState::filled(StateId::FIRST, nfa.edges.len());
    for (index, &state) in order.iter().enumerate() {
        renumbered[state] = StateId::new(index);
    }
    let edges = order.iter().map(|&state| {
        nfa.edges[state].iter().map(|&(label, to)| (label, renumbered[to])).collect()
    });
    Nfa {
        starts: vec![StateId::FIRST],
        accepting: order.iter().map(|&state| state == end).collect(),
        edges: edges.collect(),
    }
}
