//! Parsing, listing and comparing.

use std::collections::BTreeSet;

use sentential_theory::compare::{Comparison, Proof, compare};
use sentential_theory::finite::Dfa;
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::parse::{Count, Parser};
use sentential_theory::rewrite::{self, Plan};
use sentential_theory::unrestricted::Search;
use sentential_theory::words::Enumerator;
use sentential_theory::{Budget, Cancel, Grammar, Symbol, Terminal, cyk, operations};

use crate::naive;
use crate::random::{reduced_grammars, show, written};

pub fn all_words(terminals: usize, longest: u32) -> impl Iterator<Item = Vec<Terminal>> {
    let word = move |length: u32, code: usize| {
        (0..length).map(|i| Terminal::new(code / terminals.pow(i) % terminals)).collect()
    };
    (0..=longest)
        .flat_map(move |length| (0..terminals.pow(length)).map(move |code| word(length, code)))
}

fn spelled(text: &str) -> Vec<Terminal> {
    text.bytes().map(|byte| Terminal::new(byte.into())).collect()
}

#[test]
fn earley_counts_and_builds_the_trees() {
    for g in reduced_grammars(1200) {
        let language = naive::language(&g, 5);
        let mut parser = Parser::new(&g);
        let budget = &mut Budget::unlimited();
        for word in all_words(g.terminal_count(), 4) {
            match parser.parse(&word, budget).unwrap() {
                Ok(forest) => {
                    let (count, trees) = forest.trees(30, 10_000);
                    assert_eq!(
                        language.get(&word),
                        Some(&if count == Count::Finite(1u8.into()) { 1 } else { 2 }),
                        "{}{word:?}",
                        show(&g)
                    );
                    assert!(
                        !trees.is_empty()
                            && trees
                                .iter()
                                .all(|tree| tree.is_derivation(&g, Symbol::N(g.start()))
                                    && tree.sentence() == word)
                    );
                    if let Count::Finite(count) = count {
                        assert_eq!(
                            count.min(30u8.into()),
                            trees.iter().collect::<BTreeSet<_>>().len().into(),
                            "{}{word:?}",
                            show(&g)
                        );
                    }
                }
                Err(rejection) => {
                    assert!(
                        !language.contains_key(&word)
                            && !rejection.expected.contains(word.get(rejection.position).copied()),
                        "{}{word:?}",
                        show(&g)
                    );
                    let mut continuations = language
                        .keys()
                        .filter(|other| other.starts_with(&word[..rejection.position]));
                    assert!(
                        continuations.all(|other| rejection
                            .expected
                            .contains(other.get(rejection.position).copied())),
                        "{}{word:?}",
                        show(&g)
                    );
                }
            }
        }
    }
}

#[test]
fn counts_are_exact_beyond_64_bits_and_recursion_is_linear() {
    let count = |rules, input: &str, steps| {
        Parser::new(&written(rules))
            .parse(&spelled(input), &mut Budget::new(steps, &Cancel::default()))
            .unwrap()
            .unwrap()
            .trees(0, 0)
            .0
            .to_string()
    };
    // The 40th Catalan number.
    assert_eq!(count("S>SS|a", &"a".repeat(41), u64::MAX), "2622127042276492108820");
    assert_eq!(count("S>SS|a|", "a", u64::MAX), "infinite");
    for rules in ["S>Sa|a", "S>aS|a", "S>aT|;T>S", "S>A|bSa;A>aA|a"] {
        assert_eq!(count(rules, &"a".repeat(10_000), 400_000), "1", "{rules}");
    }
}

#[test]
fn listing_cyk_automata_and_the_phrase_search_agree_with_the_naive_language() {
    for g in reduced_grammars(400) {
        let language = naive::language(&g, 4);
        let budget = &mut Budget::unlimited();
        let mut enumerator = Enumerator::of_language(&g, budget).unwrap();
        let listed: BTreeSet<_> =
            (0..=4).flat_map(|_| enumerator.next_length(budget).unwrap()).collect();
        assert!(listed.iter().eq(language.keys()), "{}", show(&g));

        let cnf = rewrite::to_cnf(&g, Plan::default(), budget).unwrap().grammar;
        let dfa = Dfa::of_grammar(&g, budget).unwrap();
        let rules: Vec<_> = g
            .productions()
            .map(|(_, p)| Rewriting {
                head: sentential_theory::body![Symbol::N(p.head)],
                body: p.body.clone(),
            })
            .collect();
        for word in all_words(g.terminal_count(), 3).skip(1) {
            let wanted = language.contains_key(&word);
            assert_eq!(
                cyk::table(&cnf, &word, budget).unwrap()[word.len() - 1][0].contains(&cnf.start()),
                wanted
            );
            assert!(dfa.as_ref().is_none_or(|dfa| dfa.accepts(&word) == wanted), "{}", show(&g));
            let goal: Vec<_> = word.iter().map(|&t| sentential_theory::Symbol::T(t)).collect();
            let derived = Search::new(&rules, g.start())
                .derive(&goal, &mut Budget::new(5_000, &Cancel::default()));
            assert!(derived.is_err() || derived.unwrap().is_some() == wanted, "{}", show(&g));
        }
    }
}

