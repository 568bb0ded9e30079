//! Semilinear sets of vectors, with union as their sum and addition as their product.

use crate::{Budget, Exhausted};

pub(super) type Vector = Vec<u32>;

/// A count above this ends the work, long before one could overflow.
const MAX_COUNT: u32 = 1 << 24;

/// The base plus any sum of the periods, which are sorted and not zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Linear {
    pub base: Vector,
    pub periods: Vec<Vector>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Semilinear(pub Vec<Linear>);

fn minus(a: &[u32], b: &[u32]) -> Option<Vector> {
    a.iter().zip(b).map(|(a, b)| a.checked_sub(*b)).collect()
}

fn is_zero(vector: &[u32]) -> bool {
    vector.iter().all(|&count| count == 0)
}

/// Whether a short search finds the vector to be a sum of the periods.
fn is_sum(vector: Vector, periods: &[Vector], budget: &mut Budget) -> Result<bool, Exhausted> {
    const MAX_TRIES: usize = 200;
    let mut todo = vec![(vector, 0)];
    for _ in 0..MAX_TRIES {
        let Some((rest, from)) = todo.pop() else { break };
        if is_zero(&rest) {
            return Ok(true);
        }
        budget.spend(4 + (periods.len() - from) * (8 + rest.len() / 2))?;
        todo.extend(
            (from..periods.len()).filter_map(|index| Some((minus(&rest, &periods[index])?, index))),
        );
    }
    Ok(false)
}

impl Linear {
    fn new(
        base: Vector,
        mut periods: Vec<Vector>,
        budget: &mut Budget,
    ) -> Result<Linear, Exhausted> {
        if base.iter().any(|&count| count > MAX_COUNT) {
            return Err(budget.give_up());
        }
        budget.spend(30 + periods.len() * (10 + base.len()))?;
        // In this order, a period comes after those that it is a sum of.
        periods.sort_unstable();
        let mut kept = Vec::new();
        for period in periods {
            if !is_sum(period.clone(), &kept, budget)? {
                kept.push(period);
            }
        }
        Ok(Linear { base, periods: kept })
    }

    /// A "no" may be wrong.
    fn is_within(&self, other: &Linear, budget: &mut Budget) -> Result<bool, Exhausted> {
        budget.spend(8)?;
        let Some(offset) = minus(&self.base, &other.base) else { return Ok(false) };
        for vector in [offset].into_iter().chain(self.periods.iter().cloned()) {
            if !other.periods.contains(&vector) && !is_sum(vector, &other.periods, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The union as one set, if the other is this one moved by a period that it has as well.
    fn merged(&self, other: &Linear) -> Option<Linear> {
        let offset =
            minus(&other.base, &self.base).filter(|offset| other.periods.contains(offset))?;
        let rest = other.periods.iter().filter(|&period| *period != offset);
        rest.eq(&self.periods)
            .then(|| Linear { base: self.base.clone(), periods: other.periods.clone() })
    }
}

impl Semilinear {
    pub fn of(vector: Vector) -> Semilinear {
        Semilinear(vec![Linear { base: vector, periods: Vec::new() }])
    }

    fn insert(&mut self, mut new: Linear, budget: &mut Budget) -> Result<(), Exhausted> {
        while let Some(merged) = self.0.iter().find_map(|old| {
            old.merged(&new).or_else(|| new.merged(old)).filter(|merged| *merged != new)
        }) {
            budget.spend(20 * self.0.len())?;
            new = merged;
        }
        for old in &self.0 {
            if new.is_within(old, budget)? {
                return Ok(());
            }
        }
        for old in std::mem::take(&mut self.0) {
            if !old.is_within(&new, budget)? {
                self.0.push(old);
            }
        }
        self.0.push(new);
        Ok(())
    }

    pub fn add_all(&mut self, other: Semilinear, budget: &mut Budget) -> Result<(), Exhausted> {
        for linear in other.0 {
            self.insert(linear, budget)?;
        }
        Ok(())
    }

    pub fn times(&self, other: &Semilinear, budget: &mut Budget) -> Result<Semilinear, Exhausted> {
        let mut product = Semilinear::default();
        for a in &self.0 {
            for b in &other.0 {
                let base = a.base.iter().zip(&b.base).map(|(a, b)| a + b).collect();
                let linear = Linear::new(base, [&a.periods[..], &b.periods].concat(), budget)?;
                product.insert(linear, budget)?;
            }
        }
        Ok(product)
    }

    /// All sums of its vectors, which have this many dimensions.
    pub fn star(&self, dimensions: usize, budget: &mut Budget) -> Result<Semilinear, Exhausted> {
        let zero = Semilinear::of(vec![0; dimensions]);
        let mut star = zero.clone();
        for Linear { base, periods } in &self.0 {
            let once_or_more = Linear::new(
                base.clone(),
                [&periods[..], std::slice::from_ref(base)].concat(),
                budget,
            )?;
            let mut factor = zero.clone();
            factor.insert(once_or_more, budget)?;
            star = star.times(&factor, budget)?;
        }
        Ok(star)
    }
}
