//! Writes the precedence declarations into the rules. A rewrite that takes the operator rules apart
//! needs this first, where the declarations reject sentences.

use rustc_hash::FxHashMap;
use sentential_theory::precedence::Filtered;
use sentential_theory::rewrite::{Origin, Rewritten};
use sentential_theory::{Body, Grammar, Nonterminal, Production, Symbol};

use crate::model::grammar::model::Role;
use crate::model::grammar::view::ContextFree;

/// The grammar of the allowed trees. The first variant of each nonterminal takes its place.
pub(crate) fn narrowed(cf: ContextFree, filtered: &Filtered) -> Rewritten {
    let variants = &filtered.grammar;
    let is_class = |n: Nonterminal| cf.model.nonterminals[n].role == Role::Class;
    let is_whole_class = |variant: Nonterminal| {
        let original = filtered.nonterminals[variant.index()];
        is_class(original)
            && variants.alternatives(variant).len() == cf.grammar.alternatives(original).len()
    };
    let needs_rule = |variant: &Nonterminal| {
        !variants.alternatives(*variant).is_empty() && !is_whole_class(*variant)
    };

    let mut origins = cf.written.per_nonterminal(Origin::Original);
    let mut is_replaced = cf.written.per_nonterminal(false);
    let mut numbers = FxHashMap::default();
    for variant in variants.nonterminals().filter(needs_rule) {
        let original = filtered.nonterminals[variant.index()];
        if is_replaced[original] || is_class(original) {
            numbers.insert(variant, Nonterminal::new(origins.0.len()));
            origins.0.push(Origin::Part(original));
        } else {
            numbers.insert(variant, original);
            is_replaced[original] = true;
        }
    }

    let mut productions = Vec::new();
    for (id, production) in variants.productions() {
        let Some(&head) = numbers.get(&production.head) else { continue };
        let mut body = Body::new();
        for (at, &symbol) in production.body.iter().enumerate() {
            body.push(match symbol {
                Symbol::N(n)
                    if is_whole_class(n)
                        && let Some(origin) = filtered.productions[id.index()] =>
                {
                    cf.written[origin].body[at]
                }
                Symbol::N(n) => Symbol::N(numbers[&n]),
                Symbol::T(_) => symbol,
            });
        }
        productions.push(Production { head, body });
    }
    // The rules that no sentence needs are not this rewrite's to drop.
    for (_, production) in cf.written.productions().filter(|(_, p)| !is_replaced[p.head]) {
        productions.push(production.clone());
    }
    let grammar =
        Grammar::new(origins.0.len(), cf.written.terminal_count(), cf.written.start(), productions);
    Rewritten { grammar, origins, stages: Vec::new() }
}
