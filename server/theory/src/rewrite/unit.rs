//! Removal of unit productions (`A -> B`).

use super::Stage;
use super::draft::{Body, Draft, deduplicate};
use crate::graph::Components;
use crate::{Budget, Exhausted, Nonterminal, PerNonterminal, Symbol};

fn unit(body: &Body) -> Option<Nonterminal> {
    match body[..] {
        [Symbol::N(n)] => Some(n),
        _ => None,
    }
}

impl Draft {
    /// Nonterminals on a loop of unit productions have one language. One of them takes all their
    /// other alternatives, and the rest become its aliases.
    pub fn break_unit_cycles(&mut self) {
        let units = |bodies: &Vec<Body>| {
            bodies.iter().filter_map(unit).map(Nonterminal::index).collect::<Vec<_>>()
        };
        let components = Components::new(&self.rules.0.iter().map(units).collect::<Vec<_>>());
        let leader = |n: Nonterminal| Nonterminal::new(components.around(n.index())[0]);
        for n in self.nonterminals() {
            let mut bodies = self.take(n);
            bodies.retain(|body| unit(body).is_none_or(|target| leader(target) != leader(n)));
            self.rules[leader(n)].extend(bodies);
            if leader(n) != n {
                self.rules[n] = vec![crate::body![Symbol::N(leader(n))]];
            }
        }
        self.note(Stage::Cycles);
    }

    /// Copies the alternatives of each unit's target into its place. Only the rules that are
    /// still reachable afterwards are filled, so a long chain of units costs linear time.
    pub fn remove_units(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        let mut rules: PerNonterminal<Vec<Body>> =
            PerNonterminal(vec![Vec::new(); self.rules.0.len()]);
        let mut visited_for = PerNonterminal(vec![None; self.rules.0.len()]);
        let mut wanted = PerNonterminal(vec![false; self.rules.0.len()]);
        wanted[self.start] = true;
        let mut heads = vec![self.start];
        while let Some(head) = heads.pop() {
            visited_for[head] = Some(head);
            let mut todo: Vec<&Body> = self.rules[head].iter().rev().collect();
            while let Some(body) = todo.pop() {
                budget.spend(4 + body.len())?;
                if let Some(n) = unit(body) {
                    if visited_for[n] != Some(head) {
                        visited_for[n] = Some(head);
                        todo.extend(self.rules[n].iter().rev());
                    }
                    continue;
                }
                for n in body.iter().filter_map(|symbol| symbol.nonterminal()) {
                    if !wanted[n] {
                        wanted[n] = true;
                        heads.push(n);
                    }
                }
                rules[head].push(body.clone());
            }
            deduplicate(&mut rules[head]);
        }
        self.rules = rules;
        self.note(Stage::Units);
        Ok(())
    }
}
