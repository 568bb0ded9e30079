use sentential_theory::ambiguity::{Proof, Prover, Subject, Verdict, decide};
use sentential_theory::first::First;
use sentential_theory::{Budget, Cancel, Grammar};

use crate::naive;
use crate::random::{reduced_grammars, show, written};

fn shortest_ambiguity(g: &Grammar, longest: usize) -> Option<usize> {
    naive::language(g, longest)
        .iter()
        .filter(|(_, ways)| **ways > 1)
        .map(|(word, _)| word.len())
        .min()
}

#[test]
fn verdicts_agree_with_counting_trees() {
    for g in reduced_grammars(400) {
        match decide(&g, 1, &Cancel::default()) {
            Verdict::Ambiguous(witnesses) => {
                let language = naive::language(&g, 5);
                for witness in witnesses {
                    assert!(witness.holds(&g));
                    assert!(
                        witness.sentence.len() > 5 || language[&witness.sentence] == 2,
                        "{}",
                        show(&g)
                    );
                    assert!(
                        witness.phrases[0].leaves().eq(witness.phrases[1].leaves()),
                        "{}",
                        show(&g)
                    );
                }
            }
            _ => assert_eq!(shortest_ambiguity(&g, 6), None, "{}", show(&g)),
        }
    }
}

/// No proof for a grammar with a short ambiguous sentence, and some proofs beyond LR(1).
fn is_sound(prover: Prover) {
    let mut beyond = 0;
    for g in reduced_grammars(6000) {
        let first = First::new(&g);
        let run = |prover: Prover| {
            prover.run(&Subject::new(&g, &first), &mut Budget::new(100_000, &Cancel::default()))
        };
        if let Ok(Some(_)) = run(prover) {
            let is_new = run(Prover::Lr1) == Ok(None);
            assert_eq!(shortest_ambiguity(&g, if is_new { 9 } else { 5 }), None, "{}", show(&g));
            beyond += usize::from(is_new);
        }
    }
    assert!(beyond > 20 || prover == Prover::Lr1, "{beyond}");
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
fn lr_k_is_sound() {
    is_sound(Prover::LrK);
}

#[test]
fn each_prover_proves_its_textbook_case() {
    let cases = [
        (Prover::Lr1, "S>aAd|bBd|aBe|bAe;A>c;B>c", Proof::Lr1),
        (Prover::Reversed, "S>Aa|Bb;A>Ac|c;B>Bc|c", Proof::Reversed),
        (Prover::LrK, "S>Aab|Bac;A>x;B>x", Proof::Lr(2)),
        (Prover::Overlap, "S>aSa|bSb|a|b|", Proof::Overlap),
        (Prover::Overlap, "S>Aab|Bac;A>x;B>x", Proof::Finite),
        (Prover::Overlap, "S>Aa|Bb;A>Ac|c;B>cB|c", Proof::Regular),
        (Prover::Noncanonical, "S>ACa|BCb;A>x;B>x;C>(C)|c", Proof::Noncanonical),
    ];
    for (prover, text, proof) in cases {
        let g = written(text);
        assert_eq!(
            prover.run(&Subject::new(&g, &First::new(&g)), &mut Budget::unlimited()),
            Ok(Some(proof)),
            "{text}"
        );
    }
}

#[test]
fn a_damaged_witness_does_not_hold() {
    let g = written("E>E+E|a");
    let Verdict::Ambiguous(witnesses) = decide(&g, 1, &Cancel::default()) else {
        panic!("no witness")
    };
    assert!(witnesses.len() == 1 && witnesses[0].sentence.len() == 5);
    let [mut same, mut short, mut cut] = [0; 3].map(|_| witnesses[0].clone());
    same.trees[1] = same.trees[0].clone();
    short.sentence.pop();
    cut.trees[0].0.remove(0);
    assert!(!same.holds(&g) && !short.holds(&g) && !cut.holds(&g));
}

#[test]
fn a_cancelled_search_claims_nothing() {
    let cancel = Cancel::default();
    cancel.cancel();
    assert!(matches!(
        decide(&written("E>E+E|a"), 1, &cancel),
        Verdict::Unknown { checked_length: None, .. }
    ));
}
