use std::collections::{BTreeMap, BTreeSet};

use sentential_theory::first::First;
use sentential_theory::follow::follow;
use sentential_theory::lookahead::{least_ll, least_lr};
use sentential_theory::lr::{Automaton, Classes, Item};
use sentential_theory::{Budget, Grammar, Lookahead, Symbol, ll1};

use crate::naive;
use crate::random::{reduced_grammars, show, written};

type State = BTreeSet<(Item, Lookahead)>;

/// Knuth's canonical LR(1) collection of an augmented grammar.
fn canonical(g: &Grammar) -> BTreeSet<State> {
    let first = naive::first(g);
    let closure = |kernel: State| {
        naive::fixed_point(|items: &State| {
            let mut more: Vec<_> = kernel.iter().copied().collect();
            for &(item, after) in items {
                if let [Symbol::N(n), rest @ ..] = item.rest(g) {
                    for t in naive::first_of(&first, rest, &[after].into()) {
                        more.extend(g.alternatives(*n).iter().map(|&id| (Item::start(id), t)));
                    }
                }
            }
            more
        })
    };
    let mut states = BTreeSet::new();
    let mut todo = vec![closure([(Item::start(g.alternatives(g.start())[0]), None)].into())];
    while let Some(state) = todo.pop() {
        if states.insert(state.clone()) {
            for symbol in state.iter().filter_map(|(item, _)| item.next(g)).collect::<BTreeSet<_>>()
            {
                let moved = state.iter().filter(|(item, _)| item.next(g) == Some(symbol));
                todo.push(closure(moved.map(|&(item, t)| (item.advanced(), t)).collect()));
            }
        }
    }
    states
}

fn is_adequate(g: &Grammar, state: &State) -> bool {
    let action = |&(item, t): &(Item, Lookahead)| match item.next(g) {
        None => Some((t, Some(item.production))),
        Some(symbol) => Some((Some(symbol.terminal()?), None)),
    };
    let actions: BTreeSet<_> = state.iter().filter_map(action).collect();
    actions.iter().map(|(t, _)| t).collect::<BTreeSet<_>>().len() == actions.len()
}

fn naive_classes(grammar: &Grammar) -> Classes {
    let g = &grammar.augmented();
    let states = canonical(g);
    let follow = naive::follow(g);
    let mut merged: BTreeMap<BTreeSet<Item>, State> = BTreeMap::new();
    for state in &states {
        merged.entry(state.iter().map(|pair| pair.0).collect()).or_default().extend(state);
    }
    let adequate_with = |lookaheads: &dyn Fn(Item) -> BTreeSet<Lookahead>| {
        let state = |core: &BTreeSet<Item>| {
            core.iter().flat_map(|&i| lookaheads(i).into_iter().map(move |t| (i, t))).collect()
        };
        Some(merged.keys().all(|core| is_adequate(g, &state(core))))
    };
    let everything = g
        .productions()
        .flat_map(|(_, p)| &p.body)
        .map(|s| s.terminal())
        .chain([None])
        .collect::<BTreeSet<_>>();
    Classes {
        lr0: adequate_with(&|_| everything.clone()),
        slr1: adequate_with(&|item| naive::members(&follow, g[item.production].head)),
        lalr1: Some(merged.values().all(|state| is_adequate(g, state))),
        lr1: Some(states.iter().all(|state| is_adequate(g, state))),
    }
}

#[test]
fn classes_agree_with_the_canonical_construction() {
    for g in reduced_grammars(2500) {
        let budget = &mut Budget::unlimited();
        let wanted = naive_classes(&g);
        assert_eq!(Classes::of(&g, budget), wanted, "{}", show(&g));
        let split = Automaton::lr0(&g, budget).unwrap().split(budget).unwrap();
        let is_lr1 = split.conflicts(&split.lalr_lookaheads(budget).unwrap()).next().is_none();
        assert_eq!(Some(is_lr1), wanted.lr1, "{}", show(&g));
    }
}

