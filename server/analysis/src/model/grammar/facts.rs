//! Where the facts about a grammar are kept. Each is computed once, when it is first asked for.

use std::sync::{Arc, OnceLock};

use sentential_theory::ambiguity::Verdict;
use sentential_theory::first::First;
use sentential_theory::follow::{Follow, follow};
use sentential_theory::lr::Classes;
use sentential_theory::precedence::{Filtered, Losses, Table};
use sentential_theory::recursion::Recursion;
use sentential_theory::shortest::Shortest;
use sentential_theory::{Exhausted, Grammar, PerNonterminal, ll1};

use super::lr_kind::LrKind;
use super::memory::{Basis, Searched};

/// The least k, `None` if it is above the largest that is tried.
pub(crate) type LeastK = Result<Option<usize>, Exhausted>;

#[derive(Debug)]
pub(crate) struct Sets {
    pub first: First,
    pub follow: Follow,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Sets {
        let first = First::new(grammar);
        Sets { follow: follow(grammar, &first), first }
    }
}

/// Those that take about linear time.
#[derive(Default)]
pub(crate) struct Quick {
    pub sets: OnceLock<Sets>,
    pub reduced: OnceLock<Grammar>,
    pub reduced_sets: OnceLock<Sets>,
    pub shortest: OnceLock<Shortest>,
    pub plausible: OnceLock<PerNonterminal<bool>>,
    pub left_recursion: OnceLock<Recursion>,
    pub uses: OnceLock<Vec<Vec<usize>>>,
    pub cycles: OnceLock<Recursion>,
    pub ll1: OnceLock<Vec<ll1::Conflict>>,
    pub self_embedding: OnceLock<bool>,
}

/// A clone serves another version with the same [`Basis`].
#[derive(Clone, Default)]
pub(crate) struct Facts {
    pub basis: Option<Arc<Basis>>,
    pub quick: Arc<Quick>,
    pub ll1_examples: Searched<Vec<Option<ll1::Example>>>,
    pub plainly_ambiguous: Searched<bool>,
    pub classes: Searched<Classes>,
    pub least_k: Searched<(LeastK, LeastK)>,
    pub tables: [Searched<Result<Table, Exhausted>>; LrKind::COUNT],
    pub operator_table: Searched<Result<Option<Table>, Exhausted>>,
    pub losses: Searched<Losses>,
    pub filtered: Searched<Result<Option<Filtered>, Exhausted>>,
    pub verdict: Searched<Verdict>,
}

impl Facts {
    /// These facts if they are about a grammar with this basis, or else none yet.
    pub fn carried_to(self, basis: Option<Basis>) -> Facts {
        if basis.is_some() && self.basis.as_deref() == basis.as_ref() {
            return self;
        }
        Facts { basis: basis.map(Arc::new), ..Facts::default() }
    }
}
