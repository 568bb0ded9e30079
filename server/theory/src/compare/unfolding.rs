//! Equality of grammars that differ by extracted, inlined or left-factored rules, and by where they
//! put ε. Both lose their ε-productions and unit productions, and each nonterminal that seems to
//! have no counterpart is inlined.
//!
//! # Why it is sound
//!
//! Putting all the alternatives of a nonterminal in the place of each of its uses keeps the language,
//! whichever nonterminals are picked, as long as none of them is the start symbol or on a loop of
//! picked ones. What is left is then compared by [`renaming`](super::renaming).

use rustc_hash::FxHashSet;

use crate::first::First;
use crate::graph::Components;
use crate::rewrite::{self, Plan};
use crate::shortest::Shortest;
use crate::{
    Body, Budget, Exhausted, Grammar, Lookahead, Nonterminal, PerNonterminal, Production, Symbol,
    TerminalSet, graph, useful,
};

/// What nonterminals with one language have in common: the shortest length, and the terminals that
/// begin, end and stand in a sentence.
type Traits = (Option<u64>, [Vec<Lookahead>; 3]);

fn traits(grammar: &Grammar, budget: &mut Budget) -> Result<PerNonterminal<Traits>, Exhausted> {
    let first = First::new(grammar);
    let last = First::new(&grammar.reversed());
    let shortest = Shortest::new(grammar);
    let in_bodies =
        |n| grammar.bodies(n).flatten().filter_map(|symbol| symbol.terminal()).map(Some).collect();
    let mut within: Vec<TerminalSet> = grammar.nonterminals().map(in_bodies).collect();
    graph::propagate(&useful::uses(grammar), &mut within);
    budget.spend(within.iter().map(|set| 1 + 3 * set.len()).sum())?;
    let of = |n| {
        (
            shortest.length(n),
            [first.of(n), last.of(n), &within[n.index()]].map(|set| set.iter().collect()),
        )
    };
    Ok(PerNonterminal(grammar.nonterminals().map(of).collect()))
}

/// Inlines the nonterminals that are picked, but for those that would go on for ever.
fn inlined(
    grammar: &Grammar,
    picks: impl Fn(Nonterminal) -> bool,
    budget: &mut Budget,
) -> Result<Grammar, Exhausted> {
    let mut goes = PerNonterminal(
        grammar.nonterminals().map(|n| n != grammar.start() && picks(n)).collect::<Vec<_>>(),
    );
    let mut uses = useful::uses(grammar);
    for used in uses.iter_mut() {
        used.retain(|&n| goes.0[n]);
    }
    let components = Components::new(&uses);
    for (n, used) in uses.iter().enumerate() {
        goes.0[n] &= used.iter().all(|&other| components.of[other] != components.of[n]);
    }
    let mut bodies = grammar.per_nonterminal(Vec::<Body>::new());
    for head in components.iter().flatten().map(|&n| Nonterminal::new(n)) {
        for body in grammar.bodies(head) {
            let mut fronts = vec![Body::new()];
            for symbol in body {
                let backs = match *symbol {
                    Symbol::N(n) if goes[n] => bodies[n].iter().map(Body::as_slice).collect(),
                    _ => vec![std::slice::from_ref(symbol)],
                };
                let mut longer = Vec::new();
                for front in &fronts {
                    for &back in &backs {
                        budget.spend(8 + front.len() + back.len())?;
                        longer.push(front.iter().chain(back).copied().collect());
                    }
                }
                fronts = longer;
            }
            bodies[head].extend(fronts);
        }
        bodies[head].sort_unstable();
        bodies[head].dedup();
    }
    let of_head =
        |head| bodies[head].iter().map(move |body| Production { head, body: body.clone() });
    let productions = grammar.nonterminals().filter(|&n| !goes[n]).flat_map(of_head).collect();
    Ok(Grammar::new(
        grammar.nonterminal_count(),
        grammar.terminal_count(),
        grammar.start(),
        productions,
    ))
}

pub(super) fn holds(pair: [&Grammar; 2], budget: &mut Budget) -> Result<bool, Exhausted> {
    let a = &without_epsilon_and_units(pair[0], budget)?;
    let b = &without_epsilon_and_units(pair[1], budget)?;
    let of_a = traits(a, budget)?;
    let of_b = traits(b, budget)?;
    let [in_a, in_b] = [&of_a, &of_b].map(|all| all.0.iter().collect::<FxHashSet<_>>());
    let a = inlined(a, |n| !in_b.contains(&of_a[n]), budget)?;
    let b = inlined(b, |n| !in_a.contains(&of_b[n]), budget)?;
    super::renaming::holds([&a, &b], budget)
}

fn without_epsilon_and_units(grammar: &Grammar, budget: &mut Budget) -> Result<Grammar, Exhausted> {
    let epsilon_free = rewrite::remove_epsilon(grammar, Plan::default(), budget)?.grammar;
    Ok(rewrite::remove_units(&epsilon_free, Plan::default(), budget)?.grammar)
}
