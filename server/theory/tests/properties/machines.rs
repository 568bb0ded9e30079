use fastrand::Rng;
use sentential_theory::finite::{Dfa, Nfa};
use sentential_theory::machine::{Kind, Machine, Move};
use sentential_theory::pattern::{Piece, substitution};
use sentential_theory::regex::Expressions;
use sentential_theory::unrestricted::Search;
use sentential_theory::{Budget, Cancel, Nonterminal, StateId, Terminal, pumping};

use crate::languages::all_words;
use crate::naive;
use crate::random::{reduced_grammars, show};

pub fn machine(rng: &mut Rng, kind: Kind) -> Machine {
    let states = rng.usize(1..=4);
    let symbol =
        |rng: &mut Rng, count: usize| (rng.u8(..4) > 0).then(|| Terminal::new(rng.usize(..count)));
    let one = |rng: &mut Rng| {
        let from = StateId::new(rng.usize(..states));
        let to = StateId::new(rng.usize(..states));
        match kind {
            Kind::Finite => Move::stack(from, symbol(rng, 2), None, to, Vec::new()),
            Kind::Pushdown { .. } => Move::stack(
                from,
                symbol(rng, 2),
                symbol(rng, 2),
                to,
                (0..rng.usize(..3)).filter_map(|_| symbol(rng, 2)).collect(),
            ),
            Kind::Turing { .. } => Move {
                shift: rng.i8(-1..=1),
                ..Move::stack(
                    from,
                    Some(Terminal::new(rng.usize(..3))),
                    None,
                    to,
                    vec![Terminal::new(rng.usize(..3))],
                )
            },
        }
    };
    let moves = (0..rng.usize(1..9)).map(|_| one(rng)).collect();
    Machine {
        kind,
        symbol_count: 3,
        starts: vec![StateId::FIRST],
        accepting: (0..states).map(|_| rng.u8(..3) == 0).collect(),
        moves,
    }
}

fn run(machine: &Machine, word: &[Terminal]) -> Option<bool> {
    machine.run(word, &mut Budget::new(20_000, &Cancel::default())).accepted
}

#[test]
fn a_finite_automaton_keeps_its_language_through_every_conversion() {
    for seed in 0..1500 {
        let machine = machine(&mut Rng::with_seed(seed), Kind::Finite);
        let budget = &mut Budget::unlimited();
        let of = |nfa: &Nfa| Dfa::of_subsets(nfa, 2, &mut Budget::unlimited()).unwrap().0;
        let dfa = of(&machine.nfa());
        let mut expressions = Expressions::new(2);
        let minimal = dfa.minimal(budget).unwrap();
        assert!(all_words(2, 4).all(|word| run(&machine, &word) == Some(minimal.accepts(&word))));
        let residual = |state| {
            all_words(2, 6)
                .map(|word| dfa.accepts(&[dfa.path_to(state), word].concat()))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            minimal.len(),
            StateId::all(dfa.len()).map(residual).collect::<std::collections::BTreeSet<_>>().len()
        );

        let id = expressions.of_automaton(&machine.nfa(), budget, |_, _, _| {}).unwrap();
        assert_eq!(expressions.minimal_dfa(id, budget).unwrap(), minimal, "{machine:?}");
        assert_eq!(
            of(&sentential_theory::regex::Positions::new(
                &expressions.thompson(id, budget).unwrap(),
                false,
                budget
            )
            .unwrap()
            .nfa())
            .minimal(budget)
            .unwrap(),
            minimal
        );
        assert_eq!(
            Dfa::of_grammar(&sentential_theory::useful::reduced(&machine.nfa().grammar(2)), budget)
                .unwrap()
                .unwrap(),
            minimal
        );
        for word in
            all_words(2, 5).filter(|word| minimal.accepts(word) && word.len() >= minimal.len())
        {
            let [x, y] = pumping::regular(&minimal, &word).unwrap();
            assert!(
                x < y
                    && [0, 3].iter().all(|&times| minimal
                        .accepts(&[&word[..x], &word[x..y].repeat(times), &word[y..]].concat()))
            );
        }
    }
}

#[test]
fn a_pushdown_automaton_keeps_its_language_through_every_conversion() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let kind = Kind::Pushdown {
            bottom: rng.bool().then(|| Terminal::new(0)),
            by_empty_stack: rng.bool(),
        };
        let language = |machine: &Machine| {
            naive::language(&machine.pushdown_grammar(&mut Budget::unlimited()).unwrap().0, 3)
                .into_keys()
                .collect::<Vec<_>>()
        };
        let machine = machine(rng, kind);
        let wanted = language(&machine);
        assert!(
            all_words(2, 3).all(|word| run(&machine, &word)
                .is_none_or(|accepted| accepted == wanted.contains(&word))),
            "{machine:?}"
        );
        assert_eq!(language(&machine.with_acceptance(seed % 2 == 0)), wanted, "{machine:?}");
    }
}

#[test]
fn a_grammar_comes_back_from_its_pushdown_automaton() {
    for g in reduced_grammars(500) {
        let back = Machine::of_grammar(&g).pushdown_grammar(&mut Budget::unlimited()).unwrap().0;
        assert!(naive::language(&g, 4).keys().eq(naive::language(&back, 4).keys()), "{}", show(&g));
    }
}

#[test]
fn a_turing_machine_and_its_grammar_agree() {
    let mut found = 0;
    for seed in 0..60 {
        let machine = machine(
            &mut Rng::with_seed(seed),
            Kind::Turing { blank: Terminal::new(2), bounded: seed % 2 == 0 },
        );
        let (rules, _) =
            machine.turing_grammar(&[0, 1].map(Terminal::new), &mut Budget::unlimited()).unwrap();
        let (derived, _) = Search::new(&rules, Nonterminal::new(0)).sentences(
            2,
            usize::MAX,
            &mut Budget::new(1_000_000, &Cancel::default()),
        );
        assert!(derived.iter().all(|word| run(&machine, word) != Some(false)), "{machine:?}");
        assert!(
            seed % 2 == 1
                || all_words(2, 1)
                    .all(|word| run(&machine, &word) != Some(true) || derived.contains(&word)),
            "{machine:?}"
        );
        found += derived.len();
    }
    assert!(found > 50, "{found}");
}

#[test]
fn patterns_agree_with_trying_every_substitution() {
    let x = Piece::Variable(0);
    let y = Piece::Variable(1);
    let zero = Piece::Letter(Terminal::new(0));
    for pattern in [vec![x, x], vec![x, x, zero, y], vec![x, y, x, y], vec![zero, x, y, y, x]] {
        let fill = |values: [&Vec<Terminal>; 2]| {
            pattern
                .iter()
                .flat_map(|piece| match *piece {
                    Piece::Letter(t) => vec![t],
                    Piece::Variable(v) => values[v].clone(),
                })
                .collect::<Vec<_>>()
        };
        let language: std::collections::BTreeSet<_> = all_words(2, 5)
            .flat_map(|a| all_words(2, 5).map(move |b| (a.clone(), b)))
            .map(|(a, b)| fill([&a, &b]))
            .collect();
        assert!(all_words(2, 5).all(|word| {
            substitution(&pattern, &word, |_| true, &mut Budget::unlimited()).unwrap().is_some()
                == language.contains(&word)
        }));
    }
}
