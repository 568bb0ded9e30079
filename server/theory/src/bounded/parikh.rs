//! The Parikh image of a grammar, by Newton's method. For n mutually recursive rules it is exact after n
//! rounds (Esparza, Kiefer and Luttenberger, 2007), and after one if no body has two of them.

use super::semilinear::{Semilinear, Vector};
use crate::graph::Components;
use crate::{Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, Symbol, useful};

struct System<'a> {
    grammar: &'a Grammar,
    /// For each terminal.
    vectors: &'a [Vector],
    dimensions: usize,
    images: PerNonterminal<Semilinear>,
}

/// The sums over all sentences, where each terminal adds its vector.
pub(super) fn image(
    grammar: &Grammar,
    vectors: &[Vector],
    dimensions: usize,
    budget: &mut Budget,
) -> Result<Semilinear, Exhausted> {
    let images = grammar.per_nonterminal(Semilinear::default());
    let mut system = System { grammar, vectors, dimensions, images };
    for group in Components::new(&useful::uses(grammar)).iter() {
        let group: Vec<Nonterminal> = group.iter().map(|&n| Nonterminal::new(n)).collect();
        let recurs = |body: &[Symbol]| {
            body.iter().filter_map(|s| s.nonterminal()).filter(|n| group.contains(n)).count()
        };
        budget.spend(group.len().pow(2))?;
        let is_linear = group.iter().flat_map(|&n| grammar.bodies(n)).all(|body| recurs(body) < 2);
        // The first round starts from nothing, and so is not counted.
        for _ in 0..if is_linear { 1 } else { group.len() + 1 } {
            if !system.round(&group, budget)? {
                break;
            }
        }
    }
    Ok(system.images[grammar.start()].clone())
}

impl System<'_> {
    /// Of the body without the symbol at `skipped`.
    fn of_body(
        &self,
        body: &[Symbol],
        skipped: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Semilinear, Exhausted> {
        let mut image = Semilinear::of(vec![0; self.dimensions]);
        for (_, symbol) in body.iter().enumerate().filter(|&(at, _)| Some(at) != skipped) {
            image = match *symbol {
                Symbol::N(n) => image.times(&self.images[n], budget)?,
                Symbol::T(t) => {
                    image.times(&Semilinear::of(self.vectors[t.index()].clone()), budget)?
                }
            };
        }
        Ok(image)
    }

    /// Solves the system that is linear around the images so far. Tells whether they look different now.
    fn round(&mut self, group: &[Nonterminal], budget: &mut Budget) -> Result<bool, Exhausted> {
        let count = group.len();
        budget.spend(count.saturating_pow(3))?;
        // Each row has a factor for each member, and then the constant.
        let mut rows = vec![vec![Semilinear::default(); count + 1]; count];
        for (row, &head) in rows.iter_mut().zip(group) {
            for body in self.grammar.bodies(head) {
                row[count].add_all(self.of_body(body, None, budget)?, budget)?;
                for (at, symbol) in body.iter().enumerate() {
                    if let Some(column) = group.iter().position(|&n| Symbol::N(n) == *symbol) {
                        row[column].add_all(self.of_body(body, Some(at), budget)?, budget)?;
                    }
                }
            }
        }
        for pivot in 0..count {
            let loops = std::mem::take(&mut rows[pivot][pivot]).star(self.dimensions, budget)?;
            let mut solved = Vec::new();
            for entry in &rows[pivot] {
                solved.push(entry.times(&loops, budget)?);
            }
            for row in &mut rows {
                let factor = std::mem::take(&mut row[pivot]);
                for (entry, part) in row.iter_mut().zip(&solved).filter(|_| !factor.0.is_empty()) {
                    entry.add_all(factor.times(part, budget)?, budget)?;
                }
            }
            rows[pivot] = solved;
        }
        let mut has_changed = false;
        for (mut row, &n) in rows.into_iter().zip(group) {
            let mut image = row.swap_remove(count);
            image.0.sort_unstable();
            has_changed |= image != self.images[n];
            self.images[n] = image;
        }
        Ok(has_changed)
    }
}
