//! Which defined name an undefined one was meant to be.

use sentential_syntax::nearest;
use sentential_theory::Nonterminal;

use super::Rules;

/// The most pairs of names that are compared in looking for typos.
const MAX_COMPARISONS: usize = 200_000;

/// Each undefined name, with the defined one that was probably meant.
pub(super) fn typos(rules: Rules) -> Vec<(Nonterminal, Option<Nonterminal>)> {
    let model = rules.model;
    let defined: Vec<Nonterminal> = model.defined().collect();
    let name = |n: Nonterminal| model.nonterminals[n].name.as_str();
    let meant = |n| {
        let nearest = nearest(name(n), defined.iter().map(|&n| name(n)))?;
        defined.iter().copied().find(|&n| name(n) == nearest)
    };
    let reported = model.undefined().filter(|&n| !model.nonterminals[n].incomplete);
    reported
        .enumerate()
        .map(|(i, n)| (n, (i * defined.len() < MAX_COMPARISONS).then(|| meant(n)).flatten()))
        .collect()
}
