//! Which defined name an undefined one was meant to be.

use sentential_syntax::Dictionary;
use sentential_theory::Nonterminal;

use super::model::Model;
use super::view::Rules;

/// The most pairs of names that are compared in looking for typos.
const MAX_COMPARISONS: usize = 200_000;

impl<'a> Rules<'a> {
    /// Each undefined name, with the defined one that was probably meant.
    pub fn typos(&self) -> &'a [(Nonterminal, Option<Nonterminal>)] {
        self.lowered.typos.get_or_init(|| find_typos(self.model))
    }
}

fn find_typos(model: &Model) -> Vec<(Nonterminal, Option<Nonterminal>)> {
    let reported: Vec<Nonterminal> =
        model.undefined().filter(|&n| !model.nonterminals[n].incomplete).collect();
    if reported.is_empty() {
        return Vec::new();
    }
    let defined: Vec<Nonterminal> = model.defined().collect();
    let name = |n: Nonterminal| model.nonterminals[n].name.as_str();
    let dictionary = Dictionary::new(defined.iter().map(|&n| name(n)));
    let mut typos = Vec::new();
    for (searches, n) in reported.into_iter().enumerate() {
        let is_affordable = searches * defined.len() < MAX_COMPARISONS;
        let nearest = if is_affordable { dictionary.nearest(name(n)) } else { None };
        typos.push((n, nearest.map(|index| defined[index])));
    }
    typos
}
