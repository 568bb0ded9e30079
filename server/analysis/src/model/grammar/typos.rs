//! Which defined name an undefined one was meant to be.

use sentential_syntax::Dictionary;
use sentential_theory::Nonterminal;

use super::facts::Rules;

/// The most pairs of names that are compared in looking for typos.
const MAX_COMPARISONS: usize = 200_000;

/// Each undefined name, with the defined one that was probably meant.
pub(crate) fn find(rules: Rules) -> Vec<(Nonterminal, Option<Nonterminal>)> {
    let model = rules.model;
    let defined: Vec<Nonterminal> = model.defined().collect();
    let name = |n: Nonterminal| model.nonterminals[n].name.as_str();
    let dictionary = std::cell::LazyCell::new(|| Dictionary::new(defined.iter().map(|&n| name(n))));
    let meant = |n| Some(defined[dictionary.nearest(name(n))?]);
    let reported = model.undefined().filter(|&n| !model.nonterminals[n].incomplete);
    reported
        .enumerate()
        .map(|(i, n)| (n, (i * defined.len() < MAX_COMPARISONS).then(|| meant(n)).flatten()))
        .collect()
}
