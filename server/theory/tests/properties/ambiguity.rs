use sentential_theory::ambiguity::{Verdict, decide};
use sentential_theory::{Cancel, Grammar};

use crate::naive;
use crate::random::{reduced_grammars, show, written};

pub fn shortest_ambiguity(g: &Grammar, longest: usize) -> Option<usize> {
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
