//! The constructions that courses teach, against the definitions.

use std::collections::BTreeSet;

use fastrand::Rng;
use sentential_theory::finite::{Dfa, Nfa};
use sentential_theory::first::First;
use sentential_theory::follow::follow;
use sentential_theory::forms::FormParser;
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::joining::{self, Joint, Operand};
use sentential_theory::machine::{End, Kind, Machine};
use sentential_theory::pattern::{Piece, substitution};
use sentential_theory::regex::Expressions;
use sentential_theory::unrestricted::Search;
use sentential_theory::{
    Body, Budget, Cancel, Grammar, Nonterminal, Symbol, Terminal, TerminalSet, body, messengers,
    pumping, reasons, rounds,
};

use crate::languages::all_words;
use crate::machines::machine;
use crate::naive;
use crate::random::{grammars, reduced_grammars, show};

type Words = BTreeSet<Vec<Terminal>>;

const START: Nonterminal = Nonterminal::new(0);

fn unlimited() -> Budget {
    Budget::unlimited()
}

fn accepted(nfa: &Nfa) -> Words {
    all_words(2, 4).filter(|word| nfa.run(word, &mut unlimited(), |_| {}).unwrap()).collect()
}

/// The words of up to four terminals.
fn joint_words(joint: Joint, a: &Words, b: &Words) -> Words {
    let product = |a: &Words, b: &Words| -> Vec<Vec<Terminal>> {
        let all = a.iter().flat_map(|x| b.iter().map(move |y| [&x[..], y].concat()));
        all.filter(|word| word.len() <= 4).collect()
    };
    let plus = naive::fixed_point(|known| [product(known, a), Vec::from_iter(a.clone())].concat());
    match joint {
        Joint::Union => a | b,
        Joint::Concatenation => Words::from_iter(product(a, b)),
        Joint::Plus => plus,
        Joint::Star => &plus | &Words::from([Vec::new()]),
    }
}

#[test]
fn the_constructions_on_finite_automata_give_the_languages_that_they_should() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let pair = [0; 2].map(|_| machine(rng, Kind::Finite).nfa());
        let ([nfa, other], [a, b]) = (&pair, &pair.each_ref().map(accepted));
        for (joint, result) in [
            (Joint::Union, Nfa::union(&pair)),
            (Joint::Concatenation, Nfa::concatenation(&pair)),
            (Joint::Plus, nfa.plus()),
            (Joint::Star, nfa.star()),
        ] {
            assert_eq!(accepted(&result), joint_words(joint, a, b), "{joint:?} {seed}");
        }
        assert_eq!(accepted(&nfa.product(other, &mut unlimited()).unwrap().0), a & b, "{seed}");
        let mirrored = a.iter().map(|word| word.iter().rev().copied().collect());
        assert_eq!(accepted(&nfa.reversed()), mirrored.collect(), "{seed}");

        let plain = nfa.without_epsilon(&mut unlimited()).unwrap();
        assert!(
            plain.edges.iter().flatten().all(|edge| edge.0.is_some()) && accepted(&plain) == *a
        );
        let mut expressions = Expressions::new(2);
        let (id, _) = expressions.by_kleene(nfa, &mut unlimited()).unwrap();
        assert_eq!(accepted(&expressions.thompson(id, &mut unlimited()).unwrap()), *a, "{seed}");
        let dfa = Dfa::of_subsets(nfa, 2, &mut unlimited()).unwrap().0;
        let merged = dfa.quotient(dfa.rounds(&mut unlimited()).unwrap().last().unwrap());
        assert_eq!(merged.edges.len(), dfa.minimal(&mut unlimited()).unwrap().len());
        assert_eq!(accepted(&merged), *a, "{seed}");
        assert_eq!(accepted(&Nfa::of_linear(&nfa.grammar(2)).unwrap()), *a, "{seed}");
        let left_linear = nfa.reversed().grammar(2).reversed();
        assert_eq!(accepted(&Nfa::of_linear(&left_linear).unwrap()), *a, "{seed}");
    }
}

#[test]
fn a_whole_tree_of_configurations_accepts_just_when_a_run_does() {
    let mut whole = 0;
    for seed in 0..500 {
        let kind = Kind::Pushdown { bottom: Some(Terminal::new(0)), by_empty_stack: seed % 2 == 0 };
        let machine = machine(&mut Rng::with_seed(seed), kind);
        for word in all_words(2, 2) {
            let ends: Vec<_> =
                machine.branches(&word, 60).iter().filter_map(|branch| branch.end).collect();
            if !ends.contains(&End::Open) {
                assert_eq!(
                    machine.run(&word, &mut unlimited()).accepted,
                    Some(ends.contains(&End::Accepts))
                );
                whole += 1;
            }
        }
    }
    assert!(whole > 1000, "{whole}");
}

