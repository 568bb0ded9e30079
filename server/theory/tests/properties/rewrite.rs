use sentential_theory::rewrite::{self, Rewritten};
use sentential_theory::{Budget, Cancel, Exhausted, Grammar, useful};

use crate::naive;
use crate::random::{grammars, show, written};

type Rewrite = fn(&Grammar, &mut Budget) -> Result<Rewritten, Exhausted>;

fn reaches_form_and_keeps_language(rewrite: Rewrite, in_form: fn(&Grammar) -> bool) {
    for g in grammars(1500).filter(|g| useful::productive(g, &[])[g.start()]) {
        let result = rewrite(&g, &mut Budget::unlimited()).unwrap().grammar;
        let context = format!("{}\n{}", show(&g), show(&result));
        assert!(in_form(&result), "{context}");
        assert!(naive::language(&g, 4).keys().eq(naive::language(&result, 4).keys()), "{context}");
        let was_undefined = |n: sentential_theory::Nonterminal| {
            n.index() < g.nonterminal_count() && g.alternatives(n).is_empty()
        };
        let mut used = result.productions().flat_map(|(_, p)| p.nonterminals());
        assert!(used.all(|n| !result.alternatives(n).is_empty() || was_undefined(n)), "{context}");
    }
}

#[test]
fn cnf() {
    reaches_form_and_keeps_language(rewrite::to_cnf, rewrite::is_cnf);
}

#[test]
fn gnf() {
    reaches_form_and_keeps_language(rewrite::to_gnf, rewrite::is_gnf);
}

#[test]
fn no_left_recursion() {
    reaches_form_and_keeps_language(rewrite::remove_left_recursion, |g| {
        naive::recursive(g, false).is_empty()
    });
}

#[test]
fn forms_are_recognised() {
    assert!(rewrite::is_cnf(&written("S>AA|;A>a")) && !rewrite::is_cnf(&written("S>SS|a|")));
    assert!(!rewrite::is_cnf(&written("S>aA;A>a")) && !rewrite::is_cnf(&written("S>A;A>a")));
    assert!(rewrite::is_gnf(&written("S>aAA|;A>a")) && !rewrite::is_gnf(&written("S>aa")));
}

#[test]
fn many_nullable_symbols_stay_polynomial() {
    let g = written(&format!("S>{}Sc|c;A>a|;B>b|", "AB".repeat(30)));
    for rewrite in [rewrite::to_cnf, rewrite::to_gnf, rewrite::remove_left_recursion] {
        assert!(rewrite(&g, &mut Budget::new(20_000_000, &Cancel::default())).is_ok());
        assert!(rewrite(&g, &mut Budget::new(10, &Cancel::default())).is_err());
    }
}