fn compared(a: &Grammar, b: &Grammar) -> Comparison {
    compare([a, b], None, &mut Budget::new(200_000, &Cancel::default()))
}

#[test]
fn comparisons_are_true() {
    let all: Vec<_> = reduced_grammars(3000).filter(|g| g.terminal_count() == 2).collect();
    let mut by_language: Vec<_> =
        all.iter().map(|g| (naive::language(g, 3).into_keys().collect::<Vec<_>>(), g)).collect();
    // Neighbours agree on short words, which makes them hard to tell apart.
    by_language.sort_by(|a, b| a.0.cmp(&b.0));
    for [a, b] in by_language.windows(2).map(|pair| [pair[0].1, pair[1].1]) {
        match compared(a, b) {
            Comparison::Different { sentence, only_in, .. } => {
                let accepts = [a, b]
                    .map(|g| Parser::new(g).accepts(&sentence, &mut Budget::unlimited()).unwrap());
                assert!(accepts[only_in] && !accepts[1 - only_in]);
            }
            _ => assert!(
                naive::language(a, 6).keys().eq(naive::language(b, 6).keys()),
                "{}\n{}",
                show(a),
                show(b)
            ),
        }
    }
}

#[test]
fn a_grammar_never_differs_from_its_rewrite() {
    for (i, g) in reduced_grammars(500).enumerate() {
        let rewrite = [
            rewrite::to_cnf,
            rewrite::to_gnf,
            rewrite::remove_left_recursion,
            rewrite::left_factor,
        ][i % 4];
        let result = rewrite(&g, Plan::default(), &mut Budget::unlimited()).unwrap().grammar;
        assert!(!matches!(compared(&g, &result), Comparison::Different { .. }), "{}", show(&g));
    }
}

#[test]
fn rewrites_and_the_usual_refactorings_are_proved_equal() {
    let is_proved = |a: &Grammar, b: &Grammar| {
        matches!(
            compare([a, b], None, &mut Budget::new(50_000_000, &Cancel::default())),
            Comparison::Equal(_)
        )
    };
    for (a, b) in [
        ("S>aSb|ab", "S>aT;T>Sb|b"),
        ("S>aSb|ab", "S>aTb;T>aTb|"),
        ("S>iS|iSeS|x", "S>iSO|x;O>eS|"),
        ("E>E+T|T;T>(E)|i", "E>(E)Q|iQ;Q>+E|"),
    ] {
        assert!(is_proved(&written(a), &written(b)), "{a} {b}");
    }
    for (i, g) in reduced_grammars(200).enumerate() {
        let rewrite = [
            rewrite::to_gnf,
            rewrite::remove_left_recursion,
            rewrite::left_factor,
            rewrite::remove_epsilon,
            rewrite::remove_units,
        ][i % 5];
        assert!(
            is_proved(&g, &rewrite(&g, Plan::default(), &mut Budget::unlimited()).unwrap().grammar),
            "{i} {}",
            show(&g)
        );
    }
}

#[test]
fn each_proof_has_its_case() {
    let proof = |a, b| {
        compare([&written(a), &written(b)], None, &mut Budget::new(5_000_000, &Cancel::default()))
    };
    assert_eq!(proof("S>aSb|", "T>|aTb"), Comparison::Equal(Proof::Renaming));
    assert_eq!(proof("S>aS|", "S>Saa|a|"), Comparison::Equal(Proof::Regular));
    assert_eq!(
        proof("E>TR;R>+TR|;T>(E)|i", "E>(E)Q|iQ;Q>+E|"),
        Comparison::Equal(Proof::Bisimulation)
    );
    assert_eq!(proof("S>(S)S|", "S>SS|(S)|"), Comparison::Equal(Proof::Induction));
    assert_eq!(proof("S>aSb|A;A>aA|", "S>AE;A>Aa|;E>aEb|"), Comparison::Equal(Proof::Bounded));
    assert!(matches!(
        proof("S>aSb|bY|Ya;Y>aY|bY|", "S>RbaR|A|B;R>aR|bR|;A>aA|aE;B>Bb|Eb;E>aEb|"),
        Comparison::Unknown { checked_length: Some(8..), .. }
    ));
}

#[test]
fn an_intersection_has_the_sentences_of_both() {
    let all: Vec<_> = reduced_grammars(800).filter(|g| g.terminal_count() == 2).collect();
    for pair in all.windows(2) {
        let budget = &mut Budget::unlimited();
        if let Some(dfa) = Dfa::of_grammar(&pair[1], budget).unwrap().filter(|dfa| dfa.len() < 6) {
            let both = operations::intersection(&pair[0], &dfa, budget).unwrap().0;
            assert!(
                naive::language(&both, 4)
                    .keys()
                    .eq(naive::language(&pair[0], 4).keys().filter(|word| dfa.accepts(word)))
            );
        }
    }
}
