//! The facts about a grammar outlive a version of the text, as long as the grammar stays the same:
//! after an edit of comments, of layout, or of how a symbol is spelled.

use std::sync::{Arc, OnceLock};

use sentential_theory::precedence::Precedence;
use sentential_theory::{Cancel, Grammar, Nonterminal};

use super::facts::ContextFree;
use super::precedence::LongOperators;

/// All that the facts are computed from. It holds no name and no position.
#[derive(PartialEq)]
pub(crate) struct Basis {
    grammar: Grammar,
    precedence: Precedence,
    long_operators: Option<LongOperators>,
    owners: Vec<Nonterminal>,
    excused: Vec<Nonterminal>,
    effort: u64,
}

impl Basis {
    /// `None` for regular definitions, whose verdict looks at their syntax too.
    pub fn of(cf: ContextFree) -> Option<Basis> {
        cf.document.regular.is_none().then(|| Basis {
            grammar: cf.grammar.clone(),
            precedence: cf.precedence(),
            long_operators: cf.long_operators(),
            owners: cf.model.nonterminals.0.iter().map(|info| info.owner).collect(),
            excused: cf.model.excused().collect(),
            effort: cf.document.settings.effort,
        })
    }
}

/// A fact that is found under a budget. Cancelling a version voids what it was still looking for,
/// so only a result that was complete by then is kept for the others.
pub(crate) struct Searched<T> {
    own: OnceLock<Arc<T>>,
    kept: Arc<OnceLock<Arc<T>>>,
}

impl<T> Searched<T> {
    pub fn get_or_search(&self, cancel: &Cancel, search: impl FnOnce() -> T) -> &T {
        self.own.get_or_init(|| {
            self.kept.get().cloned().unwrap_or_else(|| {
                let found = Arc::new(search());
                if !cancel.is_cancelled() {
                    _ = self.kept.set(found.clone());
                }
                found
            })
        })
    }

    pub fn kept(&self) -> Option<&T> {
        self.kept.get().map(Arc::as_ref)
    }
}

impl<T> Default for Searched<T> {
    fn default() -> Self {
        Searched { own: OnceLock::new(), kept: Arc::default() }
    }
}

/// The same fact, for another version.
impl<T> Clone for Searched<T> {
    fn clone(&self) -> Self {
        Searched { own: OnceLock::new(), kept: self.kept.clone() }
    }
}
