//! The facts about a grammar outlive a version of the text, as long as the grammar stays the same:
//! after an edit of comments, of layout, or of how a symbol is spelled.

use std::sync::{Arc, OnceLock};

use sentential_theory::precedence::Precedence;
use sentential_theory::{Body, Cancel, Grammar, Nonterminal};

/// A fact that is found under a budget. Cancelling a version voids what it was still looking for,
/// so only a result that was complete by then is kept for the others.
pub(crate) struct Searched<T> {
    this_version: OnceLock<Arc<T>>,
    kept: Arc<OnceLock<Arc<T>>>,
}

impl<T> Searched<T> {
    pub fn get_or_search(&self, cancel: &Cancel, search: impl FnOnce() -> T) -> &T {
        self.this_version.get_or_init(|| self.kept_or_found(cancel, search))
    }

    fn kept_or_found(&self, cancel: &Cancel, search: impl FnOnce() -> T) -> Arc<T> {
        if let Some(kept) = self.kept.get() {
            return kept.clone();
        }
        let found = Arc::new(search());
        if !cancel.is_cancelled() {
            _ = self.kept.set(found.clone());
        }
        found
    }

    pub fn kept(&self) -> Option<&T> {
        self.kept.get().map(Arc::as_ref)
    }
}

impl<T> Default for Searched<T> {
    fn default() -> Self {
        Searched { this_version: OnceLock::new(), kept: Arc::default() }
    }
}

/// The same fact, for another version.
impl<T> Clone for Searched<T> {
    fn clone(&self) -> Self {
        Searched { this_version: OnceLock::new(), kept: self.kept.clone() }
    }
}

/// In a file that is read by characters, one lookahead cannot tell `*` from `**`. So precedence is
/// weighed in a grammar in which each declared operator of several characters is one terminal.
#[derive(PartialEq)]
pub(crate) struct LongOperators {
    /// The reduced grammar. The operators' terminals come after its own.
    pub grammar: Grammar,
    pub precedence: Precedence,
    pub spellings: Vec<Body>,
}

/// All that the facts are computed from. It holds no name and no position.
#[derive(PartialEq)]
pub(crate) struct Basis {
    pub grammar: Grammar,
    pub precedence: Precedence,
    pub long_operators: Option<LongOperators>,
    pub owners: Vec<Nonterminal>,
    pub excused: Vec<Nonterminal>,
    pub effort: u64,
}
