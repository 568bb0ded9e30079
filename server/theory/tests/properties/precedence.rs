use fastrand::Rng;
use sentential_theory::lr::Automaton;
use sentential_theory::precedence::{Associativity, Filtered, Precedence, Table};
use sentential_theory::recursion::Recursion;
use sentential_theory::rewrite::{Stratum, open_ends, stratify};
use sentential_theory::{Budget, Symbol, Terminal, useful};

use crate::naive;
use crate::random::{reduced_grammars, show};

/// The number of accepting runs of the table, capped at 2.
fn runs(table: &Table, stack: Vec<usize>, input: &[Terminal]) -> u8 {
    let (grammar, top) = (&table.automaton.grammar, stack[stack.len() - 1]);
    let (state, next) = (&table.automaton.states[top], input.first().copied());
    let pushed = |stack: &[usize], symbol| {
        Some([stack, &[table.automaton.states[stack[stack.len() - 1]].goto(symbol)?]].concat())
    };
    let shifted = next
        .filter(|_| !table.lost_shifts[top].contains(next))
        .and_then(|t| pushed(&stack, Symbol::T(t)));
    let mut count = shifted.map_or(0, |stack| runs(table, stack, &input[1..]));
    for (&id, _) in
        state.reductions.iter().zip(&table.lookaheads[top]).filter(|(_, set)| set.contains(next))
    {
        let reduced =
            pushed(&stack[..stack.len() - grammar[id].body.len()], Symbol::N(grammar[id].head));
        count += reduced.map_or(1, |stack| runs(table, stack, input));
    }
    count.min(2)
}

#[test]
fn the_filtered_grammar_has_the_trees_that_the_table_can_build() {
    let (rng, mut resolved) = (&mut Rng::with_seed(1), 0);
    for g in reduced_grammars(2500) {
        // The naive parser would not end on these.
        let nullable = useful::nullable(&g);
        let left = Recursion::left(&g, &nullable);
        if !Recursion::cycles(&g, &nullable).groups().is_empty()
            || g.nonterminals().any(|n| left.steps(n).any(|(_, (_, at))| at > 0))
        {
            continue;
        }
        let kinds = [
            Associativity::Left,
            Associativity::Right,
            Associativity::Neither,
            Associativity::Unstated,
        ];
        let precedence = Precedence {
            terminals: (0..3)
                .map(|_| (rng.u8(..5) > 0).then(|| (rng.usize(..3), kinds[rng.usize(..4)])))
                .collect(),
            productions: (0..g.id_count())
                .map(|_| (rng.u8(..5) > 0).then(|| rng.usize(..3)))
                .collect(),
        };
        let budget = &mut Budget::unlimited();
        let automaton = Automaton::lr0(&g, budget).unwrap();
        let table =
            Table::new(automaton.clone(), automaton.lalr_lookaheads(budget).unwrap(), &precedence);
        if table.was_resolved() {
            let by_table =
                naive::language(&g, 5).into_keys().map(|word| (runs(&table, vec![0], &word), word));
            let wanted: naive::Language = by_table
                .filter(|(count, _)| *count > 0)
                .map(|(count, word)| (word, count))
                .collect();
            assert_eq!(
                naive::language(&Filtered::new(&table, budget).unwrap().grammar, 5),
                wanted,
                "{}{precedence:?}",
                show(&g)
            );
            resolved += 1;
        }
    }
    assert!(resolved > 200, "{resolved}");
}

#[test]
fn stratifying_keeps_the_language() {
    for g in reduced_grammars(1500) {
        let infix =
            g.alternatives(g.start()).iter().filter(|&&id| open_ends(&g, id) == (true, true));
        let strata: Vec<_> = infix
            .map(|&id| Stratum { productions: vec![id], groups_right: id.index() % 2 == 0 })
            .collect();
        let result = stratify(&g, g.start(), &strata).grammar;
        assert!(
            naive::language(&g, 4).keys().eq(naive::language(&result, 4).keys()),
            "{}",
            show(&g)
        );
    }
}