#[test]
fn the_canonical_automaton_has_the_item_sets_of_the_definition() {
    for g in reduced_grammars(1000) {
        let budget = &mut Budget::unlimited();
        let automaton = Automaton::lr0(&g, budget).unwrap().canonical(budget).unwrap();
        let mut states = Vec::new();
        for (index, sets) in automaton.item_lookaheads(budget).unwrap().entries() {
            let mut state = State::new();
            for item in automaton.items(index) {
                state.extend(automaton.lookaheads_of(index, item, sets).iter().map(|t| (item, t)));
            }
            states.push(state);
        }
        states.sort();
        assert!(states.iter().eq(&canonical(&automaton.grammar)), "{}", show(&g));
    }
}

#[test]
fn every_cause_of_a_top_down_conflict_is_named() {
    let causes = |text| {
        let g = written(text);
        let first = First::new(&g);
        let conflicts = ll1::conflicts_by_cause(&g, &first, &follow(&g, &first));
        conflicts.iter().map(|conflict| conflict.cause).collect::<Vec<_>>()
    };
    use ll1::Cause::{CommonFirst, CommonPrefix, LeftRecursion, NullableAgainstFollow};
    assert!(matches!(causes("E>E+E|E*E|i")[..], [LeftRecursion(_)]));
    assert!(matches!(causes("S>Sa|bc|bd")[..], [LeftRecursion(_), CommonPrefix(1)]));
    assert!(matches!(causes("S>ab|ac|Ad|Be;A>x;B>x")[..], [CommonPrefix(1), CommonFirst]));
    assert!(matches!(causes("S>Ac;A>ab|ad|c|")[..], [CommonPrefix(1), NullableAgainstFollow(_)]));
}

#[test]
fn each_class_is_wider_than_the_last() {
    let count = |text| {
        let Classes { lr0, slr1, lalr1, lr1 } =
            Classes::of(&written(text), &mut Budget::unlimited());
        [lr0, slr1, lalr1, lr1].iter().filter(|&&member| member == Some(true)).count()
    };
    assert_eq!(count("S>aSb|c"), 4);
    assert_eq!(count("A>Ab|c"), 3);
    assert_eq!(count("S>L=R|R;L>*R|i;R>L"), 2);
    assert_eq!(count("S>aAd|bBd|aBe|bAe;A>c;B>c"), 1);
    assert_eq!(count("S>aSa|bSb|"), 0);
}

#[test]
fn k_of_one_agrees_with_the_other_tests() {
    for g in reduced_grammars(1500) {
        let budget = &mut Budget::unlimited();
        let first = First::new(&g);
        assert_eq!(
            least_lr(&g, 1, budget) == Ok(Some(1)),
            Classes::of(&g, budget).lr1 == Some(true),
            "{}",
            show(&g)
        );
        assert_eq!(
            least_ll(&g, 1, budget) == Ok(Some(1)),
            ll1::conflicts(&g, &first, &follow(&g, &first)).is_empty(),
            "{}",
            show(&g)
        );
        assert!(
            least_ll(&g, 1, budget)
                .unwrap()
                .is_none_or(|k| least_lr(&g, 1, budget).unwrap().is_some_and(|least| least <= k))
        );
    }
}

#[test]
fn the_least_k() {
    let least = |text| {
        [least_ll, least_lr]
            .map(|least| least(&written(text), 1, &mut Budget::unlimited()).unwrap())
    };
    // LL(2), but not strong LL(2).
    assert_eq!(least("S>aAaa|bAba;A>b|"), [Some(2), Some(2)]);
    assert_eq!(least("S>Aab|Bac;A>x;B>x"), [Some(3), Some(2)]);
    assert_eq!(least("S>Aaab|Baac;A>x;B>x"), [None, Some(3)]);
    assert_eq!(least("S>aSa|a"), [None, None]);
}
