//! The LL(1) test, and the first conflict of each rule with its cause.

use crate::first::First;
use crate::follow::Follow;
use crate::recursion::Recursion;
use crate::{Grammar, Nonterminal, ProductionId, Symbol, TerminalSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// This alternative begins with its own head, perhaps by way of other rules.
    LeftRecursion(ProductionId),
    /// Both alternatives begin with the same symbols, this many.
    CommonPrefix(usize),
    /// They begin with different symbols that can begin with the same terminal.
    CommonFirst,
    /// Both can be empty.
    BothNullable,
    /// This alternative can be empty, and what follows the head can also begin the other.
    NullableAgainstFollow(ProductionId),
}

impl Cause {
    /// What causes of one kind share.
    pub fn kind(self) -> std::mem::Discriminant<Cause> {
        std::mem::discriminant(&self)
    }
}

/// Two alternatives of a nonterminal that one lookahead selects.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub head: Nonterminal,
    pub pair: [ProductionId; 2],
    /// The lookaheads that select both, for this cause.
    pub lookaheads: TerminalSet,
    pub cause: Cause,
    /// The head's other alternatives that share a lookahead with some alternative.
    pub others: Vec<ProductionId>,
}

/// The lookaheads that select the production.
pub fn predict(grammar: &Grammar, first: &First, follow: &Follow, id: ProductionId) -> TerminalSet {
    let mut set = TerminalSet::default();
    if first.add(&grammar[id].body, &mut set) {
        set.add_all(&follow[grammar[id].head]);
    }
    set
}

/// Whether a reduced grammar has no conflict.
///
/// Then it is unambiguous. Two leftmost derivations of a sentence first differ in the alternative for
/// some nonterminal, and the next terminal of the sentence, or its end, selects both of those. That
/// holds for two alternatives that derive ε too, since in a reduced grammar FOLLOW is never empty.
pub fn holds(grammar: &Grammar, first: &First, follow: &Follow) -> bool {
    for head in grammar.nonterminals() {
        let mut taken = TerminalSet::default();
        for &id in grammar.alternatives(head) {
            let set = predict(grammar, first, follow, id);
            if set.intersects(&taken) {
                return false;
            }
            taken.add_all(&set);
        }
    }
    true
}

/// The first conflict of each nonterminal that has any, in a reduced grammar.
pub fn conflicts(grammar: &Grammar, first: &First, follow: &Follow) -> Vec<Conflict> {
    conflicts_with(grammar, first, follow, &Recursion::left(grammar, &first.nullable))
}

pub(super) fn conflicts_with(
    grammar: &Grammar,
    first: &First,
    follow: &Follow,
    left: &Recursion,
) -> Vec<Conflict> {
    let predict = |id| predict(grammar, first, follow, id);
    let conflict_of = |head| {
        let alternatives = grammar.alternatives(head);
        let mut taken = TerminalSet::default();
        let mut contested = TerminalSet::default();
        let mut later = None;
        for &id in alternatives {
            let set = predict(id);
            if set.intersects(&taken) {
                contested.add_all(&set.intersection(&taken));
                later = later.or(Some(id));
            }
            taken.add_all(&set);
        }
        let later = later?;
        let set = predict(later);
        let earlier = *alternatives.iter().find(|&&id| predict(id).intersects(&set))?;
        let pair = [earlier, later];
        let (cause, lookaheads) =
            explain(grammar, first, left, pair, predict(earlier).intersection(&set));
        let involved =
            |id: &ProductionId| !pair.contains(id) && predict(*id).intersects(&contested);
        let others = alternatives.iter().copied().filter(involved).collect();
        Some(Conflict { head, pair, lookaheads, cause, others })
    };
    grammar
        .nonterminals()
        .filter(|&n| grammar.alternatives(n).len() > 1)
        .filter_map(conflict_of)
        .collect()
}

/// Why the pair shares these lookaheads, and those of them that this cause accounts for.
pub(super) fn explain(
    grammar: &Grammar,
    first: &First,
    left: &Recursion,
    pair: [ProductionId; 2],
    shared: TerminalSet,
) -> (Cause, TerminalSet) {
    let [a, b]: [&[Symbol]; 2] = pair.map(|id| grammar[id].body.as_slice());
    let common = first.of_phrase(a).intersection(&first.of_phrase(b));
    let nullable: Vec<_> =
        pair.into_iter().filter(|&id| first.nullable.has_all(&grammar[id].body)).collect();
    let recursive =
        left.steps(grammar[pair[0]].head).map(|(_, (id, _))| id).find(|id| pair.contains(id));
    let prefix = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    let cause = match (recursive, &nullable[..]) {
        (Some(id), _) => Cause::LeftRecursion(id),
        _ if !common.is_empty() && prefix > 0 => Cause::CommonPrefix(prefix),
        _ if !common.is_empty() => Cause::CommonFirst,
        (_, &[id]) => Cause::NullableAgainstFollow(id),
        _ => Cause::BothNullable,
    };
    (cause, if common.is_empty() { shared } else { common })
}
