//! Each prover alone. With the searches on, they would answer first, and hide a false proof.

use fastrand::Rng;
use sentential_theory::ambiguity::{Proof, Prover, Subject};
use sentential_theory::first::First;
use sentential_theory::rewrite::{self, Plan};
use sentential_theory::{Budget, Cancel, Grammar, compare, useful};

use crate::ambiguity::shortest_ambiguity;
use crate::naive;
use crate::random::{bracketed, mirrored, mutated, reduced_grammars, show, with_twin, written};

fn proof(prover: Prover, grammar: &Grammar) -> Option<Proof> {
    let budget = &mut Budget::new(100_000, &Cancel::default());
    prover.run(&Subject::new(grammar, &First::new(grammar)), budget).ok()?
}

/// Plain grammars, and those with what the stronger provers look for.
pub fn varied(count: u64) -> Vec<Grammar> {
    let rng = &mut Rng::with_seed(0);
    let mut all = Vec::new();
    for plain in reduced_grammars(count) {
        all.extend([bracketed(&plain, rng), mirrored(&plain, rng), plain]);
    }
    all
}

/// No proof for a grammar with a short ambiguous sentence, or with a planted one of any length.
fn is_sound(prover: Prover) {
    let rng = &mut Rng::with_seed(1);
    let mut proofs = 0;
    let mut beyond_lr1 = 0;
    for g in varied(3000) {
        if proof(prover, &g).is_none() {
            continue;
        }
        let is_new = proof(Prover::Lr1, &g).is_none();
        assert_eq!(shortest_ambiguity(&g, if is_new { 9 } else { 5 }), None, "{}", show(&g));
        let twinned = with_twin(&g, rng);
        assert_eq!(proof(prover, &twinned), None, "{}", show(&twinned));
        proofs += 1;
        beyond_lr1 += usize::from(is_new);
    }
    assert!(proofs > 500, "{proofs}");
    assert!(beyond_lr1 > 20 || matches!(prover, Prover::Ll1 | Prover::Lr1), "{beyond_lr1}");
}

#[test]
fn ll1_is_sound() {
    is_sound(Prover::Ll1);
}

#[test]
fn lr1_is_sound() {
    is_sound(Prover::Lr1);
}

#[test]
fn the_reversed_grammar_is_sound() {
    is_sound(Prover::Reversed);
}

#[test]
fn the_overlap_test_is_sound() {
    is_sound(Prover::Overlap);
}

#[test]
fn the_noncanonical_test_is_sound() {
    is_sound(Prover::Noncanonical);
}

#[test]
fn the_noncanonical_test_with_stacks_apart_is_sound() {
    is_sound(Prover::NoncanonicalApart);
}

#[test]
fn lr_k_is_sound() {
    is_sound(Prover::LrK);
}

#[test]
fn brackets_behind_a_name_overlap_with_those_in_the_open() {
    for text in ["S>(A)|B;B>(C);A>x;C>x", "S>(AB);A>x|xy;B>C|yC;C>(z)", "S>(A)B;A>x;B>|C;C>D;D>"] {
        assert_eq!(proof(Prover::Overlap, &written(text)), None, "{text}");
    }
}

#[test]
fn each_prover_proves_its_textbook_case() {
    let cases = [
        (Prover::Ll1, "S>aSb|", Proof::Ll1),
        (Prover::Lr1, "S>aAd|bBd|aBe|bAe;A>c;B>c", Proof::Lr1),
        (Prover::Reversed, "S>Aa|Bb;A>Ac|c;B>Bc|c", Proof::Reversed),
        (Prover::LrK, "S>Aab|Bac;A>x;B>x", Proof::Lr(2)),
        (Prover::Overlap, "S>aSa|bSb|a|b|", Proof::Overlap),
        (Prover::Overlap, "E>E+T|T;T>(E)|i", Proof::Overlap),
        (Prover::Overlap, "S>Aab|Bac;A>x;B>x", Proof::Finite),
        (Prover::Overlap, "S>Aa|Bb;A>Ac|c;B>cB|c", Proof::Regular),
        (Prover::Noncanonical, "S>ACa|BCb;A>x;B>x;C>(C)|c", Proof::Noncanonical),
        (Prover::NoncanonicalApart, "S>x(A)a|x(B)b;A>(A)|c;B>(B)|c", Proof::Noncanonical),
    ];
    for (prover, text, wanted) in cases {
        let g = written(text);
        let found = prover.run(&Subject::new(&g, &First::new(&g)), &mut Budget::unlimited());
        assert_eq!(found, Ok(Some(wanted)), "{text}");
    }
}

/// Each grammar beside a rewrite of it, which the provers are made for, and beside a rewrite of a
/// near miss.
pub fn pairs(count: u64) -> Vec<[Grammar; 2]> {
    let rewrites = [
        rewrite::remove_useless,
        rewrite::remove_left_recursion,
        rewrite::left_factor,
        rewrite::remove_epsilon,
        rewrite::remove_units,
        rewrite::to_cnf,
        rewrite::to_gnf,
    ];
    let rng = &mut Rng::with_seed(2);
    let mut pairs = Vec::new();
    for g in varied(count) {
        for source in [g.clone(), mutated(&g, rng), mutated(&g, rng)] {
            let rewrite = rewrites[rng.usize(..rewrites.len())];
            let plan = Plan { textbook: rng.bool(), keeps_stages: false };
            let budget = &mut Budget::new(20_000, &Cancel::default());
            if source.size() > 0
                && let Ok(result) = rewrite(&source, plan, budget)
            {
                let mut pair = [g.clone(), useful::reduced(&result.grammar)];
                rng.shuffle(&mut pair);
                pairs.push(pair);
            }
        }
    }
    pairs
}

#[test]
fn no_prover_of_equality_takes_a_near_miss() {
    use compare::Prover::{Bisimulation, Regular, Renaming};
    let mut provers = vec![Renaming, Regular, Bisimulation];
    provers.extend(compare::Prover::rewriting().into_iter().map(|(prover, _)| prover));
    let mut proofs = vec![0; provers.len()];
    let mut different = 0;
    for [a, b] in pairs(250) {
        let agree = naive::language(&a, 6).keys().eq(naive::language(&b, 6).keys());
        different += usize::from(!agree);
        for (index, prover) in provers.iter().enumerate() {
            if prover.proves([&a, &b], &mut Budget::new(30_000, &Cancel::default())) == Ok(true) {
                assert!(agree, "prover {index}\n{}\n{}", show(&a), show(&b));
                proofs[index] += 1;
            }
        }
    }
    assert!(different > 300 && proofs.iter().all(|&count| count > 20), "{different} {proofs:?}");
}
