//! Step budgets and cancellation. Steps, unlike seconds, give the same result on every machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};

/// A flag that stops every budget made from it. What was computed under a raised flag is void.
/// The work reports back through it how far it has got.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    is_cancelled: AtomicBool,
    percent_done: AtomicU8,
}

impl Cancel {
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Ordering::Relaxed)
    }

    pub fn report(&self, done: u64, total: u64) {
        let percent = (done / total.div_ceil(100).max(1)).min(100);
        self.0.percent_done.store(percent as u8, Ordering::Relaxed);
    }

    pub fn percent_done(&self) -> u8 {
        self.0.percent_done.load(Ordering::Relaxed)
    }
}

/// The work ran out of steps, or was cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

/// The steps that a piece of work may still take. A step is a few machine operations.
#[derive(Debug)]
pub struct Budget {
    left: u64,
    cancel: Cancel,
}

impl Budget {
    pub fn new(steps: u64, cancel: &Cancel) -> Self {
        Self { left: steps, cancel: cancel.clone() }
    }

    pub fn unlimited() -> Self {
        Self::new(u64::MAX, &Cancel::default())
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        match self.left.checked_sub(steps as u64) {
            Some(left) if !self.cancel.is_cancelled() => {
                self.left = left;
                Ok(())
            }
            _ => Err(self.give_up()),
        }
    }

    /// Spends all that is left, for work that has hit a limit of another kind.
    pub fn give_up(&mut self) -> Exhausted {
        self.left = 0;
        Exhausted
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    /// Runs `work` on at most `steps` of this budget, and takes back what it leaves.
    pub fn lend<T>(&mut self, steps: u64, work: impl FnOnce(&mut Budget) -> T) -> T {
        let lent = steps.min(self.left);
        let mut part = Budget::new(lent, &self.cancel);
        let result = work(&mut part);
        self.left -= lent - part.left;
        result
    }
}
