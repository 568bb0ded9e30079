use std::collections::{BTreeSet, VecDeque};

use sentential_theory::first::First;
use sentential_theory::follow::follow;
use sentential_theory::hierarchy::{Level, Rewriting, possibly_reachable};
use sentential_theory::recursion::Recursion;
use sentential_theory::shortest::Shortest;
use sentential_theory::{Budget, Grammar, Symbol, Terminal, ll1, useful};

use crate::naive;
use crate::random::{grammars, reduced_grammars, show, written};

#[test]
fn sets_follow_their_definitions() {
    for g in grammars(2000) {
        let first = First::new(&g);
        let follow = follow(&g, &first);
        let productive = useful::productive(&g, &[]);
        let reachable = useful::reachable(&g);
        let naive_first = naive::first(&g);
        let naive_follow = naive::follow(&g);
        for n in g.nonterminals() {
            let found: BTreeSet<_> =
                first.of(n).iter().chain(first.nullable[n].then_some(None)).collect();
            assert_eq!(found, naive::members(&naive_first, n), "{}", show(&g));
            assert_eq!(
                follow[n].iter().collect::<BTreeSet<_>>(),
                naive::members(&naive_follow, n),
                "{}",
                show(&g)
            );
            assert_eq!(productive[n], naive::deriving(&g, true).contains(&n), "{}", show(&g));
            assert_eq!(reachable[n], naive::reachable(&g).contains(&n), "{}", show(&g));
        }
    }
}

#[test]
fn recursion_is_found_with_a_true_chain() {
    for g in grammars(2000) {
        let nullable = useful::nullable(&g);
        for (recursion, whole) in
            [(Recursion::left(&g, &nullable), false), (Recursion::cycles(&g, &nullable), true)]
        {
            let found: BTreeSet<_> = recursion.groups().into_iter().flatten().collect();
            assert_eq!(found, naive::recursive(&g, whole), "{}", show(&g));
            for n in found {
                let chain = recursion.chain(n);
                let end = chain.iter().fold(n, |at, &(id, i)| {
                    assert!(g[id].head == at && nullable.has_all(&g[id].body[..i]));
                    g[id].body[i].nonterminal().unwrap()
                });
                assert!(end == n && !chain.is_empty());
            }
        }
    }
}

#[test]
fn the_shortest_sentence_is_shortest() {
    for g in grammars(500) {
        let language = naive::language(&g, 5);
        let found =
            Shortest::new(&g).sentence(&g, &[Symbol::N(g.start())]).filter(|s| s.len() <= 5);
        assert_eq!(
            found.as_ref().map(Vec::len),
            language.keys().map(Vec::len).min(),
            "{}",
            show(&g)
        );
        assert!(found.is_none_or(|sentence| language.contains_key(&sentence)));
    }
}

/// Every configuration of a top-down parser, (input read, stack), within small bounds.
fn configurations(g: &Grammar) -> BTreeSet<(Vec<Terminal>, Vec<Symbol>)> {
    let mut seen = BTreeSet::new();
    let mut todo = VecDeque::from([(vec![], vec![Symbol::N(g.start())])]);
    while let Some((read, stack)) = todo.pop_front() {
        if read.len() > 3 || stack.len() > 6 || !seen.insert((read.clone(), stack.clone())) {
            continue;
        }
        match stack.first() {
            Some(&Symbol::T(t)) => todo.push_back(([read, vec![t]].concat(), stack[1..].to_vec())),
            Some(&Symbol::N(n)) => {
                todo.extend(g.bodies(n).map(|body| (read.clone(), [body, &stack[1..]].concat())))
            }
            None => {}
        }
    }
    seen
}

#[test]
fn ll1_conflicts_are_exact_and_their_examples_shortest() {
    let mut confirmed = 0;
    let mut missed = 0;
    for g in reduced_grammars(400) {
        let first = First::new(&g);
        let shortest = Shortest::new(&g);
        let conflicts = ll1::conflicts(&g, &first, &follow(&g, &first));
        let naive_first = naive::first(&g);
        let naive_follow = naive::follow(&g);
        let clashes = |&n: &_| {
            let after = naive::members(&naive_follow, n);
            let cells: Vec<_> =
                g.bodies(n).flat_map(|body| naive::first_of(&naive_first, body, &after)).collect();
            cells.iter().collect::<BTreeSet<_>>().len() < cells.len()
        };
        assert!(
            conflicts.iter().map(|c| c.head).eq(g.nonterminals().filter(clashes)),
            "{}",
            show(&g)
        );

        let examples = ll1::Examples::new(&g, &first, &shortest);
        let configurations = configurations(&g);
        for conflict in &conflicts {
            let example = examples.of(conflict, &mut Budget::unlimited()).unwrap();
            let torn = |stack: &[Symbol], t| {
                let goes_on = |&id| {
                    naive::first_of(
                        &naive_first,
                        &[&g[id].body, &stack[1..]].concat(),
                        &[None].into(),
                    )
                    .contains(&t)
                };
                stack.first() == Some(&Symbol::N(conflict.head))
                    && conflict.pair.iter().all(goes_on)
            };
            let mut reached = configurations
                .iter()
                .filter(|(_, stack)| conflict.lookaheads.iter().any(|t| torn(stack, t)));
            assert!(
                reached.clone().all(|(read, _)| read.len() >= example.prefix.len()),
                "{}",
                show(&g)
            );
            // Where the bounds let the naive parser get as far, it must find this very example.
            if reached.clone().any(|(read, _)| read.len() == example.prefix.len()) {
                let found = reached
                    .any(|(read, stack)| *read == example.prefix && torn(stack, example.lookahead));
                confirmed += usize::from(found);
                missed += usize::from(!found);
            }
        }
    }
    // A tie in length can need a deeper stack than the bound allows.
    assert!(confirmed > 200 && missed * 50 < confirmed, "{confirmed} confirmed, {missed} missed");
}

#[test]
fn levels() {
    let level = |rules: &[(&str, &str)]| {
        let phrase =
            |text: &str| written(&format!("S>{text}")).productions().next().unwrap().1.body.clone();
        let rules: Vec<_> = rules
            .iter()
            .map(|(head, body)| Rewriting { head: phrase(head), body: phrase(body) })
            .collect();
        Level::of(&rules, written("S>").start())
    };
    assert_eq!(level(&[("S", "abS"), ("S", "")]), Level::RightLinear);
    assert_eq!(level(&[("S", "Sab"), ("S", "a")]), Level::LeftLinear);
    assert_eq!(level(&[("S", "aA"), ("A", "Sb")]), Level::MixedLinear { right: 0, left: 1 });
    assert_eq!(level(&[("S", "aS"), ("S", "aSb")]), Level::NotLinear(1));
    assert_eq!(level(&[("S", ""), ("S", "AB"), ("AB", "BA")]), Level::ContextSensitive(2));
    assert_eq!(
        level(&[("S", ""), ("S", "SB"), ("SB", "BS")]),
        Level::Unrestricted { wide: 2, shrinks: 0 }
    );
}

#[test]
fn possible_reachability_is_exact_on_context_free_grammars() {
    for g in grammars(500) {
        let rules: Vec<_> = g
            .productions()
            .map(|(_, p)| Rewriting {
                head: sentential_theory::body![Symbol::N(p.head)],
                body: p.body.clone(),
            })
            .collect();
        let found: BTreeSet<_> = possibly_reachable(&rules, &[g.start()])
            .into_iter()
            .filter_map(Symbol::nonterminal)
            .collect();
        assert_eq!(found, naive::reachable(&g));
    }
}
