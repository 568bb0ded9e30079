//! The outcome of a sentence or a phrase under a grammar of type 0 or 1.

use sentential_render::{Block, Json};
use sentential_theory::unrestricted::Search;
use sentential_theory::{Budget, Exhausted, Symbol};

use super::outcome::{Detail, Outcome};
use crate::model::grammar::view::Rules;

pub(super) fn derive(
    rules: Rules,
    goal: &[Symbol],
    detail: Detail,
    budget: &mut Budget,
) -> Result<Outcome, Exhausted> {
    let mut search = Search::new(&rules.model.productions, rules.model.start);
    let (derivations, is_reordered) = if detail.trees > 1 {
        search.derive_twice(goal, budget)?
    } else {
        (Vec::from_iter(search.derive(goal, budget)?), false)
    };
    if derivations.is_empty() {
        let why = ": every sentential form that could lead to it was tried";
        return Ok(Outcome::new(Some(false), why));
    }
    let mut outcome = Outcome::new(Some(true), ", by this derivation");
    for (index, derivation) in derivations.iter().enumerate() {
        let phrases: Vec<String> = derivation.iter().map(|phrase| rules.phrase(phrase)).collect();
        if index > 0 {
            outcome.page.heading(if is_reordered {
                "A second derivation, with the same productions in another order"
            } else {
                "A second derivation"
            });
        }
        outcome.page.add(Block::Code(phrases.join("\n⇒ ")));
        outcome.fields.push((["derivation", "second_derivation"][index], Json::of(phrases)));
    }
    Ok(outcome)
}