/// Over two terminals and three nonterminals.
fn productions(rng: &mut Rng, may_shrink: bool) -> Vec<Rewriting> {
    let symbol = |rng: &mut Rng| match rng.usize(..6) {
        t @ 0..4 => Symbol::T(Terminal::new(t % 2)),
        _ => Symbol::N(Nonterminal::new(rng.usize(..3))),
    };
    let mut all = Vec::new();
    for index in 0..rng.usize(3..7) {
        let mut head: Body =
            body![Symbol::N(if index < 2 { START } else { Nonterminal::new(rng.usize(..3)) })];
        for _ in 0..rng.usize(..3).min(index / 2) {
            head.insert(rng.usize(..=head.len()), symbol(rng));
        }
        let least = if may_shrink { 0 } else { head.len() };
        all.push(Rewriting { head, body: (0..rng.usize(least..4)).map(|_| symbol(rng)).collect() });
    }
    all
}

/// All phrases that are derived with none longer than `longest` on the way.
fn forms(productions: &[Rewriting], start: Nonterminal, longest: usize) -> BTreeSet<Vec<Symbol>> {
    let mut found = BTreeSet::new();
    let mut todo = vec![vec![Symbol::N(start)]];
    while let Some(phrase) = todo.pop() {
        if phrase.len() <= longest && found.insert(phrase.clone()) {
            for production in productions {
                todo.extend((0..phrase.len()).filter_map(|at| production.applied(&phrase, at)));
            }
        }
    }
    found
}

fn sentences(productions: &[Rewriting], start: Nonterminal, longest: usize) -> Words {
    let all = forms(productions, start, longest).into_iter();
    let words = all.filter_map(|phrase| phrase.iter().map(|symbol| symbol.terminal()).collect());
    words.filter(|word: &Vec<Terminal>| word.len() <= 4).collect()
}

#[test]
fn the_search_and_the_machine_of_a_grammar_agree_with_its_derivations() {
    let mut counts = [0; 3];
    for seed in 0..300 {
        let may_shrink = seed % 2 == 1;
        let all = productions(&mut Rng::with_seed(seed), may_shrink);
        let derived = sentences(&all, START, 6);
        let (machine, _) = Machine::of_productions(&all, START, [2, 3], &mut unlimited()).unwrap();
        assert!(may_shrink || matches!(machine.kind, Kind::Turing { bounded: true, .. }));
        for word in all_words(2, 3) {
            let budget = || Budget::new(200_000, &Cancel::default());
            let goal: Vec<Symbol> = word.iter().map(|&t| Symbol::T(t)).collect();
            let found = Search::new(&all, START)
                .derive_twice(&goal, &mut budget())
                .ok()
                .map(|found| found.0);
            for derivation in found.iter().flatten() {
                assert!(derivation[0] == [Symbol::N(START)] && derivation.last() == Some(&goal));
                for step in derivation.windows(2) {
                    let leads = |p: &Rewriting| {
                        (0..step[0].len())
                            .any(|at| p.applied(&step[0], at).as_ref() == Some(&step[1]))
                    };
                    assert!(all.iter().any(leads), "{seed}");
                }
            }
            if let Some([one, other]) = found.as_deref() {
                assert_ne!(one, other);
                counts[2] += 1;
            }
            let searched = found.map(|derivations| !derivations.is_empty());
            let ran = machine.run(&word, &mut budget()).accepted;
            assert!(
                !derived.contains(&word) || (searched != Some(false) && ran != Some(false)),
                "{seed}"
            );
            assert!(may_shrink || ran == Some(derived.contains(&word)), "{seed}");
            if let (Some(searched), Some(ran)) = (searched, ran) {
                assert_eq!(searched, ran, "{seed} {word:?}");
                counts[usize::from(ran)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

#[test]
fn joined_grammars_have_the_joined_languages() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let is_linear = seed % 2 == 0;
        let pair = [0; 2].map(|_| match is_linear {
            true => rewritings(&machine(rng, Kind::Finite).nfa().grammar(2)),
            false => productions(rng, false),
        });
        let [a, b] = &pair.each_ref().map(|all| sentences(all, START, 5));
        let operands = pair.each_ref().map(|productions| Operand {
            productions,
            start: START,
            nonterminal_count: 4,
        });
        for (joint, count) in
            [(Joint::Union, 2), (Joint::Concatenation, 2), (Joint::Star, 1), (Joint::Plus, 1)]
        {
            let join = if is_linear { joining::right_linear } else { joining::unrestricted };
            let joined = join(joint, &operands[..count]);
            let longest = if is_linear { 5 } else { 4 };
            assert_eq!(
                sentences(&joined.productions, joined.start, longest),
                joint_words(joint, a, b),
                "{joint:?} {seed}"
            );
        }
    }
}

fn rewritings(grammar: &Grammar) -> Vec<Rewriting> {
    let all = grammar.productions();
    all.map(|(_, p)| Rewriting { head: body![Symbol::N(p.head)], body: p.body.clone() }).collect()
}

#[test]
fn the_grammar_of_a_pattern_has_its_words() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let mut pattern = vec![Piece::Variable(0)];
        for _ in 0..rng.usize(1..4) {
            pattern.push(
                [Piece::Variable(0), Piece::Variable(1), Piece::Letter(Terminal::new(1))]
                    [rng.usize(..3)],
            );
        }
        let (all, _) =
            messengers::grammar(&pattern, &[0, 1].map(Terminal::new), &mut unlimited()).unwrap();
        let (found, complete) = Search::new(&all, START).sentences(4, usize::MAX, &mut unlimited());
        let fits = |word: &Vec<Terminal>| {
            substitution(&pattern, word, |_| true, &mut unlimited()).unwrap().is_some()
        };
        assert_eq!(
            (Words::from_iter(found), complete),
            (all_words(2, 4).filter(fits).collect(), Some(4)),
            "{pattern:?}"
        );
    }
}

#[test]
fn the_parser_of_forms_accepts_the_derived_phrases() {
    for grammar in
        reduced_grammars(300).filter(|g| g.productions().all(|(_, p)| !p.body.is_empty()))
    {
        let derived = forms(&rewritings(&grammar), grammar.start(), 3);
        let root = [Symbol::N(grammar.start())];
        let mut parser = FormParser::new(&grammar, &[&root], |_| true);
        let terminals = (0..grammar.terminal_count()).map(|t| Symbol::T(Terminal::new(t)));
        let symbols: Vec<Symbol> = terminals.chain(grammar.nonterminals().map(Symbol::N)).collect();
        for word in all_words(symbols.len(), 3) {
            let phrase: Vec<Symbol> = word.iter().map(|t| symbols[t.index()]).collect();
            let found = parser.trees(&phrase, 2, 1000, &mut unlimited()).unwrap();
            assert_eq!(found.is_ok(), derived.contains(&phrase), "{}", show(&grammar));
            for tree in found.iter().flat_map(|found| &found.1) {
                assert!(tree.is_derivation(&grammar, root[0]) && tree.leaves().eq(phrase.clone()));
            }
        }
    }
}

#[test]
fn the_rounds_end_in_the_sets_and_each_member_has_a_reason() {
    let members = |set: &TerminalSet| set.iter().collect::<BTreeSet<_>>();
    for grammar in grammars(1000) {
        let first = First::new(&grammar);
        let follow = follow(&grammar, &first);
        let last_first = rounds::first(&grammar, &mut unlimited()).unwrap().pop().unwrap();
        let last_follow =
            rounds::follow(&grammar, &first, &mut unlimited()).unwrap().pop().unwrap();
        for n in grammar.nonterminals() {
            assert_eq!(
                (members(&last_first[n].0), last_first[n].1),
                (members(first.of(n)), first.nullable[n])
            );
            assert_eq!(members(&last_follow[n]), members(&follow[n]), "{}", show(&grammar));
            let chains =
                reasons::in_first(&grammar, &first, &[Symbol::N(n)], &mut unlimited()).unwrap();
            assert_eq!(
                chains.keys().map(|&t| Some(t)).collect::<BTreeSet<_>>(),
                members(first.of(n))
            );
            for (t, chain) in chains {
                let mut symbol = Symbol::N(n);
                for (id, place) in chain {
                    assert!(
                        symbol == Symbol::N(grammar[id].head)
                            && first.nullable.has_all(&grammar[id].body[..place])
                    );
                    symbol = grammar[id].body[place];
                }
                assert_eq!(symbol, Symbol::T(t));
            }
            let chains = reasons::in_follow(&grammar, &first, n, &mut unlimited()).unwrap();
            assert_eq!(chains.keys().copied().collect::<BTreeSet<_>>(), members(&follow[n]));
        }
    }
}

#[test]
fn the_splits_for_pumping_are_all_that_the_lemmas_allow() {
    let word: Vec<u8> = (0..6).collect();
    let effect = |cuts: Vec<usize>| {
        [0, 2].map(|times| pumping::pumped(&pumping::parts(&word, &cuts), times))
    };
    for bound in 1..8 {
        let cuts = all_words(7, 4).map(|cuts| cuts.iter().map(|t| t.index()).collect::<Vec<_>>());
        let (regular, context_free): (Vec<_>, Vec<_>) = cuts
            .filter(|cuts| match cuts[..] {
                [x, y] => x < y && y <= bound,
                [u, v, w, x] => cuts.is_sorted() && x - u <= bound && (u < v || w < x),
                _ => false,
            })
            .partition(|cuts| cuts.len() == 2);
        assert_eq!(
            BTreeSet::from_iter(pumping::regular_splits(6, bound)),
            BTreeSet::from_iter(regular)
        );
        assert_eq!(
            BTreeSet::from_iter(pumping::context_free_splits(6, bound).map(effect)),
            BTreeSet::from_iter(context_free.into_iter().map(effect))
        );
    }
}
